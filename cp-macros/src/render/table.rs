//! The description of the suite that the runtime reads.

use std::borrow::Cow;

use cp_engine::call::Outcomes;
use cp_engine::suite::{Case, Suite};
use cp_lang::declaration::{Category, Code, Meaning};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::FnArg;

use super::Renderer;
use super::inputs::{Arguments, pasteable};

impl Renderer<'_> {
    pub(super) fn table(
        &self,
        suite: &Suite,
        arguments: &Arguments<'_>,
        outcomes: &Outcomes<'_>,
    ) -> TokenStream {
        let declaration = self.declaration;
        let mut next_condition = declaration.assumptions.len();
        let categories = declaration
            .categories
            .iter()
            .map(|category| category_entry(category, &mut next_condition));
        let assumptions = declaration.assumptions.iter().map(|code| &code.text);
        let inputs = declaration
            .parameters
            .iter()
            .zip(self.function.inputs(declaration));
        let inputs = inputs.map(|(parameter, written)| {
            let mark = if parameter.is_environment {
                "#[env] "
            } else {
                ""
            };
            self.binding(mark, &parameter.ty, written)
        });
        let expected = declaration.expected.iter().filter_map(|parameter| {
            let FnArg::Typed(written) = &self.function.signature.inputs[parameter.position] else {
                return None;
            };
            let mark = if parameter.category.is_some() {
                "=> "
            } else {
                ""
            };
            Some(self.binding(mark, &parameter.ty, written))
        });
        let bindings = inputs.chain(expected);
        let cases = suite
            .cases
            .iter()
            .map(|case| case_entry(case, arguments, outcomes));
        quote! {
            static __CP_SUITE: __cp::Suite = __cp::Suite {
                categories: &[#(#categories),*],
                assumptions: &[#(#assumptions),*],
                bindings: &[#(#bindings),*],
                cases: &[#(#cases),*],
                holds: __CpChecks::holds,
            };

            pub(super) struct __CpChecks;

            #[track_caller]
            fn __cp_enter(__cp_index: __cp::Index) {
                __CP_SUITE.enter(__cp_index);
            }
        }
    }

    /// `let name: Type`, without a type that only the signature can spell.
    fn binding(&self, mark: &str, declared: &Code, written: &syn::PatType) -> String {
        let pattern = cp_lang::tokens::text_of(&written.pat.to_token_stream());
        let mut ty = pasteable(&declared.text, true);
        for generic in self.function.signature.generics.lifetimes() {
            ty = without_lifetime(&ty, &generic.lifetime.to_string());
        }
        if self.is_generic(&declared.tokens) {
            format!("{mark}let {pattern}")
        } else {
            format!("{mark}let {pattern}: {ty}")
        }
    }
}

fn without_lifetime(ty: &str, lifetime: &str) -> String {
    let mut parts = ty.split(lifetime);
    let mut rewritten = parts.next().unwrap_or_default().to_owned();
    for after in parts {
        let is_longer = after.starts_with(|next: char| next == '_' || next.is_alphanumeric());
        rewritten.push_str(if is_longer { lifetime } else { "'_" });
        rewritten.push_str(after);
    }
    rewritten
}

fn category_entry(category: &Category, next_condition: &mut usize) -> String {
    let mut entry = category.name.text.clone();
    if category.ordered {
        entry.push_str(" ordered");
    }
    for choice in &category.choices {
        let is_error = choice.marks.role.is_error();
        entry.push_str(if is_error { "\0!" } else { "\0" });
        entry.push_str(&choice.name.text);
        match &choice.meaning {
            Meaning::Condition(code) => {
                entry.push_str(&format!(" {next_condition} {}", without_nul(&code.text)));
                *next_condition += 1;
            }
            Meaning::Otherwise(_) => entry.push_str(" _"),
            Meaning::Value(_) => {}
        }
    }
    entry
}

fn without_nul(rust: &str) -> Cow<'_, str> {
    if rust.as_bytes().contains(&0) {
        rust.replace('\0', "\\0").into()
    } else {
        rust.into()
    }
}

fn case_entry(case: &Case, arguments: &Arguments<'_>, outcomes: &Outcomes<'_>) -> String {
    let mut entry = case.name.clone();
    entry.push('\0');
    for choice in &case.frame {
        if let Some(position) = choice {
            entry.push_str(&position.to_string());
        }
        entry.push(',');
    }
    for argument in arguments.of(case) {
        entry.push('\0');
        entry.push_str(&without_nul(&argument.text));
    }
    for outcome in outcomes.of(case) {
        entry.push('\0');
        entry.push_str(&without_nul(&outcome.text()));
    }
    entry
}
