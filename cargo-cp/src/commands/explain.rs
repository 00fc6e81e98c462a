//! `cargo cp explain`

use std::path::Path;

use cp_engine::analysis::{self, Explanation};
use cp_engine::spec::{Cell, Spec};
use cp_engine::suite::{Case, Kind};
use cp_lang::declaration::{Declaration, Meaning};
use cp_lang::finding::Finding;
use cp_lang::suggest;
use serde::Serialize;

use crate::cases::{CaseJson, Cases};
use crate::console::Console;
use crate::diagnostic::{Place, Related};
use crate::error::{Error, Result};
use crate::flags::{Selection, TextOrJson};
use crate::json::Object;
use crate::specification::Specification;
use crate::table::paragraph;
use crate::{discover, json};

#[derive(clap::Args)]
#[command(mut_arg("paths", |paths| paths.value_name("CHOICE").required(true).help(WORDS)))]
pub struct Args {
    /// Sentences, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,

    #[command(flatten)]
    selection: Selection,
}

const WORDS: &str = "Choices such as `month.february`, and any files or folders to look in";

#[derive(Serialize)]
struct Answer {
    name: String,
    location: Place,
    choices: Vec<String>,
    possible: bool,
    #[serde(flatten)]
    evidence: Evidence,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Evidence {
    Input {
        frame: Object<String>,
        inputs: Object<serde_json::Value>,
        rust: Object<String>,
    },
    Conflict {
        conflict: Vec<Related>,
        reached_by: Option<String>,
    },
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let mut selection = args.selection.clone();
    let words;
    (selection.paths, words) = selection.paths.into_iter().partition(|word| is_path(word));
    let words: Vec<String> = words
        .iter()
        .flat_map(|word| choices_in(&word.to_string_lossy()))
        .collect();
    if words.is_empty() {
        return Err(Error::new("no choice is named")
            .help("write, for example, `cargo cp explain month.february day.d30`"));
    }
    let mut answers = Vec::new();
    for (mut specification, cells) in with_choices(
        discover::specifications(&selection, console)?,
        &words,
        console,
    )? {
        let mut solved = specification.solve(|spec, _| analysis::explain(spec, &cells));
        // Other warnings are for `check`, but this one qualifies the answer.
        solved
            .findings
            .retain(|finding| finding.is_error() || finding.code == "bounded-verdict");
        if let Some((spec, explanation)) = specification.report(solved, console) {
            answers.push(answer(&specification, &spec, &cells, explanation));
        }
    }
    match args.format {
        _ if answers.is_empty() => Ok(()),
        TextOrJson::Json => console.emit(&json::specifications(answers)),
        TextOrJson::Text => {
            let texts: Vec<String> = answers
                .iter()
                .map(|answer| answer.text(console.width()))
                .collect();
            console.emit(&texts.join("\n"))
        }
    }
}

/// Answers, and those of `locate`, join choices with ` && `, and may be pasted as they are.
fn choices_in(word: &str) -> Vec<String> {
    let parts = word.split(" && ").filter(|it| *it != "&&");
    parts.map(str::to_owned).collect()
}

fn is_path(word: &Path) -> bool {
    word.exists() || discover::is_rust(word) && word.components().count() > 1
}

/// The specifications that have all of these choices.
fn with_choices(
    all: Vec<Specification>,
    words: &[String],
    console: &mut Console,
) -> Result<Vec<(Specification, Vec<Cell>)>> {
    let (mut found, mut lacking) = (Vec::new(), Vec::new());
    for specification in all {
        let cells: Option<Vec<Cell>> = words
            .iter()
            .map(|word| cell_named(specification.declaration(), word))
            .collect();
        match cells {
            Some(mut cells) => {
                cells.sort();
                cells.dedup();
                found.push((specification, cells));
            }
            None => lacking.push(specification),
        }
    }
    if !found.is_empty() {
        return Ok(found);
    }
    // A mistake in a specification may be why it seems to lack the choice.
    for specification in &mut lacking {
        let mut solved = specification.resolve();
        solved.findings.retain(Finding::is_error);
        specification.report(solved, console);
    }
    if console.has_failed() {
        Ok(found)
    } else {
        Err(unknown(&lacking, words))
    }
}

/// `category.choice` or `category=choice`, by any spelling, or a choice that only one category has.
fn cell_named(declaration: &Declaration, word: &str) -> Option<Cell> {
    let (mut qualified, mut bare) = (Vec::new(), Vec::new());
    for (column, category) in declaration.categories.iter().enumerate() {
        let rests = [category.name.shown(), &category.name.text]
            .map(|name| word.strip_prefix(name)?.strip_prefix(['.', '=']));
        for (value, choice) in category.choices.iter().enumerate() {
            let mut spellings = vec![choice.name.shown(), &choice.name.text];
            if let Meaning::Value(code) = &choice.meaning {
                spellings.extend([&code.text, code.text.trim_matches('"')]);
            }
            if let Some(rank) = spellings
                .iter()
                .position(|&spelling| rests.contains(&Some(spelling)))
            {
                qualified.push((rank, Cell { column, value }));
            } else if spellings.contains(&word) {
                bare.push(Cell { column, value });
            }
        }
    }
    let only = bare.first().copied().filter(|_| bare.len() == 1);
    qualified.into_iter().min().map(|(_, cell)| cell).or(only)
}

fn unknown(specifications: &[Specification], words: &[String]) -> Error {
    let declarations = || specifications.iter().map(Specification::declaration);
    let Some(word) = words
        .iter()
        .find(|word| declarations().all(|declaration| cell_named(declaration, word).is_none()))
    else {
        return Error::new("no one specification has all of these choices")
            .help("ask about one specification at a time");
    };
    let paths: Vec<(String, &str)> = declarations()
        .flat_map(|declaration| &declaration.categories)
        .flat_map(|category| {
            category
                .choices
                .iter()
                .map(move |choice| (category.name.shown(), choice.name.shown()))
        })
        .map(|(category, choice)| (format!("{category}.{choice}"), choice))
        .collect();
    let mut alike = paths.iter().filter(|(_, choice)| choice == word);
    if let (Some((first, _)), Some((second, _))) = (alike.next(), alike.next()) {
        return Error::new(format!("several categories have a choice `{word}`"))
            .help(format!("name the category, as in `{first}` or `{second}`"));
    }
    let help = suggest::help(word, "choices", paths.iter().map(|(path, _)| path.as_str()));
    Error::new(format!("`{word}` is neither a choice nor a file")).help(help)
}

fn answer(
    specification: &Specification,
    spec: &Spec,
    cells: &[Cell],
    explanation: Explanation,
) -> Answer {
    let evidence = match explanation {
        Explanation::Possible { frame, inputs } => {
            let case = [Case {
                name: String::new(),
                kind: Kind::Ordinary,
                frame,
                inputs,
            }];
            let CaseJson {
                frame,
                inputs,
                rust,
                ..
            } = Cases::new(specification, spec, &case).json().remove(0);
            Evidence::Input {
                frame,
                inputs,
                rust,
            }
        }
        Explanation::Impossible { facts, reached_by } => {
            let mut conflict = specification.reasons(spec, &facts);
            if let Some(rivals) = cells
                .windows(2)
                .find(|pair| pair[0].column == pair[1].column)
            {
                let name = &spec.categories[rivals[0].column].name;
                conflict.push(Related {
                    message: format!("a frame holds only one choice of `{}`", name.shown()),
                    place: specification.place_of(name.site),
                });
            }
            Evidence::Conflict {
                conflict,
                reached_by,
            }
        }
    };
    Answer {
        name: specification.name(),
        location: specification.place(),
        choices: cells.iter().map(|&cell| spec.path(cell)).collect(),
        possible: matches!(evidence, Evidence::Input { .. }),
        evidence,
    }
}

impl Answer {
    fn text(&self, width: Option<usize>) -> String {
        let (name, choices) = (&self.name, self.choices.join(" && "));
        let list = |entries: &Object<String>, between: &str| {
            let parts: Vec<String> = entries
                .0
                .iter()
                .map(|(key, value)| format!("{key}{between}{value}"))
                .collect();
            parts.join(", ")
        };
        let mut lines = Vec::new();
        match &self.evidence {
            Evidence::Input { frame, rust, .. } => {
                lines.push(format!("{name}: `{choices}` is possible"));
                lines.extend(
                    (!rust.0.is_empty()).then(|| format!("  input: {}", list(rust, " = "))),
                );
                lines.push(format!("  frame: {}", list(frame, ".")));
            }
            Evidence::Conflict {
                conflict,
                reached_by,
            } => {
                lines.push(format!("{name}: no valid frame holds `{choices}`, because"));
                lines.extend(
                    conflict
                        .iter()
                        .map(|reason| format!("  {} ({})", reason.message, reason.place)),
                );
                lines.extend(
                    reached_by
                        .iter()
                        .map(|input| format!("Their conditions alone allow {input}.")),
                );
            }
        }
        lines
            .iter()
            .map(|line| paragraph(line, width) + "\n")
            .collect()
    }
}
