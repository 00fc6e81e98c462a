//! Parameters and their attributes: `values`, `auto`, `env`, `frame` and `expected`.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, FnArg, Pat, PatType, Signature, Token};

use super::conditional::held_in;
use super::{Reader, arguments_of, mistake, name_of, no_arguments, separated, value_names};
use crate::declaration::{Category, Choice, Meaning, Name, Parameter};
use crate::definitions::Definitions;
use crate::error::{Error, Result};
use crate::suggest;
use crate::types::ResolvedType;

pub const PARAMETER_MARKS: [&str; 7] = [
    "values", "auto", "env", "frame", "expected", "when", "partial",
];
const COMPILERS: [&str; 6] = ["allow", "warn", "deny", "forbid", "expect", "cfg_attr"];

impl Reader {
    /// Returns the position of the `#[frame]` parameter.
    pub(super) fn parameters(&mut self, signature: &mut Signature) -> Option<usize> {
        let mut frame = None;
        for (position, input) in signature.inputs.iter_mut().enumerate() {
            let FnArg::Typed(parameter) = input else {
                let help = "make it a free function";
                self.report(mistake(input, "a test function cannot take `self`", help));
                continue;
            };
            let is_compilers =
                |attribute: &Attribute| COMPILERS.contains(&name_of(attribute).as_str());
            let (kept, ours): (Vec<_>, Vec<_>) = parameter.attrs.drain(..).partition(is_compilers);
            parameter.attrs = kept;
            parameter
                .attrs
                .retain(|attribute| self.attempt(|_| check_unconditional(attribute)).is_some());
            let names: Vec<String> = ours.iter().map(name_of).collect();
            let find = |name: &str| Some(&ours[names.iter().position(|known| known == name)?]);
            if let Some(mark) = find("frame") {
                let is_second = frame.replace(position).is_some();
                self.attempt(|_| check_frame(mark, parameter, &ours, is_second));
            } else if matches!(*parameter.ty, syn::Type::Infer(_)) {
                frame.get_or_insert(position);
                let help = "write its type, or put `#[frame]` before it to get the current frame";
                self.report(mistake(&parameter.ty, "this parameter needs a type", help));
            } else if let Some(mark) = find("expected") {
                self.attempt(|reader| reader.expected_parameter(mark, &ours, parameter, position));
            } else {
                let read = self.parameter(parameter, &ours);
                // The type behind an `#[auto]` may be fine in a file that is not saved yet.
                if read.is_err() && self.declaration.definitions.is_provisional() {
                    self.is_partial = true;
                } else {
                    self.attempt(|_| read);
                }
            }
        }
        frame
    }

    fn parameter(&mut self, parameter: &PatType, attributes: &[Attribute]) -> Result<()> {
        let index = self.declaration.parameters.len();
        let ident = binding(&parameter.pat, attributes, index)?;
        let name = self.name(&ident);
        let mut category = Category {
            name: name.clone(),
            ..Category::default()
        };
        // Source is read only once a condition turns out to need it.
        let resolved = ResolvedType::new(
            &parameter.ty,
            &mut self.declaration.types,
            &Definitions::default(),
        );
        let (mut is_environment, mut parts) = (false, Vec::new());
        let mut source: Option<&Attribute> = None;
        for attribute in attributes {
            match name_of(attribute).as_str() {
                "env" => is_environment = no_arguments(attribute).map(|()| true)?,
                "doc" | "when" | "partial" => self.category_mark(attribute, &mut category)?,
                "values" | "auto" if source.is_some() => {
                    let message = "a parameter has one `#[values]` or `#[auto]` at most";
                    return Err(mistake(attribute, message, "keep one"));
                }
                "values" => {
                    source = Some(attribute);
                    category.lists = Some(index);
                    parts = vec![(String::new(), self.values(attribute)?)];
                }
                "auto" => {
                    source = Some(attribute);
                    category.automatic = true;
                    parts = self.auto(attribute, &ident, &parameter.ty)?;
                }
                "case" => {
                    self.report_case(attribute);
                    return Ok(());
                }
                other => return Err(unknown_attribute(attribute, other)),
            }
        }
        for (suffix, choices) in parts {
            let mut category = Category {
                choices,
                ..category.clone()
            };
            category.name.text.push_str(&suffix);
            self.declaration.categories.push(category);
        }
        if source.is_none() && (category.when.is_some() || category.partial) {
            let message = "this parameter has the marks of a category, but no choices";
            return Err(mistake(&ident, message, "add `#[values(..)]` or `#[auto]`"));
        }
        let ty = self.code(parameter.ty.to_token_stream());
        self.declaration.parameters.push(Parameter {
            name,
            ty,
            resolved,
            is_environment,
        });
        Ok(())
    }

    fn values(&mut self, attribute: &Attribute) -> Result<Vec<Choice>> {
        let mut choices = Vec::new();
        arguments_of(attribute, "values(1, 2, large = 1_000)", |input| {
            separated(input, |input| {
                let mut marks = self.marks(input)?;
                let label = label(input)?.map(|label| self.name(&label));
                let value = self.code(super::expression(input)?);
                marks.outcome = self.outcome(input)?;
                let name = label.unwrap_or_else(|| Name::new("", value.site));
                choices.push(Choice {
                    name,
                    meaning: Meaning::Value(value),
                    marks,
                });
                Ok(())
            })
        })?;
        value_names::fill_in(&mut choices);
        Ok(choices)
    }
}

fn label(input: ParseStream<'_>) -> Result<Option<Ident>> {
    if !input.peek2(Token![=]) || input.peek2(Token![==]) || input.peek2(Token![=>]) {
        return Ok(None);
    }
    let label = super::field_name(input);
    if label.is_some() {
        input.parse::<Token![=]>()?;
    }
    Ok(label)
}

/// The parameter's name. A listed parameter that is taken apart is named after its position.
fn binding(pattern: &Pat, attributes: &[Attribute], index: usize) -> Result<Ident> {
    if let Pat::Ident(binding) = pattern {
        return Ok(binding.ident.clone());
    }
    if attributes
        .iter()
        .any(|attribute| matches!(name_of(attribute).as_str(), "values" | "auto"))
    {
        let (span, _) = crate::error::ends(&pattern.to_token_stream());
        return Ok(Ident::new(&format!("arg{}", index + 1), span));
    }
    let help = "give it one name, and take it apart in the body";
    Err(mistake(
        pattern,
        "conditions need a name for this parameter",
        help,
    ))
}

/// The compiler settles `cfg_attr` on a parameter only after this macro has run.
fn check_unconditional(attribute: &Attribute) -> Result<()> {
    let Some(name) = held_in(&attribute.meta.to_token_stream(), &PARAMETER_MARKS) else {
        return Ok(());
    };
    let message =
        format!("`{name}` cannot stand in `cfg_attr`: a macro cannot tell whether it applies");
    let help = format!(
        "write `#[{name}{}]` by itself, which only tests ever see; single values take `#[cfg(..)]`",
        if name == "values" || name == "when" {
            "(..)"
        } else {
            ""
        }
    );
    Err(mistake(name, &message, &help))
}

fn check_frame(
    mark: &Attribute,
    parameter: &PatType,
    all: &[Attribute],
    is_second: bool,
) -> Result<()> {
    no_arguments(mark)?;
    if is_second {
        return Err(mistake(
            mark,
            "a function has one `#[frame]` at most",
            "remove this one",
        ));
    }
    if let Some(other) = all
        .iter()
        .find(|other| !matches!(name_of(other).as_str(), "frame" | "doc"))
    {
        return Err(mistake(
            other,
            "the frame is not an input",
            "remove this attribute",
        ));
    }
    if !matches!(*parameter.ty, syn::Type::Infer(_)) {
        let help = "write `#[frame] frame: _`";
        return Err(mistake(
            &parameter.ty,
            "the frame's type is generated",
            help,
        ));
    }
    Ok(())
}

fn unknown_attribute(attribute: &Attribute, name: &str) -> Error {
    if name == "cfg" {
        let message = "a parameter cannot be conditional: the suite would depend on the build";
        return mistake(attribute, message, "put `#[cfg(..)]` on the whole function");
    }
    let help = match name {
        "files" => "a macro does not read files here: list the paths in `#[values(..)]`".to_owned(),
        "future" | "from" | "with" => {
            "there are no fixtures: call the function in the body".to_owned()
        }
        "ordered" => "remove it: the choices of a parameter never overlap".to_owned(),
        "by_ref" => "write `&` before each value".to_owned(),
        _ => suggest::help(name, "attributes of a parameter", PARAMETER_MARKS),
    };
    mistake(
        attribute.path(),
        "this is no attribute of a `#[cp_test]` parameter",
        &help,
    )
}
