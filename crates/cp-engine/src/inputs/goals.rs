//! The edges that `inputs = boundaries` must reach, and the frames that can take each.

use super::boundaries::Slot;
use crate::session::{Halt, Session};
use crate::space::{Validity, selector};
use crate::spec::{Cell, Formula, Frame, Spec, cells_of, selects};
use cp_ir::condition::ConditionId;
use cp_solve::Edge;

/// An edge with this many frames to choose from is not scarce, so no more are counted.
const PLENTY: usize = 6;

/// An edge that some frame can reach.
pub(super) struct Goal {
    /// Each is about the parameters of one category.
    pub(super) conditions: Vec<ConditionId>,
    /// The selectors under which the comparison matters.
    pub(super) scope: Formula,
    pub(super) parameters: Vec<usize>,
    /// The single and error choices that cannot be avoided on it. Any other could mask it.
    pub(super) excused: Vec<Cell>,
    /// How many planned frames could take it.
    pub(super) choice: usize,
    pub(super) origin: Origin,
    pub(super) uses: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Choice(Cell),
    Assumption,
    /// Beside the inputs that a selector or exclusion forbids.
    Border,
    /// Of a type.
    Limit,
}

impl Goal {
    pub(super) fn new(
        conditions: Vec<ConditionId>,
        scope: Formula,
        parameters: Vec<usize>,
    ) -> Self {
        Self {
            conditions,
            scope,
            parameters,
            excused: Vec::new(),
            choice: 0,
            origin: Origin::Assumption,
            uses: 0,
        }
    }
}

impl Session<'_> {
    pub(super) fn goals(&mut self, slots: &[Slot]) -> Result<Vec<Goal>, Halt> {
        let (spec, solved) = (self.spec, self.spec.solved_parameters());
        let always = Formula::All(Vec::new());
        let mut goals = Vec::new();
        for (column, category) in spec.categories.iter().enumerate() {
            let contexts: Vec<_> = spec
                .cells_in(column)
                .map(|cell| self.with_assumptions(&spec.conditions_of([cell])))
                .collect();
            for cell in (spec.cells_in(column)).filter(|&cell| !spec.choice(cell).is_otherwise) {
                let choice = spec.choice(cell);
                let scope = Formula::All(vec![selector(&category.when), selector(&choice.when)]);
                for edge in choice
                    .condition
                    .map(|id| self.solver.edges(id, &solved))
                    .unwrap_or_default()
                {
                    let goal = self.nearest_goal(&edge, &scope, &contexts, slots)?;
                    goals.extend(goal.map(|goal| Goal {
                        origin: Origin::Choice(cell),
                        ..goal
                    }));
                }
            }
        }
        let assumed = [self.with_assumptions(&[])];
        for assumption in &spec.assumptions {
            for edge in self.solver.edges(assumption.condition, &solved) {
                goals.extend(self.nearest_goal(&edge, &always, &assumed, slots)?);
            }
        }
        for &parameter in &solved {
            for edge in self.solver.limits(parameter) {
                let goal = self.goal(&edge, false, &spec.describes(parameter), slots)?;
                goals.extend(goal.map(|goal| Goal {
                    origin: Origin::Limit,
                    ..goal
                }));
            }
        }
        let borders = self.border_goals(&goals, slots)?;
        goals.extend(borders);
        Ok(goals)
    }

    /// Prefers inputs where the comparison decides its condition, and the choice is on offer.
    fn nearest_goal(
        &mut self,
        edge: &Edge,
        scope: &Formula,
        contexts: &[Vec<ConditionId>],
        slots: &[Slot],
    ) -> Result<Option<Goal>, Halt> {
        if edge.is_step {
            return self.goal(edge, true, scope, slots);
        }
        let reach = |session: &mut Self, edge: &Edge| {
            let attempts = [
                (true, scope),
                (false, scope),
                (false, &Formula::All(Vec::new())),
            ];
            let mut goals = attempts
                .into_iter()
                .map(|(decisively, scope)| session.goal(edge, decisively, scope, slots));
            goals.find_map(Result::transpose).transpose()
        };
        if let Some(goal) = reach(self, edge)? {
            return Ok(Some(goal));
        }
        match self.ask_solver(|solver| solver.nearest_edge(edge, contexts))? {
            Some(nearest) => reach(self, &nearest),
            None => Ok(None),
        }
    }

    fn goal(
        &mut self,
        edge: &Edge,
        decisively: bool,
        scope: &Formula,
        slots: &[Slot],
    ) -> Result<Option<Goal>, Halt> {
        let condition = self.solver.on_edge(edge, decisively);
        if !self.is_satisfiable(&[condition])? {
            return Ok(None);
        }
        let mut goal = Goal::new(vec![condition], scope.clone(), edge.parameters.clone());
        goal.choice = self.count_room(&goal, slots)?;
        if goal.choice == 0 {
            let Some(frame) = self.frame_for(&goal)? else {
                return Ok(None);
            };
            goal.excused = self.spec.special_cells(&frame).collect();
            goal.choice = self.count_room(&goal, slots)?;
        }
        Ok(Some(goal))
    }

    pub(super) fn count_room(&mut self, goal: &Goal, slots: &[Slot]) -> Result<usize, Halt> {
        let mut count = 0;
        for slot in slots {
            count += usize::from(count < PLENTY && self.has_room(slot, goal)?);
        }
        Ok(count)
    }

    pub(super) fn has_room(&mut self, slot: &Slot, goal: &Goal) -> Result<bool, Halt> {
        let is_unmasked = self
            .spec
            .special_cells(&slot.frame)
            .all(|cell| goal.excused.contains(&cell));
        Ok(is_unmasked
            && selects(&goal.scope, &slot.frame)
            && self.is_satisfiable(&[&slot.demands.all()[..], &goal.conditions].concat())?)
    }

    /// The most nominal valid frame on the edge, or else an error frame.
    pub(super) fn frame_for(&mut self, goal: &Goal) -> Result<Option<Frame>, Halt> {
        let spec = self.spec;
        let errors = || {
            spec.cells()
                .filter(|&cell| spec.choice(cell).role.is_error())
        };
        for validity in [Validity::Valid, Validity::Partial] {
            let mut rules = vec![goal.scope.clone()];
            rules.extend(
                (validity == Validity::Partial)
                    .then(|| Formula::Any(errors().map(Formula::Is).collect())),
            );
            let mut region = spec.region(&spec.facts(validity), rules, goal.conditions.clone());
            let tiers = self.nominal_wishes(validity)?;
            let has_one_error_at_most = |frame: &Frame| {
                errors()
                    .filter(|cell| frame[cell.column] == Some(cell.value))
                    .count()
                    <= 1
            };
            if let Some(frame) = self
                .best_in(&mut region, &[], &tiers)?
                .filter(has_one_error_at_most)
            {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }
}

impl Spec {
    pub(super) fn special_cells<'a>(&'a self, frame: &'a Frame) -> impl Iterator<Item = Cell> + 'a {
        cells_of(frame).filter(|&cell| !self.choice(cell).is_ordinary())
    }

    /// True of the frames that say something about a parameter, or of all if no choice does.
    fn describes(&self, parameter: usize) -> Formula {
        let mentions = |cell: &Cell| {
            self.parameters_of(&self.conditions_of([*cell]))
                .contains(&parameter)
        };
        let cells: Vec<Formula> = self.cells().filter(mentions).map(Formula::Is).collect();
        if cells.is_empty() {
            Formula::All(cells)
        } else {
            Formula::Any(cells)
        }
    }
}
