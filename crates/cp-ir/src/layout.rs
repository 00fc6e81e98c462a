//! How a parameter is spread over variables, and its value put together from theirs.

use std::collections::BTreeMap;

use crate::limits;
use crate::pool::{PLACE, UNLIMITED};
use crate::standard::Standard;
use crate::term::sets::Members;
use crate::term::{
    Datum, Domain, Evaluator, FloatType, Number, Range, Sequence, SequenceInfo, Terms, Variable,
};
use crate::types::{Type, TypeId, Types};
use crate::value::{IntType, RecordKind, SumKind, Value};

pub use crate::pool::Pooled;

/// An array up to this length has variables for each item, and so may hold anything.
const SHORT_ARRAY: usize = 32;

/// For each enum type, its variants in order of first mention.
pub type Variants = BTreeMap<String, Vec<String>>;

/// A type whose values are each coded as one number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scalar {
    Bool,
    Char,
    Int(IntType),
    /// An integer that takes only some of its type's values.
    Within(IntType, Range),
    Float(FloatType),
    Enum(String),
    /// Which variant a sum with this many variants is.
    Tag(usize),
}

impl Scalar {
    /// Without `variants`, an enum may have any number of them.
    pub(crate) fn domain(&self, variants: Option<&Variants>) -> Domain {
        Domain::Integer(match (self, variants) {
            (Scalar::Char, _) => return Domain::Char,
            (Scalar::Float(ty), _) => return Domain::Float(*ty),
            (Scalar::Bool, _) => Range::new(0, 1),
            (Scalar::Tag(count), _) => Range::new(0, count - 1),
            (Scalar::Int(ty), _) => Range::of(*ty),
            (Scalar::Within(_, range), _) => *range,
            (Scalar::Enum(_), None) => Range::of(IntType::U32),
            (Scalar::Enum(name), Some(variants)) => {
                Range::new(0, variants.get(name).map_or(0, |names| names.len() - 1))
            }
        })
    }

    pub(crate) fn encode(&self, value: &Value, variants: &Variants) -> Option<Number> {
        let number = match (self, value) {
            (Scalar::Bool, Value::Bool(value)) => (*value).into(),
            (Scalar::Char, Value::Char(value)) => (*value).into(),
            (Scalar::Int(_), Value::Signed(value)) => Number::Small(*value),
            (Scalar::Int(_) | Scalar::Within(..), Value::Unsigned(value)) => {
                Number::unsigned(*value)
            }
            (Scalar::Float(ty), _) => ty.encode(value)?,
            (Scalar::Enum(ty), Value::Variant(name)) => {
                // A variant that no condition mentions differs from all that they do.
                let known = variants.get(ty).map_or(&[][..], Vec::as_slice);
                known
                    .iter()
                    .position(|known| known == name)
                    .unwrap_or(known.len())
                    .into()
            }
            _ => return None,
        };
        self.domain(None).admits(number).then_some(number)
    }

    pub fn decode(&self, number: Number, variants: &Variants) -> Option<Value> {
        let bits = number.bits();
        Some(match self {
            Scalar::Bool => Value::Bool(bits == 1),
            Scalar::Char => Value::Char(char::from_u32(bits as u32)?),
            Scalar::Int(ty) if ty.is_signed() => Value::Signed(bits as i128),
            Scalar::Int(_) | Scalar::Within(..) => Value::Unsigned(bits),
            Scalar::Float(ty) => ty.decode(number),
            Scalar::Tag(_) => return None,
            Scalar::Enum(ty) => Value::Variant(variants.get(ty)?.get(bits as usize)?.clone()),
        })
    }
}

#[derive(Clone, Debug)]
pub enum Layout {
    Scalar(Variable, Scalar),
    /// Its tag, and the fields of each variant. Only those of the tagged variant mean anything.
    Sum(SumKind, Variable, Vec<Vec<Layout>>),
    Record(RecordKind, Vec<Layout>),
    Array(Vec<Layout>),
    /// Its length in bytes, and the row of its cells.
    Text(Variable, Variable),
    /// Its length, and an item in which each variable is a row.
    Sequence(Variable, Box<Layout>),
    /// A string or a sequence within an item of a sequence.
    Pooled(Pooled),
    /// With the type of its members, and whether they have an order.
    Set(Variable, IntType, bool),
    /// Conditions cannot look into it, so it always has the simplest value of its type.
    Opaque(TypeId),
}

impl Layout {
    pub fn new(ty: TypeId, types: &Types, terms: &mut Terms) -> Layout {
        Layout::within(None, ty, types, terms)
    }

    /// Of a parameter, or of the items of the `sequence` that has this length.
    fn within(sequence: Option<Variable>, ty: TypeId, types: &Types, terms: &mut Terms) -> Layout {
        let mut declare = |scalar: &Scalar| {
            let variable = terms.declare(scalar.domain(None));
            if let Some(length) = sequence {
                terms.declare_sequence(
                    variable,
                    SequenceInfo {
                        length,
                        is_text: false,
                    },
                );
            }
            variable
        };
        let mut scalar = |scalar: Scalar| Layout::Scalar(declare(&scalar), scalar);
        let each = |fields: &[TypeId], terms: &mut Terms| -> Vec<Layout> {
            let layout = |&field| Layout::within(sequence, field, types, terms);
            fields.iter().map(layout).collect()
        };
        match types[ty] {
            Type::Reference { to, .. } => Layout::within(sequence, to, types, terms),
            Type::Unread(_) => Layout::Opaque(ty),
            Type::Bool => scalar(Scalar::Bool),
            Type::Char => scalar(Scalar::Char),
            Type::Int(ty) => scalar(Scalar::Int(ty)),
            Type::F32 => scalar(Scalar::Float(FloatType::F32)),
            Type::F64 => scalar(Scalar::Float(FloatType::F64)),
            Type::Enum(ref path) => scalar(Scalar::Enum(path.clone())),
            Type::Sum(kind, ref variants) => {
                let tag = declare(&Scalar::Tag(variants.len()));
                let variants = variants.iter().map(|fields| each(fields, terms));
                Layout::Sum(kind, tag, variants.collect())
            }
            Type::Record(kind, ref fields) => match narrowed(&types[ty], types) {
                Some(field) => Layout::Record(kind, vec![scalar(field)]),
                None => Layout::Record(kind, each(fields, terms)),
            },
            Type::Array(item, length)
                if length <= SHORT_ARRAY && leaves(ty, types) <= SHORT_ARRAY * SHORT_ARRAY =>
            {
                Layout::Array(each(&vec![item; length], terms))
            }
            Type::Array(..) | Type::BTreeSet(_) | Type::HashSet(_) if sequence.is_some() => {
                Layout::Opaque(ty)
            }
            Type::Str | Type::String | Type::Slice(_) | Type::Vec(_) if sequence.is_some() => {
                let (start, length) = (declare(&PLACE), declare(&PLACE));
                let pool = match types[ty] {
                    Type::Slice(item) | Type::Vec(item) => {
                        Layout::sequence(Terms::LENGTHS, UNLIMITED, item, types, terms)
                    }
                    _ => Layout::text(UNLIMITED, terms),
                };
                Layout::pooled(start, length, pool, terms)
            }
            Type::Str | Type::String => Layout::text(limits::TEXT_BYTES, terms),
            Type::Slice(item) | Type::Vec(item) => {
                Layout::sequence(Terms::LENGTHS, limits::SEQUENCE_ITEMS, item, types, terms)
            }
            Type::Array(item, length) => Layout::sequence(
                Range::new(length, length),
                limits::SEQUENCE_ITEMS,
                item,
                types,
                terms,
            ),
            Type::BTreeSet(ty) => Layout::Set(terms.declare(Domain::Set(ty)), ty, true),
            Type::HashSet(ty) => Layout::Set(terms.declare(Domain::Set(ty)), ty, false),
        }
    }

    fn text(limit: usize, terms: &mut Terms) -> Layout {
        let (length, is_text) = (terms.declare_length(Terms::LENGTHS, limit), true);
        let cells = terms.declare(Domain::Char);
        terms.declare_sequence(cells, SequenceInfo { length, is_text });
        Layout::Text(length, cells)
    }

    fn sequence(
        lengths: Range,
        limit: usize,
        item: TypeId,
        types: &Types,
        terms: &mut Terms,
    ) -> Layout {
        let length = terms.declare_length(lengths, limit);
        Layout::Sequence(
            length,
            Box::new(Layout::within(Some(length), item, types, terms)),
        )
    }

    /// The layouts that this one is directly made of.
    pub fn parts(&self) -> Vec<&Layout> {
        match self {
            Layout::Sum(_, _, variants) => variants.iter().flatten().collect(),
            Layout::Record(_, parts) | Layout::Array(parts) => parts.iter().collect(),
            Layout::Sequence(_, item) => vec![item],
            Layout::Pooled(pooled) => vec![&pooled.pool],
            Layout::Scalar(..) | Layout::Text(..) | Layout::Set(..) | Layout::Opaque(_) => {
                Vec::new()
            }
        }
    }

    /// Calls `visit` with each variable, and the type that it codes.
    pub fn for_each_variable(&self, visit: &mut dyn FnMut(Variable, &Scalar)) {
        match self {
            Layout::Scalar(variable, scalar) => visit(*variable, scalar),
            Layout::Sum(_, tag, variants) => {
                visit(*tag, &Scalar::Tag(variants.len()));
                for field in variants.iter().flatten() {
                    field.for_each_variable(visit);
                }
            }
            Layout::Text(length, cells) => {
                visit(*length, &Scalar::Int(IntType::Usize));
                visit(*cells, &Scalar::Char);
            }
            Layout::Sequence(length, item) => {
                visit(*length, &Scalar::Int(IntType::Usize));
                item.for_each_variable(visit);
            }
            Layout::Record(_, fields) | Layout::Array(fields) => fields
                .iter()
                .for_each(|field| field.for_each_variable(visit)),
            Layout::Pooled(pooled) => {
                visit(pooled.start, &PLACE);
                visit(pooled.length, &PLACE);
                pooled.pool.for_each_variable(visit);
            }
            Layout::Set(variable, ty, _) => visit(*variable, &Scalar::Int(*ty)),
            Layout::Opaque(_) => {}
        }
    }

    pub fn restrict_enums(&self, terms: &mut Terms, variants: &Variants) {
        self.for_each_variable(&mut |variable, scalar| {
            if matches!(scalar, Scalar::Enum(_)) {
                terms.restrict(variable, scalar.domain(Some(variants)));
            }
        });
    }

    /// Gives each variable its simplest value.
    pub fn reset(&self, terms: &Terms, values: &mut Evaluator) {
        self.for_each_variable(&mut |variable, _| {
            values.set(variable, Datum::Number(terms.domain(variable).simplest()));
        });
    }

    /// Sets the variables that `value` decides, or fails if it has another shape.
    pub fn store(&self, value: &Value, variants: &Variants, values: &mut Evaluator) -> Option<()> {
        match (self, value) {
            (Layout::Scalar(variable, scalar), _) => {
                values.set(*variable, Datum::Number(scalar.encode(value, variants)?));
            }
            (Layout::Sum(_, tag, all), Value::Sum(_, variant, parts)) => {
                values.set(*tag, Datum::Number((*variant).into()));
                store_each(all.get(*variant)?, parts, variants, values)?;
            }
            (Layout::Record(_, fields), Value::Record(_, parts))
            | (Layout::Array(fields), Value::List(parts)) => {
                store_each(fields, parts, variants, values)?
            }
            (Layout::Set(variable, ty, _), Value::List(items)) => {
                values.set(*variable, Members::encode(items, *ty)?);
            }
            (Layout::Text(length, cells), Value::Text(text)) => {
                values.set(*length, Datum::Number(text.len().into()));
                values.set(*cells, Datum::Sequence(Sequence::of_text(text)));
            }
            (Layout::Sequence(length, item), Value::List(items)) => {
                values.set(*length, Datum::Number(items.len().into()));
                item.store_rows(items, variants, values)?;
            }
            // The sequence around a pooled part stores it.
            (Layout::Opaque(_) | Layout::Pooled(_), _) => {}
            (
                Layout::Sum(..)
                | Layout::Record(..)
                | Layout::Array(_)
                | Layout::Set(..)
                | Layout::Text(..)
                | Layout::Sequence(..),
                _,
            ) => return None,
        }
        Some(())
    }

    /// The value that the variables stand for. An enum of which no variant is known has none.
    pub fn load(&self, types: &Types, variants: &Variants, values: &Evaluator) -> Option<Value> {
        self.load_item(types, variants, values, values)
    }

    /// Within a sequence, `values` has its rows at one item, and `all` has the pools.
    pub(crate) fn load_item(
        &self,
        types: &Types,
        variants: &Variants,
        values: &Evaluator,
        all: &Evaluator,
    ) -> Option<Value> {
        let each = |fields: &[Layout]| -> Option<Vec<Value>> {
            let load = |field: &Layout| field.load_item(types, variants, values, all);
            fields.iter().map(load).collect()
        };
        Some(match self {
            Layout::Scalar(variable, scalar) => {
                scalar.decode(values.get(*variable).number(), variants)?
            }
            Layout::Sum(kind, tag, fields) => {
                let variant = values.get(*tag).number().bits() as usize;
                Value::Sum(*kind, variant, each(fields.get(variant)?)?)
            }
            Layout::Record(kind, fields) => Value::Record(*kind, each(fields)?),
            Layout::Array(items) => Value::List(each(items)?),
            Layout::Text(length, cells) => Value::Text(
                values
                    .get(*cells)
                    .sequence()
                    .text(length_of(*length, values))?,
            ),
            Layout::Sequence(length, item) => Value::List(item.load_rows(
                0..length_of(*length, values),
                types,
                variants,
                values,
            )?),
            Layout::Set(variable, ty, _) => Members::decode(values.get(*variable), *ty),
            Layout::Pooled(pooled) => pooled.load(types, variants, values, all)?,
            Layout::Opaque(ty) => simplest_of(*ty, types, variants)?,
        })
    }
}

/// The one field of a type such as `Duration`, which takes only some of its own type's values.
fn narrowed(ty: &Type, types: &Types) -> Option<Scalar> {
    let (standard, field) = types.transparent(ty)?;
    match types[field] {
        Type::Int(int) => Some(Scalar::Within(int, standard.range(int)?)),
        _ => None,
    }
}

fn length_of(length: Variable, values: &Evaluator) -> usize {
    values.get(length).number().bits() as usize
}

fn store_each(
    fields: &[Layout],
    parts: &[Value],
    variants: &Variants,
    values: &mut Evaluator,
) -> Option<()> {
    if fields.len() != parts.len() {
        return None;
    }
    fields
        .iter()
        .zip(parts)
        .try_for_each(|(field, part)| field.store(part, variants, values))
}

/// How many parts `ty` has once its records, sums and arrays are written out.
fn leaves(ty: TypeId, types: &Types) -> usize {
    match types[ty] {
        Type::Array(item, length) => leaves(item, types).saturating_mul(length),
        Type::Record(..) | Type::Sum(..) | Type::Reference { .. } => {
            (types[ty].parts().into_iter())
                .map(|part| leaves(part, types))
                .fold(0, usize::saturating_add)
        }
        Type::Bool
        | Type::Char
        | Type::Int(_)
        | Type::F32
        | Type::F64
        | Type::Enum(_)
        | Type::Str
        | Type::String
        | Type::Slice(_)
        | Type::Vec(_)
        | Type::BTreeSet(_)
        | Type::HashSet(_)
        | Type::Unread(_) => 1,
    }
}

/// `None` if it holds an enum of which no variant is known.
pub fn simplest_of(ty: TypeId, types: &Types, variants: &Variants) -> Option<Value> {
    let scalar = |scalar: Scalar| scalar.decode(scalar.domain(None).simplest(), variants);
    let part = |part: &TypeId| simplest_of(*part, types, variants);
    let each = |fields: &[TypeId]| fields.iter().map(part).collect::<Option<Vec<_>>>();
    Some(match &types[ty] {
        Type::Bool => scalar(Scalar::Bool)?,
        Type::Char => scalar(Scalar::Char)?,
        Type::Int(ty) => scalar(Scalar::Int(*ty))?,
        Type::F32 => scalar(Scalar::Float(FloatType::F32))?,
        Type::F64 => scalar(Scalar::Float(FloatType::F64))?,
        Type::Enum(path) => scalar(Scalar::Enum(path.clone()))?,
        Type::Str | Type::String => Value::Text(String::new()),
        Type::Slice(_) | Type::Vec(_) | Type::BTreeSet(_) | Type::HashSet(_) => {
            Value::List(Vec::new())
        }
        Type::Array(item, length) => Value::List(vec![part(item)?; *length]),
        Type::Record(kind, fields) => Value::Record(
            *kind,
            match (types.standard(*kind), &each(fields)?[..]) {
                (Some(Standard::NonZero), [Value::Signed(_)]) => vec![Value::Signed(1)],
                (Some(Standard::NonZero), _) => vec![Value::Unsigned(1)],
                (_, fields) => fields.to_vec(),
            },
        ),
        Type::Sum(kind, all) => Value::Sum(*kind, 0, each(all.first()?)?),
        Type::Reference { to, .. } => part(to)?,
        Type::Unread(_) => Value::Unread,
    })
}
