//! A conflict-driven (CDCL) SAT solver whose variables come in columns: exactly one of each is true.
//!
//! Take the clauses `!a | b`, `!b | !c | d` and `!b | !c | !d`. Deciding `a` forces `b`. Deciding `c`
//! then forces both `d` and `!d`. The solver learns the cause, `!b | !c`, and jumps back to just
//! after `a`, where the new clause forces `!c`.

use super::clauses::{Clauses, Conflict, FALSE, Literal, OPEN, Reason, TRUE};

const FIRST_RESTART: usize = 24;
const MAX_LEARNT: usize = 3000;

pub enum Outcome {
    Satisfied,
    /// These assumptions cannot hold together.
    Refuted(Vec<Literal>),
    OutOfSteps,
}

#[derive(Clone, Default)]
pub struct Sat {
    clauses: Clauses,
    /// The range of variables of each column.
    pub columns: Vec<(usize, usize)>,
    /// For each column, the value to try first. After a success, the solution.
    pub values: Vec<usize>,
    order: Vec<usize>,
    /// When each variable last took part in a conflict. A column goes by its first variable.
    last_conflict: Vec<usize>,
    conflicts: usize,
    learnt: usize,
    contradictory: bool,
}

impl Sat {
    pub fn add_column(&mut self, size: usize) {
        let first = self.clauses.variables.len();
        let range = (first, first + size);
        let literals: Vec<Literal> = (0..size)
            .map(|_| self.clauses.add_variable(range))
            .collect();
        self.last_conflict.resize(range.1, 0);
        self.order.push(self.columns.len());
        self.columns.push(range);
        self.values.push(0);
        self.add_clause(&literals);
    }

    /// A variable that is never decided: once the columns are, it must be implied or be free to
    /// be false.
    pub fn add_variable(&mut self) -> Literal {
        let variable = self.clauses.variables.len();
        self.last_conflict.push(0);
        self.clauses.add_variable((variable, variable))
    }

    pub fn literal(&self, column: usize, value: usize) -> Literal {
        (self.columns.as_slice()[column].0 + value) << 1
    }

    /// Whether `literal` is true in the solution just found.
    pub fn is_true(&self, literal: Literal) -> bool {
        self.clauses.truth[literal] == TRUE
    }

    pub fn add_clause(&mut self, literals: &[Literal]) {
        self.clauses.backtrack(0);
        let mut open = Vec::with_capacity(literals.len());
        for &literal in literals {
            match self.clauses.truth[literal] {
                TRUE => return,
                OPEN => open.push(literal),
                _ => {}
            }
        }
        open.sort_unstable();
        open.dedup();
        match open[..] {
            [] => self.contradictory = true,
            [only] => {
                self.clauses.assign(only, Reason::Decision);
                self.contradictory |= self.clauses.propagate().is_some();
            }
            _ => {
                self.clauses.attach(&open, false);
            }
        }
    }

    /// Finds a solution that holds `assumed`, spending one of `steps` on each conflict.
    ///
    /// Each of `wanted` is true unless the assumptions and the wanted literals before it rule it
    /// out. That holds whatever has been learnt, because they are always decided first, in order.
    pub fn solve(&mut self, assumed: &[Literal], wanted: &[Literal], steps: &mut usize) -> Outcome {
        let mut interval = FIRST_RESTART;
        loop {
            self.clauses.backtrack(0);
            if self.contradictory {
                return Outcome::Refuted(Vec::new());
            }
            if self.learnt > MAX_LEARNT {
                self.clauses.forget();
                self.learnt /= 2;
            }
            let granted = interval.min(*steps);
            let before = self.conflicts;
            let outcome = self.descend(assumed, wanted, before + granted);
            *steps = steps.saturating_sub(self.conflicts - before);
            if !matches!(outcome, Outcome::OutOfSteps) || *steps == 0 {
                return outcome;
            }
            let (columns, last_conflict) = (&self.columns, &self.last_conflict);
            self.order
                .sort_by_key(|&column| !last_conflict[columns[column].0]);
            interval = if interval > 400 {
                FIRST_RESTART
            } else {
                interval + interval / 4
            };
        }
    }

    fn descend(&mut self, assumed: &[Literal], wanted: &[Literal], deadline: usize) -> Outcome {
        let (assumptions, listed) = (assumed.len(), assumed.len() + wanted.len());
        let end = listed + self.order.len();
        let mut next = 0;
        loop {
            if let Some(conflict) = self.clauses.propagate() {
                if self.clauses.levels.is_empty() {
                    self.contradictory = true;
                    return Outcome::Refuted(Vec::new());
                }
                self.learn(conflict);
                if self.conflicts >= deadline && !self.clauses.levels.is_empty() {
                    return Outcome::OutOfSteps;
                }
                next = 0;
                continue;
            }
            let truth: &[u8] = &self.clauses.truth;
            let decision = loop {
                if next == end {
                    self.read_solution();
                    return Outcome::Satisfied;
                }
                let literal = if next < assumptions {
                    if truth[assumed[next]] == FALSE {
                        return Outcome::Refuted(self.blame(assumed[next]));
                    }
                    assumed[next]
                } else if next < listed {
                    wanted[next - assumptions]
                } else {
                    let column = self.order.as_slice()[next - listed];
                    let mut literal = self.literal(column, self.values.as_slice()[column]);
                    if truth[literal] == FALSE {
                        literal = self.literal(column, 0);
                        while truth[literal] == FALSE {
                            literal += 2;
                        }
                    }
                    literal
                };
                next += 1;
                if truth[literal] == OPEN {
                    break literal;
                }
            };
            self.clauses.decide(decision);
        }
    }

    fn read_solution(&mut self) {
        let (truth, columns): (&[u8], &[(usize, usize)]) = (&self.clauses.truth, &self.columns);
        let values: &mut [usize] = &mut self.values;
        let mut column = values.len();
        while column > 0 {
            column -= 1;
            let mut variable = columns[column].0;
            while truth[variable << 1] != TRUE {
                variable += 1;
            }
            values[column] = variable - columns[column].0;
        }
    }

    /// Adds the clause at the first unique implication point, and jumps back to where it applies.
    fn learn(&mut self, conflict: Conflict) {
        self.conflicts += 1;
        let clauses = &self.clauses;
        let (variables, trail) = (clauses.variables.as_slice(), clauses.trail.as_slice());
        let last_conflict: &mut [usize] = &mut self.last_conflict;
        let level = clauses.levels.len();
        let mut seen = vec![false; variables.len()].into_boxed_slice();
        let mut learnt = vec![0];
        let (mut pending, mut position, mut back_to) = (0, clauses.assigned, 0);
        let mut pair;
        let mut causes: &[Literal] = match conflict {
            Conflict::Clause(clause) => clauses.literals(clause),
            Conflict::Siblings(first, second) => {
                pair = [first, second];
                &pair
            }
        };
        loop {
            let mut at = causes.len();
            while at > 0 {
                at -= 1;
                let variable = &variables[causes[at] >> 1];
                if seen[causes[at] >> 1] || variable.level == 0 {
                    continue;
                }
                seen[causes[at] >> 1] = true;
                last_conflict[variable.siblings.0] = self.conflicts;
                if variable.level == level {
                    pending += 1;
                    continue;
                }
                learnt.push(causes[at]);
                if variable.level > back_to {
                    back_to = variable.level;
                    let last = learnt.len() - 1;
                    learnt.swap(1, last);
                }
            }
            position -= 1;
            while !seen[trail[position] >> 1] {
                position -= 1;
            }
            pending -= 1;
            causes = match variables[trail[position] >> 1].reason {
                Reason::Clause(clause) if pending > 0 => clauses.literals(clause),
                Reason::Sibling(sibling) if pending > 0 => {
                    pair = [sibling ^ 1; 2];
                    &pair
                }
                _ => break,
            };
        }
        learnt[0] = trail[position] ^ 1;
        self.clauses.backtrack(back_to);
        let mut reason = Reason::Decision;
        if learnt.len() > 1 {
            self.learnt += 1;
            reason = Reason::Clause(self.clauses.attach(&learnt, true));
        }
        self.clauses.assign(learnt[0], reason);
    }

    /// The assumption `failed`, and the earlier ones that make it false.
    fn blame(&self, failed: Literal) -> Vec<Literal> {
        let variables = self.clauses.variables.as_slice();
        let mut core = vec![failed];
        let mut seen = vec![false; variables.len()].into_boxed_slice();
        let mut pending = vec![failed];
        while let Some(literal) = pending.pop() {
            if seen[literal >> 1] || variables[literal >> 1].level == 0 {
                continue;
            }
            seen[literal >> 1] = true;
            match variables[literal >> 1].reason {
                Reason::Decision => core.push(literal ^ 1),
                Reason::Sibling(sibling) => pending.push(sibling ^ 1),
                Reason::Clause(clause) => pending.extend_from_slice(self.clauses.literals(clause)),
            }
        }
        core
    }
}
