//! Checks against the source what a blind translation took for enums and their variants.

use cp_ir::form::Notation;
use cp_ir::types::{Type, Types};
use cp_ir::value::Value;
use cp_source::{Item, Kind, Namespace, Resolution, Target};

use super::Translated;
use super::reading::{enums_of, is_listed};
use crate::declaration::Declaration;
use crate::definitions::Definitions;
use crate::tokens::unraw;
use crate::types::{self, OwnType, ResolvedType, TypeScope};

/// Up to this many constants of a type are checked to differ from each other.
const MAX_COMPARED: usize = 32;

/// Whether each type that was taken for an enum can stay so.
pub(super) fn agrees(declaration: &Declaration, guessed: &Translated, blind: &Definitions) -> bool {
    let closed = closed_enums(declaration, guessed);
    let guesses = blind.shapes().guesses.borrow();
    enums_of(guessed, 0..guessed.types.len())
        .into_iter()
        .all(|path| {
            let mut variants: Vec<&syn::Path> = Vec::new();
            for (_, variant) in guesses.iter().filter(|(ty, _)| ty == path) {
                if !variants
                    .iter()
                    .any(|known| spelling(known) == spelling(variant))
                {
                    variants.push(variant);
                }
            }
            let guess = Guess {
                declaration,
                variants,
                count: guessed.conditions.variants(path).len(),
                is_closed: closed.contains(&path) || is_assumed_away(guessed, path),
            };
            guess.count > 0
                && syn::parse_str(path)
                    .ok()
                    .is_none_or(|ty| guess.holds_for(&ty))
        })
}

/// The unread enums that a category claims to cover.
fn closed_enums<'a>(declaration: &Declaration, guessed: &'a Translated) -> Vec<&'a str> {
    let whole = (declaration.categories.iter().zip(&guessed.categories))
        .filter(|(category, _)| !category.partial)
        .flat_map(|(_, category)| category.conditions.iter().flatten())
        .flat_map(|&id| guessed.conditions.parameters(id).iter().copied());
    enums_of(
        guessed,
        whole.filter(|&index| !is_listed(declaration, index)),
    )
}

/// Whether a category covers a `cmp::Ordering` of which conditions mention only some variants.
pub(super) fn lacks_orderings(declaration: &Declaration, guessed: &Translated) -> bool {
    let is_ordering = |path: &str| {
        let path = syn::parse_str(path).ok()?;
        let found = TypeScope::default().lookup(&path, Namespace::Type, &declaration.definitions);
        Some(found.ok()??.target == Target::Std("std::cmp::Ordering".to_owned()))
    };
    (closed_enums(declaration, guessed).into_iter())
        .any(|path| guessed.conditions.variants(path).len() < 3 && is_ordering(path) == Some(true))
}

/// Whether assumptions rule out every variant that is mentioned, as `level != Level::Off` does.
fn is_assumed_away(guessed: &Translated, path: &str) -> bool {
    let all = &guessed.conditions;
    let is_ruled_out = |parameter: usize, variant: &String| {
        let mut inputs = vec![None; guessed.types.len()];
        inputs[parameter] = Some(Value::Variant(variant.clone()));
        (guessed.assumptions.iter().flatten())
            .any(|&id| all.parameters(id) == [parameter] && !all.holds(id, &inputs))
    };
    guessed.types.iter().enumerate().any(|(parameter, ty)| {
        ty.is_some_and(|ty| matches!(all.types.referent(ty), Type::Enum(known) if known == path))
            && (all.variants(path).iter()).all(|variant| is_ruled_out(parameter, variant))
    })
}

fn spelling(path: &syn::Path) -> Vec<String> {
    path.segments
        .iter()
        .map(|part| unraw(&part.ident))
        .collect()
}

/// What was assumed of one type.
struct Guess<'a> {
    declaration: &'a Declaration,
    variants: Vec<&'a syn::Path>,
    /// How many different last names those have.
    count: usize,
    /// Whether the specification needs those to be all that there are.
    is_closed: bool,
}

impl Guess<'_> {
    fn holds_for(&self, written: &syn::Type) -> bool {
        let (definitions, home) = (&self.declaration.definitions, TypeScope::default());
        let mut types = Types::default();
        let outline = match types::outline(written, &home, &mut types, definitions) {
            Ok(Type::Enum(_)) | Err(_) => {
                return !self.variants.iter().any(|path| self.is_free_constant(path));
            }
            Ok(outline) => outline,
        };
        let own = types::own_type_of(&outline, &types, definitions);
        if let Some(own) = own.filter(|own| own.shape.is_enum) {
            return self.holds_for_enum(&own);
        }
        // A struct's constants may serve as variants, unless they are claimed to be all its values.
        let mut has_others = || {
            ResolvedType::new(written, &mut types, definitions)
                .is_ok_and(|ty| types.count_values(ty.id) > self.count)
        };
        !(self.variants.iter().any(|path| self.is_free_constant(path))
            || self.is_closed && has_others()
            || self.has_equal_pair())
    }

    fn holds_for_enum(&self, own: &OwnType) -> bool {
        let shape = &own.shape;
        let is_unit_variant = |path: &&syn::Path| {
            let name = spelling(path).pop().unwrap_or_default();
            let is_itself = self.item_at(path).is_none_or(|(item, is_whole_path)| {
                !is_whole_path && matches!(item.kind(), Kind::Alias)
                    || item.name() == name && item.owner() == Some(&shape.item)
            });
            let variant = shape.variant(&name).map(|index| &shape.variants[index]);
            is_itself && variant.is_some_and(|variant| variant.notation == Notation::Unit)
        };
        let is_open_ended = shape.item.is_non_exhaustive().unwrap_or(false)
            && (self.declaration.definitions.open())
                .is_ok_and(|(_, home)| !shape.item.scope().is_in_crate_of(&home));
        self.variants.iter().all(is_unit_variant)
            && !(self.is_closed && (is_open_ended || self.count < shape.variants.len()))
            && (shape.derives("PartialEq") || !self.has_equal_pair())
    }

    /// The item that a path leads to, and whether no segment follows it.
    fn item_at(&self, path: &syn::Path) -> Option<(Item, bool)> {
        match TypeScope::default().lookup(path, Namespace::Value, &self.declaration.definitions) {
            Ok(Some(Resolution {
                target: Target::Item(item),
                rest,
            })) => Some((item, rest.is_empty())),
            _ => None,
        }
    }

    fn is_free_constant(&self, path: &syn::Path) -> bool {
        self.item_at(path)
            .is_some_and(|(item, _)| matches!(item.kind(), Kind::Const | Kind::Static))
    }

    /// Whether `==` cannot tell two of the names apart. Patterns alone never call it on an enum,
    /// and finding a hand-written impl may read a whole crate.
    fn has_equal_pair(&self) -> bool {
        let compares = self.declaration.translated_code().any(|code| {
            ["==", "!=", "eq(", "ne(", "contains("]
                .iter()
                .any(|sign| code.text.contains(sign))
        });
        let variants = &self.variants[..self.variants.len().min(MAX_COMPARED)];
        for (index, a) in variants.iter().enumerate().filter(|_| compares) {
            for b in variants[..index]
                .iter()
                .filter(|b| spelling(a).last() != spelling(b).last())
            {
                match crate::translate::surely_holds(
                    &syn::parse_quote!(#a == #b),
                    &self.declaration.definitions,
                ) {
                    Some(false) => {}
                    verdict => return verdict.is_some(),
                }
            }
        }
        false
    }
}
