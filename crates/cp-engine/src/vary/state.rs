//! The input under repair, held as the variables that facts are evaluated on.

use cp_ir::condition::Conditions;
use cp_ir::layout::{Layout, Pooled};
use cp_ir::term::{Domain, Evaluator, Map, Number, Term, Terms, Variable};
use cp_ir::types::TypeId;
use cp_ir::value::Value;

use super::Values;
use super::draw::Draw;
use super::order::Order;

/// How many places the folds of one check may visit. `(0..n).any(..)` must not run for a huge `n`.
const FUEL: u64 = 4_000;

pub(super) struct State<'a> {
    conditions: &'a Conditions,
    types: Vec<Option<TypeId>>,
    pub(super) values: Evaluator,
    pub(super) order: Order,
    /// By variable, its parameter if that is solved.
    owners: Vec<Option<usize>>,
    /// For the length of a string or sequence, the variables that hold its content.
    pub(super) contents: Map<Variable, Vec<Variable>>,
    /// The strings and sequences within items.
    pub(super) pools: Vec<&'a Pooled>,
    /// The parameters whose variables have changed since they were stored.
    edited: Vec<usize>,
    /// How often facts have been checked.
    pub(super) checks: usize,
    costs: Map<Term, (usize, usize)>,
    is_solved: Vec<bool>,
    is_collection: Vec<bool>,
}

impl<'a> State<'a> {
    pub(super) fn new(
        conditions: &'a Conditions,
        solved: &[usize],
        types: Vec<Option<TypeId>>,
    ) -> Self {
        let mut state = State {
            conditions,
            is_solved: (0..types.len())
                .map(|index| solved.contains(&index))
                .collect(),
            is_collection: vec![false; types.len()],
            types,
            values: Evaluator::default(),
            order: Order::default(),
            owners: Vec::new(),
            contents: Map::default(),
            pools: Vec::new(),
            edited: Vec::new(),
            checks: 0,
            costs: Map::default(),
        };
        for (parameter, layout) in conditions.layouts.iter().enumerate() {
            let Some(layout) = layout else { continue };
            layout.reset(&conditions.terms, &mut state.values);
            layout.for_each_variable(&mut |variable, _| {
                let known = state.owners.len().max(variable.index() + 1);
                state.owners.resize(known, None);
                state.owners[variable.index()] = state.is_solved[parameter].then_some(parameter);
                if conditions.terms.length_limit(variable).is_some() {
                    state.contents.entry(variable).or_default();
                }
                state.is_collection[parameter] |= state.contents.contains_key(&variable)
                    || matches!(conditions.terms.domain(variable), Domain::Set(_));
                if let Some(info) = conditions.terms.sequence_info(variable) {
                    state
                        .contents
                        .entry(info.length)
                        .or_default()
                        .push(variable);
                }
            });
            state.add_pools(layout);
        }
        state
    }

    fn add_pools(&mut self, layout: &'a Layout) {
        if let Layout::Pooled(pooled) = layout {
            self.pools.push(pooled);
            // Only the edit of a length may move what lies in a pool.
            for variable in pooled.pool.length().into_iter().chain([pooled.start]) {
                self.owners[variable.index()] = None;
            }
        }
        layout
            .parts()
            .into_iter()
            .for_each(|part| self.add_pools(part));
    }

    /// The string or sequence within an item whose lengths are this row.
    pub(super) fn pooled(&self, lengths: Variable) -> Option<&'a Pooled> {
        self.pools.iter().copied().find(|it| it.length == lengths)
    }

    /// Storing a value leaves the fields of its other variants as they were. This fills them, so
    /// that a repair which turns `None` into `Some` does not find a zero there.
    pub(super) fn prime(&mut self, draw: &mut Draw<'_>) {
        let solved: Vec<usize> = (0..self.types.len())
            .filter(|&it| self.is_solved[it])
            .collect();
        for _ in 0..4 {
            let values = self.types.iter().map(|&ty| draw.value(ty?)).collect();
            self.store(&values, &solved);
        }
    }

    pub(super) fn type_of(&self, parameter: usize) -> Option<TypeId> {
        self.types[parameter]
    }

    pub(super) fn is_collection(&self, parameter: usize) -> bool {
        self.is_collection[parameter]
    }

    pub(super) fn owner(&self, variable: Variable) -> Option<usize> {
        *self.owners.get(variable.index())?
    }

    /// The solved parameters that `term` mentions.
    pub(super) fn owners(&self, terms: &Terms, term: Term) -> Vec<usize> {
        let variables = terms[term].variables.iter();
        let mut owners: Vec<usize> = variables.filter_map(|&it| self.owner(it)).collect();
        owners.dedup();
        owners
    }

    pub(super) fn store_listed(&mut self, values: &Values) {
        let is_listed = |&it: &usize| !self.is_solved[it] && self.types[it].is_some();
        let listed: Vec<usize> = (0..values.len()).filter(is_listed).collect();
        self.store(values, &listed);
    }

    pub(super) fn store(&mut self, values: &Values, parameters: &[usize]) -> bool {
        self.edited.clear();
        let Conditions {
            layouts, variants, ..
        } = self.conditions;
        parameters.iter().all(
            |&parameter| match (&layouts[parameter], &values[parameter]) {
                (Some(layout), Some(value)) => {
                    layout.store(value, variants, &mut self.values).is_some()
                }
                _ => false,
            },
        )
    }

    pub(super) fn note_edit(&mut self, variable: Variable) {
        if let Some(owner) = self.owner(variable).filter(|it| !self.edited.contains(it)) {
            self.edited.push(owner);
        }
    }

    /// Brings `values` up to date with the repairs since they were stored.
    pub(super) fn load_edited(&mut self, values: &mut Values, draw: &mut Draw<'_>) -> bool {
        let all = self.conditions;
        self.edited.sort_unstable();
        self.edited.iter().all(|&parameter| {
            let Some(layout) = &all.layouts[parameter] else {
                return false;
            };
            values[parameter] = layout.load(&all.types, &all.variants, &self.values);
            let loaded = values[parameter].as_mut();
            loaded
                .map(|value| draw_opaque(layout, value, draw))
                .is_some()
        })
    }

    /// The first fact that is false, or `Err` if they take too long to evaluate.
    pub(super) fn first_false(
        &mut self,
        terms: &Terms,
        facts: &[Term],
    ) -> Result<Option<Term>, ()> {
        self.checks += 1;
        self.values.set_fuel(FUEL);
        let found = facts.iter().find(|&&fact| !self.values.holds(terms, fact));
        if self.values.is_out_of_fuel() {
            self.values.forget();
            return Err(());
        }
        Ok(found.copied())
    }

    /// How many terms a check of `facts` evaluates once, and how many for each item or member.
    pub(super) fn cost_of(&mut self, terms: &Terms, facts: &[Term]) -> (usize, usize) {
        facts.iter().fold((0, 0), |sum, &fact| {
            let cost = self.costs.entry(fact).or_insert_with(|| {
                let all = terms.reachable(&[fact]);
                let repeats = |&term: &Term| {
                    usize::from(terms.has_free_index(term))
                        + 4 * usize::from(terms.has_free_element(term))
                };
                (all.len(), all.iter().map(repeats).sum())
            });
            (sum.0 + cost.0, sum.1 + cost.1)
        })
    }

    /// Where the body of an `any` first holds, and how many places it has.
    pub(super) fn first_hit(&mut self, terms: &Terms, search: Term) -> Option<(u64, u64)> {
        const MOST_PLACES: u64 = 80;
        let fold = terms.as_loop(search)?;
        self.values.set_fuel(FUEL);
        let [start, end] = [fold.start, fold.end].map(|it| self.values.value(terms, it));
        let length = (end - start).clamp(Number::ZERO, u32::MAX.into()).bits() as u64;
        let found = (0..length.min(MOST_PLACES)).find(|&position| {
            self.values
                .bind(fold.index, start + (position as usize).into());
            self.values.holds(terms, fold.body)
        });
        self.values.forget();
        Some((found?, length))
    }

    pub(super) fn all_hold(&mut self, terms: &Terms, facts: &[Term]) -> bool {
        self.first_false(terms, facts) == Ok(None)
    }
}

/// Draws the parts of `value` that have no variables, such as long arrays in a `Vec`.
fn draw_opaque(layout: &Layout, value: &mut Value, draw: &mut Draw<'_>) {
    let (fields, parts) = match (layout, value) {
        (&Layout::Opaque(ty), value) => {
            if let Some(drawn) = draw.nested_value(ty) {
                *value = drawn;
            }
            return;
        }
        (Layout::Sequence(_, item), Value::List(items)) => {
            let is_scalar = matches!(**item, Layout::Scalar(..));
            for value in items.iter_mut().take(if is_scalar { 0 } else { 256 }) {
                draw_opaque(item, value, draw);
            }
            return;
        }
        (Layout::Sum(_, _, variants), Value::Sum(_, variant, parts)) => {
            (&variants[*variant], parts)
        }
        (Layout::Record(_, fields), Value::Record(_, parts))
        | (Layout::Array(fields), Value::List(parts)) => (fields, parts),
        _ => return,
    };
    for (field, part) in fields.iter().zip(parts) {
        draw_opaque(field, part, draw);
    }
}
