//! Melba's listings: typed parameters, and categories whose choices have Java conditions.

mod java;
mod layout;
mod methods;
mod rust;
mod symbols;

use std::collections::BTreeMap;

use cp_lang::declaration::{Category, Choice, Declaration, Guard, Marks, Meaning, Name, Selector};

pub use self::layout::is_characteristic;
use self::layout::{Block, Variable};
use self::symbols::SymbolTable;
use super::names::Namer;
use super::reader::Reader;
use super::selector::{self, Mark};

type Properties<'a> = BTreeMap<&'a str, Name>;

pub fn read<'a>(reader: &mut Reader<'a>, text: &'a str) -> Declaration {
    let variables = layout::read(reader, text);
    let mut symbols = SymbolTable::new(reader, &variables);
    let mut declaration = Declaration::default();
    if reader.has_errors() {
        return declaration;
    }
    let properties = properties(reader, &variables);
    let mut namer = Namer::default();
    for (index, variable) in variables.iter().enumerate() {
        let name = symbols.name(index).clone();
        for group in &variable.categories {
            // A parameter's only category takes its name, as one written in Rust would.
            let spelling = if variable.categories.len() == 1 {
                variable.name
            } else {
                group.title
            };
            let site = reader.site(group.title);
            let mut choice_namer = Namer::default();
            let choices = group.choices.iter().filter_map(|block| {
                choice(reader, block, &mut symbols, &properties, &mut choice_namer)
            });
            declaration.categories.push(Category {
                choices: choices.collect(),
                name: namer.name(spelling, "category", site),
                description: group.title.to_owned(),
                ..Category::default()
            });
        }
        let assumption = symbols.assumption(index);
        declaration
            .assumptions
            .extend(assumption.map(|rust| reader.code(&rust, variable.name)));
        let ty = reader.code(&symbols.rust_type(index), variable.type_name);
        declaration.add_parameter(name, ty, variable.is_environment);
    }
    declaration
}

fn properties<'a>(reader: &mut Reader<'a>, variables: &[Variable<'a>]) -> Properties<'a> {
    let mut properties = Properties::new();
    let mut namer = Namer::default();
    for (_, mark) in variables
        .iter()
        .flat_map(Variable::choices)
        .flat_map(|block| &block.marks)
    {
        let Mark::Properties(names) = mark else {
            continue;
        };
        for &name in names {
            properties
                .entry(name)
                .or_insert_with(|| namer.name(name, "p", reader.site(name)));
        }
    }
    properties
}

fn choice<'a>(
    reader: &mut Reader<'a>,
    block: &Block<'a>,
    symbols: &mut SymbolTable<'a>,
    properties: &Properties<'a>,
    namer: &mut Namer,
) -> Option<Choice> {
    let property = |reader: &mut Reader<'a>, name: &'a str| {
        let unknown = || selector::unknown_property(name, properties.keys().copied());
        let known = reader.recover(properties.get(name).ok_or_else(unknown))?;
        Some(Name {
            site: reader.site(name),
            ..known.clone()
        })
    };
    let mut marks = Marks {
        base: block.is_base,
        ..Marks::default()
    };
    let mut first_if = None;
    for (at, mark) in &block.marks {
        match mark {
            // An error choice gets one frame, so `[single]` adds nothing to it.
            Mark::Role(role) if !marks.role.is_error() => marks.role = *role,
            Mark::Role(_) => {}
            Mark::Properties(names) => {
                marks
                    .properties
                    .extend(names.iter().filter_map(|name| property(reader, name)));
            }
            Mark::If(expression) => {
                let selector = selector::resolve(expression, &mut |name| {
                    property(reader, name).map_or(selector::all([]), Selector::Property)
                });
                let earlier = marks.when.take().map(|guard| guard.selector);
                let selector = selector::all(earlier.into_iter().chain([selector]));
                let site = match first_if {
                    Some(first) => reader.site_between(first, at),
                    None => reader.site(expression.text),
                };
                first_if.get_or_insert(*at);
                marks.when = Some(Guard { selector, site });
            }
            Mark::Else => reader.error(
                at,
                "Melba has no `[else]`",
                "give the other branch a choice of its own",
            ),
        }
    }
    let condition = block.condition.as_ref()?;
    let rust = java::condition(reader, symbols, condition);
    let rust = reader.recover(rust)?;
    Some(Choice {
        name: namer.name(block.title, "v", reader.site(block.title)),
        meaning: Meaning::Condition(reader.code(&rust, condition.text)),
        marks,
    })
}
