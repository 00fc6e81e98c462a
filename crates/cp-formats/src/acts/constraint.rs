//! ACTS constraints: logic over comparisons, each tabulated over the parameters that it mentions.

use std::cmp::Reverse;

use itertools::Itertools;

use super::parameter::Type;
use super::term::{Scalar, Term, scalar};
use crate::expression::{self, Dialect, Expression, Kind};
use crate::formula::Formula;
use crate::reader::{Fault, Parsed, Reader, is_word_character};
use crate::table::Table;

/// How many whole or partial combinations of values may be tried for one comparison.
const MAX_TRIED: usize = 1_000_000;
const MAX_PARAMETERS: usize = 200;

pub fn read_all<'a>(
    reader: &mut Reader<'a>,
    table: &mut Table<'a>,
    types: &[Type],
    constraints: &[&'a str],
) {
    let is_word =
        |name: &str| name.starts_with(char::is_alphabetic) && name.chars().all(is_word_character);
    let unusual = table
        .columns
        .iter()
        .map(|column| column.at)
        .filter(|name| !is_word(name));
    let unusual: Vec<&str> = unusual.sorted_by_key(|name| Reverse(name.len())).collect();
    for &line in constraints {
        let labelled = line
            .split_once(':')
            .filter(|(label, _)| is_word(label.trim()));
        let text = labelled
            .map_or(line, |(_, text)| text)
            .trim_end_matches(';')
            .trim();
        let formula = expression::parse(text, Dialect::Acts(&unusual)).and_then(|expression| {
            ConstraintReader {
                reader,
                table,
                types,
            }
            .formula(&expression)
        });
        reader.recover(formula.and_then(|formula| table.constrain(text, formula)));
        if table.is_overconstrained() {
            return;
        }
    }
}

struct ConstraintReader<'a, 's> {
    reader: &'s mut Reader<'a>,
    table: &'s Table<'a>,
    types: &'s [Type],
}

impl<'a, 's> ConstraintReader<'a, 's> {
    fn formula(&mut self, expression: &Expression<'a>) -> Parsed<'a, Formula> {
        if !matches!(
            expression.kind,
            Kind::Not | Kind::Binary("&&" | "||" | "=>")
        ) {
            return self.tabulate(expression);
        }
        let mut parts: Vec<Formula> = expression
            .operands
            .iter()
            .map(|part| self.formula(part))
            .try_collect()?;
        Ok(match expression.kind {
            Kind::Not => !Formula::all(parts),
            Kind::Binary("&&") => Formula::all(parts),
            Kind::Binary("||") => Formula::any(parts),
            _ => parts.remove(0).implies(Formula::all(parts)),
        })
    }

    fn tabulate(&mut self, expression: &Expression<'a>) -> Parsed<'a, Formula> {
        let mut parameters = Vec::new();
        let term = self.term(expression, Type::Boolean, &mut parameters)?;
        let too_large = |message: String| {
            let help = "give its parameters fewer values, or split it";
            Err(Fault::new(expression.text, message, help))
        };
        if parameters.len() > MAX_PARAMETERS {
            return too_large(format!(
                "this comparison has over {MAX_PARAMETERS} parameters"
            ));
        }
        let mut tried = 0;
        let formula = Formula::by_prefix(&parameters, |start| {
            tried += 1;
            if tried > MAX_TRIED {
                Some(false)
            } else if start.len() == parameters.len() {
                Some(term.value(start) == Some(Scalar::Boolean(true)))
            } else {
                term.verdict(start)
            }
        });
        if tried > MAX_TRIED {
            return too_large(format!(
                "this comparison turns on more than {MAX_TRIED} combinations of values"
            ));
        }
        Ok(formula)
    }

    fn type_of(&self, expression: &Expression<'a>) -> Type {
        match &expression.kind {
            Kind::Word(word) => match self.table.position(word) {
                Some(column) => self.types[column],
                None if scalar(word, Type::Boolean).is_some() => Type::Boolean,
                None => Type::Enum,
            },
            Kind::Number(text) if scalar(text, Type::Integer).is_some() => Type::Integer,
            Kind::Negate | Kind::Binary("+" | "-" | "*" | "/" | "%") => Type::Integer,
            Kind::Not | Kind::Binary(_) => Type::Boolean,
            _ => Type::Enum,
        }
    }

    /// `parameters` collects the columns mentioned, with their numbers of values. Text serves as
    /// an integer or a truth value where it spells one, as real models rely on that.
    fn term<'t>(
        &mut self,
        expression: &'t Expression<'a>,
        wanted: Type,
        parameters: &mut Vec<(usize, usize)>,
    ) -> Parsed<'a, Term<'t>>
    where
        's: 't,
    {
        let mismatch = || {
            let what = match wanted {
                Type::Boolean => "a truth value",
                Type::Integer => "an integer",
                Type::Enum => "text",
            };
            let help = "arithmetic and `<` take integers, and both sides of `=` have one type";
            Fault::new(
                expression.text,
                format!("`{}` is not {what}", expression.text),
                help,
            )
        };
        let constant = |text| {
            scalar(text, wanted)
                .map(Term::Constant)
                .ok_or_else(mismatch)
        };
        let operands = &expression.operands;
        let (operator, operand_type) = match &expression.kind {
            Kind::Number(text) => return constant(text),
            Kind::Text(text) => return constant(text),
            Kind::Word(word) => {
                let Some(index) = self.table.position(word) else {
                    return self.bare_value(word).and_then(|()| constant(word));
                };
                let values = self.table.columns[index].values.iter();
                let values: Option<Vec<Scalar>> =
                    values.map(|value| scalar(&value.text, wanted)).collect();
                let values = values.ok_or_else(mismatch)?;
                if values.len() == 1 {
                    return Ok(Term::Constant(values[0]));
                }
                let known = parameters.iter().position(|&(column, _)| column == index);
                parameters.extend(known.is_none().then_some((index, values.len())));
                return Ok(Term::Parameter(
                    known.unwrap_or(parameters.len() - 1),
                    values,
                ));
            }
            Kind::Negate if wanted == Type::Enum => return constant(expression.text),
            _ if self.type_of(expression) != wanted => return Err(mismatch()),
            Kind::Binary(operator @ ("==" | "!=")) => {
                self.warn_of_unknown_value(&operands[0], &operands[1]);
                self.warn_of_unknown_value(&operands[1], &operands[0]);
                (*operator, self.common_type(&operands[0], &operands[1]))
            }
            Kind::Binary(operator @ ("&&" | "||" | "=>")) => (*operator, Type::Boolean),
            Kind::Binary(operator) => (*operator, Type::Integer),
            Kind::Not => ("!", Type::Boolean),
            _ => ("-", Type::Integer),
        };
        let operands = operands
            .iter()
            .map(|operand| self.term(operand, operand_type, parameters));
        Ok(Term::Operation(operator, operands.try_collect()?))
    }

    /// Beside an `enum` parameter, a literal or a parameter counts as it is spelled.
    fn common_type(&self, left: &Expression<'a>, right: &Expression<'a>) -> Type {
        let is_plain = |side: &Expression<'a>| {
            side.operands
                .iter()
                .all(|inner| side.kind == Kind::Negate && matches!(inner.kind, Kind::Number(_)))
        };
        let is_enum = |side: &Expression<'a>| {
            self.column(side)
                .is_some_and(|column| self.types[column] == Type::Enum)
        };
        match (self.type_of(left), self.type_of(right)) {
            (Type::Boolean, _) | (_, Type::Boolean) if !(is_enum(left) || is_enum(right)) => {
                Type::Boolean
            }
            (Type::Integer, _) | (_, Type::Integer)
                if (is_enum(left) && is_plain(right)) || (is_enum(right) && is_plain(left)) =>
            {
                Type::Enum
            }
            (Type::Enum, other) | (other, _) => other,
        }
    }

    fn column(&self, expression: &Expression<'a>) -> Option<usize> {
        let Kind::Word(word) = expression.kind else {
            return None;
        };
        self.table.position(word)
    }

    /// A word that is no parameter may be a value that lacks its quotes.
    fn bare_value(&self, word: &'a str) -> Parsed<'a, ()> {
        let mut values = self.table.columns.iter().flat_map(|column| &column.values);
        if scalar(word, Type::Boolean).is_some() || values.any(|value| value.text == word) {
            return Ok(());
        }
        Err(Fault::new(
            word,
            format!("there is no parameter `{word}`"),
            self.table.suggest_column(word),
        ))
    }

    fn warn_of_unknown_value(&mut self, parameter: &Expression<'a>, literal: &Expression<'a>) {
        let text = match &literal.kind {
            Kind::Text(text) => text.as_str(),
            Kind::Number(text) => text,
            Kind::Word(word) if self.column(literal).is_none() && self.bare_value(word).is_ok() => {
                word
            }
            _ => return,
        };
        let Some(index) = self.column(parameter) else {
            return;
        };
        let (column, ty) = (
            &self.table.columns[index],
            self.common_type(parameter, literal),
        );
        let known = column.values.iter().map(|value| value.text.as_str());
        if scalar(text, ty).is_some()
            && known
                .clone()
                .all(|value| scalar(value, ty) != scalar(text, ty))
        {
            let message = format!("`{}` never equals {}", column.name, literal.text);
            let help = cp_lang::suggest::help(text, "values", known);
            self.reader
                .warn("unknown-value", literal.text, message, help);
        }
    }
}
