//! Decides how much of the user's source a specification needs.
//!
//! It is first translated blind: an unknown type is taken for an enum, and the paths that meet it
//! for its variants. That reads nothing if it names nothing unknown, and fixes the suite of one
//! that names only field-less variants. Where the source says otherwise, it is translated again.
//!
//! Fields such as a `Duration` or a map then first get stand-ins. They are solved for, in one more
//! translation, only if a condition reads one or the inputs are to vary.

use cp_ir::types::Types;

use super::guesses::{agrees, lacks_orderings};
use super::variants::{leave_out_unnamed, report_unbuildable};
use super::{Translated, translate_once};
use crate::declaration::Declaration;
use crate::definitions::Definitions;
use crate::error::Error;
use crate::finding::Finding;
use crate::options::Inputs;
use crate::types::ResolvedType;

/// Afterwards the declaration's types are those that the conditions were translated with.
pub fn translate(declaration: &mut Declaration, findings: &mut Vec<Finding>) -> Translated {
    let (blind, source) = (Definitions::default(), declaration.definitions.clone());
    let mut result = attempt(declaration, &blind);
    declaration.definitions = source.clone();
    let is_right = result.0.is_whole
        && source.makes().is_empty()
        && source.unnoted(|| {
            agrees(declaration, &result.0, &blind) && !lacks_orderings(declaration, &result.0)
        });
    if !is_right && source.reader().is_some() {
        result = from_source(declaration, false);
        let has_failed = !result.1.is_empty();
        let wants_more = has_failed
            || declaration.options.effective_inputs() != Inputs::Simplest
            || lacks_orderings(declaration, &result.0);
        if wants_more && source.shapes().has_held_back.get() {
            let is_kept = |result: &Attempt| has_failed || result.1.is_empty();
            result = source.noted_if(|| from_source(declaration, true), is_kept);
            if !is_kept(&result) {
                result = from_source(declaration, false);
            }
        }
    }
    findings.append(&mut result.1);
    result.0
}

/// A translation, and its mistakes.
type Attempt = (Translated, Vec<Finding>);

fn attempt(declaration: &mut Declaration, definitions: &Definitions) -> Attempt {
    let mut mistakes = Vec::new();
    declaration.definitions = definitions.clone();
    resolve_parameters(declaration);
    (translate_once(declaration, &mut mistakes), mistakes)
}

fn from_source(declaration: &mut Declaration, solves_all: bool) -> Attempt {
    let source = declaration.definitions.clone();
    source.shapes().start_again(solves_all);
    let mut result = attempt(declaration, &source);
    // Each of these is known only from a translation, and changes the parameters' types.
    let mut known = 0;
    while known < source.shapes().blocked.borrow().len() {
        known = source.shapes().blocked.borrow().len();
        result = attempt(declaration, &source);
    }
    if result.0.is_whole && leave_out_unnamed(declaration, &result.0) {
        result = attempt(declaration, &source);
    }
    if result.0.is_whole {
        report_unbuildable(declaration, &result.0, &mut result.1);
    }
    result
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
