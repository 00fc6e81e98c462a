//! Floats. They are made from decimal text, as `powi` may round differently on another machine.

use cp_ir::term::{FloatType, Number, Range};

use super::Draw;

impl Draw<'_> {
    /// The code of a float within a range of codes.
    pub(super) fn float(&mut self, ty: FloatType, codes: Range) -> Number {
        let finite = ty.finite();
        let (low, high) = (codes.low.max(finite.low), codes.high.min(finite.high));
        if low >= high {
            return self.chance.within(codes);
        }
        let mut code = ty.code(self.any_float(ty));
        if !codes.contains(code) {
            let (low, high) = (ty.float(low), ty.float(high));
            let value = self.float_between(ty, low, high);
            // The fewest digits, from three on, that stay within the range.
            let mut rounded = (2..9).map(|digits| ty.code(decimal(&format!("{value:.digits$e}"))));
            let found = rounded.find(|&code| codes.contains(code));
            code = found.unwrap_or(ty.code(value).clamp(codes.low, codes.high));
        }
        self.floats.push(ty.float(code));
        code
    }

    fn float_between(&mut self, ty: FloatType, low: f64, high: f64) -> f64 {
        let step = self.any_float(ty).abs();
        let beside = if low.abs() <= high.abs() {
            low + step
        } else {
            high - step
        };
        if low < beside && beside < high {
            return beside;
        }
        let share = self.chance.between(1, 999) as f64 / 1_000.0;
        low * (1.0 - share) + high * share
    }

    fn any_float(&mut self, ty: FloatType) -> f64 {
        let sign = if self.chance.percent(35) { -1.0 } else { 1.0 };
        let digits = self.chance.between(301, 99_999);
        let kind = if self.is_readable() {
            0
        } else {
            self.chance.below(20)
        };
        sign * match kind {
            0..6 => (digits | 1) as f64 / 100.0,
            6..8 => self.chance.below(21) as f64,
            // Halves and quarters, where rounding must break a tie.
            8..10 => self.chance.below(400) as f64 / 4.0,
            10..12 => self.chance.between(1, 999) as f64 / 1_000.0,
            12..15 => decimal(&format!("{digits}e{}", self.chance.below(25) as i32 - 14)),
            15 => ty.float(self.chance.within(ty.finite())),
            _ if self.floats.is_empty() => digits as f64,
            _ => {
                let other = *self.chance.pick(&self.floats);
                let near = [
                    other,
                    other + 1.0,
                    other * 2.0,
                    ty.float(ty.code(other) + Number::ONE),
                ];
                let near = *self.chance.pick(&near);
                // Arithmetic does not fix the sign of a NaN.
                return if near.is_nan() { sign } else { near };
            }
        }
    }
}

fn decimal(text: &str) -> f64 {
    text.parse().unwrap_or_default()
}
