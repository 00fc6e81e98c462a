//! `cargo cp audit`

use std::path::PathBuf;

use cp_engine::regression::{self, Audit, AuditedCase, Contribution, EFFORT};
use cp_engine::spec::{Spec, cells_of};
use cp_engine::suite::Coverage;
use cp_formats::text;
use cp_lang::finding::Level;
use cp_lang::options::{Criterion, Inputs};
use itertools::Itertools;
use serde::Serialize;

use crate::cases::{CaseJson, Cases};
use crate::console::{Console, counted};
use crate::diagnostic::{Diagnostic, Place};
use crate::discover;
use crate::error::Result;
use crate::flags::{Selection, TextOrJson};
use crate::json::{self, Object};
use crate::sheet;
use crate::specification::Specification;
use crate::table::{Table, paragraph};

#[derive(clap::Args)]
pub struct Args {
    /// CSV with a column for each parameter, or JSON with an object for each row
    #[arg(long, value_name = "FILE")]
    inputs: PathBuf,

    /// Tables, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,

    #[command(flatten)]
    selection: Selection,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let file = text::read_table(&args.inputs, args.selection.reading.encoding)?;
    console.protect(&args.inputs);
    let mut specification = discover::one(&args.selection, console)?;
    let resolved = specification.resolve();
    let Some((spec, ())) = resolved.result else {
        specification.report(resolved, console);
        return Ok(());
    };
    let sheet = sheet::read(&file, &specification, &spec)?;
    if let Some(byte) = file.guessed_at {
        let (path, (line, _)) = (file.path.display(), file.line_and_column(byte));
        let message = format!("{path} is not Unicode, so line {line} was read as Windows-1252");
        let help = format!("if that is wrong, {}", text::GUESS_HELP);
        console.report(Diagnostic::new(Level::Warning, "encoding", message).help(help));
    }

    // The question is what the criterion still needs, whatever else shapes a generated suite.
    let options = &mut specification.declaration_mut().options;
    (options.inputs, options.budget) = (Inputs::Simplest, None);
    // Of `thorough`, the pairs are a requirement. The rest is what a budget allows.
    if options.criterion == Criterion::Thorough {
        options.criterion = Criterion::Strength(2);
        console.say("`thorough` is audited as `pairwise`: a row that adds no pair may still be a useful input");
    }
    options.max_cases = options.max_cases.saturating_add(sheet.rows.len());
    if args.selection.overrides.effort.is_none() {
        options.effort = options.effort.saturating_mul(EFFORT);
    }
    let solved = specification.solve(move |spec, stages| {
        stages.enter("completing the coverage");
        regression::audit(spec, sheet.rows)
    });
    let Some((spec, audit)) = specification.report(solved, console) else {
        return Ok(());
    };
    let report = Report {
        specification: &specification,
        spec: &spec,
        audit: &audit,
        unit: sheet.unit,
    };
    if !audit.additions.is_empty() || report.count(Contribution::Unfit) > 0 {
        console.fail();
    }
    match args.format {
        TextOrJson::Text => console.emit_styled(&report.text(console.width())),
        TextOrJson::Json => console.emit(&json::document(report.json())),
    }
}

struct Report<'a> {
    specification: &'a Specification,
    spec: &'a Spec,
    audit: &'a Audit,
    /// What the number of a row counts.
    unit: &'static str,
}

#[derive(Serialize)]
struct AuditJson<'a> {
    name: String,
    location: Place,
    criterion: String,
    #[serde(serialize_with = "crate::json::coverage")]
    coverage: Coverage,
    #[serde(serialize_with = "crate::json::coverage")]
    singles_and_errors: Coverage,
    rows: Vec<GivenCaseJson<'a>>,
    new_cases: Vec<CaseJson>,
}

#[derive(Serialize)]
struct GivenCaseJson<'a> {
    number: usize,
    verdict: &'static str,
    reason: Option<&'a str>,
    frame: Object<&'a str>,
}

impl<'a> Report<'a> {
    fn count(&self, kind: Contribution) -> usize {
        self.audit
            .given
            .iter()
            .filter(|row| row.contribution == kind)
            .count()
    }

    fn additions(&self) -> Cases<'a> {
        Cases::new(self.specification, self.spec, &self.audit.additions)
    }

    fn text(&self, width: Option<usize>) -> String {
        let Audit {
            coverage,
            special,
            given: rows,
            additions,
        } = self.audit;
        let mut summary = format!(
            "{}, {} of {} {} covered",
            self.spec.options.criterion,
            coverage.covered,
            coverage.required,
            if regression::counts_frames(self.spec) {
                "frames"
            } else {
                "combinations"
            },
        );
        if special.required > 0 {
            summary += &format!(
                ", {} of {} single and error choices",
                special.covered, special.required
            );
        }
        let mut table = Table::new([self.unit, "verdict", "choices"]);
        for row in rows {
            let choices = || {
                cells_of(&row.frame)
                    .map(|cell| self.spec.path(cell))
                    .join(", ")
            };
            let detail = row.reason.clone().unwrap_or_else(choices);
            table.row([
                row.number.to_string(),
                row.contribution.name().to_owned(),
                detail,
            ]);
        }
        let counts = [
            Contribution::Needed,
            Contribution::Redundant,
            Contribution::Unfit,
        ];
        let counts = counts.map(|kind| format!("{} {}", self.count(kind), kind.name()));
        let tally = format!("{}: {}", counted(rows.len(), "row"), counts.join(", "));
        let rest = match additions.len() {
            0 => "The coverage is complete.\n".to_owned(),
            count => {
                let cases = self.additions().table().render(width);
                format!(
                    "{} would complete the coverage:\n{cases}",
                    counted(count, "new case")
                )
            }
        };
        let heading = self.specification.heading(&summary, width);
        format!(
            "{heading}\n{}\n{}\n{rest}",
            paragraph(&tally, width),
            table.render(width)
        )
    }

    fn json(&self) -> AuditJson<'a> {
        let spec = self.spec;
        let row = |row: &'a AuditedCase| GivenCaseJson {
            number: row.number,
            verdict: row.contribution.name(),
            reason: row.reason.as_deref(),
            frame: cells_of(&row.frame)
                .map(|cell| {
                    (
                        spec.categories[cell.column].name.shown(),
                        spec.choice(cell).name.shown(),
                    )
                })
                .collect(),
        };
        AuditJson {
            name: self.specification.name(),
            location: self.specification.place(),
            criterion: spec.options.criterion.to_string(),
            coverage: self.audit.coverage,
            singles_and_errors: self.audit.special,
            rows: self.audit.given.iter().map(row).collect(),
            new_cases: self.additions().json(),
        }
    }
}
