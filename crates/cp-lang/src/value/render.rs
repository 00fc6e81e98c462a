//! Writes values as Rust. Numbers carry no suffix: the place they go to has a type.

use super::{IntType, Paths, Type, Value};

/// From this many equal neighbours on, a repeat is written instead of each of them.
const LONG_RUN: usize = 33;

pub trait ToRust {
    /// A compact expression of type `ty`, or `None` if the value is not of that type.
    fn to_rust(&self, ty: &Type, paths: Paths<'_>) -> Option<String>;
}

impl ToRust for Value {
    fn to_rust(&self, ty: &Type, paths: Paths<'_>) -> Option<String> {
        Some(match (self, ty) {
            (
                _,
                Type::Reference {
                    to,
                    mutable,
                    is_static,
                },
            ) => reference(self, to, *mutable, *is_static, paths)?,
            (Value::Bool(value), Type::Bool) => value.to_string(),
            (Value::Char(value), Type::Char) => format!("'{}'", escape(*value, '\'')),
            (Value::Signed(value), Type::Int(ty)) if ty.is_signed() => (ty.min()
                ..=ty.max() as i128)
                .contains(value)
                .then(|| value.to_string())?,
            (Value::Unsigned(value), Type::Int(ty)) if !ty.is_signed() => {
                (*value <= ty.max()).then(|| value.to_string())?
            }
            (Value::F32(bits), Type::F32) => {
                float(&f32::from_bits(*bits), bits >> 31 == 1, "f32", paths)
            }
            (Value::F64(bits), Type::F64) => {
                float(&f64::from_bits(*bits), bits >> 63 == 1, "f64", paths)
            }
            (Value::Variant(name), Type::Enum(ty)) => variant(ty, name, paths)?,
            (Value::Text(text), Type::String) => string(text, paths),
            (Value::List(items), Type::Vec(element)) => vector(items, element, paths)?,
            (Value::List(items), Type::Array(element, length)) if items.len() == *length => {
                array(items, element, paths)?
            }
            (Value::List(items), Type::BTreeSet(member)) => set(items, "BTreeSet", *member, paths)?,
            (Value::List(items), Type::HashSet(member)) => set(items, "HashSet", *member, paths)?,
            (Value::Option(None), Type::Option(_)) => paths.prelude("option::Option", "None"),
            (Value::Option(Some(value)), Type::Option(ty)) => {
                format!(
                    "{}({})",
                    paths.prelude("option::Option", "Some"),
                    value.to_rust(ty, paths)?
                )
            }
            (Value::Tuple(values), Type::Tuple(types)) if values.len() == types.len() => {
                let fields = values
                    .iter()
                    .zip(types)
                    .map(|(value, ty)| value.to_rust(ty, paths));
                let comma = if values.len() == 1 { "," } else { "" };
                format!(
                    "({}{comma})",
                    fields.collect::<Option<Vec<_>>>()?.join(", ")
                )
            }
            _ => return None,
        })
    }
}

impl Paths<'_> {
    /// An item that a person has in scope.
    fn prelude(self, module: &str, name: &str) -> String {
        match self {
            Paths::Plain => name.to_owned(),
            Paths::Through(std) => format!("{std}::{module}::{name}"),
        }
    }

    fn in_std(self, path: &str) -> String {
        match self {
            Paths::Plain => format!("std::{path}"),
            Paths::Through(std) => format!("{std}::{path}"),
        }
    }

    fn vec_macro(self) -> String {
        match self {
            Paths::Plain => "vec!".to_owned(),
            Paths::Through(std) => format!("{std}::vec!"),
        }
    }

    /// Collects the chain of `parts`, of which the first is an iterator.
    fn collect(self, parts: Vec<String>, collection: &str) -> Option<String> {
        let iterator = self.prelude("iter", "Iterator");
        let chain = parts.into_iter().reduce(|chain, part| match self {
            Paths::Plain => format!("{chain}.chain({part})"),
            Paths::Through(_) => format!("{iterator}::chain({chain}, {part})"),
        })?;
        Some(match self {
            Paths::Plain => format!("{chain}.collect::<{collection}<_>>()"),
            Paths::Through(_) => format!("{iterator}::collect::<{collection}<_>>({chain})"),
        })
    }
}

fn reference(
    value: &Value,
    to: &Type,
    mutable: bool,
    is_static: bool,
    paths: Paths<'_>,
) -> Option<String> {
    let borrow = if mutable { "&mut " } else { "&" };
    let must_leak = is_static && (mutable || !is_constant(to));
    let owner = match (value, to) {
        (Value::Text(text), Type::Str) if !mutable && !has_long_run(&characters(text)) => {
            return Some(quoted(text.chars()));
        }
        (Value::Text(text), Type::Str) => string(text, paths),
        (Value::List(items), Type::Slice(element)) if !must_leak && !has_long_run(items) => {
            return Some(format!("{borrow}[{}]", listed(items, element, paths)?));
        }
        (Value::List(items), Type::Slice(element)) => vector(items, element, paths)?,
        _ if must_leak => {
            let boxed = paths.prelude("boxed", "Box");
            return Some(format!(
                "{borrow}*{boxed}::leak({boxed}::new({}))",
                value.to_rust(to, paths)?
            ));
        }
        _ => return Some(format!("{borrow}{}", value.to_rust(to, paths)?)),
    };
    Some(format!(
        "{borrow}*{owner}{}",
        if is_static { ".leak()" } else { "" }
    ))
}

/// Whether the compiler surely promotes a borrowed value of this type to a static.
fn is_constant(ty: &Type) -> bool {
    match ty {
        Type::Slice(element) => is_constant(element),
        _ => matches!(
            ty,
            Type::Bool | Type::Char | Type::Int(_) | Type::F32 | Type::F64
        ),
    }
}

fn float(value: &dyn std::fmt::Debug, is_negative: bool, ty: &str, paths: Paths<'_>) -> String {
    let digits = format!("{value:?}");
    let constant = match digits.as_str() {
        "NaN" if is_negative => return format!("-{}::NAN", paths.prelude("primitive", ty)),
        "NaN" => "NAN",
        "inf" => "INFINITY",
        "-inf" => "NEG_INFINITY",
        _ => return digits,
    };
    format!("{}::{constant}", paths.prelude("primitive", ty))
}

fn variant(ty: &str, name: &str, paths: Paths<'_>) -> Option<String> {
    // The name may come from a stored file, and must not smuggle in code.
    let is_name = |c: char| c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii();
    let bare = name.strip_prefix("r#").unwrap_or(name);
    (!bare.is_empty() && bare.chars().all(is_name)).then(|| match paths {
        Paths::Plain => format!("{ty}::{name}"),
        Paths::Through(_) => format!("<{ty}>::{name}"),
    })
}

/// Escapes by fixed ranges, because `{:?}` changes with the compiler's Unicode tables.
fn escape(c: char, quote: char) -> String {
    match c {
        '\'' | '"' if c != quote => c.to_string(),
        '\0' => "\\0".to_owned(),
        'À'..='ɏ' | 'Α'..='Ρ' | 'α'..='ω' | 'А'..='я' | 'ぁ'..='ん' | '一'..='龥' => {
            c.to_string()
        }
        _ => c.escape_default().to_string(),
    }
}

fn quoted(text: impl Iterator<Item = char>) -> String {
    format!("\"{}\"", text.map(|c| escape(c, '"')).collect::<String>())
}

fn characters(text: &str) -> Vec<char> {
    text.chars().collect()
}

enum Piece<'a, T> {
    Each(&'a [T]),
    Run(&'a [T]),
}

/// Splits `items` into long runs of neighbours that `continues` joins, and what lies between.
fn pieces<T>(items: &[T], continues: impl FnMut(&T, &T) -> bool) -> Vec<Piece<'_, T>> {
    let mut pieces = Vec::new();
    let (mut written, mut position) = (0, 0);
    for run in items.chunk_by(continues) {
        if run.len() >= LONG_RUN {
            pieces.extend((written < position).then(|| Piece::Each(&items[written..position])));
            pieces.push(Piece::Run(run));
            written = position + run.len();
        }
        position += run.len();
    }
    if written < items.len() || items.is_empty() {
        pieces.push(Piece::Each(&items[written..]));
    }
    pieces
}

fn has_long_run<T: PartialEq>(items: &[T]) -> bool {
    items.chunk_by(T::eq).any(|run| run.len() >= LONG_RUN)
}

fn string(text: &str, paths: Paths<'_>) -> String {
    let string = paths.prelude("string", "String");
    let text = characters(text);
    let pieces = pieces(&text, char::eq);
    let repeat =
        |run: &[char]| format!("{}.repeat({})", quoted(run[..1].iter().copied()), run.len());
    match pieces[..] {
        [Piece::Each([])] => format!("{string}::new()"),
        [Piece::Each(text)] => format!("{string}::from({})", quoted(text.iter().copied())),
        [Piece::Run(run)] => repeat(run),
        _ => {
            let parts = pieces.iter().map(|piece| match piece {
                Piece::Each(text) => quoted(text.iter().copied()),
                Piece::Run(run) => format!("&*{}", repeat(run)),
            });
            format!("[{}].concat()", parts.collect::<Vec<_>>().join(", "))
        }
    }
}

fn listed(items: &[Value], element: &Type, paths: Paths<'_>) -> Option<String> {
    let items = items.iter().map(|item| item.to_rust(element, paths));
    Some(items.collect::<Option<Vec<_>>>()?.join(", "))
}

/// An enum may not be `Clone`, and a mutable reference never is.
fn is_clone(ty: &Type) -> bool {
    match ty {
        Type::Enum(_) => false,
        Type::Reference { mutable, .. } => !mutable,
        Type::Vec(inner) | Type::Array(inner, _) | Type::Option(inner) => is_clone(inner),
        Type::Tuple(fields) => fields.iter().all(is_clone),
        _ => true,
    }
}

fn vector(items: &[Value], element: &Type, paths: Paths<'_>) -> Option<String> {
    let vec = paths.vec_macro();
    let mut parts = Vec::new();
    for piece in pieces(items, Value::eq) {
        parts.push(match piece {
            Piece::Each(items) => format!("{vec}[{}]", listed(items, element, paths)?),
            Piece::Run(run) => {
                let (item, count) = (run[0].to_rust(element, paths)?, run.len());
                if is_clone(element) {
                    format!("{vec}[{item}; {count}]")
                } else {
                    let items = format!(
                        "{}::map(0..{count}, |_| {item})",
                        paths.prelude("iter", "Iterator")
                    );
                    paths.collect(vec![items], &paths.prelude("vec", "Vec"))?
                }
            }
        });
    }
    match parts.len() {
        1 => parts.pop(),
        _ if is_clone(element) => Some(format!("[{}].concat()", parts.join(", "))),
        _ => {
            parts.insert(0, format!("{}()", paths.in_std("iter::empty")));
            paths.collect(parts, &paths.prelude("vec", "Vec"))
        }
    }
}

fn array(items: &[Value], element: &Type, paths: Paths<'_>) -> Option<String> {
    if !has_long_run(items) {
        return Some(format!("[{}]", listed(items, element, paths)?));
    }
    let runs: Vec<&[Value]> = items.chunk_by(Value::eq).collect();
    let (last, earlier) = runs.split_last()?;
    let last = last[0].to_rust(element, paths)?;
    if earlier.is_empty() && is_constant(element) {
        return Some(format!("[{last}; {}]", items.len()));
    }
    let (mut arms, mut start) = (String::new(), 0);
    for run in earlier {
        let item = run[0].to_rust(element, paths)?;
        arms += &format!("{start}..={} => {item}, ", start + run.len() - 1);
        start += run.len();
    }
    Some(format!(
        "{}(|index| match index {{ {arms}_ => {last} }})",
        paths.in_std("array::from_fn")
    ))
}

/// How far `b` is above `a`, if that fits a `usize` on every machine.
fn gap(a: &Value, b: &Value) -> Option<u16> {
    match (a, b) {
        (Value::Signed(a), Value::Signed(b)) => b.checked_sub(*a)?.try_into().ok(),
        (Value::Unsigned(a), Value::Unsigned(b)) => b.checked_sub(*a)?.try_into().ok(),
        _ => None,
    }
}

/// The gap between the members in the longest evenly spaced run.
fn step_of(members: &[Value]) -> u16 {
    let gaps: Vec<_> = members
        .windows(2)
        .map(|pair| gap(&pair[0], &pair[1]))
        .collect();
    let longest = gaps.chunk_by(Option::eq).max_by_key(|run| run.len());
    longest.and_then(|run| run[0]).unwrap_or(1).max(1)
}

fn set(items: &[Value], name: &str, member: IntType, paths: Paths<'_>) -> Option<String> {
    let (set, member) = (paths.prelude("collections", name), Type::Int(member));
    let step = step_of(items);
    let pieces = pieces(items, |a, b| gap(a, b) == Some(step));
    match pieces[..] {
        [Piece::Each([])] => return Some(format!("{set}::new()")),
        [Piece::Each(items)] => {
            return Some(format!("{set}::from([{}])", listed(items, &member, paths)?));
        }
        _ => {}
    }
    let mut parts = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Each(items) => {
                parts.extend(
                    parts
                        .is_empty()
                        .then(|| format!("{}()", paths.in_std("iter::empty"))),
                );
                parts.push(format!("[{}]", listed(items, &member, paths)?));
            }
            Piece::Run(run) => {
                let (first, last) = (
                    run[0].to_rust(&member, paths)?,
                    run.last()?.to_rust(&member, paths)?,
                );
                parts.push(match paths {
                    Paths::Plain if step > 1 => format!("({first}..={last}).step_by({step})"),
                    Paths::Through(_) if step > 1 => {
                        let iterator = paths.prelude("iter", "Iterator");
                        format!("{iterator}::step_by({first}..={last}, {step})")
                    }
                    Paths::Plain if parts.is_empty() => format!("({first}..={last})"),
                    _ => format!("{first}..={last}"),
                });
            }
        }
    }
    paths.collect(parts, &set)
}
