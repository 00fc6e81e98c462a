//! The types of `std`, as Rust, `serde` and `Display` write them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use cp_engine::locked::Json;
use cp_ir::standard::{NANOS_PER_SECOND, Standard};
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{IntType, SumKind};

use super::{Reader, from_rust, sole_member};

impl Reader<'_> {
    /// Respells a value whose type is one of `std`'s, unless it is read like the user's own.
    pub(super) fn standard(
        &self,
        json: &Json,
        ty: &Type,
        is_text: bool,
    ) -> Result<Option<Json>, String> {
        let types = &self.spec.conditions.types;
        let Some((standard, field)) = types.transparent(ty) else {
            return Ok(match (ty, json.text().map(str::trim)) {
                (Type::Sum(SumKind::Enum(form), _), Some(text))
                    if types.forms(*form)[0].standard.is_some() =>
                {
                    address_variant(text)
                }
                _ => None,
            });
        };
        // A string or a path in a cell is its own text, whatever that looks like.
        let is_textual = types[field] == Type::String;
        let written = (json
            .text()
            .filter(|text| !is_textual && text.contains(['(', ':', '{'])))
        .and_then(|text| Json::parse(text).ok().or_else(|| from_rust(text)));
        let json = written.as_ref().unwrap_or(json);
        Ok(Some(match (standard, &types[field]) {
            (Standard::Duration, _) => duration(json)
                .map_or_else(|| json.clone(), |nanos| Json::String(format!("{nanos}ns"))),
            (Standard::Address, &Type::Int(int)) => {
                address(json, int).map_or_else(|| json.clone(), Json::String)
            }
            (Standard::Keyed { is_map: true }, _) => self.entries(json, field, is_text)?,
            _ => self.strict(
                argument_of_wrapper(json),
                field,
                is_text && written.is_none(),
            )?,
        }))
    }

    /// A map is a list of pairs, or an object.
    fn entries(&self, json: &Json, entries: TypeId, is_text: bool) -> Result<Json, String> {
        let pair = |(key, value): &(String, Json)| {
            Json::Array(vec![Json::String(key.clone()), value.clone()])
        };
        match json {
            Json::Object(members) => self.strict(
                &Json::Array(members.iter().map(pair).collect()),
                entries,
                false,
            ),
            _ => self.strict(json, entries, is_text),
        }
    }
}

/// The `x` of `Box::new(x)` or `Cow::Owned(x)`.
fn argument_of_wrapper(json: &Json) -> &Json {
    match sole_member(json) {
        Some(("new" | "Owned" | "Borrowed", Json::Array(arguments))) if arguments.len() == 1 => {
            &arguments[0]
        }
        _ => json,
    }
}

fn numbers(json: &Json) -> Option<Vec<u128>> {
    match json {
        Json::Array(parts) => parts.iter().map(|part| part.text()?.parse().ok()).collect(),
        _ => None,
    }
}

fn duration(json: &Json) -> Option<u128> {
    let field = |name: &str| json.get(name)?.text()?.parse::<u128>().ok();
    let (whole, unit, rest) = match (json.text(), sole_member(json)) {
        (Some("ZERO"), _) => return Some(0),
        (Some("MAX"), _) => return Some(std::time::Duration::MAX.as_nanos()),
        (_, None) => (field("secs")?, NANOS_PER_SECOND, field("nanos")?),
        (_, Some((function, arguments))) => match (function, &numbers(arguments)?[..]) {
            ("new", &[secs, nanos]) => (secs, NANOS_PER_SECOND, nanos),
            ("from_secs", &[secs]) => (secs, NANOS_PER_SECOND, 0),
            ("from_millis", &[millis]) => (millis, 1_000_000, 0),
            ("from_micros", &[micros]) => (micros, 1_000, 0),
            ("from_nanos", &[nanos]) => (nanos, 1, 0),
            _ => return None,
        },
    };
    whole.checked_mul(unit)?.checked_add(rest)
}

/// The text of `Ipv4Addr::new(..)` or `Ipv6Addr::new(..)`.
fn address(json: &Json, ty: IntType) -> Option<String> {
    let parts = numbers(json.get("new").unwrap_or(json))?.into_iter();
    Some(match ty {
        IntType::U32 => {
            let octets: Vec<u8> = parts.map(|it| it.try_into().ok()).collect::<Option<_>>()?;
            Ipv4Addr::from(<[u8; 4]>::try_from(octets).ok()?).to_string()
        }
        _ => {
            let segments: Vec<u16> = parts.map(|it| it.try_into().ok()).collect::<Option<_>>()?;
            Ipv6Addr::from(<[u16; 8]>::try_from(segments).ok()?).to_string()
        }
    })
}

/// An `IpAddr` or a `SocketAddr` in its usual text, such as `10.0.0.1` or `[::1]:80`.
fn address_variant(text: &str) -> Option<Json> {
    let member =
        |name: &str, value: &dyn ToString| (name.to_owned(), Json::String(value.to_string()));
    let (is_ipv4, content) = match text.parse() {
        Ok(SocketAddr::V4(it)) => (
            true,
            Json::Object(vec![member("ip", it.ip()), member("port", &it.port())]),
        ),
        Ok(SocketAddr::V6(it)) => {
            let members = [
                member("ip", it.ip()),
                member("port", &it.port()),
                member("flowinfo", &it.flowinfo()),
                member("scope_id", &it.scope_id()),
            ];
            (false, Json::Object(members.into()))
        }
        Err(_) => (
            text.parse::<IpAddr>().ok()?.is_ipv4(),
            Json::String(text.to_owned()),
        ),
    };
    let name = if is_ipv4 { "V4" } else { "V6" };
    Some(Json::Object(vec![(
        name.to_owned(),
        Json::Array(vec![content]),
    )]))
}
