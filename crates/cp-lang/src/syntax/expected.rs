//! `=> outcome` on choices, and the `#[expected]` parameters that receive it.

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Meta, Pat, PatType, Token};

use super::{Reader, arguments_of, expected, mistake, name_of};
use crate::declaration::{Category, Code, Expected, Name};
use crate::error::Result;
use crate::finding::Finding;
use crate::suggest;

impl Reader {
    /// Reads `=> expression`, if that comes next.
    pub(super) fn outcome(&mut self, input: ParseStream<'_>) -> Result<Option<Code>> {
        if input.parse::<Option<Token![=>]>>()?.is_none() {
            return Ok(None);
        }
        if input.is_empty() || input.peek(Token![,]) {
            let help = "write the value that this choice should lead to";
            return Err(expected(input, "an outcome after `=>`", help));
        }
        Ok(Some(self.code(super::expression(input)?)))
    }

    pub(super) fn expected_parameter(
        &mut self,
        mark: &Attribute,
        all: &[Attribute],
        parameter: &PatType,
        position: usize,
    ) -> Result<()> {
        let mut others = all.iter().filter(|other| !std::ptr::eq(*other, mark));
        if let Some(other) = others.find(|other| name_of(other) != "doc") {
            let message = "an `#[expected]` parameter is not an input";
            return Err(mistake(other, message, "remove this attribute"));
        }
        let mut category = None;
        if !matches!(mark.meta, Meta::Path(_)) {
            let name = arguments_of(mark, "expected(size)", |input| {
                let help = "write `#[expected(size)]`";
                super::field_name(input)
                    .filter(|_| input.is_empty())
                    .ok_or_else(|| expected(input, "the name of one category", help))
            })?;
            category = Some(self.name(&name));
        }
        let name = match &*parameter.pat {
            Pat::Ident(binding) => self.name(&binding.ident),
            pattern => Name::new("expected", self.code(pattern.to_token_stream()).site),
        };
        let ty = self.code(parameter.ty.to_token_stream());
        self.expected_of.push(category);
        self.declaration.expected.push(Expected {
            name,
            ty,
            category: None,
            position,
        });
        Ok(())
    }

    /// Links each `#[expected]` parameter with its category. No outcome may be missing or unused.
    pub(super) fn match_outcomes(&mut self) {
        let (declaration, findings) = (&mut self.declaration, &mut self.findings);
        let categories = &declaration.categories;
        let mut is_whole = true;
        for (parameter, name) in declaration.expected.iter_mut().zip(&self.expected_of) {
            let Some(name) = name else {
                if declaration.examples.is_empty() {
                    findings.push(without_source(parameter));
                    is_whole = false;
                }
                continue;
            };
            parameter.category = categories.iter().position(|it| it.name.text == name.text);
            if parameter.category.is_none() {
                let known = categories.iter().map(|category| category.name.shown());
                let message = format!("there is no category `{}`", name.text);
                let finding = Finding::error("unknown-category", name.site, message);
                findings.push(finding.help(suggest::help(&name.text, "categories", known)));
                is_whole = false;
            }
        }
        for (column, category) in categories.iter().enumerate() {
            match (declaration.expected.iter()).find(|it| it.category == Some(column)) {
                Some(parameter) => findings.extend(missing_outcomes(category, parameter)),
                None if is_whole => findings.extend(unused_outcomes(category)),
                None => {}
            }
        }
    }
}

fn without_source(parameter: &Expected) -> Finding {
    let message = format!("nothing gives `{}` a value", parameter.name.text);
    Finding::error("missing-outcome", parameter.name.site, message)
        .help("name the category whose choices state it, as in `#[expected(size)]`")
}

fn missing_outcomes(category: &Category, parameter: &Expected) -> Option<Finding> {
    let lacking = || (category.choices.iter()).filter(|choice| choice.marks.outcome.is_none());
    let site = lacking().next()?.name.site;
    let paths = lacking().map(|choice| format!("{}.{}", category.name.text, choice.name.text));
    let message = format!(
        "`{}` needs an outcome for {}",
        parameter.name.text,
        suggest::quoted_list(paths)
    );
    let help = if category.automatic {
        "the choices of `#[auto]` have none: write the category out"
    } else {
        "end every choice of the category with `=> value`"
    };
    let finding = Finding::error("missing-outcome", site, message).help(help);
    Some(finding.related(parameter.name.site, "this receives the outcome"))
}

fn unused_outcomes(category: &Category) -> Option<Finding> {
    let first = (category.choices.iter()).find_map(|choice| choice.marks.outcome.as_ref())?;
    let name = &category.name.text;
    let message = format!("no parameter receives the outcomes of `{name}`, so nothing checks them");
    let help = format!("add a parameter such as `#[expected({name})] expected: Type`");
    Some(Finding::error("unused-outcome", first.site, message).help(help))
}
