//! Finds a word that several automata accept: any, or the simplest.

mod columns;
mod graph;
mod spots;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

pub(super) use graph::Acceptor;
use graph::{Graph, Move};

use super::compile::Compiler;
use super::dfa::Interner;
use cp_ir::term::{Datum, Sequence, Terms, Variable};

/// How many edges one search may follow.
const MAX_STEPS: usize = 300_000;

/// The search was too large.
pub(super) struct GaveUp;

/// Where each marker stands, and the letters of each text.
#[derive(Clone)]
struct Word {
    markers: Vec<usize>,
    texts: Vec<Vec<usize>>,
}

/// A node, and the position at which it is reached.
type Stop = (usize, usize);

pub(super) struct Search<'a> {
    terms: &'a Terms,
    compiler: &'a Compiler,
    graph: Graph,
    /// What has been settled: the places of markers, and the first letters of texts.
    fixed_markers: Vec<Option<usize>>,
    fixed_texts: Vec<Vec<usize>>,
    /// The position after the last fixed marker. Those from there on are all alike.
    horizon: usize,
    /// The stops that have been met, and for each whether it is known to lead nowhere.
    stops: Interner,
    is_dead: Vec<bool>,
    /// The latest walk that has met each stop.
    walks: Vec<usize>,
    walk: usize,
    steps: usize,
}

impl<'a> Search<'a> {
    /// Texts have no character above `last`.
    pub(super) fn new(
        terms: &'a Terms,
        compiler: &'a Compiler,
        acceptors: Vec<Rc<Acceptor>>,
        last: u32,
    ) -> Result<Search<'a>, GaveUp> {
        let graph = Graph::new(terms, compiler, acceptors, last).ok_or(GaveUp)?;
        Ok(Search {
            terms,
            compiler,
            fixed_markers: vec![None; graph.markers.len()],
            fixed_texts: vec![Vec::new(); graph.spelling.texts.len()],
            graph,
            horizon: 0,
            stops: Interner::default(),
            is_dead: Vec::new(),
            walks: Vec::new(),
            walk: 0,
            steps: 0,
        })
    }

    /// Values for the variables that the automata read. Each of `order` in turn is as simple as it can be.
    pub(super) fn run(
        mut self,
        order: &[Variable],
    ) -> Result<Option<Vec<(Variable, Datum)>>, GaveUp> {
        let Some(mut word) = self.complete((0, 0))? else {
            return Ok(None);
        };
        for variable in order {
            if let Some(marker) = self.graph.markers.iter().position(|it| it == variable) {
                self.fix_marker(marker)?;
            } else if let Some(text) = self
                .graph
                .spelling
                .texts
                .iter()
                .position(|it| it == variable)
            {
                self.fix_text(text)?;
            }
        }
        if !order.is_empty() {
            word = self
                .complete((0, 0))?
                .expect("a word that was found before");
        }
        let numbers = word
            .markers
            .iter()
            .map(|&place| Datum::Number(place.into()));
        let mut values: Vec<_> = self.graph.markers.iter().copied().zip(numbers).collect();
        for (text, letters) in word.texts.iter().enumerate() {
            let cell = |&letter: &usize| (self.compiler.alphabet.letters[letter].first.into(), 1);
            let value = match text < self.graph.spelling.sequences {
                true => {
                    let cells = letters[..word.markers[text]].iter().map(cell);
                    Datum::Sequence(Sequence::new(
                        cells,
                        self.compiler.alphabet.domain.simplest(),
                    ))
                }
                false => Datum::Number(cell(&letters[0]).0),
            };
            values.push((self.graph.spelling.texts[text], value));
        }
        Ok(Some(values))
    }

    /// The number of `stop`, unless it is dead or this walk has met it.
    fn meet(&mut self, (node, position): Stop, walk: usize) -> Option<usize> {
        let position = if position < self.horizon {
            position
        } else {
            self.horizon
        };
        let number = self.stops.number_of(&[node as u32, position as u32]) as usize;
        if number == self.walks.len() {
            self.walks.push(0);
            self.is_dead.push(false);
        }
        let latest = &mut self.walks.as_mut_slice()[number];
        let is_new = *latest != walk && !self.is_dead.as_slice()[number];
        *latest = walk;
        is_new.then_some(number)
    }

    /// The moves from `stop` that keep to what is fixed, and where they lead.
    fn moves(&mut self, (node, position): Stop) -> Result<Vec<(Move, Stop)>, GaveUp> {
        let edges = self.graph.edges(self.terms, self.compiler, node);
        self.steps += edges.len() + 1;
        if self.steps > MAX_STEPS {
            return Err(GaveUp);
        }
        let (placed, fixed) = (self.graph.nodes[node].placed, &self.fixed_markers[..]);
        let mut is_due = false;
        for (marker, place) in fixed.iter().enumerate() {
            is_due |=
                matches!(place, Some(place) if *place == position) && placed >> marker & 1 == 0;
        }
        let (mut moves, mut rest) = (Vec::with_capacity(edges.len()), &*edges);
        let (columns, texts) = (&self.graph.columns[..], &self.fixed_texts[..]);
        while let [(step, target), others @ ..] = rest {
            rest = others;
            match *step {
                Move::Marker(marker) => {
                    if fixed[marker].is_none_or(|place| place == position) {
                        moves.push((*step, (*target, position)));
                    }
                }
                Move::Column(_) if is_due => break,
                Move::Column(column) => {
                    let mut text = 0;
                    while text < texts.len()
                        && (position >= texts[text].len()
                            || texts[text][position] == columns[column].spots[text].letter)
                    {
                        text += 1;
                    }
                    if text == texts.len() {
                        moves.push((*step, (*target, position + 1)));
                    }
                }
            }
        }
        Ok(moves)
    }

    /// A way from `start` to acceptance, as the end of a word. It goes for the nearest stop first,
    /// and for the simplest while a fixed marker is ahead.
    fn complete(&mut self, start: Stop) -> Result<Option<Word>, GaveUp> {
        self.walk += 1;
        let Some(number) = self.meet(start, self.walk) else {
            return Ok(None);
        };
        let needed = self.fixed_markers.iter().rev();
        let needed = needed.fold(0, |bits, place| bits << 1 | u32::from(place.is_some()));
        // Each stop with its number, the place here of the one before it, and the move from that.
        let mut trail = vec![(start, number, 0, Move::Marker(0))];
        let mut queue = BinaryHeap::from([(Reverse(0), 0, Reverse(0))]);
        while let Some((.., Reverse(at))) = queue.pop() {
            let stop = trail[at].0;
            let node = self.graph.nodes[stop.0];
            if node.distance == 0 && node.can_end && node.placed & needed == needed {
                return Ok(Some(self.word(&trail, at)));
            }
            for (step, next) in self.moves(stop)? {
                if let Some(number) = self.meet(next, self.walk) {
                    let node = self.graph.nodes[next.0];
                    let is_free = node.placed & needed == needed;
                    let distance = if is_free { node.distance } else { u32::MAX };
                    let depth = if is_free { 0 } else { next.1 };
                    queue.push((Reverse(distance), depth, Reverse(trail.len())));
                    trail.push((next, number, at, step));
                }
            }
        }
        trail.iter().for_each(|it| self.is_dead[it.1] = true);
        Ok(None)
    }

    fn word(&self, trail: &[(Stop, usize, usize, Move)], mut at: usize) -> Word {
        let end = trail[at].0.1;
        let mut word = Word {
            markers: vec![end; self.graph.markers.len()],
            texts: vec![vec![0; end]; self.fixed_texts.len()],
        };
        while at > 0 {
            let ((_, position), _, before, step) = trail[at];
            match step {
                Move::Marker(marker) => word.markers[marker] = position,
                Move::Column(column) => {
                    let spots = &self.graph.columns[column].spots;
                    for (letters, spot) in word.texts.iter_mut().zip(spots) {
                        letters[position - 1] = spot.letter;
                    }
                }
            }
            at = before;
        }
        word
    }

    /// Fixes `marker` at the first position from which a word can be completed.
    fn fix_marker(&mut self, marker: usize) -> Result<(), GaveUp> {
        let (mut layer, mut seen) = (vec![(0, 0)], Interner::default());
        seen.number_of(&[0, 0]);
        loop {
            let mut next_layer = Vec::new();
            while let Some(stop) = layer.pop() {
                for (step, next) in self.moves(stop)? {
                    let count = seen.len();
                    if matches!(step, Move::Marker(it) if it == marker) {
                        if self.complete(next)?.is_some() {
                            self.fixed_markers[marker] = Some(stop.1);
                            self.horizon = self.horizon.max(stop.1 + 1);
                            return Ok(());
                        }
                        continue;
                    }
                    // A stop may be nearer by the other markers alone, so columns wait for the next layer.
                    match step {
                        Move::Column(_) => next_layer.push(next),
                        Move::Marker(_) => {
                            seen.number_of(&[next.0 as u32, next.1.min(self.horizon) as u32]);
                            layer.extend((seen.len() > count).then_some(next));
                        }
                    }
                }
            }
            next_layer.retain(|next| {
                let count = seen.len();
                seen.number_of(&[next.0 as u32, next.1.min(self.horizon) as u32]) as usize == count
            });
            assert!(!next_layer.is_empty(), "a word was found before");
            layer = next_layer;
        }
    }

    /// Fixes each letter of `text`, whose length is fixed, as the simplest that leaves a word.
    fn fix_text(&mut self, text: usize) -> Result<(), GaveUp> {
        let mut word = self
            .complete((0, 0))?
            .expect("a word that was found before");
        let mut layer = vec![(0, 0)];
        let length = match text < self.graph.spelling.sequences {
            true => self.fixed_markers[text].expect("a length comes before its text"),
            false => 1,
        };
        for position in 0..length {
            let (mut options, mut done) = (Vec::new(), 0);
            while let Some(&stop) = layer.get(done) {
                for (step, next) in self.moves(stop)? {
                    match step {
                        Move::Marker(_) if layer.contains(&next) => {}
                        Move::Marker(_) => layer.push(next),
                        Move::Column(column) => {
                            let letter = self.graph.columns[column].spots[text].letter;
                            if letter <= word.texts[text][position] {
                                options.push((letter, next));
                            }
                        }
                    }
                }
                done += 1;
            }
            options.sort_unstable();
            options.dedup();
            let mut best = word.texts[text][position];
            for &(letter, next) in &options {
                if letter < best
                    && let Some(simpler) = self.complete(next)?
                {
                    (best, word) = (letter, simpler);
                }
            }
            self.fixed_texts[text].push(best);
            layer = Vec::from_iter(options.iter().filter(|it| it.0 == best).map(|it| it.1));
        }
        Ok(())
    }
}
