//! Builds a value through its constructor, and the methods that follow that.

use super::recipe::{Role, Step};
use super::{Builder, Naming};
use crate::draft::code::Ty;
use crate::draft::spec::Assumption;
use crate::draft::trace::{PAYLOAD, Source, Value};

/// The most checks of one constructor that become assumptions.
const MAX_CHECKS: usize = 6;

impl Builder<'_, '_> {
    pub(super) fn constructed(&mut self, steps: &[Step], naming: Naming) -> (String, Value) {
        let (name, mut value) = (naming.name, Value::default());
        for (position, step) in steps.iter().enumerate() {
            let is_mutable = match steps.get(position + 1) {
                Some(next) => next.role != Role::Builder,
                None => naming.is_mutable,
            };
            let first = self.tracer.found.branches.len();
            let (arguments, values) = self.parts(
                step.parts(),
                naming,
                position == 0 && step.recipes.len() == 1,
            );
            let with_receiver = |arguments: &[String]| {
                let lent = if step.role == Role::Builder {
                    ""
                } else {
                    "&mut "
                };
                step.callable
                    .call(&[&[format!("{lent}{name}")], arguments].concat())
            };
            self.inputs
                .constructors
                .push(step.callable.function.clone());
            match step.role {
                Role::Constructor => {
                    value = self.tracer.walk(&step.callable, &values);
                    value = self.unwrap(
                        step,
                        &step.callable.call(&arguments),
                        value,
                        Naming {
                            is_mutable,
                            ..naming
                        },
                    );
                }
                Role::Builder => {
                    value = self
                        .tracer
                        .walk(&step.callable, &[&[value], &values[..]].concat());
                    self.declare(name, is_mutable, &with_receiver(&arguments));
                }
                Role::Setter | Role::Filler => {
                    value = self.tracer.apply(
                        &step.callable,
                        value,
                        &values,
                        step.role == Role::Filler,
                    );
                    let keyword = if step.callable.output == Ty::Tuple(Vec::new()) {
                        ""
                    } else {
                        "let _ = "
                    };
                    let statement = match step.role {
                        Role::Filler => {
                            let (pattern, items) = step.item_names(self.tracer);
                            format!(
                                "for {pattern} in {} {{ {keyword}{}; }}",
                                arguments[0],
                                with_receiver(&items)
                            )
                        }
                        _ => format!("{keyword}{};", with_receiver(&arguments)),
                    };
                    self.inputs.setup.push(statement);
                }
            }
            self.assume_success(first);
        }
        (name.to_owned(), value)
    }

    /// Declares what a constructor makes. Its refusal is the case's result.
    fn unwrap(&mut self, step: &Step, call: &str, value: Value, naming: Naming) -> Value {
        let Some(made) = step.callable.output.payload() else {
            self.declare(naming.name, naming.is_mutable, call);
            return value;
        };
        let variant = if step.callable.output.is_option() {
            "Some"
        } else {
            "Ok"
        };
        let keyword = if naming.is_mutable { "mut " } else { "" };
        let name = naming.name;
        self.inputs.setup.push(format!("let {variant}({keyword}{name}) = {call} else {{ return \"no valid {name}\".to_owned(); }};"));
        let payload = value
            .part(PAYLOAD)
            .cloned()
            .unwrap_or_else(|| value.forgotten());
        Value {
            ty: made.clone(),
            ..payload
        }
    }

    /// Turns the failing branches from `first` on into assumptions.
    fn assume_success(&mut self, first: usize) {
        let failures = self
            .tracer
            .take_failures(first)
            .into_iter()
            .take(MAX_CHECKS);
        let assumption = |it: Source| Assumption {
            condition: it.negated().text,
            is_needed: false,
        };
        self.inputs.assumptions.extend(failures.map(assumption));
    }
}
