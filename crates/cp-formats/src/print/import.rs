//! A model as a `#[cp_test]` function.

use std::collections::HashMap;

use cp_ir::types::Type;
use cp_lang::declaration::{
    Category, Choice, Declaration, Marks, Meaning, Name, Parameter, Role, Selector,
};
use cp_lang::options::{Criterion, Generator, Options};
use cp_lang::syntax::value_name;
use cp_lang::types::ResolvedType;
use itertools::Itertools;
use proc_macro2::{TokenStream, TokenTree};

use super::{WIDTH, one_line, selector_text, wrapped};
use crate::formula::choice_selector;
use crate::names::{Namer, raw};
use crate::selector;

/// A whole Rust test file for a declaration that a reader made. `cases` is the size of its suite,
/// which may call for a higher limit than the macro's own.
pub fn import(declaration: &Declaration, cases: usize) -> String {
    let mut lines = Vec::new();
    let is_set =
        |resolved: &ResolvedType| matches!(declaration.types[resolved.id], Type::BTreeSet(_));
    if (declaration.parameters.iter())
        .any(|parameter| parameter.resolved.as_ref().is_ok_and(is_set))
    {
        lines.push("use std::collections::BTreeSet;\n".to_owned());
    }
    lines.push("use cp_runtime::cp_test;\n".to_owned());
    lines.extend(enums(declaration));
    lines.push(format!(
        "#[cp_test({})]",
        options(&declaration.options, cases + declaration.seeds.len())
    ));
    lines.extend(
        declaration
            .assumptions
            .iter()
            .map(|code| attribute("assume", &code.text)),
    );
    let described = declaration
        .categories
        .iter()
        .filter(|category| category.lists.is_none());
    lines.extend(described.map(category));
    lines.extend(
        declaration
            .exclusions
            .iter()
            .flat_map(|guard| exclusions(&guard.selector)),
    );
    lines.extend(combinations(declaration));
    lines.push(function(declaration));
    lines.join("\n") + "\n"
}

fn options(options: &Options, cases: usize) -> String {
    let default = Options::default();
    let mut written = vec![options.criterion.to_string()];
    let mut add = |is_needed: bool, option: String| written.extend(is_needed.then_some(option));
    add(
        options.generator == Generator::Ipog,
        "generator = ipog".to_owned(),
    );
    add(
        options.effort != default.effort,
        format!("effort = {}", options.effort),
    );
    add(
        options.seed != default.seed,
        format!("seed = {}", options.seed),
    );
    add(
        options.budget.is_some(),
        format!("budget = {}", options.budget.unwrap_or(0)),
    );
    // With room to spare, as a search passes through larger suites than it ends with.
    add(
        cases * 5 / 4 > default.max_cases,
        format!("max_cases = {}", (cases * 2).next_multiple_of(1000)),
    );
    written.join(", ")
}

/// A definition for each type whose variants the conditions mention.
fn enums(declaration: &Declaration) -> Vec<String> {
    let mut paths = Vec::new();
    for choice in declaration
        .categories
        .iter()
        .flat_map(|category| &category.choices)
    {
        if let Meaning::Condition(code) = &choice.meaning {
            collect_paths(code.tokens.clone(), &mut paths);
        }
    }
    let types = declaration
        .parameters
        .iter()
        .map(|parameter| &parameter.ty.text)
        .unique();
    let is_built_in =
        |ty: &str| ["bool", "char", "i32", "i64", "f64", "&str", "BTreeSet<i32>"].contains(&ty);
    let definition = |ty: &String| {
        let variants = paths.iter().filter(|(owner, _)| owner == ty).unique();
        let variants = variants
            .map(|(_, variant)| format!("    {variant},\n"))
            .join("");
        format!("#[derive(Clone, Copy, Debug, PartialEq, Eq)]\nenum {ty} {{\n{variants}}}\n")
    };
    types
        .filter(|ty| !is_built_in(ty))
        .map(definition)
        .collect()
}

fn collect_paths(tokens: TokenStream, paths: &mut Vec<(String, String)>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for at in 0..tokens.len() {
        match &tokens[at..] {
            [TokenTree::Group(group), ..] => collect_paths(group.stream(), paths),
            [
                TokenTree::Ident(owner),
                TokenTree::Punct(colon),
                _,
                TokenTree::Ident(variant),
                ..,
            ] if colon.as_char() == ':' => {
                paths.push((owner.to_string(), variant.to_string()));
            }
            _ => {}
        }
    }
}

/// `#[combine]` means all combinations, so a lower strength is one for each group of that size.
fn combinations(declaration: &Declaration) -> Vec<String> {
    let covered = match declaration.options.criterion {
        Criterion::Strength(strength) => strength,
        Criterion::Thorough => 2,
        Criterion::BaseChoice => 1,
        Criterion::AllCombinations => usize::MAX,
    };
    let groups = declaration.combinations.iter().flat_map(|combination| {
        let size = combination.strength.unwrap_or(combination.categories.len());
        let names = combination.categories.iter().map(|name| raw(&name.text));
        names.combinations(size).take_while(move |_| size > covered)
    });
    groups
        .unique()
        .map(|names| attribute("combine", &names.join(", ")))
        .collect()
}

/// Alternatives that do not fit on a line are excluded one by one.
fn exclusions(selector: &Selector) -> Vec<String> {
    let whole = attribute("exclude", &rust(selector));
    match selector {
        Selector::Any(parts) if !fits(&whole, 0) => parts.iter().flat_map(exclusions).collect(),
        _ => vec![whole],
    }
}

fn rust(selector: &Selector) -> String {
    selector_text(selector, &|category, name| match category {
        Some(category) => format!("{}.{}", raw(&category.text), raw(&name.text)),
        None => raw(&name.text),
    })
}

fn attribute(name: &str, argument: &str) -> String {
    let flat = format!("#[{name}({argument})]");
    if fits(&flat, 0) {
        flat
    } else {
        format!("#[{name}(\n    {}\n)]", wrapped(argument, "    "))
    }
}

fn fits(text: &str, indent: usize) -> bool {
    !text.contains('\n') && indent + text.chars().count() <= WIDTH
}

/// A doc comment, unless the name says as much.
fn comment(text: &str, name: &Name) -> Option<String> {
    let letters = |text: &str| text.to_lowercase().replace([' ', '_'], "");
    let text = one_line(text);
    (!text.is_empty() && letters(&text) != letters(&name.text)).then(|| format!("/// {text}"))
}

fn category(category: &Category) -> String {
    let name = raw(&category.name.text);
    match comment(&category.description, &category.name) {
        Some(comment) => {
            let choices = category
                .choices
                .iter()
                .map(|each| choice(each, "        "))
                .join("");
            format!("#[category(\n    {comment}\n    {name} {{\n{choices}    }}\n)]")
        }
        None => {
            let choices = category
                .choices
                .iter()
                .map(|each| choice(each, "    "))
                .join("");
            format!("#[category({name} {{\n{choices}}})]")
        }
    }
}

fn marks(marks: &Marks) -> Vec<String> {
    let role = match marks.role {
        Role::Ordinary => None,
        Role::Single => Some("single"),
        Role::Error => Some("error"),
        Role::CombinedError => Some("error(combined)"),
    };
    let properties = marks
        .properties
        .iter()
        .map(|name| raw(&name.text))
        .unique()
        .join(", ");
    let written = [
        marks.base.then(|| "base".to_owned()),
        role.map(str::to_owned),
        marks.weight.map(|weight| format!("weight({weight})")),
        marks
            .when
            .as_ref()
            .map(|guard| format!("when({})", rust(&guard.selector))),
        (!properties.is_empty()).then(|| format!("property({properties})")),
    ];
    written
        .into_iter()
        .flatten()
        .map(|mark| format!("#[{mark}]"))
        .collect()
}

/// Its doc comment, its marks, and the choice itself.
fn parts(choice: &Choice) -> (Option<String>, Vec<String>, String) {
    let name = raw(&choice.name.text);
    let (description, text) = match &choice.meaning {
        Meaning::Value(code) if value_name(&code.tokens) == choice.name.text => {
            (choice.marks.description.as_str(), code.text.clone())
        }
        Meaning::Value(code) => (
            choice.marks.description.as_str(),
            format!("{name} = {}", code.text),
        ),
        Meaning::Condition(code) => (choice.name.shown(), format!("{name}: {}", code.text)),
        Meaning::Otherwise(_) => (choice.name.shown(), format!("{name}: _")),
    };
    (
        comment(description, &choice.name),
        marks(&choice.marks),
        text,
    )
}

fn choice(choice: &Choice, indent: &str) -> String {
    let (comment, marks, text) = parts(choice);
    entry(comment, marks, text, indent)
}

/// Whole lines, the last ending in a comma.
fn entry(comment: Option<String>, mut parts: Vec<String>, text: String, indent: &str) -> String {
    parts.push(text + ",");
    let flat = parts.join(" ");
    let lines = if fits(&flat, indent.len()) {
        vec![flat]
    } else {
        parts
    };
    let lines = lines
        .iter()
        .map(|line| wrapped(line, &format!("{indent}    ")));
    comment
        .into_iter()
        .chain(lines)
        .map(|line| format!("{indent}{line}\n"))
        .join("")
}

fn parameter(parameter: &Parameter, list: Option<&Category>) -> String {
    let environment = if parameter.is_environment {
        "#[env] "
    } else {
        ""
    };
    let typed = format!(
        "{environment}{}: {},",
        raw(&parameter.name.text),
        parameter.ty.text
    );
    let Some(list) = list else {
        return format!("    {typed}");
    };
    let parts: Vec<_> = list.choices.iter().map(parts).collect();
    let flat = parts
        .iter()
        .map(|(_, marks, text)| marks.iter().chain([text]).join(" "))
        .join(", ");
    let flat = format!("#[values({flat})]");
    if parts.iter().any(|(comment, ..)| comment.is_some()) || !fits(&flat, 4) {
        let choices = list
            .choices
            .iter()
            .map(|each| choice(each, "        "))
            .join("");
        return format!("    #[values(\n{choices}    )]\n    {typed}");
    }
    let gap = if fits(&format!("{flat} {typed}"), 4) {
        " "
    } else {
        "\n    "
    };
    format!("    {flat}{gap}{typed}")
}

/// The attribute has no seeds, but a single choice gets a frame that satisfies its selector.
fn seeds(declaration: &Declaration, name: &str) -> String {
    let rows = declaration
        .seeds
        .iter()
        .zip(1..)
        .map(|(seed, number): (_, usize)| {
            let choices = seed
                .choices
                .iter()
                .map(|(category, choice)| choice_selector(category, choice));
            let marks = vec![
                "#[single]".to_owned(),
                format!("#[when({})]", rust(&selector::all(choices))),
            ];
            entry(None, marks, format!("row_{number} = {number}"), "        ")
        });
    let rows = rows.collect::<String>();
    format!(
        "    // The rows that the suite must hold.\n    #[values(\n        #[base] none = 0,\n{rows}    )]\n    {name}: usize,"
    )
}

fn function(declaration: &Declaration) -> String {
    let mut namer = Namer::default();
    let mut names = Vec::new();
    let mut parameters = Vec::new();
    let lists = declaration
        .categories
        .iter()
        .map(|category| (category.lists, category));
    let lists: HashMap<_, _> = lists.collect();
    for (index, each) in declaration.parameters.iter().enumerate() {
        names.push(raw(&namer.unique(each.name.text.clone())));
        parameters.push(parameter(each, lists.get(&Some(index)).copied()));
    }
    if !declaration.seeds.is_empty() {
        names.push(namer.unique("seed".to_owned()));
        parameters.push(seeds(declaration, &names[names.len() - 1]));
    }
    let mut choices = declaration
        .categories
        .iter()
        .flat_map(|category| &category.choices);
    if choices.any(|choice| choice.marks.when.is_some() || choice.marks.role.is_error()) {
        names.push(namer.unique("frame".to_owned()));
        parameters.push(format!("    #[frame] {}: _,", names[names.len() - 1]));
    }
    let used = match &names[..] {
        [name] => name.clone(),
        _ if fits(&names.join(", "), 16) => format!("({})", names.join(", ")),
        _ => format!(
            "(\n{}    )",
            names
                .iter()
                .map(|name| format!("        {name},\n"))
                .join("")
        ),
    };
    format!(
        "fn {}(\n{}\n) {{\n    // Call the code under test here, and check its result.\n    let _ = {used};\n}}",
        raw(&declaration.name.text),
        parameters.join("\n"),
    )
}
