//! The checks that need the solver.

use crate::conflict::conflict;
use crate::conflict::contradicting_assumptions;
use crate::conflict::is_consistent;
use crate::conflict::minimal;
use crate::conflict::why_not;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::Cell;
use cp_lang::finding::Finding;
use cp_lang::suggest;
use partition::find_gap;
use partition::find_overlaps;
use partition::hidden_choice;

mod blank;
mod partition;

pub(crate) fn verify(session: &mut Session<'_>, findings: &mut Vec<Finding>) -> Result<(), Halt> {
    if let Some(finding) = impossible_assumptions(session)? {
        findings.push(finding);
        return Ok(());
    }
    let spec = session.spec;
    let mut all_possible = true;
    for cell in spec.cells() {
        if let Some(finding) = impossible_choice(session, cell)? {
            all_possible = false;
            findings.push(finding);
        }
    }
    for column in 0..spec.categories.len() {
        let is_faulty = |finding: &Finding| {
            spec.cells_in(column)
                .any(|cell| spec.choice(cell).site == finding.site)
        };
        // A wrong condition also leaves a gap, and one mistake should give one message.
        let has_impossible_choice = !all_possible && findings.iter().any(is_faulty);
        let overlaps = find_overlaps(session, column)?;
        if overlaps.is_empty() && !has_impossible_choice {
            findings.extend(find_gap(session, column)?);
        }
        findings.extend(overlaps);
    }
    if all_possible {
        findings.extend(blank::warnings(spec));
        match no_valid_frame(session)? {
            Some(finding) => findings.push(finding),
            None => findings.extend(conflicting_bases(session)?),
        }
    }
    Ok(())
}

fn impossible_assumptions(session: &mut Session<'_>) -> Result<Option<Finding>, Halt> {
    if session.is_satisfiable(&[])? {
        return Ok(None);
    }
    let facts = contradicting_assumptions(session, &[])?;
    let site = facts.last().map_or(session.spec.name.site, |&fact| {
        session.spec.describe(fact).0
    });
    let finding = Finding::error("impossible-assumption", site, "no input is left");
    Ok(Some(
        session
            .spec
            .because(finding, &facts)
            .help("weaken or remove an assumption"),
    ))
}

fn impossible_choice(session: &mut Session<'_>, cell: Cell) -> Result<Option<Finding>, Halt> {
    let (spec, choice) = (session.spec, session.spec.choice(cell));
    let Some(condition) = choice.condition else {
        return Ok(None);
    };
    if spec.categories[cell.column].automatic || session.is_satisfiable(&[condition])? {
        return Ok(None);
    }
    if let Some(finding) = hidden_choice(session, cell)? {
        return Ok(Some(finding));
    }
    let facts = contradicting_assumptions(session, &[condition])?;
    let mentioned = spec.parameters_of(&[condition]);
    let parameters = || mentioned.iter().map(|&index| &spec.parameters[index]);
    let (types, is_partial) = (&spec.conditions.types, spec.categories[cell.column].partial);
    let has_enum = (parameters().filter_map(|parameter| parameter.ty))
        .any(|ty| !types.enums_in(ty).is_empty() || is_partial && types.has_own_enum(ty));
    let blank = parameters().find_map(|parameter| blank::remedy(spec, parameter));
    let help = if !facts.is_empty() {
        "remove the choice, or weaken the assumption"
    } else if parameters().any(|parameter| parameter.list.is_some()) {
        "add a value that satisfies it to `#[values(..)]`, or remove the choice"
    } else if let Some(remedy) = &blank {
        remedy
    } else if has_enum {
        "an enum has only the variants that conditions mention, so name the others, as in `matches!(x, E::B | E::C)`"
    } else if choice.is_otherwise {
        "the other choices take every input, so remove this one"
    } else {
        "check it against the range of each type; an input on which it would panic does not satisfy it"
    };
    let message = format!("no input satisfies `{}`", spec.path(cell));
    Ok(Some(
        spec.because(
            Finding::error("impossible-choice", choice.site, message),
            &facts,
        )
        .help(help),
    ))
}

fn no_valid_frame(session: &mut Session<'_>) -> Result<Option<Finding>, Halt> {
    if session.allows(Validity::Valid, &[])? {
        return Ok(None);
    }
    let facts = why_not(session, Validity::Valid, &[])?;
    let exclusion = facts.iter().find(|fact| matches!(fact, Fact::Exclusion(_)));
    let site = exclusion.map_or(session.spec.name.site, |&fact| {
        session.spec.describe(fact).0
    });
    let finding = Finding::error("no-valid-frame", site, "there is no valid frame");
    Ok(Some(
        session
            .spec
            .because(finding, &facts)
            .help("loosen one of these"),
    ))
}

fn conflicting_bases(session: &mut Session<'_>) -> Result<Option<Finding>, Halt> {
    let spec = session.spec;
    let declared: Vec<Cell> = spec
        .cells()
        .filter(|&cell| spec.choice(cell).base)
        .collect();
    if session.allows(Validity::Valid, &declared)? {
        return Ok(None);
    }
    let bases: Vec<Fact> = declared.iter().copied().map(Fact::Base).collect();
    let valid = spec.facts(Validity::Valid);
    if is_consistent(session, &[&valid[..], &bases].concat())? {
        return Ok(None);
    }
    let bases = minimal(&valid, &bases, &mut |facts| is_consistent(session, facts))?;
    let cells: Vec<Cell> = declared
        .into_iter()
        .filter(|&cell| bases.contains(&Fact::Base(cell)))
        .collect();
    let names = suggest::quoted_list(cells.iter().map(|&cell| spec.path(cell)));
    let message = match cells.len() {
        1 => format!("the base choice {names} fits no valid frame"),
        _ => format!("the base choices {names} cannot hold together"),
    };
    let site = cells
        .last()
        .map_or(spec.name.site, |&cell| spec.choice(cell).name.site);
    let finding = Finding::error("base-conflict", site, message)
        .help("move `#[base]` to a choice that fits the others");
    Ok(Some(spec.because(
        finding,
        &conflict(session, &bases, Validity::Valid)?,
    )))
}
