//! Literals, with the names that choices take from them.

use super::expressions::text;
use super::source::Binding;
use super::{Source, Value};
use crate::draft::code::Ty;
use cp_formats::identifier;
use syn::Lit;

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
