//! Integers as arrays of bytes.

use cp_ir::term::{Term, Terms};
use cp_ir::value::IntType;

use super::context::Context;
use super::hints::Hint;
use super::inference::Inferred;
use super::paths::segments;
use super::sequences::changing;
use super::symbol::{Symbol, Tokens};
use super::typing;
use crate::error::Result;
use crate::types::TypeScope;

/// `[u8; 4]` for `u32::from_be_bytes`, which tells a `try_into` in its argument what to make.
pub(super) fn argument_type(function: &syn::Path) -> Option<Hint> {
    let [.., owner, name] = &segments(function)[..] else {
        return None;
    };
    let length = IntType::from_name(owner)
        .filter(|_| name.ends_with("_bytes"))?
        .bits() as usize
        / 8;
    Some(Hint::new(
        &syn::parse_quote!([u8; #length]),
        &TypeScope::default(),
    ))
}

/// `from_be_bytes` or `from_le_bytes`.
pub(super) fn integer_of(
    cx: &mut Context<'_>,
    ty: IntType,
    is_big_endian: bool,
    (bytes, tokens): &(Symbol, Tokens<'_>),
) -> Result<Symbol> {
    let (count, base, mut sum) = (ty.bits() / 8, cx.terms.constant(256), Term::ZERO);
    for rank in 0..count {
        let position = cx.terms.constant(if is_big_endian {
            rank
        } else {
            count - 1 - rank
        });
        let byte = changing::item(cx, bytes, position, *tokens)?;
        let byte = typing::integer(cx, &byte, Inferred::Known(IntType::U8), *tokens)?;
        let shifted = cx.terms.multiply(sum, base);
        sum = cx.terms.add(shifted, byte);
    }
    Ok(Symbol::int(cx.terms.wrap(sum, ty), ty))
}

/// `to_be_bytes` or `to_le_bytes`.
pub(super) fn of_integer(
    terms: &mut Terms,
    number: Term,
    ty: IntType,
    is_big_endian: bool,
) -> Symbol {
    let (mut rest, base, mut bytes) = (number, terms.constant(256), Vec::new());
    for _ in 0..ty.bits() / 8 {
        bytes.push(Symbol::int(terms.remainder(rest, base), IntType::U8));
        rest = terms.divide(rest, base);
    }
    if is_big_endian {
        bytes.reverse();
    }
    Symbol::Array(bytes)
}
