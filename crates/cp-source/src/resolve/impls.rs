//! Finds the impls of a type, which may be in any module of a crate.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::macros::made_by;
use super::{Namespace, Target};
use crate::item::Item;
use crate::reader::Reader;
use crate::scope::Scope;
use crate::text::import::Path;
use crate::text::outline::{IMPL, ImplHeader, Kind, MACRO_CALL, after_visibility};
use crate::text::scan;
use crate::unreadable::{Cause, Result, Unreadable};

/// What must be searched for an impl in one crate.
pub(super) struct Index {
    root: Scope,
    /// Each with the reason, if it may be off.
    modules: Vec<(Scope, Option<Unreadable>)>,
    /// The old and the new name of each alias and renaming import.
    renames: Vec<(String, String)>,
    /// Why some module is missing.
    gap: Option<Unreadable>,
}

impl Reader {
    /// The hand-written impls of a trait for a type or for a reference to it, such as those of
    /// `Target::Std("std::cmp::PartialOrd")`. There are several if either is generic, and blanket
    /// impls are among them. For derived ones see [`Item::derives`].
    ///
    /// This outlines the crates of the type and of the trait. It fails if it finds none and a macro
    /// or an unreadable module may hold one.
    pub fn trait_impls(&self, of_type: &Target, of_trait: &Target) -> Result<Vec<Item>> {
        self.trait_impls_beside(of_type, of_trait, None)
    }

    /// The same, also in the crate of a type among the trait's arguments, where
    /// `impl From<Month> for u8` is.
    pub fn trait_impls_beside(
        &self,
        of_type: &Target,
        of_trait: &Target,
        argument: Option<&Target>,
    ) -> Result<Vec<Item>> {
        let of_type = &self.underlying(of_type)?;
        let mut roots: Vec<Scope> = [Some(of_type), argument, Some(of_trait)]
            .into_iter()
            .flatten()
            .filter_map(crate_of)
            .collect();
        roots.dedup();
        let mut found = Vec::new();
        for root in &roots {
            let names = self.index(root).names_of(name_of(of_trait));
            found.extend(self.impls_in(root, of_type, &|block| {
                let is_named = |path: &Path| names.contains(path.last());
                Ok(header(block).trait_path.as_ref().is_some_and(is_named)
                    && self.trait_of(block)?.as_ref() == Some(of_trait))
            })?);
        }
        for root in roots.iter().filter(|_| found.is_empty()) {
            self.check_hidden_impls(root, of_type, name_of(of_trait))?;
        }
        Ok(found)
    }

    /// All the impls of a type that name no trait. This outlines the type's crate.
    pub fn inherent_impls(&self, of_type: &Target) -> Result<Vec<Item>> {
        let of_type = &self.underlying(of_type)?;
        let is_inherent = |block: &Item| Ok(header(block).trait_path.is_none());
        crate_of(of_type).map_or(Ok(Vec::new()), |root| {
            self.impls_in(&root, of_type, &is_inherent)
        })
    }

    /// The trait that an impl is of.
    pub fn trait_of(&self, block: &Item) -> Result<Option<Target>> {
        let Some(path) = block
            .entry
            .header
            .as_ref()
            .and_then(|header| header.trait_path.as_ref())
        else {
            return Ok(None);
        };
        Ok(self
            .resolve_written(&block.home, path, Namespace::Type)?
            .map(|found| found.target))
    }

    /// The type that an impl is for, past aliases and references. `None` if that is a parameter, a
    /// tuple or the like: its [`syntax`](Item::syntax) tells more.
    pub fn type_of(&self, block: &Item) -> Result<Option<Target>> {
        let Some(header) = block
            .entry
            .header
            .as_ref()
            .filter(|header| !header.is_blanket)
        else {
            return Ok(None);
        };
        let found = self.resolve_written(&block.home, &header.self_type, Namespace::Type)?;
        found
            .map(|found| self.underlying(&found.target))
            .transpose()
    }

    /// The wanted impls for a type in one crate, blanket ones included.
    pub(super) fn impls_in(
        &self,
        root: &Scope,
        of_type: &Target,
        is_wanted: &dyn Fn(&Item) -> Result<bool>,
    ) -> Result<Vec<Item>> {
        let index = self.index(root);
        let names = index.names_of(name_of(of_type));
        let mut found = Vec::new();
        // A type in a function's body has its impls beside it.
        let local = match of_type {
            Target::Item(item) if item.home != *item.home.module() => {
                Some((item.home.clone(), None))
            }
            _ => None,
        };
        for (module, unsettled) in index.modules.iter().chain(&local) {
            let blocks = self.impls_of(module, of_type, &names, is_wanted)?;
            if let (Some(unsettled), [_, ..]) = (unsettled, &blocks[..]) {
                return Err(unsettled.clone());
            }
            found.extend(blocks);
        }
        Ok(found)
    }

    /// The same in one module, where the type goes by one of `names`.
    pub(super) fn impls_of(
        &self,
        module: &Scope,
        of_type: &Target,
        names: &BTreeSet<String>,
        is_wanted: &dyn Fn(&Item) -> Result<bool>,
    ) -> Result<Vec<Item>> {
        let mut found = Vec::new();
        for block in module.named(IMPL) {
            let header = header(&block);
            if (header.is_blanket || names.contains(header.self_type.last()))
                && !matches!(block.is_enabled(), Ok(false))
                && is_wanted(&block)?
                && (header.is_blanket || self.type_of(&block)?.as_ref() == Some(of_type))
                && block.is_enabled()?
            {
                found.push(block);
            }
        }
        Ok(found)
    }

    /// Fails if an impl of the type that has `word` in it may be where it cannot be read.
    pub(super) fn check_hidden_impls(
        &self,
        root: &Scope,
        of_type: &Target,
        word: &str,
    ) -> Result<()> {
        let (index, name) = (self.index(root), name_of(of_type));
        for (module, _) in &index.modules {
            for call in module.named(MACRO_CALL) {
                if self.may_implement(&call, name, word) {
                    return Err(made_by(&call, &format!("{word}` of `{name}")));
                }
            }
            for constant in module
                .named("_")
                .iter()
                .filter(|item| item.kind() == Kind::Const)
            {
                let words = &constant.entry.mentions(&constant.file.text).words;
                if ["impl", name, word]
                    .iter()
                    .all(|&word| words.contains(word))
                {
                    let reason = format!("`{word}` of `{name}` may be inside `const _`");
                    return Err(constant.unreadable(Cause::Source, reason));
                }
            }
        }
        index.gap.clone().map_or(Ok(()), Err)
    }

    fn index(&self, root: &Scope) -> Rc<Index> {
        if let Some(index) = self
            .search
            .indexes
            .borrow()
            .iter()
            .find(|index| index.root == *root)
        {
            return Rc::clone(index);
        }
        let mut index = Index {
            root: root.clone(),
            modules: vec![(root.clone(), None)],
            renames: Vec::new(),
            gap: None,
        };
        for position in 0.. {
            let Some((module, unsettled)) = index.modules.get(position).cloned() else {
                break;
            };
            for item in module
                .entries(&|entry| matches!(entry.kind, Kind::Module | Kind::Alias | Kind::Use))
            {
                let old = match item.kind() {
                    Kind::Alias => aliased(&item).last().to_owned(),
                    Kind::Use => item.entry.import.path.last().to_owned(),
                    _ => {
                        match self.enabled_module(&item) {
                            Ok(child) => index
                                .modules
                                .extend(child.map(|child| (child, unsettled.clone()))),
                            Err(error) => match self.open_module(&item) {
                                Ok(child) => index.modules.push((child, Some(error))),
                                Err(_) => index.gap = Some(error),
                            },
                        }
                        continue;
                    }
                };
                if old != item.name() {
                    index.renames.push((old, item.name().to_owned()));
                }
            }
        }
        let index = Rc::new(index);
        self.search.indexes.borrow_mut().push(Rc::clone(&index));
        index
    }
}

impl Index {
    /// Each name that an item may go by. Only an impl that uses one is worth resolving.
    fn names_of(&self, name: &str) -> BTreeSet<String> {
        let (mut names, mut pending) = (BTreeSet::new(), vec![name]);
        while let Some(name) = pending.pop() {
            if names.insert(name.to_owned()) {
                pending.extend(
                    self.renames
                        .iter()
                        .filter(|(old, _)| old == name)
                        .map(|(_, new)| new.as_str()),
                );
            }
        }
        names
    }
}

pub(super) fn header(block: &Item) -> &ImplHeader {
    block
        .entry
        .header
        .as_ref()
        .expect("each impl is outlined with its header")
}

pub(super) fn crate_of(target: &Target) -> Option<Scope> {
    match target {
        Target::Item(item) => Some(item.home.root()),
        _ => None,
    }
}

pub(super) fn name_of(target: &Target) -> &str {
    match target {
        Target::Item(item) => item.name(),
        Target::Module(_) => "",
        Target::Std(path) => path.rsplit("::").next().unwrap_or(path),
        Target::Primitive(name) => name,
    }
}

/// The path after the `=` of an alias. Empty if that is no path, or one of the alias's parameters.
pub(super) fn aliased(alias: &Item) -> Path {
    let tokens = alias.tokens();
    let after_name = after_visibility(&tokens).get(2..).unwrap_or_default();
    let rest = scan::after_generics(after_name);
    let path = Path::leading(rest.split(|token| token.is("=")).nth(1).unwrap_or_default());
    let parameters = &after_name[..after_name.len() - rest.len()];
    let declares = |pair: &[scan::Token]| {
        matches!(pair[0].text, "<" | ",")
            && path.segments.first().is_some_and(|first| pair[1].is(first))
    };
    if parameters.windows(2).any(declares) {
        Path::default()
    } else {
        path
    }
}
