//! Types that are built only through a constructor.
//!
//! Such a type is a record of the constructor's arguments, so it is solved, stored and varied like
//! any struct. Only conditions see the value that the constructor makes of them.

use cp_ir::form::{Form, Notation};
use cp_ir::types::Type;
use cp_ir::value::RecordKind;
use cp_source::{Kind, Namespace, Target};
use quote::ToTokens;

use super::resolver::{Purpose, Resolver};
use super::signature::Signature;
use super::{OwnType, TypeScope};
use crate::definitions::Make;
use crate::error::{Error, Result};
use crate::tokens::{text_of, unraw};

impl Resolver<'_> {
    /// The type `ty` at `path`, if `#[make]` says how to build it.
    pub(super) fn made(
        &mut self,
        ty: &syn::Type,
        path: &syn::Path,
        scope: &TypeScope,
    ) -> Result<Option<Type>> {
        // A constructor may take a plain value of its own type, and adjust it.
        let applies =
            |make: &Make| !self.making.contains(&make.ty.text) && self.is_for(make, path, scope);
        let Some(make) = self.definitions.makes().into_iter().find(applies) else {
            return Ok(None);
        };
        let own = super::own_type(ty, scope, self.definitions).ok().flatten();
        let signature = Signature::of_make(&make.constructor, own.as_ref(), self.definitions)?;
        if self.purpose == Purpose::StandIn && !signature.arguments.is_empty() {
            return Ok(None);
        }
        make.is_used.set(true);
        self.making.push(make.ty.text);
        let record = self.arguments(signature, own.as_ref(), &make.constructor.tokens);
        self.making.pop();
        record.map(Some)
    }

    /// A struct that guards an invariant, or that the test cannot write as a literal.
    pub(super) fn constructed(&mut self, own: &OwnType, at: &syn::Type) -> Result<Type> {
        let signature = Signature::of_new(own, at, self.definitions).map_err(|why| {
            let (name, location) = (own.name(), own.shape.item.location());
            Error::new(
                at,
                format!("`{name}` ({location}) is built only through a constructor, as it hides a field, but {why}"),
                format!("name a function that makes one, as in `#[make({name} = {name}::FUNCTION)]`, or give a closure, as in `#[make({name} = |n: u8| ..)]`"),
            )
        })?;
        self.arguments(signature, Some(own), at)
    }

    fn arguments(
        &mut self,
        signature: Signature,
        own: Option<&OwnType>,
        at: &dyn ToTokens,
    ) -> Result<Type> {
        let (mut names, mut types) = (Vec::new(), Vec::new());
        for (name, ty) in signature.arguments {
            types.push(self.field(&ty, &signature.scope).map_err(|cause| {
                Error::new(
                    at,
                    format!(
                        "there is no value for the argument `{name}` of `{}`: {}",
                        signature.callee, cause.message
                    ),
                    "write a closure with plain arguments, as in `#[make(Type = |n: u8| ..)]`",
                )
            })?);
            names.push(name);
        }
        let forms = vec![Form {
            name: own.map_or_else(|| signature.callee.clone(), |own| own.name().to_owned()),
            path: signature.callee,
            fields: names,
            notation: Notation::Call {
                suffix: signature.suffix,
            },
            standard: None,
        }];
        let form = match own {
            Some(own) => self.forms(own, forms),
            None => self.types.add_forms(usize::MAX, forms),
        };
        Ok(Type::Record(RecordKind::Struct(form), types))
    }

    /// Whether `make` names the same type as `path`: by definition, or failing that by spelling.
    fn is_for(&self, make: &Make, path: &syn::Path, scope: &TypeScope) -> bool {
        let Ok(named) = syn::parse2::<syn::Path>(make.ty.tokens.clone()) else {
            return false;
        };
        let (Some(wanted), Some(last)) = (named.segments.last(), path.segments.last()) else {
            return false;
        };
        let arguments = |segment: &syn::PathSegment| text_of(&segment.arguments.to_token_stream());
        let target = |path, scope: &TypeScope| {
            let found = scope
                .lookup(path, Namespace::Type, self.definitions)
                .ok()??;
            found.rest.is_empty().then_some(found.target)
        };
        let is_same = match (target(&named, &TypeScope::default()), target(path, scope)) {
            (Some(wanted), Some(found)) => {
                wanted == found || self.aliased_item(&wanted) == Some(found)
            }
            _ => unraw(&wanted.ident) == unraw(&last.ident),
        };
        is_same && (wanted.arguments.is_none() || arguments(wanted) == arguments(last))
    }

    /// An alias of a number stands for less than all numbers, but one of a plain struct for that.
    fn aliased_item(&self, alias: &Target) -> Option<Target> {
        let target = self.definitions.open().ok()?.0.underlying(alias).ok()?;
        let Target::Item(item) = &target else {
            return None;
        };
        let own = OwnType::of(item, self.definitions, proc_macro2::Span::call_site());
        (item.kind() != Kind::Alias && own.ok()?.shape.generics.params.is_empty()).then_some(target)
    }
}
