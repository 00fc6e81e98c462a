//! What a criterion costs, by each generator.

use itertools::Itertools;

use crate::completion::complete;
use crate::examples;
use crate::frames::select;
use crate::inputs::suite_after;
use crate::session::{Halt, Session};
use crate::spec::Spec;
use cp_lang::options::{Criterion, Generator, Options};

pub struct Size {
    /// The feasible combinations that the criterion asks for.
    pub combinations: u64,
    /// Frames of all kinds, or cases for `thorough`, for each generator asked about.
    pub frames: Vec<usize>,
    pub lower_bound: usize,
}

impl Spec {
    /// How many combinations of exactly `strength` ordinary choices there are, feasible or not.
    pub fn tuple_count(&self, strength: usize) -> u128 {
        let strength = strength.min(self.categories.len());
        let mut counts = vec![0_u128; strength + 1];
        counts[0] = 1;
        for category in &self.categories {
            let choices = category
                .choices
                .iter()
                .filter(|choice| choice.is_ordinary())
                .count() as u128;
            for size in (1..=strength).rev() {
                counts[size] =
                    counts[size].saturating_add(counts[size - 1].saturating_mul(choices));
            }
        }
        counts[strength]
    }
}

/// Runs `options` with each of `generators`. The inner error says which limit that is beyond.
pub fn compare(
    session: &mut Session<'_>,
    options: &Options,
    generators: &[Generator],
) -> Result<Result<Size, String>, Halt> {
    let criterion = options.criterion;
    let mut size = Size {
        combinations: 0,
        frames: Vec::new(),
        lower_bound: 0,
    };
    for &generator in generators {
        let is_settled = |&&cases: &&usize| match criterion {
            Criterion::Thorough => {
                cases == options.thorough_cases() && size.lower_bound < cases / 2
            }
            _ => criterion == Criterion::AllCombinations,
        };
        if let Some(&frames) = size.frames.last().filter(is_settled) {
            size.frames.push(frames);
            continue;
        }
        let searched = Options {
            generator,
            ..options.clone()
        };
        if !session.spec.starts_from_nothing() {
            match add_completed(session, &searched, &mut size) {
                Ok(()) => continue,
                Err(halt) => return Ok(Err(halt.message)),
            }
        }
        let frames = match select(session, &searched, &[], &mut Vec::new()) {
            Ok(frames) => frames,
            Err(halt) if halt.code == "limit" => {
                return Ok(Err(halt.message));
            }
            Err(halt) => return Err(halt),
        };
        size.combinations = frames.coverage.required;
        size.lower_bound = size.lower_bound.max(frames.lower_bound);
        size.frames.push(match criterion {
            // It goes on past its frames. Its edges are questions that no other criterion asks, so
            // one that is too hard must not cost the other rows.
            Criterion::Thorough => match suite_after(session, options, &[], frames) {
                Ok(suite) => suite.cases.len(),
                Err(halt) => return Ok(Err(format!("`thorough`: {}", halt.message))),
            },
            _ => frames.planned.len(),
        });
    }
    Ok(Ok(size))
}

/// Counts a suite that is built around examples or conditional choices. Each example counts.
fn add_completed(
    session: &mut Session<'_>,
    options: &Options,
    size: &mut Size,
) -> Result<(), Halt> {
    let examples = examples::cases(session, &mut Vec::new())?;
    let suite = complete(session, options, &examples, &mut Vec::new())?;
    let frames = suite.cases.iter().map(|case| &case.frame).unique();
    let added = match options.criterion {
        Criterion::Thorough => suite.cases.len(),
        _ => frames
            .filter(|&frame| examples.iter().all(|it| it.frame != *frame))
            .count(),
    };
    size.combinations = suite.coverage.required;
    size.lower_bound = size.lower_bound.max(suite.lower_bound).max(examples.len());
    size.frames.push(examples.len() + added);
    Ok(())
}
