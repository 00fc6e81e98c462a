//! Follows a written type through its names, aliases and generic arguments.

use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::RecordKind;
use cp_source::{Item, Kind, Namespace, Resolution, Target};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments};

use super::recursion::Unfolding;
use super::standard::primitive;
use super::{OwnType, TypeScope, Unbuildable, Written};
use crate::definitions::Definitions;
use crate::error::{Error, Result, ends};
use crate::tokens::{text_of, unraw};
use crate::translate;

const SUPPORTED: &str = "conditions describe numbers, `bool`, `char`, strings, structs, enums, tuples, \
    `Option`, `Result`, sequences, maps, sets, ranges, `Duration`, `NonZero`, addresses, paths, and \
    references and pointers to these; for any other type, list its values with `#[values(..)]`, or \
    build it with `#[make(Type = ..)]`";

const MAX_DEPTH: usize = 32;

/// How many types one type may be made of, once its aliases and fields are written out.
const MAX_PARTS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Only to tell which type it is.
    Outline,
    /// A parameter, outside any field.
    Input,
    /// Within a field, where a part that cannot be solved for gets a stand-in.
    Field,
    /// Within a stand-in, which is not solved, and so cannot come from a constructor.
    StandIn,
}

pub(super) struct Resolver<'a> {
    pub(super) purpose: Purpose,
    pub(super) types: &'a mut Types,
    pub(super) definitions: &'a Definitions,
    pub(super) enums: Vec<(String, TokenStream)>,
    pub(super) unbuildable: Vec<Unbuildable>,
    /// The structs, enums and aliases whose definitions enclose the type at hand.
    pub(super) enclosing: Vec<Item>,
    /// The types of the `#[make]`s whose arguments enclose it.
    pub(super) making: Vec<String>,
    /// Whether a lifetime parameter may stand for `'static` here.
    is_static: bool,
    pub(super) depth: usize,
    /// How many sequences are around the type at hand.
    pub(super) sequences: u32,
    pub(super) unfolding: Unfolding,
    parts: usize,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(
        purpose: Purpose,
        types: &'a mut Types,
        definitions: &'a Definitions,
    ) -> Self {
        Resolver {
            purpose,
            types,
            definitions,
            enums: Vec::new(),
            unbuildable: Vec::new(),
            enclosing: Vec::new(),
            making: Vec::new(),
            is_static: false,
            depth: 0,
            sequences: 0,
            unfolding: Unfolding::default(),
            parts: 0,
        }
    }

    pub(super) fn is_in_field(&self) -> bool {
        matches!(self.purpose, Purpose::Field | Purpose::StandIn)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.parts > MAX_PARTS || self.unfolding.is_too_large()
    }

    pub(super) fn sized(&mut self, ty: &syn::Type, scope: &TypeScope) -> Result<TypeId> {
        let resolved = self.resolve(ty, scope)?;
        if matches!(resolved, Type::Str | Type::Slice(_)) {
            return Err(Error::new(ty, "this type has no size", "put `&` before it"));
        }
        Ok(self.types.intern(resolved))
    }

    pub(super) fn resolve(&mut self, ty: &syn::Type, scope: &TypeScope) -> Result<Type> {
        self.parts += 1;
        if self.depth > MAX_DEPTH || self.is_exhausted() {
            let problem = if self.is_exhausted() {
                format!("this type has more than {MAX_PARTS} parts")
            } else {
                format!("this type is nested more than {MAX_DEPTH} deep")
            };
            return Err(Error::new(
                ty,
                problem,
                "take its parts as separate parameters",
            ));
        }
        self.depth += 1;
        let resolved = self.written(ty, scope);
        self.depth -= 1;
        resolved
    }

    fn written(&mut self, ty: &syn::Type, scope: &TypeScope) -> Result<Type> {
        match ty {
            syn::Type::Group(group) => self.resolve(&group.elem, scope),
            syn::Type::Paren(paren) => self.resolve(&paren.elem, scope),
            syn::Type::Reference(reference) => {
                let referent = self.resolve(&reference.elem, scope)?;
                Ok(Type::Reference {
                    to: self.types.intern(referent),
                    mutable: reference.mutability.is_some(),
                    is_static: (reference.lifetime.as_ref())
                        .is_some_and(|name| self.is_static || name.ident == "static"),
                })
            }
            syn::Type::Slice(slice) => Ok(Type::Slice(
                self.as_items(|this| this.sized(&slice.elem, scope))?,
            )),
            syn::Type::Array(array) => Ok(Type::Array(
                self.sized(&array.elem, scope)?,
                self.length(&array.len, scope)?,
            )),
            syn::Type::Tuple(tuple) => {
                let fields = tuple.elems.iter().map(|field| self.sized(field, scope));
                Ok(Type::Record(
                    RecordKind::Tuple,
                    fields.collect::<Result<_>>()?,
                ))
            }
            syn::Type::Path(path) if path.qself.is_none() => self.path(ty, &path.path, scope),
            _ => Err(self.unsolvable(ty)),
        }
    }

    /// Spells the type, as inside a definition the error cannot point at it.
    pub(super) fn unsolvable(&self, ty: &syn::Type) -> Error {
        let text = text_of(&ty.to_token_stream());
        Error::new(ty, format!("`{text}` cannot be solved for"), SUPPORTED)
    }

    fn path(&mut self, ty: &syn::Type, path: &syn::Path, scope: &TypeScope) -> Result<Type> {
        let (Some(first), Some(last)) = (path.segments.first(), path.segments.last()) else {
            return Err(self.unsolvable(ty));
        };
        if let Some(argument) = scope.binding(&unraw(&first.ident)) {
            return match argument {
                _ if path.segments.len() > 1 => Err(self.unsolvable(ty)),
                Written::Type(written) => self.argument(&written.0, &written.1),
                Written::Own(own) => self.own(own, ty),
                Written::Const(_) => Err(self.unsolvable(ty)),
            };
        }
        if self.purpose != Purpose::Outline
            && let Some(made) = self.made(ty, path, scope)?
        {
            return Ok(made);
        }
        // The usual names in a test need no source.
        if scope.module.is_none()
            && path.segments.len() == 1
            && let Some(known) = self.modelled(path, &last.ident.to_string(), scope)?
        {
            return Ok(known);
        }
        let target = match scope.lookup(path, Namespace::Type, self.definitions) {
            Ok(Some(Resolution { target, rest })) if rest.is_empty() => target,
            Ok(_) => return self.by_spelling(ty, path, scope, None),
            Err(why) => return self.by_spelling(ty, path, scope, Some(why.to_string())),
        };
        match target {
            Target::Primitive(name) => primitive(name).ok_or_else(|| self.unsolvable(ty)),
            Target::Std(name) => self.standard(ty, path, &name, scope),
            Target::Item(item) if self.is_modelled(&item, scope) => {
                self.with_model(ty, path, &item, scope)
            }
            Target::Item(item) => {
                let was_static = self.is_static;
                self.is_static |= has_static_lifetime(&last.arguments);
                let resolved = self.item(ty, path, &item, scope);
                self.is_static = was_static;
                resolved
            }
            Target::Module(_) => Err(self.unsolvable(ty)),
        }
    }

    /// Whether `item` is a model that is named from outside the models, where it may get a stand-in.
    fn is_modelled(&self, item: &Item, scope: &TypeScope) -> bool {
        let is_inside = scope
            .module
            .as_ref()
            .is_some_and(cp_source::Scope::is_model);
        item.scope().is_model() && !is_inside && self.purpose != Purpose::Outline
    }

    /// A generic argument was written outside the definition that uses it, so `Pair<Pair<u8>>` does
    /// not contain itself.
    pub(super) fn argument(&mut self, ty: &syn::Type, scope: &TypeScope) -> Result<Type> {
        let user = self.enclosing.pop();
        let resolved = self.resolve(ty, scope);
        self.enclosing.extend(user);
        resolved
    }

    pub(super) fn item(
        &mut self,
        ty: &syn::Type,
        path: &syn::Path,
        item: &Item,
        scope: &TypeScope,
    ) -> Result<Type> {
        let span = ends(&ty.to_token_stream()).0;
        let written = &path.segments[path.segments.len() - 1].arguments;
        if item.kind() == Kind::Alias {
            let Ok(syn::Item::Type(alias)) = self.definitions.read(item, span) else {
                return self.by_spelling(ty, path, scope, None);
            };
            let arguments = Written::arguments(written, &alias.generics, scope);
            let inside = TypeScope::inside(item, &alias.generics, &arguments);
            return self.within(item, ty, |this| this.resolve(&alias.ty, &inside));
        }
        match OwnType::of(item, self.definitions, span) {
            Ok(mut own) => {
                own.arguments = Written::arguments(written, &own.shape.generics, scope);
                self.own(&own, ty)
            }
            Err(why) if item.kind() == Kind::Enum => {
                self.by_spelling(ty, path, scope, Some(why.message))
            }
            Err(error) => Err(error),
        }
    }

    fn length(&self, length: &syn::Expr, scope: &TypeScope) -> Result<usize> {
        let bound = |path: &syn::Path| scope.binding(&unraw(path.get_ident()?));
        match length {
            syn::Expr::Group(group) => self.length(&group.expr, scope),
            syn::Expr::Paren(paren) => self.length(&paren.expr, scope),
            syn::Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Int(number),
                ..
            }) => Ok(number.base10_parse()?),
            _ if self.definitions.open().is_err() => Err(Error::new(
                length,
                "a macro cannot read this length",
                "write it as a number",
            )),
            syn::Expr::Path(name) => match bound(&name.path) {
                Some(Written::Const(value)) => self.length(&value.0, &value.1),
                _ => translate::array_length(length, scope, self.definitions),
            },
            _ => translate::array_length(length, scope, self.definitions),
        }
    }
}

fn has_static_lifetime(arguments: &PathArguments) -> bool {
    let is_static = |argument: &GenericArgument| matches!(argument, GenericArgument::Lifetime(name) if name.ident == "static");
    matches!(arguments, PathArguments::AngleBracketed(list) if list.args.iter().any(is_static))
}
