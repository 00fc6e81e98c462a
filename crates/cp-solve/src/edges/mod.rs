//! The edges of conditions and types: where a comparison changes its answer.

use std::sync::Arc;

mod comparisons;

use crate::Solver;
use crate::Stop;
use crate::facts::facts_about;
use crate::measures::measures_of;
use crate::simplest::least;
use cp_ir::condition::ConditionId;
use cp_ir::term::sets::SetOp;
use cp_ir::term::{Fold, Loop, Map, Number, Op, Range, Term, Variable};

/// One side of a comparison: the inputs where `upper - lower` is at least `distance`.
#[derive(Clone, Debug)]
pub struct Edge {
    lower: Term,
    upper: Term,
    distance: Number,
    /// The side of an equality that has no other distance.
    is_point: bool,
    /// Must hold for the comparison to mean anything.
    guard: Term,
    /// The comparison alone decides its condition.
    decisive: Term,
    /// Nobody wrote the comparison, so it counts only where it is decisive.
    pub is_step: bool,
    pub parameters: Vec<usize>,
}

impl Edge {
    fn step_if(mut self, is_step: bool) -> Edge {
        self.is_step |= is_step;
        self
    }
}

impl Solver {
    /// Each side of each comparison in `condition` that involves one of the `solved` parameters.
    pub fn edges(&mut self, condition: ConditionId, solved: &[usize]) -> Vec<Edge> {
        let (value, guard) = (
            self.conditions.get(condition).value,
            self.conditions.get(condition).defined,
        );
        let owners = self.ordered_variables(solved);
        let mut edges = Vec::new();
        for (comparison, is_step) in self.comparisons(value) {
            let found = match self.decider.terms.as_loop(comparison) {
                Some(fold) => self.edges_in_loop(fold, guard, &owners),
                None => self.sides(comparison, value, guard, &owners),
            };
            edges.extend(found.into_iter().map(|edge| edge.step_if(is_step)));
        }
        edges
    }

    /// The edges of a closure, at the first item that it sees.
    fn edges_in_loop(
        &mut self,
        fold: Loop,
        guard: Term,
        owners: &[(Variable, usize)],
    ) -> Vec<Edge> {
        let mut edges = Vec::new();
        let test = match self.decider.terms[fold.body].op {
            Op::Choose if fold.kind == Fold::Sum => self.decider.terms[fold.body].arguments[0],
            _ => fold.body,
        };
        if !self.decider.terms[test].is_truth {
            return edges;
        }
        let comparisons = self.comparisons(test);
        let is_entered = self.decider.terms.precedes(fold.start, fold.end);
        let (guard, test) = (
            self.decider.terms.and(guard, is_entered),
            self.decider.terms.at(test, fold.index, fold.start),
        );
        for (comparison, is_step) in comparisons {
            let is_of_items = self.decider.terms.has_sequence_op(comparison)
                && self.decider.terms.as_loop(comparison).is_none();
            let first = self.decider.terms.at(comparison, fold.index, fold.start);
            if is_of_items && matches!(self.decider.terms[first].op, Op::Equal | Op::Less) {
                let found = self.sides(first, test, guard, owners);
                edges.extend(found.into_iter().map(|edge| edge.step_if(is_step)));
            }
        }
        edges
    }

    /// The edges of one `comparison` in the truth `value`.
    fn sides(
        &mut self,
        comparison: Term,
        value: Term,
        guard: Term,
        owners: &[(Variable, usize)],
    ) -> Vec<Edge> {
        let mentioned = owners
            .iter()
            .filter(|(variable, _)| self.decider.terms.mentions(comparison, *variable));
        let mut parameters: Vec<usize> = mentioned.map(|&(_, parameter)| parameter).collect();
        parameters.dedup();
        if parameters.is_empty() {
            return Vec::new();
        }
        let is_meaningful = self.decider.terms.is_meaningful(comparison);
        let (guard, mut edges) = (self.decider.terms.and(guard, is_meaningful), Vec::new());
        for is_member in self.members_at_cuts(comparison) {
            edges.push(Edge {
                lower: Term::ZERO,
                upper: self.decider.terms.indicator(is_member),
                distance: Number::ONE,
                is_point: true,
                guard,
                decisive: Term::TRUE,
                is_step: false,
                parameters: parameters.clone(),
            });
        }
        let [if_true, if_false] = [Term::TRUE, Term::FALSE]
            .map(|answer| self.replace(value, comparison, answer, &mut Map::default()));
        let differs = self.decider.terms.differs(if_true, if_false);
        let is_meaningful = self.decider.terms.is_meaningful(differs);
        let decisive = self.decider.terms.and(is_meaningful, differs);
        let node = &self.decider.terms[comparison];
        let (left, right) = (node.arguments[0], node.arguments[1]);
        let mut sides = vec![(left, right, Number::ONE, false)];
        if node.op == Op::Equal {
            sides.extend([
                (left, right, Number::ZERO, true),
                (right, left, Number::ONE, false),
            ]);
        } else {
            sides.push((right, left, Number::ZERO, false));
        }
        let edge = |(lower, upper, distance, is_point)| Edge {
            lower,
            upper,
            distance,
            is_point,
            guard,
            decisive,
            is_step: false,
            parameters: parameters.clone(),
        };
        edges.extend(sides.into_iter().map(edge));
        edges
    }

    /// The least and greatest value of each number in a parameter.
    pub fn limits(&mut self, parameter: usize) -> Vec<Edge> {
        let all = Arc::clone(&self.conditions);
        let mut edges = Vec::new();
        for measure in all.layouts[parameter]
            .iter()
            .flat_map(|layout| measures_of(&mut self.decider.terms, layout))
            .collect::<Vec<_>>()
        {
            for limit in measure.limits {
                edges.push(Edge {
                    lower: self.decider.terms.constant(limit),
                    upper: measure.term,
                    distance: Number::ZERO,
                    is_point: true,
                    guard: measure.exists,
                    decisive: Term::TRUE,
                    is_step: false,
                    parameters: vec![parameter],
                });
            }
        }
        edges
    }

    /// The condition that an input is on `edge`, and if wanted, that the comparison is decisive there.
    pub fn on_edge(&mut self, edge: &Edge, decisively: bool) -> ConditionId {
        let place = match (
            self.decider.terms.as_constant(edge.lower),
            self.decider.terms.as_constant(edge.upper),
        ) {
            (Some(lower), _) => self.is_exactly(edge.upper, lower + edge.distance),
            (_, Some(upper)) => self.is_exactly(edge.lower, upper - edge.distance),
            _ => {
                let (difference, is_exact) = self.difference(edge);
                let is_there = self.is_exactly(difference, edge.distance);
                self.decider.terms.and(is_exact, is_there)
            }
        };
        let decisive = if decisively {
            edge.decisive
        } else {
            Term::TRUE
        };
        let truth = self.decider.terms.all([place, edge.guard, decisive]);
        self.derive(truth)
    }

    /// `edge` moved to the nearest input on its side that satisfies one of `contexts`. `2 * x < 7`
    /// has no input with `2 * x == 7`, but it has an edge.
    pub fn nearest_edge(
        &mut self,
        edge: &Edge,
        contexts: &[Vec<ConditionId>],
    ) -> Result<Option<Edge>, Stop> {
        let (difference, is_exact) = self.difference(edge);
        let mut nearest: Option<Number> = None;
        for context in contexts.iter().filter(|_| !edge.is_point) {
            let floor = self.decider.terms.constant(edge.distance);
            let side = self.decider.terms.at_most(floor, difference);
            let wanted = self.decider.terms.all([side, is_exact, edge.guard]);
            let facts = self.pose(context)?.concat();
            let facts = facts_about(&self.decider.terms, wanted, &facts);
            let least = least(&mut self.decider, difference, edge.distance, &facts, wanted);
            let least = least.map_err(|unknown| self.undecided(context, &facts, unknown))?;
            nearest = nearest.into_iter().chain(least).min();
        }
        let is_new = |distance: &Number| distance.is_exact() && *distance != edge.distance;
        Ok(nearest.filter(is_new).map(|distance| Edge {
            distance,
            ..edge.clone()
        }))
    }

    /// Whether two conditions from `on_edge` pin the same thing, as `x < 5` and `x <= 4` do.
    pub fn share_a_place(&self, a: ConditionId, b: ConditionId) -> bool {
        let (a, b) = (&self.conditions.get(a).facts, &self.conditions.get(b).facts);
        a.iter()
            .any(|fact| self.decider.terms[*fact].op == Op::Equal && b.contains(fact))
    }

    /// `upper - lower`, and where it can be evaluated: a sum of 128-bit numbers may pass any `Number`.
    fn difference(&mut self, edge: &Edge) -> (Term, Term) {
        let difference = self.decider.terms.subtract(edge.upper, edge.lower);
        let each = [edge.upper, edge.lower, difference]
            .map(|term| self.decider.terms.within(term, Range::EXACT));
        (difference, self.decider.terms.all(each))
    }

    fn is_exactly(&mut self, term: Term, number: Number) -> Term {
        if number.is_exact() {
            self.decider.terms.is(term, number)
        } else {
            Term::FALSE
        }
    }

    /// The variables whose values have neighbours, so no `bool` or enum, each with its parameter.
    fn ordered_variables(&mut self, parameters: &[usize]) -> Vec<(Variable, usize)> {
        let all = Arc::clone(&self.conditions);
        let mut variables = Vec::new();
        for &parameter in parameters {
            for measure in all.layouts[parameter]
                .iter()
                .flat_map(|layout| measures_of(&mut self.decider.terms, layout))
                .collect::<Vec<_>>()
            {
                if !measure.limits.is_empty() {
                    variables.extend(
                        self.decider.terms[measure.term]
                            .variables
                            .iter()
                            .map(|&variable| (variable, parameter)),
                    );
                }
            }
        }
        variables
    }

    /// Where `comparison` counts members by their size, as `a.iter().all(|&x| x > 9)` does: that a
    /// set has the number on each side of each bound.
    fn members_at_cuts(&mut self, comparison: Term) -> Vec<Term> {
        let mut truths = Vec::new();
        for side in self.decider.terms[comparison].arguments.clone() {
            let Op::Set(SetOp::Count(ty)) = self.decider.terms[side].op else {
                continue;
            };
            let shape = self
                .decider
                .terms
                .shape(self.decider.terms[side].arguments[0]);
            let sets = shape
                .sets
                .iter()
                .map(|&set| self.decider.terms.members_of(set, ty));
            let sets: Vec<Term> = sets.collect();
            let members = self.decider.terms.any(sets);
            for cut in shape.cuts {
                let step = self
                    .decider
                    .terms
                    .constant(if cut.is_below { -1 } else { 1 });
                let across = self.decider.terms.add(cut.term, step);
                // Outside its type, a bound may pass any `Number`.
                let is_in_type = self.decider.terms.within(cut.term, Range::of(ty));
                for number in [cut.term, across] {
                    let is_member = self.decider.terms.fits(members, number);
                    truths.push(self.decider.terms.and(is_in_type, is_member));
                }
            }
        }
        truths
    }

    fn replace(&mut self, term: Term, old: Term, new: Term, done: &mut Map<Term, Term>) -> Term {
        if term == old {
            return new;
        }
        if self.decider.terms[term].depth <= self.decider.terms[old].depth {
            return term;
        }
        if let Some(&result) = done.get(&term) {
            return result;
        }
        let (op, before) = (
            self.decider.terms[term].op,
            self.decider.terms[term].arguments.clone(),
        );
        let after: Vec<Term> = before
            .iter()
            .map(|&argument| self.replace(argument, old, new, done))
            .collect();
        let result = if after == before {
            term
        } else {
            self.decider.terms.make(op, after)
        };
        done.insert(term, result);
        result
    }
}
