#![cfg(test)]

use std::collections::BTreeSet;

use cp_runtime::cp_test;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Zone {
    Home,
    World,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Mode(u8);

impl Mode {
    const READ: Self = Self(4);
    const WRITE: Self = Self(2);
}

const HEAVY: u32 = 2_000;

#[cp_test(locked, snapshot)]
#[given(HEAVY = 2_000)]
#[category(weight { #[error] nothing: grams == 0, #[base] light: (1..HEAVY).contains(&grams), heavy: _ })]
fn price(grams: u32, #[values(Zone::Home, Zone::World)] zone: Zone, #[auto] express: bool) -> Option<u32> {
    (grams > 0).then(|| grams + zone as u32 * 900 + u32::from(express))
}

mod nested {
    use super::*;

    #[cp_test(each_choice, locked = "shapes", snapshot)]
    #[category(zone { home: zone == Zone::Home, world: zone == Zone::World })]
    #[category(nested { none: nested.is_none(), inner: nested == Some(None), value: _ })]
    #[category(pair { high: pair.0 > 1 << 60 && pair.1 > 'z', other: _ })]
    #[category(ratio { nan: ratio.is_nan(), negative: ratio < -0.25, other: _ })]
    fn scalars(zone: Zone, nested: Option<Option<u8>>, pair: (u64, char), #[env] ratio: f32) -> String {
        format!("{zone:?} {nested:?} {pair:?} {ratio:?}")
    }
}

#[cp_test(each_choice, locked, snapshot)]
#[category(text { long: text.len() > 300, quoted: text.len() < 5 && text.contains('"') && !text.is_ascii(), other: _ })]
#[category(items { long: items.len() > 40, unsorted: items.len() <= 40 && !items.is_sorted(), other: _ })]
#[category(set { large: set.len() > 30, small: _ })]
#[category(array { rising: array[0] < array[1], other: _ })]
fn collections(text: &str, items: Vec<i32>, set: &BTreeSet<i16>, array: [u8; 2]) -> (usize, i32, usize, [u8; 2]) {
    (text.len(), items.iter().sum(), set.len(), array)
}

#[cp_test(locked, inputs = boundaries)]
#[category(level { #[error] #[should_panic(expected = "negative")] negative: level < 0, low: (0..10).contains(&level), high: _ })]
fn edges(level: i8, #[frame] frame: _) {
    println!("got {} {level}", frame.name());
    assert!(level >= 0, "negative");
}

#[cp_test(locked, inputs = random(2))]
#[category(size { small: size < 1000, large: _ })]
fn drawn(size: u32, #[frame] frame: _) {
    println!("got {frame} {size}");
}

#[cp_test]
#[category(#[partial] mode { read: mode == Mode::READ, write: mode == Mode::WRITE })]
#[category(name { empty: name.is_empty(), dotted: name.contains('.'), #[ignore] #[single] other: _ })]
fn unlocked(mode: Mode, name: String, #[values(1, two = 1 + 1)] count: u8, #[frame] frame: _) {
    println!("got {mode:?} {name:?} {count} {} {}", frame.mode.read, frame.is_error());
}
