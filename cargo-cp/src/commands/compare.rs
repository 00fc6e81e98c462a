//! `cargo cp compare`

use cp_engine::analysis::{self, GENERATORS};
use serde::Serialize;

use crate::comparison::{self, CriterionCost};
use crate::console::Console;
use crate::diagnostic::Place;
use crate::error::Result;
use crate::flags::{Selection, TextOrJson};
use crate::table::paragraph;
use crate::{discover, json};

#[derive(clap::Args)]
pub struct Args {
    /// A table, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,

    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Compared {
    name: String,
    location: Place,
    criteria: Vec<CriterionCost>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let overrides = &args.selection.overrides;
    let is_asked = overrides.criterion().is_some();
    let generators = overrides
        .generator
        .map_or(GENERATORS.to_vec(), |only| vec![only]);
    let width = console.width();
    let (mut all, mut tables) = (Vec::new(), Vec::new());
    for mut specification in discover::specifications(&args.selection, console)? {
        let solved = specification.solve(|spec, stages| {
            analysis::compare(spec, is_asked, &generators, move |stage| {
                stages.enter(stage)
            })
        });
        if let Some((spec, sizes)) = specification.report(solved, console) {
            let criteria = comparison::costs(&spec, &sizes, &generators);
            let heading = specification.heading(&comparison::summary(&spec), width);
            let mut text = heading + &comparison::table(&criteria, &generators).render(width);
            for remark in comparison::remarks(&specification, &criteria) {
                text += &(paragraph(&remark, width) + "\n");
            }
            tables.push(text);
            all.push(Compared {
                name: specification.name(),
                location: specification.place(),
                criteria,
            });
        }
    }
    match args.format {
        _ if all.is_empty() => Ok(()),
        TextOrJson::Json => console.emit(&json::specifications(all)),
        TextOrJson::Text => {
            tables.push(paragraph(comparison::LEGEND, width) + "\n");
            console.emit_styled(&tables.join("\n"))
        }
    }
}
