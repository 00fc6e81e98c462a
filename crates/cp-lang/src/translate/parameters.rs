//! The symbols of parameters, made from their layouts.

use std::rc::Rc;

use cp_ir::form::{FormId, StandIn};
use cp_ir::layout::{Layout, Scalar};
use cp_ir::standard::Standard;
use cp_ir::term::{Term, Terms, Variable};
use cp_ir::types::{Type, Types};
use cp_ir::value::{IntType, RecordKind, SumKind};

use super::context::Context;
use super::sequences::{slices, text};
use super::symbol::{Family, Sum, Symbol, Tokens, Variant};
use super::{constructors, ordering, own_types, ranges, sets};
use crate::error::{Error, Result};
use crate::types::OwnType;

/// The value of a parameter, or of the item of a sequence at `index`.
pub(super) fn symbol_at(cx: &mut Context<'_>, layout: &Layout, index: Option<Term>) -> Symbol {
    let mut code = |variable| code_at(cx.terms, variable, index);
    match layout {
        Layout::Scalar(variable, scalar) => {
            let code = code(*variable);
            self::scalar(cx.terms, code, scalar)
        }
        Layout::Sum(SumKind::Enum(form), tag, variants)
            if standard_of(cx.types, *form) == Some(Standard::Result) =>
        {
            let tag = code(*tag);
            let [value, error] = [0, 1].map(|variant| symbol_at(cx, &variants[variant][0], index));
            Symbol::either(cx.terms.is(tag, 0), value, error)
        }
        Layout::Sum(SumKind::Enum(form), tag, _)
            if standard_of(cx.types, *form) == Some(Standard::Ordering) =>
        {
            let tag = code(*tag);
            ordering::symbol(cx, tag)
        }
        Layout::Sum(SumKind::Enum(form), tag, variants) => {
            let (tag, own) = (code(*tag), own_type(cx, *form));
            let mut possible = Vec::new();
            // The table may lack some of the declared variants.
            for (position, fields) in variants.iter().enumerate() {
                let declared = own.shape.variant(&cx.types.forms(*form)[position].name);
                let (is_active, fields) = (cx.terms.is(tag, position), each_at(cx, fields, index));
                possible.extend(declared.map(|declared| (declared, is_active, fields)));
            }
            own_types::with_variants(&own, possible)
        }
        Layout::Record(RecordKind::Struct(form), arguments)
            if constructors::is_constructor(*form, cx.types) =>
        {
            constructors::value(cx, *form, arguments, index)
        }
        Layout::Record(RecordKind::Struct(form), fields) => {
            let mut fields = each_at(cx, fields, index);
            match standard_of(cx.types, *form) {
                Some(Standard::Wrapper) => fields.remove(0),
                Some(Standard::Range { is_inclusive }) => {
                    ranges::between(fields.remove(0), fields.remove(0), is_inclusive)
                }
                _ => own_types::with_variants(&own_type(cx, *form), vec![(0, Term::TRUE, fields)]),
            }
        }
        Layout::Sum(SumKind::Option, tag, variants) => {
            let tag = code(*tag);
            let first = each_at(cx, &variants[0], index);
            let mut others = Vec::new();
            for (position, fields) in variants.iter().enumerate().skip(1) {
                let position = cx.terms.constant(position);
                others.push(Variant {
                    is_active: cx.terms.equal(tag, position),
                    fields: each_at(cx, fields, index),
                });
            }
            Symbol::Sum(Family::Option, Rc::new(Sum { first, others }))
        }
        Layout::Record(kind, fields) => Symbol::Record(*kind, each_at(cx, fields, index)),
        Layout::Array(items) => Symbol::Array(each_at(cx, items, index)),
        Layout::Text(length, cells) => text::symbol_of_text(cx.terms, *length, *cells),
        Layout::Sequence(length, item) => {
            let length = cx.terms.variable(*length);
            slices::symbol_of_sequence(cx, (Term::ZERO, length), item)
        }
        Layout::Pooled(pooled) => {
            let (start, length) = (code(pooled.start), code(pooled.length));
            match &*pooled.pool {
                Layout::Text(_, cells) => text::symbol_in_pool(cx.terms, *cells, start, length),
                pool => slices::symbol_of_sequence(cx, (start, length), pool.parts()[0]),
            }
        }
        &Layout::Set(set, ty, is_ordered) => sets::set_variable(cx.terms, set, ty, is_ordered),
        Layout::Opaque(ty) => match &cx.types[*ty] {
            Type::Unread(unread) if unread.stand_in == StandIn::TooDeep => Symbol::TooDeep,
            Type::Unread(unread) => Symbol::Unread(unread.reason.as_str().into()),
            _ => Symbol::Opaque,
        },
    }
}

pub(super) fn code_at(terms: &mut Terms, variable: Variable, index: Option<Term>) -> Term {
    match index {
        Some(index) => {
            let sequence = terms.unknown_sequence(variable);
            terms.cell(sequence, index)
        }
        None => terms.variable(variable),
    }
}

fn standard_of(types: &Types, form: FormId) -> Option<Standard> {
    types.forms(form)[0].standard
}

fn own_type(cx: &Context<'_>, form: FormId) -> OwnType {
    let instance = cx
        .names
        .definitions
        .shapes()
        .instance(cx.types.origin(form));
    instance.expect("a form is added with its origin")
}

pub(super) fn each_at(cx: &mut Context<'_>, parts: &[Layout], index: Option<Term>) -> Vec<Symbol> {
    parts
        .iter()
        .map(|part| symbol_at(cx, part, index))
        .collect()
}

/// The value that the number `code` stands for.
fn scalar(terms: &mut Terms, code: Term, scalar: &Scalar) -> Symbol {
    match scalar {
        Scalar::Bool => Symbol::Bool(terms.equal(code, Term::ONE)),
        Scalar::Char => Symbol::Char(code),
        Scalar::Tag(_) => Symbol::int(code, IntType::Usize),
        Scalar::Int(ty) | Scalar::Within(ty, _) => Symbol::int(code, *ty),
        Scalar::Float(ty) => Symbol::float(code, *ty),
        Scalar::Enum(ty) => Symbol::Enum(code, ty.as_str().into()),
    }
}

pub(super) fn parameter(cx: &mut Context<'_>, index: usize, tokens: Tokens<'_>) -> Result<Symbol> {
    let Some(layout) = &cx.layouts[index] else {
        return Err(Error::new(
            tokens,
            format!(
                "conditions cannot see the value of `{}`",
                cx.names.parameters[index]
            ),
            "name its choices in `#[when(..)]` or `#[exclude(..)]`, or give it a type and values that conditions support",
        ));
    };
    cx.mentioned.push(index);
    Ok(symbol_at(cx, layout, None))
}
