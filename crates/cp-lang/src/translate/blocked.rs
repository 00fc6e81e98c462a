//! Errors for code that cannot be read. They stand on the user's tokens, and say where it blocks.

use cp_source::{Item, Kind, Unreadable};

use super::context::Context;
use super::symbol::Tokens;
use crate::error::{Error, ends};

pub(super) fn unreadable(name: &str, why: &Unreadable, tokens: Tokens<'_>) -> Error {
    let is_constant = !name.contains(char::is_lowercase);
    let help = way_round(name, is_constant);
    Error::new(
        tokens,
        format!("conditions cannot read `{name}`: {why}"),
        help,
    )
}

/// `obstacle` completes a sentence about the item.
pub(super) fn at_item(item: &Item, obstacle: &str, tokens: Tokens<'_>) -> Error {
    let problem = format!("`{}` {obstacle} ({})", item.name(), item.location());
    Error::new(tokens, problem, way_round_item(item))
}

fn way_round_item(item: &Item) -> String {
    way_round(item.name(), item.kind() != Kind::Function)
}

fn way_round(name: &str, is_constant: bool) -> String {
    match is_constant {
        true => format!(
            "if it is a number, a string or a variant, state its value with `#[given({name} = ..)]`; otherwise write the value into the condition"
        ),
        false => format!(
            "write what `{name}` tests in the condition or a `#[define(..)]`, or list inputs with `#[values(..)]`"
        ),
    }
}

/// Adds the line of the innermost `part` that fails, and the calls that lead there.
pub(super) fn traced(cx: &Context<'_>, mut error: Error, part: Tokens<'_>) -> Error {
    let Some(body) = cx
        .environment
        .body
        .as_ref()
        .filter(|body| !error.is_traced && !body.item.scope().is_model())
    else {
        return error;
    };
    let mut names: Vec<&str> = cx.frames.iter().map(|frame| frame.item.name()).collect();
    names.dedup();
    if names.len() > 8 {
        names.splice(4..names.len() - 3, [".."]);
    }
    let (line, chain) = (body.item.location_of(part), names.join("` -> `"));
    error.message += &format!("\nat {line}, reached through `{chain}`");
    error.is_traced = true;
    error
}

/// Moves an error from within `item` to where a condition uses it.
pub(super) fn on_call(error: Error, item: &Item, tokens: Tokens<'_>) -> Error {
    if !error.is_traced {
        return error;
    }
    let way_round = way_round_item(item);
    Error {
        message: format!(
            "conditions cannot follow `{}`: {}",
            item.name(),
            error.message
        ),
        // Advice on how to rewrite code is of use only beside the advice that needs no rewriting.
        help: Some(match error.help {
            Some(help) if help.starts_with("write what") || help == way_round => way_round,
            Some(help) => format!("{help}\nor {way_round}"),
            None => way_round,
        }),
        ends: ends(&tokens.to_token_stream()),
        is_traced: true,
    }
}
