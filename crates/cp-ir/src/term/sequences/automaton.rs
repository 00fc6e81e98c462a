//! Nondeterministic automata over characters, without empty moves.

use crate::term::{Domain, Number, Range, Set};

/// A class with more ranges than this is widened in lemmas, where each range costs.
const FEW_RANGES: usize = 24;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// Which of the automaton's classes holds the characters that lead here.
    pub class: usize,
    pub next: Vec<usize>,
    pub accepts: bool,
}

/// It starts in the first state, to which nothing leads. Every other is on a way to acceptance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    pub states: Vec<State>,
    /// Each is sorted.
    pub classes: Vec<Vec<Range>>,
}

fn has(class: &[Range], c: Number) -> bool {
    let nearest = class.get(class.partition_point(|range| range.high < c));
    nearest.is_some_and(|range| range.contains(c))
}

impl Automaton {
    /// Accepts the strings that have a character of `class`.
    pub fn containing(class: Vec<Range>) -> Automaton {
        let state = |class, next: &[usize], accepts| State {
            class,
            next: next.to_vec(),
            accepts,
        };
        Automaton {
            states: vec![
                state(0, &[1, 2], false),
                state(0, &[1, 2], false),
                state(1, &[3], true),
                state(0, &[3], true),
            ],
            classes: vec![vec![Domain::Char.range()], class],
        }
    }

    /// One character of each kind that `automata` tell apart.
    pub fn alphabet(automata: &[&Automaton]) -> Vec<Number> {
        let classes = || automata.iter().flat_map(|automaton| &automaton.classes);
        let mut starts = vec![Number::ZERO, Domain::SURROGATES.high + Number::ONE];
        starts.extend(
            classes()
                .flatten()
                .flat_map(|range| [range.low, range.high + Number::ONE]),
        );
        let mut kinds = Set::default();
        starts.retain(|&c| {
            Domain::Char.admits(c)
                && kinds.insert(classes().map(|class| has(class, c)).collect::<Vec<_>>())
        });
        starts
    }

    /// For each class, whether it has `c`.
    pub fn classes_of(&self, c: Number) -> Vec<bool> {
        self.classes.iter().map(|class| has(class, c)).collect()
    }

    /// How many characters the shortest string has that it accepts.
    pub fn shortest(&self) -> Option<usize> {
        let (mut level, mut seen) = (vec![0], Set::default());
        (0..self.states.len()).find(|_| {
            let accepts = self.accepts(&level);
            let next = level.iter().flat_map(|&state| &self.states[state].next);
            level = next.copied().filter(|&state| seen.insert(state)).collect();
            accepts
        })
    }

    /// How many bytes the longest string has that it accepts, unless there is no end to them.
    pub fn longest_in_bytes(&self) -> Option<usize> {
        let mut waiting = vec![0usize; self.states.len()];
        self.states
            .iter()
            .flat_map(|state| &state.next)
            .for_each(|&next| waiting[next] += 1);
        let (mut longest, mut ready) = (vec![0; self.states.len()], vec![0]);
        while let Some(state) = ready.pop() {
            for &next in &self.states[state].next {
                let widest = self.classes[self.states[next].class]
                    .last()
                    .map_or(0, |range| super::Sequence::width(range.high));
                longest[next] = usize::max(longest[next], longest[state] + widest);
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
        longest
            .into_iter()
            .max()
            .filter(|_| waiting.iter().all(|&count| count == 0))
    }

    /// A few ranges that hold at least the characters which lead to `states`.
    pub fn coarse_class(&self, states: &mut dyn Iterator<Item = usize>) -> Vec<Range> {
        let classes: Set<usize> = states.map(|state| self.states[state].class).collect();
        let mut ranges: Vec<Range> = classes
            .into_iter()
            .flat_map(|class| &self.classes[class])
            .copied()
            .collect();
        ranges.sort_unstable_by_key(|range| range.low);
        let is_large = ranges.len() > FEW_RANGES;
        ranges.dedup_by(|next, last| {
            let joins = next.low <= last.high + Number::ONE
                || is_large && last.high > Domain::ASCII.range().high;
            if joins {
                *last = last.hull(*next);
            }
            joins
        });
        ranges
    }

    /// The states, sorted, that `c` leads to from those in `active`.
    pub fn next(&self, active: &[usize], c: Number) -> Vec<usize> {
        let mut next = Vec::new();
        for &state in active {
            next.extend_from_slice(&self.states[state].next);
        }
        next.sort_unstable();
        next.dedup();
        next.retain(|&state| has(&self.classes[self.states[state].class], c));
        next
    }

    pub fn accepts(&self, active: &[usize]) -> bool {
        active.iter().any(|&state| self.states[state].accepts)
    }
}
