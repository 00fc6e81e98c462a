//! Which floats are simpler: zero, then those with the fewest significant digits, then the
//! infinities, and NaN last. Among equals it is the exponent nearest zero, then the smallest
//! magnitude, and positive before negative.

use super::float::{magnitude, negated};
use super::{FloatType, Number, Range};

/// No float needs more significant digits.
const MOST_DIGITS: u32 = 17;
/// What the infinities and NaN count as.
const NOT_FINITE: u32 = MOST_DIGITS + 1;

/// `significand * 10^(exponent + 1 - digits)`.
struct Decimal {
    significand: u64,
    digits: u32,
    exponent: i32,
}

impl Decimal {
    /// Reads the `{:e}` form of a positive finite float.
    fn read(text: &str) -> Decimal {
        let (mut significand, mut digits, mut rest) = (0, 0, text.as_bytes());
        while let [byte @ (b'0'..=b'9' | b'.'), after @ ..] = rest {
            if *byte != b'.' {
                (significand, digits) = (significand * 10 + (*byte - b'0') as u64, digits + 1);
            }
            rest = after;
        }
        let exponent = text[text.len() - rest.len() + 1..].parse();
        Decimal {
            significand,
            digits,
            exponent: exponent.expect("a finite float"),
        }
    }

    fn shortest(ty: FloatType, code: Number) -> Decimal {
        Decimal::read(&match ty {
            FloatType::F32 => format!("{:e}", ty.float(code) as f32),
            FloatType::F64 => format!("{:e}", ty.float(code)),
        })
    }

    fn nearest(ty: FloatType, code: Number, digits: u32) -> Decimal {
        Decimal::read(&format!("{:.*e}", digits as usize - 1, ty.float(code)))
    }

    fn code(&self, ty: FloatType) -> Number {
        let power = self.exponent + 1 - self.digits as i32;
        let code = ty.parse(&format!("{}e{power}", self.significand));
        code.expect("a decimal")
    }
}

impl FloatType {
    pub fn digits_and_exponent(self, code: Number) -> (u32, i32) {
        match magnitude(code) {
            Number::ZERO => (0, 0),
            size if size >= self.infinity() => (NOT_FINITE, 0),
            size => {
                let decimal = Decimal::shortest(self, size);
                (decimal.digits, decimal.exponent)
            }
        }
    }

    /// A key that sorts simpler floats first.
    pub fn rank(self, code: Number) -> (Number, Number) {
        let (size, (digits, exponent)) = (magnitude(code), self.digits_and_exponent(code));
        let class = digits * 1000 + exponent.unsigned_abs() * 2 + u32::from(exponent < 0);
        (class.into(), size + size + code.is_negative().into())
    }

    /// The simplest float in `range`, which is not empty, and how many digits it was allowed.
    /// Allowing `least_digits` from the start favours the ends of the range over round numbers.
    pub fn simplest_within(self, range: Range, least_digits: u32) -> (u32, Number) {
        let positive = Range::new(range.low.max(Number::ZERO), range.high);
        let negative = Range::new(negated(range.high).max(Number::ZERO), negated(range.low));
        let found = (least_digits.min(NOT_FINITE)..=NOT_FINITE).find_map(|digits| {
            let positive = self.magnitudes_within(positive, digits);
            let negative = self.magnitudes_within(negative, digits);
            let candidates =
                (positive.into_iter().flatten()).chain(negative.into_iter().flatten().map(negated));
            Some((digits, candidates.min_by_key(|&code| self.rank(code))?))
        });
        found.unwrap_or((NOT_FINITE, range.low))
    }

    /// The simplest float in each gap of sorted `marks`, their own neighbours aside.
    pub fn simplest_between(self, marks: &[Number]) -> Vec<Number> {
        let inside = |pair: &[Number]| {
            let low = (pair[0] + 2.into()).max(self.codes().low);
            let high = (pair[1] - 2.into()).min(self.codes().high);
            (low <= high).then(|| self.simplest_within(Range::new(low, high), 0).1)
        };
        marks.windows(2).filter_map(inside).collect()
    }

    /// Round numbers of every size, and `code` rounded both ways to each number of digits.
    pub fn landmarks(self, code: Number) -> Vec<Number> {
        let exponents = [1, 2, 3, 6, 8, 9, 12, 16, 20, 30, 100, 300];
        let powers = exponents.iter().flat_map(|&exponent| [exponent, -exponent]);
        let mut sizes: Vec<Number> =
            (powers.filter_map(|power| self.parse(&format!("1e{power}")))).collect();
        let (digits, _) = self.digits_and_exponent(code);
        for digits in (1..digits).filter(|_| digits != NOT_FINITE) {
            let mut decimal = Decimal::nearest(self, magnitude(code), digits);
            decimal.significand -= 1;
            for _ in 0..3 {
                sizes.push(decimal.code(self));
                decimal.significand += 1;
            }
        }
        let both_signs = sizes.into_iter().flat_map(|size| [size, negated(size)]);
        both_signs.collect()
    }

    /// The simplest magnitudes of at most `digits` digits in `range`: one from 1 up, one below.
    fn magnitudes_within(self, range: Range, digits: u32) -> [Option<Number>; 2] {
        let inside = |code: Number| range.contains(code).then_some(code);
        match digits {
            0 => return [inside(Number::ZERO), None],
            NOT_FINITE => return [inside(self.infinity()), inside(self.nan())],
            _ => {}
        }
        let (low, high) = (
            range.low.max(Number::ONE),
            range.high.min(self.finite().high),
        );
        let one = self.code(1.0);
        let large = (low.max(one) <= high).then(|| self.round_up(low.max(one), digits));
        let top = high.min(one - Number::ONE);
        let small = (low <= top).then(|| {
            let mut power = Decimal::shortest(self, top);
            (power.significand, power.digits) = (1, 1);
            self.round_up(low.max(power.code(self)), digits)
        });
        [large, small].map(|code| code.filter(|&code| code <= high))
    }

    /// The first float from `code` on that a decimal of this many digits stands for.
    fn round_up(self, code: Number, digits: u32) -> Number {
        let mut decimal = Decimal::nearest(self, code, digits);
        let nearest = decimal.code(self);
        if nearest >= code {
            return nearest;
        }
        decimal.significand += 1;
        decimal.code(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_of_a_range_has_its_least_rank() {
        let marks = [0.0, 1e-44, 1e-7, 0.001, 0.3, 1.0, 9.5, 1e3, 1.7e7, 3e38];
        for ty in [FloatType::F32, FloatType::F64] {
            let marks = marks.map(|mark| ty.code(mark));
            for mark in marks.into_iter().chain([ty.infinity()]) {
                for (before, after) in [(40, 40), (40, -1), (-1, 40), (-3, 9), (0, 0)] {
                    for centre in [mark, negated(mark)] {
                        let codes = (-before..=after).map(|step| centre + step.into());
                        let codes: Vec<_> = codes.filter(|&c| ty.codes().contains(c)).collect();
                        let Some(&least) = codes.iter().min_by_key(|&&code| ty.rank(code)) else {
                            continue;
                        };
                        let range = Range::new(codes[0], codes[codes.len() - 1]);
                        assert_eq!(ty.simplest_within(range, 0).1, least, "{ty:?} {range:?}");
                    }
                }
            }
        }
    }
}
