//! `is_match`, whose pattern becomes an automaton.

use cp_ir::term::Terms;

use super::text;
use crate::error::{Error, Result};
use crate::translate::context::Context;
use crate::translate::symbol::{Symbol, Tokens};

pub(in crate::translate) fn is_match(
    cx: &mut Context<'_>,
    text: &(Symbol, Tokens<'_>),
    pattern: &(Symbol, Tokens<'_>),
) -> Result<Symbol> {
    let (text, tokens) = (text::text(cx, text)?, pattern.1);
    let Some(source) = text::text(cx, pattern)?.literal.clone() else {
        return Err(Error::new(
            tokens,
            "the pattern of `is_match` must be a literal",
            "write it out, or name it with `#[given(..)]`",
        ));
    };
    let kind = automaton_of(cx.terms, &source)
        .map_err(|(problem, help)| Error::new(tokens, problem, help))?;
    let characters = text::characters(cx, &text);
    let index = cx.terms.variable(characters.index);
    let c = text::read(cx.terms, text.cell, index);
    Ok(Symbol::Bool(cx.terms.fold(characters.looped(kind, c))))
}

#[cfg(feature = "regex")]
fn automaton_of(
    terms: &mut Terms,
    source: &str,
) -> Result<cp_ir::term::Fold, (String, &'static str)> {
    super::automaton::compile(source).map(|automaton| terms.add_automaton(automaton))
}

#[cfg(not(feature = "regex"))]
fn automaton_of(_: &mut Terms, _: &str) -> Result<cp_ir::term::Fold, (String, &'static str)> {
    let help = "add `features = [\"regex\"]` to `cp-runtime` in Cargo.toml";
    Err(("`is_match` needs the `regex` feature".to_owned(), help))
}
