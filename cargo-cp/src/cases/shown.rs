//! One input, in the spellings that the formats need.

use cp_engine::spec::Parameter;
use cp_ir::standard::plain;
use cp_ir::types::Types;
use cp_ir::value::{SumKind, Value};
use cp_lang::declaration::{Choice, Code, Meaning};
use cp_lang::value::to_rust;
use serde_json::json;
use syn::Lit;

#[derive(Clone)]
pub struct Shown {
    pub rust: String,
    /// `None` for a listed expression that is no literal.
    value: Option<Value>,
}

impl Shown {
    pub fn solved(value: &Value, parameter: &Parameter, types: &Types) -> Self {
        let rust = parameter.ty.and_then(|ty| to_rust(value, ty, types));
        Self {
            rust: rust.unwrap_or_else(|| crate::json::value(value, types).to_string()),
            value: Some(match value {
                Value::Sum(SumKind::Enum(form), variant, fields) if fields.is_empty() => {
                    Value::Variant(types.forms(*form)[*variant].name.clone())
                }
                Value::Record(..) => match plain(value, types) {
                    // A cell shows a collection as Rust, whatever holds it.
                    Some(Value::List(_)) | None => value.clone(),
                    Some(plain) => plain,
                },
                _ => value.clone(),
            }),
        }
    }

    pub fn listed(choice: &Choice) -> Self {
        match &choice.meaning {
            Meaning::Value(code) => Self::written(code),
            _ => Self {
                rust: choice.name.text.clone(),
                value: None,
            },
        }
    }

    pub fn written(code: &Code) -> Self {
        let literal = syn::parse2(code.tokens.clone()).ok();
        Self {
            rust: code.text.clone(),
            value: literal.and_then(|literal| value_of(&literal)),
        }
    }

    pub fn json(&self, types: &Types) -> serde_json::Value {
        self.value.as_ref().map_or_else(
            || json!({ "rust": self.rust }),
            |value| crate::json::value(value, types),
        )
    }

    /// For a cell of a spreadsheet: text without quotes, and numbers without Rust's notation.
    pub fn unquoted(self) -> String {
        match self.value {
            Some(Value::Text(text) | Value::Variant(text)) => text,
            Some(Value::Char(character)) => character.to_string(),
            Some(Value::Signed(number)) => number.to_string(),
            Some(Value::Unsigned(number)) => number.to_string(),
            Some(Value::F32(bits)) => format!("{:?}", f32::from_bits(bits)),
            Some(Value::F64(bits)) => format!("{:?}", f64::from_bits(bits)),
            _ => self.rust,
        }
    }
}

fn value_of(literal: &Lit) -> Option<Value> {
    match literal {
        Lit::Bool(truth) => Some(Value::Bool(truth.value)),
        Lit::Str(text) => Some(Value::Text(text.value())),
        Lit::Char(character) => Some(Value::Char(character.value())),
        Lit::Byte(byte) => Some(Value::Unsigned(byte.value().into())),
        Lit::Int(number) => number
            .base10_parse()
            .map(Value::Unsigned)
            .or(number.base10_parse().map(Value::Signed))
            .ok(),
        Lit::Float(number) => number
            .base10_parse::<f64>()
            .ok()
            .map(|number| Value::F64(number.to_bits())),
        _ => None,
    }
}
