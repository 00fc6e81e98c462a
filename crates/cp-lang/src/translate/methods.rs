//! Hands a method call to the module for its receiver.

use syn::Expr;
use syn::ext::IdentExt;

use super::calls::{COMMON_METHODS, Call, arity};
use super::context::Context;
use super::sequences::{adaptors, building, strings};
use super::symbol::{Family, Symbol, Tokens};
use super::{
    calls, chars, compare, expressions, float_methods, functions, integers, names, options, sets,
    typing,
};
use crate::error::{Error, Result};

pub(super) fn arguments<'e>(
    cx: &mut Context<'_>,
    list: impl IntoIterator<Item = &'e Expr>,
) -> Result<Vec<(Symbol, Tokens<'e>)>> {
    list.into_iter()
        .map(|argument| {
            Ok((
                expressions::expression(cx, argument)?,
                argument as Tokens<'e>,
            ))
        })
        .collect()
}

pub(super) fn method_call(cx: &mut Context<'_>, call: &syn::ExprMethodCall) -> Result<Symbol> {
    let receiver = expressions::expression(cx, &call.receiver)?;
    let name = call.method.unraw().to_string();
    let arguments = match name.as_str() {
        // The message has no bearing on whether it panics.
        "expect" => call
            .args
            .iter()
            .map(|message| (Symbol::Opaque, message as Tokens<'_>))
            .collect(),
        _ => self::arguments(cx, &call.args)?,
    };
    let generic = match call.turbofish.as_ref().and_then(|list| list.args.first()) {
        Some(syn::GenericArgument::Type(ty)) => Some(ty),
        _ => None,
    };
    let call = Call::new(&name, &call.method, arguments);
    method(cx, &receiver, &Call { generic, ..call })
}

pub(super) fn method(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    if let (&Symbol::Float(code, precision), "min" | "max" | "clamp") = (receiver, &*call.name) {
        return float_methods::float_method(cx, code, precision, call);
    }
    if arity(COMMON_METHODS, &call.name) == Some(call.arguments.len()) {
        return common_method(cx, receiver, call);
    }
    match receiver {
        Symbol::Never => Ok(Symbol::Never),
        Symbol::Text(text) => strings::text_method(cx, text, call),
        Symbol::Int(..) | Symbol::Char(_) | Symbol::Bool(_) if call.name == "to_string" => {
            building::displayed(cx, receiver, call.tokens)
        }
        Symbol::Int(term, width) => integers::int_method(cx, *term, *width, call),
        Symbol::Char(term) => chars::char_method(cx, *term, call),
        Symbol::Float(code, precision) => float_methods::float_method(cx, *code, *precision, call),
        Symbol::Sum(Family::Option | Family::Result, sum) => {
            options::maybe_method(cx, receiver, &sum.content(), call)
        }
        Symbol::Set(set) => sets::set_method(cx, *set, call),
        Symbol::Bool(test) => {
            calls::check_method(cx, receiver, call, &[(1, "then then_some")])?;
            let (argument, tokens) = &call.arguments[0];
            let value = match call.name.as_str() {
                "then" => cx.guarded(*test, |cx| {
                    functions::apply(cx, argument, Vec::new(), *tokens)
                })?,
                _ => argument.clone(),
            };
            Ok(Symbol::option(*test, value))
        }
        Symbol::Range(bounds) if call.name == "contains" && call.arguments.len() == 1 => {
            let (value, tokens) = &call.arguments[0];
            compare::in_bounds(cx, value, bounds, *tokens).map(Symbol::Bool)
        }
        Symbol::Array(items) if call.name == "contains" && call.arguments.len() == 1 => {
            let (value, tokens) = &call.arguments[0];
            let each = items
                .iter()
                .map(|item| compare::equal(cx, value, item, *tokens));
            let each = each.collect::<Result<Vec<_>>>()?;
            Ok(Symbol::Bool(cx.terms.any(each)))
        }
        Symbol::Range(_) | Symbol::Array(_) | Symbol::Items(_) => {
            adaptors::items_method(cx, receiver, call)
        }
        Symbol::Variant(path) => Err(names::unknown_name(cx, path)),
        Symbol::Opaque => Err(typing::expected(
            cx,
            "a value with methods",
            receiver,
            call.tokens,
        )),
        _ => Err(Error::new(
            call.tokens,
            format!(
                "conditions cannot call `{}` on {}",
                call.name,
                typing::describe(cx, receiver)
            ),
            "a macro cannot see into your own methods: write out the test, as in `matches!(x, Kind::A | Kind::B)`",
        )),
    }
}

fn common_method(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    let Some(&(ref other, tokens)) = call.arguments.first() else {
        return Ok(receiver.clone());
    };
    Ok(Symbol::Bool(match call.name.as_str() {
        "eq" => compare::equal(cx, receiver, other, tokens)?,
        "ne" => {
            let equal = compare::equal(cx, receiver, other, tokens)?;
            cx.terms.not(equal)
        }
        "lt" | "le" => compare::less(cx, receiver, other, call.name == "le", tokens)?,
        "gt" | "ge" => compare::less(cx, other, receiver, call.name == "ge", tokens)?,
        "min" | "max" => return compare::extreme(cx, receiver, other, call.name == "max", tokens),
        _ => {
            let (high, high_tokens) = &call.arguments[1];
            let in_order = compare::less(cx, other, high, true, *high_tokens)?;
            cx.require(in_order);
            let raised = compare::extreme(cx, receiver, other, true, tokens)?;
            return compare::extreme(cx, &raised, high, false, *high_tokens);
        }
    }))
}
