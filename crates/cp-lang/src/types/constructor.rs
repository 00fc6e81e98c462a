//! Types that are built only through a constructor.

use cp_ir::types::Type;

use super::resolver::Resolver;
use super::{OwnType, TypeScope};
use crate::error::{Error, Result};

impl Resolver<'_> {
    /// The type at `path`, if `#[make]` says how to build it.
    pub(super) fn made(&mut self, _path: &syn::Path, _scope: &TypeScope) -> Result<Option<Type>> {
        Ok(None)
    }

    /// A struct that guards an invariant, or that the test cannot write as a literal.
    pub(super) fn constructed(&mut self, own: &OwnType, at: &syn::Type) -> Result<Type> {
        let message = format!("`{}` cannot be built from its fields", own.name());
        Err(Error::new(
            at,
            message,
            "list its values with `#[values(..)]`",
        ))
    }
}
