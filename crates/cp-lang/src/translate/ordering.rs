//! `std::cmp::Ordering`, as comparisons give it.

use cp_ir::term::Term;

use super::calls::{Call, Methods};
use super::context::Context;
use super::symbol::{Symbol, Tokens};
use super::{calls, compare, enums, functions, merge};
use crate::error::Result;

/// No parameter's type is spelt so, which keeps the numbers of these variants apart.
const NAME: &str = "<std::cmp::Ordering>";
const VARIANTS: [&str; 3] = ["Less", "Equal", "Greater"];

const METHODS: Methods = &[
    (0, "is_lt is_le is_eq is_ne is_gt is_ge reverse"),
    (1, "then then_with"),
];

pub(super) fn is_ordering(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Enum(_, ty) if &**ty == NAME)
}

/// `index` is 0 for `Less`, 1 for `Equal` and 2 for `Greater`.
pub(super) fn symbol(cx: &mut Context<'_>, index: Term) -> Symbol {
    let variants = || VARIANTS.map(str::to_owned).to_vec();
    cx.variants.entry(NAME.to_owned()).or_insert_with(variants);
    Symbol::Enum(index, NAME.into())
}

pub(super) fn variant(cx: &mut Context<'_>, name: &str) -> Option<Symbol> {
    let index = VARIANTS.iter().position(|known| *known == name)?;
    let index = cx.terms.constant(index);
    Some(symbol(cx, index))
}

fn index(cx: &mut Context<'_>, ordering: &Symbol, tokens: Tokens<'_>) -> Result<Term> {
    if let Symbol::Never = ordering {
        return Ok(Term::ONE);
    }
    let any = symbol(cx, Term::ONE);
    Ok(enums::variant_indices(cx, &any, ordering, tokens)?.1)
}

/// `a.partial_cmp(b)`, by `<` and `<=`: whether there is an order, and which.
pub(super) fn of(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<(Term, Symbol)> {
    let is_less = compare::less(cx, a, b, false, tokens)?;
    let is_greater = compare::less(cx, b, a, false, tokens)?;
    let is_at_most = compare::less(cx, a, b, true, tokens)?;
    let greater = cx.terms.constant(2);
    let otherwise = cx.terms.choose(is_greater, greater, Term::ONE);
    let index = cx.terms.choose(is_less, Term::ZERO, otherwise);
    let is_ordered = match a {
        Symbol::Int(..) | Symbol::Char(_) | Symbol::Bool(_) => Term::TRUE,
        _ => cx.terms.or(is_at_most, is_greater),
    };
    Ok((is_ordered, symbol(cx, index)))
}

/// Whether an ordering says `lt`, `le`, `eq`, `ne`, `gt` or `ge`.
pub(super) fn is(
    cx: &mut Context<'_>,
    ordering: &Symbol,
    relation: &str,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let index = index(cx, ordering, tokens)?;
    let (variant, is_meant) = match relation {
        "lt" | "ge" => (0, relation == "lt"),
        "eq" | "ne" => (1, relation == "eq"),
        _ => (2, relation == "gt"),
    };
    let is_variant = is_variant(cx, index, variant);
    Ok(if is_meant {
        is_variant
    } else {
        cx.terms.not(is_variant)
    })
}

/// Looks through the choices that made `index`, so that only the user's comparisons remain.
fn is_variant(cx: &mut Context<'_>, index: Term, variant: i32) -> Term {
    match (cx.terms[index].op, cx.terms[index].arguments.clone()) {
        (cp_ir::term::Op::Choose, parts) if cx.terms[parts[1]].depth == 1 => {
            let (then, otherwise) = (
                is_variant(cx, parts[1], variant),
                is_variant(cx, parts[2], variant),
            );
            cx.terms.choose(parts[0], then, otherwise)
        }
        _ => cx.terms.is(index, variant),
    }
}

pub(super) fn method(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    calls::check_method(cx, receiver, call, METHODS)?;
    if let Some(relation) = call.name.strip_prefix("is_") {
        return is(cx, receiver, relation, call.tokens).map(Symbol::Bool);
    }
    let Some((argument, tokens)) = call.arguments.first() else {
        let (greater, index) = (cx.terms.constant(2), index(cx, receiver, call.tokens)?);
        let reversed = cx.terms.subtract(greater, index);
        return Ok(symbol(cx, reversed));
    };
    let is_equal = is(cx, receiver, "eq", call.tokens)?;
    let next = match call.name.as_str() {
        "then" => argument.clone(),
        _ => cx.guarded(is_equal, |cx| {
            functions::apply(cx, argument, Vec::new(), *tokens)
        })?,
    };
    merge::merge(cx, is_equal, &next, receiver, *tokens)
}
