//! The value of a sequence.

use std::sync::Arc;

use crate::term::{Domain, Number, Range};

/// Where each run of equal cells starts, and its value. The first run is also what lies before it,
/// and the last has no end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequence(Arc<[(usize, Number)]>);

impl Sequence {
    /// How many cells of a string the character `c` takes.
    pub fn width(c: Number) -> usize {
        let steps = super::UTF8_STEPS.iter();
        1 + steps.filter(|&&step| c >= step.into()).count()
    }

    /// From values and how often each stands. `rest` follows them.
    pub fn new(runs: impl IntoIterator<Item = (Number, usize)>, rest: Number) -> Sequence {
        let (mut starts, mut position): (Vec<(usize, Number)>, usize) = (Vec::new(), 0);
        for (value, count) in runs.into_iter().chain([(rest, 1)]) {
            if count > 0 && starts.last().is_none_or(|last| last.1 != value) {
                starts.push((position, value));
            }
            position = position.saturating_add(count);
        }
        Sequence(starts.into())
    }

    pub fn of_text(text: &str) -> Sequence {
        let cells = text.chars().map(|c| (c.into(), c.len_utf8()));
        Sequence::new(cells, Domain::Char.simplest())
    }

    pub fn starts(&self) -> &[(usize, Number)] {
        &self.0
    }

    /// The values of the first `length` cells, and how often each stands.
    pub fn runs(&self, length: usize) -> impl Iterator<Item = (Number, usize)> {
        let ends = self.0[1..].iter().map(|run| run.0).chain([usize::MAX]);
        let runs = self.0.iter().zip(ends);
        runs.take_while(move |(run, _)| run.0 < length)
            .map(move |(&(start, value), end)| (value, end.min(length) - start))
    }

    pub fn text(&self, length: usize) -> Option<String> {
        let mut text = String::new();
        for (value, bytes) in self.runs(length) {
            let c = char::from_u32(value.bits() as u32)?;
            text += &c.to_string().repeat(bytes / c.len_utf8());
        }
        (text.len() == length).then_some(text)
    }

    fn run_at(&self, index: Number) -> (usize, Number) {
        let index = match index {
            Number::Small(index) => index,
            _ if index.is_negative() => 0,
            _ => i128::MAX,
        };
        // A plain loop, since this is the hottest code in an unoptimised build.
        let runs = &*self.0;
        let (mut low, mut high) = (0, runs.len());
        while high - low > 1 {
            let middle = (low + high) / 2;
            if runs[middle].0 as i128 <= index {
                low = middle;
            } else {
                high = middle;
            }
        }
        runs[low]
    }

    pub fn cell(&self, index: Number) -> Number {
        self.run_at(index).1
    }

    pub(super) fn part(&self, index: Number) -> Number {
        let (start, c) = self.run_at(index);
        if let Number::Small(..0x80) = c {
            return Number::ZERO;
        }
        let into_run = (index - start.into()).max(Number::ZERO);
        into_run.divide(Sequence::width(c).into()).1
    }

    pub(super) fn range(&self) -> Range {
        let first = Range::new(self.0[0].1, self.0[0].1);
        (self.0.iter()).fold(first, |range, run| range.hull(Range::new(run.1, run.1)))
    }
}
