//! The data that the script draws the pair matrix from, and the infeasible pairs as a list.

use cp_engine::analysis::InfeasiblePair;
use cp_engine::analysis::{MOST_PAIRS, Overview};
use cp_engine::spec::{Cell, Frame, Spec};

use cp_engine::suite::{Kind, Suite};
use itertools::Itertools;
use serde::Serialize;

use super::html::{self, Element, details, sentence, tag};
use crate::console::counted;
use crate::specification::Specification;

/// `PairData` in `report.js`.
#[derive(Serialize)]
struct Data<'a> {
    categories: Vec<&'a str>,
    /// The ordinary ones.
    choices: Vec<Choice<'a>>,
    frames: Vec<&'a Frame>,
    /// Positions in `choices`, in the order of the table that has the reasons.
    infeasible: Vec<[usize; 2]>,
}

#[derive(Serialize)]
struct Choice<'a> {
    column: usize,
    value: usize,
    name: &'a str,
}

pub fn matrix(
    specification: &Specification,
    spec: &Spec,
    suite: &Suite,
    analysis: &Overview,
) -> Element {
    let Some(infeasible) = &analysis.infeasible else {
        return sentence(&format!(
            "There are more than {MOST_PAIRS} pairs, too many to draw. Ask `cargo cp explain` about one."
        ));
    };
    let ordinary = spec.cells().filter(|&it| spec.choice(it).is_ordinary());
    let cells: Vec<Cell> = ordinary.collect();
    if cells.iter().all(|cell| cell.column == cells[0].column) {
        return sentence("There are no pairs: they take two categories with ordinary choices.");
    }
    let position = |cell: Cell| cells.partition_point(|&other| other < cell);
    let choice = |&cell: &Cell| Choice {
        column: cell.column,
        value: cell.value,
        name: spec.choice(cell).name.shown(),
    };
    let ordinary = suite.cases.iter().filter(|it| it.kind == Kind::Ordinary);
    let data = Data {
        categories: spec.categories.iter().map(|it| it.name.shown()).collect(),
        choices: cells.iter().map(choice).collect(),
        frames: ordinary.map(|case| &case.frame).collect(),
        infeasible: infeasible
            .iter()
            .map(|pair| pair.cells.map(position))
            .collect(),
    };
    let list = (!infeasible.is_empty()).then(|| {
        let row = |pair: &InfeasiblePair| {
            let name = pair.cells.map(|cell| spec.path(cell)).join(" && ");
            html::row(name, [sentence(&reason(specification, spec, pair))])
        };
        let table = html::table(
            "Infeasible pairs",
            ["pair", "why"],
            infeasible.iter().map(row),
        );
        details(counted(infeasible.len(), "infeasible pair"), false)
            .class("reasons")
            .with(table)
    });
    let matrix = tag("div")
        .class("pairs")
        .set("data-pairs", ascii_json(&data))
        .with(tag("noscript").with("The matrix needs JavaScript."));
    tag("div").with(matrix).with(list)
}

/// JSON may hold some control characters as they are, which HTML may not.
fn ascii_json(data: &Data<'_>) -> String {
    let json = serde_json::to_string(data).expect("the data holds no map");
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ ..0x7F) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escape).collect()
}

fn reason(specification: &Specification, spec: &Spec, pair: &InfeasiblePair) -> String {
    let Some(facts) = &pair.facts else {
        return "ask `cargo cp explain` for the reason".to_owned();
    };
    let reasons = specification.reasons(spec, facts);
    reasons.iter().map(|reason| &reason.message).join("; ")
}
