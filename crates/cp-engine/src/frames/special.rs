//! Frames for single and error choices, and for choices that no ordinary frame can hold.

use super::Planned;
use super::base::nominal_frame;
use super::criterion::all_frames;
use super::criterion::cover;
use crate::conflict::why_not;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Frame, Interaction};
use crate::suite::Kind;
use cp_lang::declaration::Role;
use cp_lang::finding::Finding;
use cp_lang::options::{Criterion, Options};

/// Splits the seeds into those of ordinary choices, and frames for the others.
pub(super) fn sort_seeds(
    session: &mut Session<'_>,
    findings: &mut Vec<Finding>,
) -> Result<(Vec<Vec<Cell>>, Vec<Planned>), Halt> {
    let spec = session.spec;
    let (mut ordinary, mut planned) = (Vec::new(), Vec::new());
    for (cells, site) in &spec.seeds {
        let errors = cells
            .iter()
            .filter(|&&cell| spec.choice(cell).role.is_error())
            .count();
        let help = "correct or remove it";
        if session.allows(Validity::Ordinary, cells)? {
            ordinary.push(cells.clone());
        } else if errors > 1 {
            let message = "this seed is skipped, because it holds more than one error choice";
            findings.push(Finding::warning("infeasible-seed", *site, message).help(help));
        } else if let Some(frame) = nominal_frame(session, Validity::Valid, cells)? {
            planned.push(Planned {
                frame,
                kind: if errors == 1 {
                    Kind::Error
                } else {
                    Kind::Single
                },
            });
        } else {
            let finding =
                Finding::warning("infeasible-seed", *site, "this seed is skipped").help(help);
            findings.push(spec.because(finding, &why_not(session, Validity::Valid, cells)?));
        }
    }
    Ok((ordinary, planned))
}

/// Returns how many of the added frames a better generator might do without.
pub(super) fn add_special_frames(
    session: &mut Session<'_>,
    options: &Options,
    kept: &[Vec<Cell>],
    planned: &mut Vec<Planned>,
    findings: &mut Vec<Finding>,
) -> Result<usize, Halt> {
    let spec = session.spec;
    let with_role = |test: fn(Role) -> bool| {
        spec.cells()
            .filter(move |&cell| test(spec.choice(cell).role))
    };
    let mut surplus = planned
        .iter()
        .filter(|planned| planned.kind != Kind::Ordinary)
        .count();
    for cell in with_role(|role| role == Role::Single) {
        let frame = own_frame(session, cell, findings)?;
        planned.extend(frame.map(|frame| Planned {
            frame,
            kind: Kind::Single,
        }));
    }
    for cell in with_role(Role::is_error) {
        let mut frames = combined_error_frames(session, options, kept, cell, &mut surplus)?;
        if frames.is_empty() {
            frames.extend(own_frame(session, cell, findings)?);
        }
        planned.extend(frames.into_iter().map(|frame| Planned {
            frame,
            kind: Kind::Error,
        }));
        if planned.len() > options.max_cases {
            return Err(session.too_many_cases(planned.len()));
        }
    }
    for cell in with_role(|role| role == Role::Ordinary) {
        let holds = |planned: &Planned| planned.frame[cell.column] == Some(cell.value);
        let holder = planned
            .iter()
            .find(|planned| holds(planned))
            .map(|planned| planned.kind);
        if holder == Some(Kind::Ordinary) || session.allows(Validity::Ordinary, &[cell])? {
            continue;
        }
        let frame = own_frame(session, cell, findings)?.filter(|_| holder.is_none());
        planned.extend(frame.map(|frame| Planned {
            frame,
            kind: Kind::Leftover,
        }));
    }
    Ok(surplus)
}

/// The most nominal frame that holds `cell`, with a warning if that should be valid and is not.
fn own_frame(
    session: &mut Session<'_>,
    cell: Cell,
    findings: &mut Vec<Finding>,
) -> Result<Option<Frame>, Halt> {
    let spec = session.spec;
    let category = &spec.categories[cell.column];
    let is_error = spec.choice(cell).role.is_error();
    let validity = if is_error {
        Validity::Partial
    } else {
        Validity::Valid
    };
    let frame = nominal_frame(session, validity, &[cell])?;
    if frame.is_some() || category.automatic {
        return Ok(frame);
    }
    let frame = if is_error {
        None
    } else {
        nominal_frame(session, Validity::Partial, &[cell])?
    };
    if !category.partial {
        let (validity, outcome) = match frame {
            Some(_) => (
                Validity::Valid,
                "it is tested with the conflicting categories left out",
            ),
            None => (Validity::Partial, "it is not tested"),
        };
        let message = format!("`{}` fits no valid frame", spec.path(cell));
        let help = format!(
            "{outcome}; resolve the conflict, or mark `{}` as `#[partial]`",
            category.name.shown()
        );
        let finding =
            Finding::warning("no-valid-frame", spec.choice(cell).name.site, message).help(help);
        findings.push(spec.because(finding, &why_not(session, validity, &[cell])?));
    }
    Ok(frame)
}

/// Combines an `#[error(combined)]` choice with ordinary ones, as the criterion would if it
/// were ordinary itself.
fn combined_error_frames(
    session: &mut Session<'_>,
    options: &Options,
    kept: &[Vec<Cell>],
    error: Cell,
    surplus: &mut usize,
) -> Result<Vec<Frame>, Halt> {
    let spec = session.spec;
    if spec.choice(error).role != Role::CombinedError {
        return Ok(Vec::new());
    }
    let mut facts = spec.facts(Validity::Ordinary);
    facts.retain(|fact| *fact != Fact::Unwanted(error));
    facts.push(Fact::Chosen(error));
    let mut region = spec.region(&facts, Vec::new(), Vec::new());
    if options.criterion == Criterion::AllCombinations && options.budget.is_none() {
        return Ok(all_frames(session, &mut region, options)?.frames);
    }
    let without_error = |mut interaction: Interaction| {
        let position = interaction
            .columns
            .iter()
            .position(|&column| column == error.column)?;
        interaction.columns.remove(position);
        interaction.strength = interaction
            .strength
            .checked_sub(1)
            .filter(|&strength| strength > 0)?;
        Some(interaction)
    };
    let interactions: Vec<_> = spec
        .interactions(options.criterion)
        .into_iter()
        .filter_map(without_error)
        .collect();
    if interactions.is_empty() {
        return Ok(Vec::new());
    }
    let seeds = kept.iter().filter(|cells| cells.contains(&error)).cloned();
    let selection = cover(session, &mut region, options, interactions, seeds.collect())?;
    *surplus += selection.frames.len().saturating_sub(selection.lower_bound);
    Ok(selection.frames)
}
