//! The series of plans that is searched for an input.
//!
//! A plan gives each sequence a form with a fixed number of unknowns, and text an alphabet. Short
//! sequences have an unknown for each cell. One of 100,000 cells has the long form
//! `abc ddd..d efg hhh..h ijk`: a few free cells at its ends and in between, and two runs.

use super::SequenceTheory;
use crate::Unknown;
use crate::decider::Decider;
use cp_ir::term::{Domain, Fold, Op, SequenceOp, Set, Term, Terms, Variable};

/// The length that is tried first.
pub(super) const SHORT: usize = 8;
/// For facts that are too hard at that length.
const TINY: usize = 2;
/// Few, so that questions share their lowered facts.
pub(super) const DENSE_LENGTHS: [usize; 9] = [SHORT, 16, 24, 32, 48, 72, 128, 200, 320];
/// From this length on, runs are tried before cells.
pub(super) const COMPACT: usize = 32;
const ROUNDS: usize = 128;
const BLOCKS: [usize; 5] = [3, 6, 12, 24, 48];
/// With more sequences than this, not every mix of long and short ones is tried.
const MIXED_SEQUENCES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Any sequence up to this length, with an unknown for each cell.
    Dense(usize),
    /// Three blocks of this many cells, and between them two runs of any length from that on.
    Long(usize),
}

impl Form {
    pub(super) const fn shortest_long(block: usize) -> usize {
        5 * block
    }
}

/// The characters that text may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Alphabets {
    pub(super) cells: Domain,
    pub(super) runs: Domain,
}

/// From the smallest on. Latin-1 has most kinds of character, in a few ranges and two widths.
const ALPHABETS: [(Domain, Domain); 4] = [
    (Domain::ASCII, Domain::ASCII),
    (Domain::LATIN_1, Domain::ASCII),
    (Domain::Char, Domain::ASCII),
    (Domain::Char, Domain::Char),
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Plan {
    /// By the variable of the length.
    pub(super) forms: Vec<(Variable, Form)>,
    pub(super) alphabets: Alphabets,
    /// How many times a loop may run whose end no sequence limits.
    pub(super) rounds: usize,
}

impl Plan {
    /// Whether it has room for all that `other` has, cell by cell.
    pub(super) fn includes(&self, other: &Plan) -> bool {
        let has_room = |(own, other): (&(Variable, Form), &(Variable, Form))| matches!((own.1, other.1), (Form::Dense(own), Form::Dense(other)) if own >= other);
        self.alphabets
            .cells
            .range()
            .includes(other.alphabets.cells.range())
            && self.forms.iter().zip(&other.forms).all(has_room)
    }

    /// The length up to which it leaves out no input, or zero.
    pub(super) fn complete_up_to(&self) -> usize {
        let each = self
            .forms
            .iter()
            .map(|&(_, form)| match (form, self.alphabets.cells) {
                (Form::Dense(length), Domain::Char) => length,
                _ => 0,
            });
        each.min().unwrap_or(self.rounds)
    }
}

/// The plans after the short ones, in order.
#[derive(Default)]
pub(super) struct Series {
    /// For the least lengths that the facts are proven to need, if those are not short.
    pub(super) needed: Vec<Plan>,
    /// Larger ones, in case they need more.
    pub(super) spare: Vec<Plan>,
}

fn at_least(steps: &[usize], wanted: usize) -> usize {
    let enough = steps.iter().find(|&&step| step >= wanted);
    *enough.unwrap_or(&steps[steps.len() - 1])
}

impl SequenceTheory {
    /// There are none if a sequence would have to pass its limit.
    pub(super) fn long_plans(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Series, Unknown> {
        let Some(floors) = self.relaxation.least_lengths(decider, facts, variables)? else {
            return Ok(Series::default());
        };
        let block = block_size(&decider.terms, facts);
        let longest = floors.iter().copied().max().unwrap_or(0);
        let snug = |floor: usize| at_least(&DENSE_LENGTHS, floor);
        let roomy = |floor: usize| snug(2 * snug(floor));
        let each = |form: &dyn Fn(usize, usize) -> Form| -> Vec<Form> {
            floors
                .iter()
                .enumerate()
                .map(|(sequence, &floor)| form(sequence, floor))
                .collect()
        };
        let is_long = |floor: usize| floor >= Form::shortest_long(block).max(COMPACT);
        let beside_long = |floor: usize| Form::Dense(snug(floor.max(SHORT + 1)));
        let mut series = vec![
            each(&|_, floor| {
                if is_long(floor) {
                    Form::Long(block)
                } else {
                    Form::Dense(snug(floor))
                }
            }),
            each(&|_, floor| Form::Dense(snug(floor))),
        ];
        for grown in 0..floors.len() {
            series.push(each(&|sequence, floor| {
                Form::Dense(if sequence == grown {
                    roomy(floor)
                } else {
                    snug(floor)
                })
            }));
        }
        series.push(each(&|_, floor| Form::Dense(roomy(floor))));
        series.push(each(&|_, _| Form::Dense(roomy(longest.max(SHORT + 1)))));
        for mix in mixes(floors.len()) {
            series.push(each(&|sequence, floor| {
                if mix[sequence] {
                    Form::Long(block)
                } else {
                    beside_long(floor)
                }
            }));
        }
        let mut seen = Set::default();
        seen.extend((!floors.is_empty()).then(|| each(&|_, _| Form::Dense(SHORT))));
        let [needed, spare] = [&series[..2], &series[2..]].map(|part| {
            let new = part.iter().filter(|&forms| seen.insert(forms.clone()));
            new.flat_map(|forms| plans(&decider.terms, variables, forms, ROUNDS))
                .collect()
        });
        Ok(Series { needed, spare })
    }
}

/// The lengths of the sequences among `variables`.
pub(super) fn lengths_of_sequences(terms: &Terms, variables: &[Variable]) -> Vec<Variable> {
    let sequences = variables
        .iter()
        .filter_map(|&variable| terms.sequence_info(variable));
    let mut lengths: Vec<Variable> = sequences.map(|sequence| sequence.length).collect();
    lengths.dedup();
    lengths
}

/// The plans that give the sequences of `variables` these `forms`.
fn plans(terms: &Terms, variables: &[Variable], forms: &[Form], rounds: usize) -> Vec<Plan> {
    let is_text = |&variable: &Variable| {
        terms
            .sequence_info(variable)
            .is_some_and(|sequence| sequence.is_text)
    };
    let has_runs = forms.iter().any(|form| matches!(form, Form::Long(_)));
    let wanted = match (variables.iter().any(is_text), has_runs) {
        (false, _) => 2..3,
        (true, false) => 0..3,
        (true, true) => 0..4,
    };
    let plan = |&(cells, runs): &(Domain, Domain)| {
        let form = |form: &Form| match *form {
            // A block must be able to hold whole characters of the run's width.
            Form::Long(block) if runs == Domain::Char => Form::Long(block.next_multiple_of(12)),
            form => form,
        };
        Plan {
            forms: (lengths_of_sequences(terms, variables).into_iter())
                .zip(forms.iter().map(form))
                .collect(),
            alphabets: Alphabets { cells, runs },
            rounds,
        }
    };
    ALPHABETS[wanted].iter().map(plan).collect()
}

pub(super) fn short_plans(terms: &Terms, variables: &[Variable]) -> Vec<Plan> {
    let forms = vec![Form::Dense(SHORT); lengths_of_sequences(terms, variables).len()];
    plans(terms, variables, &forms, SHORT)
}

/// A plan to try before the short ones, where `facts` multiply the items of a sequence that comes
/// first. Z3 slows down with each product, and an input of this plan is also the simplest of theirs.
pub(super) fn tiny_plan(terms: &Terms, facts: &[Term], variables: &[Variable]) -> Option<Plan> {
    let is_first = lengths_of_sequences(terms, variables) == variables[..variables.len().min(1)];
    let mut tiny = plans(terms, variables, &[Form::Dense(TINY)], SHORT);
    (is_first && tiny.len() == 1 && multiplies_items(terms, facts)).then(|| tiny.remove(0))
}

pub(super) fn multiplies_items(terms: &Terms, facts: &[Term]) -> bool {
    let is_item = |&term: &Term| terms[term].op == Op::Sequence(SequenceOp::Cell);
    let is_product = |&term: &Term| {
        let factors = &terms[term].arguments;
        terms[term].op == Op::Multiply
            && factors.iter().all(|&it| terms.as_constant(it).is_none())
            && terms.reachable(factors).iter().any(is_item)
    };
    terms.reachable(facts).iter().any(is_product)
}

/// How many cells a block of the long form has.
pub(super) fn block_size(terms: &Terms, facts: &[Term]) -> usize {
    at_least(&BLOCKS, landmarks(terms, facts))
}

/// About how many cells `facts` single out.
fn landmarks(terms: &Terms, facts: &[Term]) -> usize {
    let count = |term: Term| match terms[term].op {
        Op::Sequence(SequenceOp::Cell) => 1,
        Op::Sequence(SequenceOp::Fold(Fold::Accepts(id), _)) => {
            terms.automaton(id).shortest().unwrap_or(0)
        }
        _ => 0,
    };
    2 + terms.reachable(facts).into_iter().map(count).sum::<usize>()
}

/// Which of `count` sequences are long, with the fewest first.
fn mixes(count: usize) -> Vec<Vec<bool>> {
    let mut mixes: Vec<Vec<bool>> = match count {
        ..=MIXED_SEQUENCES => (1..1usize << count)
            .map(|bits| {
                (0..count)
                    .map(|sequence| bits >> (count - 1 - sequence) & 1 == 1)
                    .collect()
            })
            .collect(),
        _ => (0..=count)
            .map(|only| {
                (0..count)
                    .map(|sequence| sequence == only || only == count)
                    .collect()
            })
            .collect(),
    };
    mixes.sort_by_key(|mix| mix.iter().filter(|&&is_long| is_long).count());
    mixes
}
