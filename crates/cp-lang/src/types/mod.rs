//! Resolves written types into the table of types.
//!
//! A generic argument is kept as it was written, with its own scope, and is resolved only where a
//! field uses it. So `Id<dyn Trait>` can be solved for if it holds only a number.

mod constructor;
mod fields;
mod models;
mod recursion;
mod resolver;
mod scope;
mod shape;
mod signature;
mod stand_in;
mod standard;

use cp_ir::limits::LEVELS;
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{RecordKind, SumKind};
use proc_macro2::TokenStream;

use crate::definitions::Definitions;
use crate::error::{Error, Result};
use recursion::Unfolding;
use resolver::{Purpose, Resolver};

pub(crate) use scope::{OwnType, TypeScope, Written};
pub(crate) use shape::{Shape, Shapes};

/// A written type's entry in the table.
#[derive(Clone, Debug)]
pub struct ResolvedType {
    pub id: TypeId,
    /// The table has only the text of each enum's path, which cannot spell `$crate`.
    enums: Vec<(String, TokenStream)>,
    /// The variants that the table lacks, because no value of them can be written.
    pub(crate) unbuildable: Vec<Unbuildable>,
}

#[derive(Clone, Debug)]
pub(crate) struct Unbuildable {
    pub(crate) owner: cp_source::Item,
    pub(crate) variant: usize,
    pub(crate) error: Error,
}

impl ResolvedType {
    /// Adds `written` to `types`, or says what to write instead.
    pub fn new(written: &syn::Type, types: &mut Types, definitions: &Definitions) -> Result<Self> {
        let (mut levels, known) = (LEVELS.into_iter().peekable(), types.clone());
        loop {
            let mut resolver = Resolver::new(Purpose::Input, types, definitions);
            resolver.unfolding = levels.next().map(Unfolding::new).unwrap_or_default();
            let id = resolver.sized(written, &TypeScope::default());
            if resolver.is_exhausted() && resolver.unfolding.has_begun() && levels.peek().is_some()
            {
                *types = known.clone();
                continue;
            }
            return Ok(Self {
                id: id?,
                enums: resolver.enums,
                unbuildable: resolver.unbuildable,
            });
        }
    }

    /// The user's own tokens for the [`Type::Enum`] with this path.
    pub fn enum_tokens(&self, path: &str) -> Option<&TokenStream> {
        let found = self.enums.iter().find(|(known, _)| known == path);
        found.map(|(_, tokens)| tokens)
    }
}

/// A type past its aliases and generic parameters. The user's structs and enums in it are not
/// opened: they have no fields here, and [`own_type_of`] tells which they are.
pub(crate) fn outline(
    written: &syn::Type,
    scope: &TypeScope,
    types: &mut Types,
    definitions: &Definitions,
) -> Result<Type> {
    Resolver::new(Purpose::Outline, types, definitions).resolve(written, scope)
}

/// The user's struct or enum that `written` is, or refers to.
pub(crate) fn own_type(
    written: &syn::Type,
    scope: &TypeScope,
    definitions: &Definitions,
) -> Result<Option<OwnType>> {
    let mut types = Types::default();
    let ty = outline(written, scope, &mut types, definitions)?;
    let id = types.intern(ty);
    Ok(own_type_of(types.referent(id), &types, definitions))
}

/// The user's struct or enum that an entry of the table was resolved from.
pub(crate) fn own_type_of(ty: &Type, types: &Types, definitions: &Definitions) -> Option<OwnType> {
    match *ty {
        Type::Record(RecordKind::Struct(form), _) | Type::Sum(SumKind::Enum(form), _) => {
            definitions.shapes().instance(types.origin(form))
        }
        _ => None,
    }
}
