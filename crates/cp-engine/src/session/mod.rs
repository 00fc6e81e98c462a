//! Questions about one specification, answered from its selectors and conditions together.

use std::sync::Arc;
use std::time::Duration;

use cp_cover::Feasibility;

use crate::frames::Bases;
use crate::space::{Region, Validity};
use crate::spec::{Cell, Formula, Frame, Spec};
use cp_ir::condition::ConditionId;
use cp_ir::value::Value;
use cp_lang::finding::Finding;
use cp_lang::options::Options;
use cp_solve as solver;
use cp_solve::{Answer, BoundedVerdict, Solver, Stop};

mod halt;
mod oracle;

/// An error after which no more questions can be answered.
pub type Halt = Box<Finding>;

pub struct Session<'a> {
    pub spec: &'a Spec,
    /// Those that frames were last asked for with, which a refusal must name.
    pub(crate) options: Options,
    pub(crate) solver: &'a mut Solver,
    /// One for each [`Validity`], made on first use and kept for what it has learnt.
    regions: [Option<Region>; 3],
    pub(crate) bases: Option<Arc<Bases>>,
    /// Added to the findings at the end.
    pub(crate) warnings: Vec<Finding>,
    bounded: Vec<BoundedVerdict>,
}

/// Verifies `spec` and, if that finds no error, runs `work` on the solver's thread. `work` may add
/// to the findings. There is a result exactly when no finding is an error.
pub fn with_session<T: Send + 'static>(
    spec: &Arc<Spec>,
    work: impl FnOnce(&mut Session<'_>, &mut Vec<Finding>) -> Result<T, Halt> + Send + 'static,
) -> (Option<T>, Vec<Finding>) {
    let shared = Arc::clone(spec);
    let timeout = Duration::from_secs(spec.options.timeout_seconds);
    let run = move |solver: &mut Solver| {
        let mut session = Session {
            spec: &shared,
            options: shared.options.clone(),
            solver,
            regions: [None, None, None],
            bases: None,
            warnings: Vec::new(),
            bounded: Vec::new(),
        };
        let mut findings = Vec::new();
        let is_sound = |findings: &[Finding]| !findings.iter().any(Finding::is_error);
        let result = session.verify(&mut findings).and_then(|()| {
            is_sound(&findings)
                .then(|| work(&mut session, &mut findings))
                .transpose()
        });
        let result = result.unwrap_or_else(|halt| {
            findings.push(*halt);
            None
        });
        session
            .bounded
            .extend(session.solver.take_bounded_verdicts());
        findings.append(&mut session.warnings);
        findings.extend(halt::bounded(&shared, session.bounded));
        findings.sort_by_key(|finding| (finding.level, finding.site));
        (result.filter(|_| is_sound(&findings)), findings)
    };
    solver::with_solver(Arc::clone(&spec.conditions), timeout, run)
        .unwrap_or_else(|stop| (None, vec![*halt::stopped(spec, stop)]))
}

impl Session<'_> {
    /// Whether some input satisfies the assumptions and `conditions`.
    pub fn is_satisfiable(&mut self, conditions: &[ConditionId]) -> Result<bool, Halt> {
        self.is_satisfiable_alone(&self.with_assumptions(conditions))
    }

    /// Whether some input satisfies `conditions`, whatever the assumptions say.
    pub fn is_satisfiable_alone(&mut self, conditions: &[ConditionId]) -> Result<bool, Halt> {
        if conditions.is_empty() {
            return Ok(true);
        }
        let answer = self
            .solver
            .check(conditions)
            .map_err(|stop| halt::stopped(self.spec, stop))?;
        Ok(matches!(answer, Answer::Satisfiable))
    }

    /// The simplest input that satisfies the assumptions and `conditions`, which must be possible.
    pub fn simplest(&mut self, conditions: &[ConditionId]) -> Result<Vec<Option<Value>>, Halt> {
        if self
            .spec
            .parameters
            .iter()
            .all(|parameter| parameter.ty.is_none())
        {
            return Ok(vec![None; self.spec.parameters.len()]);
        }
        let all = self.with_assumptions(conditions);
        self.solver
            .simplest(&all)
            .map_err(|stop| halt::stopped(self.spec, stop))
    }

    /// The solver knows nothing of the user's assumptions, so that conflicts can name them.
    pub fn with_assumptions(&self, conditions: &[ConditionId]) -> Vec<ConditionId> {
        let assumed = self
            .spec
            .assumptions
            .iter()
            .map(|assumption| assumption.condition);
        assumed.chain(conditions.iter().copied()).collect()
    }

    /// Whether some frame holds all of `cells`.
    pub fn allows(&mut self, validity: Validity, cells: &[Cell]) -> Result<bool, Halt> {
        self.within(validity, |session, region| session.allows_in(region, cells))
    }

    pub fn allows_in(&mut self, region: &mut Region, cells: &[Cell]) -> Result<bool, Halt> {
        self.ask(region, |feasibility, oracle| {
            feasibility.allows(cells, oracle)
        })
    }

    /// The frame with `cells` that grants the most wishes, tier by tier.
    pub fn best(
        &mut self,
        validity: Validity,
        cells: &[Cell],
        tiers: &[Vec<Formula>],
    ) -> Result<Option<Frame>, Halt> {
        self.within(validity, |session, region| {
            session.best_in(region, cells, tiers)
        })
    }

    pub fn best_in(
        &mut self,
        region: &mut Region,
        cells: &[Cell],
        tiers: &[Vec<Formula>],
    ) -> Result<Option<Frame>, Halt> {
        let row = self.ask(region, |feasibility, oracle| {
            feasibility.best(cells, tiers, oracle)
        })?;
        Ok(row.map(|row| self.spec.frame_of(&row)))
    }

    pub fn within<T>(
        &mut self,
        validity: Validity,
        work: impl FnOnce(&mut Self, &mut Region) -> T,
    ) -> T {
        let kept = self.regions[validity as usize].take();
        let mut region = kept.unwrap_or_else(|| {
            self.spec
                .region(&self.spec.facts(validity), Vec::new(), Vec::new())
        });
        let result = work(self, &mut region);
        self.regions[validity as usize] = Some(region);
        result
    }

    /// Puts a question to `cp-cover`, with the solver as its oracle.
    pub fn ask<T>(
        &mut self,
        region: &mut Region,
        question: impl FnOnce(&mut Feasibility, &mut dyn cp_cover::Oracle) -> Result<T, cp_cover::Error>,
    ) -> Result<T, Halt> {
        let mut oracle = oracle::Oracle {
            solver: self.solver,
            conditions: &region.conditions,
            always: &region.always,
            stop: None,
        };
        question(&mut region.feasibility, &mut oracle).map_err(|error| match oracle.stop {
            Some(stop) => halt::stopped(self.spec, stop),
            None => halt::refused(self.spec, &self.options, &error),
        })
    }

    pub(crate) fn ask_solver<T>(
        &mut self,
        question: impl FnOnce(&mut Solver) -> Result<T, Stop>,
    ) -> Result<T, Halt> {
        question(self.solver).map_err(|stop| halt::stopped(self.spec, stop))
    }

    /// Runs a search among inputs that are all right, where an unproven conflict loses no frame.
    pub(crate) fn exploring<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        self.bounded.extend(self.solver.take_bounded_verdicts());
        let result = search(self);
        self.solver.take_bounded_verdicts();
        result
    }

    /// The error for a fault of ours.
    pub fn fault(&self, what: &str) -> Halt {
        halt::stopped(self.spec, Stop::Internal(what.to_owned()))
    }

    pub(crate) fn too_many_cases(&self, count: usize) -> Halt {
        let count = count as u128;
        halt::refused(
            self.spec,
            &self.options,
            &cp_cover::Error::TooManyRows {
                at_least: count,
                at_most: count,
            },
        )
    }
}
