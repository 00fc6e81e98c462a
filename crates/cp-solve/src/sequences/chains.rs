//! The lemma of induction: what holds of all neighbours holds of any two items, or else fails somewhere first.
//!
//! Let `R(p, q)` be `v[p].end < v[q].start`, with `R(i, i + 1)` for every `i`. Then either `R(p, q)`
//! for all `p < q`, or there are `p < m` with `R(p, m)` but not `R(p, m + 1)`. Those two become
//! places that other lemmas speak of. Beside `v[m].start < v[m].end` they cannot exist, so the
//! ranges are in order.

use super::lemmas::Lemmas;
use cp_ir::term::{Fold, Loop, Op, SequenceOp, Subject, Term, Terms};

/// Each two of at most this many places are related.
const MAX_PLACES: usize = 32;

/// A search for the first two neighbours that break a rule.
pub(super) struct Chain {
    fold: Loop,
    /// Where the first of the two is, from the index.
    offset: i128,
    /// The first and the last item of those that keep the rule.
    ends: [Term; 2],
    sequences: Vec<Term>,
    /// Holds if the rule does not carry over from neighbours to all.
    is_broken: Term,
}

impl Lemmas<'_> {
    pub(super) fn chains(&mut self, folds: &[Term]) -> Vec<Chain> {
        let mut searches = Vec::new();
        for fold in folds.iter().filter_map(|&term| self.terms.as_loop(term)) {
            let search = Loop {
                kind: Fold::First,
                ..fold
            };
            if matches!(fold.kind, Fold::Any | Fold::First) && !searches.contains(&search) {
                searches.push(search);
            }
        }
        searches
            .into_iter()
            .filter_map(|search| self.chain(search))
            .collect()
    }

    fn chain(&mut self, fold: Loop) -> Option<Chain> {
        let (probes, true) = self.terms.probes(fold) else {
            return None;
        };
        let (mut offsets, mut sequences) = (Vec::new(), Vec::new());
        for probe in &probes {
            let (Subject::Cell(sequence), false) = (probe.subject, probe.is_mirrored) else {
                return None;
            };
            offsets.push(probe.offset.as_constant()?);
            sequences.push(sequence);
        }
        let offset = *offsets.iter().min()?;
        if offsets.iter().max() != Some(&(offset + 1)) {
            return None;
        }
        let first = self.terms.fold(fold);
        let ends = [fold.start, first].map(|index| self.terms.offset(index, offset));
        let mut chain = Chain {
            fold,
            offset,
            ends,
            sequences,
            is_broken: Term::FALSE,
        };
        let [early, late] = self.places_for(first);
        let next = self.terms.offset(late, 1);
        let breaks = self.rule(&chain, early, next);
        let tests = [
            self.are_in_order(&chain, early, late),
            self.are_in_order(&chain, late, next),
            self.rule(&chain, early, late),
            self.terms.not(breaks),
        ];
        chain.is_broken = self.terms.all(tests);
        self.discover(chain.is_broken);
        Some(chain)
    }

    /// States the rule of `chain` for each two of `reads`.
    pub(super) fn follow(&mut self, chain: &Chain, reads: &[(Term, Term)]) {
        let own = reads
            .iter()
            .filter(|read| chain.sequences.contains(&read.0));
        let mut places = Vec::from_iter(own.map(|read| read.1));
        places.sort_unstable();
        places.dedup();
        let mut each = Vec::new();
        for &p in places.iter().filter(|_| places.len() <= MAX_PLACES) {
            for &q in &places {
                let applies = self.are_in_order(chain, p, q);
                if applies != Term::FALSE {
                    let holds = self.rule(chain, p, q);
                    each.push(self.terms.implies(applies, holds));
                }
            }
        }
        let holds = self.terms.all(each);
        let truth = self.terms.or(chain.is_broken, holds);
        self.state(truth);
    }

    fn are_in_order(&mut self, chain: &Chain, p: Term, q: Term) -> Term {
        let is_past = self.terms.precedes(chain.ends[1], q);
        let tests = [
            self.terms.is_between(chain.ends[0], p, q),
            self.terms.not(is_past),
        ];
        self.terms.all(tests)
    }

    /// The rule for two neighbours, said of the items at `p` and `q`.
    fn rule(&mut self, chain: &Chain, p: Term, q: Term) -> Term {
        let index = self.terms.variable(chain.fold.index);
        let moved = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| {
            (terms[term].op == Op::Sequence(SequenceOp::Cell)).then_some(())?;
            let offset = terms.linear_difference(arguments[1], index).as_constant()?;
            Some(terms.cell(arguments[0], if offset == chain.offset { p } else { q }))
        };
        let breaks = self
            .terms
            .rewrite(&[chain.fold.body], Terms::has_free_index, moved)[0];
        self.terms.not(breaks)
    }
}
