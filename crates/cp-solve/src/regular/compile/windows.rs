//! Automata that test cells at fixed distances from one place, in one text or in two.

use super::Compiler;
use super::cells::{Place, Reading, Table, verdicts};
use super::sum::{Relation, Sum, added};
use crate::regular::dfa::{Dfa, Inputs, MAYBE, NO, Partition, Track, Verdict, YES};
use cp_ir::term::{Terms, Variable};

/// The furthest that a window reaches.
const MAX_REACH: i128 = 400;

/// A set of letters, with a bit for each.
pub(in crate::regular) type Letters = [u128; 2];

/// A test of the letters that two texts have at one position, such as `a[i] < b[i]`.
pub(in crate::regular) struct Comparison {
    pub(in crate::regular) texts: [Variable; 2],
    /// For each letter of the first text, the letters of the second with which the track of this
    /// test may have its letter 0, and its letter 1.
    pub(in crate::regular) partners: Box<[[Letters; 2]]>,
    /// Whether it gives all bytes of two characters the same answer.
    pub(in crate::regular) ignores_parts: bool,
    /// Whether it is `==` of the two characters, or of their bytes. The two bear on each other.
    pub(in crate::regular) is_same_character: bool,
    pub(in crate::regular) is_same_byte: bool,
    /// The relation of the sum of the two tables to zero.
    source: ([Table; 2], Relation),
}

pub(super) fn are_near(a: &Place, b: &Place) -> bool {
    a.0 == b.0 && a.1.parts == b.1.parts
}

impl Compiler {
    /// That each of some truths, whose cells are near each other, has the answer given with it.
    ///
    /// They are looked at together and from the first on. Each by itself would have to remember all
    /// the letters between its cell and the marker, as for `s.ends_with(".tar.gz")`.
    pub(super) fn test_cells(&mut self, terms: &mut Terms, tests: &[(Reading, bool)]) -> Dfa {
        let mut window = Vec::new();
        for (reading, wanted) in tests {
            let mut answers = verdicts(&reading.table);
            if !wanted {
                answers.iter_mut().for_each(|it| *it = YES - *it);
            }
            window.push((reading.place.1.constant, answers));
        }
        let (text, index) = &*tests[0].0.place;
        self.window(terms, Track::Text(*text), index, &window)
    }

    /// The relation to zero of the sum of two tables, on the cells of two texts at `index`.
    pub(super) fn compare_texts(
        &mut self,
        terms: &mut Terms,
        texts: [Variable; 2],
        index: &Sum,
        source: ([Table; 2], Relation),
    ) -> Dfa {
        let ([a, b], relation) = &source;
        let usual = relation.of(added(a[0], b[0]));
        if usual == MAYBE {
            return Dfa::constant(MAYBE);
        }
        let is_same = |known: &Comparison| known.texts == texts && known.source == source;
        let number = self
            .comparisons
            .iter()
            .position(is_same)
            .unwrap_or_else(|| {
                let comparison = self.comparison(texts, source.clone(), usual);
                self.comparisons.push(comparison);
                self.comparisons.len() - 1
            });
        let answers = Box::from([usual, YES - usual]);
        let track = Track::Comparison(number);
        self.window(terms, track, index, &[(index.constant, answers)])
    }

    fn comparison(
        &self,
        texts: [Variable; 2],
        source: ([Table; 2], Relation),
        usual: Verdict,
    ) -> Comparison {
        let ([a, b], relation) = &source;
        let (a, b, letters) = (&**a, &**b, &self.alphabet.letters);
        let mut partners: Box<[[Letters; 2]]> = vec![[[0; 2]; 2]; a.len()].into();
        for (x, row) in partners.iter_mut().enumerate() {
            let mut y = 0;
            while y < b.len() {
                let answer = relation.of(added(a[x], b[y]));
                row[0][y / 128] |= ((answer != YES - usual) as u128) << (y % 128);
                row[1][y / 128] |= ((answer != usual) as u128) << (y % 128);
                y += 1;
            }
        }
        // Two intervals can be the same although the bytes in them are not.
        let is_whole = |table: &[(i128, i128)]| {
            let is_plain = |x: usize| {
                let (low, high) = self.plain_tables[0][x];
                table[x] == (low, high) || table[x] == (-high, -low)
            };
            (0..table.len()).all(|x| letters[x].width == 1 || is_plain(x))
        };
        let is_equality_of = |table: &[(i128, i128)]| {
            let is_negated = |x: usize| (b[x].0, b[x].1) == (-a[x].1, -a[x].0);
            let is_it = |side: &[(i128, i128)]| side == table;
            *relation == Relation::Zero && (is_it(a) || is_it(b)) && (0..a.len()).all(is_negated)
        };
        Comparison {
            is_same_character: is_equality_of(&self.plain_tables[0]),
            is_same_byte: self.byte_table.as_deref().is_some_and(is_equality_of),
            texts,
            partners,
            ignores_parts: is_whole(a) && is_whole(b),
            source,
        }
    }

    /// That `track` passes each of `tests`: an index with the parts of `base` and this constant, and
    /// the verdict for each letter there.
    pub(super) fn window(
        &mut self,
        terms: &mut Terms,
        track: Track,
        base: &Sum,
        tests: &[(i128, Box<[Verdict]>)],
    ) -> Dfa {
        let first = tests.iter().map(|test| test.0).min().unwrap_or(0);
        let start = base.clone().offset(first - base.constant);
        let scratch = self.scratch[0];
        self.at_place(terms, &start, scratch, &mut |marker, lead| {
            let reach = tests.iter().map(|test| test.0 - first + lead).max();
            if reach > Some(MAX_REACH) {
                return Dfa::constant(MAYBE);
            }
            let mut classes = Partition::by_keys(&vec![0; tests[0].1.len()], 1);
            for (_, answers) in tests {
                let keys: Vec<usize> = answers.iter().map(|&it| it.into()).collect();
                classes = classes.refined(&Partition::by_keys(&keys, 3));
            }
            let mut rows = vec![vec![YES; classes.len()]; reach.unwrap_or(0) as usize + 1];
            for (offset, answers) in tests {
                let row = &mut rows[(offset - first + lead) as usize];
                for (verdict, &letter) in row.iter_mut().zip(&*classes.firsts) {
                    *verdict = answers[letter].min(*verdict);
                }
            }
            let inputs = Inputs {
                markers: marker.into_iter().collect(),
                tracks: vec![(track, classes)],
            };
            scan_rows(inputs, &rows)
        })
    }
}

/// The least verdict that each row gives to a column, from the marker on if there is one.
fn scan_rows(inputs: Inputs, rows: &[Vec<Verdict>]) -> Dfa {
    let markers = inputs.markers.len();
    // Whether the marker has come, how many rows are done, and the verdict so far.
    let step = &mut |state: &[u32], symbol: usize, after: &mut Vec<u32>| {
        let done = state[1] as usize;
        if symbol < markers {
            after.extend_from_slice(&[1, state[1], state[2]]);
        } else if state[0] == 0 || done == rows.len() {
            after.extend_from_slice(state);
        } else {
            let verdict = state[2].min(rows[done][symbol - markers].into());
            let done = if verdict == u32::from(NO) {
                rows.len()
            } else {
                done + 1
            };
            after.extend_from_slice(&[1, done as u32, verdict]);
        }
    };
    let judge = &|state: &[u32]| {
        let padded = rows[state[1] as usize..].iter().map(|row| row[0]);
        padded.fold(state[2] as Verdict, Verdict::min)
    };
    Dfa::explore(inputs, &[(markers == 0).into(), 0, YES.into()], step, judge)
}
