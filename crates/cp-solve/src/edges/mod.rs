//! The edges of conditions and types: where a comparison changes its answer.
//!
//! `x < 10` has two edges: `10 - x` is 1, or `x - 10` is 0. Each becomes a derived condition, which
//! also says that the comparison is reached and decides. The engine then looks for a frame that can
//! take it.

mod comparisons;
mod find;
mod influence;

use comparisons::Finder;
use find::EdgeSearch;

use crate::decider::Decision;
use crate::facts::facts_about;
use crate::measures::{Measure, measures_of};
use crate::simplest::least;
use crate::{Solver, Stop};
use cp_ir::condition::ConditionId;
use cp_ir::term::{Number, Op, Range, Term, Terms};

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
    /// The next best things, best first: that it decides its closure, or is at least reached.
    fallbacks: Vec<Term>,
    /// Nobody wrote the comparison, so it counts only where it is decisive.
    pub is_step: bool,
    /// It lies one step away from the change of answer, as `n == size + 1` does for `n >= size`.
    pub is_extra: bool,
    /// It is one of [`Solver::wide_edges`], which are too many to search long for each.
    is_optional: bool,
    pub parameters: Vec<usize>,
}

impl Edge {
    fn point(
        lower: Term,
        upper: Term,
        distance: Number,
        guard: Term,
        parameters: Vec<usize>,
    ) -> Edge {
        Edge {
            lower,
            upper,
            distance,
            is_point: true,
            guard,
            decisive: Term::TRUE,
            fallbacks: Vec::new(),
            is_step: false,
            is_extra: false,
            is_optional: false,
            parameters,
        }
    }

    /// Holds for the inputs that are exactly on it.
    fn place(&self, terms: &mut Terms) -> Term {
        let (term, value, is_exact) =
            match (terms.as_constant(self.lower), terms.as_constant(self.upper)) {
                (Some(lower), _) => (self.upper, lower + self.distance, Term::TRUE),
                (_, Some(upper)) => (self.lower, upper - self.distance, Term::TRUE),
                _ => {
                    let (difference, is_exact) = self.difference(terms);
                    (difference, self.distance, is_exact)
                }
            };
        if !value.is_exact() {
            return Term::FALSE;
        }
        let is_there = terms.is(term, value);
        terms.all([is_there, is_exact, self.guard])
    }

    /// `upper - lower`, and where it can be evaluated: a sum of 128-bit numbers may pass any `Number`.
    fn difference(&self, terms: &mut Terms) -> (Term, Term) {
        let difference = terms.subtract(self.upper, self.lower);
        let each =
            [self.upper, self.lower, difference].map(|term| terms.within(term, Range::EXACT));
        (difference, terms.all(each))
    }
}

impl Solver {
    /// Each side of each comparison in `condition` that involves one of the `solved` parameters.
    pub fn edges(&mut self, condition: ConditionId, solved: &[usize]) -> Vec<Edge> {
        self.find_edges(condition, solved, false)
    }

    /// Those of [`Solver::edges`], and what is missing of one under, on and one over each
    /// comparison. This also finds the comparisons in the operands of division and bit operations.
    pub fn wide_edges(&mut self, condition: ConditionId, solved: &[usize]) -> Vec<Edge> {
        self.find_edges(condition, solved, true)
    }

    fn find_edges(&mut self, condition: ConditionId, solved: &[usize], is_wide: bool) -> Vec<Edge> {
        let mut owners = Vec::new();
        for &parameter in solved {
            for measure in self
                .measures(parameter)
                .iter()
                .filter(|it| !it.limits.is_empty())
            {
                let variables = self.decider.terms[measure.term].variables.iter();
                owners.extend(variables.map(|&variable| (variable, parameter)));
            }
        }
        let mut search = EdgeSearch {
            terms: &mut self.decider.terms,
            finder: Finder::new(&self.conditions, is_wide),
            owners,
            edges: Vec::new(),
        };
        let condition = self.conditions.get(condition);
        search.add_condition(condition.value, condition.defined);
        search
            .edges
            .iter_mut()
            .for_each(|edge| edge.is_optional = is_wide);
        search.edges
    }

    /// The least and greatest value of each number in a parameter.
    pub fn limits(&mut self, parameter: usize) -> Vec<Edge> {
        let mut edges = Vec::new();
        for measure in self.measures(parameter) {
            for limit in measure.limits {
                let limit = self.decider.terms.constant(limit);
                edges.push(Edge::point(
                    limit,
                    measure.term,
                    Number::ZERO,
                    measure.exists,
                    vec![parameter],
                ));
            }
        }
        edges
    }

    fn measures(&mut self, parameter: usize) -> Vec<Measure> {
        let layout = self.conditions.layouts[parameter].as_ref();
        layout.map_or_else(Vec::new, |it| measures_of(&mut self.decider.terms, it))
    }

    /// The condition that an input is on `edge`. If `decisively`, the comparison decides its
    /// condition there. Otherwise it is at least reached, if any input on the edge reaches it.
    pub fn on_edge(&mut self, edge: &Edge, decisively: bool) -> ConditionId {
        let place = edge.place(&mut self.decider.terms);
        self.note_optional(
            edge,
            &[&[place, edge.decisive], &edge.fallbacks[..]].concat(),
        );
        let influence = match decisively {
            true => Some(edge.decisive),
            false => (edge.fallbacks.iter().copied()).find(|&it| self.may_hold(&[place, it])),
        };
        let truth = self
            .decider
            .terms
            .and(place, influence.unwrap_or(Term::TRUE));
        self.derive(truth)
    }

    /// Like [`Self::on_edge`], but asks nothing, and so may give a condition that no input satisfies.
    pub fn reaching_edge(&mut self, edge: &Edge) -> ConditionId {
        let place = edge.place(&mut self.decider.terms);
        let reached = edge.fallbacks.last().copied().unwrap_or(Term::TRUE);
        let truth = self.decider.terms.and(place, reached);
        self.derive(truth)
    }

    /// Whether `edge` is about a value that decides how far a loop or a recursion of `condition` goes.
    pub fn drives_rounds(&self, edge: &Edge, condition: ConditionId) -> bool {
        let terms = self.terms();
        let mut drivers = terms[self.conditions.get(condition).beyond]
            .variables
            .iter();
        drivers.any(|&it| terms.mentions(edge.lower, it) || terms.mentions(edge.upper, it))
    }

    /// Marks the facts of `truths` that no choice or assumption states, if `edge` is optional.
    fn note_optional(&mut self, edge: &Edge, truths: &[Term]) {
        if edge.is_optional {
            let stated = &self.conditions.all()[..self.stated];
            let mut facts = self.decider.terms.facts(truths);
            facts.retain(|fact| {
                stated
                    .iter()
                    .all(|it| it.facts.binary_search(fact).is_err())
            });
            self.decider.optional.extend(facts);
        }
    }

    /// Whether `truths` can hold with the assumptions. If that is not decided, the caller's own
    /// question about them will say so.
    fn may_hold(&mut self, truths: &[Term]) -> bool {
        let truth = self.decider.terms.all(truths.iter().copied());
        let condition = self.derive(truth);
        self.pose(&[condition])
            .unwrap_or_default()
            .iter()
            .all(|group| {
                matches!(
                    self.decider.decide(group),
                    Ok(Decision::Satisfiable(_)) | Err(_)
                )
            })
    }

    /// `edge` moved to the nearest input on its side that satisfies one of `contexts`. `2 * x < 7`
    /// has no input with `2 * x == 7`, but it has an edge.
    pub fn nearest_edge(
        &mut self,
        edge: &Edge,
        contexts: &[Vec<ConditionId>],
    ) -> Result<Option<Edge>, Stop> {
        if edge.is_point {
            return Ok(None);
        }
        let terms = &mut self.decider.terms;
        let (difference, is_exact) = edge.difference(terms);
        let floor = terms.constant(edge.distance);
        let side = terms.at_most(floor, difference);
        let wanted = terms.all([side, is_exact, edge.guard]);
        self.note_optional(edge, &[wanted]);
        let mut nearest: Option<Number> = None;
        for context in contexts {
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
        let is_shared =
            |fact: &Term| self.terms()[*fact].op == Op::Equal && self.facts(b).contains(fact);
        self.facts(a).iter().any(is_shared)
    }
}
