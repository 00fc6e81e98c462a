//! The attributes that a case's example and choices pass on to its test.

use cp_lang::declaration::{Conditional, Declaration, Effect, Marks};
use proc_macro2::TokenStream;
use quote::quote;

use crate::suite::{Case, Input};

/// The test of a case on some platforms. Each field holds whole attributes.
#[derive(Clone, Default)]
pub struct Version {
    pub cfg: Option<TokenStream>,
    pub ignore: Option<TokenStream>,
    /// Applies only if nothing ignores the test everywhere.
    pub conditional_ignore: Option<TokenStream>,
    pub should_panic: Option<TokenStream>,
}

/// No platform has two. There are several only if `should_panic` is conditional, as that changes
/// the test's signature.
pub fn versions(declaration: &Declaration, case: &Case) -> Vec<Version> {
    let held = held_marks(declaration, case);
    let (mut exists, mut ignores, mut panics) = (Vec::new(), Vec::new(), Vec::new());
    for conditional in conditionals_among(&held, declaration, case) {
        let predicate = &conditional.predicate.tokens;
        match &conditional.effect {
            Effect::Exists => exists.push(predicate.clone()),
            Effect::Ignore(mark) => ignores.push((predicate, mark)),
            Effect::ShouldPanic(mark) => panics.push((predicate, mark)),
        }
    }
    let plain = Version {
        cfg: None,
        ignore: held.iter().find_map(|marks| marks.ignore.clone()),
        conditional_ignore: (!ignores.is_empty()).then(|| first_that_holds(&ignores)),
        should_panic: held.iter().find_map(|marks| marks.should_panic.clone()),
    };
    let mut versions = Vec::new();
    for (predicate, mark) in panics.into_iter().filter(|_| plain.should_panic.is_none()) {
        versions.push(Version {
            cfg: Some(quote!(#(#[cfg(#exists)])* #[cfg(#predicate)])),
            should_panic: Some(quote!(#[#mark])),
            ..plain.clone()
        });
        exists.push(quote!(not(#predicate)));
    }
    versions.push(Version {
        cfg: (!exists.is_empty()).then(|| quote!(#(#[cfg(#exists)])*)),
        ..plain
    });
    versions
}

/// The `cfg` and `cfg_attr` marks that apply to a case.
pub fn conditionals<'a>(declaration: &'a Declaration, case: &Case) -> Vec<&'a Conditional> {
    conditionals_among(&held_marks(declaration, case), declaration, case)
}

/// Those that pass something on. Of marks that compete, the first wins: the example's, and then an
/// error choice's.
fn held_marks<'a>(declaration: &'a Declaration, case: &Case) -> Vec<&'a Marks> {
    let mut held = Vec::new();
    for (category, choice) in declaration.categories.iter().zip(&case.frame) {
        if let Some(choice) = *choice
            && let marks = &category.choices[choice].marks
            && (marks.ignore.is_some()
                || marks.should_panic.is_some()
                || !marks.conditionals.is_empty())
        {
            held.push(marks);
        }
    }
    held.sort_by_key(|marks| !marks.role.is_error());
    if let Some(example) = declaration.example(&case.name) {
        held.insert(0, &example.marks);
    }
    held
}

fn conditionals_among<'a>(
    held: &[&'a Marks],
    declaration: &'a Declaration,
    case: &Case,
) -> Vec<&'a Conditional> {
    let mut all = Vec::new();
    held.iter()
        .for_each(|marks| all.extend(&marks.conditionals));
    // A list that the frame leaves out still gives its parameter a value, which must compile.
    for (category, choice) in declaration.categories.iter().zip(&case.frame) {
        if let (None, Some(parameter)) = (choice, category.lists)
            && let Input::Listed(position) = case.inputs[parameter]
        {
            let conditionals = category.choices[position].marks.conditionals.iter();
            all.extend(conditionals.filter(|it| matches!(it.effect, Effect::Exists)));
        }
    }
    all
}

/// The compiler warns of a second `#[ignore]`.
fn first_that_holds(marks: &[(&TokenStream, &TokenStream)]) -> TokenStream {
    let attribute = |(index, (predicate, mark)): (usize, &(&TokenStream, &TokenStream))| {
        let earlier = marks[..index].iter().map(|(predicate, _)| predicate);
        match index {
            0 => quote!(#[cfg_attr(#predicate, #mark)]),
            _ => quote!(#[cfg_attr(all(#predicate, #(not(#earlier)),*), #mark)]),
        }
    };
    marks.iter().enumerate().map(attribute).collect()
}
