//! A model of plain values, as PICT, ACTS and CASA have them.

use std::collections::{BTreeMap, HashMap};

use cp_lang::declaration::{
    Category, Choice, Combination, Declaration, Guard, Marks, Meaning, Role, Seed,
};
use cp_lang::options::Criterion;

use super::formula::Formula;
use super::names::Namer;
use super::reader::{Fault, Parsed, Reader};

const MAX_PARAMETER_VALUES: usize = 10_000;
const MAX_VALUES: usize = 100_000;
/// How many choices all constraints together may name, once comparisons are written out.
const MAX_CONSTRAINT_SIZE: usize = 1_000_000;

#[derive(Default)]
pub struct Table<'a> {
    pub columns: Vec<Column<'a>>,
    pub ignores_case: bool,
    pub strength: Option<usize>,
    /// Columns to cover at a strength of their own.
    pub groups: Vec<(Vec<usize>, usize)>,
    /// Rows that the suite must hold, as pairs of a column and a value.
    pub seeds: Vec<(&'a str, Vec<(usize, usize)>)>,
    /// What every row satisfies.
    constraints: Vec<(&'a str, Formula)>,
    positions: HashMap<String, usize>,
    value_count: usize,
    constraint_size: usize,
}

pub struct Column<'a> {
    pub at: &'a str,
    pub name: String,
    pub values: Vec<Value<'a>>,
}

#[derive(Clone)]
pub struct Value<'a> {
    pub at: &'a str,
    /// What constraints compare, and a test receives.
    pub text: String,
    /// Each way that a row may show it. The first names it.
    pub spellings: Vec<String>,
    pub marks: Marks,
}

impl<'a> Value<'a> {
    pub fn new(at: &'a str, text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            at,
            spellings: vec![text.clone()],
            text,
            marks: Marks::default(),
        }
    }

    pub fn is_invalid(&self) -> bool {
        self.marks.role == Role::CombinedError
    }
}

/// Refuses a parameter of `count` values before they are made.
pub fn check_size(at: &str, count: usize) -> Parsed<'_, ()> {
    let message = || format!("a parameter may have at most {MAX_PARAMETER_VALUES} values");
    match count > MAX_PARAMETER_VALUES {
        true => Err(Fault::new(
            at,
            message(),
            "keep one value for each class that behaves alike",
        )),
        false => Ok(()),
    }
}

impl<'a> Table<'a> {
    /// `text` as names and values are compared.
    pub fn folded(&self, text: &str) -> String {
        if self.ignores_case {
            text.to_lowercase()
        } else {
            text.to_owned()
        }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(&self.folded(name)).copied()
    }

    pub fn suggest_column(&self, name: &str) -> String {
        let known = self.columns.iter().map(|column| column.name.as_str());
        cp_lang::suggest::help(name, "parameters", known)
    }

    /// Whether it has so many values that reading on is pointless.
    pub fn is_overfull(&self) -> bool {
        self.value_count > MAX_VALUES
    }

    pub fn add_column(&mut self, reader: &mut Reader<'a>, column: Column<'a>) {
        self.value_count += column.values.len();
        if self.is_overfull() {
            let message = format!("a model may have at most {MAX_VALUES} values");
            return reader.error(column.at, message, "split it into smaller models");
        }
        if let Some(first) = self.position(&column.name) {
            return reader.duplicate("parameters", column.at, self.columns[first].at);
        }
        if column.values.iter().all(Value::is_invalid) {
            let message = format!("`{}` has no valid value", column.name);
            reader.error(
                column.at,
                message,
                "add one: a row holds at most one invalid value",
            );
        }
        self.positions
            .insert(self.folded(&column.name), self.columns.len());
        self.columns.push(column);
    }

    /// Covers some columns at a strength of their own, which is written `at`.
    pub fn add_group(
        &mut self,
        reader: &mut Reader<'a>,
        at: &'a str,
        columns: Vec<usize>,
        strength: usize,
    ) {
        self.warn_if_weaker(reader, at, strength);
        self.groups.push((columns, strength));
    }

    pub fn warn_if_weaker(&self, reader: &mut Reader<'a>, at: &'a str, strength: usize) {
        let overall = self.strength.unwrap_or(2);
        if strength < overall {
            let message = format!(
                "order {strength} has no effect, as all parameters are covered at order {overall}"
            );
            let help = format!(
                "remove it, or pass `--strength {strength}` and give the others a higher order"
            );
            reader.warn("ignored-order", at, message, help);
        }
    }

    pub fn constrain(&mut self, at: &'a str, formula: Formula) -> Parsed<'a, ()> {
        self.constraint_size += formula.size();
        if self.is_overconstrained() {
            let message =
                format!("written out, the constraints name over {MAX_CONSTRAINT_SIZE} values");
            return Err(Fault::new(
                at,
                message,
                "compare parameters that have fewer values",
            ));
        }
        match formula.as_constant() {
            Some(true) => {}
            Some(false) => {
                let message = "this constraint excludes everything: no values satisfy it";
                return Err(Fault::new(at, message, "correct or remove it"));
            }
            None => self.constraints.push((at, formula)),
        }
        Ok(())
    }

    /// Whether its constraints are so large that reading on is pointless.
    pub fn is_overconstrained(&self) -> bool {
        self.constraint_size > MAX_CONSTRAINT_SIZE
    }

    pub fn aliases(&self) -> BTreeMap<(usize, usize), Vec<String>> {
        let mut aliases = BTreeMap::new();
        for (category, column) in self.columns.iter().enumerate() {
            let values = column.values.iter().enumerate();
            for (choice, value) in values.filter(|(_, value)| value.spellings.len() > 1) {
                aliases.insert((category, choice), value.spellings.clone());
            }
        }
        aliases
    }

    pub fn declare(self, reader: &mut Reader<'a>) -> Declaration {
        let mut declaration = Declaration::default();
        if let Some(strength) = self.strength {
            declaration.options.criterion = Criterion::Strength(strength);
        }
        let mut namer = Namer::default();
        for column in self.columns {
            column.declare(reader, &mut namer, &mut declaration);
        }
        let categories = &declaration.categories;
        for (at, formula) in self.constraints {
            let (selector, site) = ((!formula).selector(categories), reader.site(at));
            declaration.exclusions.push(Guard { selector, site });
        }
        for (columns, strength) in self.groups {
            declaration.combinations.push(Combination {
                strength: (strength < columns.len()).then_some(strength),
                categories: columns
                    .iter()
                    .map(|&at| categories[at].name.clone())
                    .collect(),
            });
        }
        for (at, cells) in self.seeds {
            let names = |(column, value): (usize, usize)| {
                let category = &categories[column];
                (category.name.clone(), category.choices[value].name.clone())
            };
            let choices = cells.into_iter().map(names).collect();
            declaration.seeds.push(Seed {
                choices,
                site: reader.site(at),
            });
        }
        declaration
    }
}

impl<'a> Column<'a> {
    /// Adds a parameter, and the category that lists its values.
    pub fn declare(
        self,
        reader: &mut Reader<'a>,
        namer: &mut Namer,
        declaration: &mut Declaration,
    ) {
        let name = namer.name(&self.name, "p", reader.site(self.at));
        let (ty, literals) = self.literals();
        let mut choice_namer = Namer::default();
        let choice = |(value, literal): (Value<'a>, String)| {
            let mut name = choice_namer.name(&value.text, "_", reader.site(value.at));
            name.label = value
                .spellings
                .into_iter()
                .next()
                .filter(|label| *label != name.text);
            let meaning = Meaning::Value(reader.code(&literal, value.at));
            Choice {
                name,
                meaning,
                marks: value.marks,
            }
        };
        declaration.categories.push(Category {
            name: name.clone(),
            lists: Some(declaration.parameters.len()),
            choices: self.values.into_iter().zip(literals).map(choice).collect(),
            ..Category::default()
        });
        let ty = reader.code(ty, self.at);
        declaration.add_parameter(name, ty, false);
    }

    /// The narrowest Rust type that loses nothing: `007` and `1.10` stay text.
    fn literals(&self) -> (&'static str, Vec<String>) {
        let each = |literal: fn(&str) -> Option<String>| -> Option<Vec<String>> {
            self.values
                .iter()
                .map(|value| literal(&value.text))
                .collect()
        };
        let boolean =
            |text: &str| Some(text.to_ascii_lowercase().parse::<bool>().ok()?.to_string());
        let integer =
            |text: &str| Some(text.parse::<i64>().ok()?.to_string()).filter(|n| n == text);
        let float = |text: &str| {
            let number = text
                .parse::<f64>()
                .ok()
                .filter(|number| number.is_finite())?;
            let literal = format!("{number:?}");
            (literal == text || number.to_string() == text).then_some(literal)
        };
        let texts = || {
            self.values
                .iter()
                .map(|value| format!("{:?}", value.text))
                .collect()
        };
        (each(boolean).map(|literals| ("bool", literals)))
            .or_else(|| Some(("i64", each(integer)?)))
            .or_else(|| Some(("f64", each(float)?)))
            .unwrap_or_else(|| ("&str", texts()))
    }
}
