//! Notices two functions that would share a file, though a macro is shown only one at a time.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use cp_engine::locked::{Document, Place, Problem};
use cp_source::{Attributed, Survey};
use proc_macro::Span;

use crate::solving::is_compiler;

/// For each file, the first function of this crate that asked for it.
static CLAIMS: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());

/// Finds a second function in the same crate.
pub(super) fn claim(place: &Place, function: &str, span: Span) -> Result<(), Problem> {
    // An editor's process expands a function again wherever it has moved to.
    if !is_compiler() {
        return Ok(());
    }
    let (file, line, column) = (span.file(), span.line(), span.column());
    let claimant = format!("`{function}` at {file}:{line}:{column}");
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    match claims.entry(place.key()).or_insert(claimant.clone()) {
        first if *first == claimant => Ok(()),
        first => Err(Problem::Shared(first.clone())),
    }
}

/// Finds a second function in another crate of the package: the one that the file was locked for.
/// A function that has only moved is no longer there.
pub(super) fn check_owner(
    place: &Place,
    document: &Document,
    package: &Path,
    span: Span,
) -> Result<(), Problem> {
    let here = span.local_file().and_then(|file| file.canonicalize().ok());
    let (Some(here), Ok(there)) = (here, package.join(&document.source).canonicalize()) else {
        return Ok(());
    };
    let is_claimed_there = here != there
        && there.is_file()
        && fs::read_to_string(there)
            .is_ok_and(|source| locked_names(&source).contains(&place.key()));
    if is_claimed_there {
        let owner = format!("`{}` in {}", document.test, document.source);
        return Err(Problem::Shared(owner));
    }
    Ok(())
}

/// The files that the tests in a source file are locked to.
fn locked_names(source: &str) -> Vec<String> {
    let name = |item: &Attributed| {
        let ours = item
            .attributes
            .iter()
            .filter(|attribute| attribute.name == "cp_test");
        let mut arguments = ours.flat_map(|attribute| &attribute.arguments);
        let (_, stated) = arguments.find(|(option, _)| option == "locked")?;
        Some(stated.as_ref().or(item.function.as_ref())?.to_lowercase())
    };
    Survey::of(source).items.iter().filter_map(name).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_the_files_that_a_source_claims() {
        let source = "#[cp_test(locked)]\n#[category(a { b: [1] })]\npub fn First(a: u8) {}\n\
            // #[cp_test(locked)] fn old() {}\n\
            /* #[cp_test(locked)] fn older() {} */ const TEXT: &str = \"#[cp_test(locked)] fn quoted() {}\";\n\
            #[cp_test(pairwise)] fn unlocked() {}\n\
            #[cp_runtime::cp_test(inputs = random(2), locked = \"other\")] fn third() {}";
        assert_eq!(super::locked_names(source), ["first", "other"]);
    }
}
