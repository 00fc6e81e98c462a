//! Cases and warnings as a file holds them: by name, where the engine has positions.

use super::{Json, values};
use crate::spec::{Spec, cells_of};
use crate::suite::{Case, Input};
use cp_ir::value::Value;
use cp_lang::finding::{Finding, Level, Site};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredCase {
    pub name: String,
    /// Pairs of a category and its choice.
    pub choices: Vec<(String, String)>,
    inputs: Json,
}

impl StoredCase {
    /// `values` has the value of each listed parameter that conditions mention.
    pub fn new(spec: &Spec, case: &Case, values: &[Option<Value>]) -> Self {
        let name_of =
            |column: usize, value: usize| &spec.categories[column].choices[value].name.text;
        let choices = cells_of(&case.frame).map(|cell| {
            let category = spec.categories[cell.column].name.text.clone();
            (category, name_of(cell.column, cell.value).clone())
        });
        let types = &spec.conditions.types;
        let inputs = spec.parameters.iter().zip(&case.inputs).zip(values);
        let inputs = inputs.filter_map(|((parameter, input), value)| {
            let json = match input {
                Input::Solved(value) => values::encode(value, types),
                // The source has it, and the file is stale once that changes.
                Input::Given(_) => return None,
                Input::Listed(position) => {
                    let column = parameter.list?;
                    if case.frame[column].is_some() && value.is_none() {
                        return None;
                    }
                    let name = ("listed", Json::string(name_of(column, *position)));
                    let value = value
                        .as_ref()
                        .map(|value| ("value", values::encode(value, types)));
                    Json::object(std::iter::once(name).chain(value))
                }
            };
            Some((parameter.name.text.as_str(), json))
        });
        Self {
            name: case.name.clone(),
            choices: choices.collect(),
            inputs: Json::object(inputs),
        }
    }

    pub fn choice(&self, category: &str) -> Option<&str> {
        let held = self.choices.iter().find(|(known, _)| known == category);
        held.map(|(_, choice)| choice.as_str())
    }

    /// The name of the value that a listed parameter has.
    pub fn listed(&self, parameter: &str) -> Option<&str> {
        let named = self
            .inputs
            .get(parameter)
            .and_then(|input| input.get("listed"));
        named.and_then(Json::text).or(self.choice(parameter))
    }

    /// Follows a listed value to its new name.
    pub fn relabel(&mut self, parameter: &str, label: &str) {
        let held = self
            .choices
            .iter_mut()
            .find(|(known, _)| known == parameter);
        if let Some((_, choice)) = held {
            label.clone_into(choice);
        }
        if let Json::Object(inputs) = &mut self.inputs {
            inputs.retain(|(known, _)| known != parameter);
            let input = Json::object([("listed", Json::string(label))]);
            inputs.push((parameter.to_owned(), input));
        }
    }

    /// A parameter's value, unless it is listed and no condition mentions it.
    pub fn value(&self, parameter: &str) -> Option<&Json> {
        let input = self.inputs.get(parameter)?;
        match input.get("listed") {
            Some(_) => input.get("value"),
            None => Some(input),
        }
    }

    /// Whether the name can be that of a test. It is the one thing in a file that becomes a token.
    pub fn has_valid_name(&self) -> bool {
        let name = &self.name;
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii();
        name.chars().all(is_allowed)
            && !name.to_lowercase().starts_with("__cp")
            && syn::parse_str::<syn::Ident>(name).is_ok_and(|ident| ident == name)
    }

    pub(super) fn to_json(&self) -> Json {
        let choices = self.choices.iter();
        let choices = choices.map(|(category, choice)| (category.as_str(), Json::string(choice)));
        Json::object([
            ("name", Json::string(&self.name)),
            ("inputs", self.inputs.clone()),
            ("choices", Json::object(choices)),
        ])
    }

    pub(super) fn from_json(json: &Json) -> Option<Self> {
        let (Json::Object(choices), inputs @ Json::Object(_)) =
            (json.get("choices")?, json.get("inputs")?)
        else {
            return None;
        };
        let choice = |(category, choice): &(String, Json)| {
            Some((category.clone(), choice.text()?.to_owned()))
        };
        Some(Self {
            name: json.get("name")?.text()?.to_owned(),
            choices: choices.iter().map(choice).collect::<Option<_>>()?,
            inputs: inputs.clone(),
        })
    }
}

/// A warning that took a solver to find.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StoredWarning {
    code: String,
    /// One of [`anchors`], or empty for the function.
    at: String,
    message: String,
    help: Option<String>,
}

impl StoredWarning {
    pub(super) fn all(spec: &Spec, findings: &[Finding]) -> Vec<Self> {
        let store = |finding: &Finding| {
            let anchor = anchors(spec).find(|(_, site)| *site == finding.site);
            Self {
                code: finding.code.clone(),
                at: anchor.map(|(name, _)| name).unwrap_or_default(),
                message: finding.message.clone(),
                help: finding.help.clone(),
            }
        };
        let warnings = findings
            .iter()
            .filter(|found| found.level == Level::Warning);
        warnings.map(store).collect()
    }

    pub(super) fn finding(&self, spec: &Spec) -> Finding {
        let anchor = anchors(spec).find(|(name, _)| *name == self.at);
        let site = anchor.map_or(spec.name.site, |(_, site)| site);
        let mut finding = Finding::warning(&self.code, site, &self.message);
        finding.help.clone_from(&self.help);
        finding
    }

    pub(super) fn to_json(&self) -> Json {
        let members = [
            ("code", Some(&self.code)),
            ("at", Some(&self.at)),
            ("message", Some(&self.message)),
            ("help", self.help.as_ref()),
        ];
        Json::object(
            (members.into_iter()).filter_map(|(key, text)| Some((key, Json::string(text?)))),
        )
    }

    pub(super) fn from_json(json: &Json) -> Option<Self> {
        let text = |key: &str| json.get(key)?.text().map(str::to_owned);
        Some(Self {
            code: text("code")?,
            at: text("at")?,
            message: text("message")?,
            help: text("help"),
        })
    }
}

/// Names for the places that a warning can point at.
fn anchors(spec: &Spec) -> impl Iterator<Item = (String, Site)> + '_ {
    let categories = spec.categories.iter();
    let categories = categories.map(|it| (format!("category {}", it.name.text), it.name.site));
    let choices = spec.cells().flat_map(|cell| {
        let (path, choice) = (spec.path(cell), spec.choice(cell));
        [
            (format!("choice {path}"), choice.name.site),
            (format!("condition {path}"), choice.site),
        ]
    });
    categories.chain(choices)
}
