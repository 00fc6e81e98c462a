//! The letters that automata read: one for each byte of each kind of character, or for each value of
//! a small number.
//!
//! Every ASCII character is a kind of its own. The others are of one kind where they have the same
//! width, and no constant, Unicode predicate or pattern of the specification tells them apart.

use super::dfa::Partition;
use cp_ir::term::unicode::{CharClass, Kind, first_of_each_kind};
use cp_ir::term::{
    Domain, Fold, Number, Op, Range, Sequence, SequenceOp, Set, Term, Terms, Variable,
};

/// A letter's number fits a byte.
pub(super) const MAX_LETTERS: usize = 256;
/// Where widths change, and Latin-1 ends. The first two kinds are single characters, so that two
/// texts can differ in a wide one.
const FIXED_CUTS: [u32; 9] = [
    0x80, 0x81, 0x82, 0x100, 0x800, 0xD800, 0xE000, 0x1_0000, 0x11_0000,
];

/// More would make automata that remember a letter too large.
const MAX_COARSE: usize = 20;

/// The domain of the alphabet that spells `variable`, if it is a text or a sequence of bytes, truths
/// or variants.
pub(super) fn spelled_domain(terms: &Terms, variable: Variable) -> Option<Domain> {
    let (info, domain) = (terms.sequence_info(variable)?, terms.domain(variable));
    let is_small = matches!(domain, Domain::Integer(range) if range.low == Number::ZERO && range.high < MAX_LETTERS.into());
    (info.is_text || is_small).then_some(domain)
}

#[derive(Clone, Copy)]
pub(super) struct Letter {
    /// The simplest character of its kind, and one that none is above.
    pub(super) first: u32,
    pub(super) last: u32,
    pub(super) width: usize,
    /// How many bytes of the character come before. The next byte is the next letter.
    pub(super) part: usize,
    pub(super) kind: Kind,
}

/// The simplest letters come first. So the first is `a`, which also stands past the end of a text.
pub(super) struct Alphabet {
    /// That of the cells of the sequences which it spells.
    pub(super) domain: Domain,
    pub(super) letters: Box<[Letter]>,
    /// Those that are the same for all characters of a letter.
    pub(super) predicates: Vec<CharClass>,
    pub(super) patterns: Vec<u32>,
    /// The few classes that an automaton remembers a letter by. Each is a range of values.
    pub(super) coarse: Partition,
}

impl Alphabet {
    /// For the conditions below `roots`. Where they tell too many characters apart, some of their
    /// tests have no answer on some letters.
    pub(super) fn new(terms: &Terms, roots: &[Term], domain: Domain) -> Alphabet {
        let (mut cuts, mut predicates, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
        for term in terms.reachable(roots) {
            match terms[term].op {
                Op::InClass(class) if !predicates.contains(&class) => predicates.push(class),
                Op::Sequence(SequenceOp::Fold(Fold::Accepts(id), _)) => patterns.push(id),
                Op::Equal | Op::Less => add_cuts(terms, term, domain, &mut cuts),
                _ => {}
            }
        }
        let mut alphabet = Alphabet {
            domain,
            letters: Box::default(),
            predicates,
            patterns,
            coarse: Partition::of_two_letters(),
        };
        let wide = Vec::from_iter(cuts.iter().copied().filter(|&cut| cut > 0x80));
        alphabet.letters = alphabet.spell(terms, &wide);
        if alphabet.letters.len() > MAX_LETTERS {
            alphabet.letters = alphabet.spell(terms, &[]);
        }
        if alphabet.letters.len() > MAX_LETTERS {
            (alphabet.predicates, alphabet.patterns) = (Vec::new(), Vec::new());
            alphabet.letters = alphabet.spell(terms, &[]);
        }
        alphabet.coarse = alphabet.between(&cuts);
        if alphabet.coarse.len() > MAX_COARSE {
            alphabet.coarse = alphabet.between(&[]);
        }
        alphabet
    }

    /// The letters by the `cuts` that they lie between. The three simplest each stand alone.
    fn between(&self, cuts: &[u32]) -> Partition {
        let simplest = self.letters[0].first;
        let mut cuts = [cuts, &[simplest, simplest + 1, simplest + 2, simplest + 3]].concat();
        if self.domain == Domain::Char {
            cuts.extend([0x80, 0x81]);
        }
        let cuts = sorted(cuts);
        let key = |letter: &Letter| cuts.partition_point(|&cut| cut <= letter.first);
        Partition::by_keys(
            &Vec::from_iter(self.letters.iter().map(key)),
            cuts.len() + 1,
        )
    }

    fn spell(&self, terms: &Terms, cuts: &[u32]) -> Box<[Letter]> {
        let mut letters = Vec::new();
        if let Domain::Integer(range) = self.domain {
            let number = |value| Letter {
                first: value,
                last: value,
                width: 1,
                part: 0,
                kind: 0,
            };
            return (0..=range.high.bits() as u32).map(number).collect();
        }
        let mut is_listed = [false; 128];
        for (first, last) in Domain::CHAR_CLASSES {
            for code in first as u32..=(last as u32).min(127) {
                if !std::mem::replace(&mut is_listed[code as usize], true) {
                    let kind = first_of_each_kind(Range::new(code, code))[0].1;
                    push_character(&mut letters, code, code, kind);
                }
            }
        }
        let cuts = sorted([&FIXED_CUTS[..], cuts].concat());
        for pair in cuts.windows(2) {
            if Domain::Char.admits(pair[0].into()) {
                self.spell_stretch(terms, pair[0], pair[1], &mut letters);
            }
        }
        letters.into()
    }

    /// Adds each kind of character from `start` on and below `end`.
    fn spell_stretch(&self, terms: &Terms, start: u32, end: u32, letters: &mut Vec<Letter>) {
        let patterns = self.patterns.iter().map(|&id| terms.automaton(id));
        let mut classes: Vec<&[Range]> = Vec::new();
        let mut starts = vec![start, end];
        for class in patterns.flat_map(|pattern| &pattern.classes) {
            let first = class.partition_point(|range| range.high < start.into());
            let near = &class[first..class.partition_point(|range| range.low < end.into())];
            if !near.is_empty() && !classes.contains(&near) {
                classes.push(near);
                for range in near {
                    let ends = [range.low.bits() as u32, range.high.bits() as u32 + 1];
                    starts.extend(ends.map(|code| code.clamp(start, end)));
                }
            }
        }
        let mut seen = Set::default();
        for pair in sorted(starts).windows(2) {
            let stretch = Range::new(pair[0], pair[1] - 1);
            let mut matches = Vec::new();
            for class in &mut classes {
                while class.first().is_some_and(|range| range.high < stretch.low) {
                    *class = &class[1..];
                }
                matches.push(class.first().is_some_and(|it| it.low <= stretch.low));
            }
            let kinds = match self.predicates.is_empty() {
                true => vec![(stretch.low, 0)],
                false => first_of_each_kind(stretch),
            };
            for (first, kind) in kinds {
                let mut answers = matches.clone();
                answers.extend(self.predicates.iter().map(|class| class.includes(kind)));
                if seen.insert(answers) {
                    push_character(letters, first.bits() as u32, end - 1, kind);
                }
            }
        }
    }
}

fn push_character(letters: &mut Vec<Letter>, first: u32, last: u32, kind: Kind) {
    let width = Sequence::width(first.into());
    for part in 0..width {
        letters.push(Letter {
            first,
            last,
            width,
            part,
            kind,
        });
    }
}

/// Adds the values at which `comparison` changes its answer, if it compares a cell with a constant.
/// Around an order of wide characters the neighbours stand alone, since edges ask for them.
fn add_cuts(terms: &Terms, comparison: Term, domain: Domain, cuts: &mut Vec<u32>) {
    let (node, high) = (&terms[comparison], domain.range().high);
    let (a, b) = (node.arguments[0], node.arguments[1]);
    for (side, other) in [(a, b), (b, a)] {
        if let Some(code) = terms.as_constant(other)
            && domain.range().contains(code)
            && terms.has_sequence_op(side)
            && Range::new(high, high + high).contains(terms[side].range.high)
        {
            let code = code.bits() as u32;
            match node.op {
                Op::Less if code > 0x80 && domain == Domain::Char => {
                    cuts.extend([code - 1, code, code + 1])
                }
                Op::Less => cuts.push(code + u32::from(other == a)),
                _ => cuts.extend([code, code + 1]),
            }
        }
    }
}

fn sorted(mut codes: Vec<u32>) -> Vec<u32> {
    codes.sort_unstable();
    codes.dedup();
    codes
}
