//! Inputs as JSON. A value is read against its parameter's type, so the file needs no tags.

use std::collections::BTreeSet;

use super::{Json, forms};
use crate::spec::Spec;
use cp_ir::standard::{self, Standard};
use cp_ir::types::{Type, Types};
use cp_ir::value::{IntType, RecordKind, SumKind, Value};
use cp_lang::suggest;

/// From this length on, a run is written as a `repeat` or a range.
const LONG_RUN: usize = 16;

/// Tools that read JSON numbers as doubles keep integers up to here.
const LARGEST_EXACT: u128 = (1 << 53) - 1;

/// Bytes that the values of one file may take once their runs are written out.
const MAX_EXPANSION: usize = 1 << 30;

const NAN_32: u32 = 0x7fc0_0000;
const NAN_64: u64 = 0x7ff8_0000_0000_0000;

pub(super) fn encode(value: &Value, types: &Types) -> Json {
    encode_with(value, types, &scalar)
}

/// `leaf` writes the values that have no parts.
pub(super) fn encode_with(value: &Value, types: &Types, leaf: &dyn Fn(&Value) -> Json) -> Json {
    let inner = |value: &Value| encode_with(value, types, leaf);
    if let Some(plain) = standard::plain(value, types) {
        return inner(&plain);
    }
    match value {
        Value::Text(text) => encode_text(text),
        Value::List(items) => encode_list(items, &inner),
        Value::Record(RecordKind::Tuple, fields) => Json::Array(fields.iter().map(inner).collect()),
        Value::Record(RecordKind::Struct(form), fields) => {
            forms::encode_fields(&types.forms(*form)[0], fields, &inner)
        }
        Value::Sum(SumKind::Enum(form), variant, fields) => {
            forms::encode_variant(&types.forms(*form)[*variant], fields, &inner)
        }
        Value::Unread => Json::string("_"),
        Value::Sum(SumKind::Option, _, fields) => match fields.first() {
            None => Json::Null,
            Some(value @ Value::Sum(SumKind::Option, ..)) => Json::object([("some", inner(value))]),
            Some(value) => inner(value),
        },
        Value::Bool(_)
        | Value::Char(_)
        | Value::Signed(_)
        | Value::Unsigned(_)
        | Value::F32(_)
        | Value::F64(_)
        | Value::Variant(_) => leaf(value),
    }
}

/// Of a value that has no parts.
pub(super) fn scalar(value: &Value) -> Json {
    let integer = |digits: String, size: u128| match size {
        0..=LARGEST_EXACT => Json::Number(digits),
        _ => Json::String(digits),
    };
    match *value {
        Value::Bool(value) => Json::Bool(value),
        Value::Char(value) => Json::String(value.into()),
        Value::Signed(value) => integer(value.to_string(), value.unsigned_abs()),
        Value::Unsigned(value) => integer(value.to_string(), value),
        Value::F32(bits) => Json::String(match f32::from_bits(bits) {
            float if float.is_nan() && bits != NAN_32 => format!("NaN({bits:#x})"),
            float => format!("{float:?}"),
        }),
        Value::F64(bits) => Json::String(match f64::from_bits(bits) {
            float if float.is_nan() && bits != NAN_64 => format!("NaN({bits:#x})"),
            float => format!("{float:?}"),
        }),
        Value::Variant(ref name) => Json::string(name.trim_start_matches("r#")),
        _ => Json::Null,
    }
}

fn repeat(item: Json, times: usize) -> Json {
    Json::object([("repeat", item), ("times", Json::number(times))])
}

fn encode_text(text: &str) -> Json {
    let characters: Vec<char> = text.chars().collect();
    let mut pieces = Vec::new();
    for run in characters.chunk_by(char::eq) {
        match pieces.last_mut() {
            _ if run.len() >= LONG_RUN => {
                pieces.push(repeat(Json::String(run[0].into()), run.len()));
            }
            Some(Json::String(piece)) => piece.extend(run),
            _ => pieces.push(Json::String(run.iter().collect())),
        }
    }
    match pieces[..] {
        [] | [Json::String(_)] => Json::string(text),
        _ => Json::Array(pieces),
    }
}

fn successor(value: &Value) -> Option<Value> {
    match value {
        Value::Signed(value) => value.checked_add(1).map(Value::Signed),
        Value::Unsigned(value) => value.checked_add(1).map(Value::Unsigned),
        _ => None,
    }
}

fn encode_list(mut items: &[Value], encode: &dyn Fn(&Value) -> Json) -> Json {
    let mut pieces = Vec::new();
    while let Some(first) = items.first() {
        let run = |joins: fn(&Value, &Value) -> bool| items.chunk_by(joins).next().unwrap_or(items);
        let equal = run(Value::eq).len();
        let rising = run(|a, b| successor(a).as_ref() == Some(b)).len();
        let (piece, length) = if equal >= LONG_RUN {
            (repeat(encode(first), equal), equal)
        } else if rising >= LONG_RUN {
            let ends = [("from", encode(first)), ("to", encode(&items[rising - 1]))];
            (Json::object(ends), rising)
        } else {
            (encode(first), 1)
        };
        pieces.push(piece);
        items = &items[length..];
    }
    Json::Array(pieces)
}

/// Reads the values of one file.
pub struct Decoder<'a> {
    spec: &'a Spec,
    /// What is left of [`MAX_EXPANSION`].
    room: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let room = MAX_EXPANSION;
        Self { spec, room }
    }

    pub(super) fn types(&self) -> &'a Types {
        &self.spec.conditions.types
    }

    /// The error says what was expected, and what was found.
    pub fn decode(&mut self, json: &Json, ty: &Type) -> Result<Value, String> {
        let types = &self.spec.conditions.types;
        if let Type::Reference { to, .. } = ty {
            return self.decode(json, &types[*to]);
        }
        self.spend(size_of::<Value>())?;
        if json.text() == Some("_")
            && let Some(value) = forms::stand_in(ty, types)
        {
            return Ok(value);
        }
        let value = match (ty, json) {
            _ if types.is_too_deep(ty) => {
                return Err(format!(
                    "{} is nested deeper than inputs can be",
                    excerpt(json)
                ));
            }
            (Type::Record(kind, _), _) if types.transparent(ty).is_some() => self
                .transparent(json, ty)?
                .map(|field| Value::Record(*kind, vec![field])),
            (Type::Bool, Json::Bool(value)) => Some(Value::Bool(*value)),
            (Type::Char, Json::String(text)) => text.parse().ok().map(Value::Char),
            (Type::Int(int), _) => json.text().and_then(|text| integer(text, *int)),
            (Type::F32 | Type::F64, _) => json.text().and_then(|text| float(text, ty)),
            (Type::Enum(path), Json::String(name)) => {
                let mut variants = self.spec.conditions.variants(path).iter();
                let variant = variants.find(|known| known.trim_start_matches("r#") == name);
                variant.cloned().map(Value::Variant)
            }
            (Type::Str | Type::String, Json::String(text)) => Some(Value::Text(text.clone())),
            (Type::Str | Type::String, Json::Array(pieces)) => self.text(pieces)?,
            (Type::Slice(item) | Type::Vec(item), Json::Array(pieces)) => {
                Some(Value::List(self.items(pieces, &types[*item])?))
            }
            (Type::Array(item, length), Json::Array(pieces)) => {
                let items = self.items(pieces, &types[*item])?;
                (items.len() == *length).then_some(Value::List(items))
            }
            (Type::BTreeSet(int) | Type::HashSet(int), Json::Array(pieces)) => {
                let mut members = self.items(pieces, &Type::Int(*int))?;
                members.sort_unstable();
                members.dedup();
                Some(Value::List(members))
            }
            (Type::Sum(SumKind::Option, _), Json::Null) => Some(Value::option(None)),
            (Type::Sum(SumKind::Option, variants), _) => {
                let value =
                    self.decode(json.get("some").unwrap_or(json), &types[variants[1][0]])?;
                Some(Value::option(Some(value)))
            }
            (Type::Record(RecordKind::Tuple, fields), Json::Array(parts))
                if fields.len() == parts.len() =>
            {
                let parts = parts
                    .iter()
                    .zip(fields)
                    .map(|(part, &ty)| self.decode(part, &types[ty]));
                Some(Value::tuple(parts.collect::<Result<_, _>>()?))
            }
            (Type::Record(kind @ RecordKind::Struct(form), fields), _) => {
                let fields = self.fields(json, &types.forms(*form)[0], fields)?;
                fields.map(|fields| Value::Record(*kind, fields))
            }
            (Type::Sum(kind @ SumKind::Enum(form), variants), _) => {
                let found = self.variant(json, types.forms(*form), variants)?;
                found.map(|(variant, fields)| Value::Sum(*kind, variant, fields))
            }
            (Type::Unread(_), _) => Some(Value::Unread),
            (
                Type::Bool
                | Type::Char
                | Type::Enum(_)
                | Type::Str
                | Type::String
                | Type::Slice(_)
                | Type::Vec(_)
                | Type::Array(..)
                | Type::BTreeSet(_)
                | Type::HashSet(_)
                | Type::Record(RecordKind::Tuple, _)
                | Type::Reference { .. },
                _,
            ) => None,
        };
        value.ok_or_else(|| format!("{} is not {}", excerpt(json), self.expected(ty)))
    }

    /// The one field of a type of `std`.
    fn transparent(&mut self, json: &Json, ty: &Type) -> Result<Option<Value>, String> {
        let Some((standard, field)) = self.types().transparent(ty) else {
            return Ok(None);
        };
        let (field, text) = (&self.types()[field], json.text().unwrap_or_default());
        Ok(match (standard, field) {
            (Standard::Duration, _) => standard::parse_duration(text).map(Value::Unsigned),
            (Standard::Address, &Type::Int(int)) => {
                standard::parse_address(text, int).map(Value::Unsigned)
            }
            _ => match (standard, self.decode(json, field)?) {
                (Standard::NonZero, Value::Signed(0) | Value::Unsigned(0)) => None,
                (Standard::Keyed { .. }, Value::List(mut entries)) => {
                    let keys = BTreeSet::from_iter(entries.iter().map(|entry| standard.key(entry)));
                    if keys.len() < entries.len() || forms::has_plain_order(ty, self.types()) {
                        standard.put_in_order(&mut entries);
                    }
                    Some(Value::List(entries))
                }
                (_, value) => Some(value),
            },
        })
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        let refuse = || format!("the values take more than {} MiB", MAX_EXPANSION >> 20);
        self.room = self.room.checked_sub(bytes).ok_or_else(refuse)?;
        Ok(())
    }

    fn text(&mut self, pieces: &[Json]) -> Result<Option<Value>, String> {
        let mut text = String::new();
        for piece in pieces {
            let (Json::String(part), times) = repetition(piece).unwrap_or((piece, 1)) else {
                return Ok(None);
            };
            // Later stages hold a text as characters.
            self.spend((part.len() * size_of::<char>()).saturating_mul(times))?;
            text += &part.repeat(times);
        }
        Ok(Some(Value::Text(text)))
    }

    fn items(&mut self, pieces: &[Json], ty: &Type) -> Result<Vec<Value>, String> {
        let mut items = Vec::new();
        for piece in pieces {
            if let (Some(from), Some(to)) = (piece.get("from"), piece.get("to"))
                && !forms::has_fields(ty, self.types())
            {
                let (from, to) = (self.decode(from, ty)?, self.decode(to, ty)?);
                let distance = match (&from, &to) {
                    (Value::Signed(from), Value::Signed(to)) if from <= to => to.abs_diff(*from),
                    (Value::Unsigned(from), Value::Unsigned(to)) if from <= to => to - from,
                    _ => return Err(format!("{} is no range of integers", excerpt(piece))),
                };
                let distance = usize::try_from(distance).unwrap_or(usize::MAX);
                self.spend(distance.saturating_mul(size_of::<Value>()))?;
                items.extend(std::iter::successors(Some(from), successor).take(distance + 1));
                continue;
            }
            let (item, times) = repetition(piece).unwrap_or((piece, 1));
            let before = self.room;
            let item = self.decode(item, ty)?;
            self.spend((before - self.room).saturating_mul(times.saturating_sub(1)))?;
            items.extend(std::iter::repeat_n(item, times));
        }
        Ok(items)
    }

    fn expected(&self, ty: &Type) -> String {
        match self.types().transparent(ty) {
            Some((Standard::Duration, _)) => {
                return "a duration such as `1.5s` or `250ms`".to_owned();
            }
            Some((Standard::Address, _)) => return "an IP address of this version".to_owned(),
            Some((Standard::NonZero, _)) => return "a number other than zero".to_owned(),
            _ => {}
        }
        match ty {
            Type::Bool => "true or false".to_owned(),
            Type::Char => "one character".to_owned(),
            Type::Int(int) => format!("a whole number within `{}`", int.name()),
            Type::F32 | Type::F64 => "a number".to_owned(),
            Type::Enum(path) => {
                let variants = suggest::quoted_list(self.spec.conditions.variants(path));
                format!("among the variants that conditions mention: {variants}")
            }
            Type::Str | Type::String => "a string".to_owned(),
            Type::Array(_, length) => format!("an array of {length}"),
            Type::Record(RecordKind::Tuple, fields) => format!("an array of {}", fields.len()),
            Type::Record(RecordKind::Struct(form), _) => {
                forms::expected_fields(&self.types().forms(*form)[0])
            }
            Type::Sum(SumKind::Enum(form), _) => {
                let names = self.types().forms(*form).iter().map(|form| &form.name);
                format!(
                    "one of the variants {}, with its fields",
                    suggest::quoted_list(names)
                )
            }
            Type::Unread(_) => "anything".to_owned(),
            Type::Reference { to, .. } => self.expected(&self.spec.conditions.types[*to]),
            Type::Slice(_)
            | Type::Vec(_)
            | Type::BTreeSet(_)
            | Type::HashSet(_)
            | Type::Sum(SumKind::Option, _) => "an array".to_owned(),
        }
    }
}

fn repetition(piece: &Json) -> Option<(&Json, usize)> {
    let times = piece.get("times")?.text()?.parse().ok()?;
    Some((piece.get("repeat")?, times))
}

fn integer(text: &str, int: IntType) -> Option<Value> {
    if int.is_signed() {
        let value: i128 = text.parse().ok()?;
        let fits = value >= int.min() && (value < 0 || value.unsigned_abs() <= int.max());
        fits.then_some(Value::Signed(value))
    } else {
        let value: u128 = text.parse().ok()?;
        (value <= int.max()).then_some(Value::Unsigned(value))
    }
}

fn float(text: &str, ty: &Type) -> Option<Value> {
    let payload = text
        .strip_prefix("NaN(0x")
        .and_then(|rest| rest.strip_suffix(')'));
    Some(match (ty, payload) {
        (Type::F32, _) if text == "NaN" => Value::F32(NAN_32),
        (Type::F32, Some(bits)) => Value::F32(u32::from_str_radix(bits, 16).ok()?),
        (Type::F32, None) => Value::F32(text.parse::<f32>().ok()?.to_bits()),
        _ if text == "NaN" => Value::F64(NAN_64),
        (_, Some(bits)) => Value::F64(u64::from_str_radix(bits, 16).ok()?),
        (_, None) => Value::F64(text.parse::<f64>().ok()?.to_bits()),
    })
}

/// The start of a value, for a message.
pub(super) fn excerpt(json: &Json) -> String {
    const SHOWN: usize = 60;
    let mut text = json.to_string();
    if text.len() > SHOWN {
        text.truncate(SHOWN);
        text += "..";
    }
    text
}
