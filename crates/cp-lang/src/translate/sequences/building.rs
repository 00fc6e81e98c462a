//! Strings that conditions make: by `+`, `concat`, `join`, `format!`, `repeat` and `to_string`.

use std::rc::Rc;

use cp_ir::limits;
use cp_ir::term::{Number, Range, Term, Terms};
use cp_ir::value::IntType;
use syn::punctuated::Punctuated;

use super::{items, text};
use crate::error::{Error, Result};
use crate::translate::calls::Call;
use crate::translate::context::Context;
use crate::translate::expressions::bare;
use crate::translate::integers::powers;
use crate::translate::symbol::{Items, Symbol, Text, Tokens};
use crate::translate::{expressions, integers, merge, names, typing};

pub(in crate::translate) fn concatenated(
    cx: &mut Context<'_>,
    parts: &[(Symbol, Tokens<'_>)],
) -> Result<Symbol> {
    let mut whole = text::text_literal(cx.terms, "");
    for part in parts {
        let (a, b) = (text::text(cx, &(whole, part.1))?, text::text(cx, part)?);
        whole = followed_by(cx.terms, &a, &b);
    }
    Ok(whole)
}

fn followed_by(terms: &mut Terms, a: &Rc<Text>, b: &Rc<Text>) -> Symbol {
    match (a.literal.as_deref(), b.literal.as_deref()) {
        (Some(""), _) => return Symbol::Text(Rc::clone(b)),
        (_, Some("")) => return Symbol::Text(Rc::clone(a)),
        (Some(a), Some(b)) if a.len() + b.len() <= limits::TEXT_BYTES => {
            return text::text_literal(terms, &[a, b].concat());
        }
        _ => {}
    }
    let (here, length) = (text::here(terms), text::length(terms, b));
    let (is_in_a, into_b) = (
        terms.precedes(here, a.end),
        items::minus(terms, here, a.end),
    );
    let (place, end) = (
        items::plus(terms, b.start, into_b),
        items::plus(terms, a.end, length),
    );
    let [cell, part] = [(a.cell, b.cell), (a.part, b.part)].map(|(of_a, of_b)| {
        let of_b = text::read(terms, of_b, place);
        terms.choose(is_in_a, of_a, of_b)
    });
    let end = terms.narrow(end, Terms::LENGTHS);
    Text {
        cell,
        part,
        ..a.between(a.start, end)
    }
    .symbol()
}

/// `concat` and `join`.
pub(super) fn joined(cx: &mut Context<'_>, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
    let Symbol::Array(pieces) = receiver else {
        let problem = format!(
            "conditions support `{}` only on strings that are listed",
            call.name
        );
        return Err(Error::new(
            call.tokens,
            problem,
            "write `[a, b].concat()`, or `format!(\"{a}{b}\")`",
        ));
    };
    let mut parts = Vec::new();
    for piece in pieces {
        parts.extend(
            call.arguments
                .first()
                .filter(|_| !parts.is_empty())
                .cloned(),
        );
        parts.push((piece.clone(), call.tokens));
    }
    concatenated(cx, &parts)
}

pub(super) fn repeated(
    cx: &mut Context<'_>,
    text: &Text,
    times: &(Symbol, Tokens<'_>),
) -> Result<Symbol> {
    let (times, length) = (
        items::usize_argument(cx, times)?,
        text::length(cx.terms, text),
    );
    if let (Some(literal), Some(times)) = (&text.literal, cx.terms.as_constant(times))
        && times * literal.len().into() <= u32::from(u16::MAX).into()
    {
        return Ok(text::text_literal(
            cx.terms,
            &literal.repeat(times.bits() as usize),
        ));
    }
    let (here, period) = (text::here(cx.terms), cx.terms.max(length, Term::ONE));
    let phase = cx.terms.remainder(here, period);
    let (place, end) = (
        items::plus(cx.terms, text.start, phase),
        cx.terms.multiply(times, length),
    );
    let fits = cx.terms.within(end, Terms::LENGTHS);
    cx.require(fits);
    let end = cx.terms.choose(fits, end, Term::ZERO);
    let [cell, part] = [text.cell, text.part].map(|term| text::read(cx.terms, term, place));
    let end = cx.terms.narrow(end, Terms::LENGTHS);
    Ok(Text {
        cell,
        part,
        ..text.between(Term::ZERO, end)
    }
    .symbol())
}

pub(super) fn collect_text(
    cx: &mut Context<'_>,
    items: &Items,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let items = items::exhausted(cx, items);
    let c = match items.item {
        Symbol::Char(c) if items.keep == Term::TRUE && cx.terms.width(c) == items.step => c,
        _ => {
            return Err(Error::new(
                tokens,
                "conditions can collect a string only from `chars()` with `take`, `skip` or `rev`",
                "test the characters themselves, with `all`, `count` or `eq`",
            ));
        }
    };
    let index = cx.terms.variable(items.index);
    let (mut part, mut place) = (
        items::minus(cx.terms, index, items.origin),
        text::here(cx.terms),
    );
    if items.is_reversed {
        let ends = items::plus(cx.terms, items.start, items.end);
        let [last_place, last_part] = [ends, items.step].map(|term| cx.terms.offset(term, -1));
        (place, part) = (
            items::minus(cx.terms, last_place, place),
            items::minus(cx.terms, last_part, part),
        );
    }
    let [cell, part] = [c, part].map(|term| cx.terms.at(term, items.index, place));
    let (start, end, literal) = (items.start, items.end, None);
    Ok(Text {
        start,
        end,
        cell,
        part,
        literal,
    }
    .symbol())
}

/// What `Display` writes.
pub(in crate::translate) fn displayed(
    cx: &mut Context<'_>,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    Ok(match *value {
        Symbol::Text(_) | Symbol::Never => value.clone(),
        Symbol::Char(cell) => {
            let (end, part) = (cx.terms.width(cell), text::here(cx.terms));
            Text {
                start: Term::ZERO,
                end,
                cell,
                part,
                literal: None,
            }
            .symbol()
        }
        Symbol::Bool(truth) => {
            let [yes, no] = ["true", "false"].map(|word| text::text_literal(cx.terms, word));
            merge::merge(cx, truth, &yes, &no, tokens)?
        }
        Symbol::Int(number, width) => {
            let ty = cx.integers.widths.resolve(width);
            decimal(cx.terms, number, ty).symbol()
        }
        _ => {
            return Err(typing::expected(
                cx,
                "a string, a `char` or an integer",
                value,
                tokens,
            ));
        }
    })
}

fn decimal(terms: &mut Terms, number: Term, ty: IntType) -> Text {
    let (magnitude, is_negative) = (terms.abs(number), terms.less(number, Term::ZERO));
    let digits = integers::digits(terms, magnitude, 10, ty.unsigned());
    let (digits, sign) = (terms.max(digits, Term::ONE), terms.indicator(is_negative));
    let (end, here) = (terms.add(sign, digits), text::here(terms));
    let [mut cell, ten, zero] =
        [Number::from('-'), 10.into(), '0'.into()].map(|number| terms.constant(number));
    let is_digit = terms.at_most(sign, here);
    for (exponent, power) in powers(10, ty.unsigned()).enumerate() {
        let (place, power) = (
            terms.offset(end, -1 - exponent as i128),
            terms.constant(power),
        );
        let (is_here, shifted) = (terms.coincides(here, place), terms.divide(magnitude, power));
        let (applies, digit) = (terms.and(is_digit, is_here), terms.remainder(shifted, ten));
        let digit = terms.add(digit, zero);
        cell = terms.choose(applies, digit, cell);
    }
    let cell = terms.narrow(cell, Range::new('-', '9'));
    Text {
        start: Term::ZERO,
        end,
        cell,
        part: Term::ZERO,
        literal: None,
    }
}

pub(in crate::translate) fn format(cx: &mut Context<'_>, call: &syn::Macro) -> Result<Symbol> {
    let refuse = |tokens: Tokens<'_>| {
        let problem =
            "conditions support only `{}` and `{name}` in `format!`, with a value for each";
        Error::new(
            tokens,
            problem,
            "join strings, characters and integers, with no width or style",
        )
    };
    let arguments =
        call.parse_body_with(Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated)?;
    let mut arguments = arguments.iter();
    let Some(syn::Expr::Lit(syn::ExprLit {
        lit: syn::Lit::Str(literal),
        ..
    })) = arguments.next().map(bare)
    else {
        return Err(refuse(call));
    };
    let (template, mut parts) = (literal.value(), Vec::new());
    let mut rest = template.as_str();
    while let Some(at) = rest.find(['{', '}']) {
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            parts.push(text::text_literal(cx.terms, &rest[..=at]));
            rest = after;
            continue;
        }
        let (name, after) = after.split_once('}').ok_or_else(|| refuse(literal))?;
        let value = match syn::parse_str::<syn::Ident>(name) {
            Ok(mut name) => {
                name.set_span(literal.span());
                names::path(cx, &name.into())?
            }
            _ if name.is_empty() => {
                expressions::expression(cx, arguments.next().ok_or_else(|| refuse(literal))?)?
            }
            _ => return Err(refuse(literal)),
        };
        parts.extend([
            text::text_literal(cx.terms, &rest[..at]),
            displayed(cx, &value, literal)?,
        ]);
        rest = after;
    }
    parts.push(text::text_literal(cx.terms, rest));
    if let Some(unused) = arguments.next() {
        return Err(refuse(unused));
    }
    let parts: Vec<_> = parts
        .into_iter()
        .map(|part| (part, call as Tokens<'_>))
        .collect();
    concatenated(cx, &parts)
}
