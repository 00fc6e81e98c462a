//! What a path in a condition refers to.

use std::rc::Rc;

use cp_ir::term::{Range, Term, Terms};
use cp_ir::value::IntType;

use super::context::Context;
use super::environment::{Environment, Names, position};
use super::paths::{segments, standard_item};
use super::symbol::{Function, Symbol, Tokens};
use super::{enums, expressions, floats, literals, own_types, parameters};
use crate::error::{Error, Result};
use crate::suggest;

pub(super) fn path(cx: &mut Context<'_>, path: &syn::Path) -> Result<Symbol> {
    let segments = segments(path);
    let name = segments.join("::");
    if let Some((_, local)) = cx
        .environment
        .locals
        .iter()
        .rfind(|(known, _)| *known == name)
    {
        return Ok(local.clone());
    }
    let names = cx.names;
    if let Some(index) = position(&names.givens, &name) {
        refuse_recursion(index, cx.environment.given, &name, path)?;
        return cx.within(Environment::of_given(index), |cx| {
            expressions::expression(cx, &names.givens[index].1)
        });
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
        return parameters::parameter(cx, index, path);
    }
    if let Some(index) = define {
        refuse_recursion(index, cx.environment.define, &name, path)?;
        let environment = Environment {
            define: Some(index),
            ..Environment::default()
        };
        return cx.within(environment, |cx| {
            expressions::expression(cx, &names.defines[index].1)
        });
    }
    if let Some(constant) =
        standard_item(&segments).and_then(|(owner, item)| standard_constant(cx.terms, owner, item))
    {
        return Ok(constant);
    }
    if let Some(constant) = floats::float_constant(cx.terms, &segments) {
        return Ok(constant);
    }
    if let Some(own) = own_types::unit(cx, path)? {
        return Ok(own);
    }
    let is_capitalised = segments
        .last()
        .is_some_and(|last| !last.starts_with(char::is_lowercase));
    match &segments[..] {
        [.., last] if last == "Some" => Ok(Symbol::Function(Rc::new(Function::Path(path.clone())))),
        _ if is_capitalised => Ok(Symbol::Variant(Rc::new(path.clone()))),
        [_] => Err(unknown_name(cx, path)),
        [.., owner, _] if enums::enum_named(cx, owner).is_some() => {
            Ok(Symbol::Variant(Rc::new(path.clone())))
        }
        _ => Ok(Symbol::Function(Rc::new(Function::Path(path.clone())))),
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
            format!("a macro cannot read a constant: state its value with `#[given({name} = ..)]`")
        }
        _ => suggest::help(&name, "names in scope", known()),
    };
    Error::new(
        path,
        format!("cannot find `{name}` among the parameters, defines and givens"),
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
