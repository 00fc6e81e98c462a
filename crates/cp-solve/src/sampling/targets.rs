//! Random targets, spread over the values that people test with.

use cp_ir::term::{Domain, FloatType, Number, Range};
use cp_random::Random;

/// Evenly over a narrow range. Over a wide one that would give only huge numbers, so every
/// other target is even over the number of digits, counted from the value nearest zero.
pub(super) fn target(random: &mut Random, range: Range) -> Number {
    let width = (range.high - range.low).bits();
    if width < 1 << 12 || random.bits() & 1 == 0 {
        return range.low + Number::unsigned(random.up_to(width));
    }
    let origin = Number::ZERO.max(range.low).min(range.high);
    let goes_down = origin == range.high || origin != range.low && random.bits() & 1 == 0;
    let room = if goes_down {
        origin - range.low
    } else {
        range.high - origin
    }
    .bits();
    let shift = random.up_to(u128::from(127 - room.leading_zeros()));
    let step = Number::unsigned(random.up_to(room >> shift));
    if goes_down {
        origin - step
    } else {
        origin + step
    }
}

pub(super) fn value(random: &mut Random, domain: Domain, range: Range) -> Number {
    let printable = Range::new(range.low.max(' '.into()), range.high.min('~'.into()));
    match domain {
        Domain::Float(ty) => float(random, ty, range),
        // Most code points are unassigned, so most characters are drawn from printable ASCII.
        Domain::Char if printable.low <= printable.high && random.up_to(3) > 0 => {
            target(random, printable)
        }
        _ => target(random, range),
    }
}

/// Nearly all floats are tiny or huge, so only one target in four is even over the codes. The
/// others are even over the values, up to a random distance from the one nearest zero.
pub(super) fn float(random: &mut Random, ty: FloatType, range: Range) -> Number {
    let finite = ty.finite();
    let (low, high) = (range.low.max(finite.low), range.high.min(finite.high));
    if low > high || random.up_to(3) == 0 {
        return range.low + Number::unsigned(random.up_to((range.high - range.low).bits()));
    }
    let (low, high) = (ty.float(low), ty.float(high));
    let origin = 0f64.clamp(low, high);
    let reach = origin.abs().max(1.0) * f64::from(10u32.pow(random.up_to(6) as u32));
    let (low, high) = (low.max(origin - reach), high.min(origin + reach));
    let share = f64::from(random.bits() as u32) / f64::from(u32::MAX);
    let code = ty.code(low * (1.0 - share) + high * share);
    code.clamp(range.low, range.high)
}
