//! Words for the ways in which solving and covering can fall short.

use cp_cover::Error;

use super::Halt;
use crate::spec::{Parameter, Spec};
use cp_ir::condition::ConditionId;
use cp_ir::limits;
use cp_lang::finding::{Finding, Site};
use cp_lang::options::{Criterion, Options};
use cp_lang::suggest;
use cp_solve::{Bound, BoundedVerdict, Stop};

pub(super) fn stopped(spec: &Spec, stop: Stop) -> Halt {
    Box::new(match stop {
        Stop::Undecided { conditions, reason } => {
            let (site, names) = name_conditions(spec, &conditions);
            let message =
                format!("the solver could not decide whether an input satisfies {names}: {reason}");
            let help = format!(
                "narrow the ranges with `#[assume(..)]`, simplify the condition, list inputs with \
                 `#[values(..)]`, or allow more than {} s with `#[cp_test(timeout = SECONDS)]`",
                spec.options.timeout_seconds
            );
            Finding::error("undecided", site, message).help(help)
        }
        Stop::NoSolver => {
            let message = "conditions need Z3, and `cp-runtime` was built without its `z3` feature";
            let help = "turn that feature on, or add `locked` to `#[cp_test(..)]` and run `cargo cp lock` on a machine with Z3";
            Finding::error("no-solver", spec.name.site, message).help(help)
        }
        Stop::NoWorker(reason) => {
            let message = format!("Z3 could not be started: {reason}");
            let help = "if Z3's library has moved or changed, or the program is gone, run `cargo clean` and build again";
            Finding::error("no-solver", spec.name.site, message).help(help)
        }
        Stop::Internal(what) => {
            let help = "this is a fault in cp-runtime: please report it with this specification";
            Finding::error(
                "internal",
                spec.name.site,
                format!("internal error: {what}"),
            )
            .help(help)
        }
    })
}

/// A type that cannot be read is taken for an enum, with the variants that conditions name.
pub(super) fn without_values(spec: &Spec, parameter: usize) -> Option<Halt> {
    let Parameter { name, ty, .. } = &spec.parameters[parameter];
    let mut enums = spec.conditions.types.enums_in((*ty)?).into_iter();
    let path = enums.find(|path| spec.conditions.variants(path).is_empty())?;
    let message = format!(
        "`{}` needs a value of `{path}`, which cannot be solved for",
        name.text
    );
    let help = "list the parameter's values with `#[values(..)]`, or take plain parameters and \
        build it in the test's body; if the type is an enum, name its variants in conditions";
    Some(Box::new(
        Finding::error("condition", name.site, message).help(help),
    ))
}

pub(super) fn refused(spec: &Spec, options: &Options, error: &Error) -> Halt {
    let weaker = match options.criterion {
        Criterion::AllCombinations => {
            "use `pairwise`, with `#[combine(..)]` for the categories that interact"
        }
        _ => "lower the strength, mark choices `#[single]`, set `budget = N`",
    };
    let (message, help) = match *error {
        Error::Aborted => {
            return stopped(spec, Stop::Internal("a question was dropped".to_owned()));
        }
        Error::TooHard => (
            "the selectors and exclusions are too hard to decide".to_owned(),
            "simplify them, or split the specification into several tests".to_owned(),
        ),
        Error::TooManyTuples { tuples, limit } => (
            format!(
                "there are {} combinations to cover, and the limit is {}",
                grouped(tuples),
                grouped(limit)
            ),
            "lower the strength, and use `#[combine(..)]` for the few categories that interact"
                .to_owned(),
        ),
        Error::TooManyRows { at_least, at_most } => {
            let size = match at_most {
                _ if at_least == at_most => grouped(at_least),
                _ if options.criterion == Criterion::AllCombinations => {
                    format!("up to {}", grouped(at_most))
                }
                _ => format!("at least {}", grouped(at_least)),
            };
            (
                format!(
                    "`{}` gives {size} tests here, and the limit is {}",
                    options.criterion,
                    grouped(options.max_cases as u128)
                ),
                if at_least > limits::CASES as u128 {
                    weaker.to_owned()
                } else {
                    format!("{weaker}, or raise the limit with `max_cases = N`")
                },
            )
        }
    };
    Box::new(Finding::error("limit", spec.name.site, message).help(help))
}

/// One warning for each bound, as a specification can meet the same one many times.
pub(super) fn bounded(spec: &Spec, mut verdicts: Vec<BoundedVerdict>) -> Vec<Finding> {
    verdicts.sort_by_cached_key(|verdict| {
        (
            verdict.bound,
            verdict.conditions.len(),
            verdict.conditions.clone(),
        )
    });
    let warn = |same: &[BoundedVerdict]| {
        let (site, names) = name_conditions(spec, &same[0].conditions);
        let others = match same.len() {
            1 => String::new(),
            _ => ", and likewise for other combinations".to_owned(),
        };
        let (tried, help) = describe(same[0].bound);
        let message =
            format!("no input for {names} was found among {tried}{others}; one may still exist");
        Finding::warning("bounded-verdict", site, message).help(help)
    };
    verdicts
        .chunk_by(|a, b| a.bound == b.bound)
        .map(warn)
        .collect()
}

/// The inputs that were tried, and what to do about the rest.
fn describe(bound: Bound) -> (String, &'static str) {
    match bound {
        Bound::Length(length) => (
            format!(
                "strings and sequences up to length {length}, and longer ones that repeat one or two values"
            ),
            "if one does, state its length in the condition or build it in `#[values(..)]`; if not, bound the length with `#[assume(..)]`",
        ),
        Bound::LengthLimit => (
            format!(
                "strings of up to {} bytes and sequences of up to {} items",
                grouped(cp_ir::limits::TEXT_BYTES as u128),
                grouped(cp_ir::limits::SEQUENCE_ITEMS as u128)
            ),
            "build a longer one in `#[values(..)]`, or bound the length with `#[assume(..)]`",
        ),
        Bound::Rounds => (
            format!(
                "inputs that take a loop up to {} rounds, and a recursion up to {} calls deep ({} if it branches), within the bounds on recursive types and on methods such as `replace`",
                cp_ir::limits::ROUNDS,
                cp_ir::limits::RECURSION,
                cp_ir::limits::BRANCHING_RECURSION
            ),
            "if one does, write the condition without the loop; if not, keep the inputs within that bound with `#[assume(..)]`",
        ),
        Bound::Items(items) => (
            format!(
                "collections of up to {items} items that hold strings or collections themselves"
            ),
            "if one does, build it in `#[values(..)]`; if not, bound the number of items with `#[assume(..)]`",
        ),
        Bound::FloatSearch => (
            "the floats that a search of fixed length tried".to_owned(),
            "if one does, list it in `#[values(..)]`; if not, narrow the floats with `#[assume(..)]`",
        ),
    }
}

/// The choices and assumptions behind `conditions`, and the place of the first.
fn name_conditions(spec: &Spec, conditions: &[ConditionId]) -> (Site, String) {
    let is_asked = |id: Option<ConditionId>| id.is_some_and(|id| conditions.contains(&id));
    let mut named: Vec<(Site, String)> = Vec::new();
    for cell in spec.cells() {
        let choice = spec.choice(cell);
        if is_asked(choice.condition) {
            named.push((choice.site, format!("`{}`", spec.path(cell))));
        } else if is_asked(choice.avoidance) {
            named.push((
                choice.site,
                format!("the opposite of `{}`", spec.path(cell)),
            ));
        }
    }
    for category in spec
        .categories
        .iter()
        .filter(|category| is_asked(category.gap))
    {
        named.push((
            category.name.site,
            format!("a gap in `{}`", category.name.shown()),
        ));
    }
    for assumption in spec
        .assumptions
        .iter()
        .filter(|assumption| is_asked(Some(assumption.condition)))
    {
        named.push((
            assumption.site,
            format!("the assumption `{}`", assumption.text),
        ));
    }
    match named.first() {
        Some(&(site, _)) => (
            site,
            suggest::list(named.into_iter().map(|(_, name)| name).collect()),
        ),
        None => (spec.name.site, "the conditions".to_owned()),
    }
}

fn grouped(number: u128) -> String {
    if number == u128::MAX {
        return "more than 10^38".to_owned();
    }
    match number / 1_000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1_000),
    }
}
