//! Finds an example's values in the lists of their parameters.

use cp_lang::conditions::Pin;
use cp_lang::declaration::{self, Code};
use cp_lang::finding::Finding;
use cp_lang::suggest;

use crate::locked::canonical;
use crate::spec::{Category, Example, Given, Parameter};

/// `pins` has one for each solved parameter that the example gives.
pub(super) fn resolve(
    example: &declaration::Example,
    pins: &[Option<Pin>],
    parameters: &[Parameter],
    categories: &[Category],
    findings: &mut Vec<Finding>,
) -> Example {
    let given = |(index, value): (usize, &Option<Code>)| {
        let value = value.as_ref()?;
        let (mut pin, mut listed) = (pins[index].clone(), None);
        if let Some(list) = parameters[index].list.map(|column| &categories[column]) {
            listed = position_in(list, &value.text);
            match listed {
                Some(position) => {
                    pin = (list.choices[position].condition).map(|condition| Pin {
                        condition,
                        value: None,
                    })
                }
                None => findings.push(unlisted(example, value, list)),
            }
        }
        Some(Given {
            site: value.site,
            pin,
            listed,
        })
    };
    Example {
        name: example.name.clone(),
        is_dependable: example.is_dependable(),
        inputs: example.inputs.iter().enumerate().map(given).collect(),
    }
}

fn position_in(list: &Category, value: &str) -> Option<usize> {
    let texts = || list.choices.iter().map(|choice| &choice.text);
    texts().position(|text| text == value).or_else(|| {
        let value = canonical(value);
        texts().position(|text| canonical(text) == value)
    })
}

fn unlisted(example: &declaration::Example, value: &Code, list: &Category) -> Finding {
    let message = format!(
        "the example `{}` fits no choice of `{}`, whose values are {}",
        example.name.text,
        list.name.shown(),
        suggest::quoted_list(list.choices.iter().map(|choice| &choice.text)),
    );
    Finding::error("example-misfit", value.site, message).help(
        "write it as the list does, or add it there; as `#[single]`, it is combined with nothing",
    )
}
