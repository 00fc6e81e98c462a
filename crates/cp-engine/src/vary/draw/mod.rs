//! Draws values of any type, with no regard to conditions.
//!
//! All the values of one input come from one [`Draw`], which fixes a scale for numbers and a small
//! alphabet for text, and remembers what it has drawn. So parameters are often related, and a rare
//! feature comes many times in one input or not at all (Groce and others' swarm testing).

mod chance;
mod changes;
mod floats;
mod integers;
mod lists;
mod standard;
mod text;
mod text_changes;

use cp_ir::condition::Conditions;
use cp_ir::term::{Domain, FloatType, Number, Range};
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{IntType, Value};

use super::vocabulary::Vocabulary;
pub(crate) use chance::Chance;
use integers::Scale;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// Short values that all differ, for the first input of a frame.
    Readable,
    /// Any size and shape.
    Wide,
    /// Like `Wide`, but mostly a small change of an earlier input. Text that is nearly right gets
    /// further into a parser than noise does.
    NearMiss,
}

#[derive(Clone)]
pub(super) struct Draw<'a> {
    pub(super) chance: Chance,
    conditions: &'a Conditions,
    vocabulary: &'a Vocabulary,
    style: Style,
    scale: Scale,
    /// Most numbers are multiples of this.
    factor: Number,
    /// Made on first use.
    alphabet: Vec<char>,
    /// How many collections are around the value being drawn.
    depth: usize,
    numbers: Vec<Number>,
    floats: Vec<f64>,
    texts: Vec<String>,
    lists: Vec<(Type, Vec<Value>)>,
}

impl<'a> Draw<'a> {
    pub(super) fn new(
        conditions: &'a Conditions,
        vocabulary: &'a Vocabulary,
        style: Style,
        seed: u64,
    ) -> Self {
        let mut chance = Chance::new(seed);
        let has_factor = style != Style::Readable && chance.percent(12);
        Draw {
            scale: Scale::any(&mut chance),
            factor: if has_factor { chance.between(2, 60) } else { 1 }.into(),
            chance,
            conditions,
            vocabulary,
            style,
            alphabet: Vec::new(),
            depth: 0,
            numbers: Vec::new(),
            floats: Vec::new(),
            texts: Vec::new(),
            lists: Vec::new(),
        }
    }

    /// A copy that goes on with other random numbers. If nothing is drawn yet, it has its own scale.
    pub(super) fn fork(&self, branch: u64) -> Self {
        let seed = self.chance.clone().seed() ^ branch.wrapping_mul(0xd6e8_feb8_6659_fd93);
        match self.numbers.is_empty() && self.floats.is_empty() {
            true => Draw::new(self.conditions, self.vocabulary, self.style, seed),
            false => Draw {
                chance: Chance::new(seed),
                ..self.clone()
            },
        }
    }

    pub(super) fn starts_from_earlier_input(&mut self, has_collection: bool) -> bool {
        self.chance.percent(match self.style {
            Style::Readable => 0,
            _ if !has_collection => 10,
            Style::Wide => 20,
            Style::NearMiss => 65,
        })
    }

    fn is_readable(&self) -> bool {
        self.style == Style::Readable
    }

    /// `None` if the type needs a variant of an enum of which none is known.
    pub(super) fn value(&mut self, ty: TypeId) -> Option<Value> {
        let conditions = self.conditions;
        self.value_of(&conditions.types[ty])
    }

    /// A value for an item of a collection, which is kept small.
    pub(super) fn nested_value(&mut self, ty: TypeId) -> Option<Value> {
        self.depth += 1;
        let value = self.value(ty);
        self.depth -= 1;
        value
    }

    fn value_of(&mut self, ty: &Type) -> Option<Value> {
        let types = &self.conditions.types;
        Some(match *ty {
            Type::Reference { to, .. } => return self.value(to),
            Type::Bool => Value::Bool(self.chance.percent(50)),
            Type::Char if self.depth == 0 && self.chance.percent(50) => {
                Value::Char(self.any_character())
            }
            Type::Char => Value::Char(self.character()),
            Type::Int(int) => integer_value(int, self.integer(Range::of(int))),
            Type::F32 => self.float_value(FloatType::F32),
            Type::F64 => self.float_value(FloatType::F64),
            Type::Enum(ref path) => match self.conditions.variants(path) {
                [] => return None,
                known => Value::Variant(self.chance.pick(known).clone()),
            },
            Type::Unread(_) if types.is_too_deep(ty) => return None,
            Type::Unread(_) => Value::Unread,
            Type::Slice(item) | Type::Vec(item) if types.is_too_deep(&types[item]) => {
                Value::List(Vec::new())
            }
            Type::Str | Type::String => Value::Text(self.text()),
            Type::Slice(item) | Type::Vec(item) => Value::List(self.list(&types[item], None)?),
            Type::Array(item, length) => Value::List(self.list(&types[item], Some(length))?),
            Type::BTreeSet(int) | Type::HashSet(int) => {
                set_value(self.list(&Type::Int(int), None)?)
            }
            Type::Record(kind, ref fields) => {
                let standard = types.standard(kind);
                let drawn = standard.and_then(|it| self.standard(it, &types[fields[0]]));
                let mut parts = drawn.or_else(|| self.fields(fields))?;
                standard.inspect(|&it| self.mend(it, &mut parts));
                Value::Record(kind, parts)
            }
            Type::Sum(kind, ref variants) => {
                // A variant without data is one input, and one with data is many.
                let fits =
                    |&it: &usize| !variants[it].iter().any(|&it| types.is_too_deep(&types[it]));
                let possible: Vec<usize> = (0..variants.len()).filter(fits).collect();
                let mut variant = *possible.get(self.chance.below(possible.len().max(1)))?;
                if variants[variant].is_empty() {
                    variant = possible[self.chance.below(possible.len())];
                }
                Value::Sum(kind, variant, self.fields(&variants[variant])?)
            }
        })
    }

    fn fields(&mut self, fields: &[TypeId]) -> Option<Vec<Value>> {
        fields.iter().map(|&field| self.value(field)).collect()
    }

    fn float_value(&mut self, ty: FloatType) -> Value {
        ty.decode(self.float(ty, ty.codes()))
    }

    /// A value for a variable, within `range`, which must be a part of its domain.
    pub(super) fn scalar(&mut self, domain: Domain, range: Range) -> Number {
        match domain {
            Domain::Char | Domain::CharUpTo(_) => self.character_in(range),
            Domain::Float(ty) => self.float(ty, range),
            Domain::Integer(_) | Domain::Set(_) => self.integer(range),
        }
    }
}

fn integer_value(ty: IntType, number: Number) -> Value {
    match ty.is_signed() {
        true => Value::Signed(number.bits() as i128),
        false => Value::Unsigned(number.bits()),
    }
}

fn set_value(mut members: Vec<Value>) -> Value {
    members.sort_unstable();
    members.dedup();
    Value::List(members)
}
