//! Tells how much an input differs from the earlier ones (adaptive random testing).
//!
//! An input has features, such as "`month` is 4" or "the text has 33 bytes". Each is counted with
//! each context, which is a choice of the input's frame. If no case with `form.short` has had
//! month 4 yet, that candidate beats one with month 3, which two have had.

use cp_ir::value::Value;

use super::order::mix;

/// Features share counters by hash, which at worst makes one seem less new.
const COUNTERS: usize = 1 << 17;
/// Integers and lengths below this are each a feature. Larger ones go by their magnitude.
const EXACT_BELOW: u128 = 40;
/// The fields of a record, or the items of an array, that count.
const MOST_PARTS: usize = 16;

pub(super) struct Novelty(Vec<u8>);

impl Novelty {
    pub(super) fn new() -> Self {
        Novelty(vec![0; COUNTERS])
    }

    /// The mean over features, so that a value gains nothing from having many.
    pub(super) fn score(&self, features: &[u64], contexts: &[u64]) -> usize {
        let mut total = 0;
        for &feature in features {
            for &context in contexts {
                total += 720 / (1 + usize::from(self.0[counter(feature, context)]));
            }
        }
        total / features.len().max(1)
    }

    pub(super) fn count(&mut self, features: &[u64], contexts: &[u64]) {
        for &feature in features {
            for &context in contexts {
                let count = &mut self.0[counter(feature, context)];
                *count = count.saturating_add(1);
            }
        }
    }
}

fn counter(feature: u64, context: u64) -> usize {
    ((feature ^ context).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize % COUNTERS
}

/// Adds the features of `value`. `place` tells its part of the input from all others.
pub(super) fn describe(place: u64, value: &Value, features: &mut Vec<u64>) {
    let mut add = |kind: u64, detail: u64| features.push(feature(place, kind, detail));
    match value {
        Value::Bool(truth) => add(0, (*truth).into()),
        Value::Char(letter) => add(0, class(*letter)),
        Value::Signed(number) => add((*number < 0).into(), magnitude(number.unsigned_abs())),
        Value::Unsigned(number) => add(0, magnitude(*number)),
        Value::F32(bits) => add(0, (bits >> 24).into()),
        Value::F64(bits) => add(0, bits >> 63 << 32 | (bits >> 53 & 0x3ff).clamp(490, 540)),
        Value::Variant(name) => add(0, cp_ir::hash::stable_hash(name)),
        Value::Unread => {}
        Value::Text(text) => {
            add(0, magnitude(text.len() as u128));
            add(1, text.chars().next().map_or(0, class));
            add(2, text.chars().next_back().map_or(0, class));
        }
        Value::List(items) => {
            add(0, magnitude(items.len() as u128));
            if let [only] = &items[..] {
                describe(mix(place), only, features);
            }
        }
        Value::Sum(_, _, parts) | Value::Record(_, parts) => {
            let variant = if let Value::Sum(_, variant, _) = value {
                *variant
            } else {
                0
            };
            add(0, variant as u64);
            for (index, part) in parts.iter().enumerate().take(MOST_PARTS) {
                describe(
                    feature(place, variant as u64 + 1, index as u64),
                    part,
                    features,
                );
            }
        }
    }
}

/// Adds the features of the position at which a search through a sequence stops. Code that works
/// in blocks treats each position in a block apart, and the last few positions too.
pub(super) fn describe_position(search: u64, position: u64, length: u64, features: &mut Vec<u64>) {
    let size = length.checked_ilog2().unwrap_or(0).min(5).into();
    features.push(feature(search, size, position % 8));
    features.push(feature(
        search,
        6,
        (length - position).min(5) * 4 + length % 4,
    ));
}

fn feature(place: u64, kind: u64, detail: u64) -> u64 {
    mix(mix(mix(place) ^ kind) ^ detail)
}

fn magnitude(number: u128) -> u64 {
    match number {
        ..EXACT_BELOW => number as u64,
        // The highest two bits.
        _ => u64::from(number.ilog2()) * 64 + (number >> (number.ilog2() - 1)) as u64,
    }
}

fn class(letter: char) -> u64 {
    match letter {
        // Letters and digits go in small groups, and each other ASCII character stands alone.
        _ if letter.is_ascii_alphanumeric() => 256 + u64::from(letter) / 3,
        _ if letter.is_ascii() => letter.into(),
        _ => 512 + letter.len_utf8() as u64,
    }
}
