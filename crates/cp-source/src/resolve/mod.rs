//! Resolves paths as rustc does, one name at a time and only on demand.

mod impls;
mod lookup;
mod macros;
mod methods;
mod naming;
mod standard;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

pub use self::methods::{Associated, Receiver};
use crate::item::Item;
use crate::reader::Reader;
use crate::scope::{Scope, Visibility};
use crate::text::import::Path;
use crate::text::outline::Kind;
use crate::unreadable::{Cause, Result, Unreadable};

/// The most imports or aliases that lead to one another.
const MAX_CHAIN: usize = 64;

/// The most modules looked into for one path.
const MAX_STEPS: usize = 100_000;

/// Types, traits and modules have other names than constants, functions and constructors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    /// Also for the path of a struct literal or pattern, `Name { .. }`.
    Type,
    Value,
}

/// What a path names.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Item(Item),
    Module(Scope),
    /// Something in `std`, `core` or `alloc`, by its usual path: `std::option::Option::Some`,
    /// `std::time::Instant::now`. Whether it exists is not checked.
    Std(String),
    /// `u32`, `str` and the like.
    Primitive(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resolution {
    pub target: Target,
    /// The segments after a type or a trait, such as `new` in `Month::new`, which are for
    /// [`Reader::associated`]. A variant named through its enum is a target, not a rest.
    pub rest: Vec<String>,
}

/// What a name means in a module, and who may use it.
#[derive(Clone)]
struct Binding {
    target: Target,
    visibility: Visibility,
}

/// The state of resolving one path, and what is remembered between paths.
#[derive(Default)]
pub(crate) struct Search {
    /// The imports being followed. Meeting one again ends a cycle.
    following: RefCell<Vec<Item>>,
    steps: Cell<usize>,
    /// What may be the reason, should the name not be found.
    suspicion: RefCell<Option<Unreadable>>,
    /// What each glob imports from, by its key.
    globs: RefCell<BTreeMap<(usize, usize), (Item, Target)>>,
    /// By the key of a macro's call.
    expansions: RefCell<BTreeMap<(usize, usize), Rc<macros::Expansion>>>,
    /// One for each crate whose impls have been searched.
    indexes: RefCell<Vec<Rc<impls::Index>>>,
}

impl Search {
    pub fn suspect(&self, reason: Unreadable) {
        self.suspicion.borrow_mut().get_or_insert(reason);
    }

    fn step(&self) -> Result<()> {
        self.steps.set(self.steps.get() + 1);
        if self.steps.get() > MAX_STEPS {
            let reason = format!("following the imports takes more than {MAX_STEPS} steps");
            return Err(Unreadable::new(Cause::Limit, reason));
        }
        Ok(())
    }
}

impl Reader {
    /// What a path means in `scope`. Generic arguments are ignored.
    ///
    /// `None` if no item that is visible there has the name, which includes `Self`, generic
    /// parameters and local variables: those are the caller's, and come first.
    pub fn resolve(
        &self,
        scope: &Scope,
        path: &syn::Path,
        namespace: Namespace,
    ) -> Result<Option<Resolution>> {
        self.resolve_written(scope, &Path::of(path), namespace)
    }

    /// Follows `type A = B;` to a type that is no alias, ignoring generic arguments. An alias of a
    /// tuple, a reference, a parameter or the like is returned as it is.
    pub fn underlying(&self, target: &Target) -> Result<Target> {
        let mut target = target.clone();
        for length in 0.. {
            let Target::Item(alias) = &target else { break };
            if alias.kind() != Kind::Alias {
                break;
            } else if length == MAX_CHAIN {
                let reason = format!(
                    "the alias `{}` leads to itself, or through more than {MAX_CHAIN} others",
                    alias.name()
                );
                return Err(alias.unreadable(Cause::Limit, reason));
            }
            match self.resolve_written(&alias.home, &impls::aliased(alias), Namespace::Type)? {
                Some(Resolution { target: next, rest }) if rest.is_empty() => target = next,
                _ => break,
            }
        }
        Ok(target)
    }

    fn resolve_written(
        &self,
        scope: &Scope,
        path: &Path,
        namespace: Namespace,
    ) -> Result<Option<Resolution>> {
        self.afresh(&|| self.walk(scope, path, namespace, false))
    }

    /// Runs one search, and turns finding nothing into an error if something may hide the name.
    fn afresh<T>(&self, search: &dyn Fn() -> Result<Option<T>>) -> Result<Option<T>> {
        self.search.steps.set(0);
        self.search.suspicion.take();
        match search()? {
            None => self.search.suspicion.take().map_or(Ok(None), Err),
            found => Ok(found),
        }
    }

    fn walk(
        &self,
        scope: &Scope,
        path: &Path,
        namespace: Namespace,
        is_import: bool,
    ) -> Result<Option<Resolution>> {
        let Some((first, mut rest)) = path.segments.split_first() else {
            // `use ::*` and, in edition 2015, `use *`.
            let root = Resolution {
                target: Target::Module(scope.root()),
                rest: Vec::new(),
            };
            return Ok(is_import.then_some(root));
        };
        let namespace_before = |rest: &[String]| {
            if rest.is_empty() {
                namespace
            } else {
                Namespace::Type
            }
        };
        let start = match first.as_str() {
            "Self" => None,
            "crate" | "self" | "super" if namespace_before(rest) == Namespace::Value => None,
            "crate" => Some(Target::Module(scope.root())),
            "self" => Some(Target::Module(scope.module().clone())),
            "super" => scope.outer_module().cloned().map(Target::Module),
            _ if scope.0.build.is_2015 && (is_import || path.is_global) => {
                match self.lookup(&scope.root(), first, namespace_before(rest))? {
                    Some(binding) => Some(binding.target),
                    None => self.extern_prelude(scope, first, namespace_before(rest))?,
                }
            }
            _ if path.is_global => self.extern_prelude(scope, first, namespace_before(rest))?,
            _ => self.lexical(scope, first, namespace_before(rest), is_import)?,
        };
        let Some(mut target) = start else {
            return Ok(None);
        };
        // A module named like a primitive type gives way to the type where it cannot serve.
        let primitive = standard::primitive(first).filter(|_| !is_import && !path.is_global);
        let as_primitive = primitive.map(|name| Resolution {
            target: Target::Primitive(name),
            rest: rest.to_vec(),
        });
        let is_module = match &target {
            Target::Module(_) => rest.is_empty(),
            Target::Std(path) => {
                path.rsplit("::").next() == primitive && !standard::is_in_module(path, rest)
            }
            _ => false,
        };
        if is_module && as_primitive.is_some() {
            return Ok(as_primitive);
        }
        while let [name, after @ ..] = rest {
            let next = match &target {
                Target::Module(module) if name == "super" => {
                    module.outer_module().cloned().map(Target::Module)
                }
                Target::Module(module) => {
                    let binding = self.lookup(module, name, namespace_before(after))?;
                    binding
                        .filter(|binding| binding.visibility.includes(scope))
                        .map(|binding| binding.target)
                }
                Target::Std(path) => {
                    Some(self.mounted(standard::child(path, name), namespace_before(after)))
                }
                Target::Item(item) if item.kind() == Kind::Enum => match item.member(name)? {
                    Some(variant)
                        if variant.has_braces() && namespace_before(after) == Namespace::Value =>
                    {
                        None
                    }
                    Some(variant) => Some(Target::Item(variant)),
                    None => break,
                },
                Target::Item(_) | Target::Primitive(_) => break,
            };
            let Some(next) = next else {
                return Ok(as_primitive);
            };
            (target, rest) = (next, after);
        }
        Ok(Some(Resolution {
            target,
            rest: rest.to_vec(),
        }))
    }

    /// A path's first name: in the blocks around it, its module, and then the preludes.
    fn lexical(
        &self,
        scope: &Scope,
        name: &str,
        namespace: Namespace,
        is_import: bool,
    ) -> Result<Option<Target>> {
        for outer in scope.lexical() {
            if let Some(binding) = self.explicit(outer, name, namespace)? {
                return Ok(Some(binding.target));
            }
            // In an import, a glob may not shadow a crate, so there is no need to follow any.
            if is_import
                && outer == scope.module()
                && let Some(root) = self.extern_prelude(scope, name, namespace)?
            {
                return Ok(Some(root));
            }
            if let Some(binding) = self.through_globs(outer, name, namespace)? {
                return Ok(Some(binding.target));
            }
        }
        Ok(self
            .extern_prelude(scope, name, namespace)?
            .or_else(|| standard::prelude(name, namespace)))
    }

    fn extern_prelude(
        &self,
        scope: &Scope,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Target>> {
        if namespace == Namespace::Value {
            return Ok(None);
        }
        for item in scope.root().named(name) {
            if item.kind() == Kind::ExternCrate && item.is_enabled()? {
                return self.extern_crate(scope, item.entry.import.path.last());
            }
        }
        self.extern_crate(scope, name)
    }

    fn extern_crate(&self, scope: &Scope, name: &str) -> Result<Option<Target>> {
        Ok(match name {
            "self" => Some(Target::Module(scope.root())),
            "std" | "core" | "alloc" => Some(Target::Std("std".to_owned())),
            _ => self.dependency(scope, name)?.map(Target::Module),
        })
    }
}
