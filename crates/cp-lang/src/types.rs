//! Resolves written types into the table of types.

use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{IntType, RecordKind};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments};

use crate::definitions::Definitions;
use crate::error::{Error, Result};

const SUPPORTED: &str = "conditions describe integers, floats, `bool`, `char`, enums, strings, \
    `Vec`, slices, arrays, sets of integers, `Option`, tuples and references to these; \
    for any other type, list its values with `#[values(..)]`";
const MAX_DEPTH: usize = 32;

/// A written type's entry in the table.
#[derive(Clone, Debug)]
pub struct ResolvedType {
    pub id: TypeId,
    /// The table has only the text of each enum's path, which cannot spell `$crate`.
    enums: Vec<(String, TokenStream)>,
}

impl ResolvedType {
    /// Adds `written` to `types`, or says what to write instead.
    pub fn new(written: &syn::Type, types: &mut Types, _: &Definitions) -> Result<Self> {
        let mut resolver = Resolver {
            types,
            enums: Vec::new(),
        };
        let id = resolver.sized(written, 0)?;
        Ok(Self {
            id,
            enums: resolver.enums,
        })
    }

    /// The user's own tokens for the [`Type::Enum`] with this path.
    pub fn enum_tokens(&self, path: &str) -> Option<&TokenStream> {
        let found = self.enums.iter().find(|(known, _)| known == path);
        found.map(|(_, tokens)| tokens)
    }
}

fn unsupported(ty: &syn::Type) -> Error {
    Error::new(ty, "inputs of this type cannot be solved for", SUPPORTED)
}

struct Resolver<'a> {
    types: &'a mut Types,
    enums: Vec<(String, TokenStream)>,
}

impl Resolver<'_> {
    fn sized(&mut self, ty: &syn::Type, depth: usize) -> Result<TypeId> {
        let resolved = self.resolve(ty, depth)?;
        if matches!(resolved, Type::Str | Type::Slice(_)) {
            return Err(Error::new(ty, "this type has no size", "put `&` before it"));
        }
        Ok(self.types.intern(resolved))
    }

    fn resolve(&mut self, ty: &syn::Type, depth: usize) -> Result<Type> {
        if depth > MAX_DEPTH {
            let problem = format!("this type is nested more than {MAX_DEPTH} deep");
            return Err(Error::new(
                ty,
                &problem,
                "take its parts as separate parameters",
            ));
        }
        let mut inner = |ty: &syn::Type| self.sized(ty, depth + 1);
        match ty {
            syn::Type::Group(group) => self.resolve(&group.elem, depth + 1),
            syn::Type::Paren(paren) => self.resolve(&paren.elem, depth + 1),
            syn::Type::Reference(reference) => {
                let referent = self.resolve(&reference.elem, depth + 1)?;
                Ok(Type::Reference {
                    to: self.types.intern(referent),
                    mutable: reference.mutability.is_some(),
                    is_static: (reference.lifetime.as_ref())
                        .is_some_and(|name| name.ident == "static"),
                })
            }
            syn::Type::Slice(slice) => Ok(Type::Slice(inner(&slice.elem)?)),
            syn::Type::Array(array) => {
                Ok(Type::Array(inner(&array.elem)?, array_length(&array.len)?))
            }
            syn::Type::Tuple(tuple) => Ok(Type::Record(
                RecordKind::Tuple,
                tuple.elems.iter().map(inner).collect::<Result<_>>()?,
            )),
            syn::Type::Path(path) if path.qself.is_none() => self.path(ty, &path.path, depth),
            _ => Err(unsupported(ty)),
        }
    }

    fn path(&mut self, ty: &syn::Type, path: &syn::Path, depth: usize) -> Result<Type> {
        let names: Vec<String> = path
            .segments
            .iter()
            .map(|part| part.ident.to_string())
            .collect();
        let (Some(last), Some(name)) = (path.segments.last(), names.last()) else {
            return Err(unsupported(ty));
        };
        let is_standard = names.len() == 1
            || matches!(names[0].as_str(), "std" | "core" | "alloc" | "collections");
        if path.segments.iter().all(|part| part.arguments.is_none()) {
            let root = if path.leading_colon.is_some() {
                "::"
            } else {
                ""
            };
            let known = if is_standard { primitive(name) } else { None };
            return Ok(known.unwrap_or_else(|| {
                let path = format!("{root}{}", names.join("::"));
                self.enums.push((path.clone(), ty.to_token_stream()));
                Type::Enum(path)
            }));
        }
        let argument = match &last.arguments {
            PathArguments::AngleBracketed(list) if is_standard && list.args.len() == 1 => {
                &list.args[0]
            }
            _ => return Err(unsupported(ty)),
        };
        let GenericArgument::Type(argument) = argument else {
            return Err(unsupported(ty));
        };
        let member = |this: &mut Self| {
            let id = this.sized(argument, depth + 1)?;
            let Type::Int(member) = this.types[id] else {
                return Err(Error::new(
                    argument,
                    "only sets of integers can be solved for",
                    "take a set of integers or a `Vec`, and convert it in the test's body",
                ));
            };
            Ok(member)
        };
        match name.as_str() {
            "Option" => self.sized(argument, depth + 1).map(Type::option),
            "Vec" => self.sized(argument, depth + 1).map(Type::Vec),
            "BTreeSet" => member(self).map(Type::BTreeSet),
            "HashSet" => member(self).map(Type::HashSet),
            _ => Err(unsupported(ty)),
        }
    }
}

fn primitive(name: &str) -> Option<Type> {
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

fn array_length(length: &syn::Expr) -> Result<usize> {
    match length {
        syn::Expr::Group(group) => array_length(&group.expr),
        syn::Expr::Paren(paren) => array_length(&paren.expr),
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Int(number),
            ..
        }) => Ok(number.base10_parse()?),
        _ => Err(Error::new(
            length,
            "a macro cannot read this length",
            "write it as a number",
        )),
    }
}
