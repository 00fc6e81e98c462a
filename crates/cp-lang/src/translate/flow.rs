//! Follows control through branches and early exits, with the values of mutable variables.
//!
//! Both sides of a branch are run from the same variables, which are then merged. `return`, `break`
//! and `continue` put the variables aside as an [`Exit`], and the construct that they leave merges
//! them back in. In
//!
//! ```text
//! let mut n = 1;  if a { return 0; }  if b { n = 2; }  n
//! ```
//!
//! the first `if` leaves an exit with the value 0 where `a` holds, the second makes `n` into
//! `if b { 2 } else { 1 }`, and the function's end gives `if a { 0 } else { n }`.

use std::mem;

use cp_ir::term::Term;

use super::context::Context;
use super::merge;
use super::places::Store;
use super::symbol::{Symbol, Tokens};
use crate::error::Result;

/// What an exit leaves. Loops and labelled blocks are counted from the function's outermost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Function,
    Break(usize),
    Continue(usize),
}

#[derive(Clone)]
pub(super) struct Exit {
    pub(super) target: Target,
    /// It is taken if this holds and no earlier exit is.
    pub(super) when: Term,
    pub(super) value: Symbol,
    pub(super) store: Store,
}

/// A loop or a labelled block.
pub(super) struct Breakable {
    pub(super) label: Option<String>,
    pub(super) is_loop: bool,
}

/// The state of control in one call of a function or a closure.
#[derive(Default)]
pub(super) struct Flow {
    /// The tests that lead here, each with its answer.
    pub(super) path: Vec<(Term, bool)>,
    /// Those whose target has not been reached, in the order they were met.
    pub(super) exits: Vec<Exit>,
    pub(super) breakables: Vec<Breakable>,
    /// Every way through the current branch has left it.
    pub(super) has_diverged: bool,
    /// No input gets here. Such code is still run, because it decides the types of literals.
    pub(super) is_dead: bool,
    /// It is a closure, which a method of `std` may or may not call.
    pub(super) is_conditional: bool,
}

impl Flow {
    /// Whether the inputs decide if control gets here.
    pub(super) fn is_uncertain(&self) -> bool {
        let is_open = |&(test, _): &(Term, bool)| test != Term::TRUE && test != Term::FALSE;
        self.is_conditional || !self.exits.is_empty() || self.path.iter().any(is_open)
    }

    pub(super) fn is_unreachable(&self) -> bool {
        self.is_dead || self.has_diverged
    }
}

/// The variables at the end of a branch, or `None` if control does not get there.
pub(super) type Outcome = Option<Store>;

/// Runs code that is reached only where `test` holds, and then undoes its assignments.
pub(super) fn fork<T>(
    cx: &mut Context<'_>,
    test: Term,
    run: impl FnOnce(&mut Context<'_>) -> Result<T>,
) -> Result<(T, Outcome)> {
    let (store, was_dead) = (cx.store.clone(), cx.flow.is_dead);
    let is_never_taken = test == Term::FALSE;
    cx.flow.is_dead = cx.flow.is_unreachable() || is_never_taken;
    let had_diverged = mem::take(&mut cx.flow.has_diverged);
    cx.flow.path.push((test, true));
    let result = run(cx);
    cx.flow.path.pop();
    cx.flow.is_dead = was_dead;
    let has_diverged = mem::replace(&mut cx.flow.has_diverged, had_diverged);
    let after = mem::replace(&mut cx.store, store);
    Ok((result?, (!has_diverged && !is_never_taken).then_some(after)))
}

/// The variables after `if test { then } else { otherwise }`.
pub(super) fn join(
    cx: &mut Context<'_>,
    test: Term,
    then: Outcome,
    otherwise: Outcome,
    tokens: Tokens<'_>,
) -> Result<Outcome> {
    Ok(match (then, otherwise) {
        (then, _) if test == Term::TRUE => then,
        (_, otherwise) if test == Term::FALSE => otherwise,
        (Some(then), Some(otherwise)) => Some(then.merged(cx, test, &otherwise, tokens)?),
        (then, otherwise) => then.or(otherwise),
    })
}

/// Goes on from the end of a branch.
pub(super) fn resume(cx: &mut Context<'_>, outcome: Outcome) {
    match outcome {
        Some(store) => cx.store.restore(store),
        None => cx.flow.has_diverged = true,
    }
}

/// Runs code only where `test` holds, and goes on from either side.
pub(super) fn only_if<T>(
    cx: &mut Context<'_>,
    test: Term,
    tokens: Tokens<'_>,
    run: impl FnOnce(&mut Context<'_>) -> Result<T>,
) -> Result<T> {
    let (result, taken) = fork(cx, test, run)?;
    let skipped = Some(cx.store.clone());
    let outcome = join(cx, test, taken, skipped, tokens)?;
    resume(cx, outcome);
    Ok(result)
}

/// Leaves for `target` where `test` holds.
pub(super) fn exit_if(cx: &mut Context<'_>, test: Term, target: Target, value: Symbol) {
    if test != Term::FALSE && !cx.flow.is_unreachable() {
        let mut tests = vec![test];
        for &(test, answer) in &cx.flow.path {
            tests.push(if answer { test } else { cx.terms.not(test) });
        }
        let exit = Exit {
            target,
            when: cx.terms.all(tests),
            value,
            store: cx.store.clone(),
        };
        cx.flow.exits.push(exit);
    }
    cx.flow.has_diverged |= test == Term::TRUE;
}

/// Runs what `target` leaves, and merges its exits with its ordinary end.
pub(super) fn catch(
    cx: &mut Context<'_>,
    target: Target,
    tokens: Tokens<'_>,
    run: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Symbol> {
    let known = cx.flow.exits.len();
    let mut value = run(cx)?;
    let (mut caught, mut passing) = (Vec::new(), Vec::new());
    for mut exit in cx.flow.exits.split_off(known) {
        if exit.target == target {
            caught.push(exit);
            continue;
        }
        // The exits before it are about to leave the list, so it must exclude them itself.
        let has_left = cx.terms.any(caught.iter().map(|exit| exit.when));
        let has_stayed = cx.terms.not(has_left);
        exit.when = cx.terms.and(has_stayed, exit.when);
        passing.push(exit);
    }
    cx.flow.exits.append(&mut passing);
    if caught.is_empty() {
        return Ok(value);
    }
    let mut outcome = (!mem::take(&mut cx.flow.has_diverged)).then(|| cx.store.clone());
    for mut exit in caught.into_iter().rev() {
        exit.store.truncate(cx.store.len());
        value = match outcome {
            Some(_) => merge::branches(cx, exit.when, &exit.value, &value, tokens)?,
            None => {
                super::typing::unify(cx, &exit.value, &value);
                exit.value
            }
        };
        outcome = join(cx, exit.when, Some(exit.store), outcome, tokens)?;
    }
    resume(cx, outcome);
    Ok(value)
}

/// Runs the body of a function or a closure, which `return` leaves.
pub(super) fn activation(
    cx: &mut Context<'_>,
    tokens: Tokens<'_>,
    run: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Symbol> {
    let inner = Flow {
        is_dead: cx.flow.is_unreachable(),
        ..Flow::default()
    };
    let outer = mem::replace(&mut cx.flow, inner);
    let result = cx.isolated(|cx| catch(cx, Target::Function, tokens, |cx| cx.scoped(run)));
    cx.flow = outer;
    let (value, defined) = result?;
    cx.require_unless_left(defined);
    Ok(value)
}
