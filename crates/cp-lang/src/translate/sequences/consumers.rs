//! The methods that turn an iterator into a value.

use cp_ir::term::{FloatOp, Fold, Loop, Range, Term};
use cp_ir::value::IntType;

use super::positions::cut_at;
use super::{adaptors, building, items, positions, slices};
use crate::error::{Error, Result};
use crate::translate::calls::Call;
use crate::translate::context::Context;
use crate::translate::symbol::{Items, Symbol, Tokens};
use crate::translate::{floats, typing};

pub(super) fn consume(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Symbol> {
    let name = call.name.as_str();
    let backwards = items.reversed();
    let items = match name {
        "next_back" | "nth_back" | "rfind" | "rposition" => &backwards,
        _ => items,
    };
    Ok(match name {
        "all" | "any" | "find" | "rfind" | "position" | "rposition" => search(cx, items, call)?,
        "find_map" => {
            let options = adaptors::mapped(cx, items, call)?;
            let found = adaptors::flattened(cx, &options, call)?;
            positions::first_item(cx, &found)
        }
        "next" | "next_back" | "first" => positions::first_item(cx, items),
        "last" => {
            let all = items::exhausted(cx, items);
            positions::first_item(cx, &all.reversed())
        }
        "nth" | "nth_back" => {
            let n = items::usize_argument(cx, &call.arguments[0])?;
            positions::nth(cx, items, n).into_option()
        }
        "count" | "len" | "is_empty" => {
            if name == "count" {
                items::exhausted(cx, items);
            }
            let count = positions::count(cx.terms, items);
            match name {
                "is_empty" => Symbol::Bool(cx.terms.is(count, 0)),
                _ => items::size(cx.terms, count),
            }
        }
        "sum" | "min" | "max" => {
            let all = items::exhausted(cx, items);
            match name {
                "sum" => sum(cx, &all, call)?,
                _ => extreme_item(cx, &all, name == "max", call.tokens)?,
            }
        }
        "collect" => collect(cx, items, call)?,
        _ => {
            let sequence = positions::collected(cx, items)?;
            slices::slice_method(cx, &sequence, call)?
        }
    })
}

fn search(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Symbol> {
    let mut test = items::test_item(cx, items, &call.arguments[0])?;
    if call.name == "all" {
        test = items::negated(cx.terms, test);
    }
    let hits = items::filtered(cx.terms, items, test);
    let (is_found, stop) = positions::advance(cx, &hits);
    Ok(match call.name.as_str() {
        "any" => Symbol::Bool(is_found),
        "all" => Symbol::Bool(cx.terms.not(is_found)),
        "find" | "rfind" => Symbol::option(is_found, items::item_at(cx.terms, items, stop)),
        name => {
            let (passed, rest) = positions::cut_before(cx.terms, items, stop);
            let position = match name {
                "position" => positions::count(cx.terms, &passed),
                _ => {
                    let up_to_it = positions::count(cx.terms, &rest);
                    cx.terms.offset(up_to_it, -1)
                }
            };
            Symbol::option(is_found, items::size(cx.terms, position))
        }
    })
}

fn sum(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Symbol> {
    if let (Some(ty), Symbol::Int(..) | Symbol::Float(..)) = (call.generic, &items.item) {
        typing::ascribe(cx, &items.item, ty)?;
    }
    match items.item {
        Symbol::Int(value, width) => {
            let (ty, value) = (
                cx.integers.widths.resolve(width),
                cx.terms.choose(items.keep, value, Term::ZERO),
            );
            Ok(Symbol::Int(integer_sum(cx, items, value, ty), width))
        }
        Symbol::Float(_, precision) => {
            let ty = cx.floats.precisions.resolve(precision);
            let items = match items.is_reversed {
                true => positions::collected(cx, items)?,
                false => items.clone(),
            };
            // Adding -0.0 changes nothing, and it is where Rust starts.
            let nothing = cx.terms.constant(ty.code(-0.0));
            let value = floats::float(cx, &items.item, precision, call.tokens)?;
            let value = cx.terms.choose(items.keep, value, nothing);
            let sum = cx.terms.fold(Loop {
                extra: nothing,
                ..items.looped(Fold::Floats(FloatOp::Add, ty), value)
            });
            Ok(Symbol::Float(sum, precision))
        }
        ref other => Err(typing::expected(cx, "a number", other, call.tokens)),
    }
}

/// Panics if any sum on the way overflows.
fn integer_sum(cx: &mut Context<'_>, items: &Items, value: Term, ty: IntType) -> Term {
    let range = Range::of(ty);
    let signed_parts = [
        cx.terms.max(value, Term::ZERO),
        cx.terms.min(value, Term::ZERO),
    ];
    let parts_fit = signed_parts.map(|part| {
        let sum = cx.terms.fold(items.looped(Fold::Sum, part));
        cx.terms.within(sum, range)
    });
    let mut fits = cx.terms.all(parts_fit);
    if cx.terms[value].range.low.is_negative() {
        // With mixed signs, only a test of every partial sum is exact. That is costly on long
        // sequences, where the cheap test above, of the positive and negative parts, often settles it.
        let place = match items.is_reversed {
            true => items.origin,
            false => items::plus(cx.terms, items.origin, items.step),
        };
        let so_far = cx
            .terms
            .fold(cut_at(items, place).0.looped(Fold::Sum, value));
        let is_within = cx.terms.within(so_far, range);
        let is_outside = cx.terms.not(is_within);
        let overflows = items::exists(cx.terms, items, is_outside);
        fits = cx.terms.implies(overflows, fits);
    }
    cx.require(fits);
    let sum = cx.terms.fold(items.looped(Fold::Sum, value));
    cx.terms.narrow(sum, range)
}

fn extreme_item(
    cx: &mut Context<'_>,
    items: &Items,
    greatest: bool,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let value = match items.item {
        Symbol::Int(value, _) | Symbol::Char(value) => value,
        Symbol::Bool(truth) => cx.terms.indicator(truth),
        Symbol::Never => Term::ZERO,
        ref other => {
            let problem = format!(
                "conditions cannot find the extreme of {}",
                typing::describe(cx, other)
            );
            return Err(Error::new(
                tokens,
                problem,
                "compare each item, with `all` or `any`",
            ));
        }
    };
    let (kind, neutral) = match greatest {
        true => (Fold::Greatest, cx.terms[value].range.low),
        false => (Fold::Least, cx.terms[value].range.high),
    };
    let extra = cx.terms.constant(neutral);
    let value = cx.terms.choose(items.keep, value, extra);
    let best = cx.terms.fold(Loop {
        extra,
        ..items.looped(kind, value)
    });
    let best = match items.item {
        Symbol::Int(_, width) => Symbol::Int(best, width),
        Symbol::Char(_) => Symbol::Char(best),
        Symbol::Bool(_) => Symbol::Bool(cx.terms.is(best, 1)),
        _ => Symbol::Never,
    };
    Ok(Symbol::option(
        items::exists(cx.terms, items, items.keep),
        best,
    ))
}

fn collect(cx: &mut Context<'_>, items: &Items, call: &Call<'_>) -> Result<Symbol> {
    let target = match call.generic {
        Some(syn::Type::Path(ty)) => ty.path.segments.last().map(|last| last.ident.to_string()),
        _ => None,
    };
    match target.as_deref() {
        Some("Vec") => positions::collected(cx, items).map(Items::symbol),
        Some("String") => building::collect_text(cx, items, call.tokens),
        _ => Err(Error::new(
            call.tokens,
            "conditions can collect these items only into a `Vec` or a `String` that is named here",
            "write `collect::<Vec<_>>()` or `collect::<String>()`",
        )),
    }
}
