//! `inputs = random(N)`

use super::Unnamed;
use crate::frames::Planned;
use crate::session::{Halt, Session};
use crate::spec::cells_of;
use crate::suite::{Case, Input};
use cp_ir::hash::stable_hash;
use cp_solve::Dice;

impl Session<'_> {
    /// Every frame's first input comes before any second one, so a budget cuts them evenly.
    pub(super) fn random_cases(
        &mut self,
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
            let room = self
                .spec
                .options
                .max_cases
                .saturating_sub(kept.len() + numbered.len());
            let wanted = count.saturating_sub(earlier.len()).min(room + 1);
            let drawn = self.exploring(|session| session.draw(&frame, &earlier, wanted))?;
            if drawn.len() > room {
                return Err(self.too_many_cases(self.spec.options.max_cases + 1));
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
        &mut self,
        frame: &crate::spec::Frame,
        earlier: &[&Case],
        wanted: usize,
    ) -> Result<Vec<Vec<Input>>, Halt> {
        let spec = self.spec;
        let mut drawn = Vec::new();
        if wanted == 0 {
            return Ok(drawn);
        }
        let mut demands = self.demands(frame, Vec::new())?;
        let conditions = self.with_assumptions(&demands.conditions);
        let mut sampler =
            self.ask_solver(|solver| solver.sampler(&conditions, &spec.solved_parameters()))?;
        for case in earlier {
            let values = self.values_of(&case.inputs)?;
            self.solver.avoid(&mut sampler, &values);
        }
        // A frame has its own dice, so it keeps its inputs when other frames change.
        let paths: Vec<String> = cells_of(frame).map(|cell| spec.path(cell)).collect();
        let mut dice = Dice(stable_hash(&format!(
            "{} {}",
            spec.options.seed,
            paths.join(" ")
        )));
        while drawn.len() < wanted
            && let Some(pins) = self.ask_solver(|solver| solver.draw(&sampler, &mut dice))?
        {
            demands.derived = vec![pins];
            let inputs = self.solve(&demands)?;
            let values = self.values_of(&inputs)?;
            self.solver.avoid(&mut sampler, &values);
            drawn.push(inputs);
        }
        Ok(drawn)
    }
}
