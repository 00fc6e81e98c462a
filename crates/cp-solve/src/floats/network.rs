//! Interval propagation: narrows a range for every term of some facts, and never loses a solution.
//!
//! A forward pass computes each term's range from those of its arguments. A backward pass trims the
//! arguments to what can give that range. For `x * 2.0 < 10.0 && x > 1.0`, the backward pass keeps the
//! product below 10, and so `x` between 1 and 5.

use super::bounds::{Image, image, is_point, middle, overlap, point};
use cp_ir::term::{Domain, Map, Number, Op, Range, Term, Terms, Variable};

/// Narrowing can creep on by one value a round, so it is cut off.
const ROUNDS: usize = 5;
const FALSE: Range = Range {
    low: Number::ZERO,
    high: Number::ZERO,
};
const TRUE: Range = Range {
    low: Number::ONE,
    high: Number::ONE,
};
const EITHER: Range = Range {
    low: Number::ZERO,
    high: Number::ONE,
};
const ANY: Range = Range {
    low: Number::Below,
    high: Number::Above,
};

/// A range for each node of a [`Network`].
pub(super) type Region = Vec<Range>;

/// Choices that are bounded better as a whole than by their branches.
#[derive(Clone, Copy)]
enum Kind {
    Plain(Op),
    /// `x`, or this number minus `x` if `x` is negative.
    Magnitude(Number),
    Min,
    Max,
}

struct Node {
    kind: Kind,
    arguments: Vec<usize>,
}

/// The terms of some facts, each after its arguments.
pub(super) struct Network {
    nodes: Vec<Node>,
    pub(super) terms: Vec<Term>,
    /// In order, each with its node.
    pub(super) variables: Vec<(Variable, Domain, usize)>,
    /// Only says that the facts hold.
    pub(super) whole: Region,
    /// How many ranges have been computed. All effort is counted in these.
    pub(super) steps: usize,
}

fn shape(terms: &Terms, term: Term) -> (Kind, Vec<Term>) {
    let node = &terms[term];
    if let (Op::Choose, &[test, then, otherwise]) = (node.op, &node.arguments[..])
        && let (Op::Less, &[a, b]) = (terms[test].op, &terms[test].arguments[..])
    {
        let pivot = |mirror: Term, of: Term| match terms[mirror].arguments[..] {
            [pivot, inner] if terms[mirror].op == Op::Subtract && inner == of => {
                terms.as_constant(pivot)
            }
            _ => None,
        };
        if (then, otherwise) == (a, b) {
            return (Kind::Min, vec![a, b]);
        } else if (then, otherwise) == (b, a) {
            return (Kind::Max, vec![a, b]);
        } else if (otherwise, Term::ZERO) == (a, b)
            && let Some(pivot) = pivot(then, a).or(pivot(a, then))
        {
            return (Kind::Magnitude(pivot), vec![a]);
        }
    }
    (Kind::Plain(node.op), node.arguments.clone())
}

impl Network {
    pub(super) fn new(terms: &Terms, facts: &[Term]) -> Network {
        let mut network = Network {
            nodes: Vec::new(),
            terms: Vec::new(),
            variables: Vec::new(),
            whole: Vec::new(),
            steps: 0,
        };
        let mut places = Map::default();
        for &fact in facts {
            let place = network.place(terms, fact, &mut places);
            network.whole[place] = TRUE;
        }
        network.variables.sort_by_key(|&(variable, ..)| variable);
        network
    }

    fn place(&mut self, terms: &Terms, term: Term, places: &mut Map<Term, usize>) -> usize {
        if let Some(&place) = places.get(&term) {
            return place;
        }
        let (kind, arguments) = shape(terms, term);
        let arguments = (arguments.into_iter())
            .map(|argument| self.place(terms, argument, places))
            .collect();
        let place = self.nodes.len();
        self.whole.push(match kind {
            Kind::Plain(Op::Variable(variable)) => {
                let domain = terms.domain(variable);
                self.variables.push((variable, domain, place));
                domain.range()
            }
            Kind::Plain(Op::Constant(_) | Op::Truth(_)) => terms[term].range,
            _ => ANY,
        });
        self.nodes.push(Node { kind, arguments });
        self.terms.push(term);
        places.insert(term, place);
        place
    }

    /// `region` with one node kept to `range`, and narrowed. `None` proves that no solution is left.
    pub(super) fn confine(&mut self, region: &Region, at: usize, range: Range) -> Option<Region> {
        let mut region = region.clone();
        region[at] = overlap(region[at], range)?;
        self.narrow(region)
    }

    pub(super) fn narrow(&mut self, mut region: Region) -> Option<Region> {
        let mut demands = vec![false; region.len()];
        for round in 0..=ROUNDS {
            for (at, node) in self.nodes.iter().enumerate() {
                if !node.arguments.is_empty() {
                    let image = node.image(&region);
                    demands[at] = image.exceeds(region[at]);
                    region[at] = image.within(region[at])?;
                }
            }
            self.steps += region.len();
            if round == ROUNDS {
                break;
            }
            let mut pass = Backward {
                region: &mut region,
                demands: &mut demands,
                steps: &mut self.steps,
                has_changed: false,
            };
            for (at, node) in self.nodes.iter().enumerate().rev() {
                if pass.demands[at] && !node.arguments.is_empty() {
                    pass.narrow_arguments(node, pass.region[at])?;
                }
            }
            if !pass.has_changed {
                break;
            }
        }
        Some(region)
    }
}

impl Node {
    fn image(&self, region: &[Range]) -> Image {
        let arguments = self.arguments.as_slice();
        let (a, b) = (region[arguments[0]], region[arguments[arguments.len() - 1]]);
        Image::from(match self.kind {
            Kind::Min => Range::new(a.low.min(b.low), a.high.min(b.high)),
            Kind::Max => Range::new(a.low.max(b.low), a.high.max(b.high)),
            Kind::Magnitude(_) if !a.low.is_negative() => a,
            Kind::Magnitude(pivot) => {
                let a = a.outward();
                let mirrored = Range::new(pivot - a.high.min((-1).into()), pivot - a.low);
                match a.high.is_negative() {
                    true => mirrored,
                    false => mirrored.hull(Range::new(0, a.high)),
                }
            }
            Kind::Plain(Op::Not) => opposite(a),
            Kind::Plain(op @ (Op::And | Op::Or)) => {
                let decisive = if op == Op::And { FALSE } else { TRUE };
                let mut result = opposite(decisive);
                for &part in arguments {
                    if region[part] == decisive {
                        return decisive.into();
                    } else if region[part] == EITHER {
                        result = EITHER;
                    }
                }
                result
            }
            Kind::Plain(Op::Choose) => match a {
                TRUE => region[arguments[1]],
                FALSE => b,
                _ => region[arguments[1]].hull(b),
            },
            Kind::Plain(Op::Less) if a.high < b.low => TRUE,
            Kind::Plain(Op::Less) if b.high <= a.low && a.low.is_exact() => FALSE,
            Kind::Plain(Op::Equal) if a.high < b.low || b.high < a.low => FALSE,
            Kind::Plain(Op::Equal) if is_point(a) && a == b => TRUE,
            Kind::Plain(Op::InClass(class)) if is_point(a) => point(class.contains(a.low).into()),
            Kind::Plain(Op::Less | Op::Equal | Op::InClass(_)) => EITHER,
            Kind::Plain(op) => return image(op, a, b),
        })
    }
}

fn opposite(truth: Range) -> Range {
    match truth {
        TRUE => FALSE,
        FALSE => TRUE,
        _ => EITHER,
    }
}

/// One pass from the facts down to the variables.
struct Backward<'a> {
    region: &'a mut [Range],
    /// Whether a node's range asks more than its arguments' ranges give.
    demands: &'a mut [bool],
    steps: &'a mut usize,
    has_changed: bool,
}

impl Backward<'_> {
    fn keep(&mut self, at: usize, range: Range) -> Option<()> {
        let narrowed = overlap(self.region[at], range)?;
        if narrowed != self.region[at] {
            (self.region[at], self.demands[at], self.has_changed) = (narrowed, true, true);
        }
        Some(())
    }

    fn narrow_arguments(&mut self, node: &Node, result: Range) -> Option<()> {
        let arguments = node.arguments.as_slice();
        let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
        match (node.kind, result) {
            (Kind::Plain(Op::Not), _) => self.keep(first, opposite(result)),
            (Kind::Plain(Op::Narrow(_)), _) => self.keep(first, result),
            (Kind::Plain(Op::And), TRUE) | (Kind::Plain(Op::Or), FALSE) => {
                arguments.iter().try_for_each(|&at| self.keep(at, result))
            }
            (Kind::Plain(Op::And | Op::Or), _) => {
                let mut open =
                    (arguments.iter()).filter(|&&at| self.region[at] != opposite(result));
                match (open.next()?, open.next()) {
                    (&only, None) => self.keep(only, result),
                    _ => Some(()),
                }
            }
            (Kind::Plain(Op::Choose), _) => {
                for (branch, other) in [(arguments[1], FALSE), (last, TRUE)] {
                    if overlap(self.region[branch], result).is_none() {
                        self.keep(first, other)?;
                    }
                }
                match self.region[first] {
                    TRUE => self.keep(arguments[1], result),
                    FALSE => self.keep(last, result),
                    _ => Some(()),
                }
            }
            (Kind::Plain(Op::Less), TRUE) => self.order(first, last, Number::ONE),
            (Kind::Plain(Op::Less), FALSE) => self.order(last, first, Number::ZERO),
            (Kind::Plain(Op::Equal), TRUE) => {
                self.keep(first, self.region[last])?;
                self.keep(last, self.region[first])
            }
            (Kind::Plain(Op::Equal), FALSE) => {
                self.avoid(first, self.region[last])?;
                self.avoid(last, self.region[first])
            }
            _ => {
                self.shave(node, first, result)?;
                if last != first {
                    self.shave(node, last, result)?;
                }
                Some(())
            }
        }
    }

    /// `lesser + gap <= greater`.
    fn order(&mut self, lesser: usize, greater: usize, gap: Number) -> Option<()> {
        let high = self.region[greater].outward().high - gap;
        self.keep(lesser, Range::new(Number::Below, high))?;
        let low = self.region[lesser].outward().low + gap;
        self.keep(greater, Range::new(low, Number::Above))
    }

    fn avoid(&mut self, at: usize, other: Range) -> Option<()> {
        match self.region[at] {
            _ if !is_point(other) => Some(()),
            range if range.low == other.low => {
                self.keep(at, Range::new(range.low + Number::ONE, range.high))
            }
            range if range.high == other.low => {
                self.keep(at, Range::new(range.low, range.high - Number::ONE))
            }
            _ => Some(()),
        }
    }

    /// Cuts off, by bisection, each end of an argument's range that cannot give `result`. So no
    /// operation needs an inverse.
    fn shave(&mut self, node: &Node, at: usize, result: Range) -> Option<()> {
        let whole = self.region[at];
        if !whole.low.is_exact() || !whole.high.is_exact() || is_point(whole) {
            return Some(());
        }
        let mut may_give = |part: Range| {
            *self.steps += 2;
            self.region[at] = part;
            node.image(self.region).within(result).is_some()
        };
        let mut kept = whole;
        if !may_give(point(kept.low)) {
            let mut open = Range::new(kept.low + Number::ONE, kept.high);
            while open.low < open.high {
                match middle(open) {
                    cut if may_give(Range::new(open.low, cut)) => open.high = cut,
                    cut => open.low = cut + Number::ONE,
                }
            }
            kept.low = open.low;
        }
        if kept.low < kept.high && !may_give(point(kept.high)) {
            let mut open = Range::new(kept.low, kept.high - Number::ONE);
            while open.low < open.high {
                match middle(open) + Number::ONE {
                    cut if may_give(Range::new(cut, open.high)) => open.low = cut,
                    cut => open.high = cut - Number::ONE,
                }
            }
            kept.high = open.high;
        }
        self.region[at] = whole;
        self.keep(at, kept)
    }
}
