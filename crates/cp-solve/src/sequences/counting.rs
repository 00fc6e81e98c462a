//! The lemmas of sums and counts.
//!
//! Counts over one sequence are tied together through their Venn regions. The count of digits and
//! that of letters become sums of four counts: both, only one, only the other, neither. Those add up
//! to the length, and "both" is zero, since it would need a member that passes both tests.

use super::lemmas::Lemmas;
use cp_ir::term::{Fold, Loop, Range, Term, Variable};

/// Up to this many counts are split into all their Venn regions, and twice as many pair by pair.
const MAX_JOINT: usize = 3;
/// A count is compared with the distinct places known to be in it, if there are at most this many.
const MAX_PLACES: usize = 24;

impl Lemmas<'_> {
    /// The test that `fold` counts, if it is a count.
    fn counted(&mut self, fold: Loop) -> Option<Term> {
        let is_count = matches!(fold.kind, Fold::Sum | Fold::Matches)
            && Range::new(0, 1).includes(self.terms[fold.body].range);
        is_count.then(|| {
            self.terms
                .by_cases(fold.body, &mut |terms, value| terms.is(value, 1))
        })
    }

    fn count(&mut self, fold: Loop, test: Term) -> Term {
        let body = self.terms.indicator(test);
        self.terms.fold(Loop {
            kind: Fold::Sum,
            body,
            ..fold
        })
    }

    fn state_at_most(&mut self, a: Term, b: Term) {
        let truth = self.terms.at_most(a, b);
        self.state(truth);
    }

    pub(super) fn describe_sum(&mut self, sum: Term, fold: Loop) {
        let size = self.terms.distance(fold.start, fold.end);
        let Some(test) = self.counted(fold) else {
            return self.describe_total(sum, fold, size);
        };
        let (is_positive, is_met) = (self.terms.less(Term::ZERO, sum), self.anywhere(fold, test));
        self.state_equal(is_positive, is_met);
        if fold.kind == Fold::Matches {
            let overlapping = self.count(
                Loop {
                    step: Term::ONE,
                    ..fold
                },
                test,
            );
            return self.state_at_most(sum, overlapping);
        }
        let (all, fails) = if test == Term::TRUE {
            let widest = self.terms.constant(self.terms[fold.step].range.high);
            let most = self.terms.multiply(sum, widest);
            self.state_at_most(size, most);
            (size, self.terms.less(Term::ONE, fold.step))
        } else {
            (self.count(fold, Term::TRUE), self.terms.not(test))
        };
        self.state_at_most(sum, all);
        let (is_short, some_fails) = (self.terms.less(sum, all), self.anywhere(fold, fails));
        self.state_equal(is_short, some_fails);
    }

    /// A count of two or more has a first and a last member that differ.
    pub(super) fn find_second_members(&mut self, folds: &[Term]) {
        for &sum in folds {
            let fold = self.terms.as_loop(sum).expect("a fold");
            if let Some(test) = self
                .counted(fold)
                .filter(|&it| it != Term::TRUE && fold.step == Term::ONE)
            {
                let [first, last] = [Fold::First, Fold::Last].map(|kind| {
                    self.terms
                        .fold(Loop::new(kind, fold.index, fold.start, fold.end, test))
                });
                let (are_several, differ) = (
                    self.terms.less(Term::ONE, sum),
                    self.terms.precedes(first, last),
                );
                self.state_equal(are_several, differ);
            }
        }
    }

    /// A sum lies between what its least and its greatest item allow.
    fn describe_total(&mut self, sum: Term, fold: Loop, size: Term) {
        let range = self.terms[fold.body].range;
        if !range.low.is_exact() || !range.high.is_exact() {
            return;
        }
        let (low, high) = (
            self.terms.constant(range.low),
            self.terms.constant(range.high),
        );
        let [least, greatest] =
            [(Fold::Least, high), (Fold::Greatest, low)].map(|(kind, extra)| {
                self.terms.fold(Loop {
                    kind,
                    extra,
                    ..fold
                })
            });
        let (count, is_empty) = (self.count(fold, Term::TRUE), self.terms.is(size, 0));
        let others = self.terms.offset(count, -1);
        let [floor, ceiling] = [(greatest, least), (least, greatest)].map(|(one, rest)| {
            let rest = self.terms.multiply(others, rest);
            let bound = self.terms.add(one, rest);
            self.terms.choose(is_empty, Term::ZERO, bound)
        });
        self.state_at_most(floor, sum);
        self.state_at_most(sum, ceiling);
    }

    /// Writes counts over one sequence as sums of the same regions.
    pub(super) fn relate_counts(&mut self, folds: &[Term]) {
        type Subject = (Variable, Term, Vec<Variable>);
        let mut families: Vec<(Subject, Vec<(Term, Loop)>)> = Vec::new();
        for &term in folds {
            let fold = self.terms.as_loop(term).expect("a fold");
            if fold.kind == Fold::Sum && self.counted(fold).is_some() {
                let mut sequences = self.terms.variables(&[fold.body, fold.step]);
                sequences.retain(|&variable| self.terms.sequence_info(variable).is_some());
                let subject = (fold.index, fold.step, sequences);
                match families.iter_mut().find(|family| family.0 == subject) {
                    Some(family) => family.1.push((term, fold)),
                    None => families.push((subject, vec![(term, fold)])),
                }
            }
        }
        for (_, mut counts) in families {
            // A count of everything in the range of all the others is the sum of their regions.
            let ranges: Vec<(Term, Term)> = counts
                .iter()
                .map(|(_, fold)| (fold.start, fold.end))
                .collect();
            let is_everything = |fold: &Loop| {
                fold.body == Term::ONE
                    && ranges.iter().all(|&range| range == (fold.start, fold.end))
            };
            counts.retain(|(_, fold)| !is_everything(fold));
            if counts.len() <= MAX_JOINT {
                self.split_into_regions(&counts);
            } else if counts.len() <= 2 * MAX_JOINT {
                for second in 0..counts.len() {
                    (0..second).for_each(|first| {
                        self.split_into_regions(&[counts[first], counts[second]])
                    });
                }
            }
        }
    }

    fn split_into_regions(&mut self, counts: &[(Term, Loop)]) {
        let Some(&(_, mut hull)) = counts.first() else {
            return;
        };
        for (_, fold) in counts {
            (hull.start, hull.end) = (
                self.terms.min(hull.start, fold.start),
                self.terms.max(hull.end, fold.end),
            );
        }
        let (index, mut tests) = (self.terms.variable(hull.index), Vec::new());
        for &(_, fold) in counts {
            let is_inside = match (fold.start, fold.end) == (hull.start, hull.end) {
                true => Term::TRUE,
                false => self.terms.is_between(fold.start, index, fold.end),
            };
            let test = self.counted(fold).expect("a count");
            tests.push(self.terms.and(is_inside, test));
        }
        let (mut sums, mut total) = (vec![Term::ZERO; counts.len()], Term::ZERO);
        for region in 0..1usize << counts.len() {
            let is_in = |which: usize| region >> which & 1 == 1;
            let sides: Vec<Term> = (0..tests.len())
                .map(|which| {
                    if is_in(which) {
                        tests[which]
                    } else {
                        self.terms.not(tests[which])
                    }
                })
                .collect();
            let test = self.terms.all(sides);
            let size = self.region(hull, test);
            total = self.terms.add(total, size);
            for which in (0..counts.len()).filter(|&which| is_in(which)) {
                sums[which] = self.terms.add(sums[which], size);
            }
        }
        let all = self.count(hull, Term::TRUE);
        self.state_equal(total, all);
        for (&(count, _), sum) in counts.iter().zip(sums) {
            self.state_equal(count, sum);
        }
    }

    /// The count of `test`, of which is said only that it has a member unless it is zero.
    fn region(&mut self, hull: Loop, test: Term) -> Term {
        let size = self.count(hull, test);
        let search = Loop::new(Fold::First, hull.index, hull.start, hull.end, test);
        let member = self.terms.fold(search);
        self.mark_minor(size);
        self.mark_minor(member);
        let (has_members, is_member) = (
            self.terms.less(Term::ZERO, size),
            self.is_hit(search, member),
        );
        self.state_if(has_members, is_member);
        size
    }

    /// A count is at least the number of different `places` that are in it.
    pub(super) fn count_places(&mut self, sum: Term, fold: Loop, places: &[Term]) {
        let Some(body) = self
            .counted(fold)
            .filter(|_| fold.kind == Fold::Sum && places.len() <= MAX_PLACES)
        else {
            return;
        };
        let (mut known, mut wide) = (Term::ZERO, Vec::new());
        for (position, &place) in places.iter().enumerate() {
            let (is_hit, step) = (
                self.is_hit(Loop { body, ..fold }, place),
                self.terms.at(fold.step, fold.index, place),
            );
            let repeats: Vec<Term> = places[..position]
                .iter()
                .map(|&earlier| self.terms.coincides(place, earlier))
                .collect();
            let (is_repeat, is_wide) = (self.terms.any(repeats), self.terms.less(Term::ONE, step));
            // Two places may be bytes of one character, so the wide ones count once together.
            wide.push(self.terms.and(is_hit, is_wide));
            let is_doubtful = self.terms.or(is_repeat, is_wide);
            let is_new = self.terms.choose(is_doubtful, Term::FALSE, is_hit);
            let once = self.terms.indicator(is_new);
            known = self.terms.add(known, once);
        }
        let has_wide = self.terms.any(wide);
        let once = self.terms.indicator(has_wide);
        let known = self.terms.add(known, once);
        self.state_at_most(known, sum);
    }
}
