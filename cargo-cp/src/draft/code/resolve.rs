//! From types as they are written to [`Ty`].

use cp_lang::tokens::unraw;
use cp_source::{Associated, Item, Kind, Namespace, Resolution, Scope, Target};
use syn::{GenericArgument, GenericParam, PathArguments, Type, TypeParamBound};

use super::{Borrow, Codebase, Ty};

/// Aliases and associated types that lead through more others than this are not followed.
const MAX_DEPTH: usize = 16;

/// What names mean at some place.
#[derive(Clone)]
pub struct Names {
    pub scope: Scope,
    /// `Self` and generic parameters. A later one wins.
    pub bindings: Vec<(String, Ty)>,
    /// The impl around the place, which has its associated types.
    pub block: Option<Item>,
    depth: usize,
}

/// A field of a struct or a variant. That of a tuple struct has its position as its name.
pub struct Field {
    pub name: String,
    pub ty: Ty,
}

impl Names {
    pub fn at(scope: Scope) -> Self {
        Self {
            scope,
            bindings: Vec::new(),
            block: None,
            depth: 0,
        }
    }

    pub fn bound(&self, name: &str) -> Option<&Ty> {
        let binding = self.bindings.iter().rfind(|(known, _)| known == name);
        binding.map(|(_, ty)| ty)
    }

    /// Binds the parameters among `generics` that `written` holds, so that it becomes `actual`.
    pub fn unify(&mut self, generics: &syn::Generics, written: &Type, actual: &Ty) {
        match (written, actual) {
            (Type::Reference(written), Ty::Reference(_, actual)) => {
                self.unify(generics, &written.elem, actual);
            }
            (Type::Slice(written), _) => {
                if let Some(item) = actual.element() {
                    self.unify(generics, &written.elem, item);
                }
            }
            (Type::Path(written), _) => match written.path.get_ident().map(unraw) {
                Some(name) if parameters(generics).any(|it| it == name) => {
                    self.bindings.push((name, actual.clone()));
                }
                _ => {
                    for (written, actual) in type_arguments(&written.path).zip(actual.parts()) {
                        self.unify(generics, written, actual);
                    }
                }
            },
            _ => {}
        }
    }
}

/// The names of the type and `const` parameters.
pub(super) fn parameters(generics: &syn::Generics) -> impl Iterator<Item = String> {
    generics.params.iter().filter_map(|it| match it {
        GenericParam::Type(parameter) => Some(unraw(&parameter.ident)),
        GenericParam::Const(parameter) => Some(unraw(&parameter.ident)),
        GenericParam::Lifetime(_) => None,
    })
}

pub(super) fn arguments(path: &syn::Path) -> impl Iterator<Item = &GenericArgument> {
    let list = path.segments.last().and_then(|it| match &it.arguments {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    });
    list.into_iter().flatten()
}

fn type_arguments(path: &syn::Path) -> impl Iterator<Item = &Type> {
    arguments(path).filter_map(|it| match it {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

/// The `T` of `Iterator<Item = T>`.
pub(super) fn stated_item(path: &syn::Path) -> Option<&Type> {
    arguments(path).find_map(|it| match it {
        GenericArgument::AssocType(stated) if stated.ident == "Item" => Some(&stated.ty),
        _ => None,
    })
}

pub(super) fn traits<'a>(
    bounds: impl IntoIterator<Item = &'a TypeParamBound>,
) -> impl Iterator<Item = (String, &'a syn::Path)> {
    bounds.into_iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(it) => Some((unraw(&it.path.segments.last()?.ident), &it.path)),
        _ => None,
    })
}

impl Codebase {
    pub fn ty(&self, written: &Type, names: &Names) -> Ty {
        let inner = |ty: &Type| Box::new(self.ty(ty, names));
        match written {
            _ if names.depth > MAX_DEPTH => Ty::Unknown,
            Type::Paren(ty) => self.ty(&ty.elem, names),
            Type::Slice(slice) => Ty::Slice(inner(&slice.elem)),
            Type::Array(it) => Ty::Array(inner(&it.elem), self.length(&it.len, names).into()),
            Type::Tuple(tuple) => Ty::Tuple(tuple.elems.iter().map(|ty| *inner(ty)).collect()),
            Type::Reference(reference) => {
                let borrow = match (&reference.mutability, &reference.lifetime) {
                    (Some(_), _) => Borrow::Mutable,
                    (None, Some(lifetime)) if lifetime.ident == "static" => Borrow::Static,
                    (None, _) => Borrow::Shared,
                };
                Ty::Reference(borrow, inner(&reference.elem))
            }
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => {
                match traits(bounds).find(|(name, _)| name.ends_with("Iterator")) {
                    Some((name, path)) if name != "IntoIterator" => {
                        Ty::Iterator(stated_item(path).map(inner).unwrap_or_default())
                    }
                    _ => Ty::Opaque(traits(bounds).map(|(name, _)| name).collect()),
                }
            }
            Type::Path(path) => match (&path.qself, path.path.segments.last()) {
                (Some(of), Some(last)) => self.associated_type(&inner(&of.ty), &unraw(&last.ident)),
                _ => self.named_type(&path.path, names),
            },
            _ => Ty::Unknown,
        }
    }

    pub fn named_type(&self, path: &syn::Path, names: &Names) -> Ty {
        let words: Vec<String> = path.segments.iter().map(|it| unraw(&it.ident)).collect();
        match (names.bound(&words[0]), &words[1..]) {
            (Some(ty), []) => return ty.clone(),
            (Some(ty), [name]) => {
                let block = names.block.as_ref().filter(|_| words[0] == "Self");
                return match block.and_then(|block| block.member(name).ok()?) {
                    Some(alias) => self.expanded(&alias, &[], names),
                    None => self.associated_type(ty, name),
                };
            }
            _ => {}
        }
        let Some(Resolution { target, rest }) = self.resolve(&names.scope, path, Namespace::Type)
        else {
            return Ty::Unknown;
        };
        let arguments = self.arguments(path, names);
        let standard = |path: &str| Ty::Std(path.to_owned(), Vec::new());
        match target {
            _ if !rest.is_empty() => Ty::Unknown,
            Target::Primitive(name) => Ty::Primitive(name),
            Target::Std(path) => match (path.as_str(), &arguments[..]) {
                ("std::io::Result", [ty]) => ty.clone().or_error(standard("std::io::Error")),
                ("std::fmt::Result", _) => Ty::Tuple(vec![]).or_error(standard("std::fmt::Error")),
                _ => Ty::Std(path, arguments),
            },
            Target::Item(item) => match item.kind() {
                Kind::Alias => self.expanded(&item, &arguments, names),
                Kind::Struct | Kind::Enum => Ty::Own(item, arguments),
                _ => Ty::Unknown,
            },
            Target::Module(_) => Ty::Unknown,
        }
    }

    /// The type and `const` arguments of a path's last segment.
    pub(super) fn arguments(&self, path: &syn::Path, names: &Names) -> Vec<Ty> {
        let argument = |argument: &GenericArgument| match argument {
            GenericArgument::Type(ty) => Some(self.ty(ty, names)),
            GenericArgument::Const(value) => Some(self.length(value, names)),
            _ => None,
        };
        arguments(path).filter_map(argument).collect()
    }

    fn expanded(&self, alias: &Item, arguments: &[Ty], outer: &Names) -> Ty {
        let Ok(syntax) = self.syntax(alias) else {
            return Ty::Unknown;
        };
        let syn::Item::Type(definition) = &syntax.item else {
            return Ty::Unknown;
        };
        let mut names = self.inside(alias, &definition.generics, arguments, outer.depth + 1);
        if alias.owner().is_some() {
            names.bindings.splice(0..0, outer.bindings.clone());
            names.block = outer.block.clone();
        }
        self.ty(&definition.ty, &names)
    }

    fn inside(&self, item: &Item, generics: &syn::Generics, given: &[Ty], depth: usize) -> Names {
        let mut names = Names::at(item.scope());
        names.depth = depth;
        (names.bindings).extend(parameters(generics).zip(given.iter().cloned()));
        for parameter in generics.type_params() {
            if let (None, Some((_, default))) =
                (names.bound(&unraw(&parameter.ident)), &parameter.default)
            {
                let ty = self.ty(default, &names);
                names.bindings.push((unraw(&parameter.ident), ty));
            }
        }
        names
    }

    /// Such as the `Item` of an iterator.
    pub fn associated_type(&self, ty: &Ty, name: &str) -> Ty {
        let Ty::Own(item, _) = ty else {
            return Ty::Unknown;
        };
        let index = self.index(&item.scope());
        let found = index.trait_impls.iter().find_map(|(block, _)| {
            let alias = block.member(name).ok()??;
            (self.reader.type_of(block).ok()? == ty.target()).then_some((block, alias))
        });
        found.map_or(Ty::Unknown, |(block, alias)| {
            self.expanded(&alias, &[], &self.in_impl(block, ty))
        })
    }

    /// The names inside an impl, where `Self` is `ty`.
    pub fn in_impl(&self, block: &Item, ty: &Ty) -> Names {
        let mut names = Names::at(block.scope());
        names.block = Some(block.clone());
        if let Ok(syntax) = self.syntax(block)
            && let syn::Item::Impl(header) = &syntax.item
        {
            names.unify(&header.generics, &header.self_ty, ty);
        }
        names.bindings.push(("Self".to_owned(), ty.clone()));
        names
    }

    /// The members `name` of a type, as they are seen from `scope`.
    pub fn members(&self, scope: &Scope, ty: &Ty, name: &str) -> Vec<Associated> {
        let found = ty
            .target()
            .map(|it| self.reader.associated(scope, &it, name));
        found.and_then(Result::ok).unwrap_or_default()
    }

    /// The fields of a struct, or of the enum's variant of that name.
    pub fn fields(&self, ty: &Ty, variant: &str) -> Vec<Field> {
        let Ty::Own(item, arguments) = ty else {
            return Vec::new();
        };
        let Ok(syntax) = self.syntax(item) else {
            return Vec::new();
        };
        let (generics, fields) = match &syntax.item {
            syn::Item::Struct(it) => (&it.generics, Some(&it.fields)),
            syn::Item::Enum(it) => {
                let found = it.variants.iter().find(|it| unraw(&it.ident) == variant);
                (&it.generics, found.map(|it| &it.fields))
            }
            _ => return Vec::new(),
        };
        let mut names = self.inside(item, generics, arguments, 0);
        names.bindings.push(("Self".to_owned(), ty.clone()));
        let field = |(position, field): (usize, &syn::Field)| Field {
            name: (field.ident.as_ref()).map_or(position.to_string(), ToString::to_string),
            ty: self.ty(&field.ty, &names),
        };
        fields
            .into_iter()
            .flatten()
            .enumerate()
            .map(field)
            .collect()
    }

    /// A literal, a `const` parameter, or a constant that is one of those.
    fn length(&self, length: &syn::Expr, names: &Names) -> Ty {
        let named = |path: &syn::Path| {
            if let Some(bound) = path.get_ident().and_then(|it| names.bound(&unraw(it))) {
                return Some(bound.clone());
            }
            let found = self.resolve(&names.scope, path, Namespace::Value);
            let Target::Item(item) = found?.target else {
                return None;
            };
            let mut inner = Names::at(item.scope());
            inner.depth = names.depth + 1;
            Some(self.length(self.syntax(&item).ok()?.constant()?.1, &inner))
        };
        match length {
            syn::Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Int(number),
                ..
            }) => Ty::Constant(number.base10_digits().to_owned()),
            syn::Expr::Path(path) if names.depth < MAX_DEPTH => {
                named(&path.path).unwrap_or_default()
            }
            _ => Ty::Unknown,
        }
    }
}
