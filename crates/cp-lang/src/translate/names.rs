//! What a path in a condition refers to.

use std::rc::Rc;

use cp_ir::term::{Range, Term, Terms};
use cp_ir::value::IntType;
use cp_source::Kind;
use quote::ToTokens;

use super::context::Context;
use super::environment::{Environment, Names, position};
use super::invoke::Callee;
use super::lookup::Found;
use super::paths::{joined_path, segments, standard_item};
use super::symbol::{Function, Symbol, Tokens};
use super::{
    blocked, constants, enums, expressions, floats, functions, hints, invoke, literals, lookup,
    ordering, own_types, parameters, places,
};
use crate::error::{Error, Result};
use crate::suggest;
use crate::types::Written;

pub(super) fn path(cx: &mut Context<'_>, path: &syn::Path) -> Result<Symbol> {
    let (attrs, qself, path) = (Vec::new(), None, path.clone());
    qualified(cx, &syn::ExprPath { attrs, qself, path })
}

pub(super) fn qualified(cx: &mut Context<'_>, written: &syn::ExprPath) -> Result<Symbol> {
    let joined = joined_path(written);
    if let Some(value) = joined
        .as_ref()
        .map(|path| declared(cx, path))
        .transpose()?
        .flatten()
    {
        return Ok(value);
    }
    let is_in_body = cx.environment.body.is_some();
    if let Some(value) = const_parameter(cx, &written.path)? {
        return Ok(value);
    } else if let Some(own) = joined
        .as_ref()
        .map(|path| own_types::unit(cx, path))
        .transpose()?
        .flatten()
    {
        return Ok(own);
    }
    let callees = match lookup::value(cx, written) {
        Ok(Found::Items(callees)) => callees,
        Ok(Found::OfTrait(of_trait, Some(ty), name)) => {
            functions::of_trait_for(cx, &of_trait, Some(&ty), &name, written)?
        }
        Ok(Found::Standard(path)) => return by_spelling(cx, written, &path, true),
        Ok(_) => Vec::new(),
        Err(error) if is_in_body => return stand_in(cx, written).unwrap_or(Err(error)),
        // It may be a variant of an enum that cannot be read. If not, its use tells why.
        Err(_) => Vec::new(),
    };
    match (&callees[..], joined) {
        ([first, ..], _) if first.item.kind() == Kind::Function => Ok(function(cx, written)),
        ([first, ..], _) => constant(cx, first, callees.clone(), written),
        ([], Some(path)) => by_spelling(cx, written, &path, false),
        ([], None) => Ok(function(cx, written)),
    }
}

pub(super) fn function(cx: &Context<'_>, written: &syn::ExprPath) -> Symbol {
    let environment = Environment {
        locals: Vec::new(),
        ..cx.environment.clone()
    };
    Symbol::Function(Rc::new(Function::Path(
        Box::new(written.clone()),
        Box::new(environment),
    )))
}

fn constant(
    cx: &mut Context<'_>,
    first: &Callee,
    all: Vec<Callee>,
    written: &syn::ExprPath,
) -> Result<Symbol> {
    let callee = match all.len() {
        1 => first.clone(),
        _ => {
            invoke::choose(cx, all, &[], written)?.ok_or_else(|| unknown_name(cx, &written.path))?
        }
    };
    let names = cx.names;
    let is_given = |cx: &mut Context<'_>, name: &str| {
        let Some(path) = name
            .ends_with(callee.item.name())
            .then(|| syn::parse_str(name).ok())
            .flatten()
        else {
            return false;
        };
        let found = cx.within(Environment::default(), |cx| lookup::value(cx, &path));
        matches!(found, Ok(Found::Items(callees)) if callees.iter().any(|known| known.item == callee.item))
    };
    match names.givens.iter().position(|(name, _)| is_given(cx, name)) {
        Some(index) => {
            let value = given(cx, index, written)?;
            if let Ok(ty) = constants::declared_type(cx, &callee, written) {
                hints::ascribe(cx, &value, &ty);
            }
            Ok(value)
        }
        None => constants::value(cx, &callee, written),
    }
}

/// The `#[given]` of the same name, for a constant in a body that cannot be read.
fn stand_in(cx: &mut Context<'_>, written: &syn::ExprPath) -> Option<Result<Symbol>> {
    let own = segments(&written.path).pop()?;
    let is_same = |(name, _): &(String, syn::Expr)| name.rsplit("::").next() == Some(&own);
    let index = cx.names.givens.iter().position(is_same)?;
    let is_only = cx.names.givens.iter().rposition(is_same) == Some(index);
    is_only.then(|| given(cx, index, written))
}

fn given(cx: &mut Context<'_>, index: usize, tokens: Tokens<'_>) -> Result<Symbol> {
    let (name, value) = &cx.names.givens[index];
    refuse_recursion(index, cx.environment.given, name, tokens)?;
    cx.within(Environment::of_given(index), |cx| {
        expressions::expression(cx, value)
    })
}

fn const_parameter(cx: &mut Context<'_>, path: &syn::Path) -> Result<Option<Symbol>> {
    let name = segments(path).join("::");
    let (value, types) = match cx
        .environment
        .types
        .binding(&name)
        .filter(|_| name != "Self")
    {
        Some(Written::Const(value)) => (value.0.clone(), value.1.clone()),
        // A constant's name in a turbofish parses as a type.
        Some(Written::Type(ty)) if matches!(ty.0, syn::Type::Path(_)) => {
            (syn::parse2(ty.0.to_token_stream())?, ty.1.clone())
        }
        Some(_) => {
            let problem = format!("conditions cannot tell what `{name}` is in this call");
            return Err(Error::new(path, problem, "name it, as in `f::<4>(..)`"));
        }
        None => return Ok(None),
    };
    let environment = Environment {
        is_constant: true,
        types,
        ..Environment::default()
    };
    let value = cx.within(environment, |cx| expressions::expression(cx, &value))?;
    let declared = cx
        .environment
        .body
        .as_ref()
        .and_then(|body| body.constants.iter().find(|(known, _)| *known == name));
    if let Some(ty) = declared.map(|(_, ty)| hints::written(cx, ty)) {
        hints::ascribe(cx, &value, &ty);
    }
    Ok(Some(value))
}

/// Whether the path is a local, or a name that the specification declares.
pub(super) fn is_declared(cx: &Context<'_>, path: &syn::Path) -> bool {
    let (name, names) = (segments(path).join("::"), cx.names);
    cx.environment.local(&name).is_some()
        || cx.environment.is_at_test()
            && (names.is_given(&name)
                || names.parameters.contains(&name)
                || position(&names.defines, &name).is_some())
}

/// The value of a path that [`is_declared`].
fn declared(cx: &mut Context<'_>, path: &syn::Path) -> Result<Option<Symbol>> {
    let name = segments(path).join("::");
    match cx.environment.local(&name).cloned() {
        Some(Symbol::Place(place)) => return places::read(cx, &place, path).map(Some),
        None if cx.environment.is_at_test() => {}
        local => return Ok(local),
    }
    let names = cx.names;
    if let Some(index) = position(&names.givens, &name) {
        return given(cx, index, path).map(Some);
    }
    let parameter = names.parameters.iter().position(|known| *known == name);
    let define = position(&names.defines, &name);
    if cx.environment.is_constant && parameter.or(define).is_some() {
        return Err(Error::new(
            path,
            format!("`{name}` is not a constant"),
            "write the value with literals",
        ));
    }
    if let Some(index) = parameter {
        return parameters::parameter(cx, index, path).map(Some);
    }
    if let Some(index) = define {
        refuse_recursion(index, cx.environment.define, &name, path)?;
        let environment = Environment {
            define: Some(index),
            ..Environment::default()
        };
        return cx.within(environment, |cx| {
            expressions::expression(cx, &names.defines[index].1).map(Some)
        });
    }
    Ok(None)
}

/// A path of `std`, or one that the source does not explain.
fn by_spelling(
    cx: &mut Context<'_>,
    written: &syn::ExprPath,
    path: &syn::Path,
    is_standard: bool,
) -> Result<Symbol> {
    let (segments, is_in_body) = (segments(path), cx.environment.body.is_some());
    if let [.., owner, name] = &segments[..]
        && owner == "Ordering"
        && is_standard
        && enums::enum_named(cx, owner).is_none()
        && let Some(variant) = ordering::variant(cx, name)
    {
        return Ok(variant);
    }
    if let Some(constant) =
        standard_item(&segments).and_then(|(owner, item)| standard_constant(cx.terms, owner, item))
    {
        return Ok(constant);
    }
    if let Some(constant) = floats::float_constant(cx.terms, &segments) {
        return Ok(constant);
    }
    let is_capitalised = segments
        .last()
        .is_some_and(|last| !last.starts_with(char::is_lowercase));
    let variant = || Ok(Symbol::Variant(Rc::new(path.clone())));
    match &segments[..] {
        [.., last] if last == "Some" || is_standard && (last == "Ok" || last == "Err") => {
            Ok(function(cx, written))
        }
        [.., last] if last == "PhantomData" => Ok(Symbol::unit()),
        [.., owner, _] if enums::enum_named(cx, owner).is_some() => variant(),
        _ if is_capitalised && is_in_body => {
            stand_in(cx, written).unwrap_or_else(|| Err(unknown_name(cx, path)))
        }
        _ if is_capitalised => variant(),
        [_] => Err(unknown_name(cx, path)),
        _ => Ok(function(cx, written)),
    }
}

fn standard_constant(terms: &mut Terms, owner: &str, item: &str) -> Option<Symbol> {
    let character = match (owner, item) {
        ("" | "Option", "None") => return Some(Symbol::option(Term::FALSE, Symbol::Never)),
        ("char", "MIN") => char::MIN,
        ("char", "MAX") => char::MAX,
        ("char", "REPLACEMENT_CHARACTER") => char::REPLACEMENT_CHARACTER,
        _ => {
            let ty = IntType::from_name(owner)?;
            return match item {
                "MIN" => Some(literals::int_constant(terms, Range::of(ty).low, ty)),
                "MAX" => Some(literals::int_constant(terms, Range::of(ty).high, ty)),
                "BITS" => Some(literals::int_constant(terms, ty.bits(), IntType::U32)),
                _ => None,
            };
        }
    };
    Some(Symbol::Char(terms.constant(character)))
}

pub(super) fn unknown_name(cx: &Context<'_>, path: &syn::Path) -> Error {
    let segments = segments(path);
    let name = segments.join("::");
    if let Some(why) = lookup::obstacle(cx, path) {
        return blocked::unreadable(&name, &why, path);
    } else if let Some(error) = own_types::unknown_variant(cx, path) {
        return error;
    } else if cx.environment.body.is_some() {
        let help = format!("for a constant, state its value with `#[given({name} = ..)]`");
        return Error::new(
            path,
            format!("conditions cannot find a value for `{name}`"),
            help,
        );
    }
    let Names {
        parameters,
        givens,
        defines,
        ..
    } = cx.names;
    let locals = cx.environment.locals.iter().map(|(name, _)| name);
    let declared = givens.iter().chain(defines).map(|(name, _)| name);
    let known = || {
        parameters
            .iter()
            .chain(locals.clone())
            .chain(declared.clone())
            .map(String::as_str)
    };
    let is_constant = segments
        .last()
        .is_some_and(|last| last.starts_with(char::is_uppercase));
    let help = match suggest::nearest(&name, known()) {
        Some(nearest) if is_constant && name.contains(char::is_lowercase) => {
            format!("did you mean `{nearest}`?")
        }
        Some(nearest) if is_constant && cx.names.is_given(nearest) => {
            format!(
                "did you mean `{nearest}`? Otherwise state its value with `#[given({name} = ..)]`"
            )
        }
        _ if is_constant => {
            format!("import it, or state its value with `#[given({name} = ..)]`")
        }
        _ => suggest::help(&name, "names in scope", known()),
    };
    Error::new(
        path,
        format!(
            "cannot find `{name}` among the parameters, defines, givens and constants in scope"
        ),
        help,
    )
}

fn refuse_recursion(
    used: usize,
    user: Option<usize>,
    name: &str,
    tokens: Tokens<'_>,
) -> Result<()> {
    match user {
        Some(user) if used == user => Err(Error::new(
            tokens,
            format!("`{name}` is defined in terms of itself"),
            "write it with earlier names only",
        )),
        Some(user) if used > user => Err(Error::new(
            tokens,
            format!("`{name}` is used before it is defined"),
            "move its attribute above this one",
        )),
        _ => Ok(()),
    }
}
