//! A line such as `Size (int): 1, [2], 3; -1`: a base value in brackets, invalid ones after `;`.

use cp_lang::declaration::Role;

use crate::Format;
use crate::reader::{Fault, Parsed, Reader, between};
use crate::table::{Column, Value, check_size};

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Enum,
    Boolean,
    Integer,
}

pub fn read<'a>(reader: &mut Reader<'a>, line: &'a str) -> Parsed<'a, (Column<'a>, Type)> {
    let Some((head, list)) = line.split_once(':') else {
        return Err(Fault::new(
            line,
            "expected `:` between a parameter and its values",
            Format::Acts.outline(),
        ));
    };
    let head = head.trim();
    let typed = head
        .strip_suffix(')')
        .and_then(|head| head.rsplit_once('('));
    let (name, written) = typed.map_or((head, None), |(name, ty)| (name.trim(), Some(ty.trim())));
    if name.is_empty() {
        return Err(Fault::new(
            line,
            "this parameter has no name",
            Format::Acts.outline(),
        ));
    }
    let is_range = written.is_some_and(|ty| ty.eq_ignore_ascii_case("range"));
    let declared = written.map(declared_type).transpose()?;
    let (valid, invalid) = list.split_once(';').unwrap_or((list, &list[list.len()..]));

    let mut values = Vec::new();
    for (list, role) in [(valid, Role::Ordinary), (invalid, Role::CombinedError)] {
        for item in items(list.trim(), is_range) {
            let mut listed = item_values(item, declared, is_range)?;
            listed.iter_mut().for_each(|value| value.marks.role = role);
            values.append(&mut listed);
            check_size(name, values.len())?;
        }
    }
    if values.is_empty() && declared == Some(Type::Boolean) {
        values.extend(["true", "false"].map(|text| Value::new(head, text)));
    }
    if values.is_empty() {
        return Err(Fault::new(
            name,
            format!("`{name}` has no values"),
            "list them after the `:`",
        ));
    }
    Ok(column(reader, name, values, declared))
}

/// Keeps the first valid base value, and works out the type unless it is `declared`.
pub fn column<'a>(
    reader: &mut Reader<'a>,
    name: &'a str,
    mut values: Vec<Value<'a>>,
    declared: Option<Type>,
) -> (Column<'a>, Type) {
    let mut has_base = false;
    for value in values.iter_mut().filter(|value| value.marks.base) {
        if has_base || value.is_invalid() {
            value.marks.base = false;
            let message = "only the first valid base value counts; this one does not";
            reader.warn("ignored-mark", value.at, message, "keep one base value");
        }
        has_base = true;
    }
    let all_are = |ty| values.iter().all(|value| is_of_type(&value.text, ty));
    let ty = declared.or_else(|| {
        [Type::Integer, Type::Boolean]
            .into_iter()
            .find(|&ty| all_are(ty))
    });
    (
        Column {
            at: name,
            name: name.to_owned(),
            values,
        },
        ty.unwrap_or(Type::Enum),
    )
}

fn declared_type(written: &str) -> Parsed<'_, Type> {
    match written.to_ascii_lowercase().as_str() {
        "enum" | "string" => Ok(Type::Enum),
        "boolean" | "bool" => Ok(Type::Boolean),
        "int" | "integer" | "number" | "range" => Ok(Type::Integer),
        _ => Err(Fault::new(
            written,
            format!("unknown type `{written}`"),
            "the types are `enum`, `boolean`, `int` and `range`",
        )),
    }
}

fn is_of_type(text: &str, ty: Type) -> bool {
    match ty {
        Type::Enum => true,
        Type::Boolean => text.to_ascii_lowercase().parse::<bool>().is_ok(),
        Type::Integer => text.parse::<i64>().is_ok(),
    }
}

fn items(list: &str, is_range: bool) -> Vec<&str> {
    if is_range && bounds(list, true).is_some() {
        return vec![list];
    }
    list.split(',')
        .map(str::trim)
        .filter(|item| !item.is_empty())
        .collect()
}

/// One value, or those of a range.
fn item_values(item: &str, declared: Option<Type>, is_range: bool) -> Parsed<'_, Vec<Value<'_>>> {
    if let Some((low, high)) =
        bounds(item, is_range).filter(|_| declared.is_none_or(|ty| ty == Type::Integer))
    {
        if low > high {
            return Err(Fault::new(
                item,
                "this range is empty",
                "put the lower bound first",
            ));
        }
        check_size(
            item,
            usize::try_from(high.abs_diff(low)).unwrap_or(usize::MAX),
        )?;
        return Ok((low..=high)
            .map(|number| Value::new(item, number.to_string()))
            .collect());
    }
    let base = between(item, '[', ']');
    let text = base.unwrap_or(item);
    let mut value = Value::new(item, between(text, '"', '"').unwrap_or(text));
    value.marks.base = base.is_some();
    match declared {
        Some(Type::Integer) => match value.text.parse::<i64>() {
            Ok(number) => value.text = number.to_string(),
            Err(_) => {
                let help =
                    "write a 64-bit integer or a range such as `1..5`, or declare it `(enum)`";
                return Err(Fault::new(
                    item,
                    format!("`{text}` is not an integer"),
                    help,
                ));
            }
        },
        Some(Type::Boolean) if !is_of_type(&value.text, Type::Boolean) => {
            return Err(Fault::new(
                item,
                format!("`{text}` is neither `true` nor `false`"),
                "declare it `(enum)`",
            ));
        }
        _ => {}
    }
    Ok(vec![value])
}

/// Of `1..5` or `[1..5]`, and for a `range` parameter also of `1-5` and `[1, 5]`.
fn bounds(item: &str, is_range: bool) -> Option<(i64, i64)> {
    let bracketed = between(item, '[', ']');
    let text = bracketed.unwrap_or(item);
    let dash = || {
        let at = text.get(1..)?.find('-')? + 1;
        Some((&text[..at], &text[at + 1..]))
    };
    let other = || {
        bracketed
            .and_then(|text| text.split_once(','))
            .or_else(dash)
            .filter(|_| is_range)
    };
    let (low, high) = text.split_once("..").or_else(other)?;
    low.trim().parse().ok().zip(high.trim().parse().ok())
}
