//! PICT's constraint language.

use std::cmp::Ordering;

use super::pattern::is_like;
use crate::cursor::Cursor;
use crate::formula::Formula;
use crate::reader::{Fault, Parsed, Reader, is_word_character};
use crate::table::Table;

const HELP: &str = "a constraint looks like `IF [OS] = \"Linux\" THEN [Cores] IN {2, 4};`";
/// How many pairs of values a comparison of two parameters may range over.
const MAX_PAIRS: usize = 1_000_000;

/// A value as constraints see it: text is already in lower case, if case is ignored.
#[derive(PartialEq, PartialOrd)]
enum Key {
    Number(f64),
    Text(String),
}

type Relation = fn(Ordering) -> bool;

/// A longer spelling comes before its prefix.
const RELATIONS: [(&str, Relation); 6] = [
    ("=", Ordering::is_eq),
    ("<>", Ordering::is_ne),
    ("<=", Ordering::is_le),
    (">=", Ordering::is_ge),
    ("<", Ordering::is_lt),
    (">", Ordering::is_gt),
];

pub fn read_all<'a>(reader: &mut Reader<'a>, table: &mut Table<'a>, text: &'a str) {
    let keys: Vec<Vec<Key>> = (0..table.columns.len())
        .map(|column| keys(table, column))
        .collect();
    let mut rest = text.trim();
    while !rest.is_empty() && !table.is_overconstrained() {
        let cursor = Cursor::new(rest);
        let mut parser = Parser {
            cursor,
            reader,
            table,
            keys: &keys,
            is_ignored: false,
        };
        let parsed = parser.constraint();
        let Parser {
            cursor, is_ignored, ..
        } = parser;
        let at = cursor.since(rest);
        rest = cursor.rest();
        match reader.recover(parsed) {
            Some(_) if is_ignored => {}
            Some(formula) => _ = reader.recover(table.constrain(at, formula)),
            None => {
                rest = rest
                    .split_once(';')
                    .map_or("", |(_, next)| next.trim_start())
            }
        }
    }
}

/// A parameter is numeric only if all its values are.
fn keys(table: &Table<'_>, column: usize) -> Vec<Key> {
    let texts = table.columns[column]
        .values
        .iter()
        .map(|value| value.text.as_str());
    let numbers: Option<Vec<Key>> = texts
        .clone()
        .map(|text| super::number(text).map(Key::Number))
        .collect();
    numbers.unwrap_or_else(|| texts.map(|text| Key::Text(table.folded(text))).collect())
}

impl Key {
    fn is_number(&self) -> bool {
        matches!(self, Key::Number(_))
    }

    fn is_like(&self, pattern: &Key) -> bool {
        matches!((self, pattern), (Key::Text(text), Key::Text(pattern)) if is_like(text, pattern))
    }
}

/// How a term compares a value with another.
#[derive(Clone, Copy)]
enum Test {
    Order(Relation),
    Like,
}

impl Test {
    fn holds(self, left: &Key, right: &Key) -> bool {
        match self {
            Test::Order(wanted) => left.partial_cmp(right).is_some_and(wanted),
            Test::Like => left.is_like(right),
        }
    }
}

struct Parser<'a, 'p> {
    cursor: Cursor<'a>,
    reader: &'p mut Reader<'a>,
    table: &'p Table<'a>,
    keys: &'p [Vec<Key>],
    /// It names an unknown parameter, for which PICT drops a constraint.
    is_ignored: bool,
}

impl<'a> Parser<'a, '_> {
    fn constraint(&mut self) -> Parsed<'a, Formula> {
        let formula = if self.cursor.eat("IF") {
            let condition = self.disjunction()?;
            self.cursor.expect("THEN", HELP)?;
            let mut branches = vec![condition.clone().implies(self.disjunction()?)];
            if self.cursor.eat("ELSE") {
                branches.push((!condition).implies(self.disjunction()?));
            }
            Formula::all(branches)
        } else {
            self.disjunction()?
        };
        self.cursor.expect(
            ";",
            "join terms with `AND` or `OR`, and end each constraint with `;`",
        )?;
        Ok(formula)
    }

    fn disjunction(&mut self) -> Parsed<'a, Formula> {
        let mut alternatives = Vec::new();
        loop {
            let mut factors = vec![self.factor()?];
            while self.cursor.eat("AND") {
                factors.push(self.factor()?);
            }
            alternatives.push(Formula::all(factors));
            if !self.cursor.eat("OR") {
                return Ok(Formula::any(alternatives));
            }
        }
    }

    fn factor(&mut self) -> Parsed<'a, Formula> {
        self.cursor.descend()?;
        let formula = if self.cursor.eat("NOT") {
            !self.factor()?
        } else if self.cursor.eat("(") {
            let inner = self.disjunction()?;
            self.cursor.expect(")", HELP)?;
            inner
        } else if self.cursor.eat("IsNegative") {
            self.is_negative()?
        } else if self.cursor.eat("IsPositive") {
            !self.is_negative()?
        } else {
            self.term()?
        };
        self.cursor.ascend();
        Ok(formula)
    }

    /// Of the parameter in round brackets, or of any if they are empty.
    fn is_negative(&mut self) -> Parsed<'a, Formula> {
        if !self.cursor.sees("(") {
            return Err(self.cursor.expected("`(`", "write `IsNegative(Size)`"));
        }
        let columns: Vec<usize> = match self.enclosed(')')? {
            (_, name) if name.trim().is_empty() => (0..self.keys.len()).collect(),
            (at, name) => self.column(at, &name).into_iter().collect(),
        };
        Ok(Formula::any(columns.into_iter().map(|column| {
            let values = self.table.columns[column].values.iter();
            Formula::one_of(column, values.map(|value| value.is_invalid()))
        })))
    }

    fn term(&mut self) -> Parsed<'a, Formula> {
        if !self.cursor.sees("[") {
            let line = self.cursor.rest().lines().next().unwrap_or_default();
            let help = match line.starts_with('{') || line.contains(':') {
                true => "parameters come first, then sub-models, then constraints",
                false => HELP,
            };
            return Err(self.cursor.expected("a parameter in square brackets", help));
        }
        let start = self.cursor.rest();
        let (at, name) = self.enclosed(']')?;
        let column = self.column(at, &name);
        let is_negated = self.cursor.eat("NOT");
        let formula = if self.cursor.eat("IN") {
            self.set(column)?
        } else if self.cursor.eat("LIKE") {
            if column.is_some_and(|column| self.keys[column][0].is_number()) {
                let message = format!("`LIKE` needs text, but every value of `{name}` is a number");
                return Err(Fault::new(at, message, "use `IN` or a comparison"));
            }
            self.comparison(start, column, Test::Like, false)?
        } else if is_negated {
            return Err(self.cursor.expected("`IN` or `LIKE`", HELP));
        } else {
            let is_doubled = self.cursor.sees("==");
            let Some((symbol, wanted)) = RELATIONS
                .into_iter()
                .filter(|_| !is_doubled)
                .find(|(symbol, _)| self.cursor.eat(symbol))
            else {
                let help = "the relations are `=`, `<>`, `<`, `<=`, `>`, `>=`, `IN` and `LIKE`";
                return Err(self.cursor.expected("a relation", help));
            };
            self.comparison(
                start,
                column,
                Test::Order(wanted),
                matches!(symbol, "=" | "<>"),
            )?
        };
        Ok(if is_negated { !formula } else { formula })
    }

    fn set(&mut self, column: Option<usize>) -> Parsed<'a, Formula> {
        self.cursor.expect("{", HELP)?;
        let mut members = vec![self.literal(column, true)?];
        while self.cursor.eat(",") {
            members.push(self.literal(column, true)?);
        }
        self.cursor.expect("}", "separate the values with commas")?;
        Ok(self.matching(column, |key| members.contains(key)))
    }

    fn comparison(
        &mut self,
        start: &'a str,
        left: Option<usize>,
        test: Test,
        is_exact: bool,
    ) -> Parsed<'a, Formula> {
        if !self.cursor.sees("[") {
            let literal = self.literal(left, is_exact)?;
            return Ok(self.matching(left, |key| test.holds(key, &literal)));
        }
        let (at, name) = self.enclosed(']')?;
        let Some((left, right)) = left.zip(self.column(at, &name)) else {
            return Ok(Formula::constant(true));
        };
        let (lefts, rights) = (&self.keys[left], &self.keys[right]);
        let fault = |message: &str, help| Err(Fault::new(self.cursor.since(start), message, help));
        if left == right {
            return fault(
                "this compares a parameter with itself",
                "name another on one side",
            );
        }
        if lefts[0].is_number() != rights[0].is_number() {
            return fault(
                "this compares numbers with text",
                "a parameter is numeric only if all its values are",
            );
        }
        if lefts.len() * rights.len() > MAX_PAIRS {
            return fault(
                &format!("this compares over {MAX_PAIRS} pairs of values"),
                "list fewer values",
            );
        }
        let parameters = [(left, lefts.len()), (right, rights.len())];
        Ok(Formula::relation(&parameters, |row| {
            test.holds(&lefts[row[0]], &rights[row[1]])
        }))
    }

    fn matching(&self, column: Option<usize>, holds: impl Fn(&Key) -> bool) -> Formula {
        column.map_or(Formula::constant(true), |at| {
            Formula::one_of(at, self.keys[at].iter().map(holds))
        })
    }

    /// A value to compare `column` with. If `is_exact`, it is meant to be one of the column's.
    fn literal(&mut self, column: Option<usize>, is_exact: bool) -> Parsed<'a, Key> {
        let (at, key) = if self.cursor.sees("\"") {
            let (at, text) = self.enclosed('"')?;
            (at, Key::Text(self.table.folded(&text)))
        } else {
            let rest = self.cursor.rest();
            let end = rest
                .find(|c| !is_word_character(c) && !"+-.".contains(c))
                .unwrap_or(rest.len());
            // As in `1AND`, a keyword may follow at once.
            let word = &rest[..end];
            let ends = ["", "and", "or", "then", "else"].map(|keyword| {
                let (digits, tail) = word.split_at_checked(end.checked_sub(keyword.len())?)?;
                Some((
                    digits.len(),
                    super::number(digits).filter(|_| tail.eq_ignore_ascii_case(keyword))?,
                ))
            });
            let Some((length, number)) = ends.into_iter().flatten().next() else {
                return Err(self.cursor.expected(
                    "a value",
                    "write a number, or text in straight double quotes",
                ));
            };
            (self.cursor.take(length), Key::Number(number))
        };
        let Some(index) = column else { return Ok(key) };
        let (keys, column) = (&self.keys[index], &self.table.columns[index]);
        let name = &column.name;
        if keys[0].is_number() != key.is_number() {
            let text = column
                .values
                .iter()
                .find(|value| super::number(&value.text).is_none());
            return Err(match text {
                None => Fault::new(
                    at,
                    format!("`{name}` is numeric, but this is text"),
                    "write a number, without quotes",
                ),
                Some(value) => {
                    let message = format!(
                        "`{name}` is text, as `{}` is no number, but this is a number",
                        value.text
                    );
                    Fault::new(at, message, format!("write `\"{at}\"`"))
                }
            });
        }
        if is_exact && !keys.contains(&key) {
            let text = at.trim_matches('"');
            let is_alias = |alias: &String| self.table.folded(alias) == self.table.folded(text);
            let help = match column
                .values
                .iter()
                .find(|value| value.spellings.iter().any(is_alias))
            {
                Some(value) => format!("constraints know this value only as `{}`", value.text),
                None => cp_lang::suggest::help(
                    text,
                    "values",
                    column.values.iter().map(|v| v.text.as_str()),
                ),
            };
            self.reader.warn(
                "unknown-value",
                at,
                format!("`{name}` never equals {at}"),
                help,
            );
        }
        Ok(key)
    }

    fn enclosed(&mut self, close: char) -> Parsed<'a, (&'a str, String)> {
        let start = self.cursor.rest();
        let unescape = |text: &str| {
            text.chars()
                .next()
                .filter(|c| "\\\"]".contains(*c))
                .map(|c| (c, 1))
        };
        let text = self.cursor.quoted(close, unescape)?;
        Ok((self.cursor.since(start), text))
    }

    fn column(&mut self, at: &'a str, name: &str) -> Option<usize> {
        let column = self.table.position(name.trim());
        if column.is_none() {
            self.is_ignored = true;
            let message = format!("there is no parameter `{name}`, so this constraint is ignored");
            self.reader
                .warn("unknown-name", at, message, self.table.suggest_column(name));
        }
        column
    }
}
