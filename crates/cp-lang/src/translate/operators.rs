//! Unary and binary operators, and `as`.

use crate::error::{Error, Result};
use syn::{BinOp, Expr, UnOp};

use super::Translator;
use super::arithmetic::Arithmetic;
use super::expressions::bare;
use super::floats::float_type;
use super::inference::Inferred;
use super::symbol::Symbol;

use cp_ir::term::{Range, Term, Wrapping};
use cp_ir::types::Type;
use cp_ir::value::IntType;

impl Translator<'_> {
    /// Walks a chain such as `a + b + c` in a loop, so that its length costs no stack.
    pub(super) fn binary(&mut self, binary: &syn::ExprBinary) -> Result<Symbol> {
        let lazy_kind = |op: &BinOp| (matches!(op, BinOp::And(_)), matches!(op, BinOp::Or(_)));
        let mut links = vec![binary];
        while let Expr::Binary(left) = bare(&links[links.len() - 1].left)
            && lazy_kind(&left.op) == lazy_kind(&binary.op)
        {
            links.push(left);
        }
        links.reverse();
        let first = &*links[0].left;
        if let BinOp::And(_) | BinOp::Or(_) = binary.op {
            let mut operands = Vec::new();
            for operand in std::iter::once(first).chain(links.iter().map(|link| &*link.right)) {
                operands.push(self.isolated(|this| this.test(operand))?);
            }
            return Ok(Symbol::Bool(
                self.short_circuit(&operands, matches!(binary.op, BinOp::Or(_))),
            ));
        }
        let mut left = self.expression(first)?;
        for link in links {
            let right = self.expression(&link.right)?;
            left = self.operate(link, &left, &right)?;
        }
        Ok(left)
    }

    /// Joins (value, defined) pairs by `||` or `&&`: evaluation ends at the first `stop`.
    pub(super) fn short_circuit(&mut self, operands: &[(Term, Term)], stop: bool) -> Term {
        let (value, defined) = self.join(operands, stop);
        self.require(defined);
        value
    }

    /// Halves the list, so that the terms stay shallow.
    fn join(&mut self, operands: &[(Term, Term)], stop: bool) -> (Term, Term) {
        if operands
            .iter()
            .skip(1)
            .all(|&(_, defined)| defined == Term::TRUE)
        {
            let values = operands.iter().map(|&(value, _)| value);
            let value = if stop {
                self.terms.any(values)
            } else {
                self.terms.all(values)
            };
            return (
                value,
                operands.first().map_or(Term::TRUE, |&(_, defined)| defined),
            );
        }
        let (front, back) = operands.split_at(operands.len() / 2);
        let (front, back) = (self.join(front, stop), self.join(back, stop));
        let goes_on = if stop {
            self.terms.not(front.0)
        } else {
            front.0
        };
        let rest_defined = self.terms.implies(goes_on, back.1);
        let value = if stop {
            self.terms.or(front.0, back.0)
        } else {
            self.terms.and(front.0, back.0)
        };
        (value, self.terms.and(front.1, rest_defined))
    }

    fn operate(&mut self, site: &syn::ExprBinary, left: &Symbol, right: &Symbol) -> Result<Symbol> {
        Ok(Symbol::Bool(match (&site.op, left) {
            (BinOp::Eq(_), _) => self.equal(left, right, site)?,
            (BinOp::Ne(_), _) => {
                let equal = self.equal(left, right, site)?;
                self.terms.not(equal)
            }
            (BinOp::Lt(_) | BinOp::Le(_), _) => {
                self.less(left, right, matches!(site.op, BinOp::Le(_)), site)?
            }
            (BinOp::Gt(_) | BinOp::Ge(_), _) => {
                self.less(right, left, matches!(site.op, BinOp::Ge(_)), site)?
            }
            (BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_), Symbol::Bool(a)) => {
                let b = self.truth(right, &site.right)?;
                match site.op {
                    BinOp::BitAnd(_) => self.terms.and(*a, b),
                    BinOp::BitOr(_) => self.terms.or(*a, b),
                    _ => self.terms.differs(*a, b),
                }
            }
            (_, Symbol::Int(..)) => return self.int_operator(site, left, right),
            (_, &Symbol::Float(a, precision)) => {
                return self.float_operator(site, a, precision, right);
            }
            (BinOp::Add(_), Symbol::Text(_)) => {
                return self
                    .concatenated(&[(left.clone(), &site.left), (right.clone(), &site.right)]);
            }
            (_, &Symbol::Set(set)) => return self.set_operator(site, set, right),
            (_, Symbol::Never) => return Ok(Symbol::Never),
            _ => return Err(self.expected("a number", left, &site.left)),
        }))
    }

    fn int_operator(
        &mut self,
        site: &syn::ExprBinary,
        left: &Symbol,
        right: &Symbol,
    ) -> Result<Symbol> {
        let &Symbol::Int(a, width) = left else {
            return Err(self.expected("an integer", left, &site.left));
        };
        let b = match (&site.op, right) {
            (BinOp::Shl(_) | BinOp::Shr(_), Symbol::Int(distance, _)) => *distance,
            _ => self.integer(right, width, &site.right)?,
        };
        let ty = self.integers.resolve(width);
        let mut bitwise = |op| Ok(Symbol::Int(self.terms.wrapping(op, ty, a, b), width));
        let op = match site.op {
            BinOp::BitAnd(_) => return bitwise(Wrapping::And),
            BinOp::BitOr(_) => return bitwise(Wrapping::Or),
            BinOp::BitXor(_) => return bitwise(Wrapping::Xor),
            BinOp::Add(_) => Arithmetic::Add,
            BinOp::Sub(_) => Arithmetic::Sub,
            BinOp::Mul(_) => Arithmetic::Mul,
            BinOp::Div(_) => Arithmetic::Div,
            BinOp::Rem(_) => Arithmetic::Rem,
            BinOp::Shl(_) => Arithmetic::Shl,
            BinOp::Shr(_) => Arithmetic::Shr,
            _ => {
                return Err(Error::new(
                    &site.op,
                    "a condition cannot assign",
                    "bind a new name with `let`",
                ));
            }
        };
        Ok(Symbol::Int(self.strict(op, ty, a, b), width))
    }

    pub(super) fn unary(&mut self, unary: &syn::ExprUnary) -> Result<Symbol> {
        if let (
            UnOp::Neg(_),
            Expr::Lit(syn::ExprLit {
                lit: literal @ syn::Lit::Int(_),
                ..
            }),
        ) = (&unary.op, bare(&unary.expr))
        {
            return self.literal(literal, true);
        }
        let operand = self.expression(&unary.expr)?;
        match (&unary.op, &operand) {
            (UnOp::Deref(_), _) | (_, Symbol::Never) => Ok(operand),
            (UnOp::Not(_), Symbol::Bool(term)) => Ok(Symbol::Bool(self.terms.not(*term))),
            (UnOp::Not(_), &Symbol::Int(term, width)) => {
                let range = Range::of(self.integers.resolve(width));
                let all_ones = self.terms.constant(range.low + range.high);
                Ok(Symbol::Int(self.terms.subtract(all_ones, term), width))
            }
            (UnOp::Neg(_), &Symbol::Int(term, width)) => {
                let ty = self.integers.resolve(width);
                if !ty.is_signed() {
                    let problem = format!("`{}` cannot be negated", ty.name());
                    return Err(Error::new(
                        unary,
                        problem,
                        "convert it to a signed type with `as` first",
                    ));
                }
                Ok(Symbol::Int(
                    self.strict(Arithmetic::Neg, ty, term, Term::ZERO),
                    width,
                ))
            }
            (UnOp::Neg(_), &Symbol::Float(code, precision)) => {
                Ok(Symbol::Float(self.terms.float_negate(code), precision))
            }
            (UnOp::Not(_), _) => Err(self.expected("`bool`", &operand, &unary.expr)),
            _ => Err(self.expected("a number", &operand, &unary.expr)),
        }
    }

    pub(super) fn cast(&mut self, cast: &syn::ExprCast) -> Result<Symbol> {
        let operand = self.expression(&cast.expr)?;
        let target = self.resolve(&cast.ty);
        if let Some(ty) = target.as_ref().and_then(float_type) {
            if let (Symbol::Float(_, precision), true) = (&operand, is_literal(&cast.expr)) {
                self.floats.unify(*precision, Inferred::Known(ty));
            }
            return self.cast_to_float(&operand, ty, &cast.expr);
        }
        match (&operand, target) {
            (Symbol::Never, _)
            | (Symbol::Char(_), Some(Type::Char))
            | (Symbol::Bool(_), Some(Type::Bool)) => Ok(operand),
            (&Symbol::Int(term, width), Some(Type::Int(ty))) => {
                if is_literal(&cast.expr) {
                    // An unsuffixed literal takes the type that it is cast to.
                    self.integers.unify(width, Inferred::Known(ty));
                }
                Ok(Symbol::int(self.terms.wrap(term, ty), ty))
            }
            (Symbol::Char(term), Some(Type::Int(ty))) => {
                Ok(Symbol::int(self.terms.wrap(*term, ty), ty))
            }
            (Symbol::Bool(term), Some(Type::Int(ty))) => {
                Ok(Symbol::int(self.terms.indicator(*term), ty))
            }
            (Symbol::Int(..), Some(Type::Char)) => Ok(Symbol::Char(self.integer(
                &operand,
                Inferred::Known(IntType::U8),
                &cast.expr,
            )?)),
            (&Symbol::Float(code, from), Some(Type::Int(to))) => {
                Ok(self.cast_from_float(code, from, to))
            }
            (Symbol::Enum(..) | Symbol::Variant(_), _) => {
                Err(self.expected("a number", &operand, &cast.expr))
            }
            _ => Err(Error::new(
                &cast.ty,
                format!(
                    "conditions cannot cast {} to this type",
                    self.describe(&operand)
                ),
                "cast between numbers, `bool` and `char`, and name the primitive type, not an alias",
            )),
        }
    }
}

fn is_literal(expression: &Expr) -> bool {
    match bare(expression) {
        Expr::Unary(unary) => is_literal(&unary.expr),
        other => matches!(other, Expr::Lit(_)),
    }
}
