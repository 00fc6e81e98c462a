//! `cargo cp cases`

use std::sync::Arc;

use cp_engine::spec::Spec;
use cp_engine::suite::{Coverage, Suite};
use serde::Serialize;

use crate::cases::{self, CaseJson, Cases, Separator};
use crate::console::Console;
use crate::diagnostic::Place;
use crate::error::Result;
use crate::flags::Selection;
use crate::specification::Specification;
use crate::{discover, json};

#[derive(clap::Args)]
pub struct Args {
    /// `melba` prints the specification itself, in the layout of a Melba listing
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    #[value(alias = "text")]
    Table,
    Json,
    Csv,
    Tsv,
    Melba,
}

struct Generated {
    specification: Specification,
    spec: Arc<Spec>,
    suite: Suite,
}

#[derive(Serialize)]
struct SuiteJson<'a> {
    name: String,
    location: Place,
    criterion: String,
    #[serde(serialize_with = "crate::json::coverage")]
    coverage: Coverage,
    lower_bound: usize,
    parameters: Vec<ParameterJson<'a>>,
    cases: Vec<CaseJson>,
}

#[derive(Serialize)]
struct ParameterJson<'a> {
    name: &'a str,
    r#type: &'a str,
    environment: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let mut specifications = discover::specifications(&args.selection, console)?;
    if !matches!(args.format, Format::Table | Format::Json) && specifications.len() > 1 {
        specifications = vec![discover::only(specifications)?];
    }
    let mut all = Vec::new();
    for mut specification in specifications {
        let solved = specification.suite();
        if let Some((spec, suite)) = specification.report(solved, console) {
            all.push(Generated {
                specification,
                spec,
                suite,
            });
        }
    }
    let Some(first) = all.first() else {
        return Ok(());
    };
    match args.format {
        Format::Table => {
            let tables: Vec<String> = all
                .iter()
                .map(|generated| generated.table(console.width()))
                .collect();
            console.emit_styled(&tables.join("\n"))
        }
        Format::Json => console.emit(&json::specifications(
            all.iter().map(Generated::json).collect(),
        )),
        Format::Csv => console.emit(&first.cases().separated(Separator::Comma)),
        Format::Tsv => console.emit(&first.cases().separated(Separator::Tab)),
        Format::Melba => console.emit(&cp_formats::listing(first.specification.declaration())),
    }
}

impl Generated {
    fn cases(&self) -> Cases<'_> {
        Cases::new(&self.specification, &self.spec, &self.suite.cases)
    }

    fn table(&self, width: Option<usize>) -> String {
        let summary = cases::summary(&self.spec, &self.suite);
        self.specification.heading(&summary, width) + &self.cases().table().render(width)
    }

    fn json(&self) -> SuiteJson<'_> {
        let parameters = self.spec.parameters.iter().map(|parameter| ParameterJson {
            name: parameter.name.shown(),
            r#type: &parameter.type_text,
            environment: parameter.is_environment,
        });
        SuiteJson {
            name: self.specification.name(),
            location: self.specification.place(),
            criterion: self.spec.options.criterion.to_string(),
            coverage: self.suite.coverage,
            lower_bound: self.suite.lower_bound,
            parameters: parameters.collect(),
            cases: self.cases().json(),
        }
    }
}
