//! A suite as tokens: the body once, and a module of the same name with a small test for each case.

use cp_engine::call::Outcomes;
use cp_engine::suite::Suite;
use cp_lang::declaration::{Declaration, Name};
use cp_lang::finding::Finding;
use cp_lang::syntax::{Function, Parsed, Settings};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::diagnostics;
use crate::own_code::OwnCode;

mod attributes;
mod body;
mod cases;
mod checks;
mod editor;
mod enums;
mod frame;
mod frame_uses;
mod inputs;
mod paths;
mod regression;
mod signature;
mod table;

use attributes::Attributes;
use inputs::Arguments;

pub(crate) struct Renderer<'a> {
    declaration: &'a Declaration,
    settings: &'a Settings,
    function: &'a Function,
    attributes: Attributes<'a>,
    /// The runtime's hidden module, as seen from the user's function.
    private: &'a TokenStream,
}

impl<'a> Renderer<'a> {
    pub(crate) fn new(
        parsed: &'a Parsed,
        function: &'a Function,
        private: &'a TokenStream,
    ) -> Self {
        Self {
            declaration: &parsed.declaration,
            settings: &parsed.settings,
            function,
            attributes: Attributes::sort(&function.attributes),
            private,
        }
    }

    pub(crate) fn suite(
        &self,
        suite: &Suite,
        findings: &[Finding],
        own_code: &OwnCode,
    ) -> TokenStream {
        let checked = (self.attributes.check(&self.function.signature))
            .and_then(|()| Ok((self.check_body()?, Arguments::new(self, suite, own_code)?)));
        let (shares_snapshots, arguments) = match checked {
            Ok(checked) => checked,
            Err(error) => return self.failure(&[diagnostics::compile_error(&error)], true),
        };
        let outcomes = match Outcomes::new(self.declaration, suite) {
            Ok(outcomes) => outcomes,
            Err(errors) => {
                return self.failure(&diagnostics::errors(&errors, &self.declaration.sites), true);
            }
        };
        let warnings = diagnostics::warnings(findings, &self.declaration.sites);
        let (table, checks) = (
            self.table(suite, &arguments, &outcomes),
            self.checks(suite, &arguments, own_code),
        );
        let names_snapshots = shares_snapshots && suite.cases.len() > 1;
        let (tests, beside) = self.tests(suite, &arguments, &outcomes, names_snapshots);
        let frame = self.frame();
        let (export, import) = self.imported_test_attribute().unzip();
        let regression = self.regression_items();
        let module = self.module(&quote!(#import #warnings #table #frame #regression #tests));
        let function = self.user_function(&self.frame_type());
        quote!(#function #export #module #checks #beside)
    }

    /// `is_whole` says whether the declaration has all its categories.
    pub(crate) fn failure(&self, errors: &[TokenStream], is_whole: bool) -> TokenStream {
        let has_frame = self.function.frame.is_some();
        // The compiler reports no use of a type whose length is an error, and shows equal errors
        // once. A bare error would be `()`. An editor shows only the copy outside the type.
        let poisoned = (errors.first())
            .filter(|_| has_frame && !is_whole)
            .map(|error| quote!([(); #error]));
        let module = (has_frame && poisoned.is_none()).then(|| self.module(&self.frame_types()));
        let function = self.user_function(&poisoned.unwrap_or_else(|| self.frame_type()));
        quote!(#function #(#errors)* #module)
    }

    fn module(&self, items: &TokenStream) -> TokenStream {
        let (name, lints) = (self.module_name(), &self.attributes.lints);
        let (private, guard) = (paths::from_child(self.private), self.attributes.guard());
        quote! {
            #[deny(
                unnameable_test_items,
                reason = "move the `#[cp_test]` function out of the function around it"
            )]
            #(#lints)*
            #guard
            mod #name {
                use super::*;
                use #private as __cp;
                #items
            }
        }
    }

    fn module_name(&self) -> Ident {
        paths::generated_ident(&self.function.signature.ident)
    }

    /// An item for the user's module and one for ours. Through a glob, an imported macro named
    /// `test` would be ambiguous with the prelude's.
    fn imported_test_attribute(&self) -> Option<(TokenStream, TokenStream)> {
        let alias = format_ident!("__cp_test_{}", self.module_name());
        let items = || {
            (
                quote!(use test as #alias;),
                quote!(use super::#alias as test;),
            )
        };
        self.attributes.has_plain_test().then(items)
    }

    /// Raw, as a name may be a keyword.
    fn ident(&self, name: &Name) -> Ident {
        let span = diagnostics::span(&self.declaration.sites, name.site);
        Ident::new_raw(&name.text, paths::generated(span))
    }
}
