//! JSON that keeps every value exact, even for a reader that parses numbers as doubles.

use cp_engine::suite::Coverage;
use cp_ir::form::{Form, Notation};
use cp_ir::types::Types;
use cp_ir::value::{RecordKind, SumKind, Value};
use serde::{Serialize, Serializer};
use serde_json::{Value as Json, json};

/// Rises only when a field is removed or changes its meaning.
const VERSION: u32 = 1;

/// Beyond this, a double cannot tell neighbouring integers apart.
const LARGEST_EXACT: u128 = (1 << 53) - 1;

/// A command's whole output: `version`, then the fields of `body`.
pub fn document(body: impl Serialize) -> String {
    #[derive(Serialize)]
    struct Document<T> {
        version: u32,
        #[serde(flatten)]
        body: T,
    }
    let document = Document {
        version: VERSION,
        body,
    };
    serde_json::to_string_pretty(&document).expect("a body is an object with text keys") + "\n"
}

/// A [`document`] with one entry for each specification.
pub fn specifications<T: Serialize>(entries: Vec<T>) -> String {
    document(Object::from_iter([("specifications", entries)]))
}

/// An object whose keys keep their order.
#[derive(Clone, Debug)]
pub struct Object<T>(pub Vec<(String, T)>);

impl<T: Serialize> Serialize for Object<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

pub fn coverage<S: Serializer>(coverage: &Coverage, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([
        ("required", coverage.required),
        ("covered", coverage.covered),
    ])
}

impl<K: Into<String>, T> FromIterator<(K, T)> for Object<T> {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(entries: I) -> Self {
        Self(
            entries
                .into_iter()
                .map(|(key, value)| (key.into(), value))
                .collect(),
        )
    }
}

pub fn value(input: &Value, types: &Types) -> Json {
    if let Some(plain) = cp_ir::standard::plain(input, types) {
        return value(&plain, types);
    }
    let value = |part: &Value| value(part, types);
    let with_form = |form: &Form, fields: &[Value]| match form.notation {
        Notation::Tuple => fields.iter().map(value).collect(),
        _ => {
            let read = form
                .fields
                .iter()
                .zip(fields)
                .filter(|(_, field)| **field != Value::Unread);
            Json::Object(
                read.map(|(name, field)| (name.clone(), value(field)))
                    .collect(),
            )
        }
    };
    match input {
        Value::Bool(truth) => json!(truth),
        Value::Char(character) => json!(character),
        Value::Signed(number) if number.unsigned_abs() <= LARGEST_EXACT => json!(*number as i64),
        Value::Unsigned(number) if *number <= LARGEST_EXACT => json!(*number as u64),
        Value::Signed(number) => json!(number.to_string()),
        Value::Unsigned(number) => json!(number.to_string()),
        Value::F32(bits) => float(&f32::from_bits(*bits).to_string(), bits >> 31 == 1),
        Value::F64(bits) => float(&f64::from_bits(*bits).to_string(), bits >> 63 == 1),
        Value::Variant(text) | Value::Text(text) => json!(text),
        Value::List(items) | Value::Record(RecordKind::Tuple, items) => {
            items.iter().map(value).collect()
        }
        Value::Sum(SumKind::Option, _, fields) => match fields.first() {
            None => Json::Null,
            Some(inner @ Value::Sum(SumKind::Option, ..)) => json!({ "some": value(inner) }),
            Some(inner) => match value(inner) {
                inner if inner.get("some").is_some() => json!({ "some": inner }),
                inner => inner,
            },
        },
        Value::Record(RecordKind::Struct(form), fields) => {
            with_form(&types.forms(*form)[0], fields)
        }
        Value::Sum(SumKind::Enum(form), variant, fields) => match &types.forms(*form)[*variant] {
            form if form.notation == Notation::Unit => json!(form.name),
            form => json!({ &form.name: with_form(form, fields) }),
        },
        Value::Unread => json!("_"),
    }
}

/// Going through the digits keeps an `f32` at its own shortest spelling.
fn float(digits: &str, is_negative: bool) -> Json {
    match digits.parse::<f64>() {
        Ok(number) if number.is_finite() => json!(number),
        _ if digits == "NaN" && is_negative => json!("-NaN"),
        _ => json!(digits),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_values_of_a_type_share_a_spelling() {
        let some = |inner| Value::option(Some(inner));
        for (input, expected) in [
            (
                Value::Unsigned(u128::MAX),
                r#""340282366920938463463374607431768211455""#,
            ),
            (Value::Signed(1 - (1 << 53)), "-9007199254740991"),
            (Value::Signed(-(1 << 53)), r#""-9007199254740992""#),
            (Value::F32(0.1_f32.to_bits()), "0.1"),
            (Value::F64((-0.0_f64).to_bits()), "-0.0"),
            (Value::F64(1), "5e-324"),
            (Value::F64(f64::NAN.to_bits()), r#""NaN""#),
            (Value::F32((-f32::NAN).to_bits()), r#""-NaN""#),
            (Value::F32(f32::NEG_INFINITY.to_bits()), r#""-inf""#),
            (Value::Text("é\0\"".into()), r#""é\u0000\"""#),
            (some(Value::Bool(true)), "true"),
            (some(Value::option(None)), r#"{"some":null}"#),
            (Value::option(None), "null"),
        ] {
            assert_eq!(value(&input, &Types::default()).to_string(), expected);
        }
    }
}
