//! What every part of a translation shares: the terms, the names in scope, and the panics so far.

use std::mem;

use cp_ir::condition::Conditions;
use cp_ir::layout::{Layout, Variants};
use cp_ir::term::{Term, Terms};
use cp_ir::types::{Type, Types};

use super::environment::{Environment, Names};
use super::inference::Inference;
use super::numbers::{Floats, Integers};
use super::symbol::Tokens;
use crate::error::{Error, Result};
use crate::types;

/// How deep expressions may nest, defines included. A chain of operators counts once.
const MAX_NESTING: usize = 128;

/// How many expressions one condition may have, once its defines are written out.
const MAX_SIZE: usize = 100_000;

pub(super) struct Context<'a> {
    pub(super) names: &'a Names,
    pub(super) layouts: &'a [Option<Layout>],
    pub(super) terms: &'a mut Terms,
    pub(super) types: &'a mut Types,
    pub(super) variants: &'a mut Variants,
    pub(super) environment: Environment,
    /// The parameters that have been read.
    pub(super) mentioned: Vec<usize>,
    pub(super) integers: Integers,
    pub(super) floats: Floats,
    /// What must hold for the evaluation so far not to panic.
    requirements: Vec<Term>,
    nesting: usize,
    size: usize,
}

impl<'a> Context<'a> {
    pub(super) fn new(names: &'a Names, all: &'a mut Conditions) -> Self {
        Context {
            names,
            layouts: &all.layouts,
            terms: &mut all.terms,
            types: &mut all.types,
            variants: &mut all.variants,
            environment: Environment::default(),
            mentioned: Vec::new(),
            integers: Integers {
                widths: Inference::new(),
                literals: Vec::new(),
            },
            floats: Floats {
                precisions: Inference::new(),
                compares_bits: false,
            },
            requirements: Vec::new(),
            nesting: 0,
            size: 0,
        }
    }

    /// If a literal's type was guessed, prepares to translate again and returns `true`.
    pub(super) fn start_again(&mut self) -> bool {
        let has_guessed =
            self.integers.widths.is_provisional() || self.floats.precisions.is_provisional();
        if has_guessed {
            self.integers.widths.start_again();
            self.floats.precisions.start_again();
            self.size = 0;
        }
        has_guessed
    }

    /// How many more parts the condition may have.
    pub(super) fn room(&self) -> usize {
        MAX_SIZE.saturating_sub(self.size)
    }

    pub(super) fn spend(&mut self, parts: usize) {
        self.size += parts;
    }

    /// A type that a condition names, if conditions know it.
    pub(super) fn resolve(&mut self, written: &syn::Type) -> Option<Type> {
        let scope = &self.environment.types;
        types::outline(written, scope, self.types, &self.names.definitions).ok()
    }

    /// Counts one expression or pattern against the limits.
    pub(super) fn nested<T>(
        &mut self,
        tokens: Tokens<'_>,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.size += 1;
        if self.nesting >= MAX_NESTING || self.size > MAX_SIZE {
            return Err(self.too_large(tokens));
        }
        self.nesting += 1;
        let result = translate(self);
        self.nesting -= 1;
        result
    }

    fn too_large(&self, tokens: Tokens<'_>) -> Error {
        let problem = if self.size > MAX_SIZE {
            format!("with its defines written out, this condition has more than {MAX_SIZE} parts")
        } else {
            format!("this condition is nested more than {MAX_NESTING} deep")
        };
        Error::new(
            tokens,
            problem,
            "name shared parts with `let` in a block, or split the condition",
        )
    }

    /// Evaluation panics here unless `requirement` holds.
    pub(super) fn require(&mut self, requirement: Term) {
        if requirement != Term::TRUE {
            self.requirements.push(requirement);
        }
    }

    /// Returns the requirements of `translate` instead of adding them.
    pub(super) fn isolated<T>(
        &mut self,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Term)> {
        let outer = mem::take(&mut self.requirements);
        let result = translate(self);
        let inner = mem::replace(&mut self.requirements, outer);
        Ok((result?, self.terms.all(inner)))
    }

    /// Translates something that is evaluated only if `test` holds.
    pub(super) fn guarded<T>(
        &mut self,
        test: Term,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (result, defined) = self.isolated(translate)?;
        let requirement = self.terms.implies(test, defined);
        self.require(requirement);
        Ok(result)
    }

    pub(super) fn within<T>(
        &mut self,
        environment: Environment,
        translate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = mem::replace(&mut self.environment, environment);
        let result = translate(self);
        self.environment = outer;
        result
    }

    /// Drops the names that `translate` binds.
    pub(super) fn scoped<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.environment.locals.len();
        let result = translate(self);
        self.environment.locals.truncate(outer);
        result
    }
}
