//! Solves for one variable natively, with the others held at their values.
//!
//! Where every comparison is linear in the variable, piece by piece, truth can change only next to
//! a root. Trying those few values then gives an exact answer. For `3 * x > 20 && x != 7` the roots
//! are 6 and 7, so after 0 and its neighbours it tries 5, 6, 7 and 8, and 8 is the simplest solution.

use crate::unicode::add_class_roots;
use cp_ir::term::{Datum, Domain, Evaluator, Map, Number, Op, Set, Term, Terms, Variable};

/// A domain up to this size is tried in full when comparisons are not linear.
const SMALL_DOMAIN: i32 = 256;
/// Otherwise this many values are tried from each root, which finds small multiples and the like.
const NEIGHBOURS: i32 = 5;
const MAX_PIECES: usize = 16;

pub(super) enum Scan {
    /// Proven to be the simplest value. The variable now has it.
    Simplest(Number),
    /// The variable now has a value that works, but there may be a simpler one.
    Found,
    /// No value satisfies these facts.
    Impossible(Vec<Term>),
    NotFound,
}

/// `slope * variable + offset`.
#[derive(Clone, Copy, PartialEq)]
struct Line {
    slope: Number,
    offset: Number,
}

/// For each term, the lines that it is always on one of, or `None` if there are no such few.
type Pieces = Map<Term, Option<Vec<Line>>>;

/// Leaves `variable` at the last value that it tried.
pub(crate) fn scan(
    terms: &Terms,
    values: &mut Evaluator,
    variable: Variable,
    facts: &[Term],
) -> Scan {
    Scanner { terms, values }.scan(variable, facts)
}

struct Scanner<'a> {
    terms: &'a Terms,
    values: &'a mut Evaluator,
}

impl Scanner<'_> {
    fn scan(&mut self, variable: Variable, facts: &[Term]) -> Scan {
        let domain = self.terms.domain(variable);
        if let Domain::Set(_) = domain {
            return Scan::NotFound;
        }
        let simplest = domain.simplest();
        self.values.set(variable, Datum::Number(simplest));
        if self.values.all_hold(self.terms, facts) {
            return Scan::Simplest(simplest);
        }
        let (candidates, is_complete) = self.candidates(variable, facts);
        // Facts that have refused a value are tried first, which also keeps the core small.
        let mut refusers: Vec<Term> = Vec::new();
        for candidate in candidates {
            self.values.set(variable, Datum::Number(candidate));
            if !self.values.all_hold(self.terms, &refusers) {
                continue;
            }
            match facts
                .iter()
                .find(|&&fact| !self.values.holds(self.terms, fact))
            {
                Some(&fact) => refusers.push(fact),
                None if is_complete => return Scan::Simplest(candidate),
                None => return Scan::Found,
            }
        }
        if is_complete {
            Scan::Impossible(refusers)
        } else {
            Scan::NotFound
        }
    }

    /// Values to try, simplest first, and whether the simplest solution must be among them.
    fn candidates(&mut self, variable: Variable, facts: &[Term]) -> (Vec<Number>, bool) {
        let domain = self.terms.domain(variable);
        let range = domain.range();
        let (mut roots, mut is_complete) = self.roots(variable, facts);
        roots.extend([domain.simplest(), range.low, range.high]);
        if let Domain::Char | Domain::CharUpTo(_) = domain {
            roots.extend(Domain::CHAR_CLASSES.map(|(first, _)| Number::from(first)));
            roots.push(Domain::SURROGATES.high);
        }
        roots.sort_unstable();
        roots.dedup();
        if let Domain::Float(ty) = domain {
            let simplest = ty.simplest_between(&roots);
            roots.extend(simplest);
        }
        let mut reach = if is_complete { 1 } else { NEIGHBOURS };
        if !is_complete && range.high - range.low < SMALL_DOMAIN.into() {
            (roots, reach, is_complete) = (vec![range.low], SMALL_DOMAIN, true);
        }
        let mut ranked = Vec::new();
        for root in roots {
            let near = (-reach..=reach).map(|step| root + step.into());
            ranked.extend(
                near.filter(|&value| domain.admits(value))
                    .map(|value| (domain.rank(value), value)),
            );
        }
        ranked.sort_unstable();
        ranked.dedup();
        (
            ranked.into_iter().map(|(_, value)| value).collect(),
            is_complete,
        )
    }

    /// Where the two sides of each comparison meet, rounded down, and whether that is all of them.
    fn roots(&mut self, variable: Variable, facts: &[Term]) -> (Vec<Number>, bool) {
        let (mut roots, mut is_complete) = (Vec::new(), true);
        let (mut pieces, mut seen) = (Pieces::default(), Set::default());
        let (mut pending, mut has_classes) = (facts.to_vec(), false);
        while let Some(term) = pending.pop() {
            if !self.terms.mentions(term, variable) || !seen.insert(term) {
                continue;
            }
            let node = &self.terms[term];
            if let Op::Set(_) = node.op {
                is_complete = false;
                continue;
            }
            pending.extend_from_slice(&node.arguments);
            if let Op::InClass(_) = node.op {
                has_classes = true;
                is_complete &= self.terms[node.arguments[0]].op == Op::Variable(variable);
            }
            if !matches!(node.op, Op::Less | Op::Equal) {
                continue;
            }
            let (left, right) = (node.arguments[0], node.arguments[1]);
            let differences = self.combine(Op::Subtract, left, right, variable, &mut pieces);
            is_complete &= differences.is_some();
            for line in differences
                .into_iter()
                .flatten()
                .filter(|line| line.slope != Number::ZERO)
            {
                // An offset may be too large to negate, where its quotient is not.
                roots.push(match line.slope.is_negative() {
                    true => line.offset.divide(-line.slope).0,
                    false => -line.offset.divide(line.slope).0,
                });
            }
        }
        if has_classes {
            add_class_roots(&mut roots);
        }
        (roots, is_complete)
    }

    fn lines(&mut self, term: Term, variable: Variable, pieces: &mut Pieces) -> Option<Vec<Line>> {
        if !self.terms.mentions(term, variable) {
            let offset = self.values.value(self.terms, term);
            return offset.is_exact().then(|| {
                vec![Line {
                    slope: Number::ZERO,
                    offset,
                }]
            });
        }
        let (op, arguments) = (self.terms[term].op, &self.terms[term].arguments);
        if let Op::Variable(_) = op {
            return Some(vec![Line {
                slope: Number::ONE,
                offset: Number::ZERO,
            }]);
        } else if let Some(known) = pieces.get(&term) {
            return known.clone();
        }
        let lines = match (op, &arguments[..]) {
            (Op::Narrow(_), &[inner]) => self.lines(inner, variable, pieces),
            (Op::Add | Op::Subtract | Op::Multiply, &[a, b]) | (Op::Choose, &[_, a, b]) => {
                self.combine(op, a, b, variable, pieces)
            }
            _ => None,
        };
        pieces.insert(term, lines.clone());
        lines
    }

    fn combine(
        &mut self,
        op: Op,
        a: Term,
        b: Term,
        variable: Variable,
        pieces: &mut Pieces,
    ) -> Option<Vec<Line>> {
        let (left, right) = (
            self.lines(a, variable, pieces)?,
            self.lines(b, variable, pieces)?,
        );
        let mut lines = Vec::new();
        let mut add = |slope: Number, offset: Number| {
            if !lines.contains(&Line { slope, offset }) {
                lines.push(Line { slope, offset });
            }
            (slope.is_exact() && offset.is_exact() && lines.len() <= MAX_PIECES).then_some(())
        };
        for a in &left {
            for b in &right {
                match op {
                    Op::Add => add(a.slope + b.slope, a.offset + b.offset)?,
                    Op::Subtract => add(a.slope - b.slope, a.offset - b.offset)?,
                    Op::Choose => add(a.slope, a.offset).and(add(b.slope, b.offset))?,
                    _ if a.slope != Number::ZERO && b.slope != Number::ZERO => return None,
                    _ => add(a.slope * b.offset + b.slope * a.offset, a.offset * b.offset)?,
                }
            }
        }
        Some(lines)
    }
}
