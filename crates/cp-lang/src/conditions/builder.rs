//! Conditions: Rust expressions, translated with Rust's exact meaning.

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::layout::Layout;
use cp_ir::term::{Term, Terms, Variable};
use cp_ir::types::{TypeId, Types};

use super::Pin;
use crate::definitions::Definitions;
use crate::error::Result;
use crate::translate::{self, Names};
use crate::types::ResolvedType;

/// The names that conditions may use, and the conditions translated so far.
#[derive(Default)]
pub struct ConditionBuilder {
    names: Names,
    conditions: Conditions,
}

impl ConditionBuilder {
    /// `types` must hold the types of all parameters.
    pub fn new(types: Types, definitions: Definitions) -> Self {
        let mut conditions = Conditions::default();
        conditions.types = types;
        Self {
            names: Names::new(definitions),
            conditions,
        }
    }

    /// Adds a written type to the table.
    pub fn resolve(&mut self, written: &syn::Type) -> Result<TypeId> {
        Ok(ResolvedType::new(written, &mut self.conditions.types, &self.names.definitions)?.id)
    }

    /// Declares the next parameter. Without a type it only takes up a position, and no condition
    /// mentions it.
    pub fn parameter(&mut self, name: &str, ty: Option<TypeId>) {
        self.names.parameter(name);
        let layout =
            ty.map(|ty| Layout::new(ty, &self.conditions.types, &mut self.conditions.terms));
        self.conditions.layouts.push(layout);
    }

    /// Holds when each constructor within the last parameter gives a value. Also gives their names.
    /// `None` if none can fail. Call it before any condition mentions that parameter.
    pub(super) fn validity(
        &mut self,
        tokens: &dyn quote::ToTokens,
    ) -> Result<Option<(ConditionId, Vec<String>)>> {
        let parameter = self.conditions.layouts.len() - 1;
        translate::validity(&mut self.names, &mut self.conditions, parameter, tokens)
    }

    /// Declares the value of a constant.
    pub fn given(&mut self, path: &syn::Path, value: &syn::Expr) -> Result<()> {
        self.names.given(path, value)?;
        translate::check_given(&self.names, &mut self.conditions, value)
    }

    /// Names an expression, which is typed and evaluated at each use. It may use earlier ones.
    pub fn define(&mut self, name: &str, expression: syn::Expr) -> Result<()> {
        self.names.define(name, expression)
    }

    /// Holds when `expression` evaluates to `true` without a panic.
    pub fn condition(&mut self, expression: &syn::Expr) -> Result<ConditionId> {
        translate::condition(&self.names, &mut self.conditions, expression)
    }

    /// Holds when the parameter is exactly this constant, NaN and signed zero included.
    pub fn is_value(&mut self, parameter: usize, constant: &syn::Expr) -> Result<ConditionId> {
        translate::is_value(&self.names, &mut self.conditions, parameter, constant)
    }

    /// `parameter` is its index, its type, and that type as written.
    pub(super) fn pin(
        &mut self,
        parameter: (usize, TypeId, &syn::Type),
        read: &[Variable],
        value: &syn::Expr,
    ) -> Result<Pin> {
        translate::pin(&self.names, &mut self.conditions, parameter, read, value)
    }

    /// The variables that any of `conditions` depends on, in order.
    pub(super) fn variables(&self, conditions: &[ConditionId]) -> Vec<Variable> {
        let each = conditions.iter().map(|&id| self.conditions.get(id));
        let terms: Vec<Term> = each
            .flat_map(|it| [it.defined, it.value, it.beyond])
            .collect();
        self.conditions.terms.variables(&terms)
    }

    /// Holds when each of `conditions` evaluates to `false` without a panic.
    pub(super) fn none_of(&mut self, conditions: &[ConditionId]) -> ConditionId {
        let all = &mut self.conditions;
        let (defined, values): (Vec<Term>, Vec<Term>) = conditions
            .iter()
            .map(|&id| (all.get(id).defined, all.get(id).value))
            .unzip();
        let none = |terms: &mut Terms, values| {
            let some = terms.any(values);
            terms.not(some)
        };
        let (defined, value) = (all.terms.all(defined), none(&mut all.terms, values));
        all.combine(defined, value, conditions, none)
    }

    /// Holds when each of `conditions` holds.
    pub(super) fn all_of(&mut self, conditions: &[ConditionId]) -> ConditionId {
        let all = &mut self.conditions;
        let (defined, values): (Vec<Term>, Vec<Term>) = conditions
            .iter()
            .map(|&id| (all.get(id).defined, all.get(id).value))
            .unzip();
        let (defined, each) = (all.terms.all(defined), all.terms.all(values));
        all.combine(defined, each, conditions, Terms::all)
    }

    /// Holds when one of `conditions` holds.
    pub(super) fn any_of(&mut self, conditions: &[ConditionId]) -> ConditionId {
        let all = &mut self.conditions;
        let each: Vec<Term> = (conditions.iter())
            .map(|&id| all.terms.and(all.get(id).defined, all.get(id).value))
            .collect();
        let some = all.terms.any(each);
        all.combine(Term::TRUE, some, conditions, Terms::any)
    }

    /// Makes `condition` part of every question.
    pub fn assume(&mut self, condition: ConditionId) {
        self.conditions.assumptions.push(condition);
    }

    pub fn finish(self) -> Conditions {
        let mut conditions = self.conditions;
        for layout in conditions.layouts.iter().flatten() {
            layout.restrict_enums(&mut conditions.terms, &conditions.variants);
        }
        conditions
    }
}
