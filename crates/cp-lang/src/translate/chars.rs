//! The methods of `char`, and those that `u8` shares with it.

use cp_ir::term::unicode::CharClass;
use cp_ir::term::{Number, Range, Term, Terms};
use cp_ir::value::IntType;

use super::calls::{Call, Methods};
use super::context::Context;
use super::inference::Inferred;
use super::symbol::Symbol;
use super::{calls, compare, typing};
use crate::error::Result;

const ASCII_QUERIES: &str = "is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control \
    is_ascii_digit is_ascii_graphic is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation \
    is_ascii_uppercase is_ascii_whitespace to_ascii_lowercase to_ascii_uppercase";

pub(super) const ASCII_METHODS: Methods = &[(0, ASCII_QUERIES), (1, "eq_ignore_ascii_case")];

const METHODS: Methods = &[
    (0, ASCII_QUERIES),
    (0, "is_alphabetic is_alphanumeric is_control is_lowercase"),
    (
        0,
        "is_numeric is_uppercase is_whitespace len_utf8 len_utf16",
    ),
    (1, "eq_ignore_ascii_case is_digit to_digit"),
];

fn ascii_class(method: &str) -> &'static [(char, char)] {
    match method {
        "is_ascii_alphabetic" => &[('A', 'Z'), ('a', 'z')],
        "is_ascii_alphanumeric" => &[('0', '9'), ('A', 'Z'), ('a', 'z')],
        "is_ascii_control" => &[('\0', '\x1f'), ('\x7f', '\x7f')],
        "is_ascii_digit" => &[('0', '9')],
        "is_ascii_graphic" => &[('!', '~')],
        "is_ascii_hexdigit" => &[('0', '9'), ('A', 'F'), ('a', 'f')],
        "is_ascii_lowercase" => &[('a', 'z')],
        "is_ascii_punctuation" => &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')],
        "is_ascii_uppercase" => &[('A', 'Z')],
        "is_ascii_whitespace" => &[('\t', '\n'), ('\x0c', '\r'), (' ', ' ')],
        _ => &[('\0', '\x7f')],
    }
}

pub(super) fn char_method(cx: &mut Context<'_>, c: Term, call: &Call<'_>) -> Result<Symbol> {
    let receiver = Symbol::Char(c);
    calls::check_method(cx, &receiver, call, METHODS)?;
    if let Some(class) = CharClass::of_method(&call.name) {
        return Ok(Symbol::Bool(cx.terms.in_char_class(class, c)));
    }
    Ok(match call.name.as_str() {
        "len_utf8" => Symbol::int(cx.terms.width(c), IntType::Usize),
        "len_utf16" => {
            let (is_single, two) = (
                cx.terms.within(c, Range::new(0, 0xffff)),
                cx.terms.constant(2),
            );
            Symbol::int(cx.terms.choose(is_single, Term::ONE, two), IntType::Usize)
        }
        "is_digit" | "to_digit" => {
            let (radix, tokens) = &call.arguments[0];
            let radix = typing::integer(cx, radix, Inferred::Known(IntType::U32), *tokens)?;
            let is_radix = cx.terms.within(radix, Range::new(2, 36));
            cx.require(is_radix);
            let value = digit_value(cx.terms, c);
            let is_digit = cx.terms.less(value, radix);
            match call.name.as_str() {
                "is_digit" => Symbol::Bool(is_digit),
                _ => Symbol::option(is_digit, Symbol::int(value, IntType::U32)),
            }
        }
        _ => return ascii_method(cx, &receiver, c, call),
    })
}

/// `receiver` is a `char` or a `u8`, and `code` its term.
pub(super) fn ascii_method(
    cx: &mut Context<'_>,
    receiver: &Symbol,
    code: Term,
    call: &Call<'_>,
) -> Result<Symbol> {
    Ok(match call.name.as_str() {
        "to_ascii_lowercase" => with_ascii_case(cx.terms, receiver, false),
        "to_ascii_uppercase" => with_ascii_case(cx.terms, receiver, true),
        "eq_ignore_ascii_case" => {
            let (other, tokens) = &call.arguments[0];
            let (a, b) = (
                with_ascii_case(cx.terms, receiver, false),
                with_ascii_case(cx.terms, other, false),
            );
            Symbol::Bool(compare::equal(cx, &a, &b, *tokens)?)
        }
        class => Symbol::Bool(in_class(cx.terms, code, ascii_class(class))),
    })
}

/// Whether `code` lies in one of these inclusive ranges.
fn in_class(terms: &mut Terms, code: Term, class: &[(char, char)]) -> Term {
    let each: Vec<Term> = class
        .iter()
        .map(|&(low, high)| terms.within(code, Range::new(low, high)))
        .collect();
    terms.any(each)
}

fn with_ascii_case(terms: &mut Terms, symbol: &Symbol, upper: bool) -> Symbol {
    match *symbol {
        Symbol::Char(code) => Symbol::Char(ascii_case(terms, code, upper)),
        Symbol::Int(code, width) => Symbol::Int(ascii_case(terms, code, upper), width),
        _ => symbol.clone(),
    }
}

pub(super) fn ascii_case(terms: &mut Terms, code: Term, upper: bool) -> Term {
    let (from, to) = if upper {
        (('a', 'z'), ('A', 'Z'))
    } else {
        (('A', 'Z'), ('a', 'z'))
    };
    remap(terms, code, from, Range::new(to.0, to.1).low, code)
}

/// The value of `c` as a digit, or 36 if it is none in any radix.
pub(super) fn digit_value(terms: &mut Terms, c: Term) -> Term {
    let none = terms.constant(36);
    [(('0', '9'), 0), (('a', 'z'), 10), (('A', 'Z'), 10)]
        .into_iter()
        .fold(none, |otherwise, (class, first)| {
            remap(terms, c, class, first.into(), otherwise)
        })
}

/// Numbers the members of `class` from `first` on.
fn remap(
    terms: &mut Terms,
    code: Term,
    class: (char, char),
    first: Number,
    otherwise: Term,
) -> Term {
    let class = Range::new(class.0, class.1);
    let (applies, offset) = (terms.within(code, class), terms.constant(first - class.low));
    let moved = terms.add(code, offset);
    let moved = terms.narrow(moved, Range::new(first, first + class.high - class.low));
    terms.choose(applies, moved, otherwise)
}
