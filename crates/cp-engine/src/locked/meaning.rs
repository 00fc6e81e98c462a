//! What a locked suite depends on, as a file records it.

use std::collections::{BTreeSet, HashMap};

use super::Json;
use super::canonical::canonical;
use cp_lang::declaration::{self, Category, Choice, Declaration, Guard, Role};
use cp_lang::options::{Criterion, Inputs};

/// For each part of a specification, such as `choice day.d29`, a set of pieces of Rust.
///
/// Left out is whatever cannot make a case invalid or a suite incomplete: descriptions, the order
/// of declarations, weights, limits, how the search is run, outcomes, and a choice's
/// unconditional `ignore` or `should_panic`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Meaning(Vec<(String, Vec<String>)>);

impl Meaning {
    /// `declaration` has been resolved, which is when its definitions are reached.
    pub fn of(declaration: &Declaration) -> Self {
        let options = &declaration.options;
        let mut meaning = Self::default();
        meaning.add("criterion", [options.criterion.to_string()]);
        let inputs = match options.inputs {
            Inputs::Simplest => None,
            Inputs::Boundaries => Some("boundaries".to_owned()),
            Inputs::Varied => Some("varied".to_owned()),
            Inputs::Random(count) => Some(format!("random({count})")),
        };
        meaning.add("inputs", inputs);
        meaning.add("budget", options.budget.map(|budget| budget.to_string()));
        for (index, parameter) in declaration.parameters.iter().enumerate() {
            let lists_it = |category: &Category| category.lists == Some(index);
            if !declaration.categories.iter().any(lists_it) {
                let key = format!("parameter {}", parameter.name.text);
                meaning.add(key, [parameter.ty.text.clone()]);
            }
        }
        let givens = declaration.givens.iter();
        let givens = givens.map(|(path, value)| format!("{} = {}", path.text, value.text));
        meaning.add("given", givens);
        let defines = declaration.defines.iter();
        let defines = defines.map(|(name, code)| format!("{} = {}", name.text, code.text));
        meaning.add("define", defines);
        let assumptions = declaration.assumptions.iter();
        meaning.add("assume", assumptions.map(|code| code.text.clone()));
        let exclusions = declaration.exclusions.iter();
        meaning.add(
            "exclude",
            exclusions.map(|guard| guard.selector.to_string()),
        );
        let combinations = declaration.combinations.iter().map(|combination| {
            let names = combination.categories.iter().map(|name| name.text.as_str());
            Vec::from_iter(BTreeSet::from_iter(names)).join(", ")
        });
        meaning.add("combine", combinations);
        for category in &declaration.categories {
            meaning.add_category(category, options.criterion);
        }
        for example in &declaration.examples {
            let inputs = declaration.parameters.iter().zip(&example.inputs);
            let inputs = inputs.filter_map(|(parameter, value)| {
                Some(format!(
                    "{} = {}",
                    parameter.name.text,
                    value.as_ref()?.text
                ))
            });
            let mark = if example.is_dependable() {
                "#[example]"
            } else {
                "#[example(uncounted)]"
            };
            meaning.add(
                example_key(&example.name.text),
                inputs.chain([mark.to_owned()]),
            );
        }
        let makes = declaration.definitions.makes().into_iter();
        meaning.add(
            "make",
            makes.map(|it| format!("{} = {}", it.ty.text, it.constructor.text)),
        );
        for (identity, texts) in declaration.definitions.texts() {
            meaning.add(format!("definition {identity}"), texts);
        }
        meaning
    }

    fn add(&mut self, key: impl Into<String>, parts: impl IntoIterator<Item = String>) {
        let parts: Vec<String> = parts.into_iter().collect();
        if !parts.is_empty() {
            self.0.push((key.into(), parts));
        }
    }

    fn add_category(&mut self, category: &Category, criterion: Criterion) {
        let name = &category.name.text;
        // Without a mark, the order of the choices says which is the base.
        let has_base = category.choices.iter().any(|choice| choice.marks.base);
        let is_based_on_order =
            criterion == Criterion::BaseChoice && !has_base && !category.automatic;
        let order = (is_based_on_order || category.ordered).then(|| {
            let names = category
                .choices
                .iter()
                .map(|choice| choice.name.text.as_str());
            let mark = if category.ordered { "ordered" } else { "order" };
            format!("#[{mark}({})]", Vec::from_iter(names).join(", "))
        });
        let marks = [
            category.automatic.then(|| "#[auto]".to_owned()),
            category.lists.map(|_| "#[values]".to_owned()),
            category.partial.then(|| "#[partial]".to_owned()),
            category.when.as_ref().map(when),
            order,
        ];
        self.add(format!("category {name}"), marks.into_iter().flatten());
        // The conditions behind `#[auto]` are ours, and a release may spell them differently.
        for choice in category.choices.iter().filter(|_| !category.automatic) {
            self.add(choice_key(name, &choice.name.text), choice_parts(choice));
        }
    }

    /// How this differs from `recorded`, a sentence for each part. Empty if it means the same.
    pub fn changes_since(&self, recorded: &Meaning) -> Vec<String> {
        let mut before: HashMap<&String, &Vec<String>> =
            recorded.0.iter().map(|(key, parts)| (key, parts)).collect();
        let mut changes = Vec::new();
        for (key, parts) in &self.0 {
            match before.remove(key) {
                None => changes.push(format!("{} is new", subject(key))),
                Some(old) if is_same(old, parts) => {}
                Some(_) => changes.push(format!("{} has changed", subject(key))),
            }
        }
        let gone = recorded
            .0
            .iter()
            .filter(|(key, _)| before.contains_key(key));
        changes.extend(gone.map(|(key, _)| format!("{} is gone", subject(key))));
        changes
    }

    /// The condition or listed value of a choice, apart from its spelling.
    pub fn code_of(&self, category: &str, choice: &str) -> Option<String> {
        let key = choice_key(category, choice);
        let (_, parts) = self.0.iter().find(|(known, _)| *known == key)?;
        let code = parts.iter().find(|part| !part.starts_with("#["))?;
        Some(canonical(code))
    }

    /// What an example gives, apart from its spelling.
    pub fn example(&self, label: &str) -> Option<BTreeSet<String>> {
        let key = example_key(label);
        let (_, parts) = self.0.iter().find(|(known, _)| *known == key)?;
        Some(parts.iter().map(|part| canonical(part)).collect())
    }

    pub(super) fn to_json(&self) -> Json {
        let member = |(key, parts): &(String, Vec<String>)| match &parts[..] {
            [part] => (key.clone(), Json::string(part)),
            _ => {
                let parts = parts.iter().cloned().map(Json::String);
                (key.clone(), Json::Array(parts.collect()))
            }
        };
        Json::Object(self.0.iter().map(member).collect())
    }

    pub(super) fn from_json(json: &Json) -> Option<Self> {
        let Json::Object(members) = json else {
            return None;
        };
        let member = |(key, value): &(String, Json)| {
            let parts = match value {
                Json::Array(parts) => parts,
                part => std::slice::from_ref(part),
            };
            let parts = parts.iter().map(|part| part.text().map(str::to_owned));
            Some((key.clone(), parts.collect::<Option<_>>()?))
        };
        members.iter().map(member).collect::<Option<_>>().map(Self)
    }
}

fn choice_key(category: &str, choice: &str) -> String {
    format!("choice {category}.{choice}")
}

fn example_key(label: &str) -> String {
    format!("example {label}")
}

fn when(guard: &Guard) -> String {
    format!("#[when({})]", guard.selector)
}

fn choice_parts(choice: &Choice) -> Vec<String> {
    let marks = &choice.marks;
    let role = match marks.role {
        Role::Ordinary => marks.base.then_some("#[base]"),
        Role::Single => Some("#[single]"),
        Role::Error => Some("#[error]"),
        Role::CombinedError => Some("#[error(combined)]"),
    };
    let mut parts = Vec::from_iter(role.map(str::to_owned));
    parts.extend(marks.when.as_ref().map(when));
    parts.extend(marks.conditionals.iter().map(|it| format!("#[{it}]")));
    let properties = marks.properties.iter();
    parts.extend(properties.map(|name| format!("#[property({})]", name.text)));
    parts.push(match &choice.meaning {
        declaration::Meaning::Condition(code) | declaration::Meaning::Value(code) => {
            code.text.clone()
        }
        declaration::Meaning::Otherwise(_) => "_".to_owned(),
    });
    parts
}

fn is_same(a: &[String], b: &[String]) -> bool {
    let reduced = |parts: &[String]| BTreeSet::from_iter(parts.iter().map(|part| canonical(part)));
    a == b || reduced(a) == reduced(b)
}

fn subject(key: &str) -> String {
    match key.split_once(' ') {
        Some((kind, name)) => format!("{kind} `{name}`"),
        None if key == "criterion" => "the criterion".to_owned(),
        None => format!("`{key}`"),
    }
}
