//! Literals, whose types are inferred later.

use cp_ir::term::{Number, Term, Terms};
use cp_ir::value::IntType;
use syn::Lit;

use super::context::Context;
use super::expressions::unsupported;
use super::floats;
use super::inference::Inferred;
use super::sequences::text;
use super::symbol::Symbol;
use crate::error::{Error, Result};

pub(super) fn int_constant(terms: &mut Terms, number: impl Into<Number>, ty: IntType) -> Symbol {
    Symbol::int(terms.constant(number), ty)
}

pub(super) fn literal(cx: &mut Context<'_>, literal: &Lit, negated: bool) -> Result<Symbol> {
    Ok(match literal {
        Lit::Bool(value) => Symbol::Bool(Term::truth(value.value)),
        Lit::Char(value) => Symbol::Char(cx.terms.constant(value.value())),
        Lit::Str(text) => text::text_literal(cx.terms, &text.value()),
        Lit::Byte(value) => int_constant(cx.terms, u32::from(value.value()), IntType::U8),
        Lit::ByteStr(bytes) => {
            let byte = |byte: u8| int_constant(cx.terms, u32::from(byte), IntType::U8);
            Symbol::Array(bytes.value().into_iter().map(byte).collect())
        }
        Lit::Float(value) => {
            floats::float_literal(cx, value.base10_digits(), value.suffix(), value)?
        }
        Lit::Int(value) if value.suffix().starts_with('f') => {
            let sign = if negated { "-" } else { "" };
            let digits = format!("{sign}{}", value.base10_digits());
            floats::float_literal(cx, &digits, value.suffix(), value)?
        }
        Lit::Int(value) => return int_literal(cx, value, negated),
        _ => return Err(unsupported(literal, "this literal")),
    })
}

fn int_literal(cx: &mut Context<'_>, literal: &syn::LitInt, negated: bool) -> Result<Symbol> {
    // A literal that a macro made, or one in a pattern, can hold its own sign.
    let digits = literal.base10_digits();
    let magnitude = digits
        .trim_start_matches('-')
        .parse()
        .map_or(Number::Above, Number::unsigned);
    let number = if negated != digits.starts_with('-') {
        -magnitude
    } else {
        magnitude
    };
    if !number.is_exact() {
        return Err(Error::new(
            literal,
            "this number fits no integer type",
            "stay within `i128` or `u128`",
        ));
    }
    let width = match (literal.suffix(), cx.environment.given) {
        ("", None) => cx.integers.widths.open(IntType::I32, false),
        // The constant's real type is out of sight, so nothing may overflow that need not.
        ("", Some(_)) if matches!(number, Number::Large(_)) => {
            cx.integers.widths.open(IntType::U128, true)
        }
        ("", Some(_)) => cx.integers.widths.open(IntType::I128, true),
        (suffix, _) => match IntType::from_name(suffix) {
            Some(ty) => Inferred::Known(ty),
            None => return Err(unsupported(literal, &format!("the suffix `{suffix}`"))),
        },
    };
    cx.integers.literals.push((number, width, literal.span()));
    Ok(Symbol::Int(cx.terms.constant(number), width))
}
