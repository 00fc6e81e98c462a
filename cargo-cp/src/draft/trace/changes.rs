//! Assignments, and what loops and `&mut` do to variables.

use cp_lang::tokens::unraw;
use syn::Expr;
use syn::visit::{self, Visit};

use super::expressions::text;
use super::{Tracer, Value};
use crate::draft::code::{Borrow, Ty};

/// The variable that a place such as `a.b[c]` is in, and the field of it that comes first.
fn root_of(place: &Expr) -> Option<(String, Option<String>)> {
    match place {
        Expr::Path(it) => Some((unraw(it.path.get_ident()?), None)),
        Expr::Field(it) => {
            let (name, field) = root_of(&it.base)?;
            Some((name, field.or_else(|| Some(text(&it.member)))))
        }
        Expr::Index(syn::ExprIndex { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. }) => root_of(expr),
        _ => None,
    }
}

/// Whether a method of this name usually takes `&mut self`.
pub(super) fn is_changing(method: &str) -> bool {
    let starts = "push pop next insert remove clear extend sort retain drain truncate swap reverse dedup \
        append resize fill copy_from write read set_ by_ref nth entry make_ rotate split_off advance";
    method.ends_with("_mut")
        || starts
            .split_whitespace()
            .any(|start| method.starts_with(start))
}

/// The places that an expression may change.
#[derive(Default)]
pub(super) struct Changes<'e> {
    pub places: Vec<&'e Expr>,
    /// Each compound or plain assignment: the place, the operator and the value.
    pub assignments: Vec<(&'e Expr, String, &'e Expr)>,
}

impl<'e> Visit<'e> for Changes<'e> {
    fn visit_expr(&mut self, expression: &'e Expr) {
        match expression {
            Expr::Assign(it) => self.assignments.push((&it.left, "=".to_owned(), &it.right)),
            Expr::Binary(it)
                if text(&it.op).ends_with('=')
                    && super::source::comparison(&text(&it.op)).is_none() =>
            {
                self.assignments.push((&it.left, text(&it.op), &it.right));
            }
            Expr::Reference(it) if it.mutability.is_some() => self.places.push(&it.expr),
            Expr::MethodCall(it) if is_changing(&unraw(&it.method)) => {
                self.places.push(&it.receiver)
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }
}

impl Tracer<'_> {
    /// Gives the value of the assignment itself.
    pub(super) fn assign(&mut self, place: &Expr, value: Value) -> Value {
        if let Expr::Tuple(places) = place {
            for (position, place) in places.elems.iter().enumerate() {
                let part = self.field(&value, &position.to_string());
                self.assign(place, part);
            }
        }
        let Some((name, field)) = root_of(place) else {
            return Value::default();
        };
        let Some(old) = self.variable(&name).map(|it| it.value.clone()) else {
            return Value::default();
        };
        let is_whole = match place {
            Expr::Field(it) => matches!(*it.base, Expr::Path(_)),
            other => matches!(other, Expr::Path(_)),
        };
        let changed = |old: &Value| match is_whole {
            true if value.ty == Ty::Unknown => Value {
                ty: old.ty.clone(),
                ..value.clone()
            }
            .named(&old.name),
            true => value.clone().named(&old.name),
            false => Value::from([old, &value]).with(None, old.ty.clone()),
        };
        let new = match field {
            None => changed(&old),
            Some(field) => {
                let names = self
                    .view
                    .code
                    .fields(old.ty.referent(), "")
                    .into_iter()
                    .map(|it| it.name);
                let mut parts: Vec<_> = names
                    .map(|name| (name.clone(), self.field(&old, &name)))
                    .collect();
                for (_, part) in parts.iter_mut().filter(|it| it.0 == field) {
                    *part = changed(part);
                }
                Value {
                    parts,
                    ..Value::from([&old, &value]).with(None, old.ty.clone())
                }
            }
        };
        if let Some(variable) = self.variable(&name) {
            variable.value = new;
        }
        Value::default()
    }

    /// Forgets what a place holds, which from now on depends on `cause` too.
    pub(super) fn change(&mut self, place: &Expr, cause: &Value) {
        let Some((name, field)) = root_of(place) else {
            return;
        };
        let Some(variable) = self.variable(&name).filter(|it| it.is_mutable).cloned() else {
            return;
        };
        let (old, place) = match field {
            Some(field) => (
                self.field(&variable.value, &field),
                format!("{name}.{field}"),
            ),
            None => (variable.value, name),
        };
        let new = Value {
            binders: Vec::new(),
            ..Value::from([&old, cause]).with(None, old.ty.clone())
        };
        if let Ok(place) = syn::parse_str(&place) {
            self.assign(&place, new);
        }
    }

    /// `&mut place`
    pub(super) fn lent(&mut self, place: &Expr) -> Value {
        let value = self.value(place);
        self.change(place, &Value::default());
        Value {
            ty: Ty::Reference(Borrow::Mutable, value.ty.clone().into()),
            ..value.borrowed()
        }
    }

    pub(super) fn repeated(
        &mut self,
        whole: &Expr,
        walk: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let variables = self.call().variables.iter();
        let used = text(whole);
        let inputs = Value::from(
            variables
                .filter(|it| super::uses_name(&used, &it.name))
                .map(|it| &it.value),
        );
        self.repeated_over(
            &Value {
                scale: Vec::new(),
                ..inputs
            },
            whole,
            walk,
        )
    }

    /// Walks a loop once, knowing nothing of the variables that it changes, before or after.
    pub(super) fn repeated_over(
        &mut self,
        cause: &Value,
        whole: &Expr,
        walk: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let mut changes = Changes::default();
        changes.visit_expr(whole);
        let places = || {
            changes
                .places
                .iter()
                .copied()
                .chain(changes.assignments.iter().map(|it| it.0))
        };
        places().for_each(|place| self.change(place, cause));
        let value = self.scoped(walk);
        places().for_each(|place| self.change(place, cause));
        Value::from([cause, &value]).forgotten()
    }
}
