//! Random values, most of them small or at an edge, where operations go wrong.

use std::time::Duration;

use cp_ir::standard::Standard;
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{IntType, SumKind, Value};

use crate::random::Random;

const CHARS: &str =
    "aabfzAFZ0079 \t\n\u{b}+-._~\0\u{7f}\u{85}ßÉé²٣ǅⅧⅷ\u{2003}€中\u{d7ff}\u{e000}𐐀🦀\u{10ffff}";
/// Few, so that one text is often found in another.
const TEXT_CHARS: &str = "aaabbA0129  -+.\né€🦀";
const FLOATS: [f64; 20] = [
    0.0,
    0.0,
    1.0,
    1.0,
    2.0,
    0.5,
    1.5,
    2.5,
    0.1,
    3.0,
    255.5,
    16_777_217.0,
    4.3e9,
    1.9e19,
    1e-40,
    5e-324,
    3.4e38,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

/// Where a class of addresses starts, or ends before.
#[rustfmt::skip]
const IPV4_BORDERS: [u128; 19] = [
    0, 0x0a00_0000, 0x0b00_0000, 0x7f00_0000, 0x8000_0000, 0xa9fe_0000, 0xa9ff_0000, 0xac10_0000, 0xac20_0000,
    0xc000_0200, 0xc000_0300, 0xc0a8_0000, 0xc0a9_0000, 0xc633_6400, 0xc633_6500, 0xcb00_7100, 0xcb00_7200,
    0xe000_0000, 0xf000_0000,
];
#[rustfmt::skip]
const IPV6_BORDERS: [u128; 9] = [
    1, 1 << 32, 0xffff << 32, 1 << 48, 0xfc << 120, 0xfe << 120, 0xfe80 << 112, 0xfec0 << 112, 0xff << 120,
];

pub fn value(ty: &Type, types: &Types, random: &mut Random) -> Value {
    match ty {
        Type::Reference { to, .. } => value(&types[*to], types, random),
        Type::Bool => Value::Bool(random.one_in(2)),
        Type::Char if random.one_in(4) => {
            Value::Char(char::from_u32(random.below(0x2_0000) as u32).unwrap_or('x'))
        }
        Type::Char => Value::Char(character(CHARS, random)),
        Type::Int(ty) => integer(*ty, random),
        Type::F32 => Value::F32((float(random) as f32).to_bits()),
        Type::F64 => Value::F64(float(random).to_bits()),
        Type::Str | Type::String => {
            let length = *random.pick(&[0, 1, 1, 2, 2, 3, 4, 6]);
            Value::Text((0..length).map(|_| character(TEXT_CHARS, random)).collect())
        }
        Type::Slice(item) | Type::Vec(item) => {
            Value::List(items(&types[*item], types, random.below(5), random))
        }
        Type::Array(item, length) => Value::List(items(&types[*item], types, *length, random)),
        Type::BTreeSet(ty) | Type::HashSet(ty) => {
            let mut members = items(&Type::Int(*ty), types, random.below(6), random);
            members.sort();
            members.dedup();
            Value::List(members)
        }
        Type::Sum(SumKind::Option, variants) => {
            Value::option((!random.one_in(4)).then(|| value(&types[variants[1][0]], types, random)))
        }
        Type::Sum(kind, variants) => {
            let variant = random.below(variants.len());
            Value::Sum(*kind, variant, each(&variants[variant], types, random))
        }
        Type::Record(kind, fields) => {
            let mut parts = each(fields, types, random);
            if let Some(standard) = types.standard(*kind) {
                adapt(standard, &types[fields[0]], &mut parts[0], random);
            }
            Value::Record(*kind, parts)
        }
        Type::Enum(_) | Type::Unread(_) => panic!("no values of {ty:?}"),
    }
}

fn each(fields: &[TypeId], types: &Types, random: &mut Random) -> Vec<Value> {
    fields
        .iter()
        .map(|&ty| value(&types[ty], types, random))
        .collect()
}

/// Makes a random field one that a type of `std` can have, and one near the edges of that.
fn adapt(standard: Standard, ty: &Type, field: &mut Value, random: &mut Random) {
    match (standard, field) {
        (Standard::Keyed { .. }, Value::List(entries)) => standard.put_in_order(entries),
        (Standard::NonZero, Value::Signed(number @ 0)) => *number = -1,
        (Standard::NonZero, Value::Unsigned(number @ 0)) => *number = 1,
        (Standard::Duration, Value::Unsigned(nanos)) => {
            let unit = *random.pick(&[1, 999, 1_000_000, 999_999_999, 1_000_000_000]);
            *nanos = nanos.saturating_mul(unit).min(Duration::MAX.as_nanos());
        }
        (Standard::Address, Value::Unsigned(bits)) if !random.one_in(4) => {
            let (start, most) = match ty {
                Type::Int(IntType::U32) => (*random.pick(&IPV4_BORDERS), u32::MAX.into()),
                _ => (*random.pick(&IPV6_BORDERS), u128::MAX),
            };
            *bits = start.wrapping_add(random.below(3) as u128).wrapping_sub(1) & most;
        }
        (Standard::Path, Value::Text(text)) => {
            let parts = ["/", "/", "/", ".", ".", "..", "a", "a", "é"];
            *text = (0..random.below(6)).map(|_| *random.pick(&parts)).collect();
        }
        _ => {}
    }
}

fn items(ty: &Type, types: &Types, count: usize, random: &mut Random) -> Vec<Value> {
    (0..count).map(|_| value(ty, types, random)).collect()
}

fn character(among: &str, random: &mut Random) -> char {
    *random.pick(&Vec::from_iter(among.chars()))
}

fn integer(ty: IntType, random: &mut Random) -> Value {
    let near = random.below(4) as u128;
    let bits = match random.below(10) {
        0 => ty.max() - near / 2,
        1 => ty.min() as u128 + near / 2,
        2 => (1u128 << random.below(ty.bits() as usize)).wrapping_sub(near / 2),
        3 => (0..4).fold(0, |bits, _| bits << 32 | random.below(1 << 32) as u128),
        4 => random.below(130) as u128,
        5 if ty.is_signed() => !near,
        _ => near + random.below(2) as u128,
    };
    let unused = 128 - ty.bits();
    match ty.is_signed() {
        true => Value::Signed((bits << unused) as i128 >> unused),
        false => Value::Unsigned(bits << unused >> unused),
    }
}

fn float(random: &mut Random) -> f64 {
    let magnitude = match random.one_in(4) {
        true => random.below(100_000) as f64 / 997.0,
        false => *random.pick(&FLOATS),
    };
    if random.one_in(3) {
        -magnitude
    } else {
        magnitude
    }
}
