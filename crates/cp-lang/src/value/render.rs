//! Writes values as Rust. Numbers carry no suffix: the place they go to has a type.

use cp_ir::form::StandIn;
use cp_ir::layout::{Variants, simplest_of};
use cp_ir::term::Number;
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{IntType, RecordKind, SumKind, Value};

use super::expression::Expression;
use super::forms::written;
use super::literals::{characters, escape, float, integer, quoted, string};
use super::paths::Paths;
use super::runs::{Piece, gap, has_long_run, pieces, step_of};

/// Each method gives `None` for a value that is not of the type.
pub(super) struct Writer<'a> {
    pub(super) types: &'a Types,
    pub(super) paths: Paths<'a>,
}

impl Writer<'_> {
    pub(super) fn value(&self, value: &Value, ty: &Type) -> Option<Expression> {
        let (types, paths) = (self.types, self.paths);
        let text = |text: String| Some(Expression::of(text));
        match (ty, value) {
            (
                &Type::Reference {
                    to,
                    mutable,
                    is_static,
                },
                _,
            ) => self.reference(value, &types[to], mutable, is_static),
            (Type::Bool, Value::Bool(value)) => text(value.to_string()),
            (Type::Char, Value::Char(value)) => text(format!("'{}'", escape(*value, '\''))),
            (Type::Int(ty), Value::Signed(value))
                if ty.is_signed() && (ty.min()..=ty.max() as i128).contains(value) =>
            {
                text(integer(Number::Small(*value), *ty, paths))
            }
            (Type::Int(ty), Value::Unsigned(value)) if !ty.is_signed() && *value <= ty.max() => {
                text(integer(Number::unsigned(*value), *ty, paths))
            }
            (Type::F32, Value::F32(bits)) => {
                text(float(&f32::from_bits(*bits), bits >> 31 == 1, "f32", paths))
            }
            (Type::F64, Value::F64(bits)) => {
                text(float(&f64::from_bits(*bits), bits >> 63 == 1, "f64", paths))
            }
            (Type::Enum(path), Value::Variant(name)) if is_identifier(name) => {
                Some(Expression::variant(path, name))
            }
            (Type::String, Value::Text(content)) => text(string(content, paths)),
            (Type::Vec(item), Value::List(items)) => self.vector(items, &types[*item]),
            (Type::Array(item, length), Value::List(items)) if items.len() == *length => {
                self.array(items, &types[*item])
            }
            (Type::BTreeSet(member), Value::List(items)) => self.set(items, "BTreeSet", *member),
            (Type::HashSet(member), Value::List(items)) => self.set(items, "HashSet", *member),
            (Type::Sum(SumKind::Enum(form), variants), Value::Sum(_, variant, values))
                if types.forms(*form)[0].standard.is_some() =>
            {
                self.standard(
                    types.forms(*form).get(*variant)?,
                    values,
                    variants.get(*variant)?,
                )
            }
            (Type::Record(RecordKind::Struct(form), fields), Value::Record(_, values))
                if types.forms(*form)[0].standard.is_some() =>
            {
                self.standard(&types.forms(*form)[0], values, fields)
            }
            (Type::Sum(kind, variants), Value::Sum(_, variant, values)) => {
                let fields = self.fields(values, variants.get(*variant)?)?;
                match kind {
                    SumKind::Enum(form) => Some(written(types.forms(*form).get(*variant)?, fields)),
                    SumKind::Option if values.is_empty() => {
                        text(paths.prelude("option::Option", "None"))
                    }
                    SumKind::Option => Some(
                        Expression::list(fields)
                            .in_parentheses(paths.prelude("option::Option", "Some")),
                    ),
                }
            }
            (Type::Record(kind, fields), Value::Record(_, values)) => {
                let fields = self.fields(values, fields)?;
                Some(match kind {
                    RecordKind::Tuple if values.len() == 1 => {
                        Expression::list(fields).then_text(",").in_parentheses("")
                    }
                    RecordKind::Tuple => Expression::list(fields).in_parentheses(""),
                    RecordKind::Struct(form) => written(types.forms(*form).first()?, fields),
                })
            }
            (Type::Unread(unread), Value::Unread) => self.stand_in(unread.stand_in),
            (
                Type::Unread(_)
                | Type::Bool
                | Type::Char
                | Type::Int(_)
                | Type::F32
                | Type::F64
                | Type::Enum(_)
                | Type::Str
                | Type::String
                | Type::Slice(_)
                | Type::Vec(_)
                | Type::Array(..)
                | Type::BTreeSet(_)
                | Type::HashSet(_)
                | Type::Record(..)
                | Type::Sum(..),
                _,
            ) => None,
        }
    }

    fn stand_in(&self, stand_in: StandIn) -> Option<Expression> {
        Some(match stand_in {
            StandIn::Default => Expression::of(self.paths.prelude("default", "Default::default()")),
            StandIn::TooDeep => return None,
            StandIn::Plain(path) => Expression::of(self.paths.in_std(path)),
            StandIn::Wrapped(function, ty) => {
                let content = simplest_of(ty, self.types, &Variants::new())?;
                (self.value(&content, &self.types[ty])?).in_parentheses(self.paths.in_std(function))
            }
        })
    }

    pub(super) fn fields(&self, values: &[Value], fields: &[TypeId]) -> Option<Vec<Expression>> {
        if values.len() != fields.len() {
            return None;
        }
        let written = values
            .iter()
            .zip(fields)
            .map(|(value, &ty)| self.value(value, &self.types[ty]));
        written.collect()
    }

    pub(super) fn items(&self, items: &[Value], ty: &Type) -> Option<Expression> {
        let written = items.iter().map(|item| self.value(item, ty));
        written.collect::<Option<_>>().map(Expression::list)
    }

    fn reference(
        &self,
        value: &Value,
        to: &Type,
        mutable: bool,
        is_static: bool,
    ) -> Option<Expression> {
        let borrow = if mutable { "&mut " } else { "&" };
        let must_leak = is_static && (mutable || !self.is_constant(to));
        match self.borrowed_standard(value, to, borrow) {
            Some(borrowed) if !must_leak || self.is_unsized_path(to) => return Some(borrowed),
            _ => {}
        }
        let owner = match (value, to) {
            (Value::Text(text), Type::Str) if !mutable && !has_long_run(&characters(text)) => {
                return Some(Expression::of(quoted(text.chars())));
            }
            (Value::Text(text), Type::Str) => Expression::of(string(text, self.paths)),
            (Value::List(items), Type::Slice(item)) if !must_leak && !has_long_run(items) => {
                return Some(self.items(items, &self.types[*item])?.in_brackets(borrow));
            }
            (Value::List(items), Type::Slice(item)) => self.vector(items, &self.types[*item])?,
            _ if must_leak => {
                let boxed = self.paths.prelude("boxed", "Box");
                let owner = self
                    .value(value, to)?
                    .in_parentheses(format!("{boxed}::new"));
                return Some(owner.in_parentheses(format!("{borrow}*{boxed}::leak")));
            }
            _ => {
                let (value, is_size) = (
                    self.value(value, to)?,
                    matches!(to, Type::Int(IntType::Usize | IntType::Isize)),
                );
                // A size may be written as a difference.
                return Some(match is_size && value.text(&str::to_owned).contains(' ') {
                    true => value.in_parentheses(borrow),
                    false => Expression::of(borrow).then(value),
                });
            }
        };
        let borrowed = Expression::of(format!("{borrow}*")).then(owner);
        Some(if is_static {
            borrowed.then_text(".leak()")
        } else {
            borrowed
        })
    }

    /// Whether the compiler surely promotes a borrowed value of this type to a static.
    fn is_constant(&self, ty: &Type) -> bool {
        match ty {
            Type::Slice(item) => self.is_constant(&self.types[*item]),
            Type::Bool | Type::Char | Type::Int(_) | Type::F32 | Type::F64 => true,
            Type::Enum(_)
            | Type::Str
            | Type::String
            | Type::Vec(_)
            | Type::Array(..)
            | Type::BTreeSet(_)
            | Type::HashSet(_)
            | Type::Record(..)
            | Type::Sum(..)
            | Type::Unread(_)
            | Type::Reference { .. } => false,
        }
    }

    /// The user's types may not be `Clone`, and a mutable reference never is.
    fn is_clone(&self, ty: &Type) -> bool {
        match ty {
            Type::Enum(_)
            | Type::Unread(_)
            | Type::Sum(SumKind::Enum(_), _)
            | Type::Record(RecordKind::Struct(_), _) => false,
            Type::Reference { mutable, .. } => !mutable,
            Type::Vec(_)
            | Type::Array(..)
            | Type::Sum(SumKind::Option, _)
            | Type::Record(RecordKind::Tuple, _) => ty
                .parts()
                .into_iter()
                .all(|part| self.is_clone(&self.types[part])),
            Type::Bool
            | Type::Char
            | Type::Int(_)
            | Type::F32
            | Type::F64
            | Type::Str
            | Type::String
            | Type::Slice(_)
            | Type::BTreeSet(_)
            | Type::HashSet(_) => true,
        }
    }

    fn vector(&self, items: &[Value], ty: &Type) -> Option<Expression> {
        let paths = self.paths;
        let collected = |parts| paths.collect(parts, &paths.prelude("vec", "Vec"));
        let mut parts = Vec::new();
        for piece in pieces(items, Value::eq) {
            parts.push(match piece {
                Piece::Each(items) => self.items(items, ty)?.in_brackets(paths.vec_macro()),
                Piece::Run(run) if self.is_clone(ty) => self
                    .value(&run[0], ty)?
                    .then_text(format!("; {}", run.len()))
                    .in_brackets(paths.vec_macro()),
                Piece::Run(run) => {
                    let map = format!("{}::map", paths.prelude("iter", "Iterator"));
                    let arguments = Expression::of(format!("0..{}, |_| ", run.len()))
                        .then(self.value(&run[0], ty)?);
                    collected(vec![arguments.in_parentheses(map)])?
                }
            });
        }
        match parts.len() {
            1 => parts.pop(),
            _ if self.is_clone(ty) => Some(
                Expression::list(parts)
                    .in_brackets("")
                    .then_text(".concat()"),
            ),
            _ => {
                parts.insert(0, self.empty_iterator());
                collected(parts)
            }
        }
    }

    fn empty_iterator(&self) -> Expression {
        Expression::of(self.paths.in_std("iter::empty()"))
    }

    fn array(&self, items: &[Value], ty: &Type) -> Option<Expression> {
        if !has_long_run(items) {
            return Some(self.items(items, ty)?.in_brackets(""));
        }
        let runs: Vec<&[Value]> = items.chunk_by(Value::eq).collect();
        let (last, earlier) = runs.split_last()?;
        let last = self.value(&last[0], ty)?;
        if earlier.is_empty() && self.is_constant(ty) {
            return Some(last.then_text(format!("; {}", items.len())).in_brackets(""));
        }
        let (mut arms, mut start) = (Vec::new(), 0);
        for run in earlier {
            let indices = format!("{start}..={} => ", start + run.len() - 1);
            arms.push(Expression::of(indices).then(self.value(&run[0], ty)?));
            start += run.len();
        }
        arms.push(Expression::of("_ => ").then(last));
        let closure = Expression::list(arms).in_braces("|index| match index ");
        Some(closure.in_parentheses(self.paths.in_std("array::from_fn")))
    }

    fn set(&self, items: &[Value], name: &str, member: IntType) -> Option<Expression> {
        let paths = self.paths;
        let (set, member) = (paths.prelude("collections", name), Type::Int(member));
        let step = step_of(items);
        let pieces = pieces(items, |a, b| gap(a, b) == Some(step));
        let array = |items| Some(self.items(items, &member)?.in_brackets(""));
        match pieces[..] {
            [Piece::Each([])] => return Some(Expression::of(format!("{set}::new()"))),
            [Piece::Each(items)] => {
                return Some(array(items)?.in_parentheses(format!("{set}::from")));
            }
            _ => {}
        }
        let mut parts = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Each(items) => {
                    parts.extend(parts.is_empty().then(|| self.empty_iterator()));
                    parts.push(array(items)?);
                }
                Piece::Run(run) => {
                    let range = self
                        .value(&run[0], &member)?
                        .then_text("..=")
                        .then(self.value(run.last()?, &member)?);
                    parts.push(match paths {
                        Paths::Prelude if step > 1 => range
                            .in_parentheses("")
                            .then_text(format!(".step_by({step})")),
                        Paths::Through(_) if step > 1 => range
                            .then_text(format!(", {step}"))
                            .in_parentheses(paths.prelude("iter", "Iterator::step_by")),
                        Paths::Prelude if parts.is_empty() => range.in_parentheses(""),
                        Paths::Prelude | Paths::Through(_) => range,
                    });
                }
            }
        }
        paths.collect(parts, &set)
    }
}

/// A variant's name may come from a stored file, and must not smuggle in code.
fn is_identifier(name: &str) -> bool {
    let is_letter = |c: char| c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii();
    let bare = name.strip_prefix("r#").unwrap_or(name);
    !bare.is_empty() && bare.chars().all(is_letter)
}
