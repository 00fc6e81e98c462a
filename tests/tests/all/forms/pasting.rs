//! What a failing test prints as an example must come back as a case of the same frame.

use std::fmt::Write;

use cp_engine::suite::Input;
use cp_lang::value::to_rust;
use cp_tests::generate;

#[track_caller]
fn assert_inputs_paste(items: &str, function: &str) {
    let generated = generate("thorough, budget = 24", &format!("{items}{function}"));
    let (declaration, mut examples) = (&generated.declaration, String::new());
    for case in &generated.suite().cases {
        write!(examples, "#[example({} {{", case.name).unwrap();
        for (parameter, input) in declaration.parameters.iter().zip(&case.inputs) {
            let (Input::Solved(value), Ok(ty)) = (input, &parameter.resolved) else {
                unreachable!("every parameter is solved");
            };
            let value = to_rust(value, ty.id, &declaration.types).unwrap();
            write!(examples, "{}: {value},", parameter.name.text).unwrap();
        }
        examples += "})]\n";
    }
    let pasted = generate("each_choice", &format!("{items}{examples}{function}"));
    for case in &generated.suite().cases {
        assert_eq!(pasted.case(&case.name).frame, case.frame, "{}", case.name);
    }
}

#[test]
fn scalars() {
    assert_inputs_paste(
        "",
        "fn f(#[auto] a: i128, #[auto] b: f32, #[auto] c: Option<char>, #[auto] d: &f64) {}",
    );
}

#[test]
fn strings() {
    assert_inputs_paste(
        "",
        "#[category(at { none: !b.contains('@'), long: b.contains('@') && b.len() > 300, other: _ })]
         fn f(#[auto] a: String, b: &str, #[auto] c: &'static str) {}",
    );
}

#[test]
fn collections() {
    assert_inputs_paste(
        "use std::collections::BTreeSet;",
        "#[category(#[ordered] a { long: a.len() > 70, sorted: a.is_sorted(), other: _ })]
         #[category(b { long: b.len() > 40, other: _ })]
         #[category(c { many: c.len() > 40, other: _ })]
         #[category(d { zero: d[39] == 0, other: _ })]
         fn f(a: Vec<i16>, b: &[u8], c: BTreeSet<u32>, d: [u8; 40]) {}",
    );
}

#[test]
fn long_runs() {
    let source = "use std::collections::BTreeSet;
        pub struct Line { pub count: u8 }
        #[category(all { right: a.len() == 41 && a[40] == 1 && b.len() == 40 && b[39].count == 2
            && c.len() == 41 && c.contains(&-3) && c.contains(&75) && d[39] == 4 && d[40] == 5 && e.0.len() == 300, other: _ })]
        #[example(runs {
            a: &*[vec![7; 40], vec![1]].concat().leak(),
            b: Iterator::map(0..40, |_| Line { count: 2 }).collect::<Vec<_>>(),
            c: (-3..=75).step_by(2).chain([900]).collect::<BTreeSet<_>>(),
            d: std::array::from_fn(|index| match index { 0..=39 => 4, _ => 5 }),
            e: (vec![0; 300], 1),
        })]
        fn f(a: &'static [u8], b: Vec<Line>, c: BTreeSet<i16>, d: [u8; 41], e: (Vec<u8>, u8)) {}";
    assert_eq!(generate("", source).case("runs").frame, [Some(0)]);
}

#[test]
fn types_of_the_standard_library() {
    assert_inputs_paste(
        "use std::{collections::HashMap, net::IpAddr, num::NonZeroU8, ops::Range, time::Duration};",
        "#[category(a { long: a > Duration::from_secs(9), other: _ }, b { local: b.is_loopback(), other: _ })]
         #[category(c { one: c.get() == 1, other: _ }, d { empty: d.is_empty(), other: _ })]
         #[category(e { ok: e.is_ok(), other: _ }, f { many: f.len() > 1, other: _ }, g { big: *g > 9, other: _ })]
         fn f(a: Duration, b: IpAddr, c: NonZeroU8, d: Range<u8>, e: Result<u8, bool>, f: HashMap<u8, u8>, g: Box<u8>) {}",
    );
}

#[test]
fn nested_collections() {
    assert_inputs_paste(
        "use std::{collections::BTreeMap, path::PathBuf};",
        "#[category(a { blank: a.iter().any(|it| it.is_empty()), other: _ }, b { many: b.len() > 1, other: _ })]
         #[category(c { named: c.contains_key(\"id\"), other: _ }, d { absolute: d.is_absolute(), other: _ })]
         fn f(a: Vec<String>, b: Vec<Vec<u8>>, c: BTreeMap<String, u8>, d: PathBuf) {}",
    );
}

#[test]
fn own_types() {
    assert_inputs_paste(
        "pub enum Coupon { Percent(u8), Cents { off: u32 }, Free }
         pub struct Month(u8);
         impl Month {
             pub fn new(n: u8) -> Option<Self> { (1..=12).contains(&n).then_some(Self(n)) }
             pub fn is_winter(&self) -> bool { self.0 % 12 < 3 }
         }
         pub struct Line { pub count: u8 }
         pub struct Order { pub coupon: Option<Coupon>, pub month: Month, pub lines: Vec<Line>, pub log: std::sync::Mutex<u8> }",
        "#[category(coupon { none: order.coupon.is_none(), big: matches!(order.coupon, Some(Coupon::Percent(50..))), other: _ })]
         #[category(month { winter: order.month.is_winter(), other: _ })]
         #[category(lines { many: order.lines.len() > 40, other: _ })]
         fn f(order: Order) {}",
    );
}
