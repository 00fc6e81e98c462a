//! What a draft needs to know of the code under test: its functions, their types and what they reach.

mod callable;
mod generics;
mod index;
mod mentions;
mod reach;
mod resolve;
mod traits;
mod ty;
mod uses;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use cp_source::{Item, Namespace, Reader, Resolution, Scope, Target};
use proc_macro2::Span;

pub use self::callable::Callable;
pub use self::index::{Function, Index};
pub use self::mentions::Mentions;
pub use self::reach::Reach;
pub use self::resolve::Names;
pub use self::traits::guards_invariant;
pub use self::ty::{Borrow, Ty, snake_case};
pub use self::uses::{arguments_of, macro_name, matched_by};
use super::helpers;

/// Why a function gets no draft, as a clause for the closing table.
pub type Reason = String;

/// One view of the source. Its items mean nothing to another.
pub struct Codebase {
    pub reader: Reader,
    indexes: RefCell<Vec<(Scope, Rc<Index>)>>,
    syntax: RefCell<HashMap<Item, Result<Rc<Syntax>, Reason>>>,
    uses: RefCell<HashMap<Item, Rc<uses::Uses>>>,
}

/// An item, parsed.
pub struct Syntax {
    pub item: syn::Item,
    /// Where its names are resolved, with the items that a function's body declares.
    pub scope: Scope,
}

impl Syntax {
    pub fn function(&self) -> Option<&syn::ItemFn> {
        match &self.item {
            syn::Item::Fn(function) => Some(function),
            _ => None,
        }
    }

    /// The type and the value of a constant or a static.
    pub fn constant(&self) -> Option<(&syn::Type, &syn::Expr)> {
        match &self.item {
            syn::Item::Const(constant) => Some((&constant.ty, &constant.expr)),
            syn::Item::Static(constant) => Some((&constant.ty, &constant.expr)),
            _ => None,
        }
    }
}

impl Codebase {
    pub fn new(reader: Reader) -> Self {
        Self {
            reader,
            indexes: RefCell::default(),
            syntax: RefCell::default(),
            uses: RefCell::default(),
        }
    }

    pub fn syntax(&self, item: &Item) -> Result<Rc<Syntax>, Reason> {
        let parse = || {
            let parsed = item.syntax(Span::call_site()).map_err(|why| why.reason)?;
            let scope = match &parsed {
                syn::Item::Fn(function) => self.reader.enter(&item.scope(), item, &function.block),
                _ => item.scope(),
            };
            Ok(Rc::new(Syntax {
                item: parsed,
                scope,
            }))
        };
        let mut known = self.syntax.borrow_mut();
        known.entry(item.clone()).or_insert_with(parse).clone()
    }

    /// What a path means in `scope`, if that can be told.
    pub fn resolve(
        &self,
        scope: &Scope,
        path: &syn::Path,
        namespace: Namespace,
    ) -> Option<Resolution> {
        let Resolution { target, rest } = self.reader.resolve(scope, path, namespace).ok()??;
        let target = without_model(target);
        Some(Resolution { target, rest })
    }

    /// The index of the crate that holds `scope`.
    pub fn index(&self, scope: &Scope) -> Rc<Index> {
        let mut indexes = self.indexes.borrow_mut();
        if let Some((_, index)) = indexes.iter().find(|it| it.0.is_in_crate_of(scope)) {
            return Rc::clone(index);
        }
        let index = Rc::new(Index::of(&self.reader, &scope.root()));
        indexes.push((scope.root(), Rc::clone(&index)));
        index
    }
}

/// The reader has models of some types of `std`. A draft must not take those for the real source.
fn without_model(target: Target) -> Target {
    match &target {
        Target::Item(item) if item.scope().is_model() => Target::Std(item.identity()),
        _ => target,
    }
}

/// The code as a test in one module sees it.
pub struct View<'a> {
    pub code: &'a Codebase,
    pub home: Scope,
    paths: RefCell<HashMap<Item, Option<String>>>,
}

impl<'a> View<'a> {
    pub fn new(code: &'a Codebase, home: Scope) -> Self {
        Self {
            code,
            home,
            paths: RefCell::default(),
        }
    }

    /// `None` if the test cannot name the item.
    pub fn path(&self, item: &Item) -> Option<String> {
        if let Some(owner) = item.owner() {
            // A variant is written after its enum, which is what gets imported.
            self.path(owner);
        }
        let find = || {
            let path = self.code.reader.path_to(&self.home, item)?;
            let is_hidden = helpers::NAMES.contains(&path.split("::").next()?);
            let home = self.home.path();
            let modules = home.find("::").map_or("", |start| &home[start..]);
            Some(if is_hidden {
                format!("crate{modules}::{path}")
            } else {
                path
            })
        };
        let mut paths = self.paths.borrow_mut();
        paths.entry(item.clone()).or_insert_with(find).clone()
    }

    pub fn path_of(&self, target: &Target) -> Option<String> {
        match target {
            Target::Item(item) => self.path(item),
            Target::Std(path) => Some(ty::std_path(path)),
            Target::Primitive(name) => Some((*name).to_owned()),
            Target::Module(_) => None,
        }
    }

    /// Whether the test can call the function.
    pub fn sees(&self, function: &Function) -> bool {
        let is_named =
            |target: &Option<Target>| target.as_ref().is_none_or(|it| self.path_of(it).is_some());
        match function.block {
            None => self.path(&function.item).is_some(),
            Some(_) => {
                function.item.visibility().includes(&self.home)
                    && is_named(&function.of_type)
                    && is_named(&function.of_trait)
            }
        }
    }

    /// The paths of the types, traits and constants that have been named, and are safe to import.
    pub fn importable(&self) -> Vec<String> {
        let is_importable = |item: &Item| {
            item.owner().is_none()
                && item.name().starts_with(char::is_uppercase)
                && !item.has_deprecation()
        };
        let paths = self.paths.borrow();
        let named = paths.iter().filter(|(item, _)| is_importable(item));
        named.filter_map(|(_, path)| path.clone()).collect()
    }

    /// Whether `text` names something that may be deprecated.
    pub fn names_deprecated(&self, text: &str) -> bool {
        let is_named = |path: &Option<String>| path.as_ref().is_some_and(|it| text.contains(it));
        (self.paths.borrow().iter()).any(|(item, path)| is_named(path) && item.has_deprecation())
    }
}
