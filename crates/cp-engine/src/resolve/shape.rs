//! Mistakes in the shape of a declaration, one check each.

use std::collections::HashMap;

use cp_ir::limits;
use cp_lang::declaration::{Category, Declaration, Meaning, Name, Role};
use cp_lang::finding::Finding;

pub(super) fn beyond_limits(declaration: &Declaration) -> Vec<Finding> {
    let mut findings = Vec::new();
    let count = declaration.categories.len();
    if count > limits::CATEGORIES {
        let message = format!(
            "there are {count} categories, and the limit is {}",
            limits::CATEGORIES
        );
        let finding = Finding::error("limit", declaration.name.site, message);
        findings.push(finding.help("split the specification into several tests"));
    }
    if let Some(example) = declaration.examples.get(declaration.options.max_cases) {
        let (count, limit) = (declaration.examples.len(), declaration.options.max_cases);
        let message = format!("there are {count} examples, and the limit is {limit} cases");
        findings
            .push(Finding::error("limit", example.name.site, message).help("raise `max_cases`"));
    }
    for category in &declaration.categories {
        let limit = if category.lists.is_some() {
            limits::VALUES
        } else {
            limits::CHOICES
        };
        let (name, count) = (category.name.shown(), category.choices.len());
        if count > limit {
            let message = format!("`{name}` has {count} choices, and the limit is {limit}");
            let finding = Finding::error("limit", category.name.site, message);
            findings.push(finding.help("merge the choices that the code treats alike"));
        }
    }
    findings
}

pub(super) fn mistakes(declaration: &Declaration) -> Vec<Finding> {
    let categories = &declaration.categories;
    let mut findings = duplicate_names(
        "a category",
        categories.iter().map(|category| &category.name),
    );
    let labels = declaration.examples.iter().map(|example| &example.name);
    findings.extend(duplicate_names("an example", labels));
    for category in categories {
        findings.extend(duplicate_names(
            "a choice",
            category.choices.iter().map(|choice| &choice.name),
        ));
        findings.extend(too_few_choices(category));
        findings.extend(two_bases(category));
        findings.extend(two_wildcards(category).or_else(|| early_wildcard(category)));
        findings.extend(special_base(category).or_else(|| conditional_base(category)));
    }
    findings
}

fn duplicate_names<'a>(kind: &str, names: impl Iterator<Item = &'a Name>) -> Vec<Finding> {
    let mut first_sites = HashMap::new();
    let duplicate = |name: &'a Name| {
        let Some(&first) = first_sites.get(&name.text) else {
            first_sites.insert(&name.text, name.site);
            return None;
        };
        let message = format!("there is already {kind} named `{}`", name.shown());
        let finding =
            Finding::error("duplicate-name", name.site, message).help("rename one of them");
        Some(finding.related(first, format!("the first `{}`", name.shown())))
    };
    names.filter_map(duplicate).collect()
}

fn too_few_choices(category: &Category) -> Option<Finding> {
    let (least, wanted, help) = match category.lists {
        Some(_) => (1, "a value", "list at least one"),
        None => (
            2,
            "at least two choices",
            "add `other: _` for the remaining inputs, or state the condition with `#[assume(..)]`",
        ),
    };
    let message = format!("`{}` needs {wanted}", category.name.shown());
    (category.choices.len() < least)
        .then(|| Finding::error("too-few-choices", category.name.site, message).help(help))
}

fn two_bases(category: &Category) -> Option<Finding> {
    let mut bases = category.choices.iter().filter(|choice| choice.marks.base);
    let (first, second) = (&bases.next()?.name, &bases.next()?.name);
    let message = format!(
        "`{}` has two base choices, `{}` and `{}`",
        category.name.shown(),
        first.shown(),
        second.shown()
    );
    let finding = Finding::error("two-bases", second.site, message)
        .help("keep `#[base]` on the most usual one");
    Some(finding.related(first.site, "the first base choice"))
}

fn two_wildcards(category: &Category) -> Option<Finding> {
    let mut wildcards = category
        .choices
        .iter()
        .filter(|choice| matches!(choice.meaning, Meaning::Otherwise(_)));
    let (first, second) = (&wildcards.next()?.name, &wildcards.next()?.name);
    let message = format!("`{}` and `{}` are both `_`", first.shown(), second.shown());
    let finding =
        Finding::error("two-wildcards", second.site, message).help("give one of them a condition");
    Some(finding.related(first.site, "the first `_`"))
}

fn early_wildcard(category: &Category) -> Option<Finding> {
    let mut choices = category.choices.iter().filter(|_| category.ordered);
    let wildcard = choices.find(|choice| matches!(choice.meaning, Meaning::Otherwise(_)))?;
    let (name, hidden) = (category.name.shown(), &choices.next()?.name);
    let message = format!(
        "`{name}.{}` is never reached: `{name}.{}` comes first, and takes every input",
        hidden.shown(),
        wildcard.name.shown()
    );
    let finding = Finding::error("hidden-choice", hidden.site, message).help("move `_` to the end");
    Some(finding.related(wildcard.name.site, "this takes every input"))
}

fn conditional_base(category: &Category) -> Option<Finding> {
    let mut choices = category.choices.iter();
    let choice = choices.find(|it| it.marks.base && !it.marks.conditionals.is_empty())?;
    let message = format!(
        "the base choice `{}` depends on the platform",
        choice.name.shown()
    );
    let help =
        "remove `#[base]`, or put it on a choice without `cfg`, as the cases of others hold it";
    Some(Finding::error("special-base", choice.name.site, message).help(help))
}

fn special_base(category: &Category) -> Option<Finding> {
    let is_special =
        |marks: &cp_lang::declaration::Marks| marks.base && marks.role != Role::Ordinary;
    let choice = category
        .choices
        .iter()
        .find(|choice| is_special(&choice.marks))?;
    let message = format!(
        "the base choice `{}` is a single or an error",
        choice.name.shown()
    );
    let help = "put `#[base]` on an ordinary choice, as other choices are combined with it";
    Some(Finding::error("special-base", choice.name.site, message).help(help))
}
