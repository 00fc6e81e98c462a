//! Brings the inputs and defines that an outcome reads into its scope.
//!
//! For `=> count * 2`, the call `f(3, ..)` becomes `let count: u32 = 3; f(3, count * 2)`. The outcome
//! gets its own copy, which it may consume. A value that conditions do not read may differ each time
//! it is evaluated, so it is evaluated once, and the outcome sees it before the body does.

use std::collections::BTreeSet;

use cp_lang::declaration::{Code, Declaration, Name};
use cp_lang::finding::Location;
use cp_lang::syntax::Function;
use cp_lang::tokens::{captures, collect_variables, unraw};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Generics, Pat, PatType};

use super::outcomes::{Outcome, Outcomes, is_literal};
use crate::suite::Case;

/// What stands before `Some` and `None`, and the path of the standard library.
pub struct Spelling {
    pub option: TokenStream,
    pub std: TokenStream,
}

/// The parts of a call, as they are written beside the user's function.
#[derive(Default)]
pub struct Call {
    pub statements: TokenStream,
    /// The variables that those declare for inputs, some of which may be unused.
    pub variables: Vec<Ident>,
    /// For each parameter, the variable that takes the place of its input, if one does.
    pub inputs: Vec<Option<Ident>>,
    pub expected: Vec<TokenStream>,
}

impl Outcomes<'_> {
    /// `input` gives the expression of the parameter with an index.
    pub fn call(
        &self,
        function: &Function,
        case: &Case,
        should_panic: bool,
        spelling: &Spelling,
        input: &dyn Fn(usize) -> TokenStream,
    ) -> Call {
        let (declaration, outcomes) = (self.declaration, self.of(case));
        let mut read = BTreeSet::new();
        for code in outcomes.iter().filter_map(|outcome| outcome.code()) {
            collect_reads(&code.tokens, &mut read);
        }
        let mut defines = Vec::new();
        for (name, Code { tokens, .. }) in declaration.defines.iter().rev() {
            if read.contains(&name.text) {
                collect_reads(tokens, &mut read);
                let name = ident(declaration, name);
                defines.push(quote!(let #name = #tokens;));
            }
        }
        let mut call = self.bind_inputs(function, &read, input);
        call.statements.extend(defines.into_iter().rev());
        let is_shared = call.inputs.iter().any(Option::is_some);
        for (index, (parameter, outcome)) in declaration.expected.iter().zip(outcomes).enumerate() {
            let mut value = outcome.tokens(&spelling.option);
            let is_guarded = should_panic && may_panic(outcome);
            if is_shared || is_guarded {
                let (name, ty) = (
                    format_ident!("outcome_{index}"),
                    annotation(function, &parameter.ty.tokens),
                );
                if is_guarded {
                    value = guarded(&value, &ty, &spelling.std);
                }
                call.statements.extend(quote!(let #name: #ty = #value;));
                value = name.into_token_stream();
            }
            call.expected.push(value);
        }
        call
    }

    /// One `let` declares all, so that none hides a name from another's expression.
    fn bind_inputs(
        &self,
        function: &Function,
        read: &BTreeSet<String>,
        input: &dyn Fn(usize) -> TokenStream,
    ) -> Call {
        let mut call = Call {
            inputs: vec![None; self.declaration.parameters.len()],
            ..Call::default()
        };
        if read.is_empty() {
            return call;
        }
        let parameters: Vec<&PatType> = function.inputs(self.declaration).collect();
        let mut bound: Vec<(usize, TokenStream)> = Vec::new();
        for (index, parameter) in parameters.iter().enumerate() {
            let variables = variables_of(parameter.pat.to_token_stream());
            if !variables.iter().any(|name| read.contains(&unraw(name))) {
                continue;
            }
            call.variables.extend(variables);
            bound.push(match &*parameter.pat {
                Pat::Ident(binding) if binding.subpat.is_none() => {
                    let is_once = !self.mentioned.contains(&unraw(&binding.ident));
                    call.inputs[index] = is_once.then(|| binding.ident.clone());
                    (index, binding.ident.to_token_stream())
                }
                pattern => (index, pattern.to_token_stream()),
            });
        }
        let defines = self
            .declaration
            .defines
            .iter()
            .map(|(name, _)| name.text.clone());
        let mut hidden: BTreeSet<String> = defines.filter(|name| read.contains(name)).collect();
        hidden.extend(call.variables.iter().map(unraw));
        for index in (0..parameters.len()).filter(|_| !hidden.is_empty()) {
            let mut names = BTreeSet::new();
            collect_reads(&input(index), &mut names);
            if call.inputs[index].is_none() && !names.is_disjoint(&hidden) {
                let name = call.inputs[index].insert(format_ident!("input_{index}"));
                bound.push((index, name.to_token_stream()));
            }
        }
        let patterns = bound.iter().map(|(_, pattern)| pattern);
        let types = (bound.iter())
            .map(|&(index, _)| annotation(function, &parameters[index].ty.to_token_stream()));
        let values = bound.iter().map(|&(index, _)| input(index));
        call.statements = match bound.len() {
            0 => TokenStream::new(),
            1 => quote!(let #(#patterns)*: #(#types)* = #(#values)*;),
            _ => quote!(let (#(#patterns),*): (#(#types),*) = (#(#values),*);),
        };
        call
    }
}

fn may_panic(outcome: Outcome<'_>) -> bool {
    // What awaits cannot stand in a closure.
    (outcome.code()).is_some_and(|code| !is_literal(code) && !code.text.contains(".await"))
}

/// A `#[should_panic]` test would pass if its outcome panicked. Returning makes it fail.
fn guarded(value: &TokenStream, ty: &TokenStream, std: &TokenStream) -> TokenStream {
    quote! {
        match #std::panic::catch_unwind(#std::panic::AssertUnwindSafe(|| -> #ty { #value })) {
            #std::result::Result::Ok(outcome) => outcome,
            #std::result::Result::Err(_) => {
                return #std::eprintln!("the expected outcome panicked, so the body was not run");
            }
        }
    }
}

/// Adds the variables that an expression may read, also from within a format string.
fn collect_reads(tokens: &TokenStream, names: &mut BTreeSet<String>) {
    let mut mentioned = BTreeSet::new();
    collect_variables(tokens, &mut mentioned);
    let mut pending = vec![tokens.clone()];
    while let Some(tokens) = pending.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) if !precedes_colon(&tokens, index) => {
                    names.extend(mentioned.take(&unraw(word)));
                }
                TokenTree::Literal(literal) => names.extend(captures(&literal.to_string())),
                TokenTree::Ident(_) | TokenTree::Punct(_) => {}
            }
        }
    }
}

/// True of a field's name in a struct, and of a segment of a path.
fn precedes_colon(tokens: &[TokenTree], index: usize) -> bool {
    matches!(tokens.get(index + 1), Some(TokenTree::Punct(next)) if next.as_char() == ':')
}

/// The variables that a pattern declares.
fn variables_of(pattern: TokenStream) -> Vec<Ident> {
    let tokens: Vec<TokenTree> = pattern.into_iter().collect();
    let variables = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => variables_of(group.stream()),
        TokenTree::Ident(word) if !precedes_colon(&tokens, index) => {
            let text = word.to_string();
            let is_other =
                text.starts_with(char::is_uppercase) || ["_", "mut", "ref"].contains(&&*text);
            Vec::from_iter((!is_other).then(|| word.clone()))
        }
        _ => Vec::new(),
    };
    tokens.iter().enumerate().flat_map(variables).collect()
}

/// A type as a `let` outside the function can state it: `_` if it is generic.
fn annotation(function: &Function, ty: &TokenStream) -> TokenStream {
    without_generics(&function.signature.generics, ty.clone()).unwrap_or_else(|| quote!(_))
}

/// Leaves the function's lifetimes to inference. `None` if the type has other generics.
fn without_generics(generics: &Generics, ty: TokenStream) -> Option<TokenStream> {
    let (mut tokens, mut is_lifetime) = (TokenStream::new(), false);
    for mut token in ty {
        match &token {
            TokenTree::Ident(word)
                if is_lifetime && generics.lifetimes().any(|it| it.lifetime.ident == *word) =>
            {
                token = Ident::new("_", word.span()).into();
            }
            TokenTree::Ident(word)
                if word == "impl"
                    || generics.type_params().any(|it| it.ident == *word)
                    || generics.const_params().any(|it| it.ident == *word) =>
            {
                return None;
            }
            TokenTree::Group(group) => {
                token = Group::new(
                    group.delimiter(),
                    without_generics(generics, group.stream())?,
                )
                .into();
            }
            _ => {}
        }
        is_lifetime = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        tokens.extend([token]);
    }
    Some(tokens)
}

/// With the span of its declaration, so that the user's tokens can see it.
fn ident(declaration: &Declaration, name: &Name) -> Ident {
    let span = match declaration.sites.get(name.site) {
        Some(Location::Tokens(span, _)) => *span,
        _ => Span::call_site(),
    };
    match syn::parse_str::<Ident>(&name.text) {
        Ok(_) => Ident::new(&name.text, span),
        Err(_) => Ident::new_raw(&name.text, span),
    }
}
