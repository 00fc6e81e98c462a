//! Calls of closures and of paths.

use cp_source::Target;
use syn::Expr;

use super::calls::{Call, wrong_arity};
use super::context::Context;
use super::environment::Environment;
use super::expressions::bare;
use super::hints::Hint;
use super::invoke::{Argument, Callee};
use super::lookup::Found;
use super::members::Owner;
use super::paths::{joined_path, segments};
use super::symbol::{Closure, Function, Symbol, Tokens};
use super::{
    bytes, constants, conversions, derives, expressions, flow, hints, impls, invoke, lookup,
    methods, models, names, outline, own_types, patterns, places, standard, typing,
};
use crate::error::{Error, Result};

pub(super) fn function_call(cx: &mut Context<'_>, call: &syn::ExprCall) -> Result<Symbol> {
    let path = match bare(&call.func) {
        Expr::Path(path) if !names::is_declared(cx, &path.path) => path,
        callee => {
            let arguments = methods::arguments(cx, &call.args)?;
            let arguments = arguments.into_iter().map(|(value, _)| value).collect();
            return match expressions::expression(cx, callee)? {
                Symbol::Function(function) => run(cx, &function, arguments, call),
                other => Err(typing::expected(cx, "a function", &other, &call.func)),
            };
        }
    };
    let (expected, found) = (hints::expected(cx, call), find(cx, path)?);
    let types = match &found {
        Found::Items(callees) if callees.len() == 1 => {
            invoke::parameter_types(cx, &callees[0], path)?
        }
        Found::Standard(standard) => vec![bytes::argument_type(standard)],
        Found::Nothing => bytes::argument_type(&path.path).map_or_else(
            || own_types::field_types(cx, &path.path),
            |ty| vec![Some(ty)],
        ),
        _ => Vec::new(),
    };
    let name = match &found {
        Found::Standard(standard) => segments(standard).join("::"),
        _ => String::new(),
    };
    if let ("std::mem::swap" | "std::mem::replace" | "std::mem::take", Some(first)) =
        (&*name, call.args.first())
    {
        return exchange(cx, &name, first, call.args.iter().nth(1));
    } else if let ("std::result::Result::Err", Some(error)) = (&*name, call.args.first()) {
        let ty = expected.and_then(|result| result.error(cx));
        return conversions::error_value(cx, error, ty).map(Symbol::error);
    }
    let mut arguments = Vec::new();
    for (position, written) in call.args.iter().enumerate() {
        let argument = match found {
            Found::Items(_) | Found::OfTrait(..) => {
                Argument::written(cx, written, types.get(position).cloned().flatten())?
            }
            _ => Argument::of(hints::expecting(
                cx,
                written,
                types.get(position).cloned().flatten(),
            )?),
        };
        arguments.push((argument, written as Tokens<'_>));
    }
    call_found(cx, path, found, arguments, expected)
}

fn find(cx: &mut Context<'_>, path: &syn::ExprPath) -> Result<Found> {
    // The regular expressions of conditions go by this name, wherever it is imported from.
    let is_regex = cx.environment.body.is_none()
        && path
            .path
            .segments
            .last()
            .is_some_and(|last| last.ident == "is_match");
    if is_regex || own_types::named(cx, &path.path, cp_source::Namespace::Value)?.is_some() {
        return Ok(Found::Nothing);
    }
    lookup::value(cx, path)
}

fn call_found(
    cx: &mut Context<'_>,
    path: &syn::ExprPath,
    found: Found,
    written: Vec<(Argument, Tokens<'_>)>,
    expected: Option<Hint>,
) -> Result<Symbol> {
    let arguments: Vec<Argument> = written
        .iter()
        .map(|(argument, _)| argument.clone())
        .collect();
    let values: Vec<(Symbol, Tokens<'_>)> = written
        .into_iter()
        .map(|(argument, tokens)| (argument.value, tokens))
        .collect();
    let (callees, fallback) = match found {
        Found::Standard(standard) => return standard::function(cx, &standard, values),
        Found::Nothing => {
            let fields: Vec<Symbol> = values.iter().map(|(value, _)| value.clone()).collect();
            return match (own_types::call(cx, &path.path, &fields)?, joined_path(path)) {
                (Some(built), _) => Ok(built),
                (None, Some(joined)) => standard::function(cx, &joined, values),
                (None, None) => Err(expressions::unsupported(path, "a path through a trait")),
            };
        }
        Found::Items(callees) if callees[0].item.kind() != cp_source::Kind::Function => {
            let function = constants::value(cx, &callees[0], path)?;
            return apply(
                cx,
                &function,
                values.into_iter().map(|(value, _)| value).collect(),
                path,
            );
        }
        Found::Items(callees) => {
            let fallback = (
                callees[0].self_type.clone(),
                callees[0].item.name().to_owned(),
            );
            (callees, fallback)
        }
        Found::Implied(ty, name) => (Vec::new(), (Some(ty), name)),
        Found::OfTrait(of_trait, ty, name) => {
            let ty = match ty {
                None if name == "try_from" => expected.clone().map(|ty| ty.content().unwrap_or(ty)),
                None if name == "from" || values.is_empty() => expected.clone(),
                None => hints::of_value(cx, &values[0].0),
                stated => stated,
            };
            (
                of_trait_for(cx, &of_trait, ty.as_ref(), &name, path)?,
                (ty, name),
            )
        }
    };
    match invoke::choose(cx, callees, &arguments, path)? {
        Some(callee) => outline::call(
            cx,
            &Callee {
                result: expected,
                ..callee
            },
            arguments,
            path,
        ),
        None => implied(cx, path, fallback, values, expected),
    }
}

pub(super) fn of_trait_for(
    cx: &mut Context<'_>,
    of_trait: &Target,
    ty: Option<&Hint>,
    name: &str,
    tokens: Tokens<'_>,
) -> Result<Vec<Callee>> {
    match ty.and_then(|ty| Owner::of_type(cx, ty)) {
        Some(owner) => owner.in_trait(cx, of_trait, name, tokens),
        None => Ok(Vec::new()),
    }
}

/// `Type::name(..)` where a derive or `std` gives the function.
fn implied(
    cx: &mut Context<'_>,
    path: &syn::ExprPath,
    (ty, name): (Option<Hint>, String),
    mut values: Vec<(Symbol, Tokens<'_>)>,
    expected: Option<Hint>,
) -> Result<Symbol> {
    match (&*name, &ty, &values[..]) {
        ("default", Some(ty), []) => derives::default_of(cx, ty.ty(), ty.scope(), path),
        ("from" | "try_from", Some(ty), [(value, tokens)]) => {
            conversions::convert(cx, ty, name == "try_from", value, *tokens)
        }
        ("into" | "try_into", _, [(value, tokens)]) if expected.is_some() => {
            Ok(conversions::into(cx, &name, value, expected, *tokens)?.unwrap_or(Symbol::Opaque))
        }
        ("from_str", Some(ty), [(text, _)]) => {
            impls::call(cx, ty, ("str::FromStr", "from_str"), &[text], path)?
                .ok_or_else(|| standard::unknown_function(cx, &path.path, &segments(&path.path)))
        }
        (_, _, [_, rest @ ..]) if methods::is_common(&name, rest.len()) => {
            let (receiver, _) = values.remove(0);
            methods::method(cx, &receiver, &Call::new(&name, path, values))
        }
        (_, Some(ty), _) if ty.own(cx).is_some_and(|own| models::is_model(&own)) => {
            let like = ty.own(cx).map_or(Symbol::Never, |own| {
                own_types::with_variants(&own, Vec::new())
            });
            Err(models::unknown_method(cx, &like, &name, path))
        }
        _ => Err(standard::unknown_function(
            cx,
            &path.path,
            &segments(&path.path),
        )),
    }
}

/// `mem::swap`, `mem::replace` or `mem::take`.
fn exchange(
    cx: &mut Context<'_>,
    name: &str,
    first: &Expr,
    second: Option<&Expr>,
) -> Result<Symbol> {
    let place = places::operand(cx, first)?.into_place(cx, first)?;
    let old = places::read(cx, &place, first)?;
    let (new, result) = match second {
        Some(second) if name.ends_with("swap") => {
            let other = places::operand(cx, second)?.into_place(cx, second)?;
            let new = places::read(cx, &other, second)?;
            places::write(cx, &other, old, second)?;
            (new, Symbol::unit())
        }
        Some(second) => (places::kept(cx, second)?, old),
        None => (super::options::default_like(cx, &old, first)?, old),
    };
    places::write(cx, &place, new, first).map(|()| result)
}

/// Calls a closure, or a function given by its path, for a method of `std`. That may stand for any
/// number of calls, so it must change nothing.
pub(super) fn apply(
    cx: &mut Context<'_>,
    function: &Symbol,
    arguments: Vec<Symbol>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let function = match function {
        Symbol::Function(function) => function,
        Symbol::Never => return Ok(Symbol::Never),
        other => return Err(typing::expected(cx, "a closure", other, tokens)),
    };
    let before = cx.store.clone();
    let result = run(cx, function, arguments, tokens)?;
    if !cx.store.is_same(&before) {
        let problem = "conditions cannot follow a closure that changes a variable here";
        return Err(Error::new(tokens, problem, "write a `for` loop"));
    }
    Ok(result)
}

pub(super) fn run(
    cx: &mut Context<'_>,
    function: &Function,
    arguments: Vec<Symbol>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    match function {
        Function::Closure(closure) => run_closure(cx, closure, &arguments, tokens),
        Function::Path(path, environment) => cx.within(Environment::clone(environment), |cx| {
            let arguments = arguments
                .into_iter()
                .map(|value| (Argument::fixed(value), tokens));
            let found = find(cx, path)?;
            call_found(cx, path, found, arguments.collect(), None)
        }),
    }
}

fn run_closure(
    cx: &mut Context<'_>,
    closure: &Closure,
    arguments: &[Symbol],
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let Closure {
        syntax,
        environment,
    } = closure;
    if syntax.inputs.len() != arguments.len() {
        return Err(wrong_arity(
            "this closure",
            syntax.inputs.len(),
            arguments.len(),
            tokens,
        ));
    }
    cx.within(environment.clone(), |cx| {
        flow::activation(cx, &syntax.body, |cx| {
            cx.flow.is_conditional = true;
            for (pattern, argument) in syntax.inputs.iter().zip(arguments) {
                patterns::pattern(cx, pattern, argument)?;
            }
            let stated = match &syntax.output {
                syn::ReturnType::Type(_, ty) => Some(&**ty),
                syn::ReturnType::Default => None,
            };
            let ty = stated.map(|ty| hints::written(cx, ty));
            (cx.environment.can_return, cx.environment.result) = (true, ty.clone());
            let result = hints::expecting(cx, &syntax.body, ty)?;
            stated.map_or(Ok(()), |ty| typing::ascribe(cx, &result, ty))?;
            Ok(result)
        })
    })
}
