//! Minimal deterministic automata with three verdicts, and the logical operations on them.
//!
//! A word spells texts position by position, and has a marker for each number in between: `ab|c`
//! says that the number is 2. A marker counts where it first stands, and one that is missing stands
//! at the end. After the word, each track goes on for ever with its letter 0.
//!
//! The inner loops use slices and `while`, which cost least in an unoptimised build.

mod inputs;
mod interner;
mod minimise;
mod project;

use std::cell::Cell;
use std::rc::Rc;

pub(super) use inputs::{Inputs, Partition, Track};
pub(super) use interner::Interner;

use cp_ir::term::Term;

/// An automaton that would have more transitions than this answers [`MAYBE`] instead.
const MAX_TRANSITIONS: usize = 60_000;

thread_local! {
    static TRANSITIONS_MADE: Cell<usize> = const { Cell::new(0) };
}

/// A measure of all the work that this thread has done on automata.
pub(super) fn transitions_made() -> usize {
    TRANSITIONS_MADE.get()
}

fn count_transitions(count: usize) {
    TRANSITIONS_MADE.set(transitions_made() + count);
}

/// Kleene's logic: "and" is the least of two verdicts, and "or" the greatest.
pub(super) type Verdict = u8;
pub(super) const NO: Verdict = 0;
pub(super) const MAYBE: Verdict = 1;
pub(super) const YES: Verdict = 2;

pub(super) fn verdict(holds: bool) -> Verdict {
    if holds { YES } else { NO }
}

/// Writes to its last argument the description of the state that a symbol leads to from another.
pub(super) type Step<'a> = &'a mut dyn FnMut(&[u32], usize, &mut Vec<u32>);

/// It starts in state 0.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Dfa {
    pub(super) verdicts: Rc<[Verdict]>,
    /// A row for each state, with an entry for each symbol.
    pub(super) next: Rc<[u32]>,
    pub(super) symbols: usize,
    pub(super) inputs: Rc<Inputs>,
}

impl Dfa {
    pub(super) fn constant(verdict: Verdict) -> Dfa {
        Dfa {
            verdicts: Rc::new([verdict]),
            next: Rc::new([0]),
            symbols: 1,
            inputs: Rc::default(),
        }
    }

    fn too_large() -> Dfa {
        count_transitions(MAX_TRANSITIONS);
        Dfa::constant(MAYBE)
    }

    pub(super) fn as_constant(&self) -> Option<Verdict> {
        match *self.verdicts {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The automaton of the states that `step` reaches from `start`. Each is described by a list.
    pub(super) fn explore(
        inputs: Inputs,
        start: &[u32],
        step: Step<'_>,
        judge: &dyn Fn(&[u32]) -> Verdict,
    ) -> Dfa {
        let (symbols, mut states) = (inputs.symbols(), Interner::default());
        let (mut next, mut verdicts, mut after) = (Vec::new(), Vec::new(), Vec::new());
        states.number_of(start);
        while verdicts.len() < states.len() {
            if states.len().saturating_mul(symbols) > MAX_TRANSITIONS {
                return Dfa::too_large();
            }
            let state: Box<[u32]> = states.get(verdicts.len()).into();
            verdicts.push(judge(&state));
            let mut symbol = 0;
            while symbol < symbols {
                after.clear();
                step(&state, symbol, &mut after);
                next.push(states.number_of(&after));
                symbol += 1;
            }
        }
        minimise::minimal(inputs, &next, &verdicts)
    }

    pub(super) fn not(&self) -> Dfa {
        self.with_verdicts([YES, MAYBE, NO])
    }

    /// The same, with each verdict replaced by the one at its place in `table`.
    pub(super) fn with_verdicts(&self, table: [Verdict; 3]) -> Dfa {
        let mut verdicts = self.verdicts.to_vec();
        let mut rest = &mut verdicts[..];
        while let [verdict, others @ ..] = rest {
            (*verdict, rest) = (table[*verdict as usize], others);
        }
        if table[0] == table[1] || table[1] == table[2] || table[0] == table[2] {
            return minimise::minimal((*self.inputs).clone(), &self.next, &verdicts);
        }
        Dfa {
            verdicts: verdicts.into(),
            ..self.clone()
        }
    }

    pub(super) fn renamed(&self, old: Term, new: Term) -> Dfa {
        let mut inputs = (*self.inputs).clone();
        if let Some(marker) = inputs.marker(old) {
            inputs.markers[marker] = new;
        }
        Dfa {
            inputs: Rc::new(inputs),
            ..self.clone()
        }
    }

    pub(super) fn or(&self, other: &Dfa) -> Dfa {
        self.not().and(&other.not()).not()
    }

    /// `then` where this holds, and elsewhere `otherwise`.
    pub(super) fn choose(&self, then: &Dfa, otherwise: &Dfa) -> Dfa {
        match (then.as_constant(), otherwise.as_constant()) {
            _ if then == otherwise => then.clone(),
            (Some(YES), _) => self.or(otherwise),
            (_, Some(YES)) => self.not().or(then),
            _ => self.and(then).or(&self.not().and(otherwise)),
        }
    }

    pub(super) fn and(&self, other: &Dfa) -> Dfa {
        match (self.as_constant(), other.as_constant()) {
            (Some(NO), _) | (_, Some(YES)) => return self.clone(),
            (Some(YES), _) | (_, Some(NO)) => return other.clone(),
            _ => {}
        }
        let inputs = self.inputs.union(&other.inputs);
        let symbols = inputs.symbols();
        if symbols > MAX_TRANSITIONS {
            return Dfa::too_large();
        }
        let [left, right] = [self, other].map(|it| it.inputs.symbols_for(&inputs));
        let (a_next, b_next, count) = (&*self.next, &*other.next, other.verdicts.len());
        let (a_dead, b_dead) = (self.sink(NO), other.sink(NO));
        // All pairs with a dead state share the last number.
        let dead = self.verdicts.len() * count;
        let numbers = &mut vec![0u32; dead + 1][..];
        numbers[0] = 1;
        let (mut pairs, mut next, mut verdicts) = (vec![(0, 0)], Vec::new(), Vec::new());
        while let Some(&(a, b)) = pairs.get(verdicts.len()) {
            if pairs.len() * symbols > MAX_TRANSITIONS {
                return Dfa::too_large();
            }
            verdicts.push(self.verdicts[a].min(other.verdicts[b]));
            let mut symbol = 0;
            while symbol < symbols {
                let a = match left[symbol] {
                    Some(own) => a_next[a * self.symbols + own] as usize,
                    None => a,
                };
                let b = match right[symbol] {
                    Some(own) => b_next[b * other.symbols + own] as usize,
                    None => b,
                };
                let pair = if a == a_dead || b == b_dead {
                    dead
                } else {
                    a * count + b
                };
                if numbers[pair] == 0 {
                    pairs.push((a, b));
                    numbers[pair] = pairs.len() as u32;
                }
                next.push(numbers[pair] - 1);
                symbol += 1;
            }
        }
        minimise::minimal(inputs, &next, &verdicts)
    }

    /// The state that has `verdict` and is never left, or else a number that is no state's.
    pub(super) fn sink(&self, verdict: Verdict) -> usize {
        let (next, verdicts, mut state) = (&*self.next, &*self.verdicts, 0);
        while state < verdicts.len() {
            let (row, mut symbol) = (state * self.symbols, 0);
            while symbol < self.symbols && next[row + symbol] as usize == state {
                symbol += 1;
            }
            if symbol == self.symbols && verdicts[state] == verdict {
                break;
            }
            state += 1;
        }
        state
    }
}
