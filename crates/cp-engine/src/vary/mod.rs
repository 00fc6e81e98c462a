//! Finds varied inputs that satisfy some facts, by seeded search and without a solver.
//!
//! The search draws a value for each parameter ([`draw`]), and mends what the facts do not allow
//! ([`repair`]). Where that keeps failing, it starts from an input that is known to fit, and keeps
//! each small change under which the facts still hold. It knows nothing of frames.

mod draw;
mod order;
mod repair;
mod state;
mod vocabulary;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::{Map, Term, Terms};
use cp_ir::value::Value;

use draw::Draw;
pub(crate) use draw::{Chance, Style};
use state::State;
use vocabulary::Vocabulary;

/// A value for each parameter that has a type.
pub(crate) type Values = Vec<Option<Value>>;

/// Inputs with more items and bytes than this are left as the solver made them.
pub(crate) const LARGEST_VARIED: usize = 4_096;
/// How many fresh draws are tried for one input.
const DRAWS: usize = 3;

pub(crate) struct Request<'a> {
    pub(crate) facts: &'a [Term],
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
    history: Map<Vec<Term>, History>,
    /// Earlier inputs, which later ones may be small changes of.
    corpus: Vec<Values>,
}

/// Facts and the parameters that they tie together. Groups are searched apart.
struct Group {
    parameters: Vec<usize>,
    facts: Vec<Term>,
}

/// How the search for one group's facts has gone.
#[derive(Default)]
struct History {
    latest: Option<Values>,
    /// Fresh draws that have failed in a row.
    failures: usize,
    visits: usize,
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
            history: Map::default(),
            corpus: Vec::new(),
        }
    }

    /// An input that satisfies the request's facts. It never fails from a witness.
    pub(crate) fn find(&mut self, terms: &Terms, request: Request<'_>) -> Option<Values> {
        let mut values = request.start;
        let draw = &mut Draw::new(
            self.conditions,
            &self.vocabulary,
            request.style,
            request.seed,
        );
        let groups = groups(&mut self.state, terms, request.facts, &self.solved);
        let state = &mut self.state;
        state.store_listed(&values);
        for group in groups {
            if group.parameters.is_empty() {
                if !request.is_witness && !state.all_hold(terms, &group.facts) {
                    return None;
                }
                continue;
            }
            let history = self.history.entry(group.facts.clone()).or_default();
            history.visits += 1;
            let mut attempt = Attempt {
                state,
                terms,
                group: &group,
                draw,
            };
            let is_large = |&parameter: &usize| values[parameter].as_ref().is_some_and(is_large);
            let found = if request.is_witness && group.parameters.iter().any(is_large) {
                Some(attempt.walk(values.clone(), 2 * group.parameters.len()))
            } else {
                attempt.afresh(history, &self.corpus, &values).or_else(|| {
                    let latest = history.latest.take().filter(|latest| attempt.fits(latest));
                    // The simplest input is far from a typical one.
                    let steps = if latest.is_some() { 6 } else { 20 };
                    let start = latest.or_else(|| request.is_witness.then(|| values.clone()))?;
                    Some(attempt.walk(start, steps))
                })
            }?;
            for &parameter in &group.parameters {
                values[parameter].clone_from(&found[parameter]);
            }
            if !group.facts.is_empty() {
                history.latest = Some(found);
            }
        }
        Some(values)
    }

    /// Offers an input as a starting point for later ones.
    pub(crate) fn remember(&mut self, values: &Values) {
        if !values.iter().flatten().any(is_large) {
            self.corpus.push(values.clone());
        }
    }
}

/// The search for one group.
struct Attempt<'s, 'a, 'd> {
    state: &'s mut State<'a>,
    terms: &'s Terms,
    group: &'s Group,
    draw: &'s mut Draw<'d>,
}

impl Attempt<'_, '_, '_> {
    /// Draws new values, or changes those of an earlier input, and repairs them.
    fn afresh(
        &mut self,
        history: &mut History,
        corpus: &[Values],
        start: &Values,
    ) -> Option<Values> {
        let draws = match history.failures {
            ..6 => DRAWS,
            _ => usize::from(history.visits.is_multiple_of(8)),
        };
        for _ in 0..draws {
            let mut values = start.clone();
            let parameters = &self.group.parameters;
            let earlier = (!corpus.is_empty() && self.draw.starts_from_earlier_input())
                .then(|| self.draw.chance.pick(corpus));
            let changed = *self.draw.chance.pick(parameters);
            for &parameter in parameters {
                let ty = self.state.type_of(parameter)?;
                values[parameter] = Some(match earlier.and_then(|it| it[parameter].as_ref()) {
                    Some(old) if parameter == changed => self.draw.changed(ty, old),
                    Some(old) => old.clone(),
                    None => self.draw.value(ty)?,
                });
            }
            if self.repaired(&mut values, 4 + 2 * self.group.facts.len()) {
                history.failures = 0;
                return Some(values);
            }
            history.failures += 1;
        }
        None
    }

    /// Tries this many changes to `values`, which fit, and keeps those that can be repaired.
    fn walk(&mut self, mut values: Values, steps: usize) -> Values {
        let parameters = &self.group.parameters;
        for step in 0..steps.max(2 * parameters.len()) {
            let parameter = parameters[step % parameters.len()];
            let (Some(ty), Some(old)) = (self.state.type_of(parameter), &values[parameter]) else {
                continue;
            };
            if is_large(old) {
                continue;
            }
            let new = self.draw.changed(ty, old);
            let mut changed = values.clone();
            changed[parameter] = Some(new);
            if self.repaired(&mut changed, parameters.len().min(4)) {
                values = changed;
            }
        }
        values
    }

    fn fits(&mut self, values: &Values) -> bool {
        self.state.store(values, &self.group.parameters)
            && self.state.all_hold(self.terms, &self.group.facts)
    }

    fn repaired(&mut self, values: &mut Values, rounds: usize) -> bool {
        let Group { parameters, facts } = self.group;
        if facts.is_empty() {
            return true;
        }
        self.state.store(values, parameters)
            && repair::repair(self.state, self.terms, facts, self.draw, rounds)
            && self.state.load_edited(values, self.draw)
    }
}

/// Splits `facts` so that no two groups share a solved parameter. Each of those is in a group.
fn groups(state: &mut State<'_>, terms: &Terms, facts: &[Term], solved: &[usize]) -> Vec<Group> {
    let mut facts = facts.to_vec();
    state.order.sort(terms, &mut facts);
    facts.dedup();
    // Facts about lengths and numbers come first, as they are the cheapest to check.
    facts.sort_by_key(|&fact| terms.has_sequences(&[fact]));
    let owners: Vec<Vec<usize>> = facts
        .iter()
        .map(|&fact| state.owners(terms, fact))
        .collect();
    let mut leader: Vec<usize> = (0..solved.last().map_or(0, |last| last + 1)).collect();
    for pair in owners.iter().flat_map(|together| together.windows(2)) {
        let (a, b) = (leader[pair[0]], leader[pair[1]]);
        if a != b {
            let merged = leader.iter_mut().filter(|it| **it == a.max(b));
            merged.for_each(|it| *it = a.min(b));
        }
    }
    let empty = |_| Group {
        parameters: Vec::new(),
        facts: Vec::new(),
    };
    // The first group has the facts about listed parameters alone.
    let mut groups: Vec<Group> = (0..=leader.len()).map(empty).collect();
    for &parameter in solved {
        groups[leader[parameter] + 1].parameters.push(parameter);
    }
    for (fact, owners) in facts.into_iter().zip(owners) {
        let group = owners.first().map_or(0, |&first| leader[first] + 1);
        groups[group].facts.push(fact);
    }
    groups.retain(|group| !group.parameters.is_empty() || !group.facts.is_empty());
    groups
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
