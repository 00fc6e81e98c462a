//! Notices two functions that would share a file, though a macro is shown only one at a time.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use cp_engine::locked::{Document, Place, Problem};
use proc_macro::Span;

/// For each file, the first function of this crate that asked for it.
static CLAIMS: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());

/// Finds a second function in the same crate.
pub(super) fn claim(place: &Place, function: &str, span: Span) -> Result<(), Problem> {
    // An editor's process expands a function again wherever it has moved to.
    if !env::args_os().any(|argument| argument == "--crate-name") {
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

/// Searches the text, as the compiler would report what a macro fails to lex.
fn locked_names(source: &str) -> Vec<String> {
    let lines = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join(" ");
    let name = |use_site: &str| {
        let (arguments, rest) = use_site.split_once(']')?;
        let (_, value) = arguments.split_once("locked")?;
        let name = match value.trim_start().strip_prefix('=') {
            Some(quoted) => quoted.split('"').nth(1)?,
            None => rest.split_once(" fn ")?.1.split(['(', '<']).next()?,
        };
        Some(name.trim().trim_start_matches("r#").to_lowercase())
    };
    code.split("cp_test(").skip(1).filter_map(name).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_the_files_that_a_source_claims() {
        let source = "#[cp_test(locked)]\n#[category(a { b: [1] })]\npub fn First(a: u8) {}\n\
            // #[cp_test(locked)] fn old() {}\n\
            #[cp_test(pairwise)] fn unlocked() {}\n\
            #[cp_runtime::cp_test(inputs = random(2), locked = \"other\")] fn third() {}";
        assert_eq!(super::locked_names(source), ["first", "other"]);
    }
}
