//! Calls of closures, and of the functions of the standard library.

use cp_ir::term::{Domain, FloatType, Range, Term};
use cp_ir::types::Type;
use cp_ir::value::IntType;
use syn::Expr;

use super::calls::{Call, wrong_arity};
use super::context::Context;
use super::expressions::bare;
use super::inference::Inferred;
use super::paths::{joined_path, segments, standard_item};
use super::sequences::{building, parsing, regex, text};
use super::symbol::{Function, Symbol, Tokens};
use super::{expressions, float_methods, methods, own_types, patterns, sets, typing};
use crate::error::{Error, Result};

pub(super) fn function_call(cx: &mut Context<'_>, call: &syn::ExprCall) -> Result<Symbol> {
    let arguments = methods::arguments(cx, &call.args)?;
    let callee = expressions::expression(cx, &call.func);
    if let Ok(function @ Symbol::Function(kind)) = &callee
        && matches!(**kind, Function::Closure(..))
    {
        return apply(
            cx,
            function,
            arguments.into_iter().map(|(value, _)| value).collect(),
            call,
        );
    }
    let path = match bare(&call.func) {
        Expr::Path(path) => joined_path(path),
        _ => None,
    };
    match path {
        Some(path) => standard_function(cx, &path, arguments),
        None => Err(typing::expected(cx, "a function", &callee?, &call.func)),
    }
}

/// Calls a closure, or a function given by its path.
pub(super) fn apply(
    cx: &mut Context<'_>,
    function: &Symbol,
    arguments: Vec<Symbol>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let Symbol::Function(function) = function else {
        return Err(typing::expected(cx, "a closure", function, tokens));
    };
    let (closure, environment) = match &**function {
        Function::Closure(closure, environment) => (closure, environment),
        Function::Path(path) => {
            return standard_function(
                cx,
                path,
                arguments.into_iter().map(|value| (value, tokens)).collect(),
            );
        }
    };
    if closure.inputs.len() != arguments.len() {
        return Err(wrong_arity(
            "this closure",
            closure.inputs.len(),
            arguments.len(),
            tokens,
        ));
    }
    cx.within(environment.clone(), |cx| {
        for (pattern, argument) in closure.inputs.iter().zip(&arguments) {
            patterns::pattern(cx, pattern, argument)?;
        }
        let result = expressions::expression(cx, &closure.body)?;
        if let syn::ReturnType::Type(_, ty) = &closure.output {
            typing::ascribe(cx, &result, ty)?;
        }
        Ok(result)
    })
}

fn standard_function(
    cx: &mut Context<'_>,
    path: &syn::Path,
    mut arguments: Vec<(Symbol, Tokens<'_>)>,
) -> Result<Symbol> {
    let segments = segments(path);
    if let (Some("is_match"), [text, pattern]) =
        (segments.last().map(String::as_str), &arguments[..])
    {
        return regex::is_match(cx, text, pattern);
    }
    let (owner, name) = standard_item(&segments).unwrap_or_default();
    if let (Some(ty), [_, ..]) = (FloatType::from_name(owner), &arguments[..]) {
        return float_methods::float_call(cx, ty, name, path, arguments);
    }
    if let "BTreeSet" | "HashSet" = owner {
        return sets::set_constructor(cx, owner, name, &arguments, path);
    }
    let target = if owner == "char" {
        Some(Type::Char)
    } else {
        IntType::from_name(owner).map(Type::Int)
    };
    match (owner, name, &arguments[..], &target) {
        ("" | "Option", "Some", [(value, _)], _) => {
            return Ok(Symbol::option(Term::TRUE, value.clone()));
        }
        ("" | "Result", "Ok", [(value, _)], _) => {
            return Ok(Symbol::result(Term::TRUE, value.clone()));
        }
        (_, "from" | "try_from" | "from_u32", [(value, tokens)], Some(target)) => {
            return convert(cx, name, target, value, *tokens);
        }
        ("String", "new" | "default", [], _) => return Ok(text::text_literal(cx.terms, "")),
        ("Vec", "new" | "default", [], _) => return Ok(Symbol::Array(Vec::new())),
        ("String", "from", [(value, tokens)], _) => return building::displayed(cx, value, *tokens),
        ("Vec", "from", [(value @ (Symbol::Array(_) | Symbol::Items(_)), _)], _) => {
            return Ok(value.clone());
        }
        (_, "from_str_radix", [text, radix], Some(Type::Int(ty))) => {
            return parsing::parse_in_radix(cx, *ty, text, radix);
        }
        ("cmp" | "Ord", "min" | "max", [_, _], _)
        | ("str" | "String" | "Option" | "Vec", _, [_, ..], _) => {}
        (_, _, [_, ..], Some(_)) if !name.starts_with("from_") => {}
        _ => {
            let fields: Vec<Symbol> = arguments.into_iter().map(|(value, _)| value).collect();
            return own_types::call(cx, path, &fields)?
                .ok_or_else(|| unknown_function(path, &segments));
        }
    }
    let (receiver, tokens) = arguments.remove(0);
    if let Some(Type::Int(ty)) = target {
        typing::integer(cx, &receiver, Inferred::Known(ty), tokens)?;
    }
    methods::method(cx, &receiver, &Call::new(name, path, arguments))
}

/// `from`, `try_from` or `from_u32`, to an integer type or `char`.
fn convert(
    cx: &mut Context<'_>,
    name: &str,
    target: &Type,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let code = match value {
        Symbol::Int(..) if *target == Type::Char => {
            let source = if name == "from" {
                IntType::U8
            } else {
                IntType::U32
            };
            typing::integer(cx, value, Inferred::Known(source), tokens)?
        }
        Symbol::Int(code, _) | Symbol::Char(code) => *code,
        Symbol::Bool(truth) => cx.terms.indicator(*truth),
        Symbol::Never => Term::ZERO,
        other => return Err(typing::not_an_integer(cx, other, tokens)),
    };
    let (fits, converted) = if let Type::Int(ty) = *target {
        let range = Range::of(ty);
        (
            cx.terms.within(code, range),
            Symbol::int(cx.terms.narrow(code, range), ty),
        )
    } else {
        let range = Domain::Char.range();
        (
            cx.terms.admits(Domain::Char, code),
            Symbol::Char(cx.terms.narrow(code, range)),
        )
    };
    Ok(match name {
        "from" => {
            cx.require(fits);
            converted
        }
        "try_from" => Symbol::result(fits, converted),
        _ => Symbol::option(fits, converted),
    })
}

fn unknown_function(path: &syn::Path, segments: &[String]) -> Error {
    let name = segments.join("::");
    if segments
        .last()
        .is_some_and(|last| last.starts_with(char::is_uppercase))
    {
        let help =
            "take the data as a parameter of its own, or list whole values with `#[values(..)]`";
        return Error::new(
            path,
            format!("conditions do not support `{name}`, which holds data"),
            help,
        );
    }
    let help = match name.as_str() {
        "min" | "max" => format!("write `a.{name}(b)`"),
        _ => {
            "write its body in the condition, or name it with `#[define(name = |x| ..)]`".to_owned()
        }
    };
    Error::new(
        path,
        format!("a macro cannot see what the function `{name}` does"),
        help,
    )
}
