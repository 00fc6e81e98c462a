//! The values that constructors make, and the arguments for which they make one.

use std::rc::Rc;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::form::{FormId, Notation};
use cp_ir::layout::Layout;
use cp_ir::term::Term;
use cp_ir::types::Types;
use cp_ir::value::RecordKind;

use super::context::Context;
use super::environment::{Environment, Names};
use super::sequences::items;
use super::symbol::{Family, Symbol, Tokens};
use super::{expressions, functions, parameters, run};
use crate::error::{Error, Result};

/// One place in a parameter at which a constructor is called.
struct Use<'a> {
    form: FormId,
    arguments: &'a [Layout],
    is_in_sequence: bool,
}

/// The condition that each constructor within a parameter gives a value, with their names.
/// `None` if it always holds. Call this before any condition mentions the parameter.
pub(crate) fn validity(
    names: &mut Names,
    all: &mut Conditions,
    parameter: usize,
    tokens: Tokens<'_>,
) -> Result<Option<(ConditionId, Vec<String>)>> {
    let Some(layout) = all.layouts[parameter].clone() else {
        return Ok(None);
    };
    let (uses, mut callees) = (uses_in(&layout, false, &all.types), Vec::new());
    for Use {
        form,
        arguments,
        is_in_sequence,
    } in uses
    {
        let trial = run(Context::new(names, all), tokens, |cx| {
            Ok(call(cx, form, arguments, is_in_sequence.then_some(Term::ZERO))?.1)
        });
        let callee = &all.types.forms(form)[0].path;
        let shapes = names.definitions.shapes();
        if let (Err(why), Some(own)) = (&trial, shapes.instance(all.types.origin(form))) {
            let reason = format!("`{callee}` cannot be read: {}", why.message);
            (shapes.blocked.borrow_mut()).push((own.shape.item.clone(), reason));
        }
        match trial {
            Ok(accepts) if accepts.value != Term::TRUE && !callees.contains(callee) => {
                callees.push(callee.clone())
            }
            Ok(_) => {}
            Err(why) if can_refuse(form, &all.types) => {
                return Err(Error::new(
                    tokens,
                    format!(
                        "it cannot be told which arguments `{callee}` accepts: {}",
                        why.message
                    ),
                    "write a closure that accepts all of its own, as in `#[make(Type = |n: u8| Type::new(..).unwrap())]`",
                ));
            }
            Err(why) if why.message == UNSTATED => {
                return Err(Error::new(
                    tokens,
                    format!("`{callee}` {UNSTATED}"),
                    "state it, as in `|n: u8| -> Option<Month> { .. }`",
                ));
            }
            Err(why) => names.unread.push((
                form,
                format!("`{callee}` cannot be read: {}", why.message).into(),
            )),
        }
    }
    if callees.is_empty() {
        return Ok(None);
    }
    let accepts = run(Context::new(names, all), tokens, |cx| {
        let is_valid = is_valid(cx, &layout, None)?;
        if cx.ignores_panics {
            cx.require_of_part(is_valid);
        }
        Ok(is_valid)
    })?;
    let condition = all.add(accepts.defined, accepts.value, vec![parameter]);
    Ok(Some((all.bound(condition, accepts.beyond), callees)))
}

const UNSTATED: &str = "gives an `Option` or a `Result`, but does not state so";

pub(super) fn is_constructor(form: FormId, types: &Types) -> bool {
    matches!(types.forms(form)[0].notation, Notation::Call { .. })
}

fn can_refuse(form: FormId, types: &Types) -> bool {
    types.forms(form)[0].notation != Notation::Call { suffix: "" }
}

/// What the constructor makes. That it makes something is assumed, so it cannot panic here.
pub(super) fn value(
    cx: &mut Context<'_>,
    form: FormId,
    arguments: &[Layout],
    index: Option<Term>,
) -> Symbol {
    match unread(cx, form) {
        Some(reason) => Symbol::Unread(reason),
        None => call(cx, form, arguments, index)
            .map_or_else(|why| Symbol::Unread(why.message.into()), |(value, _)| value),
    }
}

fn unread(cx: &Context<'_>, form: FormId) -> Option<Rc<str>> {
    let found = cx.names.unread.iter().find(|(known, _)| *known == form);
    found.map(|(_, reason)| Rc::clone(reason))
}

/// The value, and whether there is one.
fn call(
    cx: &mut Context<'_>,
    form: FormId,
    arguments: &[Layout],
    index: Option<Term>,
) -> Result<(Symbol, Term)> {
    let callee = &cx.types.forms(form)[0].path;
    // As a closure, a function's path is resolved like that of any call in a condition.
    let closure: syn::Expr = if callee.starts_with('(') {
        syn::parse_str(callee)?
    } else {
        let names: String = (0..arguments.len()).map(|n| format!("__cp_{n},")).collect();
        syn::parse_str(&format!("|{names}| {callee}({names})"))?
    };
    let arguments = parameters::each_at(cx, arguments, index);
    let environment = Environment {
        is_constant: true,
        ..Environment::default()
    };
    let (result, returns) = cx.isolated(|cx| {
        let function = cx.within(environment, |cx| expressions::expression(cx, &closure))?;
        functions::apply(cx, &function, arguments, &closure)
    })?;
    match (&result, can_refuse(form, cx.types)) {
        (Symbol::Sum(Family::Option | Family::Result, sum), true) => {
            let content = sum.content();
            // What is then asked is only whether it stays within the bounds on loops.
            let is_made = if cx.ignores_panics {
                Term::TRUE
            } else {
                content.present
            };
            Ok((
                Rc::unwrap_or_clone(content.value),
                cx.terms.and(returns, is_made),
            ))
        }
        (Symbol::Sum(Family::Option | Family::Result, _), false) => {
            Err(Error::new(&closure, UNSTATED, ""))
        }
        (Symbol::Never, _) | (_, false) => Ok((result, returns)),
        (_, true) => Err(Error::new(&closure, "its result cannot be read", "")),
    }
}

/// Inner ones first.
fn uses_in<'a>(layout: &'a Layout, is_in_sequence: bool, types: &Types) -> Vec<Use<'a>> {
    let each = |parts: &'a [Layout]| {
        parts
            .iter()
            .flat_map(|part| uses_in(part, is_in_sequence, types))
    };
    match layout {
        Layout::Record(RecordKind::Struct(form), arguments) if is_constructor(*form, types) => {
            each(arguments)
                .chain([Use {
                    form: *form,
                    arguments,
                    is_in_sequence,
                }])
                .collect()
        }
        Layout::Record(_, parts) | Layout::Array(parts) => each(parts).collect(),
        Layout::Sum(_, _, variants) => variants.iter().flat_map(|fields| each(fields)).collect(),
        Layout::Sequence(_, item) => uses_in(item, true, types),
        Layout::Scalar(..) | Layout::Text(..) | Layout::Set(..) | Layout::Opaque(_) => Vec::new(),
    }
}

/// Only the active variant of a sum is built, and only the items that a sequence has.
fn is_valid(cx: &mut Context<'_>, layout: &Layout, index: Option<Term>) -> Result<Term> {
    let all = |cx: &mut Context<'_>, parts: &[Layout]| -> Result<Term> {
        let each: Result<Vec<Term>> = parts.iter().map(|part| is_valid(cx, part, index)).collect();
        Ok(cx.terms.all(each?))
    };
    Ok(match layout {
        Layout::Record(RecordKind::Struct(form), arguments)
            if is_constructor(*form, cx.types) && unread(cx, *form).is_none() =>
        {
            let (inner, accepts) = (all(cx, arguments)?, call(cx, *form, arguments, index)?.1);
            cx.terms.and(inner, accepts)
        }
        Layout::Record(_, parts) | Layout::Array(parts) => all(cx, parts)?,
        Layout::Sum(_, tag, variants) => {
            let (tag, mut each) = (parameters::code_at(cx.terms, *tag, index), Vec::new());
            for (position, fields) in variants.iter().enumerate() {
                let (is_active, fields) = (cx.terms.is(tag, position), all(cx, fields)?);
                each.push(cx.terms.implies(is_active, fields));
            }
            cx.terms.all(each)
        }
        Layout::Sequence(length, item) => {
            let (end, mut valid) = (cx.terms.variable(*length), Term::TRUE);
            let items = items::tabulate(cx, Term::ZERO, end, |cx, at| {
                valid = is_valid(cx, item, Some(at))?;
                Ok(Symbol::Opaque)
            })?;
            let invalid = cx.terms.not(valid);
            let has_invalid = items::exists(cx.terms, &items, invalid);
            cx.terms.not(has_invalid)
        }
        Layout::Scalar(..) | Layout::Text(..) | Layout::Set(..) | Layout::Opaque(_) => Term::TRUE,
    })
}
