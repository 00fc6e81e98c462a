//! Which variants of the user's enums a suite has.

use cp_source::Item;
use quote::ToTokens;

use super::Translated;
use super::reading::{enums_of, is_listed};
use crate::declaration::{Category, Declaration};
use crate::definitions::Definitions;
use crate::finding::Finding;
use crate::tokens::text_of;
use crate::types::Unbuildable;

/// Marks what conditions turned out not to name, and tells whether the types must be resolved again.
pub(super) fn leave_out_unnamed(declaration: &Declaration, translated: &Translated) -> bool {
    let shapes = declaration.definitions.shapes();
    let mut unnamed = enums_of(translated, 0..translated.types.len());
    unnamed.retain(|path| translated.conditions.variants(path).is_empty());
    let mut has_changed = !unnamed.is_empty();
    shapes
        .unnamed
        .replace(unnamed.into_iter().map(str::to_owned).collect());
    // A field's type is spelt for its own module, and the test may need another path.
    for (ty, variant) in shapes.guesses.take() {
        let owner = variant.segments.iter().take(variant.segments.len() - 1);
        let in_test = syn::Path {
            leading_colon: variant.leading_colon,
            segments: owner.cloned().collect(),
        };
        if !in_test.segments.is_empty() {
            has_changed |= text_of(&in_test.to_token_stream()) != ty;
            shapes.spellings.borrow_mut().push((ty, in_test));
        }
    }
    for shape in shapes.all() {
        let named = shape
            .variants
            .iter()
            .filter(|variant| variant.is_named.get());
        let is_partial = translated.examined.only_partly(&shape.item);
        if is_partial && (1..shape.variants.len()).contains(&named.count()) {
            shape.is_partial.set(true);
            has_changed = true;
        }
    }
    has_changed
}

/// A variant without values is a mistake if a condition names it, or a category claims to cover it.
pub(super) fn report_unbuildable(
    declaration: &mut Declaration,
    translated: &Translated,
    findings: &mut Vec<Finding>,
) {
    let shapes = declaration.definitions.shapes().all();
    let is_named = |missing: &Unbuildable| {
        (shapes.iter()).any(|shape| {
            shape.item == missing.owner && shape.variants[missing.variant].is_named.get()
        })
    };
    for index in
        (0..declaration.parameters.len()).filter(|&index| translated.types[index].is_some())
    {
        let Ok(resolved) = &declaration.parameters[index].resolved else {
            continue;
        };
        let missing = (resolved.unbuildable.iter()).find(|missing| {
            translated.examined.wholly(&missing.owner)
                || is_named(missing) && translated.examined.only_partly(&missing.owner)
        });
        if let Some(missing) = missing.filter(|_| !is_listed(declaration, index)) {
            let mut error = missing.error.clone();
            if let Some(help) = &mut error.help {
                help.push_str(
                    "; a `#[partial]` category leaves out a variant that no condition names",
                );
            }
            findings.push(declaration.sites.finding("condition", error));
        }
    }
}

/// The enums whose variant conditions ask for, each with whether the category is `#[partial]`.
#[derive(Default)]
pub(super) struct Examined(Vec<(Item, bool)>);

impl Examined {
    /// Takes note of what the category that was translated last has examined.
    pub(super) fn collect(&mut self, definitions: &Definitions, category: Option<&Category>) {
        for shape in definitions.shapes().all() {
            if shape.is_examined.take()
                && let Some(category) = category.filter(|category| category.lists.is_none())
            {
                self.0.push((shape.item.clone(), category.partial));
            }
        }
    }

    fn wholly(&self, item: &Item) -> bool {
        self.0
            .iter()
            .any(|(known, is_partial)| known == item && !is_partial)
    }

    fn only_partly(&self, item: &Item) -> bool {
        self.0.iter().any(|(known, _)| known == item) && !self.wholly(item)
    }
}
