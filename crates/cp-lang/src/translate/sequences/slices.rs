//! What sequences can do and iterators cannot: indexing, comparing and slice patterns.
//!
//! Every [`Items`] here is dense and goes forwards.

use cp_ir::layout::Layout;
use cp_ir::term::{Range, Term, Terms};
use cp_ir::value::IntType;

use super::{adaptors, comparing, items, positions, text};
use crate::error::{Error, Result};
use crate::translate::calls::Call;
use crate::translate::context::Context;
use crate::translate::inference::Inferred;
use crate::translate::patterns::{Patterns, is_rest};
use crate::translate::symbol::{Bounds, Items, Maybe, Symbol, Tokens};
use crate::translate::{compare, functions, parameters, patterns, typing};

const MAX_WINDOW: i32 = 64;

/// `first` is the place of its first item in the rows of `element`.
pub(in crate::translate) fn symbol_of_sequence(
    cx: &mut Context<'_>,
    (first, length): (Term, Term),
    element: &Layout,
) -> Symbol {
    let items = items::tabulate(cx, Term::ZERO, length, |cx, at| {
        let place = cx.terms.add(first, at);
        Ok(parameters::symbol_at(cx, element, Some(place)))
    });
    items.expect("nothing here is refused").symbol()
}

pub(super) fn slice_method(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Symbol> {
    let (argument, length) = (|| &call.arguments[0], positions::count(cx.terms, items));
    Ok(match call.name.as_str() {
        "contains" => {
            let is_it = compare::equal(cx, &items.item, &argument().0, argument().1)?;
            Symbol::Bool(items::exists(cx.terms, items, is_it))
        }
        "get" => get(cx, items, argument())?.into_option(),
        "starts_with" | "ends_with" => {
            let affix = positions::sequence(cx, &argument().0, argument().1)?;
            Symbol::Bool(comparing::has_affix(
                cx,
                items,
                &affix,
                call.name == "ends_with",
                argument().1,
            )?)
        }
        "is_ascii" => {
            let byte = typing::integer(cx, &items.item, Inferred::Known(IntType::U8), call.tokens)?;
            Symbol::Bool(is_ascii(cx.terms, items, byte))
        }
        "split_at" => {
            let n = items::usize_argument(cx, argument())?;
            let fits = cx.terms.at_most(n, length);
            cx.require(fits);
            let (front, back) = positions::cut_after(cx.terms, items, n);
            Symbol::tuple(vec![front.symbol(), back.symbol()])
        }
        "split_first" | "split_last" => {
            let is_last = call.name == "split_last";
            let from_there = if is_last {
                items.reversed()
            } else {
                items.clone()
            };
            let (one, (_, rest)) = (
                positions::nth(cx, &from_there, Term::ZERO),
                positions::cut_after(cx.terms, &from_there, Term::ONE),
            );
            let rest = items.between(rest.start, rest.end).symbol();
            Symbol::option(one.present, Symbol::tuple(vec![(*one.value).clone(), rest]))
        }
        _ => Symbol::Bool(is_sorted(cx, items, call)?),
    })
}

pub(super) fn is_ascii(terms: &mut Terms, items: &Items, code: Term) -> Term {
    let is_ascii = terms.within(code, Range::new(0, 0x7f));
    holds_for_all(terms, items, is_ascii)
}

pub(super) fn holds_for_all(terms: &mut Terms, items: &Items, body: Term) -> Term {
    let fails = terms.not(body);
    let some_fails = items::exists(terms, items, fails);
    terms.not(some_fails)
}

fn is_sorted(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Term> {
    let keys = match call.name.as_str() {
        "is_sorted_by_key" => adaptors::mapped(cx, items, call)?,
        _ => items.clone(),
    };
    let keys = items::exhausted(cx, &keys);
    let pairs = neighbours(cx.terms, &keys, 2);
    let Symbol::Array(pair) = &pairs.item else {
        unreachable!("a window is an array");
    };
    let (in_order, defined) = cx.isolated(|cx| match call.name.as_str() {
        "is_sorted_by" => {
            let (function, tokens) = &call.arguments[0];
            let result = functions::apply(cx, function, pair.clone(), *tokens)?;
            typing::truth(cx, &result, *tokens)
        }
        _ => compare::less(cx, &pair[0], &pair[1], true, call.tokens),
    })?;
    let keep = cx.terms.not(in_order);
    let (is_unsorted, _) = positions::advance(
        cx,
        &Items {
            keep,
            defined,
            ..pairs
        },
    );
    Ok(cx.terms.not(is_unsorted))
}

pub(super) fn windows(
    cx: &mut Context<'_>,
    items: &Items,
    size: &(Symbol, Tokens<'_>),
) -> Result<Items> {
    let (items, n) = (
        positions::collected(cx, items)?,
        items::usize_argument(cx, size)?,
    );
    match cx.terms.as_constant(n) {
        Some(n) if Range::new(1, MAX_WINDOW).contains(n) => {
            Ok(neighbours(cx.terms, &items, n.bits() as i128))
        }
        _ => Err(Error::new(
            size.1,
            format!("the size of a window must be a constant from 1 to {MAX_WINDOW}"),
            "or compare by index, as in `(k..v.len()).all(|i| v[i - k] < v[i])`",
        )),
    }
}

fn neighbours(terms: &mut Terms, items: &Items, n: i128) -> Items {
    let mut window = Vec::new();
    for offset in 0..n {
        let place = terms.offset(items.origin, offset);
        window.push(items::item_at(terms, items, place));
    }
    let end = terms.offset(items.end, 1 - n);
    let end = terms.max(end, items.start);
    items
        .between(items.start, end)
        .with_item(Symbol::Array(window))
}

/// `base[position]`, of a string or a sequence.
pub(in crate::translate) fn indexed(
    cx: &mut Context<'_>,
    base: &Symbol,
    position: &(Symbol, Tokens<'_>),
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let found = match base {
        Symbol::Text(text) => text::substring(cx, text, position)?,
        _ => {
            let items = positions::sequence(cx, base, tokens)?;
            get(cx, &items, position)?
        }
    };
    cx.require(found.present);
    Ok((*found.value).clone())
}

fn get(cx: &mut Context<'_>, items: &Items, position: &(Symbol, Tokens<'_>)) -> Result<Maybe> {
    let Symbol::Range(bounds) = &position.0 else {
        let n = items::usize_argument(cx, position)?;
        return Ok(positions::nth(cx, items, n));
    };
    let (fits, start, end) = places(cx, items.start, items.end, bounds, position.1)?;
    let start = cx.terms.choose(fits, start, items.start);
    let end = cx.terms.choose(fits, end, items.end);
    Ok(Maybe::new(fits, items.between(start, end).symbol()))
}

/// Whether `bounds` lie in order between `start` and `end`, and where if so.
pub(super) fn places(
    cx: &mut Context<'_>,
    start: Term,
    end: Term,
    bounds: &Bounds,
    tokens: Tokens<'_>,
) -> Result<(Term, Term, Term)> {
    let mut place = |bound: &Option<Symbol>, more: bool, otherwise: Term| match bound {
        Some(bound) => {
            let offset = items::usize_argument(cx, &(bound.clone(), tokens))?;
            let place = items::plus(cx.terms, start, offset);
            Ok::<_, Error>(cx.terms.offset(place, more.into()))
        }
        None => Ok(otherwise),
    };
    let (from, to) = (
        place(&bounds.start, false, start)?,
        place(&bounds.end, bounds.is_inclusive, end)?,
    );
    let faults = [cx.terms.precedes(to, from), cx.terms.precedes(end, to)];
    let is_faulty = cx.terms.any(faults);
    // The minimum changes nothing where they fit, and shows the solver how far they can reach.
    Ok((cx.terms.not(is_faulty), from, cx.terms.min(to, end)))
}

pub(in crate::translate) fn slice_pattern(
    cx: &mut Context<'_>,
    patterns: &Patterns,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let items = positions::sequence(cx, value, tokens)?;
    let (rest, count) = (patterns.iter().position(is_rest), patterns.len() as i128);
    let length = positions::count(cx.terms, &items);
    let fixed = cx
        .terms
        .constant(patterns.len() - usize::from(rest.is_some()));
    let fits = match rest {
        Some(_) => cx.terms.at_most(fixed, length),
        None => cx.terms.equal(fixed, length),
    };
    let mut tests = vec![fits];
    for (index, pattern) in patterns.iter().enumerate() {
        let from_start = cx.terms.offset(items.start, index as i128);
        let from_end = cx.terms.offset(items.end, index as i128 - count);
        let part = match rest {
            Some(rest) if index == rest => {
                let end = cx.terms.offset(from_end, 1);
                let end = cx.terms.max(end, from_start);
                items.between(from_start, end).symbol()
            }
            Some(rest) if index > rest => items::item_at(cx.terms, &items, from_end),
            _ => items::item_at(cx.terms, &items, from_start),
        };
        tests.push(patterns::pattern(cx, pattern, &part)?);
    }
    Ok(cx.terms.all(tests))
}
