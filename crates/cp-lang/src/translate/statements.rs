//! Blocks, `let`, assignment, and the expressions that leave early.

use cp_ir::term::Term;
use syn::{Expr, Pat, Stmt};

use super::context::Context;
use super::expressions::bare;
use super::flow::{Breakable, Target};
use super::places::Operand;
use super::symbol::{Family, Symbol};
use super::{conversions, expressions, flow, hints, macros, operators, patterns, places, typing};
use crate::error::{Error, Result};

pub(super) fn block(cx: &mut Context<'_>, block: &syn::Block) -> Result<Symbol> {
    let outer = cx.environment.enter(&cx.names.definitions, block);
    let result = cx.scoped(|cx| {
        let mut value = Symbol::unit();
        let has_result = matches!(
            block.stmts.last(),
            Some(Stmt::Expr(_, None) | Stmt::Macro(_))
        );
        for (index, each) in block.stmts.iter().enumerate() {
            let is_last = index + 1 == block.stmts.len();
            value = cx.unless_unreachable(|cx| statement(cx, each, is_last))?;
        }
        Ok(match value {
            _ if cx.flow.has_diverged && (!has_result || value.is_unit()) => Symbol::Never,
            value => value,
        })
    });
    cx.environment.types.module = outer;
    result
}

fn statement(cx: &mut Context<'_>, statement: &Stmt, is_last: bool) -> Result<Symbol> {
    let value = match statement {
        Stmt::Expr(result, None) if is_last => return places::kept(cx, result),
        Stmt::Macro(call) if is_last && call.semi_token.is_none() => {
            return macros::call(cx, &call.mac);
        }
        Stmt::Local(local) => bind(cx, local).map(|()| Symbol::unit())?,
        Stmt::Expr(effect, _) => expressions::expression(cx, effect)?,
        Stmt::Macro(call) => macros::call(cx, &call.mac)?,
        Stmt::Item(_) if cx.environment.body.is_some() => Symbol::unit(),
        Stmt::Item(item) => {
            let problem = "a condition cannot hold an item";
            return Err(Error::new(item, problem, "move it beside the test"));
        }
    };
    Ok(match value {
        Symbol::Never => Symbol::Never,
        _ => Symbol::unit(),
    })
}

pub(super) fn labelled_block(cx: &mut Context<'_>, labelled: &syn::ExprBlock) -> Result<Symbol> {
    let Some(label) = &labelled.label else {
        return block(cx, &labelled.block);
    };
    breakable(cx, Some(label), false, |cx, depth| {
        flow::catch(cx, Target::Break(depth), label, |cx| {
            block(cx, &labelled.block)
        })
    })
}

/// Runs a loop or a labelled block, which `run` gets the number of.
pub(super) fn breakable(
    cx: &mut Context<'_>,
    label: Option<&syn::Label>,
    is_loop: bool,
    run: impl FnOnce(&mut Context<'_>, usize) -> Result<Symbol>,
) -> Result<Symbol> {
    let (label, depth) = (
        label.map(|label| label.name.to_string()),
        cx.flow.breakables.len(),
    );
    cx.flow.breakables.push(Breakable { label, is_loop });
    let result = run(cx, depth);
    cx.flow.breakables.pop();
    result
}

fn bind(cx: &mut Context<'_>, local: &syn::Local) -> Result<()> {
    let (name, ty) = match &local.pat {
        Pat::Type(typed) => (&*typed.pat, Some(&*typed.ty)),
        other => (other, None),
    };
    let Some(init) = &local.init else {
        return declare(cx, name, ty);
    };
    if places::is_borrow(cx, &init.expr) && matches!(name, Pat::Ident(_)) {
        let place = places::operand(cx, &init.expr)?.into_place(cx, &init.expr)?;
        return patterns::pattern(cx, name, &place.borrowed()).map(drop);
    }
    let ty = ty.map(|ty| hints::written(cx, ty));
    let value = hints::expecting(cx, &init.expr, ty)?;
    let outer = cx.environment.locals.len();
    let matches = patterns::pattern(cx, &local.pat, &value)?;
    if let Some((_, otherwise)) = &init.diverge {
        let bound = cx.environment.locals.split_off(outer);
        let fails = cx.terms.not(matches);
        cx.guarded(fails, |cx| {
            cx.unless_unreachable(|cx| expressions::expression(cx, otherwise))
        })?;
        cx.environment.locals.extend(bound);
    }
    Ok(())
}

/// `let name;`, which gets its value later.
fn declare(cx: &mut Context<'_>, pattern: &Pat, ty: Option<&syn::Type>) -> Result<()> {
    match pattern {
        Pat::Ident(binding) => {
            // A number stands in for the missing value, to pass its type on.
            let ty = ty.map(|ty| hints::written(cx, ty));
            let zero = ty.and_then(|ty| hints::zero(cx, &ty));
            let place = places::allocate(cx, zero.unwrap_or(Symbol::Never));
            let name = crate::tokens::unraw(&binding.ident);
            cx.environment
                .locals
                .push((name, Symbol::Place(place.into())));
            Ok(())
        }
        Pat::Tuple(tuple) if ty.is_none() => {
            (tuple.elems.iter()).try_for_each(|part| declare(cx, part, None))
        }
        other => Err(expressions::unsupported(
            other,
            "this `let` without a value",
        )),
    }
}

pub(super) fn assign(cx: &mut Context<'_>, assign: &syn::ExprAssign) -> Result<Symbol> {
    let ty = hints::of_variable(cx, &assign.left);
    let value = hints::expecting(cx, &assign.right, ty)?;
    if places::is_borrow(cx, &assign.left) || places::is_borrow(cx, &assign.right) {
        return Err(places::lost_borrow(assign));
    }
    assign_to(cx, &assign.left, value, assign).map(|()| Symbol::unit())
}

fn assign_to(
    cx: &mut Context<'_>,
    target: &Expr,
    value: Symbol,
    whole: &syn::ExprAssign,
) -> Result<()> {
    match (bare(target), value) {
        (Expr::Infer(_), _) | (Expr::Tuple(_), Symbol::Never) => Ok(()),
        (Expr::Tuple(tuple), Symbol::Record(_, parts)) if tuple.elems.len() == parts.len() => {
            (tuple.elems.iter().zip(parts))
                .try_for_each(|(target, part)| assign_to(cx, target, part, whole))
        }
        (_, value) => match places::operand(cx, target)? {
            Operand::Place(place) => places::write(cx, &place, value, whole),
            _ if cx.environment.body.is_some() => Err(places::cannot_change(target)),
            _ => Err(Error::new(
                &whole.eq_token,
                "a condition can assign only to its own `let mut` variables",
                "compare with `==`",
            )),
        },
    }
}

/// `a += b` and its kin.
pub(super) fn compound_assign(cx: &mut Context<'_>, binary: &syn::ExprBinary) -> Result<Symbol> {
    let right = expressions::expression(cx, &binary.right)?;
    let Operand::Place(place) = places::operand(cx, &binary.left)? else {
        return Err(places::cannot_change(&binary.left));
    };
    let left = places::read(cx, &place, binary)?;
    if let Symbol::Own(own, _) = &left {
        return super::impls::compound_assign(cx, binary, (own, place), right);
    }
    let value = operators::combined(cx, binary, &left, &right)?;
    places::write(cx, &place, value, binary).map(|()| Symbol::unit())
}

pub(super) fn return_value(cx: &mut Context<'_>, leave: &syn::ExprReturn) -> Result<Symbol> {
    refuse_leaving_condition(cx, leave, "`return`", "use `if` and `else`")?;
    let ty = cx.environment.result.clone();
    let value = match &leave.expr {
        Some(value) => hints::expecting(cx, value, ty)?,
        None => Symbol::unit(),
    };
    flow::exit_if(cx, Term::TRUE, Target::Function, value);
    Ok(Symbol::Never)
}

pub(super) fn question_mark(cx: &mut Context<'_>, question: &syn::ExprTry) -> Result<Symbol> {
    let help = "use `is_some_and` or `is_ok_and`";
    refuse_leaving_condition(cx, &question.question_token, "`?`", help)?;
    let value = expressions::expression(cx, &question.expr)?;
    let (family, sum) = match &value {
        Symbol::Sum(family @ (Family::Option | Family::Result), sum) => (family, sum),
        Symbol::Never => return Ok(value),
        other => {
            return Err(typing::expected(
                cx,
                "an `Option` or a `Result`",
                other,
                question,
            ));
        }
    };
    let content = sum.content();
    let fails = cx.terms.not(content.present);
    let failure = match family {
        Family::Option => Symbol::option(Term::FALSE, Symbol::Never),
        _ => Symbol::error(cx.guarded(fails, |cx| {
            conversions::returned_error(cx, &sum.first[0], question)
        })?),
    };
    flow::exit_if(cx, fails, Target::Function, failure);
    Ok(Symbol::clone(&content.value))
}

fn refuse_leaving_condition(
    cx: &Context<'_>,
    tokens: super::symbol::Tokens<'_>,
    what: &str,
    help: &str,
) -> Result<()> {
    match cx.environment.can_return {
        true => Ok(()),
        false => {
            let problem = format!("{what} is supported only in a function or a closure");
            Err(Error::new(tokens, problem, help))
        }
    }
}

/// `break` or `continue`, as `target` says.
pub(super) fn jump(
    cx: &mut Context<'_>,
    whole: &Expr,
    label: Option<&syn::Lifetime>,
    value: Option<&Expr>,
    target: fn(usize) -> Target,
) -> Result<Symbol> {
    let value = value.map_or(Ok(Symbol::unit()), |value| places::kept(cx, value))?;
    let label = label.map(ToString::to_string);
    let is_meant = |outer: &Breakable| match label {
        Some(_) => outer.label == label,
        None => outer.is_loop,
    };
    let Some(depth) = cx.flow.breakables.iter().rposition(is_meant) else {
        return Err(Error::new(whole, "this has no loop to leave", "remove it"));
    };
    flow::exit_if(cx, Term::TRUE, target(depth), value);
    Ok(Symbol::Never)
}
