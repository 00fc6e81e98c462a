//! The methods of `str` and `String`.

use super::items::Items;
use super::text::Text;
use crate::error::{Error, Result};
use crate::translate::Translator;
use crate::translate::calls::{Call, Methods};
use crate::translate::symbol::Symbol;
use cp_ir::value::IntType;

const METHODS: Methods = &[
    (
        0,
        "len is_empty is_ascii chars char_indices bytes as_bytes into_bytes as_str to_string into \
        to_ascii_lowercase to_ascii_uppercase parse trim trim_start trim_end trim_ascii \
        trim_ascii_start trim_ascii_end split_whitespace split_ascii_whitespace lines",
    ),
    (
        1,
        "contains starts_with ends_with find rfind matches strip_prefix strip_suffix trim_matches \
        trim_start_matches trim_end_matches split rsplit split_terminator split_once rsplit_once \
        eq_ignore_ascii_case get is_char_boundary split_at repeat",
    ),
];

impl Translator<'_> {
    pub(in crate::translate) fn text_method(
        &mut self,
        text: &Text,
        call: &Call<'_>,
    ) -> Result<Symbol> {
        let (receiver, argument) = (text.clone().symbol(), || &call.arguments[0]);
        if let Some(case @ ("lowercase" | "uppercase")) = call.name.strip_prefix("to_") {
            return Err(Error::new(
                call.site,
                format!(
                    "conditions do not support `to_{case}`, which can change a string's length"
                ),
                format!("use `to_ascii_{case}`, or test each character with `is_{case}`"),
            ));
        }
        self.check_method(&receiver, call, METHODS)?;
        let length = self.length(text);
        Ok(match call.name.as_str() {
            "as_str" | "to_string" | "into" => receiver,
            "len" => self.size(length),
            "is_empty" => Symbol::Bool(self.terms.is(length, 0)),
            "is_ascii" => {
                let cells = self.cells(text);
                let c = self.read(text.cell, cells.origin);
                Symbol::Bool(self.is_ascii(&cells, c))
            }
            "chars" => self.characters(text).symbol(),
            "char_indices" => {
                let characters = self.characters(text);
                let offset = self.minus(characters.origin, text.start);
                let pair = vec![self.size(offset), characters.item.clone()];
                characters.with_item(Symbol::Tuple(pair)).symbol()
            }
            "bytes" | "as_bytes" | "into_bytes" => self.bytes(text).symbol(),
            "to_ascii_lowercase" => self.with_case(text, false),
            "to_ascii_uppercase" => self.with_case(text, true),
            "eq_ignore_ascii_case" => {
                let other = self.text(argument())?;
                let (a, b) = (self.with_case(text, false), self.with_case(&other, false));
                Symbol::Bool(self.equal(&a, &b, argument().1)?)
            }
            "parse" => self.parse(text, call)?,
            "get" => Symbol::Option(self.substring(text, argument())?),
            "is_char_boundary" | "split_at" => {
                let offset = self.usize(argument())?;
                let place = self.plus(text.start, offset);
                let tests = [
                    self.terms.at_most(offset, length),
                    self.is_boundary(text, place),
                ];
                let is_valid = self.terms.all(tests);
                if call.name == "is_char_boundary" {
                    return Ok(Symbol::Bool(is_valid));
                }
                self.require(is_valid);
                let place = self.terms.min(place, text.end);
                let halves = [(text.start, place), (place, text.end)];
                Symbol::Tuple(
                    halves
                        .map(|(start, end)| self.portion(text, is_valid, start, end))
                        .into(),
                )
            }
            "repeat" => self.repeated(text, argument())?,
            _ => self.search_text(text, call)?,
        })
    }

    fn bytes(&mut self, text: &Text) -> Items {
        let cells = self.cells(text);
        let [c, part] = [text.cell, text.part].map(|term| self.read(term, cells.origin));
        cells.with_item(Symbol::int(self.terms.byte(c, part), IntType::U8))
    }

    fn with_case(&mut self, text: &Text, upper: bool) -> Symbol {
        match &text.literal {
            Some(literal) if upper => self.text_literal(&literal.to_ascii_uppercase()),
            Some(literal) => self.text_literal(&literal.to_ascii_lowercase()),
            None => {
                let cell = self.ascii_case(text.cell, upper);
                Text {
                    cell,
                    ..text.clone()
                }
                .symbol()
            }
        }
    }
}
