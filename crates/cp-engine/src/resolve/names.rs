//! Looks up the categories, choices and properties that selectors name.

use std::collections::{BTreeMap, HashMap};

use crate::spec::{Cell, Formula, Interaction, Rule};
use cp_lang::declaration::{Combination, Declaration, Guard, Name, Seed, Selector};
use cp_lang::finding::Finding;
use cp_lang::suggest;

pub(super) struct Names<'a> {
    declaration: &'a Declaration,
    columns: HashMap<&'a str, usize>,
    values: HashMap<(usize, &'a str), usize>,
    properties: BTreeMap<&'a str, Vec<Cell>>,
    findings: &'a mut Vec<Finding>,
}

impl<'a> Names<'a> {
    pub(super) fn new(declaration: &'a Declaration, findings: &'a mut Vec<Finding>) -> Self {
        let (columns, values, properties) = Default::default();
        let mut names = Self {
            declaration,
            columns,
            values,
            properties,
            findings,
        };
        for (column, category) in declaration.categories.iter().enumerate() {
            // Choices of a duplicate are found under the first, so that one mistake gives one message.
            let first = *names.columns.entry(&category.name.text).or_insert(column);
            for (value, choice) in category.choices.iter().enumerate() {
                names
                    .values
                    .entry((first, &choice.name.text))
                    .or_insert(value);
                for property in &choice.marks.properties {
                    names
                        .properties
                        .entry(&property.text)
                        .or_default()
                        .push(Cell { column, value });
                }
            }
        }
        names
    }

    /// `owner` is the category that the selector stands in.
    pub(super) fn rule(&mut self, guard: &Guard, owner: Option<usize>) -> Rule {
        Rule {
            formula: self.formula(&guard.selector, owner),
            text: guard.selector.to_string(),
            site: guard.site,
        }
    }

    pub(super) fn combination(&mut self, combination: &Combination) -> Interaction {
        let mut columns: Vec<usize> = combination
            .categories
            .iter()
            .filter_map(|name| self.category(name))
            .collect();
        columns.sort_unstable();
        columns.dedup();
        let strength = combination
            .strength
            .unwrap_or(columns.len())
            .min(columns.len());
        Interaction { columns, strength }
    }

    pub(super) fn seed(&mut self, seed: &Seed) -> Vec<Cell> {
        let mut cells: Vec<Cell> = seed
            .choices
            .iter()
            .filter_map(|(category, choice)| self.choice(category, choice))
            .collect();
        cells.sort_unstable();
        cells
    }

    fn formula(&mut self, selector: &Selector, owner: Option<usize>) -> Formula {
        let (cells, name) = match selector {
            Selector::Not(inner) => return Formula::Not(Box::new(self.formula(inner, owner))),
            Selector::All(parts) => return Formula::All(self.formulas(parts, owner)),
            Selector::Any(parts) => return Formula::Any(self.formulas(parts, owner)),
            Selector::Choice { category, choice } => {
                (Vec::from_iter(self.choice(category, choice)), choice)
            }
            Selector::Property(name) => (self.property(name), name),
        };
        if let Some(own) = cells.iter().find(|cell| Some(cell.column) == owner) {
            let category = self.declaration.categories[own.column].name.shown();
            let message =
                format!("`{selector}` belongs to `{category}`, the category of this selector");
            let help = "a frame holds one choice of a category, so select on other categories only";
            self.findings
                .push(Finding::error("own-category", name.site, message).help(help));
        }
        match cells[..] {
            [cell] => Formula::Is(cell),
            _ => Formula::Any(cells.into_iter().map(Formula::Is).collect()),
        }
    }

    fn formulas(&mut self, selectors: &[Selector], owner: Option<usize>) -> Vec<Formula> {
        selectors
            .iter()
            .map(|selector| self.formula(selector, owner))
            .collect()
    }

    fn category(&mut self, name: &Name) -> Option<usize> {
        let column = self.columns.get(name.text.as_str()).copied();
        if column.is_none() {
            let known = self
                .declaration
                .categories
                .iter()
                .map(|category| category.name.shown());
            let help = suggest::help(name.shown(), "categories", known);
            let message = format!("there is no category `{}`", name.shown());
            self.findings
                .push(Finding::error("unknown-category", name.site, message).help(help));
        }
        column
    }

    fn choice(&mut self, category: &Name, choice: &Name) -> Option<Cell> {
        let column = self.category(category)?;
        let value = self.values.get(&(column, choice.text.as_str())).copied();
        if value.is_none() {
            let choices = &self.declaration.categories[column].choices;
            let help = suggest::help(
                choice.shown(),
                "choices",
                choices.iter().map(|known| known.name.shown()),
            );
            let message = format!("`{}` has no choice `{}`", category.shown(), choice.shown());
            self.findings
                .push(Finding::error("unknown-choice", choice.site, message).help(help));
        }
        Some(Cell {
            column,
            value: value?,
        })
    }

    fn property(&mut self, name: &Name) -> Vec<Cell> {
        if let Some(cells) = self.properties.get(name.text.as_str()) {
            return cells.clone();
        }
        let message = format!("no choice has the property `{}`", name.shown());
        let finding = Finding::error("unknown-property", name.site, message);
        self.findings
            .push(finding.help(self.property_help(&name.text)));
        Vec::new()
    }

    fn property_help(&self, name: &str) -> String {
        let categories = &self.declaration.categories;
        let owner = categories.iter().find(|category| {
            category
                .choices
                .iter()
                .any(|choice| choice.name.text == name)
        });
        let namesake = self
            .columns
            .get(name)
            .and_then(|&column| categories[column].choices.first());
        match (owner, namesake) {
            (Some(owner), _) => format!("did you mean the choice `{}.{name}`?", owner.name.text),
            (_, Some(choice)) => format!(
                "`{name}` is a category: name a choice, as in `{name}.{}`",
                choice.name.text
            ),
            _ if self.properties.is_empty() => {
                format!("write `category.choice`, or put `#[property({name})]` on a choice")
            }
            _ => suggest::help(name, "properties", self.properties.keys().copied()),
        }
    }
}
