//! The test of one case.

use cp_engine::call::{Call, Spelling, Version};
use cp_engine::locked::snapshot_name;
use cp_engine::suite::{Case, Input};
use cp_lang::declaration::Meaning;
use cp_lang::finding::Finding;
use cp_lang::tokens::text_of;
use cp_lang::value::{Paths, to_expression};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::function::{Writer, lines};
use super::recorded;

impl Writer<'_> {
    pub fn test(&self, case: &Case, version: Version) -> Result<String, Box<Finding>> {
        let signature = &self.item.sig;
        let text = |mark: Option<TokenStream>| mark.as_ref().map(text_of);
        let ignore = text(version.ignore).or(self.attributes.ignore.clone());
        let ignore = ignore.or(text(version.conditional_ignore));
        let should_panic = text(version.should_panic).or(self.attributes.should_panic.clone());
        let (mut statements, mut call) = self.call(case, should_panic.is_some())?;
        if self.names_snapshots {
            statements += &format!(
                "let mut insta_settings = insta::Settings::clone_current();\n\
                 insta_settings.set_snapshot_suffix({:?});\n\
                 let _insta_scope = insta_settings.bind_to_scope();\n",
                snapshot_name(&case.name)
            );
        }
        let mut output = self.hygiene.spell(&signature.output.to_token_stream());
        if output.is_empty() {
            call += ";";
        } else if should_panic.is_some() {
            (output, call) = (String::new(), format!("let _ = {call};"));
        } else if self.is_recorded {
            let result = recorded::result(self.exported, case)?;
            statements += &format!("let result = format!(\"{{:#?}}\", {call});\n    ");
            (output, call) = (
                String::new(),
                format!("assert_eq!(result.trim_end(), {result});"),
            );
        } else if !signature.generics.params.is_empty() || output.contains(['&', '\'']) {
            // A test can name neither the function's generics nor the lifetimes of its parameters.
            output = "-> std::process::ExitCode ".to_owned();
            call = format!("std::process::Termination::report({call})");
        } else {
            output += " ";
        }
        let (cfg, each_test) = (text(version.cfg), &self.attributes.each_test);
        let attributes = lines(
            cfg.iter()
                .chain(each_test)
                .chain(&ignore)
                .chain(&should_panic),
        );
        let keyword = signature.asyncness.map_or("", |_| "async ");
        Ok(format!(
            "{attributes}{keyword}fn {}() {output}{{\n    {statements}{call}\n}}\n",
            case.name
        ))
    }

    /// The statements that outcomes need, and the call of the user's function.
    fn call(&self, case: &Case, should_panic: bool) -> Result<(String, String), Box<Finding>> {
        let arguments = |spell: &dyn Fn(&TokenStream) -> String| {
            let inputs = case.inputs.iter().enumerate();
            let arguments = inputs.map(|(index, input)| self.argument(index, input, spell));
            arguments.collect::<Result<Vec<_>, _>>()
        };
        let spell = |tokens: &TokenStream| self.hygiene.spell(tokens);
        let (mut inputs, beside) = (arguments(&spell)?, arguments(&text_of)?);
        let spelling = Spelling {
            option: TokenStream::new(),
            std: quote!(std),
        };
        let input = |index: usize| beside[index].parse().unwrap_or_default();
        let Call {
            statements,
            inputs: variables,
            expected,
            ..
        } = (self.outcomes).call(self.function, case, should_panic, &spelling, &input);
        for (input, variable) in inputs.iter_mut().zip(variables) {
            if let Some(variable) = variable {
                *input = variable.to_string();
            }
        }
        let frame = self.frame.as_ref().map(|(_, frame)| frame.value(case));
        let expected = expected.iter().map(spell).collect();
        let arguments = self
            .function
            .arrange(self.declaration, inputs, expected, frame);
        let signature = &self.item.sig;
        let wait = signature.asyncness.map_or("", |_| ".await");
        let call = format!("super::{}({}){wait}", signature.ident, arguments.join(", "));
        Ok((spell(&statements), call))
    }

    /// `spell` writes the user's own tokens.
    fn argument(
        &self,
        index: usize,
        input: &Input,
        spell: &dyn Fn(&TokenStream) -> String,
    ) -> Result<String, Box<Finding>> {
        let parameter = &self.declaration.parameters[index];
        let written = match input {
            Input::Listed(position) => (self.declaration.categories.iter())
                .find(|category| category.lists == Some(index))
                .and_then(|list| match &list.choices[*position].meaning {
                    Meaning::Value(code) => Some(spell(&code.tokens)),
                    _ => None,
                }),
            Input::Given(example) => {
                let given = self.declaration.examples[*example].inputs[index].as_ref();
                given.map(|code| spell(&code.tokens))
            }
            Input::Solved(value) => parameter.resolved.as_ref().ok().and_then(|ty| {
                let spell =
                    |path: &str| ty.enum_tokens(path).map_or_else(|| path.to_owned(), spell);
                let code = to_expression(value, ty.id, &self.declaration.types, Paths::Prelude)?;
                Some(code.text(&spell))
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
}
