//! Clauses, the current assignment, and unit propagation with two watched literals.
//!
//! `a | b | c` watches `a` and `b`, and is visited only when one of those becomes false. If `a`
//! does, it watches `c` instead. If `c` is false already, there is no other to watch: `b` is forced.

/// Twice a variable's number, plus one when negated.
pub type Literal = usize;

pub const FALSE: u8 = 0;
pub const TRUE: u8 = 1;
pub const OPEN: u8 = 2;

/// A clause is its length, whether it was learnt, the next clause in the watch list of each of its
/// first two literals, and then its literals.
const HEADER: usize = 4;
const END: usize = usize::MAX;

#[derive(Clone, Copy)]
pub enum Reason {
    Decision,
    Clause(usize),
    /// Another value of the same column is true.
    Sibling(Literal),
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub level: usize,
    pub reason: Reason,
    /// At most one of the variables `siblings.0..siblings.1` is true.
    pub siblings: (usize, usize),
}

pub enum Conflict {
    Clause(usize),
    Siblings(Literal, Literal),
}

#[derive(Clone, Default)]
pub struct Clauses {
    /// By literal.
    pub truth: Vec<u8>,
    pub variables: Vec<Variable>,
    /// The first `assigned` entries are the true literals, oldest first.
    pub trail: Vec<Literal>,
    pub assigned: usize,
    /// Where each decision level starts in the trail.
    pub levels: Vec<usize>,
    propagated: usize,
    arena: Vec<usize>,
    first_watcher: Vec<usize>,
}

impl Clauses {
    pub fn add_variable(&mut self, siblings: (usize, usize)) -> Literal {
        self.variables.push(Variable {
            level: 0,
            reason: Reason::Decision,
            siblings,
        });
        self.truth.extend_from_slice(&[OPEN; 2]);
        self.first_watcher.extend_from_slice(&[END; 2]);
        self.trail.push(0);
        self.truth.len() - 2
    }

    /// Watches the first two of `literals`.
    pub fn attach(&mut self, literals: &[Literal], learnt: bool) -> usize {
        let clause = self.arena.len();
        let next =
            [0, 1].map(|at| std::mem::replace(&mut self.first_watcher[literals[at]], clause));
        self.arena
            .extend_from_slice(&[literals.len(), learnt as usize, next[0], next[1]]);
        self.arena.extend_from_slice(literals);
        clause
    }

    pub fn literals(&self, clause: usize) -> &[Literal] {
        &self.arena[clause + HEADER..clause + HEADER + self.arena[clause]]
    }

    /// Keeps the shorter half of the learnt clauses. Only sound before any decision.
    pub fn forget(&mut self) {
        let old = std::mem::take(&mut self.arena);
        self.first_watcher.fill(END);
        let mut learnt = Vec::new();
        let mut at = 0;
        while at < old.len() {
            let literals = &old[at + HEADER..at + HEADER + old[at]];
            if old[at + 1] == 1 {
                learnt.push(literals);
            } else {
                self.attach(literals, false);
            }
            at += HEADER + literals.len();
        }
        learnt.reverse();
        learnt.sort_by_key(|literals| literals.len());
        for literals in &learnt[..learnt.len() / 2] {
            self.attach(literals, true);
        }
    }

    pub fn assign(&mut self, literal: Literal, reason: Reason) {
        let truth: &mut [u8] = &mut self.truth;
        truth[literal] = TRUE;
        truth[literal ^ 1] = FALSE;
        let variable = &mut self.variables.as_mut_slice()[literal >> 1];
        variable.level = self.levels.len();
        variable.reason = reason;
        self.trail.as_mut_slice()[self.assigned] = literal;
        self.assigned += 1;
    }

    pub fn decide(&mut self, literal: Literal) {
        self.levels.push(self.assigned);
        self.assign(literal, Reason::Decision);
    }

    pub fn backtrack(&mut self, level: usize) {
        if level >= self.levels.len() {
            return;
        }
        let keep = self.levels[level];
        let (truth, trail): (&mut [u8], &[Literal]) = (&mut self.truth, &self.trail);
        while self.assigned > keep {
            self.assigned -= 1;
            truth[trail[self.assigned]] = OPEN;
            truth[trail[self.assigned] ^ 1] = OPEN;
        }
        self.propagated = keep;
        self.levels.truncate(level);
    }

    pub fn propagate(&mut self) -> Option<Conflict> {
        let level = self.levels.len();
        let truth: &mut [u8] = &mut self.truth;
        let variables: &mut [Variable] = &mut self.variables;
        let trail: &mut [Literal] = &mut self.trail;
        let arena: &mut [usize] = &mut self.arena;
        let first_watcher: &mut [usize] = &mut self.first_watcher;
        // A macro, because a call would cost more than the assignment in an unoptimised build.
        macro_rules! imply {
            ($literal:expr, $reason:expr) => {
                truth[$literal] = TRUE;
                truth[$literal ^ 1] = FALSE;
                variables[$literal >> 1].level = level;
                variables[$literal >> 1].reason = $reason;
                trail[self.assigned] = $literal;
                self.assigned += 1;
            };
        }
        while self.propagated < self.assigned {
            let literal = trail[self.propagated];
            self.propagated += 1;
            if literal & 1 == 0 {
                let (mut sibling, end) = variables[literal >> 1].siblings;
                while sibling < end {
                    let absent = sibling << 1 | 1;
                    if truth[absent] == OPEN {
                        imply!(absent, Reason::Sibling(literal));
                    } else if truth[absent] == FALSE && absent != literal ^ 1 {
                        return Some(Conflict::Siblings(literal ^ 1, absent));
                    }
                    sibling += 1;
                }
            }
            let falsified = literal ^ 1;
            let mut link = END;
            let mut clause = first_watcher[falsified];
            while clause != END {
                let start = clause + HEADER;
                let side = (arena[start] != falsified) as usize;
                let other = arena[start + (side ^ 1)];
                let own_link = clause + 2 + side;
                let next = arena[own_link];
                let end = start + arena[clause];
                let mut at = if truth[other] == TRUE { end } else { start + 2 };
                while at < end && truth[arena[at]] == FALSE {
                    at += 1;
                }
                if at < end {
                    let watched = arena[at];
                    arena[at] = falsified;
                    arena[start + side] = watched;
                    arena[own_link] = first_watcher[watched];
                    first_watcher[watched] = clause;
                    if link == END {
                        first_watcher[falsified] = next;
                    } else {
                        arena[link] = next;
                    }
                } else {
                    if truth[other] == FALSE {
                        return Some(Conflict::Clause(clause));
                    } else if truth[other] == OPEN {
                        imply!(other, Reason::Clause(clause));
                    }
                    link = own_link;
                }
                clause = next;
            }
        }
        None
    }
}
