//! The methods of iterators that are loops in disguise, and those that step or cut by a constant.

use cp_ir::term::{Range, Term};

use super::items::Test;
use super::stepping::Cursor;
use super::{changing, items, positions};
use crate::error::{Error, Result};
use crate::translate::arithmetic::{self, Arithmetic};
use crate::translate::calls::Call;
use crate::translate::context::Context;
use crate::translate::symbol::Symbol;
use crate::translate::{functions, loops, places, typing};

pub(super) const METHODS: [&str; 9] = [
    "peekable",
    "peek",
    "product",
    "chain",
    "step_by",
    "chunks",
    "chunks_exact",
    "for_each",
    "fold",
];

pub(super) fn method(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    match call.name.as_str() {
        "fold" | "for_each" | "product" => return fold(cx, receiver, call),
        "chain" => return chained(cx, receiver, call),
        _ => {}
    }
    let items = items::items(cx, receiver, call.tokens)?;
    Ok(match call.name.as_str() {
        "peekable" => items.symbol(),
        "peek" => positions::first_item(cx, &items),
        "step_by" => {
            let (step, rank) = (constant_size(cx, call)?, positions::rank(cx.terms, &items));
            let phase = cx.terms.remainder(rank, step);
            let is_taken = cx.terms.is(phase, 0);
            items::filtered(cx.terms, &items, Test::safe(is_taken)).symbol()
        }
        name => {
            let (size, items) = (constant_size(cx, call)?, positions::collected(cx, &items)?);
            let mut length = positions::count(cx.terms, &items);
            if name == "chunks" {
                let spare = cx.terms.offset(size, -1);
                length = items::plus(cx.terms, length, spare);
            }
            let count = cx.terms.divide(length, size);
            let chunks = items::tabulate(cx, Term::ZERO, count, |cx, at| {
                let skipped = cx.terms.multiply(at, size);
                let start = items::plus(cx.terms, items.start, skipped);
                let end = items::plus(cx.terms, start, size);
                let end = cx.terms.min(end, items.end);
                Ok(items.between(start, end).symbol())
            });
            chunks?.symbol()
        }
    })
}

fn constant_size(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Term> {
    let size = items::usize_argument(cx, &call.arguments[0])?;
    match cx.terms.as_constant(size) {
        Some(number) if Range::new(1, u32::MAX).contains(number) => Ok(size),
        _ => Err(Error::new(
            call.arguments[0].1,
            format!("`{}` must be given a constant above zero", call.name),
            "write one choice for each size",
        )),
    }
}

fn chained(cx: &mut Context<'_>, front: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    let (back, tokens) = &call.arguments[0];
    let may_panic =
        |part: &Symbol| matches!(part, Symbol::Items(items) if items.defined != Term::TRUE);
    if may_panic(front) || may_panic(back) {
        let problem = "conditions cannot chain an iterator whose closures may panic";
        return Err(Error::new(call.tokens, problem, "collect it first"));
    }
    changing::appended(cx, front, back, *tokens)
}

fn fold(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    let tokens = call.tokens;
    let start = match &call.arguments[..] {
        [(start, _), _] => start.clone(),
        [_] => Symbol::unit(),
        _ => match items::items(cx, receiver, tokens)?.item {
            Symbol::Int(_, width) => Symbol::Int(Term::ONE, width),
            other => return Err(typing::not_an_integer(cx, &other, tokens)),
        },
    };
    if let Some(ty) = call.generic.filter(|_| call.arguments.is_empty()) {
        typing::ascribe(cx, &start, ty)?;
    }
    let cursor = Cursor::of(cx, receiver.clone(), tokens)?;
    cx.scoped(|cx| {
        let total = places::allocate(cx, start);
        loops::each(cx, cursor, None, tokens, &|cx, item, _| {
            let so_far = places::read(cx, &total, tokens)?;
            let next = match (&call.arguments[..], &so_far) {
                ([.., (Symbol::Function(function), tokens)], _) => {
                    let arguments = [so_far.clone(), item.clone()];
                    let arguments = arguments[2 - call.arguments.len()..].to_vec();
                    functions::run(cx, function, arguments, *tokens)?
                }
                ([], &Symbol::Int(product, width)) => {
                    let factor = typing::integer(cx, item, width, tokens)?;
                    let ty = cx.integers.widths.resolve(width);
                    Symbol::Int(
                        arithmetic::strict(cx, Arithmetic::Mul, ty, product, factor),
                        width,
                    )
                }
                _ => return Err(typing::expected(cx, "a closure", &so_far, tokens)),
            };
            places::write(cx, &total, next, tokens).map(|()| Symbol::unit())
        })?;
        places::read(cx, &total, tokens)
    })
}
