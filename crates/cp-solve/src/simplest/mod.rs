//! Finds the simplest input: each variable in turn takes the simplest value that leaves a solution.
//!
//! For `x + y == 10 && y < 4` over `u8`, no solution has `x` below 7. With 7 put in, the facts
//! leave `y == 3`. Each value is defined by yes/no answers alone, so it is the same with every Z3.
//! Witnesses only shorten the search for it.

mod prefix;
mod value;
mod windows;

use prefix::simplest_prefix;
pub(crate) use value::least;
use value::simplest_value;
use windows::{are_many_integers, simplest_by_windows};

use crate::Unknown;
use crate::decider::{Decider, Witness};
use crate::facts::{independent_groups, with_value};
use crate::floats::simplest_with_floats;
use crate::nested;
use crate::sets::simplest_set;
use cp_ir::term::{Datum, Domain, Term, Variable};

/// The simplest solution of one group of facts, if there is any.
pub(crate) fn simplest_solution(
    decider: &mut Decider,
    facts: &[Term],
) -> Result<Option<Witness>, Unknown> {
    if let Some(known) = decider.cache.simplest.get(facts) {
        return Ok(Some(known.clone()));
    }
    if decider.terms.has_sequences(facts) {
        let simplest = match nested::has_nests(decider, facts) {
            true => nested::simplest(decider, facts)?,
            false => decider.with_sequences(|theory, decider| theory.simplest(decider, facts))?,
        };
        decider
            .cache
            .simplest
            .extend(simplest.clone().map(|found| (facts.to_vec(), found)));
        return Ok(simplest);
    }
    let Some(witness) = decider.witness(facts, Term::TRUE)? else {
        return Ok(None);
    };
    if decider.terms.has_float_arithmetic(facts) && !decider.terms.has_sets(facts) {
        return simplest_with_floats(decider, facts, &witness).map(Some);
    }
    let variables = decider.terms.variables(facts);
    if let Some(simplest) = crate::differences::simplest(&decider.terms, facts, &variables) {
        return Ok(Some(simplest));
    }
    if are_many_integers(&decider.terms, &variables) {
        return simplest_by_windows(decider, facts, &variables).map(Some);
    }
    let Some(&first) = variables.first() else {
        return Ok(Some(witness));
    };
    let (values, rest) = match (
        simplest_prefix(decider, facts, &variables)?,
        decider.terms.domain(first),
    ) {
        (Some(settled), _) => settled,
        (None, Domain::Set(ty)) => {
            let (set, rest) = simplest_set(decider, first, ty, facts)?;
            (vec![set], rest)
        }
        (None, _) => {
            let value = simplest_value(decider, first, facts)?;
            (
                vec![Datum::Number(value)],
                with_value(&mut decider.terms, facts, first, value),
            )
        }
    };
    // A variable that drops out along with the first is free.
    let mut assignment: Vec<(Variable, Datum)> = (variables.iter())
        .map(|&variable| {
            (
                variable,
                Datum::Number(decider.terms.domain(variable).simplest()),
            )
        })
        .collect();
    for (entry, value) in assignment.iter_mut().zip(values) {
        entry.1 = value;
    }
    for group in independent_groups(&decider.terms, rest) {
        let solved = simplest_solution(decider, &group)?.expect("a value that leaves a solution");
        for (variable, value) in solved.iter() {
            if let Ok(index) = variables.binary_search(variable) {
                assignment[index].1 = value.clone();
            }
        }
    }
    let simplest = Witness::from(assignment);
    decider
        .cache
        .simplest
        .insert(facts.to_vec(), simplest.clone());
    Ok(Some(simplest))
}
