//! Keeps coverage from resting on conditional choices: those with `cfg` or `cfg_attr`.
//!
//! The suite is completed in layers, each as if the choices outside it were excluded. Take
//! `tcp, #[cfg(unix)] socket, #[cfg(windows)] pipe`. The first layer has only `tcp`, and covers all
//! that can be covered everywhere. The next two add what `socket` and `pipe` each need. The last
//! allows everything, for combinations of choices with different marks.

use cp_lang::finding::Finding;
use cp_lang::options::{Criterion, Options};

use super::missing_cases;
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Formula, Rule, Spec, cells_of, selects};
use crate::suite::{Case, Input, Kind, Suite};

impl Spec {
    /// The different marks that conditional choices have.
    pub(super) fn platform_groups(&self) -> Vec<&str> {
        let mut groups = Vec::new();
        for cell in self.cells() {
            match self.choice(cell).platforms.as_deref() {
                Some(group) if !groups.contains(&group) => groups.push(group),
                _ => {}
            }
        }
        groups
    }
}

pub(super) fn complete(
    session: &mut Session<'_>,
    options: &Options,
    mut cases: Vec<Case>,
    findings: &mut Vec<Finding>,
) -> Result<Suite, Halt> {
    let (spec, existing) = (session.spec, cases.len());
    let groups = spec.platform_groups();
    let mut layers = vec![None];
    // With one group, the last layer is that group's.
    layers.extend(
        groups
            .iter()
            .filter(|_| groups.len() > 1)
            .copied()
            .map(Some),
    );
    for (index, &group) in layers.iter().enumerate() {
        let is_outside = |&cell: &Cell| {
            let platforms = spec.choice(cell).platforms.as_deref();
            platforms.is_some() && platforms != group
        };
        let outside: Vec<Cell> = spec.cells().filter(is_outside).collect();
        // What runs everywhere gets half of the room, and the other layers share the rest.
        let sharers = if index == 0 {
            2
        } else {
            layers.len() + 1 - index
        };
        let room = options.thorough_cases().saturating_sub(cases.len()) / sharers;
        let added = layer(session, options, &outside, &cases, room)?;
        cases.extend(added);
    }
    let size = Some(options.thorough_cases());
    let mut suite = missing_cases(session, options, size, &cases, findings)?;
    suite.put_first(cases.split_off(existing));
    Ok(suite)
}

/// The cases that are missing where the choices `outside` do not run. `room` limits `thorough`.
fn layer(
    session: &mut Session<'_>,
    options: &Options,
    outside: &[Cell],
    cases: &[Case],
    room: usize,
) -> Result<Vec<Case>, Halt> {
    let spec = session.spec;
    let (inside, others): (Vec<Case>, Vec<Case>) = (cases.iter().cloned())
        .partition(|case| !outside.iter().any(|&cell| uses(spec, case, cell)));
    let is_budgeted =
        |case: &&Case| options.criterion == Criterion::Thorough || case.kind == Kind::Ordinary;
    let spent = others.iter().filter(is_budgeted).count();
    let mut narrow = spec.clone();
    narrow.options = Options {
        budget: options.budget.map(|budget| budget.saturating_sub(spent)),
        ..options.clone()
    };
    narrow.exclusions.extend(outside.iter().map(|&cell| Rule {
        formula: Formula::Is(cell),
        text: spec.path(cell),
        site: spec.choice(cell).site,
    }));
    let found = session.narrowed(&narrow, |session| {
        if narrow.options.budget == Some(0) || !session.allows(Validity::Valid, &[])? {
            return Ok(Vec::new());
        }
        let size = Some(inside.len() + room);
        Ok(missing_cases(session, &narrow.options, size, &inside, &mut Vec::new())?.cases)
    })?;
    let mut added = Vec::new();
    for case in found {
        if !needs_one_of(session, &case, outside)? {
            added.push(case);
        }
    }
    Ok(added)
}

/// A list that a frame leaves out still gives its parameter a value.
fn uses(spec: &Spec, case: &Case, cell: Cell) -> bool {
    let input = (spec.categories[cell.column].lists).and_then(|index| case.inputs.get(index));
    case.frame[cell.column] == Some(cell.value) || input == Some(&Input::Listed(cell.value))
}

/// Whether the case leaves out a category only because the choice that fits it is among `outside`.
fn needs_one_of(session: &mut Session<'_>, case: &Case, outside: &[Cell]) -> Result<bool, Halt> {
    for &cell in outside {
        if case.frame[cell.column].is_none()
            && selects(&session.spec.categories[cell.column].applies(), &case.frame)
        {
            let cells: Vec<Cell> = cells_of(&case.frame).chain([cell]).collect();
            if session.allows(Validity::Partial, &cells)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
