//! Works out the float arithmetic whose operands can have only one value.
//!
//! Beside any float arithmetic, the sizes of a set's regions are left to a search that is poor at
//! sums. With `x == 4.5`, the bound `(x * 2.0) as i32` is just 9, and Z3 decides the rest exactly.

use crate::Unknown;
use crate::decider::{Decider, Decision};
use crate::facts::{own_facts, with_value};
use crate::scan::Scan;
use cp_ir::term::{Datum, Number, Op, Term, Variable};

/// `None` if no operand is known.
pub(crate) fn decide_with_known_floats(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Result<Option<Decision>, Unknown> {
    if !decider.terms.has_float_arithmetic(facts) {
        return Ok(None);
    }
    let mut operations = decider.terms.reachable(facts);
    operations.retain(|&term| matches!(decider.terms[term].op, Op::Float(..)));
    let (mut rest, mut known) = (facts.to_vec(), Vec::new());
    for variable in decider.terms.variables(&operations) {
        let mut own = own_facts(&decider.terms, facts, variable);
        own.retain(|&fact| !decider.terms.has_set_op(fact));
        let value = match decider.scan(variable, &own) {
            Scan::Impossible(core) => return Ok(Some(Decision::Conflict(core.into()))),
            Scan::Simplest(value) => value,
            _ => continue,
        };
        if is_only_value(decider, own, variable, value) {
            rest = with_value(&mut decider.terms, &rest, variable, value);
            known.push((variable, Datum::Number(value)));
        }
    }
    if known.is_empty() {
        return Ok(None);
    }
    let rest = decider.terms.facts(&rest);
    Ok(match decider.decide(&rest)? {
        Decision::Satisfiable(witness) => {
            decider.confirm(&[&known[..], &witness].concat(), facts, variables)
        }
        Decision::Conflict(_) => Some(Decision::Conflict(facts.into())),
        bounded => Some(bounded),
    })
}

fn is_only_value(
    decider: &mut Decider,
    mut own: Vec<Term>,
    variable: Variable,
    value: Number,
) -> bool {
    let name = decider.terms.variable(variable);
    let is_it = decider.terms.is(name, value);
    own.push(decider.terms.not(is_it));
    matches!(decider.scan(variable, &own), Scan::Impossible(_))
}
