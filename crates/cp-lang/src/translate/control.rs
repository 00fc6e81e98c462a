//! `if` and `match`.

use cp_ir::term::Term;
use syn::Expr;

use super::context::Context;
use super::flow::Outcome;
use super::symbol::{Symbol, Tokens};
use super::{expressions, flow, merge, patterns, places, statements, typing};
use crate::error::{Error, Result};

/// One branch of an `if` or a `match`.
struct Branch<'a> {
    /// Whether it is taken if it is reached.
    taken: Term,
    value: Symbol,
    /// Its test does not panic, and neither does its body if it is taken.
    defined: Term,
    outcome: Outcome,
    tokens: Tokens<'a>,
}

/// Branches of which the first that is taken counts. The last is taken if no other is.
struct Branches<'a> {
    list: Vec<Branch<'a>>,
    /// The state of control before the first.
    path: usize,
    was_dead: bool,
    had_diverged: bool,
}

impl<'a> Branches<'a> {
    fn collect(
        cx: &mut Context<'_>,
        add_all: impl FnOnce(&mut Context<'_>, &mut Self) -> Result<()>,
    ) -> Result<Symbol> {
        let mut branches = Branches {
            list: Vec::new(),
            path: cx.flow.path.len(),
            was_dead: cx.flow.is_dead,
            had_diverged: cx.flow.has_diverged,
        };
        let added = add_all(cx, &mut branches);
        cx.flow.path.truncate(branches.path);
        cx.flow.is_dead = branches.was_dead;
        cx.flow.has_diverged = branches.had_diverged;
        added?;
        branches.first_taken(cx)
    }

    fn add(
        &mut self,
        cx: &mut Context<'_>,
        tokens: Tokens<'a>,
        test: impl FnOnce(&mut Context<'_>) -> Result<Term>,
        body: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
    ) -> Result<()> {
        let ((taken, (value, outcome)), defined) = cx.scoped(|cx| {
            cx.isolated(|cx| {
                let taken = cx.unless_unreachable(|cx| test(cx).map(Symbol::Bool))?;
                let taken = typing::truth(cx, &taken, tokens)?;
                let (ended, defined) =
                    cx.isolated(|cx| flow::fork(cx, taken, |cx| cx.unless_unreachable(body)))?;
                let requirement = cx.terms.implies(taken, defined);
                cx.require_of_part(requirement);
                Ok((taken, ended))
            })
        })?;
        cx.flow.path.push((taken, false));
        cx.flow.is_dead |= taken == Term::TRUE;
        self.list.push(Branch {
            taken,
            value,
            defined,
            outcome,
            tokens,
        });
        Ok(())
    }

    fn first_taken(self, cx: &mut Context<'_>) -> Result<Symbol> {
        let (mut value, mut defined, mut outcome) = (Symbol::Never, Term::TRUE, None);
        for branch in self.list.into_iter().rev() {
            value = merge::branches(cx, branch.taken, &branch.value, &value, branch.tokens)?;
            outcome = flow::join(cx, branch.taken, branch.outcome, outcome, branch.tokens)?;
            let rest_defined = cx.terms.or(branch.taken, defined);
            defined = cx.terms.and(branch.defined, rest_defined);
        }
        cx.require_of_part(defined);
        flow::resume(cx, outcome);
        Ok(value)
    }
}

/// The `let` of an `if let`. Its names last until the end of the branch.
pub(super) fn let_test(cx: &mut Context<'_>, binding: &syn::ExprLet) -> Result<Symbol> {
    let value = expressions::expression(cx, &binding.expr)?;
    patterns::pattern(cx, &binding.pat, &value).map(Symbol::Bool)
}

pub(super) fn if_else(cx: &mut Context<'_>, mut link: &syn::ExprIf) -> Result<Symbol> {
    let always = |_: &mut Context<'_>| Ok(Term::TRUE);
    Branches::collect(cx, |cx, branches| {
        loop {
            let (test, body) = (&link.cond, &link.then_branch);
            let run = |cx: &mut Context<'_>| statements::block(cx, body);
            branches.add(cx, body, |cx| expressions::test(cx, test), run)?;
            let gives_value = |branch: &Branch<'_>| match &branch.value {
                Symbol::Never => false,
                value => !value.is_unit(),
            };
            match link.else_branch.as_ref().map(|(_, otherwise)| &**otherwise) {
                Some(Expr::If(next)) => link = next,
                Some(last) => {
                    return branches.add(cx, last, always, |cx| expressions::expression(cx, last));
                }
                None if cx.environment.body.is_none() && branches.list.iter().any(gives_value) => {
                    return Err(Error::new(
                        &link.if_token,
                        "this `if` has no `else`",
                        "add `else { true }` or `else { false }`",
                    ));
                }
                None => return branches.add(cx, body, always, |_| Ok(Symbol::unit())),
            }
        }
    })
}

pub(super) fn match_arms(cx: &mut Context<'_>, matching: &syn::ExprMatch) -> Result<Symbol> {
    let value = expressions::expression(cx, &matching.expr)?;
    Branches::collect(cx, |cx, branches| {
        matching.arms.iter().try_for_each(|arm| {
            let test = |cx: &mut Context<'_>| patterns::pattern(cx, &arm.pat, &value);
            branches.add(cx, &arm.body, test, |cx| places::kept(cx, &arm.body))
        })
    })
}

/// The value of each operand of `||` or `&&`, and when it does not panic. Each is evaluated only if
/// none before it is `stop`.
pub(super) fn lazily<'e>(
    cx: &mut Context<'_>,
    operands: impl Iterator<Item = &'e Expr>,
    stop: bool,
) -> Result<Vec<(Term, Term)>> {
    let (path, was_dead) = (cx.flow.path.len(), cx.flow.is_dead);
    let (mut results, mut stores) = (Vec::new(), Vec::new());
    let evaluated = operands.into_iter().try_for_each(|operand| {
        let (value, defined) = cx.isolated(|cx| {
            let value = cx.unless_unreachable(|cx| expressions::expression(cx, operand))?;
            typing::truth(cx, &value, operand)
        })?;
        cx.flow.path.push((value, !stop));
        cx.flow.is_dead |= value == Term::truth(stop);
        results.push((value, defined));
        stores.push((value, cx.store.clone(), operand));
        Ok::<_, Error>(())
    });
    cx.flow.path.truncate(path);
    cx.flow.is_dead = was_dead;
    evaluated?;
    for (value, store, operand) in stores.into_iter().rev().skip(1) {
        let (stopped, went_on) = (Some(store), Some(cx.store.clone()));
        let outcome = match stop {
            true => flow::join(cx, value, stopped, went_on, operand)?,
            false => flow::join(cx, value, went_on, stopped, operand)?,
        };
        flow::resume(cx, outcome);
    }
    Ok(results)
}
