//! Opens the user's structs and enums into records and sums.

use std::mem;

use cp_ir::form::{Form, FormId};
use cp_ir::standard::Standard;
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{RecordKind, SumKind};
use cp_source::Unreadable;

use super::resolver::{Purpose, Resolver};
use super::{OwnType, TypeScope, Unbuildable};
use crate::error::{Error, Result};
use crate::tokens::escaped;

impl Resolver<'_> {
    pub(super) fn own(&mut self, own: &OwnType, at: &syn::Type) -> Result<Type> {
        if self.purpose == Purpose::Outline {
            let form = self.forms(own, Vec::new());
            return Ok(if own.shape.is_enum {
                Type::Sum(SumKind::Enum(form), Vec::new())
            } else {
                Type::Record(RecordKind::Struct(form), Vec::new())
            });
        }
        if own.shape.item.scope().is_model() {
            self.enclosing.push(own.shape.item.clone());
            let model = self.model(own, at);
            self.enclosing.pop();
            return model;
        }
        let help = "list its values with `#[values(..)]`, or build it with `#[make(Type = ..)]`";
        let refuse = |why: &str| Error::new(at, format!("`{}` {why}", own.name()), help);
        let blocked = |why: Unreadable| refuse(&format!("cannot be read: {why}"));
        let ((reader, home), item) = (self.definitions.open().map_err(blocked)?, &own.shape.item);
        let is_foreign = !item.scope().is_in_crate_of(&home);
        if !own.shape.is_enum {
            let (whole, fields) = (
                item.visibility(),
                item.field_visibilities().map_err(blocked)?,
            );
            let is_guarded = (fields.iter())
                .any(|field| field.is_narrower_than(&whole) || !field.includes(&home));
            if is_guarded || is_foreign && own.shape.variants[0].is_non_exhaustive {
                if self.purpose == Purpose::StandIn {
                    return Err(refuse("has private fields and no `Default`"));
                }
                let blocked = self.definitions.shapes().blocked.borrow().clone();
                if let Some((_, reason)) = blocked.into_iter().find(|(known, _)| known == item)
                    && self.is_in_field()
                    && self.implements_default(own)
                {
                    return Ok(super::stand_in::by_default(reason));
                }
                return self.within(item, at, |this| this.constructed(own, at));
            }
        }
        let path =
            (reader.path_to(&home, item)).ok_or_else(|| refuse("cannot be named from the test"))?;
        self.within(item, at, |this| {
            if own.shape.is_enum {
                return this.variants(own, &path, is_foreign, at);
            }
            let fields = this.fields(own, 0, at)?;
            let form = this.forms(own, vec![form_of(own, 0, path)]);
            Ok(Type::Record(RecordKind::Struct(form), fields))
        })
    }

    /// Enters in the table how `own` is written.
    pub(super) fn forms(&mut self, own: &OwnType, forms: Vec<Form>) -> FormId {
        let origin = self.definitions.shapes().origin_of(own);
        self.types.add_forms(origin, forms)
    }

    /// A variant that cannot be built is left out. Whether that is a mistake depends on conditions.
    pub(super) fn variants(
        &mut self,
        own: &OwnType,
        path: &str,
        is_foreign: bool,
        at: &syn::Type,
    ) -> Result<Type> {
        let (mut forms, mut variants, mut failure) = (Vec::new(), Vec::new(), None);
        for (index, variant) in own.shape.variants.iter().enumerate() {
            if own.shape.is_partial.get() && !variant.is_named.get() {
                continue;
            }
            let fields = if is_foreign && variant.is_non_exhaustive {
                let title = own.shape.title(index);
                let message =
                    format!("`{title}` is `#[non_exhaustive]`, so only its own crate can build it");
                Err(Error::new(
                    at,
                    message,
                    "build the enum with `#[make(Type = ..)]`",
                ))
            } else {
                self.fields(own, index, at)
            };
            match fields {
                Ok(fields) => {
                    forms.push(form_of(
                        own,
                        index,
                        format!("{path}::{}", escaped(&variant.name)),
                    ));
                    variants.push(fields);
                }
                Err(error) if self.is_exhausted() => return Err(error),
                Err(error) => {
                    failure.get_or_insert_with(|| error.clone());
                    self.unbuildable.push(Unbuildable {
                        owner: own.shape.item.clone(),
                        variant: index,
                        error,
                    });
                }
            }
        }
        if variants.is_empty() {
            let message = format!("`{}` has no variants", own.name());
            return Err(
                failure.unwrap_or_else(|| Error::new(at, message, "take a type that has values"))
            );
        }
        // The first variant is the simplest, so it should not be one that nests.
        let mut pairs = Vec::from_iter(forms.into_iter().zip(variants));
        if self.unfolding.has_begun() {
            pairs.sort_by_cached_key(|(_, fields)| {
                fields.iter().any(|&it| self.types.is_unfolded(it))
            });
        }
        let (forms, variants) = pairs.into_iter().unzip();
        Ok(Type::Sum(SumKind::Enum(self.forms(own, forms)), variants))
    }

    pub(super) fn fields(
        &mut self,
        own: &OwnType,
        variant: usize,
        at: &syn::Type,
    ) -> Result<Vec<TypeId>> {
        let (scope, mut fields) = (own.scope(), Vec::new());
        for (name, ty) in &own.shape.variants[variant].fields {
            fields.push(match self.field(ty, &scope) {
                Ok(field) => field,
                Err(error) if self.is_exhausted() => {
                    let help = error.help.unwrap_or_default();
                    return Err(Error::new(at, error.message, help));
                }
                Err(error) if own.shape.item.scope().is_model() => {
                    return Err(Error::new(
                        at,
                        error.message,
                        error.help.unwrap_or_default(),
                    ));
                }
                Err(error) => return Err(no_value(own, variant, name, &error, at)),
            });
        }
        Ok(fields)
    }

    /// Something that needs a value, even if conditions cannot read it.
    pub(super) fn field(&mut self, ty: &syn::Type, scope: &TypeScope) -> Result<TypeId> {
        let inner = match self.purpose {
            Purpose::Input => Purpose::Field,
            other => other,
        };
        let (outer, unbuildable) = (
            mem::replace(&mut self.purpose, inner),
            self.unbuildable.len(),
        );
        let resolved = self.sized(ty, scope);
        self.purpose = outer;
        resolved.or_else(|error| {
            self.unbuildable.truncate(unbuildable);
            if self.is_exhausted() || !self.has_default(ty, scope) {
                return Err(error);
            }
            Ok(self
                .types
                .intern(super::stand_in::by_default(error.message)))
        })
    }
}

fn form_of(own: &OwnType, variant: usize, path: String) -> Form {
    let variant = &own.shape.variants[variant];
    Form {
        path,
        name: variant.name.clone(),
        fields: variant
            .fields
            .iter()
            .map(|(name, _)| name.clone())
            .collect(),
        notation: variant.notation,
        standard: own.shape.item.scope().is_model().then_some(Standard::Plain),
    }
}

/// Where fields are nested, the message names each, and gives the place of the innermost.
fn no_value(own: &OwnType, variant: usize, field: &str, cause: &Error, at: &syn::Type) -> Error {
    const START: &str = "there is no value for the field";
    let (name, title) = (own.name(), own.shape.title(variant));
    let message = match cause.message.strip_prefix(START) {
        Some(inner) => format!("{START} `{field}` of `{title}`, as there is none for{inner}"),
        None => format!(
            "{START} `{field}` of `{title}` ({}): {}",
            own.shape.item.location(),
            cause.message
        ),
    };
    let help = format!(
        "say how to build the field's type or the whole, as in `#[make({name} = |..| ..)]`, or give the field's type a `Default`"
    );
    Error::new(at, message, help)
}
