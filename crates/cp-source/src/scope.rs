//! Modules and blocks, and what is visible from them.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use crate::build::Crate;
use crate::files::File;
use crate::item::Item;
use crate::mount::Folders;
use crate::text::outline::{Entry, Kind, Outline};
use crate::text::scan::Token;

/// A place from which names are resolved: a module, or a block in one. Cheap to clone.
#[derive(Clone)]
pub struct Scope(pub(crate) Rc<Node>);

pub(crate) struct Node {
    pub build: Rc<Crate>,
    pub parent: Option<Scope>,
    /// `None` for a block, which also sees the names of its parent.
    pub name: Option<String>,
    /// Its own text first, then each file that it includes.
    pub parts: Vec<Part>,
    /// The impl or trait whose body this is.
    pub owner: Option<Item>,
}

pub(crate) struct Part {
    pub file: Arc<File>,
    pub outline: Arc<Outline>,
    pub folders: Folders,
}

/// Where an item or a field can be named.
#[derive(Clone, PartialEq)]
pub struct Visibility(
    /// The module that it is restricted to.
    pub(crate) Option<Scope>,
);

impl Scope {
    /// The root module of a crate, without the files that it includes.
    pub(crate) fn of_crate(build: Crate, file: &Arc<File>) -> Self {
        let part = Part {
            file: Arc::clone(file),
            outline: Arc::clone(&file.outline),
            folders: Folders::beside(&build.root),
        };
        Self(Rc::new(Node {
            name: Some(build.name.clone()),
            build: Rc::new(build),
            parent: None,
            parts: vec![part],
            owner: None,
        }))
    }

    /// The crate's own name and the modules down to here, such as `shop::orders`.
    pub fn path(&self) -> String {
        let mut names: Vec<&str> = self
            .ancestors()
            .map(|scope| scope.0.name.as_deref().unwrap_or("{}"))
            .collect();
        names.reverse();
        names.join("::")
    }

    pub fn is_in_crate_of(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0.build, &other.0.build)
    }

    /// The root module of its crate.
    pub fn root(&self) -> Self {
        self.ancestors().last().unwrap_or(self).clone()
    }

    /// The `macro_rules!` that it defines, whatever their `cfg`.
    pub fn macros(&self) -> Vec<Item> {
        self.entries(&|entry| entry.kind == Kind::MacroRules)
    }

    /// Itself first.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.0.parent.as_ref())
    }

    /// Itself and the blocks around it, up to and with their module.
    pub(crate) fn lexical(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| {
            scope.0.parent.as_ref().filter(|_| scope.0.name.is_none())
        })
    }

    /// What `self` means here.
    pub(crate) fn module(&self) -> &Self {
        self.lexical().last().unwrap_or(self)
    }

    /// What `super` means here.
    pub(crate) fn outer_module(&self) -> Option<&Self> {
        Some(self.module().0.parent.as_ref()?.module())
    }

    pub(crate) fn child(
        &self,
        name: Option<String>,
        parts: Vec<Part>,
        owner: Option<Item>,
    ) -> Self {
        let (build, parent) = (Rc::clone(&self.0.build), Some(self.clone()));
        Self(Rc::new(Node {
            build,
            parent,
            name,
            parts,
            owner,
        }))
    }

    /// Its entries of one name, whatever their `cfg`.
    pub(crate) fn named(&self, name: &str) -> Vec<Item> {
        let mut items = Vec::new();
        for part in &self.0.parts {
            for entry in part.outline.named(name) {
                items.push(self.item(part, entry));
            }
        }
        items
    }

    /// Those of its entries that are wanted, whatever their `cfg`.
    pub(crate) fn entries(&self, is_wanted: &dyn Fn(&Entry) -> bool) -> Vec<Item> {
        let mut items = Vec::new();
        for part in &self.0.parts {
            for entry in &part.outline.entries {
                if is_wanted(entry) {
                    items.push(self.item(part, entry));
                }
            }
        }
        items
    }

    fn item(&self, part: &Part, entry: &Arc<Entry>) -> Item {
        Item {
            home: self.clone(),
            file: Arc::clone(&part.file),
            entry: Arc::clone(entry),
            owner: None,
        }
    }
}

impl PartialEq for Scope {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.path())
    }
}

impl Visibility {
    pub(crate) const PUBLIC: Self = Self(None);

    /// Of the item or field that `tokens` start with, declared in `scope`.
    pub(crate) fn declared(tokens: &[Token], scope: &Scope) -> Self {
        let length = tokens.len() - crate::text::outline::after_visibility(tokens).len();
        let path = match &tokens[..length] {
            [] => return Self(Some(scope.module().clone())),
            [_, restriction] => restriction.contents(),
            _ => return Self::PUBLIC,
        };
        // A restriction can only name an ancestor, so the depth of its path tells which.
        let mut modules: Vec<&Scope> = scope
            .ancestors()
            .filter(|scope| scope.0.name.is_some())
            .collect();
        modules.reverse();
        let words: Vec<&str> = path
            .iter()
            .filter_map(Token::word)
            .filter(|&word| word != "in")
            .collect();
        let start = if matches!(words[..], ["self" | "super", ..]) {
            modules.len() - 1
        } else {
            0
        };
        let depth = words.iter().fold(start, |depth, &word| match word {
            "crate" | "self" => depth,
            "super" => depth.saturating_sub(1),
            _ => depth + 1,
        });
        Self(Some(modules[depth.min(modules.len() - 1)].clone()))
    }

    pub fn includes(&self, scope: &Scope) -> bool {
        self.0
            .as_ref()
            .is_none_or(|limit| scope.ancestors().any(|ancestor| ancestor == limit))
    }

    /// Whether some place sees `other` and not this. A struct with such a field guards an invariant.
    pub fn is_narrower_than(&self, other: &Self) -> bool {
        match &other.0 {
            Some(limit) => !self.includes(limit),
            None => self.0.is_some(),
        }
    }

    pub(crate) fn narrowed(self, other: Self) -> Self {
        if other.is_narrower_than(&self) {
            other
        } else {
            self
        }
    }
}
