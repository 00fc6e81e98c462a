//! One test for each case.
//!
//! A suite may have thousands, and this code runs unoptimised at every rebuild. So tests are put
//! together from ready tokens: `quote!` would call into the compiler for each piece.

use cp_engine::spec::cells_of;
use cp_engine::suite::{Case, Suite};
use cp_lang::declaration::Marks;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::inputs::Arguments;
use super::{Renderer, paths};

/// What all tests of a suite have in common.
struct Template {
    attributes: Vec<TokenTree>,
    keywords: Vec<TokenTree>,
    signature: Vec<TokenTree>,
    enter: Vec<TokenTree>,
    callee: Vec<TokenTree>,
    wait: Vec<TokenTree>,
    /// Whether the returned value may borrow from the inputs, or has a type that a test cannot name.
    reports: bool,
}

impl Renderer<'_> {
    pub(super) fn tests(&self, suite: &Suite, arguments: &Arguments<'_>) -> TokenStream {
        let template = self.template();
        let span = self.function.signature.ident.span();
        // The compiler reports no unused function whose name starts with an underscore.
        let guarded = (self.attributes.guard())
            .and_then(|_| (suite.cases.iter()).position(|case| !case.name.starts_with('_')));
        let mut tests = Vec::new();
        for (index, case) in suite.cases.iter().enumerate() {
            let should_panic = self.mark(case, |marks| &marks.should_panic);
            let should_panic = should_panic.or_else(|| written(self.attributes.should_panic));
            let ignore = self.mark(case, |marks| &marks.ignore);
            let ignore = ignore.or_else(|| written(self.attributes.ignore));
            let body = self.body(&template, index, case, arguments, should_panic.is_some());
            let mut body = group(Delimiter::Brace, body);
            let mut signature = match should_panic {
                // Such a test must return `()`, and fails whatever the body returns.
                Some(_) => template.signature[..1].to_vec(),
                None => template.signature.clone(),
            };

            tests.extend_from_slice(&template.attributes);
            tests.extend(ignore.into_iter().chain(should_panic).flatten());
            if guarded == Some(index) {
                // The guard's lint looks only at a function that is the user's own.
                let asyncness = &self.function.signature.asyncness;
                let asyncness = asyncness.map(|_| Ident::new("async", span));
                tests.extend(quote_spanned!(span=> #asyncness fn));
                signature.iter_mut().for_each(|token| token.set_span(span));
                body.set_span(span);
            } else {
                tests.extend_from_slice(&template.keywords);
            }
            tests.push(Ident::new(&case.name, paths::generated(span)).into());
            tests.append(&mut signature);
            tests.push(body);
        }
        tests.into_iter().collect()
    }

    fn template(&self) -> Template {
        let signature = &self.function.signature;
        let (function, asyncness) = (&signature.ident, &signature.asyncness);
        let output = signature.output.to_token_stream();
        let reports = self.depends_on_signature(&output);
        let output = if self.settings.snapshot.is_some() {
            TokenStream::new()
        } else if reports {
            quote!(-> __cp::std::process::ExitCode)
        } else {
            paths::from_child(&output)
        };
        let trees = |tokens: TokenStream| tokens.into_iter().collect();
        let span = paths::generated(function.span());
        let keyword = asyncness.map(|_| Ident::new("async", span));
        Template {
            attributes: trees(self.attributes.of_each_test()),
            keywords: trees(quote_spanned!(span=> #keyword fn)),
            signature: trees(quote_spanned!(span=> () #output)),
            enter: trees(quote!(__cp_enter)),
            callee: trees(quote_spanned!(span=> super::#function)),
            wait: trees(asyncness.map(|_| quote!(.await)).unwrap_or_default()),
            reports,
        }
    }

    fn body(
        &self,
        template: &Template,
        index: usize,
        case: &Case,
        arguments: &Arguments<'_>,
        should_panic: bool,
    ) -> Vec<TokenTree> {
        let index = TokenTree::from(Literal::usize_unsuffixed(index));
        let frame: Option<(usize, Vec<TokenTree>)> = (self.function.frame)
            .map(|position| (position, quote!(__cp_frame(#index)).into_iter().collect()));
        let mut inputs: Vec<&[TokenTree]> = (arguments.of(case))
            .map(|argument| &argument.in_module[..])
            .collect();
        if let Some((position, frame)) = &frame {
            inputs.insert(*position, frame);
        }
        let inputs = inputs.join(&TokenTree::from(Punct::new(',', Spacing::Alone)));

        let mut body = Vec::new();
        if arguments.of(case).any(|argument| argument.names_a_test) {
            // An import in a block comes before the items of the module.
            body.extend(quote!(
                use super::*;
            ));
        }
        let mut call = template.callee.clone();
        call.push(group(Delimiter::Parenthesis, inputs));
        call.extend_from_slice(&template.wait);
        if should_panic {
            body.extend(quote!(if __CP_SUITE.enter_quietly(#index) { let _ = #(#call)*; }));
            return body;
        }
        body.extend_from_slice(&template.enter);
        body.push(group(Delimiter::Parenthesis, vec![index]));
        body.push(Punct::new(';', Spacing::Alone).into());
        if self.settings.snapshot.is_some() {
            body.extend(self.recorded(case, &call));
        } else if template.reports {
            body.extend(quote!(__cp::std::process::Termination::report(#(#call)*)));
        } else {
            body.append(&mut call);
        }
        body
    }

    /// The mark of the case's error choice, or else of its first marked choice.
    fn mark(&self, case: &Case, pick: fn(&Marks) -> &Option<TokenStream>) -> Option<TokenStream> {
        let held = cells_of(&case.frame)
            .map(|cell| &self.declaration.categories[cell.column].choices[cell.value].marks);
        let marked = held
            .filter(|marks| pick(marks).is_some())
            .min_by_key(|marks| !marks.role.is_error());
        marked.and_then(|marks| pick(marks).clone())
    }
}

fn written(attribute: Option<&syn::Attribute>) -> Option<TokenStream> {
    attribute.map(ToTokens::to_token_stream)
}

fn group(delimiter: Delimiter, tokens: Vec<TokenTree>) -> TokenTree {
    Group::new(delimiter, tokens.into_iter().collect()).into()
}
