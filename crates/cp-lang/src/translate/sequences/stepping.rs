//! Takes the items of a `for` loop one by one, or all at once.

use cp_ir::term::{Map, Range, Term};
use cp_ir::value::IntType;
use syn::Expr;

use super::items::Test;
use super::{items, positions};
use crate::error::Result;
use crate::translate::context::Context;
use crate::translate::expressions::bare;
use crate::translate::flow::{self, Target};
use crate::translate::places::{self, Place};
use crate::translate::symbol::{Items, Maybe, Symbol, Tokens};
use crate::translate::{arithmetic, expressions, models};

pub(in crate::translate) struct Cursor {
    source: Source,
    taken: usize,
}

enum Source {
    Listed(Vec<Symbol>),
    Items(Items),
    /// `&mut` to each item of a sequence with this length.
    Borrowed(Place, Term),
    /// A range without an end, such as `1..`.
    From(Symbol),
    /// `iter_mut().enumerate()`
    Numbered(Box<Cursor>),
}

impl Cursor {
    pub(in crate::translate) fn over(cx: &mut Context<'_>, source: &Expr) -> Result<Cursor> {
        if let Expr::MethodCall(call) = bare(source)
            && call.method == "enumerate"
            && matches!(bare(&call.receiver), Expr::MethodCall(inner) if inner.method == "iter_mut")
        {
            let source = Source::Numbered(Box::new(Cursor::over(cx, &call.receiver)?));
            return Ok(Cursor { source, taken: 0 });
        }
        let borrowed = match bare(source) {
            Expr::MethodCall(call) if call.method == "iter_mut" => Some(&*call.receiver),
            other => places::is_borrow(cx, other).then_some(other),
        };
        let Some(sequence) = borrowed else {
            let value = expressions::expression(cx, source)?;
            return Cursor::of(cx, value, source);
        };
        let source = Self::borrowing(cx, sequence)?;
        Ok(Cursor { source, taken: 0 })
    }

    pub(in crate::translate) fn of(
        cx: &mut Context<'_>,
        value: Symbol,
        tokens: Tokens<'_>,
    ) -> Result<Cursor> {
        let source = match models::items_of(value) {
            Symbol::Array(parts) => Source::Listed(parts),
            Symbol::Range(bounds) if bounds.end.is_none() => {
                Source::From(bounds.start.clone().unwrap_or(Symbol::Never))
            }
            other => Source::Items(items::items(cx, &other, tokens)?),
        };
        Ok(Cursor { source, taken: 0 })
    }

    fn borrowing(cx: &mut Context<'_>, sequence: &Expr) -> Result<Source> {
        let place = places::operand(cx, sequence)?.into_place(cx, sequence)?;
        let whole = places::read(cx, &place, sequence)?;
        let items = items::items(cx, &whole, sequence)?;
        // A borrowed iterator would be used up, which a `Vec` is not. Only the spelling tells them apart.
        let is_variable = places::local(cx, sequence).is_none()
            && matches!(bare(sequence), Expr::Reference(it) if places::local(cx, &it.expr).is_some());
        if is_variable && !matches!(whole, Symbol::Array(_)) {
            return Err(places::lost_borrow(sequence));
        }
        Ok(Source::Borrowed(place, positions::count(cx.terms, &items)))
    }

    /// How many items there are at most, if that does not depend on the inputs.
    pub(in crate::translate) fn fixed_length(&self, cx: &mut Context<'_>) -> Option<usize> {
        let length = match &self.source {
            Source::Listed(parts) => return Some(parts.len()),
            Source::Items(items) => items::span(cx.terms, items.start, items.end),
            Source::Borrowed(_, length) => *length,
            Source::From(_) => return None,
            Source::Numbered(inner) => return inner.fixed_length(cx),
        };
        usize::try_from(cx.terms.as_constant(length)?.bits()).ok()
    }

    pub(in crate::translate) fn next(
        &mut self,
        cx: &mut Context<'_>,
        tokens: Tokens<'_>,
    ) -> Result<Maybe> {
        let (taken, position) = (self.taken, cx.terms.constant(self.taken));
        self.taken += 1;
        Ok(match &mut self.source {
            Source::Listed(parts) => {
                let item = parts.get(taken).cloned().unwrap_or(Symbol::Never);
                Maybe::new(Term::truth(taken < parts.len()), item)
            }
            Source::Items(items)
                if items.keep == Term::TRUE && !items.is_dense() && !items.is_reversed =>
            {
                let (first, rest) = split_first(cx, items);
                *items = rest;
                first
            }
            Source::Items(items) => positions::nth(cx, items, position),
            Source::Borrowed(place, length) => Maybe::new(
                cx.terms.less(position, *length),
                place.clone().item(position).borrowed(),
            ),
            Source::Numbered(inner) => {
                let item = inner.next(cx, tokens)?;
                let pair = vec![
                    Symbol::int(position, IntType::Usize),
                    Symbol::clone(&item.value),
                ];
                Maybe::new(item.present, Symbol::tuple(pair))
            }
            Source::From(next) => {
                let Symbol::Int(value, width) = *next else {
                    return Err(crate::translate::typing::not_an_integer(cx, next, tokens));
                };
                let ty: IntType = cx.integers.widths.resolve(width);
                let add = arithmetic::Arithmetic::Add;
                *next = Symbol::Int(arithmetic::strict(cx, add, ty, value, Term::ONE), width);
                Maybe::new(Term::TRUE, Symbol::Int(value, width))
            }
        })
    }
}

/// What `next` gives, and what it leaves.
pub(super) fn split_first(cx: &mut Context<'_>, items: &Items) -> (Maybe, Items) {
    let (is_found, place) = positions::advance(cx, items);
    let first = Maybe::new(is_found, items::item_at(cx.terms, items, place));
    (first, positions::cut_after(cx.terms, items, Term::ONE).1)
}

/// Runs the loop numbered `depth` once, for any item, and leaves at the first item that does.
/// Returns `false`, with nothing done, if the loop is short and fixed, or assigns to something.
pub(in crate::translate) fn search(
    cx: &mut Context<'_>,
    cursor: &Cursor,
    depth: usize,
    tokens: Tokens<'_>,
    visit: &dyn Fn(&mut Context<'_>, &Symbol) -> Result<Symbol>,
) -> Result<bool> {
    let Source::Items(items) = &cursor.source else {
        return Ok(false);
    };
    let length = items::span(cx.terms, items.start, items.end);
    let short = Range::new(0, cp_ir::limits::ROUNDS);
    if short.includes(cx.terms[length].range) || cx.flow.is_unreachable() {
        return Ok(false);
    }
    let (path, earlier) = (
        std::mem::take(&mut cx.flow.path),
        std::mem::take(&mut cx.flow.exits),
    );
    let run = flow::fork(cx, Term::TRUE, |cx| {
        cx.isolated(|cx| cx.scoped(|cx| visit(cx, &items.item)))
    });
    cx.flow.path = path;
    let exits = std::mem::replace(&mut cx.flow.exits, earlier);
    let ((_, defined), outcome) = run?;
    let mut stores = outcome.iter().chain(exits.iter().map(|exit| &exit.store));
    if !stores.all(|store| store.is_same(&cx.store)) {
        return Ok(false);
    }
    let value = cx.terms.any(exits.iter().map(|exit| exit.when));
    let leaving = items::filtered(cx.terms, items, Test { value, defined });
    let (is_left, stop) = positions::advance(cx, &leaving);
    flow::catch(cx, Target::Break(depth), tokens, |cx| {
        let mut done = Map::default();
        for (position, exit) in exits.iter().enumerate() {
            let mut at_stop = |term| cx.terms.substitute(term, items.index, stop, &mut done);
            // If the loop is left and by no earlier exit, then by the last.
            let is_last = position + 1 == exits.len();
            let when = if is_last {
                Term::TRUE
            } else {
                at_stop(exit.when)
            };
            let value = exit.value.map_terms(&mut at_stop);
            let when = cx.terms.and(is_left, when);
            flow::exit_if(cx, when, exit.target, value);
        }
        Ok(Symbol::unit())
    })?;
    Ok(true)
}
