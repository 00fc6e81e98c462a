//! The ordinary frames that each criterion asks for.

use std::cmp::Reverse;
use std::collections::HashSet;

use cp_cover::Request;

use super::base::nearest_frame;
use crate::recount::recount;
use crate::session::{Halt, Session};
use crate::space::{Region, Validity};
use crate::spec::{Cell, Frame, Interaction, Spec, cells_of};
use crate::suite::Coverage;
use cp_lang::finding::Finding;
use cp_lang::options::{Criterion, Generator, Options};
use cp_lang::suggest;

pub(super) struct Selection {
    pub(super) frames: Vec<Frame>,
    pub(super) lower_bound: usize,
}

impl Spec {
    /// The combinations that a suite under `criterion` is counted against.
    pub fn interactions(&self, criterion: Criterion) -> Vec<Interaction> {
        let columns: Vec<usize> = (0..self.categories.len()).collect();
        let strength = match criterion {
            Criterion::Strength(strength) => strength.min(columns.len()),
            Criterion::Thorough => columns.len().min(2),
            Criterion::BaseChoice | Criterion::AllCombinations => 1,
        };
        std::iter::once(Interaction { columns, strength })
            .chain(self.combinations.iter().cloned())
            .collect()
    }

    fn weight(&self, cells: impl IntoIterator<Item = Cell>) -> u64 {
        let above_default = |cell| {
            self.choice(cell)
                .weight
                .map_or(0, |weight| weight.saturating_sub(1))
        };
        cells.into_iter().map(above_default).map(u64::from).sum()
    }
}

pub(super) fn ordinary_frames(
    session: &mut Session<'_>,
    options: &Options,
    seeds: Vec<Vec<Cell>>,
) -> Result<Selection, Halt> {
    session.options = options.clone();
    let mut selection = match (options.criterion, options.budget) {
        (Criterion::Strength(_) | Criterion::Thorough, _) => {
            covering(session, options, options.criterion, seeds)?
        }
        (Criterion::BaseChoice, _) => base_choice(session, options, seeds)?,
        (Criterion::AllCombinations, Some(budget)) => {
            strongest_within(session, options, budget, &seeds)?
        }
        (Criterion::AllCombinations, None) => {
            let mut all = session.within(Validity::Ordinary, |session, region| {
                all_frames(session, region, options)
            })?;
            all.frames
                .sort_by_cached_key(|frame| Reverse(session.spec.weight(cells_of(frame))));
            all.frames = distinct([completed(session, &seeds)?, all.frames].concat());
            all
        }
    };
    // With no ordinary choice to cover, the frame that holds none is still a test.
    if selection.frames.is_empty() && session.spec.categories.is_empty() {
        selection = Selection {
            frames: vec![Vec::new()],
            lower_bound: 1,
        };
    }
    Ok(selection)
}

fn covering(
    session: &mut Session<'_>,
    options: &Options,
    criterion: Criterion,
    seeds: Vec<Vec<Cell>>,
) -> Result<Selection, Halt> {
    let interactions = session.spec.interactions(criterion);
    session.within(Validity::Ordinary, |session, region| {
        cover(session, region, options, interactions, seeds)
    })
}

pub(super) fn cover(
    session: &mut Session<'_>,
    region: &mut Region,
    options: &Options,
    interactions: Vec<Interaction>,
    seeds: Vec<Vec<Cell>>,
) -> Result<Selection, Halt> {
    let spec = session.spec;
    let request = Request {
        interactions,
        generator: match options.generator {
            Generator::Ipog => cp_cover::Generator::Ipog,
            Generator::Search => cp_cover::Generator::Search {
                effort: options.effort,
            },
        },
        seed: options.seed,
        seeds,
        weights: spec
            .cells()
            .filter_map(|cell| Some((cell, spec.choice(cell).weight?)))
            .collect(),
        budget: options.budget,
        max_rows: options.max_cases,
    };
    let array = session.ask(region, |feasibility, oracle| {
        cp_cover::cover(feasibility, &request, oracle)
    })?;
    let frames = array.rows.iter().map(|row| spec.frame_of(row)).collect();
    Ok(Selection {
        frames,
        lower_bound: array.lower_bound,
    })
}

pub(super) fn all_frames(
    session: &mut Session<'_>,
    region: &mut Region,
    options: &Options,
) -> Result<Selection, Halt> {
    let rows = session.ask(region, |feasibility, oracle| {
        feasibility.all_rows(options.max_cases, oracle)
    })?;
    let frames: Vec<Frame> = rows.iter().map(|row| session.spec.frame_of(row)).collect();
    Ok(Selection {
        lower_bound: frames.len(),
        frames,
    })
}

/// `all_combinations` under a budget. Any N frames cover N whole combinations, so this picks
/// those that cover every choice first, then every pair, then every triple, while the budget lasts.
fn strongest_within(
    session: &mut Session<'_>,
    options: &Options,
    budget: usize,
    seeds: &[Vec<Cell>],
) -> Result<Selection, Halt> {
    let mut selection = covering(session, options, Criterion::Strength(1), seeds.to_vec())?;
    for strength in 2..=session.spec.categories.len() {
        if selection.frames.len() >= budget {
            break;
        }
        let kept = selection
            .frames
            .iter()
            .map(|frame| cells_of(frame).collect())
            .collect();
        selection = covering(session, options, Criterion::Strength(strength), kept)?;
    }
    Ok(selection)
}

fn base_choice(
    session: &mut Session<'_>,
    options: &Options,
    seeds: Vec<Vec<Cell>>,
) -> Result<Selection, Halt> {
    let spec = session.spec;
    let base = nearest_frame(session, &[])?.unwrap_or_default();
    let mut others: Vec<Cell> = spec
        .cells()
        .filter(|&cell| spec.choice(cell).is_ordinary())
        .collect();
    others.retain(|cell| base.get(cell.column) != Some(&Some(cell.value)));
    others.sort_by_key(|&cell| Reverse(spec.weight([cell])));
    let mut wanted = seeds;
    wanted.push(Vec::new());
    wanted.extend(others.into_iter().map(|cell| vec![cell]));
    let mut frames = distinct(completed(session, &wanted)?);
    let lower_bound = frames.len();
    frames.truncate(options.budget.unwrap_or(usize::MAX));
    if !spec.combinations.is_empty() {
        let kept = frames
            .iter()
            .map(|frame| cells_of(frame).collect())
            .collect();
        frames = covering(session, options, Criterion::BaseChoice, kept)?.frames;
    }
    Ok(Selection {
        frames,
        lower_bound,
    })
}

/// The nearest frame for each set of choices that has one.
fn completed(session: &mut Session<'_>, wanted: &[Vec<Cell>]) -> Result<Vec<Frame>, Halt> {
    wanted
        .iter()
        .filter_map(|cells| nearest_frame(session, cells).transpose())
        .collect()
}

fn has_more_frames_than(session: &mut Session<'_>, count: usize) -> Result<bool, Halt> {
    session.within(Validity::Ordinary, |session, region| {
        session.ask(region, |feasibility, oracle| {
            match feasibility.all_rows(count, oracle) {
                Err(cp_cover::Error::TooManyRows { .. }) => Ok(true),
                other => other.map(|_| false),
            }
        })
    })
}

/// Recounts the frames. Only a budget may leave something uncovered, and then it is reported.
pub(super) fn check_frames(
    session: &mut Session<'_>,
    options: &Options,
    frames: &[Frame],
    findings: &mut Vec<Finding>,
) -> Result<Coverage, Halt> {
    const SHOWN: usize = 5;
    let spec = session.spec;
    if !frames
        .iter()
        .all(|frame| spec.obeys_selectors(frame, Validity::Ordinary))
    {
        return Err(session.fault("a generated frame is not valid"));
    }
    let is_all = options.criterion == Criterion::AllCombinations;
    let counted = if is_all && options.budget.is_some() {
        Criterion::Strength(2)
    } else {
        options.criterion
    };
    let recount = recount(session, &spec.interactions(counted), frames, SHOWN)?;
    let Coverage { required, covered } = recount.coverage;
    let show = |cells: &Vec<Cell>| {
        cells
            .iter()
            .map(|&cell| spec.path(cell))
            .collect::<Vec<_>>()
            .join(" && ")
    };
    let examples = suggest::quoted_list(recount.missing.iter().map(show));
    let help = "raise the budget, or accept this with `#[allow(deprecated)]` on the function";
    match options.budget {
        None if covered < required => {
            return Err(session.fault(&format!("the suite misses {examples}")));
        }
        Some(budget) if covered < required => {
            let missed = required - covered;
            let lead = if missed > SHOWN as u64 {
                ", such as"
            } else {
                ":"
            };
            let kind = if is_all {
                "choices and pairs"
            } else {
                "combinations"
            };
            let message = format!(
                "`budget = {budget}` leaves {missed} of {required} {kind} uncovered{lead} {examples}"
            );
            findings.push(Finding::warning("budget", spec.name.site, message).help(help));
        }
        Some(budget) if is_all && has_more_frames_than(session, frames.len())? => {
            let message = format!(
                "`budget = {budget}` covers every pair, but leaves out some combinations of all the categories"
            );
            findings.push(Finding::warning("budget", spec.name.site, message).help(help));
        }
        _ if is_all => {
            return Ok(Coverage {
                required: frames.len() as u64,
                covered: frames.len() as u64,
            });
        }
        _ => {}
    }
    Ok(recount.coverage)
}

fn distinct(mut frames: Vec<Frame>) -> Vec<Frame> {
    let mut seen = HashSet::new();
    frames.retain(|frame| seen.insert(frame.clone()));
    frames
}
