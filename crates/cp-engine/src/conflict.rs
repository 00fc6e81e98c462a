//! Finds a minimal set of facts that no frame satisfies, and puts it into words.

use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Rule, Spec};
use cp_ir::condition::ConditionId;
use cp_lang::finding::{Finding, Site};
use cp_lang::suggest;

/// Why no frame holds all of `cells`. Without any one of the facts, some frame would.
pub fn why_not(
    session: &mut Session<'_>,
    validity: Validity,
    cells: &[Cell],
) -> Result<Vec<Fact>, Halt> {
    let given: Vec<Fact> = cells.iter().copied().map(Fact::Chosen).collect();
    conflict(session, &given, validity)
}

/// The facts of `validity` that contradict `given`.
pub(crate) fn conflict(
    session: &mut Session<'_>,
    given: &[Fact],
    validity: Validity,
) -> Result<Vec<Fact>, Halt> {
    let mut facts = session.spec.facts(validity);
    // Earlier facts are preferred, and those about the given choices explain the most.
    facts.sort_by_key(|fact| match *fact {
        Fact::Condition(cell) | Fact::Selector(cell) => {
            !given.contains(&Fact::Chosen(cell)) && !given.contains(&Fact::Base(cell))
        }
        _ => true,
    });
    minimal(given, &facts, &mut |facts| is_consistent(session, facts))
}

pub(crate) fn is_consistent(session: &mut Session<'_>, facts: &[Fact]) -> Result<bool, Halt> {
    session.allows_in(&mut session.spec.region(facts, Vec::new(), Vec::new()), &[])
}

/// The assumptions that contradict `conditions`.
pub(crate) fn contradicting_assumptions(
    session: &mut Session<'_>,
    conditions: &[ConditionId],
) -> Result<Vec<Fact>, Halt> {
    let all: Vec<usize> = (0..session.spec.assumptions.len()).collect();
    let needed = minimal(&[], &all, &mut |indices| {
        let assumed = indices
            .iter()
            .map(|&index| session.spec.assumptions[index].condition);
        session.is_satisfiable_alone(
            &assumed
                .chain(conditions.iter().copied())
                .collect::<Vec<_>>(),
        )
    })?;
    Ok(needed.into_iter().map(Fact::Assumption).collect())
}

type Test<'a, T> = &'a mut dyn FnMut(&[T]) -> Result<bool, Halt>;

/// A minimal subset of `candidates` that is inconsistent with `given`, as all of them are. Halving
/// keeps the number of tests logarithmic in the number of candidates (Junker's QuickXplain).
///
/// Say that of `a b c d`, only `a` and `d` conflict. With `a b` given, the search in `c d` finds
/// that `d` is needed. With `d` given, the search in `a b` finds that `a` is.
pub(crate) fn minimal<T: Copy>(
    given: &[T],
    candidates: &[T],
    is_consistent: Test<'_, T>,
) -> Result<Vec<T>, Halt> {
    if candidates.is_empty() || !is_consistent(given)? {
        return Ok(Vec::new());
    }
    if candidates.len() == 1 {
        return Ok(candidates.to_vec());
    }
    let (early, late) = candidates.split_at(candidates.len() / 2);
    let from_late = minimal(&[given, early].concat(), late, is_consistent)?;
    let from_early = minimal(&[given, &from_late].concat(), early, is_consistent)?;
    Ok([from_early, from_late].concat())
}

impl Spec {
    /// Where a fact is written, and a clause that states it.
    pub fn describe(&self, fact: Fact) -> (Site, String) {
        let needs = |name: &str, rule: &Option<Rule>| {
            let (site, text) = rule
                .as_ref()
                .map_or((self.name.site, "true"), |rule| (rule.site, &rule.text));
            (site, format!("`{name}` is only for `{text}`"))
        };
        let at_choice = |cell: Cell, what: &str| {
            (
                self.choice(cell).name.site,
                format!("`{}` {what}", self.path(cell)),
            )
        };
        match fact {
            Fact::Chosen(cell) => at_choice(cell, "is chosen"),
            Fact::Base(cell) => at_choice(cell, "is a base choice"),
            Fact::Unwanted(cell) => at_choice(cell, "is not combined with ordinary choices"),
            Fact::Condition(cell) if self.choice(cell).is_otherwise => {
                at_choice(cell, "takes only what the other choices leave")
            }
            Fact::Condition(cell)
                if cell.value > 0 && !self.categories[cell.column].arms.is_empty() =>
            {
                let (path, choice) = (self.path(cell), self.choice(cell));
                (
                    choice.site,
                    format!(
                        "`{path}` means `{}` where no earlier choice holds",
                        choice.text
                    ),
                )
            }
            Fact::Condition(cell) => {
                let choice = self.choice(cell);
                (
                    choice.site,
                    format!("`{}` means `{}`", self.path(cell), choice.text),
                )
            }
            Fact::Assumption(index) => {
                let assumption = &self.assumptions[index];
                (assumption.site, format!("`{}` is assumed", assumption.text))
            }
            Fact::Selector(cell) => needs(&self.path(cell), &self.choice(cell).when),
            Fact::Applies(column) => needs(
                self.categories[column].name.shown(),
                &self.categories[column].when,
            ),
            Fact::Exclusion(index) => {
                let exclusion = &self.exclusions[index];
                (exclusion.site, format!("`{}` is excluded", exclusion.text))
            }
            Fact::Filled(column) => {
                let name = &self.categories[column].name;
                (name.site, format!("`{}` needs a choice", name.shown()))
            }
        }
    }

    /// Adds the facts of a conflict to a finding's message, and their places to the finding.
    pub(crate) fn because(&self, mut finding: Finding, facts: &[Fact]) -> Finding {
        let described: Vec<(Site, String)> =
            facts.iter().map(|&fact| self.describe(fact)).collect();
        if !described.is_empty() {
            let clauses =
                suggest::list(described.iter().map(|(_, clause)| clause.clone()).collect());
            finding.message = format!("{}, because {clauses}", finding.message);
        }
        finding.related.extend(described);
        finding
    }
}
