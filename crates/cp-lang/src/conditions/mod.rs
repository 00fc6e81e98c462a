//! Parses and translates every condition of a declaration.

use std::collections::BTreeSet;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::types::TypeId;

use crate::declaration::{Category, Code, Declaration, Meaning, Parameter};
use crate::definitions::Make;
use crate::error::Result;
use crate::finding::{Finding, Location, Site, Sites};
use crate::tokens;

mod builder;
mod described;
mod examples;
mod guesses;
mod reading;
#[cfg(test)]
mod tests;
mod variants;

pub use builder::ConditionBuilder;
pub use examples::Pin;
pub use reading::translate;
use variants::Examined;

/// A condition is `None` if it has a mistake, or is a value that no condition can see.
pub struct Translated {
    pub conditions: Conditions,
    pub types: Vec<Option<TypeId>>,
    pub categories: Vec<TranslatedCategory>,
    pub assumptions: Vec<Option<ConditionId>>,
    pub invariants: Vec<Invariant>,
    /// For each example, one for each solved parameter that it gives.
    pub examples: Vec<Vec<Option<Pin>>>,
    /// Whether the examples are all the cases.
    pub is_table: bool,
    /// Whether no condition or type has a mistake.
    is_whole: bool,
    examined: Examined,
}

/// The assumption that the constructors within a parameter accept their arguments.
pub struct Invariant {
    pub condition: ConditionId,
    pub text: String,
    pub site: Site,
}

pub struct TranslatedCategory {
    pub conditions: Vec<Option<ConditionId>>,
    pub avoidances: Vec<Option<ConditionId>>,
    pub gap: Option<ConditionId>,
    /// For each stated condition of an `#[ordered]` category.
    pub arms: Vec<Arm>,
}

/// A condition of an `#[ordered]` category, apart from those before it.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub holds: ConditionId,
    /// It is false, so the input goes on to the next.
    pub passes: ConditionId,
}

fn translate_once(declaration: &mut Declaration, findings: &mut Vec<Finding>) -> Translated {
    let mentioned = declaration.mentioned_names();
    let mut collector = Collector {
        builder: ConditionBuilder::new(declaration.types.clone(), declaration.definitions.clone()),
        sites: &mut declaration.sites,
        errors: Vec::new(),
        broken: BTreeSet::new(),
        invariants: Vec::new(),
    };
    let lists: BTreeSet<usize> = declaration
        .categories
        .iter()
        .filter_map(|category| category.lists)
        .collect();
    let types: Vec<Option<TypeId>> = (declaration.parameters.iter().enumerate())
        .map(|(index, parameter)| {
            collector.parameter(
                parameter,
                mentioned.contains(&parameter.name.text),
                lists.contains(&index),
            )
        })
        .collect();
    for (path, value) in &declaration.givens {
        collector.declare(&path.text, value, |builder, value| {
            builder.given(&syn::parse2(path.tokens.clone())?, &value)
        });
    }
    for (name, expression) in &declaration.defines {
        collector.declare(&name.text, expression, |builder, expression| {
            builder.define(&name.text, expression)
        });
    }
    let mut examined = Examined::default();
    examined.collect(&declaration.definitions, None);
    let categories: Vec<_> = (declaration.categories.iter())
        .map(|category| {
            let translated = collector.category(category, &declaration.parameters, &types);
            examined.collect(&declaration.definitions, Some(category));
            translated
        })
        .collect();
    let assumptions: Vec<_> = declaration
        .assumptions
        .iter()
        .map(|code| collector.condition(code))
        .collect();
    let chosen = categories.iter().flat_map(|category| &category.conditions);
    let stated: Vec<ConditionId> = chosen.chain(&assumptions).flatten().copied().collect();
    let examples = collector.examples(
        &declaration.examples,
        &declaration.parameters,
        &types,
        &lists,
        &stated,
    );

    let mut is_table = false;
    let is_whole = collector.errors.is_empty();
    findings.append(&mut collector.errors);
    let (conditions, invariants) = (collector.builder.finish(), collector.invariants);
    if is_whole {
        let mut described = lists;
        described.extend(stated.iter().flat_map(|&id| conditions.parameters(id)));
        is_table = described::is_table(declaration, &described);
        findings.extend(described::undescribed(declaration, &described));
        let makes = declaration.definitions.makes();
        findings.extend(makes.iter().filter(|make| !make.is_used.get()).map(unused));
    }
    Translated {
        conditions,
        types,
        categories,
        assumptions,
        invariants,
        examples,
        is_table,
        is_whole,
        examined,
    }
}

fn unused(make: &Make) -> Finding {
    let message = format!(
        "no parameter that a condition mentions needs a `{}`",
        make.ty.text
    );
    Finding::error("unused-make", make.ty.site, message)
        .help("correct the type's name, or remove this `#[make]`")
}

/// Feeds a declaration to the builder, and collects each independent mistake once.
struct Collector<'a> {
    builder: ConditionBuilder,
    sites: &'a mut Sites,
    errors: Vec<Finding>,
    /// Names whose declaration has a mistake. Conditions that use them are skipped.
    broken: BTreeSet<String>,
    invariants: Vec<Invariant>,
}

impl Collector<'_> {
    fn parameter(
        &mut self,
        parameter: &Parameter,
        is_mentioned: bool,
        is_listed: bool,
    ) -> Option<TypeId> {
        let mut ty = None;
        if is_mentioned {
            ty = self
                .check(&parameter.ty, parameter.resolved.clone())
                .map(|resolved| resolved.id);
            if ty.is_none() {
                self.broken.insert(parameter.name.text.clone());
            }
            if let (None, true, Some(error)) = (&ty, is_listed, self.errors.last_mut()) {
                let name = &parameter.name.text;
                error.help = Some(format!(
                    "a condition mentions `{name}`: use a selector, such as `#[when({name}.label)]`, instead"
                ));
            }
        }
        let name = &parameter.name.text;
        self.builder.parameter(name, ty);
        let validity = self.builder.validity(&parameter.ty.tokens);
        match self.check(&parameter.ty, validity) {
            Some(Some((condition, constructors))) => self.invariants.push(Invariant {
                condition,
                text: format!("{name} comes from {}", constructors.join(" and ")),
                site: parameter.ty.site,
            }),
            Some(None) => {}
            None => _ = self.broken.insert(name.clone()),
        }
        ty
    }

    fn declare(
        &mut self,
        name: &str,
        code: &Code,
        declare: impl FnOnce(&mut ConditionBuilder, syn::Expr) -> Result<()>,
    ) {
        if self.with_expression(code, declare).is_none() {
            self.broken.insert(name.to_owned());
        }
    }

    fn condition(&mut self, code: &Code) -> Option<ConditionId> {
        self.with_expression(code, |builder, expression| builder.condition(&expression))
    }

    fn category(
        &mut self,
        category: &Category,
        parameters: &[Parameter],
        types: &[Option<TypeId>],
    ) -> TranslatedCategory {
        let visible = category
            .lists
            .filter(|&parameter| types[parameter].is_some());
        let mut conditions: Vec<Option<ConditionId>> = (category.choices.iter())
            .map(|choice| match (&choice.meaning, visible) {
                (Meaning::Condition(code), _) => self.condition(code),
                (Meaning::Value(code), Some(index)) => self.value(code, index, &parameters[index]),
                _ => None,
            })
            .collect();
        let stated: Vec<ConditionId> = conditions.iter().flatten().copied().collect();
        let mut gap = None;
        if visible.is_some() {
            let listed = self.builder.any_of(&stated);
            self.builder.assume(listed);
        } else if category.lists.is_none() {
            let rest = Some(self.builder.none_of(&stated));
            match category
                .choices
                .iter()
                .position(|choice| matches!(choice.meaning, Meaning::Otherwise(_)))
            {
                Some(otherwise) => conditions[otherwise] = rest,
                None => gap = rest,
            }
        }
        let mut avoidances: Vec<_> = (category.choices.iter().zip(&conditions))
            .map(|(choice, condition)| {
                let error = condition.filter(|_| choice.marks.role.is_error())?;
                Some(self.builder.none_of(&[error]))
            })
            .collect();
        let mut arms = Vec::new();
        // After a mistake, or a `_` that is not last, the positions do not agree. Both are errors.
        for (position, &holds) in stated.iter().enumerate().filter(|_| category.ordered) {
            let (earlier, passes) = (&stated[..position], self.builder.none_of(&[holds]));
            arms.push(Arm { holds, passes });
            if position > 0 {
                let is_reached = self.builder.none_of(earlier);
                conditions[position] = Some(self.builder.all_of(&[is_reached, holds]));
                if let Some(avoidance) = &mut avoidances[position] {
                    *avoidance = self.builder.any_of(&[earlier, &[passes]].concat());
                }
            }
        }
        TranslatedCategory {
            conditions,
            avoidances,
            gap,
            arms,
        }
    }

    fn value(&mut self, code: &Code, index: usize, parameter: &Parameter) -> Option<ConditionId> {
        let known = self.errors.len();
        let condition =
            self.with_expression(code, |builder, value| builder.is_value(index, &value));
        let name = &parameter.name.text;
        for error in &mut self.errors[known..] {
            error.help = Some(format!(
                "a condition mentions `{name}`, so its values must be literals, enum variants or \
                 `#[given]` constants; selectors, such as `#[when({name}.label)]`, see any value"
            ));
        }
        condition
    }

    fn with_expression<T>(
        &mut self,
        code: &Code,
        translate: impl FnOnce(&mut ConditionBuilder, syn::Expr) -> Result<T>,
    ) -> Option<T> {
        if !self.broken.is_empty() {
            let mut names = BTreeSet::new();
            tokens::collect_variables(&code.tokens, &mut names);
            if !names.is_disjoint(&self.broken) {
                return None;
            }
        }
        let result =
            parse_expression(code).and_then(|expression| translate(&mut self.builder, expression));
        self.check(code, result)
    }

    fn check<T>(&mut self, code: &Code, result: Result<T>) -> Option<T> {
        let error = match result {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        let has_spans = matches!(self.sites.get(code.site), Some(Location::Tokens(..)));
        let mut finding = self.sites.finding("condition", error);
        if !has_spans {
            finding.site = code.site;
        }
        // A mistake in a `define` is met at each use.
        let is_repeat = self
            .errors
            .iter()
            .any(|earlier| self.sites.is_same(earlier, &finding));
        if !is_repeat {
            self.errors.push(finding);
        }
        None
    }
}

/// Brackets give a missing operand the place of the last token, not of the whole attribute.
fn parse_expression(code: &Code) -> Result<syn::Expr> {
    tokens::check_depth(&code.tokens)?;
    let mut group =
        proc_macro2::Group::new(proc_macro2::Delimiter::Parenthesis, code.tokens.clone());
    group.set_span(crate::error::ends(&code.tokens).1);
    let parse = |input: syn::parse::ParseStream<'_>| {
        let inner;
        syn::parenthesized!(inner in input);
        inner.parse()
    };
    Ok(syn::parse::Parser::parse2(
        parse,
        proc_macro2::TokenTree::from(group).into(),
    )?)
}
