//! The user's structs and enums as JSON: `{"count": 1}`, `[1, 2]`, `"Dot"`, `{"Circle": {"r": 1}}`.

use cp_ir::form::{Form, Notation};
use cp_ir::layout::{Variants, simplest_of};
use cp_ir::standard::Standard;
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{IntType, RecordKind, SumKind, Value};
use cp_lang::suggest;

use super::{Decoder, Json};

/// The keys that give an object another meaning. A field or variant of such a name gets `r#`.
const MARKERS: [&str; 3] = ["some", "repeat", "listed"];

/// The key under which a file holds a field or a variant.
pub fn key_of(name: &str) -> String {
    let prefix = if MARKERS.contains(&name) { "r#" } else { "" };
    format!("{prefix}{name}")
}

pub(super) fn encode_fields(
    form: &Form,
    values: &[Value],
    encode: &dyn Fn(&Value) -> Json,
) -> Json {
    if form.notation == Notation::Tuple {
        return Json::Array(values.iter().map(encode).collect());
    }
    let read = form
        .fields
        .iter()
        .zip(values)
        .filter(|(_, value)| **value != Value::Unread);
    Json::Object(
        read.map(|(name, value)| (key_of(name), encode(value)))
            .collect(),
    )
}

pub(super) fn encode_variant(
    form: &Form,
    values: &[Value],
    encode: &dyn Fn(&Value) -> Json,
) -> Json {
    match form.notation {
        Notation::Unit => Json::string(&form.name),
        _ => Json::Object(vec![(
            key_of(&form.name),
            encode_fields(form, values, encode),
        )]),
    }
}

/// Whether a value of this type may be written as an object with the keys `from` and `to`.
pub(super) fn has_fields(ty: &Type, types: &Types) -> bool {
    if let Some((_, field)) = types.transparent(ty) {
        return has_fields(&types[field], types);
    }
    match ty {
        Type::Record(RecordKind::Struct(_), _) => true,
        Type::Reference { to, .. } => has_fields(&types[*to], types),
        Type::Sum(SumKind::Option, variants) => has_fields(&types[variants[1][0]], types),
        _ => false,
    }
}

/// Whether the keys of a map or a set must rise, and in the order that their values have here.
pub(super) fn has_plain_order(keyed: &Type, types: &Types) -> bool {
    let Type::Record(RecordKind::Struct(form), fields) = keyed else {
        return false;
    };
    let (form, mut key) = (&types.forms(*form)[0], types[fields[0]].parts()[0]);
    if form.standard == Some(Standard::Keyed { is_map: true }) {
        key = types[key].parts()[0];
    }
    let has_own_order = |ty: &Type| match *ty {
        Type::Record(RecordKind::Struct(form), _) | Type::Sum(SumKind::Enum(form), _) => {
            matches!(types.forms(form)[0].standard, None | Some(Standard::Path))
        }
        _ => false,
    };
    match form.name.starts_with("BTree") {
        true => !types.has_part(key, &has_own_order),
        false => matches!(types.referent(key), Type::Int(_) | Type::Char),
    }
}

/// What `"_"` means for a type that gets a stand-in unless it is read or varied. Not for a type
/// that has this text among its values.
pub(super) fn stand_in(ty: &Type, types: &Types) -> Option<Value> {
    let is_text = |&field: &TypeId| matches!(types[field], Type::String);
    match ty {
        Type::Record(_, fields) if fields.iter().any(is_text) => None,
        _ => left_out(ty, types),
    }
}

/// The value of a field that a file leaves out, because it had a stand-in.
fn left_out(ty: &Type, types: &Types) -> Option<Value> {
    let each = |fields: &[TypeId]| -> Option<Vec<Value>> {
        let field = |&it: &TypeId| {
            left_out(&types[it], types).or_else(|| simplest_of(it, types, &Variants::new()))
        };
        fields.iter().map(field).collect()
    };
    Some(match ty {
        Type::Unread(_) => Value::Unread,
        Type::Reference { to, .. } => left_out(&types[*to], types)?,
        Type::Record(kind, fields) => Value::Record(
            *kind,
            match (types.standard(*kind)?, &types[fields[0]]) {
                (Standard::Address, Type::Int(IntType::U32)) => vec![Value::Unsigned(0x7f00_0001)],
                (Standard::NonZero, Type::Int(int)) if int.is_signed() => vec![Value::Signed(1)],
                (Standard::Address | Standard::NonZero, _) => vec![Value::Unsigned(1)],
                _ => each(fields)?,
            },
        ),
        Type::Sum(kind @ SumKind::Enum(form), variants) => {
            let variant = usize::from(types.forms(*form)[0].standard? == Standard::Ordering);
            Value::Sum(*kind, variant, each(&variants[variant])?)
        }
        Type::Sum(SumKind::Option, variants) if types.is_unfolded(variants[1][0]) => {
            Value::option(None)
        }
        Type::Vec(item) if types.is_unfolded(*item) => Value::List(Vec::new()),
        _ => return None,
    })
}

pub(super) fn expected_fields(form: &Form) -> String {
    match form.notation {
        Notation::Tuple => format!("an array of {}", form.fields.len()),
        _ if form.fields.is_empty() => "`{}`".to_owned(),
        _ => format!("an object with {}", suggest::quoted_list(&form.fields)),
    }
}

impl Decoder<'_> {
    /// `None` if the JSON has other fields.
    pub(super) fn fields(
        &mut self,
        json: &Json,
        form: &Form,
        fields: &[TypeId],
    ) -> Result<Option<Vec<Value>>, String> {
        let types = self.types();
        let parts: Vec<Option<&Json>> = match json {
            Json::Array(parts)
                if form.notation == Notation::Tuple && parts.len() == fields.len() =>
            {
                parts.iter().map(Some).collect()
            }
            Json::Object(members)
                if members
                    .iter()
                    .all(|(key, _)| form.fields.iter().any(|name| key_of(name) == *key)) =>
            {
                form.fields
                    .iter()
                    .map(|name| json.get(&key_of(name)))
                    .collect()
            }
            _ => return Ok(None),
        };
        let decode = |(part, &ty): (Option<&Json>, &TypeId)| match part {
            Some(part) => self.decode(part, &types[ty]).map(Some),
            None => Ok(left_out(&types[ty], types)),
        };
        parts.into_iter().zip(fields).map(decode).collect()
    }

    /// The position of a variant, and its fields.
    pub(super) fn variant(
        &mut self,
        json: &Json,
        forms: &[Form],
        variants: &[Vec<TypeId>],
    ) -> Result<Option<(usize, Vec<Value>)>, String> {
        for (position, (form, fields)) in forms.iter().zip(variants).enumerate() {
            match json {
                Json::String(name) if *name == form.name && fields.is_empty() => {
                    return Ok(Some((position, Vec::new())));
                }
                Json::Object(members)
                    if members.len() == 1 && members[0].0 == key_of(&form.name) =>
                {
                    let content = &members[0].1;
                    let fields = self.fields(content, form, fields)?.ok_or_else(|| {
                        format!(
                            "{} is not {}",
                            super::values::excerpt(content),
                            expected_fields(form)
                        )
                    })?;
                    return Ok(Some((position, fields)));
                }
                _ => {}
            }
        }
        Ok(None)
    }
}
