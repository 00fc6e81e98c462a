//! The methods that turn one iterator into another.

use cp_ir::term::Term;
use cp_ir::value::IntType;

use super::items::Test;
use super::{building, consumers, folding, items, positions, slices};
use crate::error::{Error, Result};
use crate::translate::calls::{Call, Methods};
use crate::translate::context::Context;
use crate::translate::symbol::{Family, Items, Symbol};
use crate::translate::{calls, typing};

const METHODS: Methods = &[
    (
        0,
        "iter into_iter copied cloned rev enumerate flatten collect count sum min max next \
        next_back last len is_empty first is_sorted is_ascii to_vec as_slice split_first \
        split_last concat peekable peek product",
    ),
    (
        1,
        "map filter filter_map take skip take_while skip_while zip all any find rfind find_map \
        position rposition nth nth_back contains get starts_with ends_with windows split_at \
        is_sorted_by is_sorted_by_key join chain step_by chunks chunks_exact for_each",
    ),
    (2, "fold"),
];

/// Sequences and iterators share their methods here. rustc tells them apart.
pub(in crate::translate) fn items_method(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    call: &Call<'_>,
) -> Result<Symbol> {
    calls::check_method(cx, receiver, call, METHODS)?;
    // Past a bound the items have no value, and so no type. Only inputs without any get here.
    if let (Symbol::Items(items), "sum" | "product") = (receiver, call.name.as_str())
        && matches!(items.item, Symbol::Never)
    {
        items::exhausted(cx, items);
        let neutral = if call.name == "sum" {
            Term::ZERO
        } else {
            Term::ONE
        };
        let neutral = Symbol::Int(neutral, cx.integers.widths.open(IntType::I128, false));
        call.generic
            .map_or(Ok(()), |ty| typing::ascribe(cx, &neutral, ty))?;
        return Ok(neutral);
    }
    if folding::METHODS.contains(&call.name.as_str()) {
        return folding::method(cx, receiver, call);
    }
    if let "concat" | "join" = call.name.as_str() {
        return building::joined(cx, receiver, call);
    }
    let items = items::items(cx, receiver, call.tokens)?;
    match self::adapted(cx, &items, call)? {
        Some(adapted) => Ok(adapted.symbol()),
        None => consumers::consume(cx, &items, call),
    }
}

fn adapted(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Option<Items>> {
    let argument = || &call.arguments[0];
    Ok(Some(match call.name.as_str() {
        "iter" | "into_iter" | "copied" | "cloned" | "to_vec" | "as_slice" => items.clone(),
        "rev" => items.reversed(),
        "enumerate" => {
            let rank = positions::rank(cx.terms, items);
            items.with_item(Symbol::tuple(vec![
                items::size(cx.terms, rank),
                items.item.clone(),
            ]))
        }
        "map" => mapped(cx, items, call)?,
        "filter" => {
            let test = items::test_item(cx, items, argument())?;
            items::filtered(cx.terms, items, test)
        }
        "filter_map" => {
            let options = mapped(cx, items, call)?;
            flattened(cx, &options, call)?
        }
        "flatten" => flattened(cx, items, call)?,
        "take" | "skip" => {
            let n = items::usize_argument(cx, argument())?;
            let (taken, rest) = positions::cut_after(cx.terms, items, n);
            if call.name == "take" {
                return Ok(Some(taken));
            }
            items::exhausted(cx, &taken);
            rest
        }
        "take_while" | "skip_while" => {
            let test = items::test_item(cx, items, argument())?;
            let (taken, rest) = cut_while(cx, items, test);
            if call.name == "take_while" {
                taken
            } else {
                rest
            }
        }
        "zip" => {
            let other = items::items(cx, &argument().0, argument().1)?;
            zipped(cx, items, &other)
        }
        "windows" => slices::windows(cx, items, argument())?,
        _ => return Ok(None),
    }))
}

pub(super) fn mapped(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Items> {
    let (item, defined) = items::call_on_item(cx, items, &call.arguments[0])?;
    let value = Term::TRUE;
    Ok(items::filtered(cx.terms, items, Test { value, defined }).with_item(item))
}

pub(super) fn flattened(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Items> {
    match &items.item {
        Symbol::Sum(Family::Option | Family::Result, sum) => {
            let maybe = sum.content();
            let present = items::filtered(cx.terms, items, Test::safe(maybe.present));
            Ok(present.with_item((*maybe.value).clone()))
        }
        Symbol::Never => Ok(items.clone()),
        other => Err(Error::new(
            call.tokens,
            format!(
                "conditions can flatten only options, and each item here is {}",
                typing::describe(cx, other)
            ),
            "nest the closures, as in `rows.iter().all(|row| row.iter().all(..))`",
        )),
    }
}

/// The items up to the first that fails `test`, and the rest.
pub(super) fn cut_while(cx: &mut Context<'_>, items: &Items, test: Test) -> (Items, Items) {
    let fails = items::negated(cx.terms, test);
    let failures = items::filtered(cx.terms, items, fails);
    let (_, stop) = positions::advance(cx, &failures);
    positions::cut_before(cx.terms, items, stop)
}

fn zipped(cx: &mut Context<'_>, items: &Items, other: &Items) -> Items {
    let (available, rank) = (
        positions::count(cx.terms, other),
        positions::rank(cx.terms, items),
    );
    let (items, _) = positions::cut_after(cx.terms, items, available);
    let (partner, defined) = cx
        .isolated(|cx| Ok(positions::nth(cx, other, rank)))
        .expect("nothing here is refused");
    let value = Term::TRUE;
    let pair = Symbol::tuple(vec![items.item.clone(), (*partner.value).clone()]);
    items::filtered(cx.terms, &items, Test { value, defined }).with_item(pair)
}
