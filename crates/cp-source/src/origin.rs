//! Where a reader starts, and how it finds the test's module from there.

use std::path::{Path, PathBuf};

use crate::build::cfg::Cfg;
use crate::build::metadata::Workspace;
use crate::build::{Crate, compiler};
use crate::files::{File, hash, identity};
use crate::item::Item;
use crate::reader::{Reader, folders_of, stated_path};
use crate::scope::Scope;
use crate::text::outline::Kind;
use crate::text::scan;
use crate::unreadable::{Cause, Result, Unreadable};

/// What a macro knows of the function that it is on.
#[derive(Clone, Debug, Default)]
pub struct Site {
    /// `Span::local_file` of the function's name, which an editor does not give.
    pub file: Option<PathBuf>,
    /// `Span::line` and `Span::column` of the name.
    pub line: usize,
    pub column: usize,
    /// The name, without `r#`.
    pub function: String,
    /// The function's tokens, printed. In an editor they tell it from others of its name.
    pub tokens: String,
}

pub(crate) enum Origin {
    Compiler(Vec<String>, Site),
    /// With the folder of the package's manifest.
    Editor(Option<PathBuf>, Site),
    /// A package's folder, a crate's root file, and the modules from there.
    Module(Option<PathBuf>, PathBuf, Vec<String>),
    /// A package's folder.
    NewTest(PathBuf),
}

impl Reader {
    /// For a macro, under the compiler or in an editor.
    pub fn in_macro(site: Site) -> Self {
        match compiler::arguments() {
            Some(arguments) => Self::in_compiler(arguments, site),
            None => Self::in_editor(
                std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from),
                site,
            ),
        }
    }

    /// As a macro would read under a compiler with these arguments.
    pub fn in_compiler(arguments: Vec<String>, site: Site) -> Self {
        Self::new(Origin::Compiler(arguments, site))
    }

    /// As a macro would read in an editor, for the package in this folder.
    pub fn in_editor(manifest_dir: Option<PathBuf>, site: Site) -> Self {
        Self::new(Origin::Editor(manifest_dir, site))
    }

    /// For a tool: from a module of the crate with this root file, as a plain `cargo test` builds it.
    /// A root that is no target of the package in `manifest_dir` has no dependencies or features.
    pub fn in_module(manifest_dir: Option<&Path>, root: &Path, modules: &[String]) -> Self {
        Self::new(Origin::Module(
            manifest_dir.map(Path::to_owned),
            identity(root),
            modules.to_vec(),
        ))
    }

    /// For a tool: from an empty file that is yet to be saved in the package's `tests` folder.
    pub fn in_new_test(manifest_dir: &Path) -> Self {
        Self::new(Origin::NewTest(manifest_dir.to_owned()))
    }

    /// Whether the saved files may differ from what the user sees, and the features from those of
    /// the next build. If so, report nothing that rests on what was read or could not be.
    pub fn is_in_editor(&self) -> bool {
        matches!(self.origin, Origin::Editor(..))
    }

    pub(crate) fn find_home(&self) -> Result<Scope> {
        match &self.origin {
            Origin::Compiler(arguments, site) => {
                let root = self.open_crate(compiler::compiled(arguments))?;
                self.module_at(&root, site)
            }
            Origin::Editor(manifest_dir, site) => {
                let manifest_dir = manifest_dir.as_ref().ok_or_else(|| not_found(site))?;
                let crates = Workspace::of(manifest_dir)?.test_crates();
                self.module_with(crates, site)
            }
            Origin::NewTest(manifest_dir) => {
                let root = manifest_dir.join("tests/new.rs");
                let build = Workspace::of(manifest_dir)?.new_test(root.clone());
                Ok(Scope::of_crate(
                    build,
                    &File::new(root, String::new()).into(),
                ))
            }
            Origin::Module(manifest_dir, root, modules) => {
                let workspace = manifest_dir.as_deref().map(Workspace::of).transpose()?;
                let mut crates = workspace.iter().flat_map(Workspace::test_crates);
                let build = crates.find(|build| identity(&build.root) == *root);
                let root = self.open_crate(build.unwrap_or_else(|| loose_crate(root)))?;
                modules
                    .iter()
                    .try_fold(root, |module, name| self.named_module(&module, name))
            }
        }
    }

    /// Prefers one that is on, but a test that is off by default can be read too.
    fn named_module(&self, parent: &Scope, name: &str) -> Result<Scope> {
        let mut declarations = parent.named(name);
        declarations.retain(|item| item.kind() == Kind::Module);
        let enabled = declarations
            .iter()
            .find(|item| matches!(item.is_enabled(), Ok(true)));
        self.open_module(enabled.or(declarations.first()).ok_or_else(|| {
            Unreadable::new(
                Cause::Source,
                format!("`{}` has no module `{name}`", parent.path()),
            )
        })?)
    }

    fn module_at(&self, root: &Scope, site: &Site) -> Result<Scope> {
        let path = identity(site.file.as_ref().ok_or_else(|| not_found(site))?);
        let file = self.files.read(&path)?;
        let offset = file.offset(site.line, site.column);
        let is_around = |item: &Item| {
            item.file.path == path
                && (item.entry.attributes.start..item.entry.range.end).contains(&offset)
        };
        // Nearly always the file's path tells which modules lead to it, and no other is opened.
        let may_lead_there = |declaration: &Item| {
            let below = identity(&folders_of(declaration).plain).join(declaration.name());
            path.starts_with(&below)
                || path == below.with_extension("rs")
                || is_around(declaration)
                || matches!(stated_path(declaration), Ok(Some(_)))
        };
        let holders = |leads_there: &dyn Fn(&Item) -> bool| {
            let modules = self.descendants(root, leads_there);
            let in_file = modules
                .iter()
                .filter(|module| module.0.parts.iter().any(|part| part.file.path == path));
            let is_holder = |item: &Item| item.kind() != Kind::Module && is_around(item);
            let entries = |module: &Scope| {
                module
                    .entries(&|entry| entry.attributes.start <= offset && offset < entry.range.end)
            };
            in_file
                .filter_map(|module| entries(module).into_iter().find(is_holder))
                .collect::<Vec<_>>()
        };
        let likely = holders(&may_lead_there);
        match &(if likely.is_empty() {
            holders(&|_| true)
        } else {
            likely
        })[..]
        {
            [] => Err(not_found(site).at(file.location(offset))),
            [holder] if holder.kind() == Kind::Function && holder.name() == site.function => {
                Ok(holder.home.clone())
            }
            [holder] if holder.kind() == Kind::MacroCall && !self.may_mention(holder, "mod") => {
                Ok(holder.home.clone())
            }
            [holder] => {
                let reason = format!(
                    "the module of `{}` is not known, as a macro or another item is around it",
                    site.function
                );
                Err(holder.unreadable(Cause::Macro, reason))
            }
            [holder, ..] => {
                let reason = format!(
                    "the file of `{}` is in the crate as more than one module",
                    site.function
                );
                Err(holder.unreadable(Cause::Ambiguous, reason))
            }
        }
    }

    fn module_with(&self, crates: Vec<Crate>, site: &Site) -> Result<Scope> {
        let mut functions = Vec::new();
        for root in crates
            .into_iter()
            .filter_map(|build| self.open_crate(build).ok())
        {
            for module in self.descendants(&root, &|_| true) {
                functions.extend(module.named(&site.function));
            }
        }
        let file = site.file.as_deref().map(identity);
        functions.retain(|item| {
            item.kind() == Kind::Function
                && !item.entry.attributes.is_empty()
                && file.as_ref().is_none_or(|file| item.file.path == *file)
        });
        if functions.len() > 1 {
            let given = scan::flatten(&scan::tokens(&site.tokens, 0..site.tokens.len()));
            functions.retain(|item| {
                let saved = scan::flatten(&scan::tokens(
                    &item.file.text,
                    item.entry.attributes.start..item.entry.range.end,
                ));
                // The compiler has taken `#[cp_test]` off, and turned comments into `#[doc]`.
                let mut saved = saved.iter().filter_map(scan::Token::word);
                let mut given = given
                    .iter()
                    .filter_map(scan::Token::word)
                    .filter(|&word| word != "doc");
                given.all(|word| saved.any(|saved| saved == word))
            });
        }
        match &functions[..] {
            [] => Err(not_found(site)),
            [function] => Ok(function.home.clone()),
            [function, ..] => {
                let reason = format!("several modules have the same test `{}`", site.function);
                Err(function.unreadable(Cause::Ambiguous, reason))
            }
        }
    }

    /// `root` and the modules below it that can be read and are not off.
    fn descendants(&self, root: &Scope, is_followed: &dyn Fn(&Item) -> bool) -> Vec<Scope> {
        let mut modules = vec![root.clone()];
        for index in 0.. {
            let Some(module) = modules.get(index) else {
                break;
            };
            for declaration in module.entries(&|entry| entry.kind == Kind::Module) {
                if is_followed(&declaration) && !matches!(declaration.is_enabled(), Ok(false)) {
                    modules.extend(self.open_module(&declaration));
                }
            }
        }
        modules
    }
}

impl Reader {
    /// The test's file, if the compiler tells it. This reads nothing.
    pub fn test_file(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Compiler(_, site) => site.file.as_deref(),
            Origin::Editor(..) | Origin::Module(..) | Origin::NewTest(_) => None,
        }
    }

    /// A hash of all that answers rest on, besides source files.
    pub(crate) fn context(&self) -> u64 {
        let stamp = |manifest_dir: &Option<PathBuf>| {
            let workspace = manifest_dir
                .as_deref()
                .and_then(|folder| Workspace::of(folder).ok());
            workspace.map(|workspace| workspace.stamp())
        };
        let described = match &self.origin {
            Origin::Compiler(arguments, site) => {
                let Crate {
                    root,
                    is_2015,
                    cfg,
                    out_dir,
                    dependencies,
                    ..
                } = compiler::compiled(arguments);
                let units = dependencies
                    .iter()
                    .flatten()
                    .map(|(name, dependency)| (name, dependency.key(name).ok()));
                let place = (&site.file, self.home().ok());
                format!(
                    "{:?}",
                    (
                        root,
                        is_2015,
                        cfg.set,
                        cfg.target,
                        out_dir,
                        units.collect::<Vec<_>>(),
                        place
                    )
                )
            }
            Origin::NewTest(manifest_dir) => format!("{:?}", stamp(&Some(manifest_dir.clone()))),
            Origin::Editor(manifest_dir, site) => format!("{:?}", (stamp(manifest_dir), site)),
            Origin::Module(manifest_dir, root, modules) => {
                format!("{:?}", (stamp(manifest_dir), root, modules))
            }
        };
        hash(described.as_bytes())
    }
}

fn loose_crate(root: &Path) -> Crate {
    Crate {
        name: root
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace('-', "_"),
        root: root.to_owned(),
        is_2015: false,
        cfg: Cfg::of_tests(&Default::default()),
        out_dir: None,
        dependencies: None,
    }
}

fn not_found(site: &Site) -> Unreadable {
    Unreadable::new(
        Cause::Source,
        format!("`{}` is not in a saved file of the crate", site.function),
    )
}
