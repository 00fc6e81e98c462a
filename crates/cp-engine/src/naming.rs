//! Names cases after their frames.

use std::collections::HashMap;

use crate::session::{Halt, Session};
use crate::spec::{Cell, Frame, Spec, cells_of};
use cp_ir::hash::stable_hash;

/// In characters. Longer names are cut, and end in a hash.
pub(crate) const LONGEST: usize = 100;

/// A different identifier for each of these different frames.
pub(crate) fn frame_names(
    session: &mut Session<'_>,
    frames: &[&Frame],
    prefers_words: bool,
) -> Result<Vec<String>, Halt> {
    let bases = session.bases()?;
    let mut readable: Vec<String> = frames
        .iter()
        .map(|frame| readable_name(session.spec, frame, &bases.choices))
        .collect();
    if prefers_words {
        let uses = count_uses(&readable);
        for (name, frame) in readable.iter_mut().zip(frames) {
            if uses[name] > 1 && **frame != bases.frame {
                *name += &absences(session.spec, frame);
            }
        }
    }
    let uses = count_uses(&readable);
    let finish = |(name, frame): (&String, &&Frame)| {
        let is_shared = uses[name.as_str()] > 1 && **frame != bases.frame;
        if is_shared || name.chars().count() > LONGEST {
            // By identifiers, so that a model and its import have the same names.
            let path = |cell: Cell| {
                let category = &session.spec.categories[cell.column].name.text;
                format!("{category}.{}", session.spec.choice(cell).name.text)
            };
            let identity: Vec<String> = cells_of(frame).map(path).collect();
            with_hash(name, &identity.join(" "))
        } else {
            name.clone()
        }
    };
    Ok(readable.iter().zip(frames).map(finish).collect())
}

fn count_uses(names: &[String]) -> HashMap<String, usize> {
    let mut uses = HashMap::new();
    for name in names {
        *uses.entry(name.clone()).or_default() += 1;
    }
    uses
}

/// `__no_rest`. Frames with one name mostly differ in the categories that they leave out.
fn absences(spec: &Spec, frame: &Frame) -> String {
    let left_out = (spec.categories.iter().zip(frame)).filter(|(_, choice)| choice.is_none());
    left_out
        .map(|(category, _)| format!("__no_{}", category.name.text))
        .collect()
}

/// `name`, cut to fit, and a hash of what tells its case from all others.
pub(crate) fn with_hash(name: &str, identity: &str) -> String {
    let start: String = name.chars().take(LONGEST - 12).collect();
    let hash = stable_hash(identity);
    format!(
        "{}__{:010x}",
        start.trim_end_matches('_'),
        (hash ^ (hash >> 40)) & 0xff_ffff_ffff
    )
}

fn readable_name(spec: &Spec, frame: &Frame, bases: &Frame) -> String {
    let (errors, others): (Vec<Cell>, Vec<Cell>) = cells_of(frame)
        .filter(|cell| bases[cell.column] != Some(cell.value))
        .partition(|&cell| spec.choice(cell).role.is_error());
    let mut parts = Vec::from_iter((!errors.is_empty()).then(|| "error".to_owned()));
    for cell in errors.into_iter().chain(others) {
        let choice = &spec.choice(cell).name.text;
        // A listed number is `_2` only because an identifier cannot start with a digit.
        let choice = choice
            .strip_prefix('_')
            .filter(|rest| rest.starts_with(char::is_numeric))
            .unwrap_or(choice);
        parts.push(format!(
            "{}_{choice}",
            spec.categories[cell.column].name.text
        ));
    }
    if parts.is_empty() {
        "base".to_owned()
    } else {
        parts.join("__")
    }
}
