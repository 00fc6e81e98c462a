//! Literals, operators, fields and the like.

use std::rc::Rc;

use cp_formats::identifier;
use cp_lang::tokens::{text_of, unraw};
use quote::ToTokens;
use syn::{Expr, Lit, UnOp};

use super::branches::{Exit, joined, negated};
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

pub(super) fn integer(number: usize) -> Value {
    literal(&Lit::Int(syn::LitInt::new(
        &number.to_string(),
        proc_macro2::Span::call_site(),
    )))
}

pub(super) fn literal(literal: &Lit) -> Value {
    let suffixed = |suffix: &str| {
        syn::parse_str(suffix)
            .ok()
            .and_then(|it: syn::Ident| primitive(&it.to_string()))
    };
    let spelt = |text: &str| identifier(text, "").trim_start_matches('_').to_owned();
    let character = |it: char| {
        if it.is_ascii_uppercase() {
            format!("upper_{}", spelt(&it.to_string()))
        } else {
            spelt(&it.to_string())
        }
    };
    let (ty, number, name) = match literal {
        Lit::Int(it) => (
            suffixed(it.suffix()),
            it.base10_parse().ok(),
            it.base10_digits().to_owned(),
        ),
        Lit::Float(it) => {
            let digits = it
                .base10_digits()
                .trim_end_matches(".0")
                .replace(['.', '-'], "_");
            (suffixed(it.suffix()), it.base10_parse().ok(), digits)
        }
        Lit::Byte(it) => (
            Some(Ty::BYTE),
            Some(it.value().into()),
            character(it.value().into()),
        ),
        Lit::Char(it) => (
            Some(Ty::Primitive("char")),
            Some(u32::from(it.value()).into()),
            character(it.value()),
        ),
        Lit::Str(it) => (Some(Ty::STR.shared()), None, spelt(&it.value())),
        Lit::ByteStr(it) => (None, None, spelt(&String::from_utf8_lossy(&it.value()))),
        Lit::Bool(it) => (Some(Ty::BOOL), None, it.value.to_string()),
        _ => return Value::default(),
    };
    // A string that spans lines, or holds the marks of a binder's pattern, is written with escapes.
    let written = match literal {
        Lit::Str(it) => format!("\"{}\"", it.value().escape_default()),
        Lit::Char(it) if !it.value().is_ascii() => format!("'{}'", it.value().escape_default()),
        Lit::ByteStr(it) => format!("b\"{}\"", it.value().escape_ascii()),
        _ => text(literal),
    };
    let binding = if written.starts_with('-') {
        Binding::Prefix
    } else {
        Binding::Postfix
    };
    let value = Value::default().with(Some(Source::new(written, binding)), ty.unwrap_or_default());
    Value {
        number,
        ..value.named(name.replace('-', "minus_"))
    }
}

fn primitive(name: &str) -> Option<Ty> {
    let integer = cp_ir::value::IntType::from_name(name).map(|it| it.name());
    integer
        .or(["f32", "f64"].into_iter().find(|it| *it == name))
        .map(Ty::Primitive)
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

    fn binary(&mut self, binary: &syn::ExprBinary) -> Value {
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

    pub(super) fn field(&mut self, base: &Value, name: &str) -> Value {
        if let Some(known) = base.part(name) {
            return known.clone();
        }
        let mut ty = base.ty.referent().clone();
        if let Some(inner) = self
            .view
            .code
            .dereferenced(&ty)
            .filter(|_| ty.std().is_some())
        {
            ty = inner;
        }
        let fields = self.view.code.fields(&ty, "");
        let position = fields.iter().position(|it| it.name == name);
        let (is_seen, field) = match (&ty, position, name.parse::<usize>()) {
            (Ty::Own(item, _), Some(position), _) => (
                self.view.sees_field(item, position),
                fields[position].ty.clone(),
            ),
            (Ty::Tuple(parts), _, Ok(position)) => {
                (true, parts.get(position).cloned().unwrap_or_default())
            }
            _ => (ty.std().is_some(), Ty::Unknown),
        };
        let source = base
            .source
            .as_ref()
            .filter(|_| is_seen)
            .map(|it| it.then(&format!(".{name}")));
        let name = match name.parse::<usize>() {
            Ok(_) if fields.len() == 1 => base.name.clone(),
            Ok(_) => format!("{}_{name}", base.name),
            Err(_) => name.trim_start_matches("r#").to_owned(),
        };
        Value::from([base])
            .with(source, field)
            .named(name)
            .scaled_by_itself()
    }

    fn index(&mut self, index: &syn::ExprIndex) -> Value {
        let (base, position) = (self.value(&index.expr), self.value(&index.index));
        let source = (base.source.as_ref().zip(position.source.as_ref()))
            .map(|(base, it)| base.then(&format!("[{it}]")));
        let element = base.ty.element().cloned().unwrap_or_default();
        let (last, operator, ty) = match &*index.index {
            Expr::Range(_) if base.ty.is_text() => {
                (position.parts.last().map(|it| &it.1), ">=", Ty::STR)
            }
            Expr::Range(_) => (
                position.parts.last().map(|it| &it.1),
                ">=",
                Ty::Slice(element.into()),
            ),
            _ => (Some(&position), ">", element),
        };
        let name = match position.number {
            Some(0.0) => format!("first_of_{}", base.name),
            _ => format!("{}_at_{}", base.name, last.map_or("start", |it| &it.name)),
        };
        let mut item = Value::from([&base, &position]).with(source, ty).named(name);
        item.scale.clone_from(&base.scale);
        let is_sized = matches!(base.ty.referent(), Ty::Array(..)) && position.origins == 0;
        let is_sequence = base.ty.is_text() || base.ty.element().is_some();
        match (last.filter(|_| is_sequence && !is_sized), &base.source) {
            (
                Some(
                    last @ Value {
                        source: Some(end), ..
                    },
                ),
                Some(source),
            ) => {
                let fits = source.then(".len()").binary(operator, end);
                let fits = Value::from([&base, last]).with(Some(fits), Ty::BOOL);
                if last.origins & !base.origins != 0 && last.binders.is_empty() {
                    let fits = self.case(fits.clone(), last, ["in_range", "out_of_range"], index);
                    self.exits_if(&fits, false, Exit::Panics, index);
                }
                guarded(item, fits)
            }
            _ => item,
        }
    }

    fn range(&mut self, range: &syn::ExprRange) -> Value {
        let [start, end] =
            [&range.start, &range.end].map(|it| it.as_ref().map(|it| self.value(it)));
        let side = |it: &Option<Value>| match it {
            Some(value) => Some(value.source.as_ref()?.within(Binding::Sum)),
            None => Some(String::new()),
        };
        let source = side(&start).zip(side(&end));
        let source = source
            .map(|(a, b)| Source::new(format!("{a}{}{b}", text(&range.limits)), Binding::Block));
        let ends: Vec<(String, Value)> = ([("start", start), ("end", end)].into_iter())
            .filter_map(|(name, it)| Some((name.to_owned(), it?)))
            .collect();
        let item = ends
            .iter()
            .map(|it| &it.1.ty)
            .find(|it| **it != Ty::Unknown)
            .cloned();
        let names: Vec<&str> = ends.iter().map(|it| it.1.name.as_str()).collect();
        let whole = Value::from(ends.iter().map(|it| &it.1)).named(names.join("_to_"));
        Value {
            parts: ends,
            ..whole.with(source, item.unwrap_or_default().iterated())
        }
    }

    fn structure(&mut self, literal: &syn::ExprStruct) -> Value {
        let name = |member: &syn::Member| match member {
            syn::Member::Named(name) => unraw(name),
            unnamed => text(unnamed),
        };
        let mut parts: Vec<_> = (literal.fields.iter())
            .map(|it| (name(&it.member), self.value(&it.expr)))
            .collect();
        let ty = self.view.code.named_type(&literal.path, &self.call().names);
        if let Some(rest) = &literal.rest {
            let rest = self.value(rest);
            for field in self.view.code.fields(&ty, "") {
                parts.push((field.name.clone(), self.field(&rest, &field.name)));
            }
        }
        let whole = Value::from(parts.iter().map(|it| &it.1)).with(None, ty);
        Value { parts, ..whole }
    }
}

pub(super) fn positional(values: Vec<Value>) -> Vec<(String, Value)> {
    (0..).map(|it: usize| it.to_string()).zip(values).collect()
}

/// The value, which can be spoken of only where `condition` holds.
fn guarded(mut value: Value, condition: Value) -> Value {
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
