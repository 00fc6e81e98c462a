//! Writes a type of a definition with paths that resolve from the test.

use cp_source::{Kind, Namespace, Reader, Scope, Target};
use quote::ToTokens;
use syn::{GenericArgument, GenericParam, PathArguments, Type, TypeParamBound};

/// Each answer is `None` where the test cannot name a part, or the form is an unusual one.
pub(super) struct Spelling<'a> {
    pub(super) reader: &'a Reader,
    /// The test's module.
    pub(super) home: &'a Scope,
    /// Where the definition stands.
    pub(super) scope: Scope,
    pub(super) generics: &'a syn::Generics,
}

impl Spelling<'_> {
    /// The definition's generic parameters with their bounds, and the same as arguments.
    pub(super) fn generics(&self) -> Option<(String, String)> {
        if self.generics.where_clause.is_some() {
            return None;
        }
        let (mut parameters, mut arguments) = (String::new(), String::new());
        for parameter in &self.generics.params {
            let (keyword, name, bounds) = match parameter {
                GenericParam::Lifetime(it) => ("", text(&it.lifetime), text(&it.bounds)),
                GenericParam::Const(it) => ("const", text(&it.ident), self.ty(&it.ty)?),
                GenericParam::Type(it) => {
                    let bounds: Option<Vec<_>> =
                        it.bounds.iter().map(|it| self.bound(it)).collect();
                    ("", text(&it.ident), bounds?.join(" + "))
                }
            };
            parameters += &format!("{keyword} {name}: {bounds}, ");
            arguments += &format!("{name}, ");
        }
        Some((parameters, arguments))
    }

    fn bound(&self, bound: &TypeParamBound) -> Option<String> {
        match bound {
            TypeParamBound::Lifetime(lifetime) => Some(text(lifetime)),
            TypeParamBound::Trait(it) if text(it) == text(&it.path) => self.path(&it.path),
            _ => None,
        }
    }

    pub(super) fn ty(&self, ty: &Type) -> Option<String> {
        Some(match ty {
            Type::Paren(it) => self.ty(&it.elem)?,
            Type::Reference(it) => format!("&{} {}", text(&it.mutability), self.ty(&it.elem)?),
            Type::Slice(it) => format!("[{}]", self.ty(&it.elem)?),
            Type::Array(it) => format!("[{}; {}]", self.ty(&it.elem)?, self.constant(&it.len)?),
            Type::Tuple(it) => {
                let part = |part| Some(self.ty(part)? + ",");
                format!(
                    "({})",
                    it.elems.iter().map(part).collect::<Option<String>>()?
                )
            }
            Type::Path(it) if it.qself.is_none() => self.path(&it.path)?,
            _ => return None,
        })
    }

    fn path(&self, path: &syn::Path) -> Option<String> {
        if self.is_parameter(&path.segments.first()?.ident) {
            return path.get_ident().map(ToString::to_string);
        }
        let name = self.name(path, Namespace::Type)?;
        let arguments = match &path.segments.last()?.arguments {
            PathArguments::None => return Some(name),
            PathArguments::AngleBracketed(list) => list.args.iter(),
            PathArguments::Parenthesized(_) => return None,
        };
        let argument = |argument: &GenericArgument| match argument {
            GenericArgument::Lifetime(lifetime) => Some(text(lifetime)),
            GenericArgument::Type(ty) => self.ty(ty),
            GenericArgument::Const(value) => self.constant(value),
            _ => None,
        };
        let arguments: Option<Vec<String>> = arguments.map(argument).collect();
        Some(format!("{name}<{}>", arguments?.join(", ")))
    }

    fn constant(&self, value: &syn::Expr) -> Option<String> {
        match value {
            syn::Expr::Lit(literal) => Some(text(literal)),
            syn::Expr::Path(it) => match it.path.get_ident() {
                Some(name) if self.is_parameter(name) => Some(text(name)),
                _ => self
                    .name(&it.path, Namespace::Value)
                    .filter(|_| it.qself.is_none()),
            },
            _ => None,
        }
    }

    fn name(&self, path: &syn::Path, namespace: Namespace) -> Option<String> {
        let found = self.reader.resolve(&self.scope, path, namespace).ok()??;
        match found.target {
            _ if !found.rest.is_empty() => None,
            // It may be a trait object, which an old edition writes without `dyn`.
            Target::Item(item) if item.kind() == Kind::Trait && self.generics.params.is_empty() => {
                None
            }
            Target::Item(item) if item.scope().is_model() => {
                Some(format!("__cp::{}", item.identity()))
            }
            Target::Item(item) if !item.has_deprecation() => self.reader.path_to(self.home, &item),
            Target::Std(path) => Some(format!("__cp::{path}")),
            Target::Primitive(name) => Some(format!("__cp::std::primitive::{name}")),
            Target::Item(_) | Target::Module(_) => None,
        }
    }

    fn is_parameter(&self, name: &syn::Ident) -> bool {
        self.generics.type_params().any(|it| it.ident == *name)
            || self.generics.const_params().any(|it| it.ident == *name)
    }
}

fn text(tokens: &dyn ToTokens) -> String {
    tokens.to_token_stream().to_string()
}
