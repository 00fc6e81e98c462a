//! The Unicode predicates of `char`, each as one term however many ranges it has.

use super::{Number, Op, Range, Term, Terms};

/// The first code point of each run of one [`Kind`], ascending.
static RUNS: &[(u32, Kind)] = include!(concat!(env!("OUT_DIR"), "/unicode.rs"));

/// A bit for each predicate that a character satisfies.
pub type Kind = u8;

/// The characters whose [`Kind`] has one of these bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CharClass(u8);

impl CharClass {
    pub fn of_method(name: &str) -> Option<CharClass> {
        Some(CharClass(match name {
            "is_alphabetic" => 1,
            "is_lowercase" => 1 << 1,
            "is_uppercase" => 1 << 2,
            "is_numeric" => 1 << 3,
            "is_alphanumeric" => 1 | 1 << 3,
            "is_whitespace" => 1 << 4,
            "is_control" => 1 << 5,
            _ => return None,
        }))
    }

    pub fn includes(self, kind: Kind) -> bool {
        self.0 & kind != 0
    }

    pub fn contains(self, code: Number) -> bool {
        !code.is_negative() && self.includes(RUNS[run_of(code)].1)
    }

    /// Its members within `window`, as few ranges.
    pub fn ranges(self, window: Range) -> Vec<Range> {
        let mut ranges: Vec<Range> = Vec::new();
        let (first, last) = (run_of(window.low), run_of(window.high));
        for (index, &(_, kind)) in (first..).zip(&RUNS[first..=last]) {
            if self.includes(kind) {
                let run = extent(index, index);
                let (low, high) = (run.low.max(window.low), run.high.min(window.high));
                match ranges.last_mut() {
                    Some(last) if last.high + Number::ONE == low => last.high = high,
                    _ => ranges.push(Range::new(low, high)),
                }
            }
        }
        ranges
    }
}

fn run_of(code: Number) -> usize {
    let code = match code {
        Number::Small(code) => code,
        _ if code.is_negative() => 0,
        _ => i128::MAX,
    };
    // Most characters are in the first few runs. A plain loop costs least in an unoptimised build.
    let (mut low, mut high) = (
        0,
        if code < RUNS[16].0 as i128 {
            16
        } else {
            RUNS.len()
        },
    );
    while high - low > 1 {
        let middle = (low + high) / 2;
        if RUNS[middle].0 as i128 <= code {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

fn extent(first: usize, last: usize) -> Range {
    let end = RUNS.get(last + 1).map_or(char::MAX as u32, |run| run.0 - 1);
    Range::new(RUNS[first].0, end)
}

/// The run that holds `code`, and `reach` runs on each side of it.
pub fn neighbourhood(code: Number, reach: usize) -> Range {
    let run = run_of(code);
    extent(run.saturating_sub(reach), (run + reach).min(RUNS.len() - 1))
}

/// The first code point of each kind that `range` has.
pub fn first_of_each_kind(range: Range) -> Vec<(Number, Kind)> {
    let (mut found, mut seen) = (Vec::new(), 0u64);
    for &(start, kind) in &RUNS[run_of(range.low)..=run_of(range.high)] {
        if seen >> kind & 1 == 0 {
            seen |= 1 << kind;
            found.push((range.low.max(start.into()), kind));
        }
    }
    found
}

impl Terms {
    pub fn in_char_class(&mut self, class: CharClass, code: Term) -> Term {
        match self.as_constant(code) {
            Some(code) => Term::truth(class.contains(code)),
            None if super::Domain::LATIN_1.range().includes(self[code].range) => {
                self.in_ranges(code, &class.ranges(self[code].range))
            }
            None => self.intern(Op::InClass(class), vec![code], Range::new(0, 1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_agrees_with_the_standard_library_on_every_character() {
        type Predicate = fn(char) -> bool;
        let predicates: [(&str, Predicate); 7] = [
            ("is_alphabetic", char::is_alphabetic),
            ("is_lowercase", char::is_lowercase),
            ("is_uppercase", char::is_uppercase),
            ("is_numeric", char::is_numeric),
            ("is_alphanumeric", char::is_alphanumeric),
            ("is_whitespace", char::is_whitespace),
            ("is_control", char::is_control),
        ];
        for (name, predicate) in predicates {
            let class = CharClass::of_method(name).unwrap();
            let ranges = class.ranges(Range::new('\0', char::MAX));
            let listed = ranges.iter().flat_map(|r| r.low.bits()..=r.high.bits());
            let expected = ('\0'..=char::MAX).filter(|&c| predicate(c));
            assert!(listed.eq(expected.map(u128::from)), "{name}");
        }
    }
}
