//! Where a part of a condition is reached, and where it decides the whole.
//!
//! In `a > 0 && b < 10 && c == 1`, the part `b < 10` is *reached* where `a > 0`. It *decides* where
//! also `c == 1`: only there does another answer from it give the condition another answer.

use cp_ir::term::{Fold, Loop, Map, Op, Set, Term, Terms};

/// Holds where evaluating `whole` evaluates `part`.
///
/// The operands of `And` and `Or` are sorted by age, which for the terms of the translation is
/// nearly always the order in which they were written.
pub(super) fn reaches(terms: &mut Terms, whole: Term, part: Term) -> Term {
    let truth = reaches_within(terms, whole, part, &mut Map::default());
    where_meaningful(terms, truth)
}

fn reaches_within(terms: &mut Terms, term: Term, part: Term, done: &mut Map<Term, Term>) -> Term {
    if term == part || terms[term].depth <= terms[part].depth {
        return Term::truth(term == part);
    } else if let Some(&known) = done.get(&term) {
        return known;
    }
    let (op, arguments) = (terms[term].op, terms[term].arguments.clone());
    let mut each = Vec::new();
    for &argument in &arguments {
        each.push(reaches_within(terms, argument, part, done));
    }
    let truth = match op {
        Op::And | Op::Or => {
            let mut ways = Vec::new();
            for (position, &here) in each.iter().enumerate().filter(|it| *it.1 != Term::FALSE) {
                let earlier = arguments[..position].iter().copied();
                let goes_on = match op {
                    Op::And => terms.all(earlier),
                    _ => {
                        let stops = terms.any(earlier);
                        terms.not(stops)
                    }
                };
                ways.push(terms.and(goes_on, here));
            }
            terms.any(ways)
        }
        Op::Choose => {
            let in_branch = terms.choose(arguments[0], each[1], each[2]);
            terms.or(each[0], in_branch)
        }
        // Its body has no value outside it.
        _ if terms.as_loop(term).is_some() => Term::truth(each.iter().any(|&it| it != Term::FALSE)),
        _ => terms.any(each),
    };
    done.insert(term, truth);
    truth
}

/// Holds where the answer of the truth `part` decides that of `whole`.
pub(super) fn decides(terms: &mut Terms, whole: Term, part: Term) -> Term {
    tells_apart(terms, whole, part, [Term::TRUE, Term::FALSE])
}

/// Holds where the answer of `test`, in the body of `fold`, for its first item decides `whole`.
///
/// Items that equal the first share its answer, as the bytes of one character must.
pub(super) fn first_item_decides(terms: &mut Terms, whole: Term, fold: Term, test: Term) -> Term {
    let parts = terms.as_loop(fold).expect("a fold");
    let is_like_first = is_like_first(terms, parts, test);
    let outcomes = [Term::TRUE, Term::FALSE].map(|answer| {
        if (parts.kind, answer) == (Fold::Any, Term::TRUE) {
            return Term::TRUE;
        }
        let forced = terms.choose(is_like_first, answer, test);
        let body = replace(terms, parts.body, test, forced, &mut Map::default());
        terms.fold(Loop { body, ..parts })
    });
    if parts.kind != Fold::Any {
        return tells_apart(terms, whole, fold, outcomes);
    }
    // The same, in parts that are decided one by one.
    let each = [decides(terms, whole, fold), terms.not(outcomes[1])];
    let truth = terms.all(each);
    where_meaningful(terms, truth)
}

/// Holds where `whole` depends on whether the `count` of a set's members takes in `number`.
pub(super) fn member_decides(terms: &mut Terms, whole: Term, count: Term, number: Term) -> Term {
    let is_counted = terms.fits(terms[count].arguments[0], number);
    let own = terms.indicator(is_counted);
    let others = terms.subtract(count, own);
    let outcomes = [others, terms.add(others, Term::ONE)];
    tells_apart(terms, whole, count, outcomes)
}

/// Holds at the indices of `fold` where `test` reads the same cells as at the first.
fn is_like_first(terms: &mut Terms, fold: Loop, test: Term) -> Term {
    let (mut pending, mut same) = (vec![test], Vec::new());
    let mut seen = Set::default();
    while let Some(term) = pending.pop() {
        if !terms.mentions(term, fold.index) || !seen.insert(term) {
            continue;
        } else if let Op::Sequence(_) = terms[term].op {
            let first = terms.at(term, fold.index, fold.start);
            same.push(terms.equal(term, first));
        } else {
            pending.extend_from_slice(&terms[term].arguments);
        }
    }
    terms.all(same)
}

/// Holds where `whole` differs between the two `outcomes` of `part`.
fn tells_apart(terms: &mut Terms, whole: Term, part: Term, outcomes: [Term; 2]) -> Term {
    let [a, b] = outcomes.map(|outcome| replace(terms, whole, part, outcome, &mut Map::default()));
    let differs = terms.differs(a, b);
    where_meaningful(terms, differs)
}

fn where_meaningful(terms: &mut Terms, truth: Term) -> Term {
    let is_meaningful = terms.is_meaningful(truth);
    terms.and(is_meaningful, truth)
}

fn replace(
    terms: &mut Terms,
    term: Term,
    old: Term,
    new: Term,
    done: &mut Map<Term, Term>,
) -> Term {
    if term == old {
        return new;
    } else if terms[term].depth <= terms[old].depth {
        return term;
    } else if let Some(&result) = done.get(&term) {
        return result;
    }
    let mut arguments = terms[term].arguments.clone();
    for argument in &mut arguments {
        *argument = replace(terms, *argument, old, new, done);
    }
    let result = match arguments == terms[term].arguments {
        true => term,
        false => terms.make(terms[term].op, arguments),
    };
    done.insert(term, result);
    result
}
