//! `for`, `while` and `loop`, which are run round by round.
//!
//! A loop whose end depends on the inputs is followed for [`ROUNDS`] rounds. A `for` that assigns
//! to nothing outside it is a search for the first item at which it leaves, and needs no bound.

use cp_ir::limits::ROUNDS;
use cp_ir::term::Term;

use super::context::Context;
use super::flow::Target;
use super::sequences::stepping::{self, Cursor};
use super::symbol::{Symbol, Tokens};
use super::{expressions, flow, patterns, statements};
use crate::error::Result;

const COUNTED_ROUNDS: usize = 256;

pub(super) fn endless(cx: &mut Context<'_>, endless: &syn::ExprLoop) -> Result<Symbol> {
    let tokens = &endless.loop_token;
    statements::breakable(cx, endless.label.as_ref(), true, |cx, depth| {
        repeat(cx, depth, ROUNDS, tokens, |cx, round| {
            round_if(cx, Term::TRUE, depth, round, |cx| {
                body(cx, depth, &endless.body)
            })
        })
    })
}

pub(super) fn conditional(cx: &mut Context<'_>, looped: &syn::ExprWhile) -> Result<Symbol> {
    let (tokens, mut rounds) = (&looped.while_token, 0);
    statements::breakable(cx, looped.label.as_ref(), true, |cx, depth| {
        repeat(cx, depth, ROUNDS, tokens, |cx, round| {
            let goes_on = expressions::test(cx, &looped.cond)?;
            // A loop that counts, as `while i < 64` does, is followed further.
            rounds += 1;
            let round = match round {
                Round::PastBound if goes_on == Term::TRUE && rounds <= COUNTED_ROUNDS => {
                    Round::Later
                }
                round => round,
            };
            round_if(cx, goes_on, depth, round, |cx| {
                body(cx, depth, &looped.body)
            })
        })
    })
}

pub(super) fn over_items(cx: &mut Context<'_>, looped: &syn::ExprForLoop) -> Result<Symbol> {
    let cursor = Cursor::over(cx, &looped.expr)?;
    each(
        cx,
        cursor,
        looped.label.as_ref(),
        &looped.for_token,
        &|cx, item, depth| {
            patterns::pattern(cx, &looped.pat, item)?;
            body(cx, depth, &looped.body)
        },
    )
}

/// Runs on an item, within the loop of this number.
type Visit<'v> = &'v dyn Fn(&mut Context<'_>, &Symbol, usize) -> Result<Symbol>;

pub(super) fn each(
    cx: &mut Context<'_>,
    mut cursor: Cursor,
    label: Option<&syn::Label>,
    tokens: Tokens<'_>,
    visit: Visit<'_>,
) -> Result<Symbol> {
    statements::breakable(cx, label, true, |cx, depth| {
        let visit = |cx: &mut Context<'_>, item: &Symbol| visit(cx, item, depth);
        if cx.apart(|cx| stepping::search(cx, &cursor, depth, tokens, &visit))? {
            return Ok(Symbol::unit());
        }
        let bound = cursor.fixed_length(cx).unwrap_or(ROUNDS);
        repeat(cx, depth, bound, tokens, |cx, round| {
            let item = cursor.next(cx, tokens)?;
            round_if(cx, item.present, depth, round, |cx| visit(cx, &item.value))
        })
    })
}

fn body(cx: &mut Context<'_>, depth: usize, body: &syn::Block) -> Result<Symbol> {
    flow::catch(cx, Target::Continue(depth), body, |cx| {
        statements::block(cx, body)
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Round {
    First,
    Later,
    /// The loop may still end here, but its body is not followed again.
    PastBound,
}

fn round_if(
    cx: &mut Context<'_>,
    goes_on: Term,
    depth: usize,
    round: Round,
    run: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Symbol> {
    let ends = cx.terms.not(goes_on);
    flow::exit_if(cx, ends, Target::Break(depth), Symbol::unit());
    match round {
        Round::Later if cx.flow.has_diverged => Ok(Symbol::Never),
        Round::PastBound => {
            cx.stop_at_bound();
            Ok(Symbol::Never)
        }
        _ => cx.unless_unreachable(run),
    }
}

/// Runs rounds until one surely leaves. Only a round that some inputs leave counts against `bound`.
fn repeat(
    cx: &mut Context<'_>,
    depth: usize,
    bound: usize,
    tokens: Tokens<'_>,
    mut run: impl FnMut(&mut Context<'_>, Round) -> Result<Symbol>,
) -> Result<Symbol> {
    flow::catch(cx, Target::Break(depth), tokens, |cx| {
        let (start, mut round, mut uncertain) = (cx.site(), Round::First, 0);
        loop {
            let known = cx.flow.exits.len();
            cx.return_to(start);
            cx.nested(tokens, |cx| cx.scoped(|cx| run(cx, round)))?;
            if cx.flow.is_unreachable() {
                return Ok(Symbol::Never);
            }
            uncertain += usize::from(cx.flow.exits.len() > known);
            round = match uncertain < bound {
                true => Round::Later,
                false => Round::PastBound,
            };
        }
    })
}
