//! The value that an example gives a parameter, as conditions see it.

mod runs;
mod values;

use std::cell::Cell;

use cp_ir::condition::Conditions;
use cp_ir::term::{Term, Variable};
use cp_ir::types::{Type, TypeId};
use cp_source::Namespace;
use syn::Expr;

use super::context::Context;
use super::environment::{Environment, Names};
use super::expressions::bare;
use super::hints::{self, Hint};
use super::symbol::{Family, Symbol};
use super::{compare, own_types, parameters};
use crate::conditions::Pin;
use crate::error::Result;

/// The parameter has the type `ty`, which the signature spells as `written`. `read` are the
/// variables that conditions depend on.
pub(crate) fn pin(
    names: &Names,
    all: &mut Conditions,
    (parameter, ty, written): (usize, TypeId, &syn::Type),
    read: &[Variable],
    expression: &Expr,
) -> Result<Pin> {
    let guess = Cell::new(None);
    let result = super::run(Context::new(names, all), expression, |cx| {
        let parameter = parameters::parameter(cx, parameter, expression)?;
        let environment = Environment {
            is_constant: true,
            ..Environment::default()
        };
        let given = cx.within(environment, |cx| {
            let hint = hints::written(cx, written);
            readable_part(cx, read, &parameter, expression, Some(hint))
        })?;
        cx.floats.compares_bits = true;
        let is_same = compare::equal(cx, &parameter, &given, expression);
        cx.floats.compares_bits = false;
        guess.set(values::guess(cx, &given, ty));
        is_same
    })?;
    super::refuse_panic(&result, expression)?;
    let condition = all.add(result.defined, result.value, result.parameters);
    let mut inputs = vec![None; parameter];
    inputs.push(guess.take());
    let value = all
        .holds(condition, &inputs)
        .then(|| inputs.swap_remove(parameter));
    Ok(Pin {
        condition,
        value: value.flatten(),
    })
}

/// Translates what is to be `part` of a parameter. Literals are taken apart, so that a field which
/// conditions do not read may be any Rust: of `Job { tries: 3, run: Box::new(|| ()) }`, only the 3
/// is translated.
fn readable_part(
    cx: &mut Context<'_>,
    read: &[Variable],
    part: &Symbol,
    value: &Expr,
    hint: Option<Hint>,
) -> Result<Symbol> {
    match (part, bare(value)) {
        (Symbol::Unread(_), _) => return Ok(part.clone()),
        (_, Expr::Reference(reference)) => {
            return readable_part(cx, read, part, &reference.expr, hint);
        }
        (_, Expr::Unary(unary)) if matches!(unary.op, syn::UnOp::Deref(_)) => {
            let owner = runs::leaked(&unary.expr).unwrap_or(&unary.expr);
            return readable_part(cx, read, part, owner, hint);
        }
        (Symbol::Record(kind, parts), Expr::Tuple(tuple)) if parts.len() == tuple.elems.len() => {
            let mut fields = Vec::new();
            for (position, (part, value)) in parts.iter().zip(&tuple.elems).enumerate() {
                let hint = hint.as_ref().and_then(|hint| match hint.ty() {
                    syn::Type::Tuple(types) => Some(hint.part(types.elems.get(position)?)),
                    _ => None,
                });
                fields.push(readable_part(cx, read, part, value, hint)?);
            }
            return Ok(Symbol::Record(*kind, fields));
        }
        (Symbol::Sum(Family::Option, sum), Expr::Call(call))
            if call.args.len() == 1
                && matches!(&*call.func, Expr::Path(callee) if callee.path.is_ident("Some")) =>
        {
            let hint = hint.as_ref().and_then(Hint::content);
            let content = readable_part(cx, read, &sum.content().value, &call.args[0], hint)?;
            return Ok(Symbol::option(Term::TRUE, content));
        }
        (Symbol::Own(own, sum), literal) => {
            if let Some((path, namespace, written)) = fields_of(literal)
                && let Some((named, variant)) = own_types::named(cx, path, namespace)?
                && named.shape.item == own.shape.item
                && written.len() == own.shape.variants[variant].fields.len()
            {
                let mut fields = sum.variant(variant, cx.terms).1.to_vec();
                for (member, value) in written {
                    let position = own_types::position(own, variant, &member)?;
                    let ty = &own.shape.variants[variant].fields[position].1;
                    let hint = Some(Hint::new(ty, &own.scope()));
                    let part = &fields[position];
                    match cx.isolated(|cx| readable_part(cx, read, part, value, hint)) {
                        Ok((field, defined)) => {
                            cx.require_of_part(defined);
                            fields[position] = field;
                        }
                        Err(error) if is_read(cx, read, part) => return Err(error),
                        // It stays the parameter's own, so the pin says nothing of it.
                        Err(_) => {}
                    }
                }
                return Ok(own_types::with_variants(
                    own,
                    vec![(variant, Term::TRUE, fields)],
                ));
            }
        }
        _ => {}
    }
    let length = match hint.as_ref().and_then(|hint| hint.outline(cx)) {
        Some(Type::Array(_, length)) => Some(length),
        _ => None,
    };
    let items = runs::written_out(bare(value), length);
    hints::expecting(cx, items.as_ref().unwrap_or(value), hint)
}

fn is_read(cx: &Context<'_>, read: &[Variable], part: &Symbol) -> bool {
    let mut terms = Vec::new();
    part.map_terms(&mut |term| {
        terms.push(term);
        term
    });
    let is_input = |variable: &Variable| !cx.terms.is_index(*variable);
    (cx.terms.variables(&terms).into_iter().filter(is_input))
        .any(|variable| read.binary_search(&variable).is_ok())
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
