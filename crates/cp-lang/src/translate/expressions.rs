//! Hands each kind of expression to its module, and translates literals, arrays and fields.

use std::rc::Rc;

use cp_ir::term::{Range, Term};
use cp_ir::value::IntType;
use syn::Expr;

use super::context::Context;
use super::inference::Inferred;
use super::paths::joined_path;
use super::sequences::slices;
use super::symbol::{Bounds, Function, Symbol, Tokens};
use super::{
    control, floats, functions, literals, merge, methods, names, operators, own_types, typing,
};
use crate::error::{Error, Result};

/// `expression` without brackets, visible or not.
pub(super) fn bare(mut expression: &Expr) -> &Expr {
    loop {
        expression = match expression {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expression,
        };
    }
}

pub(super) fn unsupported(tokens: Tokens<'_>, what: &str) -> Error {
    let help = "conditions are made of parameters, literals, operators, `as`, `if`, `match`, \
        `matches!`, `let` in a block, and the standard library's common methods and iterator chains";
    Error::new(
        tokens,
        format!("{what} is not supported in a condition"),
        help,
    )
}

pub(super) fn expression(cx: &mut Context<'_>, expression: &Expr) -> Result<Symbol> {
    cx.nested(expression, |cx| dispatch(cx, expression))
}

/// Translates an expression that must be a `bool`.
pub(super) fn test(cx: &mut Context<'_>, expression: &Expr) -> Result<Term> {
    let symbol = self::expression(cx, expression)?;
    typing::truth(cx, &symbol, expression)
}

fn dispatch(cx: &mut Context<'_>, expression: &Expr) -> Result<Symbol> {
    match bare(expression) {
        Expr::Lit(literal) => literals::literal(cx, &literal.lit, false),
        Expr::Path(path) => qualified_path(cx, path),
        Expr::Binary(binary) => operators::binary(cx, binary),
        Expr::Unary(unary) => operators::unary(cx, unary),
        Expr::Cast(cast) => operators::cast(cx, cast),
        Expr::Reference(reference) => self::expression(cx, &reference.expr),
        Expr::MethodCall(call) => methods::method_call(cx, call),
        Expr::Call(call) => functions::function_call(cx, call),
        Expr::Closure(closure) => Ok(self::closure(cx, closure)),
        Expr::If(branch) => control::if_else(cx, branch),
        Expr::Let(binding) => control::let_test(cx, binding),
        Expr::Match(matching) => control::match_arms(cx, matching),
        Expr::Block(block) => control::block(cx, &block.block),
        Expr::Const(block) => control::block(cx, &block.block),
        Expr::Macro(call) => control::macro_call(cx, &call.mac),
        Expr::Range(range) => self::range(cx, range),
        Expr::Tuple(tuple) => each(cx, &tuple.elems).map(Symbol::tuple),
        Expr::Array(array) => self::array(cx, &array.elems),
        Expr::Repeat(repeat) => self::repeat(cx, &repeat.expr, &repeat.len),
        Expr::Struct(literal) => own_types::literal(cx, literal),
        Expr::Field(field) => self::field(cx, field),
        Expr::Index(index) => self::index(cx, index),
        other => Err(refusal(other)),
    }
}

pub(super) fn qualified_path(cx: &mut Context<'_>, path: &syn::ExprPath) -> Result<Symbol> {
    match joined_path(path) {
        Some(joined) => names::path(cx, &joined),
        None => Err(unsupported(path, "a path through a trait")),
    }
}

fn closure(cx: &Context<'_>, closure: &syn::ExprClosure) -> Symbol {
    Symbol::Function(Rc::new(Function::Closure(
        Box::new(closure.clone()),
        cx.environment.clone(),
    )))
}

fn each<'e>(
    cx: &mut Context<'_>,
    parts: impl IntoIterator<Item = &'e Expr>,
) -> Result<Vec<Symbol>> {
    parts.into_iter().map(|part| expression(cx, part)).collect()
}

pub(super) fn array<'e>(
    cx: &mut Context<'_>,
    parts: impl IntoIterator<Item = &'e Expr>,
) -> Result<Symbol> {
    let mut items: Vec<Symbol> = Vec::new();
    for part in parts {
        let item = expression(cx, part)?;
        if let Some(Symbol::Int(_, width)) = items.first() {
            typing::integer(cx, &item, *width, part)?;
        } else if let Some(Symbol::Float(_, precision)) = items.first() {
            floats::float(cx, &item, *precision, part)?;
        }
        items.push(item);
    }
    Ok(Symbol::Array(items))
}

pub(super) fn repeat(cx: &mut Context<'_>, item: &Expr, length: &Expr) -> Result<Symbol> {
    let (item, count) = (expression(cx, item)?, expression(cx, length)?);
    let count = typing::integer(cx, &count, Inferred::Known(IntType::Usize), length)?;
    match cx.terms.as_constant(count) {
        Some(count) if Range::new(0, cx.room()).contains(count) => {
            cx.spend(count.bits() as usize);
            Ok(Symbol::Array(vec![item; count.bits() as usize]))
        }
        _ => Err(Error::new(
            length,
            "this length is not a small constant",
            "use `len()` and `iter().all(..)`",
        )),
    }
}

pub(super) fn range(cx: &mut Context<'_>, range: &syn::ExprRange) -> Result<Symbol> {
    let mut end = |end: &Option<Box<Expr>>| end.as_ref().map(|end| expression(cx, end)).transpose();
    let (start, end) = (end(&range.start)?, end(&range.end)?);
    if let (Some(Symbol::Int(_, width)), Some(end)) = (&start, &end) {
        typing::integer(cx, end, *width, &range.end)?;
    }
    let is_inclusive = matches!(range.limits, syn::RangeLimits::Closed(_));
    Ok(Symbol::Range(Rc::new(Bounds {
        start,
        end,
        is_inclusive,
    })))
}

fn field(cx: &mut Context<'_>, field: &syn::ExprField) -> Result<Symbol> {
    let base = expression(cx, &field.base)?;
    own_types::field(cx, &base, &field.member)
}

fn index(cx: &mut Context<'_>, index: &syn::ExprIndex) -> Result<Symbol> {
    let (base, position) = (expression(cx, &index.expr)?, expression(cx, &index.index)?);
    let (Symbol::Array(items), Symbol::Int(..)) = (&base, &position) else {
        return slices::indexed(cx, &base, &(position, &index.index), &index.expr);
    };
    let position = typing::integer(cx, &position, Inferred::Known(IntType::Usize), &index.index)?;
    let length = cx.terms.constant(items.len());
    let in_bounds = cx.terms.less(position, length);
    cx.require(in_bounds);
    select(cx, items, 0, position, index)
}

/// The item at `position`, where the first of `items` is at `start`.
pub(super) fn select(
    cx: &mut Context<'_>,
    items: &[Symbol],
    start: usize,
    position: Term,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    if items.len() <= 1 {
        return Ok(items.first().cloned().unwrap_or(Symbol::Never));
    }
    let (front, back) = items.split_at(items.len() / 2);
    let middle = cx.terms.constant(start + front.len());
    let in_front = cx.terms.less(position, middle);
    let back = select(cx, back, start + front.len(), position, tokens)?;
    let front = select(cx, front, start, position, tokens)?;
    merge::merge(cx, in_front, &front, &back, tokens)
}

fn refusal(expression: &Expr) -> Error {
    match expression {
        Expr::Assign(assign) => Error::new(
            &assign.eq_token,
            "a condition cannot assign",
            "compare with `==`",
        ),
        Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => Error::new(
            expression,
            "a loop is not supported in a condition",
            "use an iterator's `all`, `any` or `count`",
        ),
        Expr::Try(question) => Error::new(
            &question.question_token,
            "`?` is not supported in a condition",
            "use `is_some_and` or `is_ok_and`",
        ),
        _ => unsupported(expression, "this kind of expression"),
    }
}
