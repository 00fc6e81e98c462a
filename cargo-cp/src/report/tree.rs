//! The specification as it was written, so that it is shown even if it has errors.

use cp_lang::declaration::{
    Category, Choice, Declaration, Example, Guard, Meaning, Parameter, Role,
};
use itertools::Itertools;

use super::html::{Element, code, details, tag};
use crate::specification::Specification;

/// With more categories, their lists start folded.
pub const MOST_UNFOLDED: usize = 12;

pub fn tree(specification: &Specification) -> Element {
    let declaration = specification.declaration();
    let is_open = declaration.categories.len() <= MOST_UNFOLDED;
    let category = |it| category(declaration, it, is_open);
    let solved = (declaration.parameters.iter().enumerate()).filter(|&(index, _)| {
        (declaration.categories.iter()).all(|category| category.lists != Some(index))
    });
    let statement = |(word, text): (&str, String)| tag("li").with(mark(word)).with(code(text));
    let expected = declaration.expected.iter().map(|parameter| {
        let category = parameter
            .category
            .map(|column| &declaration.categories[column].name);
        let source = category.map_or("examples", |name| name.shown());
        (
            "expected",
            format!(
                "{}: {}, from {source}",
                parameter.name.text, parameter.ty.text
            ),
        )
    });
    let statements = solved
        .map(|(_, parameter)| (kind(parameter), typed(parameter)))
        .chain(expected)
        .chain(statements(specification));
    let unfold = tag("button").class("unfold scripted").with(match is_open {
        true => "Fold all",
        false => "Unfold all",
    });
    tag("div")
        .with(description(&declaration.description))
        .with(
            tag("ul")
                .class("statements")
                .each(statements.map(statement)),
        )
        .with(unfold)
        .with(
            tag("ul")
                .class("tree")
                .each(declaration.categories.iter().map(category)),
        )
}

fn kind(parameter: &Parameter) -> &'static str {
    match parameter.is_environment {
        true => "env",
        false => "parameter",
    }
}

fn typed(parameter: &Parameter) -> String {
    format!("{}: {}", parameter.name.shown(), parameter.ty.text)
}

fn statements(specification: &Specification) -> impl Iterator<Item = (&'static str, String)> {
    let declaration = specification.declaration();
    let givens = (declaration.givens.iter())
        .map(|(path, value)| ("given", format!("{} = {}", path.text, value.text)));
    let defines = (declaration.defines.iter())
        .map(|(name, code)| ("define", format!("{} = {}", name.text, code.text)));
    let assumptions = (declaration.assumptions.iter()).map(|code| ("assume", code.text.clone()));
    let exclusion = |guard: &Guard| match specification.model() {
        Some(_) => ("constraint", specification.place_of(guard.site).excerpt()),
        None => ("exclude", guard.selector.to_string()),
    };
    // One of a model's constraints can become several exclusions.
    let exclusions = declaration.exclusions.iter().map(exclusion).dedup();
    let combinations = declaration.combinations.iter().map(|combination| {
        let mut names = combination.categories.iter().map(|name| name.shown());
        let strength = combination.strength.map(|it| format!(" at strength {it}"));
        ("combine", names.join(", ") + &strength.unwrap_or_default())
    });
    (givens.chain(defines).chain(assumptions))
        .chain(exclusions)
        .chain(combinations)
        .chain(
            declaration
                .examples
                .iter()
                .map(|it| ("example", example(declaration, it))),
        )
}

fn example(declaration: &Declaration, example: &Example) -> String {
    let inputs = declaration
        .parameters
        .iter()
        .map(|it| &it.name)
        .zip(&example.inputs);
    let outcomes = declaration
        .expected
        .iter()
        .map(|it| &it.name)
        .zip(&example.outcomes);
    let values = inputs
        .chain(outcomes)
        .filter_map(|(name, value)| Some(format!("{}: {}", name.text, value.as_ref()?.text)));
    format!("{} {{ {} }}", example.name.text, values.format(", "))
}

fn category(declaration: &Declaration, category: &Category, is_open: bool) -> Element {
    let listed = category.lists.map(|index| &declaration.parameters[index]);
    let marks = [
        (listed.is_some_and(|it| it.is_environment), "env"),
        (category.partial, "partial"),
        (category.ordered, "ordered"),
        (category.automatic, "auto"),
    ];
    let size = crate::console::counted(category.choices.len(), "choice");
    let summary = tag("span")
        .with(tag("b").with(category.name.shown()))
        .with(" ")
        .with(listed.map(|parameter| code(format!("{} ", parameter.ty.text))))
        .with(tag("span").class("muted").with(size).with(" "))
        .each(present(marks));
    tag("li").with(
        details(summary, is_open)
            .with(description(&category.description))
            .with(category.when.as_ref().map(when))
            .with(tag("ul").each(category.choices.iter().map(choice))),
    )
}

fn choice(choice: &Choice) -> Element {
    let marks = &choice.marks;
    let name = choice.name.shown();
    let meaning = match &choice.meaning {
        Meaning::Value(value) if value.text.trim_matches('"') == name => None,
        Meaning::Condition(it) | Meaning::Value(it) => Some(code(&it.text)),
        Meaning::Otherwise(_) => Some(tag("span").class("muted").with("any other input")),
    };
    let flags = [
        (marks.base, "base"),
        (marks.role == Role::Single, "single"),
        (marks.role.is_error(), "error"),
        (marks.role == Role::CombinedError, "combined"),
        (marks.should_panic.is_some(), "should_panic"),
        (marks.ignore.is_some(), "ignore"),
    ];
    let properties = marks.properties.iter();
    tag("li")
        .with(tag("b").with(name))
        .with(" ")
        .each(present(flags))
        .with(marks.weight.map(|it| mark(&format!("weight {it}"))))
        .each(properties.map(|name| mark(&format!("property {}", name.shown()))))
        .each(marks.conditionals.iter().map(|it| mark(&it.to_string())))
        .with(meaning)
        .with(
            marks
                .outcome
                .as_ref()
                .map(|it| code(format!(" => {}", it.text))),
        )
        .with(marks.when.as_ref().map(when))
        .with(description(&marks.description))
}

fn present<const N: usize>(marks: [(bool, &str); N]) -> impl Iterator<Item = Element> {
    let present = marks.into_iter().filter(|&(is_present, _)| is_present);
    present.map(|(_, word)| mark(word))
}

pub fn mark(text: &str) -> Element {
    let class = match text {
        "base" | "single" | "error" | "passed" | "failed" => &format!("mark {text}"),
        _ => "mark",
    };
    tag("span").class(class).with(text).with(" ")
}

fn when(guard: &Guard) -> Element {
    tag("div")
        .with(mark("when"))
        .with(code(guard.selector.to_string()))
}

fn description(text: &str) -> Option<Element> {
    (!text.is_empty()).then(|| tag("p").class("description").with(text))
}
