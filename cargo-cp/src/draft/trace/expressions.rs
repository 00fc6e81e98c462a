//! Tells the kinds of expression apart, and walks operators.

use std::rc::Rc;

use cp_lang::tokens::text_of;
use quote::ToTokens;
use syn::{Expr, UnOp};

use super::branches::{Exit, joined, negated};
use super::literals::{integer, literal};
use super::source::{Binding, comparison};
use super::value::Binder;
use super::{BinderKind, Source, Tracer, Value};
use crate::draft::code::Ty;

pub(super) fn text(tokens: &dyn ToTokens) -> String {
    text_of(&tokens.to_token_stream())
}

/// The sources of all the values, between commas.
pub(super) fn list(values: &[Value]) -> Option<String> {
    let sources: Option<Vec<String>> = values
        .iter()
        .map(|it| Some(it.source.as_ref()?.text.clone()))
        .collect();
    Some(sources?.join(", "))
}

impl Tracer<'_> {
    pub(super) fn value(&mut self, expression: &Expr) -> Value {
        let Some(fuel) = self.fuel.checked_sub(1) else {
            return Value::default();
        };
        self.fuel = fuel;
        match expression {
            Expr::Lit(it) => literal(&it.lit),
            Expr::Paren(it) => self.value(&it.expr),
            Expr::Path(it) => self.named_value(it),
            Expr::Reference(it) if it.mutability.is_some() => self.lent(&it.expr),
            Expr::Reference(it) => self.value(&it.expr).borrowed(),
            Expr::Unary(it) => self.unary(it),
            Expr::Binary(it) => self.binary(it),
            Expr::Assign(it) => {
                let value = self.value(&it.right);
                self.assign(&it.left, value)
            }
            Expr::Cast(it) => self.cast(it),
            Expr::Field(it) => {
                let base = self.value(&it.base);
                self.field(&base, &text(&it.member))
            }
            Expr::Index(it) => self.index(it),
            Expr::Range(it) => self.range(it),
            Expr::Tuple(it) => {
                let parts = self.values(&it.elems);
                let comma = if parts.len() == 1 { "," } else { "" };
                let source = list(&parts).map(|it| Source::atom(format!("({it}{comma})")));
                let ty = Ty::Tuple(parts.iter().map(|it| it.ty.clone()).collect());
                let name: Vec<&str> = parts.iter().map(|it| it.name.as_str()).collect();
                let whole = Value::from(&parts)
                    .with(source, ty)
                    .named(name.join("_and_"));
                Value {
                    parts: positional(parts),
                    ..whole
                }
            }
            Expr::Array(it) => {
                let items = self.values(&it.elems);
                let source = list(&items).map(|it| Source::atom(format!("[{it}]")));
                let item = items.first().map(|it| it.ty.clone()).unwrap_or_default();
                Value::from(&items).with(source, Ty::Array(item.into(), Ty::Unknown.into()))
            }
            Expr::Repeat(it) => self.value(&it.expr).forgotten().with(None, Ty::Unknown),
            Expr::Struct(it) => self.structure(it),
            Expr::Call(it) => self.function_call(it),
            Expr::MethodCall(it) => self.method_call(it),
            Expr::Macro(it) => self.macro_call(&it.mac),
            Expr::Closure(it) => self.closure(it, None).forgotten(),
            Expr::Try(it) => {
                let value = self.value(&it.expr);
                self.unwrapped(&value, Exit::Fails, expression)
            }
            _ => self.control(expression),
        }
    }

    pub(super) fn values<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) -> Vec<Value> {
        all.into_iter().map(|it| self.value(it)).collect()
    }

    fn unary(&mut self, unary: &syn::ExprUnary) -> Value {
        let operand = self.value(&unary.expr);
        let prefixed = |operator| operand.source.as_ref().map(|it| it.prefixed(operator));
        match unary.op {
            UnOp::Deref(_) => {
                let ty = self.view.code.dereferenced(&operand.ty).unwrap_or_default();
                operand.clone().with(prefixed('*'), ty)
            }
            UnOp::Not(_) if operand.ty.number().is_some() => {
                Value::from([&operand]).with(prefixed('!'), operand.ty.clone())
            }
            UnOp::Not(_) => negated(&self.decided_by(operand, &unary.expr)),
            _ => Value {
                number: operand.number.map(|it| -it),
                ..Value::from([&operand])
                    .with(prefixed('-'), operand.ty.clone())
                    .named(format!("minus_{}", operand.name))
            },
        }
    }

    pub(super) fn binary(&mut self, binary: &syn::ExprBinary) -> Value {
        let operator = text(&binary.op);
        let left = self.value(&binary.left);
        if operator == "&&" || operator == "||" {
            let left = self.decided_by(left, &binary.left);
            let right = self.value(&binary.right);
            let right = self.decided_by(right, &binary.right);
            return joined(&left, &operator, &right);
        }
        let right = self.value(&binary.right);
        match operator.strip_suffix('=') {
            _ if comparison(&operator).is_some() => self.compare(&left, &operator, &right, binary),
            Some(operator) => {
                let result = self.arithmetic(&left, operator, &right, binary);
                self.assign(&binary.left, result)
            }
            None => self.arithmetic(&left, &operator, &right, binary),
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        left: &Value,
        operator: &str,
        right: &Value,
        at: &dyn ToTokens,
    ) -> Value {
        if matches!(operator, "+" | "-") && right.number == Some(0.0) {
            return left.clone();
        }
        let is_shift = operator == "<<" || operator == ">>";
        let ty = if left.ty == Ty::Unknown && !is_shift {
            &right.ty
        } else {
            &left.ty
        }
        .referent()
        .clone();
        let source =
            (left.source.as_ref().zip(right.source.as_ref())).map(|(a, b)| a.binary(operator, b));
        let mut result = Value::from([left, right]).with(source, ty);
        if matches!(operator, "/" | "%")
            && right.origins != 0
            && right.ty.number().is_some()
            && !right.ty.is_float()
        {
            let is_zero = self.compare(&right.plain(), "==", &integer(0), at);
            self.exits_if(&is_zero, true, Exit::Panics, at);
            result = guarded(result, negated(&is_zero));
        }
        if matches!(operator, "%" | "&") {
            result.scale.clone_from(&right.scale);
        }
        result.number = left
            .number
            .zip(right.number)
            .and_then(|(a, b)| match operator {
                "+" => Some(a + b),
                "-" => Some(a - b),
                "*" => Some(a * b),
                "/" => Some(a / b),
                "<<" => Some(a * b.exp2()),
                _ => None,
            });
        let words = [
            ("+", "plus"),
            ("-", "minus"),
            ("*", "times"),
            ("/", "over"),
            ("%", "mod"),
            ("&", "and"),
        ];
        let name = match words.iter().find(|it| it.0 == operator) {
            Some((_, word)) if left.name.len() + right.name.len() < 24 => {
                format!("{}_{word}_{}", left.name, right.name)
            }
            _ if result.origins == 0 => left.name.clone(),
            _ => result.name.clone(),
        };
        result.named(name)
    }

    fn cast(&mut self, cast: &syn::ExprCast) -> Value {
        let (operand, ty) = (self.value(&cast.expr), self.ty(&cast.ty));
        let source = (operand.source.as_ref().zip(
            ty.number()
                .or((ty == Ty::Primitive("char")).then_some("char")),
        ))
        .map(|(operand, ty)| {
            Source::new(
                format!("{} as {ty}", operand.within(Binding::Cast)),
                Binding::Cast,
            )
        });
        Value {
            logic: None,
            ..operand.with(source, ty)
        }
    }
}

pub(super) fn positional(values: Vec<Value>) -> Vec<(String, Value)> {
    (0..).map(|it: usize| it.to_string()).zip(values).collect()
}

/// The value, which can be spoken of only where `condition` holds.
pub(super) fn guarded(mut value: Value, condition: Value) -> Value {
    let is_known = |it: &Rc<Binder>| it.subject.source == condition.source;
    if !value.binders.iter().any(is_known) {
        value.binders.push(Rc::new(Binder {
            kind: BinderKind::Guard,
            subject: condition,
            pattern: String::new(),
            name: String::new(),
        }));
    }
    value
}
