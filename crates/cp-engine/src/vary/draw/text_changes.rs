//! Strings that are made from other strings.

use super::Draw;
use super::text::{DIGITS, LOWER, UPPER};

impl Draw<'_> {
    /// Many of these changes keep the form of structured text, and the others just miss it.
    pub(super) fn changed_text(&mut self, text: &str) -> String {
        let mut letters: Vec<char> = text.chars().collect();
        if letters.is_empty() {
            return self.token();
        }
        let (place, gap) = (
            self.chance.below(letters.len()),
            self.chance.below(letters.len() + 1),
        );
        let (start, end) = self.span(letters.len());
        match self.chance.below(20) {
            0 | 1 => letters[place] = self.of_same_class(letters[place]),
            2 => letters[start..end]
                .iter_mut()
                .for_each(|it| *it = self.of_same_class(*it)),
            3..7 => self.replace_run(&mut letters, place),
            7 => letters.insert(place, self.of_same_class(letters[place])),
            8 => letters[place] = self.character(),
            9 | 10 => letters[place] = self.any_character(),
            11 => letters.insert(gap, self.any_character()),
            12 | 13 => {
                let gap = *self.chance.pick(&[0, gap, gap, letters.len()]);
                letters.splice(gap..gap, self.token().chars());
            }
            14 | 15 => drop(letters.remove(place)),
            16 => drop(letters.drain(start..end)),
            17 => {
                let part = letters[start..end.min(start + 12)].to_vec();
                letters.splice(start..start, part);
            }
            18 => letters[start..end].iter_mut().for_each(swap_case),
            _ => letters.swap(place, place.saturating_sub(1)),
        }
        letters.into_iter().collect()
    }

    /// A string that shares a part with `text`, as a needle does with its haystack.
    pub(super) fn related_text(&mut self, text: &str) -> String {
        let mut letters: Vec<char> = text.chars().collect();
        let (start, end) = self.span(letters.len());
        match self.chance.below(if self.is_readable() { 2 } else { 10 }) {
            0 => format!("{}{text}{}", self.token(), self.token()),
            1 => String::from_iter(&letters[start..end]) + &self.token(),
            2 => String::from_iter(&letters[start..end]),
            3 => text.to_owned(),
            4 => {
                letters[start..end].iter_mut().for_each(swap_case);
                letters.into_iter().collect()
            }
            5 | 6 => self.changed_text(text),
            // What a pattern or template might stand for: its punctuation gives way to other text.
            _ => {
                let mut filled = String::new();
                for letter in letters {
                    if !letter.is_ascii_punctuation() || self.chance.percent(25) {
                        filled.push(letter);
                        continue;
                    }
                    for _ in 0..*self.chance.pick(&[0, 0, 1, 1, 1, 2]) {
                        filled.push(self.character());
                    }
                }
                filled
            }
        }
    }

    fn of_same_class(&mut self, letter: char) -> char {
        match letter {
            '0'..='9' => self.one_of(DIGITS),
            'a'..='f' if self.chance.percent(50) => self.one_of(&LOWER[..6]),
            'A'..='F' if self.chance.percent(50) => self.one_of(&UPPER[..6]),
            'a'..='z' => self.one_of(LOWER),
            'A'..='Z' => self.one_of(UPPER),
            _ => letter,
        }
    }

    /// Puts another number or word in the place of the one at or after `place`.
    fn replace_run(&mut self, letters: &mut Vec<char>, place: usize) {
        let Some(place) = (place..letters.len()).find(|&it| letters[it].is_ascii_alphanumeric())
        else {
            return letters.extend(self.token().chars());
        };
        let is_number = letters[place].is_ascii_digit();
        let is_alike = |it: &&char| {
            if is_number {
                it.is_ascii_digit()
            } else {
                it.is_ascii_alphabetic()
            }
        };
        let start = place - letters[..place].iter().rev().take_while(is_alike).count();
        let end = place + letters[place..].iter().take_while(is_alike).count();
        let words = &self.vocabulary.words;
        let run = match is_number {
            true if self.chance.percent(30) => (start..end).map(|_| self.one_of(DIGITS)).collect(),
            true => self.numeral(),
            false if !words.is_empty() && self.chance.percent(50) => {
                self.chance.pick(words).clone()
            }
            false => self.word(),
        };
        letters.splice(start..end, run.chars());
    }
}

fn swap_case(letter: &mut char) {
    *letter = match letter.is_ascii_lowercase() {
        true => letter.to_ascii_uppercase(),
        false => letter.to_ascii_lowercase(),
    };
}
