//! One specification: its function without our attributes, and a module with a test for each case.

use cp_engine::call::{Outcomes, versions};
use cp_engine::suite::Input;
use cp_lang::declaration::Declaration;
use cp_lang::finding::Finding;
use cp_lang::syntax::{Function, cases_share_snapshots};
use cp_lang::tokens::text_of;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{AttrStyle, FnArg, ItemFn};

use super::Exported;
use super::attributes::{self, Attributes};
use super::frame::FrameType;
use super::hygiene::Hygiene;

/// What the module around a function means for its tests.
pub struct Surroundings {
    /// Whether only `cargo test` compiles it.
    pub is_test_code: bool,
    /// The prelude's macros that its imports shadow.
    pub shadowed_macros: Vec<String>,
}

/// `item` was parsed from `text`, which starts at byte `offset` of its file.
pub fn write(
    exported: &Exported,
    item: &ItemFn,
    text: &str,
    offset: usize,
    surroundings: &Surroundings,
) -> Result<String, Box<Finding>> {
    let declaration = exported.specification.declaration();
    let test = exported
        .specification
        .rust()
        .expect("a model is not exported");
    let function = test
        .parsed
        .function
        .as_ref()
        .expect("a suite has a function");
    let tests = exported.suite.cases.iter().map(|case| case.name.clone());
    let mut hygiene = Hygiene::new(&text[item.span().byte_range()], tests.collect());
    let position = function.frame;
    let frame = position.map(|position| (position, FrameType::new(declaration, &mut hygiene)));

    let mut sorted = Attributes::default();
    let ours = test.attribute.byte_range().start - offset;
    for attribute in item
        .attrs
        .iter()
        .filter(|it| matches!(it.style, AttrStyle::Outer))
    {
        let bytes = attribute.span().byte_range();
        if !attributes::is_ours(attribute) && !bytes.contains(&ours) {
            sorted.add(
                attribute,
                &text[bytes],
                hygiene.spell(&attribute.to_token_stream()),
            );
        }
    }
    if !surroundings.is_test_code {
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
        is_recorded: test.parsed.settings.snapshot.is_some(),
        function,
        outcomes: Outcomes::unchecked(declaration, &exported.suite.cases),
        names_snapshots: exported.suite.cases.len() > 1
            && cases_share_snapshots(function.body.stream(), Some(&exported.file().path)),
    };
    Ok(format!(
        "{}\n\n{}",
        writer.function(text),
        writer.module(surroundings)?
    ))
}

pub struct Writer<'a> {
    pub exported: &'a Exported,
    pub declaration: &'a Declaration,
    pub item: &'a ItemFn,
    pub function: &'a Function,
    pub outcomes: Outcomes<'a>,
    pub attributes: Attributes,
    pub hygiene: Hygiene,
    /// With its position among the parameters.
    pub frame: Option<(usize, FrameType<'a>)>,
    pub is_recorded: bool,
    /// Whether insta's macros in the body need each case's name.
    pub names_snapshots: bool,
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

    fn module(&self, surroundings: &Surroundings) -> Result<String, Box<Finding>> {
        let (cases, mut tests) = (&self.exported.suite.cases, Vec::new());
        for case in cases {
            for version in versions(self.declaration, case) {
                tests.push(self.test(case, version)?);
            }
        }
        let mut items = vec!["#[allow(unused_imports)]\nuse super::*;\n".to_owned()];
        // Through the glob alone, these would be ambiguous with the prelude's.
        if !surroundings.shadowed_macros.is_empty() && tests.iter().any(|it| it.contains('!')) {
            let names = surroundings.shadowed_macros.join(", ");
            items.push(format!(
                "#[allow(unused_imports)]\nuse super::{{{names}}};\n"
            ));
        }
        for name in ["BTreeSet", "HashSet"] {
            // The signature may name the type by its whole path.
            let is_named_by_path = |(index, input): (usize, &Input)| {
                let ty = &self.declaration.parameters[index].ty.text;
                matches!(input, Input::Solved(_)) && ty.contains(&format!("::{name}"))
            };
            if (cases.iter()).any(|case| case.inputs.iter().enumerate().any(is_named_by_path))
                && tests.iter().any(|test| test.contains(name))
            {
                items.push(format!("use std::collections::{name};\n"));
            }
        }
        items.append(&mut tests);
        items.extend(self.frame.as_ref().map(|(_, frame)| frame.definition()));
        let (attributes, name) = (lines(&self.attributes.module), &self.item.sig.ident);
        Ok(format!(
            "{attributes}#[allow(non_snake_case)]\nmod {name} {{\n{}}}",
            items.join("\n")
        ))
    }
}

pub fn lines<'a>(attributes: impl IntoIterator<Item = &'a String>) -> String {
    attributes
        .into_iter()
        .map(|attribute| format!("{attribute}\n"))
        .collect()
}
