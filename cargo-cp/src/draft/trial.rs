//! Puts a specification through the real engine, and takes out whatever that objects to.

use std::collections::BTreeSet;
use std::sync::Arc;

use cp_engine::resolve::resolve;
use cp_lang::Definitions;
use cp_lang::finding::{Finding, Level, Location};
use cp_lang::syntax::{self, Parsed};

use super::code::Reason;
use super::package::Home;
use super::spec::{Choice, Parameter, Part, Spec, Values};

/// For one question about the pairs. One that takes longer would slow down every later `lock`.
const PAIR_SECONDS: u64 = 3;

/// For one question about an edge: half of the usual limit, which leaves room for a slower machine.
const EDGE_SECONDS: u64 = 10;

/// A draft whose pairs need more cases loses a category.
const MAX_FRAMES: usize = 128;

/// A condition with more terms takes the solver too long.
const MAX_TERMS: usize = 1_500;

/// After this many repairs, whole categories go.
const PATIENCE: usize = 8;

/// A specification in which the engine finds no fault.
pub struct Verified {
    pub spec: Spec,
    /// The cases that cover its pairs.
    pub frames: usize,
    /// The origins of the choices that the engine could not take.
    pub lost: Vec<String>,
}

/// A finding, and the part that it is about.
struct Objection(Part, Finding);

/// Whether `#[auto]` has choices for the type, and the engine has inputs for them.
pub fn has_auto(ty: &str, home: &Home) -> bool {
    let mut spec = Spec {
        name: "trial".to_owned(),

        ..Spec::default()
    };
    let (name, ty, values) = ("x".to_owned(), ty.to_owned(), Values::Auto);
    spec.parameters.push(Parameter {
        name,
        ty,
        is_mutable: false,
        values,
    });
    attempt(&spec, home, "pairwise").is_ok()
}

/// `budget` is the most that its suite may get.
pub fn verified(mut spec: Spec, home: &Home, budget: usize) -> Result<Verified, Reason> {
    let mut lost = Vec::new();
    for round in 0.. {
        let with_edges = |frames: usize| match has_hard_edges(&spec) {
            true => attempt(
                &spec,
                home,
                &format!(
                    "thorough, budget = {}, timeout = {EDGE_SECONDS}",
                    budget.max(frames)
                ),
            )
            .map(|_| frames),
            false => Ok(frames),
        };
        let pairs = attempt(
            &spec,
            home,
            &format!("pairwise, max_cases = {MAX_FRAMES}, timeout = {PAIR_SECONDS}"),
        );
        let objections = match pairs.and_then(with_edges) {
            Ok(frames) => return Ok(Verified { spec, frames, lost }),
            Err(objections) => objections,
        };
        if round >= PATIENCE || !repair(&mut spec, &objections, &mut lost) {
            let Some(category) = spec.categories.pop() else {
                let message = objections
                    .first()
                    .map_or("its draft cannot be read", |it| &it.1.message);
                return Err(format!("its inputs cannot be solved for: {message}"));
            };
            lost.extend(category.choices.into_iter().filter_map(|it| it.origin));
        }
    }
    unreachable!("each round takes something out")
}

/// Whether the edges of `thorough` may be too hard for the solver, though the pairs are not. Asking
/// for them takes many times as long, so it is done only for parts of a text and for products.
fn has_hard_edges(spec: &Spec) -> bool {
    let has_floats = spec
        .parameters
        .iter()
        .any(|it| it.ty == "f32" || it.ty == "f64");
    let is_hard = |text: &String| {
        ["[", ".parse", "split", ".trim", "find(", "strip_"]
            .iter()
            .any(|it| text.contains(it))
            || !has_floats && (text.contains(" * ") || text.contains("pow"))
    };
    let choices = spec.categories.iter().flat_map(|it| &it.choices);
    let traced = choices
        .filter(|it| it.origin.is_some())
        .filter_map(|it| it.condition.as_ref());
    let is_through_define = |text: &String| {
        spec.defines
            .iter()
            .any(|it| is_hard(&it.1) && spec.depends_on(text, &it.0))
    };
    traced
        .into_iter()
        .any(|it| is_hard(it) || is_through_define(it))
}

fn read(spec: &Spec, home: &Home, arguments: &str) -> Option<Parsed> {
    let lines: Vec<String> = spec.lines().into_iter().map(|it| it.1).collect();
    let item = format!("{} -> Outcome {{}}", lines.join("\n"))
        .parse()
        .ok()?;

    Some(syntax::parse_in(arguments.parse().ok()?, item, &|_| {
        Definitions::new(home.reader())
    }))
}

/// The number of cases.
fn attempt(spec: &Spec, home: &Home, arguments: &str) -> Result<usize, Vec<Objection>> {
    let Parsed {
        mut declaration,
        mut findings,
        ..
    } = read(spec, home, arguments).ok_or(Vec::new())?;
    if findings.is_empty() {
        match resolve(&mut declaration) {
            Ok(resolved) if !too_large(&resolved).is_empty() => findings = too_large(&resolved),
            Ok(resolved) => {
                let outcome = cp_engine::generate_from(&Arc::new(resolved));
                findings = outcome.findings;
                findings.retain(|it| it.level != Level::Note);
                if let (Some(suite), true) = (outcome.suite, findings.is_empty()) {
                    return Ok(suite.cases.len());
                }
            }
            Err(errors) => findings = errors,
        }
    }
    let lines = spec.lines();
    let objection = |finding: Finding| {
        let line = match declaration.sites.get(finding.site) {
            Some(Location::Tokens(first, _)) => lines.get(first.start().line.wrapping_sub(1)),
            _ => None,
        };
        Objection(line.map_or(Part::Other, |it| it.0), finding)
    };
    Err(findings.into_iter().map(objection).collect())
}

fn too_large(spec: &cp_engine::spec::Spec) -> Vec<Finding> {
    let conditions = &spec.conditions;
    let size = |it| {
        conditions
            .terms
            .reachable(&[conditions.get(it).value])
            .len()
    };
    // A choice's condition includes those before it, so only the first is to blame.
    let first = |category: &cp_engine::spec::Category| {
        let choice = category
            .choices
            .iter()
            .find(|it| it.condition.is_some_and(|it| size(it) > MAX_TERMS))?;
        Some(Finding::error(
            "limit",
            choice.site,
            "a condition is too large",
        ))
    };
    spec.categories.iter().filter_map(first).collect()
}

/// False if no objection points at something that can go.
fn repair(spec: &mut Spec, objections: &[Objection], lost: &mut Vec<String>) -> bool {
    if uncover(spec, objections) {
        return true;
    }
    let (mut doomed, mut is_changed) = (BTreeSet::new(), false);
    for Objection(part, finding) in objections {
        let is_loss = !["impossible-choice", "hidden-choice"].contains(&finding.code.as_str());
        match (*part, finding.code.as_str()) {
            (Part::Choice(category, choice), "base-conflict") => {
                is_changed |= spec.categories[category].choices[choice]
                    .mark
                    .take()
                    .is_some();
            }
            // A choice includes the negations of those before it, and the long ones make a question hard.
            (Part::Choice(category, choice), "undecided") => {
                let choices = &spec.categories[category].choices[..=choice];
                let length = |it: &Choice| {
                    it.origin
                        .as_ref()
                        .and(it.condition.as_ref())
                        .map_or(0, String::len)
                };
                let longest = choices.iter().map(length).max().unwrap_or_default();
                let is_suspect = |&it: &usize| {
                    if longest == 0 {
                        it == choice
                    } else {
                        length(&choices[it]) * 3 >= longest * 2
                    }
                };
                doomed.extend(
                    (0..=choice)
                        .filter(is_suspect)
                        .map(|it| (Part::Choice(category, it), true)),
                );
            }
            (Part::Parameter(index), _)
                if spec.parameters[index].values == Values::Solved
                    && !spec.is_auto(&spec.parameters[index]) =>
            {
                (spec.parameters[index].values, is_changed) = (Values::Auto, true);
            }
            (Part::Define(index), _) => {
                doomed.extend(users_of(spec, &spec.defines[index].0).map(|it| (it, true)))
            }
            (Part::Assumption(_) | Part::Category(_) | Part::Choice(..), _) => {
                doomed.extend([(*part, is_loss)])
            }
            _ => {}
        }
    }
    let mut last = None;
    // From the back, so that positions stay valid.
    for (part, is_loss) in doomed.into_iter().rev() {
        match part {
            _ if last.replace(part) == Some(part) => continue,
            Part::Assumption(index) if !spec.assumptions[index].is_needed => {
                drop(spec.assumptions.remove(index))
            }
            Part::Category(index) => lost.extend(
                spec.categories[index]
                    .choices
                    .drain(..)
                    .filter_map(|it| it.origin),
            ),
            Part::Choice(category, choice) => {
                let category = &mut spec.categories[category];
                lost.extend(category.choices[choice].origin.clone().filter(|_| is_loss));
                category.remove(choice);
            }
            _ => continue,
        }
        is_changed = true;
    }
    spec.categories.retain(|it| it.choices.len() > 1);
    is_changed
}

/// Moves each hidden choice before the errors that the code tests later. False if there is none.
fn uncover(spec: &mut Spec, objections: &[Objection]) -> bool {
    let hidden = objections.iter().filter(|it| it.1.code == "hidden-choice");
    let mut is_changed = false;
    // From the front, so that positions stay valid.
    for part in BTreeSet::from_iter(hidden.map(|it| it.0)) {
        if let Part::Choice(category, choice) = part
            && let Some(error) = spec.categories[category].error_ahead_of(choice)
        {
            spec.categories[category].choices[error..=choice].rotate_right(1);
            is_changed = true;
        }
    }
    is_changed
}

fn users_of<'a>(spec: &'a Spec, define: &'a str) -> impl Iterator<Item = Part> {
    let lines = spec.lines().into_iter();
    let is_user = move |(part, line): &(Part, String)| {
        matches!(part, Part::Assumption(_) | Part::Choice(..))
            && !line.trim_start().starts_with("//")
            && spec.depends_on(line.split_once(": ").map_or(line, |it| it.1), define)
    };
    lines.filter(is_user).map(|it| it.0)
}
