//! Patterns, which both test a value and give names to its parts.

use std::rc::Rc;

use cp_lang::tokens::unraw;
use syn::Pat;

use super::branches::joined;
use super::expressions::text;
use super::literals::literal;
use super::paths::typed;
use super::{BinderKind, Source, Tracer, Value, Variable};
use crate::draft::code::Ty;

impl Tracer<'_> {
    /// Declares the variables of a pattern that always matches.
    pub(super) fn bind(&mut self, pattern: &Pat, value: Value) {
        match pattern {
            Pat::Type(it) => self.bind(&it.pat, typed(value, self.ty(&it.ty))),
            Pat::Reference(it) if value.ty.is_reference() => self.bind(&it.pat, value.plain()),
            Pat::Ident(it) if it.subpat.is_none() => {
                let name = unraw(&it.ident);
                let mut value = if it.by_ref.is_some() {
                    value.borrowed()
                } else {
                    value
                };
                let is_plain = value
                    .source
                    .as_ref()
                    .is_some_and(|it| it.is_name() || it.receiver() == value.name);
                if name != "self" && (name.len() > 2 && !is_plain || value.name.is_empty()) {
                    value.name = name.trim_matches('_').to_owned();
                }
                let is_mutable = it.mutability.is_some()
                    || matches!(
                        value.ty,
                        Ty::Reference(crate::draft::code::Borrow::Mutable, _)
                    );
                self.call_mut().variables.push(Variable {
                    name,
                    value,
                    is_mutable,
                });
            }
            Pat::Tuple(it) if !it.elems.iter().any(|it| matches!(it, Pat::Rest(_))) => {
                for (position, part) in it.elems.iter().enumerate() {
                    let field = self.field(&value, &position.to_string());
                    self.bind(
                        part,
                        if value.ty.is_reference() {
                            field.borrowed()
                        } else {
                            field
                        },
                    );
                }
            }
            Pat::Struct(it) => {
                for part in &it.fields {
                    let field = self.field(&value, &text(&part.member));
                    self.bind(
                        &part.pat,
                        if value.ty.is_reference() {
                            field.borrowed()
                        } else {
                            field
                        },
                    );
                }
            }
            _ => drop(self.binder(BinderKind::Match, &value, pattern, &value.ty)),
        }
    }

    /// If the value has just come out of a `?` or an `unwrap()`, makes the pattern a part of that
    /// binder, so that conditions use the code's own names.
    pub(super) fn bind_unwrapped(&mut self, pattern: &Pat, value: &Value) -> bool {
        let (Some(binder), Some(source)) = (value.binders.last(), &value.source) else {
            return false;
        };
        let Some(variant) = binder.pattern.strip_suffix(&format!("(«{source}»)")) else {
            return false;
        };
        let is_unwrapped = binder.kind == BinderKind::Match && binder.name.is_empty();
        let arm = syn::parse_str::<syn::Arm>(&format!("{variant}({}) => ()", text(pattern)));
        let bind = |arm: syn::Arm| {
            self.binder(
                BinderKind::Match,
                &binder.subject,
                &arm.pat,
                &binder.subject.ty,
            )
        };
        arm.ok().filter(|_| is_unwrapped).map(bind).is_some()
    }

    /// Declares a pattern's variables, and gives the truth of its matching, guard included.
    pub(super) fn matches(&mut self, subject: &Value, pattern: &Pat) -> Value {
        if let Pat::Guard(guarded) = pattern {
            let matches = self.matches(subject, &guarded.pat);
            let guard = self.value(&guarded.guard);
            let guard = self.decided_by(guard, &guarded.guard);
            return if guard.carries(&matches) || matches.is_constant() {
                guard
            } else {
                joined(&matches, "&&", &guard)
            };
        }
        match pattern {
            Pat::Wild(_) => return Value::constant(Source::atom("true"), Ty::BOOL, ""),
            Pat::Ident(it)
                if it.subpat.is_none() && !unraw(&it.ident).starts_with(char::is_uppercase) =>
            {
                self.bind(pattern, subject.clone());
                return Value::constant(Source::atom("true"), Ty::BOOL, "");
            }
            Pat::Lit(it) if !matches!(it.lit, syn::Lit::Bool(_)) && subject.source.is_some() => {
                let is_text = matches!(it.lit, syn::Lit::Str(_) | syn::Lit::ByteStr(_));
                let subject = if is_text {
                    subject.clone()
                } else {
                    subject.plain()
                };
                return self.compare(&subject, "==", &literal(&it.lit), pattern);
            }
            _ => {}
        }
        let (binder, is_refutable) = self.binder(BinderKind::Match, subject, pattern, &subject.ty);
        let Some(binder) = binder else {
            self.untraced(subject, pattern);
            return subject.forgotten().with(None, Ty::BOOL);
        };
        let truth = Value::from([subject]).with(binder.around(None), Ty::BOOL);
        let opposite = match binder.name.as_str() {
            "some" => "none",
            "none" => "some",
            "ok" => "err",
            "err" => "ok",
            _ => "other",
        };
        match is_refutable {
            true => Value {
                binds: Some(Rc::clone(&binder)),
                ..self.case(truth, subject, [&binder.name, opposite], pattern)
            },
            false => truth,
        }
    }
}
