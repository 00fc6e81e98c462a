//! A specification in the layout of Melba's listings.

use std::collections::HashSet;

use cp_lang::declaration::{
    Category, Choice, Declaration, Meaning, Name, Parameter, Role, Selector,
};
use itertools::Itertools;
use proc_macro2::{TokenStream, TokenTree};

use super::{one_line, selector_text, wrapped};
use crate::selector;

const INDENT: &str = "            ";

/// Conditions stay in Rust. What Melba has no place for comes first, as comments.
pub fn listing(declaration: &Declaration) -> String {
    let mut lines = Vec::new();
    let Declaration {
        givens,
        defines,
        assumptions,
        exclusions,
        combinations,
        ..
    } = declaration;
    lines.extend(
        givens
            .iter()
            .map(|(path, value)| format!("// given {} = {}", path.text, value.text)),
    );
    lines.extend(
        defines
            .iter()
            .map(|(name, code)| format!("// define {} = {}", name.text, code.text)),
    );
    lines.extend(
        assumptions
            .iter()
            .map(|code| format!("// assume {}", code.text)),
    );
    lines.extend(
        exclusions
            .iter()
            .map(|guard| format!("// exclude {}", guard.selector)),
    );
    lines.extend(combinations.iter().map(|each| {
        format!(
            "// combine {}",
            each.categories.iter().map(|name| &name.text).join(", ")
        )
    }));

    let mut selected = HashSet::new();
    for category in &declaration.categories {
        let guards = category
            .choices
            .iter()
            .filter_map(|choice| choice.marks.when.as_ref());
        guards
            .chain(&category.when)
            .for_each(|guard| collect_choices(&guard.selector, &mut selected));
    }
    let owned = declaration
        .categories
        .iter()
        .map(|category| (owner(declaration, category), category))
        .into_group_map();
    for (index, parameter) in declaration.parameters.iter().enumerate() {
        let kind = if parameter.is_environment {
            "Variable"
        } else {
            "Parameter"
        };
        lines.push(format!(
            "{kind}({}): {} of type {}",
            index + 1,
            parameter.name.text,
            type_name(parameter)
        ));
        for (category, number) in owned.get(&index).into_iter().flatten().zip(1..) {
            lines.push(format!(
                "  Category {number} - {}",
                title(&category.description, &category.name)
            ));
            for (choice, position) in category.choices.iter().zip(1..) {
                let star = if choice.marks.base { '*' } else { ' ' };
                let title = title(&choice.marks.description, &choice.name);
                lines.push(format!("   {star}Ch {number}.{position}: {title}"));
                lines.push(format!(
                    "{INDENT}{}",
                    wrapped(&condition(parameter, category, choice), INDENT)
                ));
                lines.extend(
                    marks(category, choice, &selected)
                        .map(|marks| format!("{INDENT}{}", wrapped(&marks, INDENT))),
                );
            }
        }
    }
    lines.join("\n") + "\n"
}

fn title(description: &str, name: &Name) -> String {
    one_line(if description.trim().is_empty() {
        name.shown()
    } else {
        description
    })
}

/// Melba files each category under one parameter: here its namesake, or the first it mentions.
fn owner(declaration: &Declaration, category: &Category) -> usize {
    let named = |name: &str| {
        declaration
            .parameters
            .iter()
            .position(|parameter| parameter.name.text == name)
    };
    let conditions = category
        .choices
        .iter()
        .filter_map(|choice| match &choice.meaning {
            Meaning::Condition(code) => Some(code.tokens.clone()),
            _ => None,
        });
    let mentioned =
        || first_mentioned(declaration, conditions.collect(), declaration.defines.len());
    category
        .lists
        .or_else(|| named(&category.name.text))
        .or_else(mentioned)
        .unwrap_or(0)
}

/// Looks through the first `defines` definitions, each of which may use those before it.
fn first_mentioned(
    declaration: &Declaration,
    tokens: TokenStream,
    defines: usize,
) -> Option<usize> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Group(group) => first_mentioned(declaration, group.stream(), defines),
        TokenTree::Ident(identifier) => {
            let identifier = identifier.to_string();
            let is_it = |name: &Name| name.text == identifier.trim_start_matches("r#");
            declaration
                .parameters
                .iter()
                .position(|parameter| is_it(&parameter.name))
                .or_else(|| {
                    let at = declaration.defines[..defines]
                        .iter()
                        .position(|(name, _)| is_it(name))?;
                    first_mentioned(declaration, declaration.defines[at].1.tokens.clone(), at)
                })
        }
        _ => None,
    })
}

/// Melba's name for the type, or Rust's where it has none.
fn type_name(parameter: &Parameter) -> &str {
    let ty = parameter
        .ty
        .text
        .trim_start_matches('&')
        .trim_start_matches("'static ")
        .trim_start_matches("mut ");
    let is_integer = ty
        .strip_prefix(['i', 'u'])
        .is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok());
    match ty {
        "bool" => "Boolean",
        "char" => "Character",
        "f32" | "f64" => "Real",
        "str" | "String" => "String",
        _ if is_integer => "Integer",
        _ if ty.contains("BTreeSet") || ty.contains("HashSet") => "IntegerSet",
        _ if !ty.contains(['<', '[', '(', ' ']) => "Enumeration",
        _ => &parameter.ty.text,
    }
}

fn condition(parameter: &Parameter, category: &Category, choice: &Choice) -> String {
    match &choice.meaning {
        Meaning::Condition(code) => code.text.clone(),
        Meaning::Value(code) => format!("{} == {}", parameter.name.text, code.text),
        Meaning::Otherwise(_) => {
            let others = category
                .choices
                .iter()
                .filter(|other| matches!(other.meaning, Meaning::Condition(_)));
            others
                .map(|other| format!("!({})", condition(parameter, category, other)))
                .join(" && ")
        }
    }
}

/// Melba's selectors know only properties, so each choice that one names gets a property.
fn property(category: Option<&Name>, name: &Name) -> String {
    category.map_or_else(
        || name.text.clone(),
        |category| format!("{}.{}", category.text, name.text),
    )
}

fn collect_choices(selector: &Selector, properties: &mut HashSet<String>) {
    match selector {
        Selector::Choice { category, choice } => {
            _ = properties.insert(property(Some(category), choice))
        }
        Selector::Property(_) => {}
        Selector::Not(inner) => collect_choices(inner, properties),
        Selector::All(parts) | Selector::Any(parts) => parts
            .iter()
            .for_each(|part| collect_choices(part, properties)),
    }
}

fn marks(category: &Category, choice: &Choice, selected: &HashSet<String>) -> Option<String> {
    let mut marks = String::new();
    let guards = category.when.iter().chain(&choice.marks.when);
    let when = selector::all(guards.map(|guard| guard.selector.clone()));
    if selector::as_constant(&when) != Some(true) {
        marks += &format!("[if {}]", selector_text(&when, &property));
    }
    marks += match choice.marks.role {
        Role::Ordinary => "",
        Role::Single => "[single]",
        Role::Error | Role::CombinedError => "[error]",
    };
    let own =
        Some(property(Some(&category.name), &choice.name)).filter(|own| selected.contains(own));
    let properties = choice
        .marks
        .properties
        .iter()
        .map(|name| name.text.clone())
        .chain(own)
        .join(", ");
    if !properties.is_empty() {
        marks += &format!("[properties {properties}]");
    }
    (!marks.is_empty()).then_some(marks)
}
