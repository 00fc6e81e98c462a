//! The names that a condition can see.

use std::rc::Rc;

use cp_source::{Item, Kind, Receiver, Scope, Target};
use syn::{FnArg, Pat, ReceiverKind};

use super::context::Context;
use super::generics;
use super::hints::Hint;
use super::invoke::Callee;
use super::paths::segments;
use super::symbol::{Symbol, Tokens};
use crate::definitions::Definitions;
use crate::error::{Error, Result};
use crate::types::TypeScope;

#[derive(Default)]
pub(crate) struct Names {
    pub(super) parameters: Vec<String>,
    pub(super) givens: Vec<(String, syn::Expr)>,
    pub(super) defines: Vec<(String, syn::Expr)>,
    pub(crate) definitions: Definitions,
    /// The constructors whose results conditions cannot look into, each with the reason.
    pub(super) unread: Vec<(cp_ir::form::FormId, std::rc::Rc<str>)>,
    pub(super) unknowns: super::outline::Unknowns,
}

impl Names {
    pub(crate) fn new(definitions: Definitions) -> Self {
        Self {
            definitions,
            ..Self::default()
        }
    }

    pub(crate) fn parameter(&mut self, name: &str) {
        self.parameters.push(unraw(name));
    }

    pub(crate) fn given(&mut self, path: &syn::Path, value: &syn::Expr) -> Result<()> {
        let name = segments(path).join("::");
        self.refuse_shadowing(&name, path)?;
        self.givens.push((name, value.clone()));
        Ok(())
    }

    pub(crate) fn define(&mut self, name: &str, expression: syn::Expr) -> Result<()> {
        let name = unraw(name);
        self.refuse_shadowing(&name, &expression)?;
        self.defines.push((name, expression));
        Ok(())
    }

    fn refuse_shadowing(&self, name: &str, tokens: Tokens<'_>) -> Result<()> {
        let owner = if self.parameters.iter().any(|known| known == name) {
            "a parameter"
        } else if position(&self.givens, name).is_some() {
            "a `given`"
        } else if position(&self.defines, name).is_some() {
            "a `define`"
        } else {
            return Ok(());
        };
        Err(Error::new(
            tokens,
            format!("`{name}` is already the name of {owner}"),
            "rename or remove one of the two",
        ))
    }

    pub(super) fn is_parameter(&self, path: &syn::ExprPath) -> bool {
        self.parameters.contains(&segments(&path.path).join("::"))
    }

    pub(super) fn is_given(&self, name: &str) -> bool {
        position(&self.givens, name).is_some()
    }
}

/// The names that the expression being translated can see.
#[derive(Clone, Default)]
pub(super) struct Environment {
    pub(super) locals: Vec<(String, Symbol)>,
    /// Inside a define or a given, its position: only earlier ones may be used.
    pub(super) define: Option<usize>,
    pub(super) given: Option<usize>,
    /// Parameters and defines are out of reach.
    pub(super) is_constant: bool,
    /// Where paths are resolved, and what `Self` and generic parameters stand for.
    pub(super) types: TypeScope,
    /// The function or constant that this is within, where the condition's names are out of reach.
    pub(super) body: Option<Rc<Body>>,
    /// Whether `return` has a function or a closure to leave, and the type that it gives.
    pub(super) can_return: bool,
    pub(super) result: Option<Hint>,
}

pub(super) struct Body {
    pub(super) item: Item,
    pub(super) block: Option<Item>,
    /// The traits that its generic parameters have.
    pub(super) bounds: Vec<Target>,
    /// Its const parameters, with their types.
    pub(super) constants: Vec<(String, syn::Type)>,
    /// Those that are its first locals.
    pub(super) parameters: Vec<Parameter>,
}

/// What a parameter's type tells about the methods that are called on it.
pub(super) struct Parameter {
    pub(super) is_generic: bool,
    pub(super) taken: Option<Receiver>,
}

impl Body {
    /// Whether a trait among its bounds has such a member.
    pub(super) fn has_in_bounds(&self, name: &str) -> bool {
        let has_it = |bound: &Target| matches!(bound, Target::Item(item) if !matches!(item.member(name), Ok(None)));
        self.bounds.iter().any(has_it)
    }

    pub(super) fn new(
        cx: &mut Context<'_>,
        callee: &Callee,
        signature: Option<&syn::Signature>,
        tokens: Tokens<'_>,
    ) -> Result<Body> {
        let is_default = (callee.item.owner()).is_some_and(|owner| owner.kind() == Kind::Trait);
        let declared = generics::declared(cx, callee, signature, tokens)?;
        let mut generic = generics::names(&declared);
        let constant = |it: &syn::ConstParam| (it.ident.to_string(), it.ty.clone());
        generic.extend(is_default.then(|| "Self".to_owned()));
        let parameter = |input: &FnArg| match input {
            FnArg::Receiver(receiver) => Some(Parameter {
                is_generic: is_default,
                taken: match receiver.kind {
                    ReceiverKind::Value => Some(Receiver::Value),
                    ReceiverKind::Reference(..) => Some(Receiver::Shared),
                    _ => None,
                },
            }),
            FnArg::Typed(typed) if matches!(&*typed.pat, Pat::Ident(name) if name.subpat.is_none()) =>
            {
                let is_generic = match Hint::new(&typed.ty, &TypeScope::default()).ty() {
                    syn::Type::Path(ty) => generic.contains(&segments(&ty.path).join("::")),
                    other => matches!(other, syn::Type::ImplTrait(_)),
                };
                let is_reference = matches!(*typed.ty, syn::Type::Reference(_));
                let taken = Some(if is_reference {
                    Receiver::Shared
                } else {
                    Receiver::Value
                });
                Some(Parameter { is_generic, taken })
            }
            FnArg::Typed(_) => None,
        };
        let inputs = signature.iter().flat_map(|signature| &signature.inputs);
        Ok(Body {
            item: callee.item.clone(),
            block: callee.block.clone(),
            constants: declared.const_params().map(constant).collect(),
            parameters: inputs.map_while(parameter).collect(),
            bounds: generics::bounds(cx, callee, signature, tokens)?,
        })
    }
}

impl Environment {
    /// Whether the names that the specification declares are in scope.
    pub(super) fn is_at_test(&self) -> bool {
        self.types.module.is_none()
    }

    pub(super) fn local(&self, name: &str) -> Option<&Symbol> {
        let found = self.locals.iter().rfind(|(known, _)| known == name);
        found.map(|(_, value)| value)
    }

    /// Brings the items of a block into scope, and returns the scope to go back to.
    pub(super) fn enter(&mut self, definitions: &Definitions, block: &syn::Block) -> Option<Scope> {
        let outer = self.types.module.clone();
        if let (Some(body), Some(scope), Some(reader)) = (&self.body, &outer, definitions.reader())
        {
            self.types.module = Some(reader.enter(scope, &body.item, block));
        }
        outer
    }

    pub(super) fn of_given(index: usize) -> Environment {
        Environment {
            given: Some(index),
            is_constant: true,
            ..Environment::default()
        }
    }

    pub(super) fn of_last_given(names: &Names) -> Environment {
        Environment::of_given(names.givens.len() - 1)
    }
}

fn unraw(name: &str) -> String {
    name.strip_prefix("r#").unwrap_or(name).to_owned()
}

pub(super) fn position(list: &[(String, syn::Expr)], name: &str) -> Option<usize> {
    list.iter().position(|(known, _)| known == name)
}
