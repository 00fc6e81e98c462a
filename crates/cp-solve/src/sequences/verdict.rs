//! Decides facts by the cheapest means: a guess, automata, and then plans in turn with proofs.

use std::rc::Rc;

use super::guess::guess_simplest;
use super::lemmas::Depth;
use super::plan::{Plan, lengths_of_sequences, multiplies_items, short_plans, tiny_plan};
use super::{Attempt, Fit, SequenceTheory};
use crate::decider::{Decider, Decision};
use crate::facts::independent_groups;
use crate::{Bound, Unknown};
use cp_ir::term::{Domain, Term, Terms, Variable};

/// The most terms that a spare plan may come to. Past that, Z3 takes seconds to rule one out.
const MAX_SPARE_TERMS: usize = 5_000;
/// A term counts this many times where text need not be ASCII.
const WIDE_WEIGHT: usize = 3;

/// A proof about this many is small enough as it is.
const FEW_FOLDS: usize = 3;

/// How far a search has got.
struct Progress<'a> {
    facts: &'a [Term],
    variables: &'a [Variable],
    /// `excluded` have no solution with sequences up to this length.
    searched: usize,
    excluded: Vec<Term>,
}

/// A plan that fits, or else the decision.
type Verdict = Result<Fit, Decision>;

impl SequenceTheory {
    pub(super) fn search(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Verdict, Unknown> {
        if let Some(guess) = guess_simplest(decider, facts, variables) {
            return Ok(Err(Decision::Satisfiable(guess)));
        } else if let Some(decision) = self.decide_natively(decider, facts) {
            return Ok(Err(decision));
        }
        let progress = &mut Progress {
            facts,
            variables,
            searched: 0,
            excluded: Vec::new(),
        };
        let is_optional = facts.iter().any(|fact| decider.optional.contains(fact));
        if let Some(plan) = tiny_plan(&decider.terms, facts, variables) {
            match self.attempt(decider, plan.clone(), facts, variables, usize::MAX)? {
                Attempt::Fits(fit) => return Ok(Ok(fit)),
                _ if is_optional => {
                    // Only a fact without products can send the search on to longer inputs.
                    let mut plain = facts.to_vec();
                    plain.retain(|&fact| !multiplies_items(&decider.terms, &[fact]));
                    if let Attempt::Fits(_) =
                        self.attempt(decider, plan, &plain, variables, usize::MAX)?
                    {
                        return Ok(Err(Decision::NoneWithin(Bound::Length(0))));
                    }
                }
                _ => {}
            }
        }
        let short = short_plans(&decider.terms, variables);
        for (number, plan) in short.iter().enumerate() {
            let mut attempt = self.attempt(decider, plan.clone(), facts, variables, usize::MAX)?;
            if short.len() == 1 && !is_optional {
                attempt = self.with_fewer_culprits(decider, plan, attempt, variables)?;
            }
            let is_explained =
                matches!(&attempt, Attempt::Fails(culprits, _) if culprits.len() < facts.len());
            if let Some(verdict) = self.conclude(decider, progress, attempt)? {
                return Ok(verdict);
            } else if number == 0
                && !is_explained
                && let Some(conflict) = self.refute_longer(decider, progress, Depth::Alone)?
            {
                return Ok(Err(conflict));
            }
        }
        let series = self.long_plans(decider, facts, variables)?;
        let is_too_long = series.needed.is_empty() && series.spare.is_empty();
        for plan in series.needed {
            let attempt = self.attempt(decider, plan, facts, variables, usize::MAX)?;
            if let Some(verdict) = self.conclude(decider, progress, attempt)? {
                return Ok(verdict);
            }
        }
        if !is_optional
            && let Some(verdict) = self.try_spare_plans(decider, progress, series.spare)?
        {
            return Ok(verdict);
        }
        let is_too_long = is_too_long
            && self
                .relaxation
                .least_lengths(decider, facts, variables)?
                .is_none();
        Ok(Err(Decision::NoneWithin(match is_too_long {
            true => Bound::LengthLimit,
            false => Bound::Length(progress.searched),
        })))
    }

    /// Tries proofs, and those of `plans` that are small enough. So sizes bound the effort, and not time.
    fn try_spare_plans(
        &mut self,
        decider: &mut Decider,
        progress: &mut Progress<'_>,
        plans: Vec<Plan>,
    ) -> Result<Option<Verdict>, Unknown> {
        let (facts, variables) = (progress.facts, progress.variables);
        // Nothing calls for a longer input, so a conflict is the likelier.
        for depth in [Depth::Alone, Depth::Applied] {
            if let Some(conflict) = self.refute_longer(decider, progress, depth)? {
                return Ok(Some(Err(conflict)));
            }
        }
        let has_text = short_plans(&decider.terms, variables).len() > 1;
        let (mut too_large, mut asked) = (Vec::new(), Vec::new());
        for plan in plans {
            let is_wide = has_text && plan.alphabets.cells != Domain::ASCII;
            let whole = Progress {
                searched: plan.complete_up_to(),
                excluded: Vec::new(),
                ..*progress
            };
            let most = if too_large.iter().any(|smaller| plan.includes(smaller)) {
                0
            } else if !has_text
                || whole.searched > progress.searched
                    && self.refute_longer(decider, &whole, Depth::Alone)?.is_some()
            {
                // This plan would settle it.
                MAX_SPARE_TERMS
            } else if plan.alphabets.cells == Domain::Char && asked.contains(&plan.forms) {
                // All of Unicode is slow at any size. It is for what Latin-1 plainly cannot give.
                continue;
            } else {
                // Text has many plans, and each that Z3 has ruled out makes an input less likely.
                MAX_SPARE_TERMS / if is_wide { WIDE_WEIGHT } else { 1 } / (asked.len() + 1)
            };
            let attempt = self.attempt(decider, plan.clone(), facts, variables, most)?;
            let is_first = asked.is_empty() && !matches!(attempt, Attempt::Refuted(..));
            match attempt {
                Attempt::Refuted(..) => {}
                Attempt::TooLarge => {
                    asked.push(plan.forms.clone());
                    too_large.push(plan);
                }
                _ => asked.push(plan.forms),
            }
            if let Some(verdict) = self.conclude(decider, progress, attempt)? {
                return Ok(Some(verdict));
            } else if is_first
                && let Some(conflict) = self.refute_longer(decider, progress, Depth::Thorough)?
            {
                return Ok(Some(Err(conflict)));
            }
        }
        Ok(self
            .refute_longer(decider, progress, Depth::Thorough)?
            .map(Err))
    }

    /// `attempt`, without the folds that its plan fails without too. Proofs grow quickly with each.
    fn with_fewer_culprits(
        &mut self,
        decider: &mut Decider,
        plan: &Plan,
        attempt: Attempt,
        variables: &[Variable],
    ) -> Result<Attempt, Unknown> {
        let Attempt::Fails(mut culprits, mut reach) = attempt else {
            return Ok(attempt);
        };
        let is_fold = |&term: &Term| decider.terms.as_loop(term).is_some();
        let mut folds = culprits.clone();
        folds.retain(|&fact| decider.terms.reachable(&[fact]).iter().any(is_fold));
        for &fold in folds.iter().filter(|_| folds.len() > FEW_FOLDS) {
            let others = Vec::from_iter(culprits.iter().copied().filter(|&it| it != fold));
            if others.len() < culprits.len()
                && let Attempt::Fails(fewer, further) =
                    self.attempt(decider, plan.clone(), &others, variables, usize::MAX)?
            {
                (culprits, reach) = (fewer, further);
            }
        }
        Ok(Attempt::Fails(culprits, reach))
    }

    /// The verdict that `attempt` leads to, if any.
    fn conclude(
        &mut self,
        decider: &mut Decider,
        progress: &mut Progress<'_>,
        attempt: Attempt,
    ) -> Result<Option<Verdict>, Unknown> {
        let (culprits, reach) = match attempt {
            Attempt::Fits(fit) => return Ok(Some(Ok(fit))),
            Attempt::TooLarge => return Ok(None),
            Attempt::Refuted(culprits, reach) | Attempt::Fails(culprits, reach) => {
                (culprits, reach)
            }
        };
        // If only some facts ruled the plan out, they are decided alone, which is quicker.
        if culprits.len() < progress.facts.len()
            && let Some(core) = self.conflict_among(decider, &culprits)?
        {
            return Ok(Some(Err(Decision::Conflict(core))));
        } else if reach > progress.searched {
            (progress.searched, progress.excluded) = (reach, culprits);
        }
        Ok(None)
    }

    /// The conflict, if lemmas show that no longer sequences than those searched can do.
    fn refute_longer(
        &mut self,
        decider: &mut Decider,
        progress: &Progress<'_>,
        depth: Depth,
    ) -> Result<Option<Decision>, Unknown> {
        let longer = match progress.searched {
            0 => Term::TRUE,
            searched => is_longer_than(&mut decider.terms, searched, progress.variables),
        };
        let core = self
            .relaxation
            .refute(decider, progress.facts, longer, depth)?;
        let core = core.map(|core| {
            decider
                .terms
                .facts(&[&core[..], &progress.excluded].concat())
        });
        Ok(core.map(|core| Decision::Conflict(core.into())))
    }

    /// A conflict among `culprits` alone. No input is made for them: without the facts that guard
    /// them, they may read past the end of a sequence.
    fn conflict_among(
        &mut self,
        decider: &mut Decider,
        culprits: &[Term],
    ) -> Result<Option<Rc<[Term]>>, Unknown> {
        for group in independent_groups(&decider.terms, culprits.to_vec()) {
            if !self.culprits.contains_key(&group) {
                let variables = decider.terms.variables(&group);
                let decision = match decider.terms.has_sequences(&group) {
                    true => self.search(decider, &group, &variables)?.err(),
                    false => Some(decider.decide(&group)?),
                };
                let core = match decision {
                    Some(Decision::Conflict(core)) => Some(core),
                    _ => None,
                };
                self.culprits.insert(group.clone(), core);
            }
            if let Some(core) = &self.culprits[&group] {
                return Ok(Some(Rc::clone(core)));
            }
        }
        Ok(None)
    }
}

fn is_longer_than(terms: &mut Terms, length: usize, variables: &[Variable]) -> Term {
    let (limit, mut each) = (terms.constant(length), Vec::new());
    for length in lengths_of_sequences(terms, variables) {
        let length = terms.variable(length);
        each.push(terms.less(limit, length));
    }
    terms.any(each)
}
