//! The types of `std` whose values are not those of their fields drawn at random.

use cp_ir::standard::{NANOS_PER_SECOND, Standard};
use cp_ir::term::{Number, Range};
use cp_ir::types::Type;
use cp_ir::value::{IntType, Value};

use super::text::LOWER;
use super::{Draw, integer_value};

const EXTENSIONS: [&str; 6] = ["rs", "txt", "tar.gz", "JPG", "c", ""];

impl Draw<'_> {
    /// The fields of a record. `None` leaves them to their own types.
    pub(super) fn standard(&mut self, standard: Standard, field: &Type) -> Option<Vec<Value>> {
        Some(match (standard, field) {
            (Standard::Duration, _) => vec![Value::Unsigned(self.nanoseconds())],
            (Standard::Address, &Type::Int(int)) => vec![Value::Unsigned(self.address(int))],
            (Standard::Path, _) if self.is_readable() || self.chance.percent(85) => {
                vec![Value::Text(self.path())]
            }
            (Standard::Range { .. }, &Type::Int(int))
                if self.is_readable() || self.chance.percent(80) =>
            {
                let ends = [0, 1].map(|_| self.integer(Range::of(int)));
                [ends[0].min(ends[1]), ends[0].max(ends[1])]
                    .map(|end| integer_value(int, end))
                    .into()
            }
            _ => return None,
        })
    }

    /// Makes fields that were drawn or changed apart into a value of their record.
    pub(super) fn mend(&mut self, standard: Standard, fields: &mut [Value]) {
        match (standard, fields) {
            (Standard::Keyed { .. }, [Value::List(entries)]) => standard.put_in_order(entries),
            (Standard::NonZero, [Value::Unsigned(number @ 0)]) => *number = 1,
            (Standard::NonZero, [Value::Signed(number @ 0)]) => *number = -1,
            (Standard::Duration, [Value::Unsigned(nanos)])
                if *nanos / NANOS_PER_SECOND > u64::MAX.into() =>
            {
                *nanos = self.nanoseconds();
            }
            _ => {}
        }
    }

    /// Mostly a whole number of some unit.
    fn nanoseconds(&mut self) -> u128 {
        let units = [
            1_000_000,
            NANOS_PER_SECOND,
            1_000_000,
            NANOS_PER_SECOND,
            1_000,
            1,
            1,
        ];
        let unit = *self
            .chance
            .pick(&units[..if self.is_readable() { 2 } else { units.len() }]);
        let most = Number::unsigned(u128::from(u64::MAX) * NANOS_PER_SECOND / unit);
        let whole = self.integer(Range::new(0, most)).bits() * unit;
        let has_rest = !self.is_readable() && self.chance.percent(30);
        whole
            + if has_rest {
                self.chance.up_to(unit - 1)
            } else {
                0
            }
    }

    /// Any bits, or else a number like others, which may share its high bits with an earlier address.
    fn address(&mut self, ty: IntType) -> u128 {
        if !self.is_readable() && self.chance.percent(55) {
            return self.integer(Range::of(ty)).bits();
        }
        let bits = self.chance.within(Range::of(ty));
        self.numbers.push(bits);
        bits.bits()
    }

    fn path(&mut self) -> String {
        let mut path = String::from(*self.chance.pick(&["", "", "/", "/", "./", "../"]));
        let least = if self.is_readable() { 2 } else { 0 };
        for position in 0..self.chance.between(least, 4) {
            path += if position > 0 { "/" } else { "" };
            match self.chance.below(if self.is_readable() { 8 } else { 14 }) {
                ..8 => (0..self.chance.between(2, 5)).for_each(|_| path.push(self.one_of(LOWER))),
                8 | 9 => path += &self.text_of(4),
                _ => path += *self.chance.pick(&["..", ".", "", ".git"]),
            }
        }
        match self.chance.below(8) {
            ..5 => path + "." + *self.chance.pick(&EXTENSIONS),
            5 if !self.is_readable() => path + "/",
            _ => path,
        }
    }
}
