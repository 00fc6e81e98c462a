//! Finds specifications without building anything, and says what it could not read.

mod attribute;
mod cargo;
mod recognize;
mod tree;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cp_formats::text;
use cp_lang::finding::Level;
use cp_lang::suggest;

pub use self::cargo::{Target, cargo, manifest_dir, targets};
use self::recognize::Recognizer;
pub use self::tree::is_rust;
use self::tree::{Mount, Tree};
use crate::console::{Console, counted};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::files;
use crate::flags::Selection;
use crate::specification::{Source, Specification};

pub struct Discovery {
    pub specifications: Vec<Specification>,
    /// The targets that were searched, also those without a specification.
    pub targets: Vec<Rc<Target>>,
    /// Whether nothing that might hold a specification was left unread.
    pub is_complete: bool,
}

/// The selected specifications, of which there is at least one unless an error was reported.
pub fn specifications(selection: &Selection, console: &mut Console) -> Result<Vec<Specification>> {
    let found = search(selection, console)?.specifications;
    if found.is_empty() && !console.has_failed() {
        let help = "name a Rust file with a `#[cp_test]` function, or a Melba, TSL, PICT, ACTS or CASA file";
        return Err(Error::new("no specification was found").help(help));
    }
    Ok(found)
}

/// The one selected specification, for a command that cannot work on several.
pub fn one(selection: &Selection, console: &mut Console) -> Result<Specification> {
    only(specifications(selection, console)?)
}

pub fn only(mut found: Vec<Specification>) -> Result<Specification> {
    if found.len() > 1 {
        let list = |specification: &Specification| {
            format!("\n  {} ({})", specification.name(), specification.place())
        };
        let message = format!(
            "this needs one specification, and there are {}",
            found.len()
        );
        let names: String = found.iter().map(list).collect();
        return Err(Error::new(message).help(format!(
            "pick one by its file, or with `--test NAME`:{names}"
        )));
    }
    found
        .pop()
        .ok_or_else(|| Error::new("no specification could be read"))
}

/// Like [`specifications`], but finding none is no error.
pub fn search(selection: &Selection, console: &mut Console) -> Result<Discovery> {
    let mut search = Search::default();
    if selection.paths.is_empty() {
        search.workspace(&files::identity(Path::new(".")))?;
    }
    let reading = selection.read_options();
    for path in &selection.paths {
        search.path(path, &reading)?;
    }
    let is_complete = search
        .problems
        .iter()
        .all(|problem| problem.level == Level::Note);
    for problem in search.problems {
        console.report(problem);
    }
    for file in search
        .found
        .iter()
        .flat_map(|specification| &specification.files)
    {
        console.protect(&file.path);
    }
    for specification in &mut search.found {
        if let Some(Ok(file)) = specification.locked_file() {
            console.protect(&file.path());
        }
    }
    let mut specifications = named(search.found, &selection.tests)?;
    for specification in &mut specifications {
        let options = &mut specification.declaration_mut().options;
        let own = options.clone();
        selection.overrides.apply(options);
        specification.is_overridden = *options != own;
    }
    Ok(Discovery {
        specifications,
        targets: search.targets,
        is_complete,
    })
}

#[derive(Default)]
struct Search {
    tree: Tree,
    visited: HashSet<PathBuf>,
    found: Vec<Specification>,
    targets: Vec<Rc<Target>>,
    problems: Vec<Diagnostic>,
}

impl Search {
    fn path(&mut self, path: &Path, reading: &cp_formats::ReadOptions) -> Result<()> {
        let whole = files::identity(path);
        if path.is_dir() {
            let mut paths = Vec::new();
            tree::rust_files(&whole, &mut paths, &mut self.problems);
            self.files(&paths);
        } else if path.ends_with("Cargo.toml") && path.is_file() {
            self.workspace(&whole)?;
        } else if tree::is_rust(path) && reading.from.is_none() {
            text::read(path)?;
            self.files(&[whole]);
        } else {
            self.model(cp_formats::read(path, reading)?);
        }
        Ok(())
    }

    fn model(&mut self, model: cp_formats::Model) {
        // Both files of a CASA model lead to the same one.
        if self.visited.insert(files::identity(&model.files[0].path)) {
            self.found.push(Specification {
                files: model.files.iter().cloned().map(Rc::new).collect(),
                source: Source::Model(Box::new(model)),
                is_overridden: false,
            });
        }
    }

    fn workspace(&mut self, within: &Path) -> Result<()> {
        let folder = manifest_dir(within).ok_or_else(|| {
            Error::new("there is no Cargo.toml in this folder or above it")
                .help("run this in a Cargo project, or name a file or folder")
        })?;
        let targets = self.tree.targets(folder)?;
        self.visit(
            targets
                .iter()
                .map(|target| Mount::root(&target.root, Some(Rc::clone(target))))
                .collect(),
        );

        let mut packages: Vec<&Path> = targets
            .iter()
            .map(|target| target.manifest_dir.as_path())
            .collect();
        packages.dedup();
        let mut others = Vec::new();
        for package in &packages {
            tree::rust_files(package, &mut others, &mut Vec::new());
        }
        others.sort();
        others.dedup();
        others.retain(|path| {
            !self.visited.contains(path)
                && manifest_dir(path).is_some_and(|folder| packages.contains(&folder))
                && self.has_specification(path)
        });
        if let Some(first) = others.first() {
            let message = format!(
                "no Cargo target includes {} with `#[cp_test]`, such as {}",
                counted(others.len(), "file"),
                files::shown(first).display()
            );
            let help = "to read such a file, declare it with `mod`, or name it or its folder";
            self.problems
                .push(Diagnostic::new(Level::Note, "unread", message).help(help));
        }
        Ok(())
    }

    fn has_specification(&mut self, path: &Path) -> bool {
        self.tree.read(path).is_ok_and(|read| {
            !self
                .recognize(&read, &Mount::root(path, None), &mut Vec::new())
                .is_empty()
        })
    }

    fn files(&mut self, paths: &[PathBuf]) {
        let mut mounts: Vec<Mount> = Vec::new();
        let mut loose = Vec::new();
        for path in paths {
            match self.tree.mount_of(path) {
                Some(mount) => mounts.push(mount),
                None => loose.push(path),
            }
        }
        // Roots come first, so that the files they bring in get their module paths.
        loose.sort_by_key(|path| {
            let is_root = ["lib.rs", "main.rs", "mod.rs"]
                .iter()
                .any(|name| path.ends_with(name));
            (path.components().count(), !is_root)
        });
        mounts.extend(loose.into_iter().map(|path| Mount::root(path, None)));
        self.visit(mounts);
    }

    fn visit(&mut self, mut roots: Vec<Mount>) {
        roots.retain(|root| !self.visited.contains(&root.path));
        let mut problems = Vec::new();
        for mount in self.tree.descend(roots, &mut problems) {
            if let Some(target) = &mount.target
                && !self.targets.iter().any(|known| Rc::ptr_eq(known, target))
            {
                self.targets.push(Rc::clone(target));
            }
            if self.visited.insert(mount.path.clone())
                && let Ok(read) = self.tree.read(&mount.path)
            {
                self.found
                    .extend(self.recognize(&read, &mount, &mut problems));
            }
        }
        self.problems.extend(problems);
    }

    fn recognize(
        &self,
        read: &tree::RustFile,
        mount: &Mount,
        problems: &mut Vec<Diagnostic>,
    ) -> Vec<Specification> {
        let aliases = &self.tree.aliases();
        Recognizer {
            read,
            mount,
            aliases,
            problems,
        }
        .specifications()
    }
}

/// Keeps those that one of `names` is the end of the path of, or else any part of it.
fn named(found: Vec<Specification>, names: &[String]) -> Result<Vec<Specification>> {
    let path = |specification: &Specification| {
        let target = specification.rust().and_then(|test| test.target.as_ref());
        format!(
            "::{}::{}::",
            target.map_or("", |target| &target.name),
            specification.name()
        )
    };
    let paths: Vec<String> = found.iter().map(path).collect();
    let mut kept = vec![names.is_empty(); found.len()];
    for name in names {
        let wanted = format!("::{}::", name.trim_matches(':'));
        let is_function = paths.iter().any(|path| path.ends_with(&wanted));
        let matches = |path: &String| {
            if is_function {
                path.ends_with(&wanted)
            } else {
                path.contains(&wanted)
            }
        };
        if !paths.iter().any(matches) {
            let shown = |specification: &Specification| match name.contains("::") {
                true => specification.name(),
                false => specification.declaration().name.text.clone(),
            };
            let known: Vec<String> = found.iter().map(shown).collect();
            let help = suggest::help(name, "specifications", known.iter().map(String::as_str));
            return Err(Error::new(format!("no specification is named `{name}`")).help(help));
        }
        kept.iter_mut()
            .zip(&paths)
            .for_each(|(kept, path)| *kept |= matches(path));
    }
    Ok(found
        .into_iter()
        .zip(kept)
        .filter_map(|(specification, kept)| kept.then_some(specification))
        .collect())
}
