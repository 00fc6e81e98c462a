//! How a parameter is spread over variables, and its value put together from theirs.

use std::collections::BTreeMap;

use crate::limits;
use crate::term::sets::Members;
use crate::term::{
    Datum, Domain, Evaluator, FloatType, Number, Range, Sequence, SequenceInfo, Terms, Variable,
};
use crate::value::{IntType, Type, Value};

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
    Float(FloatType),
    Enum(String),
}

impl Scalar {
    pub fn of(ty: &Type) -> Option<Scalar> {
        Some(match ty.referent() {
            Type::Bool => Scalar::Bool,
            Type::Char => Scalar::Char,
            Type::Int(ty) => Scalar::Int(*ty),
            Type::F32 => Scalar::Float(FloatType::F32),
            Type::F64 => Scalar::Float(FloatType::F64),
            Type::Enum(name) => Scalar::Enum(name.clone()),
            _ => return None,
        })
    }

    /// Without `variants`, an enum may have any number of them.
    fn domain(&self, variants: Option<&Variants>) -> Domain {
        Domain::Integer(match (self, variants) {
            (Scalar::Char, _) => return Domain::Char,
            (Scalar::Float(ty), _) => return Domain::Float(*ty),
            (Scalar::Bool, _) => Range::new(0, 1),
            (Scalar::Int(ty), _) => Range::of(*ty),
            (Scalar::Enum(_), None) => Range::of(IntType::U32),
            (Scalar::Enum(name), Some(variants)) => {
                Range::new(0, variants.get(name).map_or(0, |names| names.len() - 1))
            }
        })
    }

    fn encode(&self, value: &Value, variants: &Variants) -> Option<Number> {
        let number = match (self, value) {
            (Scalar::Bool, Value::Bool(value)) => (*value).into(),
            (Scalar::Char, Value::Char(value)) => (*value).into(),
            (Scalar::Int(_), Value::Signed(value)) => Number::Small(*value),
            (Scalar::Int(_), Value::Unsigned(value)) => Number::unsigned(*value),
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

    fn decode(&self, number: Number, variants: &Variants) -> Option<Value> {
        let bits = number.bits();
        Some(match self {
            Scalar::Bool => Value::Bool(bits == 1),
            Scalar::Char => Value::Char(char::from_u32(bits as u32)?),
            Scalar::Int(ty) if ty.is_signed() => Value::Signed(bits as i128),
            Scalar::Int(_) => Value::Unsigned(bits),
            Scalar::Float(ty) => ty.decode(number),
            Scalar::Enum(ty) => Value::Variant(variants.get(ty)?.get(bits as usize)?.clone()),
        })
    }
}

#[derive(Clone, Debug)]
pub enum Layout {
    Scalar(Variable, Scalar),
    /// Whether there is a value, and the value if so.
    Option(Variable, Box<Layout>),
    Tuple(Vec<Layout>),
    Array(Vec<Layout>),
    /// Its length in bytes, and the row of its cells.
    Text(Variable, Variable),
    /// Its length, and an item in which each variable is a row.
    Sequence(Variable, Box<Layout>),
    /// With the type of its members, and whether they have an order.
    Set(Variable, IntType, bool),
    /// Conditions cannot look into it, so it always has the simplest value of its type.
    Opaque(Type),
}

impl Layout {
    pub fn new(ty: &Type, terms: &mut Terms) -> Layout {
        Layout::within(None, ty, terms)
    }

    /// Of a parameter, or of the items of the `sequence` that has this length.
    fn within(sequence: Option<Variable>, ty: &Type, terms: &mut Terms) -> Layout {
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
        if let Some(scalar) = Scalar::of(ty) {
            return Layout::Scalar(declare(&scalar), scalar);
        }
        match ty.referent() {
            Type::Option(inner) => {
                let is_some = declare(&Scalar::Bool);
                Layout::Option(is_some, Box::new(Layout::within(sequence, inner, terms)))
            }
            Type::Tuple(fields) => Layout::Tuple(
                fields
                    .iter()
                    .map(|ty| Layout::within(sequence, ty, terms))
                    .collect(),
            ),
            Type::Array(item, length) if is_short(ty) => Layout::Array(
                (0..*length)
                    .map(|_| Layout::within(sequence, item, terms))
                    .collect(),
            ),
            other if sequence.is_some() => Layout::Opaque(other.clone()),
            Type::Str | Type::String => {
                let length = terms.declare_length(Terms::LENGTHS, limits::TEXT_BYTES);
                let cells = terms.declare(Domain::Char);
                terms.declare_sequence(
                    cells,
                    SequenceInfo {
                        length,
                        is_text: true,
                    },
                );
                Layout::Text(length, cells)
            }
            list @ (Type::Slice(item) | Type::Vec(item) | Type::Array(item, _)) => {
                let lengths = match *list {
                    Type::Array(_, length) => Range::new(length, length),
                    _ => Terms::LENGTHS,
                };
                let length = terms.declare_length(lengths, limits::SEQUENCE_ITEMS);
                Layout::Sequence(length, Box::new(Layout::within(Some(length), item, terms)))
            }
            &Type::BTreeSet(ty) => Layout::Set(terms.declare(Domain::Set(ty)), ty, true),
            &Type::HashSet(ty) => Layout::Set(terms.declare(Domain::Set(ty)), ty, false),
            other => Layout::Opaque(other.clone()),
        }
    }

    /// Calls `visit` with each variable, and the type that it codes.
    pub fn for_each_variable(&self, visit: &mut dyn FnMut(Variable, &Scalar)) {
        match self {
            Layout::Scalar(variable, scalar) => visit(*variable, scalar),
            Layout::Option(is_some, inner) => {
                visit(*is_some, &Scalar::Bool);
                inner.for_each_variable(visit);
            }
            Layout::Text(length, cells) => {
                visit(*length, &Scalar::Int(IntType::Usize));
                visit(*cells, &Scalar::Char);
            }
            Layout::Sequence(length, item) => {
                visit(*length, &Scalar::Int(IntType::Usize));
                item.for_each_variable(visit);
            }
            Layout::Tuple(fields) | Layout::Array(fields) => fields
                .iter()
                .for_each(|field| field.for_each_variable(visit)),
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

    /// Sets the variables that `value` decides, or fails if it is of another type.
    pub fn store(&self, value: &Value, variants: &Variants, values: &mut Evaluator) -> Option<()> {
        match (self, value) {
            (Layout::Scalar(variable, scalar), _) => {
                values.set(*variable, Datum::Number(scalar.encode(value, variants)?));
            }
            (Layout::Option(is_some, inner), Value::Option(value)) => {
                values.set(*is_some, Datum::Number(value.is_some().into()));
                if let Some(value) = value {
                    inner.store(value, variants, values)?;
                }
            }
            (Layout::Tuple(fields), Value::Tuple(parts))
            | (Layout::Array(fields), Value::List(parts))
                if fields.len() == parts.len() =>
            {
                for (field, part) in fields.iter().zip(parts) {
                    field.store(part, variants, values)?;
                }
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
            (Layout::Opaque(_), _) => {}
            _ => return None,
        }
        Some(())
    }

    /// The value that the variables stand for. An enum of which no variant is known has none.
    pub fn load(&self, variants: &Variants, values: &Evaluator) -> Option<Value> {
        Some(match self {
            Layout::Scalar(variable, scalar) => {
                scalar.decode(values.get(*variable).number(), variants)?
            }
            Layout::Option(is_some, _) if values.get(*is_some).number() == Number::ZERO => {
                Value::Option(None)
            }
            Layout::Option(_, inner) => {
                Value::Option(Some(Box::new(inner.load(variants, values)?)))
            }
            Layout::Tuple(fields) | Layout::Array(fields) => {
                let parts = fields.iter().map(|field| field.load(variants, values));
                match (self, parts.collect::<Option<_>>()?) {
                    (Layout::Tuple(_), parts) => Value::Tuple(parts),
                    (_, parts) => Value::List(parts),
                }
            }
            Layout::Text(length, cells) => Value::Text(
                values
                    .get(*cells)
                    .sequence()
                    .text(length_of(*length, values))?,
            ),
            Layout::Sequence(length, item) => {
                Value::List(item.load_rows(length_of(*length, values), variants, values)?)
            }
            Layout::Set(variable, ty, _) => Members::decode(values.get(*variable), *ty),
            Layout::Opaque(ty) => simplest_of(ty, variants)?,
        })
    }

    fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.for_each_variable(&mut |variable, _| variables.push(variable));
        variables
    }

    /// Sets the rows of a sequence, of whose items this is the layout.
    fn store_rows(
        &self,
        items: &[Value],
        variants: &Variants,
        values: &mut Evaluator,
    ) -> Option<()> {
        let (rows, mut one) = (self.variables(), Evaluator::default());
        rows.iter()
            .for_each(|&row| one.set(row, Datum::Number(Number::ZERO)));
        let mut runs = vec![Vec::new(); rows.len()];
        for equal in items.chunk_by(Value::eq) {
            self.store(&equal[0], variants, &mut one)?;
            for (runs, &row) in runs.iter_mut().zip(&rows) {
                runs.push((one.get(row).number(), equal.len()));
            }
        }
        for (runs, row) in runs.into_iter().zip(rows) {
            values.set(row, Datum::Sequence(Sequence::new(runs, Number::ZERO)));
        }
        Some(())
    }

    fn load_rows(
        &self,
        length: usize,
        variants: &Variants,
        values: &Evaluator,
    ) -> Option<Vec<Value>> {
        let rows: Vec<(Variable, Sequence)> = (self.variables().into_iter())
            .map(|row| (row, values.get(row).sequence()))
            .collect();
        let mut ends = vec![length];
        ends.extend(
            rows.iter()
                .flat_map(|(_, row)| row.starts())
                .map(|run| run.0),
        );
        ends.retain(|end| (1..=length).contains(end));
        ends.sort_unstable();
        let (mut items, mut one) = (Vec::new(), Evaluator::default());
        for end in ends {
            for (variable, row) in &rows {
                one.set(*variable, Datum::Number(row.cell((end - 1).into())));
            }
            items.resize(end, self.load(variants, &one)?);
        }
        Some(items)
    }
}

fn length_of(length: Variable, values: &Evaluator) -> usize {
    values.get(length).number().bits() as usize
}

/// Whether `ty` has few items, counting those of arrays within arrays.
fn is_short(ty: &Type) -> bool {
    fn items(ty: &Type) -> usize {
        match ty.referent() {
            Type::Array(item, length) => items(item).saturating_mul(*length),
            Type::Option(inner) => items(inner),
            Type::Tuple(fields) => fields.iter().map(items).fold(0, usize::saturating_add),
            _ => 1,
        }
    }
    matches!(ty.referent(), Type::Array(_, ..=SHORT_ARRAY))
        && items(ty) <= SHORT_ARRAY * SHORT_ARRAY
}

fn simplest_of(ty: &Type, variants: &Variants) -> Option<Value> {
    Some(match ty.referent() {
        Type::Str | Type::String => Value::Text(String::new()),
        Type::Slice(_) | Type::Vec(_) | Type::BTreeSet(_) | Type::HashSet(_) => {
            Value::List(Vec::new())
        }
        Type::Array(element, length) => Value::List(vec![simplest_of(element, variants)?; *length]),
        Type::Option(_) => Value::Option(None),
        Type::Tuple(fields) => Value::Tuple(
            fields
                .iter()
                .map(|ty| simplest_of(ty, variants))
                .collect::<Option<_>>()?,
        ),
        scalar => {
            let scalar = Scalar::of(scalar)?;
            scalar.decode(scalar.domain(None).simplest(), variants)?
        }
    })
}
