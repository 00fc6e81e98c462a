//! Random targets, spread over the values that people test with.

use cp_ir::term::{Domain, FloatType, Number, Range};

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// From 0 to `most`.
    fn up_to(&mut self, most: u128) -> u128 {
        let wide = u128::from(self.next()) << 64 | u128::from(self.next());
        most.checked_add(1).map_or(wide, |count| wide % count)
    }

    /// Evenly over a narrow range. Over a wide one that would give only huge numbers, so every
    /// other target is even over the number of digits, counted from the value nearest zero.
    pub(super) fn target(&mut self, range: Range) -> Number {
        let width = (range.high - range.low).bits();
        if width < 1 << 12 || self.next() & 1 == 0 {
            return range.low + Number::unsigned(self.up_to(width));
        }
        let origin = Number::ZERO.max(range.low).min(range.high);
        let goes_down = origin == range.high || origin != range.low && self.next() & 1 == 0;
        let room = if goes_down {
            origin - range.low
        } else {
            range.high - origin
        }
        .bits();
        let shift = self.up_to(u128::from(127 - room.leading_zeros()));
        let step = Number::unsigned(self.up_to(room >> shift));
        if goes_down {
            origin - step
        } else {
            origin + step
        }
    }

    pub(super) fn value(&mut self, domain: Domain, range: Range) -> Number {
        let printable = Range::new(range.low.max(' '.into()), range.high.min('~'.into()));
        match domain {
            Domain::Float(ty) => self.float(ty, range),
            // Most code points are unassigned, so most characters are drawn from printable ASCII.
            Domain::Char if printable.low <= printable.high && self.up_to(3) > 0 => {
                self.target(printable)
            }
            _ => self.target(range),
        }
    }

    /// Nearly all floats are tiny or huge, so only one target in four is even over the codes. The
    /// others are even over the values, up to a random distance from the one nearest zero.
    pub(super) fn float(&mut self, ty: FloatType, range: Range) -> Number {
        let finite = ty.finite();
        let (low, high) = (range.low.max(finite.low), range.high.min(finite.high));
        if low > high || self.up_to(3) == 0 {
            return range.low + Number::unsigned(self.up_to((range.high - range.low).bits()));
        }
        let (low, high) = (ty.float(low), ty.float(high));
        let origin = 0f64.clamp(low, high);
        let reach = origin.abs().max(1.0) * f64::from(10u32.pow(self.up_to(6) as u32));
        let (low, high) = (low.max(origin - reach), high.min(origin + reach));
        let share = f64::from(self.next() as u32) / f64::from(u32::MAX);
        let code = ty.code(low * (1.0 - share) + high * share);
        code.clamp(range.low, range.high)
    }
}
