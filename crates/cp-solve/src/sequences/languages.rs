//! The lemmas of regular expressions: which of them, and which tests of single characters, one
//! string can satisfy together, and from what length on.

use std::sync::Arc;

use super::lemmas::Lemmas;
use cp_ir::term::{
    Automaton, Datum, Domain, Evaluator, Fold, Loop, Map, Number, Op, Range, Set, Term, Terms,
};

/// How many steps from one combination of states to the next are tried.
const MAX_MOVES: usize = 60_000;
const MAX_MEMBERS: usize = 16;

impl Lemmas<'_> {
    pub(super) fn describe_language(&mut self, accepts: Term, fold: Loop, id: u32) {
        let automaton = Arc::clone(self.terms.automaton(id));
        let size = self.terms.distance(fold.start, fold.end);
        let Some(shortest) = automaton.shortest() else {
            return self.state_if(accepts, Term::FALSE);
        };
        let longest = automaton
            .longest_in_bytes()
            .map_or(Terms::LENGTHS.high, Number::from);
        let fits = self.terms.within(size, Range::new(shortest, longest));
        self.state_if(accepts, fits);

        let states = &automaton.states;
        let in_states = |terms: &mut Terms, c: Term, states: &mut dyn Iterator<Item = usize>| {
            let ranges = automaton.coarse_class(states);
            terms.in_ranges(c, &ranges)
        };
        let is_known = in_states(self.terms, fold.body, &mut (1..states.len()));
        let is_foreign = self.terms.not(is_known);
        let has_foreign = self.anywhere(fold, is_foreign);
        let is_pure = self.terms.not(has_foreign);
        self.state_if(accepts, is_pure);

        let last = self.terms.offset(fold.end, -1);
        let [first, last] =
            [fold.start, last].map(|place| self.terms.at(fold.body, fold.index, place));
        let ends = [
            in_states(self.terms, first, &mut states[0].next.iter().copied()),
            in_states(
                self.terms,
                last,
                &mut (1..states.len()).filter(|&state| states[state].accepts),
            ),
        ];
        let (has_ends, ends_fit) = (self.terms.less(Term::ZERO, size), self.terms.all(ends));
        let premise = self.terms.and(accepts, has_ends);
        self.state_if(premise, ends_fit);
    }

    pub(super) fn relate_languages(&mut self, terms: &[Term]) {
        let folds: Vec<(Term, Loop)> = terms
            .iter()
            .filter_map(|&term| Some((term, self.terms.as_loop(term)?)))
            .collect();
        let mut texts = Set::default();
        for &(_, text) in folds
            .iter()
            .filter(|(_, fold)| matches!(fold.kind, Fold::Accepts(_)))
        {
            if texts.insert((text.start, text.end, text.body)) {
                let members: Vec<_> = folds
                    .iter()
                    .filter_map(|&(term, fold)| Some((term, self.as_language(fold, text)?)))
                    .collect();
                self.state_combinations(text, &members);
            }
        }
    }

    /// `fold` as an automaton over the characters of `text`, if it is one.
    fn as_language(&mut self, fold: Loop, text: Loop) -> Option<Arc<Automaton>> {
        match fold.kind {
            _ if (fold.index, fold.start, fold.end) != (text.index, text.start, text.end) => None,
            Fold::Accepts(id) if fold.body == text.body => {
                Some(Arc::clone(self.terms.automaton(id)))
            }
            Fold::Any => Some(Arc::new(Automaton::containing(
                self.class_of(fold.body, text.body)?,
            ))),
            _ => None,
        }
    }

    /// The characters `c` that pass `test`, if that only compares `c` with constants.
    fn class_of(&mut self, test: Term, c: Term) -> Option<Vec<Range>> {
        let variable = self.terms.declare(Domain::Char);
        let name = self.terms.variable(variable);
        let test = self.terms.rewrite(&[test], |_, _| true, &mut |_, term, _| {
            (term == c).then_some(name)
        })[0];
        let (everything, mut starts) = (Domain::Char.range(), vec![Number::ZERO]);
        for term in self.terms.reachable(&[test]) {
            match self.terms[term].op {
                Op::Constant(number) => starts.extend([number, number + Number::ONE]),
                Op::InClass(class) => starts.extend(
                    class
                        .ranges(everything)
                        .iter()
                        .flat_map(|range| [range.low, range.high + Number::ONE]),
                ),
                Op::Not | Op::And | Op::Or | Op::Less | Op::Equal => {}
                _ if term == name => {}
                _ => return None,
            }
        }
        starts.retain(|&start| everything.contains(start));
        starts.push(everything.high + Number::ONE);
        starts.sort_unstable();
        starts.dedup();
        let mut values = Evaluator::default();
        let passing = starts.windows(2).filter(|pair| {
            values.set(variable, Datum::Number(pair[0]));
            values.holds(self.terms, test)
        });
        Some(
            passing
                .map(|pair| Range::new(pair[0], pair[1] - Number::ONE))
                .collect(),
        )
    }

    fn state_combinations(&mut self, text: Loop, members: &[(Term, Arc<Automaton>)]) {
        let automata: Vec<&Automaton> = members.iter().map(|(_, automaton)| &**automaton).collect();
        let Some(combinations) = combinations(&automata) else {
            return;
        };
        let (size, mut cases) = (self.terms.distance(text.start, text.end), Vec::new());
        for ((verdicts, is_empty), shortest) in combinations {
            let longest = if is_empty {
                Number::ZERO
            } else {
                Terms::LENGTHS.high
            };
            let mut tests = vec![self.terms.within(size, Range::new(shortest, longest))];
            tests.extend(
                members
                    .iter()
                    .zip(verdicts)
                    .map(|(&(term, _), accepts)| self.terms.equal(term, Term::truth(accepts))),
            );
            cases.push(self.terms.all(tests));
        }
        let truth = self.terms.any(cases);
        self.state(truth);
    }
}

/// Each way in which `automata` judge some string, with whether that is the empty one, and the
/// length of the shortest.
fn combinations(automata: &[&Automaton]) -> Option<Map<(Vec<bool>, bool), usize>> {
    if automata.len() > MAX_MEMBERS {
        return None;
    }
    let alphabet = Automaton::alphabet(automata);
    let mut level = vec![vec![vec![0]; automata.len()]];
    let (mut seen, mut found, mut moves) = (Set::default(), Map::default(), 0);
    for length in 0.. {
        let mut next_level = Vec::new();
        for states in &level {
            let verdicts = automata
                .iter()
                .zip(states)
                .map(|(automaton, active)| automaton.accepts(active));
            found
                .entry((verdicts.collect(), length == 0))
                .or_insert(length);
            moves += alphabet.len();
            if moves > MAX_MOVES {
                return None;
            }
            for &c in &alphabet {
                let next: Vec<Vec<usize>> = automata
                    .iter()
                    .zip(states)
                    .map(|(automaton, active)| automaton.next(active, c))
                    .collect();
                next_level.extend(seen.insert(next.clone()).then_some(next));
            }
        }
        if next_level.is_empty() {
            break;
        }
        level = next_level;
    }
    Some(found)
}
