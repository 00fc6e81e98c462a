//! Translates Rust expressions to terms, by running them on symbols.
//!
//! Each place that can panic adds a requirement, under the tests that lead to it.
//! `n == 0 || 10 / n > 2` requires a divisor other than zero only where `n == 0` fails, so it never
//! panics. Both sides of a branch are run, and their symbols are merged.
//!
//! Each module is functions over the [`Context`], or over the terms alone where they need no more.

mod arithmetic;
mod blocked;
mod bytes;
mod calls;
mod chars;
mod compare;
mod constants;
mod constructors;
mod context;
mod control;
mod conversions;
mod derives;
mod enums;
mod environment;
mod examples;
mod expressions;
mod float_methods;
mod floats;
mod flow;
mod functions;
mod generics;
mod hints;
mod impls;
mod inference;
mod integers;
mod invoke;
mod literals;
mod lookup;
mod loops;
mod macros;
mod members;
mod merge;
mod methods;
mod models;
mod names;
mod numbers;
mod operators;
mod options;
mod ordering;
mod outline;
mod own_types;
mod parameters;
mod paths;
mod patterns;
mod places;
mod predicates;
mod ranges;
mod sequences;
mod sets;
mod standard;
mod statements;
mod symbol;
mod typing;
mod validity;
mod variants;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::Term;

use crate::error::{Error, Result};
use context::Context;
use environment::Environment;
use symbol::Tokens;

pub(crate) use derives::{array_length, surely_holds};
pub(super) use environment::Names;
pub(super) use examples::pin;
pub(super) use validity::validity;

/// How many operations may each depend on the one before. Evaluation recurses this deep.
const MAX_TERM_DEPTH: u32 = 2_500;

/// The result of a translation.
struct Translation {
    defined: Term,
    value: Term,
    /// Evaluation goes past the bound of a loop or a recursion.
    beyond: Term,
    outline: Option<Term>,
    parameters: Vec<usize>,
}

pub(super) fn condition(
    names: &Names,
    all: &mut Conditions,
    expression: &syn::Expr,
) -> Result<ConditionId> {
    let result = run(Context::new(names, all), expression, |cx| {
        expressions::test(cx, expression)
    })?;
    let condition = all.add(result.defined, result.value, result.parameters);
    Ok(all.bound(condition, result.beyond, result.outline))
}

pub(super) fn is_value(
    names: &Names,
    all: &mut Conditions,
    parameter: usize,
    constant: &syn::Expr,
) -> Result<ConditionId> {
    let result = run(Context::new(names, all), constant, |cx| {
        let parameter = parameters::parameter(cx, parameter, constant)?;
        let environment = Environment {
            is_constant: true,
            ..Environment::default()
        };
        let value = cx.within(environment, |cx| expressions::expression(cx, constant))?;
        cx.floats.compares_bits = true;
        let is_same = compare::equal(cx, &parameter, &value, constant);
        cx.floats.compares_bits = false;
        is_same
    })?;
    refuse_panic(&result, constant)?;
    Ok(all.add(result.defined, result.value, result.parameters))
}

/// Checks the value of the given that was declared last.
pub(super) fn check_given(names: &Names, all: &mut Conditions, value: &syn::Expr) -> Result<()> {
    let result = run(Context::new(names, all), value, |cx| {
        cx.within(Environment::of_last_given(names), |cx| {
            expressions::expression(cx, value)
        })?;
        Ok(Term::TRUE)
    })?;
    refuse_panic(&result, value)
}

fn run(
    mut cx: Context<'_>,
    tokens: Tokens<'_>,
    translate: impl Fn(&mut Context<'_>) -> Result<Term>,
) -> Result<Translation> {
    let mut result = cx.isolated(&translate);
    // A wrong guess at a literal's type can also keep a loop from ending.
    while (result.is_ok() || cx.is_exhausted()) && cx.may_start_again() {
        cx.start_again();
        result = cx.isolated(&translate);
    }
    let (value, defined) = result?;
    cx.integers.check_literals()?;
    constants::note_values(&mut cx);
    let (mut beyond, has_met_depth) = (Term::FALSE, cx.has_met_depth);
    if cx.has_met_bound {
        cx.start_again();
        cx.ignores_panics = true;
        let (_, is_within) = cx.isolated(&translate)?;
        let tests = [cx.terms.is_meaningful(is_within), cx.terms.not(is_within)];
        beyond = cx.terms.all(tests);
    }
    if has_met_depth {
        let deeper = validity::is_too_deep(&mut cx);
        beyond = cx.terms.or(beyond, deeper);
    }
    let outline = match beyond {
        Term::FALSE => Some(value),
        _ => outline::of(&mut cx, &translate),
    };
    if cx.terms[value].depth.max(cx.terms[defined].depth) > MAX_TERM_DEPTH {
        let problem = format!("this condition chains more than {MAX_TERM_DEPTH} operations");
        return Err(Error::new(
            tokens,
            problem,
            "split it into several categories or assumptions",
        ));
    }
    Ok(Translation {
        defined,
        value,
        beyond,
        outline,
        parameters: cx.mentioned,
    })
}

fn refuse_panic(result: &Translation, tokens: Tokens<'_>) -> Result<()> {
    if result.defined == Term::FALSE {
        return Err(Error::new(
            tokens,
            "this value panics",
            "look for an overflow or a division by zero",
        ));
    }
    Ok(())
}
