//! Compares selectors with conditions. It notes a selector that forbids inputs which the conditions
//! allow, and one that the conditions already imply.

use crate::session::{Halt, Session};
use crate::space::{Fact, Validity, not, selector};
use crate::spec::{Cell, Formula, Frame, Rule, Spec, cells_of, collect_columns};
use cp_lang::finding::{Finding, Level};
use cp_lang::suggest;

/// Combinations named for one selector.
const SHOWN: usize = 3;

/// A choice's selector, or an exclusion.
struct Restriction<'a> {
    fact: Fact,
    rule: &'a Rule,
    owner: Option<Cell>,
    /// True of the frames that it forbids.
    breach: Formula,
}

pub fn notes(session: &mut Session<'_>) -> Result<Vec<Finding>, Halt> {
    let mut notes = Vec::new();
    for restriction in restrictions(session.spec) {
        let breaches = find_breaches(session, &restriction)?;
        if let Some((cells, frame)) = breaches.first() {
            let input = input_reaching(session, cells, frame)?;
            notes.push(forbidden(session.spec, &restriction, &breaches, &input));
        } else if !lets_category_be_left_out(session, &restriction)? {
            let message = format!(
                "the conditions already imply {}",
                restriction.name(session.spec)
            );
            let help = "remove it: combinations that no input reaches are never generated";
            notes.push(
                Finding::new(
                    Level::Note,
                    "implied-selector",
                    restriction.rule.site,
                    message,
                )
                .help(help),
            );
        }
    }
    Ok(notes)
}

/// The part of an input for `frame` that bears on `cells`.
fn input_reaching(
    session: &mut Session<'_>,
    cells: &[Cell],
    frame: &Frame,
) -> Result<String, Halt> {
    let spec = session.spec;
    let conditions = spec.conditions_of(cells_of(frame));
    // Any other category may be why one is left out.
    let shown = match cells.iter().any(|cell| frame[cell.column].is_none()) {
        true => conditions.clone(),
        false => spec.conditions_of(cells.iter().copied()),
    };
    Ok(spec.show_input(&session.simplest(&conditions)?, &shown))
}

/// Forbidden combinations that inputs reach, each with a whole frame that holds it.
fn find_breaches(
    session: &mut Session<'_>,
    restriction: &Restriction<'_>,
) -> Result<Vec<(Vec<Cell>, Frame)>, Halt> {
    let spec = session.spec;
    let [errors, singles] = spec.prefer_ordinary();
    let tiers = [
        errors,
        singles,
        cells_of(&session.bases()?.choices)
            .map(Formula::Is)
            .collect(),
    ];
    let mut facts = spec.facts(Validity::Valid);
    facts.retain(|&fact| fact != restriction.fact);
    let mut rules = vec![restriction.breach.clone()];
    let mut found: Vec<(Vec<Cell>, Frame)> = Vec::new();
    let mut is_alone = false;
    while found.len() < SHOWN {
        let mut region = spec.region(&facts, rules.clone(), Vec::new());
        if let Some(frame) = session.best_in(&mut region, &[], &tiers)? {
            let cells = deciding_cells(spec, &restriction.breach, &frame);
            rules.push(not(Formula::All(
                cells.iter().copied().map(Formula::Is).collect(),
            )));
            found.push((cells, frame));
            // Further examples that need an error choice would only repeat this one.
            rules.extend(tiers[0].iter().cloned());
        } else if found.is_empty() && !is_alone {
            // Two selectors that forbid the same thing would hide each other.
            facts.retain(|fact| !matches!(fact, Fact::Selector(_) | Fact::Exclusion(_)));
            is_alone = true;
        } else {
            break;
        }
    }
    Ok(found)
}

/// Such a selector is needed even where the conditions imply it.
fn lets_category_be_left_out(
    session: &mut Session<'_>,
    restriction: &Restriction<'_>,
) -> Result<bool, Halt> {
    let spec = session.spec;
    let Some(owner) = restriction
        .owner
        .filter(|&cell| spec.choice(cell).is_ordinary())
    else {
        return Ok(false);
    };
    let category = &spec.categories[owner.column];
    let rules = vec![selector(&category.when), not(category.applies())];
    session.allows_in(
        &mut spec.region(&spec.facts(Validity::Partial), rules, Vec::new()),
        &[],
    )
}

/// The selectors and exclusions that relate conditions. One between listed values has no condition to compare with.
fn restrictions(spec: &Spec) -> Vec<Restriction<'_>> {
    let of_choices = spec.cells().filter_map(|cell| {
        let rule = spec.choice(cell).when.as_ref()?;
        let breach = Formula::All(vec![Formula::Is(cell), not(rule.formula.clone())]);
        Some(Restriction {
            fact: Fact::Selector(cell),
            rule,
            owner: Some(cell),
            breach,
        })
    });
    let exclusions = spec
        .exclusions
        .iter()
        .enumerate()
        .map(|(index, rule)| Restriction {
            fact: Fact::Exclusion(index),
            rule,
            owner: None,
            breach: rule.formula.clone(),
        });
    let relates_conditions = |restriction: &Restriction<'_>| {
        let mut columns = Vec::new();
        collect_columns(&restriction.breach, &mut columns);
        columns.retain(|&column| {
            spec.categories[column]
                .choices
                .iter()
                .any(|choice| choice.condition.is_some())
        });
        columns.len() > 1
            && columns
                .iter()
                .any(|&column| spec.categories[column].lists.is_none())
    };
    of_choices
        .chain(exclusions)
        .filter(relates_conditions)
        .collect()
}

impl Restriction<'_> {
    fn name(&self, spec: &Spec) -> String {
        match self.owner {
            Some(cell) => format!("the selector of `{}`", spec.path(cell)),
            None => "this exclusion".to_owned(),
        }
    }
}

fn forbidden(
    spec: &Spec,
    restriction: &Restriction<'_>,
    breaches: &[(Vec<Cell>, Frame)],
    input: &str,
) -> Finding {
    let is_left_out = |cell: Cell| cell.value == spec.categories[cell.column].choices.len();
    let part = |&cell: &Cell| match is_left_out(cell) {
        true => format!("no {}", spec.categories[cell.column].name.shown()),
        false => spec.path(cell),
    };
    let combination =
        |(cells, _): &(Vec<Cell>, Frame)| cells.iter().map(part).collect::<Vec<_>>().join(" && ");
    let mut message = format!(
        "{} forbids `{}`, which {input} reaches",
        restriction.name(spec),
        combination(&breaches[0])
    );
    if breaches.len() > 1 {
        message += &format!(
            "; likewise {}",
            suggest::quoted_list(breaches[1..].iter().map(combination))
        );
    }
    let mut note = Finding::new(
        Level::Note,
        "reachable-combination",
        restriction.rule.site,
        message,
    )
    .help("if this combination should be tested, loosen or remove the selector");
    let chosen = breaches[0]
        .0
        .iter()
        .filter(|&&cell| !is_left_out(cell) && spec.choice(cell).condition.is_some());
    note.related
        .extend(chosen.map(|&cell| spec.describe(Fact::Condition(cell))));
    note
}

/// A few of the frame's cells that make `formula` true whatever the others are.
fn deciding_cells(spec: &Spec, formula: &Formula, frame: &Frame) -> Vec<Cell> {
    let mut columns = Vec::new();
    collect_columns(formula, &mut columns);
    let cell = |&column: &usize| Cell {
        column,
        value: frame[column].unwrap_or(spec.categories[column].choices.len()),
    };
    let mut cells: Vec<Cell> = columns.iter().map(cell).collect();
    for index in (0..cells.len()).rev() {
        let removed = cells.remove(index);
        if truth(formula, &cells) != Some(true) {
            cells.insert(index, removed);
        }
    }
    cells
}

/// `None` where it depends on other columns.
fn truth(formula: &Formula, cells: &[Cell]) -> Option<bool> {
    let (parts, decisive) = match formula {
        Formula::Is(cell) => {
            return cells
                .iter()
                .find(|known| known.column == cell.column)
                .map(|known| known == cell);
        }
        Formula::Not(inner) => return truth(inner, cells).map(|truth| !truth),
        Formula::All(parts) => (parts, false),
        Formula::Any(parts) => (parts, true),
    };
    let truths: Vec<Option<bool>> = parts.iter().map(|part| truth(part, cells)).collect();
    match truths.contains(&Some(decisive)) {
        true => Some(decisive),
        false => (!truths.contains(&None)).then_some(!decisive),
    }
}
