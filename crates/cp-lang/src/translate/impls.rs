//! Hand-written impls of the standard traits.

use cp_ir::term::Term;

use super::context::Context;
use super::symbol::{Symbol, Tokens};
use crate::error::{Error, Result};
use crate::types::OwnType;

fn not_derived(own: &OwnType, name: &str, tokens: Tokens<'_>) -> Error {
    let message = format!("`{}` does not derive `{name}`", own.name());
    Error::new(tokens, message, "use its fields, or `matches!`")
}

pub(super) fn equal(
    _: &mut Context<'_>,
    own: &OwnType,
    _: &Symbol,
    _: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    Err(not_derived(own, "PartialEq", tokens))
}

pub(super) fn less(
    _: &mut Context<'_>,
    own: &OwnType,
    _: &Symbol,
    _: &Symbol,
    _or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    Err(not_derived(own, "PartialOrd", tokens))
}

pub(super) fn default(_: &mut Context<'_>, own: &OwnType, tokens: Tokens<'_>) -> Result<Symbol> {
    Err(not_derived(own, "Default", tokens))
}
