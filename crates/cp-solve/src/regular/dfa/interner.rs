//! Numbers lists of numbers in the order in which they are first met.
//!
//! Automata spend most of their time here. In a user's unoptimised build this table is several
//! times as quick as a `HashMap`.

pub(in crate::regular) struct Interner {
    lists: Vec<Box<[u32]>>,
    /// Open addressing: a list's hash, and its number plus one. The size is a power of two.
    slots: Box<[(u64, usize)]>,
    count: usize,
}

impl Default for Interner {
    fn default() -> Interner {
        Interner {
            lists: Vec::new(),
            slots: vec![(0, 0); 64].into(),
            count: 0,
        }
    }
}

impl Interner {
    pub(in crate::regular) fn len(&self) -> usize {
        self.count
    }

    pub(in crate::regular) fn get(&self, number: usize) -> &[u32] {
        &self.lists.as_slice()[number]
    }

    pub(in crate::regular) fn number_of(&mut self, list: &[u32]) -> u32 {
        let (mut hash, mut rest) = (1u64, list);
        while let [word, others @ ..] = rest {
            hash = ((hash ^ hash >> 29 ^ *word as u64) as u128 * 0x9E37_79B9_7F4A_7C15) as u64;
            rest = others;
        }
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while let (known, number @ 1..) = self.slots[slot] {
            if known == hash && self.get(number - 1) == list {
                return number as u32 - 1;
            }
            slot = (slot + 1) & mask;
        }
        self.lists.push(list.into());
        self.count += 1;
        self.slots[slot] = (hash, self.count);
        if 2 * self.count > mask {
            self.grow();
        }
        self.count as u32 - 1
    }

    fn grow(&mut self) {
        let mask = 4 * self.slots.len() - 1;
        for (hash, number) in std::mem::replace(&mut self.slots, vec![(0, 0); mask + 1].into()) {
            if number > 0 {
                let mut slot = (hash >> 32) as usize & mask;
                while self.slots[slot].1 > 0 {
                    slot = (slot + 1) & mask;
                }
                self.slots[slot] = (hash, number);
            }
        }
    }
}
