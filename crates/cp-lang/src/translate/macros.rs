//! The macros of the standard library, and those that only log.

use cp_ir::term::Term;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Token};

use super::context::Context;
use super::expressions::unsupported;
use super::paths::segments;
use super::sequences::building;
use super::symbol::Symbol;
use super::{compare, conversions, expressions, patterns};
use crate::error::{Error, Result};

pub(super) fn call(cx: &mut Context<'_>, call: &syn::Macro) -> Result<Symbol> {
    cx.nested(call, |cx| expand(cx, call))
}

fn expand(cx: &mut Context<'_>, call: &syn::Macro) -> Result<Symbol> {
    let name = segments(&call.path).pop().unwrap_or_default();
    match name.as_str() {
        "matches" => {
            let (value, pattern, guard) = call.parse_body_with(parse_matches)?;
            let value = expressions::expression(cx, &value)?;
            cx.scoped(|cx| patterns::guarded_pattern(cx, &pattern, guard.as_ref(), &value))
                .map(Symbol::Bool)
        }
        "vec" => match call.parse_body_with(parse_repeat) {
            Ok((item, length)) => expressions::repeat(cx, &item, &length),
            Err(_) => expressions::array(cx, &arguments(call)?),
        },
        // Such a string is mostly a message, which no condition looks at.
        "format" if cx.environment.body.is_some() => {
            conversions::or_opaque(cx, |cx| building::format(cx, call))
        }
        "format" => building::format(cx, call),
        "panic" | "unreachable" | "todo" | "unimplemented" => {
            cx.require(Term::FALSE);
            Ok(Symbol::Never)
        }
        // Inputs must suit every profile, so a debug assertion counts, as an overflow does.
        "assert" | "assert_eq" | "assert_ne" | "debug_assert" | "debug_assert_eq"
        | "debug_assert_ne" => assertion(cx, &name, call),
        "trace" | "debug" | "info" | "warn" | "error" if is_logging(cx, call) => Ok(Symbol::unit()),
        _ if cx.environment.body.is_some() => Err(Error::new(
            &call.path,
            format!("conditions cannot see what `{name}!` does"),
            "they know `matches!`, `vec!`, `format!`, the assertions and the panics",
        )),
        _ => Err(unsupported(&call.path, &format!("`{name}!`"))),
    }
}

/// Whether the macro is known to be that of `log` or `tracing`, which changes no result.
fn is_logging(cx: &Context<'_>, call: &syn::Macro) -> bool {
    let path = segments(&call.path);
    cx.environment.body.is_some()
        && matches!(&path[..], [root, _] if root == "log" || root == "tracing")
}

fn assertion(cx: &mut Context<'_>, name: &str, call: &syn::Macro) -> Result<Symbol> {
    let compares = name.ends_with("_eq") || name.ends_with("_ne");
    let holds = match (&arguments(call)?[..], compares) {
        ([test, ..], false) => expressions::test(cx, test)?,
        ([left, right, ..], true) => {
            let left = expressions::expression(cx, left)?;
            let right = expressions::expression(cx, right)?;
            let equal = compare::equal(cx, &left, &right, call)?;
            match name.ends_with("_eq") {
                true => equal,
                false => cx.terms.not(equal),
            }
        }
        _ => {
            return Err(Error::new(
                call,
                "this asserts nothing",
                "add what is missing",
            ));
        }
    };
    cx.require(holds);
    Ok(Symbol::unit())
}

fn arguments(call: &syn::Macro) -> Result<Vec<Expr>> {
    let list = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    Ok(list.into_iter().collect())
}

fn parse_matches(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<Token![if]>>()?
        .map(|_| input.parse())
        .transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, guard))
}

fn parse_repeat(input: ParseStream<'_>) -> syn::Result<(Expr, Expr)> {
    let item = input.parse()?;
    input.parse::<Token![;]>()?;
    Ok((item, input.parse()?))
}
