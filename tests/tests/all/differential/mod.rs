//! Random expressions with every supported operation, on random inputs: the engine's evaluator and
//! its solver must give what compiled Rust gives, and panic where it panics.

mod bodies;
mod compiled;
mod grammar;
mod inputs;
mod models;
mod patterns;
mod programs;
mod values;

use std::sync::Arc;
use std::time::Duration;

use cp_ir::condition::ConditionId;
use cp_ir::value::Value;
use cp_lang::conditions::ConditionBuilder;

use cp_solve::{Answer, Solver, Stop, with_solver};
use grammar::Sample;

use crate::random::{Random, seeds};

const OPERATIONS: &str = include_str!("operations.txt");
const TEXT_OPERATIONS: &str = include_str!("text_operations.txt");
/// A rare mixture, such as sets with bit operations, takes Z3 longer than a build would wait.
const PATIENCE: Duration = Duration::from_secs(60);
/// The evaluator takes all the inputs of a sample, and the solver the first.
const INPUTS: usize = 8;
/// Samples that share a solver, which is slow to start.
const BATCH: usize = 40;
/// No change of one parameter satisfies this, so the solver's shortcuts leave it to the encoding.
const GATE: &str = "(g == 1 && h == 1) || (g == 2 && h == 2)";

/// Something that must be true, or must not be, on one input.
struct Check {
    condition: ConditionId,
    expected: bool,
    inputs: Vec<Option<Value>>,
    /// What the solver is asked beside the condition, if it is asked.
    pins: Option<Vec<ConditionId>>,
    description: String,
}

fn parse(source: &str) -> syn::Expr {
    syn::parse_str(source).unwrap_or_else(|error| panic!("{source}: {error}"))
}

/// The checks of one sample, whose parameters are the last in `scope` and start at `first`.
fn checks(
    scope: &mut ConditionBuilder,
    first: usize,
    sample: &Sample,
    claims: &[Option<String>],
) -> Result<Vec<Check>, cp_lang::Error> {
    let (mut checks, gate) = (Vec::new(), scope.condition(&parse(GATE))?);
    for (input, claim) in claims.iter().enumerate() {
        let is_solved = sample.is_solved && input == 0;
        let mut inputs = vec![Some(Value::Unsigned(1)); first];
        let (mut pins, mut given) = (vec![gate], String::new());
        for (index, parameter) in (first..).zip(&sample.parameters) {
            let value = parameter.written(input);
            given += &format!(
                "\n    {}: {} = {value}",
                parameter.name, parameter.written_type
            );
            inputs.push(Some(parameter.values[input].clone()));
            if is_solved {
                pins.push(scope.is_value(index, &parse(&value))?);
            }
        }
        let statements = match claim {
            Some(claim) if !is_solved => vec![(claim.clone(), true)],
            Some(claim) => vec![(claim.clone(), true), (format!("!({claim})"), false)],
            None => vec![("true".to_owned(), false)],
        };
        for (statement, expected) in statements {
            let source = format!("{{ let v = {}; {statement} }}", sample.expression);
            checks.push(Check {
                condition: scope.condition(&parse(&format!("g == 0 || {source}")))?,
                expected,
                inputs: inputs.clone(),
                pins: (is_solved).then(|| pins.clone()),
                description: format!("`{source}` is {expected} for{given}"),
            });
        }
    }
    Ok(checks)
}

/// What the solver gets wrong.
fn solver_fault(
    solver: &mut Solver,
    check: &Check,
    pins: &[ConditionId],
) -> Result<Option<&'static str>, Stop> {
    let question = [&[check.condition], pins].concat();
    // This comes first, or the solver would recall the witness of the whole question.
    if check.expected {
        solver.take_bounded_verdicts();
        let answer = solver.check(&question[..question.len() - 1])?;
        if matches!(answer, Answer::Conflict(_)) && solver.take_bounded_verdicts().is_empty() {
            return Ok(Some(
                "proves, with the last parameter free, that it cannot be",
            ));
        }
    }
    let is_satisfiable = matches!(solver.check(&question)?, Answer::Satisfiable);
    Ok((is_satisfiable != check.expected).then_some("denies"))
}

#[derive(Default)]
struct Report {
    faults: Vec<String>,
}

impl Report {
    fn solve(mut self, solver: &mut Solver, checks: &[Check]) -> Report {
        for check in checks {
            let (Some(pins), claim) = (&check.pins, &check.description) else {
                continue;
            };
            match solver_fault(solver, check, pins) {
                Ok(None) => {}
                Ok(Some(verdict)) => self
                    .faults
                    .push(format!("the solver {verdict} that {claim}")),
                Err(stop) => self.faults.push(format!("{stop:?}, asked whether {claim}")),
            }
        }
        self
    }
}

pub fn declare(scope: &mut ConditionBuilder, name: &str, ty: &str) {
    let ty = scope.resolve(&syn::parse_str(ty).unwrap()).unwrap();
    scope.parameter(name, Some(ty));
}

/// `items` is the source that the samples may name things of.
fn compare(
    items: &str,
    samples: &[Sample],
    claims: &[Vec<Option<String>>],
    mut report: Report,
) -> Report {
    let mut scope = match items {
        "" => ConditionBuilder::default(),
        _ => ConditionBuilder::new(Default::default(), cp_tests::definitions(items)),
    };
    let (mut all, faults) = (Vec::new(), &mut report.faults);
    declare(&mut scope, "g", "u8");
    declare(&mut scope, "h", "u8");
    let mut first = 2;
    for (sample, claims) in samples.iter().zip(claims) {
        for parameter in &sample.parameters {
            declare(&mut scope, &parameter.name, &parameter.written_type);
        }
        match checks(&mut scope, first, sample, claims) {
            Ok(checks) => all.extend(checks),
            Err(error) => faults.push(format!("`{}` is refused: {error}", sample.expression)),
        }
        first += sample.parameters.len();
    }
    let conditions = Arc::new(scope.finish());
    all.retain(|check| {
        let agrees = conditions.holds(check.condition, &check.inputs) == check.expected;
        faults
            .extend((!agrees).then(|| format!("the evaluator denies that {}", check.description)));
        agrees
    });
    // The solver is slow, and would only repeat what the evaluator has found.
    if !report.faults.is_empty() {
        return report;
    }
    let solve = move |solver: &mut Solver| report.solve(solver, &all);
    cp_tests::use_z3();
    with_solver(conditions, PATIENCE, solve).unwrap_or_else(|stop| {
        let expressions = Vec::from_iter(samples.iter().map(|sample| &sample.expression));
        panic!("{stop:?} in one of {expressions:#?}")
    })
}

fn assert_agrees(seed: u64, items: &str, samples: &[Sample], claims: &[Vec<Option<String>>]) {
    let mut report = Report::default();
    for (samples, claims) in samples.chunks(BATCH).zip(claims.chunks(BATCH)) {
        report = compare(items, samples, claims, report);
    }
    assert!(
        report.faults.is_empty(),
        "seed {seed}:\n{}",
        report.faults.join("\n")
    );
}

/// Each of the operations in `outermost`, with operands from those in `all`.
fn assert_table_agrees(name: &str, outermost: &[&str], all: &[&str]) {
    let [outermost, all] = [outermost, all].map(grammar::operations);
    for seed in seeds(1) {
        let samples = grammar::samples(&outermost, &all, &mut Random::new(seed));
        let claims = compiled::claims(name, &samples);
        let panics = claims.iter().flatten().filter(|claim| claim.is_none());
        let share = 100 * panics.count() / (samples.len() * INPUTS);
        assert!((2..40).contains(&share), "{share}% of the inputs panic");
        assert_agrees(seed, "", &samples, &claims);
    }
}

#[test]
fn scalars_options_and_sets_agree_with_compiled_rust() {
    assert_table_agrees("scalars", &[OPERATIONS], &[OPERATIONS]);
}

#[test]
fn strings_and_sequences_agree_with_compiled_rust() {
    assert_table_agrees("text", &[TEXT_OPERATIONS], &[OPERATIONS, TEXT_OPERATIONS]);
}

/// The engine lists the methods of a type when it meets an unknown one.
#[test]
fn every_supported_method_is_drawn() {
    let operations = grammar::operations(&[OPERATIONS, TEXT_OPERATIONS]).join("\n");
    let receivers = [
        ("i32", "x"),
        ("u8", "u8::try_from(x)"),
        ("bool", "x"),
        ("char", "x"),
        ("f64", "x"),
        ("Option<u8>", "x"),
        ("&str", "x"),
        ("&str", "x.chars()"),
        ("&[u8]", "x"),
        ("BTreeSet<u8>", "x"),
        ("BTreeSet<u8>", "x.iter()"),
    ];
    let mut missing = Vec::new();
    for (ty, receiver) in receivers {
        let mut scope = ConditionBuilder::default();
        declare(&mut scope, "x", ty);
        let refusal = scope.condition(&parse(&format!("{receiver}.qqqqqqqq()")));
        let message = refusal.unwrap_err().to_string();
        let (_, methods) = message.split_once("the supported methods are ").unwrap();
        let is_drawn = |name: &str| {
            ["(", "::<"]
                .iter()
                .any(|next| operations.contains(&format!(".{name}{next}")))
        };
        let absent = methods.split(", ").filter(|name| !is_drawn(name));
        missing.extend(absent.map(|name| format!("{ty}: {name}")));
    }
    assert!(
        missing.is_empty(),
        "the tables of operations lack {missing:?}"
    );
}
