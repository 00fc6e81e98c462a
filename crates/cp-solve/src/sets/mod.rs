//! Decides facts about sets, as facts about the sizes of their Venn regions.
//!
//! Two sets have three regions: only in `a`, only in `b`, and in both. With an unknown for the size of
//! each, `a.len() == 5 && a.is_subset(&b)` becomes `only_a + both == 5 && only_a == 0`. Any sizes
//! that fit can be filled with numbers. That is exact, and takes as long for a million members as for
//! ten.

mod simplest;
mod venn;

pub(crate) use simplest::simplest_set;
use venn::Venn;

use super::pool::VariablePool;
use crate::Unknown;
use crate::decider::{Decider, Decision};
use cp_ir::term::sets::SetOp;
use cp_ir::term::{Domain, Map, Op, Term, Terms, Variable};
use cp_ir::value::IntType;

/// How many members an input may have. Each is held in memory while a suite is made.
pub(crate) const MAX_MEMBERS: u32 = 2_000_000;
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
    pool: &'a mut VariablePool,
    counted: Vec<Counted>,
    counts: Map<(Term, IntType), Term>,
    /// What the unknowns that were brought in satisfy.
    lemmas: Vec<Term>,
}

#[derive(Default)]
pub(crate) struct SetTheory {
    /// For counts, the sizes of regions, and least and greatest members.
    pool: VariablePool,
}

impl SetTheory {
    pub(super) fn decide(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Decision, Unknown> {
        if let Some(decision) = decider.confirm(&[], facts, variables) {
            return Ok(decision);
        }
        let (mut truths, diagrams) = self.lower(decider, facts)?;
        for is_restricted in [false, true] {
            let lowered = decider.terms.facts(&truths);
            let unknowns = decider.terms.variables(&lowered);
            let mut assignment = match decider.decide_scalars(&lowered, &unknowns)? {
                Decision::Satisfiable(witness) => witness.to_vec(),
                Decision::Conflict(_) if is_restricted => break,
                Decision::Conflict(_) => return Ok(Decision::Conflict(facts.into())),
                bounded => return Ok(bounded),
            };
            let mut free = self.pool.in_use();
            free.extend_from_slice(variables);
            decider.confirm(&assignment, &[], &free);
            let build = |venn: &Venn| venn.build(&decider.terms, &mut decider.values);
            if let Some(sets) = diagrams.iter().map(build).collect::<Option<Vec<_>>>() {
                assignment.extend(sets.concat());
                let decision = decider.confirm(&assignment, facts, variables);
                return Ok(decision.expect("the sizes of the regions describe sets that fit"));
            }
            truths.extend(
                diagrams
                    .iter()
                    .map(|venn| venn.can_be_built(&mut decider.terms)),
            );
        }
        Err(Unknown(format!(
            "a set would need more than {MAX_SCATTERED} members, the limit where members are \
             tested with `%`"
        )))
    }

    /// Truths about integers that can hold exactly if `facts` can.
    fn lower(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
    ) -> Result<(Vec<Term>, Vec<Venn>), Unknown> {
        let facts = &(decider.terms).rewrite(facts, Terms::has_set_op, &mut compared_end);
        self.pool.restart();
        let mut lowering = Lowering {
            pool: &mut self.pool,
            counted: Vec::new(),
            counts: Map::default(),
            lemmas: Vec::new(),
        };
        let rule = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| {
            lowering.replacement(terms, term, arguments)
        };
        let mut truths = decider.terms.rewrite(facts, Terms::has_set_op, rule);
        truths.append(&mut lowering.lemmas);
        let mut diagrams = Vec::new();
        for counted in linked(&decider.terms, lowering.counted) {
            let (pool, known) = (&mut self.pool, truths.len());
            diagrams.push(Venn::state(
                &mut decider.terms,
                pool,
                &counted,
                &mut truths,
            )?);
            if decider.terms.has_float_arithmetic(facts)
                && overflows_numbers(&decider.terms, &truths[known..])
            {
                return Err(Unknown(
                    "float arithmetic cannot be mixed with this test of a set of 128-bit numbers"
                        .into(),
                ));
            }
        }
        Ok((truths, diagrams))
    }
}

/// Whether `lemmas` take away a size that no `Number` can negate. Z3 can, but floats are searched
/// for natively.
fn overflows_numbers(terms: &Terms, lemmas: &[Term]) -> bool {
    terms.reachable(lemmas).into_iter().any(|term| {
        let node = &terms[term];
        node.op == Op::Subtract && !node.range.low.is_exact()
    })
}

impl Lowering<'_> {
    fn replacement(&mut self, terms: &mut Terms, term: Term, arguments: &[Term]) -> Option<Term> {
        let Op::Set(op) = terms[term].op else {
            return None;
        };
        match op {
            SetOp::Has if !terms.has_free_element(term) => {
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
            let count = (self.pool).next(terms, Domain::Integer(terms[count].range));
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
        let end = (self.pool).next(terms, Domain::Integer(terms[element].range));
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
        self.lemmas.push(terms.choose(all, is_zero, is_end));
        end
    }
}

/// Says with counts how a least or greatest member compares, which saves an unknown cut.
fn compared_end(terms: &mut Terms, comparison: Term, sides: &[Term]) -> Option<Term> {
    let op = terms[comparison].op;
    if !matches!(op, Op::Less | Op::Equal) || terms.has_free_element(comparison) {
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
