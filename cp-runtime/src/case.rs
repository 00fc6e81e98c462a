//! A generated suite as its tests see it.
//!
//! Every rebuild links this code with its debug information, so it keeps to plain loops: string
//! patterns and iterator adapters would multiply its size.

use std::fmt;

/// Mostly text: one literal costs the compiler far less than a structure.
pub struct Suite {
    /// For each category: its name, followed by ` ordered` if it is, and its choices, with a NUL
    /// between any two. A choice is `!` for an error, its name,
    /// and then a space before `_` or before a condition's number and its text.
    pub categories: &'static [&'static str],
    pub assumptions: &'static [&'static str],
    /// For each parameter but the frame, what precedes its value in a failure report. That starts
    /// with `#[env] ` for the environment, and with `=> ` for the outcome of a choice.
    pub bindings: &'static [&'static str],
    /// For each case: its name, its choices between commas, and its inputs as Rust, with a NUL
    /// between any two.
    pub cases: &'static [&'static str],
    /// Evaluates a condition on fresh inputs of a case. Assumptions are numbered first.
    pub holds: fn(case: usize, condition: usize) -> bool,
}

pub(crate) struct Choice {
    pub(crate) name: &'static str,
    is_error: bool,
    pub(crate) check: Check,
}

pub(crate) enum Check {
    /// The number of a condition, and its text.
    Condition(usize, &'static str),
    Otherwise,
    Listed,
}

/// A category of a case that holds one of its choices.
pub(crate) struct Held {
    pub(crate) category: &'static str,
    pub(crate) is_ordered: bool,
    pub(crate) choice: Choice,
    /// All of the category's choices, for [`Choice::next`].
    pub(crate) choices: &'static str,
}

#[derive(Clone, Copy)]
pub struct Case {
    pub(crate) suite: &'static Suite,
    pub(crate) index: usize,
}

impl Suite {
    #[must_use]
    pub fn case(&'static self, index: usize) -> Case {
        Case { suite: self, index }
    }

    /// Starts a test. The harness shows what this prints only if the test fails.
    #[track_caller]
    pub fn enter(&'static self, index: usize) {
        let case = self.case(index);
        eprintln!("{}", case.report());
        if let Err(fault) = case.recheck() {
            panic!("{fault}");
        }
    }

    /// Starts a `#[should_panic]` test, which can only fail by returning early.
    #[must_use]
    pub fn enter_quietly(&'static self, index: usize) -> bool {
        let case = self.case(index);
        eprintln!("{}", case.report());
        case.recheck().map_err(|fault| eprintln!("{fault}")).is_ok()
    }
}

impl Choice {
    /// Takes the first of `choices`.
    pub(crate) fn next(choices: &mut &'static str) -> Option<Self> {
        let mut entry = take(choices, b'\0');
        let name = take(&mut entry, b' ');
        let check = match take(&mut entry, b' ').as_bytes() {
            [] => Check::Listed,
            [b'_'] => Check::Otherwise,
            digits => Check::Condition(number(digits), entry),
        };
        let is_error = *name.as_bytes().first()? == b'!';
        Some(Self {
            name: name.split_at(usize::from(is_error)).1,
            is_error,
            check,
        })
    }
}

impl Case {
    /// The name of the test.
    #[must_use]
    pub fn name(self) -> &'static str {
        field(self.suite.cases[self.index], b'\0', 0)
    }

    /// Whether the frame holds an `#[error]` choice.
    #[must_use]
    pub fn is_error(self) -> bool {
        let mut column = 0;
        while let Some(held) = self.next_held(&mut column) {
            if held.choice.is_error {
                return true;
            }
        }
        false
    }

    /// The position of a category's choice, or one that no choice has.
    #[must_use]
    pub fn position(self, column: usize) -> usize {
        let positions = field(self.suite.cases[self.index], b'\0', 1);
        match field(positions, b',', column).as_bytes() {
            [] => usize::MAX,
            digits => number(digits),
        }
    }

    /// The first category from `column` on that is not left out. Moves `column` past it.
    pub(crate) fn next_held(self, column: &mut usize) -> Option<Held> {
        while *column < self.suite.categories.len() {
            let (mut choices, position) = (self.suite.categories[*column], self.position(*column));
            *column += 1;
            let mut heading = take(&mut choices, b'\0');
            let category = take(&mut heading, b' ');
            if let Some(choice) = Choice::next(&mut field(choices, b'\0', position)) {
                return Some(Held {
                    category,
                    is_ordered: !heading.is_empty(),
                    choice,
                    choices,
                });
            }
        }
        None
    }

    /// The frame, and the inputs as statements and as an example, each ready to paste.
    fn report(self) -> String {
        let (mut inputs, mut environment) = (String::new(), String::new());
        let (mut values, mut example) = (self.suite.cases[self.index], String::new());
        let name = take(&mut values, b'\0');
        take(&mut values, b'\0');
        let mut position = 0;
        for &binding in self.suite.bindings {
            let (lines, mark) = match binding.as_bytes() {
                [b'#', ..] => (&mut environment, "#[env] "),
                [b'=', ..] => (&mut inputs, "=> "),
                _ => (&mut inputs, ""),
            };
            let (statement, value) = (binding.split_at(mark.len()).1, take(&mut values, b'\0'));
            lines.push_str(&format!("\n{statement} = {value};"));
            position += 1;
            if !matches!(mark.as_bytes(), [b'=', ..]) {
                let comma = if example.is_empty() { "" } else { "," };
                example.push_str(&format!(
                    "{comma} {}: {value}",
                    parameter(statement, position)
                ));
            }
        }
        let heading = if environment.is_empty() {
            ""
        } else {
            "\n// environment"
        };
        format!("// frame: {self}{inputs}{heading}{environment}\n#[example({name} {{{example} }})]")
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut paths, mut column) = (String::new(), 0);
        while let Some(held) = self.next_held(&mut column) {
            let comma = if paths.is_empty() { "" } else { ", " };
            paths.push_str(&format!("{comma}{}.{}", held.category, held.choice.name));
        }
        f.pad(&paths)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The name in `let mut name: Type`. A parameter that is taken apart is named after its position.
fn parameter(mut statement: &'static str, position: usize) -> String {
    let mut pattern = take(&mut statement, b':');
    let mut word = take(&mut pattern, b' ');
    while let b"let" | b"mut" | b"ref" = word.as_bytes() {
        word = take(&mut pattern, b' ');
    }
    let mut rest = word.as_bytes();
    while let [
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'#' | 0x80..,
        after @ ..,
    ] = rest
    {
        rest = after;
    }
    match (
        rest,
        word.as_bytes(),
        pattern.as_bytes(),
        statement.as_bytes(),
    ) {
        (_, b"_", _, _) | (_, _, _, [b':', ..]) => format!("arg{position}"),
        ([], _, [] | [b'@', ..], _) => word.to_owned(),
        _ => format!("arg{position}"),
    }
}

/// Takes `text` up to an ASCII `separator`, which is dropped, or else to its end.
fn take(text: &mut &'static str, separator: u8) -> &'static str {
    let (bytes, mut end) = (text.as_bytes(), 0);
    while end < bytes.len() && bytes[end] != separator {
        end += 1;
    }
    let (taken, rest) = text.split_at(end);
    *text = rest.split_at(usize::from(!rest.is_empty())).1;
    taken
}

/// Empty past the last field.
fn field(mut text: &'static str, separator: u8, mut index: usize) -> &'static str {
    while index > 0 && !text.is_empty() {
        take(&mut text, separator);
        index -= 1;
    }
    take(&mut text, separator)
}

fn number(mut digits: &[u8]) -> usize {
    let mut number = 0;
    while let [digit, rest @ ..] = digits {
        (number, digits) = (number * 10 + usize::from(*digit - b'0'), rest);
    }
    number
}
