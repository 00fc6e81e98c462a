//! Finds the comparisons of a condition that a user would take to have edges.

use cp_ir::condition::Conditions;
use cp_ir::layout::Scalar;
use cp_ir::term::{Domain, FloatType, Op, SequenceOp, Set, Term, Terms, Unwritten, Variable};

/// A `Less`, an `Equal`, or a fold, whose body has comparisons of its own.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    pub(super) term: Term,
    /// Whether the translation may have made it up, as it does the [`Unwritten::Steps`].
    pub(super) is_step: bool,
}

pub(super) struct Finder {
    /// The sequences whose cells have no neighbours worth trying: text, `bool`s and variants.
    labels: Vec<Variable>,
    /// Whether to look into the operands of every operation, such as `%` and `&`.
    pub(super) is_wide: bool,
}

/// One walk over a condition.
struct Walk<'a> {
    finder: &'a Finder,
    terms: &'a Terms,
    seen: Set<Term>,
    found: Vec<Comparison>,
    /// Operations that only a wide search looks into, once it has found all the rest.
    postponed: Vec<Term>,
}

impl Finder {
    pub(super) fn new(conditions: &Conditions, is_wide: bool) -> Finder {
        let mut labels = Vec::new();
        for layout in conditions.layouts.iter().flatten() {
            layout.for_each_variable(&mut |variable, scalar| {
                let is_label = matches!(scalar, Scalar::Bool | Scalar::Enum(_) | Scalar::Tag(_));
                let info = conditions.terms.sequence_info(variable);
                labels.extend(info.filter(|it| it.is_text || is_label).map(|_| variable));
            });
        }
        Finder { labels, is_wide }
    }

    pub(super) fn comparisons(&self, terms: &Terms, truth: Term) -> Vec<Comparison> {
        let mut walk = Walk {
            finder: self,
            terms,
            seen: Set::default(),
            found: Vec::new(),
            postponed: Vec::new(),
        };
        walk.visit(truth, false);
        while let Some(operation) = walk.postponed.pop().filter(|_| self.is_wide) {
            for &operand in &terms[operation].arguments {
                walk.visit(operand, true);
            }
        }
        walk.found
    }

    fn compares_labels(&self, terms: &Terms, comparison: Term) -> bool {
        let is_label = |&side: &Term| match terms[side].op {
            Op::Sequence(SequenceOp::Cell) => matches!(
                terms[terms[side].arguments[0]].op,
                Op::Sequence(SequenceOp::Unknown(sequence)) if self.labels.contains(&sequence)
            ),
            op => op == Op::Sequence(SequenceOp::Part),
        };
        terms[comparison].arguments.iter().any(is_label)
    }
}

impl Walk<'_> {
    fn visit(&mut self, term: Term, mut is_step: bool) {
        if !self.seen.insert(term) {
            return;
        }
        let (terms, node) = (self.terms, &self.terms[term]);
        for &operand in terms.written_operands(term) {
            self.visit(operand, is_step);
        }
        match terms.unwritten_tests(term) {
            Some(Unwritten::Workings) => return,
            Some(Unwritten::Steps) => is_step = true,
            None => {}
        }
        let mut below = &node.arguments[..];
        match node.op {
            Op::Less if rules_out_nan(terms, term) => {}
            Op::Equal if self.finder.compares_labels(terms, term) => {}
            Op::Equal | Op::Less => self.found.push(Comparison { term, is_step }),
            Op::Sequence(SequenceOp::Fold(..)) => {
                return self.found.push(Comparison { term, is_step });
            }
            // Steps over characters test cells, and signed division and `abs` test a sign. The user
            // wrote neither.
            Op::Choose
                if !node.is_truth
                    && (terms.has_sequence_op(below[0]) || is_sign_test(terms, below[0])) =>
            {
                below = &below[1..];
            }
            Op::Not | Op::And | Op::Or | Op::Choose => {}
            Op::Add | Op::Subtract | Op::Multiply | Op::Narrow(_) => {}
            Op::Divide | Op::Remainder | Op::Wrapping(..) | Op::CountOnes | Op::Float(..) => {
                return self.postponed.push(term);
            }
            Op::Truth(_) | Op::Constant(_) | Op::Variable(_) => return,
            Op::InClass(_) | Op::Set(_) | Op::Sequence(_) => return,
        }
        for &argument in below {
            self.visit(argument, is_step);
        }
    }
}

/// Whether a side of `comparison` may be the code of a float.
pub(super) fn involves_floats(terms: &Terms, comparison: Term) -> bool {
    let is_float = |&variable: &Variable| matches!(terms.domain(variable), Domain::Float(_));
    terms.has_float_op(comparison) || terms[comparison].variables.iter().any(is_float)
}

/// Each comparison of floats has such tests, whose edges are the limits of the type.
fn rules_out_nan(terms: &Terms, comparison: Term) -> bool {
    let [low, high] = [0, 1].map(|side| terms.as_constant(terms[comparison].arguments[side]));
    let is_bound = |ty: FloatType| low == Some(ty.ordered().high) || high == Some(ty.ordered().low);
    involves_floats(terms, comparison) && (is_bound(FloatType::F32) || is_bound(FloatType::F64))
}

fn is_sign_test(terms: &Terms, term: Term) -> bool {
    let node = &terms[term];
    match node.op {
        Op::Not => is_sign_test(terms, node.arguments[0]),
        Op::Less => node.arguments[1] == Term::ZERO,
        _ => false,
    }
}
