//! Looks for a solution without Z3, by moving one variable at a time.

use crate::decider::{Decider, Decision};
use crate::differences;
use crate::facts::own_facts;
use crate::scan::Scan;
use cp_ir::term::{Term, Terms, Variable};

/// Moving more variables than this, one by one, costs more than asking Z3.
const MAX_MOVES: usize = 8;
/// So does moving any in facts of more terms than this, which are evaluated for each value tried.
const MAX_TERMS: usize = 200;

/// Gives each variable the simplest value that its own facts allow, and then moves one
/// variable at a time.
pub(crate) fn search_natively(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Option<Decision> {
    if let Some(decision) = differences::decide(decider, facts, variables) {
        return Some(decision);
    }
    for &variable in variables {
        if let Scan::Impossible(core) =
            decider.scan(variable, &own_facts(&decider.terms, facts, variable))
        {
            return Some(Decision::Conflict(core.into()));
        }
    }
    let mut holds = decider.all_hold(facts) || resume(decider, facts, variables);
    let is_worth_moving =
        !holds && variables.len() > 1 && !is_cheaper_for_z3(&decider.terms, facts);
    let movable = variables.iter().rev().take(MAX_MOVES);
    for &variable in movable.filter(|_| is_worth_moving) {
        if holds {
            break;
        }
        holds = improve(decider, variable, facts) && decider.all_hold(facts);
    }
    holds.then(|| Decision::Satisfiable(decider.snapshot(variables)))
}

/// Facts with float arithmetic never go to Z3.
fn is_cheaper_for_z3(terms: &Terms, facts: &[Term]) -> bool {
    !terms.has_float_arithmetic(facts) && terms.reachable(facts).len() > MAX_TERMS
}

/// Whether `facts` hold once each variable has its latest value, where its own facts allow
/// that. A question mostly differs from the one before in one variable. If not, nothing changes.
fn resume(decider: &mut Decider, facts: &[Term], variables: &[Variable]) -> bool {
    // With float arithmetic, luck here could change a bounded verdict.
    if variables.len() < 2 || decider.terms.has_float_arithmetic(facts) {
        return false;
    }
    let before = decider.snapshot(variables);
    for (variable, simplest) in before.iter() {
        if let Some(latest) = decider.cache.latest.get(variable) {
            decider.values.set(*variable, latest.clone());
            if !decider.all_hold(&own_facts(&decider.terms, facts, *variable)) {
                decider.values.set(*variable, simplest.clone());
            }
        }
    }
    let holds = decider.all_hold(facts);
    if !holds {
        decider.load(&before);
    }
    holds
}

/// Moves `variable` to the simplest value found at which its facts hold, if there is one.
pub(crate) fn improve(decider: &mut Decider, variable: Variable, facts: &[Term]) -> bool {
    let before = decider.values.get(variable).clone();
    let affected: Vec<Term> = facts
        .iter()
        .copied()
        .filter(|&fact| decider.terms.mentions(fact, variable))
        .collect();
    let found = !decider.terms.has_sequences(&affected)
        && matches!(
            decider.scan(variable, &affected),
            Scan::Simplest(_) | Scan::Found
        );
    if !found {
        decider.values.set(variable, before);
    }
    found
}
