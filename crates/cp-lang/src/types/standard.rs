//! Types whose definition is not read: those of `std`, and those that cannot be found.

use cp_ir::types::{Type, TypeId};
use cp_ir::value::IntType;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments};

use super::TypeScope;
use super::resolver::Resolver;
use crate::error::{Error, Result};
use crate::tokens::text_of;

impl Resolver<'_> {
    /// A path whose definition is not at hand is one of `std`'s if it looks so, and else an enum.
    pub(super) fn by_spelling(
        &mut self,
        ty: &syn::Type,
        path: &syn::Path,
        scope: &TypeScope,
        obstacle: Option<String>,
    ) -> Result<Type> {
        let names: Vec<String> = (path.segments.iter())
            .map(|part| part.ident.to_string())
            .collect();
        let is_standard = names.len() == 1
            || matches!(names[0].as_str(), "std" | "core" | "alloc" | "collections");
        if is_standard && let Some(known) = self.modelled(path, &names[names.len() - 1], scope)? {
            return Ok(known);
        }
        let root = if path.leading_colon.is_some() {
            "::"
        } else {
            ""
        };
        let spelling = format!("{root}{}", names.join("::"));
        let is_generic = path.segments.iter().any(|part| !part.arguments.is_none());
        let is_unnamed = is_generic || self.is_unnamed(&spelling);
        if self.is_in_field() && is_unnamed {
            let why = obstacle.unwrap_or_else(|| "its definition is not found".to_owned());
            return Ok(super::stand_in::by_default(format!(
                "`{spelling}` cannot be read: {why}"
            )));
        }
        if is_generic {
            return Err(self.unsolvable(ty));
        }
        let spellings = self.definitions.shapes().spellings.borrow();
        Ok(
            match spellings.iter().find(|(known, _)| *known == spelling) {
                Some((_, in_test)) if scope.module.is_some() => {
                    let tokens = in_test.to_token_stream();
                    self.unread_enum(text_of(&tokens), tokens)
                }
                _ => self.unread_enum(spelling, ty.to_token_stream()),
            },
        )
    }

    pub(super) fn is_unnamed(&self, path: &str) -> bool {
        let unnamed = self.definitions.shapes().unnamed.borrow();
        unnamed.iter().any(|known| known == path)
    }

    pub(super) fn unread_enum(&mut self, path: String, tokens: TokenStream) -> Type {
        self.enums.push((path.clone(), tokens));
        Type::Enum(path)
    }

    /// `name` is the type's whole path, such as `std::option::Option`.
    pub(super) fn standard(
        &mut self,
        ty: &syn::Type,
        path: &syn::Path,
        name: &str,
        scope: &TypeScope,
    ) -> Result<Type> {
        let last = name.rsplit("::").next().unwrap_or(name);
        if let Some(known) = self.modelled(path, last, scope)? {
            Ok(known)
        } else if let Some(known) = self.built_in(name, path, scope)? {
            Ok(known)
        } else if self.is_in_field() {
            self.standard_stand_in(ty, path, name, scope)
        } else if scope.module.is_none() || !type_arguments(path).is_empty() {
            self.by_spelling(ty, path, scope, None)
        } else {
            Ok(self.unread_enum(name.to_owned(), name.parse().map_err(syn::Error::from)?))
        }
    }

    /// The types of `std` that conditions know, by their last name.
    pub(super) fn modelled(
        &mut self,
        path: &syn::Path,
        name: &str,
        scope: &TypeScope,
    ) -> Result<Option<Type>> {
        Ok(Some(match (name, &type_arguments(path)[..]) {
            (_, []) => return Ok(primitive(name)),
            ("Option", [content]) => Type::option(self.part(content, scope)?),
            ("Vec", [item]) => Type::Vec(self.as_items(|this| this.part(item, scope))?),
            ("BTreeSet" | "HashSet", [member]) => self.set(name, member, path, scope)?,
            _ => return Ok(None),
        }))
    }

    pub(super) fn part(&mut self, ty: &syn::Type, scope: &TypeScope) -> Result<TypeId> {
        if self.is_in_field() {
            self.field(ty, scope)
        } else {
            self.sized(ty, scope)
        }
    }

    /// The theory of sets knows those of integers, but cannot reach into a sequence.
    fn set(
        &mut self,
        name: &str,
        member: &syn::Type,
        path: &syn::Path,
        scope: &TypeScope,
    ) -> Result<Type> {
        let counted = match super::outline(member, scope, self.types, self.definitions) {
            Ok(Type::Int(ty)) if name == "BTreeSet" => Some(Type::BTreeSet(ty)),
            Ok(Type::Int(ty)) => Some(Type::HashSet(ty)),
            _ => None,
        };
        let is_listed = counted.is_none() || self.sequences > 0 && self.solves_all();
        let listed = if is_listed {
            self.listed_set(name, path, scope)?
        } else {
            None
        };
        listed.or(counted).ok_or_else(|| {
            Error::new(
                member,
                "a set of this type cannot be solved for here",
                "take a set of integers or a `Vec`, and convert it in the test's body",
            )
        })
    }
}

/// The arguments of a path's last segment that are types.
pub(super) fn type_arguments(path: &syn::Path) -> Vec<&syn::Type> {
    let Some(PathArguments::AngleBracketed(list)) =
        path.segments.last().map(|last| &last.arguments)
    else {
        return Vec::new();
    };
    (list.args.iter())
        .filter_map(|argument| match argument {
            GenericArgument::Type(ty) => Some(ty),
            _ => None,
        })
        .collect()
}

pub(super) fn primitive(name: &str) -> Option<Type> {
    Some(match name {
        "bool" => Type::Bool,
        "char" => Type::Char,
        "f32" => Type::F32,
        "f64" => Type::F64,
        "str" => Type::Str,
        "String" => Type::String,
        _ => Type::Int(IntType::from_name(name)?),
    })
}
