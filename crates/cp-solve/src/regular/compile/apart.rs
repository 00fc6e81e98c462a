//! Compares two cells at different places, as `w[0] == w[1]` does.
//!
//! To remember a whole character would take a state for each. So the automaton remembers its coarse
//! class. That is enough to tell `a` from `b` or a digit from a letter, but not `x` from `y`.

use super::Compiler;
use super::cells::{Place, Table};
use super::sum::{Interval, Relation, added};
use crate::regular::dfa::{Dfa, Inputs, MAYBE, Track, Verdict};
use cp_ir::term::Terms;

/// The stages of one cell, before the class that it has had.
const WAITING: u32 = u32::MAX;
const NEXT: u32 = u32::MAX - 1;

impl Compiler {
    /// The relation to zero of the sum of `tables`, each on the cell at its place.
    pub(super) fn compare_apart(
        &mut self,
        terms: &mut Terms,
        places: [&Place; 2],
        tables: &[Table; 2],
        relation: Relation,
    ) -> Dfa {
        let mut apart = Dfa::constant(MAYBE);
        if places
            .iter()
            .all(|place| self.is_near_position(terms, &place.1))
        {
            let dfa = self.remembering(places.map(|place| Track::Text(place.0)), tables, relation);
            let [_, first, second] = self.scratch;
            let dfa = self.with_marker(terms, &dfa, first, &places[0].1);
            apart = self.with_marker(terms, &dfa, second, &places[1].1);
        }
        // Where the two places are one, more is known.
        let gap = places[0].1.clone().minus(&places[1].1);
        if gap.parts.is_empty() || gap.parts.len() > 3 {
            return apart;
        }
        let is_opposite = |(a, b): (&Interval, &Interval)| (a.0, a.1) == (-b.1, -b.0);
        let aligned = if places[0].0 != places[1].0 {
            let texts = places.map(|place| place.0);
            let nearer = std::cmp::min_by_key(&places[0].1, &places[1].1, |it| it.parts.len());
            self.compare_texts(terms, texts, nearer, (tables.clone(), relation))
        } else if tables[0] == self.plain_tables[0]
            && tables[0].iter().zip(&*tables[1]).all(is_opposite)
        {
            Dfa::constant(relation.of((0, 0)))
        } else {
            return apart;
        };
        self.relation(terms, gap, Relation::Zero)
            .choose(&aligned, &apart)
    }

    /// The comparison of the cells after the last two scratch markers.
    fn remembering(&self, tracks: [Track; 2], tables: &[Table; 2], relation: Relation) -> Dfa {
        let classes = &self.alphabet.coarse;
        let hulls = tables.each_ref().map(|table| {
            let mut hulls = Vec::from_iter(classes.firsts.iter().map(|&letter| table[letter]));
            for (&class, value) in classes.class_of.iter().zip(&**table) {
                let hull = &mut hulls[usize::from(class)];
                *hull = (hull.0.min(value.0), hull.1.max(value.1));
            }
            hulls
        });
        let mut inputs = Inputs {
            markers: self.scratch[1..].to_vec(),
            tracks: tracks.map(|track| (track, classes.clone())).into(),
        };
        inputs.tracks.dedup();
        let (count, is_one_track) = (classes.len(), inputs.tracks.len() == 1);
        // A state is the stage of each cell, or else the verdict.
        let judge = &|state: &[u32]| match *state {
            [a, b] => {
                let [a, b] = [a, b].map(|stage| if stage >= NEXT { 0 } else { stage as usize });
                relation.of(added(hulls[0][a], hulls[1][b]))
            }
            _ => state[0] as Verdict,
        };
        let step = &mut |state: &[u32], symbol: usize, after: &mut Vec<u32>| {
            let &[mut a, mut b] = state else {
                return after.extend_from_slice(state);
            };
            match symbol {
                0 if a == WAITING => a = NEXT,
                1 if b == WAITING => b = NEXT,
                0 | 1 => {}
                _ => {
                    let (low, high) = ((symbol - 2) % count, (symbol - 2) / count);
                    a = if a == NEXT { low as u32 } else { a };
                    b = if b != NEXT {
                        b
                    } else if is_one_track {
                        low as u32
                    } else {
                        high as u32
                    };
                }
            }
            match a < NEXT && b < NEXT {
                true => after.push(judge(&[a, b]).into()),
                false => after.extend_from_slice(&[a, b]),
            }
        };
        Dfa::explore(inputs, &[WAITING, WAITING], step, judge)
    }
}
