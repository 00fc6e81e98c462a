//! The criteria side by side, for `compare` and `report`.

use cp_engine::session::{Halt, Session};
use cp_engine::spec::Spec;
use cp_lang::options::{Criterion, Generator, Inputs, Options};
use serde::Serialize;

use crate::console::counted;
use crate::flags::generator_name;
use crate::json::Object;
use crate::progress::Stages;
use crate::specification::Specification;
use crate::table::Table;

pub const GENERATORS: [Generator; 2] = [Generator::Search, Generator::Ipog];

pub const LEGEND: &str = "* proven minimal: no smaller suite meets the criterion";

/// A criterion with more combinations can take minutes, so it runs only on request.
pub const MOST_TUPLES_UNASKED: u128 = 500_000;

#[derive(Serialize)]
pub struct Row {
    pub criterion: String,
    /// Whether it is the specification's own.
    pub current: bool,
    #[serde(flatten)]
    pub cost: Cost,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Cost {
    Known {
        combinations: u64,
        lower_bound: usize,
        /// By generator.
        sizes: Object<Size>,
    },
    Unknown {
        skipped: String,
    },
}

#[derive(Serialize)]
pub struct Size {
    pub cases: usize,
    /// Whether no smaller suite can exist.
    pub minimal: bool,
}

/// Compares the named criteria and the specification's own, or only its own if `is_asked`.
pub fn compare(
    session: &mut Session<'_>,
    is_asked: bool,
    generators: &[Generator],
    stages: &Stages,
) -> Result<Vec<Row>, Halt> {
    let spec = session.spec;
    let own = spec.options.criterion;
    let mut criteria = if is_asked {
        Vec::new()
    } else {
        Criterion::NAMED.map(|(_, criterion)| criterion).to_vec()
    };
    if !criteria.contains(&own) {
        criteria.insert(criteria.len().saturating_sub(1), own);
    }
    let (mut rows, mut weaker_bound) = (Vec::new(), 0);
    for criterion in criteria {
        stages.enter(criterion.to_string());
        let mut options = Options {
            criterion,
            budget: None,
            ..spec.options.clone()
        };
        if criterion != own {
            options.max_cases = options.max_cases.min(Options::default().max_cases);
        }
        let size = match criterion {
            Criterion::Strength(strength)
                if criterion != own && spec.tuple_count(strength) > MOST_TUPLES_UNASKED =>
            {
                Err(format!(
                    "`{criterion}` is slow here; run `cargo cp compare --criterion {criterion}` for it"
                ))
            }
            _ => cp_engine::analysis::compare(session, &options, generators)?,
        };
        let cost = match size {
            Ok(size) => {
                let mut lower_bound = size.lower_bound;
                // A suite of one strength also has each weaker one.
                if let Criterion::Strength(_) = criterion {
                    lower_bound = lower_bound.max(weaker_bound);
                    weaker_bound = lower_bound;
                }
                let sizes = size.frames.into_iter().map(|cases| Size {
                    cases,
                    minimal: cases == lower_bound,
                });
                let names = generators
                    .iter()
                    .map(|&generator| generator_name(generator));
                Cost::Known {
                    combinations: size.combinations,
                    lower_bound,
                    sizes: names.zip(sizes).collect(),
                }
            }
            Err(skipped) => Cost::Unknown { skipped },
        };
        rows.push(Row {
            criterion: criterion.to_string(),
            current: criterion == own,
            cost,
        });
    }
    Ok(rows)
}

/// How large a specification is.
pub fn summary(spec: &Spec) -> String {
    let choices = || spec.cells().map(|cell| spec.choice(cell));
    let errors = choices().filter(|choice| choice.role.is_error()).count();
    let singles = choices().filter(|choice| !choice.is_ordinary()).count() - errors;
    let selectors = choices().filter(|choice| choice.when.is_some()).count()
        + spec
            .categories
            .iter()
            .filter(|category| category.when.is_some())
            .count()
        + spec.exclusions.len();
    format!(
        "{}, {} {}, {} ({singles} single, {errors} error), {}",
        counted(spec.parameters.len(), "parameter"),
        spec.categories.len(),
        if spec.categories.len() == 1 {
            "category"
        } else {
            "categories"
        },
        counted(choices().count(), "choice"),
        counted(selectors, "selector"),
    )
}

pub fn table(rows: &[Row], generators: &[Generator]) -> Table {
    let names = generators
        .iter()
        .map(|&generator| generator_name(generator));
    let mut table = Table::new(
        ["criterion", "combinations"]
            .into_iter()
            .chain(names)
            .chain(["lower bound"]),
    );
    for row in rows {
        let mut cells = vec![format!(
            "{}{}",
            row.criterion,
            if row.current { " (current)" } else { "" }
        )];
        if let Cost::Known {
            combinations,
            lower_bound,
            sizes,
        } = &row.cost
        {
            cells.push(combinations.to_string());
            cells.extend(
                sizes.0.iter().map(|(_, size)| {
                    format!("{}{}", size.cases, if size.minimal { "*" } else { "" })
                }),
            );
            cells.push(lower_bound.to_string());
        }
        cells.resize(generators.len() + 3, "-".to_owned());
        table.row(cells);
    }
    table
}

/// What qualifies the table.
pub fn remarks(specification: &Specification, rows: &[Row]) -> Vec<String> {
    let options = &specification.declaration().options;
    let skipped = rows.iter().filter_map(|row| match &row.cost {
        Cost::Unknown { skipped } => Some(format!("Skipped: {skipped}")),
        Cost::Known { .. } => None,
    });
    let budget = (options.budget).map(|budget| format!("These sizes ignore `budget = {budget}`."));
    let inputs = (options.inputs != Inputs::Simplest)
        .then(|| "These sizes count one input per frame.".to_owned());
    let locked = (specification.rust())
        .and_then(|test| test.parsed.settings.locked.as_ref())
        .map(|_| "These sizes are for new suites, not the locked one.".to_owned());
    skipped.chain(budget).chain(inputs).chain(locked).collect()
}
