//! The types that a body states, which decide its literals and what `into` or `parse` gives.
//!
//! Symbols carry their own types, so most code needs none of this. In `let n: u8 = s.parse()?`,
//! though, the type must travel from the `let` to the call.

use std::rc::Rc;

use cp_ir::term::{FloatType, Term};
use cp_ir::types::Type;
use cp_source::{Kind, Namespace, Target};
use syn::{Expr, GenericArgument, PathArguments, Stmt};

use super::context::Context;
use super::expressions::bare;
use super::symbol::{Family, Symbol};
use super::{floats, places, typing};
use crate::error::Result;
use crate::types::{self, OwnType, TypeScope, Written};

/// A written type, with the scope that gives its names their meaning.
#[derive(Clone)]
pub(super) struct Hint(Rc<(syn::Type, TypeScope)>);

impl Hint {
    pub(super) fn new(mut ty: &syn::Type, scope: &TypeScope) -> Hint {
        loop {
            ty = match ty {
                syn::Type::Reference(reference) => &reference.elem,
                syn::Type::Paren(paren) => &paren.elem,
                syn::Type::Group(group) => &group.elem,
                _ => return Hint(Rc::new((ty.clone(), scope.clone()))),
            };
        }
    }

    pub(super) fn named(name: &str) -> Hint {
        let name = syn::Ident::new(name, proc_macro2::Span::call_site());
        Hint::new(&syn::parse_quote!(#name), &TypeScope::default())
    }

    pub(super) fn of_own(own: &OwnType) -> Hint {
        let scope = TypeScope {
            module: None,
            bindings: vec![("Self".to_owned(), Written::Own(own.clone()))],
        };
        Hint::new(&syn::parse_quote!(Self), &scope)
    }

    pub(super) fn ty(&self) -> &syn::Type {
        &self.0.0
    }

    pub(super) fn scope(&self) -> &TypeScope {
        &self.0.1
    }

    pub(super) fn written(&self) -> Written {
        Written::ty(self.ty(), self.scope())
    }

    pub(super) fn part(&self, ty: &syn::Type) -> Hint {
        Hint::new(ty, self.scope())
    }

    pub(super) fn outline(&self, cx: &mut Context<'_>) -> Option<Type> {
        let outline = types::outline(self.ty(), self.scope(), cx.types, &cx.names.definitions);
        match outline.ok()? {
            Type::Reference { to, .. } => Some(cx.types.referent(to).clone()),
            other => Some(other),
        }
    }

    pub(super) fn own(&self, cx: &Context<'_>) -> Option<OwnType> {
        types::own_type(self.ty(), self.scope(), &cx.names.definitions).ok()?
    }

    /// Text that two types share only if they are the same, apart from references.
    pub(super) fn identity(&self, cx: &mut Context<'_>) -> Option<String> {
        match self.own(cx) {
            Some(own) => Some(own.shape.item.identity()),
            None => Some(format!("{:?}", self.outline(cx)?)),
        }
    }

    /// The name of the type of `std` that this is, such as `u8` or `Vec`.
    pub(super) fn standard_name(&self, cx: &mut Context<'_>) -> Option<&'static str> {
        let Some(outline) = self.outline(cx) else {
            return ["Vec", "Option"]
                .into_iter()
                .find(|name| self.is_named(name));
        };
        Some(match outline {
            Type::Int(ty) => ty.name(),
            Type::Bool => "bool",
            Type::Char => "char",
            Type::F32 => "f32",
            Type::F64 => "f64",
            Type::Str => "str",
            Type::String => "String",
            Type::Vec(_) => "Vec",
            Type::Sum(cp_ir::value::SumKind::Option, _) => "Option",
            _ => return None,
        })
    }

    fn is_named(&self, name: &str) -> bool {
        let syn::Type::Path(path) = self.ty() else {
            return false;
        };
        (path.path.segments.last()).is_some_and(|last| last.ident == name)
    }

    pub(super) fn argument(&self, position: usize) -> Option<Hint> {
        let syn::Type::Path(path) = self.ty() else {
            return None;
        };
        match generic_arguments(&path.path.segments.last()?.arguments).nth(position)? {
            GenericArgument::Type(ty) => Some(self.part(ty)),
            _ => None,
        }
    }

    /// The `T` of an `Option<T>` or a `Result<T, E>`.
    pub(super) fn content(&self) -> Option<Hint> {
        (self.argument(0)).filter(|_| self.is_named("Option") || self.is_named("Result"))
    }

    /// The `E` of a `Result<T, E>`, also through an alias such as a crate's own `Result<T>`.
    pub(super) fn error(&self, cx: &Context<'_>) -> Option<Hint> {
        if let Some(error) = self.argument(1).filter(|_| self.is_named("Result")) {
            return Some(error);
        }
        let (syn::Type::Path(path), (reader, home)) =
            (self.ty(), cx.names.definitions.open().ok()?)
        else {
            return None;
        };
        let module = self.scope().module.as_ref().unwrap_or(&home);
        let Target::Item(alias) = reader
            .resolve(module, &path.path, Namespace::Type)
            .ok()??
            .target
        else {
            return None;
        };
        let aliased = aliased(cx, &alias, Vec::new())?;
        aliased.argument(1).filter(|_| aliased.is_named("Result"))
    }
}

/// Without lifetimes.
pub(super) fn generic_arguments(list: &PathArguments) -> impl Iterator<Item = &GenericArgument> {
    let list = match list {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    };
    (list.into_iter().flatten())
        .filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)))
}

fn aliased(
    cx: &Context<'_>,
    alias: &cp_source::Item,
    bindings: Vec<(String, Written)>,
) -> Option<Hint> {
    let span = proc_macro2::Span::call_site();
    let is_alias = alias.kind() == Kind::Alias;
    let syn::Item::Type(syntax) = is_alias
        .then(|| cx.names.definitions.read(alias, span))?
        .ok()?
    else {
        return None;
    };
    let module = Some(alias.scope());
    Some(Hint::new(&syntax.ty, &TypeScope { module, bindings }))
}

/// A type as it is written in the current body.
pub(super) fn written(cx: &Context<'_>, ty: &syn::Type) -> Hint {
    let hint = Hint::new(ty, &cx.environment.types);
    let associated = || {
        let syn::Type::Path(syn::TypePath {
            path, qself: None, ..
        }) = hint.ty()
        else {
            return None;
        };
        let [owner, name] = &super::paths::segments(path)[..] else {
            return None;
        };
        let block = cx
            .environment
            .body
            .as_ref()?
            .block
            .as_ref()
            .filter(|_| owner == "Self")?;
        aliased(
            cx,
            &block.member(name).ok()??,
            hint.scope().bindings.clone(),
        )
    };
    associated().unwrap_or(hint)
}

/// The type of a value, as far as it can be written.
pub(super) fn of_value(cx: &Context<'_>, value: &Symbol) -> Option<Hint> {
    Some(Hint::named(match value {
        Symbol::Own(own, _) => return Some(Hint::of_own(own)),
        Symbol::Int(_, width) => cx.integers.widths.known(*width)?.name(),
        Symbol::Float(_, precision) => cx.floats.precisions.known(*precision)?.name(),
        Symbol::Bool(_) => "bool",
        Symbol::Char(_) => "char",
        Symbol::Text(_) => "String",
        _ => return None,
    }))
}

/// The type of a mutable variable that `expression` names.
pub(super) fn of_variable(cx: &mut Context<'_>, expression: &Expr) -> Option<Hint> {
    let Symbol::Place(place) = places::local(cx, expression)?.clone() else {
        return None;
    };
    let value = places::read(cx, &place, expression).ok()?;
    of_value(cx, &value)
}

pub(super) fn zero(cx: &mut Context<'_>, hint: &Hint) -> Option<Symbol> {
    match hint.outline(cx)? {
        Type::Int(ty) => Some(Symbol::int(Term::ZERO, ty)),
        other => Some(Symbol::float(Term::ZERO, floats::float_type(&other)?)),
    }
}

/// Translates an expression that is known to have this type.
pub(super) fn expecting(
    cx: &mut Context<'_>,
    expression: &Expr,
    hint: Option<Hint>,
) -> Result<Symbol> {
    let Some(hint) = hint else {
        return places::kept(cx, expression);
    };
    with_hint(cx, Some(expression), &hint, |cx| {
        places::kept(cx, expression)
    })
}

/// Runs what gives the value of `result`, which has this type.
pub(super) fn with_hint(
    cx: &mut Context<'_>,
    result: Option<&Expr>,
    hint: &Hint,
    run: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Symbol> {
    let known = cx.hints.len();
    result.inspect(|result| pass_down(result, hint, &mut cx.hints));
    let value = run(cx);
    cx.hints.truncate(known);
    value.inspect(|value| ascribe(cx, value, hint))
}

/// The type that a call is known to have. For `parse` and `try_into`, it may be that of the content.
pub(super) fn expected<T>(cx: &Context<'_>, call: &T) -> Option<Hint> {
    let found = cx.hints.iter().rfind(|(known, _)| *known == address(call));
    found.map(|(_, hint)| hint.clone())
}

fn address<T>(call: &T) -> usize {
    std::ptr::from_ref(call).addr()
}

pub(super) fn tail(block: &syn::Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(result, None) => Some(result),
        _ => None,
    }
}

/// Notes the type of each call that gives `expression` its value.
fn pass_down(expression: &Expr, hint: &Hint, hints: &mut Vec<(usize, Hint)>) {
    let same: Vec<&Expr> = match bare(expression) {
        Expr::Block(block) => tail(&block.block).into_iter().collect(),
        Expr::If(branch) => {
            let otherwise = branch
                .else_branch
                .as_ref()
                .map(|(_, otherwise)| &**otherwise);
            tail(&branch.then_branch)
                .into_iter()
                .chain(otherwise)
                .collect()
        }
        Expr::Match(matching) => matching.arms.iter().map(|arm| &*arm.body).collect(),
        Expr::Reference(reference) => vec![&reference.expr],
        Expr::Try(question) => vec![&question.expr],
        Expr::MethodCall(call) => {
            hints.push((address(call), hint.clone()));
            let keeps_content = "unwrap expect ok map_err ok_or ok_or_else unwrap_or unwrap_or_else unwrap_or_default";
            let passes = keeps_content.split(' ').any(|name| call.method == name);
            passes.then_some(&*call.receiver).into_iter().collect()
        }
        Expr::Call(call) => {
            hints.push((address(call), hint.clone()));
            if let (Expr::Path(callee), Some(inner), Some(content)) =
                (&*call.func, call.args.first(), hint.content())
                && (callee.path.is_ident("Some") || callee.path.is_ident("Ok"))
            {
                pass_down(inner, &content, hints);
            }
            Vec::new()
        }
        _ => Vec::new(),
    };
    same.into_iter()
        .for_each(|part| pass_down(part, hint, hints));
}

/// Lets a type decide the literals in `value`. A mismatch is for rustc to report.
pub(super) fn ascribe(cx: &mut Context<'_>, value: &Symbol, hint: &Hint) {
    match (value, hint.ty()) {
        (Symbol::Int(_, width), _) if cx.integers.widths.known(*width).is_some() => {}
        (Symbol::Bool(_) | Symbol::Char(_) | Symbol::Text(_) | Symbol::Never, _) => {}
        (Symbol::Sum(family, sum), _) if hint.content().is_some() => {
            hint.content()
                .inspect(|content| ascribe(cx, &sum.content().value, content));
            if let (Family::Result, Some(error)) = (family, hint.argument(1)) {
                ascribe(cx, &sum.first[0], &error);
            }
        }
        (Symbol::Record(_, parts), syn::Type::Tuple(tuple)) => {
            for (part, ty) in parts.iter().zip(&tuple.elems) {
                ascribe(cx, part, &hint.part(ty));
            }
        }
        (
            Symbol::Array(parts),
            syn::Type::Array(syn::TypeArray { elem, .. })
            | syn::Type::Slice(syn::TypeSlice { elem, .. }),
        ) => {
            let item = hint.part(elem);
            parts.iter().for_each(|part| ascribe(cx, part, &item));
        }
        (Symbol::Range(bounds), _) => {
            for (end, ty) in bounds
                .start
                .iter()
                .chain(&bounds.end)
                .zip(std::iter::repeat(hint.argument(0)))
            {
                ty.inspect(|ty| ascribe(cx, end, ty));
            }
        }
        _ => {
            let environment = super::environment::Environment {
                types: hint.scope().clone(),
                ..Default::default()
            };
            let _ = cx.within(environment, |cx| typing::ascribe(cx, value, hint.ty()));
        }
    }
}

/// Whether `value` may have this type, which tells impls such as `From<u8>` and `From<&str>` apart.
pub(super) fn may_have(cx: &mut Context<'_>, value: &Symbol, hint: &Hint) -> bool {
    match (value, hint.own(cx)) {
        (Symbol::Never | Symbol::Opaque, _) => return true,
        (Symbol::Own(own, _), Some(wanted)) => return own.shape.item == wanted.shape.item,
        (_, Some(_)) => return false,
        _ => {}
    }
    let is_float = |cx: &Context<'_>, precision, ty: FloatType| {
        cx.floats
            .precisions
            .known(precision)
            .is_none_or(|known| known == ty)
    };
    match (value, hint.outline(cx)) {
        (_, None) => true,
        (Symbol::Own(..), Some(Type::Enum(_))) => false,
        (_, Some(Type::Enum(_))) => matches!(value, Symbol::Enum(..) | Symbol::Variant(_)),
        (Symbol::Int(_, width), Some(Type::Int(ty))) => cx
            .integers
            .widths
            .known(*width)
            .is_none_or(|known| known == ty),
        (Symbol::Float(_, precision), Some(Type::F32)) => is_float(cx, *precision, FloatType::F32),
        (Symbol::Float(_, precision), Some(Type::F64)) => is_float(cx, *precision, FloatType::F64),
        (Symbol::Array(parts), Some(Type::Array(_, length))) => parts.len() == length,
        (Symbol::Record(_, parts), Some(Type::Record(_, fields))) => parts.len() == fields.len(),
        (Symbol::Bool(_), Some(Type::Bool))
        | (Symbol::Char(_), Some(Type::Char))
        | (Symbol::Text(_), Some(Type::Str | Type::String))
        | (
            Symbol::Array(_) | Symbol::Items(_),
            Some(Type::Slice(_) | Type::Vec(_) | Type::Array(..)),
        )
        | (Symbol::Set(_), Some(Type::BTreeSet(_) | Type::HashSet(_)))
        | (Symbol::Sum(..), Some(Type::Sum(..))) => true,
        _ => false,
    }
}
