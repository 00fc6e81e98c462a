//! Makes the items of sequences and iterators, and runs closures on them.

use cp_ir::term::{Fold, Map, Term, Terms};
use cp_ir::value::IntType;

use crate::error::{Error, Result};
use crate::translate::context::Context;
use crate::translate::inference::Inferred;
use crate::translate::symbol::{Bounds, Items, Symbol, Tokens};
use crate::translate::{expressions, functions, typing};

/// A test of the current item.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub(super) value: Term,
    pub(super) defined: Term,
}

impl Test {
    pub(super) fn safe(value: Term) -> Test {
        Test {
            value,
            defined: Term::TRUE,
        }
    }
}

/// The items that `item` gives for the indices from `start` to `end`.
pub(in crate::translate) fn tabulate(
    cx: &mut Context<'_>,
    start: Term,
    end: Term,
    item: impl FnOnce(&mut Context<'_>, Term) -> Result<Symbol>,
) -> Result<Items> {
    let index = cx.terms.declare_index();
    let origin = cx.terms.variable(index);
    Ok(Items {
        index,
        start,
        end,
        step: Term::ONE,
        origin,
        keep: Term::TRUE,
        defined: Term::TRUE,
        item: item(cx, origin)?,
        is_reversed: false,
        total: None,
    })
}

/// The items of a sequence, an iterator or a range, under an index that nothing else uses.
pub(super) fn items(cx: &mut Context<'_>, symbol: &Symbol, tokens: Tokens<'_>) -> Result<Items> {
    match symbol {
        Symbol::Items(items) => Ok(renamed(cx.terms, items)),
        Symbol::Array(parts) => {
            let length = cx.terms.constant(parts.len());
            tabulate(cx, Term::ZERO, length, |cx, at| {
                expressions::select(cx, parts, 0, at, tokens)
            })
        }
        Symbol::Range(bounds) => items_of_range(cx, bounds, tokens),
        Symbol::Never => self::items(cx, &Symbol::Array(Vec::new()), tokens),
        other => Err(typing::expected(cx, "a sequence", other, tokens)),
    }
}

fn items_of_range(cx: &mut Context<'_>, bounds: &Bounds, tokens: Tokens<'_>) -> Result<Items> {
    let (Some(Symbol::Int(first, width)), Some(Symbol::Int(last, _))) =
        (&bounds.start, &bounds.end)
    else {
        return Err(Error::new(
            tokens,
            "conditions can run only through a range of integers with two ends",
            "use `contains`",
        ));
    };
    let end = cx.terms.offset(*last, bounds.is_inclusive.into());
    let count = cx.terms.distance(*first, end);
    let values = cx.terms[*first].range.hull(cx.terms[*last].range);
    tabulate(cx, Term::ZERO, count, |cx, at| {
        let value = cx.terms.add(*first, at);
        Ok(Symbol::Int(cx.terms.narrow(value, values), *width))
    })
}

pub(super) fn renamed(terms: &mut Terms, items: &Items) -> Items {
    let index = terms.declare_index();
    let (name, mut done) = (terms.variable(index), Map::default());
    let renamed = items.map_terms(&mut |term| terms.substitute(term, items.index, name, &mut done));
    Items { index, ..renamed }
}

pub(super) fn item_at(terms: &mut Terms, items: &Items, place: Term) -> Symbol {
    let mut done = Map::default();
    let mut change = |term| terms.substitute(term, items.index, place, &mut done);
    items.item.map_terms(&mut change)
}

pub(super) fn size(terms: &mut Terms, term: Term) -> Symbol {
    Symbol::int(terms.narrow(term, Terms::LENGTHS), IntType::Usize)
}

pub(super) fn usize_argument(
    cx: &mut Context<'_>,
    argument: &(Symbol, Tokens<'_>),
) -> Result<Term> {
    typing::integer(cx, &argument.0, Inferred::Known(IntType::Usize), argument.1)
}

pub(super) fn plus(terms: &mut Terms, a: Term, b: Term) -> Term {
    let sum = terms.add(a, b);
    terms.normalised(sum)
}

pub(super) fn minus(terms: &mut Terms, a: Term, b: Term) -> Term {
    let difference = terms.linear_difference(a, b);
    terms.of_linear(&difference)
}

/// `end - start`, where that is known not to be negative.
pub(super) fn span(terms: &mut Terms, start: Term, end: Term) -> Term {
    let span = minus(terms, end, start);
    terms.narrow(span, Terms::LENGTHS)
}

/// Calls `function` on the current item. It runs only on those that are kept.
pub(super) fn test_item(
    cx: &mut Context<'_>,
    items: &Items,
    function: &(Symbol, Tokens<'_>),
) -> Result<Test> {
    let (result, defined) = call_on_item(cx, items, function)?;
    let value = typing::truth(cx, &result, function.1)?;
    Ok(Test { value, defined })
}

pub(super) fn call_on_item(
    cx: &mut Context<'_>,
    items: &Items,
    (function, tokens): &(Symbol, Tokens<'_>),
) -> Result<(Symbol, Term)> {
    cx.isolated(|cx| functions::apply(cx, function, vec![items.item.clone()], *tokens))
}

pub(super) fn negated(terms: &mut Terms, test: Test) -> Test {
    Test {
        value: terms.not(test.value),
        ..test
    }
}

pub(super) fn filtered(terms: &mut Terms, items: &Items, test: Test) -> Items {
    let is_safe = terms.implies(items.keep, test.defined);
    Items {
        keep: terms.and(items.keep, test.value),
        defined: terms.and(items.defined, is_safe),
        total: items.total.filter(|_| test.value == Term::TRUE),
        ..items.clone()
    }
}

pub(in crate::translate) fn exists(terms: &mut Terms, items: &Items, body: Term) -> Term {
    terms.fold(items.looped(Fold::Any, body))
}

/// Runs through all of `items`, whose closures then have nothing more to panic on.
pub(super) fn exhausted(cx: &mut Context<'_>, items: &Items) -> Items {
    let fails = cx.terms.not(items.defined);
    let panics = exists(cx.terms, items, fails);
    let is_safe = cx.terms.not(panics);
    cx.require_unless_left(is_safe);
    Items {
        defined: Term::TRUE,
        ..items.clone()
    }
}
