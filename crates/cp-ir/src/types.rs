//! The table of the types that conditions can describe.
//!
//! A type names its parts by [`TypeId`], so each is stored once: `(u8, Option<u8>)` is the three
//! entries `0: u8`, `1: Sum [[], [0]]` and `2: Record [0, 1]`.
//!
//! Match on [`Type`] without a wildcard, so that a new kind shows every place to change.

use std::ops::Index;

use crate::form::{Form, FormId, StandIn, Unread};
use crate::value::{IntType, RecordKind, SumKind};

/// Names an entry of one [`Types`]. Within that table, equal types have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    Char,
    Int(IntType),
    F32,
    F64,
    /// A path whose definition is not known, as written. Its variants are those that conditions
    /// mention, in order of first mention, and they hold no data.
    Enum(String),
    Str,
    String,
    Slice(TypeId),
    Vec(TypeId),
    Array(TypeId, usize),
    BTreeSet(IntType),
    HashSet(IntType),
    /// A value has each of these fields.
    Record(RecordKind, Vec<TypeId>),
    /// A value is one of these variants, each given by its fields. The first is the simplest.
    Sum(SumKind, Vec<Vec<TypeId>>),
    Unread(Unread),
    Reference {
        to: TypeId,
        mutable: bool,
        is_static: bool,
    },
}

impl Type {
    pub fn option(content: TypeId) -> Type {
        Type::Sum(SumKind::Option, vec![Vec::new(), vec![content]])
    }

    /// The types that this one is directly made of, in the order they are written.
    pub fn parts(&self) -> Vec<TypeId> {
        match self {
            Type::Slice(part)
            | Type::Vec(part)
            | Type::Array(part, _)
            | Type::Reference { to: part, .. } => vec![*part],
            Type::Record(_, fields) => fields.clone(),
            Type::Sum(_, variants) => variants.concat(),
            Type::Bool
            | Type::Char
            | Type::Int(_)
            | Type::F32
            | Type::F64
            | Type::Enum(_)
            | Type::Str
            | Type::String
            | Type::BTreeSet(_)
            | Type::HashSet(_)
            | Type::Unread(_) => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Types {
    entries: Vec<Type>,
    /// Each with its origin.
    forms: Vec<(usize, Vec<Form>)>,
}

impl Types {
    /// The id of `ty`, which is added unless the table has it.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        let known = self.entries.iter().position(|known| *known == ty);
        TypeId(known.unwrap_or_else(|| {
            self.entries.push(ty);
            self.entries.len() - 1
        }))
    }

    /// Adds the form of a struct, or one for each variant of an enum. `origin` is the number by
    /// which the caller knows the definition.
    pub fn add_forms(&mut self, origin: usize, forms: Vec<Form>) -> FormId {
        let entry = (origin, forms);
        let known = self.forms.iter().position(|known| *known == entry);
        FormId(known.unwrap_or_else(|| {
            self.forms.push(entry);
            self.forms.len() - 1
        }))
    }

    pub fn forms(&self, id: FormId) -> &[Form] {
        &self.forms[id.0].1
    }

    pub fn origin(&self, id: FormId) -> usize {
        self.forms[id.0].0
    }

    /// The type behind any number of references.
    pub fn referent(&self, mut id: TypeId) -> &Type {
        while let Type::Reference { to, .. } = self[id] {
            id = to;
        }
        &self[id]
    }

    /// Whether a type is, or is made of, one of the user's enums that has been read.
    pub fn has_own_enum(&self, id: TypeId) -> bool {
        self.has_part(id, &|ty| matches!(ty, Type::Sum(SumKind::Enum(_), _)))
    }

    /// Whether every value of a type would reach past the depth to which it is unfolded.
    pub fn is_too_deep(&self, ty: &Type) -> bool {
        let has_one = |fields: &Vec<TypeId>| fields.iter().any(|&it| self.is_too_deep(&self[it]));
        match ty {
            Type::Unread(unread) => unread.stand_in == StandIn::TooDeep,
            Type::Record(_, fields) => has_one(fields),
            Type::Sum(_, variants) => variants.iter().all(has_one),
            &(Type::Reference { to: part, .. } | Type::Array(part, 1..)) => {
                self.is_too_deep(&self[part])
            }
            _ => false,
        }
    }

    /// Whether a type is, or is made of, one that `is_wanted`.
    pub fn has_part(&self, id: TypeId, is_wanted: &dyn Fn(&Type) -> bool) -> bool {
        is_wanted(&self[id])
            || (self[id].parts().into_iter()).any(|part| self.has_part(part, is_wanted))
    }

    /// Whether a type has a recursive one in it.
    pub fn is_unfolded(&self, id: TypeId) -> bool {
        self.has_part(id, &|ty| {
            matches!(ty, Type::Unread(_)) && self.is_too_deep(ty)
        })
    }

    /// How many values a type has, or `usize::MAX` if they are many.
    pub fn count_values(&self, id: TypeId) -> usize {
        let product = |fields: &Vec<TypeId>| {
            let counts = fields.iter().map(|&field| self.count_values(field));
            counts.fold(1, usize::saturating_mul)
        };
        match self.referent(id) {
            Type::Bool => 2,
            Type::Record(_, fields) => product(fields),
            Type::Sum(_, variants) => variants.iter().map(product).fold(0, usize::saturating_add),
            _ => usize::MAX,
        }
    }

    /// The path of each [`Type::Enum`] within a type, once, in the order they are written.
    pub fn enums_in(&self, id: TypeId) -> Vec<&str> {
        let (mut paths, mut pending, mut seen) =
            (Vec::new(), vec![id], vec![false; self.entries.len()]);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut seen[id.0], true) {
                continue;
            }
            if let Type::Enum(path) = &self[id] {
                paths.push(path.as_str());
            }
            pending.extend(self[id].parts().into_iter().rev());
        }
        paths
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.entries[id.0]
    }
}
