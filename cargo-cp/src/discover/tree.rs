//! The Rust files of a workspace, and what keeps some from being read.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cp_formats::text;
use cp_lang::finding::Level;
use cp_source::Survey;
use proc_macro2::{LexError, TokenStream, TokenTree};

use super::attribute::contents;
use super::cargo::{self, Target};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Result;
use crate::files;

/// A file's place in a crate, whose target is `None` if Cargo knows of none.
pub type Mount = cp_source::Mount<Option<Rc<Target>>>;

pub struct RustFile {
    pub file: Rc<text::TextFile>,
    pub survey: Rc<Survey>,
    /// With spans that are bytes of the file.
    tokens: Vec<TokenTree>,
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

impl RustFile {
    /// The tokens of something that the survey found.
    pub fn tokens_in(&self, range: &Range<usize>) -> Vec<TokenTree> {
        within(&self.tokens, range)
    }
}

fn within(tokens: &[TokenTree], range: &Range<usize>) -> Vec<TokenTree> {
    let first = tokens.partition_point(|token| token.span().byte_range().end <= range.start);
    match &tokens[first..] {
        [TokenTree::Group(around), ..] => within(&contents(around), range),
        _ => {
            // Doc comments above the first attribute are attributes too, though not in the range.
            let is_attribute = |pair: &&[TokenTree]| matches!(pair, [TokenTree::Punct(mark), TokenTree::Group(_)] if mark.as_char() == '#');
            let comments = tokens[..first].rchunks(2).take_while(is_attribute).count();
            let is_inside = |token: &&TokenTree| token.span().byte_range().start < range.end;
            let rest = tokens[first - 2 * comments..].iter();
            rest.take_while(is_inside).cloned().collect()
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
            .flat_map(|read| &read.survey.renames)
            .filter(|(old, _)| old == "cp_test")
            .map(|(_, new)| new.clone())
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
                .map(|target| Mount::root(&target.root, Some(Rc::clone(target))))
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
    pub fn descend(&mut self, roots: Vec<Mount>, problems: &mut Vec<Diagnostic>) -> Vec<Mount> {
        let mut missing = Vec::new();
        let mounts = Mount::descend(
            roots,
            |path| Some(Rc::clone(&self.read(path).ok()?.survey)),
            |path, link| missing.push((path.to_owned(), link.range.clone())),
        );
        for mount in &mounts {
            match self.read(&mount.path) {
                Ok(read) => {
                    let own = missing.iter().filter(|(path, _)| *path == mount.path);
                    problems.extend(own.map(|(_, range)| not_found(&read, range.clone())));
                }
                Err(problem) => problems.push(*problem),
            }
        }
        mounts
    }
}

fn read(path: &Path) -> std::result::Result<Rc<RustFile>, Box<Diagnostic>> {
    let unreadable = |message: String| Diagnostic::new(Level::Error, "unreadable", message);
    let file =
        Rc::new(text::read(&files::shown(path)).map_err(|error| unreadable(error.to_string()))?);
    let tokens = lex(&file.text).map_err(|error| {
        unreadable("this file is not valid Rust, so its specifications cannot be read".to_owned())
            .at(Place::new(&file, error.span().byte_range()))
            .help(
                "look for an unmatched bracket, quote or comment; `cargo check --tests` says more",
            )
    })?;
    Ok(Rc::new(RustFile {
        survey: Rc::new(Survey::of(&file.text)),
        tokens: tokens.into_iter().collect(),
        file,
    }))
}

fn lex(text: &str) -> std::result::Result<TokenStream, LexError> {
    // The line `#!/usr/bin/env ..` is not Rust. Blanking it keeps all positions.
    let start = Survey::code_start(text);
    (" ".repeat(start) + &text[start..]).parse()
}

fn not_found(parent: &RustFile, link: Range<usize>) -> Diagnostic {
    let message = "the file for this was not found, so it is not read";
    Diagnostic::new(Level::Warning, "unread", message).at(Place::new(&parent.file, link))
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
