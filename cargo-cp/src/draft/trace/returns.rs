//! Roughly what the methods of `std` return, so that what is called on that can be found.

use super::standard::has;
use super::{Tracer, Value};
use crate::draft::code::Ty;

impl Tracer<'_> {
    /// `Unknown` where this does not know.
    pub(super) fn result_of(&self, receiver: &Value, name: &str, arguments: &[Value]) -> Ty {
        let (own, text) = (receiver.ty.referent(), || Ty::STR.shared());
        let closure = || arguments.last().map(|it| it.ty.clone()).unwrap_or_default();
        let pair = |a: Ty, b: Ty| Ty::Tuple(vec![a, b]);
        if name.starts_with("is_")
            || has(
                "contains contains_key starts_with ends_with any all eq ne eq_ignore_ascii_case",
                name,
            )
        {
            return Ty::BOOL;
        } else if has("len count capacity len_utf8", name) {
            return Ty::USIZE;
        } else if name == "to_string" {
            return Ty::string();
        }
        if let Some(item) = self.view.code.item_of(own) {
            return match name {
                "map" => closure().iterated(),
                "copied" | "cloned" => self
                    .view
                    .code
                    .dereferenced(&item)
                    .unwrap_or_default()
                    .iterated(),
                "enumerate" => pair(Ty::USIZE, item).iterated(),
                "position" | "rposition" => Ty::USIZE.optional(),
                "peek" => item.shared().optional(),
                _ if has("next next_back nth last find min max", name) => item.optional(),
                _ if has(
                    "into_iter by_ref rev filter take skip take_while skip_while step_by chain peekable clone",
                    name,
                ) =>
                {
                    item.iterated()
                }
                _ if has("zip filter_map flat_map flatten scan", name) => Ty::Unknown.iterated(),
                _ => Ty::Unknown,
            };
        }
        match (own.element().cloned(), own.payload().cloned()) {
            _ if own.is_text() => match name {
                "chars" => Ty::Primitive("char").iterated(),
                "bytes" => Ty::BYTE.iterated(),
                "char_indices" => pair(Ty::USIZE, Ty::Primitive("char")).iterated(),
                "as_bytes" => Ty::Slice(Ty::BYTE.into()).shared(),
                "find" | "rfind" => Ty::USIZE.optional(),
                "split_once" | "rsplit_once" => pair(text(), text()).optional(),
                "split_at" => pair(text(), text()),
                "strip_prefix" | "strip_suffix" | "get" => text().optional(),
                "parse" => Ty::Unknown.or_error(Ty::Unknown),
                _ if name.starts_with("trim") || name == "as_str" => text(),
                _ if name.contains("split") || name == "lines" => text().iterated(),
                _ if name.starts_with("to_") || has("replace repeat clone", name) => Ty::string(),
                _ => Ty::Unknown,
            },
            (Some(item), _) => match name {
                "into_iter" if !receiver.ty.is_reference() => item.iterated(),
                "iter" | "into_iter" => item.shared().iterated(),
                "first" | "last" | "get" => item.shared().optional(),
                "as_slice" => Ty::Slice(item.into()).shared(),
                "to_vec" => item.in_vec(),
                "clone" => own.clone(),
                _ if name == "windows" || name.starts_with("chunks") => {
                    Ty::Slice(item.into()).shared().iterated()
                }
                _ => Ty::Unknown,
            },
            (_, Some(payload)) => match name {
                "as_ref" if own.is_option() => payload.shared().optional(),
                "as_deref" if payload.is_text() => text().optional(),
                "copied" | "cloned" => payload.referent().clone().optional(),
                "ok" => payload.optional(),
                "map" if own.is_option() => closure().optional(),
                "map" => closure().or_error(Ty::Unknown),
                "and_then" | "map_or" => closure(),
                _ if name.starts_with("unwrap_or") => payload,
                _ if has("filter or or_else take clone", name) => own.clone(),
                _ => Ty::Unknown,
            },
            _ if name == "to_digit" => Ty::Primitive("u32").optional(),
            _ if name.starts_with("checked_") => own.clone().optional(),
            _ if has(
                "leading_zeros trailing_zeros leading_ones trailing_ones count_ones count_zeros ilog2 ilog10",
                name,
            ) =>
            {
                Ty::Primitive("u32")
            }
            _ if has("as_secs", name) => Ty::Primitive("u64"),
            _ if name.starts_with("saturating_")
                || name.starts_with("wrapping_")
                || name.starts_with("to_ascii_")
                || has(
                    "clone min max clamp abs pow powi powf sqrt floor ceil round trunc fract rem_euclid div_euclid div_ceil signum",
                    name,
                ) =>
            {
                own.clone()
            }
            _ => Ty::Unknown,
        }
    }
}
