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

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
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

/// Runs rustfmt with the edition and the settings that apply to `beside`. Unlike a printer of
/// syntax trees, it keeps comments.
pub fn format(source: &str, beside: &Exported) -> Result<String, String> {
    let edition = beside.target().map_or("2024", |target| &target.edition);
    let path = crate::files::identity(&beside.file().path);
    let mut rustfmt = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()))
        .args(["--edition", edition, "--color", "never"])
        .current_dir(path.parent().unwrap_or(Path::new(".")))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| format!("`rustfmt` did not start: {error}"))?;
    let input = rustfmt.stdin.take();
    let output = std::thread::scope(|scope| {
        // A failure to write shows in the exit status.
        scope.spawn(|| input.map(|mut input| input.write_all(source.as_bytes())));
        rustfmt.wait_with_output()
    });
    match output.map_err(|error| format!("`rustfmt` failed: {error}"))? {
        output if output.status.success() && !output.stdout.is_empty() => {
            Ok(String::from_utf8_lossy(&output.stdout).into_owned())
        }
        output => {
            let said = String::from_utf8_lossy(&output.stderr);
            Err(format!(
                "`rustfmt` says: {}",
                said.lines().next().unwrap_or("nothing")
            ))
        }
    }
}
