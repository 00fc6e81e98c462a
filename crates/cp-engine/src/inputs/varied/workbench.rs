//! A varied suite in the making, and the two ways to find an input for it.

use std::collections::BTreeMap;

use super::switches::Switches;
use crate::inputs::constraints::{Constraints, constraints_of, inputs_of};
use crate::inputs::goals::Goal;
use crate::inputs::{Unnamed, edge_names};
use crate::session::{Halt, Session};
use crate::spec::{Cell, Frame, Spec, cells_of};
use crate::suite::{Case, Input, Kind};
use crate::vary::{Chance, Request, Search, Style, Values, size};
use cp_ir::condition::ConditionId;
use cp_ir::hash::stable_hash;
use cp_ir::term::{Map, Set};
use cp_ir::value::Value;

/// No optional case is added once all inputs together have this many scalars and bytes.
const MOST_DATA: usize = 1 << 22;

/// An input as the test gets it, and as conditions see it.
pub(super) struct Found {
    pub(super) inputs: Vec<Input>,
    pub(super) values: Values,
}

/// Why a case is in the suite.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It was there before, in a locked file or a table.
    Kept,
    /// The first input of its frame.
    Frame,
    /// For the goal with this index.
    Edge(usize),
    /// One more input of its frame.
    Variation,
}

pub(super) struct Entry {
    pub(super) frame: Frame,
    pub(super) kind: Kind,
    pub(super) found: Found,
    pub(super) purpose: Purpose,
    /// The edges that it must stay on.
    pub(super) edges: Vec<ConditionId>,
}

pub(super) struct Workbench<'a> {
    pub(super) entries: Vec<Entry>,
    pub(super) goals: Vec<Goal>,
    pub(super) chance: Chance,
    pub(super) switches: Switches,
    /// Whether the user has set a limit on the number of cases.
    pub(super) has_budget: bool,
    pub(super) readable_edges: usize,
    spec: &'a Spec,
    search: Search<'a>,
    frames: Map<Frame, FrameNotes>,
    tried: Set<Values>,
    listed: BTreeMap<Cell, Option<Value>>,
    data: usize,
}

struct FrameNotes {
    constraints: Option<Constraints>,
    /// Moves on with each input that is asked for.
    seed: u64,
    edges_asked: usize,
    entries: Vec<usize>,
}

impl<'a> Workbench<'a> {
    pub(super) fn new(session: &mut Session<'a>, kept: &[Case]) -> Result<Self, Halt> {
        let spec = session.spec;
        let stated = session.with_assumptions(&spec.conditions_of(spec.cells()));
        let types = spec.parameters.iter().map(|it| it.ty).collect();
        let mut bench = Workbench {
            entries: Vec::new(),
            goals: Vec::new(),
            chance: Chance::new(spec.options.seed),
            switches: Switches::default(),
            has_budget: spec.options.budget.is_some(),
            readable_edges: usize::MAX,
            spec,
            search: Search::new(&spec.conditions, &stated, spec.solved_parameters(), types),
            frames: Map::default(),
            tried: Set::default(),
            listed: BTreeMap::new(),
            data: 0,
        };
        for case in kept {
            let (inputs, mut values) = (case.inputs.clone(), Vec::new());
            for (parameter, input) in spec.parameters.iter().zip(&inputs) {
                values.push(match (input, parameter.list) {
                    (Input::Solved(value), _) => Some(value.clone()),
                    (&Input::Listed(value), Some(column)) => {
                        bench.listed_value(session, Cell { column, value })?
                    }
                    (Input::Listed(_), None) | (Input::Given(_), _) => None,
                });
            }
            bench.add(
                case.frame.clone(),
                case.kind,
                Found { inputs, values },
                Purpose::Kept,
            );
        }
        Ok(bench)
    }

    /// Whether an optional case can be added.
    pub(super) fn has_room(&self, limit: usize) -> bool {
        self.entries.len() < limit && self.data < MOST_DATA
    }

    /// The limit for edges and pairs. Kept cases that only vary a frame must not crowd out what an
    /// edit calls for, so they are not counted, unless the user has set a budget.
    pub(super) fn limit_for_essentials(&self, spec: &Spec, limit: usize) -> usize {
        let is_variation = |(index, entry): &(usize, &Entry)| {
            entry.purpose == Purpose::Kept
                && entry.edges.is_empty()
                && self.entries_of(&entry.frame).first() != Some(index)
        };
        match self.has_budget {
            true => limit,
            false => (limit + self.entries.iter().enumerate().filter(is_variation).count())
                .min(spec.options.max_cases.max(limit)),
        }
    }

    pub(super) fn is_collection(&self, parameter: usize) -> bool {
        self.search.is_collection(parameter)
    }

    pub(super) fn entries_of(&self, frame: &Frame) -> &[usize] {
        self.frames.get(frame).map_or(&[], |notes| &notes.entries)
    }

    /// Whether no case of `frame` has this input.
    pub(super) fn is_new(&self, frame: &Frame, found: &Found) -> bool {
        let is_same = |&index: &usize| self.entries[index].found.inputs == found.inputs;
        !self.tried.contains(&found.values) || !self.entries_of(frame).iter().any(is_same)
    }

    /// The first edges of a frame get readable inputs. Under `thorough`, the others double as its later ones.
    pub(super) fn style_of_edge(&mut self, frame: &Frame) -> Style {
        let asked = &mut self.notes(frame).edges_asked;
        *asked += 1;
        if *asked > self.readable_edges {
            Style::Wide
        } else {
            Style::Readable
        }
    }

    pub(super) fn add(&mut self, frame: Frame, kind: Kind, found: Found, purpose: Purpose) {
        let index = self.entries.len();
        self.notes(&frame).entries.push(index);
        let data: usize = found.values.iter().flatten().map(size).sum();
        self.data += data;
        self.tried.insert(found.values.clone());
        // Near misses are made from inputs that are right.
        if kind != Kind::Error || self.chance.percent(20) {
            self.search.remember(&found.values);
        }
        let edges = match purpose {
            Purpose::Edge(goal) => self.goals[goal].conditions.clone(),
            _ => Vec::new(),
        };
        self.entries.push(Entry {
            frame,
            kind,
            found,
            purpose,
            edges,
        });
    }

    /// Gives an entry another input, which is on `edges`.
    pub(super) fn replace(&mut self, index: usize, found: Found, edges: Vec<ConditionId>) {
        self.tried.insert(found.values.clone());
        (self.entries[index].found, self.entries[index].edges) = (found, edges);
    }

    /// An input of `frame` on `edges`, if native search finds one. There need not be any.
    pub(super) fn search(
        &mut self,
        session: &mut Session<'_>,
        frame: &Frame,
        edges: &[ConditionId],
        style: Style,
    ) -> Result<Option<Found>, Halt> {
        self.search_except(session, frame, &[], edges, style)
    }

    /// Like `search`, with any choice or none in the categories `free`.
    pub(super) fn search_except(
        &mut self,
        session: &mut Session<'_>,
        frame: &Frame,
        free: &[usize],
        edges: &[ConditionId],
        style: Style,
    ) -> Result<Option<Found>, Halt> {
        let notes = self.notes(frame);
        let mut constraints = match &notes.constraints {
            Some(known) => known.clone(),
            None => notes
                .constraints
                .insert(constraints_of(session, frame, Vec::new())?)
                .clone(),
        };
        constraints.derived = edges.to_vec();
        let freed = cells_of(frame).filter(|cell| free.contains(&cell.column));
        let freed = session.spec.conditions_of(freed);
        constraints.conditions.retain(|id| !freed.contains(id));
        let mut start = Vec::new();
        for parameter in &session.spec.parameters {
            start.push(
                match parameter
                    .list
                    .map(|column| (column, constraints.listed[column]))
                {
                    Some((column, Some(value))) => {
                        self.listed_value(session, Cell { column, value })?
                    }
                    Some((_, None)) => return Ok(None),
                    None => None,
                },
            );
        }
        self.vary(session, frame, &constraints, start, false, style)
    }

    /// An input of `frame` on `edges`, which must be possible. The solver gives the search a start if need be.
    pub(super) fn solve(
        &mut self,
        session: &mut Session<'_>,
        frame: &Frame,
        edges: &[ConditionId],
        style: Style,
    ) -> Result<Found, Halt> {
        if let Some(found) = self.search(session, frame, edges, style)? {
            return Ok(found);
        }
        let constraints = constraints_of(session, frame, edges.to_vec())?;
        let witness = session.simplest(&constraints.all())?;
        let found = self.vary(session, frame, &constraints, witness, true, style)?;
        found.ok_or_else(|| session.fault("a solved input was lost"))
    }

    fn vary(
        &mut self,
        session: &Session<'_>,
        frame: &Frame,
        constraints: &Constraints,
        start: Values,
        is_witness: bool,
        style: Style,
    ) -> Result<Option<Found>, Halt> {
        let mut conditions = session.with_assumptions(&constraints.all());
        conditions.extend(&session.spec.conditions.assumptions);
        let mut facts = Vec::new();
        for condition in conditions {
            facts.extend_from_slice(session.solver.facts(condition));
        }
        let notes = self.notes(frame);
        notes.seed = notes
            .seed
            .wrapping_mul(0x2545_f491_4f6c_dd1d)
            .wrapping_add(1);
        let request = Request {
            facts: &facts,
            contexts: &contexts_of(session.spec, frame),
            start,
            is_witness,
            style,
            seed: notes.seed,
        };
        let Some(values) = self.search.find(session.solver.terms(), request) else {
            return Ok(None);
        };
        let inputs = inputs_of(session, constraints, values.clone())?;
        Ok(Some(Found { inputs, values }))
    }

    /// A frame has its own seed, so that its first input mostly stays when other frames change.
    fn notes(&mut self, frame: &Frame) -> &mut FrameNotes {
        let spec = self.spec;
        self.frames.entry(frame.clone()).or_insert_with(|| {
            let paths: Vec<String> = cells_of(frame).map(|cell| spec.path(cell)).collect();
            FrameNotes {
                constraints: None,
                seed: stable_hash(&format!("{} {}", spec.options.seed, paths.join(" "))),
                edges_asked: 0,
                entries: Vec::new(),
            }
        })
    }

    /// What conditions see of a listed value, if they can see it.
    fn listed_value(
        &mut self,
        session: &mut Session<'_>,
        cell: Cell,
    ) -> Result<Option<Value>, Halt> {
        let spec = session.spec;
        let (Some(condition), Some(parameter)) = (
            spec.choice(cell).condition,
            spec.categories[cell.column].lists,
        ) else {
            return Ok(None);
        };
        if let Some(known) = self.listed.get(&cell) {
            return Ok(known.clone());
        }
        let value = session
            .ask_solver(|solver| solver.simplest(&[condition]))?
            .swap_remove(parameter);
        self.listed.insert(cell, value.clone());
        Ok(value)
    }

    /// The cases that are not kept ones.
    pub(super) fn into_cases(self, spec: &Spec) -> Vec<Unnamed> {
        let mut variations: Map<Frame, usize> = Map::default();
        let mut cases = Vec::new();
        for Entry {
            frame,
            kind,
            found,
            purpose,
            ..
        } in self.entries
        {
            let suffix = match purpose {
                Purpose::Kept => {
                    *variations.entry(frame).or_insert(0) += 1;
                    continue;
                }
                Purpose::Frame => None,
                Purpose::Edge(goal) => {
                    Some(edge_names::reason(spec, &self.goals[goal], &found.inputs))
                }
                Purpose::Variation => {
                    let number = variations.entry(frame.clone()).or_insert(1);
                    *number += 1;
                    Some(format!("varied_{number}"))
                }
            };
            cases.push(Unnamed {
                frame,
                kind,
                inputs: found.inputs,
                is_extra: suffix.is_some(),
                suffix,
            });
        }
        cases
    }
}

/// A hash for each choice of `frame`. An error masks the others, so beside one they count apart.
fn contexts_of(spec: &Spec, frame: &Frame) -> Vec<u64> {
    const MOST: usize = 12;
    let key = |cell: Cell| (cell.column as u64) << 20 | (cell.value as u64 + 1);
    let error = cells_of(frame).find(|&cell| spec.choice(cell).role.is_error());
    let mask = error.map_or(0, key) << 32;
    let mut cells: Vec<Cell> = cells_of(frame).collect();
    cells.sort_by_key(|&cell| spec.choice(cell).base);
    let keys = cells.into_iter().take(MOST).map(|cell| mask | key(cell));
    keys.chain([mask])
        .map(|key| key.wrapping_mul(0xd6e8_feb8_6659_fd93))
        .collect()
}
