//! What a condition says whatever its bounded calls give.
//!
//! `depth(e) == 1` and `depth(e) == 2` are followed only to some depth, but conflict at any. With one
//! unknown `d` for the call they are `d == 1` and `d == 2`, which proves it.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use cp_ir::layout::Layout;
use cp_ir::term::{Domain, Range, Term, Variable};
use cp_ir::types::Type;
use cp_source::Item;

use super::context::Context;
use super::invoke::{self, Argument, Callee};
use super::symbol::{Sum, Symbol, Tokens, Variant};
use super::{models, parameters};
use crate::error::Result;

/// Two calls are the same if they have one function, and read the same variables to the same result.
#[derive(PartialEq)]
struct Call {
    function: Item,
    variables: Vec<Variable>,
    result: Vec<Term>,
}

/// The unknown for each call, which all conditions share.
#[derive(Default)]
pub(super) struct Unknowns(RefCell<Vec<(Call, Symbol)>>);

/// Translates a condition again. `None` if a bound is met outside any call that has an unknown.
pub(super) fn of(
    cx: &mut Context<'_>,
    translate: &dyn Fn(&mut Context<'_>) -> Result<Term>,
) -> Option<Term> {
    cx.start_again();
    (cx.is_outlining, cx.ignores_panics, cx.has_met_depth) = (true, false, false);
    let (value, _) = cx.isolated(translate).ok()?;
    (!cx.has_met_bound && !cx.has_met_depth).then_some(value)
}

/// Like [`invoke::call`]. For an outline, the innermost call that meets a bound gives an unknown,
/// and of a recursion the outermost.
pub(super) fn call(
    cx: &mut Context<'_>,
    callee: &Callee,
    arguments: Vec<Argument>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    if !cx.is_outlining || cx.frames.iter().any(|frame| frame.item == callee.item) {
        return models::call_hiding_workings(cx, callee, arguments, tokens);
    }
    let given = Vec::from_iter(arguments.iter().flat_map(|argument| argument.value.terms()));
    let before = (
        mem::take(&mut cx.has_met_bound),
        mem::take(&mut cx.has_met_depth),
        cx.store.clone(),
    );
    let (mut result, _) = cx.isolated(|cx| invoke::call(cx, callee, arguments, tokens))?;
    if (cx.has_met_bound || cx.has_met_depth)
        && cx.store.is_same(&before.2)
        && let Some(unknown) = unknown_for(cx, callee, &given, &result)
    {
        (result, cx.has_met_bound, cx.has_met_depth) = (unknown, false, false);
    }
    cx.has_met_bound |= before.0;
    cx.has_met_depth |= before.1;
    Ok(result)
}

/// `None` for a call on the item of a closure, whose result differs from item to item.
fn unknown_for(
    cx: &mut Context<'_>,
    callee: &Callee,
    given: &[Term],
    result: &Symbol,
) -> Option<Symbol> {
    let (mut variables, place) = (cx.terms.variables(given), cx.terms.place());
    variables.retain(|&variable| !cx.terms.is_index(variable));
    let call = Call {
        function: callee.item.clone(),
        variables,
        result: result.terms(),
    };
    if (cx.terms.variables(&call.result).iter()).any(|&it| it != place && cx.terms.is_index(it)) {
        return None;
    }
    let known = &cx.names.unknowns.0;
    if let Some((_, unknown)) = known.borrow().iter().find(|(known, _)| *known == call) {
        return Some(unknown.clone());
    }
    let unknown = unknown_like(cx, result)?;
    known.borrow_mut().push((call, unknown.clone()));
    Some(unknown)
}

fn unknown_like(cx: &mut Context<'_>, like: &Symbol) -> Option<Symbol> {
    let ty = match like {
        Symbol::Bool(_) => Type::Bool,
        Symbol::Char(_) => Type::Char,
        Symbol::Text(_) => Type::String,
        Symbol::Int(_, width) => Type::Int(cx.integers.widths.known(*width)?),
        Symbol::Record(kind, fields) => {
            return Some(Symbol::Record(*kind, unknowns_like(cx, fields)?));
        }
        Symbol::Sum(family, sum) => return Some(Symbol::Sum(*family, unknown_sum(cx, sum)?)),
        Symbol::Own(own, sum) => return Some(Symbol::Own(own.clone(), unknown_sum(cx, sum)?)),
        Symbol::Opaque | Symbol::Unread(_) => return Some(like.clone()),
        _ => return None,
    };
    let ty = cx.types.intern(ty);
    let layout = Layout::new(ty, cx.types, cx.terms);
    Some(parameters::symbol_at(cx, &layout, None))
}

fn unknowns_like(cx: &mut Context<'_>, fields: &[Symbol]) -> Option<Vec<Symbol>> {
    fields.iter().map(|field| unknown_like(cx, field)).collect()
}

fn unknown_sum(cx: &mut Context<'_>, like: &Sum) -> Option<Rc<Sum>> {
    let tag = cx
        .terms
        .declare(Domain::Integer(Range::new(0, like.others.len())));
    let (tag, mut others) = (cx.terms.variable(tag), Vec::new());
    for (position, other) in like.others.iter().enumerate() {
        let (is_active, fields) = (
            cx.terms.is(tag, position + 1),
            unknowns_like(cx, &other.fields)?,
        );
        others.push(Variant { is_active, fields });
    }
    Some(Rc::new(Sum {
        first: unknowns_like(cx, &like.first)?,
        others,
    }))
}
