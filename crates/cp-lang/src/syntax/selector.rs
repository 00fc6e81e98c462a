//! Selectors: `!`, `&&`, `||` and brackets over `category.choice` and properties.

use proc_macro2::{Delimiter, Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Token};

use super::{Reader, arguments_of, expected, value_names};
use crate::declaration::{Guard, Name, Selector};
use crate::error::{Error, Result, parse_tokens};

const GRAMMAR: &str = "a selector is `!`, `&&`, `||` and brackets over `category.choice` and \
    property names; a test of a parameter's value belongs in a condition or in `#[assume(..)]`";

impl Reader {
    /// Several `#[when]`s must all hold.
    pub(super) fn when(&mut self, mark: &Attribute, slot: &mut Option<Guard>) -> Result<()> {
        let mut guard = self.guard(mark, "when(month.february)")?;
        if let Some(earlier) = slot.take() {
            guard.selector = Selector::All(vec![earlier.selector, guard.selector]);
        }
        *slot = Some(guard);
        Ok(())
    }

    pub(super) fn guard(&mut self, attribute: &Attribute, example: &str) -> Result<Guard> {
        arguments_of(attribute, example, |input| {
            let site = self
                .declaration
                .sites
                .tokens(&input.cursor().token_stream());
            Ok(Guard {
                selector: self.selector(input)?,
                site,
            })
        })
    }

    fn selector(&mut self, input: ParseStream<'_>) -> Result<Selector> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.operand(input)?];
            while input.parse::<Option<Token![&&]>>()?.is_some() {
                parts.push(self.operand(input)?);
            }
            alternatives.push(join(parts, Selector::All));
            if input.parse::<Option<Token![||]>>()?.is_none() {
                break;
            }
        }
        let comma = input.span();
        let has_comma = input.parse::<Option<Token![,]>>()?.is_some();
        match (input.is_empty(), has_comma) {
            (true, _) => Ok(join(alternatives, Selector::Any)),
            (false, true) => Err(Error::at(
                comma,
                "expected one selector",
                "join them with `&&` or `||`",
            )),
            (false, false) => Err(expected(
                input,
                "`&&`, `||` or the end of the selector",
                GRAMMAR,
            )),
        }
    }

    fn operand(&mut self, input: ParseStream<'_>) -> Result<Selector> {
        if let Some(inner) = bracketed(input) {
            return parse_tokens(inner, |input| self.selector(input));
        }
        if input.parse::<Option<Token![!]>>()?.is_some() {
            return Ok(Selector::Not(Box::new(self.operand(input)?)));
        }
        if !input.peek2(Token![.])
            && let Some(constant) = input.parse::<Option<syn::LitBool>>()?
        {
            return Ok(if constant.value {
                Selector::All(Vec::new())
            } else {
                Selector::Any(Vec::new())
            });
        }
        let first = Ident::parse_any(input)
            .map_err(|_| expected(input, "a choice or a property", GRAMMAR))?;
        let first = self.name(&first);
        if input.parse::<Option<Token![.]>>()?.is_none() {
            return Ok(Selector::Property(first));
        }
        Ok(Selector::Choice {
            category: first,
            choice: self.choice_name(input)?,
        })
    }

    /// A name, or a whole number that stands for the listed value named after it.
    fn choice_name(&mut self, input: ParseStream<'_>) -> Result<Name> {
        if let Some(number) = input.parse::<Option<syn::LitInt>>()? {
            let site = self.declaration.sites.span(number.span());
            let tokens = quote::ToTokens::to_token_stream(&number);
            return Ok(Name::new(value_names::name_of(&tokens), site));
        }
        let name =
            Ident::parse_any(input).map_err(|_| expected(input, "a choice's name", GRAMMAR))?;
        Ok(self.name(&name))
    }
}

/// What stands in round brackets, or in the invisible ones around a macro's expression.
fn bracketed(input: ParseStream<'_>) -> Option<TokenStream> {
    let step = input.step(|cursor| match cursor.any_group() {
        Some((inner, Delimiter::Parenthesis | Delimiter::None, _, rest)) if !inner.eof() => {
            Ok((inner.token_stream(), rest))
        }
        _ => Err(cursor.error("")),
    });
    step.ok()
}

fn join(mut parts: Vec<Selector>, combine: fn(Vec<Selector>) -> Selector) -> Selector {
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        combine(parts)
    }
}
