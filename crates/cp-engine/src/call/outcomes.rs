//! The value of each `#[expected]` parameter in each case.

use std::collections::BTreeSet;

use cp_lang::declaration::{Code, Declaration, Expected};
use cp_lang::finding::Finding;
use proc_macro2::TokenStream;
use quote::quote;

use crate::suite::{Case, Suite};

pub struct Outcomes<'a> {
    pub(super) declaration: &'a Declaration,
    /// For each `#[expected]` parameter, whether it is an `Option` of what its choices state.
    is_optional: Vec<bool>,
    /// The names that conditions mention.
    pub(super) mentioned: BTreeSet<String>,
}

/// The argument for an `#[expected]` parameter.
#[derive(Clone, Copy)]
pub enum Outcome<'a> {
    Plain(&'a Code),
    Some(&'a Code),
    None,
}

impl<'a> Outcomes<'a> {
    /// Fails if a case has no outcome for a parameter that needs one.
    pub fn new(declaration: &'a Declaration, suite: &Suite) -> Result<Self, Vec<Finding>> {
        // In a table, nothing but an oversight leaves an outcome out.
        let is_table =
            declaration.categories.is_empty() && suite.cases.len() == declaration.examples.len();
        let mistake = |(index, parameter): (usize, &Expected)| {
            let case = first_without(declaration, index, &suite.cases)?;
            (is_table || option_depth(parameter) == 0)
                .then(|| without_outcome(declaration, parameter, case))
        };
        let findings = Vec::from_iter(declaration.expected.iter().enumerate().filter_map(mistake));
        match findings[..] {
            [] => Ok(Self::unchecked(declaration, &suite.cases)),
            _ => Err(findings),
        }
    }

    pub fn unchecked(declaration: &'a Declaration, cases: &[Case]) -> Self {
        let is_optional = |(index, parameter)| {
            wraps(
                declaration,
                parameter,
                first_without(declaration, index, cases).is_some(),
            )
        };
        Self {
            declaration,
            is_optional: declaration
                .expected
                .iter()
                .enumerate()
                .map(is_optional)
                .collect(),
            mentioned: match declaration.expected[..] {
                [] => BTreeSet::new(),
                _ => declaration.mentioned_names(),
            },
        }
    }

    /// One for each `#[expected]` parameter.
    pub fn of(&self, case: &Case) -> Vec<Outcome<'a>> {
        let outcome = |(index, parameter): (usize, &Expected)| {
            let Some((code, is_given)) = stated(self.declaration, index, case) else {
                return Outcome::None;
            };
            let is_wrapped = match option_depth(parameter) {
                0 => false,
                1 if is_literal(code) => true,
                // An example may give the parameter's own value, or state it as a choice would.
                depth if is_option(code) && (is_given || depth == 1) => false,
                _ => self.is_optional[index],
            };
            if is_wrapped {
                Outcome::Some(code)
            } else {
                Outcome::Plain(code)
            }
        };
        self.declaration
            .expected
            .iter()
            .enumerate()
            .map(outcome)
            .collect()
    }
}

impl<'a> Outcome<'a> {
    pub fn code(self) -> Option<&'a Code> {
        match self {
            Outcome::Plain(code) | Outcome::Some(code) => Some(code),
            Outcome::None => None,
        }
    }

    /// For a person to read.
    pub fn text(self) -> String {
        match self {
            Outcome::Plain(code) => code.text.clone(),
            Outcome::Some(code) => format!("Some({})", code.text),
            Outcome::None => "None".to_owned(),
        }
    }

    /// `option` stands before `Some` and `None`.
    pub(super) fn tokens(self, option: &TokenStream) -> TokenStream {
        match self {
            Outcome::Plain(code) => code.tokens.clone(),
            Outcome::Some(Code { tokens, .. }) => quote!(#option Some(#tokens)),
            Outcome::None => quote!(#option None),
        }
    }
}

/// A case's expression for the parameter with this index, and whether its example gives it.
fn stated<'a>(declaration: &'a Declaration, index: usize, case: &Case) -> Option<(&'a Code, bool)> {
    let example = declaration.example(&case.name);
    if let Some(given) = example.and_then(|example| example.outcomes[index].as_ref()) {
        return Some((given, true));
    }
    let column = declaration.expected[index].category?;
    let choice = &declaration.categories[column].choices[case.frame[column]?];
    Some((choice.marks.outcome.as_ref()?, false))
}

fn first_without<'a>(
    declaration: &Declaration,
    index: usize,
    cases: &'a [Case],
) -> Option<&'a Case> {
    (cases.iter()).find(|case| stated(declaration, index, case).is_none())
}

/// Whether outcomes go into `Some`. `Option<u8>` may also be the type of the outcomes themselves,
/// so their spelling decides where it can, and otherwise whether the category can be left out.
fn wraps(declaration: &Declaration, parameter: &Expected, is_left_out: bool) -> bool {
    let Some(category) = parameter
        .category
        .map(|column| &declaration.categories[column])
    else {
        return is_left_out;
    };
    let outcomes = || (category.choices.iter()).filter_map(|choice| choice.marks.outcome.as_ref());
    match option_depth(parameter) {
        1 if outcomes().any(is_option) => false,
        1 if outcomes().any(is_literal) => true,
        _ => is_left_out || category.when.is_some(),
    }
}

/// 1 for `Option<u8>`, and 2 for `Option<Option<u8>>`.
fn option_depth(parameter: &Expected) -> usize {
    let is_option = |path: &&str| {
        path.rsplit("::").next() == Some("Option") && !path.contains(['&', '(', '[', ' '])
    };
    parameter.ty.text.split('<').take_while(is_option).count()
}

fn is_option(code: &Code) -> bool {
    let is_call = || matches!(syn::parse2(code.tokens.clone()), Ok(syn::Expr::Call(_)));
    code.text == "None" || code.text.starts_with("Some(") && is_call()
}

pub(super) fn is_literal(code: &Code) -> bool {
    syn::parse2::<syn::Lit>(code.tokens.clone()).is_ok()
}

fn without_outcome(declaration: &Declaration, parameter: &Expected, case: &Case) -> Finding {
    let (name, ty) = (&parameter.name.text, &parameter.ty.text);
    let optional = format!("make it an `Option<{ty}>`, which is `None` there");
    let (site, message, help) = match (parameter.category, declaration.example(&case.name)) {
        (Some(column), _) => {
            let category = declaration.categories[column].name.shown();
            let message = format!(
                "`{name}` has no value in `{}`, which leaves `{category}` out",
                case.name
            );
            (parameter.name.site, message, optional)
        }
        (None, Some(example)) => (
            example.name.site,
            format!("the example `{}` gives no `{name}`", case.name),
            format!("add `{name}: ..`"),
        ),
        (None, None) => (
            parameter.name.site,
            format!(
                "`{name}` has no value in the generated case `{}`",
                case.name
            ),
            format!(
                "end a category's choices with `=> value` and write `#[expected(category)]`, or {optional}"
            ),
        ),
    };
    Finding::error("missing-outcome", site, message).help(help)
}
