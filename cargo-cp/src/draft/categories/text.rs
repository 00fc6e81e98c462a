//! The category of a text: its traced branches, and guesses from what the code mentions.
//!
//! Hardly any text drawn at random gets far into a parser. So the guesses are texts that consist
//! only of the characters that the code looks for, texts with its keywords, and known good ones.

use cp_formats::identifier;

use crate::draft::code::{Reach, Ty};
use crate::draft::spec::{Choice, Mark};
use crate::draft::trace::Value;

const SHORT: usize = 3;
const MAX_MARKS: usize = 16;
const MAX_WORDS: usize = 4;
const MAX_PHRASES: usize = 12;

/// Methods that tell what kind of character the code looks for, and characters of that kind.
const KINDS: [(&str, &str); 9] = [
    ("separator", "/"),
    ("whitespace", " \t\n"),
    ("trim", " "),
    ("lines", "\n"),
    ("_digit", "07"),
    ("parse", "07"),
    ("uppercase", "aBZ"),
    ("lowercase", "aBZ"),
    ("alpha", "aB_ "),
];

/// Writes conditions on a string, or on bytes.
struct Text<'a> {
    name: &'a str,
    /// The same as a `&str`, which a pattern needs.
    as_str: String,
    is_bytes: bool,
}

/// `traced` ends with its `_`, if it has anything. The flag tells whether something was guessed.
pub fn choices(
    value: &Value,
    mut traced: Vec<Choice>,
    reach: Option<&Reach>,
    samples: &[String],
) -> (Vec<Choice>, bool) {
    let text = Text {
        name: &value.name,
        as_str: value.name.clone()
            + if value.ty.is_reference() {
                ""
            } else {
                ".as_str()"
            },
        is_bytes: value.ty.is_bytes(),
    };
    let name = text.name;
    traced.pop();
    let known: String = traced
        .iter()
        .filter_map(|it| it.condition.clone())
        .collect();
    let sample = |it: &String| {
        Choice::new(
            format!("like_{}", identifier(it, ""))
                .chars()
                .take(28)
                .collect::<String>(),
            format!("{name} == {}", text.literal(it)),
        )
    };
    let samples = samples
        .iter()
        .filter(|it| !known.contains(&text.literal(it)));
    let samples: Vec<Choice> = samples.map(sample).collect();
    let (classes, words) = reach
        .map(|it| {
            (
                [text.phrases(it, &known), text.classes(it)].concat(),
                text.words(it, &known),
            )
        })
        .unwrap_or_default();
    let is_guessed = [&samples, &classes, &words].iter().any(|it| !it.is_empty());
    if !is_guessed && traced.is_empty() {
        return (Vec::new(), false);
    }
    let is_empty = format!("{name}.is_empty()");
    let empty =
        (!known.contains(&is_empty)).then(|| Choice::new("empty", &is_empty).marked(Mark::Single));
    // A search takes so many inputs that it would hide the classes.
    let is_search = |it: &Choice| {
        it.condition
            .as_ref()
            .is_some_and(|it| it.contains(".any(") || it.starts_with('!'))
    };
    let (errors, ordinary): (Vec<_>, Vec<_>) = traced.into_iter().partition(|it| it.mark.is_some());
    let (searches, narrow): (Vec<_>, Vec<_>) = ordinary.into_iter().partition(is_search);
    let rest = if errors.is_empty() || is_guessed {
        "other"
    } else {
        "valid"
    };
    let rest = vec![Choice::otherwise(rest)];
    (
        [
            errors,
            samples,
            Vec::from_iter(empty),
            narrow,
            classes,
            searches,
            words,
            rest,
        ]
        .concat(),
        is_guessed,
    )
}

/// For a list of texts.
pub fn list_choices(list: &Value, reach: &Reach) -> Vec<Choice> {
    let is_bytes = list.ty.element().is_some_and(Ty::is_bytes);
    let name = &list.name;
    let of_each = |it: Choice| {
        Some(Choice::new(
            it.name,
            format!("{name}.iter().all(|item| {})", it.condition?),
        ))
    };
    let classes = Text {
        name: "item",
        as_str: String::new(),
        is_bytes,
    }
    .classes(reach);
    let mut choices: Vec<Choice> = classes.into_iter().filter_map(of_each).collect();
    if !choices.is_empty() {
        choices.insert(
            0,
            Choice::new("empty", format!("{name}.is_empty()")).marked(Mark::Single),
        );
        choices.push(Choice::otherwise("other"));
    }
    choices
}

impl Text<'_> {
    fn literal(&self, text: &str) -> String {
        match self.is_bytes {
            true => format!("b\"{}\"", text.as_bytes().escape_ascii()),
            false => format!(
                "\"{}\"",
                text.escape_default().to_string().replace("\\'", "'")
            ),
        }
    }

    fn character(&self, character: char) -> String {
        let prefix = if self.is_bytes { "b" } else { "" };
        match character {
            '"' => format!("{prefix}'\"'"),
            _ if character.is_ascii() => format!("{prefix}'{}'", (character as u8).escape_ascii()),
            _ => format!("'{}'", character.escape_default()),
        }
    }

    fn only(&self, name: &str, ranges: &[(char, char)]) -> Choice {
        let range = |&(low, high): &(char, char)| match low == high {
            true => self.character(low),
            false => format!("{}..={}", self.character(low), self.character(high)),
        };
        let usable = ranges.iter().filter(|it| !self.is_bytes || it.1.is_ascii());
        let pattern = Vec::from_iter(usable.map(range)).join(" | ");
        let items = if self.is_bytes { "iter" } else { "chars" };
        Choice::new(
            name,
            format!("{}.{items}().all(|c| matches!(c, {pattern}))", self.name),
        )
    }

    /// Texts that keep to the ranges and alphabets that the code accepts.
    fn classes(&self, reach: &Reach) -> Vec<Choice> {
        let mentions = &reach.mentions;
        let mut choices = Vec::new();
        let reads_numbers = reads_numbers(reach);
        if reads_numbers && !self.is_bytes {
            choices.push(self.only("digits", &[('0', '9')]));
        }
        if mentions.ranges.iter().any(|it| it.0.is_ascii()) {
            choices.push(
                self.only(
                    "in_known_ranges",
                    &merged(
                        mentions
                            .ranges
                            .iter()
                            .flat_map(|&(low, high)| (low..=high).filter(char::is_ascii)),
                    ),
                ),
            );
        }
        if let Some(alphabet) = mentions.alphabets.first() {
            choices.push(self.only("in_alphabet", &merged(alphabet.chars())));
        }
        // The marks are the fewest, and so come first.
        let marks = self
            .marks(reach)
            .filter(|it| choices.iter().all(|known| known.condition != it.condition));
        // Of the short ones there are so few that a suite has a good part of them.
        let short = marks
            .iter()
            .filter_map(|it| it.condition.as_ref())
            .map(|it| {
                Choice::new(
                    "few_marks",
                    format!("{}.len() <= {SHORT} && {it}", self.name),
                )
            });
        let first = usize::from(reads_numbers && !self.is_bytes);
        choices.splice(first..first, short.chain(marks.clone()));
        choices
    }

    fn words(&self, reach: &Reach, known: &str) -> Vec<Choice> {
        let words = reach
            .mentions
            .words
            .iter()
            .filter(|it| !known.contains(&self.literal(it)));
        let choice = |word: &String| {
            let condition = match self.is_bytes {
                true => format!("{}.starts_with({})", self.name, self.literal(word)),
                false => format!("{}.contains({})", self.name, self.literal(word)),
            };
            Choice::new(format!("with_{}", identifier(word, "")), condition)
        };
        words.take(MAX_WORDS).map(choice).collect()
    }

    /// Whole texts: a keyword alone or after a number, and numbers between separators.
    fn phrases(&self, reach: &Reach, known: &str) -> Vec<Choice> {
        let mentions = &reach.mentions;
        let words = mentions.words.iter().filter(|it| {
            it.chars().all(char::is_alphanumeric) && !known.contains(&self.literal(it))
        });
        let mut lists = vec![("keyword", words.clone().cloned().collect())];
        if reads_numbers(reach) {
            let separators = mentions
                .characters
                .iter()
                .filter(|it| it.is_ascii_punctuation())
                .map(char::to_string);
            let apart = |separator: String| {
                [2, 3, 4].map(|count| ["12", "3", "45", "6"][..count].join(&separator))
            };
            lists.push((
                "number_and_keyword",
                words.map(|it| format!("12{it}")).collect(),
            ));
            lists.push(("separated_numbers", separators.flat_map(apart).collect()));
        }
        let choice = |(name, texts): (&str, Vec<String>)| {
            let texts: Vec<String> = texts
                .iter()
                .take(MAX_PHRASES)
                .map(|it| self.literal(it))
                .collect();
            (!texts.is_empty() && !self.is_bytes).then(|| {
                Choice::new(
                    name,
                    format!("matches!({}, {})", self.as_str, texts.join(" | ")),
                )
            })
        };
        lists.into_iter().filter_map(choice).collect()
    }

    /// Texts of the characters that the code treats specially, and of one that it does not.
    fn marks(&self, reach: &Reach) -> Option<Choice> {
        let kinds = KINDS.iter().filter(|(word, _)| {
            reach
                .methods
                .iter()
                .any(|it| it.contains(word) && !it.starts_with("parse_"))
        });
        let mut marks: Vec<char> = reach
            .mentions
            .characters
            .iter()
            .copied()
            .take(MAX_MARKS)
            .collect();
        marks.extend(kinds.flat_map(|it| it.1.chars()));
        if marks.is_empty() {
            return None;
        }
        marks.extend(Some('a').filter(|_| !marks.iter().any(char::is_ascii_alphanumeric)));
        Some(self.only("marks", &merged(marks.into_iter())))
    }
}

fn reads_numbers(reach: &Reach) -> bool {
    let names = [
        "parse",
        "to_digit",
        "from_str_radix",
        "is_digit",
        "is_ascii_digit",
    ];
    names.iter().any(|it| reach.methods.contains(*it)) || reach.mentions.characters.contains(&'0')
}

/// The characters as ranges, where four or more follow each other.
fn merged(characters: impl Iterator<Item = char>) -> Vec<(char, char)> {
    let sorted = Vec::from_iter(std::collections::BTreeSet::from_iter(characters));
    let runs = sorted.chunk_by(|a, b| *a as u32 + 1 == *b as u32);
    let ranges = |run: &[char]| match run {
        [first, _, _, .., last] => vec![(*first, *last)],
        _ => run.iter().map(|&it| (it, it)).collect(),
    };
    runs.flat_map(ranges).collect()
}
