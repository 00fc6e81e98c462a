//! Sequences: the content of strings, vectors and slices, and the folds that run over them.
//!
//! A sequence gives a number for every index, and has its length in a variable of its own. A string has
//! one cell per byte, holding the character that the byte belongs to: "éa" is `é é a`. So lengths
//! and offsets are plain indices, and a repeated character is one run whatever its width.

mod automaton;
mod data;
mod evaluate;
mod fold;
mod linear;
mod probes;
mod unroll;
mod utf8;

use std::sync::Arc;

pub use automaton::Automaton;
pub use automaton::State;
pub use data::Sequence;
pub use fold::{Fold, Loop};
pub use probes::Subject;
pub use unroll::Stretch;

use super::{Domain, Map, Number, Op, Range, Term, Terms, Variable};

/// The first code points that take two, three and four bytes.
const UTF8_STEPS: [u32; 3] = [0x80, 0x800, 0x1_0000];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SequenceOp {
    /// A sequence as a whole. Its range is that of its cells.
    Unknown(Variable),
    Literal(u32),
    /// Of a sequence, at an index.
    Cell,
    /// Of a string, at an index: how many bytes of the same character come before.
    Part,
    /// A character, and one of its bytes, which is the value. Tests for ASCII look at the former.
    Byte,
    /// With the variable that is the index in its body and step. See [`Loop`].
    Fold(Fold, Variable),
}

#[derive(Clone, Copy, Debug)]
pub struct SequenceInfo {
    pub length: Variable,
    pub is_text: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    unknowns: Map<Variable, SequenceInfo>,
    /// For each length, the greatest that an input may have.
    limits: Map<Variable, usize>,
    literals: Vec<Sequence>,
    automata: Vec<Arc<Automaton>>,
    /// A fold binds the first of these that it does not refer to, so equal folds are one term.
    levels: Vec<Variable>,
    place: Option<Variable>,
    /// For each variable up to the last index, whether it is one.
    is_index: Vec<bool>,
    /// By term.
    marks: Vec<Marks>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Marks {
    has_op: bool,
    indices: FreeIndices,
}

/// The indices of the folds around a term that it depends on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum FreeIndices {
    #[default]
    None,
    One(Variable),
    Several,
}

impl Tables {
    fn is_index(&self, variable: Variable) -> bool {
        self.is_index.get(variable.index()) == Some(&true)
    }

    /// Takes note of the next term, whose free variables are `variables`.
    pub(super) fn record(&mut self, op: Op, arguments: &[Term], variables: &[Variable]) {
        let (mut has_op, mut has_index) =
            (matches!(op, Op::Sequence(_)), matches!(op, Op::Variable(_)));
        for argument in arguments {
            let below = self.marks[argument.index()];
            has_op |= below.has_op;
            has_index |= !matches!(below.indices, FreeIndices::None);
        }
        let mut indices = FreeIndices::None;
        if has_index {
            for &variable in variables.iter().filter(|&&it| self.is_index(it)) {
                indices = match indices {
                    FreeIndices::None => FreeIndices::One(variable),
                    _ => FreeIndices::Several,
                };
            }
        }
        self.marks.push(Marks { has_op, indices });
    }
}

fn position_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> u32 {
    let known = list.iter().position(|known| *known == item);
    known.unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    }) as u32
}

impl Terms {
    /// The lengths that Rust allows.
    pub const LENGTHS: Range = Range {
        low: Number::ZERO,
        high: Number::Small(i64::MAX as i128),
    };

    pub fn declare_length(&mut self, range: Range, limit: usize) -> Variable {
        let length = self.declare(Domain::Integer(range));
        self.sequences.limits.insert(length, limit);
        length
    }

    /// Makes `variable` a sequence, with its domain in each cell.
    pub fn declare_sequence(&mut self, variable: Variable, info: SequenceInfo) {
        self.sequences.unknowns.insert(variable, info);
    }

    pub fn declare_index(&mut self) -> Variable {
        let beyond = Terms::LENGTHS.high + Number::Small(2);
        let index = self.declare(Domain::Integer(Range::new(0, beyond)));
        self.sequences.is_index.resize(index.index(), false);
        self.sequences.is_index.push(true);
        index
    }

    /// The index in terms of which a string is described, until a real one is put there.
    pub fn place(&mut self) -> Variable {
        let place = self.sequences.place.unwrap_or_else(|| self.declare_index());
        *self.sequences.place.insert(place)
    }

    pub fn is_index(&self, variable: Variable) -> bool {
        self.sequences.is_index(variable)
    }

    pub fn sequence_info(&self, variable: Variable) -> Option<SequenceInfo> {
        self.sequences.unknowns.get(&variable).copied()
    }

    pub fn length_limit(&self, variable: Variable) -> Option<usize> {
        self.sequences.limits.get(&variable).copied()
    }

    pub fn has_sequences(&self, facts: &[Term]) -> bool {
        facts.iter().any(|&fact| self.has_sequence_op(fact))
    }

    /// Whether `term` is an [`Op::Sequence`], or has one below it.
    pub fn has_sequence_op(&self, term: Term) -> bool {
        self.sequences.marks.as_slice()[term.0 as usize].has_op
    }

    /// Whether `term` depends on the index of a fold around it.
    pub fn has_free_index(&self, term: Term) -> bool {
        !matches!(self.free_indices(term), FreeIndices::None)
    }

    pub(super) fn free_indices(&self, term: Term) -> FreeIndices {
        self.sequences.marks.as_slice()[term.0 as usize].indices
    }

    pub fn unknown_sequence(&mut self, variable: Variable) -> Term {
        let range = self.domain(variable).range();
        self.intern(
            Op::Sequence(SequenceOp::Unknown(variable)),
            Vec::new(),
            range,
        )
    }

    pub fn literal_sequence(&mut self, sequence: Sequence) -> Term {
        let range = sequence.range();
        let id = position_in(&mut self.sequences.literals, sequence);
        self.intern(Op::Sequence(SequenceOp::Literal(id)), Vec::new(), range)
    }

    pub fn as_literal_sequence(&self, term: Term) -> Option<&Sequence> {
        match self[term].op {
            Op::Sequence(SequenceOp::Literal(id)) => Some(&self.sequences.literals[id as usize]),
            _ => None,
        }
    }

    pub fn add_automaton(&mut self, automaton: Automaton) -> Fold {
        Fold::Accepts(position_in(
            &mut self.sequences.automata,
            Arc::new(automaton),
        ))
    }

    pub fn automaton(&self, id: u32) -> &Arc<Automaton> {
        &self.sequences.automata[id as usize]
    }

    pub fn cell(&mut self, sequence: Term, index: Term) -> Term {
        if let (Some(sequence), Some(index)) =
            (self.as_literal_sequence(sequence), self.as_constant(index))
        {
            return self.constant(sequence.cell(index));
        }
        self.number(
            Op::Sequence(SequenceOp::Cell),
            vec![sequence, index],
            self[sequence].range,
        )
    }

    pub fn part(&mut self, sequence: Term, index: Term) -> Term {
        match (self.as_literal_sequence(sequence), self.as_constant(index)) {
            (Some(sequence), Some(index)) => self.constant(sequence.part(index)),
            (_, Some(Number::ZERO)) => Term::ZERO,
            _ => {
                let range = Range::new(0, Sequence::width(self[sequence].range.high) - 1);
                self.number(Op::Sequence(SequenceOp::Part), vec![sequence, index], range)
            }
        }
    }

    /// Applies `function` to each branch of `term`, so that a few constants stay constants.
    pub fn by_cases(
        &mut self,
        term: Term,
        function: &mut dyn FnMut(&mut Terms, Term) -> Term,
    ) -> Term {
        const MAX_DEPTH: usize = 4;
        fn descend(
            terms: &mut Terms,
            term: Term,
            depth: usize,
            function: &mut dyn FnMut(&mut Terms, Term) -> Term,
        ) -> Term {
            match (terms[term].op, &terms[term].arguments[..]) {
                (Op::Choose, &[test, a, b]) if depth < MAX_DEPTH => {
                    let [a, b] = [a, b].map(|branch| descend(terms, branch, depth + 1, function));
                    terms.choose(test, a, b)
                }
                _ => function(terms, term),
            }
        }
        descend(self, term, 0, function)
    }

    pub(super) fn make_sequence(&mut self, op: SequenceOp, arguments: &[Term]) -> Term {
        match op {
            SequenceOp::Unknown(variable) => self.unknown_sequence(variable),
            SequenceOp::Literal(id) => {
                self.literal_sequence(self.sequences.literals[id as usize].clone())
            }
            SequenceOp::Cell => self.cell(arguments[0], arguments[1]),
            SequenceOp::Part => self.part(arguments[0], arguments[1]),
            SequenceOp::Byte => self.marked_byte(arguments[0], arguments[1]),
            SequenceOp::Fold(kind, index) => {
                self.fold(Loop::with_arguments(kind, index, arguments))
            }
        }
    }

    /// The variables of a node. A sequence brings in its length, and a fold binds its index.
    pub(super) fn sequence_variables(&self, op: SequenceOp, arguments: &[Term]) -> Arc<[Variable]> {
        match op {
            SequenceOp::Unknown(sequence) => match self.sequence_info(sequence) {
                Some(info) => Arc::from([info.length, sequence]),
                None => Arc::from([]),
            },
            SequenceOp::Fold(kind, index) => {
                let fold = Loop::with_arguments(kind, index, arguments);
                let mut variables = self.variables(&[fold.body, fold.step]);
                variables.retain(|&variable| variable != index);
                variables.extend(self.variables(&[fold.start, fold.end, fold.extra]));
                variables.sort_unstable();
                variables.dedup();
                variables.into()
            }
            _ => self.shared_variables(arguments),
        }
    }
}
