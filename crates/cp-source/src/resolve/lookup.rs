//! What one name means in one module: a definition or an import, or else what a glob brings in.
//!
//! Globs form a graph, which is searched breadth first. A route must be open to every module on it:
//!
//! ```text
//! mod a { pub(crate) const X: u8 = 1; const Y: u8 = 2; }
//! mod b { pub use crate::a::*; }
//! mod c { use crate::b::*; }
//! ```
//!
//! From `c` the search reaches `b`, then `a`. `X` is visible from both `b` and `c`, so `c` has it,
//! with the narrowest visibility on the route: private to `c`. `Y` is not, and the route ends there.

use super::standard::{self, Presence};
use super::{Binding, MAX_CHAIN, Namespace, Resolution, Target};
use crate::item::Item;
use crate::reader::Reader;
use crate::scope::{Scope, Visibility};
use crate::text::import::GLOB;
use crate::text::outline::Kind;
use crate::unreadable::{Cause, Result, Unreadable};

/// A way along globs from the module in which a name is looked up.
#[derive(Clone, PartialEq)]
struct Route {
    /// The narrowest visibility that includes each module on the way.
    viewers: Visibility,
    /// The narrowest of the globs.
    visibility: Visibility,
}

impl Reader {
    pub(super) fn lookup(
        &self,
        module: &Scope,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Binding>> {
        match self.explicit(module, name, namespace)? {
            None => self.through_globs(module, name, namespace),
            found => Ok(found),
        }
    }

    /// A definition, or an import by name.
    pub(super) fn explicit(
        &self,
        module: &Scope,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Binding>> {
        self.search.step()?;
        let mut items = module.named(name);
        // Two cannot be on at once, so a definition saves following an import.
        items.sort_by_key(|item| item.kind() == Kind::Use);
        let mut doubt = None;
        for item in &items {
            match self.binding(item, namespace) {
                Ok(None) => {}
                Err(error) => drop(doubt.get_or_insert(error)),
                found => return found,
            }
        }
        doubt
            .map_or_else(|| self.check_macros(module, name), Err)
            .map(|()| None)
    }

    /// What a definition in the models names.
    pub(crate) fn bound_by(&self, item: &Item, namespace: Namespace) -> Option<Target> {
        Some(self.binding(item, namespace).ok()??.target)
    }

    pub(super) fn binding(&self, item: &Item, namespace: Namespace) -> Result<Option<Binding>> {
        let is_in_namespace = match item.kind() {
            Kind::Use => namespace == Namespace::Type || !item.entry.import.is_type_only,
            Kind::Struct | Kind::Variant => namespace == Namespace::Type || !item.has_braces(),
            Kind::Const | Kind::Static | Kind::Function => namespace == Namespace::Value,
            Kind::Enum
            | Kind::Union
            | Kind::Alias
            | Kind::Trait
            | Kind::Module
            | Kind::ExternCrate => namespace == Namespace::Type,
            Kind::Impl | Kind::MacroRules | Kind::MacroCall => false,
        };
        if !is_in_namespace || !item.is_enabled()? {
            return Ok(None);
        }
        let mut visibility = item.visibility();
        let target = match item.kind() {
            Kind::Use => return self.import(item, namespace),
            Kind::Module => self.enabled_module(item)?.map(Target::Module),
            Kind::ExternCrate => self.extern_crate(&item.home, item.entry.import.path.last())?,
            Kind::Struct if namespace == Namespace::Value => {
                visibility = item
                    .field_visibilities()?
                    .into_iter()
                    .fold(visibility, Visibility::narrowed);
                if item.is_non_exhaustive()? {
                    visibility = visibility.narrowed(Visibility(Some(item.home.root())));
                }
                Some(Target::Item(item.clone()))
            }
            _ => Some(Target::Item(item.clone())),
        };
        Ok(target.map(|target| Binding { target, visibility }))
    }

    fn import(&self, import: &Item, namespace: Namespace) -> Result<Option<Binding>> {
        let earlier = self.search.suspicion.take();
        let found = self.imported(import, namespace);
        let suspicion = self.search.suspicion.replace(earlier);
        let other = if namespace == Namespace::Type {
            Namespace::Value
        } else {
            Namespace::Type
        };
        match (found?, suspicion) {
            // It imports something, and that would shadow globs and the prelude.
            (None, Some(suspicion)) if self.imported(import, other)?.is_none() => Err(suspicion),
            (found, _) => Ok(found),
        }
    }

    fn imported(&self, import: &Item, namespace: Namespace) -> Result<Option<Binding>> {
        self.following(import, &|| {
            let path = &import.entry.import.path;
            let Some(Resolution { target, rest }) =
                self.walk(&import.home, path, namespace, true)?
            else {
                return Ok(None);
            };
            if !rest.is_empty()
                || matches!(&target, Target::Std(path) if !standard::is_in(path, namespace))
            {
                return Ok(None);
            }
            // `pub use a::X` re-exports a private `X` of the other namespace no further than it reaches.
            let mut visibility = import.visibility();
            if let Target::Item(item) = &target
                && let Some(own) = self.binding(item, namespace)?
            {
                visibility = visibility.narrowed(own.visibility);
            }
            Ok(Some(Binding { target, visibility }))
        })
    }

    /// Finds nothing if `import` is already being followed.
    fn following<T>(
        &self,
        import: &Item,
        search: &dyn Fn() -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let following = &self.search.following;
        if following.borrow().contains(import) {
            return Ok(None);
        } else if following.borrow().len() >= MAX_CHAIN {
            let reason = format!("more than {MAX_CHAIN} imports lead to one another");
            return Err(import.unreadable(Cause::Limit, reason));
        }
        following.borrow_mut().push(import.clone());
        let found = search();
        following.borrow_mut().pop();
        found.map_err(|error| error.at(import.location()))
    }

    /// The module or enum that a glob imports from.
    pub(super) fn glob_source(&self, glob: &Item) -> Result<Option<Target>> {
        if let Some((_, source)) = self.search.globs.borrow().get(&glob.key()) {
            return Ok(Some(source.clone()));
        }
        let path = &glob.entry.import.path;
        let found = self.following(glob, &|| self.walk(&glob.home, path, Namespace::Type, true))?;
        let source = found
            .filter(|found| found.rest.is_empty())
            .map(|found| found.target);
        if let Some(source) = &source {
            self.search
                .globs
                .borrow_mut()
                .insert(glob.key(), (glob.clone(), source.clone()));
        }
        Ok(source)
    }

    pub(super) fn through_globs(
        &self,
        module: &Scope,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Binding>> {
        let start = Route {
            viewers: Visibility(Some(module.clone())),
            visibility: Visibility::PUBLIC,
        };
        // With the reason, if a glob on the route may be off.
        let mut reached: Vec<(Scope, Route, Option<Unreadable>)> =
            vec![(module.clone(), start, None)];
        let (mut found, mut doubt): (Option<Binding>, _) = (None, None);
        for index in 0.. {
            let Some((importer, route, unsettled)) = reached.get(index).cloned() else {
                break;
            };
            for glob in importer.named(GLOB) {
                let unsettled = match glob.is_enabled() {
                    Ok(false) => continue,
                    enabled => enabled.err().or(unsettled.clone()),
                };
                let Some(route) = route.along(&glob) else {
                    continue;
                };
                let source = match self.glob_source(&glob) {
                    Ok(Some(source)) => source,
                    Ok(None) => continue,
                    Err(error) if error.cause == Cause::Limit => return Err(error),
                    Err(error) => {
                        self.search.suspect(error);
                        continue;
                    }
                };
                match (self.offered(&glob, &source, name, namespace), source) {
                    (Err(error), _) => drop(doubt.get_or_insert(error)),
                    (Ok(Some(binding)), _) if !route.admits(&binding.visibility) => {}
                    (Ok(Some(_)), _) if unsettled.is_some() => doubt = unsettled,
                    (Ok(Some(Binding { target, visibility })), _) => {
                        let visibility = visibility.narrowed(route.visibility);
                        match &found {
                            Some(first) if first.target != target => {
                                let reason =
                                    format!("two globs import different items named `{name}`");
                                return Err(glob.unreadable(Cause::Ambiguous, reason));
                            }
                            Some(first) if !first.visibility.is_narrower_than(&visibility) => {}
                            _ => found = Some(Binding { target, visibility }),
                        }
                    }
                    (Ok(None), Target::Module(next)) => {
                        let route = route.through(&next);
                        let is_same =
                            |(module, known, doubt): &(Scope, Route, Option<Unreadable>)| {
                                *module == next
                                    && *known == route
                                    && (doubt.is_none() || unsettled.is_some())
                            };
                        if next != *module && !reached.iter().any(is_same) {
                            reached.push((next, route, unsettled));
                        }
                    }
                    (Ok(None), _) => {}
                }
            }
        }
        // If what is in doubt had the name too, the compiler would refuse it as ambiguous.
        match (found, doubt) {
            (None, Some(doubt)) => Err(doubt),
            (found, _) => Ok(found),
        }
    }

    /// What the source of a glob has under a name, without its own globs.
    fn offered(
        &self,
        glob: &Item,
        source: &Target,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Binding>> {
        match source {
            Target::Module(module) => self.explicit(module, name, namespace),
            Target::Item(item) if item.kind() == Kind::Enum => match item.member(name)? {
                Some(variant) => self.binding(&variant, namespace),
                None => Ok(None),
            },
            Target::Std(path) => Ok(match standard::presence(path, name, namespace) {
                Presence::Present(target) => Some(Binding {
                    target: self.mounted(target, namespace),
                    visibility: Visibility::PUBLIC,
                }),
                Presence::Absent => None,
                Presence::Unknown => {
                    let reason = format!("`{name}` may come from `{path}::*`; import it by name");
                    self.search.suspect(glob.unreadable(Cause::Source, reason));
                    None
                }
            }),
            Target::Item(_) | Target::Primitive(_) => Ok(None),
        }
    }
}

impl Route {
    fn admits(&self, visibility: &Visibility) -> bool {
        !visibility.is_narrower_than(&self.viewers)
    }

    fn along(&self, glob: &Item) -> Option<Self> {
        let visibility = glob.visibility();
        self.admits(&visibility).then(|| Self {
            viewers: self.viewers.clone(),
            visibility: visibility.narrowed(self.visibility.clone()),
        })
    }

    fn through(self, module: &Scope) -> Self {
        let mut around = module
            .ancestors()
            .map(|ancestor| Visibility(Some(ancestor.clone())));
        let viewers = around
            .find(|ancestor| self.admits(ancestor))
            .unwrap_or(Visibility::PUBLIC);
        Self { viewers, ..self }
    }
}
