//! Suites as plain Rust, for a person to read and to keep.
//!
//! The macro's expansion is no model for this: it needs the runtime, and is made to compile fast.

mod attributes;
mod file;
mod frame;
mod function;
mod hygiene;
mod imports;
mod mentions;
mod recorded;
mod test;

use std::path::Path;
use std::rc::Rc;

use cp_engine::suite::Suite;
use cp_formats::text::TextFile;
use cp_formats::{Namer, identifier, raw};

pub use self::file::rewrite;
use crate::discover::Target;
use crate::specification::Specification;

pub struct Exported {
    pub specification: Specification,
    pub suite: Suite,
}

impl Exported {
    pub fn file(&self) -> &Rc<TextFile> {
        &self.specification.files[0]
    }

    fn target(&self) -> Option<&Target> {
        self.specification.rust()?.target.as_deref()
    }
}

/// One file as it is. Several become a module each, as their imports and helpers may clash.
pub fn join(mut files: Vec<(&Path, String)>) -> String {
    if files.len() == 1 {
        return files.remove(0).1;
    }
    let mut names = Namer::default();
    let module = |(path, source): (&Path, String)| {
        let named = path
            .parent()
            .filter(|_| path.ends_with("mod.rs"))
            .unwrap_or(path);
        let stem = named.file_stem().unwrap_or_default().to_string_lossy();
        let name = raw(&names.unique(identifier(&stem, "file")));
        let path = crate::table::printable(&crate::files::shown(path).to_string_lossy());
        format!("// {path}\nmod {name} {{\n{source}\n}}\n")
    };
    files.into_iter().map(module).collect::<Vec<_>>().join("\n")
}

/// Runs rustfmt with the edition and the settings that apply to `beside`.
pub fn format(source: &str, beside: &Exported) -> Result<String, String> {
    let edition = beside.target().map_or("2024", |target| &target.edition);
    let path = crate::files::identity(&beside.file().path);
    crate::rustfmt::format(source, edition, path.parent().unwrap_or(Path::new(".")))
}
