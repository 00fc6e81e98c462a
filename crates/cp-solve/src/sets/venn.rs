//! The sizes of the Venn regions of some sets, up to each cut and for each remainder.
//!
//! A region is a bit mask of the sets that hold its numbers. Region 0 is what the others leave.
//!
//! To count the members of `a: BTreeSet<u8>` above 9, there are two prefixes, `..=9` and `..=255`.
//! Each has an unknown for how many of its numbers are in `a`: at most 10, and at most 246 more. The
//! count is their difference. A test of `x % 3` would split each unknown in three.

use super::{Counted, MAX_SCATTERED};
use crate::Unknown;
use crate::pool::VariablePool;
use cp_ir::term::sets::{Cut, Members, capacity, common_period, with_remainder};
use cp_ir::term::{Datum, Domain, Evaluator, Map, Number, Op, Range, Term, Terms, Variable};
use cp_ir::value::IntType;

/// How many sizes one question may need.
const MAX_SIZES: usize = 8_192;

/// The numbers up to and including `end`.
struct Prefix {
    end: Term,
    /// By remainder, how many of them each region has.
    sizes: Vec<Vec<Term>>,
    /// By remainder, how many there are, and how many of them are in any set.
    slots: Vec<Term>,
    taken: Vec<Term>,
}

pub(super) struct Venn {
    ty: IntType,
    sets: Vec<Term>,
    period: u32,
    /// The first is the whole type.
    prefixes: Vec<Prefix>,
}

impl Venn {
    /// Adds to `lemmas` what ties each of `counted` to the sizes, and the sizes to each other.
    pub(super) fn state(
        terms: &mut Terms,
        pool: &mut VariablePool,
        counted: &[Counted],
        lemmas: &mut Vec<Term>,
    ) -> Result<Venn, Unknown> {
        let shapes: Vec<_> = counted.iter().map(|c| terms.shape(c.description)).collect();
        let mut venn = Venn {
            ty: counted[0].ty,
            sets: shapes.iter().flat_map(|shape| shape.sets.clone()).collect(),
            period: shapes.iter().map(|s| s.period).fold(1, common_period),
            prefixes: Vec::new(),
        };
        venn.sets.sort_unstable();
        venn.sets.dedup();
        let mut ends = vec![terms.constant(Range::of(venn.ty).high)];
        let mut places = Vec::new();
        for shape in &shapes {
            let mut own: Vec<usize> = (shape.cuts.iter())
                .map(|&cut| place_of(venn.end_at(terms, cut), &mut ends))
                .filter(|&place| place > 0)
                .collect();
            own.sort_unstable();
            own.dedup();
            places.push(own);
        }
        let regions = 1usize << venn.sets.len().min(32);
        if (regions * ends.len()).saturating_mul(venn.period as usize) > MAX_SIZES {
            return Err(Unknown(format!(
                "{} sets that meet, {} bounds on members and remainders by {} would need more than \
                 {MAX_SIZES} sizes of regions",
                venn.sets.len(),
                ends.len() - 1,
                venn.period
            )));
        }
        venn.add_prefixes(terms, pool, &ends, lemmas);
        for set in 0..venn.sets.len() {
            let (size, most) = (venn.size_of(terms, set), terms.constant(capacity(venn.ty)));
            lemmas.push(terms.at_most(size, most));
        }
        for (one, places) in counted.iter().zip(places) {
            let count = venn.count(terms, one.description, &places);
            lemmas.push(terms.equal(one.count, count));
        }
        Ok(venn)
    }

    /// The last number before `cut`. One that divides nothing is moved to the end of the type.
    fn end_at(&self, terms: &mut Terms, cut: Cut) -> Term {
        let whole = Range::of(self.ty);
        let shift = terms.constant(cut.is_below);
        let (end, last) = (terms.subtract(cut.term, shift), terms.constant(whole.high));
        let is_within = terms.within(end, whole);
        let end = terms.choose(is_within, end, last);
        terms.narrow(end, whole)
    }

    /// A prefix with a constant end is the one before it and a stretch of its own, which Z3 solves
    /// faster than unknowns that must ascend.
    fn add_prefixes(
        &mut self,
        terms: &mut Terms,
        pool: &mut VariablePool,
        ends: &[Term],
        lemmas: &mut Vec<Term>,
    ) {
        let mut order: Vec<usize> = (0..ends.len()).collect();
        order.sort_by_key(|&place| terms.as_constant(ends[place]));
        let mut made: Vec<(usize, Prefix)> = Vec::new();
        for place in order {
            let earlier = made.last().map(|(_, prefix)| prefix);
            let before = earlier.filter(|prefix| terms.as_constant(prefix.end).is_some());
            let prefix = self.prefix(terms, pool, ends[place], before, lemmas);
            for (_, other) in &made {
                if terms.as_constant(other.end).is_none() {
                    lemmas.extend([nests(terms, other, &prefix), nests(terms, &prefix, other)]);
                }
            }
            made.push((place, prefix));
        }
        made.sort_by_key(|&(place, _)| place);
        self.prefixes = made.into_iter().map(|(_, prefix)| prefix).collect();
    }

    fn prefix(
        &self,
        terms: &mut Terms,
        pool: &mut VariablePool,
        end: Term,
        before: Option<&Prefix>,
        lemmas: &mut Vec<Term>,
    ) -> Prefix {
        let domain = Domain::Integer(Range::new(0, capacity(self.ty)));
        let (mut sizes, mut slots, mut taken) = (Vec::new(), Vec::new(), Vec::new());
        for remainder in 0..self.period as usize {
            let mut own = vec![Term::ZERO];
            own.extend((1..1 << self.sets.len()).map(|_| pool.next(terms, domain)));
            let (all, mut used) = (self.slots(terms, end, remainder as u32), sum(terms, &own));
            let room = before.map_or(all, |before| terms.subtract(all, before.slots[remainder]));
            lemmas.push(terms.at_most(used, room));
            if let Some(before) = before {
                for (size, &earlier) in own.iter_mut().zip(&before.sizes[remainder]) {
                    *size = terms.add(earlier, *size);
                }
                used = terms.add(before.taken[remainder], used);
            }
            own[0] = terms.subtract(all, used);
            sizes.push(own);
            slots.push(all);
            taken.push(used);
        }
        Prefix {
            end,
            sizes,
            slots,
            taken,
        }
    }

    /// How many numbers of the type up to `end` leave `remainder`.
    fn slots(&self, terms: &mut Terms, end: Term, remainder: u32) -> Term {
        let all = with_remainder(Range::of(self.ty), self.period, remainder);
        let Some(first) = all.map(|all| terms.constant(all.low)) else {
            return Term::ZERO;
        };
        // All remainders share one division of `end`.
        let (period, remainder) = (terms.constant(self.period), terms.constant(remainder));
        let [last_turn, first_turn] = [end, first].map(|number| terms.divide(number, period));
        let left = terms.remainder(end, period);
        let is_reached = terms.at_most(remainder, left);
        let (turns, reached) = (
            terms.subtract(last_turn, first_turn),
            terms.indicator(is_reached),
        );
        terms.add(turns, reached)
    }

    /// How many numbers fit `description`, whose cuts are the ends of the prefixes at `places`.
    /// Each prefix counts for the change of answer at its end.
    fn count(&self, terms: &mut Terms, description: Term, places: &[usize]) -> Term {
        let mut edges = vec![(&self.prefixes[0], Term::TRUE)];
        for &place in places {
            let prefix = &self.prefixes[place];
            let differs = |(earlier, _): &(&Prefix, Term)| terms.differs(earlier.end, prefix.end);
            let differs: Vec<Term> = edges.iter().map(differs).collect();
            edges.push((prefix, terms.all(differs)));
        }
        let (mut parts, mut changes) = (Vec::new(), Map::default());
        for remainder in 0..self.period as usize {
            for region in 0..1 << self.sets.len() {
                let local = self.within_region(terms, description, region, remainder);
                let changes = changes.entry(local).or_insert_with(|| {
                    let change = |(index, &(prefix, is_new)): (usize, &(&Prefix, Term))| {
                        let before = terms.fits(local, prefix.end);
                        let next = terms.add(prefix.end, Term::ONE);
                        let after = if index == 0 {
                            Term::FALSE
                        } else {
                            terms.fits(local, next)
                        };
                        [(before, after), (after, before)].map(|(fits, does_not)| {
                            let changes = terms.without(fits, does_not);
                            terms.and(is_new, changes)
                        })
                    };
                    edges.iter().enumerate().map(change).collect::<Vec<_>>()
                });
                for (&[stops, starts], (prefix, _)) in changes.iter().zip(&edges) {
                    let size = prefix.sizes[remainder][region];
                    if (stops, starts) != (Term::FALSE, Term::FALSE) {
                        let negated = terms.negate(size);
                        let unless_stops = terms.choose(starts, negated, Term::ZERO);
                        parts.push(terms.choose(stops, size, unless_stops));
                    }
                }
            }
        }
        sum(terms, &parts)
    }

    /// What is left of `description` for the numbers of one region and remainder.
    fn within_region(
        &self,
        terms: &mut Terms,
        description: Term,
        region: usize,
        remainder: usize,
    ) -> Term {
        let rule = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| match (
            terms[term].op,
            arguments,
        ) {
            (Op::Set(_), [set, _]) => {
                let index = self.sets.binary_search(set).ok()?;
                Some(Term::truth(region >> index & 1 == 1))
            }
            (Op::Remainder, &[_, divisor]) => {
                let remainder = terms.constant(remainder);
                Some(terms.remainder(remainder, divisor))
            }
            _ => None,
        };
        terms.rewrite(&[description], Terms::has_free_element, rule)[0]
    }

    fn size_of(&self, terms: &mut Terms, set: usize) -> Term {
        let each = self.prefixes[0]
            .sizes
            .iter()
            .flat_map(|sizes| sizes.iter().enumerate());
        let own = each.filter(|(region, _)| region >> set & 1 == 1);
        sum(terms, &own.map(|(_, &size)| size).collect::<Vec<_>>())
    }

    /// Holds where `build` gives sets.
    pub(super) fn can_be_built(&self, terms: &mut Terms) -> Term {
        let (taken, most) = (
            sum(terms, &self.prefixes[0].taken),
            terms.constant(MAX_SCATTERED),
        );
        let is_small = terms.at_most(taken, most);
        terms.or(Term::truth(self.period == 1), is_small)
    }

    /// Sets whose regions have the sizes in `values`, unless they have too many runs.
    pub(super) fn build(
        &self,
        terms: &Terms,
        values: &mut Evaluator,
    ) -> Option<Vec<(Variable, Datum)>> {
        let mut prefixes: Vec<(Number, &Prefix)> = (self.prefixes.iter())
            .map(|prefix| (values.value(terms, prefix.end), prefix))
            .collect();
        prefixes.sort_by_key(|&(end, _)| end);
        let mut runs = vec![Vec::new(); self.sets.len()];
        let (period, mut scattered) = (Number::from(self.period), Number::ZERO);
        for remainder in 0..self.period {
            let mut before = vec![Number::ZERO; 1 << self.sets.len()];
            let mut start = Range::of(self.ty).low;
            for &(end, prefix) in &prefixes {
                let free = with_remainder(Range::new(start, end), self.period, remainder);
                start = end + Number::ONE;
                let Some(mut next) = free.filter(|free| free.low.is_exact()).map(|free| free.low)
                else {
                    continue;
                };
                for (region, &size) in prefix.sizes[remainder as usize].iter().enumerate().skip(1) {
                    let size = values.value(terms, size);
                    let count = size - std::mem::replace(&mut before[region], size);
                    let placed: Vec<Range> = if count == Number::ZERO {
                        continue;
                    } else if self.period == 1 {
                        vec![Range::new(next, next + (count - Number::ONE))]
                    } else {
                        scattered =
                            Some(scattered + count).filter(|&n| n <= MAX_SCATTERED.into())?;
                        let each = (0..count.bits() as u32).map(|step| next + period * step.into());
                        each.map(|member| Range::new(member, member)).collect()
                    };
                    next = next + period * count;
                    for (_, runs) in runs
                        .iter_mut()
                        .enumerate()
                        .filter(|(set, _)| region >> set & 1 == 1)
                    {
                        runs.extend_from_slice(&placed);
                    }
                }
            }
        }
        let assign = |(&set, runs): (&Term, Vec<Range>)| {
            (
                terms[set].variables[0],
                Datum::Set(Members::from_runs(runs).into()),
            )
        };
        Some(self.sets.iter().zip(runs).map(assign).collect())
    }
}

/// If `short` is no longer than `long`, the second has all that the first has, and no more than
/// there is room for.
fn nests(terms: &mut Terms, short: &Prefix, long: &Prefix) -> Term {
    let mut grows = Vec::new();
    for (remainder, sizes) in short.sizes.iter().enumerate() {
        for (&less, &more) in sizes.iter().zip(&long.sizes[remainder]).skip(1) {
            grows.push(terms.at_most(less, more));
        }
        let added = terms.subtract(long.taken[remainder], short.taken[remainder]);
        let room = terms.subtract(long.slots[remainder], short.slots[remainder]);
        grows.push(terms.at_most(added, room));
    }
    let (in_order, grows) = (terms.at_most(short.end, long.end), terms.all(grows));
    terms.implies(in_order, grows)
}

/// The position of `end` in `ends`, to which it is added if it is new.
fn place_of(end: Term, ends: &mut Vec<Term>) -> usize {
    ends.iter()
        .position(|&known| known == end)
        .unwrap_or_else(|| {
            ends.push(end);
            ends.len() - 1
        })
}

/// Adds as a tree, which keeps the term shallow.
fn sum(terms: &mut Terms, parts: &[Term]) -> Term {
    match parts {
        [] => Term::ZERO,
        [only] => *only,
        _ => {
            let (front, back) = parts.split_at(parts.len() / 2);
            let (front, back) = (sum(terms, front), sum(terms, back));
            terms.add(front, back)
        }
    }
}
