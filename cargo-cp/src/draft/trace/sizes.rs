//! Finds the inputs that drive an allocation, a loop or a recursion, and bounds them.

use syn::visit::Visit;
use syn::{Block, Expr};

use super::changes::Changes;
use super::expressions::text;
use super::value::Binder;
use super::{BinderKind, Source, Tracer, Value, uses_name};
use crate::draft::code::Ty;

/// The largest size outside any loop, inside one, and deeper.
const LIMITS: [u32; 3] = [300, 40, 10];

/// The largest argument of a recursion, which may branch.
const RECURSION_LIMIT: u32 = 16;

/// The methods and functions whose last number is a size.
pub(super) fn takes_size(name: &str) -> bool {
    let starts = [
        "with_capacity",
        "reserve",
        "try_reserve",
        "resize",
        "repeat",
    ];
    starts.iter().any(|start| name.starts_with(start))
}

/// Whether the expression makes a number smaller by more than a step.
fn shrinks_fast(expression: &str) -> bool {
    [" / ", " % ", " >> ", "/=", "%=", ">>=", "div", "rem"]
        .iter()
        .any(|it| expression.contains(it))
}

impl Tracer<'_> {
    /// A parameter, with the numbers in it as what it grows with.
    pub fn with_scale(&mut self, parameter: Value) -> Value {
        self.scaled(parameter, 0)
    }

    fn scaled(&mut self, mut value: Value, depth: usize) -> Value {
        if value.ty.number().is_some() || value.source.is_none() || depth > 2 {
            value.scale = vec![Value::default().into(); usize::from(value.ty.number().is_some())];
            return value.scaled_by_itself();
        }
        let mut parts = Vec::new();
        for field in self.view.code.fields(value.ty.referent(), "") {
            parts.push(self.field(&value, &field.name));
        }
        if let (Some(item), Some(source)) = (value.ty.element(), &value.source) {
            let items = Value::from([&value]).with(Some(source.then(".iter()")), Ty::Unknown);
            parts.push(self.bound_by(BinderKind::Any, items, "«$»", item.clone().shared()));
        } else if let (Some(payload), true) = (value.ty.payload(), value.ty.is_option()) {
            parts.push(self.bound_by(
                BinderKind::Match,
                value.borrowed(),
                "Some(«$»)",
                payload.clone().shared(),
            ));
        }
        let parts: Vec<Value> = parts
            .into_iter()
            .map(|it| self.scaled(it, depth + 1))
            .collect();
        value.scale = Value::from(&parts).scale;
        value
    }

    /// The one variable of a binder, which stands for `$` in the pattern.
    fn bound_by(&mut self, kind: BinderKind, subject: Value, pattern: &str, ty: Ty) -> Value {
        let variable = format!("part_{}", subject.binders.len() + 1);
        let mut value = Value::from([&subject]).with(Some(Source::atom(&variable)), ty);
        let (pattern, name) = (pattern.replace('$', &variable), String::new());
        value.binders.push(
            Binder {
                kind,
                subject,
                pattern,
                name,
            }
            .into(),
        );
        value
    }

    pub(super) fn bound_size(&mut self, size: &Value) {
        self.bound(size, LIMITS[self.loops.min(LIMITS.len() - 1)]);
    }

    fn bound(&mut self, size: &Value, limit: u32) {
        for input in &size.scale {
            let input = input.plain();
            let (Some(source), Some(ty)) = (&input.source, input.ty.number()) else {
                continue;
            };
            let condition = match ty {
                "u8" | "i8" if limit > 255 => continue,
                "f32" | "f64" => source
                    .then(".abs()")
                    .binary("<=", &Source::atom(format!("{limit}.0"))),
                _ if ty.starts_with('u') => source.binary("<=", &Source::atom(limit.to_string())),
                _ => Source::atom(format!(
                    "(-{limit}..={limit}).contains({})",
                    source.prefixed('&')
                )),
            };
            let closed = match input.binders.is_empty() {
                true => Some(condition),
                false => input.closed(condition.negated()).map(|it| it.negated()),
            };
            self.found
                .bounds
                .extend(closed.filter(|it| !self.found.bounds.contains(it)));
        }
    }

    /// An iterator over a range is as long as its ends are far apart.
    pub(super) fn bound_items(&mut self, items: &Value) {
        for (_, end) in &items.parts {
            self.bound_size(end);
        }
    }

    /// A `while` runs as long as its condition's numbers are large, unless it divides or doubles them.
    pub(super) fn bound_rounds(&mut self, truth: &Value, condition: &Expr, body: &Block) {
        let (mut changes, condition) = (Changes::default(), text(condition));
        changes.visit_block(body);
        changes
            .assignments
            .retain(|(place, ..)| condition.contains(&text(place)));
        let is_fast = |(_, operator, value): &(&Expr, String, &Expr)| {
            shrinks_fast(operator)
                || shrinks_fast(&text(value))
                || operator == "*="
                || operator == "<<="
        };
        if !changes.assignments.iter().any(is_fast) {
            self.bound_size(truth);
        }
        // A step of zero, or a factor of one, would never end it.
        for (_, operator, step) in &changes.assignments {
            let least = if ["+=", "-="].contains(&operator.as_str()) {
                "0"
            } else {
                "1"
            };
            let step = self.variable(&text(step)).map(|it| it.value.plain());
            if let Some(
                step @ Value {
                    source: Some(source),
                    ..
                },
            ) = &step
                && ["+=", "-=", "*=", "/="].contains(&operator.as_str())
                && step.origins != 0
                && step.binders.is_empty()
                && step.ty.number().is_some()
            {
                let (operator, least) = match step.ty.is_float() {
                    true => (">=", if least == "0" { "0.5" } else { "1.5" }),
                    false => (">", least),
                };
                self.found
                    .bounds
                    .push(source.binary(operator, &Source::atom(least)));
            }
        }
    }

    /// A `loop` runs as long as the numbers that it steps through or compares are large. `start`
    /// counts the untraced branches before it.
    pub(super) fn bound_endless(&mut self, start: usize, body: &Block) {
        let mut changes = Changes::default();
        changes.visit_block(body);
        let is_fast = |(_, operator, value): &(&Expr, String, &Expr)| {
            shrinks_fast(operator) || shrinks_fast(&text(value))
        };
        if changes.assignments.iter().any(is_fast) {
            return;
        }
        let tests: Vec<String> = self.found.untraced[start..]
            .iter()
            .map(|it| text(&it.0.tokens))
            .collect();
        let variables = self.call().variables.iter();
        let tested = variables.filter(|it| {
            it.value.ty.number().is_some() && tests.iter().any(|test| uses_name(test, &it.name))
        });
        self.bound_size(&Value::from(tested.map(|it| &it.value)));
    }

    /// A recursion goes as deep as the numbers that it counts down or up are large.
    pub(super) fn bound_recursion(&mut self, arguments: &[Value], call: &str) {
        if !shrinks_fast(call) && (call.contains(" - ") || call.contains(" + ")) {
            let numbers = arguments.iter().filter(|it| it.ty.number().is_some());
            self.bound(&Value::from(numbers), RECURSION_LIMIT);
        }
    }
}
