//! Decides facts with Unicode predicates, whose thousands of ranges would swamp Z3.
//!
//! The tables are stated only within a few windows. Outside them a character may be of any kind, so
//! a conflict is a real one. A solution that relies on a wrong kind widens the windows.
//!
//! For `c.is_alphabetic() && c > '~'` the first window is ASCII. Z3 may answer `'\u{80}'`, calling
//! it a letter. Evaluation says that it is none, so the tables around it are stated too, and so on
//! until an answer is right.

use crate::Unknown;
use crate::decider::{Decider, Decision};
use crate::pool::VariablePool;
use cp_ir::term::sets::Members;
use cp_ir::term::unicode::{Kind, first_of_each_kind, neighbourhood};
use cp_ir::term::{Domain, Map, Number, Op, Range, Term, Terms, Variable};

/// Each round doubles the width of a new window, which is the whole table well before this.
const ROUNDS: usize = 20;

#[derive(Default)]
pub(crate) struct UnicodeTheory {
    /// For the kind of each character that lies outside the windows.
    pool: VariablePool,
}

impl UnicodeTheory {
    pub(crate) fn decide(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
        tests: &[Term],
    ) -> Result<Decision, Unknown> {
        let mut codes: Vec<Term> = tests
            .iter()
            .map(|&t| decider.terms[t].arguments[0])
            .collect();
        codes.sort_unstable();
        codes.dedup();
        let all = first_of_each_kind(Domain::Char.range());
        let kinds: Vec<Kind> = all.into_iter().map(|(_, kind)| kind).collect();
        let domain = Domain::Integer(Range::new(0, kinds.len() - 1));
        self.pool.restart();
        let mut guess = || self.pool.next(&mut decider.terms, domain);
        let guesses: Map<Term, Term> = codes.iter().map(|&code| (code, guess())).collect();
        let (mut windows, mut stated) = (vec![Range::new('\0', '\x7f')], facts.to_vec());
        for round in 0.. {
            let loose = loosened(&mut decider.terms, &stated, &windows, &kinds, &guesses);
            let witness = match decider.decide(&loose)? {
                Decision::Satisfiable(witness) => witness,
                Decision::Conflict(_) => break,
                bounded => return Ok(bounded),
            };
            if let Some(decision) = decider.confirm(&witness, facts, variables) {
                return Ok(decision);
            }
            let mut strays: Map<Number, Term> = Map::default();
            for &code in &codes {
                let value = decider.values.value(&decider.terms, code);
                if windows.iter().any(|window| window.contains(value)) {
                    continue;
                }
                // Equal characters are of one kind, wherever they are.
                if let Some(twin) = strays.insert(value, code) {
                    let same = decider.terms.equal(code, twin);
                    let alike = decider.terms.equal(guesses[&code], guesses[&twin]);
                    stated.push(decider.terms.implies(same, alike));
                }
            }
            assert!(round < ROUNDS, "the whole tables leave nothing to guess");
            windows.extend(strays.keys().map(|&value| neighbourhood(value, 1 << round)));
            windows = Members::from_runs(windows).runs().to_vec();
        }
        Ok(Decision::Conflict(facts.into()))
    }
}

/// The Unicode predicates in `facts`.
pub(crate) fn class_tests(terms: &Terms, facts: &[Term]) -> Vec<Term> {
    let mut tests = terms.reachable(facts);
    tests.retain(|&term| matches!(terms[term].op, Op::InClass(_)));
    tests
}

/// `facts` with each predicate exact in `windows`, and a guess elsewhere.
fn loosened(
    terms: &mut Terms,
    facts: &[Term],
    windows: &[Range],
    kinds: &[Kind],
    guesses: &Map<Term, Term>,
) -> Vec<Term> {
    let rule = &mut |terms: &mut Terms, test: Term, arguments: &[Term]| {
        let Op::InClass(class) = terms[test].op else {
            return None;
        };
        let guess = guesses[&terms[test].arguments[0]];
        let mut in_any = |ranges: Vec<Range>| {
            let each = ranges
                .iter()
                .map(|&range| terms.within(arguments[0], range));
            let each: Vec<Term> = each.collect();
            terms.any(each)
        };
        let is_stated = in_any(windows.to_vec());
        let stated = in_any(windows.iter().flat_map(|&w| class.ranges(w)).collect());
        let fitting = (0..kinds.len()).filter(|&index| class.includes(kinds[index]));
        let fitting: Vec<Term> = fitting.map(|index| terms.is(guess, index)).collect();
        let guessed = terms.any(fitting);
        Some(terms.choose(is_stated, stated, guessed))
    };
    let loose = terms.rewrite(facts, |_, _| true, rule);
    terms.facts(&loose)
}

/// Adds to the `roots` of a character the first of each kind between each two of them.
pub(crate) fn add_class_roots(roots: &mut Vec<Number>) {
    roots.extend(Domain::CHAR_CLASSES.map(|(first, _)| Number::from(first)));
    roots.extend([Domain::SURROGATES.high, Domain::Char.range().high]);
    roots.retain(|&root| Domain::Char.range().contains(root));
    roots.sort_unstable();
    roots.dedup();
    for index in 1..roots.len() {
        let between = Range::new(roots[index - 1] + Number::ONE, roots[index]);
        roots.extend(first_of_each_kind(between).iter().map(|&(code, _)| code));
    }
}
