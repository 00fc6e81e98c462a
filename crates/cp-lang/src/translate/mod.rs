//! Translates Rust expressions to terms, by running them on symbols.
//!
//! Each place that can panic adds a requirement, under the tests that lead to it.

mod arithmetic;
mod calls;
mod chars;
mod compare;
mod control;
mod descriptions;
mod expressions;
mod floats;
mod inference;
mod integers;
mod names;
mod operators;
mod options;
mod patterns;
mod rows;
mod sets;
mod symbol;

use crate::error::{Error, Result};

use std::mem;

use inference::Inference;
use names::Environment;
pub(super) use names::Names;
use symbol::{Site, Symbol, Width};

use crate::types::ResolvedType;
use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::layout::{Layout, Variants};
use cp_ir::term::{FloatType, Number, Range, Term, Terms};
use cp_ir::types::{Type, Types};
use cp_ir::value::IntType;

/// How deep expressions may nest, defines included. A chain of operators counts once.
const MAX_NESTING: usize = 128;
/// How many expressions one condition may have, once its defines are written out.
const MAX_SIZE: usize = 100_000;
/// How many operations may each depend on the one before. Evaluation recurses this deep.
const MAX_TERM_DEPTH: u32 = 2_500;

pub(super) struct Translator<'a> {
    names: &'a Names,
    layouts: &'a [Option<Layout>],
    terms: &'a mut Terms,
    types: &'a mut Types,
    variants: &'a mut Variants,
    environment: Environment,
    /// What must hold for the evaluation so far not to panic.
    requirements: Vec<Term>,
    mentioned: Vec<usize>,
    integers: Inference<IntType>,
    floats: Inference<FloatType>,
    /// Whether equal floats must have the same bits, as NaN has and the two zeros do not.
    compares_bits: bool,
    /// Each must fit its type, which is known only at the end.
    literals: Vec<(Number, Width, proc_macro2::Span)>,
    nesting: usize,
    size: usize,
}

/// The result of a translation.
struct Translated {
    defined: Term,
    value: Term,
    parameters: Vec<usize>,
}

impl<'a> Translator<'a> {
    pub(super) fn condition(
        names: &Names,
        all: &mut Conditions,
        expression: &syn::Expr,
    ) -> Result<ConditionId> {
        let result = Translator::new(names, all).run(expression, |this| this.test(expression))?;
        Ok(all.add(result.defined, result.value, result.parameters))
    }

    pub(super) fn is_value(
        names: &Names,
        all: &mut Conditions,
        parameter: usize,
        constant: &syn::Expr,
    ) -> Result<ConditionId> {
        let result = Translator::new(names, all).run(constant, |this| {
            let parameter = this.parameter(parameter, constant)?;
            let environment = Environment {
                is_constant: true,
                ..Environment::default()
            };
            let value = this.within(environment, |this| this.expression(constant))?;
            this.compares_bits = true;
            let is_same = this.equal(&parameter, &value, constant);
            this.compares_bits = false;
            is_same
        })?;
        refuse_panic(&result, constant)?;
        Ok(all.add(result.defined, result.value, result.parameters))
    }

    /// Checks the value of the given that was declared last.
    pub(super) fn check_given(
        names: &Names,
        all: &mut Conditions,
        value: &syn::Expr,
    ) -> Result<()> {
        let result = Translator::new(names, all).run(value, |this| {
            this.within(Environment::of_last_given(names), |this| {
                this.expression(value)
            })?;
            Ok(Term::TRUE)
        })?;
        refuse_panic(&result, value)
    }

    fn new(names: &'a Names, all: &'a mut Conditions) -> Self {
        Translator {
            names,
            layouts: &all.layouts,
            terms: &mut all.terms,
            types: &mut all.types,
            variants: &mut all.variants,
            environment: Environment::default(),
            requirements: Vec::new(),
            mentioned: Vec::new(),
            integers: Inference::new(),
            floats: Inference::new(),
            compares_bits: false,
            literals: Vec::new(),
            nesting: 0,
            size: 0,
        }
    }

    fn run(
        mut self,
        site: Site<'_>,
        translate: impl Fn(&mut Self) -> Result<Term>,
    ) -> Result<Translated> {
        let (mut value, mut defined) = self.isolated(&translate)?;
        if self.integers.is_provisional() || self.floats.is_provisional() {
            self.floats.start_again();
            self.integers.start_again();
            self.size = 0;
            (value, defined) = self.isolated(&translate)?;
        }
        self.check_literals()?;
        if self.terms[value].depth.max(self.terms[defined].depth) > MAX_TERM_DEPTH {
            let problem = format!("this condition chains more than {MAX_TERM_DEPTH} operations");
            return Err(Error::new(
                site,
                problem,
                "split it into several categories or assumptions",
            ));
        }
        Ok(Translated {
            defined,
            value,
            parameters: self.mentioned,
        })
    }

    fn check_literals(&mut self) -> Result<()> {
        for (number, width, span) in mem::take(&mut self.literals) {
            let ty = self.integers.resolve(width);
            let Range { low, high } = Range::of(ty);
            if number < low || number > high {
                let name = ty.name();
                return Err(Error::at(
                    span,
                    format!("{number} does not fit `{name}`"),
                    format!(
                        "`{name}` goes from {low} to {high}; convert to a wider type with `as` first"
                    ),
                ));
            }
        }
        Ok(())
    }

    fn expression(&mut self, expression: &syn::Expr) -> Result<Symbol> {
        self.nested(expression, |this| this.dispatch(expression))
    }

    /// A type that a condition names, if conditions know it.
    fn resolve(&mut self, written: &syn::Type) -> Option<Type> {
        let resolved = ResolvedType::new(written, self.types).ok()?;
        Some(self.types[resolved.id].clone())
    }

    /// Counts one expression or pattern against the limits.
    fn nested<T>(
        &mut self,
        site: Site<'_>,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.size += 1;
        if self.nesting >= MAX_NESTING || self.size > MAX_SIZE {
            return Err(self.too_large(site));
        }
        self.nesting += 1;
        let result = translate(self);
        self.nesting -= 1;
        result
    }

    fn too_large(&self, site: Site<'_>) -> Error {
        let problem = if self.size > MAX_SIZE {
            format!("with its defines written out, this condition has more than {MAX_SIZE} parts")
        } else {
            format!("this condition is nested more than {MAX_NESTING} deep")
        };
        Error::new(
            site,
            problem,
            "name shared parts with `let` in a block, or split the condition",
        )
    }

    /// Translates an expression that must be a `bool`.
    fn test(&mut self, expression: &syn::Expr) -> Result<Term> {
        let symbol = self.expression(expression)?;
        self.truth(&symbol, expression)
    }

    /// Evaluation panics here unless `requirement` holds.
    fn require(&mut self, requirement: Term) {
        if requirement != Term::TRUE {
            self.requirements.push(requirement);
        }
    }

    /// Returns the requirements of `translate` instead of adding them.
    fn isolated<T>(&mut self, translate: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Term)> {
        let outer = mem::take(&mut self.requirements);
        let result = translate(self);
        let inner = mem::replace(&mut self.requirements, outer);
        Ok((result?, self.terms.all(inner)))
    }

    /// Translates something that is evaluated only if `test` holds.
    fn guarded<T>(
        &mut self,
        test: Term,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (result, defined) = self.isolated(translate)?;
        let requirement = self.terms.implies(test, defined);
        self.require(requirement);
        Ok(result)
    }

    fn within<T>(&mut self, environment: Environment, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.environment, environment);
        let result = translate(self);
        self.environment = outer;
        result
    }

    /// Drops the names that `translate` binds.
    fn scoped<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.environment.locals.len();
        let result = translate(self);
        self.environment.locals.truncate(outer);
        result
    }
}

fn refuse_panic(result: &Translated, site: Site<'_>) -> Result<()> {
    if result.defined == Term::FALSE {
        return Err(Error::new(
            site,
            "this value panics",
            "look for an overflow or a division by zero",
        ));
    }
    Ok(())
}
