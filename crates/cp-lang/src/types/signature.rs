//! What a constructor takes, and whether it can refuse.

use cp_source::{Associated, Kind, Namespace, Resolution, Target};
use proc_macro2::Span;
use quote::ToTokens;
use syn::{Expr, FnArg, Pat, ReturnType, TypeParamBound};

use super::standard::type_arguments;
use super::{OwnType, TypeScope, Written};
use crate::declaration::Code;
use crate::definitions::Definitions;
use crate::error::{Error, Result, ends};
use crate::tokens::{text_of, unraw};

const CLOSURE: &str =
    "write a closure that states its types, as in `|n: u8| -> Option<Month> { .. }`";

#[derive(Default)]
pub(super) struct Signature {
    /// As the test can write it before the arguments.
    pub(super) callee: String,
    pub(super) arguments: Vec<(String, syn::Type)>,
    /// Where their types are resolved.
    pub(super) scope: TypeScope,
    /// What takes the value out of an `Option` or a `Result`.
    pub(super) suffix: &'static str,
}

/// A function's signature, and the scope inside it.
struct Function(syn::Signature, TypeScope);

impl Signature {
    /// The error is a clause that says why `new` will not do.
    pub(super) fn of_new(
        own: &OwnType,
        at: &syn::Type,
        definitions: &Definitions,
    ) -> Result<Self, String> {
        let (reader, home) = definitions.open().map_err(|why| why.to_string())?;
        let unreadable = |why: &dyn std::fmt::Display| format!("its `new` cannot be read: {why}");
        let found = reader.associated(&home, &Target::Item(own.shape.item.clone()), "new");
        let found = match &found.map_err(|why| unreadable(&why))?[..] {
            [] => return Err("it has no `new`".to_owned()),
            [only] if only.item.visibility().includes(&home) => only.clone(),
            [_] => return Err("its `new` is private".to_owned()),
            _ => return Err("it has more than one `new`".to_owned()),
        };
        let span = ends(&at.to_token_stream()).0;
        let function =
            Function::read(&found, Some(own), span, definitions).map_err(|why| unreadable(&why))?;
        let (suffix, made) = function.result(definitions);
        let made = made.and_then(|ty| super::own_type(ty, &function.1, definitions).ok()?);
        if !made.is_some_and(|made| made.is(own)) {
            return Err("its `new` returns another type".to_owned());
        }
        let path =
            (reader.path_to(&home, &own.shape.item)).ok_or("it cannot be named from the test")?;
        (function.into_signature(format!("{path}::new"), suffix))
            .ok_or_else(|| "its `new` is `unsafe` or `async`, or takes `self`".to_owned())
    }

    pub(super) fn of_make(
        code: &Code,
        own: Option<&OwnType>,
        definitions: &Definitions,
    ) -> Result<Self> {
        let refuse = |why: String| Error::new(&code.tokens, why, CLOSURE);
        let mut expression = syn::parse2(code.tokens.clone())?;
        while let Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. }) = expression
        {
            expression = *expr;
        }
        let callee = code.text.replace("$crate::", "crate::");
        match expression {
            Expr::Closure(closure) => {
                Self::of_closure(&closure, format!("({callee})"), definitions)
            }
            // It may be derived, and then has no signature to read.
            Expr::Path(_) if callee.ends_with("::default") => Ok(Self {
                callee,
                ..Self::default()
            }),
            Expr::Path(path) if path.qself.is_none() => {
                let function = Function::at(&path.path, own, definitions).map_err(|why| {
                    refuse(format!("the signature of `{callee}` cannot be read: {why}"))
                })?;
                let suffix = function.result(definitions).0;
                (function.into_signature(callee, suffix)).ok_or_else(|| {
                    refuse("a constructor cannot be `unsafe` or `async`, or take `self`".to_owned())
                })
            }
            _ => Err(refuse(
                "a constructor is the path of a function, or a closure".to_owned(),
            )),
        }
    }

    fn of_closure(
        closure: &syn::ExprClosure,
        callee: String,
        definitions: &Definitions,
    ) -> Result<Self> {
        let argument = |(position, input): (usize, &Pat)| match input {
            Pat::Type(typed) => Ok((name_of(&typed.pat, position), (*typed.ty).clone())),
            _ => Err(Error::new(input, "this argument needs a type", CLOSURE)),
        };
        let scope = TypeScope::default();
        let suffix = match &closure.output {
            ReturnType::Type(_, ty) => unwrapped(ty, &scope, definitions).0,
            ReturnType::Default => suffix_of_call(&closure.body, definitions),
        };
        Ok(Self {
            arguments: closure
                .inputs
                .iter()
                .enumerate()
                .map(argument)
                .collect::<Result<_>>()?,
            callee,
            scope,
            suffix,
        })
    }
}

impl Function {
    fn at(
        path: &syn::Path,
        own: Option<&OwnType>,
        definitions: &Definitions,
    ) -> Result<Self, String> {
        let (reader, home) = definitions.open().map_err(|why| why.to_string())?;
        let found = reader
            .resolve(&home, path, Namespace::Value)
            .map_err(|why| why.to_string())?;
        let Resolution { target, rest } = found.ok_or("there is no such function")?;
        let (candidates, own) = match (&target, &rest[..]) {
            (Target::Item(item), []) => (
                vec![Associated {
                    item: item.clone(),
                    block: None,
                }],
                None,
            ),
            (Target::Item(_), [name]) => {
                let owner = reader.underlying(&target).map_err(|why| why.to_string())?;
                let own = own.filter(|own| owner == Target::Item(own.shape.item.clone()));
                (
                    reader
                        .associated(&home, &target, name)
                        .map_err(|why| why.to_string())?,
                    own,
                )
            }
            _ => return Err("it is not in your crates".to_owned()),
        };
        match &candidates[..] {
            [only] => Self::read(only, own, ends(&path.to_token_stream()).0, definitions),
            [] => Err("there is no such function".to_owned()),
            _ => Err("there are several of that name".to_owned()),
        }
    }

    /// `own` is the type that it belongs to, if its generic arguments are known.
    fn read(
        found: &Associated,
        own: Option<&OwnType>,
        span: Span,
        definitions: &Definitions,
    ) -> Result<Self, String> {
        let read = |item| definitions.read(item, span).map_err(|why| why.to_string());
        let (Kind::Function, syn::Item::Fn(function)) = (found.item.kind(), read(&found.item)?)
        else {
            return Err("it is no function".to_owned());
        };
        let mut scope = TypeScope::inside(&found.item, &function.sig.generics, &[]);
        if let Some(block) = &found.block
            && let syn::Item::Impl(header) = read(block)?
        {
            let mut outer = TypeScope::inside(block, &header.generics, &[]);
            if let (syn::Type::Path(owner), Some(own)) = (&*header.self_ty, own) {
                for (written, argument) in
                    type_arguments(&owner.path).into_iter().zip(&own.arguments)
                {
                    let name = text_of(&written.to_token_stream());
                    if outer.binding(&name).is_some() {
                        outer.bindings.push((name, argument.clone()));
                    }
                }
            }
            let itself = own.map_or_else(
                || Written::ty(&header.self_ty, &outer),
                |own| Written::Own(own.clone()),
            );
            scope.bindings.extend(outer.bindings);
            scope.bindings.push(("Self".to_owned(), itself));
        }
        Ok(Self(function.sig, scope))
    }

    fn result(&self, definitions: &Definitions) -> (&'static str, Option<&syn::Type>) {
        match &self.0.output {
            ReturnType::Type(_, ty) => unwrapped(ty, &self.1, definitions),
            ReturnType::Default => ("", None),
        }
    }

    /// `None` if a test cannot simply call it.
    fn into_signature(self, callee: String, suffix: &'static str) -> Option<Signature> {
        let Self(signature, scope) = self;
        if signature.asyncness.is_some() || matches!(signature.safety, syn::Safety::Unsafe(_)) {
            return None;
        }
        let argument = |(position, input): (usize, &FnArg)| match input {
            FnArg::Typed(typed) => Some((
                name_of(&typed.pat, position),
                concrete(&typed.ty, &signature.generics),
            )),
            FnArg::Receiver(_) => None,
        };
        let arguments = signature
            .inputs
            .iter()
            .enumerate()
            .map(argument)
            .collect::<Option<_>>()?;
        Some(Signature {
            callee,
            arguments,
            scope,
            suffix,
        })
    }
}

fn name_of(pattern: &Pat, position: usize) -> String {
    match pattern {
        Pat::Ident(binding) => unraw(&binding.ident),
        _ => position.to_string(),
    }
}

/// A string for an argument that takes anything like one, and otherwise the type as it is.
fn concrete(ty: &syn::Type, generics: &syn::Generics) -> syn::Type {
    let bounds = match ty {
        syn::Type::ImplTrait(any) => Some(&any.bounds),
        syn::Type::Path(name) => (generics.type_params())
            .find(|parameter| name.path.is_ident(&parameter.ident))
            .map(|parameter| &parameter.bounds),
        _ => None,
    };
    let is_text = |bound: &TypeParamBound| {
        let bound = bound.to_token_stream().to_string().replace(' ', "");
        ["Into<String>", "AsRef<str>", "ToString"].contains(&bound.as_str())
    };
    match bounds {
        Some(bounds) if bounds.iter().all(is_text) && !bounds.is_empty() => {
            syn::parse_quote!(::std::string::String)
        }
        _ => ty.clone(),
    }
}

/// What to write after a call that returns `ty`, and the type that then results.
fn unwrapped<'a>(
    ty: &'a syn::Type,
    scope: &TypeScope,
    definitions: &Definitions,
) -> (&'static str, Option<&'a syn::Type>) {
    let target = |ty: &syn::Type| {
        let syn::Type::Path(path) = ty else {
            return None;
        };
        let found = scope
            .lookup(&path.path, Namespace::Type, definitions)
            .ok()??;
        definitions.open().ok()?.0.underlying(&found.target).ok()
    };
    let (syn::Type::Path(path), Some(Target::Std(name))) = (ty, target(ty)) else {
        return ("", Some(ty));
    };
    let has_debug = |error: &&syn::Type| match target(error) {
        Some(Target::Item(item)) => item
            .derives()
            .is_ok_and(|all| all.iter().any(|it| it == "Debug")),
        Some(_) => true,
        None => {
            ["& str", "& 'static str", "()"].contains(&error.to_token_stream().to_string().as_str())
        }
    };
    let arguments = type_arguments(&path.path);
    let suffix = match name.rsplit("::").next() {
        Some("Option") => ".unwrap()",
        Some("Result") if arguments.get(1).is_some_and(has_debug) => ".unwrap()",
        Some("Result") => ".ok().unwrap()",
        _ => return ("", Some(ty)),
    };
    (suffix, arguments.first().copied())
}

/// For a closure that does not state its result: by the call that it ends in, if it does.
fn suffix_of_call(body: &Expr, definitions: &Definitions) -> &'static str {
    match body {
        Expr::Block(block) => match block.block.stmts.last() {
            Some(syn::Stmt::Expr(last, None)) => suffix_of_call(last, definitions),
            _ => "",
        },
        Expr::Call(call) => match &*call.func {
            Expr::Path(callee) => Function::at(&callee.path, None, definitions)
                .map_or("", |it| it.result(definitions).0),
            _ => "",
        },
        Expr::MethodCall(call)
            if ["ok", "then", "then_some"]
                .iter()
                .any(|name| call.method == name) =>
        {
            ".unwrap()"
        }
        _ => "",
    }
}
