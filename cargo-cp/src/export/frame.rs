//! A stand-in for the type of the `#[frame]` parameter, with the same fields and methods.

use cp_engine::spec::cells_of;
use cp_engine::suite::Case;
use cp_formats::{raw, upper_camel_case};
use cp_lang::declaration::{Category, Choice, Declaration};
use itertools::Itertools;

use super::hygiene::Hygiene;

pub struct FrameType<'a> {
    declaration: &'a Declaration,
    pub name: String,
    /// The type of each category's field.
    category_types: Vec<String>,
    /// The private field, which must differ from every category.
    case_field: String,
}

impl<'a> FrameType<'a> {
    pub fn new(declaration: &'a Declaration, hygiene: &mut Hygiene) -> Self {
        let type_of = |category: &Category| {
            hygiene.fresh(&format!(
                "ChoiceOf{}",
                upper_camel_case(&category.name.text)
            ))
        };
        Self {
            declaration,
            category_types: declaration.categories.iter().map(type_of).collect(),
            name: hygiene.fresh("Frame"),
            case_field: hygiene.fresh("name_and_choices"),
        }
    }

    /// The frame of one case.
    pub fn value(&self, case: &Case) -> String {
        let paths = cells_of(&case.frame).map(|cell| {
            let category = &self.declaration.categories[cell.column];
            path(category, &category.choices[cell.value])
        });
        format!(
            "{}::new(\"{}\", &[{}])",
            self.name,
            case.name,
            paths.format(", ")
        )
    }

    pub fn definition(&self) -> String {
        const HEAD: &str = "#[derive(Clone, Copy)]\n#[allow(dead_code)]\npub(crate) struct";
        let Self {
            name, case_field, ..
        } = self;
        let (mut types, mut fields, mut values) = (String::new(), String::new(), String::new());
        let mut errors = Vec::new();
        for (category, ty) in self.declaration.categories.iter().zip(&self.category_types) {
            let field = raw(&category.name.text);
            fields += &format!("    pub(crate) {field}: {ty},\n");
            types += &format!("\n{HEAD} {ty} {{\n");
            values += &format!("            {field}: {ty} {{\n");
            for choice in &category.choices {
                let (member, path) = (raw(&choice.name.text), path(category, choice));
                types += &format!("    pub(crate) {member}: bool,\n");
                values += &format!("                {member}: choices.contains(&{path}),\n");
                errors.extend(
                    choice
                        .marks
                        .role
                        .is_error()
                        .then(|| format!("self.{field}.{member}")),
                );
            }
            types += "}\n";
            values += "            },\n";
        }
        let is_error = if errors.is_empty() {
            "false".to_owned()
        } else {
            errors.join(" || ")
        };
        let formats = ["Display", "Debug"].map(|format| {
            format!(
                "
impl std::fmt::{format} for {name} {{
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {{
        f.pad(&self.{case_field}.1.join(\", \"))
    }}
}}
"
            )
        });
        let formats = formats.concat();
        format!(
            "/// The choices of the running case.
{HEAD} {name} {{
    {case_field}: (&'static str, &'static [&'static str]),
{fields}}}
{types}
#[allow(dead_code)]
impl {name} {{
    fn new(name: &'static str, choices: &'static [&'static str]) -> Self {{
        Self {{
            {case_field}: (name, choices),
{values}        }}
    }}

    pub(crate) fn is_error(&self) -> bool {{
        {is_error}
    }}

    pub(crate) fn name(&self) -> &'static str {{
        self.{case_field}.0
    }}
}}
{formats}"
        )
    }
}

/// As a string literal. Identifiers need no escapes.
fn path(category: &Category, choice: &Choice) -> String {
    format!("\"{}.{}\"", category.name.text, choice.name.text)
}
