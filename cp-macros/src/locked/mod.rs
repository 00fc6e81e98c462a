//! `#[cp_test(locked)]`: the suite comes from a file, which the macro only ever reads.

mod claims;

use std::path::PathBuf;

use cp_engine::Outcome;
use cp_engine::locked::{self, Document, Place, Problem};
use cp_lang::declaration::Declaration;
use cp_lang::syntax::Locked;

pub(crate) fn replay(declaration: &mut Declaration, settings: &Locked) -> Outcome {
    match Place::of(declaration, settings) {
        Ok(place) => {
            let document = read(&place, &declaration.name.text, settings);
            locked::outcome(declaration, &place, document)
        }
        Err(finding) => Outcome {
            suite: None,
            findings: vec![*finding],
        },
    }
}

fn read(place: &Place, function: &str, settings: &Locked) -> Result<Document, Problem> {
    let package = std::env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .ok_or_else(|| Problem::Unreadable("`CARGO_MANIFEST_DIR` is not set".to_owned()))?;
    let path = place.path(&package);
    let span = settings.span.unwrap();
    claims::claim(place, function, span)?;
    let document = Document::read(&path)?;
    claims::check_owner(place, &document, &package, span)?;
    Ok(document)
}
