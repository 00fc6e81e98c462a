//! The attributes of the function that make up its specification.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Token};

use super::{Reader, arguments_of, describe, expected, mistake, name_of, separated};
use crate::declaration::Combination;
use crate::definitions::Make;
use crate::error::{Error, Result};
use crate::suggest;

pub const STATEMENTS: [&str; 8] = [
    "category", "assume", "exclude", "define", "given", "combine", "make", "example",
];

impl Reader {
    /// Reads `attribute` and returns `true`, if it is part of the specification.
    pub(super) fn statement(&mut self, attribute: &Attribute) -> bool {
        let first = attribute.path().segments.first();
        if first.is_some_and(|first| first.ident == "case" || first.ident == "test_case") {
            self.report_case(attribute);
            return true;
        }
        let read = match name_of(attribute).as_str() {
            "category" => self.category(attribute),
            "example" => self.example(attribute),
            "assume" => self.assume(attribute),
            "exclude" => self.exclude(attribute),
            "define" => self.define(attribute),
            "given" => self.given(attribute),
            "make" => self.make(attribute),
            "combine" => self.combine(attribute),
            "doc" => {
                describe(&mut self.declaration.description, attribute);
                return false;
            }
            other => match misplaced(attribute, other) {
                Some(error) => Err(error),
                None => return false,
            },
        };
        self.attempt(|_| read);
        true
    }

    fn assume(&mut self, attribute: &Attribute) -> Result<()> {
        let condition = arguments_of(attribute, "assume(low <= high)", |input| Ok(input.parse()?))?;
        let condition = self.code(without_last_comma(condition));
        self.declaration.assumptions.push(condition);
        Ok(())
    }

    fn exclude(&mut self, attribute: &Attribute) -> Result<()> {
        let guard = self.guard(attribute, "exclude(os.linux && browser.safari)")?;
        self.declaration.exclusions.push(guard);
        Ok(())
    }

    fn define(&mut self, attribute: &Attribute) -> Result<()> {
        const EXAMPLE: &str = "define(total = price * count)";
        arguments_of(attribute, EXAMPLE, |input| {
            separated(input, |input| {
                let name = input
                    .parse::<Ident>()
                    .map_err(|_| malformed(input, EXAMPLE))?;
                let name = self.name(&name);
                let expression = self.code(assigned(input, EXAMPLE)?);
                self.declaration.defines.push((name, expression));
                Ok(())
            })
        })
    }

    fn given(&mut self, attribute: &Attribute) -> Result<()> {
        const EXAMPLE: &str = "given(MAX = 64)";
        arguments_of(attribute, EXAMPLE, |input| {
            separated(input, |input| {
                let path = input
                    .parse::<syn::Path>()
                    .map_err(|_| malformed(input, EXAMPLE))?;
                let path = self.code(path.to_token_stream());
                let value = self.code(assigned(input, EXAMPLE)?);
                self.declaration.givens.push((path, value));
                Ok(())
            })
        })
    }

    fn make(&mut self, attribute: &Attribute) -> Result<()> {
        const EXAMPLE: &str = "make(Month = Month::from_number)";
        arguments_of(attribute, EXAMPLE, |input| {
            separated(input, |input| {
                let ty = input
                    .parse::<syn::Path>()
                    .map_err(|_| malformed(input, EXAMPLE))?;
                let ty = self.code(ty.to_token_stream());
                let constructor = self.code(assigned(input, EXAMPLE)?);
                let definitions = &self.declaration.definitions;
                if definitions
                    .makes()
                    .iter()
                    .any(|make| make.ty.text == ty.text)
                {
                    let message = format!("`{}` already has a `#[make]`", ty.text);
                    return Err(mistake(ty.tokens, &message, "keep one"));
                }
                definitions.add_make(Make {
                    ty,
                    constructor,
                    is_used: Default::default(),
                });
                Ok(())
            })
        })
    }

    fn combine(&mut self, attribute: &Attribute) -> Result<()> {
        const EXAMPLE: &str = "combine(month, day, leap)";
        let mut categories = Vec::new();
        arguments_of(attribute, EXAMPLE, |input| {
            separated(input, |input| {
                let help = format!("write `#[{EXAMPLE}]`");
                let name =
                    Ident::parse_any(input).map_err(|_| expected(input, "a category", &help))?;
                categories.push(self.name(&name));
                Ok(())
            })
        })?;
        let combination = Combination {
            categories,
            strength: None,
        };
        self.declaration.combinations.push(combination);
        Ok(())
    }
}

/// An error for what is surely meant for us. Anything else may be another crate's attribute.
fn misplaced(attribute: &Attribute, name: &str) -> Option<Error> {
    let is_list = matches!(attribute.meta, syn::Meta::List(_));
    let (message, help) = match name {
        "cp_test" => (
            "a function has one `#[cp_test]`".to_owned(),
            "remove this one".to_owned(),
        ),
        "rstest" => (
            "`#[cp_test]` takes the place of `#[rstest]`".to_owned(),
            "remove this attribute".to_owned(),
        ),
        "partial" | "ordered" | "when" => (
            format!("`#[{name}]` does not apply to a function"),
            format!(
                "put it before a category's name: `#[category(#[{name}{}] name {{ .. }})]`",
                if is_list { "(..)" } else { "" }
            ),
        ),
        _ if is_list && name.len() > 4 => {
            let meant = STATEMENTS
                .into_iter()
                // Too many words are one slip from the shortest.
                .find(|&known| known != "make" && suggest::is_slip(name, known))?;
            (
                format!("unknown attribute `{name}`"),
                format!("did you mean `{meant}`?"),
            )
        }
        _ => return None,
    };
    Some(mistake(attribute.path(), &message, &help))
}

fn malformed(input: ParseStream<'_>, example: &str) -> Error {
    expected(input, "`name = value`", &format!("write `#[{example}]`"))
}

fn assigned(input: ParseStream<'_>, example: &str) -> Result<TokenStream> {
    input
        .parse::<Token![=]>()
        .map_err(|_| malformed(input, example))?;
    super::expression(input)
}

fn without_last_comma(tokens: TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    if matches!(&tokens[..], [_, .., proc_macro2::TokenTree::Punct(last)] if last.as_char() == ',')
    {
        tokens.pop();
    }
    tokens.into_iter().collect()
}
