use std::collections::{BTreeSet, HashSet};

use cp_runtime::{cp_test, is_match};

#[cp_test]
#[category(a { low: a < -100, #[base] middle: _, high: a > 100 })]
#[category(b { small: b < 1 << 70, huge: _ })]
#[category(c { odd: c % 2 != 0, even: c % 2 == 0 && c != 0, #[single] zero: c == 0 })]
#[category(d { sparse: d.count_ones() < 3, dense: _ })]
fn integers(a: i8, b: u128, c: isize, d: &u16) {}

#[cp_test]
#[category(sum { overflows: a.checked_add(b).is_none(), fits: _ })]
#[category(gap { near: a.abs_diff(b) < 10, far: _ })]
#[category(mask { set: (a as u32) & 0xf0 == 0x50, other: _ })]
fn arithmetic(a: i32, b: i32) {}

#[cp_test]
#[category(kind { upper: c.is_uppercase(), digit: c.is_digit(16) && !c.is_uppercase(), space: c.is_whitespace(), other: _ })]
#[category(width { one: c.len_utf8() == 1, two: c.len_utf8() == 2, more: _ })]
fn characters(c: char) {}

#[cp_test]
#[category(x { #[error] nan: x.is_nan(), negative: x < 0.0, unit: (0.0..=1.0).contains(&x), large: x > 1.0 })]
#[category(y { tiny: y.is_subnormal(), infinite: y.is_infinite(), other: _ })]
fn floats(x: f64, y: f32) {}

#[cp_test]
#[category(nested { none: nested.is_none(), inner_none: nested == Some(None), small: matches!(nested, Some(Some(..10))), large: _ })]
#[category(pair { flagged: pair.1 == Some(true), rising: pair.1.is_none() && pair.0 > 7, other: _ })]
#[category(text { long: text.is_some_and(|text| text.len() > 2), other: _ })]
fn options_and_tuples(nested: Option<Option<u8>>, pair: (i16, Option<bool>), text: Option<&str>) {}

#[cp_test]
#[category(order { less: left < right, same: left == right, greater: _ })]
#[category(inner { letter: deep.0.1.is_ascii_alphabetic(), other: _ })]
#[category(unit { some: deep.1.is_some_and(|(a, b)| a > b), other: _ })]
fn tuples(left: (u8, bool), right: (u8, bool), deep: ((u8, char), Option<(i8, i8)>)) {}

#[cp_test]
#[category(numbers { sorted: numbers.is_sorted(), unsorted: _ })]
#[category(sum { small: numbers.iter().sum::<u16>() < 500, large: _ })]
#[category(names { equal: names[0] == names[1], different: _ })]
fn arrays(numbers: [u16; 3], names: [String; 2]) {}

#[cp_test]
#[category(length { #[single] empty: items.is_empty(), short: (1..4).contains(&items.len()), long: _ })]
#[category(order { rising: items.windows(2).all(|w| w[0] < w[1]), other: _ })]
#[category(needle { found: items.contains(&needle), missing: _ })]
fn sequences(items: Vec<i32>, needle: i32) {}

#[cp_test(each_choice)]
#[category(rows { gap: rows.iter().any(|(id, age)| *id > 5 && age.is_none()), full: _ })]
#[category(bytes { magic: bytes.starts_with(&[0x89, b'P']), huge: bytes.len() > 5_000 && bytes[0] == 0, other: _ })]
#[category(words { few: words.len() < 2, many: _ })]
fn nested_sequences(rows: &[(u32, Option<u8>)], bytes: &[u8], words: Vec<String>) {}

#[cp_test]
#[category(side { left: side == Side::Left, right: matches!(side, Side::Right) })]
#[category(maybe { none: maybe.is_none(), left: maybe == Some(Side::Left), right: _ })]
#[category(path { turns: path.contains(&Side::Right), straight: _ })]
#[category(#[partial] order { less: order == std::cmp::Ordering::Less, equal: order == std::cmp::Ordering::Equal })]
fn enums(side: Side, maybe: Option<Side>, path: Vec<Side>, order: std::cmp::Ordering) {}

#[derive(Clone, Copy, PartialEq)]
struct Mode(u8);

impl Mode {
    const READ: Self = Self(4);
    const WRITE: Self = Self(2);
}

#[cp_test]
#[category(#[partial] mode { read: mode == Mode::READ, write: mode == Mode::WRITE })]
#[category(size { small: size < 9, large: _ })]
fn constants_as_variants(mode: Mode, size: u8) {}

#[cp_test]
#[category(size { #[single] empty: a.is_empty(), few: (1..=3).contains(&a.len()), many: a.len() > 3 })]
#[category(relation { subset: a.is_subset(b), apart: !a.is_subset(b) && a.is_disjoint(b), overlap: _ })]
#[category(hashed { has: hashed.contains(&200), large: !hashed.contains(&200) && hashed.len() > 40, other: _ })]
fn sets(a: BTreeSet<i32>, b: &BTreeSet<i32>, hashed: HashSet<u8>) {}

#[cp_test]
#[define(port = address.rsplit_once(':').map(|(_, digits)| digits.parse::<u16>()))]
#[category(port { high: matches!(port, Some(Ok(1024..))), low: matches!(port, Some(Ok(..1024))), #[error] malformed: matches!(port, Some(Err(_))), missing: _ })]
#[category(text { ascii: address.is_ascii(), other: _ })]
fn strings(address: &str) {}

#[cp_test(each_choice)]
#[category(name { long: name.len() > 2_000 && name.starts_with("id_"), quoted: name.len() < 9 && name.contains("\"\\\n"), other: _ })]
#[category(part { inside: !part.is_empty() && name.ends_with(&*part), other: _ })]
fn long_and_escaped_strings(name: String, part: String) {}

#[cp_test]
#[category(form { colour: is_match(text, "^#([0-9a-f]{3}){1,2}$"), word: is_match(text, r"^[A-Z]\w+$"), other: _ })]
#[category(length { short: text.len() < 5, long: _ })]
fn patterns(text: &str) {}
