//! Follows `mod` and `include!` from file to file, as the compiler does.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cp_formats::text;
use cp_lang::finding::Level;

use super::cargo::{self, Target};
use super::outline::{Child, Link, Outline};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Result;
use crate::files;

/// A file's place in a crate.
#[derive(Clone)]
pub struct Mount {
    /// Its [`files::identity`].
    pub path: PathBuf,
    pub target: Option<Rc<Target>>,
    pub modules: Vec<String>,
    /// Where the files of its `mod name;` are.
    folder: PathBuf,
}

pub struct RustFile {
    pub file: Rc<text::TextFile>,
    pub outline: Outline,
}

/// Reads each file once, and asks Cargo once for each workspace.
#[derive(Default)]
pub struct Tree {
    files: HashMap<PathBuf, std::result::Result<Rc<RustFile>, Box<Diagnostic>>>,
    /// By the folder of a manifest.
    workspaces: HashMap<PathBuf, Vec<Rc<Target>>>,
    /// By the folder of a package, the files of its targets.
    packages: HashMap<PathBuf, Vec<Mount>>,
}

impl Mount {
    pub fn root(path: &Path, target: Option<&Rc<Target>>) -> Self {
        Self {
            path: files::identity(path),
            target: target.cloned(),
            modules: Vec::new(),
            folder: folder_of(path),
        }
    }

    /// The files that `child` may stand for.
    fn candidates(&self, child: &Child) -> Vec<Self> {
        let inline: PathBuf = child.scope.folders.iter().collect();
        let (beside, below) = (folder_of(&self.path), self.folder.join(inline));
        let mount = |path: PathBuf, folder: PathBuf, name: Option<&String>| Self {
            path: files::identity(&path),
            target: self.target.clone(),
            modules: self
                .modules
                .iter()
                .chain(&child.scope.modules)
                .chain(name)
                .cloned()
                .collect(),
            folder,
        };
        match &child.link {
            Link::Include(path) => vec![mount(
                beside.join(path),
                folder_of(&beside.join(path)),
                None,
            )],
            Link::Module { name, paths } if paths.is_empty() => {
                let files = [
                    below.join(format!("{name}.rs")),
                    below.join(name).join("mod.rs"),
                ];
                files
                    .map(|path| mount(path, below.join(name), Some(name)))
                    .into()
            }
            Link::Module { name, paths } => {
                let base = if child.scope.folders.is_empty() {
                    beside
                } else {
                    below
                };
                let stated =
                    |path: &String| mount(base.join(path), folder_of(&base.join(path)), Some(name));
                paths.iter().map(stated).collect()
            }
        }
    }
}

impl Tree {
    pub fn read(&mut self, path: &Path) -> std::result::Result<Rc<RustFile>, Box<Diagnostic>> {
        self.files
            .entry(path.to_owned())
            .or_insert_with(|| read(path))
            .clone()
    }

    /// The other names of `cp_test` in the files read so far.
    pub fn aliases(&self) -> HashSet<String> {
        self.files
            .values()
            .flatten()
            .flat_map(|read| read.outline.aliases.clone())
            .collect()
    }

    pub fn targets(&mut self, manifest_dir: &Path) -> Result<Vec<Rc<Target>>> {
        if let Some(targets) = self.workspaces.get(manifest_dir) {
            return Ok(targets.clone());
        }
        let targets = cargo::targets(manifest_dir)?;
        for target in &targets {
            self.workspaces
                .entry(target.manifest_dir.clone())
                .or_insert_with(|| targets.clone());
        }
        Ok(targets)
    }

    /// The place of a file in its package, if a target includes it.
    pub fn mount_of(&mut self, path: &Path) -> Option<Mount> {
        let package = cargo::manifest_dir(path)?;
        if !self.packages.contains_key(package) {
            // A named file can be read even where the manifest is broken or Cargo is missing.
            let targets = self.targets(package).unwrap_or_default();
            let own = targets
                .iter()
                .filter(|target| target.manifest_dir == package);
            let roots = own
                .map(|target| Mount::root(&target.root, Some(target)))
                .collect();
            let mounts = self.descend(roots, &mut Vec::new());
            self.packages.insert(package.to_owned(), mounts);
        }
        self.packages[package]
            .iter()
            .find(|mount| mount.path == path)
            .cloned()
    }

    /// `roots` and all the files that they bring in, each once.
    pub fn descend(&mut self, mut roots: Vec<Mount>, problems: &mut Vec<Diagnostic>) -> Vec<Mount> {
        let (mut mounts, mut seen) = (Vec::new(), HashSet::new());
        roots.reverse();
        while let Some(mount) = roots.pop() {
            if !seen.insert(mount.path.clone()) {
                continue;
            }
            match self.read(&mount.path) {
                Ok(read) => {
                    for child in read.outline.children.iter().rev() {
                        let mut found = mount.candidates(child);
                        found.retain(|candidate| candidate.path.is_file());
                        if found.is_empty() && child.scope.enclosure.is_none() {
                            problems.push(missing(&read, child));
                        }
                        roots.extend(found);
                    }
                }
                Err(problem) => problems.push(*problem),
            }
            mounts.push(mount);
        }
        mounts
    }
}

fn read(path: &Path) -> std::result::Result<Rc<RustFile>, Box<Diagnostic>> {
    let unreadable = |message: String| Diagnostic::new(Level::Error, "unreadable", message);
    let file =
        Rc::new(text::read(&files::shown(path)).map_err(|error| unreadable(error.to_string()))?);
    let outline = Outline::of(&file.text).map_err(|error| {
        unreadable("this file is not valid Rust, so its specifications cannot be read".to_owned())
            .at(Place::new(&file, error.span().byte_range()))
            .help(
                "look for an unmatched bracket, quote or comment; `cargo check --tests` says more",
            )
    })?;
    Ok(Rc::new(RustFile { file, outline }))
}

fn missing(parent: &RustFile, child: &Child) -> Diagnostic {
    Diagnostic::new(
        Level::Warning,
        "unread",
        "the file for this was not found, so it is not read",
    )
    .at(Place::new(&parent.file, child.span.byte_range()))
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().unwrap_or(path).to_owned()
}

/// The Rust files in and below `folder`, but for hidden ones and build output.
pub fn rust_files(folder: &Path, found: &mut Vec<PathBuf>, problems: &mut Vec<Diagnostic>) {
    let mut entries: Vec<_> = match folder.read_dir() {
        Ok(entries) => entries.flatten().collect(),
        Err(error) => {
            let message = format!(
                "cannot look into {}: {error}",
                files::shown(folder).display()
            );
            return problems.push(Diagnostic::new(Level::Warning, "unread", message));
        }
    };
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        // Links to folders are not followed, as they can form a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            if !path.join("CACHEDIR.TAG").exists() && !path.join(".rustc_info.json").exists() {
                rust_files(&path, found, problems);
            }
        } else if is_rust(&path) && path.is_file() {
            found.push(files::identity(&path));
        }
    }
}

pub fn is_rust(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}
