//! Hands a method call to the module for its receiver.

use syn::Expr;
use syn::ext::IdentExt;

use super::calls::{COMMON_METHODS, Call, arity};
use super::context::Context;
use super::hints::Hint;
use super::invoke::{Argument, Callee};
use super::members::Owner;
use super::places::Operand;
use super::sequences::{adaptors, building, changing, strings};
use super::symbol::{Family, Symbol, Tokens};
use super::{
    bytes, calls, chars, compare, conversions, expressions, float_methods, functions, generics,
    hints, impls, integers, invoke, models, names, options, ordering, outline, places, ranges,
    sets, typing,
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
    let operand = places::operand(cx, &call.receiver)?;
    let receiver = Argument::receiver(cx, operand, &call.receiver)?;
    on_receiver(cx, receiver, Some(&call.receiver), call)
}

/// `written` is the receiver's expression, unless `Deref` has led here.
fn on_receiver(
    cx: &mut Context<'_>,
    receiver: Argument,
    written: Option<&Expr>,
    call: &syn::ExprMethodCall,
) -> Result<Symbol> {
    let name = call.method.unraw().to_string();
    let is_own = matches!(receiver.value, Symbol::Own(..));
    // The methods of `std` come before a trait's, unless the code is generic.
    let is_bounded = cx
        .environment
        .body
        .as_ref()
        .is_some_and(|body| body.has_in_bounds(&name));
    if (is_own || is_bounded)
        && let Some(result) = from_source(cx, &receiver, written, call)?
    {
        return Ok(result);
    }
    if is_own
        && !is_common(&name, call.args.len())
        && !name.ends_with("into")
        && let Some(target) = impls::target(cx, &receiver.value, &call.method)?
    {
        return cx.nested(call, |cx| {
            on_receiver(cx, Argument::fixed(target), None, call)
        });
    }
    let (store, exits) = (cx.store.clone(), cx.flow.exits.len());
    standard_method(cx, &receiver, &name, call).or_else(|error| {
        if is_own || error.is_traced || !cx.store.is_same(&store) || cx.flow.exits.len() != exits {
            return Err(error);
        }
        let owners = Owner::of_value(cx, &receiver.value);
        let has_it = |owner: &Owner| {
            (owner.method(cx, written, &name, &call.method)).is_ok_and(|found| !found.is_empty())
        };
        if let Some(owner) = owners.into_iter().find(has_it) {
            owner.note_extension(cx, &name);
        } else if models::method(cx, &receiver.value, &name).is_none() {
            return Err(error);
        }
        from_source(cx, &receiver, written, call)?.ok_or(error)
    })
}

fn candidates(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    written: Option<&Expr>,
    call: &syn::ExprMethodCall,
) -> Result<Vec<Callee>> {
    let name = call.method.unraw().to_string();
    for owner in Owner::of_value(cx, receiver) {
        let found = owner.method(cx, written, &name, &call.method)?;
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Ok(Vec::from_iter(models::method(cx, receiver, &name)))
}

/// Calls the method if the user's source has it.
fn from_source(
    cx: &mut Context<'_>,
    receiver: &Argument,
    written: Option<&Expr>,
    call: &syn::ExprMethodCall,
) -> Result<Option<Symbol>> {
    let mut callees = candidates(cx, &receiver.value, written, call)?;
    let stated = generics::stated(cx, call.turbofish.iter().flat_map(|list| &list.args));
    for callee in &mut callees {
        (callee.generics, callee.result) = (stated.clone(), hints::expected(cx, call));
    }
    let types = match &callees[..] {
        [] => return Ok(None),
        [only] => invoke::parameter_types(cx, only, &call.method)?,
        _ => Vec::new(),
    };
    let mut arguments = vec![receiver.clone()];
    for (position, written) in call.args.iter().enumerate() {
        arguments.push(Argument::written(
            cx,
            written,
            types.get(position + 1).cloned().flatten(),
        )?);
    }
    let callee = invoke::choose(cx, callees, &arguments, &call.method)?;
    callee
        .map(|callee| outline::call(cx, &callee, arguments, &call.method))
        .transpose()
}

fn standard_method(
    cx: &mut Context<'_>,
    receiver: &Argument,
    name: &str,
    written: &syn::ExprMethodCall,
) -> Result<Symbol> {
    let (value, expected) = (&receiver.value, hints::expected(cx, written));
    if let ("into" | "try_into", true) = (name, written.args.is_empty())
        && let Some(converted) =
            conversions::into(cx, name, value, expected.clone(), &written.method)?
    {
        return Ok(converted);
    }
    let mut arguments = Vec::new();
    for argument in &written.args {
        let value = match name {
            // The message has no bearing on whether it panics.
            "expect" => Symbol::Opaque,
            "ok_or" => conversions::error_value(cx, argument, None)?,
            _ => places::kept(cx, argument)?,
        };
        arguments.push((value, argument as Tokens<'_>));
    }
    let target = match written
        .turbofish
        .as_ref()
        .and_then(|list| list.args.first())
    {
        Some(syn::GenericArgument::Type(ty)) => Some(hints::written(cx, ty)),
        _ if name == "parse" => expected.map(|ty| ty.content().unwrap_or(ty)),
        _ => expected.filter(|_| matches!(name, "collect" | "sum" | "product")),
    };
    if let (Some(ty), Symbol::Text(_), "parse") = (&target, value, name)
        && ty.own(cx).is_some()
        && let Some(parsed) = impls::call(
            cx,
            ty,
            ("str::FromStr", "from_str"),
            &[value],
            &written.method,
        )?
    {
        return Ok(parsed);
    }
    let inferred = target
        .and_then(|ty| ty.standard_name(cx))
        .map(|name| Hint::named(name).ty().clone());
    let generic = match written
        .turbofish
        .as_ref()
        .and_then(|list| list.args.first())
    {
        Some(syn::GenericArgument::Type(ty)) => Some(ty),
        _ => inferred.as_ref(),
    };
    let call = Call {
        generic,
        ..Call::new(name, &written.method, arguments)
    };
    match &receiver.operand {
        Operand::Value(_) => method(cx, value, &call),
        _ if !changing::changes(value, name, call.arguments.len()) => method(cx, value, &call),
        Operand::Place(place) => {
            let (result, changed) = changing::change(cx, value, &call)?;
            places::write(cx, place, changed, call.tokens).map(|()| result)
        }
        Operand::Fixed(_) => Err(places::cannot_change(&written.receiver)),
    }
}

/// Whether every type that can be compared has this method.
pub(super) fn is_common(name: &str, arguments: usize) -> bool {
    arity(COMMON_METHODS, name) == Some(arguments)
        || matches!((name, arguments), ("cmp" | "partial_cmp", 1))
}

/// Calls a method of `std` that leaves its receiver as it is.
pub(super) fn method(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    if let (&Symbol::Float(code, precision), "min" | "max" | "clamp") = (receiver, &*call.name) {
        return float_methods::float_method(cx, code, precision, call);
    }
    if is_common(&call.name, call.arguments.len()) {
        return common_method(cx, receiver, call);
    }
    if let Symbol::Range(bounds) = receiver
        && let Some(result) = ranges::method(cx, bounds, call)?
    {
        return Ok(result);
    }
    match receiver {
        Symbol::Never | Symbol::TooDeep => Ok(Symbol::Never),
        Symbol::Text(text) => strings::text_method(cx, text, call),
        Symbol::Int(..) | Symbol::Char(_) | Symbol::Bool(_) if call.name == "to_string" => {
            building::displayed(cx, receiver, call.tokens)
        }
        &Symbol::Int(term, width) if matches!(&*call.name, "to_be_bytes" | "to_le_bytes") => {
            let ty = cx.integers.widths.resolve(width);
            Ok(bytes::of_integer(
                cx.terms,
                term,
                ty,
                call.name == "to_be_bytes",
            ))
        }
        _ if ordering::is_ordering(receiver) => ordering::method(cx, receiver, call),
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
        Symbol::Own(own, _) if models::is_model(own) => Err(models::unknown_method(
            cx,
            receiver,
            &call.name,
            call.tokens,
        )),
        Symbol::Enum(_, ty) if models::is_unsupported(cx, ty) => {
            Err(models::unsupported(ty, call.tokens))
        }
        Symbol::Variant(path) => Err(names::unknown_name(cx, path)),
        Symbol::Opaque | Symbol::Unread(_) => Err(typing::expected(
            cx,
            "a value with methods",
            receiver,
            call.tokens,
        )),
        Symbol::Own(..) if call.name == "to_string" => Err(Error::new(
            call.tokens,
            "conditions do not follow an impl of `Display`",
            "test the value's fields or variants, and check its text in the body",
        )),
        _ => Err(Error::new(
            call.tokens,
            format!(
                "conditions cannot call `{}` on {}",
                call.name,
                typing::describe(cx, receiver)
            ),
            "check its name, and that its trait is imported; or write out the test, as in `matches!(x, Kind::A | Kind::B)`",
        )),
    }
}

fn common_method(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    let Some(&(ref other, tokens)) = call.arguments.first() else {
        return Ok(receiver.clone());
    };
    if let "eq" | "ne" | "lt" | "le" | "gt" | "ge" = &*call.name
        && let Some(answer) = impls::comparison(cx, &call.name, receiver, other, tokens)?
    {
        return Ok(Symbol::Bool(answer));
    }
    Ok(Symbol::Bool(match call.name.as_str() {
        "cmp" | "partial_cmp" => return impls::order(cx, &call.name, receiver, other, tokens),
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
