//! Mutable variables, and the parts of them that can be assigned to.
//!
//! A `&mut` is no value of its own: a name that is bound to one is another name for the place. That
//! covers parameters, `self` and `let`. One that is stored or returned is refused, as writes through
//! it would be lost.

use std::rc::Rc;

use cp_ir::term::Term;
use cp_ir::value::IntType;
use cp_source::Receiver;
use syn::ext::IdentExt;
use syn::{Expr, UnOp};

use super::context::Context;
use super::expressions::bare;
use super::inference::Inferred;
use super::sequences::changing;
use super::symbol::{Symbol, Tokens};
use super::{expressions, merge, typing};
use crate::error::{Error, Result};

/// The values of the mutable variables in scope, those of callers included.
#[derive(Clone, Default)]
pub(super) struct Store {
    /// Each with a number that no other variable has had.
    cells: Vec<(usize, Rc<Symbol>)>,
}

#[derive(Clone)]
pub(super) struct Place {
    cell: usize,
    steps: Vec<Step>,
    /// It stands for a `&mut` to the place, and not for the variable itself.
    pub(super) is_borrowed: bool,
}

#[derive(Clone)]
enum Step {
    Field(syn::Member),
    Index(Term),
}

/// What an expression gives where a place may be wanted.
#[derive(Clone)]
pub(super) enum Operand {
    Value(Symbol),
    /// A value that belongs to a name, but that cannot be changed from here.
    Fixed(Symbol),
    Place(Place),
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.cells.truncate(length);
    }

    /// Takes the values of `other`, for the variables that both have.
    pub(super) fn restore(&mut self, other: Store) {
        for (own, other) in self.cells.iter_mut().zip(other.cells) {
            if own.0 == other.0 {
                *own = other;
            }
        }
    }

    /// Whether no variable that both have was assigned to in between.
    pub(super) fn is_same(&self, other: &Store) -> bool {
        let mut pairs = self.cells.iter().zip(&other.cells);
        pairs.all(|(own, other)| own.0 != other.0 || Rc::ptr_eq(&own.1, &other.1))
    }

    /// `if test { self } else { other }`.
    pub(super) fn merged(
        mut self,
        cx: &mut Context<'_>,
        test: Term,
        other: &Store,
        tokens: Tokens<'_>,
    ) -> Result<Store> {
        for (own, other) in self.cells.iter_mut().zip(&other.cells) {
            if own.0 == other.0 && !Rc::ptr_eq(&own.1, &other.1) {
                let merged = match changing::merge_advanced(cx, test, &own.1, &other.1) {
                    Some(iterator) => iterator,
                    None => merge::merge(cx, test, &own.1, &other.1, tokens)?,
                };
                own.1 = Rc::new(merged);
            }
        }
        Ok(self)
    }

    fn position(&self, place: &Place, tokens: Tokens<'_>) -> Result<usize> {
        let found = self.cells.iter().rposition(|cell| cell.0 == place.cell);
        found.ok_or_else(|| {
            let problem = "a closure outlives the mutable variable that it uses";
            Error::new(tokens, problem, "write `move` before the closure")
        })
    }
}

impl Place {
    pub(super) fn borrowed(self) -> Symbol {
        Symbol::Place(Rc::new(Place {
            is_borrowed: true,
            ..self
        }))
    }

    pub(super) fn item(mut self, position: Term) -> Place {
        self.steps.push(Step::Index(position));
        self
    }
}

impl Operand {
    pub(super) fn value(&self, cx: &mut Context<'_>, tokens: Tokens<'_>) -> Result<Symbol> {
        match self {
            Operand::Value(value) | Operand::Fixed(value) => Ok(value.clone()),
            Operand::Place(place) => read(cx, place, tokens),
        }
    }

    /// The place to change. A temporary gets one of its own.
    pub(super) fn into_place(self, cx: &mut Context<'_>, tokens: Tokens<'_>) -> Result<Place> {
        match self {
            Operand::Place(place) => Ok(place),
            Operand::Value(value) => Ok(allocate(cx, value)),
            Operand::Fixed(_) => Err(cannot_change(tokens)),
        }
    }
}

pub(super) fn cannot_change(tokens: Tokens<'_>) -> Error {
    Error::new(
        tokens,
        "conditions cannot follow a change to this",
        "they can change a `let mut` variable, what a `&mut` parameter refers to, and their fields and items",
    )
}

pub(super) fn allocate(cx: &mut Context<'_>, value: Symbol) -> Place {
    cx.variables_made += 1;
    cx.store.cells.push((cx.variables_made, Rc::new(value)));
    Place {
        cell: cx.variables_made,
        steps: Vec::new(),
        is_borrowed: false,
    }
}

/// What a name is bound to: the value itself, or a new variable that holds it.
pub(super) fn variable(cx: &mut Context<'_>, is_mutable: bool, value: Symbol) -> Symbol {
    match value {
        Symbol::Place(_) => value,
        _ if is_mutable => Symbol::Place(allocate(cx, value).into()),
        _ => value,
    }
}

/// The position among the locals of the one that `expression` is the bare name of.
pub(super) fn local_position(cx: &Context<'_>, expression: &Expr) -> Option<usize> {
    let Expr::Path(path) = bare(expression) else {
        return None;
    };
    let name = path.path.get_ident()?.unraw();
    cx.environment
        .locals
        .iter()
        .rposition(|(known, _)| name == known)
}

pub(super) fn local<'c>(cx: &'c Context<'_>, expression: &Expr) -> Option<&'c Symbol> {
    local_position(cx, expression).map(|position| &cx.environment.locals[position].1)
}

/// Whether `expression` is a value or a reference, where its spelling or a signature tells.
pub(super) fn reference_kind(cx: &Context<'_>, expression: &Expr) -> Option<Receiver> {
    match bare(expression) {
        _ if is_borrow(cx, expression) => Some(Receiver::Mutable),
        Expr::Reference(_) => Some(Receiver::Shared),
        Expr::Struct(_) => Some(Receiver::Value),
        _ => {
            let position = local_position(cx, expression)?;
            cx.environment
                .body
                .as_ref()?
                .parameters
                .get(position)?
                .taken
        }
    }
}

/// Whether `expression` is a `&mut`, newly taken or by its name.
pub(super) fn is_borrow(cx: &Context<'_>, expression: &Expr) -> bool {
    matches!(bare(expression), Expr::Reference(reference) if reference.mutability.is_some())
        || matches!(local(cx, expression), Some(Symbol::Place(place)) if place.is_borrowed)
}

/// Translates a part of a larger value, or a result, where a `&mut` would be lost.
pub(super) fn kept(cx: &mut Context<'_>, expression: &Expr) -> Result<Symbol> {
    if is_borrow(cx, expression) && matches!(local(cx, expression), Some(Symbol::Place(_))) {
        return Err(lost_borrow(expression));
    }
    expressions::expression(cx, expression)
}

pub(super) fn lost_borrow(tokens: Tokens<'_>) -> Error {
    Error::new(
        tokens,
        "conditions cannot follow a `&mut` that is stored, matched or returned",
        "they follow one that is passed to a function, or named with `let`",
    )
}

/// Translates an expression, keeping track of the variable that it is a part of.
pub(super) fn operand(cx: &mut Context<'_>, expression: &Expr) -> Result<Operand> {
    let root = root_of(expression);
    let is_named = match (local(cx, root), root) {
        (Some(Symbol::Place(_)), _) => return within_variable(cx, expression),
        (Some(_), _) => true,
        (None, Expr::Path(path)) => cx.environment.body.is_none() && cx.names.is_parameter(path),
        (None, _) => false,
    };
    let value = expressions::expression(cx, expression)?;
    Ok(match is_named {
        true => Operand::Fixed(value),
        false => Operand::Value(value),
    })
}

/// Whether `expression` is a part of some local.
pub(super) fn is_in_variable(cx: &Context<'_>, expression: &Expr) -> bool {
    match local(cx, root_of(expression)) {
        Some(Symbol::Place(_)) => true,
        found => found.is_some() && cx.environment.body.is_some(),
    }
}

fn root_of(expression: &Expr) -> &Expr {
    let mut root = bare(expression);
    while let Some(base) = base_of(root) {
        root = bare(base);
    }
    root
}

fn base_of(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Field(field) => Some(&field.base),
        Expr::Index(index) => Some(&index.expr),
        Expr::Reference(reference) if reference.mutability.is_some() => Some(&reference.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => Some(&unary.expr),
        _ => None,
    }
}

fn within_variable(cx: &mut Context<'_>, expression: &Expr) -> Result<Operand> {
    let expression = bare(expression);
    let base = match (base_of(expression), local(cx, expression)) {
        (Some(base), _) => cx.nested(base, |cx| within_variable(cx, base))?,
        (None, Some(Symbol::Place(place))) => return Ok(Operand::Place(Place::clone(place))),
        (None, _) => return Err(cannot_change(expression)),
    };
    let value = base.value(cx, expression)?;
    Ok(match (expression, base) {
        (Expr::Field(field), Operand::Place(mut place))
            if super::own_types::field(cx, &value, &field.member).is_ok()
                && !matches!(value, Symbol::Range(_)) =>
        {
            place.steps.push(Step::Field(field.member.clone()));
            Operand::Place(place)
        }
        (Expr::Field(field), _) => {
            Operand::Fixed(expressions::field_of(cx, &value, &field.member)?)
        }
        (Expr::Index(index), base) => {
            let position = expressions::expression(cx, &index.index)?;
            let item = expressions::item_of(cx, &value, &position, index)?;
            match (base, &position, &value) {
                (Operand::Place(place), Symbol::Int(..), Symbol::Array(_) | Symbol::Items(_)) => {
                    let usize = Inferred::Known(IntType::Usize);
                    Operand::Place(place.item(typing::integer(cx, &position, usize, index)?))
                }
                _ => Operand::Fixed(item),
            }
        }
        // Any other reference in a variable was copied there, so a change through it would be lost.
        (Expr::Unary(unary), Operand::Place(_)) if !is_borrow(cx, &unary.expr) => {
            Operand::Fixed(super::operators::dereferenced(cx, value, unary)?)
        }
        (_, base) => base,
    })
}

pub(super) fn read(cx: &mut Context<'_>, place: &Place, tokens: Tokens<'_>) -> Result<Symbol> {
    let position = cx.store.position(place, tokens)?;
    let mut value = Symbol::clone(&cx.store.cells[position].1);
    for step in &place.steps {
        value = part(cx, &value, step, tokens)?;
    }
    Ok(value)
}

fn part(cx: &mut Context<'_>, whole: &Symbol, step: &Step, tokens: Tokens<'_>) -> Result<Symbol> {
    match step {
        Step::Field(member) => super::own_types::field(cx, whole, member),
        Step::Index(position) => changing::item(cx, whole, *position, tokens),
    }
}

pub(super) fn write(
    cx: &mut Context<'_>,
    place: &Place,
    value: Symbol,
    tokens: Tokens<'_>,
) -> Result<()> {
    let position = cx.store.position(place, tokens)?;
    let whole = Rc::clone(&cx.store.cells[position].1);
    cx.store.cells[position].1 = Rc::new(replaced(cx, &whole, &place.steps, value, tokens)?);
    Ok(())
}

fn replaced(
    cx: &mut Context<'_>,
    whole: &Symbol,
    steps: &[Step],
    value: Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let Some((step, rest)) = steps.split_first() else {
        typing::unify(cx, whole, &value);
        return Ok(value);
    };
    let old = part(cx, whole, step, tokens)?;
    let new = replaced(cx, &old, rest, value, tokens)?;
    match (step, whole) {
        (_, Symbol::Never) => Ok(Symbol::Never),
        (Step::Index(position), _) => changing::with_item(cx, whole, *position, &new, tokens),
        (Step::Field(member), _) => super::own_types::with_field(cx, whole, member, new),
    }
}
