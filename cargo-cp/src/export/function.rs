//! One specification: its function without our attributes, and a module with a test for each case.

use cp_engine::spec::cells_of;
use cp_engine::suite::{Case, Input};
use cp_lang::declaration::{Declaration, Marks, Meaning};
use cp_lang::finding::Finding;
use cp_lang::tokens::text_of;
use cp_lang::value::{Paths, to_expression};

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{AttrStyle, FnArg, ItemFn};

use super::attributes::{self, Attributes};
use super::frame::FrameType;
use super::hygiene::Hygiene;
use super::{Exported, recorded};

/// `item` was parsed from `text`, which starts at byte `offset` of its file.
pub fn write(
    exported: &Exported,
    item: &ItemFn,
    text: &str,
    offset: usize,
    is_test_code: bool,
) -> Result<String, Box<Finding>> {
    let (declaration, test) = (
        exported.specification.declaration(),
        exported.specification.rust(),
    );
    let tests = exported.suite.cases.iter().map(|case| case.name.clone());
    let mut hygiene = Hygiene::new(&text[item.span().byte_range()], tests.collect());
    let position = test.and_then(|test| test.parsed.function.as_ref()?.frame);
    let frame = position.map(|position| (position, FrameType::new(declaration, &mut hygiene)));

    let mut sorted = Attributes::default();
    let ours = test.map(|test| test.attribute.byte_range().start - offset);
    for attribute in item
        .attrs
        .iter()
        .filter(|it| matches!(it.style, AttrStyle::Outer))
    {
        let bytes = attribute.span().byte_range();
        if !attributes::is_ours(attribute) && !ours.is_some_and(|ours| bytes.contains(&ours)) {
            sorted.add(
                attribute,
                &text[bytes],
                hygiene.spell(&attribute.to_token_stream()),
            );
        }
    }
    if !is_test_code {
        sorted.function.push("#[cfg(test)]".to_owned());
        sorted.module.insert(0, "#[cfg(test)]".to_owned());
    }
    if !sorted.makes_tests {
        sorted.each_test.push("#[test]".to_owned());
    }
    let writer = Writer {
        exported,
        declaration,
        item,
        attributes: sorted,
        hygiene,
        frame,
        is_recorded: test.is_some_and(|test| test.parsed.settings.snapshot.is_some()),
    };
    Ok(format!("{}\n\n{}", writer.function(text), writer.module()?))
}

struct Writer<'a> {
    exported: &'a Exported,
    declaration: &'a Declaration,
    item: &'a ItemFn,
    attributes: Attributes,
    hygiene: Hygiene,
    /// With its position among the parameters.
    frame: Option<(usize, FrameType<'a>)>,
    is_recorded: bool,
}

impl Writer<'_> {
    fn function(&self, text: &str) -> String {
        let mut signature = self.item.sig.clone();
        for (index, parameter) in signature.inputs.iter_mut().enumerate() {
            let FnArg::Typed(parameter) = parameter else {
                continue;
            };
            (parameter.attrs)
                .retain(|it| !attributes::is_parameter_mark(it) && !it.path().is_ident("doc"));
            if let Some((_, frame)) = self
                .frame
                .as_ref()
                .filter(|(position, _)| *position == index)
            {
                let (module, ty) = (&self.item.sig.ident, quote::format_ident!("{}", frame.name));
                *parameter.ty = syn::parse_quote!(#module::#ty);
            }
        }
        let visibility = &self.item.vis;
        let head = text_of(&quote::quote!(#visibility #signature));
        let body = &text[self.item.block.brace_token.span.join().byte_range()];
        format!("{}{head} {body}", lines(&self.attributes.function))
    }

    fn module(&self) -> Result<String, Box<Finding>> {
        let mut items = vec!["#[allow(unused_imports)]\nuse super::*;\n".to_owned()];
        for set in ["BTreeSet", "HashSet"] {
            // The signature may name the type by its whole path.
            let mut solved = self
                .exported
                .suite
                .cases
                .iter()
                .take(1)
                .flat_map(|case| &case.inputs)
                .enumerate();
            let is_set = |index: usize| {
                self.declaration.parameters[index]
                    .ty
                    .text
                    .contains(&format!("::{set}"))
            };
            if solved.any(|(index, input)| matches!(input, Input::Solved(_)) && is_set(index)) {
                items.push(format!("use std::collections::{set};\n"));
            }
        }
        for case in &self.exported.suite.cases {
            items.push(self.test(case)?);
        }
        items.extend(self.frame.as_ref().map(|(_, frame)| frame.definition()));
        let (attributes, name) = (lines(&self.attributes.module), &self.item.sig.ident);
        Ok(format!(
            "{attributes}#[allow(non_snake_case)]\nmod {name} {{\n{}}}",
            items.join("\n")
        ))
    }

    fn test(&self, case: &Case) -> Result<String, Box<Finding>> {
        let signature = &self.item.sig;
        let arguments = case.inputs.iter().enumerate();
        let arguments = arguments.map(|(index, input)| self.argument(index, input));
        let mut arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        if let Some((position, frame)) = &self.frame {
            arguments.insert(*position, frame.value(case));
        }
        let (keyword, wait) = signature
            .asyncness
            .map_or(("", ""), |_| ("async ", ".await"));
        let call = format!("super::{}({}){wait}", signature.ident, arguments.join(", "));

        let ignore = self
            .mark(case, |marks| &marks.ignore)
            .or(self.attributes.ignore.clone());
        let should_panic = self.mark(case, |marks| &marks.should_panic);
        let should_panic = should_panic.or(self.attributes.should_panic.clone());
        let output = self.hygiene.spell(&signature.output.to_token_stream());
        let (output, body) = match output.as_str() {
            "" => (String::new(), format!("{call};")),
            _ if should_panic.is_some() => (String::new(), format!("let _ = {call};")),
            _ if self.is_recorded => {
                let result = recorded::result(self.exported, case)?;
                let actual = format!("let result = format!(\"{{:#?}}\", {call});");
                (
                    String::new(),
                    format!("{actual}\n    assert_eq!(result.trim_end(), {result});"),
                )
            }
            // A test can name neither the function's generics nor the lifetimes of its parameters.
            _ if !signature.generics.params.is_empty() || output.contains(['&', '\'']) => (
                "-> std::process::ExitCode ".to_owned(),
                format!("std::process::Termination::report({call})"),
            ),
            _ => (output + " ", call),
        };
        let attributes = lines(
            self.attributes
                .each_test
                .iter()
                .chain(&ignore)
                .chain(&should_panic),
        );
        Ok(format!(
            "{attributes}{keyword}fn {}() {output}{{\n    {body}\n}}\n",
            case.name
        ))
    }

    fn argument(&self, index: usize, input: &Input) -> Result<String, Box<Finding>> {
        let parameter = &self.declaration.parameters[index];
        let written = match input {
            Input::Listed(position) => (self.declaration.categories.iter())
                .find(|category| category.lists == Some(index))
                .and_then(|list| match &list.choices[*position].meaning {
                    Meaning::Value(code) => Some(self.hygiene.spell(&code.tokens)),
                    _ => None,
                }),
            Input::Solved(value) => parameter.resolved.as_ref().ok().and_then(|ty| {
                let spell = |path: &str| {
                    ty.enum_tokens(path)
                        .map_or_else(|| path.to_owned(), |tokens| self.hygiene.spell(tokens))
                };
                Some(
                    to_expression(value, ty.id, &self.declaration.types, Paths::Prelude)?
                        .text(&spell),
                )
            }),
        };
        written.ok_or_else(|| {
            let message = format!(
                "internal error: an input of `{}` cannot be written",
                parameter.name.text
            );
            let finding = Finding::error("internal", parameter.name.site, message);
            finding
                .help("please report this with the specification")
                .into()
        })
    }

    /// An error choice decides before the others.
    fn mark(&self, case: &Case, pick: fn(&Marks) -> &Option<TokenStream>) -> Option<String> {
        let categories = &self.declaration.categories;
        let held =
            cells_of(&case.frame).map(|cell| &categories[cell.column].choices[cell.value].marks);
        let marks = held.filter_map(|marks| Some((marks.role.is_error(), pick(marks).as_ref()?)));
        marks
            .min_by_key(|(is_error, _)| !is_error)
            .map(|(_, mark)| text_of(mark))
    }
}

fn lines<'a>(attributes: impl IntoIterator<Item = &'a String>) -> String {
    attributes
        .into_iter()
        .map(|attribute| format!("{attribute}\n"))
        .collect()
}
