//! What the names in a type mean where it is written.

use std::rc::Rc;

use cp_source::{Item, Namespace, Resolution, Scope, Unreadable};
use proc_macro2::Span;
use syn::{GenericArgument, GenericParam, PathArguments};

use super::Shape;
use crate::definitions::Definitions;
use crate::error::Result;
use crate::tokens::unraw;

#[derive(Clone, Default)]
pub(crate) struct TypeScope {
    /// `None` for the test's own module.
    pub(crate) module: Option<Scope>,
    /// The generic parameters and `Self`.
    pub(crate) bindings: Vec<(String, Written)>,
}

/// A generic argument, with the scope that it was written in.
#[derive(Clone)]
pub(crate) enum Written {
    Type(Rc<(syn::Type, TypeScope)>),
    Const(Rc<(syn::Expr, TypeScope)>),
    Own(OwnType),
}

/// One of the user's structs or enums.
#[derive(Clone)]
pub(crate) struct OwnType {
    pub(crate) shape: Rc<Shape>,
    /// For its type and const parameters. Empty where they are left to inference.
    pub(crate) arguments: Vec<Written>,
}

impl TypeScope {
    pub(crate) fn binding(&self, name: &str) -> Option<&Written> {
        let found = self.bindings.iter().rfind(|(known, _)| known == name);
        found.map(|(_, written)| written)
    }

    /// What a path names, other than a generic parameter or `Self`.
    pub(crate) fn lookup(
        &self,
        path: &syn::Path,
        namespace: Namespace,
        definitions: &Definitions,
    ) -> Result<Option<Resolution>, Unreadable> {
        let (reader, home) = definitions.open()?;
        reader.resolve(self.module.as_ref().unwrap_or(&home), path, namespace)
    }

    /// The scope inside a generic `item`. A parameter without an argument takes its default.
    pub(super) fn inside(item: &Item, generics: &syn::Generics, arguments: &[Written]) -> Self {
        let mut scope = TypeScope {
            module: Some(item.scope()),
            bindings: Vec::new(),
        };
        let mut arguments = arguments.iter().cloned();
        for parameter in &generics.params {
            let (name, default) = match parameter {
                GenericParam::Type(ty) => {
                    let default = ty.default.as_ref().map(|(_, ty)| Written::ty(ty, &scope));
                    (&ty.ident, default)
                }
                GenericParam::Const(constant) => {
                    let default = (constant.default.as_ref())
                        .map(|(_, value)| Written::constant(value.clone(), &scope));
                    (&constant.ident, default)
                }
                GenericParam::Lifetime(_) => continue,
            };
            // An unknown argument must still hide an item of the parameter's name.
            let unknown = || Written::ty(&syn::parse_quote!(_), &scope);
            let argument = arguments.next().or(default).unwrap_or_else(unknown);
            scope.bindings.push((unraw(name), argument));
        }
        scope
    }
}

impl Written {
    pub(crate) fn ty(ty: &syn::Type, scope: &TypeScope) -> Self {
        Written::Type(Rc::new((ty.clone(), scope.clone())))
    }

    fn constant(value: syn::Expr, scope: &TypeScope) -> Self {
        Written::Const(Rc::new((value, scope.clone())))
    }

    /// The arguments that `written` gives to the type and const parameters of `generics`.
    pub(super) fn arguments(
        written: &PathArguments,
        generics: &syn::Generics,
        scope: &TypeScope,
    ) -> Vec<Self> {
        let PathArguments::AngleBracketed(list) = written else {
            return Vec::new();
        };
        let arguments =
            (list.args.iter()).filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)));
        let parameters = (generics.params.iter())
            .filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        let argument = |pair: (&GenericArgument, &GenericParam)| match pair {
            // A constant's name parses as a type.
            (GenericArgument::Type(name), GenericParam::Const(_)) => {
                let value = syn::parse2(quote::ToTokens::to_token_stream(name)).ok()?;
                Some(Written::constant(value, scope))
            }
            (GenericArgument::Type(ty), _) => Some(Written::ty(ty, scope)),
            (GenericArgument::Const(value), _) => Some(Written::constant(value.clone(), scope)),
            _ => None,
        };
        arguments.zip(parameters).map_while(argument).collect()
    }
}

impl OwnType {
    /// A struct or an enum, with its arguments left to inference.
    pub(crate) fn of(item: &Item, definitions: &Definitions, span: Span) -> Result<Self> {
        Ok(OwnType {
            shape: Shape::read(item, definitions, span)?,
            arguments: Vec::new(),
        })
    }

    /// Where the types of its fields are resolved.
    pub(crate) fn scope(&self) -> TypeScope {
        let shape = &self.shape;
        let mut scope = TypeScope::inside(&shape.item, &shape.generics, &self.arguments);
        let own = Written::Own(self.clone());
        scope.bindings.push(("Self".to_owned(), own));
        scope
    }

    pub(crate) fn name(&self) -> &str {
        self.shape.item.name()
    }

    /// Whether both have one definition. That their arguments agree is left to the compiler.
    pub(crate) fn is(&self, other: &OwnType) -> bool {
        self.shape.item == other.shape.item
    }
}
