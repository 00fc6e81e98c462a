//! Decides facts with float arithmetic, which Z3 would take seconds to minutes over.
//!
//! A solution is found by native search, and so holds in real IEEE arithmetic. A conflict is proven
//! by ranges, or by the lemmas of rounding. What neither settles within a fixed number of steps is
//! reported as a bounded verdict.

mod best_first;
mod bounds;
mod known;
mod lemmas;
mod network;
mod search;

use bounds::point;
pub(crate) use known::decide_with_known_floats;
use network::Region;
use search::{Outcome, Search};

use crate::Unknown;
use crate::decider::{Decider, Decision, Witness};
use crate::facts::independent_groups;
use crate::simplest::simplest_solution;
use cp_ir::term::{Datum, Domain, Map, Number, Op, Range, Term, Terms, Variable};

/// Steps of search before a proof is tried, and after it has failed.
const FIRST_STEPS: usize = 6_000;
const MORE_STEPS: usize = 500_000;
/// How many values are tried for a float in a sequence before one more digit is allowed.
const PATIENCE: usize = 8;

pub(crate) fn decide_floats(decider: &mut Decider, facts: &[Term]) -> Result<Decision, Unknown> {
    let mut search = Search::new(&decider.terms, facts, &mut decider.values);
    let Some(root) = search.root() else {
        return Ok(Decision::Conflict(facts.into()));
    };
    let mut outcome = search.explore(&root, FIRST_STEPS);
    if let Outcome::OutOfSteps = outcome {
        let nodes = search.network.terms;
        let relaxed = relax(&mut decider.terms, facts, &nodes, &root);
        outcome = match decider.decide(&relaxed)? {
            Decision::Conflict(_) => Outcome::Impossible,
            _ => search_further(decider, facts, &root)?,
        };
    }
    Ok(match outcome {
        Outcome::Found(solution) => {
            Decision::Satisfiable(assignment(&decider.terms, facts, solution))
        }
        Outcome::Impossible => Decision::Conflict(facts.into()),
        Outcome::OutOfSteps => Decision::NoneWithin(super::Bound::FloatSearch),
    })
}

/// Whether `facts` come to this theory as they are.
pub(crate) fn are_float_facts(terms: &Terms, facts: &[Term]) -> bool {
    terms.has_float_arithmetic(facts) && !terms.has_sets(facts) && !terms.has_sequences(facts)
}

/// Whether such facts have a solution, if the first steps of search tell. It becomes the current
/// assignment.
pub(crate) fn decide_quickly(decider: &mut Decider, facts: &[Term]) -> Option<bool> {
    let mut search = Search::new(&decider.terms, facts, &mut decider.values);
    match search.root().map(|root| search.explore(&root, FIRST_STEPS)) {
        Some(Outcome::Found(_)) => Some(true),
        Some(Outcome::Impossible) | None => Some(false),
        Some(Outcome::OutOfSteps) => None,
    }
}

/// A range that holds the value of `term` in every solution, if `facts` have float arithmetic. It is
/// mostly tight, which saves a search for each bit of its ends.
pub(crate) fn propagated_range(decider: &mut Decider, term: Term, facts: &[Term]) -> Option<Range> {
    let terms = &decider.terms;
    if !are_float_facts(terms, facts) {
        return None;
    }
    let mut search = Search::new(terms, facts, &mut decider.values);
    let at = search.network.terms.iter().position(|&it| it == term)?;
    Some(search.root()?[at])
}

/// The simplest solution that search finds. `known` serves only if it finds none.
pub(crate) fn simplest_with_floats(
    decider: &mut Decider,
    facts: &[Term],
    known: &Witness,
) -> Result<Witness, Unknown> {
    let mut search = Search::new(&decider.terms, facts, &mut decider.values);
    let root = search.root().expect("facts that have a solution");
    let outcome = match search.explore(&root, FIRST_STEPS) {
        Outcome::OutOfSteps => search_further(decider, facts, &root)?,
        outcome => outcome,
    };
    let start = match outcome {
        Outcome::Found(solution) => solution,
        _ => known.iter().map(|(_, value)| value.number()).collect(),
    };
    let solution = Search::new(&decider.terms, facts, &mut decider.values).simplify(root, start);
    let simplest = assignment(&decider.terms, facts, solution);
    decider
        .cache
        .simplest
        .insert(facts.to_vec(), simplest.clone());
    Ok(simplest)
}

/// The simplest value of the float `term` in any solution of `facts`, which have one.
pub(crate) fn simplest_float(
    decider: &mut Decider,
    domain: Domain,
    term: Term,
    facts: &[Term],
) -> Result<Number, Unknown> {
    let (mut known, mut patience) = (None, usize::MAX);
    if decider.terms.has_float_arithmetic(facts) && decider.witness(facts, Term::TRUE)?.is_some() {
        (known, patience) = (Some(decider.values.value(&decider.terms, term)), PATIENCE);
    }
    let narrow = |range: Range| {
        let is_within = decider.terms.within(term, range);
        Ok(decider.witness(facts, is_within)?.map(|_| range))
    };
    let simplest = best_first::simplest_feasible(domain, domain.range(), known, patience, narrow)?;
    Ok(simplest.expect("facts that have a solution"))
}

fn assignment(terms: &Terms, facts: &[Term], solution: Vec<Number>) -> Witness {
    let values = solution.into_iter().map(Datum::Number);
    terms.variables(facts).into_iter().zip(values).collect()
}

/// Ranges say little about bits and remainders, so the exact solver first fixes the integers.
fn search_further(
    decider: &mut Decider,
    facts: &[Term],
    root: &Region,
) -> Result<Outcome, Unknown> {
    let variables = Search::new(&decider.terms, facts, &mut decider.values)
        .network
        .variables;
    let is_exact = |&fact: &Term| !decider.terms.has_float_arithmetic(&[fact]);
    let mut exact: Vec<Term> = facts.iter().copied().filter(is_exact).collect();
    let mut places = Map::default();
    for (variable, domain, at) in variables {
        if !matches!(domain, Domain::Float(_)) {
            let term = decider.terms.variable(variable);
            let is_within = decider.terms.within(term, root[at]);
            decider.terms.split(is_within, &mut exact);
            places.insert(variable, at);
        }
    }
    let mut guided = root.clone();
    for group in independent_groups(&decider.terms, exact) {
        let is_integer = |variable: &Variable| places.contains_key(variable);
        if decider.terms.variables(&group).iter().all(is_integer) {
            for (variable, value) in simplest_solution(decider, &group)?
                .iter()
                .flat_map(|all| all.iter())
            {
                guided[places[variable]] = point(value.number());
            }
        }
    }
    let mut search = Search::new(&decider.terms, facts, &mut decider.values);
    if guided != *root
        && let Some(guided) = search.network.narrow(guided)
        && let found @ Outcome::Found(_) = search.explore(&guided, MORE_STEPS / 10)
    {
        return Ok(found);
    }
    Ok(search.explore(root, MORE_STEPS))
}

/// Integer facts that every solution of `facts` satisfies: each operation becomes an unknown
/// that keeps to its range in `root`, and to the lemmas.
fn relax(terms: &mut Terms, facts: &[Term], nodes: &[Term], root: &Region) -> Vec<Term> {
    let mut stated = [facts, &lemmas::lemmas(terms, facts)].concat();
    for (&term, &range) in nodes.iter().zip(root) {
        if let Op::Float(..) = terms[term].op {
            stated.push(terms.within(term, range));
        }
    }
    let (mut relaxed, mut done) = (Vec::new(), Map::default());
    for fact in stated {
        let fact = without_rounding(terms, fact, &mut done);
        terms.split(fact, &mut relaxed);
    }
    relaxed.sort_unstable();
    relaxed.dedup();
    relaxed
}

fn without_rounding(terms: &mut Terms, term: Term, done: &mut Map<Term, Term>) -> Term {
    if !terms.has_float_op(term) {
        return term;
    } else if let Some(&result) = done.get(&term) {
        return result;
    }
    let (op, mut arguments) = (terms[term].op, terms[term].arguments.clone());
    let result = if let Op::Float(op, ty) = op {
        let unknown = terms.declare(Domain::Integer(op.range(ty)));
        terms.variable(unknown)
    } else {
        for argument in &mut arguments {
            *argument = without_rounding(terms, *argument, done);
        }
        terms.make(op, arguments)
    };
    done.insert(term, result);
    result
}
