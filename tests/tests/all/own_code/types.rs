//! The user's types through the macro. Each test also runs its conditions on the real values.

use cp_runtime::cp_test;

use self::shop::{Address, Cents, Coupon, Level, Order, Parcel, Shape};

mod shop {
    use std::collections::HashMap;
    use std::sync::{Arc, Mutex};
    use std::time::{Duration, Instant};

    pub type Cents = u64;
    pub type Pair<T> = (T, T);

    #[derive(Debug, PartialEq)]
    pub enum Coupon {
        Percent(u8),
        Cents { off: u32 },
    }

    pub struct Order {
        pub count: u32,
        pub coupon: Option<Coupon>,
    }

    #[derive(Default)]
    pub struct Logger {
        lines: Vec<String>,
    }

    impl Logger {
        pub fn is_empty(&self) -> bool {
            self.lines.is_empty()
        }
    }

    pub struct Address {
        pub zip: String,
        pub r#type: char,
    }

    pub struct Parcel {
        pub grams: u32,
        pub to: Address,
        pub log: Logger,
    }

    pub struct Job {
        pub tries: u8,
        pub folder: &'static std::path::Path,
        pub file: Arc<std::path::Path>,
        pub days: std::ops::RangeInclusive<u8>,
        pub peer: std::net::SocketAddr,
        pub own: std::net::SocketAddrV6,
        pub done: std::sync::mpsc::Sender<u8>,
        pub limit: Duration,
        pub start: Instant,
        pub tags: HashMap<String, u8>,
        pub shared: Arc<Mutex<Order>>,
        pub hook: Option<Box<dyn Fn()>>,
        pub next: Option<Box<Job>>,
        pub last: Result<u8, std::io::Error>,
        pub order: std::cmp::Ordering,
        pub port: std::num::NonZeroU16,
    }

    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
    pub enum Shape {
        Circle { r: u16 },
        Rect(u16, u16),
        Dot,
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(i8)]
    pub enum Level {
        Low = -2,
        #[default]
        Mid,
        High = 1 << 4,
        Top,
    }

    #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Version(pub u8, pub u8, pub Level);

    pub struct Token<'a, T, const N: usize = 2> {
        pub text: &'a str,
        pub marks: [T; N],
    }
}

#[cp_test(inputs = boundaries)]
#[category(size { none: order.count == 0, some: _ })]
#[category(coupon {
    none: order.coupon.is_none(),
    absurd: matches!(order.coupon, Some(Coupon::Percent(101..))),
    large: matches!(order, Order { coupon: Some(Coupon::Cents { off }), count } if off > count),
    valid: _,
})]
fn fields_and_patterns(order: Order, #[frame] frame: _) {
    assert_eq!(frame.size.none, order.count == 0);
    assert_eq!(frame.coupon.none, order.coupon.is_none());
}

#[cp_test(inputs = random(2))]
#[category(parcel { far: p.grams > 500 && p.to.zip.starts_with('9') && p.to.r#type == 'x', near: _ })]
fn nested_structs_beside_a_hard_field(p: &Parcel, #[frame] frame: _) {
    let Address { zip, r#type } = &p.to;
    assert_eq!(
        frame.parcel.far,
        p.grams > 500 && zip.starts_with('9') && *r#type == 'x'
    );
    assert!(p.log.is_empty());
}

#[cp_test]
#[category(job { spent: job.tries > 3, fresh: _ })]
fn unread_fields_get_some_value(job: shop::Job) {
    assert!(job.limit.is_zero() && job.tags.is_empty() && job.order.is_eq());
    assert!(job.hook.is_none() && job.next.is_none() && job.last.is_ok());
    assert!(job.start <= std::time::Instant::now() && job.port.get() == 1);
    assert!(job.folder == &*job.file && job.days == (0..=0) && job.peer.port() == job.own.port());
    drop(job.done);
    assert_eq!(job.shared.lock().unwrap().count, 0);
}

#[cp_test(inputs = boundaries)]
#[category(shapes {
    wide: shapes.iter().any(|s| matches!(s, Shape::Rect(w, h) if w > h && *h > 9)),
    dots: shapes.len() == 40 && shapes.iter().all(|s| *s == Shape::Dot),
    other: _,
})]
fn enums_in_a_sequence(shapes: &[Shape], #[frame] frame: _) {
    assert_eq!(frame.shapes.dots, shapes == [Shape::Dot; 40]);
}

#[cp_test(inputs = random(3))]
#[category(order { less: a < b, same: a == b, more: a > b })]
#[category(first { small: a <= Shape::Circle { r: 7 }, large: _ })]
fn derived_order_of_an_enum(a: Shape, b: Shape, #[frame] frame: _) {
    assert_eq!(frame.order.less, a < b);
}

#[cp_test(inputs = random(3))]
#[category(version {
    default: v == shop::Version::default() && v == shop::Version { ..Default::default() },
    late: v.clone().max(shop::Version(1, 9, Level::High)) == v,
    early: _,
})]
fn derived_order_and_default_of_a_struct(v: shop::Version, #[frame] frame: _) {
    assert_eq!(frame.version.default, v == shop::Version(0, 0, Level::Mid));
}

#[cp_test]
#[category(code { low: l as u8 == 254, mid: l as i32 == -1, high: l as u8 == 16, top: l as u8 == 17 })]
fn casts_follow_discriminants(l: Level, #[frame] frame: _) {
    assert_eq!(frame.code.mid, l == Level::Mid);
    assert_eq!(frame.code.top, l == Level::Top);
}

#[cp_test]
#[category(token { long: t.text.len() > 40 && t.marks[1].0 > t.marks[0].1 + price, short: _ })]
fn generics_lifetimes_and_aliases(
    t: shop::Token<'static, shop::Pair<Cents>>,
    price: Cents,
    #[frame] frame: _,
) {
    assert!(frame.token.short || t.marks[1].0 > price && t.text.len() > 40);
}

#[cp_test]
fn auto_takes_an_enum(#[auto] shape: &Shape, #[frame] frame: _) {
    assert_eq!(frame.shape.rect, matches!(shape, Shape::Rect(..)));
    assert_eq!(frame.shape.dot, *shape == Shape::Dot);
}

#[cp_test(each_choice)]
fn auto_takes_a_struct(#[auto] order: Order, #[auto] p: &Parcel, #[frame] frame: _) {
    assert_eq!(frame.order_count.zero, order.count == 0);
    assert_eq!(
        frame.order_coupon.some_percent,
        matches!(order.coupon, Some(Coupon::Percent(_)))
    );
    assert_eq!(frame.p_to_zip.empty, p.to.zip.is_empty());
}

#[cp_test]
#[category(size { big: matches!(shape, Shape::Circle { r: 9.. }), other: _ })]
fn listed_values_may_hold_data(
    #[values(Shape::Dot, big = Shape::Circle { r: 10 })] shape: Shape,
    #[frame] frame: _,
) {
    assert_eq!(frame.size.big, frame.shape.big);
    assert_eq!(frame.size.other, shape == Shape::Dot);
}
