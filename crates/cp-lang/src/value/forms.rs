//! Writes the user's structs and variants.

use cp_ir::form::{Form, Notation};

use super::expression::Expression;
use crate::tokens::escaped;

pub(super) fn written(form: &Form, fields: Vec<Expression>) -> Expression {
    match form.notation {
        Notation::Unit => Expression::of(&form.path),
        Notation::Tuple => Expression::list(fields).in_parentheses(&form.path),
        Notation::Call { suffix } => Expression::list(fields)
            .in_parentheses(&form.path)
            .then_text(suffix),
        Notation::Braces => {
            let named = (form.fields.iter().zip(fields))
                .map(|(name, value)| Expression::of(format!("{}: ", escaped(name))).then(value));
            Expression::list(named.collect()).in_braces(format!("{} ", form.path))
        }
    }
}
