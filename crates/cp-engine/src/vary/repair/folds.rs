//! Pushes a wanted range through a fold, to its body at some places.

use cp_ir::term::{Automaton, Fold, Loop, Number, Op, Range, SequenceOp, Term};

use super::edit::Edit;
use super::{Repair, exactly, is_empty, meet};
use crate::vary::vocabulary::character;

/// Later places of a fold are left alone.
const MOST_PLACES: usize = 320;

impl Repair<'_, '_, '_> {
    pub(super) fn fold(&mut self, term: Term, range: Range) -> bool {
        let Some(fold) = self.terms.as_loop(term) else {
            return false;
        };
        let (now, start, end) = (
            self.value(term),
            self.value(fold.start),
            self.value(fold.end),
        );
        let outer = self.state.values.bind(fold.index, start);
        let (mut places, mut place) = (Vec::new(), start);
        while place < end && places.len() < MOST_PLACES {
            places.push(place);
            self.state.values.bind(fold.index, place);
            place = place
                + if fold.kind == Fold::Matches {
                    Number::ONE
                } else {
                    self.value(fold.step).max(Number::ONE)
                };
        }
        let succeeds = self.all_or_nothing(|it| match fold.kind {
            Fold::Any if range.low == Number::ONE => {
                it.somewhere(fold, &places, exactly(Number::ONE))
            }
            Fold::Any => it.everywhere(fold, &places, exactly(Number::ZERO)),
            Fold::First | Fold::Last | Fold::Seek => it.position(fold, &places, now, range),
            Fold::Sum | Fold::Matches => it.sum(fold, &mut places, now, range),
            Fold::Least if now < range.low => {
                it.everywhere(fold, &places, Range::new(range.low, Number::Above))
            }
            Fold::Greatest if now > range.high => {
                it.everywhere(fold, &places, Range::new(Number::Below, range.high))
            }
            Fold::Least | Fold::Greatest => it.somewhere(fold, &places, range),
            Fold::Accepts(id) if range.low == Number::ONE => {
                it.accepted(fold, it.terms.automaton(id), start, end)
            }
            Fold::Accepts(_) => {
                let other = it.draw.any_character();
                it.somewhere(fold, &places, exactly(other.into()))
            }
            Fold::Floats(..) => false,
        });
        self.state.values.bind(fold.index, outer);
        // There may be too few places, or too many.
        succeeds
            || match now < range.low {
                true => {
                    let more = if fold.kind == Fold::Sum {
                        range.low - now
                    } else {
                        Number::ONE
                    };
                    self.number(fold.end, Range::new(end.max(start) + more, Number::Above))
                }
                false => self.number(fold.end, Range::new(Number::Below, end - Number::ONE)),
            }
    }

    fn at(&mut self, fold: Loop, place: Number, range: Range) -> bool {
        self.state.values.bind(fold.index, place);
        self.result(fold.body, range)
    }

    fn somewhere(&mut self, fold: Loop, places: &[Number], range: Range) -> bool {
        !places.is_empty()
            && (0..3).any(|_| {
                let place = *self.draw.chance.pick(places);
                self.at(fold, place, range)
            })
    }

    fn everywhere(&mut self, fold: Loop, places: &[Number], range: Range) -> bool {
        places.iter().all(|&place| self.at(fold, place, range))
    }

    /// Makes the body hold at a place within `range`, and at none that the fold would find sooner.
    fn position(&mut self, fold: Loop, places: &[Number], now: Number, range: Range) -> bool {
        let within: Vec<usize> = (0..places.len())
            .filter(|&it| range.contains(places[it]))
            .collect();
        let (never, once) = (exactly(Number::ZERO), exactly(Number::ONE));
        if within.is_empty() {
            let is_found = places.contains(&now);
            return is_found
                && (now < range.low) != (fold.kind == Fold::Last)
                && self.everywhere(fold, places, never);
        }
        let chosen = *self.draw.chance.pick(&within);
        let sooner = match fold.kind {
            Fold::First => &places[..chosen],
            Fold::Last => &places[chosen + 1..],
            _ if now < range.low => return self.at(fold, now, never),
            _ => &[],
        };
        self.everywhere(fold, sooner, never) && self.at(fold, places[chosen], once)
    }

    /// Spreads the difference over places, taking from each what its body's range allows.
    fn sum(&mut self, fold: Loop, places: &mut [Number], now: Number, range: Range) -> bool {
        let nearest = now.clamp(range.low, range.high);
        let slack = Number::from(self.draw.chance.below(3));
        let mut missing = self
            .draw
            .chance
            .within(meet(range, Range::new(nearest - slack, nearest + slack)))
            - now;
        self.draw.chance.shuffle(places);
        let (possible, before) = (self.terms[fold.body].range, self.edits.len());
        for &place in places.iter() {
            if missing == Number::ZERO {
                break;
            }
            self.state.values.bind(fold.index, place);
            let part = self.value(fold.body);
            let wanted = (part + missing).clamp(possible.low, possible.high);
            if wanted != part && self.result(fold.body, exactly(wanted)) {
                missing = missing - (wanted - part);
            }
        }
        self.edits.len() > before && (missing.abs() <= slack || missing.is_negative())
    }

    /// Replaces the text that an automaton reads by a random walk to an accepting state.
    fn accepted(&mut self, fold: Loop, automaton: &Automaton, start: Number, end: Number) -> bool {
        let body = &self.terms[fold.body];
        let (Op::Sequence(SequenceOp::Cell), Some(&sequence)) = (body.op, body.arguments.first())
        else {
            return false;
        };
        let Op::Sequence(SequenceOp::Unknown(variable)) = self.terms[sequence].op else {
            return false;
        };
        let is_text = self
            .terms
            .sequence_info(variable)
            .is_some_and(|info| info.is_text);
        let is_whole = self.terms[body.arguments[1]].op == Op::Variable(fold.index);
        if !is_text
            || !is_whole
            || self.state.owner(variable).is_none()
            || start.is_negative()
            || end < start
        {
            return false;
        }
        let stop = *self.draw.chance.pick(&[15, 30, 50]);
        let (mut text, mut state) = (String::new(), &automaton.states[0]);
        while !(state.accepts && (state.next.is_empty() || self.draw.chance.percent(stop))) {
            if state.next.is_empty() || text.len() > MOST_PLACES {
                return false;
            }
            // Staying is likelier than moving on, or repeated parts would be very short.
            let current = state;
            let stays = current
                .next
                .iter()
                .find(|&&next| std::ptr::eq(&automaton.states[next], current));
            state = &automaton.states[match stays {
                Some(&same) if self.draw.chance.percent(60 - stop) => same,
                _ => *self.draw.chance.pick(&current.next),
            }];
            match self.member_of(&automaton.classes[state.class]) {
                Some(letter) => text.push(letter),
                None => return false,
            }
        }
        self.edits.push(Edit::Text(
            variable,
            start.bits() as usize..end.bits() as usize,
            text,
        ));
        true
    }

    /// From this input's alphabet where the class has some of it, and else mostly ASCII.
    fn member_of(&mut self, class: &[Range]) -> Option<char> {
        let usual = self.draw.character();
        if class.iter().any(|range| range.contains(usual.into())) {
            return Some(usual);
        }
        let ascii = class.partition_point(|range| range.low < 128.into());
        let ranges = if ascii > 0 && self.draw.chance.percent(92) {
            &class[..ascii]
        } else {
            class
        };
        let range = *ranges.get(self.draw.chance.below(ranges.len().max(1)))?;
        (!is_empty(range)).then(|| character(self.draw.character_in(range)))?
    }
}
