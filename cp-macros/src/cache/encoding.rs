//! Outcomes as bytes. Only the build that wrote them reads them, so the layout is free to change.
//!
//! The macros name every field and variant, so a new one does not compile until it is listed here.

use cp_engine::Outcome;
use cp_engine::suite::{Case, Coverage, Enum, Input, Kind, Suite};
use cp_ir::value::{RecordKind, SumKind, Value};
use cp_lang::finding::{Finding, Level, Site};

pub(super) fn encode(outcome: &Outcome) -> Vec<u8> {
    let mut bytes = Vec::new();
    outcome.put(&mut bytes);
    bytes
}

pub(super) fn decode(mut bytes: &[u8]) -> Option<Outcome> {
    Outcome::take(&mut bytes).filter(|_| bytes.is_empty())
}

trait Encoded: Sized {
    fn put(&self, bytes: &mut Vec<u8>);
    fn take(bytes: &mut &[u8]) -> Option<Self>;
}

/// Seven bits a byte, lowest first. The top bit says that more follow.
macro_rules! numbers {
    ($($ty:ty),*) => {$(
        impl Encoded for $ty {
            fn put(&self, bytes: &mut Vec<u8>) {
                let mut rest = *self as u128;
                while rest >= 0x80 {
                    bytes.push(rest as u8 | 0x80);
                    rest >>= 7;
                }
                bytes.push(rest as u8);
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                let (mut number, mut shift) = (0, 0);
                while let ([byte, rest @ ..], true) = (*bytes, shift < <$ty>::BITS) {
                    *bytes = rest;
                    number |= ((*byte & 0x7f) as $ty) << shift;
                    if *byte < 0x80 {
                        return Some(number);
                    }
                    shift += 7;
                }
                None
            }
        }
    )*};
}

macro_rules! structs {
    ($($ty:ident { $($field:tt),* })*) => {$(
        impl Encoded for $ty {
            fn put(&self, bytes: &mut Vec<u8>) {
                $(self.$field.put(bytes);)*
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Encoded::take(bytes)?),* })
            }
        }
    )*};
}

macro_rules! enums {
    ($($ty:ident $(<$inner:ident>)? { $($tag:literal $variant:ident $(($($field:ident),*))?),* })*) => {$(
        impl$(<$inner: Encoded>)? Encoded for $ty$(<$inner>)? {
            fn put(&self, bytes: &mut Vec<u8>) {
                match self {
                    $(Self::$variant $(($($field),*))? => {
                        bytes.push($tag);
                        $($($field.put(bytes);)*)?
                    })*
                }
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                match *bytes {
                    $([$tag, rest @ ..] => {
                        *bytes = rest;
                        $($(let $field = Encoded::take(bytes)?;)*)?
                        Some(Self::$variant $(($($field),*))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

numbers!(u32, u64, usize, u128, i128);

structs! {
    Outcome { suite, findings }
    Suite { cases, coverage, lower_bound, enums }
    Case { name, kind, frame, inputs }
    Coverage { required, covered }
    Enum { parameter, path, variants }
    Finding { level, code, message, site, help, related }
    Site { 0 }
}

enums! {
    Option<T> { 0 None, 1 Some(value) }
    Kind { 0 Ordinary, 1 Single, 2 Error, 3 Leftover }
    Level { 0 Error, 1 Warning, 2 Note }
    Input { 0 Solved(value), 1 Listed(position) }
    Value {
        0 Bool(value), 1 Char(value), 2 Signed(value), 3 Unsigned(value), 4 F32(bits), 5 F64(bits),
        6 Variant(name), 7 Text(text), 8 List(items), 9 Sum(kind, variant, fields),
        10 Record(kind, fields)
    }
    SumKind { 0 Option }
    RecordKind { 0 Tuple }
}

impl Encoded for bool {
    fn put(&self, bytes: &mut Vec<u8>) {
        u32::from(*self).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(u32::take(bytes)? != 0)
    }
}

impl Encoded for char {
    fn put(&self, bytes: &mut Vec<u8>) {
        u32::from(*self).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        char::from_u32(u32::take(bytes)?)
    }
}

impl Encoded for String {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.len().put(bytes);
        bytes.extend_from_slice(self.as_bytes());
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let length = usize::take(bytes)?;
        let text = bytes.split_off(..length)?;
        Some(str::from_utf8(text).ok()?.to_owned())
    }
}

impl<T: Encoded> Encoded for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.len().put(bytes);
        for item in self {
            item.put(bytes);
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        // Every item takes a byte, so a wrong length cannot ask for much memory.
        let mut left = usize::take(bytes).filter(|&length| length <= bytes.len())?;
        let mut items = Vec::with_capacity(left);
        while left > 0 {
            items.push(T::take(bytes)?);
            left -= 1;
        }
        Some(items)
    }
}

impl<A: Encoded, B: Encoded> Encoded for (A, B) {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.0.put(bytes);
        self.1.put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some((A::take(bytes)?, B::take(bytes)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Outcome {
        let values = vec![
            Value::Bool(true),
            Value::Char(char::MAX),
            Value::Signed(i128::MIN),
            Value::Signed(-1),
            Value::Unsigned(u128::MAX),
            Value::Unsigned(128),
            Value::F32(f32::NAN.to_bits()),
            Value::F64((-0.0_f64).to_bits()),
            Value::Variant("Core".into()),
            Value::Text("é\n\0".repeat(50)),
            Value::List(Vec::new()),
            Value::option(Some(Value::option(None))),
        ];
        let case = Case {
            name: "a_b".into(),
            kind: Kind::Leftover,
            frame: vec![Some(0), None, Some(300)],
            inputs: vec![Input::Listed(2), Input::Solved(Value::tuple(values))],
        };
        let suite = Suite {
            cases: vec![case],
            coverage: Coverage {
                required: u64::MAX,
                covered: 7,
            },
            lower_bound: 1,
            enums: vec![Enum {
                parameter: 1,
                path: "Area".into(),
                variants: vec!["Core".into()],
            }],
        };
        let warning = Finding::warning("gap", Site(3), "a gap").help("fill it");
        Outcome {
            suite: Some(suite),
            findings: vec![warning.related(Site(u32::MAX), "here")],
        }
    }

    #[test]
    fn every_kind_of_value_comes_back() {
        assert_eq!(decode(&encode(&sample())), Some(sample()));
    }

    #[test]
    fn too_few_or_too_many_bytes_are_refused() {
        let bytes = encode(&sample());
        for end in 0..bytes.len() {
            assert_eq!(decode(&bytes[..end]), None);
        }
        assert_eq!(decode(&[&bytes[..], &[0]].concat()), None);
        assert_eq!(decode(&[&[1][..], &[0xff; 40]].concat()), None);
    }
}
