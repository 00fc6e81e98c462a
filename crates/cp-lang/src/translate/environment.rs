//! The names that a condition can see.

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
}

impl Environment {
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
