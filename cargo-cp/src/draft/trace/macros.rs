//! The macros of `std` that test or allocate.

use super::branches::{Exit, negated};
use super::expressions::text;
use super::{Tracer, Value};
use crate::draft::code::{Ty, arguments_of, macro_name, matched_by};
use cp_lang::tokens::captures;

impl Tracer<'_> {
    pub(super) fn macro_call(&mut self, call: &syn::Macro) -> Value {
        if let Some((subject, pattern)) = matched_by(call) {
            let subject = self.handling(true, |tracer| tracer.value(&subject));
            let truth = self.scoped(|tracer| tracer.matches(&subject, &pattern));
            let is_open = truth.binders.len() > subject.binders.len();
            return Value {
                source: truth.source.clone().filter(|_| !is_open),
                binds: None,
                ..truth
            };
        }
        let name = macro_name(call);
        if name.starts_with("debug_assert") && self.calls.len() > 1 {
            // Deep in the code it states an invariant, which no input breaks.
            return Value::default();
        }
        let written = arguments_of(call);
        let arguments = self.values(&written);
        let exit = if name == "ensure" {
            Exit::Fails
        } else {
            Exit::Panics
        };
        match (name.trim_start_matches("debug_"), &arguments[..]) {
            ("assert" | "ensure", [truth, ..]) => {
                let truth = self.decided_by(truth.clone(), &written[0]);
                self.exits_if(&truth, false, exit, call);
            }
            (name @ ("assert_eq" | "assert_ne"), [a, b, ..]) => {
                let is_equal = self.compare(a, "==", b, call);
                let truth = if name == "assert_eq" {
                    is_equal
                } else {
                    negated(&is_equal)
                };
                self.exits_if(&truth, false, exit, call);
            }
            ("vec", [_, count]) if call.tokens.to_string().contains(';') => self.bound_size(count),
            _ => self.bound_widths(&text(&call.tokens), &arguments),
        }
        if name == "format" || name.starts_with("write") {
            let names = Vec::from_iter(captures(&text(&call.tokens)));
            let variables = self.call().variables.iter();
            let captured = variables.filter(|it| names.contains(&it.name));
            let mut printed = captured.map(|it| &it.value).chain(&arguments);
            self.found.has_hash_order |= printed.any(|it| it.ty.is_hashed());
        }
        let ty = match name.as_str() {
            "vec" => arguments
                .first()
                .map(|it| it.ty.clone())
                .unwrap_or_default()
                .in_vec(),
            "format" => Ty::string(),
            _ => Ty::Unknown,
        };
        Value::from(&arguments).forgotten().with(None, ty)
    }

    /// A width or a precision, as in `{:width$}`, is a size.
    fn bound_widths(&mut self, call: &str, arguments: &[Value]) {
        if call.contains('$') || call.contains(".*}") {
            let captured = self
                .call()
                .variables
                .iter()
                .filter(|it| call.contains(&format!("{}$", it.name)));
            let sizes = captured.map(|it| &it.value).chain(arguments);
            self.bound_size(&Value::from(
                sizes.filter(|it| *it.ty.referent() == Ty::USIZE),
            ));
        }
    }
}
