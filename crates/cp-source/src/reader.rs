//! The reader itself, and its way from a crate's root down to modules and blocks.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use quote::ToTokens;

use crate::build::Crate;
use crate::files::{File, Files};
use crate::item::Item;
use crate::models;
use crate::mount::Folders;
use crate::origin::Origin;
use crate::resolve::Search;
use crate::scope::{Node, Part, Scope};
use crate::text::attribute;
use crate::text::outline::{Kind, MACRO_CALL};
use crate::text::scan::{self, MAX_NESTING, Token};
use crate::unreadable::{Cause, Result, Unreadable};

/// The most modules that one reader opens, which `#[path]` can make many of from a few files.
const MAX_MODULES: usize = 20_000;

/// Answers questions about the source as it is seen from one test.
///
/// Making one reads nothing. It sees each file as it was when it first read it, so make a new one
/// for each expansion; the files themselves are kept for the process.
pub struct Reader {
    pub(crate) origin: Origin,
    pub(crate) files: Files,
    pub(crate) search: Search,
    home: OnceCell<Result<Scope>>,
    models: OnceCell<Scope>,
    /// By [`Dependency::key`](crate::build::Dependency::key).
    crates: RefCell<BTreeMap<String, Scope>>,
    /// By the key of the declaration.
    modules: RefCell<BTreeMap<(usize, usize), Scope>>,
}

impl Reader {
    pub(crate) fn new(origin: Origin) -> Self {
        Self {
            origin,
            files: Files::default(),
            search: Search::default(),
            home: OnceCell::new(),
            models: OnceCell::new(),
            crates: RefCell::default(),
            modules: RefCell::default(),
        }
    }

    /// The module that the test is in.
    pub fn home(&self) -> Result<Scope> {
        self.home.get_or_init(|| self.find_home()).clone()
    }

    /// The scope inside a block of `function`, where the block's own `use`, `const`, `fn` and types
    /// are seen. Call it for the body and for each block in that; it is free if there are none.
    pub fn enter(&self, outer: &Scope, function: &Item, block: &syn::Block) -> Scope {
        let is_item = |statement: &&syn::Stmt| matches!(statement, syn::Stmt::Item(_));
        let (mut text, mut line) = (String::new(), 1);
        for item in block.stmts.iter().filter(is_item) {
            // Each stays on its line of the real file.
            let own_line = function.location_of(item).line.max(line);
            text += &"\n".repeat(own_line - line);
            text += &item.to_token_stream().to_string();
            line = text.matches('\n').count() + 1;
        }
        if text.is_empty() {
            return outer.clone();
        }
        let file = Arc::new(File::new(function.file.path.clone(), text));
        outer.child(
            None,
            vec![Part::of(&file, Folders::beside(&file.path))],
            None,
        )
    }

    /// What a module defines itself, impls included, in the order of its source.
    pub fn items(&self, module: &Scope) -> Result<Vec<Item>> {
        use Kind::{ExternCrate, MacroCall, MacroRules, Module, Use};
        let mut items = Vec::new();
        for item in module.entries(&|entry| {
            !matches!(
                entry.kind,
                Module | Use | ExternCrate | MacroRules | MacroCall
            )
        }) {
            if item.is_enabled()? {
                items.push(item);
            }
        }
        Ok(items)
    }

    /// The modules that a module declares, private ones too.
    pub fn modules(&self, module: &Scope) -> Vec<Result<Scope>> {
        let declarations = module.entries(&|entry| entry.kind == Kind::Module);
        declarations
            .iter()
            .filter_map(|declaration| self.enabled_module(declaration).transpose())
            .collect()
    }

    pub(crate) fn models(&self) -> &Scope {
        self.models.get_or_init(models::root)
    }

    pub(crate) fn open_crate(&self, build: Crate) -> Result<Scope> {
        let file = self.files.read(&build.root)?;
        let part = Part::of(&file, Folders::beside(&build.root));
        let (name, build) = (Some(build.name.clone()), Rc::new(build));
        let node = Node {
            build,
            parent: None,
            name,
            parts: vec![part],
            owner: None,
        };
        self.with_includes(Scope(Rc::new(node)))
    }

    /// The root of the crate that the crate of `scope` knows by this name.
    pub(crate) fn dependency(&self, scope: &Scope, name: &str) -> Result<Option<Scope>> {
        let build = &scope.0.build;
        let Some(dependencies) = &build.dependencies else {
            let reason = format!("the dependencies of `{}` are not known", build.name);
            self.search.suspect(Unreadable::new(Cause::Source, reason));
            return Ok(None);
        };
        let Some(dependency) = dependencies.get(name) else {
            return Ok(None);
        };
        let key = dependency.key(name)?;
        if let Some(root) = self.crates.borrow().get(&key) {
            return Ok(Some(root.clone()));
        }
        let root = self.open_crate(dependency.find(name, &build.cfg)?)?;
        self.crates.borrow_mut().insert(key, root.clone());
        Ok(Some(root))
    }

    /// The same, but only if it has been read before.
    pub(crate) fn opened_dependency(&self, scope: &Scope, name: &str) -> Option<Scope> {
        let key = scope
            .0
            .build
            .dependencies
            .as_ref()?
            .get(name)?
            .key(name)
            .ok()?;
        self.crates.borrow().get(&key).cloned()
    }

    /// `None` if a `#[cfg]` on it or a `#![cfg]` in it removes it.
    pub(crate) fn enabled_module(&self, declaration: &Item) -> Result<Option<Scope>> {
        if !declaration.is_enabled()? {
            return Ok(None);
        }
        let module = self.open_module(declaration)?;
        let Part { file, outline, .. } = &module.0.parts[0];
        let groups = outline
            .inner_attributes
            .iter()
            .flat_map(|range| scan::tokens(&file.text, range.clone()));
        let is_enabled = declaration
            .expand(&groups.collect::<Vec<_>>(), &[])?
            .is_some();
        Ok(is_enabled.then_some(module))
    }

    /// Whatever its `cfg`.
    pub(crate) fn open_module(&self, declaration: &Item) -> Result<Scope> {
        if let Some(module) = self.modules.borrow().get(&declaration.key()) {
            return Ok(module.clone());
        }
        let (parent, name) = (&declaration.home, declaration.name());
        if parent.ancestors().count() > MAX_NESTING || self.modules.borrow().len() > MAX_MODULES {
            let reason = format!(
                "modules nest more than {MAX_NESTING} deep, or number more than {MAX_MODULES}"
            );
            return Err(declaration.unreadable(Cause::Limit, reason));
        }
        let part = match declaration.entry.body {
            Some(_) => Part {
                file: Arc::clone(&declaration.file),
                outline: Arc::clone(declaration.entry.members(&declaration.file.text)),
                folders: folders_of(declaration).inline(name, stated_path(declaration)?.as_deref()),
            },
            None => self.module_file(declaration)?,
        };
        let module = self.with_includes(parent.child(Some(name.to_owned()), vec![part], None))?;
        self.modules
            .borrow_mut()
            .insert(declaration.key(), module.clone());
        Ok(module)
    }

    fn module_file(&self, declaration: &Item) -> Result<Part> {
        if declaration.home.is_model()
            && let Some(file) = models::file(declaration.name())
        {
            return Ok(Part::of(&file, Folders::beside(&file.path)));
        }
        let mut candidates = folders_of(declaration)
            .candidates(declaration.name(), stated_path(declaration)?.as_deref());
        let existing = candidates.iter().position(|(path, _)| path.is_file());
        let (path, folders) = candidates.swap_remove(existing.unwrap_or(0));
        let file = self
            .files
            .read(&path)
            .map_err(|error| error.at(declaration.location()))?;
        if declaration
            .home
            .ancestors()
            .any(|outer| outer.0.parts.iter().any(|part| part.file.path == file.path))
        {
            let reason = format!("the module `{}` contains itself", declaration.name());
            return Err(declaration.unreadable(Cause::Limit, reason));
        }
        Ok(Part::of(&file, folders))
    }

    /// Adds the files of its `include!`s to a scope that nothing else holds yet.
    fn with_includes(&self, mut scope: Scope) -> Result<Scope> {
        for index in 0.. {
            let Some(call) = scope
                .named(MACRO_CALL)
                .into_iter()
                .filter(is_include)
                .nth(index)
            else {
                break;
            };
            if index > MAX_NESTING {
                let reason = format!("a module includes itself, or more than {MAX_NESTING} files");
                return Err(call.unreadable(Cause::Limit, reason));
            }
            let Some(path) = included_path(&call) else {
                continue;
            };
            let file = self
                .files
                .read(&path)
                .map_err(|error| error.at(call.location()))?;
            drop(call);
            if let Some(node) = Rc::get_mut(&mut scope.0) {
                node.parts.push(Part::of(&file, Folders::beside(&path)));
            }
        }
        Ok(scope)
    }
}

impl Part {
    pub(crate) fn of(file: &Arc<File>, folders: Folders) -> Self {
        Self {
            file: Arc::clone(file),
            outline: Arc::clone(&file.outline),
            folders,
        }
    }
}

pub(crate) fn folders_of(item: &Item) -> &Folders {
    let parts = &item.home.0.parts;
    &parts
        .iter()
        .find(|part| Arc::ptr_eq(&part.file, &item.file))
        .unwrap_or(&parts[0])
        .folders
}

pub(crate) fn stated_path(declaration: &Item) -> Result<Option<String>> {
    let mut groups = declaration.attribute_groups();
    groups.retain(|group| attribute::name(&group.contents()) != "cfg");
    let metas = declaration.expand(&groups, &["path"])?.unwrap_or_default();
    Ok(metas.iter().find_map(|meta| attribute::stated_path(meta)))
}

pub(crate) fn is_include(call: &Item) -> bool {
    call.entry.import.path.last() == "include"
}

/// The file of `include!("a.rs")` or `include!(concat!(env!("OUT_DIR"), "/a.rs"))`, if it is on.
pub(crate) fn included_path(call: &Item) -> Option<PathBuf> {
    call.is_enabled().ok().filter(|&is_enabled| is_enabled)?;
    let argument = scan::flatten(&scan::tokens(&call.file.text, call.entry.body.clone()?));
    let mut path = String::new();
    for (index, token) in argument.iter().enumerate() {
        let is_variable = index >= 3 && argument[index - 3].is("env");
        match (Token::string(token), token.word()) {
            (Some(name), _) if is_variable && name == "OUT_DIR" => {
                path += call.home.0.build.out_dir.as_ref()?.to_str()?;
            }
            (Some(text), _) if !is_variable => path += &text,
            (None, None | Some("concat" | "env")) => {}
            _ => return None,
        }
    }
    Some(call.file.path.parent()?.join(path))
}
