//! Finds long runs in a sequence, which are written as a repeat or a range.

use cp_ir::value::Value;

/// From this many equal neighbours on, a repeat is written instead of each of them.
const LONG_RUN: usize = 33;

pub(super) enum Piece<'a, T> {
    Each(&'a [T]),
    Run(&'a [T]),
}

/// Splits `items` into long runs of neighbours that `continues` joins, and what lies between.
pub(super) fn pieces<T>(items: &[T], continues: impl FnMut(&T, &T) -> bool) -> Vec<Piece<'_, T>> {
    let mut pieces = Vec::new();
    let (mut written, mut position) = (0, 0);
    for run in items.chunk_by(continues) {
        if run.len() >= LONG_RUN {
            pieces.extend((written < position).then(|| Piece::Each(&items[written..position])));
            pieces.push(Piece::Run(run));
            written = position + run.len();
        }
        position += run.len();
    }
    if written < items.len() || items.is_empty() {
        pieces.push(Piece::Each(&items[written..]));
    }
    pieces
}

pub(super) fn has_long_run<T: PartialEq>(items: &[T]) -> bool {
    items.chunk_by(T::eq).any(|run| run.len() >= LONG_RUN)
}

/// How far `b` is above `a`, if that fits a `usize` on every machine.
pub(super) fn gap(a: &Value, b: &Value) -> Option<u16> {
    match (a, b) {
        (Value::Signed(a), Value::Signed(b)) => b.checked_sub(*a)?.try_into().ok(),
        (Value::Unsigned(a), Value::Unsigned(b)) => b.checked_sub(*a)?.try_into().ok(),
        _ => None,
    }
}

/// The gap between the members in the longest evenly spaced run.
pub(super) fn step_of(members: &[Value]) -> u16 {
    let gaps: Vec<_> = members
        .windows(2)
        .map(|pair| gap(&pair[0], &pair[1]))
        .collect();
    let longest = gaps.chunk_by(Option::eq).max_by_key(|run| run.len());
    longest.and_then(|run| run[0]).unwrap_or(1).max(1)
}
