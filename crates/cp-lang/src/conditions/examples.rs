//! Translates the values that examples give to solved parameters.

use std::collections::BTreeSet;

use cp_ir::condition::ConditionId;
use cp_ir::term::Variable;
use cp_ir::types::TypeId;
use cp_ir::value::Value;

use super::Collector;
use crate::declaration::{Code, Example, Parameter};

/// Holds a parameter to a value, in each part that conditions see.
#[derive(Clone, Debug)]
pub struct Pin {
    pub condition: ConditionId,
    /// `None` where it takes the solver to find.
    pub value: Option<Value>,
}

impl Collector<'_> {
    /// `lists` are the parameters that have one, and `stated` the conditions and assumptions.
    pub(super) fn examples(
        &mut self,
        examples: &[Example],
        parameters: &[Parameter],
        types: &[Option<TypeId>],
        lists: &BTreeSet<usize>,
        stated: &[ConditionId],
    ) -> Vec<Vec<Option<Pin>>> {
        if examples.is_empty() {
            return Vec::new();
        }
        let (read, mut all) = (self.builder.variables(stated), Vec::new());
        for example in examples {
            let pin = |(index, value): (usize, &Option<Code>)| {
                let value = value.as_ref().filter(|_| !lists.contains(&index))?;
                self.pin(value, (index, types[index]?), &parameters[index], &read)
            };
            all.push(example.inputs.iter().enumerate().map(pin).collect());
        }
        all
    }

    fn pin(
        &mut self,
        code: &Code,
        (index, ty): (usize, TypeId),
        parameter: &Parameter,
        read: &[Variable],
    ) -> Option<Pin> {
        let (known, name) = (self.errors.len(), &parameter.name.text);
        let written = syn::parse2(parameter.ty.tokens.clone())
            .ok()
            .filter(|_| !self.broken.contains(name))?;
        let pin = self.with_expression(code, |builder, value| {
            builder.pin((index, ty, &written), read, &value)
        });
        for error in &mut self.errors[known..] {
            error.help = Some(format!(
                "a condition mentions `{name}`, so the example's choices are worked out from this \
                 value: write it with literals, constants and functions that conditions can read"
            ));
        }
        pin
    }
}
