//! Automata that read a stretch of one text from its start to its end: patterns and parsed numbers.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Compiler;
use super::cells::Reading;
use super::sum::{Relation, Sum};
use crate::regular::dfa::{Dfa, Inputs, MAYBE, NO, Partition, Step, Track, Verdict, verdict};
use cp_ir::term::{Loop, Map, Number, Op, Term, Terms, Variable};

/// A machine that reads the classes of one text.
struct Scanner<'a> {
    text: Variable,
    classes: Partition,
    start: &'a [u32],
    step: Step<'a>,
    judge: &'a dyn Fn(&[u32]) -> Verdict,
}

impl Compiler {
    /// What `scanner` says of the cells from `start` on and before `end`. They lie within the text.
    fn scan(&mut self, terms: &mut Terms, scanner: Scanner<'_>, start: &Sum, end: &Sum) -> Dfa {
        const WAITING: u32 = 0;
        const READING: u32 = 1;
        const DONE: u32 = 2;
        let [_, first, last] = self.scratch;
        let inputs = Inputs {
            markers: vec![first, last],
            tracks: vec![(Track::Text(scanner.text), scanner.classes)],
        };
        // The last number of a state is the phase, and the others are the scanner's, or its verdict.
        let judge = &|state: &[u32]| match state {
            [verdict, DONE] => *verdict as Verdict,
            _ => (scanner.judge)(&state[..state.len() - 1]),
        };
        let step = &mut |state: &[u32], symbol: usize, after: &mut Vec<u32>| {
            let (own, phase) = (&state[..state.len() - 1], state[state.len() - 1]);
            match (phase, symbol) {
                (WAITING, 0) => after.extend([own, &[READING]].concat()),
                (_, 1) => after.extend([judge(state).into(), DONE]),
                (READING, 2..) => {
                    (scanner.step)(own, symbol - 2, after);
                    after.push(READING);
                }
                _ => after.extend_from_slice(state),
            }
        };
        let dfa = Dfa::explore(inputs, &[scanner.start, &[WAITING]].concat(), step, judge);
        let dfa = self.with_marker(terms, &dfa, first, start);
        self.with_marker(terms, &dfa, last, end)
    }

    /// That the pattern `id` accepts the characters of `fold`.
    pub(super) fn matches(&mut self, terms: &mut Terms, fold: Loop, id: u32) -> Dfa {
        const UNSURE: u32 = u32::MAX;
        let (Some(place), Some(body)) = (
            self.stepped_text(terms, fold),
            self.reading(terms, fold.body),
        ) else {
            return Dfa::constant(MAYBE);
        };
        if body.place != place {
            return Dfa::constant(MAYBE);
        }
        let (pattern, alphabet) = (terms.automaton(id).clone(), Rc::clone(&self.alphabet));
        let is_exact =
            alphabet.patterns.contains(&id) && Rc::ptr_eq(&body.table, &self.plain_tables[0]);
        // The later bytes of a character have key 0, and those of unknown effect key 1.
        let (mut kinds, mut keys) = (Map::default(), Vec::new());
        for (letter, &(low, high)) in alphabet.letters.iter().zip(&*body.table) {
            let count = kinds.len();
            keys.push(match letter.part {
                0 if is_exact || low == high => *kinds
                    .entry(pattern.classes_of(Number::Small(low)))
                    .or_insert(count + 2),
                part => usize::from(part == 0),
            });
        }
        let classes = Partition::by_keys(&keys, kinds.len() + 2);
        let firsts = Rc::clone(&classes.firsts);
        let listed = |state: &[u32]| Vec::from_iter(state.iter().map(|&it| it as usize));
        let scanner = Scanner {
            text: place.0,
            classes,
            start: &[0],
            step: &mut |state, class, after| match keys[firsts[class]] {
                key if key == 0 || state.is_empty() => after.extend_from_slice(state),
                key if key == 1 || state == [UNSURE] => after.push(UNSURE),
                _ => {
                    let next =
                        pattern.next(&listed(state), Number::Small(body.table[firsts[class]].0));
                    after.extend(next.iter().map(|&it| it as u32));
                }
            },
            judge: &|state| match state {
                [UNSURE] => MAYBE,
                _ => verdict(pattern.accepts(&listed(state))),
            },
        };
        let [start, end] = [fold.start, fold.end].map(|end| Sum::of(terms, end));
        self.scan(terms, scanner, &start, &end)
    }

    /// Compares the value of a numeral with a constant, if `sum` is that.
    ///
    /// The terms have the last few digits, each with its weight. An automaton cannot tell which
    /// digits will be the last. So it skips leading zeros, and compares the rest as it comes.
    pub(super) fn compare_digits(
        &mut self,
        terms: &mut Terms,
        sum: &Sum,
        relation: Relation,
    ) -> Option<Dfa> {
        let numeral = self.numeral(terms, sum)?;
        let (sign, radix) = (numeral.sign, numeral.radix);
        let (mut rest, mut goal) = (-sum.constant * sign, Vec::new());
        if matches!(relation, Relation::MultipleOf(_)) || rest < 0 {
            return None;
        }
        while rest > 0 {
            goal.insert(0, (rest % radix) as usize);
            rest /= radix;
        }
        let values: Vec<usize> = numeral.last.table.iter().map(|it| it.0 as usize).collect();
        let classes = Partition::by_keys(&values, radix as usize);
        let (firsts, most) = (Rc::clone(&classes.firsts), sum.parts.len() as u32);
        let order = |state: &[u32]| {
            let by_digits = [Ordering::Less, Ordering::Equal, Ordering::Greater][state[1] as usize];
            (state[0] as usize).cmp(&goal.len()).then(by_digits)
        };
        // How many digits count so far, and whether they are below, at or above the constant's.
        let scanner = Scanner {
            text: numeral.last.place.0,
            classes,
            start: &[0, 1],
            step: &mut |state, class, after| {
                let digit = values[firsts[class]];
                match (state[0], goal.get(state[0] as usize)) {
                    (count, _) if count > most || count == 0 && digit == 0 => after.extend(state),
                    (count, Some(wanted)) if state[1] == 1 => {
                        after.extend([count + 1, (digit.cmp(wanted) as i32 + 1) as u32]);
                    }
                    (count, _) => after.extend([count + 1, state[1]]),
                }
            },
            judge: &|state| {
                let difference = sign * order(state) as i128;
                match state[0] > most {
                    true => MAYBE,
                    false => relation.of((difference, difference)),
                }
            },
        };
        let end = numeral.last.place.1.clone().offset(1);
        Some(self.scan(terms, scanner, &numeral.start, &end))
    }

    /// Recognises the sum that `parse` makes: each digit is zero if its place is before the start.
    fn numeral(&mut self, terms: &mut Terms, sum: &Sum) -> Option<Numeral> {
        let mut parts = sum.parts.clone();
        parts.sort_by_key(|part| part.1.abs());
        let (sign, radix) = (parts.first()?.1, parts.get(1)?.1.abs());
        if sign.abs() != 1 || !(2..=36).contains(&radix) {
            return None;
        }
        let (mut digits, mut start, mut weight) = (Vec::new(), None, sign);
        for (part, factor) in parts {
            let (digit, own_start) = self.digit(terms, part)?;
            let last: &Reading = digits.first().map_or(&digit, |(last, _)| last);
            let place = (
                last.place.0,
                last.place.1.clone().offset(-(digits.len() as i128)),
            );
            let has_start = own_start.is_some();
            let is_other_start = own_start.is_some_and(|it| *start.get_or_insert(it.clone()) != it);
            if factor != weight
                || *digit.place != place
                || digit.table != last.table
                || is_other_start
            {
                return None;
            }
            digits.push((digit, has_start));
            weight *= radix;
        }
        let start = start.unwrap_or_else(|| digits[digits.len() - 1].0.place.1.clone());
        for (digit, _) in digits.iter().filter(|(_, has_start)| !has_start) {
            let lead = digit.place.1.clone().minus(&start);
            (Relation::Negative.of(lead.interval(terms)) == NO).then_some(())?;
        }
        let last = digits.swap_remove(0).0;
        let is_digit = |&(low, high): &(i128, i128)| low == high && (0..radix).contains(&low);
        last.table.iter().all(is_digit).then_some(Numeral {
            last,
            start,
            sign,
            radix,
        })
    }

    /// The cell that `term` reads, and the index before which it is zero instead, if there is one.
    fn digit(&mut self, terms: &Terms, term: Term) -> Option<(Reading, Option<Sum>)> {
        if let Some(reading) = self.reading(terms, term) {
            return Some((reading, None));
        }
        let (Op::Choose, &[test, Term::ZERO, value]) = (terms[term].op, &terms[term].arguments[..])
        else {
            return None;
        };
        let (Op::Less, &[a, b]) = (terms[test].op, &terms[test].arguments[..]) else {
            return None;
        };
        let reading = self.reading(terms, value)?;
        let start = reading.place.1.clone().minus(&Sum::difference(terms, a, b));
        Some((reading, Some(start)))
    }
}

struct Numeral {
    /// The value of its last digit.
    last: Reading,
    start: Sum,
    sign: i128,
    radix: i128,
}
