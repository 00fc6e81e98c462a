//! `cargo cp cases`

use std::sync::Arc;
use std::time::{Duration, Instant};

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
    /// `pict-json` has the shape of PICT's /f:json. `melba` prints the specification itself, as a listing
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    /// Print only the numbers of combinations and cases, and the time taken (PICT's /s)
    #[arg(long)]
    statistics: bool,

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
    PictJson,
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

#[derive(Serialize)]
struct PictCell<'a> {
    key: &'a str,
    value: &'a str,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let mut specifications = discover::specifications(&args.selection, console)?;
    let started = Instant::now();
    let takes_several = matches!(args.format, Format::Table | Format::Json) && !args.statistics;
    if !takes_several && specifications.len() > 1 {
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
        _ if args.statistics => console.emit(&first.statistics(started.elapsed())),
        Format::PictJson => console.emit(&first.pict_json()),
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

    /// With PICT's captions and columns, for the scripts that read them.
    fn statistics(&self, time: Duration) -> String {
        let (combinations, tests) = (self.suite.coverage.required, self.suite.cases.len());
        let seconds = time.as_secs();
        let (hours, minutes, seconds) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        format!(
            "Combinations:   {combinations}\nGenerated tests:{tests}\nGeneration time:{hours}:{minutes:02}:{seconds:02}\n"
        )
    }

    fn pict_json(&self) -> String {
        let rows = self.cases().rows();
        let cells = rows[1..].iter().map(|row| {
            let pairs = rows[0].iter().zip(row);
            Vec::from_iter(pairs.map(|(key, value)| PictCell { key, value }))
        });
        serde_json::to_string_pretty(&Vec::from_iter(cells)).expect("text can be written") + "\n"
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
