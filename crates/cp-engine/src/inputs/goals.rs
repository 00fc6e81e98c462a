//! The edges that `inputs = boundaries` and `varied` must reach, and the frames that can take each.

use super::borders::border_goals;
use super::boundaries::Draft;
use crate::frames::nominal_preferences;
use crate::session::{Halt, Session};
use crate::space::{Validity, selector};
use crate::spec::{Cell, Formula, Frame, Spec, cells_of, selects};
use cp_ir::condition::ConditionId;
use cp_solve::{Edge, Solver};

/// Edges that few frames can take are placed first. Counting stops here, to save questions.
const MOST_CANDIDATES: usize = 6;

/// An edge that some frame can reach.
pub(super) struct Goal {
    /// Each is about the parameters of one category.
    pub(super) conditions: Vec<ConditionId>,
    /// True of the frames in which the comparison matters: those that its selectors allow.
    pub(super) relevance: Formula,
    pub(super) parameters: Vec<usize>,
    /// The single and error choices that cannot be avoided on it. Any other could mask it.
    pub(super) unavoidable: Vec<Cell>,
    /// How many planned frames could take it.
    pub(super) candidates: usize,
    /// The most usual frame on it, if that has been looked for.
    pub(super) frame: Option<Frame>,
    /// Whether only `inputs = varied` asks for it.
    pub(super) is_extra: bool,
    /// Whether it is about the content of a string or collection, which a name cannot show.
    pub(super) is_inside: bool,
    /// Whether only native search may look for inputs on it. See [`GoalFinder::unrolled`].
    pub(super) is_searched: bool,
    pub(super) origin: Origin,
    /// How many more cases repeat it.
    pub(super) uses: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Choice(Cell),
    Assumption,
    /// Beside the inputs that a selector or exclusion forbids.
    Border,
    /// The least or greatest value of a type.
    Limit,
}

impl Goal {
    pub(super) fn new(
        conditions: Vec<ConditionId>,
        relevance: Formula,
        parameters: Vec<usize>,
    ) -> Self {
        Self {
            conditions,
            relevance,
            parameters,
            unavoidable: Vec::new(),
            candidates: 0,
            frame: None,
            is_extra: false,
            is_inside: false,
            is_searched: false,
            origin: Origin::Assumption,
            uses: 0,
        }
    }

    /// Whether the comparison matters in `frame`, and no needless single or error choice masks it.
    pub(super) fn suits(&self, spec: &Spec, frame: &Frame) -> bool {
        (spec.special_cells(frame)).all(|cell| self.unavoidable.contains(&cell))
            && selects(&self.relevance, frame)
    }
}

/// Finds a frame for a goal without the solver, if it can.
pub(super) type Shortcut<'a> =
    &'a mut dyn FnMut(&mut Session<'_>, &Goal) -> Result<Option<Frame>, Halt>;

/// Finds the edges that some frame can reach.
pub(super) struct GoalFinder<'a> {
    pub(super) drafts: &'a [Draft],
    /// [`Solver::edges`] or [`Solver::wide_edges`].
    pub(super) edges_of: fn(&mut Solver, ConditionId, &[usize]) -> Vec<Edge>,
    pub(super) shortcut: Shortcut<'a>,
    /// Conditions with a loop or a recursion that is written out to a bound. Each round has edges,
    /// and the solver can take minutes on one, so what drives the rounds is left to the shortcut.
    pub(super) unrolled: &'a [ConditionId],
}

impl GoalFinder<'_> {
    pub(super) fn find(&mut self, session: &mut Session<'_>) -> Result<Vec<Goal>, Halt> {
        let (spec, solved) = (session.spec, session.spec.solved_parameters());
        let always = Formula::All(Vec::new());
        let mut goals = Vec::new();
        for (column, category) in spec.categories.iter().enumerate() {
            let contexts: Vec<_> = spec
                .cells_in(column)
                .map(|cell| session.with_assumptions(&spec.conditions_of([cell])))
                .collect();
            for cell in (spec.cells_in(column)).filter(|&cell| !spec.choice(cell).is_otherwise) {
                let choice = spec.choice(cell);
                let relevance =
                    Formula::All(vec![selector(&category.when), selector(&choice.when)]);
                let edges = choice
                    .condition
                    .map(|id| (self.edges_of)(session.solver, id, &solved));
                for edge in edges.unwrap_or_default() {
                    goals.extend(self.nearest_goal(
                        session,
                        &edge,
                        Origin::Choice(cell),
                        &relevance,
                        &contexts,
                    )?);
                }
            }
        }
        let assumed = [session.with_assumptions(&[])];
        for assumption in &spec.assumptions {
            for edge in (self.edges_of)(session.solver, assumption.condition, &solved) {
                goals.extend(self.nearest_goal(
                    session,
                    &edge,
                    Origin::Assumption,
                    &always,
                    &assumed,
                )?);
            }
        }
        for &parameter in &solved {
            for edge in session.solver.limits(parameter) {
                let relevance = spec.describes(parameter);
                goals.extend(self.goal_on(session, &edge, Origin::Limit, false, &relevance)?);
            }
        }
        let borders = border_goals(session, &goals, self.drafts)?;
        goals.extend(borders);
        Ok(goals)
    }

    /// Prefers inputs where the comparison decides its condition, and the choice is on offer.
    fn nearest_goal(
        &mut self,
        session: &mut Session<'_>,
        edge: &Edge,
        origin: Origin,
        relevance: &Formula,
        contexts: &[Vec<ConditionId>],
    ) -> Result<Option<Goal>, Halt> {
        if edge.is_step {
            return self.goal_on(session, edge, origin, true, relevance);
        } else if self.is_searched(session, edge) {
            return match self.goal_on(session, edge, origin, true, relevance)? {
                None => self.goal_on(session, edge, origin, false, relevance),
                decisive => Ok(decisive),
            };
        }
        let mut reach = |session: &mut Session<'_>, edge: &Edge| {
            let attempts = [
                (true, relevance),
                (false, relevance),
                (false, &Formula::All(Vec::new())),
            ];
            let mut goals = (attempts.into_iter()).map(|(decisively, relevance)| {
                self.goal_on(session, edge, origin, decisively, relevance)
            });
            goals.find_map(Result::transpose).transpose()
        };
        if let Some(goal) = reach(session, edge)? {
            return Ok(Some(goal));
        }
        match session.ask_solver(|solver| solver.nearest_edge(edge, contexts))? {
            Some(nearest) => reach(session, &nearest),
            None => Ok(None),
        }
    }

    fn is_searched(&self, session: &Session<'_>, edge: &Edge) -> bool {
        (self.unrolled.iter()).any(|&it| session.solver.drives_rounds(edge, it))
    }

    fn goal_on(
        &mut self,
        session: &mut Session<'_>,
        edge: &Edge,
        origin: Origin,
        decisively: bool,
        relevance: &Formula,
    ) -> Result<Option<Goal>, Halt> {
        let is_searched = self.is_searched(session, edge);
        let condition = match is_searched && !decisively {
            true => session.solver.reaching_edge(edge),
            false => session.solver.on_edge(edge, decisively),
        };
        let (terms, facts) = (session.solver.terms(), session.solver.facts(condition));
        let mut goal = Goal {
            origin,
            is_extra: edge.is_extra,
            is_searched,
            is_inside: terms.has_sequences(facts) || terms.has_sets(facts),
            ..Goal::new(vec![condition], relevance.clone(), edge.parameters.clone())
        };
        goal.frame = (self.shortcut)(session, &goal)?;
        if goal.frame.is_none() && !is_searched {
            if !session.is_satisfiable(&[condition])? {
                return Ok(None);
            }
            goal.candidates = count_candidates(session, &goal, self.drafts)?;
            if goal.candidates > 0 {
                return Ok(Some(goal));
            }
            goal.frame = frame_for(session, &goal)?;
        }
        let Some(frame) = &goal.frame else {
            return Ok(None);
        };
        goal.unavoidable = session.spec.special_cells(frame).collect();
        goal.candidates = count_candidates(session, &goal, self.drafts)?;
        Ok(Some(goal))
    }
}

pub(super) fn count_candidates(
    session: &mut Session<'_>,
    goal: &Goal,
    drafts: &[Draft],
) -> Result<usize, Halt> {
    let mut count = 0;
    for draft in drafts {
        count += usize::from(count < MOST_CANDIDATES && can_take(session, draft, goal)?);
    }
    Ok(count)
}

pub(super) fn can_take(
    session: &mut Session<'_>,
    draft: &Draft,
    goal: &Goal,
) -> Result<bool, Halt> {
    Ok(goal.suits(session.spec, &draft.frame)
        && session.is_satisfiable(&[&draft.constraints.all()[..], &goal.conditions].concat())?)
}

/// The most nominal valid frame on the edge, or else an error frame.
pub(super) fn frame_for(session: &mut Session<'_>, goal: &Goal) -> Result<Option<Frame>, Halt> {
    let spec = session.spec;
    let errors = || {
        spec.cells()
            .filter(|&cell| spec.choice(cell).role.is_error())
    };
    for validity in [Validity::Valid, Validity::Partial] {
        let mut rules = vec![goal.relevance.clone()];
        rules.extend(
            (validity == Validity::Partial)
                .then(|| Formula::Any(errors().map(Formula::Is).collect())),
        );
        let mut region = spec.region(&spec.facts(validity), rules, goal.conditions.clone());
        let tiers = nominal_preferences(session, validity)?;
        let has_one_error_at_most = |frame: &Frame| {
            errors()
                .filter(|cell| frame[cell.column] == Some(cell.value))
                .count()
                <= 1
        };
        if let Some(frame) = session
            .best_in(&mut region, &[], &tiers)?
            .filter(has_one_error_at_most)
        {
            return Ok(Some(frame));
        }
    }
    Ok(None)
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
