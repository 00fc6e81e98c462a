//! Characters and strings.

use cp_ir::term::{Domain, Number, Range};

use super::Draw;

pub(super) const LOWER: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
pub(super) const UPPER: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";
pub(super) const DIGITS: &[u8] = b"0123456789";
const PUNCTUATION: &[u8] = br##"!"#$%&'()*+,-./:;<=>?@[\]^_`{|}~"##;
/// The punctuation that formats most often give a meaning to.
const SEPARATORS: &[u8] = br#"__--..//\\,:;"'=+#%*"#;
/// The ends of the digits and letters, and their neighbours.
const CLASS_BORDERS: &[u8] = b"/09:@AFGZ[`afgz{ ~";
/// Of two, three and four bytes. Some change their length with their case, or are digits.
const WIDE: &[char] = &[
    'é', 'É', 'ß', 'ñ', 'Ü', 'Σ', 'σ', 'ж', 'Ж', 'İ', '§', '½', '€', '—', '中', '語', '３', 'ﬁ',
    '😀', '🦀', '𐐀', '𝔘',
];
const INVISIBLE: &[char] = &[
    '\n', '\n', '\n', '\t', '\t', '\r', '\0', '\x1f', '\x7f', '\u{a0}', '\u{2003}',
];

impl Draw<'_> {
    /// A character of this input's alphabet.
    pub(in crate::vary) fn character(&mut self) -> char {
        if self.alphabet.is_empty() {
            self.alphabet = self.new_alphabet();
        }
        *self.chance.pick(&self.alphabet)
    }

    pub(in crate::vary) fn ascii_character(&mut self) -> char {
        match self.character() {
            ascii if ascii.is_ascii() => ascii,
            _ => self.one_of(LOWER),
        }
    }

    /// A character of any class, whatever the alphabet.
    pub(in crate::vary) fn any_character(&mut self) -> char {
        let class = self.chance.below(if self.is_readable() { 7 } else { 10 });
        self.of_class(class)
    }

    pub(super) fn one_of(&mut self, class: &[u8]) -> char {
        char::from(*self.chance.pick(class))
    }

    fn of_class(&mut self, class: usize) -> char {
        let borders = &self.vocabulary.borders;
        match class {
            0 => self.one_of(LOWER),
            1 => self.one_of(UPPER),
            2 => self.one_of(DIGITS),
            3 => ' ',
            4 => self.one_of(SEPARATORS),
            5 => *self.chance.pick(WIDE),
            6 => self.one_of(PUNCTUATION),
            7 => *self.chance.pick(INVISIBLE),
            _ if !borders.is_empty() && self.chance.percent(60) => *self.chance.pick(borders),
            _ => self.one_of(CLASS_BORDERS),
        }
    }

    /// A few characters of each of some classes. One that stands twice is twice as likely.
    fn new_alphabet(&mut self) -> Vec<char> {
        // For each class: how many alphabets in 100 have it, and its most characters.
        const CLASSES: [(usize, usize); 9] = [
            (85, 8),
            (50, 6),
            (50, 6),
            (35, 2),
            (45, 3),
            (25, 2),
            (25, 4),
            (18, 2),
            (20, 3),
        ];
        let mut alphabet = Vec::new();
        if self.is_readable() {
            alphabet.extend([0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 4, 5].map(|it| self.of_class(it)));
            return alphabet;
        }
        let is_tiny = self.chance.percent(35);
        for (class, (share, most)) in CLASSES.into_iter().enumerate() {
            if self.chance.percent(if is_tiny && class > 0 {
                share / 2
            } else {
                share
            }) {
                for _ in 0..self.chance.between(1, if is_tiny { 2 } else { most }) {
                    alphabet.push(self.of_class(class));
                }
            }
        }
        let marks = &self.vocabulary.marks;
        if !marks.is_empty() && self.chance.percent(80) {
            for _ in 0..self.chance.between(1, (2 * marks.len()).min(7)) {
                alphabet.push(*self.chance.pick(marks));
            }
        }
        while alphabet.len() < 2 {
            alphabet.push(self.any_character());
        }
        alphabet
    }

    /// Printable where `range` allows. It may be a surrogate if `range` has little else.
    pub(in crate::vary) fn character_in(&mut self, range: Range) -> Number {
        if range.high - range.low > 30.into() {
            for attempt in 0..6 {
                let code = if attempt < 3 {
                    self.character()
                } else {
                    self.any_character()
                }
                .into();
                if range.contains(code) && (attempt >= 3 || Domain::ASCII.admits(code)) {
                    return code;
                }
            }
        }
        let printable = Range::new(range.low.max(' '.into()), range.high.min('~'.into()));
        let wide: Vec<Number> = match printable.low <= printable.high {
            true => return self.chance.within(printable),
            false => WIDE
                .iter()
                .map(|&it| it.into())
                .filter(|&it| range.contains(it))
                .collect(),
        };
        match wide.is_empty() {
            true => self.chance.within(range),
            false => *self.chance.pick(&wide),
        }
    }

    pub(super) fn text(&mut self) -> String {
        let is_related = !self.texts.is_empty()
            && self
                .chance
                .percent(if self.is_readable() { 25 } else { 55 });
        let text = if is_related {
            let earlier = self.chance.pick(&self.texts).clone();
            self.related_text(&earlier)
        } else {
            let length = self.length();
            self.text_of(length)
        };
        self.numbers.push(text.len().into());
        self.texts.push(text.clone());
        text
    }

    /// About `length` characters.
    pub(super) fn text_of(&mut self, length: usize) -> String {
        let mut text = String::new();
        if self.is_readable() {
            // One character of each everyday class, as far as they go.
            let class = |place| if place < 6 { place } else { place % 3 };
            let mut classes: Vec<usize> = (0..length + usize::from(self.depth == 0))
                .map(class)
                .collect();
            self.chance.shuffle(&mut classes);
            text.extend(classes.into_iter().map(|class| self.of_class(class)));
        } else if self.chance.percent(60) {
            text.extend((0..length).map(|_| self.character()));
        } else {
            while text.len() < length {
                text += &self.token();
            }
        }
        text
    }

    /// A word, a number, or something that may stand between them.
    pub(super) fn token(&mut self) -> String {
        let (words, marks) = (&self.vocabulary.words, &self.vocabulary.marks);
        match self.chance.below(12) {
            0 | 1 if !words.is_empty() => self.chance.pick(words).clone(),
            2..5 if !marks.is_empty() => self.chance.pick(marks).to_string(),
            0 | 5 | 6 => self.word(),
            2 | 7 => self.numeral(),
            _ => self.character().to_string(),
        }
    }

    /// `word`, `Word` or `WORD`.
    pub(super) fn word(&mut self) -> String {
        let (first, rest) = *self.chance.pick(&[
            (LOWER, LOWER),
            (LOWER, LOWER),
            (UPPER, LOWER),
            (UPPER, UPPER),
        ]);
        let class = |place| if place == 0 { first } else { rest };
        (0..self.chance.between(1, 4))
            .map(|place| self.one_of(class(place)))
            .collect()
    }

    /// The digits of a number that fits some integer type, or nearly does.
    pub(super) fn numeral(&mut self) -> String {
        let bits = *self.chance.pick(&[4, 6, 7, 8, 8, 9, 10, 16, 17, 33, 65]);
        let number = self.integer(Range::new(0, Number::power_of_two(bits)));
        let padding = if !self.is_readable() && self.chance.percent(8) {
            "0"
        } else {
            ""
        };
        format!("{padding}{number}")
    }
}
