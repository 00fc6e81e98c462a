//! The values that constructors make, and the arguments for which they make one.

use std::rc::Rc;

use cp_ir::form::{FormId, Notation};
use cp_ir::layout::Layout;
use cp_ir::term::Term;
use cp_ir::types::Types;

use super::context::Context;
use super::environment::Environment;
use super::symbol::{Family, Symbol};
use super::{expressions, functions, parameters};
use crate::error::{Error, Result};

pub(super) const UNSTATED: &str = "gives an `Option` or a `Result`, but does not state so";

pub(super) fn is_constructor(form: FormId, types: &Types) -> bool {
    let form = &types.forms(form)[0];
    matches!(form.notation, Notation::Call { .. }) && form.standard.is_none()
}

pub(super) fn can_refuse(form: FormId, types: &Types) -> bool {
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

pub(super) fn unread(cx: &Context<'_>, form: FormId) -> Option<Rc<str>> {
    let found = cx.names.unread.iter().find(|(known, _)| *known == form);
    found.map(|(_, reason)| Rc::clone(reason))
}

/// The value, and whether there is one.
pub(super) fn call(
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
