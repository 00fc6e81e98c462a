//! Hopcroft's algorithm, which merges the states that no word tells apart.

use std::rc::Rc;

use super::{Dfa, Inputs, MAYBE, Verdict, YES};

/// A partition of states in which a block can be split in time linear in its smaller part.
struct Blocks {
    /// Each block is a stretch of these, with its marked states first.
    states: Box<[usize]>,
    place_of: Box<[usize]>,
    block_of: Box<[usize]>,
    starts: Box<[usize]>,
    ends: Box<[usize]>,
    marked: Box<[usize]>,
    count: usize,
    /// A stack of the blocks that have marked states.
    touched: Box<[usize]>,
    touched_count: usize,
}

impl Blocks {
    fn new(size: usize) -> Blocks {
        let zeros: Box<[usize]> = vec![0; size].into();
        let (mut states, mut ends, mut state) = (zeros.clone(), zeros.clone(), 0);
        while state < size {
            states[state] = state;
            state += 1;
        }
        ends[0] = size;
        Blocks {
            place_of: states.clone(),
            states,
            block_of: zeros.clone(),
            starts: zeros.clone(),
            ends,
            marked: zeros.clone(),
            count: 1,
            touched: zeros,
            touched_count: 0,
        }
    }

    fn mark(&mut self, state: usize) {
        let (block, place) = (self.block_of[state], self.place_of[state]);
        let front = self.starts[block] + self.marked[block];
        let other = self.states[front];
        (self.states[place], self.place_of[other]) = (other, place);
        (self.states[front], self.place_of[state]) = (state, front);
        if self.marked[block] == 0 {
            self.touched[self.touched_count] = block;
            self.touched_count += 1;
        }
        self.marked[block] += 1;
    }

    /// Parts marked states from the others. The smaller part becomes a new block.
    fn split(&mut self) {
        while self.touched_count > 0 {
            self.touched_count -= 1;
            let (block, new) = (self.touched[self.touched_count], self.count);
            let (start, end) = (self.starts[block], self.ends[block]);
            let middle = start + self.marked[block];
            self.marked[block] = 0;
            if middle == end {
                continue;
            } else if middle - start <= end - middle {
                (self.starts[new], self.ends[new], self.starts[block]) = (start, middle, middle);
            } else {
                (self.starts[new], self.ends[new], self.ends[block]) = (middle, end, middle);
            }
            let mut place = self.starts[new];
            while place < self.ends[new] {
                self.block_of[self.states[place]] = new;
                place += 1;
            }
            self.count += 1;
        }
    }
}

fn equivalent_states(next: &[u32], verdicts: &[Verdict], symbols: usize) -> Blocks {
    // The transitions into a state by one symbol are a linked list, of their indices plus one.
    let (heads, links) = (&mut vec![0; next.len()][..], &mut vec![0; next.len()][..]);
    let mut transition = 0;
    while transition < next.len() {
        let list = next[transition] as usize * symbols + transition % symbols;
        (links[transition], heads[list]) = (heads[list], transition + 1);
        transition += 1;
    }
    let mut blocks = Blocks::new(verdicts.len());
    for verdict in [MAYBE, YES] {
        let mut state = 0;
        while state < verdicts.len() {
            if verdicts[state] == verdict {
                blocks.mark(state);
            }
            state += 1;
        }
        blocks.split();
    }
    let mut splitter = 1;
    while splitter < blocks.count && blocks.count < verdicts.len() {
        let targets: Box<[usize]> =
            blocks.states[blocks.starts[splitter]..blocks.ends[splitter]].into();
        let mut symbol = 0;
        while symbol < symbols {
            let mut rest = &*targets;
            while let [target, others @ ..] = rest {
                let mut link = heads[*target * symbols + symbol];
                while link > 0 {
                    blocks.mark((link - 1) / symbols);
                    link = links[link - 1];
                }
                rest = others;
            }
            blocks.split();
            symbol += 1;
        }
        splitter += 1;
    }
    blocks
}

/// The least automaton with the verdicts of this one, without the markers that it ignores.
pub(super) fn minimal(mut inputs: Inputs, next: &[u32], verdicts: &[Verdict]) -> Dfa {
    super::count_transitions(next.len());
    let symbols = next.len() / verdicts.len();
    let blocks = equivalent_states(next, verdicts, symbols);
    if blocks.count == 1 {
        return Dfa::constant(verdicts[0]);
    }
    let block_of = &*blocks.block_of;
    let is_read = &mut vec![true; symbols][..];
    for marker in (0..inputs.markers.len()).rev() {
        let mut state = 0;
        while state < verdicts.len()
            && block_of[next[state * symbols + marker] as usize] == block_of[state]
        {
            state += 1;
        }
        if state == verdicts.len() {
            is_read[marker] = false;
            inputs.markers.remove(marker);
        }
    }
    // Blocks are numbered as they are reached, so that equal automata have equal tables.
    let width = inputs.symbols();
    let (numbers, members) = (
        &mut vec![0; blocks.count][..],
        &mut vec![0; blocks.count][..],
    );
    let new_next = &mut vec![0; blocks.count * width][..];
    let new_verdicts = &mut vec![0; blocks.count][..];
    numbers[block_of[0]] = 1;
    let (mut done, mut reached, mut entry) = (0, 1, 0);
    while done < reached {
        let (state, mut symbol) = (members[done], 0);
        new_verdicts[done] = verdicts[state];
        while symbol < symbols {
            if is_read[symbol] {
                let target = next[state * symbols + symbol] as usize;
                if numbers[block_of[target]] == 0 {
                    members[reached] = target;
                    reached += 1;
                    numbers[block_of[target]] = reached as u32;
                }
                new_next[entry] = numbers[block_of[target]] - 1;
                entry += 1;
            }
            symbol += 1;
        }
        done += 1;
    }
    Dfa {
        verdicts: Rc::from(&*new_verdicts),
        next: Rc::from(&*new_next),
        symbols: width,
        inputs: Rc::new(inputs),
    }
}
