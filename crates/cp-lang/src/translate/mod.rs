//! Translates Rust expressions to terms, by running them on symbols.
//!
//! Each place that can panic adds a requirement, under the tests that lead to it.
//! `n == 0 || 10 / n > 2` requires a divisor other than zero only where `n == 0` fails, so it never
//! panics. Both sides of a branch are run, and their symbols are merged.
//!
//! Each module is functions over the [`Context`], or over the terms alone where they need no more.

mod arithmetic;
mod calls;
mod chars;
mod compare;
mod constructors;
mod context;
mod control;
mod derives;
mod enums;
mod environment;
mod expressions;
mod float_methods;
mod floats;
mod functions;
mod impls;
mod inference;
mod integers;
mod literals;
mod merge;
mod methods;
mod names;
mod numbers;
mod operators;
mod options;
mod own_types;
mod parameters;
mod paths;
mod patterns;
mod predicates;
mod sequences;
mod sets;
mod symbol;
mod typing;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::Term;

use crate::error::{Error, Result};
use context::Context;
use environment::Environment;
use symbol::Tokens;

pub(super) use constructors::validity;
pub(crate) use derives::{array_length, surely_holds};
pub(super) use environment::Names;

/// How many operations may each depend on the one before. Evaluation recurses this deep.
const MAX_TERM_DEPTH: u32 = 2_500;

/// The result of a translation.
struct Translation {
    defined: Term,
    value: Term,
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
    Ok(all.add(result.defined, result.value, result.parameters))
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
    let (mut value, mut defined) = cx.isolated(&translate)?;
    if cx.start_again() {
        (value, defined) = cx.isolated(&translate)?;
    }
    cx.integers.check_literals()?;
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
