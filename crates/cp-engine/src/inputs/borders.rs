//! The edges that selectors and exclusions make.
//!
//! `#[when(leap.yes)] d29` forbids the 29th in a common year, and so draws a border that no
//! condition states. Code that gets the leap rule wrong fails only beside that border. So each edge
//! of `leap.yes`, such as the year 1900, is tried with the 29th where that is allowed, and with the
//! 28th where it is not.

use super::boundaries::Draft;
use super::goals::count_candidates;
use super::goals::{Goal, Origin};
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity, not, selector};
use crate::spec::{Cell, Formula, Spec};
use cp_ir::condition::ConditionId;

/// A rule that keeps an ordinary choice out of some frames.
struct Ban {
    cell: Cell,
    fact: Fact,
    /// True of those frames.
    applies: Formula,
}

/// Pairs the edges of a banned choice with those of the choices that decide the ban.
pub(super) fn border_goals(
    session: &mut Session<'_>,
    known: &[Goal],
    drafts: &[Draft],
) -> Result<Vec<Goal>, Halt> {
    let spec = session.spec;
    let edges_of = |cell: Cell| {
        let is_otherwise = spec.choice(cell).is_otherwise;
        known.iter().filter(move |goal| {
            let is_own = |owner: Cell| owner == cell || is_otherwise && owner.column == cell.column;
            goal.unavoidable.is_empty()
                && !goal.is_extra
                && !goal.is_searched
                && matches!(goal.origin, Origin::Choice(owner) if is_own(owner))
        })
    };
    let mut goals = Vec::new();
    for ban in spec.bans() {
        let own: Vec<&Goal> = edges_of(ban.cell).collect();
        let deciding: Vec<(usize, &Goal)> = (named_in(&ban.applies).into_iter())
            .flat_map(|cell| edges_of(cell).map(move |edge| (cell.column, edge)))
            .collect();
        if own.is_empty() && deciding.is_empty() || !takes_inputs_away(session, &ban)? {
            continue;
        }
        let offered = selector(&spec.categories[ban.cell.column].when);
        let banned = Formula::All(vec![offered, ban.applies.clone()]);
        let mut beside = Vec::new();
        for &edge in &own {
            if let Some(goal) = border_goal(session, &[edge], vec![banned.clone()], drafts)? {
                goals.push(goal);
                beside.push(edge);
            }
        }
        for (column, edge) in deciding {
            let others = spec
                .cells_in(column)
                .filter(|&cell| spec.choice(cell).is_ordinary());
            let instead: Vec<Formula> = others.map(|cell| given(&ban.applies, cell)).collect();
            let could_lift = not(Formula::All(instead.clone()));
            let allowed = vec![
                edge.relevance.clone(),
                Formula::Is(ban.cell),
                Formula::Any(instead),
            ];
            goals.extend(border_goal(session, &[edge], allowed, drafts)?);
            for &outer in &beside {
                let relevance = vec![edge.relevance.clone(), banned.clone(), could_lift.clone()];
                goals.extend(border_goal(session, &[edge, outer], relevance, drafts)?);
            }
        }
    }
    Ok(goals)
}

/// A ban that the conditions imply, or whose inputs other choices take, draws no border.
fn takes_inputs_away(session: &mut Session<'_>, ban: &Ban) -> Result<bool, Halt> {
    let spec = session.spec;
    let mut facts = spec.facts(Validity::Ordinary);
    facts.retain(|fact| *fact != ban.fact);
    let mut lifted = spec.region(&facts, vec![ban.applies.clone()], Vec::new());
    if !session.allows_in(&mut lifted, &[ban.cell])? {
        return Ok(false);
    }
    let Some(condition) = spec.choice(ban.cell).condition else {
        return Ok(true);
    };
    let facts = spec.facts(Validity::Valid);
    let mut others = spec.region(&facts, vec![ban.applies.clone()], vec![condition]);
    Ok(!session.allows_in(&mut others, &[])?)
}

/// All of `edges` at once, if a frame of ordinary choices that meets `relevance` can be on them.
fn border_goal(
    session: &mut Session<'_>,
    edges: &[&Goal],
    relevance: Vec<Formula>,
    drafts: &[Draft],
) -> Result<Option<Goal>, Halt> {
    let conditions: Vec<ConditionId> = (edges.iter().flat_map(|edge| &edge.conditions))
        .copied()
        .collect();
    if !session.is_satisfiable(&conditions)? {
        return Ok(None);
    }
    let mut parameters: Vec<usize> = (edges.iter().flat_map(|edge| &edge.parameters))
        .copied()
        .collect();
    parameters.sort_unstable();
    parameters.dedup();
    let mut goal = Goal::new(conditions, Formula::All(relevance), parameters);
    (goal.origin, goal.candidates) = (Origin::Border, count_candidates(session, &goal, drafts)?);
    if goal.candidates == 0 {
        let facts = session.spec.facts(Validity::Ordinary);
        let mut region = (session.spec).region(
            &facts,
            vec![goal.relevance.clone()],
            goal.conditions.clone(),
        );
        if !session.allows_in(&mut region, &[])? {
            return Ok(None);
        }
    }
    Ok(Some(goal))
}

impl Spec {
    fn bans(&self) -> Vec<Ban> {
        let selected = self.cells().filter_map(|cell| {
            Some(Ban {
                cell,
                fact: Fact::Selector(cell),
                applies: not(self.choice(cell).when.as_ref()?.formula.clone()),
            })
        });
        let excluded = self
            .exclusions
            .iter()
            .enumerate()
            .flat_map(|(index, rule)| {
                named_in(&rule.formula).into_iter().map(move |cell| Ban {
                    cell,
                    fact: Fact::Exclusion(index),
                    applies: given(&rule.formula, cell),
                })
            });
        (selected.chain(excluded))
            .filter(|ban| self.choice(ban.cell).is_ordinary())
            .collect()
    }
}

/// `formula`, for frames that hold `cell`.
fn given(formula: &Formula, cell: Cell) -> Formula {
    let each = |parts: &[Formula]| parts.iter().map(|part| given(part, cell)).collect();
    match formula {
        Formula::Is(other) if *other == cell => Formula::All(Vec::new()),
        Formula::Is(other) if other.column == cell.column => Formula::Any(Vec::new()),
        Formula::Is(other) => Formula::Is(*other),
        Formula::Not(inner) => not(given(inner, cell)),
        Formula::All(parts) => Formula::All(each(parts)),
        Formula::Any(parts) => Formula::Any(each(parts)),
    }
}

fn named_in(formula: &Formula) -> Vec<Cell> {
    let mut cells = match formula {
        Formula::Is(cell) => vec![*cell],
        Formula::Not(inner) => named_in(inner),
        Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(named_in).collect(),
    };
    cells.sort_unstable();
    cells.dedup();
    cells
}
