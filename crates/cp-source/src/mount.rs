//! Which file a `mod` or an `include!` stands for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::files::identity;
use crate::text::survey::{Link, Survey};

/// The two folders in which the modules declared at some place are looked for.
#[derive(Clone)]
pub(crate) struct Folders {
    /// What `#[path]` is relative to.
    stated: PathBuf,
    /// Where a plain `mod name;` is. In `a.rs` this is `a/`, one below `stated`.
    pub plain: PathBuf,
}

impl Folders {
    /// For a crate's root, a `mod.rs`, and a file named by `#[path]` or `include!`.
    pub fn beside(file: &Path) -> Self {
        Self::both(file.parent().unwrap_or(file).to_owned())
    }

    fn both(folder: PathBuf) -> Self {
        Self {
            stated: folder.clone(),
            plain: folder,
        }
    }

    pub fn inline(&self, name: &str, stated: Option<&str>) -> Self {
        Self::both(stated.map_or_else(|| self.plain.join(name), |path| self.stated.join(path)))
    }

    /// The files that `mod name;` may be in, each with the folders of its own modules.
    pub fn candidates(&self, name: &str, stated: Option<&str>) -> Vec<(PathBuf, Self)> {
        if let Some(path) = stated {
            let file = self.stated.join(path);
            return vec![(file.clone(), Self::beside(&file))];
        }
        let plain = self.plain.join(name);
        let flat = Self {
            stated: self.plain.clone(),
            plain: plain.clone(),
        };
        vec![
            (self.plain.join(format!("{name}.rs")), flat),
            (plain.join("mod.rs"), Self::both(plain)),
        ]
    }
}

/// A file's place in a crate. The crate is whatever the caller knows it by.
#[derive(Clone)]
pub struct Mount<Crate> {
    /// Canonical, if the file exists.
    pub path: PathBuf,
    pub target: Crate,
    /// The crate's first file.
    pub root: PathBuf,
    /// From the crate's root to the file's module.
    pub modules: Vec<String>,
    folders: Folders,
}

impl<Crate: Clone> Mount<Crate> {
    pub fn root(path: &Path, target: Crate) -> Self {
        Self {
            path: identity(path),
            target,
            root: path.to_owned(),
            modules: Vec::new(),
            folders: Folders::beside(path),
        }
    }

    /// `roots` and all the files that they bring in under any `cfg`, each once.
    ///
    /// `survey` reads a file, and `missing` is told of each link in it that leads nowhere.
    pub fn descend(
        mut roots: Vec<Self>,
        mut survey: impl FnMut(&Path) -> Option<Rc<Survey>>,
        mut missing: impl FnMut(&Path, &Link),
    ) -> Vec<Self> {
        let (mut mounts, mut seen) = (Vec::new(), HashSet::new());
        roots.reverse();
        while let Some(mount) = roots.pop() {
            if !seen.insert(mount.path.clone()) {
                continue;
            }
            for link in survey(&mount.path).unwrap_or_default().links.iter().rev() {
                let found = mount.follow(link);
                if found.is_empty() && link.nesting.enclosure.is_none() {
                    missing(&mount.path, link);
                }
                roots.extend(found);
            }
            mounts.push(mount);
        }
        mounts
    }

    fn follow(&self, link: &Link) -> Vec<Self> {
        let inline = link.nesting.modules.iter().zip(&link.nesting.paths);
        let folders = inline.fold(self.folders.clone(), |folders, (name, stated)| {
            folders.inline(name, stated.as_deref())
        });
        let base = match link.module {
            Some(_) => folders,
            None => Folders::beside(&self.path),
        };
        let name = link.module.as_deref().unwrap_or_default();
        let candidates = match &link.paths[..] {
            [] => base.candidates(name, None),
            paths => paths
                .iter()
                .flat_map(|path| base.candidates(name, Some(path)))
                .collect(),
        };
        let mount = |(path, folders): (PathBuf, Folders)| Self {
            path: identity(&path),
            target: self.target.clone(),
            root: self.root.clone(),
            modules: [&self.modules, &link.nesting.modules, link.module.as_slice()].concat(),
            folders,
        };
        candidates
            .into_iter()
            .filter(|(path, _)| path.is_file())
            .map(mount)
            .collect()
    }
}
