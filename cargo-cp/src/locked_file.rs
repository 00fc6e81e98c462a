//! The file of a locked function.

use std::path::{Path, PathBuf};

use cp_engine::locked::{self, Document, Place, Problem};
use cp_engine::regression::merge_sides;
use cp_lang::finding::Finding;

pub struct LockedFile {
    pub place: Place,
    pub package: PathBuf,
}

impl LockedFile {
    pub fn new(place: Place, package: Option<PathBuf>) -> Result<Self, Box<Finding>> {
        match package {
            Some(package) => Ok(Self { place, package }),
            None => {
                let message = format!(
                    "`{place}` belongs beside a Cargo.toml, and there is none above this file"
                );
                let finding = Finding::error("lock-missing", place.site, message);
                Err(finding.help("move the file into a Cargo package").into())
            }
        }
    }

    pub fn path(&self) -> PathBuf {
        self.place.path(&self.package)
    }

    pub fn finding(&self, problem: &Problem) -> Finding {
        problem.finding(&self.place, self.place.site)
    }

    /// How the file refers to a source file: the same on every machine.
    pub fn source(&self, file: &Path) -> String {
        let file = crate::files::identity(file);
        let depth = self
            .package
            .ancestors()
            .position(|folder| file.starts_with(folder));
        let common = depth.and_then(|depth| self.package.ancestors().nth(depth));
        let inner = common
            .and_then(|common| file.strip_prefix(common).ok())
            .unwrap_or(&file);
        let parts: Vec<_> = inner.iter().map(|part| part.to_string_lossy()).collect();
        "../".repeat(depth.unwrap_or(0)) + &parts.join("/")
    }

    /// What there is to keep cases from: nothing, the file, or both sides of a merge.
    pub fn versions(&self) -> Result<Vec<Document>, Problem> {
        let text = match locked::read_text(&self.path()) {
            Err(Problem::Missing) => return Ok(Vec::new()),
            text => text?,
        };
        match Document::parse(&text) {
            Err(Problem::Conflicted(_)) => merge_sides(&text),
            document => Ok(vec![document?]),
        }
    }
}
