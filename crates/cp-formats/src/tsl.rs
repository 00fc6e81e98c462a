//! TSL, the Test Specification Language, with the meaning that tslgenerator gives it.

use std::collections::BTreeMap;

use cp_lang::declaration::{Category, Declaration, Guard, Name, Role, Selector};
use cp_lang::options::Criterion;

use super::Format;
use super::expression::Expression;
use super::formula::choice_selector;
use super::names::Namer;
use super::reader::{Fault, Parsed, Reader, after, lines};
use super::selector::{self, Mark, split_mark};
use super::table::{Column, Value};

#[derive(Default)]
struct Group<'a> {
    name: &'a str,
    is_environment: bool,
    items: Vec<Item<'a>>,
}

/// A choice as written, and its marks with their text.
struct Item<'a> {
    name: &'a str,
    marks: Vec<(&'a str, Mark<'a>)>,
}

/// One way to select a choice: a choice with `[else]` has two.
#[derive(Default)]
struct Branch<'a, 'g> {
    name: &'a str,
    /// The selector, and whether it has to hold or to fail.
    when: Option<(&'g Expression<'a>, bool)>,
    role: Role,
    properties: Vec<&'a str>,
}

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
    let mut groups = Vec::new();
    for line in lines(text) {
        let parsed = read_line(reader, line, &mut groups);
        reader.recover(parsed);
    }
    groups.retain(|group| !group.items.is_empty());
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
    let mut selectors = Vec::new();
    for (category, group) in groups.iter().enumerate() {
        let mut values = Vec::new();
        let branches: Vec<Branch> = group
            .items
            .iter()
            .flat_map(|item| item.branches(reader))
            .collect();
        for (choice, branch) in branches.into_iter().enumerate() {
            let mut value = Value::new(branch.name, branch.name);
            value.marks.role = branch.role;
            for name in branch.properties {
                let Some(property) = properties.get_mut(name) else {
                    continue;
                };
                if property.setters.last() != Some(&(category, choice)) {
                    property.setters.push((category, choice));
                    value.marks.properties.push(property.name.clone());
                }
            }
            selectors.extend(branch.when.map(|when| (category, choice, when)));
            values.push(value);
        }
        let column = Column {
            at: group.name,
            name: group.name.to_owned(),
            values,
        };
        column.declare(reader, &mut namer, &mut declaration);
        declaration.parameters[category].is_environment = group.is_environment;
    }
    for (category, choice, (expression, holds)) in selectors {
        let earlier = &declaration.categories[..category];
        let selector = selector::resolve(expression, &mut |name| {
            lookup(reader, name, &properties, earlier)
        });
        let selector = if holds {
            selector
        } else {
            selector::not(selector)
        };
        if selector::as_constant(&selector) != Some(true) {
            let guard = Guard {
                selector,
                site: reader.site(expression.text),
            };
            declaration.categories[category].choices[choice].marks.when = Some(guard);
        }
    }
    declaration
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

fn read_line<'a>(
    reader: &mut Reader<'a>,
    line: &'a str,
    groups: &mut Vec<Group<'a>>,
) -> Parsed<'a, ()> {
    let mut rest = line;
    while !rest.is_empty() {
        if rest.starts_with('[') {
            let (text, after) = split_mark(rest)?;
            let Some(item) = groups.last_mut().and_then(|group| group.items.last_mut()) else {
                return Err(Fault::new(
                    text,
                    "this mark follows no choice",
                    "put it after a choice's full stop",
                ));
            };
            item.marks.push((text, Mark::parse(text)?));
            rest = after.trim_start();
            continue;
        }
        // The dot of `1.5` and the colon of `10:30` end nothing.
        let ends = |&(at, _): &(usize, &str)| {
            rest[at + 1..]
                .chars()
                .next()
                .is_none_or(|c| c.is_whitespace() || c == '[')
        };
        let Some((end, stop)) = rest.match_indices([':', '.']).find(ends) else {
            let help = "end a category with `:` and a choice with `.`, or start a comment with `#`";
            if let Some((name, _)) = rest.split_once('[') {
                return Err(Fault::new(
                    name.trim(),
                    "this choice lacks its full stop",
                    help,
                ));
            }
            reader.warn(
                "ignored-line",
                rest,
                "this is neither a category nor a choice, and is ignored",
                help,
            );
            return Ok(());
        };
        let name = rest[..end].trim_end();
        if name.is_empty() {
            return Err(Fault::new(
                stop,
                format!("nothing comes before this `{stop}`"),
                "give it a name, or remove it",
            ));
        }
        match (stop, groups.last_mut()) {
            (":", last) => {
                // A heading without choices, such as `Environments:`, divides the categories.
                let is_environment = last.is_some_and(|last| match last.items.is_empty() {
                    true if after(last.name, "environment").is_some() => true,
                    true if after(last.name, "parameter").is_some() => false,
                    _ => last.is_environment,
                });
                groups.push(Group {
                    name,
                    is_environment,
                    items: Vec::new(),
                });
            }
            (_, Some(group)) => group.items.push(Item {
                name,
                marks: Vec::new(),
            }),
            (_, None) => {
                return Err(Fault::new(
                    name,
                    "this choice belongs to no category",
                    Format::Tsl.outline(),
                ));
            }
        }
        rest = rest[end + 1..].trim_start();
    }
    Ok(())
}

impl<'a> Item<'a> {
    fn branches(&self, reader: &mut Reader<'a>) -> Vec<Branch<'a, '_>> {
        // The marks before `[if]`, after it, and after `[else]`.
        let mut parts = vec![Branch {
            name: self.name,
            ..Branch::default()
        }];
        let mut selector = None;
        for (at, mark) in &self.marks {
            let last = parts.len() - 1;
            let branch = |when| Branch {
                name: self.name,
                when,
                ..Branch::default()
            };
            match (mark, selector) {
                (Mark::Role(role), _) => {
                    if ![Role::Ordinary, *role].contains(&parts[last].role) {
                        reader.warn(
                            "ignored-mark",
                            at,
                            "this replaces the mark before it",
                            "keep either `[single]` or `[error]`",
                        );
                    }
                    parts[last].role = *role;
                }
                (Mark::Properties(names), _) => parts[last].properties.extend(names),
                (Mark::If(expression), None) => {
                    selector = Some((*at, expression));
                    parts.push(branch(Some((expression, true))));
                }
                (Mark::Else, Some((_, expression))) if last == 1 => {
                    parts.push(branch(Some((expression, false))))
                }
                (Mark::If(_), _) => reader.error(
                    at,
                    "a choice takes one `[if]`",
                    "join the selectors with `&&`",
                ),
                (Mark::Else, _) => reader.error(
                    at,
                    "this `[else]` has no `[if]` of its own",
                    "add one, or remove it",
                ),
            }
        }
        if let Some((at, _)) = selector {
            if parts[0].role == Role::Ordinary {
                let before = parts.remove(0);
                ignore(
                    reader,
                    &before.properties,
                    "comes before `[if]`",
                    "move it after the `[if]`",
                );
            } else {
                parts.truncate(1);
                let message =
                    "this `[if]` and what follows it are ignored, after `[single]` or `[error]`";
                reader.warn(
                    "ignored-mark",
                    at,
                    message,
                    "to heed it, put the `[if]` first",
                );
            }
        }
        for part in parts.iter_mut().filter(|part| part.role != Role::Ordinary) {
            let help = "such a choice is combined with nothing, so remove the property or the mark";
            ignore(
                reader,
                &part.properties,
                "is on a single or error choice",
                help,
            );
            part.properties.clear();
        }
        if let [then, otherwise] = &parts[..]
            && (then.role, otherwise.role) == (Role::Ordinary, Role::Ordinary)
            && then.properties == otherwise.properties
        {
            parts.truncate(1);
            parts[0].when = None;
        }
        parts
    }
}

fn ignore<'a>(reader: &mut Reader<'a>, properties: &[&'a str], because: &str, help: &str) {
    for name in properties {
        let message = format!("the property `{name}` is ignored, as it {because}");
        reader.warn("ignored-mark", name, message, help);
    }
}
