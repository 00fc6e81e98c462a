//! A drafted specification, and its text.

use std::fmt::Write;

use super::trace::uses_name;

#[derive(Clone, Default)]
pub struct Spec {
    pub name: String,
    /// The lines of its doc comment.
    pub description: Vec<String>,
    /// `None` if there is nothing to vary.
    pub budget: Option<usize>,
    /// Those that no condition uses are not written.
    pub defines: Vec<(String, String)>,
    pub assumptions: Vec<Assumption>,
    /// The most telling first.
    pub categories: Vec<Category>,
    pub parameters: Vec<Parameter>,
    pub body: Vec<String>,
    pub is_deprecated: bool,
}

#[derive(Clone)]
pub struct Assumption {
    pub condition: String,
    /// Whether it bounds a size, so that the tests are not safe without it.
    pub is_needed: bool,
}

/// The first choice that holds wins, and the last has no condition.
#[derive(Clone, Default)]
pub struct Category {
    pub name: String,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Default)]
pub struct Choice {
    pub name: String,
    pub mark: Option<Mark>,
    pub condition: Option<String>,
    /// The line of the source that it comes from. `None` for a guess.
    pub origin: Option<String>,
    /// How many branches the code has before that line.
    pub rank: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Base,
    Single,
    Error,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub ty: String,
    pub is_mutable: bool,
    pub values: Values,
}

/// Where a parameter's values come from.
#[derive(Clone, PartialEq)]
pub enum Values {
    /// From the categories that mention it, or else from `#[auto]`.
    Solved,
    /// From `#[auto]`, whatever mentions it.
    Auto,
    Listed(Vec<String>),
}

/// What a line of the text states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Define(usize),
    Assumption(usize),
    Category(usize),
    Choice(usize, usize),
    Parameter(usize),
    Other,
}

impl Choice {
    pub fn new(name: impl Into<String>, condition: impl ToString) -> Self {
        Self {
            condition: Some(condition.to_string()),
            ..Self::otherwise(name)
        }
    }

    pub fn otherwise(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    pub fn marked(self, mark: Mark) -> Self {
        let mark = Some(mark);
        Self { mark, ..self }
    }
}

impl Spec {
    /// Whether a condition uses a variable, itself or through a define.
    pub fn depends_on(&self, condition: &str, name: &str) -> bool {
        let mut texts = vec![condition];
        for (define, value) in self.defines.iter().rev() {
            if texts.iter().any(|text| uses_name(text, define)) {
                texts.push(value);
            }
        }
        texts.iter().any(|text| uses_name(text, name))
    }

    fn conditions(&self) -> impl Iterator<Item = &String> {
        let choices = self.categories.iter().flat_map(|it| &it.choices);
        choices.filter_map(|it| it.condition.as_ref())
    }

    pub fn is_auto(&self, parameter: &Parameter) -> bool {
        match parameter.values {
            Values::Solved => !self
                .conditions()
                .any(|it| self.depends_on(it, &parameter.name)),
            Values::Auto => true,
            Values::Listed(_) => false,
        }
    }

    /// From below `#[cp_test]` to the signature's closing bracket.
    pub fn lines(&self) -> Vec<(Part, String)> {
        let mut lines = Vec::new();
        let assumed = self.assumptions.iter().map(|it| &it.condition);
        for (index, (name, value)) in self.defines.iter().enumerate() {
            if (self.conditions().chain(assumed.clone())).any(|it| self.depends_on(it, name)) {
                lines.push((Part::Define(index), format!("#[define({name} = {value})]")));
            }
        }
        for (index, condition) in assumed.enumerate() {
            lines.push((Part::Assumption(index), format!("#[assume({condition})]")));
        }
        for (index, category) in self.categories.iter().enumerate() {
            category.write(index, &mut lines);
        }
        lines.push((Part::Other, format!("fn {}(", self.name)));
        for (index, parameter) in self.parameters.iter().enumerate() {
            let attribute = match &parameter.values {
                Values::Listed(values) => format!("#[values({})] ", values.join(", ")),
                _ if self.is_auto(parameter) => "#[auto] ".to_owned(),
                _ => String::new(),
            };
            let keyword = if parameter.is_mutable { "mut " } else { "" };
            let line = format!(
                "    {attribute}{keyword}{}: {},",
                parameter.name, parameter.ty
            );
            lines.push((Part::Parameter(index), line));
        }
        lines.push((Part::Other, ")".to_owned()));
        lines
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for line in &self.description {
            let _ = writeln!(text, "{}", format!("/// {line}").trim_end());
        }
        let criterion = self.budget.map(|it| format!("thorough, budget = {it}, "));
        let _ = writeln!(
            text,
            "#[cp_test({}locked, snapshot)]",
            criterion.unwrap_or_default()
        );
        if self.is_deprecated {
            text += "#[allow(deprecated)]\n";
        }
        let lines: Vec<String> = self.lines().into_iter().map(|it| it.1).collect();
        let body: String = self
            .body
            .iter()
            .map(|it| format!("        {it}\n"))
            .collect();
        format!(
            "{text}{} -> Outcome {{\n    outcome(|| {{\n{body}    }})\n}}\n",
            lines.join("\n")
        )
    }
}

impl Category {
    fn write(&self, index: usize, lines: &mut Vec<(Part, String)>) {
        let ordered = if self.choices.len() > 2 {
            "#[ordered] "
        } else {
            ""
        };
        lines.push((
            Part::Category(index),
            format!("#[category({ordered}{} {{", self.name),
        ));
        let mut last_origin = None;
        for (position, choice) in self.choices.iter().enumerate() {
            let part = Part::Choice(index, position);
            let is_first_guess =
                choice.origin.is_none() && last_origin.is_some() && choice.condition.is_some();
            match &choice.origin {
                Some(origin) if last_origin != Some(origin) => {
                    lines.push((part, format!("    /// {origin}")))
                }
                _ if is_first_guess => lines.push((part, "    // Guessed:".to_owned())),
                _ => {}
            }
            last_origin = choice.origin.as_ref();
            let mark = match choice.mark {
                Some(Mark::Base) => "#[base] ",
                Some(Mark::Single) => "#[single] ",
                Some(Mark::Error) => "#[error] ",
                None => "",
            };
            let condition = choice.condition.as_deref().unwrap_or("_");
            lines.push((part, format!("    {mark}{}: {condition},", choice.name)));
        }
        lines.push((Part::Category(index), "})]".to_owned()));
    }

    /// The first error that stands before a choice here, but after it in the code. Errors come first,
    /// which is wrong for arms such as `Some(77) => Ok(..), Some(_) => Err(..)`.
    pub fn error_ahead_of(&self, position: usize) -> Option<usize> {
        let choice = &self.choices[position];
        let is_ahead = |it: &Choice| it.mark == Some(Mark::Error) && it.rank > choice.rank;
        let is_traced = choice.rank.is_some() && choice.condition.is_some();
        (self.choices[..position].iter().position(is_ahead)).filter(|_| is_traced)
    }

    /// Removes a choice. If that is the `_`, the one before takes its place.
    pub fn remove(&mut self, position: usize) {
        self.choices.remove(position);
        if let Some(last) = self.choices.last_mut() {
            last.condition = None;
        }
    }
}
