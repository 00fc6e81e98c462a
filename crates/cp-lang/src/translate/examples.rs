//! The condition that a parameter has the value which an example gives it.

mod runs;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::Term;
use cp_ir::types::Type;
use cp_source::Namespace;
use syn::Expr;

use super::context::Context;
use super::environment::{Environment, Names};
use super::expressions::bare;
use super::hints::{self, Hint};
use super::symbol::{Family, Symbol};
use super::{compare, own_types, parameters};
use crate::error::Result;

pub(crate) fn is_given(
    names: &Names,
    all: &mut Conditions,
    (parameter, ty): (usize, &syn::Type),
    value: &Expr,
) -> Result<ConditionId> {
    let result = super::run(Context::new(names, all), value, |cx| {
        let parameter = parameters::parameter(cx, parameter, value)?;
        let environment = Environment {
            is_constant: true,
            ..Environment::default()
        };
        cx.within(environment, |cx| {
            let hint = hints::written(cx, ty);
            has_value(cx, &parameter, value, Some(hint))
        })
    })?;
    super::refuse_panic(&result, value)?;
    Ok(all.add(result.defined, result.value, result.parameters))
}

/// Takes literals apart, so that a field which conditions cannot read may be any Rust. In
/// `Job { tries: 3, run: Box::new(|| ()) }`, only the 3 is translated.
fn has_value(
    cx: &mut Context<'_>,
    part: &Symbol,
    value: &Expr,
    hint: Option<Hint>,
) -> Result<Term> {
    let mut tests = Vec::new();
    match (part, bare(value)) {
        (Symbol::Unread(_) | Symbol::Opaque, _) => return Ok(Term::TRUE),
        (_, Expr::Reference(reference)) => return has_value(cx, part, &reference.expr, hint),
        (_, Expr::Unary(unary)) if matches!(unary.op, syn::UnOp::Deref(_)) => {
            let owner = runs::leaked(&unary.expr).unwrap_or(&unary.expr);
            return has_value(cx, part, owner, hint);
        }
        (Symbol::Record(_, parts), Expr::Tuple(tuple)) if parts.len() == tuple.elems.len() => {
            for (position, (part, value)) in parts.iter().zip(&tuple.elems).enumerate() {
                let hint = hint.as_ref().and_then(|hint| match hint.ty() {
                    syn::Type::Tuple(types) => Some(hint.part(types.elems.get(position)?)),
                    _ => None,
                });
                tests.push(has_value(cx, part, value, hint)?);
            }
        }
        (Symbol::Sum(Family::Option, sum), Expr::Call(call))
            if call.args.len() == 1
                && matches!(&*call.func, Expr::Path(callee) if callee.path.is_ident("Some")) =>
        {
            let (content, hint) = (sum.content(), hint.as_ref().and_then(Hint::content));
            tests = vec![
                content.present,
                has_value(cx, &content.value, &call.args[0], hint)?,
            ];
        }
        (Symbol::Own(own, sum), literal) => {
            if let Some((path, namespace, fields)) = fields_of(literal)
                && let Some((named, variant)) = own_types::named(cx, path, namespace)?
                && named.shape.item == own.shape.item
                && fields.len() == own.shape.variants[variant].fields.len()
            {
                let (is_active, parts) = sum.variant(variant, cx.terms);
                tests.push(is_active);
                for (member, value) in fields.into_iter().filter(|_| is_active != Term::FALSE) {
                    let position = own_types::position(own, variant, &member)?;
                    let ty = &own.shape.variants[variant].fields[position].1;
                    let hint = Some(Hint::new(ty, &own.scope()));
                    tests.push(has_value(cx, &parts[position], value, hint)?);
                }
            }
        }
        _ => {}
    }
    if !tests.is_empty() {
        return Ok(cx.terms.all(tests));
    }
    let length = match hint.as_ref().and_then(|hint| hint.outline(cx)) {
        Some(Type::Array(_, length)) => Some(length),
        _ => None,
    };
    let items = runs::written_out(bare(value), length);
    let symbol = hints::expecting(cx, items.as_ref().unwrap_or(value), hint)?;
    cx.floats.compares_bits = true;
    let is_same = compare::equal(cx, part, &symbol, value);
    cx.floats.compares_bits = false;
    is_same
}

type Fields<'a> = Vec<(syn::Member, &'a Expr)>;

/// The parts of what may be a struct or a variant with each of its fields written out.
fn fields_of(literal: &Expr) -> Option<(&syn::Path, Namespace, Fields<'_>)> {
    match literal {
        Expr::Struct(literal) => {
            let fields = (literal.fields.iter()).map(|field| (field.member.clone(), &field.expr));
            Some((&literal.path, Namespace::Type, fields.collect()))
        }
        Expr::Call(call) => {
            let Expr::Path(callee) = &*call.func else {
                return None;
            };
            let fields = (0_usize..).map(syn::Member::from).zip(&call.args);
            Some((&callee.path, Namespace::Value, fields.collect()))
        }
        _ => None,
    }
}
