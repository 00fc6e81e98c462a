//! The description of the suite that the runtime reads.

use std::borrow::Cow;

use cp_engine::suite::{Case, Suite};
use cp_lang::declaration::{Category, Meaning, Parameter};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Renderer;
use super::inputs::{Arguments, pasteable};

impl Renderer<'_> {
    pub(super) fn table(&self, suite: &Suite, arguments: &Arguments<'_>) -> TokenStream {
        let declaration = self.declaration;
        let mut next_condition = declaration.assumptions.len();
        let categories = declaration
            .categories
            .iter()
            .map(|category| category_entry(category, &mut next_condition));
        let assumptions = declaration.assumptions.iter().map(|code| &code.text);
        let bindings = declaration
            .parameters
            .iter()
            .zip(self.parameters())
            .map(|(parameter, written)| self.binding(parameter, written));
        let cases = suite.cases.iter().map(|case| case_entry(case, arguments));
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
    fn binding(&self, parameter: &Parameter, written: &syn::PatType) -> String {
        let mark = if parameter.is_environment {
            "#[env] "
        } else {
            ""
        };
        let pattern = cp_lang::tokens::text_of(&written.pat.to_token_stream());
        let mut ty = pasteable(&parameter.ty.text, true);
        for declared in self.function.signature.generics.lifetimes() {
            ty = without_lifetime(&ty, &declared.lifetime.to_string());
        }
        if self.is_generic(&parameter.ty.tokens) {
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

fn case_entry(case: &Case, arguments: &Arguments<'_>) -> String {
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
    entry
}
