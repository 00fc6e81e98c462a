//! Numbers as Z3's unbounded integers: the fastest way for all but bit operations.

use z3::Model;
use z3::ast::{Bool, Int};

use super::encode::Theory;
use cp_ir::protocol::{Node, Operation};
use cp_ir::term::{Number, Range, Wrapping};
use cp_ir::value::IntType;

#[derive(Clone)]
pub(super) struct Integers(Int);

fn constant(number: Number) -> Int {
    match number {
        Number::Small(value) => {
            i64::try_from(value).map_or_else(|_| Int::from_i128(value), Int::from_i64)
        }
        _ => Int::from_u128(number.bits()),
    }
}

/// Brings `value` into the range of `ty`. If it `is_near`, it is at most one turn outside.
fn wrap(value: &Int, ty: IntType, is_near: bool) -> Int {
    let (low, high) = (constant(Range::of(ty).low), constant(Range::of(ty).high));
    let turn = &high - &low + Int::from_i64(1);
    if is_near {
        value.lt(&low).ite(
            &(value + &turn),
            &value.gt(&high).ite(&(value - &turn), value),
        )
    } else {
        (value - &low).modulo(&turn) + &low
    }
}

impl Theory for Integers {
    fn constant(number: Number) -> Self {
        Integers(constant(number))
    }

    fn variable(index: u32, _: Range) -> Self {
        Integers(Int::new_const(index))
    }

    fn equal(&self, other: &Self) -> Bool {
        self.0.eq(&other.0)
    }

    fn less(&self, other: &Self) -> Bool {
        self.0.lt(&other.0)
    }

    fn choose(test: &Bool, then: &Self, otherwise: &Self) -> Self {
        Integers(test.ite(&then.0, &otherwise.0))
    }

    fn operate(nodes: &[Node], node: &Node, arguments: &[Self]) -> Self {
        let (a, b) = (&arguments[0].0, &arguments[arguments.len() - 1].0);
        let is_near = |ty: IntType| {
            let (x, y) = (
                nodes[node.arguments[0]].range,
                nodes[node.arguments[1]].range,
            );
            let range = Range::of(ty);
            (range.includes(x) && range.includes(y))
                || (y.magnitude() == Number::ZERO && x.magnitude() <= Range::of(ty.unsigned()).high)
        };
        Integers(match node.operation {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
            Operation::Divide => a.div(b),
            Operation::Remainder => a.modulo(b),
            Operation::Narrow => a.clone(),
            Operation::Wrapping(Wrapping::Add, ty) => wrap(&(a + b), ty, is_near(ty)),
            Operation::Wrapping(Wrapping::Subtract, ty) => wrap(&(a - b), ty, is_near(ty)),
            Operation::Wrapping(Wrapping::Multiply, ty) => wrap(&(a * b), ty, false),
            op => unreachable!("{op:?} has no encoding as an integer"),
        })
    }

    fn read(&self, model: &Model) -> Option<Number> {
        let value = model.eval(&self.0, true)?;
        let small = value.as_i64().map(i128::from).or_else(|| value.as_i128());
        small
            .map(Number::Small)
            .or_else(|| value.as_u128().map(Number::unsigned))
    }
}
