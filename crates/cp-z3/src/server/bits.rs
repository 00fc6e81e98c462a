//! Numbers as signed bit-vectors, each wide enough that nothing overflows.

use z3::Model;
use z3::ast::{BV, Bool};

use super::encode::Theory;
use cp_ir::protocol::{Node, Operation};
use cp_ir::term::{Number, Range, Wrapping};

#[derive(Clone)]
pub(super) struct Bits {
    vector: BV,
    width: u32,
}

/// The bits that `number` takes, with its sign.
fn width_of(number: Number) -> u32 {
    match number {
        Number::Small(value @ ..0) => 129 - value.leading_ones(),
        Number::Small(_) | Number::Large(_) => 129 - number.bits().leading_zeros(),
        Number::Below | Number::Above => u32::MAX,
    }
}

fn width_for(range: Range) -> u32 {
    width_of(range.low).max(width_of(range.high))
}

impl Bits {
    fn new(vector: BV) -> Bits {
        Bits {
            width: vector.get_size(),
            vector,
        }
    }

    /// Extended by its sign, or cut.
    fn resized(&self, width: u32) -> BV {
        match width.checked_sub(self.width) {
            Some(0) => self.vector.clone(),
            Some(more) => self.vector.sign_ext(more),
            None => self.vector.extract(width - 1, 0),
        }
    }

    fn aligned(&self, other: &Bits) -> (BV, BV) {
        let width = self.width.max(other.width);
        (self.resized(width), other.resized(width))
    }

    /// The Euclidean quotient or remainder.
    fn divide(nodes: &[Node], node: &Node, a: &Bits, b: &Bits) -> BV {
        let wants_quotient = node.operation == Operation::Divide;
        let (x, y) = (
            nodes[node.arguments[0]].range,
            nodes[node.arguments[1]].range,
        );
        if y.low == y.high && y.low > Number::ONE && y.low.bits().is_power_of_two() {
            let shift = y.low.bits().ilog2();
            let wide = a.resized(a.width.max(shift + 1));
            return if wants_quotient {
                wide.extract(wide.get_size() - 1, shift)
            } else {
                wide.extract(shift - 1, 0).zero_ext(1)
            };
        }
        let width = a.width.max(b.width) + 1;
        let (a, b, zero) = (a.resized(width), b.resized(width), BV::from_u64(0, width));
        if !x.low.is_negative() && !y.low.is_negative() {
            return if wants_quotient {
                a.bvudiv(&b)
            } else {
                a.bvurem(&b)
            };
        }
        let remainder = a.bvsmod(b.bvslt(&zero).ite(&b.bvneg(), &b));
        if wants_quotient {
            a.bvsub(&remainder).bvsdiv(&b)
        } else {
            remainder
        }
    }

    /// Adds the bits as a tree, which keeps the adders narrow.
    fn count_ones(&self, low: u32, high: u32) -> BV {
        if low == high {
            return self.vector.extract(low, low).zero_ext(1);
        }
        let middle = low.midpoint(high);
        let (a, b) = Bits::new(self.count_ones(low, middle))
            .aligned(&Bits::new(self.count_ones(middle + 1, high)));
        a.zero_ext(1).bvadd(b.zero_ext(1))
    }
}

impl Theory for Bits {
    fn constant(number: Number) -> Self {
        let (bits, width) = (number.bits(), width_of(number));
        let low = |bits: u128| BV::from_u64(bits as u64, 64);
        let sign = BV::from_u64(number.is_negative().into(), 1);
        let wide = if width <= 64 {
            low(bits)
        } else {
            sign.concat(low(bits >> 64)).concat(low(bits))
        };
        Bits::new(Bits::new(wide).resized(width))
    }

    fn variable(index: u32, range: Range) -> Self {
        let width = width_for(range);
        Bits::new(match range.low.is_negative() || width == 1 {
            true => BV::new_const(index, width),
            false => BV::new_const(index, width - 1).zero_ext(1),
        })
    }

    fn equal(&self, other: &Self) -> Bool {
        let (a, b) = self.aligned(other);
        a.eq(&b)
    }

    fn less(&self, other: &Self) -> Bool {
        let (a, b) = self.aligned(other);
        a.bvslt(&b)
    }

    fn choose(test: &Bool, then: &Self, otherwise: &Self) -> Self {
        let (a, b) = then.aligned(otherwise);
        Bits::new(test.ite(&a, &b))
    }

    fn operate(nodes: &[Node], node: &Node, arguments: &[Self]) -> Self {
        let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
        let needed = width_for(node.range);
        let (sum, product) = (
            needed.min(a.width.max(b.width) + 1),
            needed.min(a.width + b.width),
        );
        let result = Bits::new(match node.operation {
            Operation::Add => a.resized(sum).bvadd(b.resized(sum)),
            Operation::Subtract => a.resized(sum).bvsub(b.resized(sum)),
            Operation::Multiply => a.resized(product).bvmul(b.resized(product)),
            Operation::Divide | Operation::Remainder => Bits::divide(nodes, node, a, b),
            Operation::Narrow => a.vector.clone(),
            Operation::CountOnes => a.count_ones(0, a.width - 1),
            Operation::Wrapping(op, ty) => {
                let (a, b) = (a.resized(ty.bits()), b.resized(ty.bits()));
                let wrapped = match op {
                    Wrapping::Add => a.bvadd(b),
                    Wrapping::Subtract => a.bvsub(b),
                    Wrapping::Multiply => a.bvmul(b),
                    Wrapping::And => a.bvand(b),
                    Wrapping::Or => a.bvor(b),
                    Wrapping::Xor => a.bvxor(b),
                };
                if ty.is_signed() {
                    wrapped
                } else {
                    wrapped.zero_ext(1)
                }
            }
            op => unreachable!("{op:?} has no encoding as bits"),
        });
        Bits::new(result.resized(needed.min(result.width)))
    }

    fn read(&self, model: &Model) -> Option<Number> {
        let wide = self.resized(129);
        let part = |high: u32, low: u32| {
            model
                .eval(&wide.extract(high, low), true)?
                .as_u64()
                .map(u128::from)
        };
        let bits = part(127, 64)? << 64 | part(63, 0)?;
        Some(if part(128, 128)? == 1 {
            Number::Small(bits as i128)
        } else {
            Number::unsigned(bits)
        })
    }
}
