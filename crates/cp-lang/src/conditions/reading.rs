//! Decides how much of the user's source a specification needs.
//!
//! It is first translated blind: an unknown type is taken for an enum, and the paths that meet it
//! for its variants. That reads nothing if it names nothing unknown, and fixes the suite of one
//! that names only field-less variants. Where the source says otherwise, it is translated again.

use cp_ir::types::Types;

use super::guesses::agrees;
use super::variants::{leave_out_unnamed, report_unbuildable};
use super::{Translated, translate_once};
use crate::declaration::Declaration;
use crate::definitions::Definitions;
use crate::error::Error;
use crate::finding::Finding;
use crate::types::ResolvedType;

/// Afterwards the declaration's types are those that the conditions were translated with.
pub fn translate(declaration: &mut Declaration, findings: &mut Vec<Finding>) -> Translated {
    let (blind, source) = (Definitions::default(), declaration.definitions.clone());
    let mut mistakes = Vec::new();
    let mut attempt = |declaration: &mut Declaration, definitions: &Definitions| {
        mistakes.clear();
        declaration.definitions = definitions.clone();
        resolve_parameters(declaration);
        translate_once(declaration, &mut mistakes)
    };
    let mut translated = attempt(declaration, &blind);
    declaration.definitions = source.clone();
    let is_right = translated.is_whole
        && source.makes().is_empty()
        && source.unnoted(|| agrees(declaration, &translated, &blind));
    if !is_right && source.reader().is_some() {
        translated = attempt(declaration, &source);
        // Each of these is known only from a translation, and changes the parameters' types.
        if !source.shapes().blocked.borrow().is_empty() {
            translated = attempt(declaration, &source);
        }
        if translated.is_whole && leave_out_unnamed(declaration, &translated) {
            translated = attempt(declaration, &source);
        }
    }
    findings.append(&mut mistakes);
    if translated.is_whole {
        report_unbuildable(declaration, &translated, findings);
    }
    translated
}

/// Reads no definition for a parameter that conditions do not mention.
fn resolve_parameters(declaration: &mut Declaration) {
    let (mentioned, blind) = (declaration.mentioned_names(), Definitions::default());
    declaration.types = Types::default();
    for parameter in &mut declaration.parameters {
        let is_mentioned = mentioned.contains(&parameter.name.text);
        let definitions = if is_mentioned {
            &declaration.definitions
        } else {
            &blind
        };
        parameter.resolved = syn::parse2(parameter.ty.tokens.clone())
            .map_err(Error::from)
            .and_then(|written| ResolvedType::new(&written, &mut declaration.types, definitions));
    }
}

pub(super) fn is_listed(declaration: &Declaration, parameter: usize) -> bool {
    (declaration.categories.iter()).any(|category| category.lists == Some(parameter))
}

/// The unread enums in the types of these parameters.
pub(super) fn enums_of(
    translated: &Translated,
    parameters: impl Iterator<Item = usize>,
) -> Vec<&str> {
    let types = parameters.filter_map(|index| translated.types[index]);
    types
        .flat_map(|ty| translated.conditions.types.enums_in(ty))
        .collect()
}
