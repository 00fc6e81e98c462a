//! From a [`Declaration`] to a [`Spec`]: every check that needs no solver.

use std::sync::Arc;

use crate::spec::{Assumption, Category, Choice, Parameter, Spec};
use cp_lang::declaration::{self, Declaration, Meaning};
use cp_lang::finding::Finding;

mod examples;
mod names;
mod shape;

use cp_lang::conditions::{self, Translated, TranslatedCategory};
use names::Names;

/// Errors inside a condition add sites to the declaration.
pub fn resolve(declaration: &mut Declaration) -> Result<Spec, Vec<Finding>> {
    let mut findings = shape::beyond_limits(declaration);
    if !findings.is_empty() {
        return Err(findings);
    }
    findings.extend(shape::mistakes(declaration));
    let translated = conditions::translate(declaration, &mut findings);
    let spec = assemble(declaration, translated, &mut findings);
    findings.sort_by_key(|finding| finding.site);
    if findings.is_empty() {
        Ok(spec)
    } else {
        Err(findings)
    }
}

fn assemble(
    declaration: &Declaration,
    translated: Translated,
    findings: &mut Vec<Finding>,
) -> Spec {
    let mut names = Names::new(declaration, findings);
    let mut parameters: Vec<Parameter> = (declaration.parameters.iter().zip(translated.types))
        .map(|(parameter, ty)| Parameter {
            name: parameter.name.clone(),
            type_text: parameter.ty.text.clone(),
            ty,
            list: None,
            is_environment: parameter.is_environment,
        })
        .collect();
    let mut categories = Vec::new();
    for (column, (declared, translated)) in declaration
        .categories
        .iter()
        .zip(translated.categories)
        .enumerate()
    {
        if let Some(parameter) = declared.lists {
            parameters[parameter].list = Some(column);
        }
        categories.push(category(declared, column, &translated, &mut names));
    }
    let combinations = declaration
        .combinations
        .iter()
        .map(|combination| names.combination(combination))
        .collect();
    let exclusions = (declaration.exclusions.iter())
        .map(|guard| names.rule(guard, None))
        .collect();
    let seeds = (declaration.seeds.iter())
        .map(|seed| (names.seed(seed), seed.site))
        .collect();
    let examples = (declaration.examples.iter().zip(translated.examples))
        .map(|(example, pins)| {
            examples::resolve(example, &pins, &parameters, &categories, findings)
        })
        .collect();
    let assumption = |(code, condition): (&declaration::Code, Option<_>)| {
        Some(Assumption {
            condition: condition?,
            text: code.text.clone(),
            site: code.site,
        })
    };
    let invariants = translated
        .invariants
        .into_iter()
        .map(|invariant| Assumption {
            condition: invariant.condition,
            text: invariant.text,
            site: invariant.site,
        });
    Spec {
        name: declaration.name.clone(),
        options: declaration.options.clone(),
        parameters,
        categories,
        assumptions: declaration
            .assumptions
            .iter()
            .zip(translated.assumptions)
            .filter_map(assumption)
            .chain(invariants)
            .collect(),
        exclusions,
        combinations,
        seeds,
        examples,
        is_table: translated.is_table,
        conditions: Arc::new(translated.conditions),
    }
}

fn category(
    declared: &declaration::Category,
    column: usize,
    translated: &TranslatedCategory,
    names: &mut Names<'_>,
) -> Category {
    let when = declared
        .when
        .as_ref()
        .map(|guard| names.rule(guard, Some(column)));
    let choice = |(index, declared): (usize, &declaration::Choice)| {
        let (text, site) = match &declared.meaning {
            Meaning::Condition(code) | Meaning::Value(code) => (code.text.clone(), code.site),
            Meaning::Otherwise(site) => ("_".to_owned(), *site),
        };
        let marks = &declared.marks;
        Choice {
            name: declared.name.clone(),
            role: marks.role,
            base: marks.base,
            when: marks
                .when
                .as_ref()
                .map(|guard| names.rule(guard, Some(column))),
            weight: marks.weight,
            platforms: marks.platforms(),
            text,
            site,
            is_otherwise: matches!(declared.meaning, Meaning::Otherwise(_)),
            condition: translated.conditions[index],
            avoidance: translated.avoidances[index],
        }
    };
    Category {
        name: declared.name.clone(),
        when,
        partial: declared.partial,
        automatic: declared.automatic,
        lists: declared.lists,
        choices: declared.choices.iter().enumerate().map(choice).collect(),
        gap: translated.gap,
        arms: translated.arms.clone(),
    }
}
