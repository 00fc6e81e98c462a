//! Strings that conditions make: by `+`, `concat`, `join`, `format!`, `repeat` and `to_string`.

use crate::error::{Error, Result};
use std::rc::Rc;

use syn::punctuated::Punctuated;

use super::items::Items;
use super::text::Text;
use crate::translate::Translator;
use crate::translate::calls::Call;
use crate::translate::expressions::bare;
use crate::translate::integers::powers;
use crate::translate::symbol::{Site, Symbol};
use cp_ir::limits;
use cp_ir::term::{Number, Range, Term, Terms};
use cp_ir::value::IntType;

impl Translator<'_> {
    pub(in crate::translate) fn concatenated(
        &mut self,
        parts: &[(Symbol, Site<'_>)],
    ) -> Result<Symbol> {
        let mut whole = self.text_literal("");
        for part in parts {
            let (a, b) = (self.text(&(whole, part.1))?, self.text(part)?);
            whole = self.followed_by(&a, &b);
        }
        Ok(whole)
    }

    fn followed_by(&mut self, a: &Rc<Text>, b: &Rc<Text>) -> Symbol {
        match (a.literal.as_deref(), b.literal.as_deref()) {
            (Some(""), _) => return Symbol::Text(Rc::clone(b)),
            (_, Some("")) => return Symbol::Text(Rc::clone(a)),
            (Some(a), Some(b)) if a.len() + b.len() <= limits::TEXT_BYTES => {
                return self.text_literal(&[a, b].concat());
            }
            _ => {}
        }
        let (here, length) = (self.here(), self.length(b));
        let (is_in_a, into_b) = (self.terms.precedes(here, a.end), self.minus(here, a.end));
        let (place, end) = (self.plus(b.start, into_b), self.plus(a.end, length));
        let [cell, part] = [(a.cell, b.cell), (a.part, b.part)].map(|(of_a, of_b)| {
            let of_b = self.read(of_b, place);
            self.terms.choose(is_in_a, of_a, of_b)
        });
        let end = self.terms.narrow(end, Terms::LENGTHS);
        Text {
            cell,
            part,
            ..a.between(a.start, end)
        }
        .symbol()
    }

    /// `concat` and `join`.
    pub(super) fn joined(&mut self, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
        let Symbol::Array(pieces) = receiver else {
            let problem = format!(
                "conditions support `{}` only on strings that are listed",
                call.name
            );
            return Err(Error::new(
                call.site,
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
            parts.push((piece.clone(), call.site));
        }
        self.concatenated(&parts)
    }

    pub(super) fn repeated(&mut self, text: &Text, times: &(Symbol, Site<'_>)) -> Result<Symbol> {
        let (times, length) = (self.usize(times)?, self.length(text));
        if let (Some(literal), Some(times)) = (&text.literal, self.terms.as_constant(times))
            && times * literal.len().into() <= u32::from(u16::MAX).into()
        {
            return Ok(self.text_literal(&literal.repeat(times.bits() as usize)));
        }
        let (here, period) = (self.here(), self.terms.max(length, Term::ONE));
        let phase = self.terms.remainder(here, period);
        let (place, end) = (
            self.plus(text.start, phase),
            self.terms.multiply(times, length),
        );
        let fits = self.terms.within(end, Terms::LENGTHS);
        self.require(fits);
        let end = self.terms.choose(fits, end, Term::ZERO);
        let [cell, part] = [text.cell, text.part].map(|term| self.read(term, place));
        let end = self.terms.narrow(end, Terms::LENGTHS);
        Ok(Text {
            cell,
            part,
            ..text.between(Term::ZERO, end)
        }
        .symbol())
    }

    pub(super) fn collect_text(&mut self, items: &Items, site: Site<'_>) -> Result<Symbol> {
        let items = self.exhausted(items);
        let c = match items.item {
            Symbol::Char(c) if items.keep == Term::TRUE && self.terms.width(c) == items.step => c,
            _ => {
                return Err(Error::new(
                    site,
                    "conditions can collect a string only from `chars()` with `take`, `skip` or `rev`",
                    "test the characters themselves, with `all`, `count` or `eq`",
                ));
            }
        };
        let index = self.terms.variable(items.index);
        let (mut part, mut place) = (self.minus(index, items.origin), self.here());
        if items.is_reversed {
            let ends = self.plus(items.start, items.end);
            let [last_place, last_part] =
                [ends, items.step].map(|term| self.terms.offset(term, -1));
            (place, part) = (self.minus(last_place, place), self.minus(last_part, part));
        }
        let [cell, part] = [c, part].map(|term| self.terms.at(term, items.index, place));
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
        &mut self,
        value: &Symbol,
        site: Site<'_>,
    ) -> Result<Symbol> {
        Ok(match *value {
            Symbol::Text(_) | Symbol::Never => value.clone(),
            Symbol::Char(cell) => {
                let (end, part) = (self.terms.width(cell), self.here());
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
                let [yes, no] = ["true", "false"].map(|word| self.text_literal(word));
                self.merge(truth, &yes, &no, site)?
            }
            Symbol::Int(number, width) => {
                let ty = self.integers.resolve(width);
                self.decimal(number, ty).symbol()
            }
            _ => return Err(self.expected("a string, a `char` or an integer", value, site)),
        })
    }

    fn decimal(&mut self, number: Term, ty: IntType) -> Text {
        let (magnitude, is_negative) =
            (self.terms.abs(number), self.terms.less(number, Term::ZERO));
        let digits = self.digits(magnitude, 10, ty.unsigned());
        let (digits, sign) = (
            self.terms.max(digits, Term::ONE),
            self.terms.indicator(is_negative),
        );
        let (end, here) = (self.terms.add(sign, digits), self.here());
        let [mut cell, ten, zero] =
            [Number::from('-'), 10.into(), '0'.into()].map(|number| self.terms.constant(number));
        let is_digit = self.terms.at_most(sign, here);
        for (exponent, power) in powers(10, ty.unsigned()).enumerate() {
            let (place, power) = (
                self.terms.offset(end, -1 - exponent as i128),
                self.terms.constant(power),
            );
            let (is_here, shifted) = (
                self.terms.coincides(here, place),
                self.terms.divide(magnitude, power),
            );
            let (applies, digit) = (
                self.terms.and(is_digit, is_here),
                self.terms.remainder(shifted, ten),
            );
            let digit = self.terms.add(digit, zero);
            cell = self.terms.choose(applies, digit, cell);
        }
        let cell = self.terms.narrow(cell, Range::new('-', '9'));
        Text {
            start: Term::ZERO,
            end,
            cell,
            part: Term::ZERO,
            literal: None,
        }
    }

    pub(in crate::translate) fn format(&mut self, call: &syn::Macro) -> Result<Symbol> {
        let refuse = |site: Site<'_>| {
            let problem =
                "conditions support only `{}` and `{name}` in `format!`, with a value for each";
            Error::new(
                site,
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
                parts.push(self.text_literal(&rest[..=at]));
                rest = after;
                continue;
            }
            let (name, after) = after.split_once('}').ok_or_else(|| refuse(literal))?;
            let value = match syn::parse_str::<syn::Ident>(name) {
                Ok(mut name) => {
                    name.set_span(literal.span());
                    self.path(&name.into())?
                }
                _ if name.is_empty() => {
                    self.expression(arguments.next().ok_or_else(|| refuse(literal))?)?
                }
                _ => return Err(refuse(literal)),
            };
            parts.extend([
                self.text_literal(&rest[..at]),
                self.displayed(&value, literal)?,
            ]);
            rest = after;
        }
        parts.push(self.text_literal(rest));
        if let Some(unused) = arguments.next() {
            return Err(refuse(unused));
        }
        let parts: Vec<_> = parts
            .into_iter()
            .map(|part| (part, call as Site<'_>))
            .collect();
        self.concatenated(&parts)
    }
}
