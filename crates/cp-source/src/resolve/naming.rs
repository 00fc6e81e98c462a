//! The reverse of resolving: a path that leads from a scope to an item.

use super::{Namespace, Target};
use crate::item::Item;
use crate::reader::Reader;
use crate::scope::Scope;
use crate::text::import::{GLOB, Path};
use crate::text::outline::{Entry, Kind};

impl Reader {
    /// A path that names an item or a variant in `scope`, such as `Order`, `crate::orders::Order` or
    /// `::shop::Order`: the bare name if that works, or else one through the fewest modules.
    /// It has no generic arguments. `None` if the item is private, or a member of an impl or a trait.
    pub fn path_to(&self, scope: &Scope, item: &Item) -> Option<String> {
        match item.owner() {
            Some(owner) if owner.kind() == Kind::Enum => {
                return Some(format!(
                    "{}::{}",
                    self.path_to(scope, owner)?,
                    escaped(item.name())
                ));
            }
            Some(_) => return None,
            None if item.home.is_model() => return Some(item.identity()),
            None => {}
        }
        let is_value = matches!(item.kind(), Kind::Const | Kind::Static | Kind::Function);
        let namespace = if is_value {
            Namespace::Value
        } else {
            Namespace::Type
        };
        let wanted = Target::Item(item.clone());
        let leads_there =
            |path: &Path| self.target(scope, path, namespace).as_ref() == Some(&wanted);

        let bare = Path::default().join(item.name());
        let roots = self.roots(scope, item);
        // Where it is defined and the modules above are likeliest, and need no other file.
        let mut names: Vec<&str> = item
            .home
            .ancestors()
            .filter_map(|outer| outer.0.name.as_deref())
            .collect();
        names.pop();
        names.reverse();
        let mut likely = vec![bare];
        for (root, _) in roots
            .iter()
            .filter(|(_, root)| root.is_in_crate_of(&item.home))
        {
            let above = |length| {
                names[..length]
                    .iter()
                    .fold(root.clone(), |path, name| path.join(name))
            };
            likely.extend((0..=names.len()).map(|length| above(length).join(item.name())));
        }
        let found = likely
            .into_iter()
            .find(&leads_there)
            .or_else(|| self.search_path(scope, roots, item, &leads_there))?;
        let segments: Vec<String> = found.segments.iter().map(|name| escaped(name)).collect();
        Some(format!(
            "{}{}",
            if found.is_global { "::" } else { "" },
            segments.join("::")
        ))
    }

    /// Breadth first through the modules that `scope` can name, trying each renaming import too.
    fn search_path(
        &self,
        scope: &Scope,
        mut modules: Vec<(Path, Scope)>,
        item: &Item,
        leads_there: &dyn Fn(&Path) -> bool,
    ) -> Option<Path> {
        for index in 0.. {
            let (path, module) = modules.get(index)?.clone();
            let may_lead =
                |entry: &Entry| matches!(entry.kind, Kind::Module | Kind::Use | Kind::ExternCrate);
            let entries = self.reachable(&module, &may_lead);
            let is_renaming = |entry: &&Item| {
                entry.kind() == Kind::Use && entry.name() != entry.entry.import.path.last()
            };
            let mut names = [item.name()]
                .into_iter()
                .chain(entries.iter().filter(is_renaming).map(Item::name));
            if let Some(name) = names.find(|&name| name != "_" && leads_there(&path.join(name))) {
                return Some(path.join(name));
            }
            for entry in entries
                .iter()
                .filter(|entry| entry.name() != "_" && entry.visibility().includes(scope))
            {
                let path = path.join(entry.name());
                if let Some(Target::Module(inner)) = self.target(scope, &path, Namespace::Type)
                    && modules.iter().all(|(_, known)| *known != inner)
                {
                    modules.push((path, inner));
                }
            }
        }
        None
    }

    /// The crate of `scope`, and those of its dependencies that have been read: no other can have
    /// led to the item. The item's own comes first.
    fn roots(&self, scope: &Scope, item: &Item) -> Vec<(Path, Scope)> {
        let build = &scope.0.build;
        let mut roots = vec![(Path::default().join("crate"), scope.root())];
        for name in build.dependencies.iter().flatten().map(|(name, _)| name) {
            if let Some(root) = self.opened_dependency(scope, name) {
                roots.push((
                    Path {
                        is_global: !build.is_2015,
                        segments: vec![name.clone()],
                    },
                    root,
                ));
            }
        }
        roots.sort_by_key(|(_, root)| {
            (!root.is_in_crate_of(&item.home), root.is_in_crate_of(scope))
        });
        roots
    }

    fn target(&self, scope: &Scope, path: &Path, namespace: Namespace) -> Option<Target> {
        let found = self.resolve_written(scope, path, namespace).ok()??;
        found.rest.is_empty().then_some(found.target)
    }

    /// The wanted entries of a module and of those that its globs lead to. Some may not be visible.
    pub(super) fn reachable(
        &self,
        module: &Scope,
        is_wanted: &dyn Fn(&Entry) -> bool,
    ) -> Vec<Item> {
        let (mut modules, mut items) = (vec![module.clone()], Vec::new());
        for index in 0.. {
            let Some(next) = modules.get(index).cloned() else {
                break;
            };
            let is_offered = |item: &Item| index == 0 || item.visibility().includes(module);
            items.extend(
                next.entries(&|entry| is_wanted(entry) && entry.name != GLOB)
                    .into_iter()
                    .filter(is_offered),
            );
            for glob in next.named(GLOB).into_iter().filter(is_offered) {
                if matches!(glob.is_enabled(), Ok(true))
                    && let Ok(Some(Target::Module(source))) =
                        self.afresh(&|| self.glob_source(&glob))
                    && !modules.contains(&source)
                {
                    modules.push(source);
                }
            }
        }
        items
    }
}

fn escaped(name: &str) -> String {
    // Nothing outside ASCII is a keyword, and `gen` is one only since edition 2024.
    let is_keyword =
        name == "gen" || name.is_ascii() && syn::parse_str::<syn::Ident>(name).is_err();
    match is_keyword && name != "crate" {
        true => format!("r#{name}"),
        false => name.to_owned(),
    }
}
