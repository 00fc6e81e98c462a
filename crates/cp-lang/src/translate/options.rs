//! The methods of `Option` and `Result`.

use cp_ir::term::Term;

use super::calls::{Call, Methods};
use super::context::Context;
use super::sequences::text;
use super::symbol::{Family, Maybe, Symbol};
use super::{calls, functions, merge, typing};
use crate::error::{Error, Result};

const OPTION_METHODS: Methods = &[
    (
        0,
        "is_some is_none unwrap unwrap_or_default as_deref copied cloned flatten",
    ),
    (
        1,
        "is_some_and is_none_or expect unwrap_or unwrap_or_else map and_then filter and or xor zip",
    ),
    (2, "map_or"),
];

const RESULT_METHODS: Methods = &[
    (0, "is_ok is_err ok unwrap unwrap_or_default"),
    (1, "is_ok_and expect unwrap_or map"),
    (2, "map_or"),
];

pub(super) fn maybe_method(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    maybe: &Maybe,
    call: &Call<'_>,
) -> Result<Symbol> {
    let is_option = matches!(receiver, Symbol::Sum(Family::Option, _));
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
            let fallback = default_of(cx, value, call)?;
            merge::merge(cx, present, value, &fallback, tokens)?
        }
        "map" if is_option => Symbol::option(present, mapped(cx)?),
        "map" => Symbol::result(present, mapped(cx)?),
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

fn default_of(cx: &mut Context<'_>, like: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    Ok(match like {
        Symbol::Bool(_) => Symbol::Bool(Term::FALSE),
        Symbol::Int(_, width) => Symbol::Int(Term::ZERO, *width),
        Symbol::Set(set) => set.emptied(),
        Symbol::Text(_) => text::text_literal(cx.terms, ""),
        Symbol::Items(_) => Symbol::Array(Vec::new()),
        Symbol::Char(_) => Symbol::Char(Term::ZERO),
        Symbol::Float(_, precision) => Symbol::Float(Term::ZERO, *precision),
        Symbol::Sum(Family::Option, _) => Symbol::option(Term::FALSE, Symbol::Never),
        other => {
            let problem = format!(
                "conditions do not know the default of {}",
                typing::describe(cx, other)
            );
            return Err(Error::new(
                call.tokens,
                problem,
                "name it, with `unwrap_or(..)`",
            ));
        }
    })
}
