//! What an automaton reads: markers, and at each position a letter from each of its tracks.

use std::rc::Rc;

use cp_ir::term::{Term, Variable};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::regular) enum Track {
    /// Its letters are those of the [`Alphabet`](crate::regular::alphabet::Alphabet).
    Text(Variable),
    /// Letter 1 stands at each position that this count takes in, and 0 at the others.
    Ticks(Term),
    /// Letter 1 stands where this comparison of two texts has another answer than past their ends.
    Comparison(usize),
}

/// Sorts the letters of a track into classes, numbered in the order of their first letters.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::regular) struct Partition {
    pub(in crate::regular) class_of: Rc<[u8]>,
    /// The first letter of each class.
    pub(in crate::regular) firsts: Rc<[usize]>,
}

impl Partition {
    /// Letters share a class where they have the same key. Keys are below `limit`.
    pub(in crate::regular) fn by_keys(keys: &[usize], limit: usize) -> Partition {
        let (classes, class_of) = (&mut vec![0usize; limit][..], &mut vec![0u8; keys.len()][..]);
        let (mut firsts, mut letter) = (Vec::new(), 0);
        while letter < keys.len() {
            if classes[keys[letter]] == 0 {
                firsts.push(letter);
                classes[keys[letter]] = firsts.len();
            }
            class_of[letter] = (classes[keys[letter]] - 1) as u8;
            letter += 1;
        }
        Partition {
            class_of: Rc::from(&*class_of),
            firsts: firsts.into(),
        }
    }

    pub(in crate::regular) fn of_two_letters() -> Partition {
        Partition::by_keys(&[0, 1], 2)
    }

    pub(in crate::regular) fn len(&self) -> usize {
        self.firsts.len()
    }

    /// The coarsest partition that tells apart all that either does.
    pub(in crate::regular) fn refined(&self, other: &Partition) -> Partition {
        let (a, b, count) = (&*self.class_of, &*other.class_of, other.len());
        if a == b {
            return self.clone();
        }
        let (keys, mut letter) = (&mut vec![0; a.len()][..], 0);
        while letter < a.len() {
            keys[letter] = a[letter] as usize * count + b[letter] as usize;
            letter += 1;
        }
        Partition::by_keys(keys, self.len() * count)
    }
}

/// The symbols of an automaton are its markers, and then its columns. A column is a class of each
/// track, numbered with the first track as the lowest digit. So column 0 is the padding.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::regular) struct Inputs {
    /// Each is named after the number that it stands for.
    pub(in crate::regular) markers: Vec<Term>,
    pub(in crate::regular) tracks: Vec<(Track, Partition)>,
}

impl Inputs {
    pub(in crate::regular) fn symbols(&self) -> usize {
        let mut columns = 1usize;
        for (_, classes) in &self.tracks {
            columns = columns.saturating_mul(classes.len());
        }
        columns.saturating_add(self.markers.len())
    }

    pub(in crate::regular) fn marker(&self, name: Term) -> Option<usize> {
        self.markers.iter().position(|&marker| marker == name)
    }

    /// The symbol for a position that has these letters.
    pub(in crate::regular) fn column(&self, letter_of: &dyn Fn(Track) -> usize) -> usize {
        let (mut column, mut rest) = (0, &self.tracks[..]);
        while let [others @ .., (track, classes)] = rest {
            column = column * classes.len() + classes.class_of[letter_of(*track)] as usize;
            rest = others;
        }
        self.markers.len() + column
    }

    /// A letter of `track` at the positions that the column `symbol` stands for.
    pub(in crate::regular) fn letter(&self, symbol: usize, track: Track) -> usize {
        let (mut column, mut rest) = (symbol - self.markers.len(), &self.tracks[..]);
        while let [(own, classes), others @ ..] = rest {
            if *own == track {
                return classes.firsts[column % classes.len()];
            }
            (column, rest) = (column / classes.len(), others);
        }
        0
    }

    pub(in crate::regular) fn union(&self, other: &Inputs) -> Inputs {
        let mut union = self.clone();
        for marker in &other.markers {
            if !union.markers.contains(marker) {
                union.markers.push(*marker);
            }
        }
        for (track, classes) in &other.tracks {
            match union.tracks.iter_mut().find(|known| known.0 == *track) {
                Some(known) => known.1 = known.1.refined(classes),
                None => union.tracks.push((*track, classes.clone())),
            }
        }
        union
    }

    /// For each symbol of `finer`, the one that it is here. A marker that is not read has none.
    pub(in crate::regular) fn symbols_for(&self, finer: &Inputs) -> Box<[Option<usize>]> {
        let mut symbols = Vec::new();
        for &marker in &finer.markers {
            symbols.push(self.marker(marker));
        }
        for symbol in finer.markers.len()..finer.symbols() {
            symbols.push(Some(self.column(&|track| finer.letter(symbol, track))));
        }
        symbols.into()
    }
}
