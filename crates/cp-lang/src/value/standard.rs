//! Writes the types of `std` that are records and sums.

use std::net::{Ipv4Addr, Ipv6Addr};

use cp_ir::form::Form;
use cp_ir::standard::{NANOS_PER_SECOND, Standard};
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{RecordKind, Value};

use super::expression::Expression;
use super::forms::written;
use super::literals::{characters, quoted};
use super::render::Writer;
use super::runs::has_long_run;

impl Writer<'_> {
    pub(super) fn standard(
        &self,
        form: &Form,
        values: &[Value],
        fields: &[TypeId],
    ) -> Option<Expression> {
        let (standard, path) = (form.standard?, self.path_of(form));
        Some(match (standard, values) {
            (Standard::Duration, &[Value::Unsigned(nanos)]) => {
                Expression::of(format!("{path}::{}", duration(nanos)?))
            }
            (Standard::Address, &[Value::Unsigned(bits)]) => {
                let parts: Vec<String> = match &*form.name {
                    "Ipv4Addr" => Ipv4Addr::from_bits(bits.try_into().ok()?)
                        .octets()
                        .map(|it| it.to_string())
                        .into(),
                    _ => Ipv6Addr::from_bits(bits).segments().map(segment).into(),
                };
                Expression::of(format!("{path}::new({})", parts.join(", ")))
            }
            (Standard::NonZero, _) => {
                let Type::Int(ty) = self.types[fields[0]] else {
                    return None;
                };
                let name = ty.name()[..1].to_uppercase() + &ty.name()[1..];
                let number = self.fields(values, fields)?.pop()?;
                (number.in_parentheses(self.paths.in_std(&format!("num::NonZero{name}::new"))))
                    .then_text(".unwrap()")
            }
            (Standard::Path, [Value::Text(text)]) if !has_long_run(&characters(text)) => {
                Expression::of(quoted(text.chars())).in_parentheses(path)
            }
            (Standard::Keyed { .. }, [Value::List(entries)]) => {
                let Type::Vec(entry) = self.types[fields[0]] else {
                    return None;
                };
                let entries = self.items(entries, &self.types[entry])?;
                match path.strip_suffix("::from") {
                    Some(owner) if values == [Value::List(Vec::new())] => {
                        Expression::of(format!("{owner}::new()"))
                    }
                    _ => entries.in_brackets("").in_parentheses(path),
                }
            }
            (Standard::Range { is_inclusive }, [start, end]) => {
                let is_rising =
                    start < end && matches!(start, Value::Signed(_) | Value::Unsigned(_));
                let [start, end] = self.fields(values, fields)?.try_into().ok()?;
                // Clippy denies a literal range that is empty.
                match (is_rising, is_inclusive) {
                    (true, true) => start.then_text("..=").then(end),
                    (true, false) => start.then_text("..").then(end),
                    (false, true) => {
                        Expression::list(vec![start, end]).in_parentheses(path + "::new")
                    }
                    (false, false) => (Expression::of("start: ")
                        .then(start)
                        .then_text(", end: ")
                        .then(end))
                    .in_braces(path + " "),
                }
            }
            _ => written(
                &Form {
                    path,
                    ..form.clone()
                },
                self.fields(values, fields)?,
            ),
        })
    }

    /// A borrowed path needs no `PathBuf`, and a borrowed range needs brackets.
    pub(super) fn borrowed_standard(
        &self,
        value: &Value,
        ty: &Type,
        borrow: &str,
    ) -> Option<Expression> {
        let (Type::Record(kind, _), Value::Record(_, values)) = (ty, value) else {
            return None;
        };
        match (self.types.standard(*kind)?, &values[..]) {
            (Standard::Range { .. }, _) => Some(self.value(value, ty)?.in_parentheses(borrow)),
            (Standard::Path, [Value::Text(text)])
                if self.is_unsized_path(ty) && !has_long_run(&characters(text)) =>
            {
                let path = self.paths.in_std("path::Path::new");
                Some(Expression::of(quoted(text.chars())).in_parentheses(path))
                    .filter(|_| borrow == "&")
            }
            _ => None,
        }
    }

    pub(super) fn is_unsized_path(&self, ty: &Type) -> bool {
        matches!(ty, Type::Record(RecordKind::Struct(form), _) if self.types.forms(*form)[0].name == "Path")
    }

    fn path_of(&self, form: &Form) -> String {
        let within = form.path.trim_start_matches("std::");
        match within.split_once("::") {
            Some(("result", _)) => self.paths.prelude("result::Result", &form.name),
            Some((module @ "boxed", rest)) => self.paths.prelude(module, rest),
            _ => self.paths.in_std(within),
        }
    }
}

/// In the largest unit that divides it.
fn duration(nanos: u128) -> Option<String> {
    let (secs, rest) = (
        u64::try_from(nanos / NANOS_PER_SECOND).ok()?,
        nanos % NANOS_PER_SECOND,
    );
    Some(match (secs, rest) {
        (0, 0) => "ZERO".to_owned(),
        (u64::MAX, 999_999_999) => "MAX".to_owned(),
        (_, 0) => format!("from_secs({secs})"),
        (..1_000, _) if rest.is_multiple_of(1_000_000) => {
            format!("from_millis({})", nanos / 1_000_000)
        }
        (0, _) => format!("from_nanos({rest})"),
        _ => format!("new({secs}, {rest})"),
    })
}

fn segment(bits: u16) -> String {
    match bits {
        ..10 => bits.to_string(),
        _ => format!("{bits:#x}"),
    }
}
