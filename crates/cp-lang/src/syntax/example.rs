//! `#[example(label { parameter: expression, .. })]`

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Token};

use super::category::braced;
use super::{Reader, arguments_of, expected, mistake, name_of, separated};
use crate::declaration::{Code, Example, Marks, Name};
use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::{suggest, tokens};

const EXAMPLE: &str = "example(leap_day { year: 2024, day: 29 })";
const MARKS: [&str; 5] = ["should_panic", "ignore", "cfg", "cfg_attr", "doc"];

/// An example whose names have not been matched with parameters.
pub(super) struct Written {
    name: Name,
    marks: Marks,
    values: Vec<(Name, Code)>,
}

impl Reader {
    pub(super) fn example(&mut self, attribute: &Attribute) -> Result<()> {
        let help = format!("write `#[{EXAMPLE}]`");
        arguments_of(attribute, EXAMPLE, |input| {
            separated(input, |input| {
                let marks = self.example_marks(input)?;
                let name = self.name(&label(input, &help)?);
                if !input.peek(syn::token::Brace) {
                    return Err(expected(input, "the example's values in braces", &help));
                }
                let mut values = Vec::new();
                separated(&braced(input)?, |input| {
                    // As in a pattern, it may say that parameters are left out.
                    if input.parse::<Option<Token![..]>>()?.is_some() {
                        return Ok(());
                    }
                    let name = Ident::parse_any(input).ok();
                    let (Some(name), Some(_)) = (name, input.parse::<Option<Token![:]>>()?) else {
                        return Err(expected(input, "`parameter: value`", &help));
                    };
                    values.push((self.name(&name), self.code(super::expression(input)?)));
                    Ok(())
                })?;
                self.examples.push(Written {
                    name,
                    marks,
                    values,
                });
                Ok(())
            })
        })
    }

    fn example_marks(&mut self, input: ParseStream<'_>) -> Result<Marks> {
        let mut marks = Marks::default();
        for mark in super::marks_before(input)? {
            if MARKS.contains(&name_of(&mark).as_str()) {
                self.attempt(|reader| reader.mark(&mark, &mut marks));
            } else {
                let help = "an example takes `should_panic`, `ignore`, `cfg` and `cfg_attr`; \
                    its choices follow from its values";
                self.report(mistake(mark.path(), "this is no mark of an example", help));
            }
        }
        Ok(marks)
    }

    /// rstest gives such an attribute to the next case. Here it would go to all, without a sign.
    pub(super) fn check_marks_between_examples(&mut self, attributes: &[Attribute]) {
        let is_example = |attribute: &Attribute| attribute.path().is_ident("example");
        let first = attributes.iter().position(is_example).unwrap_or_default();
        let last = attributes.iter().rposition(is_example).unwrap_or_default();
        for mark in &attributes[first..last] {
            let name = name_of(mark);
            if name == "ignore" || name == "should_panic" {
                let message = format!("between examples, `#[{name}]` would apply to all of them");
                let help = format!(
                    "write `#[example(#[{name}] label {{ .. }})]` for one, or move it below the last"
                );
                self.report(mistake(mark, &message, &help));
            }
        }
    }

    /// Gives each value of each example to its parameter.
    pub(super) fn match_examples(&mut self) {
        let declaration = &mut self.declaration;
        let inputs = declaration.parameters.iter().map(|it| &*it.name.text);
        let outcomes = declaration.expected.iter().map(|it| &*it.name.text);
        let names: Vec<&str> = inputs.chain(outcomes).collect();
        for written in self.examples.drain(..) {
            let mut slots = vec![None; names.len()];
            for (name, value) in written.values {
                let text = &name.text;
                let Some(index) = names.iter().position(|known| known == text) else {
                    let help = suggest::help(text, "parameters", names.iter().copied());
                    let message = format!("an example cannot give `{text}`: it is no input");
                    self.findings
                        .push(Finding::error("unknown-parameter", name.site, message).help(help));
                    continue;
                };
                if slots[index].replace(value).is_some() {
                    let message = format!("`{text}` is given twice");
                    self.findings.push(
                        Finding::error("duplicate-name", name.site, message).help("remove one"),
                    );
                }
            }
            declaration.examples.push(Example {
                name: written.name,
                marks: written.marks,
                outcomes: slots.split_off(declaration.parameters.len()),
                inputs: slots,
            });
        }
    }
}

/// A word that can name a test.
fn label(input: ParseStream<'_>, help: &str) -> Result<Ident> {
    let label =
        Ident::parse_any(input).map_err(|_| expected(input, "the example's label", help))?;
    let text = tokens::unraw(&label);
    if tokens::escaped(&text) != text || text.to_lowercase().starts_with("__cp") {
        let message = format!("`{text}` is reserved, so it cannot name a test");
        return Err(Error::at(label.span(), message, "choose another label"));
    }
    Ok(label)
}
