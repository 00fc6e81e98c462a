//! Bounds on the result of one operation, from bounds on its arguments.
//!
//! Rounding keeps order, so a float operation has its extremes at the corners, exactly.

use cp_ir::term::{FloatOp, FloatType, Number, Op, Range, Wrapping, binary, magnitude, negated};

/// The values that an operation can give: those in `range`, and one more that lies apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Image {
    range: Option<Range>,
    /// NaN, or the zero that a cast makes of it.
    stray: Option<Number>,
}

pub(super) fn overlap(a: Range, b: Range) -> Option<Range> {
    let low = if a.low < b.low { b.low } else { a.low };
    let high = if a.high < b.high { a.high } else { b.high };
    (low <= high).then_some(Range { low, high })
}

pub(super) fn point(value: Number) -> Range {
    Range {
        low: value,
        high: value,
    }
}

pub(super) fn is_point(range: Range) -> bool {
    range.low == range.high && range.low.is_exact()
}

/// Rounded down. It does not overflow, however wide the range.
pub(super) fn middle(range: Range) -> Number {
    match (range.low, range.high) {
        (Number::Small(low), Number::Small(high)) => {
            Number::Small((low & high) + ((low ^ high) >> 1))
        }
        (low, _) if low.is_negative() => Number::ZERO,
        (low, high) => Number::unsigned(low.bits().midpoint(high.bits())),
    }
}

impl From<Range> for Image {
    fn from(range: Range) -> Image {
        Image {
            range: Some(range),
            stray: None,
        }
    }
}

impl Image {
    fn add(&mut self, range: Range) {
        self.range = Some(self.range.map_or(range, |known| known.hull(range)));
    }

    /// The least range with all the values that are also in `limit`.
    pub(super) fn within(self, limit: Range) -> Option<Range> {
        let range = self.range.and_then(|range| overlap(range, limit));
        match self.stray {
            Some(stray) if limit.contains(stray) => {
                Some(range.map_or(point(stray), |range| range.hull(point(stray))))
            }
            _ => range,
        }
    }

    pub(super) fn exceeds(self, limit: Range) -> bool {
        self.range.is_some_and(|range| !limit.includes(range))
            || self.stray.is_some_and(|stray| !limit.contains(stray))
    }
}

/// Of an arithmetic operation. One argument is passed twice.
pub(super) fn image(op: Op, a: Range, b: Range) -> Image {
    let (x, y) = match op {
        Op::Float(op, ty) => return float_image(op, ty, a, b),
        Op::Narrow(_) => return a.into(),
        Op::CountOnes if is_point(a) => return point(a.low.bits().count_ones().into()).into(),
        Op::CountOnes => return Range::new(0, 128).into(),
        _ if is_point(a) && is_point(b) => return point(binary(op, a.low, b.low)).into(),
        _ => (a.outward(), b.outward()),
    };
    let is_bounded = x.low.is_exact() && x.high.is_exact();
    Image::from(match op {
        Op::Add => Range::new(x.low + y.low, x.high + y.high),
        Op::Subtract => Range::new(x.low - y.high, x.high - y.low),
        Op::Multiply => x.times(y),
        Op::Divide if is_bounded && Number::ZERO < y.low && y.high.is_exact() => {
            let by = |divisor| Range::new(x.low.divide(divisor).0, x.high.divide(divisor).0);
            by(y.low).hull(by(y.high))
        }
        Op::Divide => Range::new(-x.magnitude(), x.magnitude()),
        Op::Remainder => match (x.low.divide(y.low), x.high.divide(y.low)) {
            ((first, low), (last, high)) if is_bounded && is_point(y) && first == last => {
                Range::new(low, high)
            }
            _ => Range::new(0, y.magnitude()),
        },
        Op::Wrapping(Wrapping::Add, ty)
            if y == point(Number::ZERO) && Range::of(ty).includes(x) =>
        {
            x
        }
        Op::Wrapping(_, ty) => Range::of(ty),
        _ => Range::new(Number::Below, Number::Above),
    })
}

/// The negative and the positive part of `range`, without NaN.
fn by_sign(ty: FloatType, range: Range) -> [Option<Range>; 2] {
    let Range { low, high } = ty.ordered();
    let Range {
        low: minus_zero,
        high: zero,
    } = FloatType::ZEROS;
    [
        overlap(range, Range::new(low, minus_zero)),
        overlap(range, Range::new(zero, high)),
    ]
}

fn float_image(op: FloatOp, ty: FloatType, a: Range, b: Range) -> Image {
    let source = match op {
        FloatOp::FromInt => return monotone(op, ty, a).into(),
        FloatOp::Resize => ty.other(),
        _ => ty,
    };
    let (ordered, mut image) = (source.ordered(), Image::default());
    if !ordered.includes(a) || !ordered.includes(b) {
        image.stray = Some(op.apply(ty, source.nan(), source.nan()));
    }
    let (Some(a), Some(b)) = (overlap(a, ordered), overlap(b, ordered)) else {
        return image;
    };
    match op {
        FloatOp::Add => add_corners(op, ty, a, b, &mut image),
        FloatOp::Multiply | FloatOp::Divide | FloatOp::Remainder => {
            let parts = by_sign(ty, b);
            for a in by_sign(ty, a) {
                for b in parts {
                    match (a, b, op) {
                        (Some(a), Some(b), FloatOp::Remainder) => {
                            add_remainders(ty, a, b, &mut image);
                        }
                        (Some(a), Some(b), _) => add_corners(op, ty, a, b, &mut image),
                        _ => {}
                    }
                }
            }
        }
        FloatOp::Sqrt => {
            let real = Range::new(FloatType::ZEROS.low, ordered.high);
            image.range = overlap(a, real).map(|a| monotone(op, ty, a));
            image.stray = image.stray.or((a.low < real.low).then(|| ty.nan()));
        }
        _ => image.range = Some(monotone(op, ty, a)),
    }
    image
}

fn monotone(op: FloatOp, ty: FloatType, a: Range) -> Range {
    Range::new(op.apply(ty, a.low, a.low), op.apply(ty, a.high, a.high))
}

/// Only a corner can give NaN, and the other corners then bound the rest.
fn add_corners(op: FloatOp, ty: FloatType, a: Range, b: Range, image: &mut Image) {
    for (x, y) in [
        (a.low, b.low),
        (a.low, b.high),
        (a.high, b.low),
        (a.high, b.high),
    ] {
        match op.apply(ty, x, y) {
            nan if nan == ty.nan() => image.stray = Some(nan),
            value => image.add(point(value)),
        }
    }
}

/// Each of `a` and `b` has one sign.
fn add_remainders(ty: FloatType, a: Range, b: Range, image: &mut Image) {
    let magnitudes = |range: Range| point(magnitude(range.low)).hull(point(magnitude(range.high)));
    let (x, y) = (magnitudes(a), magnitudes(b));
    if x.high == ty.infinity() || y.low == Number::ZERO {
        image.stray = Some(ty.nan());
    }
    let divisors = Range::new(1, ty.infinity());
    let (Some(x), Some(y)) = (overlap(x, ty.finite()), overlap(y, divisors)) else {
        return;
    };
    let [first, last] = [x.low, x.high].map(|end| FloatOp::Remainder.apply(ty, end, y.low));
    let (least, divisor) = (ty.float(x.low), ty.float(y.low));
    // Every greater float is a multiple of this.
    let spacing = ty.float(x.low + Number::ONE) - least;
    let sizes = if x.high < y.low {
        x
    } else if is_point(y) && ty.float(x.high) - least < divisor && first <= last {
        Range::new(first, last)
    } else if is_point(y) && spacing % divisor == 0.0 {
        point(Number::ZERO)
    } else {
        Range::new(0, x.high.min(y.high - Number::ONE))
    };
    image.add(if a.low.is_negative() {
        Range::new(negated(sizes.high), negated(sizes.low))
    } else {
        sizes
    });
}
