//! Values written as Rust.

mod expression;
mod forms;
mod literals;
mod paths;
mod render;
mod runs;
mod standard;
#[cfg(test)]
mod tests;

use cp_ir::types::{TypeId, Types};
use cp_ir::value::Value;

pub use expression::Expression;
pub use paths::Paths;
use render::Writer;

/// A compact expression of type `ty`, or `None` if the value is not of that type.
pub fn to_expression(
    value: &Value,
    ty: TypeId,
    types: &Types,
    paths: Paths<'_>,
) -> Option<Expression> {
    Writer { types, paths }.value(value, &types[ty])
}

/// The text of [`to_expression`], for a person to read or paste.
pub fn to_rust(value: &Value, ty: TypeId, types: &Types) -> Option<String> {
    Some(to_expression(value, ty, types, Paths::Prelude)?.text(&str::to_owned))
}
