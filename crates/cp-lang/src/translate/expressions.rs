//! Sorts expressions by their kind, and translates the plain ones.

use crate::error::{Error, Result};
use std::rc::Rc;

use syn::{Expr, Lit};

use super::calls::Function;
use super::inference::Inferred;
use super::symbol::{Bounds, Site, Symbol};
use super::{MAX_SIZE, Translator};
use cp_ir::term::{Number, Range, Term};
use cp_ir::value::IntType;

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

pub(super) fn unsupported(site: Site<'_>, what: &str) -> Error {
    let help = "conditions are made of parameters, literals, operators, `as`, `if`, `match`, \
        `matches!`, `let` in a block, and the standard library's common methods and iterator chains";
    Error::new(
        site,
        format!("{what} is not supported in a condition"),
        help,
    )
}

impl Translator<'_> {
    pub(super) fn dispatch(&mut self, expression: &Expr) -> Result<Symbol> {
        match bare(expression) {
            Expr::Lit(literal) => self.literal(&literal.lit, false),
            Expr::Path(path) => self.qualified_path(path),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Unary(unary) => self.unary(unary),
            Expr::Cast(cast) => self.cast(cast),
            Expr::Reference(reference) => self.expression(&reference.expr),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Call(call) => self.function_call(call),
            Expr::Closure(closure) => Ok(self.closure(closure)),
            Expr::If(branch) => self.if_else(branch),
            Expr::Let(binding) => self.let_test(binding),
            Expr::Match(matching) => self.match_arms(matching),
            Expr::Block(block) => self.block(&block.block),
            Expr::Const(block) => self.block(&block.block),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Range(range) => self.range(range),
            Expr::Tuple(tuple) => self.each(&tuple.elems).map(Symbol::Tuple),
            Expr::Array(array) => self.array(&array.elems),
            Expr::Repeat(repeat) => self.repeat(&repeat.expr, &repeat.len),
            Expr::Field(field) => self.field(field),
            Expr::Index(index) => self.index(index),
            other => Err(refusal(other)),
        }
    }

    pub(super) fn qualified_path(&mut self, path: &syn::ExprPath) -> Result<Symbol> {
        match plain_path(path) {
            Some(joined) => self.path(&joined),
            None => Err(unsupported(path, "a path through a trait")),
        }
    }

    fn closure(&self, closure: &syn::ExprClosure) -> Symbol {
        Symbol::Function(Rc::new(Function::Closure(
            Box::new(closure.clone()),
            self.environment.clone(),
        )))
    }

    fn each<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Symbol>> {
        parts
            .into_iter()
            .map(|part| self.expression(part))
            .collect()
    }

    pub(super) fn array<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Symbol> {
        let mut items: Vec<Symbol> = Vec::new();
        for part in parts {
            let item = self.expression(part)?;
            if let Some(Symbol::Int(_, width)) = items.first() {
                self.integer(&item, *width, part)?;
            } else if let Some(Symbol::Float(_, precision)) = items.first() {
                self.float(&item, *precision, part)?;
            }
            items.push(item);
        }
        Ok(Symbol::Array(items))
    }

    pub(super) fn repeat(&mut self, item: &Expr, length: &Expr) -> Result<Symbol> {
        let (item, count) = (self.expression(item)?, self.expression(length)?);
        let count = self.integer(&count, Inferred::Known(IntType::Usize), length)?;
        match self.terms.as_constant(count) {
            Some(count) if Range::new(0, MAX_SIZE.saturating_sub(self.size)).contains(count) => {
                self.size += count.bits() as usize;
                Ok(Symbol::Array(vec![item; count.bits() as usize]))
            }
            _ => Err(Error::new(
                length,
                "this length is not a small constant",
                "use `len()` and `iter().all(..)`",
            )),
        }
    }

    pub(super) fn literal(&mut self, literal: &Lit, negated: bool) -> Result<Symbol> {
        Ok(match literal {
            Lit::Bool(value) => Symbol::Bool(Term::truth(value.value)),
            Lit::Char(value) => Symbol::Char(self.terms.constant(value.value())),
            Lit::Str(text) => self.text_literal(&text.value()),
            Lit::Byte(value) => self.int_constant(u32::from(value.value()), IntType::U8),
            Lit::ByteStr(bytes) => {
                let byte = |byte: u8| self.int_constant(u32::from(byte), IntType::U8);
                Symbol::Array(bytes.value().into_iter().map(byte).collect())
            }
            Lit::Float(value) => {
                self.float_literal(value.base10_digits(), value.suffix(), value)?
            }
            Lit::Int(value) if value.suffix().starts_with('f') => {
                let sign = if negated { "-" } else { "" };
                let digits = format!("{sign}{}", value.base10_digits());
                self.float_literal(&digits, value.suffix(), value)?
            }
            Lit::Int(value) => return self.int_literal(value, negated),
            _ => return Err(unsupported(literal, "this literal")),
        })
    }

    fn int_literal(&mut self, literal: &syn::LitInt, negated: bool) -> Result<Symbol> {
        // A literal that a macro made, or one in a pattern, can hold its own sign.
        let digits = literal.base10_digits();
        let magnitude = digits
            .trim_start_matches('-')
            .parse()
            .map_or(Number::Above, Number::unsigned);
        let number = if negated != digits.starts_with('-') {
            -magnitude
        } else {
            magnitude
        };
        if !number.is_exact() {
            return Err(Error::new(
                literal,
                "this number fits no integer type",
                "stay within `i128` or `u128`",
            ));
        }
        let width = match (literal.suffix(), self.environment.given) {
            ("", None) => self.integers.open(IntType::I32, false),
            // The constant's real type is out of sight, so nothing may overflow that need not.
            ("", Some(_)) if matches!(number, Number::Large(_)) => {
                self.integers.open(IntType::U128, true)
            }
            ("", Some(_)) => self.integers.open(IntType::I128, true),
            (suffix, _) => match IntType::from_name(suffix) {
                Some(ty) => Inferred::Known(ty),
                None => return Err(unsupported(literal, &format!("the suffix `{suffix}`"))),
            },
        };
        self.literals.push((number, width, literal.span()));
        Ok(Symbol::Int(self.terms.constant(number), width))
    }

    pub(super) fn range(&mut self, range: &syn::ExprRange) -> Result<Symbol> {
        let mut end =
            |end: &Option<Box<Expr>>| end.as_ref().map(|end| self.expression(end)).transpose();
        let (start, end) = (end(&range.start)?, end(&range.end)?);
        if let (Some(Symbol::Int(_, width)), Some(end)) = (&start, &end) {
            self.integer(end, *width, &range.end)?;
        }
        let is_inclusive = matches!(range.limits, syn::RangeLimits::Closed(_));
        Ok(Symbol::Range(Rc::new(Bounds {
            start,
            end,
            is_inclusive,
        })))
    }

    fn field(&mut self, field: &syn::ExprField) -> Result<Symbol> {
        let base = self.expression(&field.base)?;
        match (&base, &field.member) {
            (Symbol::Never, _) => Ok(base),
            (Symbol::Variant(path), _) => Err(self.unknown_name(path)),
            (Symbol::Tuple(parts), syn::Member::Unnamed(at))
                if (at.index as usize) < parts.len() =>
            {
                Ok(parts[at.index as usize].clone())
            }
            _ => Err(Error::new(
                &field.member,
                format!(
                    "conditions cannot read this field of {}",
                    self.describe(&base)
                ),
                "only a tuple's fields can be read; take a struct's fields as parameters, and build it in the test's body",
            )),
        }
    }

    fn index(&mut self, index: &syn::ExprIndex) -> Result<Symbol> {
        let (base, position) = (
            self.expression(&index.expr)?,
            self.expression(&index.index)?,
        );
        let (Symbol::Array(items), Symbol::Int(..)) = (&base, &position) else {
            return self.indexed(&base, &(position, &index.index), &index.expr);
        };
        let position = self.integer(&position, Inferred::Known(IntType::Usize), &index.index)?;
        let length = self.terms.constant(items.len());
        let in_bounds = self.terms.less(position, length);
        self.require(in_bounds);
        self.select(items, 0, position, index)
    }

    /// The item at `position`, where the first of `items` is at `start`.
    pub(super) fn select(
        &mut self,
        items: &[Symbol],
        start: usize,
        position: Term,
        site: Site<'_>,
    ) -> Result<Symbol> {
        if items.len() <= 1 {
            return Ok(items.first().cloned().unwrap_or(Symbol::Never));
        }
        let (front, back) = items.split_at(items.len() / 2);
        let middle = self.terms.constant(start + front.len());
        let in_front = self.terms.less(position, middle);
        let back = self.select(back, start + front.len(), position, site)?;
        let front = self.select(front, start, position, site)?;
        self.merge(in_front, &front, &back, site)
    }
}

/// Reads `<u8>::MAX` as `u8::MAX`.
pub(super) fn plain_path(path: &syn::ExprPath) -> Option<std::borrow::Cow<'_, syn::Path>> {
    let Some(qself) = &path.qself else {
        return Some(std::borrow::Cow::Borrowed(&path.path));
    };
    let mut ty = &*qself.ty;
    while let syn::Type::Group(group) = ty {
        ty = &group.elem;
    }
    let (syn::Type::Path(owner), 0) = (ty, qself.position) else {
        return None;
    };
    let mut joined = owner.path.clone();
    joined.segments.extend(path.path.segments.iter().cloned());
    Some(std::borrow::Cow::Owned(joined))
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
        Expr::Struct(_) => unsupported(expression, "a struct"),
        _ => unsupported(expression, "this kind of expression"),
    }
}
