//! The cases, and the controls that filter them by choice.

use cp_engine::spec::Category;
use cp_engine::suite::Case;
use itertools::Itertools;

use super::html::{self, Element, Markup, details, tag};
use super::subject::Generated;
use super::tree::{MOST_UNFOLDED, mark};
use crate::cases::{Cases, kind_name};
use crate::specification::Specification;

pub fn cases(specification: &Specification, generated: &Generated) -> Element {
    let Generated { spec, suite, .. } = generated;
    let statuses = generated.located.as_ref().map(|located| &located.statuses);
    let table = Cases::new(specification, spec, &suite.cases).table();
    let header = ["case", "kind"]
        .into_iter()
        .chain(statuses.map(|_| "result"));
    let header = header.chain(table.header()[1..].iter().map(String::as_str));
    let row = |(index, (case, cells)): (usize, (&Case, &Vec<String>))| {
        let status = statuses.map(|statuses| statuses[index].word());
        let example = spec.example(&case.name).map(|_| mark("example"));
        let kind = tag("span").with(mark(kind_name(case.kind))).with(example);
        let marks = [kind].into_iter().chain(status.map(mark));
        // The value that each of the filter's lists must have to keep this row.
        let choices = case.frame.iter().map(|&choice| key(choice));
        html::row(breakable(&cells[0]), marks)
            .each(cells[1..].iter().map(|cell| tag("td").with(cell)))
            .set(
                "data-frame",
                choices.chain(status.map(str::to_owned)).join(","),
            )
    };
    let rows = suite.cases.iter().zip(table.body()).enumerate().map(row);
    tag("div")
        .class("cases")
        .with(controls(generated))
        .with(html::table("Cases", header, rows))
}

fn controls(generated: &Generated) -> Element {
    let Generated { spec, suite, .. } = generated;
    let by_choice = |(column, category): (usize, &Category)| {
        let choices = category.choices.iter().enumerate();
        let options = choices.map(|(value, choice)| (key(Some(value)), choice.name.shown()));
        let is_optional = suite.cases.iter().any(|case| case.frame[column].is_none());
        let left_out = is_optional.then(|| (key(None), "(left out)"));
        select(category.name.shown(), options.chain(left_out))
    };
    let by_result = generated.located.as_ref().map(|located| {
        let statuses = located.statuses.iter().sorted().rev().dedup();
        select(
            "result",
            statuses.map(|it| (it.word().to_owned(), it.word())),
        )
    });
    let selects = spec.categories.iter().enumerate().map(by_choice);
    let filter = details("Filter by choice", spec.categories.len() <= MOST_UNFOLDED)
        .with(tag("div").class("filter").each(selects).with(by_result));
    tag("div").class("scripted").with(filter).with(
        tag("p")
            .with(tag("button").class("clear").with("Show all"))
            .with(" ")
            .with(tag("span").set("role", "status")),
    )
}

fn select<'a>(label: &str, options: impl Iterator<Item = (String, &'a str)>) -> Element {
    let option = |(value, text): (String, &str)| tag("option").set("value", value).with(text);
    let select = tag("select")
        .set("autocomplete", "off")
        .with(option((String::new(), "(any)")))
        .each(options.map(option));
    tag("label").with(tag("span").with(label)).with(select)
}

fn key(choice: Option<usize>) -> String {
    choice.map_or("-".to_owned(), |position| position.to_string())
}

/// A case's name, which may wrap between its choices.
fn breakable(name: &str) -> Element {
    let parts = name.split_inclusive("__");
    parts.fold(tag("span"), |span, part| {
        span.with(part).with(Markup("<wbr>"))
    })
}
