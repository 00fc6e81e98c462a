//! The methods of `Option` and `Result`.

use cp_ir::term::Term;

use super::calls::{Call, Methods};
use super::context::Context;
use super::sequences::text;
use super::symbol::{Family, Maybe, Symbol, Tokens};
use super::{calls, conversions, functions, merge, typing};
use crate::error::{Error, Result};

const OPTION_METHODS: Methods = &[
    (
        0,
        "is_some is_none unwrap unwrap_or_default as_deref copied cloned flatten",
    ),
    (
        1,
        "is_some_and is_none_or expect unwrap_or unwrap_or_else map and_then filter and or xor zip \
         or_else ok_or ok_or_else",
    ),
    (2, "map_or map_or_else"),
];

const RESULT_METHODS: Methods = &[
    (0, "is_ok is_err ok err unwrap unwrap_err unwrap_or_default"),
    (
        1,
        "is_ok_and is_err_and expect unwrap_or unwrap_or_else map map_err and_then or_else",
    ),
    (2, "map_or map_or_else"),
];

pub(super) fn maybe_method(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    maybe: &Maybe,
    call: &Call<'_>,
) -> Result<Symbol> {
    let is_option = matches!(receiver, Symbol::Sum(Family::Option, _));
    if let Some(result) = with_error(cx, receiver, maybe, call)? {
        return Ok(result);
    }
    calls::check_method(
        cx,
        receiver,
        call,
        if is_option {
            OPTION_METHODS
        } else {
            RESULT_METHODS
        },
    )?;
    let (present, value) = (maybe.present, &*maybe.value);
    let absent = cx.terms.not(present);
    let tokens = call
        .arguments
        .last()
        .map_or(call.tokens, |(_, tokens)| *tokens);
    let first = call
        .arguments
        .first()
        .map_or(&Symbol::Never, |(argument, _)| argument);
    let mapped = |cx: &mut Context<'_>| {
        let function = call
            .arguments
            .last()
            .map_or(&Symbol::Never, |(argument, _)| argument);
        cx.guarded(present, |cx| {
            functions::apply(cx, function, vec![value.clone()], tokens)
        })
    };
    Ok(match call.name.as_str() {
        "is_some" | "is_ok" => Symbol::Bool(present),
        "is_none" | "is_err" => Symbol::Bool(absent),
        "unwrap" | "expect" => {
            cx.require(present);
            value.clone()
        }
        "is_some_and" | "is_ok_and" | "is_none_or" | "filter" => {
            let answer = mapped(cx)?;
            let answer = typing::truth(cx, &answer, tokens)?;
            match call.name.as_str() {
                "is_none_or" => Symbol::Bool(cx.terms.or(absent, answer)),
                "filter" => Symbol::option(cx.terms.and(present, answer), value.clone()),
                _ => Symbol::Bool(cx.terms.and(present, answer)),
            }
        }
        "unwrap_or" => merge::merge(cx, present, value, first, tokens)?,
        "unwrap_or_else" => {
            let fallback =
                cx.guarded(absent, |cx| functions::apply(cx, first, Vec::new(), tokens))?;
            merge::merge(cx, present, value, &fallback, tokens)?
        }
        "unwrap_or_default" => {
            let fallback = default_like(cx, value, call.tokens)?;
            merge::merge(cx, present, value, &fallback, tokens)?
        }
        "map" => Symbol::option(present, mapped(cx)?),
        "map_or" => {
            let result = mapped(cx)?;
            merge::merge(cx, present, &result, first, tokens)?
        }
        "and_then" | "and" | "flatten" | "zip" | "xor" => {
            let other = match call.name.as_str() {
                "and_then" => mapped(cx)?,
                "flatten" => value.clone(),
                _ => first.clone(),
            };
            combine_options(cx, maybe, &other, call)?
        }
        "or" => merge::merge(cx, present, receiver, first, tokens)?,
        _ => maybe.clone().into_option(),
    })
}

/// The methods that make, change or look at an error, or that call a function for `None`.
fn with_error(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    maybe: &Maybe,
    call: &Call<'_>,
) -> Result<Option<Symbol>> {
    let Symbol::Sum(family, sum) = receiver else {
        return Ok(None);
    };
    // The function for the failure takes the error, if there is one.
    let (is_ok, value, errors) = (maybe.present, &*maybe.value, &sum.first);
    let (fails, tokens) = (cx.terms.not(is_ok), call.tokens);
    let on = |cx: &mut Context<'_>,
              test,
              (function, tokens): &(Symbol, Tokens<'_>),
              arguments: &[Symbol]| {
        cx.guarded(test, |cx| {
            functions::apply(cx, function, arguments.to_vec(), *tokens)
        })
    };
    let only = std::slice::from_ref(value);
    Ok(Some(match (family, &*call.name, &call.arguments[..]) {
        (Family::Option, "ok_or", [(error, _)]) => {
            Symbol::either(is_ok, value.clone(), error.clone())
        }
        (Family::Option, "ok_or_else", [make]) | (Family::Result, "map_err", [make]) => {
            let error = conversions::or_opaque(cx, |cx| on(cx, fails, make, errors))?;
            Symbol::either(is_ok, value.clone(), error)
        }
        (_, "or_else", [make]) => {
            let other = on(cx, fails, make, errors)?;
            let kept = match family {
                Family::Option => receiver.clone(),
                Family::Result => Symbol::result(Term::TRUE, value.clone()),
            };
            merge::merge(cx, is_ok, &kept, &other, tokens)?
        }
        (_, "map_or_else", [otherwise, then]) => {
            let (otherwise, then) = (
                on(cx, fails, otherwise, errors)?,
                on(cx, is_ok, then, only)?,
            );
            merge::merge(cx, is_ok, &then, &otherwise, tokens)?
        }
        (Family::Option, ..) => return Ok(None),
        (_, "map", [change]) => {
            Symbol::either(is_ok, on(cx, is_ok, change, only)?, errors[0].clone())
        }
        (_, "and_then", [next]) => {
            let next = on(cx, is_ok, next, only)?;
            merge::merge(cx, is_ok, &next, &Symbol::error(errors[0].clone()), tokens)?
        }
        (_, "unwrap_or_else", [make]) => {
            let other = on(cx, fails, make, errors)?;
            merge::merge(cx, is_ok, value, &other, tokens)?
        }
        (_, "err", []) => Symbol::option(fails, errors[0].clone()),
        (_, "unwrap_err", []) => {
            cx.require(fails);
            errors[0].clone()
        }
        (_, "is_err_and", [test]) => {
            let answer = on(cx, fails, test, errors)?;
            let answer = typing::truth(cx, &answer, tokens)?;
            Symbol::Bool(cx.terms.and(fails, answer))
        }
        _ => return Ok(None),
    }))
}

fn combine_options(
    cx: &mut Context<'_>,
    first: &Maybe,
    second: &Symbol,
    call: &Call<'_>,
) -> Result<Symbol> {
    let second = match second {
        Symbol::Sum(Family::Option, second) => second.content(),
        Symbol::Never => return Ok(Symbol::option(Term::FALSE, Symbol::Never)),
        other => return Err(typing::expected(cx, "an `Option`", other, call.tokens)),
    };
    let both = cx.terms.and(first.present, second.present);
    let (a, b) = ((*first.value).clone(), (*second.value).clone());
    Ok(match call.name.as_str() {
        "zip" => Symbol::option(both, Symbol::tuple(vec![a, b])),
        "xor" => {
            let just_one = cx.terms.differs(first.present, second.present);
            Symbol::option(
                just_one,
                merge::merge(cx, first.present, &a, &b, call.tokens)?,
            )
        }
        _ => Symbol::option(both, b),
    })
}

pub(super) fn default_like(
    cx: &mut Context<'_>,
    like: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    Ok(match like {
        Symbol::Bool(_) => Symbol::Bool(Term::FALSE),
        Symbol::Int(_, width) => Symbol::Int(Term::ZERO, *width),
        Symbol::Set(set) => set.emptied(),
        Symbol::Text(_) => text::text_literal(cx.terms, ""),
        Symbol::Own(own, _) => super::derives::default_of_own(cx, own, tokens)?,
        Symbol::Items(_) | Symbol::Array(_) => Symbol::Array(Vec::new()),
        Symbol::Char(_) => Symbol::Char(Term::ZERO),
        Symbol::Float(_, precision) => Symbol::Float(Term::ZERO, *precision),
        Symbol::Sum(Family::Option, _) => Symbol::option(Term::FALSE, Symbol::Never),
        other => {
            let problem = format!(
                "conditions do not know the default of {}",
                typing::describe(cx, other)
            );
            return Err(Error::new(tokens, problem, "name it, with `unwrap_or(..)`"));
        }
    })
}
