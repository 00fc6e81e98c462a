//! Each distinct input as tokens and as text, made once however many cases have it.

use std::collections::{BTreeMap, HashSet};

use cp_engine::suite::{Case, Input, Suite};
use cp_ir::value::Value;
use cp_lang::Error;
use cp_lang::declaration::{Meaning, Parameter};
use cp_lang::value::{Paths, to_expression, to_rust};
use proc_macro2::{TokenStream, TokenTree};

use super::{Renderer, paths};
use crate::diagnostics;
use crate::own_code::OwnCode;

pub(super) struct Argument {
    /// As it is written beside the user's function.
    pub(super) tokens: Vec<TokenTree>,
    pub(super) in_module: Vec<TokenTree>,
    /// Whether it mentions a name that a test takes inside the module.
    pub(super) names_a_test: bool,
    /// Whether the user wrote it, with a macro that an import may shadow.
    pub(super) has_macro: bool,
    /// For a person to paste.
    pub(super) text: String,
}

pub(super) struct Arguments<'a> {
    /// For each parameter, its inputs.
    all: Vec<BTreeMap<&'a Input, Argument>>,
    tests: HashSet<&'a str>,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(
        renderer: &Renderer<'_>,
        suite: &'a Suite,
        own_code: &OwnCode,
    ) -> Result<Self, Error> {
        let tests: HashSet<&str> = suite.cases.iter().map(|case| &*case.name).collect();
        let mut all = Vec::new();
        for (index, parameter) in renderer.declaration.parameters.iter().enumerate() {
            let mut known = BTreeMap::new();
            for input in suite.cases.iter().map(|case| &case.inputs[index]) {
                if known.contains_key(input) {
                    continue;
                }
                let written = match input {
                    Input::Listed(position) => renderer.listed(index, *position),
                    Input::Given(example) => {
                        (renderer.declaration.examples[*example].inputs[index].as_ref())
                            .map(|code| (code.tokens.clone(), code.text.clone()))
                    }
                    Input::Solved(value) => match own_code.written(index, input) {
                        Some(written) => (written.for_compiler.parse().ok())
                            .map(|tokens| (tokens, written.for_person.clone())),
                        None => renderer.solved(parameter, value),
                    },
                };
                let (tokens, text) = written.ok_or_else(|| renderer.unwritable(parameter))?;
                let words = paths::words(tokens.clone());
                let argument = Argument {
                    in_module: paths::from_child(&tokens).into_iter().collect(),
                    names_a_test: words.iter().any(|word| tests.contains(word.as_str())),
                    has_macro: !matches!(input, Input::Solved(_))
                        && text.contains(['!', '#'])
                        && paths::has_macro(&tokens),
                    tokens: tokens.into_iter().collect(),
                    text: pasteable(&text, words.contains("$crate")),
                };
                known.insert(input, argument);
            }
            all.push(known);
        }
        Ok(Self { all, tests })
    }

    /// Like [`Argument::names_a_test`], for any other tokens.
    pub(super) fn names_a_test(&self, tokens: &TokenStream) -> bool {
        (paths::words(tokens.clone()).iter()).any(|word| self.tests.contains(word.as_str()))
    }

    pub(super) fn of(&self, case: &'a Case) -> impl Iterator<Item = &Argument> {
        self.all
            .iter()
            .zip(&case.inputs)
            .map(|(known, input)| &known[input])
    }
}

/// `$crate` can only be written inside a macro.
pub(super) fn pasteable(text: &str, has_dollar_crate: bool) -> String {
    if has_dollar_crate {
        text.replace("$crate::", "crate::")
    } else {
        text.to_owned()
    }
}

impl Renderer<'_> {
    fn solved(&self, parameter: &Parameter, value: &Value) -> Option<(TokenStream, String)> {
        let (ty, types) = (parameter.resolved.as_ref().ok()?, &self.declaration.types);
        let variant = |path: &str, name: &str| {
            Some(self.variant(&paths::generated_tokens(ty.enum_tokens(path)?), name))
        };
        let code = to_expression(value, ty.id, types, Paths::Through("__cp::std"))?;
        Some((code.tokens(&variant)?, to_rust(value, ty.id, types)?))
    }

    fn listed(&self, parameter: usize, position: usize) -> Option<(TokenStream, String)> {
        let mut categories = self.declaration.categories.iter();
        let list = categories.find(|category| category.lists == Some(parameter))?;
        match &list.choices.get(position)?.meaning {
            Meaning::Value(code) => Some((code.tokens.clone(), code.text.clone())),
            Meaning::Condition(_) | Meaning::Otherwise(_) => None,
        }
    }

    fn unwritable(&self, parameter: &Parameter) -> Error {
        let message = format!(
            "internal error: an input of `{}` cannot be written as Rust",
            parameter.name.text
        );
        Error::at(
            diagnostics::span(&self.declaration.sites, parameter.name.site),
            message,
            diagnostics::REPORT_FAULT,
        )
    }
}
