//! The annotated function: what is ours is read and removed, and the rest is kept.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, FnArg, PatType, Signature, Visibility};

use super::{Reader, mistake, strip};
use crate::declaration::Declaration;
use crate::definitions::Definitions;
use crate::error::{Error, Result};
use crate::tokens;

#[derive(Clone)]
pub struct Function {
    /// The attributes that are not part of the specification.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// Without our parameter attributes.
    pub signature: Signature,
    /// The position of the `#[frame]` parameter.
    pub frame: Option<usize>,
    pub body: Group,
}

impl Function {
    /// The parameters that are inputs, as `declaration` has them.
    pub fn inputs<'a>(&'a self, declaration: &'a Declaration) -> impl Iterator<Item = &'a PatType> {
        let is_input = move |position: usize| {
            Some(position) != self.frame
                && (declaration.expected.iter()).all(|expected| expected.position != position)
        };
        let all = self.signature.inputs.iter().enumerate();
        all.filter_map(move |(position, input)| match input {
            FnArg::Typed(parameter) if is_input(position) => Some(parameter),
            _ => None,
        })
    }

    /// The arguments of a call, in the order of the signature.
    pub fn arrange<T>(
        &self,
        declaration: &Declaration,
        mut inputs: Vec<T>,
        expected: Vec<T>,
        frame: Option<T>,
    ) -> Vec<T> {
        let mut frame = self.frame.zip(frame);
        for (parameter, argument) in declaration.expected.iter().zip(expected) {
            if let Some((position, frame)) = frame.take_if(|frame| frame.0 < parameter.position) {
                inputs.insert(position, frame);
            }
            inputs.insert(parameter.position, argument);
        }
        if let Some((position, frame)) = frame {
            inputs.insert(position, frame);
        }
        inputs
    }
}

impl Reader {
    pub(super) fn function(
        &mut self,
        item: TokenStream,
        around: &dyn Fn(&Ident) -> Definitions,
    ) -> Result<Function> {
        let mut head = unwrapped(item);
        let is_function = head
            .iter()
            .any(|token| matches!(token, TokenTree::Ident(word) if word == "fn"));
        let Some(body) = head.pop().and_then(braces).filter(|_| is_function) else {
            let message = "`#[cp_test]` belongs on a function with a body";
            let help = "move it to the test function";
            return Err(Error::at(proc_macro2::Span::call_site(), message, help));
        };
        let head = self.within_limits(head.into_iter().collect())?;
        let read = |input: ParseStream<'_>| {
            Ok((
                Attribute::parse_outer(input)?,
                input.parse()?,
                input.parse()?,
            ))
        };
        let (mut attributes, visibility, mut signature): (Vec<_>, _, Signature) =
            read.parse2(head)?;

        self.declaration.name = self.name(&signature.ident);
        self.declaration.definitions = around(&signature.ident);
        self.check_marks_between_examples(&attributes);
        attributes.retain(|attribute| !self.statement(attribute));
        let frame = self.parameters(&mut signature);
        // After a mistake, a parameter or a category may be missing.
        if self.findings.is_empty() && !self.is_partial {
            self.match_examples();
            self.match_outcomes();
        }
        if let syn::Safety::Unsafe(keyword) = &signature.safety {
            let help = "put an `unsafe` block in the body";
            self.report(mistake(keyword, "a test function cannot be `unsafe`", help));
        }
        Ok(Function {
            attributes,
            visibility,
            signature,
            frame,
            body,
        })
    }

    /// Reports and drops each attribute that is too deep to parse, so that the function survives.
    fn within_limits(&mut self, head: TokenStream) -> Result<TokenStream> {
        if tokens::check_depth(&head).is_ok() {
            return Ok(head);
        }
        let head = strip::retain_attributes(head, &mut |attribute| {
            // Its conditions and marks are checked one by one, when they are parsed.
            let is_category =
                strip::first_word(attribute) == "category" && !is_assignment(attribute);
            let check = if is_category {
                tokens::check_brackets
            } else {
                tokens::check_depth
            };
            self.attempt(|_| check(attribute)).is_some()
        });
        tokens::check_depth(&strip::retain_attributes(head.clone(), &mut |_| false))?;
        Ok(head)
    }
}

/// Whether syn would parse an expression in this attribute, as it does in `#[name = ..]`.
fn is_assignment(attribute: &TokenStream) -> bool {
    let is_equals = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == '=');
    unwrapped(attribute.clone()).iter().any(is_equals)
}

/// The tokens, without the invisible brackets that `macro_rules!` puts around an item or a body.
fn unwrapped(tokens: TokenStream) -> Vec<TokenTree> {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    while let Some(TokenTree::Group(last)) = tokens.last()
        && last.delimiter() == Delimiter::None
    {
        let inner = last.stream();
        tokens.pop();
        tokens.extend(inner);
    }
    tokens
}

fn braces(token: TokenTree) -> Option<Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}
