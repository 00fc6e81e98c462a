//! One test for each case.
//!
//! A suite may have thousands, and this code runs unoptimised at every rebuild. So tests are put
//! together from ready tokens: `quote!` would call into the compiler for each piece.

use cp_engine::call::{Call, Outcomes, Spelling, Version, versions};
use cp_engine::locked::snapshot_name;
use cp_engine::suite::{Case, Suite};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::inputs::{Argument, Arguments};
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
    /// Whether insta's macros in the body need each case's name.
    names_snapshots: bool,
}

/// One test in the making.
struct Test<'a> {
    index: usize,
    case: &'a Case,
    inputs: Vec<&'a Argument>,
    /// `None` without an `#[expected]` parameter.
    call: Option<Call>,
    cfg: Option<TokenStream>,
    should_panic: bool,
}

impl Renderer<'_> {
    /// The tests, and what they need beside the user's function.
    pub(super) fn tests(
        &self,
        suite: &Suite,
        arguments: &Arguments<'_>,
        outcomes: &Outcomes<'_>,
        names_snapshots: bool,
    ) -> (TokenStream, Option<TokenStream>) {
        let template = self.template(names_snapshots);
        let span = self.function.signature.ident.span();
        let mut needs_guard = self.attributes.guard().is_some();
        let (mut tests, mut methods) = (Vec::new(), Vec::new());
        for (index, case) in suite.cases.iter().enumerate() {
            for version in versions(self.declaration, case) {
                let Version {
                    cfg,
                    ignore,
                    conditional_ignore,
                    should_panic,
                } = version;
                let should_panic = should_panic.or_else(|| written(self.attributes.should_panic));
                let ignore = ignore.or_else(|| written(self.attributes.ignore));
                let mut test = Test {
                    index,
                    case,
                    inputs: arguments.of(case).collect(),
                    call: None,
                    cfg,
                    should_panic: should_panic.is_some(),
                };
                test.call = self.call(&test, outcomes);
                let mut body = group(
                    Delimiter::Brace,
                    self.body(&template, &test, arguments, &mut methods),
                );
                let mut signature = match should_panic {
                    // Such a test must return `()`, and fails whatever the body returns.
                    Some(_) => template.signature[..1].to_vec(),
                    None => template.signature.clone(),
                };

                // The compiler reports no unused function whose name starts with an underscore.
                let is_guarded = needs_guard && !case.name.starts_with('_');
                needs_guard &= !is_guarded || test.cfg.is_some();
                tests.extend(test.cfg.into_iter().flatten());
                tests.extend_from_slice(&template.attributes);
                let marks = ignore
                    .or(conditional_ignore)
                    .into_iter()
                    .chain(should_panic);
                tests.extend(marks.flatten());
                if is_guarded {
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
        }
        let beside = (!methods.is_empty()).then(|| {
            let (module, lints) = (self.module_name(), &self.attributes.lints);
            quote!(#(#lints)* impl #module::__CpChecks { #(#methods)* })
        });
        (tests.into_iter().collect(), beside)
    }

    fn template(&self, names_snapshots: bool) -> Template {
        let signature = &self.function.signature;
        let (function, asyncness) = (&signature.ident, &signature.asyncness);
        let output = signature.output.to_token_stream();
        let reports = self.depends_on_signature(&output);
        let output = paths::from_child(&self.test_output(reports));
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
            names_snapshots,
        }
    }

    fn test_output(&self, reports: bool) -> TokenStream {
        if self.settings.snapshot.is_some() {
            TokenStream::new()
        } else if reports {
            quote!(-> __cp::std::process::ExitCode)
        } else {
            self.function.signature.output.to_token_stream()
        }
    }

    fn call(&self, test: &Test<'_>, outcomes: &Outcomes<'_>) -> Option<Call> {
        self.declaration.expected.first()?;
        let spelling = Spelling {
            option: quote!(__cp::std::option::Option::),
            std: quote!(__cp::std),
        };
        let input = |index: usize| test.inputs[index].tokens.iter().cloned().collect();
        let mut call = outcomes.call(
            self.function,
            test.case,
            test.should_panic,
            &spelling,
            &input,
        );
        let variables = &call.variables;
        call.statements.extend(quote!(#(let _ = &#variables;)*));
        Some(call)
    }

    fn body(
        &self,
        template: &Template,
        test: &Test<'_>,
        arguments: &Arguments<'_>,
        methods: &mut Vec<TokenStream>,
    ) -> Vec<TokenTree> {
        let index = TokenTree::from(Literal::usize_unsuffixed(test.index));
        let frame = (self.function.frame).map(|_| Vec::from_iter(quote!(__cp_frame(#index))));
        let added =
            || (test.call.iter()).flat_map(|call| call.expected.iter().chain([&call.statements]));
        let mut body = Vec::new();
        let mut run =
            if test.inputs.iter().any(|input| input.has_macro) || added().any(paths::has_macro) {
                let name = format_ident!("__cp_case_{}", test.index);
                methods.push(self.method(template, test, &name));
                let (frame, wait) = (frame.unwrap_or_default(), &template.wait);
                Vec::from_iter(quote!(__CpChecks::#name(#(#frame)*) #(#wait)*))
            } else {
                if test.inputs.iter().any(|input| input.names_a_test)
                    || added().any(|tokens| arguments.names_a_test(tokens))
                {
                    // An import in a block comes before the items of the module.
                    body.extend(quote!(
                        use super::*;
                    ));
                }
                self.run(template, test, frame.as_deref(), false)
            };
        if test.should_panic {
            body.extend(quote!(if __CP_SUITE.enter_quietly(#index) { #(#run)* }));
        } else {
            body.extend_from_slice(&template.enter);
            body.push(group(Delimiter::Parenthesis, vec![index]));
            body.push(Punct::new(';', Spacing::Alone).into());
            body.append(&mut run);
        }
        body
    }

    /// Runs a case beside the user's function. In the tests' module, an imported macro such as
    /// `pretty_assertions::assert_eq` would come through a glob, and be ambiguous with the prelude's.
    fn method(&self, template: &Template, test: &Test<'_>, name: &Ident) -> TokenStream {
        let (frame, frame_type) = (Vec::from_iter(quote!(__cp_frame)), self.frame_type());
        let parameter = self.function.frame.map(|_| quote!(#(#frame)*: #frame_type));
        let output = match template.reports {
            _ if test.should_panic => TokenStream::new(),
            true if self.settings.snapshot.is_none() => {
                let private = self.private;
                quote!(-> #private::std::process::ExitCode)
            }
            reports => self.test_output(reports),
        };
        let run = self.run(template, test, Some(&frame), true);
        let (cfg, keywords, private) = (&test.cfg, &template.keywords, self.private);
        quote!(#cfg #(#keywords)* #name(#parameter) #output { use #private as __cp; #(#run)* })
    }

    /// Calls the user's function, from the tests' module or from beside it.
    fn run(
        &self,
        template: &Template,
        test: &Test<'_>,
        frame: Option<&[TokenTree]>,
        is_beside: bool,
    ) -> Vec<TokenTree> {
        let place = |tokens: &TokenStream| match is_beside {
            true => Vec::from_iter(tokens.clone()),
            false => Vec::from_iter(paths::from_child(tokens)),
        };
        let mut inputs: Vec<&[TokenTree]> = (test.inputs.iter())
            .map(|input| {
                if is_beside {
                    &input.tokens[..]
                } else {
                    &input.in_module[..]
                }
            })
            .collect();
        let (mut run, mut expected, mut variables) = (Vec::new(), Vec::new(), Vec::new());
        if let Some(call) = &test.call {
            run = place(&call.statements);
            expected.extend(call.expected.iter().map(place));
            variables.extend(
                call.inputs
                    .iter()
                    .map(|name| name.clone().map(TokenTree::from)),
            );
        }
        for (input, variable) in inputs.iter_mut().zip(&variables) {
            if variable.is_some() {
                *input = variable.as_slice();
            }
        }
        let expected = expected.iter().map(Vec::as_slice).collect();
        let arguments = self
            .function
            .arrange(self.declaration, inputs, expected, frame);
        let arguments = arguments.join(&TokenTree::from(Punct::new(',', Spacing::Alone)));
        let mut call = template.callee.clone();
        if is_beside {
            call[0] = Ident::new("self", call[0].span()).into();
        }
        call.push(group(Delimiter::Parenthesis, arguments));
        call.extend_from_slice(&template.wait);
        if template.names_snapshots {
            let name = snapshot_name(&test.case.name);
            run.extend(quote!(let __cp_scope = __cp::snapshots_of(#name);));
            if self.settings.snapshot.is_some() {
                // The file of the returned value has the case's name already.
                call = Vec::from_iter(quote!((#(#call)*, __cp::std::mem::drop(__cp_scope)).0));
            }
        }
        if test.should_panic {
            run.extend(quote!(let _ = #(#call)*;));
        } else if self.settings.snapshot.is_some() {
            run.extend(self.recorded(test.case, &call, is_beside));
        } else if template.reports {
            run.extend(quote!(__cp::std::process::Termination::report(#(#call)*)));
        } else {
            run.append(&mut call);
        }
        run
    }
}

fn written(attribute: Option<&syn::Attribute>) -> Option<TokenStream> {
    attribute.map(ToTokens::to_token_stream)
}

fn group(delimiter: Delimiter, tokens: Vec<TokenTree>) -> TokenTree {
    Group::new(delimiter, tokens.into_iter().collect()).into()
}
