//! "There is a number such that", by the subset construction.
//!
//! A state of the result is a set of *threads*: the states that the automaton would be in, had the
//! marker stood at each place so far.

use super::{Dfa, Inputs, NO, Track, Verdict, YES};
use cp_ir::term::Term;

/// Sets of fewer threads are few anyway, and are not searched for one that another outdoes.
const MANY_THREADS: usize = 3;
/// How many pairs of states one such comparison may visit.
const MAX_PAIRS: usize = 400;

struct Threads<'a> {
    dfa: &'a Dfa,
    dead: u32,
    won: u32,
    /// The symbols that threads can still read.
    symbols: Vec<usize>,
    /// For each pair of states, whether the second outdoes the first.
    order: Box<[u8]>,
}

const UNTRIED: u8 = 0;
const OUTDONE: u8 = 1;
const NOT_OUTDONE: u8 = 2;

impl<'a> Threads<'a> {
    fn new(dfa: &'a Dfa, unread: Option<usize>) -> Threads<'a> {
        Threads {
            dfa,
            dead: dfa.sink(NO) as u32,
            won: dfa.sink(YES) as u32,
            symbols: (0..dfa.symbols).filter(|&it| Some(it) != unread).collect(),
            order: Box::default(),
        }
    }

    /// Adds `thread` to the sorted set that `set` has from `from` on.
    fn add(&self, set: &mut Vec<u32>, from: usize, thread: u32) {
        if thread == self.dead {
            return;
        }
        let (known, mut place) = (set.as_slice(), from);
        while place < known.len() && known[place] < thread {
            place += 1;
        }
        if place == known.len() {
            set.push(thread);
        } else if known[place] != thread {
            set.insert(place, thread);
        }
    }

    /// Keeps only the threads that can matter. "A `b` stands at least 20 places before the end"
    /// would have a million sets, but the oldest thread outdoes all others.
    fn prune(&mut self, set: &mut Vec<u32>, from: usize) {
        if (self.won as usize) < self.dfa.verdicts.len() && set[from..].contains(&self.won) {
            // The thread without the marker no longer matters either.
            set.clear();
            set.resize(from + 1, self.won);
        } else if set.len() - from >= MANY_THREADS {
            for place in (from..set.len()).rev() {
                let thread = set[place];
                if (set[from..].iter()).any(|&it| it != thread && self.is_outdone(thread, it)) {
                    set.remove(place);
                }
            }
        }
    }

    /// Whether `better` is seen to give no lower verdict than `worse` after any word.
    fn is_outdone(&mut self, worse: u32, better: u32) -> bool {
        let (next, verdicts, symbols) = (&*self.dfa.next, &*self.dfa.verdicts, self.dfa.symbols);
        let count = verdicts.len();
        if self.order.is_empty() {
            self.order = vec![UNTRIED; count * count].into();
        }
        let root = worse as usize * count + better as usize;
        if self.order[root] != UNTRIED {
            return self.order[root] == OUTDONE;
        }
        // The pairs on the way are taken to be in order, until one is found that is not.
        let (mut pairs, mut done, mut holds) = (vec![root], 0, true);
        self.order[root] = OUTDONE;
        while holds && let Some(&pair) = pairs.get(done) {
            let (a, b, mut rest) = (pair / count, pair % count, &self.symbols[..]);
            holds = verdicts[a] <= verdicts[b] && done < MAX_PAIRS;
            while holds && let [symbol, others @ ..] = rest {
                let (a, b) = (next[a * symbols + *symbol], next[b * symbols + *symbol]);
                let pair = a as usize * count + b as usize;
                if a != b && a != self.dead && self.order[pair] != OUTDONE {
                    holds = self.order[pair] == UNTRIED && b != self.dead;
                    if holds {
                        self.order[pair] = OUTDONE;
                        pairs.push(pair);
                    }
                }
                rest = others;
            }
            done += 1;
        }
        if !holds {
            pairs.iter().for_each(|&pair| self.order[pair] = UNTRIED);
            self.order[root] = NOT_OUTDONE;
        }
        holds
    }
}

impl Dfa {
    /// The best verdict for any place of the marker `name`.
    pub(in crate::regular) fn exists(&self, name: Term) -> Dfa {
        let Some(marker) = self.inputs.marker(name) else {
            return self.clone();
        };
        let (next, verdicts, symbols) = (&*self.next, &*self.verdicts, self.symbols);
        let padding = self.inputs.markers.len();
        let past_the_end = self.best_past_the_end(Some(marker), &[padding]);
        let mut threads = Threads::new(self, Some(marker));
        let mut inputs = (*self.inputs).clone();
        inputs.markers.remove(marker);
        // First comes the thread that has not had the marker.
        let step = &mut |set: &[u32], symbol: usize, after: &mut Vec<u32>| {
            let symbol = symbol + (symbol >= marker) as usize;
            let (waiting, mut place) = (set[0] as usize, 1);
            after.push(next[waiting * symbols + symbol]);
            if symbol >= padding {
                let new = next[waiting * symbols + marker] as usize;
                threads.add(after, 1, next[new * symbols + symbol]);
            }
            while place < set.len() {
                threads.add(after, 1, next[set[place] as usize * symbols + symbol]);
                place += 1;
            }
            threads.prune(after, 1);
        };
        let judge = &|set: &[u32]| past_the_end[set[0] as usize].max(best(verdicts, &set[1..]));
        Dfa::explore(inputs, &[0], step, judge)
    }

    /// The best verdict for any letters on `track`, which has two.
    pub(in crate::regular) fn exists_track(&self, track: Track) -> Dfa {
        let mut inputs = Inputs::clone(&self.inputs);
        inputs.tracks.retain(|known| known.0 != track);
        if inputs.tracks.len() == self.inputs.tracks.len() {
            return self.clone();
        }
        let markers = inputs.markers.len();
        let mut ways: Vec<[usize; 2]> = (0..markers).map(|marker| [marker; 2]).collect();
        for symbol in markers..inputs.symbols() {
            ways.push([0, 1].map(|letter| {
                self.inputs.column(&|it| match it == track {
                    true => letter,
                    false => inputs.letter(symbol, it),
                })
            }));
        }
        let (ways, next, symbols) = (&ways[..], &*self.next, self.symbols);
        let past_the_end = self.best_past_the_end(None, &ways[markers]);
        let mut threads = Threads::new(self, None);
        let step = &mut |mut set: &[u32], symbol: usize, after: &mut Vec<u32>| {
            while let [thread, others @ ..] = set {
                threads.add(after, 0, next[*thread as usize * symbols + ways[symbol][0]]);
                threads.add(after, 0, next[*thread as usize * symbols + ways[symbol][1]]);
                set = others;
            }
            threads.prune(after, 0);
        };
        Dfa::explore(inputs, &[0], step, &|set| best(&past_the_end, set))
    }

    /// For each state, the best verdict once all markers but `free` have come, and then any number
    /// of `paddings`.
    fn best_past_the_end(&self, free: Option<usize>, paddings: &[usize]) -> Box<[Verdict]> {
        let (next, symbols) = (&*self.next, self.symbols);
        let (best, mut has_changed) = (&mut self.verdicts.to_vec()[..], true);
        while std::mem::take(&mut has_changed) {
            // Later states are mostly further from the start, so few passes are needed.
            let mut state = best.len();
            while state > 0 {
                state -= 1;
                let mut rest = paddings;
                while let [padding, others @ ..] = rest {
                    let after = best[next[state * symbols + *padding] as usize];
                    if after > best[state] {
                        (best[state], has_changed) = (after, true);
                    }
                    rest = others;
                }
            }
        }
        let mut result: Box<[Verdict]> = Box::from(&*best);
        let (markers, free) = (self.inputs.markers.len(), free.unwrap_or(usize::MAX));
        let mut state = 0;
        while state < best.len() {
            let (mut ended, mut marker) = (state, 0);
            while marker < markers {
                if marker != free {
                    ended = next[ended * symbols + marker] as usize;
                }
                marker += 1;
            }
            result[state] = best[ended];
            state += 1;
        }
        result
    }
}

fn best(verdicts: &[Verdict], mut states: &[u32]) -> Verdict {
    let mut best = NO;
    while let [state, others @ ..] = states {
        if verdicts[*state as usize] > best {
            best = verdicts[*state as usize];
        }
        states = others;
    }
    best
}
