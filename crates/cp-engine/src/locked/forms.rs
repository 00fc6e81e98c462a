//! The user's structs and enums as JSON: `{"count": 1}`, `[1, 2]`, `"Dot"`, `{"Circle": {"r": 1}}`.

use cp_ir::form::{Form, Notation};
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{RecordKind, SumKind, Value};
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
    match ty {
        Type::Record(RecordKind::Struct(_), _) => true,
        Type::Reference { to, .. } => has_fields(&types[*to], types),
        Type::Sum(SumKind::Option, variants) => has_fields(&types[variants[1][0]], types),
        _ => false,
    }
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
        let parts: Option<Vec<&Json>> = match json {
            Json::Array(parts)
                if form.notation == Notation::Tuple && parts.len() == fields.len() =>
            {
                Some(parts.iter().collect())
            }
            Json::Object(members)
                if members
                    .iter()
                    .all(|(key, _)| form.fields.iter().any(|name| key_of(name) == *key)) =>
            {
                let part = |(name, &ty): (&String, &TypeId)| {
                    let is_unread = matches!(types.referent(ty), Type::Unread(_));
                    json.get(&key_of(name)).or(is_unread.then_some(json))
                };
                form.fields.iter().zip(fields).map(part).collect()
            }
            _ => None,
        };
        let decode = |parts: Vec<&Json>| {
            let parts = parts.into_iter().zip(fields);
            parts
                .map(|(part, &ty)| self.decode(part, &types[ty]))
                .collect()
        };
        parts.map(decode).transpose()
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
