//! The columns that real texts can have at one position, one for each way in which some automata
//! can take them.
//!
//! Automata read bytes, and take the answers of comparisons on trust. Here bytes make up whole
//! characters, and each answer comes with a pair of characters that gives it.

use std::rc::Rc;

use super::spots::{Spot, first_of, kinds, parts_of};
use crate::regular::alphabet::Alphabet;
use crate::regular::compile::Comparison;
use crate::regular::dfa::{Inputs, Interner, Track};
use cp_ir::term::{Map, Terms, Variable};

/// With more at one position, a search is given up.
const MAX_COLUMNS: usize = 2_000;

/// Among the answers of a column: a byte of the two characters there has differed so far.
const HAS_DIFFERED: u32 = 1 << 31;

#[derive(Clone)]
pub(super) struct Column {
    /// One for each text.
    pub(super) spots: Vec<Spot>,
    /// The letter of each comparison's track, as a bit.
    answers: u32,
    /// The [`Columns::at`] of the next position, which is 0 if no character goes on there.
    pub(super) pending: u32,
}

pub(super) struct Columns {
    alphabet: Rc<Alphabet>,
    /// The sequences, and after them the `char`s, which are the same in every column.
    pub(super) texts: Vec<Variable>,
    pub(super) sequences: usize,
    /// The numbers of the comparisons, which are all of one pair of texts.
    comparisons: Vec<usize>,
    /// The places of that pair among the texts.
    pair: Option<[usize; 2]>,
    /// For each text, the characters that automata tell apart.
    kinds: Vec<Vec<Spot>>,
    /// The columns in which some character has not ended, after one in which all have.
    unfinished: Vec<Column>,
    numbers: Interner,
    known: Map<(u32, u32), Rc<[Column]>>,
}

impl Columns {
    /// For automata that read `inputs`, and characters up to `last`.
    pub(super) fn new(
        terms: &Terms,
        alphabet: &Rc<Alphabet>,
        all: &[Comparison],
        inputs: &Inputs,
        last: u32,
    ) -> Option<Columns> {
        let (mut texts, mut comparisons) = (Vec::new(), Vec::new());
        for (track, _) in &inputs.tracks {
            match *track {
                Track::Text(text) => texts.push(text),
                Track::Comparison(number) => comparisons.push(number),
                Track::Ticks(_) => unreachable!("ticks are projected"),
            }
        }
        let pair = comparisons.first().map(|&number| all[number].texts);
        if comparisons.len() > 8 || comparisons.iter().any(|&it| Some(all[it].texts) != pair) {
            return None;
        }
        texts.extend(pair.iter().flatten());
        let is_character = |text: Variable| terms.sequence_info(text).is_none();
        texts.sort_unstable_by_key(|&text| (is_character(text), text));
        texts.dedup();
        let place = |text: Variable| {
            texts
                .iter()
                .position(|&it| it == text)
                .expect("a listed text")
        };
        let kinds_of = |&text: &Variable| {
            let classes = inputs.tracks.iter().find(|it| it.0 == Track::Text(text));
            let classes = classes.map(|it| &it.1);
            if !is_character(text) {
                return kinds(alphabet, classes, last);
            }
            let coarse = &alphabet.coarse;
            let finer = classes.map_or_else(|| coarse.clone(), |it| it.refined(coarse));
            kinds(alphabet, Some(&finer), char::MAX as u32)
        };
        let mut columns = Columns {
            alphabet: Rc::clone(alphabet),
            kinds: texts.iter().map(kinds_of).collect(),
            pair: pair.map(|pair| pair.map(place)),
            sequences: texts.iter().filter(|&&it| !is_character(it)).count(),
            texts,
            comparisons,
            unfinished: Vec::new(),
            numbers: Interner::default(),
            known: Map::default(),
        };
        columns.numbers.number_of(&[]);
        let count = (columns.kinds.iter()).fold(1, |all, it| it.len().saturating_mul(all));
        (count <= MAX_COLUMNS).then_some(columns)
    }

    pub(super) fn letter(&self, column: &Column, track: Track) -> usize {
        match track {
            Track::Text(text) => {
                column.spots[self
                    .texts
                    .iter()
                    .position(|&it| it == text)
                    .expect("a known track")]
                .letter
            }
            _ => {
                let is_it = |&number: &usize| Track::Comparison(number) == track;
                let bit = self
                    .comparisons
                    .iter()
                    .position(is_it)
                    .expect("a known track");
                (column.answers >> bit & 1) as usize
            }
        }
    }

    /// What `text` must go on with, if it is within a character.
    pub(super) fn next_part(&self, pending: u32, text: usize) -> Option<Spot> {
        let spot = self.unfinished[(pending as usize).checked_sub(1)?].spots[text];
        let letter = spot.letter + usize::from(text < self.sequences);
        self.goes_on(text, spot).then_some(Spot { letter, ..spot })
    }

    fn goes_on(&self, text: usize, spot: Spot) -> bool {
        let letter = self.alphabet.letters[spot.letter];
        text >= self.sequences || letter.part + 1 < letter.width
    }

    /// Whether a word can end after `pending`: no character is cut, and each `char` has its value.
    pub(super) fn can_end(&self, pending: u32) -> bool {
        match pending {
            0 => self.sequences == self.texts.len(),
            _ => (0..self.sequences).all(|text| self.next_part(pending, text).is_none()),
        }
    }

    /// The columns after `pending`, simplest first. `ended` has a bit for each text that is over.
    pub(super) fn at(&mut self, all: &[Comparison], pending: u32, ended: u32) -> Rc<[Column]> {
        if let Some(known) = self.known.get(&(pending, ended)) {
            return Rc::clone(known);
        }
        let mut columns = vec![Column {
            spots: Vec::new(),
            answers: 0,
            pending: 0,
        }];
        for (text, kinds) in self.kinds.iter().enumerate() {
            let padding = Spot {
                letter: 0,
                characters: [1, 0],
            };
            let forced =
                (self.next_part(pending, text)).or((ended >> text & 1 == 1).then_some(padding));
            let spots = forced.as_ref().map_or(&kinds[..], std::slice::from_ref);
            let longer = |column: &Column| {
                Vec::from_iter(spots.iter().map(|&spot| Column {
                    spots: [&column.spots[..], &[spot]].concat(),
                    ..*column
                }))
            };
            columns = columns.iter().flat_map(longer).collect();
        }
        if let Some(pair) = self.pair {
            let answered = |column| self.answered(all, column, pair, pending);
            columns = columns.iter().flat_map(answered).collect();
            columns.sort_by_cached_key(|it| Vec::from_iter(it.spots.iter().map(|it| it.letter)));
        }
        for column in &mut columns {
            column.pending = self.pending_after(column);
        }
        let columns: Rc<[Column]> = columns.into();
        self.known.insert((pending, ended), Rc::clone(&columns));
        columns
    }

    fn pending_after(&mut self, column: &Column) -> u32 {
        let goes_on = |text: usize| self.goes_on(text, column.spots[text]);
        if !(0..self.texts.len()).any(goes_on) {
            return 0;
        }
        let is_compared = self.pair.is_some_and(|pair| pair.into_iter().all(goes_on));
        let mut key = vec![column.answers * u32::from(is_compared)];
        let letters = column.spots.iter().enumerate();
        key.extend(letters.map(|(text, it)| (it.letter as u32 + 1) * u32::from(goes_on(text))));
        let number = self.numbers.number_of(&key);
        if number as usize > self.unfinished.len() {
            self.unfinished.push(column.clone());
        }
        number
    }

    /// `column` with each set of answers that its characters can give, and the simplest that do.
    fn answered(
        &self,
        all: &[Comparison],
        column: &Column,
        pair: [usize; 2],
        pending: u32,
    ) -> Vec<Column> {
        let [a, b] = pair.map(|text| column.spots[text]);
        let [a_part, b_part] = [a, b].map(|spot| self.alphabet.letters[spot.letter].part);
        // Two characters that have been compared keep their answers.
        let (mut kept, mut before) = (0, 0);
        let [a_goes_on, b_goes_on] = pair.map(|text| self.next_part(pending, text).is_some());
        if a_goes_on && b_goes_on {
            before = self.unfinished[pending as usize - 1].answers;
            for (bit, &number) in self.comparisons.iter().enumerate() {
                kept |= u32::from(all[number].ignores_parts) << bit;
            }
        }
        let bits = |is_it: fn(&Comparison) -> bool| {
            (self.comparisons.iter().rev())
                .fold(0, |bits, &it| bits << 1 | u32::from(is_it(&all[it])))
        };
        let (characters, bytes) = (bits(|it| it.is_same_character), bits(|it| it.is_same_byte));
        let is_last = !self.goes_on(pair[0], a) && !self.goes_on(pair[1], b);
        // Two characters that start together differ just if one of their bytes does.
        let is_coherent = |answers: u32| match (answers & characters != 0, answers & bytes != 0) {
            _ if characters == 0 || bytes == 0 || a_part != b_part || pair[1] >= self.sequences => {
                true
            }
            (false, bytes_differ) => !bytes_differ,
            (true, bytes_differ) => bytes_differ || !is_last || before & HAS_DIFFERED != 0,
        };
        let mut found: Vec<Column> = Vec::new();
        let tests: Vec<_> = self
            .comparisons
            .iter()
            .map(|&it| &*all[it].partners)
            .collect();
        let (tests, partners) = (&tests[..], parts_of(b.characters, b_part));
        let (mut left, mut next) = (parts_of(a.characters, a_part), Some(a.letter));
        let is_found = &mut [false; 256];
        while let Some(x) = next {
            left[x / 128] &= !(1 << (x % 128));
            next = first_of(left);
            let mut answers = 0;
            while answers < 1 << tests.len() {
                let (mut fitting, mut bit) = (partners, 0);
                while bit < tests.len() {
                    let row = tests[bit][x][answers >> bit & 1];
                    (fitting, bit) = ([fitting[0] & row[0], fitting[1] & row[1]], bit + 1);
                }
                let is_wanted = !is_found[answers]
                    && (answers as u32 ^ before) & kept == 0
                    && is_coherent(answers as u32);
                if is_wanted && let Some(y) = first_of(fitting) {
                    let mut column = column.clone();
                    // Within a character, the one that was chosen at its start stays.
                    column.spots[pair[0]].letter = if a_goes_on { a.letter } else { x };
                    column.spots[pair[1]].letter = if b_goes_on { b.letter } else { y };
                    column.answers = answers as u32 | before & HAS_DIFFERED;
                    if answers as u32 & bytes != 0 {
                        column.answers |= HAS_DIFFERED;
                    }
                    found.push(column);
                    is_found[answers] = true;
                }
                answers += 1;
            }
        }
        found
    }
}
