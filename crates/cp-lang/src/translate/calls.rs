//! A call with its arguments translated, and the check that its receiver has such a method.

use std::collections::BTreeSet;

use super::context::Context;
use super::symbol::{Symbol, Tokens};
use super::{models, typing};
use crate::error::{Error, Result};
use crate::suggest;

/// Method names, separated by spaces, for each number of arguments.
pub(super) type Methods = &'static [(usize, &'static str)];

/// What every type has, if it can be compared.
pub(super) const COMMON_METHODS: Methods = &[
    (0, "clone to_owned as_ref"),
    (1, "eq ne lt le gt ge min max"),
    (2, "clamp"),
];

pub(super) struct Call<'a> {
    pub(super) name: String,
    pub(super) tokens: Tokens<'a>,
    /// Without the receiver.
    pub(super) arguments: Vec<(Symbol, Tokens<'a>)>,
    /// The type in `parse::<T>` and the like.
    pub(super) generic: Option<&'a syn::Type>,
}

impl<'a> Call<'a> {
    pub(super) fn new(
        name: &str,
        tokens: Tokens<'a>,
        arguments: Vec<(Symbol, Tokens<'a>)>,
    ) -> Call<'a> {
        Call {
            name: name.to_owned(),
            tokens,
            arguments,
            generic: None,
        }
    }
}

pub(super) fn arity(methods: Methods, name: &str) -> Option<usize> {
    let lists_name =
        |names: &str| names.contains(name) && names.split(' ').any(|known| known == name);
    methods
        .iter()
        .find(|(_, names)| lists_name(names))
        .map(|&(arity, _)| arity)
}

fn names(methods: Methods) -> impl Iterator<Item = &'static str> {
    methods.iter().flat_map(|(_, names)| names.split(' '))
}

pub(super) fn wrong_arity(what: &str, wanted: usize, found: usize, tokens: Tokens<'_>) -> Error {
    let plural = if wanted == 1 { "" } else { "s" };
    let help = if found < wanted {
        "add what is missing"
    } else {
        "remove what is too many"
    };
    Error::new(
        tokens,
        format!("{what} takes {wanted} argument{plural}, not {found}"),
        help,
    )
}

/// Fails unless `call` is one of `methods`, with the right number of arguments.
pub(super) fn check_method(
    cx: &Context<'_>,
    receiver: &Symbol,
    call: &Call<'_>,
    methods: Methods,
) -> Result<()> {
    let name = &call.name;
    match arity(methods, name).or_else(|| arity(COMMON_METHODS, name)) {
        Some(wanted) if wanted == call.arguments.len() => return Ok(()),
        Some(wanted) => {
            return Err(wrong_arity(
                &format!("`{name}`"),
                wanted,
                call.arguments.len(),
                call.tokens,
            ));
        }
        None => {}
    }
    let mut known = Vec::from_iter(names(methods).map(str::to_owned));
    known.extend(models::method_names(cx, receiver));
    Err(unsupported_method(
        name,
        &typing::describe(cx, receiver),
        &known,
        call.tokens,
    ))
}

/// `what` describes the receiver, which has the `known` methods.
pub(super) fn unsupported_method(
    name: &str,
    what: &str,
    known: &[String],
    tokens: Tokens<'_>,
) -> Error {
    // A name that is short, or further off, is more likely another of Rust's methods.
    let is_slip = |known: &&str| name.len() > 3 && suggest::is_slip(name, known);
    let nearest = known.iter().map(String::as_str).find(is_slip);
    let help = match nearest.or_else(|| names(COMMON_METHODS).find(is_slip)) {
        _ if name.ends_with("into") => {
            "name the type, as in `i64::from(x)` or `u8::try_from(x)`".to_owned()
        }
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => {
            let sorted = BTreeSet::from_iter(known.iter().map(String::as_str));
            format!(
                "the supported methods are {}",
                Vec::from_iter(sorted).join(", ")
            )
        }
    };
    Error::new(
        tokens,
        format!("conditions do not support `{name}` on {what}"),
        help,
    )
}
