//! Infers the types of unsuffixed literals, as rustc does.
//!
//! A translation that had to guess a type is run again, and then finds the type settled. A literal
//! is known again by its [`Site`], as the second run may go round a loop more often than the first.

use cp_ir::term::Map;

/// A place in the tree of expressions that a translation walks: a hash of the way there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Site(u64);

impl Site {
    pub(super) fn first_child(self) -> Site {
        self.step(1)
    }

    pub(super) fn next_sibling(self) -> Site {
        self.step(2)
    }

    /// The finaliser of SplitMix64.
    fn step(self, direction: u64) -> Site {
        let mut bits = self
            .0
            .wrapping_add(direction.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Site(bits ^ (bits >> 31))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Inferred<T> {
    Known(T),
    Open(usize),
}

#[derive(Clone, Copy)]
enum Slot<T> {
    /// `fallback` is the type that it takes if nothing decides. When two free types are unified,
    /// the fallback of one that `insists` wins, so a `#[given]` literal stays wide.
    Free {
        fallback: T,
        insists: bool,
    },
    Same(Inferred<T>),
}

pub(super) struct Inference<T> {
    slots: Vec<Slot<T>>,
    by_site: Map<Site, usize>,
    pub(super) site: Site,
    /// This run has met no literal that the last did not.
    is_settled: bool,
    has_guessed: bool,
}

impl<T: Copy + PartialEq> Inference<T> {
    pub(super) fn new() -> Self {
        Inference {
            slots: Vec::new(),
            by_site: Map::default(),
            site: Site::default(),
            is_settled: false,
            has_guessed: false,
        }
    }

    pub(super) fn open(&mut self, fallback: T, insists: bool) -> Inferred<T> {
        let index = *self.by_site.entry(self.site).or_insert(self.slots.len());
        if index == self.slots.len() {
            self.slots.push(Slot::Free { fallback, insists });
            self.is_settled = false;
        }
        self.site = self.site.next_sibling();
        Inferred::Open(index)
    }

    fn root(&self, mut ty: Inferred<T>) -> Inferred<T> {
        while let Inferred::Open(index) = ty
            && let Slot::Same(other) = self.slots[index]
        {
            ty = other;
        }
        ty
    }

    /// Makes two types the same, or returns `false` if they differ.
    pub(super) fn unify(&mut self, a: Inferred<T>, b: Inferred<T>) -> bool {
        let (from, to) = match (self.root(a), self.root(b)) {
            (Inferred::Known(a), Inferred::Known(b)) => return a == b,
            (Inferred::Open(a), Inferred::Open(b)) if a == b => return true,
            (to @ Inferred::Open(_), Inferred::Open(from))
                if !matches!(self.slots[from], Slot::Free { insists: true, .. }) =>
            {
                (from, to)
            }
            (Inferred::Open(from), to) | (to, Inferred::Open(from)) => (from, to),
        };
        self.slots[from] = Slot::Same(to);
        true
    }

    /// The type, if something has decided it.
    pub(super) fn known(&self, ty: Inferred<T>) -> Option<T> {
        match self.root(ty) {
            Inferred::Known(ty) => Some(ty),
            Inferred::Open(_) => None,
        }
    }

    /// The type, or the best guess so far.
    pub(super) fn resolve(&mut self, ty: Inferred<T>) -> T {
        match self.root(ty) {
            Inferred::Known(ty) => ty,
            Inferred::Open(index) => match self.slots[index] {
                Slot::Free { fallback, .. } => {
                    self.has_guessed = true;
                    fallback
                }
                Slot::Same(other) => self.resolve(other),
            },
        }
    }

    /// Whether results rest on a guess, and so the translation must be run again.
    pub(super) fn is_provisional(&self) -> bool {
        self.has_guessed && !self.is_settled
    }

    pub(super) fn start_again(&mut self) {
        self.site = Site::default();
        self.is_settled = true;
    }
}
