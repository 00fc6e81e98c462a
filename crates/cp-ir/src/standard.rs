//! The types of `std` that are records and sums in the table of types.
//!
//! A `Duration` is a record of its nanoseconds, and a map a record of the list of its entries. So
//! the solver has no case for any of them. Only writing, reading and drawing a value tell them apart.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::time::Duration;

use crate::term::{Number, Range};
use crate::types::{Type, TypeId, Types};
use crate::value::{IntType, RecordKind, SumKind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// Written like a type of the user's, as `Bound` and `SocketAddr` are.
    Plain,
    /// `Ok` is the first variant.
    Result,
    Ordering,
    /// A start and an end.
    Range {
        is_inclusive: bool,
    },
    /// Conditions see only its one field: `Box`, `Rc`, `Arc`, `Cow` and `VecDeque`.
    Wrapper,
    NonZero,
    /// Its nanoseconds.
    Duration,
    /// The bits of an `Ipv4Addr` or an `Ipv6Addr`.
    Address,
    /// Its text.
    Path,
    /// A list of members, or of pairs of a key and a value, with no key twice.
    Keyed {
        is_map: bool,
    },
}

pub const NANOS_PER_SECOND: u128 = 1_000_000_000;

impl Standard {
    /// The values of its one field, if that has this type and they are fewer than the type's.
    pub fn range(self, ty: IntType) -> Option<Range> {
        match self {
            Standard::Duration => Some(Range::new(0, Number::unsigned(Duration::MAX.as_nanos()))),
            Standard::NonZero if !ty.is_signed() => Some(Range::new(1, Range::of(ty).high)),
            _ => None,
        }
    }

    /// Whether files hold it as its one field, or as a text for that.
    pub fn is_transparent(self) -> bool {
        !matches!(
            self,
            Standard::Plain | Standard::Result | Standard::Ordering | Standard::Range { .. }
        )
    }

    /// The key of one of its entries.
    pub fn key(self, entry: &Value) -> &Value {
        match (self, entry) {
            (Standard::Keyed { is_map: true }, Value::Record(_, pair)) => &pair[0],
            _ => entry,
        }
    }

    /// Sorts the entries of a map or a set. Of those with one key, the last stays.
    pub fn put_in_order(self, entries: &mut Vec<Value>) {
        entries.reverse();
        entries.sort_by(|a, b| self.key(a).cmp(self.key(b)));
        entries.dedup_by(|a, b| self.key(a) == self.key(b));
    }
}

impl Types {
    pub fn standard(&self, kind: RecordKind) -> Option<Standard> {
        match kind {
            RecordKind::Struct(form) => self.forms(form)[0].standard,
            RecordKind::Tuple => None,
        }
    }

    /// The kind and the field of a type that [is transparent](Standard::is_transparent).
    pub fn transparent(&self, ty: &Type) -> Option<(Standard, TypeId)> {
        let Type::Record(kind, fields) = ty else {
            return None;
        };
        let standard = self.standard(*kind).filter(|it| it.is_transparent())?;
        Some((standard, fields[0]))
    }
}

/// What JSON holds for a value, if that is another value: `"1.5s"`, `"10.0.0.1"`, or what a `Box`
/// holds. The parts of the result are left as they are.
pub fn plain(value: &Value, types: &Types) -> Option<Value> {
    let (form, field) = match value {
        Value::Sum(SumKind::Option, _, content) => {
            return Some(Value::option(Some(plain(content.first()?, types)?)));
        }
        Value::Record(RecordKind::Struct(form), fields) => {
            (&types.forms(*form)[0], fields.first()?)
        }
        _ => return None,
    };
    Some(match (form.standard?, field) {
        (Standard::Duration, &Value::Unsigned(nanos)) => {
            let text = format!(
                "{}.{:09}",
                nanos / NANOS_PER_SECOND,
                nanos % NANOS_PER_SECOND
            );
            Value::Text(text.trim_end_matches('0').trim_end_matches('.').to_owned() + "s")
        }
        (Standard::Address, &Value::Unsigned(bits)) => Value::Text(match &*form.name {
            "Ipv4Addr" => Ipv4Addr::from_bits(bits as u32).to_string(),
            _ => Ipv6Addr::from_bits(bits).to_string(),
        }),
        (standard, _) if standard.is_transparent() => {
            plain(field, types).unwrap_or_else(|| field.clone())
        }
        _ => return None,
    })
}

/// The nanoseconds of a text such as `1.5s` or `250 ms`.
pub fn parse_duration(text: &str) -> Option<u128> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
    let unit = match unit.trim() {
        "ns" => 1,
        "us" | "µs" => 1_000,
        "ms" => 1_000_000,
        "s" => NANOS_PER_SECOND,
        "min" => 60 * NANOS_PER_SECOND,
        "h" => 3_600 * NANOS_PER_SECOND,
        _ => return None,
    };
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let scale = 10_u128.checked_pow(fraction.len().try_into().ok()?)?;
    let scaled = format!("{whole}{fraction}")
        .parse::<u128>()
        .ok()?
        .checked_mul(unit)?;
    let nanos = scaled.is_multiple_of(scale).then(|| scaled / scale)?;
    (nanos <= Duration::MAX.as_nanos()).then_some(nanos)
}

/// The bits of an address, whose type has this integer.
pub fn parse_address(text: &str, ty: IntType) -> Option<u128> {
    match ty {
        IntType::U32 => text.parse().ok().map(|ip| Ipv4Addr::to_bits(ip).into()),
        _ => text.parse().ok().map(Ipv6Addr::to_bits),
    }
}
