//! The characters that one text can have at a position, as far as automata tell them apart.

use crate::regular::alphabet::Alphabet;
use crate::regular::compile::Letters;
use crate::regular::dfa::Partition;

/// What one text has at a position.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// The simplest letter that fits the column.
    pub(super) letter: usize,
    /// The first letters of all the characters that it stands for.
    pub(super) characters: Letters,
}

pub(super) fn first_of(letters: Letters) -> Option<usize> {
    match letters {
        [0, 0] => None,
        [0, high] => Some(128 + high.trailing_zeros() as usize),
        [low, _] => Some(low.trailing_zeros() as usize),
    }
}

/// The `part`-th letters of `characters`. Only wide ones have any but the first.
pub(super) fn parts_of(characters: Letters, part: usize) -> Letters {
    [characters[0], characters[1] << part]
}

/// The characters up to `last`, grouped by their width and by the `classes` of their bytes.
pub(super) fn kinds(alphabet: &Alphabet, classes: Option<&Partition>, last: u32) -> Vec<Spot> {
    let (letters, mut kinds, mut keys) = (&*alphabet.letters, Vec::new(), Vec::new());
    let (class_of, mut first) = (classes.map(|it| &*it.class_of), 0);
    while first < letters.len() {
        let (width, mut key, mut part) = (letters[first].width, 1, 0);
        while part < width {
            key = key << 8
                | if let Some(class_of) = class_of {
                    class_of[first + part] as u64
                } else {
                    0
                };
            part += 1;
        }
        if letters[first].first <= last {
            let (known, mut kind) = (keys.as_slice(), 0);
            while kind < known.len() && known[kind] != key {
                kind += 1;
            }
            if kind == known.len() {
                keys.push(key);
                kinds.push(Spot {
                    letter: first,
                    characters: [0, 0],
                });
            }
            kinds.as_mut_slice()[kind].characters[first / 128] |= 1 << (first % 128);
        }
        first += width;
    }
    kinds
}
