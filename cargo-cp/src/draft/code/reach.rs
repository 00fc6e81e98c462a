//! All that some functions may lead to, and whether any of it touches the world outside.
//!
//! This is rapid type analysis. A call `x.next()` reaches the `next` of each type that the code
//! reached so far names, directly or through a field. So it errs on the side of too much, without
//! blaming a pure function for every method of that name in its crate.

use std::collections::{BTreeSet, HashSet};

use cp_source::{Item, Kind, Target};

use super::{Codebase, Function, Mentions, Reason, Ty};

/// Past this many definitions a function is too large to vouch for.
const MAX_ITEMS: usize = 3_000;

/// What each touches, by the start of a path. Other crates are known by name, as they may be large.
const EFFECTS: [(&str, &str); 7] = [
    (
        "files",
        "std::fs std::os std::io::stdin std::io::Stdin tempfile walkdir memmap2 tokio::fs",
    ),
    (
        "processes",
        "std::process std::thread libc nix rustix windows_sys",
    ),
    ("the environment", "std::env dirs home"),
    (
        "the network",
        "std::net::Tcp std::net::Udp std::net::ToSocket reqwest ureq hyper mio socket2 tokio",
    ),
    ("the clock", "std::time::Instant std::time::SystemTime::now"),
    (
        "randomness",
        "rand rand_core getrandom fastrand std::hash::RandomState std::collections::RandomState",
    ),
    ("a database", "rusqlite sqlx diesel postgres redis"),
];

/// The methods of `Path` that ask the file system.
const PATH_QUERIES: &str = "exists try_exists is_dir is_file is_symlink metadata symlink_metadata canonicalize read_dir read_link";

/// Methods that run without being named: by an operator, a loop or the end of a scope.
const IMPLICIT: &str =
    "next into_iter drop deref deref_mut index eq partial_cmp cmp add sub mul div rem neg not";

#[derive(Default)]
pub struct Reach {
    pub mentions: Mentions,
    /// The names of all methods called, those of `std` included.
    pub methods: BTreeSet<String>,
    /// Branches and operators.
    pub weight: usize,
    /// Whether some collection in it is ordered.
    pub sorts: bool,
    /// The functions reached that branch, and that look for characters or words.
    pub readers: Vec<Item>,
    /// How many of the crate's own functions have been reached.
    functions: usize,
    seen: HashSet<Item>,
    types: Vec<Item>,
    has_paths: bool,
}

impl Reach {
    /// `types` are those of the inputs. The error says what outside is touched.
    pub fn of(code: &Codebase, functions: &[Function], types: &[Ty]) -> Result<Self, Reason> {
        let mut reach = Self::default();
        let mut pending: Vec<Item> = functions.iter().map(|it| it.item.clone()).collect();
        pending.extend(functions.iter().filter_map(|it| it.parent().cloned()));
        types.iter().for_each(|ty| own_types(ty, &mut pending));
        let start = functions[0].item.scope();
        while !pending.is_empty() {
            for item in std::mem::take(&mut pending) {
                if reach.seen.insert(item.clone()) {
                    reach.add(
                        code,
                        &item,
                        item.scope().is_in_crate_of(&start),
                        &mut pending,
                    )?;
                }
            }
            if reach.seen.len() > MAX_ITEMS {
                return Err(format!(
                    "it reaches more than {MAX_ITEMS} definitions, too many to call it safe"
                ));
            } else if pending.is_empty() {
                pending = reach.called_methods(code, &code.index(&start).functions);
            }
        }
        let query = PATH_QUERIES
            .split(' ')
            .find(|it| reach.has_paths && reach.methods.contains(*it));
        match (
            query,
            reach.methods.get("elapsed"),
            reach.methods.get("to_socket_addrs"),
        ) {
            (Some(name), ..) => Err(touches("files", name)),
            (_, Some(name), _) => Err(touches("the clock", name)),
            (.., Some(name)) => Err(touches("the network", name)),
            _ => Ok(reach),
        }
    }

    fn add(
        &mut self,
        code: &Codebase,
        item: &Item,
        is_own: bool,
        pending: &mut Vec<Item>,
    ) -> Result<(), Reason> {
        if !is_own {
            let path = format!(
                "{}::{}",
                item.scope().path().trim_end_matches("::{}"),
                item.name()
            );
            check(&path)?;
        }
        match item.kind() {
            Kind::Struct | Kind::Enum => self.types.push(item.clone()),
            Kind::Function if item.owner().is_none() && item.text().ends_with(';') => {
                return Err(touches("foreign code", item.name()));
            }
            Kind::Function if is_own => self.functions += 1,
            Kind::Static if is_shared_state(code, item) => {
                return Err(format!(
                    "it keeps state in `{}`, which tests would share",
                    item.name()
                ));
            }
            Kind::Trait => return Ok(()),
            _ => {}
        }
        let uses = code.uses(item);
        for path in &uses.paths {
            check(path)?;
            self.has_paths |= path.starts_with("std::path");
            self.sorts |= path.contains("BTree");
        }

        self.sorts |= uses.methods.iter().any(|it| it.starts_with("sort"));
        self.methods.extend(uses.methods.iter().cloned());
        if is_own && item.name() != "fmt" || self.functions == 1 {
            if item.kind() == Kind::Function && uses.weight > 2 && uses.mentions.has_text() {
                self.readers.push(item.clone());
            }
            self.mentions.extend(&uses.mentions);
            self.weight += uses.weight;
        }
        pending.extend(uses.items.iter().cloned());
        Ok(())
    }

    /// The methods not yet reached that are called on some type that is.
    fn called_methods(&self, code: &Codebase, own: &[Function]) -> Vec<Item> {
        let is_called = |it: &&Function| {
            let name = it.item.name();
            !self.seen.contains(&it.item)
                && (self.methods.contains(name)
                    || it.std_trait().is_some() && IMPLICIT.split(' ').any(|it| it == name))
        };
        let is_live = |it: &&Function| match &it.of_type {
            Some(Target::Item(ty)) => self.seen.contains(ty),
            _ => it.block.is_some(),
        };
        let mut found: Vec<Item> = (own.iter().filter(is_called).filter(is_live))
            .map(|it| it.item.clone())
            .collect();
        let is_foreign = |ty: &&Item| {
            own.first()
                .is_none_or(|it| !it.item.scope().is_in_crate_of(&ty.scope()))
        };
        for ty in self.types.iter().filter(is_foreign) {
            let index = code.index(&ty.scope());
            let methods = index.functions.iter().filter(|it| it.is_of(ty));
            found.extend(methods.filter(is_called).map(|it| it.item.clone()));
        }
        found
    }
}

fn own_types(ty: &Ty, found: &mut Vec<Item>) {
    if let Ty::Own(item, _) = ty {
        found.push(item.clone());
    }
    ty.parts().iter().for_each(|part| own_types(part, found));
}

fn touches(what: &str, through: &str) -> Reason {
    format!("it reaches {what}, through `{through}`")
}

fn check(path: &str) -> Result<(), Reason> {
    let last = path.rsplit("::").next().unwrap_or_default();
    let starts = |start: &str| match path.strip_prefix(start) {
        Some(rest) => start.contains("::") || rest.starts_with("::"),
        None => false,
    };
    let is_only_data = ["Error", "::ExitCode", "::ExitStatus", "::c_", "::consts"]
        .iter()
        .any(|it| path.contains(it));
    match EFFECTS
        .iter()
        .find(|(_, paths)| paths.split(' ').any(starts))
    {
        _ if is_only_data => Ok(()),
        Some((what, _)) => Err(touches(what, path)),
        None if ["now", "now_utc", "now_local", "today"].contains(&last) => {
            Err(touches("the clock", path))
        }
        None if ["new_v4", "now_v7"].contains(&last) => Err(touches("randomness", path)),
        None => Ok(()),
    }
}

fn is_shared_state(code: &Codebase, item: &Item) -> bool {
    let text = item.canonical_text().unwrap_or_default();
    let is_changed = |path: &String| {
        ["Atomic", "Mutex", "RwLock", "RefCell"]
            .iter()
            .any(|it| path.contains(it))
    };
    text.contains("static mut ") || code.uses(item).paths.iter().any(is_changed)
}
