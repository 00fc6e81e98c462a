//! Blocks, `if`, `match` and macros.

use cp_ir::term::Term;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Stmt, Token};

use super::context::Context;
use super::expressions::unsupported;
use super::sequences::building;
use super::symbol::{Symbol, Tokens};
use super::{expressions, merge, patterns};
use crate::error::{Error, Result};

/// One branch of an `if` or a `match`.
struct Branch<'a> {
    /// Whether it is taken if it is reached.
    taken: Term,
    value: Symbol,
    /// Its test does not panic, and neither does its body if it is taken.
    defined: Term,
    tokens: Tokens<'a>,
}

pub(super) fn block(cx: &mut Context<'_>, block: &syn::Block) -> Result<Symbol> {
    cx.scoped(|cx| {
            for (index, statement) in block.stmts.iter().enumerate() {
                let is_last = index + 1 == block.stmts.len();
                match statement {
                    Stmt::Local(local) => bind(cx, local)?,
                    Stmt::Expr(result, None) if is_last => return expressions::expression(cx, result),
                    Stmt::Macro(call) if is_last && call.semi_token.is_none() => return macro_call(cx, &call.mac),
                    other => {
                        let help = "a block holds `let` statements and then its result, with no `;` after that";
                        return Err(Error::new(other, "this statement is not supported in a condition", help));
                    }
                }
            }
            Ok(Symbol::tuple(Vec::new()))
        })
}

fn bind(cx: &mut Context<'_>, local: &syn::Local) -> Result<()> {
    let Some(syn::LocalInit {
        expr,
        diverge: None,
        ..
    }) = &local.init
    else {
        return Err(Error::new(
            local,
            "this `let` is not supported in a condition",
            "write `let name = value;`, or `if let`",
        ));
    };
    let value = expressions::expression(cx, expr)?;
    patterns::pattern(cx, &local.pat, &value).map(drop)
}

/// The `let` of an `if let`. Its names last until the end of the branch.
pub(super) fn let_test(cx: &mut Context<'_>, binding: &syn::ExprLet) -> Result<Symbol> {
    let value = expressions::expression(cx, &binding.expr)?;
    patterns::pattern(cx, &binding.pat, &value).map(Symbol::Bool)
}

fn branch<'e>(
    cx: &mut Context<'_>,
    tokens: Tokens<'e>,
    test: impl FnOnce(&mut Context<'_>) -> Result<Term>,
    body: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Branch<'e>> {
    let ((taken, value), defined) = cx.scoped(|cx| {
        cx.isolated(|cx| {
            let taken = test(cx)?;
            Ok((taken, cx.guarded(taken, body)?))
        })
    })?;
    Ok(Branch {
        taken,
        value,
        defined,
        tokens,
    })
}

/// The first branch that is taken. The last is taken if no other is.
fn first_taken(cx: &mut Context<'_>, branches: Vec<Branch<'_>>) -> Result<Symbol> {
    let (mut value, mut defined) = (Symbol::Never, Term::TRUE);
    for branch in branches.into_iter().rev() {
        value = merge::merge(cx, branch.taken, &branch.value, &value, branch.tokens)?;
        let rest_defined = cx.terms.or(branch.taken, defined);
        defined = cx.terms.and(branch.defined, rest_defined);
    }
    cx.require(defined);
    Ok(value)
}

pub(super) fn if_else(cx: &mut Context<'_>, mut link: &syn::ExprIf) -> Result<Symbol> {
    let mut branches = Vec::new();
    loop {
        let body = &link.then_branch;
        branches.push(branch(
            cx,
            body,
            |cx| expressions::test(cx, &link.cond),
            |cx| block(cx, body),
        )?);
        match link.else_branch.as_ref().map(|(_, otherwise)| &**otherwise) {
            Some(Expr::If(next)) => link = next,
            Some(last) => {
                branches.push(branch(
                    cx,
                    last,
                    |_| Ok(Term::TRUE),
                    |cx| expressions::expression(cx, last),
                )?);
                return first_taken(cx, branches);
            }
            None => {
                return Err(Error::new(
                    &link.if_token,
                    "this `if` has no `else`",
                    "add `else { true }` or `else { false }`",
                ));
            }
        }
    }
}

pub(super) fn match_arms(cx: &mut Context<'_>, matching: &syn::ExprMatch) -> Result<Symbol> {
    let value = expressions::expression(cx, &matching.expr)?;
    let mut branches = Vec::new();
    for arm in &matching.arms {
        let body = &*arm.body;
        branches.push(branch(
            cx,
            body,
            |cx| patterns::pattern(cx, &arm.pat, &value),
            |cx| expressions::expression(cx, body),
        )?);
    }
    first_taken(cx, branches)
}

pub(super) fn macro_call(cx: &mut Context<'_>, call: &syn::Macro) -> Result<Symbol> {
    let name = call
        .path
        .segments
        .last()
        .map(|last| last.ident.to_string())
        .unwrap_or_default();
    match name.as_str() {
        "matches" => {
            let (value, pattern, guard) = call.parse_body_with(parse_matches)?;
            let value = expressions::expression(cx, &value)?;
            cx.scoped(|cx| patterns::guarded_pattern(cx, &pattern, guard.as_ref(), &value))
                .map(Symbol::Bool)
        }
        "vec" => match call.parse_body_with(parse_repeat) {
            Ok((item, length)) => expressions::repeat(cx, &item, &length),
            Err(_) => expressions::array(
                cx,
                &call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?,
            ),
        },
        "format" => building::format(cx, call),
        "panic" | "unreachable" => {
            cx.require(Term::FALSE);
            Ok(Symbol::Never)
        }
        _ => Err(unsupported(&call.path, &format!("`{name}!`"))),
    }
}

fn parse_matches(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<Token![if]>>()?
        .map(|_| input.parse())
        .transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, guard))
}

fn parse_repeat(input: ParseStream<'_>) -> syn::Result<(Expr, Expr)> {
    let item = input.parse()?;
    input.parse::<Token![;]>()?;
    Ok((item, input.parse()?))
}
