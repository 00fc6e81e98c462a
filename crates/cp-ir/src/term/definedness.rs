//! Where a term has a value of its own, apart from the tests that guard it in its condition.
//!
//! Past the end of a sequence, after an overflow or in a division by zero, the evaluator and the solver
//! need not agree.

use super::{Fold, Loop, Map, Op, SequenceOp, Term, Terms, Variable};

/// The index and the end of each fold around a term.
type Folds = Vec<(Variable, Term)>;

impl Terms {
    /// True where no such operation decides the value of `term`. It depends on none itself.
    pub fn is_meaningful(&mut self, term: Term) -> Term {
        self.meaningful_in(term, &mut Folds::new(), &mut Map::default())
    }

    fn meaningful_in(&mut self, term: Term, folds: &mut Folds, done: &mut Map<Term, Term>) -> Term {
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let (op, arguments) = (self[term].op, self[term].arguments.clone());
        let fold = self.as_loop(term);
        let outer = fold.map_or(arguments.clone(), |it| vec![it.start, it.end, it.extra]);
        let mut each = Vec::new();
        for &argument in &outer {
            each.push(self.meaningful_in(argument, folds, done));
        }
        let all = self.all(each.iter().copied());
        let truth = match op {
            _ if self.has_free_element(term) => all,
            Op::Choose => {
                let branch = self.choose(arguments[0], each[1], each[2]);
                self.and(each[0], branch)
            }
            Op::And | Op::Or if all != Term::TRUE => {
                let mut ways = vec![all];
                for (&part, is_meaningful) in arguments.iter().zip(each) {
                    let settles = if op == Op::Or { part } else { self.not(part) };
                    ways.push(self.and(is_meaningful, settles));
                }
                self.any(ways)
            }
            _ => {
                let own = match fold {
                    Some(fold) => self.is_meaningful_throughout(fold, folds),
                    None => self.is_in_domain(op, &arguments, folds),
                };
                self.and(all, own)
            }
        };
        done.insert(term, truth);
        truth
    }

    fn is_meaningful_throughout(&mut self, fold: Loop, folds: &mut Folds) -> Term {
        folds.push((fold.index, fold.end));
        let mut done = Map::default();
        let each = [fold.body, fold.step].map(|term| self.meaningful_in(term, folds, &mut done));
        folds.pop();
        let both = self.all(each);
        let fails = self.not(both);
        let somewhere = self.fold(Loop::new(
            Fold::Any,
            fold.index,
            fold.start,
            fold.end,
            fails,
        ));
        self.not(somewhere)
    }

    fn is_in_domain(&mut self, op: Op, arguments: &[Term], folds: &Folds) -> Term {
        match op {
            Op::Divide | Op::Remainder => {
                let is_zero = self.is(arguments[1], 0);
                self.not(is_zero)
            }
            Op::Narrow(range) => self.within(arguments[0], range),
            Op::Sequence(SequenceOp::Cell | SequenceOp::Part) => {
                let Op::Sequence(SequenceOp::Unknown(sequence)) = self[arguments[0]].op else {
                    return Term::TRUE;
                };
                if let Some(read) = self.pool_read(sequence, arguments[1]) {
                    return self.is_within_item(&read);
                }
                let length = self
                    .sequence_info(sequence)
                    .expect("a declared sequence")
                    .length;
                let (length, place) = (self.variable(length), arguments[1]);
                let around =
                    (folds.iter().rev()).find(|(index, _)| self[place].op == Op::Variable(*index));
                match around {
                    Some(&(_, end)) if self.precedes(length, end) == Term::FALSE => Term::TRUE,
                    _ => self.is_between(Term::ZERO, place, length),
                }
            }
            _ => Term::TRUE,
        }
    }
}
