//! What every part of a translation shares: the terms, the names in scope, and the panics so far.

use std::mem;
use std::rc::Rc;

use cp_ir::condition::Conditions;
use cp_ir::layout::{Layout, Variants};
use cp_ir::term::{Term, Terms};
use cp_ir::types::{Type, Types};
use cp_source::Item;

use super::environment::{Environment, Names};
use super::flow::{self, Flow};
use super::hints::Hint;
use super::inference::{Inference, Site};
use super::invoke::Frame;
use super::numbers::{Floats, Integers};
use super::places::Store;
use super::symbol::{Symbol, Tokens};
use crate::error::{Error, Result};
use crate::types;

/// How deep expressions may nest, defines included. A chain of operators counts once.
const MAX_NESTING: usize = 128;

/// How many expressions one condition may have, once its defines are written out.
const MAX_SIZE: usize = 100_000;

/// Both limits for a condition that uses the user's functions and constants, whose calls and
/// loops are written out.
const MAX_NESTING_WITH_CALLS: usize = 320;
const MAX_SIZE_WITH_CALLS: usize = 300_000;

/// Each run settles the literals that the last has met, and may reach more.
const MAX_RUNS: usize = 5;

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
    pub(super) flow: Flow,
    pub(super) store: Store,
    pub(super) variables_made: usize,
    /// The calls and constants that are being followed, outermost first.
    pub(super) frames: Vec<Frame>,
    /// The functions that were seen to call themselves more than once.
    pub(super) branching: Vec<Item>,
    pub(super) parsed: Vec<(Item, Rc<syn::Item>)>,
    pub(super) constants: Vec<(Item, Symbol)>,
    /// The types that calls are known to have, by the address of each call.
    pub(super) hints: Vec<(usize, Hint)>,
    pub(super) has_met_bound: bool,
    /// A part of a recursive type has been read that lies past the depth to which it is unfolded.
    pub(super) has_met_depth: bool,
    /// Only the bounds add requirements, to tell which inputs go past them.
    pub(super) ignores_panics: bool,
    /// A call that meets a bound gives an unknown. See [`outline`](super::outline).
    pub(super) is_outlining: bool,
    runs: usize,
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
            flow: Flow::default(),
            store: Store::default(),
            variables_made: 0,
            frames: Vec::new(),
            branching: Vec::new(),
            parsed: Vec::new(),
            constants: Vec::new(),
            hints: Vec::new(),
            has_met_bound: false,
            has_met_depth: false,
            ignores_panics: false,
            is_outlining: false,
            runs: 1,
            requirements: Vec::new(),
            nesting: 0,
            size: 0,
        }
    }

    /// Whether a literal's type was guessed, so that the translation must be run again.
    pub(super) fn may_start_again(&self) -> bool {
        self.runs < MAX_RUNS
            && (self.integers.widths.is_provisional() || self.floats.precisions.is_provisional())
    }

    pub(super) fn start_again(&mut self) {
        self.integers.widths.start_again();
        self.floats.precisions.start_again();
        self.integers.literals.clear();
        self.constants.clear();
        self.branching.clear();
        (self.flow, self.store) = Default::default();
        (self.size, self.has_met_bound) = (0, false);
        self.runs += 1;
    }

    fn max_size(&self) -> usize {
        if self.parsed.is_empty() {
            MAX_SIZE
        } else {
            MAX_SIZE_WITH_CALLS
        }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.size > self.max_size()
    }

    /// How many more parts the condition may have.
    pub(super) fn room(&self) -> usize {
        self.max_size().saturating_sub(self.size)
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
        let max_nesting = if self.frames.is_empty() {
            MAX_NESTING
        } else {
            MAX_NESTING_WITH_CALLS
        };
        let result = if self.nesting >= max_nesting || self.is_exhausted() {
            Err(self.too_large(tokens, max_nesting))
        } else {
            self.nesting += 1;
            let result = self.apart(translate);
            self.nesting -= 1;
            result
        };
        result.map_err(|error| super::blocked::traced(self, error, tokens))
    }

    /// Gives the literals in `translate` sites of their own, so that those after it keep theirs
    /// whatever it meets.
    pub(super) fn apart<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let sites = self.site();
        self.return_to(sites.map(Site::first_child));
        let result = translate(self);
        self.return_to(sites.map(Site::next_sibling));
        result
    }

    pub(super) fn site(&self) -> [Site; 2] {
        [self.integers.widths.site, self.floats.precisions.site]
    }

    pub(super) fn return_to(&mut self, sites: [Site; 2]) {
        [self.integers.widths.site, self.floats.precisions.site] = sites;
    }

    fn too_large(&self, tokens: Tokens<'_>, max_nesting: usize) -> Error {
        let (parts, help) = match self.parsed.is_empty() {
            true => (
                "defines",
                "name shared parts with `let` in a block, or split the condition",
            ),
            false => (
                "calls and loops",
                "use shorter arrays, or a function that does less",
            ),
        };
        let problem = if self.is_exhausted() {
            format!(
                "with its {parts} written out, this condition has more than {} parts",
                self.max_size()
            )
        } else {
            format!("this condition is nested more than {max_nesting} deep")
        };
        Error::new(tokens, problem, help)
    }

    /// Evaluation panics here unless `requirement` holds.
    pub(super) fn require(&mut self, requirement: Term) {
        self.flow.has_diverged |= requirement == Term::FALSE;
        if !self.ignores_panics {
            self.require_unless_left(requirement);
        }
    }

    /// A value as conditions read it. No input has a part that is too deep, so that has no value.
    pub(super) fn read(&mut self, value: Symbol) -> Symbol {
        match value {
            Symbol::TooDeep => {
                self.has_met_depth = true;
                Symbol::Never
            }
            value => value,
        }
    }

    /// No input that gets here is followed further.
    pub(super) fn stop_at_bound(&mut self) {
        self.has_met_bound |= !self.flow.is_unreachable();
        self.require_unless_left(Term::FALSE);
    }

    /// Likewise for the inputs that fail `test`.
    pub(super) fn stay_within(&mut self, test: Term) {
        self.has_met_bound |= test != Term::TRUE && !self.flow.is_unreachable();
        self.require_unless_left(test);
    }

    /// Adds what [`isolated`](Self::isolated) has given for code that no exit leaves, such as a call.
    pub(super) fn require_unless_left(&mut self, requirement: Term) {
        if requirement == Term::TRUE {
            return;
        }
        self.flow.has_diverged |= requirement == Term::FALSE;
        let mut ways: Vec<Term> = self.flow.exits.iter().map(|exit| exit.when).collect();
        ways.push(requirement);
        let requirement = if ways.len() == 1 {
            requirement
        } else {
            self.terms.any(ways)
        };
        self.require_of_part(requirement);
    }

    /// Adds what [`isolated`](Self::isolated) has given for a part of the current function. That
    /// has taken account of the exits before it, and those within it excuse nothing.
    pub(super) fn require_of_part(&mut self, requirement: Term) {
        if requirement != Term::TRUE {
            self.requirements.push(requirement);
        }
    }

    /// Code of the user's functions that no input reaches need not be readable.
    pub(super) fn unless_unreachable(
        &mut self,
        translate: impl FnOnce(&mut Self) -> Result<Symbol>,
    ) -> Result<Symbol> {
        let is_excused = self.flow.is_unreachable() && self.environment.body.is_some();
        match self.apart(translate) {
            Err(_) if is_excused && !self.is_exhausted() => Ok(Symbol::Never),
            result => result,
        }
    }

    /// Returns the requirements of `translate` instead of adding them.
    pub(super) fn isolated<T>(
        &mut self,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Term)> {
        let (outer, had_diverged) = (mem::take(&mut self.requirements), self.flow.has_diverged);
        let result = translate(self);
        self.flow.has_diverged = had_diverged;
        let inner = mem::replace(&mut self.requirements, outer);
        Ok((result?, self.terms.all(inner)))
    }

    /// Translates something that is evaluated only if `test` holds.
    pub(super) fn guarded<T>(
        &mut self,
        test: Term,
        translate: impl FnOnce(&mut Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let nowhere = proc_macro2::TokenStream::new();
        let ((result, has_diverged), defined) = self.isolated(|cx| {
            let result = flow::only_if(cx, test, &nowhere, translate)?;
            Ok((result, cx.flow.has_diverged))
        })?;
        self.flow.has_diverged = has_diverged;
        let requirement = self.terms.implies(test, defined);
        self.require_of_part(requirement);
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
        let (locals, variables) = (self.environment.locals.len(), self.store.len());
        let result = translate(self);
        self.environment.locals.truncate(locals);
        self.store.truncate(variables);
        result
    }
}
