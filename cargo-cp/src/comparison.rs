//! The criteria side by side, for `compare` and `report`.

use cp_engine::analysis::Compared;
use cp_engine::spec::Spec;
use cp_lang::options::{Criterion, Generator, Inputs};
use serde::Serialize;

use crate::console::counted;
use crate::flags::generator_name;
use crate::json::Object;
use crate::specification::Specification;
use crate::table::Table;

pub const LEGEND: &str = "* proven minimal: no smaller suite meets the criterion";

#[derive(Serialize)]
pub struct CriterionCost {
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

/// `compared` has a size for each of `generators`.
pub fn costs(spec: &Spec, compared: &[Compared], generators: &[Generator]) -> Vec<CriterionCost> {
    let cost = |compared: &Compared| match &compared.size {
        Ok(size) => {
            let sizes = size.frames.iter().map(|&cases| Size {
                cases,
                minimal: cases == size.lower_bound,
            });
            let names = generators.iter().copied().map(generator_name);
            Cost::Known {
                combinations: size.combinations,
                lower_bound: size.lower_bound,
                sizes: names.zip(sizes).collect(),
            }
        }
        Err(reason) => Cost::Unknown {
            skipped: reason.clone(),
        },
    };
    let describe = |compared: &Compared| CriterionCost {
        criterion: compared.criterion.to_string(),
        current: compared.criterion == spec.options.criterion,
        cost: cost(compared),
    };
    compared.iter().map(describe).collect()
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

pub fn table(rows: &[CriterionCost], generators: &[Generator]) -> Table {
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
pub fn remarks(specification: &Specification, rows: &[CriterionCost]) -> Vec<String> {
    let options = &specification.declaration().options;
    let skipped = rows.iter().filter_map(|row| match &row.cost {
        Cost::Unknown { skipped } => Some(format!("Skipped: {skipped}")),
        Cost::Known { .. } => None,
    });
    let budget = (options.budget).map(|budget| format!("These sizes ignore `budget = {budget}`."));
    let inputs = (options.inputs != Inputs::Simplest)
        .then(|| "These sizes count one input per frame.".to_owned());
    let thorough = (rows.iter())
        .any(|row| row.criterion == Criterion::Thorough.to_string())
        .then(|| {
            "The size of `thorough` counts all its cases, and its lower bound only its pairs."
                .to_owned()
        });
    let locked = (specification.rust())
        .and_then(|test| test.parsed.settings.locked.as_ref())
        .map(|_| "These sizes are for new suites, not the locked one.".to_owned());
    skipped
        .chain(budget)
        .chain(inputs)
        .chain(thorough)
        .chain(locked)
        .collect()
}
