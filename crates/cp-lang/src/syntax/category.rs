//! `#[category(name { choice: condition, .. })]`

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseBuffer, ParseStream};
use syn::{Attribute, Token};

use super::{Reader, arguments_of, describe, expected, mistake, name_of, no_arguments, separated};
use crate::declaration::{Category, Choice, Meaning};
use crate::error::Result;
use crate::{suggest, tokens};

const EXAMPLE: &str = "category(sign { negative: x < 0, other: _ })";

impl Reader {
    pub(super) fn category(&mut self, attribute: &Attribute) -> Result<()> {
        let help = format!("write `#[{EXAMPLE}]`");
        arguments_of(attribute, EXAMPLE, |input| {
            separated(input, |input| {
                let mut category = Category::default();
                for mark in super::marks_before(input)? {
                    self.attempt(|reader| reader.category_mark(&mark, &mut category));
                }
                let name = super::field_name(input)
                    .ok_or_else(|| expected(input, "the category's name", &help))?;
                category.name = self.name(&name);
                if !input.peek(syn::token::Brace) {
                    return Err(expected(input, "choices in braces", &help));
                }
                let mut is_checked = false;
                separated(&braced(input)?, |input| {
                    let mut choice = self.choice(input)?;
                    // Outcomes are parsed here, before the conditions around them are checked.
                    if input.peek(Token![=>]) && !std::mem::replace(&mut is_checked, true) {
                        tokens::check_depth(&input.cursor().token_stream())?;
                    }
                    choice.marks.outcome = self.outcome(input)?;
                    category.choices.push(choice);
                    Ok(())
                })?;
                self.declaration.categories.push(category);
                Ok(())
            })
        })
    }

    pub(super) fn category_mark(
        &mut self,
        mark: &Attribute,
        category: &mut Category,
    ) -> Result<()> {
        match name_of(mark).as_str() {
            "doc" => describe(&mut category.description, mark),
            "partial" => category.partial = no_arguments(mark).map(|()| true)?,
            "ordered" => category.ordered = no_arguments(mark).map(|()| true)?,
            "when" => self.when(mark, &mut category.when)?,
            other => {
                let help = if super::marks::MARKS.contains(&other) {
                    "put it before a choice, inside the braces".to_owned()
                } else {
                    suggest::help(other, "marks of a category", ["when", "partial", "ordered"])
                };
                return Err(mistake(mark.path(), "this is no mark of a category", &help));
            }
        }
        Ok(())
    }

    fn choice(&mut self, input: ParseStream<'_>) -> Result<Choice> {
        let marks = self.marks(input)?;
        let help = "write `name: condition`, or `name: _` for every other input";
        if !starts_choice(input) {
            return Err(expected(input, "a choice's name and a colon", help));
        }
        let ident =
            super::field_name(input).ok_or_else(|| expected(input, "a choice's name", help))?;
        let name = self.name(&ident);
        input.parse::<Token![:]>()?;
        let condition = condition(input)?;
        if condition.is_empty() {
            return Err(mistake(
                &ident,
                &format!("`{}` has no condition", name.text),
                help,
            ));
        }
        let code = self.code(condition);
        let meaning = match code.text.as_str() {
            "_" => Meaning::Otherwise(code.site),
            _ => Meaning::Condition(code),
        };
        Ok(Choice {
            name,
            meaning,
            marks,
        })
    }
}

pub(super) fn braced<'a>(input: &ParseBuffer<'a>) -> syn::Result<ParseBuffer<'a>> {
    let content;
    syn::braced!(content in input);
    Ok(content)
}

fn starts_choice(input: ParseStream<'_>) -> bool {
    input.peek(Ident::peek_any) && input.peek2(Token![:]) && !input.peek2(Token![::])
}

/// The tokens up to `=>` or the next choice. They are parsed only if the suite is not cached.
fn condition(input: ParseStream<'_>) -> Result<TokenStream> {
    let mut tokens: Vec<TokenTree> = Vec::new();
    // Commas also stand between generic arguments.
    let mut may_hold_comma = false;
    while !input.is_empty() {
        // One look at most tokens is enough, and this runs at every rebuild.
        let symbol = input.cursor().punct().map(|(punct, _)| punct.as_char());
        if symbol == Some('=') && input.peek(Token![=>]) {
            break;
        } else if symbol == Some(',') {
            let ahead = input.fork();
            ahead.parse::<Token![,]>()?;
            if !may_hold_comma || ahead.is_empty() || ahead.peek(Token![#]) || starts_choice(&ahead)
            {
                break;
            }
        }
        if !tokens.is_empty() && (symbol == Some('#') || starts_choice(input)) {
            return Err(expected(
                input,
                "`,` before this choice",
                "put a comma after each choice",
            ));
        }
        may_hold_comma |= symbol == Some(':') && input.peek(Token![::]) && input.peek3(Token![<]);
        tokens.push(input.parse()?);
    }
    Ok(tokens.into_iter().collect())
}
