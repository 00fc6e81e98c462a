//! The simplest solution of many linked integers, without asking about all of them for each one.
//!
//! A variable's *window* is the facts within some radius of it, where two variables are one step
//! apart if a fact mentions both. Each variable takes the simplest value that its window allows. No
//! solution of all the facts has a simpler one there, so if that goes well to the end, the result is
//! the simplest. At a dead end, the variables that led to it are solved again with wider windows.
//!
//! In the unsigned chain `a < b < c < ..`, small windows give 0, 1, 2, .. at once. In
//! `a > b > c > ..` they give `a` too small a value, again and again. There a pass from the last
//! variable to the first finds lower bounds (`y >= 1`, `x >= 2`, ..), with which small windows do.

use crate::Unknown;
use crate::decider::{Decider, Witness};
use crate::simplest::simplest_value;
use cp_ir::term::{Datum, Domain, Map, Number, Term, Terms, Variable};

/// With fewer variables, a question about all of them costs little more than one about a few.
const MANY: usize = 10;
/// If a window needs a greater radius, the facts are likely a long chain, and lower bounds are
/// worked out first.
const SMALL_RADIUS: usize = 3;

/// Which facts mention which variables, both by position.
struct Links {
    variables_of: Vec<Vec<usize>>,
    facts_of: Vec<Vec<usize>>,
}

impl Links {
    fn new(terms: &Terms, facts: &[Term], variables: &[Variable]) -> Self {
        let position = |variable: &Variable| variables.partition_point(|other| other < variable);
        let variables_of: Vec<Vec<usize>> = (facts.iter())
            .map(|&fact| terms[fact].variables.iter().map(position).collect())
            .collect();
        let mut facts_of = vec![Vec::new(); variables.len()];
        for (fact, mentioned) in variables_of.iter().enumerate() {
            for &variable in mentioned {
                facts_of[variable].push(fact);
            }
        }
        Self {
            variables_of,
            facts_of,
        }
    }

    /// The facts about `start` and the later variables at most `radius` facts away from it. They
    /// may mention earlier variables, but no other later ones.
    fn window(&self, start: usize, radius: usize) -> Vec<usize> {
        let mut is_seen = vec![false; self.facts_of.len()];
        is_seen[..=start].fill(true);
        let (mut frontier, mut facts) = (vec![start], self.facts_of[start].clone());
        for _ in 0..radius {
            for near in std::mem::take(&mut frontier) {
                for &fact in &self.facts_of[near] {
                    for &other in &self.variables_of[fact] {
                        if !std::mem::replace(&mut is_seen[other], true) {
                            frontier.push(other);
                            facts.extend_from_slice(&self.facts_of[other]);
                        }
                    }
                }
            }
        }
        facts.retain(|&fact| self.variables_of[fact].iter().all(|&other| is_seen[other]));
        facts
    }
}

pub(super) fn are_many_integers(terms: &Terms, variables: &[Variable]) -> bool {
    let is_integer = |&variable| matches!(terms.domain(variable), Domain::Integer(_));
    variables.len() >= MANY && variables.iter().all(is_integer)
}

/// The simplest solution of `facts`, which have one. `variables` are theirs, in order.
pub(super) fn simplest_by_windows(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Result<Witness, Unknown> {
    let count = variables.len();
    let mut values = walk(decider, facts, variables, 0, SMALL_RADIUS)?;
    if values.is_none() {
        let facts = with_lower_bounds(decider, facts, variables)?;
        values = walk(decider, &facts, variables, 0, count)?;
        if values.is_none() {
            values = walk(decider, &facts, variables, count, count)?;
        }
    }
    let values = values.expect("a window of all the facts leads to no dead end");
    let data = values.into_iter().map(Datum::Number);
    Ok(variables.iter().copied().zip(data).collect())
}

/// The simplest values. Each window starts at the radius `narrowest`. Gives up when one would
/// pass `widest`, or after as many dead ends as there are variables.
fn walk(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
    narrowest: usize,
    widest: usize,
) -> Result<Option<Vec<Number>>, Unknown> {
    let links = Links::new(&decider.terms, facts, variables);
    let mut radius = vec![narrowest; variables.len()];
    // The facts with the values so far put in, and each value with the facts that it changed.
    let mut current = facts.to_vec();
    let mut trail: Vec<(Number, Vec<Term>)> = Vec::new();
    let mut dead_ends = 0;
    while let Some(&variable) = variables.get(trail.len()) {
        let position = trail.len();
        let near = links.window(position, radius[position]);
        let window = near.iter().map(|&fact| current[fact]).collect();
        if let Some(value) = simplest_in_window(decider, variable, window)? {
            let (constant, mut done) = (decider.terms.constant(value), Map::default());
            let put_in = |&fact: &usize| {
                let fixed = decider
                    .terms
                    .substitute(current[fact], variable, constant, &mut done);
                std::mem::replace(&mut current[fact], fixed)
            };
            trail.push((value, links.facts_of[position].iter().map(put_in).collect()));
            continue;
        }
        dead_ends += 1;
        let wider = radius[position] + 1;
        if wider > widest || dead_ends > variables.len() {
            return Ok(None);
        }
        let mut first = position;
        for &other in near.iter().flat_map(|&fact| &links.variables_of[fact]) {
            if other < position {
                radius[other] = radius[other].max(wider);
                first = first.min(other);
            }
        }
        for (index, (_, before)) in trail.drain(first..).enumerate().rev() {
            for (&fact, old) in links.facts_of[first + index].iter().zip(before) {
                current[fact] = old;
            }
        }
    }
    Ok(Some(trail.into_iter().map(|(value, _)| value).collect()))
}

/// `facts`, and how far from zero they force each variable to be, worked out from the last.
fn with_lower_bounds(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Result<Vec<Term>, Unknown> {
    let links = Links::new(&decider.terms, facts, variables);
    let mut bounds = vec![Term::TRUE; variables.len()];
    for (position, &variable) in variables.iter().enumerate().rev() {
        let mut window = Vec::new();
        for fact in links.window(position, 1) {
            let mentioned = &links.variables_of[fact];
            if mentioned.iter().all(|&other| other >= position) {
                window.push(facts[fact]);
                window.extend(mentioned.iter().map(|&other| bounds[other]));
            }
        }
        if let Some(value) = simplest_in_window(decider, variable, window)? {
            let (least, term) = (
                decider.terms.constant(value.abs()),
                decider.terms.variable(variable),
            );
            let magnitude = decider.terms.abs(term);
            bounds[position] = decider.terms.at_most(least, magnitude);
        }
    }
    Ok([facts, &bounds].concat())
}

/// The simplest value of `variable` in any solution of `window`.
fn simplest_in_window(
    decider: &mut Decider,
    variable: Variable,
    mut window: Vec<Term>,
) -> Result<Option<Number>, Unknown> {
    window.sort_unstable();
    window.dedup();
    let mut facts = Vec::new();
    for term in window {
        decider.terms.split(term, &mut facts);
    }
    if decider.witness(&facts, Term::TRUE)?.is_none() {
        return Ok(None);
    }
    simplest_value(decider, variable, &facts).map(Some)
}
