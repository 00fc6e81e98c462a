//! Reads JSON with `serde_json`, and refuses a repeated key.
//!
//! `serde_json` rounds a long number unless it is asked for the raw text, and asking that of an
//! array or an object would scan it twice. So the reader follows the parser through the text, to
//! see which kind of value comes next. That place also goes into errors.

use std::collections::BTreeSet;
use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::Json;
use super::damage::{self, Expected};

const MAX_DEPTH: usize = 100;

pub(super) fn parse(text: &str) -> Result<Json, String> {
    let mut reader = Reader {
        text,
        at: 0,
        expected: Expected::Value,
        brackets: Vec::new(),
        refusal: None,
    };
    reader.advance(0);
    let mut parser = serde_json::Deserializer::from_str(text);
    let json = (&mut reader).deserialize(&mut parser).and_then(|json| {
        reader.expected = Expected::End;
        parser.end().map(|()| json)
    });
    json.map_err(|_| {
        let follower = reader.brackets.last().copied();
        let follower = follower.map_or(Expected::End, Expected::CommaOr);
        (reader.refusal)
            .unwrap_or_else(|| damage::syntax_error(text, reader.at, reader.expected, follower))
    })
}

struct Reader<'a> {
    text: &'a str,
    /// The first byte of the next token.
    at: usize,
    expected: Expected,
    /// What will close each array and object around that token.
    brackets: Vec<char>,
    /// The error, if it is not one of syntax.
    refusal: Option<String>,
}

impl<'a> DeserializeSeed<'a> for &mut Reader<'a> {
    type Value = Json;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Json, D::Error> {
        if self.brackets.len() > MAX_DEPTH {
            return Err(self.refuse(0, &format!("it is nested more than {MAX_DEPTH} deep")));
        }
        let first = self.peek();
        let token = match first {
            b'[' => return parser.deserialize_seq(self),
            b'{' => return parser.deserialize_map(self),
            _ => <&RawValue>::deserialize(parser)?.get(),
        };
        let json = match first {
            b'"' => Json::String(self.unquote(token)?),
            b'n' => Json::Null,
            b't' | b'f' => Json::Bool(first == b't'),
            _ => Json::Number(token.to_owned()),
        };
        self.advance(token.len());
        Ok(json)
    }
}

impl<'a> Visitor<'a> for &mut Reader<'a> {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<Json, A::Error> {
        let mut items = Vec::new();
        self.open(']', Expected::Value);
        while let Some(item) = array.next_element_seed(&mut *self)? {
            items.push(item);
            self.separator(b',', Expected::CommaOr(']'), Expected::Value);
        }
        self.close();
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Json, A::Error> {
        let (mut members, mut keys) = (Vec::new(), BTreeSet::new());
        self.open('}', Expected::Key);
        while let Some(token) = object.next_key::<&RawValue>()? {
            let key = self.unquote(token.get())?;
            if !keys.insert(key.clone()) {
                return Err(self.refuse(0, &format!("an object has the key {key:?} twice")));
            }
            self.advance(token.get().len());
            self.separator(b':', Expected::Colon, Expected::Value);
            members.push((key, object.next_value_seed(&mut *self)?));
            self.separator(b',', Expected::CommaOr('}'), Expected::Key);
        }
        self.close();
        Ok(Json::Object(members))
    }
}

impl Reader<'_> {
    /// Zero at the end of the text.
    fn peek(&self) -> u8 {
        let bytes = self.text.as_bytes();
        // `get` is several times slower in the unoptimised build that users run.
        if self.at < bytes.len() {
            bytes[self.at]
        } else {
            0
        }
    }

    /// Steps over a token, and the white space after it.
    fn advance(&mut self, bytes: usize) {
        self.at += bytes;
        while let b' ' | b'\t' | b'\n' | b'\r' = self.peek() {
            self.at += 1;
        }
    }

    fn open(&mut self, closing_bracket: char, first: Expected) {
        self.brackets.push(closing_bracket);
        self.expected = first;
        self.advance(1);
    }

    fn close(&mut self) {
        self.brackets.pop();
        self.advance(1);
    }

    fn separator(&mut self, mark: u8, if_absent: Expected, next: Expected) {
        self.expected = if_absent;
        if self.peek() == mark {
            self.expected = next;
            self.advance(1);
        }
    }

    fn unquote<E: Error>(&mut self, token: &str) -> Result<String, E> {
        if !token.as_bytes().contains(&b'\\') {
            return Ok(token[1..token.len() - 1].to_owned());
        }
        // The parser has checked all else about the escapes.
        serde_json::from_str(token).map_err(|error| {
            let read = token.as_bytes().iter().take(error.column());
            let read: Vec<u8> = read.map(u8::to_ascii_lowercase).collect();
            let escape = read.windows(3).rposition(|bytes| bytes == b"\\ud");
            self.refuse(escape.unwrap_or(0), "a string holds half a surrogate pair")
        })
    }

    /// `offset` counts from the start of the next token.
    fn refuse<E: Error>(&mut self, offset: usize, cause: &str) -> E {
        self.refusal = Some(damage::placed(self.text, self.at + offset, cause));
        E::custom(cause)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = r#"{"z": [], "a": {}, "é": [null, true, false, -0.50E+07, 340282366920938463463374607431768211455], "s": "\"\\\/\b\f\n\r\t\u00E9\ud83e\udd80é"}"#;

    #[test]
    fn keeps_order_digits_and_text() {
        let json = parse(&format!(" \r\n\t{SAMPLE}\r\n")).unwrap();
        let text = json.get("s").unwrap().text();
        assert_eq!(text, Some("\"\\/\u{8}\u{c}\n\r\té🦀é"));
        let shown = json.to_string();
        assert!(shown.starts_with(
            r#"{"z": [], "a": {}, "\u00e9": [null, true, false, -0.50E+07, 340282366920938463463374607431768211455], "#
        ));
        assert!(shown.ends_with(r#""\"\\/\u0008\u000c\n\u000d\t\u00e9\ud83e\udd80\u00e9"}"#));
        assert_eq!(parse(&shown), Ok(json));
    }

    #[test]
    fn refuses_what_is_not_json() {
        let texts = r#"[1,] [,1] [1,,2] [1} {"a":1,} {"a"} {"a":} {a:1} {1:1} 01 -01 - +1 1. .5 1e 1e+-1 0x1
            nul True nulll NaN 'a' "\x" "\u12" "\u+123" "\ud800" "\udc00" "\ud800\u0041" "\é" [][] //"#;
        for text in texts.split_whitespace().chain(["", "\"\n\"", "[1 2]"]) {
            assert!(parse(text).is_err(), "{text}");
        }
        for (end, _) in SAMPLE.char_indices() {
            assert!(parse(&SAMPLE[..end]).is_err(), "{}", &SAMPLE[..end]);
        }
    }

    #[test]
    fn errors_give_the_place_in_characters() {
        assert_eq!(
            parse("[\n  \"é\" 2]").unwrap_err(),
            "expected `,` or `]` but found '2' at line 2 column 7"
        );
        assert_eq!(
            parse("{\"a\": 1,\r\n \"\\u0061\": 2}").unwrap_err(),
            "an object has the key \"a\" twice at line 2 column 2"
        );
    }

    #[test]
    fn errors_say_what_was_expected() {
        for (text, expected, found, column) in [
            ("[1,]", "a value", "']'", 4),
            ("{\"a\": 1,}", "a key in double quotes", "'}'", 9),
            ("{\"a\" 1}", "`:`", "'1'", 6),
            ("{\"a\": 01}", "`,` or `}`", "'1'", 8),
            ("[1e+é]", "a digit", "'é'", 5),
            (
                "[\"ab",
                "the string's closing `\"`",
                "the end of the text",
                5,
            ),
            (
                r#"{"C:\dir": 1}"#,
                r#"one of `"\/bfnrtu` after `\`"#,
                "'d'",
                6,
            ),
            (r#""\u12x4""#, "a hexadecimal digit", "'x'", 6),
            ("{} x", "the end of the text", "'x'", 4),
        ] {
            let message =
                format!("expected {expected} but found {found} at line 1 column {column}");
            assert_eq!(parse(text), Err(message));
        }
    }

    #[test]
    fn nesting_is_limited() {
        assert!(parse(&("[".repeat(MAX_DEPTH) + &"]".repeat(MAX_DEPTH))).is_ok());
        let error = parse(&"[".repeat(1_000_000)).unwrap_err();
        assert!(error.contains("nested more than 100 deep"), "{error}");
    }
}
