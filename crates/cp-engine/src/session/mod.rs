//! Questions about one specification, answered from its selectors and conditions together.

use std::sync::Arc;
use std::time::Duration;

use cp_cover::Feasibility;

use crate::space::{Region, Validity};
use crate::spec::{Cell, Formula, Frame, Spec};
use cp_ir::condition::ConditionId;
use cp_ir::term::Map;
use cp_ir::value::Value;
use cp_lang::finding::Finding;
use cp_lang::options::Options;
use cp_solve as solver;
use cp_solve::{Answer, BoundedVerdict, Solver, Stop};

mod bases;
mod halt;
mod narrowed;
mod oracle;

pub(crate) use bases::Bases;

/// An error after which no more questions can be answered.
pub type Halt = Box<Finding>;

pub struct Session<'a> {
    pub spec: &'a Spec,
    /// The options of the latest request for frames, so that a "too many cases" error names its criterion.
    pub(crate) options: Options,
    pub(crate) solver: &'a mut Solver,
    /// One for each [`Validity`], made on first use and kept for what it has learnt.
    regions: [Option<Region>; 3],
    pairs: Map<[Cell; 2], bool>,
    bases: Option<Arc<Bases>>,
    /// Added to the findings at the end.
    pub(crate) warnings: Vec<Finding>,
    bounded: Vec<BoundedVerdict>,
}

/// Runs `work` on the solver's thread, and returns its result with every finding, in order.
pub(crate) fn open<T: Send + 'static>(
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
            pairs: Map::default(),
            bases: None,
            warnings: Vec::new(),
            bounded: Vec::new(),
        };
        let mut findings = Vec::new();
        let result = work(&mut session, &mut findings).map_err(|halt| findings.push(*halt));
        session
            .bounded
            .extend(session.solver.take_bounded_verdicts());
        findings.append(&mut session.warnings);
        findings.extend(halt::bounded(&shared, session.bounded));
        findings.sort_by_key(|finding| (finding.level, finding.site));
        (result.ok(), findings)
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
    pub(crate) fn is_satisfiable_alone(
        &mut self,
        conditions: &[ConditionId],
    ) -> Result<bool, Halt> {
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

    /// Assumptions are passed with each question, not kept in the solver, so that a conflict can name them.
    pub(crate) fn with_assumptions(&self, conditions: &[ConditionId]) -> Vec<ConditionId> {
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

    /// Whether some valid frame of ordinary choices holds both.
    pub(crate) fn allows_pair(&mut self, a: Cell, b: Cell) -> Result<bool, Halt> {
        let pair = [a.min(b), a.max(b)];
        if let Some(&known) = self.pairs.get(&pair) {
            return Ok(known);
        }
        let allows = self.allows(Validity::Ordinary, &pair)?;
        self.pairs.insert(pair, allows);
        Ok(allows)
    }

    pub(crate) fn allows_in(&mut self, region: &mut Region, cells: &[Cell]) -> Result<bool, Halt> {
        self.ask(region, |feasibility, oracle| {
            feasibility.allows(cells, oracle)
        })
    }

    /// The frame with `cells` that meets the most preferences. An earlier tier outweighs all later ones.
    pub(crate) fn best(
        &mut self,
        validity: Validity,
        cells: &[Cell],
        tiers: &[Vec<Formula>],
    ) -> Result<Option<Frame>, Halt> {
        self.within(validity, |session, region| {
            session.best_in(region, cells, tiers)
        })
    }

    pub(crate) fn best_in(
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

    pub(crate) fn within<T>(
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

    /// The base frame and the base choices, found on first use.
    pub(crate) fn bases(&mut self) -> Result<Arc<Bases>, Halt> {
        if let Some(bases) = &self.bases {
            return Ok(Arc::clone(bases));
        }
        let found = Arc::new(bases::find(self)?);
        Ok(Arc::clone(self.bases.insert(found)))
    }

    /// Puts a question to `cp-cover`, with the solver as its oracle.
    pub(crate) fn ask<T>(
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

    /// Runs a search for better inputs without warning of bounded verdicts. A conflict that is
    /// unproven there costs an optional input, and never a frame.
    pub(crate) fn exploring<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        self.bounded.extend(self.solver.take_bounded_verdicts());
        let result = search(self);
        self.solver.take_bounded_verdicts();
        result
    }

    /// Refuses an input that needs a value of a type of which none is known.
    pub(crate) fn check_whole(&self, values: &[Option<cp_ir::value::Value>]) -> Result<(), Halt> {
        let mut lacking = self
            .spec
            .solved_parameters()
            .into_iter()
            .filter(|&it| values[it].is_none());
        lacking
            .find_map(|it| halt::without_values(self.spec, it))
            .map_or(Ok(()), Err)
    }

    /// The error for a fault of ours.
    pub(crate) fn fault(&self, what: &str) -> Halt {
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
