//! TSL, the Test Specification Language, with the meaning that tslgenerator gives it.

mod branches;
mod lines;
mod reach;

use std::collections::BTreeMap;

use cp_lang::declaration::{Category, Declaration, Guard, Name, Role, Selector};
use cp_lang::options::Criterion;

use self::branches::{Branch, When};
use super::formula::choice_selector;
use super::names::Namer;
use super::reader::{Reader, after};
use super::selector::{self, Mark};
use super::table::{Column, Value};

struct Property {
    name: Name,
    /// The category and choice of each branch that sets it.
    setters: Vec<(usize, usize)>,
}

pub fn is_characteristic(line: &str) -> bool {
    let line = line.split('#').next().unwrap_or(line).trim_end();
    let is_mark = |text: &str| {
        ["property ", "if ", "single]", "error]", "else]"]
            .iter()
            .any(|mark| after(text, mark).is_some())
    };
    line.ends_with([':', '.']) || (line.ends_with(']') && line.split('[').skip(1).any(is_mark))
}

pub fn read<'a>(reader: &mut Reader<'a>, text: &'a str) -> Declaration {
    let groups = lines::groups(reader, text);
    let mut declaration = Declaration::default();
    declaration.options.criterion = Criterion::AllCombinations;
    if reader.has_errors() {
        return declaration;
    }

    let mut properties = BTreeMap::new();
    let (mut namer, mut property_namer) = (Namer::default(), Namer::default());
    for (_, mark) in groups
        .iter()
        .flat_map(|group| &group.items)
        .flat_map(|item| &item.marks)
    {
        let Mark::Properties(names) = mark else {
            continue;
        };
        for &name in names {
            properties.entry(name).or_insert_with(|| Property {
                name: property_namer.name(name, "p", reader.site(name)),
                setters: Vec::new(),
            });
        }
    }
    let (mut selectors, mut earlier) = (Vec::new(), Vec::new());
    for (category, group) in groups.iter().enumerate() {
        let mut values = Vec::new();
        let branches: Vec<Branch> = group
            .items
            .iter()
            .flat_map(|item| branches::of(item, reader))
            .collect();
        for (choice, branch) in branches.iter().enumerate() {
            let mut value = Value::new(branch.name, branch.name);
            value.marks.role = branch.role;
            for name in &branch.properties {
                let Some(property) = properties.get_mut(name) else {
                    continue;
                };
                if property.setters.last() != Some(&(category, choice)) {
                    property.setters.push((category, choice));
                    value.marks.properties.push(property.name.clone());
                }
            }
            if let Some(when) = branch.when {
                // tslgenerator gives such a choice its frame without looking at the selector.
                let is_lifted = branch.role != Role::Ordinary && !reach::is_reached(when, &earlier);
                selectors.push((category, choice, when, is_lifted));
            }
            values.push(value);
        }
        earlier.push(branches);
        let column = Column {
            at: group.name,
            name: group.name.to_owned(),
            values,
        };
        column.declare(reader, &mut namer, &mut declaration);
        declaration.parameters[category].is_environment = group.is_environment;
    }
    for (category, choice, when, is_lifted) in selectors {
        let earlier = &declaration.categories[..category];
        let selector = selector::resolve(when.selector, &mut |name| {
            lookup(reader, name, &properties, earlier)
        });
        let (selector, site) = match when.otherwise {
            None => (selector, reader.site(when.selector.text)),
            Some((first, last)) => (selector::not(selector), reader.site_between(first, last)),
        };
        if is_lifted {
            warn_of_lifted(reader, when);
        } else if selector::as_constant(&selector) != Some(true) {
            let guard = Guard { selector, site };
            declaration.categories[category].choices[choice].marks.when = Some(guard);
        }
    }
    declaration
}

fn warn_of_lifted<'a>(reader: &mut Reader<'a>, when: When<'a, '_>) {
    let text = when.selector.text;
    let how_often = if when.otherwise.is_some() {
        "always"
    } else {
        "never"
    };
    let message = format!(
        "`{text}` {how_often} holds, so this single or error choice gets a frame that disregards it"
    );
    let help = "set its properties on ordinary choices of earlier categories, or remove the `[if]`";
    reader.warn("ignored-mark", text, message, help);
}

/// Categories are decided in file order, so only the `earlier` ones can have set a property.
fn lookup<'a>(
    reader: &mut Reader<'a>,
    name: &'a str,
    properties: &BTreeMap<&'a str, Property>,
    earlier: &[Category],
) -> Selector {
    let Some(property) = properties.get(name) else {
        reader.recover::<()>(Err(selector::unknown_property(
            name,
            properties.keys().copied(),
        )));
        return selector::all([]);
    };
    let count = property
        .setters
        .partition_point(|&(category, _)| category < earlier.len());
    if count == 0 && !property.setters.is_empty() {
        let message = format!("no earlier category sets `{name}`, so it is false here");
        reader.warn(
            "ignored-mark",
            name,
            message,
            "move the category that sets it above this one",
        );
    }
    if count > 0 && count == property.setters.len() {
        return Selector::Property(Name {
            site: reader.site(name),
            ..property.name.clone()
        });
    }
    selector::any(property.setters[..count].iter().map(|&(category, choice)| {
        choice_selector(
            &earlier[category].name,
            &earlier[category].choices[choice].name,
        )
    }))
}
