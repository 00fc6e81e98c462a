//! `From`, `Into`, their fallible kin, and the errors that `?` converts.

use cp_ir::term::Term;
use cp_ir::types::Type;
use cp_ir::value::IntType;
use syn::Expr;

use super::context::Context;
use super::hints::Hint;
use super::sequences::changing;
use super::symbol::{Symbol, Tokens};
use super::{hints, impls, places, standard, typing};
use crate::error::{Error, Result};

/// `Target::from(value)`, or `try_from` if it `may_fail`.
pub(super) fn convert(
    cx: &mut Context<'_>,
    target: &Hint,
    may_fail: bool,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let (from, try_from) = (("convert::From", "from"), ("convert::TryFrom", "try_from"));
    let succeed = |value| {
        if may_fail {
            Symbol::result(Term::TRUE, value)
        } else {
            value
        }
    };
    let written = |cx: &mut Context<'_>, method| match value {
        Symbol::Own(own, _) => impls::foreign(cx, own, target, method, &[value], tokens),
        _ => impls::call(cx, target, method, &[value], tokens),
    };
    let own = target.own(cx);
    if let Symbol::Never = value {
        return Ok(Symbol::Never);
    } else if own.is_some() && hints::may_have(cx, value, target) {
        return Ok(succeed(value.clone()));
    } else if own.is_some() || matches!(value, Symbol::Own(..)) {
        if may_fail && let Some(result) = written(cx, try_from)? {
            return Ok(result);
        }
        return written(cx, from)?
            .map(succeed)
            .ok_or_else(|| refusal(cx, value, tokens));
    }
    let name = if may_fail { "try_from" } else { "from" };
    match (target.outline(cx), target.standard_name(cx)) {
        (Some(Type::Array(_, length)), _) if may_fail && length <= cx.room() => {
            changing::as_array(cx, value, length, tokens)
        }
        (Some(Type::Bool), _) if matches!(value, Symbol::Bool(_)) => Ok(succeed(value.clone())),
        (_, Some("Option")) if !matches!(value, Symbol::Sum(..)) => {
            Ok(succeed(Symbol::option(Term::TRUE, value.clone())))
        }
        (_, Some(owner)) => {
            let path = [owner, name]
                .map(|part| syn::Ident::new(part, syn::spanned::Spanned::span(tokens)));
            let [owner, name] = &path;
            standard::function(
                cx,
                &syn::parse_quote!(#owner::#name),
                vec![(value.clone(), tokens)],
            )
        }
        _ => Err(refusal(cx, value, tokens)),
    }
}

fn refusal(cx: &Context<'_>, value: &Symbol, tokens: Tokens<'_>) -> Error {
    Error::new(
        tokens,
        format!(
            "conditions cannot tell what this conversion makes of {}",
            typing::describe(cx, value)
        ),
        "name the type, as in `i64::from(x)` or `u8::try_from(x)`",
    )
}

/// `value.into()` or `value.try_into()`. `None` leaves it to the value's own methods.
pub(super) fn into(
    cx: &mut Context<'_>,
    name: &str,
    value: &Symbol,
    target: Option<Hint>,
    tokens: Tokens<'_>,
) -> Result<Option<Symbol>> {
    let may_fail = name == "try_into";
    let target = target.map(|target| target.content().filter(|_| may_fail).unwrap_or(target));
    match (value, target) {
        (_, Some(target)) if target.identity(cx).is_some() => {
            convert(cx, &target, may_fail, value, tokens).map(Some)
        }
        // No number changes on the way, so its use can decide the type.
        (&Symbol::Int(term, _), _) if !may_fail && cx.environment.body.is_some() => Ok(Some(
            Symbol::Int(term, cx.integers.widths.open(IntType::I128, true)),
        )),
        (Symbol::Own(..), _) => Err(refusal(cx, value, tokens)),
        _ => Ok(None),
    }
}

/// What `Err` is given. Few conditions look at it, so one that cannot be read is left opaque.
pub(super) fn error_value(
    cx: &mut Context<'_>,
    written: &Expr,
    hint: Option<Hint>,
) -> Result<Symbol> {
    if cx.environment.body.is_none() {
        return places::kept(cx, written);
    }
    or_opaque(cx, |cx| hints::expecting(cx, written, hint))
}

/// The value that `build` gives, or an opaque one if it cannot be read and has no other effect.
pub(super) fn or_opaque(
    cx: &mut Context<'_>,
    build: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Symbol> {
    let (store, exits) = (cx.store.clone(), cx.flow.exits.len());
    match build(cx) {
        Err(_)
            if cx.store.is_same(&store) && cx.flow.exits.len() == exits && !cx.is_exhausted() =>
        {
            Ok(Symbol::Opaque)
        }
        result => result,
    }
}

/// The error that `?` returns for this one.
pub(super) fn returned_error(
    cx: &mut Context<'_>,
    error: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let target = cx
        .environment
        .result
        .clone()
        .and_then(|result| result.error(cx));
    match (error, target) {
        (Symbol::Never, _) => Ok(Symbol::Never),
        (Symbol::Opaque, _) | (_, None) => Ok(Symbol::Opaque),
        (_, Some(target)) => or_opaque(cx, |cx| convert(cx, &target, false, error, tokens)),
    }
}
