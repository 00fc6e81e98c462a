//! `BTreeSet` and `HashSet`, and the iterators over them.

use cp_ir::term::{Term, Terms, Variable};
use cp_ir::value::IntType;
use syn::BinOp;

use super::calls::{Call, Methods};
use super::context::Context;
use super::inference::Inferred;
use super::symbol::{ASCENDING, SetSymbol, Symbol, Tokens, Walk};
use super::{calls, compare, models, predicates, typing};
use crate::error::{Error, Result};

const SET_METHODS: Methods = &[
    (0, "len is_empty iter into_iter first last"),
    (1, "contains get is_subset is_superset is_disjoint range"),
    (1, "union intersection difference symmetric_difference"),
];

const ITERATOR_METHODS: Methods = &[
    (0, "count len copied cloned into_iter collect min max"),
    (0, "next next_back last rev"),
    (1, "all any filter find"),
];

const ORDERED_METHODS: [&str; 7] = ["first", "last", "range", "next", "next_back", "rev", "find"];

pub(super) fn set_variable(
    terms: &mut Terms,
    set: Variable,
    ty: IntType,
    is_ordered: bool,
) -> Symbol {
    let set = terms.variable(set);
    Symbol::Set(SetSymbol {
        members: terms.members_of(set, ty),
        width: Inferred::Known(ty),
        is_ordered,
        walk: None,
    })
}

/// `new()`, or `from` an array, of the type called `owner`.
pub(super) fn set_constructor(
    cx: &mut Context<'_>,
    owner: &str,
    name: &str,
    arguments: &[(Symbol, Tokens<'_>)],
    path: &syn::Path,
) -> Result<Symbol> {
    let (items, tokens) = match (name, arguments) {
        ("new" | "default", []) => (&[][..], path as Tokens<'_>),
        ("from" | "from_iter", [(members @ Symbol::Array(items), tokens)])
            if !matches!(items.first(), None | Some(Symbol::Int(..))) =>
        {
            return models::set_of(cx, owner, members, *tokens);
        }
        ("from" | "from_iter", [(Symbol::Array(items), tokens)]) => (&items[..], *tokens),
        (_, [(Symbol::Set(set), _), rest @ ..]) => {
            let call = Call::new(name, path, rest.to_vec());
            return set_method(cx, *set, &call);
        }
        _ => {
            let help = format!("write `{owner}::new()` or `{owner}::from([1, 2, 3])`");
            return Err(Error::new(
                path,
                "conditions cannot build a set this way",
                help,
            ));
        }
    };
    let width = cx.integers.widths.open(IntType::I32, false);
    let items = items
        .iter()
        .map(|item| typing::integer(cx, item, width, tokens));
    let items = items.collect::<Result<Vec<_>>>()?;
    let element = cx.terms.element(cx.integers.widths.resolve(width));
    let each: Vec<Term> = (items.into_iter())
        .map(|item| cx.terms.equal(element, item))
        .collect();
    Ok(Symbol::Set(SetSymbol {
        members: cx.terms.any(each),
        width,
        is_ordered: owner == "BTreeSet",
        walk: None,
    }))
}

/// The members of `other`, which must be a set of the same type as `set`.
fn same_set(
    cx: &mut Context<'_>,
    set: SetSymbol,
    other: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    match other {
        Symbol::Never => Ok(Term::FALSE),
        _ if set.walk.is_some() => Err(Error::new(
            tokens,
            "an iterator over a set cannot be used here",
            "use the set itself: `&a & &b`, `&a | &b`, `&a - &b` and `&a ^ &b` are sets",
        )),
        Symbol::Set(other) if other.walk.is_none() => {
            typing::integer(cx, &Symbol::Int(Term::ZERO, other.width), set.width, tokens)?;
            Ok(other.members)
        }
        _ => Err(typing::expected(cx, set.describe(), other, tokens)),
    }
}

pub(super) fn sets_equal(
    cx: &mut Context<'_>,
    set: SetSymbol,
    other: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let other = same_set(cx, set, other, tokens)?;
    let in_one = cx.terms.differs(set.members, other);
    let ty = cx.integers.widths.resolve(set.width);
    Ok(cx.terms.none_fits(in_one, ty))
}

pub(super) fn merge_sets(
    cx: &mut Context<'_>,
    test: Term,
    set: SetSymbol,
    other: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let other = same_set(cx, set, other, tokens)?;
    Ok(set.with(cx.terms.choose(test, set.members, other), None))
}

pub(super) fn set_operator(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    set: SetSymbol,
    right: &Symbol,
) -> Result<Symbol> {
    let name = match binary.op {
        BinOp::BitAnd(_) => "intersection",
        BinOp::BitOr(_) => "union",
        BinOp::BitXor(_) => "symmetric_difference",
        BinOp::Sub(_) => "difference",
        _ => {
            let help = "sets have `&`, `|`, `-` and `^`";
            return Err(Error::new(
                &binary.op,
                "sets do not have this operator",
                help,
            ));
        }
    };
    let other = same_set(cx, set, right, &binary.right)?;
    Ok(set.with(combined(cx.terms, name, set.members, other), None))
}

/// The members of the named combination, or those that refute the named relation.
fn combined(terms: &mut Terms, name: &str, a: Term, b: Term) -> Term {
    match name {
        "intersection" | "is_disjoint" => terms.and(a, b),
        "union" => terms.or(a, b),
        "difference" | "is_subset" => terms.without(a, b),
        "is_superset" => terms.without(b, a),
        _ => terms.differs(a, b),
    }
}

pub(super) fn set_method(cx: &mut Context<'_>, set: SetSymbol, call: &Call<'_>) -> Result<Symbol> {
    let methods = set.walk.map_or(SET_METHODS, |_| ITERATOR_METHODS);
    calls::check_method(cx, &Symbol::Set(set), call, methods)?;
    let name = call.name.as_str();
    if !set.is_ordered && ORDERED_METHODS.contains(&name) {
        return Err(Error::new(
            call.tokens,
            format!("`{name}` needs an order, which a `HashSet` does not have"),
            "use `iter()` with `min`, `max`, `any` or `filter`",
        ));
    }
    if let Some(walk) = set.walk {
        return walk_method(cx, set, walk, call);
    }
    let ty = cx.integers.widths.resolve(set.width);
    let Some(&(ref argument, tokens)) = call.arguments.first() else {
        return Ok(match name {
            "len" => Symbol::int(cx.terms.count(set.members, ty), IntType::Usize),
            "is_empty" => Symbol::Bool(cx.terms.none_fits(set.members, ty)),
            "first" | "last" => end_of(cx, set, set.members, name == "last"),
            _ => set.with(set.members, Some(ASCENDING)),
        });
    };
    Ok(match name {
        "contains" | "get" => {
            let number = typing::integer(cx, argument, set.width, tokens)?;
            let is_member = cx.terms.fits(set.members, number);
            match name {
                "get" => Symbol::option(is_member, Symbol::Int(number, set.width)),
                _ => Symbol::Bool(is_member),
            }
        }
        "range" => {
            let Symbol::Range(bounds) = argument else {
                return Err(typing::expected(cx, "a range", argument, tokens));
            };
            if let (Some(start), Some(end)) = (&bounds.start, &bounds.end) {
                let in_order = compare::less(cx, start, end, true, tokens)?;
                cx.require(in_order);
            }
            let element = Symbol::Int(cx.terms.element(ty), set.width);
            let within = compare::in_bounds(cx, &element, bounds, tokens)?;
            set.with(cx.terms.and(set.members, within), Some(ASCENDING))
        }
        _ => {
            let other = same_set(cx, set, argument, tokens)?;
            let members = combined(cx.terms, name, set.members, other);
            match name.starts_with("is_") {
                true => Symbol::Bool(cx.terms.none_fits(members, ty)),
                false => set.with(members, Some(ASCENDING)),
            }
        }
    })
}

fn walk_method(
    cx: &mut Context<'_>,
    set: SetSymbol,
    walk: Walk,
    call: &Call<'_>,
) -> Result<Symbol> {
    let (name, ty) = (call.name.as_str(), cx.integers.widths.resolve(set.width));
    let (mut members, mut walk) = (set.members, walk);
    if let Some(&(ref closure, tokens)) = call.arguments.first() {
        let (answer, defined) = predicates::predicate_of(cx, closure, set.width, tokens)?;
        let panics = cx.terms.without(members, defined);
        walk.panics = cx.terms.or(walk.panics, panics);
        members = match name {
            "all" => cx.terms.without(members, answer),
            _ => cx.terms.and(members, answer),
        };
        members = cx.terms.and(members, defined);
    }
    walk.descends ^= matches!(name, "rev" | "next_back");
    let never_panics = cx.terms.none_fits(walk.panics, ty);
    let stops_early = matches!(name, "all" | "any" | "find" | "next" | "next_back");
    match name {
        "filter" | "rev" | "copied" | "cloned" | "into_iter" => {
            return Ok(set.with(members, Some(walk)));
        }
        // In a `HashSet`, any member may come first.
        _ if stops_early && set.is_ordered && walk.panics != Term::FALSE => {
            let met = cx.terms.or(members, walk.panics);
            let first = cx.terms.end(met, ty, walk.descends);
            let stops_there = cx.terms.fits(members, first);
            let defined = cx.terms.or(never_panics, stops_there);
            cx.require_unless_left(defined);
        }
        _ => cx.require_unless_left(never_panics),
    }
    Ok(match name {
        "count" | "len" => Symbol::int(cx.terms.count(members, ty), IntType::Usize),
        "all" => Symbol::Bool(cx.terms.none_fits(members, ty)),
        "any" => Symbol::Bool(cx.terms.some_fits(members, ty)),
        "min" | "max" => end_of(cx, set, members, name == "max"),
        "last" => end_of(cx, set, members, !walk.descends),
        "collect" => collected_set(set, members, call)?,
        _ => end_of(cx, set, members, walk.descends),
    })
}

fn collected_set(set: SetSymbol, members: Term, call: &Call<'_>) -> Result<Symbol> {
    let target = match call.generic {
        Some(syn::Type::Path(ty)) => ty.path.segments.last().map(|last| last.ident.to_string()),
        _ => None,
    };
    let Some(target @ ("BTreeSet" | "HashSet")) = target.as_deref() else {
        let help = "write `collect::<BTreeSet<_>>()` or `collect::<HashSet<_>>()`";
        return Err(Error::new(
            call.tokens,
            "a set's members can only be collected into a set",
            help,
        ));
    };
    let is_ordered = target == "BTreeSet";
    Ok(SetSymbol { is_ordered, ..set }.with(members, None))
}

fn end_of(cx: &mut Context<'_>, set: SetSymbol, members: Term, last: bool) -> Symbol {
    let ty = cx.integers.widths.resolve(set.width);
    let end = Symbol::Int(cx.terms.end(members, ty, last), set.width);
    Symbol::option(cx.terms.some_fits(members, ty), end)
}
