//! What `Self` and the generic parameters stand for in one call.

use cp_source::{Namespace, Target};
use proc_macro2::{TokenStream, TokenTree};
use syn::{FnArg, GenericArgument, GenericParam};

use super::context::Context;
use super::hints::{Hint, generic_arguments};
use super::invoke::Callee;
use super::symbol::{Symbol, Tokens};
use super::{hints, invoke};
use crate::error::Result;
use crate::tokens::unraw;
use crate::types::{TypeScope, Written};

/// The generic parameters of a call, each with its argument once that is found.
struct Unknowns(Vec<(String, Option<Written>)>);

/// The scope inside `callee`. A parameter is taken from the turbofish, the type of `Self`, the
/// arguments or the expected result, and stays `_` if none tells.
pub(super) fn scope(
    cx: &mut Context<'_>,
    callee: &Callee,
    signature: Option<&syn::Signature>,
    arguments: &[&Symbol],
    tokens: Tokens<'_>,
) -> Result<TypeScope> {
    let header = header(cx, callee, tokens)?;
    let mut unknowns = Unknowns(Vec::new());
    if let Some(header) = &header {
        unknowns.declare(&header.generics, &[]);
        if let Some(own) = callee.self_type.as_ref() {
            unknowns.learn_type(cx, &header.self_ty, own);
        }
    }
    if let Some(signature) = signature {
        unknowns.declare(&signature.generics, &callee.generics);
        for (input, argument) in signature.inputs.iter().zip(arguments) {
            if let FnArg::Typed(typed) = input {
                unknowns.learn_value(cx, &typed.ty, argument);
            }
        }
        if let (syn::ReturnType::Type(_, ty), Some(result)) = (&signature.output, &callee.result) {
            unknowns.learn_type(cx, ty, result);
        }
    }
    let unknown = || Written::ty(&syn::parse_quote!(_), &TypeScope::default());
    let mut scope = TypeScope {
        module: Some(callee.item.scope()),
        bindings: (unknowns.0.into_iter())
            .map(|(name, argument)| (name, argument.unwrap_or_else(unknown)))
            .collect(),
    };
    if let (Some(header), Some(block)) = (header, &callee.block) {
        let at_impl = TypeScope {
            module: Some(block.scope()),
            ..scope.clone()
        };
        (scope.bindings).push(("Self".to_owned(), Written::ty(&header.self_ty, &at_impl)));
    }
    Ok(scope)
}

fn header(
    cx: &mut Context<'_>,
    callee: &Callee,
    tokens: Tokens<'_>,
) -> Result<Option<syn::ItemImpl>> {
    let Some(block) = &callee.block else {
        return Ok(None);
    };
    Ok(match &*invoke::syntax(cx, block, tokens)? {
        syn::Item::Impl(header) => Some(header.clone()),
        _ => None,
    })
}

impl Unknowns {
    fn declare(&mut self, generics: &syn::Generics, given: &[Written]) {
        let is_stated = |written: &Written| !matches!(written, Written::Type(ty) if matches!(ty.0, syn::Type::Infer(_)));
        for (position, name) in names(generics).into_iter().enumerate() {
            self.0
                .push((name, given.get(position).cloned().filter(is_stated)));
        }
    }

    /// The open parameter that `tokens` are the name of.
    fn open(&mut self, tokens: Tokens<'_>) -> Option<&mut Option<Written>> {
        if self.0.iter().all(|(_, argument)| argument.is_some()) {
            return None;
        }
        let name = tokens.to_token_stream().to_string();
        let found = self
            .0
            .iter_mut()
            .find(|(known, argument)| *known == name && argument.is_none());
        found.map(|(_, argument)| argument)
    }

    fn learn_type(&mut self, cx: &Context<'_>, pattern: &syn::Type, actual: &Hint) {
        let pattern = actual.part(pattern);
        if let Some(open) = self.open(pattern.ty()) {
            *open = Some(actual.written());
        } else if let (Some(pattern), Some(actual)) = (pattern.content(), actual.content()) {
            self.learn_type(cx, pattern.ty(), &actual);
        } else if let Some(own) = actual.own(cx).filter(|_| !self.0.is_empty()) {
            for (parameter, argument) in arguments_of(pattern.ty()).into_iter().zip(own.arguments) {
                if let Some(open) = self.open(parameter) {
                    *open = Some(argument);
                }
            }
        }
    }

    fn learn_value(&mut self, cx: &Context<'_>, pattern: &syn::Type, value: &Symbol) {
        let first_item = match value {
            Symbol::Array(items) => items.first(),
            Symbol::Items(items) => Some(&items.item),
            Symbol::Sum(_, sum) => sum.others[0].fields.first(),
            _ => None,
        };
        let item = match (pattern, value) {
            (syn::Type::Reference(reference), _) => {
                return self.learn_value(cx, &reference.elem, value);
            }
            (syn::Type::Tuple(tuple), Symbol::Record(_, parts)) => {
                return (tuple.elems.iter().zip(parts))
                    .for_each(|(ty, part)| self.learn_value(cx, ty, part));
            }
            (syn::Type::Array(array), _) => {
                if let (Some(open), Symbol::Array(items)) = (self.open(&array.len), value) {
                    let length = proc_macro2::Literal::usize_suffixed(items.len());
                    *open = Some(Written::Const(
                        (syn::parse_quote!(#length), TypeScope::default()).into(),
                    ));
                }
                Some(&*array.elem)
            }
            (syn::Type::Slice(slice), _) => Some(&*slice.elem),
            _ => match arguments_of(pattern).first() {
                Some(GenericArgument::Type(ty)) => Some(ty),
                _ => None,
            },
        };
        match (item.zip(first_item), hints::of_value(cx, value)) {
            (Some((ty, item)), _) => self.learn_value(cx, ty, item),
            (None, Some(actual)) => self.learn_type(cx, pattern, &actual),
            (None, None) => {}
        }
    }
}

fn arguments_of(ty: &syn::Type) -> Vec<&GenericArgument> {
    let syn::Type::Path(path) = ty else {
        return Vec::new();
    };
    let last = path.path.segments.last();
    last.into_iter()
        .flat_map(|last| generic_arguments(&last.arguments))
        .collect()
}

/// The generic parameters of a callee and of its impl.
pub(super) fn declared(
    cx: &mut Context<'_>,
    callee: &Callee,
    signature: Option<&syn::Signature>,
    tokens: Tokens<'_>,
) -> Result<syn::Generics> {
    let mut all = header(cx, callee, tokens)?
        .map(|header| header.generics)
        .unwrap_or_default();
    all.params.extend(
        signature
            .iter()
            .flat_map(|signature| signature.generics.params.clone()),
    );
    Ok(all)
}

pub(super) fn names(generics: &syn::Generics) -> Vec<String> {
    let name = |parameter: &GenericParam| match parameter {
        GenericParam::Type(ty) => Some(unraw(&ty.ident)),
        GenericParam::Const(constant) => Some(unraw(&constant.ident)),
        GenericParam::Lifetime(_) => None,
    };
    generics.params.iter().filter_map(name).collect()
}

/// The arguments of a turbofish.
pub(super) fn stated<'g>(
    cx: &Context<'_>,
    arguments: impl Iterator<Item = &'g GenericArgument>,
) -> Vec<Written> {
    let scope = &cx.environment.types;
    let each = arguments.filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(Written::ty(ty, scope)),
        GenericArgument::Const(value) => {
            Some(Written::Const((value.clone(), scope.clone()).into()))
        }
        _ => None,
    });
    each.collect()
}

pub(super) fn trait_of(cx: &Context<'_>, callee: &Callee) -> Option<Target> {
    let (reader, _) = cx.names.definitions.open().ok()?;
    reader.trait_of(callee.block.as_ref()?).ok()?
}

/// Whether the impl may be for the callee's `Self`: `impl Id<u8>` is not for an `Id<u16>`.
pub(super) fn applies(cx: &mut Context<'_>, callee: &Callee, tokens: Tokens<'_>) -> Result<bool> {
    let actual = callee.self_type.as_ref().and_then(|ty| ty.own(cx));
    let Some(actual) = actual.filter(|own| !own.arguments.is_empty()) else {
        return Ok(true);
    };
    let scope = self::scope(cx, callee, None, &[], tokens)?;
    let Some(wanted) = Hint::new(&syn::parse_quote!(Self), &scope).own(cx) else {
        return Ok(true);
    };
    let mut outline = |argument: &Written| match argument {
        Written::Type(ty) => Hint::new(&ty.0, &ty.1).identity(cx),
        Written::Own(own) => Some(own.shape.item.identity()),
        Written::Const(_) => None,
    };
    let mut pairs = actual.arguments.iter().zip(&wanted.arguments);
    Ok(pairs.all(|(a, b)| outline(a).zip(outline(b)).is_none_or(|(a, b)| a == b)))
}

/// The traits that the generic parameters of a callee and of its impl are said to have, and the
/// trait that it is a default of.
pub(super) fn bounds(
    cx: &mut Context<'_>,
    callee: &Callee,
    signature: Option<&syn::Signature>,
    tokens: Tokens<'_>,
) -> Result<Vec<Target>> {
    let header = header(cx, callee, tokens)?;
    let all =
        (header.iter().map(|header| &header.generics)).chain(signature.map(|it| &it.generics));
    let mut written = Vec::new();
    for generics in all {
        written.extend(
            generics
                .type_params()
                .flat_map(|parameter| &parameter.bounds),
        );
        for predicate in generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates)
        {
            if let syn::WherePredicate::Type(bounded) = predicate {
                written.extend(&bounded.bounds);
            }
        }
    }
    let inputs = signature.iter().flat_map(|signature| &signature.inputs);
    let opaque: Vec<Hint> = (inputs.filter_map(|input| match input {
        FnArg::Typed(typed) => Some(Hint::new(&typed.ty, &TypeScope::default())),
        FnArg::Receiver(_) => None,
    }))
    .collect();
    for hint in &opaque {
        if let syn::Type::ImplTrait(ty) = hint.ty() {
            written.extend(&ty.bounds);
        }
    }
    let mut traits = resolved(cx, &callee.item, written);
    let owner = callee
        .item
        .owner()
        .filter(|owner| owner.kind() == cp_source::Kind::Trait);
    traits.extend(owner.cloned().map(Target::Item));
    let mut position = 0;
    while let Some(bound) = traits.get(position).cloned() {
        position += 1;
        if let Target::Item(item) = bound
            && let syn::Item::Trait(syntax) = &*invoke::syntax(cx, &item, tokens)?
        {
            let mut inherited = resolved(cx, &item, syntax.supertraits.iter().collect());
            inherited.retain(|other| !traits.contains(other));
            traits.append(&mut inherited);
        }
    }
    Ok(traits)
}

fn resolved(
    cx: &Context<'_>,
    item: &cp_source::Item,
    bounds: Vec<&syn::TypeParamBound>,
) -> Vec<Target> {
    let resolve = |bound: &syn::TypeParamBound| {
        let (syn::TypeParamBound::Trait(bound), (reader, _)) =
            (bound, cx.names.definitions.open().ok()?)
        else {
            return None;
        };
        Some(
            reader
                .resolve(&item.scope(), &bound.path, Namespace::Type)
                .ok()??
                .target,
        )
    };
    bounds.into_iter().filter_map(resolve).collect()
}

/// Whether some word of `tokens` is a wanted one.
pub(super) fn mentions(tokens: Tokens<'_>, is_wanted: &dyn Fn(&str) -> bool) -> bool {
    fn search(tokens: TokenStream, is_wanted: &dyn Fn(&str) -> bool) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(word) => is_wanted(&word.to_string()),
            TokenTree::Group(group) => search(group.stream(), is_wanted),
            _ => false,
        })
    }
    search(tokens.to_token_stream(), is_wanted)
}
