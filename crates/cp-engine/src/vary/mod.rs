//! Finds varied inputs that satisfy some facts, by seeded search and without a solver.
//!
//! The search draws a value for each parameter ([`draw`]), and mends what the facts do not allow
//! ([`repair`]). Where that keeps failing, it starts from an input that is known to fit, and keeps
//! each small change under which the facts still hold. Of a few such candidates it
//! takes the one that is least like earlier inputs ([`novelty`]). It knows nothing of frames.

mod attempt;
mod draw;
mod group;
mod novelty;
mod order;
mod repair;
mod state;
mod vocabulary;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::{Map, Term, Terms};
use cp_ir::value::Value;

use attempt::{Attempt, History};
use draw::Draw;
pub(crate) use draw::{Chance, Style};
use group::groups;
use novelty::Novelty;
use state::State;
use vocabulary::Vocabulary;

/// A value for each parameter that has a type.
pub(crate) type Values = Vec<Option<Value>>;

/// Inputs with more items and bytes than this are left as the solver made them.
pub(crate) const LARGEST_VARIED: usize = 4_096;
/// How many candidates compete on novelty for one input.
const CANDIDATES: usize = 4;
/// No further candidate is made after this much work, which is about a millisecond in a debug build.
const WORK_FOR_CANDIDATES: usize = 2_500;

pub(crate) struct Request<'a> {
    pub(crate) facts: &'a [Term],
    /// Hashes of what the input is for. It should differ from earlier ones that share any.
    pub(crate) contexts: &'a [u64],
    /// The values of the listed parameters. If `is_witness`, all values, which satisfy the facts.
    pub(crate) start: Values,
    pub(crate) is_witness: bool,
    pub(crate) style: Style,
    pub(crate) seed: u64,
}

pub(crate) struct Search<'a> {
    conditions: &'a Conditions,
    vocabulary: Vocabulary,
    state: State<'a>,
    solved: Vec<usize>,
    novelty: Novelty,
    history: Map<Vec<Term>, History>,
    /// Earlier inputs, which later ones may be small changes of.
    corpus: Vec<Values>,
}

impl<'a> Search<'a> {
    /// `stated` are the conditions whose constants are worth trying as inputs.
    pub(crate) fn new(
        conditions: &'a Conditions,
        stated: &[ConditionId],
        solved: Vec<usize>,
        types: Vec<Option<cp_ir::types::TypeId>>,
    ) -> Self {
        let vocabulary = Vocabulary::of(conditions, stated);
        let mut state = State::new(conditions, &solved, types);
        state.prime(&mut Draw::new(conditions, &vocabulary, Style::Readable, 0));
        Self {
            conditions,
            vocabulary,
            state,
            solved,
            novelty: Novelty::new(),
            history: Map::default(),
            corpus: Vec::new(),
        }
    }

    /// An input that satisfies the request's facts. It never fails from a witness.
    pub(crate) fn find(&mut self, terms: &Terms, request: Request<'_>) -> Option<Values> {
        let Request {
            facts,
            contexts,
            start: mut values,
            is_witness,
            style,
            seed,
        } = request;
        let mut draw = Draw::new(self.conditions, &self.vocabulary, style, seed);
        let state = &mut self.state;
        let mut features = Vec::new();
        state.store_listed(&values);
        for (position, group) in groups(state, terms, facts, &self.solved).iter().enumerate() {
            if group.parameters.is_empty() {
                if !is_witness && !state.all_hold(terms, &group.facts) {
                    return None;
                }
                continue;
            }
            let history = self.history.entry(group.facts.clone()).or_default();
            let mut best: Option<(usize, Values, Vec<u64>, Draw<'_>)> = None;
            let mut work = 0;
            for round in 0..CANDIDATES {
                let mut draw = draw.fork((position * CANDIDATES + round) as u64);
                let mut attempt = Attempt {
                    state,
                    terms,
                    group,
                    draw: &mut draw,
                    work,
                };
                let Some(found) = attempt.candidate(history, &self.corpus, &values, is_witness)
                else {
                    break;
                };
                let own = attempt.features(history, &found);
                work = attempt.work;
                let score = self.novelty.score(&own, contexts);
                if best.as_ref().is_none_or(|best| score > best.0) {
                    best = Some((score, found, own, draw));
                }
                if style == Style::Readable || work > WORK_FOR_CANDIDATES {
                    break;
                }
            }
            let (_, mut found, own, after) = best?;
            for &parameter in &group.parameters {
                values[parameter] = found[parameter].take();
            }
            features.extend(own);
            draw = after;
        }
        self.novelty.count(&features, contexts);
        Some(values)
    }

    /// Whether a solved parameter holds a string, a sequence or a set.
    pub(crate) fn is_collection(&self, parameter: usize) -> bool {
        self.state.is_collection(parameter)
    }

    /// Offers an input as a starting point for later ones.
    pub(crate) fn remember(&mut self, values: &Values) {
        if !values.iter().flatten().any(is_large) {
            self.corpus.push(values.clone());
        }
    }
}

/// How many scalars and bytes a value has.
pub(crate) fn size(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len(),
        Value::List(items) if items.len() > LARGEST_VARIED => items.len(),
        Value::List(parts) | Value::Sum(_, _, parts) | Value::Record(_, parts) => {
            parts.iter().map(size).sum()
        }
        Value::Bool(_)
        | Value::Char(_)
        | Value::Signed(_)
        | Value::Unsigned(_)
        | Value::F32(_)
        | Value::F64(_)
        | Value::Variant(_)
        | Value::Unread => 1,
    }
}

fn is_large(value: &Value) -> bool {
    size(value) > LARGEST_VARIED
}
