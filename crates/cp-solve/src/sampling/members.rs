//! Random members for sets whose sizes are drawn. It finds some sets that fit, and then gives their
//! members other numbers, which keeps the size of every Venn region.
//!
//! For `a.len() == 2 && b.len() == 3 && a.is_subset(&b)`, the runs `{0, 1}` and `{0, 1, 2}` fit.
//! With 71 for 0, -5 for 1 and 900 for 2, they become `{-5, 71}` and `{-5, 71, 900}`.

use super::targets;
use crate::Unknown;
use crate::decider::Decider;
use crate::facts::independent_groups;
use crate::lengths::simplest_within_limits;
use crate::sets::MAX_MEMBERS;
use cp_ir::term::sets::{Members, SetOp, common_period, steps};
use cp_ir::term::{Datum, Domain, Map, Number, Op, Range, Term, Variable};
use cp_ir::value::IntType;
use cp_random::Random;

/// Of more members, only the least and the greatest move, so that sets can be written compactly.
const MAX_MOVED: i32 = 256;

type Assignment = Vec<(Variable, Datum)>;

/// Values for each group of `facts` that has one of `sets`. The facts fix the `sizes`.
pub(super) fn random_sets(
    decider: &mut Decider,
    sets: &[Variable],
    sizes: &Map<Variable, Number>,
    facts: &[Term],
    random: &mut Random,
) -> Result<Assignment, Unknown> {
    let mut groups = Vec::new();
    for group in independent_groups(&decider.terms, facts.to_vec()) {
        let variables = decider.terms.variables(&group);
        if variables.iter().any(|it| sets.contains(it)) {
            groups.push((variables, group));
        }
    }
    // The order of terms may differ between machines, and that of variables does not.
    groups.sort();
    let mut assignment = Vec::new();
    for (variables, group) in groups {
        if !fit_runs(decider, &variables, sizes, &group, random) {
            let simplest = simplest_within_limits(decider, &group)?;
            decider.load(&simplest.expect("sizes that leave a solution"));
        }
        let mut types = Vec::new();
        for &variable in &variables {
            if let Domain::Set(ty) = decider.terms.domain(variable)
                && !types.contains(&ty)
            {
                types.push(ty);
                let mut alike = variables.clone();
                alike.retain(|&it| decider.terms.domain(it) == Domain::Set(ty));
                renumber(decider, &alike, ty, &group, random);
            }
        }
        assignment.extend_from_slice(&decider.snapshot(&variables));
    }
    Ok(assignment)
}

/// Tries each set as one run of numbers, which spares Z3 where `facts` only say how sets overlap.
fn fit_runs(
    decider: &mut Decider,
    sets: &[Variable],
    sizes: &Map<Variable, Number>,
    facts: &[Term],
    random: &mut Random,
) -> bool {
    let size_of = |set| {
        sizes
            .get(set)
            .copied()
            .filter(|&size| size <= MAX_MEMBERS.into())
    };
    let Some(sizes) = sets.iter().map(size_of).collect::<Option<Vec<Number>>>() else {
        return false;
    };
    // How far each run starts after the one before, of this size: overlapping by chance, nested,
    // apart, and sharing one member.
    let shifts: [fn(Number, &mut Random) -> Number; 4] = [
        |size, random| targets::target(random, Range::new(0, size)),
        |_, _| Number::ZERO,
        |size, _| size,
        |size, _| (size - Number::ONE).max(Number::ZERO),
    ];
    shifts.into_iter().any(|shift| {
        let mut start = Number::ZERO;
        for (&set, &size) in sets.iter().zip(&sizes) {
            let run = Range::new(start, start + size - Number::ONE);
            if run.high > decider.terms.domain(set).range().high {
                return false;
            }
            let runs = Vec::from_iter((size > Number::ZERO).then_some(run));
            decider
                .values
                .set(set, Datum::Set(Members::from_runs(runs).into()));
            start = start + shift(size, random);
        }
        decider.all_hold(facts)
    })
}

/// Moves the members of `sets`, as freely as `facts` are seen to allow.
fn renumber(
    decider: &mut Decider,
    sets: &[Variable],
    ty: IntType,
    facts: &[Term],
    random: &mut Random,
) {
    let before = decider.snapshot(sets);
    let all = Members::from_runs(before.iter().flat_map(|it| it.1.runs()).copied().collect());
    let (moved, kept) = split_off_moved(&all);
    let landmarks = Landmarks::of(decider, ty, facts);
    let both = [&landmarks.cuts[..], &landmarks.ends].concat();
    // The last attempt changes no count and no end.
    let attempts = [
        (&[][..], false),
        (&landmarks.cuts, false),
        (&landmarks.cuts, true),
        (&both, false),
    ];
    for (cuts, keeps_order) in attempts {
        let mut numbers = Vec::new();
        for &member in &moved {
            let number = same_kind(member, Range::of(ty), cuts, landmarks.period, random);
            let is_free = |number: &Number| !all.contains(*number) && !numbers.contains(number);
            numbers.push(number.filter(is_free).unwrap_or(member));
        }
        if keeps_order {
            numbers.sort_unstable();
        }
        for (set, old) in before.iter() {
            let old = Members::from_runs(old.runs().to_vec());
            let clip =
                |run: &Range| kept.map(|it| Range::new(run.low.max(it.low), run.high.min(it.high)));
            let mut runs: Vec<Range> = old.runs().iter().filter_map(clip).collect();
            runs.retain(|run| run.low <= run.high);
            let own = moved.iter().zip(&numbers).filter(|it| old.contains(*it.0));
            runs.extend(own.map(|(_, &number)| Range::new(number, number)));
            decider
                .values
                .set(*set, Datum::Set(Members::from_runs(runs).into()));
        }
        if decider.all_hold(facts) {
            return;
        }
    }
    decider.load(&before);
}

/// The members that move, in order, and the range of those that stay.
fn split_off_moved(all: &Members) -> (Vec<Number>, Option<Range>) {
    let runs = all.runs();
    let size = runs
        .iter()
        .fold(Number::ZERO, |size, &run| size + steps(run, 1));
    if size > MAX_MOVED.into() {
        let (least, greatest) = (runs[0].low, runs[runs.len() - 1].high);
        let between = Range::new(least + Number::ONE, greatest - Number::ONE);
        return (vec![least, greatest], Some(between));
    }
    let members = |run: &Range| {
        let low = run.low;
        (0..steps(*run, 1).bits() as u32).map(move |step| low + step.into())
    };
    (runs.iter().flat_map(members).collect(), None)
}

/// A random number of `range` with the remainder of `member`, and with no cut between them.
fn same_kind(
    member: Number,
    mut range: Range,
    cuts: &[Number],
    period: u32,
    random: &mut Random,
) -> Option<Number> {
    for &cut in cuts {
        if cut < member {
            range.low = range.low.max(cut + Number::ONE);
        } else {
            range.high = range.high.min(cut);
        }
    }
    let target = targets::target(random, range);
    let remainder = |number: Number| number.divide(period.into()).1;
    Some(target - remainder(target) + remainder(member)).filter(|&it| range.contains(it))
}

/// What some facts tell apart among the members of sets. A cut is the last number below it.
struct Landmarks {
    cuts: Vec<Number>,
    /// The cuts around each least or greatest member that the facts read.
    ends: Vec<Number>,
    period: u32,
}

impl Landmarks {
    fn of(Decider { terms, values, .. }: &mut Decider, ty: IntType, facts: &[Term]) -> Landmarks {
        let (mut cuts, mut ends, mut period) = (Vec::new(), Vec::new(), 1);
        let mut value = |term: Term| values.value(terms, term);
        let around = |number: Number| [number - Number::ONE, number];
        for term in terms.reachable(facts) {
            let (Op::Set(op), arguments) = (terms[term].op, &terms[term].arguments) else {
                continue;
            };
            match op {
                SetOp::Has if !terms.has_free_element(term) => {
                    cuts.extend(around(value(arguments[1])))
                }
                SetOp::Count(own) | SetOp::First(own) | SetOp::Last(own) if own == ty => {
                    let shape = terms.shape(arguments[0]);
                    cuts.extend(
                        shape
                            .cuts
                            .iter()
                            .map(|cut| value(cut.term) - cut.is_below.into()),
                    );
                    period = common_period(period, shape.period);
                    if op != SetOp::Count(ty) {
                        ends.extend(around(value(term)));
                    }
                }
                _ => {}
            }
        }
        Landmarks { cuts, ends, period }
    }
}
