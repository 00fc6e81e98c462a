//! The results that insta has recorded, which an export writes into its assertions.

use std::fs;
use std::path::{Path, PathBuf};

use cp_engine::locked::{snapshot_heading, snapshot_name};
use cp_engine::suite::Case;
use cp_formats::text;
use cp_lang::finding::Finding;

use super::Exported;
use crate::files;

/// The `{:#?}` of a case's result, as a string literal.
pub fn result(exported: &Exported, case: &Case) -> Result<String, Box<Finding>> {
    let declaration = exported.specification.declaration();
    let source = files::identity(&exported.file().path);
    let stem = source.file_stem().unwrap_or_default().to_string_lossy();
    let target = exported
        .target()
        .map_or(&*stem, |target| &target.name)
        .replace('-', "_");
    let module = exported.specification.name().replace("::", "__");
    let name = format!("{target}__{module}__{}.snap", snapshot_name(&case.name));
    let path = with_any_raw_prefixes(&source.with_file_name("snapshots"), &name);
    let refuse = |cause: String| {
        let message = format!("the result of `{}` is not recorded: {cause}", case.name);
        let help = "run `cargo insta test --review`, then export again";
        Box::new(Finding::error("export-unrecorded", declaration.name.site, message).help(help))
    };
    let shown = files::shown(&path);
    let snapshot = text::read(&path)
        .map_err(|error| refuse(format!("{}: {}", shown.display(), error.cause)))?;
    let heading = snapshot_heading(declaration, case) + "=> ";
    let content = snapshot
        .text
        .split_once("\n---\n")
        .map(|(_, content)| content);
    match content.and_then(|content| content.strip_prefix(&heading)) {
        Some(result) => Ok(literal(result.trim_end())),
        None => Err(refuse(format!("{} is for other inputs", shown.display()))),
    }
}

/// A snapshot is named by `module_path!`, which has `r#` wherever the edition has a keyword.
fn with_any_raw_prefixes(folder: &Path, name: &str) -> PathBuf {
    let plain = folder.join(name);
    if plain.exists() {
        return plain;
    }
    let mut files = fs::read_dir(folder).into_iter().flatten().flatten();
    let name = name.replace("r#", "");
    let found = files.find(|file| file.file_name().to_string_lossy().replace("r#", "") == name);
    found.map_or(plain, |file| file.path())
}

/// A result of several lines stays readable as a raw string.
fn literal(text: &str) -> String {
    let is_printable = |c: char| matches!(c, '\n' | ' '..='~');
    if !text.contains(['\n', '"']) || !text.chars().all(is_printable) || text.contains("\"#") {
        return format!("{text:?}");
    }
    let hash = if text.contains('"') { "#" } else { "" };
    format!("r{hash}\"{text}\"{hash}")
}
