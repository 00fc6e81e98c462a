//! What a translation has learnt about its integers and floats.

use cp_ir::term::{FloatType, Number, Range};
use cp_ir::value::IntType;

use super::inference::{Inference, Inferred};
use crate::error::{Error, Result};

pub(super) type Width = Inferred<IntType>;

pub(super) type Precision = Inferred<FloatType>;

pub(super) struct Integers {
    pub(super) widths: Inference<IntType>,
    /// Each must fit its type, which is known only at the end.
    pub(super) literals: Vec<(Number, Width, proc_macro2::Span)>,
}

pub(super) struct Floats {
    pub(super) precisions: Inference<FloatType>,
    /// Whether `==` compares bits, so that NaN equals itself and the two zeros differ.
    pub(super) compares_bits: bool,
}

impl Integers {
    pub(super) fn check_literals(&mut self) -> Result<()> {
        for (number, width, span) in std::mem::take(&mut self.literals) {
            let ty = self.widths.resolve(width);
            let Range { low, high } = Range::of(ty);
            if number < low || number > high {
                let name = ty.name();
                return Err(Error::at(
                    span,
                    format!("{number} does not fit `{name}`"),
                    format!(
                        "`{name}` goes from {low} to {high}; convert to a wider type with `as` first"
                    ),
                ));
            }
        }
        Ok(())
    }
}
