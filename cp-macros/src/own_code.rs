//! All that an expansion needs of the user's definitions, as text, so that it can be cached.

use std::collections::BTreeSet;

use cp_engine::suite::{Input, Suite};
use cp_lang::declaration::Declaration;
use cp_lang::value::{Paths, to_expression, to_rust};

/// Empty for a specification that reaches no definition.
#[derive(Default)]
pub(crate) struct OwnCode {
    /// Statements that compile only if the definitions are what was read.
    pub(crate) confirmations: String,
    pub(crate) inputs: Vec<WrittenInput>,
}

cp_message::message!(struct OwnCode { confirmations, inputs });

pub(crate) struct WrittenInput {
    pub(crate) parameter: usize,
    pub(crate) input: Input,
    pub(crate) for_compiler: String,
    pub(crate) for_person: String,
}

cp_message::message!(struct WrittenInput { parameter, input, for_compiler, for_person });

impl OwnCode {
    /// `declaration` has been resolved, which is when its types are read.
    pub(crate) fn of(declaration: &Declaration, suite: Option<&Suite>) -> Self {
        let definitions = &declaration.definitions;
        let Some(suite) = suite.filter(|_| definitions.is_used()) else {
            return Self::default();
        };
        let distinct: BTreeSet<(usize, &Input)> = (suite.cases.iter())
            .flat_map(|case| case.inputs.iter().enumerate())
            .collect();
        let write = |(parameter, input): (usize, &Input)| {
            let Input::Solved(value) = input else {
                return None;
            };
            let ty = declaration.parameters[parameter].resolved.as_ref().ok()?.id;
            let code = to_expression(value, ty, &declaration.types, Paths::Through("__cp::std"))?;
            Some(WrittenInput {
                parameter,
                input: input.clone(),
                for_compiler: code.text(&str::to_owned).replace("$crate::", "crate::"),
                for_person: to_rust(value, ty, &declaration.types)?,
            })
        };
        Self {
            confirmations: definitions.confirmations(),
            inputs: distinct.into_iter().filter_map(write).collect(),
        }
    }

    pub(crate) fn written(&self, parameter: usize, input: &Input) -> Option<&WrittenInput> {
        let found =
            (self.inputs).binary_search_by(|it| (it.parameter, &it.input).cmp(&(parameter, input)));
        Some(&self.inputs[found.ok()?])
    }
}
