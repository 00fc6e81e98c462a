//! `inputs = random(N)`

use super::Unnamed;
use super::constraints::constraints_of;
use super::constraints::solve;
use super::constraints::values_of;
use crate::frames::Planned;
use crate::session::{Halt, Session};
use crate::spec::cells_of;
use crate::suite::{Case, Input};
use cp_ir::hash::stable_hash;
use cp_solve::Random;

/// Every frame's first input comes before any second one, so a budget cuts them evenly.
pub(super) fn random_cases(
    session: &mut Session<'_>,
    kept: &[Case],
    mut planned: Vec<Planned>,
    count: usize,
) -> Result<Vec<Unnamed>, Halt> {
    for case in kept {
        if planned.iter().all(|planned| planned.frame != case.frame) {
            planned.push(Planned {
                frame: case.frame.clone(),
                kind: case.kind,
            });
        }
    }
    let mut numbered = Vec::new();
    for Planned { frame, kind } in planned {
        let earlier: Vec<&Case> = kept.iter().filter(|case| case.frame == frame).collect();
        let room = session
            .spec
            .options
            .max_cases
            .saturating_sub(kept.len() + numbered.len());
        let wanted = count.saturating_sub(earlier.len()).min(room + 1);
        let drawn = session.exploring(|session| draw(session, &frame, &earlier, wanted))?;
        if drawn.len() > room {
            return Err(session.too_many_cases(session.spec.options.max_cases + 1));
        }
        for (inputs, number) in drawn.into_iter().zip(earlier.len() + 1..) {
            let suffix = Some(format!("random_{number}"));
            numbered.push((
                number,
                Unnamed {
                    frame: frame.clone(),
                    kind,
                    inputs,
                    suffix,
                    is_extra: number > 1,
                },
            ));
        }
    }
    numbered.sort_by_key(|(number, _)| *number);
    Ok(numbered.into_iter().map(|(_, case)| case).collect())
}

fn draw(
    session: &mut Session<'_>,
    frame: &crate::spec::Frame,
    earlier: &[&Case],
    wanted: usize,
) -> Result<Vec<Vec<Input>>, Halt> {
    let spec = session.spec;
    let mut drawn = Vec::new();
    if wanted == 0 {
        return Ok(drawn);
    }
    let mut constraints = constraints_of(session, frame, Vec::new())?;
    let conditions = session.with_assumptions(&constraints.conditions);
    let mut sampler =
        session.ask_solver(|solver| solver.sampler(&conditions, &spec.solved_parameters()))?;
    for case in earlier {
        let values = values_of(session, &case.inputs)?;
        session.solver.avoid(&mut sampler, &values);
    }
    // A frame has its own dice, so it keeps its inputs when other frames change.
    let paths: Vec<String> = cells_of(frame).map(|cell| spec.path(cell)).collect();
    let mut dice = Random(stable_hash(&format!(
        "{} {}",
        spec.options.seed,
        paths.join(" ")
    )));
    while drawn.len() < wanted
        && let Some(pins) = session.ask_solver(|solver| solver.draw(&sampler, &mut dice))?
    {
        constraints.derived = vec![pins];
        let inputs = solve(session, &constraints)?;
        let values = values_of(session, &inputs)?;
        session.solver.avoid(&mut sampler, &values);
        drawn.push(inputs);
    }
    Ok(drawn)
}
