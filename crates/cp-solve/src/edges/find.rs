//! Turns the comparisons of one condition into edges.

use super::Edge;
use super::comparisons::{Comparison, Finder, involves_floats};
use super::influence::{decides, first_item_decides, member_decides, reaches};
use cp_ir::term::sets::SetOp;
use cp_ir::term::{Fold, Loop, Number, Op, Range, Term, Terms, Variable};

pub(super) struct EdgeSearch<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) finder: Finder,
    /// The variables whose values have neighbours, each with its parameter.
    pub(super) owners: Vec<(Variable, usize)>,
    pub(super) edges: Vec<Edge>,
}

/// What the surroundings of a comparison ask of an input. See the fields of [`Edge`].
struct Setting {
    guard: Term,
    decisive: Term,
    fallbacks: Vec<Term>,
}

impl EdgeSearch<'_> {
    /// Adds the edges of the truth `value`, which means something where `guard` holds.
    pub(super) fn add_condition(&mut self, value: Term, guard: Term) {
        for comparison in self.finder.comparisons(self.terms, value) {
            if self.parameters_of(comparison.term).is_empty() {
                continue;
            } else if let Some(fold) = self.terms.as_loop(comparison.term) {
                self.add_closure(comparison, fold, value, guard);
                continue;
            }
            let setting = Setting {
                guard,
                decisive: decides(self.terms, value, comparison.term),
                fallbacks: vec![reaches(self.terms, value, comparison.term)],
            };
            self.add_members(comparison, value, &setting);
            self.add_sides(comparison, setting);
        }
    }

    /// Adds the edges of a closure, at the first item that it sees.
    fn add_closure(&mut self, outer: Comparison, fold: Loop, value: Term, guard: Term) {
        let test = match self.terms[fold.body].op {
            Op::Choose if fold.kind == Fold::Sum => self.terms[fold.body].arguments[0],
            _ => fold.body,
        };
        if !self.terms[test].is_truth {
            return;
        }
        let mut comparisons = self.finder.comparisons(self.terms, test);
        comparisons.retain(|it| {
            self.terms.has_sequence_op(it.term) && self.terms.as_loop(it.term).is_none()
        });
        if comparisons.is_empty() {
            return;
        }
        let runs = [
            guard,
            reaches(self.terms, value, outer.term),
            self.terms.precedes(fold.start, fold.end),
        ];
        let guard = self.terms.all(runs);
        let item_decides = first_item_decides(self.terms, value, outer.term, test);
        let first_test = self.terms.at(test, fold.index, fold.start);
        for inner in comparisons {
            let term = self.terms.at(inner.term, fold.index, fold.start);
            if !matches!(self.terms[term].op, Op::Equal | Op::Less) {
                continue;
            }
            let decides_test = decides(self.terms, first_test, term);
            let is_reached = reaches(self.terms, test, inner.term);
            let setting = Setting {
                guard,
                decisive: self.terms.and(decides_test, item_decides),
                fallbacks: vec![
                    decides_test,
                    self.terms.at(is_reached, fold.index, fold.start),
                ],
            };
            let is_step = outer.is_step || inner.is_step;
            self.add_sides(Comparison { term, is_step }, setting);
        }
    }

    /// Adds the edges of a closure over a set: that it has the number on each side of each bound.
    fn add_members(&mut self, comparison: Comparison, value: Term, setting: &Setting) {
        for (count, number, is_member) in members_at_cuts(self.terms, comparison.term) {
            let is_meaningful = self.terms.is_meaningful(comparison.term);
            let guard = self.terms.and(setting.guard, is_meaningful);
            let (indicator, parameters) = (
                self.terms.indicator(is_member),
                self.parameters_of(comparison.term),
            );
            self.edges.push(Edge {
                decisive: member_decides(self.terms, value, count, number),
                fallbacks: setting.fallbacks.clone(),
                is_step: comparison.is_step,
                ..Edge::point(Term::ZERO, indicator, Number::ONE, guard, parameters)
            });
        }
    }

    fn add_sides(&mut self, Comparison { term, is_step }: Comparison, setting: Setting) {
        let parameters = self.parameters_of(term);
        if parameters.is_empty() {
            return;
        }
        let is_meaningful = self.terms.is_meaningful(term);
        let guard = self.terms.and(setting.guard, is_meaningful);
        let node = &self.terms[term];
        let (left, right) = (node.arguments[0], node.arguments[1]);
        let side = |lower, upper, distance: i32| Edge {
            lower,
            upper,
            distance: distance.into(),
            is_point: false,
            guard,
            decisive: setting.decisive,
            fallbacks: setting.fallbacks.clone(),
            is_step,
            is_extra: false,
            is_optional: false,
            parameters: parameters.clone(),
        };
        self.edges.push(side(left, right, 1));
        if node.op == Op::Equal {
            let on = Edge {
                is_point: true,
                ..side(left, right, 0)
            };
            self.edges.extend([on, side(right, left, 1)]);
            return;
        }
        self.edges.push(side(right, left, 0));
        if self.finder.is_wide {
            let extra = |edge| Edge {
                is_extra: true,
                ..edge
            };
            self.edges.push(extra(side(right, left, 1)));
            // `x < 1.0` is translated with the float before 1.0, so either side may be the far one.
            if involves_floats(self.terms, term) {
                self.edges.push(extra(side(left, right, 2)));
            }
        }
    }

    fn parameters_of(&self, term: Term) -> Vec<usize> {
        let mentioned =
            (self.owners.iter()).filter(|(variable, _)| self.terms.mentions(term, *variable));
        let mut parameters: Vec<usize> = mentioned.map(|&(_, parameter)| parameter).collect();
        parameters.dedup();
        parameters
    }
}

/// Where `comparison` counts members by their size, as `a.iter().all(|&x| x > 9)` does: the count,
/// a number beside a bound, and the truth that a set has that number.
fn members_at_cuts(terms: &mut Terms, comparison: Term) -> Vec<(Term, Term, Term)> {
    let mut found = Vec::new();
    for side in terms[comparison].arguments.clone() {
        let Op::Set(SetOp::Count(ty)) = terms[side].op else {
            continue;
        };
        let shape = terms.shape(terms[side].arguments[0]);
        let sets = shape.sets.iter().map(|&set| terms.members_of(set, ty));
        let sets: Vec<Term> = sets.collect();
        let members = terms.any(sets);
        for cut in shape.cuts {
            let step = terms.constant(if cut.is_below { -1 } else { 1 });
            let across = terms.add(cut.term, step);
            // Outside its type, a bound may pass any `Number`.
            let is_in_type = terms.within(cut.term, Range::of(ty));
            for number in [cut.term, across] {
                let is_member = terms.fits(members, number);
                found.push((side, number, terms.and(is_in_type, is_member)));
            }
        }
    }
    found
}
