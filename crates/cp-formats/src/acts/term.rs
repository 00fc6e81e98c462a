//! The typed form of an ACTS expression.

use std::cmp::Ordering;

use itertools::Itertools;

use super::parameter::Type;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Scalar<'t> {
    Boolean(bool),
    Integer(i128),
    Text(&'t str),
}

/// A well-typed expression, ready to be evaluated for many rows.
pub enum Term<'t> {
    Constant(Scalar<'t>),
    /// A position in the row, and the values it stands for.
    Parameter(usize, Vec<Scalar<'t>>),
    Operation(&'static str, Vec<Term<'t>>),
}

pub fn scalar(text: &str, ty: Type) -> Option<Scalar<'_>> {
    match ty {
        Type::Enum => Some(Scalar::Text(text)),
        Type::Boolean => text.to_ascii_lowercase().parse().ok().map(Scalar::Boolean),
        Type::Integer => text.parse().ok().map(Scalar::Integer),
    }
}

impl<'t> Term<'t> {
    /// Whether this holds, if the values in `start` settle that for every row that begins so.
    pub fn verdict(&self, start: &[usize]) -> Option<bool> {
        let Term::Operation(operator, operands) = self else {
            return None;
        };
        let (left, right) = (operands[0].bounds(start)?, operands.get(1)?.bounds(start)?);
        let (least, most) = (left.0.cmp(&right.1), left.1.cmp(&right.0));
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        orders
            .into_iter()
            .filter(|order| (least..=most).contains(order))
            .map(|order| satisfies(order, operator))
            .all_equal_value()
            .ok()?
    }

    /// No row that begins with `start` takes this number outside these, or fails to work it out.
    fn bounds(&self, start: &[usize]) -> Option<(i128, i128)> {
        let span = |values: &[Scalar<'t>]| {
            let numbers = values.iter().map_while(|value| value.integer());
            numbers.minmax().into_option()
        };
        let (operator, operands) = match self {
            Term::Constant(value) => return span(&[*value]),
            Term::Parameter(position, values) => {
                return span(start.get(*position).map_or(values, |&at| &values[at..=at]));
            }
            Term::Operation(operator, operands) => (*operator, operands),
        };
        let (left, right) = match &operands[..] {
            [only] => ((0, 0), only.bounds(start)?),
            [left, right] => (left.bounds(start)?, right.bounds(start)?),
            _ => return None,
        };
        // These have their extremes at the corners.
        let is_monotonic = matches!(operator, "+" | "-" | "*")
            || operator == "/" && !(right.0..=right.1).contains(&0)
            || operator == "%" && left.0 == left.1 && right.0 == right.1;
        let corner = |left, right| arithmetic(operator, left, right).filter(|_| is_monotonic);
        let corners = [
            corner(left.0, right.0)?,
            corner(left.0, right.1)?,
            corner(left.1, right.0)?,
            corner(left.1, right.1)?,
        ];
        corners.into_iter().minmax().into_option()
    }

    /// `None` after a division by zero or an overflow, which makes the comparison false.
    pub fn value(&self, row: &[usize]) -> Option<Scalar<'t>> {
        let (operator, operands) = match self {
            Term::Constant(value) => return Some(*value),
            Term::Parameter(position, values) => return Some(values[row[*position]]),
            Term::Operation(operator, operands) => (*operator, operands),
        };
        let holds = |term: &Term<'t>| term.value(row) == Some(Scalar::Boolean(true));
        let integer = |term: &Term<'t>| term.value(row)?.integer();
        Some(Scalar::Boolean(match (operator, &operands[..]) {
            ("!", _) => !holds(&operands[0]),
            ("&&", _) => operands.iter().all(holds),
            ("||", _) => operands.iter().any(holds),
            ("=>", _) => !holds(&operands[0]) || holds(&operands[1]),
            ("-", [only]) => return integer(only)?.checked_neg().map(Scalar::Integer),
            ("+" | "-" | "*" | "/" | "%", [left, right]) => {
                return arithmetic(operator, integer(left)?, integer(right)?).map(Scalar::Integer);
            }
            _ => {
                let sides = operands[0].value(row).zip(operands[1].value(row));
                let order = sides.and_then(|(left, right)| left.partial_cmp(&right));
                order.and_then(|order| satisfies(order, operator)) == Some(true)
            }
        }))
    }
}

impl Scalar<'_> {
    fn integer(self) -> Option<i128> {
        match self {
            Scalar::Integer(number) => Some(number),
            _ => None,
        }
    }
}

/// `None` if `operator` is no comparison.
fn satisfies(order: Ordering, operator: &str) -> Option<bool> {
    Some(match operator {
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        _ => return None,
    })
}

fn arithmetic(operator: &str, left: i128, right: i128) -> Option<i128> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        _ => left.checked_rem(right),
    }
}
