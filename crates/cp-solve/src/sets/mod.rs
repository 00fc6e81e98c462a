//! Decides facts about sets, as facts about the sizes of their Venn regions.
//!
//! That is exact, and takes as long for a million members as for ten.

mod simplest;
mod venn;

use venn::Venn;

use super::decide::Verdict;
use super::spares::Spares;
use super::{Solver, Unknown};
use cp_ir::term::sets::SetOp;
use cp_ir::term::{Domain, Map, Op, Term, Terms, Variable};
use cp_ir::value::IntType;

/// How many members an input may have. Each is held in memory while a suite is made.
const MAX_MEMBERS: u32 = 2_000_000;
/// The same where a condition takes remainders, so that members may have to stand apart.
const MAX_SCATTERED: u32 = 20_000;

/// An unknown that stands for how many numbers fit a description.
#[derive(Clone, Copy)]
struct Counted {
    count: Term,
    description: Term,
    ty: IntType,
}

/// Takes the operations on sets out of facts.
struct Lowering<'a> {
    spares: &'a mut Spares,
    counted: Vec<Counted>,
    counts: Map<(Term, IntType), Term>,
    /// What the unknowns that were brought in satisfy.
    laws: Vec<Term>,
}

impl Solver {
    /// Whether `facts` have an operation on sets, which they may without a set variable.
    pub(super) fn needs_sets(&self, facts: &[Term]) -> bool {
        facts.iter().any(|&fact| self.terms[fact].has_sets)
    }

    pub(super) fn decide_sets(
        &mut self,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Verdict, Unknown> {
        if let Some(verdict) = self.confirm(&[], facts, variables) {
            return Ok(verdict);
        }
        let (mut truths, diagrams) = self.lower_sets(facts)?;
        for is_restricted in [false, true] {
            let lowered = self.terms.facts(&truths);
            let unknowns = self.terms.variables(&lowered);
            let mut assignment = match self.ask_z3(&lowered, &unknowns)? {
                Verdict::Satisfiable(witness) => witness.to_vec(),
                Verdict::Conflict(_) if is_restricted => break,
                Verdict::Conflict(_) => return Ok(Verdict::Conflict(facts.into())),
                bounded => return Ok(bounded),
            };
            let mut free = self.memory.spares.in_use(PURPOSE);
            free.extend_from_slice(variables);
            self.confirm(&assignment, &[], &free);
            let build = |venn: &Venn| venn.build(&self.terms, &mut self.values);
            if let Some(sets) = diagrams.iter().map(build).collect::<Option<Vec<_>>>() {
                assignment.extend(sets.concat());
                let verdict = self.confirm(&assignment, facts, variables);
                return Ok(verdict.expect("the sizes of the regions describe sets that fit"));
            }
            truths.extend(
                diagrams
                    .iter()
                    .map(|venn| venn.can_be_built(&mut self.terms)),
            );
        }
        Err(Unknown(format!(
            "a set would need more than {MAX_SCATTERED} members, the limit where members are \
             tested with `%`"
        )))
    }

    /// Truths about integers that can hold exactly if `facts` can.
    fn lower_sets(&mut self, facts: &[Term]) -> Result<(Vec<Term>, Vec<Venn>), Unknown> {
        let facts = &(self.terms).rewrite(facts, |node| node.has_sets, &mut compared_end);
        self.memory.spares.restart(PURPOSE);
        let mut lowering = Lowering {
            spares: &mut self.memory.spares,
            counted: Vec::new(),
            counts: Map::default(),
            laws: Vec::new(),
        };
        let rule = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| {
            lowering.replacement(terms, term, arguments)
        };
        let mut truths = self.terms.rewrite(facts, |node| node.has_sets, rule);
        truths.append(&mut lowering.laws);
        let mut diagrams = Vec::new();
        for counted in linked(&self.terms, lowering.counted) {
            let (spares, known) = (&mut self.memory.spares, truths.len());
            diagrams.push(Venn::state(&mut self.terms, spares, &counted, &mut truths)?);
            if self.terms.has_float_arithmetic(facts) && self.passes_numbers(&truths[known..]) {
                return Err(Unknown(
                    "float arithmetic cannot be mixed with this test of a set of 128-bit numbers"
                        .into(),
                ));
            }
        }
        Ok((truths, diagrams))
    }

    /// Whether `laws` take away a size that no `Number` can negate. Z3 can, but floats are searched
    /// for natively.
    fn passes_numbers(&self, laws: &[Term]) -> bool {
        self.terms.reachable(laws).into_iter().any(|term| {
            let node = &self.terms[term];
            node.op == Op::Subtract && !node.range.low.is_exact()
        })
    }
}

const PURPOSE: &str = "sets";

impl Lowering<'_> {
    fn replacement(&mut self, terms: &mut Terms, term: Term, arguments: &[Term]) -> Option<Term> {
        let Op::Set(op) = terms[term].op else {
            return None;
        };
        match op {
            SetOp::Has if !terms[term].describes => {
                Some(self.has(terms, arguments[0], arguments[1]))
            }
            SetOp::Element(_) | SetOp::Has => None,
            SetOp::Count(ty) => Some(self.count(terms, arguments[0], ty)),
            SetOp::First(ty) => Some(self.end(terms, arguments[0], ty, false)),
            SetOp::Last(ty) => Some(self.end(terms, arguments[0], ty, true)),
        }
    }

    fn count(&mut self, terms: &mut Terms, description: Term, ty: IntType) -> Term {
        let description = terms.without_promises(description);
        let count = terms.count(description, ty);
        if terms.as_constant(count).is_some() {
            return count;
        }
        *self.counts.entry((description, ty)).or_insert_with(|| {
            let count = (self.spares).next(terms, PURPOSE, Domain::Integer(terms[count].range));
            self.counted.push(Counted {
                count,
                description,
                ty,
            });
            count
        })
    }

    /// Whether `number` fits `description`.
    fn fits(&mut self, terms: &mut Terms, description: Term, number: Term, ty: IntType) -> Term {
        let element = terms.element(ty);
        let is_number = terms.equal(element, number);
        let both = terms.and(description, is_number);
        let count = self.count(terms, both, ty);
        terms.less(Term::ZERO, count)
    }

    fn has(&mut self, terms: &mut Terms, set: Term, number: Term) -> Term {
        let ty = terms.member_type(set).expect("a set variable");
        let members = terms.members_of(set, ty);
        self.fits(terms, members, number, ty)
    }

    fn end(&mut self, terms: &mut Terms, description: Term, ty: IntType, last: bool) -> Term {
        let element = terms.element(ty);
        let end = (self.spares).next(terms, PURPOSE, Domain::Integer(terms[element].range));
        let beyond = match last {
            true => terms.less(end, element),
            false => terms.less(element, end),
        };
        let beyond = terms.and(description, beyond);
        let [all, beyond] = [description, beyond].map(|part| {
            let count = self.count(terms, part, ty);
            terms.equal(count, Term::ZERO)
        });
        let fits = self.fits(terms, description, end, ty);
        let (is_end, is_zero) = (terms.and(fits, beyond), terms.equal(end, Term::ZERO));
        self.laws.push(terms.choose(all, is_zero, is_end));
        end
    }
}

/// Says with counts how a least or greatest member compares, which saves an unknown cut.
fn compared_end(terms: &mut Terms, comparison: Term, sides: &[Term]) -> Option<Term> {
    let op = terms[comparison].op;
    if !matches!(op, Op::Less | Op::Equal) || terms[comparison].describes {
        return None;
    }
    let (side, ty, last) = (0..2).find_map(|side| match terms[sides[side]].op {
        Op::Set(SetOp::First(ty)) => Some((side, ty, false)),
        Op::Set(SetOp::Last(ty)) => Some((side, ty, true)),
        _ => None,
    })?;
    let (description, other) = (terms[sides[side]].arguments[0], sides[1 - side]);
    let element = terms.element(ty);
    let (below, above) = (terms.less(element, other), terms.less(other, element));
    let (beyond, short) = if last { (above, below) } else { (below, above) };
    let [exceeds, reaches] = [beyond, terms.not(short)].map(|place| {
        let there = terms.and(description, place);
        terms.some_fits(there, ty)
    });
    let answer = match op {
        Op::Equal => terms.without(reaches, exceeds),
        _ if last == (side == 1) => exceeds,
        _ => terms.not(reaches),
    };
    let mut with_zero = sides.to_vec();
    with_zero[side] = Term::ZERO;
    let (is_empty, if_empty) = (terms.none_fits(description, ty), terms.make(op, with_zero));
    Some(terms.choose(is_empty, if_empty, answer))
}

/// Groups the counts that share sets. Sets that never meet need no common regions.
fn linked(terms: &Terms, counted: Vec<Counted>) -> Vec<Vec<Counted>> {
    let mut groups: Vec<(Vec<Term>, Vec<Counted>)> = Vec::new();
    for one in counted {
        let own = terms.shape(one.description).sets;
        let (mut sets, mut members) = (own.clone(), vec![one]);
        for (more, others) in
            groups.extract_if(.., |(sets, _)| own.iter().any(|s| sets.contains(s)))
        {
            sets.extend(more);
            members.extend(others);
        }
        groups.push((sets, members));
    }
    groups.into_iter().map(|(_, members)| members).collect()
}
