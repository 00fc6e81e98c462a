//! How many cases each draft gets.

use super::function::Draft;
use super::spec::Values;

/// The most cases that most functions get, so that a person can read their results.
const USUAL: usize = 40;

/// More code takes more cases to pin.
pub fn wanted(weight: usize) -> usize {
    match weight {
        0..=2 => 12,
        3..=8 => 24,
        9..=30 => USUAL,
        31..=60 => 100,
        _ => 200,
    }
}

/// Fewer than half of the drafts, those with most code, get more than the usual. So do pairs that need it.
pub fn share(mut drafts: Vec<&mut Draft>) {
    drafts.sort_by_key(|it| std::cmp::Reverse((it.frames > USUAL, it.weight)));
    let favoured = drafts.len().saturating_sub(1) / 2;
    for (position, draft) in drafts.into_iter().enumerate() {
        let most = if position < favoured {
            usize::MAX
        } else {
            USUAL
        };
        let is_solved = draft
            .spec
            .parameters
            .iter()
            .any(|it| !matches!(it.values, Values::Listed(_)));
        // Edges get what the pairs leave.
        let budget = wanted(draft.weight)
            .max(draft.frames * 5 / 4)
            .min(most)
            .max(draft.frames);
        draft.spec.budget = is_solved.then(|| budget.next_multiple_of(4));
    }
}
