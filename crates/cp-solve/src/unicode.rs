//! Decides facts with Unicode predicates, whose thousands of ranges would swamp Z3.
//!
//! The tables are stated only within a few windows. Outside them a character may be of any kind, so
//! a conflict is a real one. A solution that relies on a wrong kind widens the windows.

use super::decide::Verdict;
use super::{Solver, Unknown};
use cp_ir::term::sets::Members;
use cp_ir::term::unicode::{Kind, first_of_each_kind, neighbourhood};
use cp_ir::term::{Domain, Map, Number, Op, Range, Term, Terms, Variable};

/// Each round doubles the width of a new window, which is the whole table well before this.
const ROUNDS: usize = 20;
const PURPOSE: &str = "unicode";

impl Solver {
    /// The Unicode predicates in `facts`.
    pub(super) fn class_tests(&self, facts: &[Term]) -> Vec<Term> {
        let mut tests = self.terms.reachable(facts);
        tests.retain(|&term| matches!(self.terms[term].op, Op::InClass(_)));
        tests
    }

    pub(super) fn decide_classes(
        &mut self,
        facts: &[Term],
        variables: &[Variable],
        tests: &[Term],
    ) -> Result<Verdict, Unknown> {
        let mut codes: Vec<Term> = tests.iter().map(|&t| self.terms[t].arguments[0]).collect();
        codes.sort_unstable();
        codes.dedup();
        let all = first_of_each_kind(Domain::Char.range());
        let kinds: Vec<Kind> = all.into_iter().map(|(_, kind)| kind).collect();
        let domain = Domain::Integer(Range::new(0, kinds.len() - 1));
        self.memory.spares.restart(PURPOSE);
        let mut guess = || self.memory.spares.next(&mut self.terms, PURPOSE, domain);
        let guesses: Map<Term, Term> = codes.iter().map(|&code| (code, guess())).collect();
        let (mut windows, mut stated) = (vec![Range::new('\0', '\x7f')], facts.to_vec());
        for round in 0.. {
            let loose = self.loosened(&stated, &windows, &kinds, &guesses);
            let witness = match self.decide(&loose)? {
                Verdict::Satisfiable(witness) => witness,
                Verdict::Conflict(_) => break,
                bounded => return Ok(bounded),
            };
            if let Some(verdict) = self.confirm(&witness, facts, variables) {
                return Ok(verdict);
            }
            let mut strays: Map<Number, Term> = Map::default();
            for &code in &codes {
                let value = self.values.value(&self.terms, code);
                if windows.iter().any(|window| window.contains(value)) {
                    continue;
                }
                // Equal characters are of one kind, wherever they are.
                if let Some(twin) = strays.insert(value, code) {
                    let same = self.terms.equal(code, twin);
                    let alike = self.terms.equal(guesses[&code], guesses[&twin]);
                    stated.push(self.terms.implies(same, alike));
                }
            }
            assert!(round < ROUNDS, "the whole tables leave nothing to guess");
            windows.extend(strays.keys().map(|&value| neighbourhood(value, 1 << round)));
            windows = Members::from_runs(windows).runs().to_vec();
        }
        Ok(Verdict::Conflict(facts.into()))
    }

    /// `facts` with each predicate exact in `windows`, and a guess elsewhere.
    fn loosened(
        &mut self,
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
        let loose = self.terms.rewrite(facts, |_| true, rule);
        self.terms.facts(&loose)
    }

    /// Adds to the `roots` of a character the first of each kind between each two of them.
    pub(super) fn add_class_roots(roots: &mut Vec<Number>) {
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
}
