//! Cases as a table, as separated values and as JSON.

mod separated;
mod shown;

use cp_engine::call::{Outcome, Outcomes, conditionals};
use cp_engine::spec::{Spec, cells_of};
use cp_engine::suite::{Case, Coverage, Input, Kind, Suite};
use itertools::Itertools;
use serde::Serialize;

pub use self::separated::Separator;
use self::shown::Shown;
use crate::console::counted;
use crate::json::Object;
use crate::specification::Specification;
use crate::table::Table;

/// In a column for a category that the frame leaves out.
const LEFT_OUT: &str = "<n/a>";

pub struct Cases<'a> {
    specification: &'a Specification,
    spec: &'a Spec,
    cases: &'a [Case],
    /// For each parameter, the values of its list.
    lists: Vec<Vec<Shown>>,
    outcomes: Outcomes<'a>,
}

#[derive(Serialize)]
pub struct CaseJson {
    pub name: String,
    pub kind: &'static str,
    pub frame: Object<String>,
    pub inputs: Object<serde_json::Value>,
    pub rust: Object<String>,
    /// The Rust for each `#[expected]` parameter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Object<String>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub example: bool,
    /// The `cfg` and `cfg_attr` attributes of its example and its choices.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cfg: Vec<String>,
}

impl<'a> Cases<'a> {
    pub fn new(specification: &'a Specification, spec: &'a Spec, cases: &'a [Case]) -> Self {
        let categories = &specification.declaration().categories;
        let values = |column: usize| {
            categories[column]
                .choices
                .iter()
                .map(Shown::listed)
                .collect()
        };
        let lists = spec
            .parameters
            .iter()
            .map(|parameter| parameter.list.map(values).unwrap_or_default());
        Self {
            specification,
            spec,
            cases,
            lists: lists.collect(),
            outcomes: Outcomes::unchecked(specification.declaration(), cases),
        }
    }

    pub fn table(&self) -> Table {
        if self.specification.model().is_some() && self.has_only_choices() {
            let mut rows = self.choice_table().into_iter();
            let mut table = Table::new(
                ["#".to_owned()]
                    .into_iter()
                    .chain(rows.next().unwrap_or_default()),
            );
            for (index, row) in rows.enumerate() {
                table.row([(index + 1).to_string()].into_iter().chain(row));
            }
            return table;
        }
        let mut parameters: Vec<usize> = (0..self.spec.parameters.len()).collect();
        parameters.sort_by_key(|&index| self.spec.parameters[index].is_environment);
        let heading = |&index: &usize| {
            let parameter = &self.spec.parameters[index];
            format!(
                "{}{}",
                if parameter.is_environment { "env " } else { "" },
                parameter.name.shown()
            )
        };
        let has_cfg = self.specification.declaration().has_conditionals();
        let categories = self
            .unlisted()
            .map(|column| format!("[{}]", self.spec.categories[column].name.shown()));
        let mut table = Table::new(
            ["case".to_owned()]
                .into_iter()
                .chain(categories)
                .chain(parameters.iter().map(heading))
                .chain(self.expected_names().map(|name| format!("=> {name}")))
                .chain(has_cfg.then(|| "cfg".to_owned())),
        );
        for case in self.cases {
            let choices = self
                .unlisted()
                .map(|column| self.choice(case, column).unwrap_or("-").to_owned());
            let inputs = parameters.iter().map(|&index| self.input(case, index).rust);
            let cells = choices.chain(inputs).chain(self.expected(case));
            let cfg = has_cfg.then(|| self.cfg(case).join(" "));
            table.row([case.name.clone()].into_iter().chain(cells).chain(cfg));
        }
        table
    }

    pub fn separated(&self, separator: Separator) -> String {
        let as_pict = self.has_only_choices() && self.specification.model().is_some();
        separator.join(&self.rows(), as_pict)
    }

    /// A header, and the text of each case below it.
    pub fn rows(&self) -> Vec<Vec<String>> {
        if self.has_only_choices() {
            return self.choice_table();
        }
        let spec = self.spec;
        let mut header = vec!["case.name".to_owned(), "case.kind".to_owned()];
        header.extend(
            spec.parameters
                .iter()
                .map(|parameter| parameter.name.shown().to_owned()),
        );
        header.extend(
            self.unlisted()
                .map(|column| format!("frame.{}", spec.categories[column].name.shown())),
        );
        header.extend(self.expected_names().map(|name| format!("expected.{name}")));
        let mut rows = vec![header];
        for case in self.cases {
            let mut row = vec![case.name.clone(), kind_name(case.kind).to_owned()];
            row.extend((0..spec.parameters.len()).map(|index| self.input(case, index).unquoted()));
            row.extend(
                self.unlisted()
                    .map(|column| self.choice(case, column).unwrap_or_default().to_owned()),
            );
            row.extend(self.expected(case));
            rows.push(row);
        }
        rows
    }

    pub fn json(&self) -> Vec<CaseJson> {
        let spec = self.spec;
        let describe = |case: &Case| {
            let inputs: Vec<Shown> = (0..spec.parameters.len())
                .map(|index| self.input(case, index))
                .collect();
            let names = || {
                spec.parameters
                    .iter()
                    .map(|parameter| parameter.name.shown())
            };
            CaseJson {
                name: case.name.clone(),
                kind: kind_name(case.kind),
                frame: cells_of(&case.frame)
                    .map(|cell| {
                        (
                            spec.categories[cell.column].name.shown(),
                            spec.choice(cell).name.shown().to_owned(),
                        )
                    })
                    .collect(),
                inputs: names()
                    .zip(
                        inputs
                            .iter()
                            .map(|input| input.json(&spec.conditions.types)),
                    )
                    .collect(),
                rust: names()
                    .zip(inputs.into_iter().map(|input| input.rust))
                    .collect(),
                expected: (self.expected_names().next())
                    .map(|_| self.expected_names().zip(self.expected(case)).collect()),
                example: spec.example(&case.name).is_some(),
                cfg: self.cfg(case),
            }
        };
        self.cases.iter().map(describe).collect()
    }

    /// Whether a row of choices says everything: no input is solved for.
    fn has_only_choices(&self) -> bool {
        let spec = self.spec;
        spec.parameters
            .iter()
            .all(|parameter| parameter.list.is_some())
            && spec.examples.is_empty()
            && self.expected_names().next().is_none()
            && (spec.parameters.is_empty() || self.unlisted().next().is_none())
    }

    /// A header and a row of values per case, as PICT prints them.
    fn choice_table(&self) -> Vec<Vec<String>> {
        let categories = &self.spec.categories;
        let mut uses: Vec<Vec<usize>> = categories
            .iter()
            .map(|category| vec![0; category.choices.len()])
            .collect();
        let mut rows = vec![
            categories
                .iter()
                .map(|category| category.name.shown().to_owned())
                .collect(),
        ];
        for case in self.cases {
            let cell = |column: usize| match (
                self.specification.model(),
                categories[column].lists,
                case.frame[column],
            ) {
                (Some(model), _, Some(choice)) => {
                    uses[column][choice] += 1;
                    model
                        .spelling(column, choice, uses[column][choice] - 1)
                        .to_owned()
                }
                (None, Some(parameter), _) => self.input(case, parameter).unquoted(),
                _ => self.choice(case, column).unwrap_or(LEFT_OUT).to_owned(),
            };
            rows.push((0..categories.len()).map(cell).collect());
        }
        rows
    }

    /// The categories that are more than a parameter's list.
    fn unlisted(&self) -> impl Iterator<Item = usize> {
        (0..self.spec.categories.len())
            .filter(|&column| self.spec.categories[column].lists.is_none())
    }

    fn choice(&self, case: &Case, column: usize) -> Option<&str> {
        Some(
            self.spec.categories[column].choices[case.frame[column]?]
                .name
                .shown(),
        )
    }

    fn expected_names(&self) -> impl Iterator<Item = &str> {
        let expected = self.specification.declaration().expected.iter();
        expected.map(|parameter| parameter.name.shown())
    }

    fn expected(&self, case: &Case) -> impl Iterator<Item = String> {
        self.outcomes.of(case).into_iter().map(Outcome::text)
    }

    fn cfg(&self, case: &Case) -> Vec<String> {
        let conditionals = conditionals(self.specification.declaration(), case);
        conditionals
            .iter()
            .map(ToString::to_string)
            .unique()
            .collect()
    }

    fn input(&self, case: &Case, parameter: usize) -> Shown {
        match &case.inputs[parameter] {
            Input::Listed(position) => self.lists[parameter][*position].clone(),
            &Input::Given(example) => {
                let given = &self.specification.declaration().examples[example].inputs[parameter];
                Shown::written(given.as_ref().expect("the example gives the input"))
            }
            Input::Solved(value) => Shown::solved(
                value,
                &self.spec.parameters[parameter],
                &self.spec.conditions.types,
            ),
        }
    }
}

/// A suite in one line.
pub fn summary(spec: &Spec, suite: &Suite) -> String {
    if spec.is_table {
        return counted(suite.cases.len(), "example");
    }
    let Coverage { required, covered } = suite.coverage;
    format!(
        "{}, {}, {covered} of {required} combinations covered",
        spec.options.criterion,
        counted(suite.cases.len(), "case"),
    )
}

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Ordinary => "ordinary",
        Kind::Single => "single",
        Kind::Error => "error",
        Kind::Leftover => "leftover",
    }
}
