//! Hands each kind of expression to its module, and translates literals, arrays and fields.

use std::rc::Rc;

use cp_ir::term::{Range, Term};
use cp_ir::value::IntType;
use syn::Expr;

use super::context::Context;
use super::flow::Target;
use super::inference::Inferred;
use super::sequences::slices;
use super::symbol::{Bounds, Closure, Function, Symbol, Tokens};
use super::{
    control, floats, functions, impls, literals, loops, macros, merge, methods, names, operators,
    own_types, places, statements, typing,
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
    let value = cx.nested(expression, |cx| dispatch(cx, expression))?;
    Ok(cx.read(value))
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
        Expr::Binary(binary) if operators::assigns(&binary.op) => {
            statements::compound_assign(cx, binary)
        }
        Expr::Binary(binary) => operators::binary(cx, binary),
        Expr::Unary(unary) => operators::unary(cx, unary),
        Expr::Cast(cast) => operators::cast(cx, cast),
        Expr::Reference(reference)
            if reference.mutability.is_some() && places::is_in_variable(cx, &reference.expr) =>
        {
            Err(places::lost_borrow(reference))
        }
        Expr::Reference(reference) => self::expression(cx, &reference.expr),
        Expr::MethodCall(call) => methods::method_call(cx, call),
        Expr::Call(call) => functions::function_call(cx, call),
        Expr::Closure(closure) => self::closure(cx, closure),
        Expr::If(branch) => control::if_else(cx, branch),
        Expr::Let(binding) => control::let_test(cx, binding),
        Expr::Match(matching) => control::match_arms(cx, matching),
        Expr::Block(block) => statements::labelled_block(cx, block),
        Expr::Const(block) => statements::block(cx, &block.block),
        Expr::Macro(call) => macros::call(cx, &call.mac),
        Expr::Range(range) => self::range(cx, range),
        Expr::Tuple(tuple) => each(cx, &tuple.elems).map(Symbol::tuple),
        Expr::Array(array) => self::array(cx, &array.elems),
        Expr::Repeat(repeat) => self::repeat(cx, &repeat.expr, &repeat.len),
        Expr::Struct(literal) => own_types::literal(cx, literal),
        Expr::Field(field) => self::field(cx, field),
        Expr::Index(index) => self::index(cx, index),
        other => control_flow(cx, other),
    }
}

pub(super) fn qualified_path(cx: &mut Context<'_>, path: &syn::ExprPath) -> Result<Symbol> {
    names::qualified(cx, path)
}

fn closure(cx: &mut Context<'_>, closure: &syn::ExprClosure) -> Result<Symbol> {
    let mut environment = cx.environment.clone();
    for (_, local) in environment
        .locals
        .iter_mut()
        .filter(|_| closure.capture.is_some())
    {
        if let Symbol::Place(place) = local {
            *local = places::read(cx, place, closure)?;
        }
    }
    let syntax = closure.clone();
    let closure = Box::new(Closure {
        syntax,
        environment,
    });
    Ok(Symbol::Function(Rc::new(Function::Closure(closure))))
}

fn each<'e>(
    cx: &mut Context<'_>,
    parts: impl IntoIterator<Item = &'e Expr>,
) -> Result<Vec<Symbol>> {
    parts
        .into_iter()
        .map(|part| places::kept(cx, part))
        .collect()
}

pub(super) fn array<'e>(
    cx: &mut Context<'_>,
    parts: impl IntoIterator<Item = &'e Expr>,
) -> Result<Symbol> {
    let mut items: Vec<Symbol> = Vec::new();
    for part in parts {
        let item = places::kept(cx, part)?;
        if let Some(Symbol::Int(_, width)) = items.first() {
            typing::integer(cx, &item, *width, part)?;
        } else if let Some(Symbol::Float(_, precision)) = items.first() {
            floats::float(cx, &item, *precision, part)?;
        } else if let Some(first) = items.first().filter(|_| cx.environment.body.is_some()) {
            typing::unify(cx, first, &item);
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
    field_of(cx, &base, &field.member)
}

/// A field of a value, or of what its `Deref` leads to.
pub(super) fn field_of(
    cx: &mut Context<'_>,
    base: &Symbol,
    member: &syn::Member,
) -> Result<Symbol> {
    own_types::field(cx, base, member).or_else(|error| match impls::target(cx, base, member) {
        Ok(Some(target)) => cx.nested(member, |cx| field_of(cx, &target, member)),
        _ => Err(error),
    })
}

fn index(cx: &mut Context<'_>, index: &syn::ExprIndex) -> Result<Symbol> {
    let (base, position) = (expression(cx, &index.expr)?, expression(cx, &index.index)?);
    item_of(cx, &base, &position, index)
}

pub(super) fn item_of(
    cx: &mut Context<'_>,
    base: &Symbol,
    position: &Symbol,
    index: &syn::ExprIndex,
) -> Result<Symbol> {
    if let Symbol::Own(own, _) = base {
        return impls::operator(cx, own, "Index", &[base, position], index).or_else(|error| {
            let target = impls::target(cx, base, index)?.ok_or(error)?;
            cx.nested(index, |cx| item_of(cx, &target, position, index))
        });
    }
    let (Symbol::Array(items), Symbol::Int(..)) = (base, position) else {
        return slices::indexed(cx, base, &(position.clone(), &index.index), &index.expr);
    };
    let position = typing::integer(cx, position, Inferred::Known(IntType::Usize), &index.index)?;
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
    if let Some(known) = cx
        .terms
        .as_constant(position)
        .filter(|_| !cx.frames.is_empty())
    {
        let offset = (known.bits() as usize).wrapping_sub(start);
        return Ok(items.get(offset).unwrap_or(&items[0]).clone());
    }
    let (front, back) = items.split_at(items.len() / 2);
    let middle = cx.terms.constant(start + front.len());
    let in_front = cx.terms.less(position, middle);
    let back = select(cx, back, start + front.len(), position, tokens)?;
    let front = select(cx, front, start, position, tokens)?;
    merge::merge(cx, in_front, &front, &back, tokens)
}

fn control_flow(cx: &mut Context<'_>, expression: &Expr) -> Result<Symbol> {
    match expression {
        Expr::Assign(assign) => statements::assign(cx, assign),
        Expr::ForLoop(looped) => loops::over_items(cx, looped),
        Expr::While(looped) => loops::conditional(cx, looped),
        Expr::Loop(looped) => loops::endless(cx, looped),
        Expr::Break(jump) => statements::jump(
            cx,
            expression,
            jump.label.as_ref(),
            jump.expr.as_deref(),
            Target::Break,
        ),
        Expr::Continue(jump) => {
            statements::jump(cx, expression, jump.label.as_ref(), None, Target::Continue)
        }
        Expr::Return(leave) => statements::return_value(cx, leave),
        Expr::Try(question) => statements::question_mark(cx, question),
        Expr::Unsafe(block) => Err(Error::new(
            &block.unsafe_token,
            "conditions cannot read `unsafe` code",
            "they follow safe code only",
        )),
        Expr::Infer(_) => Err(Error::new(
            expression,
            "`_` is part of a pattern, and a condition is an expression",
            "put the pattern into `matches!`, as in `matches!(x, Some(_))`",
        )),
        _ => Err(unsupported(expression, "this kind of expression")),
    }
}
