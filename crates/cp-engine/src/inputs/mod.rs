//! Gives frames their inputs, which makes them cases.

use crate::frames::Frames;
use crate::naming::frame_names;
use crate::naming::with_hash;
use crate::session::{Halt, Session};
use crate::spec::Frame;
use crate::suite::{Case, Input, Kind, Suite};
use boundaries::boundary_cases;
use cp_ir::condition::ConditionId;
use cp_lang::finding::Finding;
use cp_lang::options::{Criterion, Inputs, Options};
use random::random_cases;

mod borders;
mod boundaries;
mod constraints;
mod edge_names;
mod goals;
mod random;
mod varied;

#[cfg(feature = "cli")]
pub(crate) use varied::varied_inputs;

pub use constraints::simplest_inputs;

/// A case without its frame's name.
struct Unnamed {
    frame: Frame,
    kind: Kind,
    inputs: Vec<Input>,
    /// Tells it from other cases of its frame.
    suffix: Option<String>,
    /// Whether the frame has another case, so that a budget can drop this one.
    is_extra: bool,
}

/// The cases to add to `kept`: those for `frames`, which no kept case has, and whatever the
/// `inputs` option still asks for.
pub fn suite_after(
    session: &mut Session<'_>,
    options: &Options,
    kept: &[Case],
    frames: Frames,
) -> Result<Suite, Halt> {
    let spec = session.spec;
    let is_solved = !spec.solved_parameters().is_empty();
    let is_thorough = options.criterion == Criterion::Thorough;
    let mut unnamed = match spec.options.inputs {
        _ if is_thorough => varied::thorough_cases(session, options, kept, frames.planned)?,
        Inputs::Varied if is_solved => varied::varied_cases(session, kept, frames.planned)?,
        Inputs::Boundaries if is_solved => boundary_cases(session, kept, frames.planned)?,
        Inputs::Random(count) if is_solved => random_cases(session, kept, frames.planned, count)?,
        _ => {
            let case = |planned: crate::frames::Planned| {
                let inputs = simplest_inputs(session, &planned.frame)?;
                Ok(Unnamed {
                    frame: planned.frame,
                    kind: planned.kind,
                    inputs,
                    suffix: None,
                    is_extra: false,
                })
            };
            frames
                .planned
                .into_iter()
                .map(case)
                .collect::<Result<_, Halt>>()?
        }
    };
    if !is_thorough {
        keep_to_budget(session, kept, &mut unnamed);
    }
    if kept.len() + unnamed.len() > spec.options.max_cases {
        return Err(session.too_many_cases(kept.len() + unnamed.len()));
    }
    unnamed.sort_by_key(|case| case.kind != Kind::Ordinary);
    Ok(Suite {
        cases: named(session, unnamed)?,
        coverage: frames.coverage,
        lower_bound: frames.lower_bound,
        enums: spec.closed_enums(),
    })
}

/// The simplest inputs of `frame` that satisfy `pins`, which must be possible.
pub(crate) fn pinned_inputs(
    session: &mut Session<'_>,
    frame: &Frame,
    pins: Vec<ConditionId>,
) -> Result<Vec<Input>, Halt> {
    let constraints = constraints::constraints_of(session, frame, pins)?;
    constraints::solve(session, &constraints)
}

fn keep_to_budget(session: &mut Session<'_>, kept: &[Case], cases: &mut Vec<Unnamed>) {
    let Some(budget) = session.spec.options.budget else {
        return;
    };
    let mut ordinary = kept
        .iter()
        .filter(|case| case.kind == Kind::Ordinary)
        .count();
    let before = cases.len();
    cases.retain(|case| {
        ordinary += usize::from(case.kind == Kind::Ordinary);
        case.kind != Kind::Ordinary || !case.is_extra || ordinary <= budget
    });
    if cases.len() < before {
        let message = format!(
            "`budget = {budget}` leaves out {} cases that `inputs` asks for",
            before - cases.len()
        );
        let help = "raise the budget, or accept this with `#[allow(deprecated)]` on the function";
        session
            .warnings
            .push(Finding::warning("budget", session.spec.name.site, message).help(help));
    }
}

fn named(session: &mut Session<'_>, cases: Vec<Unnamed>) -> Result<Vec<Case>, Halt> {
    let mut frames: Vec<&Frame> = cases.iter().map(|case| &case.frame).collect();
    frames.sort_unstable();
    frames.dedup();
    // The other ways to pick inputs keep the names that they were released with.
    let prefers_words = session.spec.options.effective_inputs() == Inputs::Varied;
    let names = frame_names(session, &frames, prefers_words)?;
    let mut taken = std::collections::HashSet::new();
    let name = |case: &Unnamed| {
        let frame = &names[frames.partition_point(|frame| **frame < case.frame)];
        let Some(suffix) = &case.suffix else {
            return frame.clone();
        };
        let mut name = format!("{frame}__{suffix}");
        let mut number = 1;
        while prefers_words && (names.contains(&name) || taken.contains(&name)) {
            number += 1;
            name = format!("{frame}__{suffix}__{number}");
        }
        let is_usable = name.chars().count() <= crate::naming::LONGEST
            && !names.contains(&name)
            && taken.insert(name.clone());
        if is_usable {
            name
        } else {
            with_hash(
                &name,
                &format!(
                    "{name} {}",
                    edge_names::identity(session.spec, &case.inputs)
                ),
            )
        }
    };
    let names: Vec<String> = cases.iter().map(name).collect();
    let case = |(case, name): (Unnamed, String)| Case {
        name,
        kind: case.kind,
        frame: case.frame,
        inputs: case.inputs,
    };
    Ok(cases.into_iter().zip(names).map(case).collect())
}
