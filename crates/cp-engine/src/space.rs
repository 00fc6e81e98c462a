//! The rules of a valid frame, as separate facts that make up a covering-array space.

use std::collections::BTreeSet;

use cp_cover::{Column, Feasibility, Row, Space};

use crate::spec::{Category, Cell, Choice, Formula, Frame, Rule, Spec};
use cp_ir::condition::ConditionId;
use cp_lang::declaration::Role;

/// One restriction on frames. Conflicts are explained as sets of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    /// The frame holds this choice.
    Chosen(Cell),
    /// The frame holds this category's base choice, if the category applies.
    Base(Cell),
    /// The frame does not hold this single or error choice.
    Unwanted(Cell),
    Condition(Cell),
    Assumption(usize),
    Selector(Cell),
    /// A category's `when`.
    Applies(usize),
    Exclusion(usize),
    /// The category is left out only when none of its ordinary choices has a true selector.
    Filled(usize),
}

/// Which frames a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Validity {
    /// Valid frames of ordinary choices.
    Ordinary,
    Valid,
    /// Also frames that leave out categories. A list is always filled, as its parameter is.
    Partial,
}

/// The frames that a set of facts allows.
pub struct Region {
    pub(crate) feasibility: Feasibility,
    /// For each choice, its condition if that is in force.
    pub(crate) conditions: Vec<Vec<Option<ConditionId>>>,
    /// Conditions that hold in every frame.
    pub(crate) always: Vec<ConditionId>,
}

impl Spec {
    pub fn facts(&self, validity: Validity) -> Vec<Fact> {
        let columns = || self.categories.iter().enumerate();
        let cells_where =
            |test: fn(&Choice) -> bool| self.cells().filter(move |&cell| test(self.choice(cell)));
        let mut facts: Vec<Fact> = cells_where(|choice| choice.condition.is_some())
            .map(Fact::Condition)
            .collect();
        facts.extend((0..self.assumptions.len()).map(Fact::Assumption));
        facts.extend(cells_where(|choice| choice.when.is_some()).map(Fact::Selector));
        facts.extend(
            columns()
                .filter(|(_, category)| category.when.is_some())
                .map(|(column, _)| Fact::Applies(column)),
        );
        facts.extend((0..self.exclusions.len()).map(Fact::Exclusion));
        let must_fill =
            |category: &Category| validity != Validity::Partial || category.lists.is_some();
        facts.extend(
            columns()
                .filter(|(_, category)| must_fill(category))
                .map(|(column, _)| Fact::Filled(column)),
        );
        if validity == Validity::Ordinary {
            facts.extend(cells_where(|choice| !choice.is_ordinary()).map(Fact::Unwanted));
        }
        facts
    }

    /// The frames that satisfy `facts` and `rules`, for inputs that satisfy `always`. Those
    /// conditions must be satisfiable, and mention only parameters of one category.
    pub fn region(
        &self,
        facts: &[Fact],
        mut rules: Vec<Formula>,
        mut always: Vec<ConditionId>,
    ) -> Region {
        let column = |category: &Category| Column {
            values: category.choices.len(),
            optional: true,
        };
        let mut columns: Vec<Column> = self.categories.iter().map(column).collect();
        let mentioned: Vec<Vec<usize>> = (0..columns.len())
            .map(|column| self.parameters_of(&self.conditions_of(self.cells_in(column))))
            .collect();
        let linked = self.linked_categories(&mentioned, !always.is_empty());
        let mut conditions: Vec<_> = columns
            .iter()
            .map(|column| vec![None; column.values])
            .collect();
        for &fact in facts {
            match fact {
                Fact::Condition(cell) => {
                    conditions[cell.column][cell.value] = self.choice(cell).condition
                }
                Fact::Assumption(index) => always.push(self.assumptions[index].condition),
                Fact::Filled(column) if self.categories[column].always_applies() => {
                    columns[column].optional = false
                }
                _ => rules.extend(self.formula(fact)),
            }
        }
        let space = Space {
            columns,
            rules,
            linked,
            neighbourhoods: self.neighbourhoods(&mentioned),
        };
        Region {
            feasibility: Feasibility::new(space),
            conditions,
            always,
        }
    }

    /// A fact about choices as a formula. Facts about inputs have none.
    pub(crate) fn formula(&self, fact: Fact) -> Option<Formula> {
        let when = |column: usize| selector(&self.categories[column].when);
        Some(match fact {
            Fact::Condition(_) | Fact::Assumption(_) => return None,
            Fact::Chosen(cell) => Formula::Is(cell),
            Fact::Base(cell) => implies(when(cell.column), Formula::Is(cell)),
            Fact::Unwanted(cell) => not(Formula::Is(cell)),
            Fact::Selector(cell) => implies(Formula::Is(cell), selector(&self.choice(cell).when)),
            Fact::Applies(column) => implies(not(self.left_out(column)), when(column)),
            Fact::Exclusion(index) => not(self.exclusions[index].formula.clone()),
            Fact::Filled(column) => implies(
                self.left_out(column),
                not(self.categories[column].applies()),
            ),
        })
    }

    /// Two tiers of preferences: no error choice, and then none that is single or conditional.
    pub(crate) fn prefer_ordinary(&self) -> [Vec<Formula>; 2] {
        let avoid = |test: fn(&Choice) -> bool| {
            let cells = self.cells().filter(|&cell| test(self.choice(cell)));
            cells
                .filter_map(|cell| self.formula(Fact::Unwanted(cell)))
                .collect()
        };
        [
            avoid(|choice| choice.role.is_error()),
            avoid(|choice| choice.role == Role::Single || choice.platforms.is_some()),
        ]
    }

    pub(crate) fn left_out(&self, column: usize) -> Formula {
        Formula::Is(Cell {
            column,
            value: self.categories[column].choices.len(),
        })
    }

    pub(crate) fn frame_of(&self, row: &Row) -> Frame {
        let choice = |(&value, category): (&usize, &Category)| {
            (value < category.choices.len()).then_some(value)
        };
        row.iter().zip(&self.categories).map(choice).collect()
    }

    /// Groups of categories whose conditions share parameters, directly or through assumptions.
    /// `mentioned` has each category's parameters.
    fn linked_categories(&self, mentioned: &[Vec<usize>], is_restricted: bool) -> Vec<Vec<usize>> {
        let assumed = self
            .assumptions
            .iter()
            .map(|assumption| self.conditions.parameters(assumption.condition));
        let mut group_of: Vec<usize> = (0..self.parameters.len()).collect();
        for together in mentioned.iter().map(Vec::as_slice).chain(assumed) {
            for pair in together.windows(2) {
                let (kept, merged) = (group_of[pair[0]], group_of[pair[1]]);
                if kept != merged {
                    group_of
                        .iter_mut()
                        .filter(|group| **group == merged)
                        .for_each(|group| *group = kept);
                }
            }
        }
        let mut groups = vec![Vec::new(); self.parameters.len()];
        for (column, parameters) in mentioned.iter().enumerate() {
            if let Some(&first) = parameters.first() {
                groups[group_of[first]].push(column);
            }
        }
        // Verification has shown that each choice can hold on its own, except those of `#[auto]`.
        let may_be_impossible = |&column: &usize| self.categories[column].automatic;
        groups.retain(|group| {
            group.len() > usize::from(!is_restricted) || group.iter().any(may_be_impossible)
        });
        groups
    }

    /// Sets of categories that are likely to conflict: those about no other parameters than one
    /// category or assumption is. Where that finds none, those that share a parameter.
    fn neighbourhoods(&self, mentioned: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let mut users = vec![Vec::new(); self.parameters.len()];
        for (column, parameters) in mentioned.iter().enumerate() {
            parameters
                .iter()
                .for_each(|&index| users[index].push(column));
        }
        let touching = |scope: &[usize]| {
            let mut columns: Vec<usize> = scope
                .iter()
                .flat_map(|&index| &users[index])
                .copied()
                .collect();
            columns.sort_unstable();
            columns.dedup();
            columns
        };
        let assumed = (self.assumptions.iter())
            .map(|assumption| self.conditions.parameters(assumption.condition));
        let scopes: BTreeSet<&[usize]> =
            mentioned.iter().map(Vec::as_slice).chain(assumed).collect();
        let mut found = BTreeSet::new();
        let mut is_settled = vec![false; users.len()];
        for scope in &scopes {
            let mut columns = touching(scope);
            columns.retain(|&column| mentioned[column].iter().all(|index| scope.contains(index)));
            if columns.len() > 1 {
                scope.iter().for_each(|&index| is_settled[index] = true);
                found.insert(columns);
            }
        }
        for scope in scopes {
            if scope.iter().any(|&index| !is_settled[index]) {
                found.insert(touching(scope));
                found.extend(scope.iter().map(|&index| users[index].clone()));
            }
        }
        found
            .into_iter()
            .filter(|columns| columns.len() > 1)
            .collect()
    }
}

impl Category {
    /// True where the category must be filled.
    pub fn applies(&self) -> Formula {
        let ordinary = self.choices.iter().filter(|choice| choice.is_ordinary());
        let some_choice = Formula::Any(ordinary.map(|choice| selector(&choice.when)).collect());
        Formula::All(vec![selector(&self.when), some_choice])
    }

    pub fn always_applies(&self) -> bool {
        self.when.is_none()
            && self
                .choices
                .iter()
                .any(|choice| choice.is_ordinary() && choice.when.is_none())
    }
}

pub fn selector(rule: &Option<Rule>) -> Formula {
    rule.as_ref()
        .map_or(Formula::All(Vec::new()), |rule| rule.formula.clone())
}

pub fn not(formula: Formula) -> Formula {
    Formula::Not(Box::new(formula))
}

fn implies(premise: Formula, conclusion: Formula) -> Formula {
    Formula::Any(vec![not(premise), conclusion])
}
