//! The methods that change a vector, a string, an option or an iterator in place.

use cp_ir::term::Term;

use super::{building, items, positions, stepping};
use crate::error::Result;
use crate::translate::calls::{Call, Methods, arity};
use crate::translate::context::Context;
use crate::translate::symbol::{Family, Items, Maybe, Symbol, Tokens};
use crate::translate::{expressions, merge, methods, typing};

const OF_SEQUENCES: Methods = &[
    (0, "pop clear reverse next next_back"),
    (
        1,
        "push extend extend_from_slice truncate fill copy_from_slice nth reserve",
    ),
    (2, "swap"),
];
const OF_STRINGS: Methods = &[(0, "clear"), (1, "push push_str reserve")];
const OF_OPTIONS: Methods = &[(0, "take"), (1, "replace")];

/// They stop partway through an iterator. What is left of it is not followed.
const CONSUMING: Methods = &[
    (0, "next next_back"),
    (
        1,
        "all any find rfind find_map position rposition nth nth_back",
    ),
];

/// Whether `call` changes its receiver.
pub(in crate::translate) fn changes(receiver: &Symbol, name: &str, arguments: usize) -> bool {
    let lists: &[Methods] = match receiver {
        Symbol::Array(_) | Symbol::Items(_) | Symbol::Range(_) => &[OF_SEQUENCES, CONSUMING],
        Symbol::Set(_) => &[CONSUMING],
        Symbol::Text(_) => &[OF_STRINGS],
        Symbol::Sum(Family::Option, _) => &[OF_OPTIONS],
        _ => &[],
    };
    lists
        .iter()
        .any(|list| arity(list, name) == Some(arguments))
}

/// The result of a call that [`changes`] its receiver, and the receiver afterwards.
pub(in crate::translate) fn change(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    call: &Call<'_>,
) -> Result<(Symbol, Symbol)> {
    let (argument, tokens) = (|| &call.arguments[0], call.tokens);
    let changed = match (call.name.as_str(), receiver) {
        ("reserve", _) => receiver.clone(),
        ("take", _) => return Ok((receiver.clone(), Symbol::option(Term::FALSE, Symbol::Never))),
        ("replace", _) => {
            return Ok((
                receiver.clone(),
                Symbol::option(Term::TRUE, argument().0.clone()),
            ));
        }
        ("clear", Symbol::Text(_)) => super::text::text_literal(cx.terms, ""),
        (_, Symbol::Text(_)) => {
            let more = building::displayed(cx, &argument().0, argument().1)?;
            building::concatenated(cx, &[(receiver.clone(), tokens), (more, tokens)])?
        }
        ("clear", _) => Symbol::Array(Vec::new()),
        ("push", _) => appended(
            cx,
            receiver,
            &Symbol::Array(vec![argument().0.clone()]),
            tokens,
        )?,
        ("extend" | "extend_from_slice", _) => appended(cx, receiver, &argument().0, tokens)?,
        ("swap", _) => swapped(cx, receiver, call)?,
        ("reverse", Symbol::Array(parts)) => Symbol::Array(parts.iter().rev().cloned().collect()),
        ("fill", Symbol::Array(parts)) => {
            typing::unify(cx, receiver, &Symbol::Array(vec![argument().0.clone()]));
            Symbol::Array(vec![argument().0.clone(); parts.len()])
        }
        (
            "next" | "next_back" | "pop" | "nth" | "reverse" | "fill" | "truncate"
            | "copy_from_slice",
            _,
        ) if !matches!(receiver, Symbol::Set(_)) => {
            let items = match receiver {
                // An iterator keeps its index, by which `merge_advanced` knows it.
                Symbol::Items(items) if call.name.starts_with('n') => Items::clone(items),
                _ => items::items(cx, receiver, tokens)?,
            };
            return change_items(cx, &items, call);
        }
        _ => return Ok((methods::method(cx, receiver, call)?, Symbol::Opaque)),
    };
    Ok((Symbol::unit(), changed))
}

fn change_items(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<(Symbol, Symbol)> {
    let argument = || &call.arguments[0];
    let changed = match call.name.as_str() {
        "next" => {
            let (first, rest) = stepping::split_first(cx, items);
            return Ok((first.into_option(), rest.symbol()));
        }
        "next_back" | "pop" => {
            let (last, rest) = stepping::split_first(cx, &items.reversed());
            return Ok((last.into_option(), rest.reversed().symbol()));
        }
        "nth" => {
            let n = items::usize_argument(cx, argument())?;
            let (found, through): (Maybe, _) =
                (positions::nth(cx, items, n), cx.terms.offset(n, 1));
            let rest = positions::cut_after(cx.terms, items, through).1;
            return Ok((found.into_option(), rest.symbol()));
        }
        "reverse" => positions::collected(cx, &items.reversed())?,
        "fill" => items.with_item(argument().0.clone()),
        "truncate" => {
            let n = items::usize_argument(cx, argument())?;
            positions::cut_after(cx.terms, items, n).0
        }
        _ => {
            let source = positions::sequence(cx, &argument().0, argument().1)?;
            let [own, other] = [items, &source].map(|items| positions::count(cx.terms, items));
            let fits = cx.terms.equal(own, other);
            cx.require(fits);
            source
        }
    };
    Ok((Symbol::unit(), changed.symbol()))
}

/// `if test { a } else { b }`, if both are one iterator, advanced by more or less.
pub(in crate::translate) fn merge_advanced(
    cx: &mut Context<'_>,
    test: Term,
    a: &Symbol,
    b: &Symbol,
) -> Option<Symbol> {
    let (Symbol::Items(a), Symbol::Items(b)) = (a, b) else {
        return None;
    };
    (a.index == b.index && a.is_reversed == b.is_reversed).then(|| {
        let (start, end) = (
            cx.terms.choose(test, a.start, b.start),
            cx.terms.choose(test, a.end, b.end),
        );
        a.between(start, end).symbol()
    })
}

pub(super) fn appended(
    cx: &mut Context<'_>,
    front: &Symbol,
    back: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    if let (Symbol::Array(first), Symbol::Array(second)) = (front, back) {
        typing::unify(cx, front, back);
        cx.spend(first.len() / ITEMS_PER_STEP);
        return Ok(Symbol::Array([&first[..], second].concat()));
    }
    let (front, back) = (
        positions::sequence(cx, front, tokens)?,
        positions::sequence(cx, back, tokens)?,
    );
    let [first, second] = [&front, &back].map(|items| positions::count(cx.terms, items));
    let length = items::plus(cx.terms, first, second);
    let joined = items::tabulate(cx, Term::ZERO, length, |cx, at| {
        let (is_in_front, into_back) =
            (cx.terms.less(at, first), items::minus(cx.terms, at, first));
        let (a, b) = (
            positions::element(cx.terms, &front, at),
            positions::element(cx.terms, &back, into_back),
        );
        merge::merge(cx, is_in_front, &a, &b, tokens)
    });
    joined.map(Items::symbol)
}

fn swapped(cx: &mut Context<'_>, sequence: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    let mut pairs = Vec::new();
    for argument in &call.arguments {
        let item = super::slices::indexed(cx, sequence, argument, call.tokens)?;
        pairs.push((items::usize_argument(cx, argument)?, item));
    }
    let half = with_item(cx, sequence, pairs[0].0, &pairs[1].1, call.tokens)?;
    with_item(cx, &half, pairs[1].0, &pairs[0].1, call.tokens)
}

/// The item at `position`, which the caller has required to be in bounds.
pub(in crate::translate) fn item(
    cx: &mut Context<'_>,
    sequence: &Symbol,
    position: Term,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    if let Symbol::Array(parts) = sequence {
        return expressions::select(cx, parts, 0, position, tokens);
    }
    let items = positions::sequence(cx, sequence, tokens)?;
    Ok(positions::element(cx.terms, &items, position))
}

/// `<[T; length]>::try_from(sequence)`
pub(in crate::translate) fn as_array(
    cx: &mut Context<'_>,
    sequence: &Symbol,
    length: usize,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let items = positions::sequence(cx, sequence, tokens)?;
    let count = positions::count(cx.terms, &items);
    cx.spend(length);
    let element = |offset: usize| {
        let offset = cx.terms.constant(offset);
        positions::element(cx.terms, &items, offset)
    };
    let array = Symbol::Array((0..length).map(element).collect());
    Ok(Symbol::either(
        cx.terms.is(count, length),
        array,
        Symbol::Opaque,
    ))
}

/// Copying this many items of an array counts as one step against the limit on size.
const ITEMS_PER_STEP: usize = 32;

pub(in crate::translate) fn with_item(
    cx: &mut Context<'_>,
    sequence: &Symbol,
    position: Term,
    new: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let either = |cx: &mut Context<'_>, at: Term, old: &Symbol| {
        let is_here = cx.terms.equal(position, at);
        merge::merge(cx, is_here, new, old, tokens)
    };
    let Symbol::Array(parts) = sequence else {
        let items = positions::sequence(cx, sequence, tokens)?;
        let at = items::minus(cx.terms, items.origin, items.start);
        return Ok(items.with_item(either(cx, at, &items.item)?).symbol());
    };
    let mut parts = parts.clone();
    if let Some(position) = cx.terms.as_constant(position) {
        cx.spend(parts.len() / ITEMS_PER_STEP);
        if let Some(part) = parts.get_mut(position.bits() as usize) {
            *part = new.clone();
        }
        return Ok(Symbol::Array(parts));
    }
    cx.spend(parts.len());
    for (at, part) in parts.iter_mut().enumerate() {
        let at = cx.terms.constant(at);
        *part = either(cx, at, part)?;
    }
    Ok(Symbol::Array(parts))
}
