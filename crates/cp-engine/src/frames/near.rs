//! The most usual frame for each combination of choices: the one nearest to the base frame.
//!
//! With the base frame `a0 b0 c0`, the pair `a1 c2` gets the frame `a1 b0 c2`. A fault that needs
//! that pair shows there, where `b1` cannot mask it. The pair `a1 b0` needs no frame of its own, as
//! that of `a1` holds it.

use std::rc::Rc;

use crate::spec::{Cell, Frame, Spec};
use cp_ir::term::Map;

/// How many combinations of one size are looked at. Far fewer fill any suite.
const MOST_COMBINATIONS: usize = 20_000;

/// The feasible combinations of one size whose most usual frames are known.
pub(crate) struct Level {
    in_order: Vec<Vec<Cell>>,
    frames: Map<Vec<Cell>, Rc<Frame>>,
}

impl Level {
    /// The empty combination.
    pub(crate) fn of_base(base: Frame) -> Level {
        let mut level = Level::empty();
        level.insert(Vec::new(), Rc::new(base));
        level
    }

    fn empty() -> Level {
        Level {
            in_order: Vec::new(),
            frames: Map::default(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.in_order.is_empty()
    }

    pub(crate) fn insert(&mut self, cells: Vec<Cell>, frame: Rc<Frame>) {
        self.in_order.push(cells.clone());
        self.frames.insert(cells, frame);
    }

    /// Extends each combination by one ordinary choice. Returns those that the frame of a smaller
    /// one holds, and the others, which need a frame or are infeasible.
    pub(crate) fn extended(&self, spec: &Spec) -> (Level, Vec<Vec<Cell>>) {
        let ordinary: Vec<Cell> = (spec.cells())
            .filter(|&cell| spec.choice(cell).is_ordinary())
            .collect();
        let (mut next, mut open) = (Level::empty(), Vec::new());
        // Where there are too many, every so many are taken, so that late categories get their share.
        let stride = (self.in_order.len() * ordinary.len() / 2 / MOST_COMBINATIONS) + 1;
        let mut turn = 0;
        for smaller in &self.in_order {
            let after = smaller.last().map_or(0, |last| last.column + 1);
            for &cell in &ordinary[ordinary.partition_point(|cell| cell.column < after)..] {
                turn += 1;
                if turn % stride != 0 {
                    continue;
                }
                let cells = [&smaller[..], &[cell]].concat();
                match self.holder_of(&cells) {
                    Holder::Frame(frame) => next.insert(cells, frame),
                    Holder::None => open.push(cells),
                    Holder::Infeasible => {}
                }
            }
        }
        (next, open)
    }

    fn holder_of(&self, cells: &[Cell]) -> Holder {
        for (place, cell) in cells.iter().enumerate().rev() {
            let mut others = cells.to_vec();
            others.remove(place);
            match self.frames.get(&others) {
                None => return Holder::Infeasible,
                Some(frame) if frame[cell.column] == Some(cell.value) => {
                    return Holder::Frame(Rc::clone(frame));
                }
                Some(_) => {}
            }
        }
        Holder::None
    }
}

enum Holder {
    Frame(Rc<Frame>),
    None,
    Infeasible,
}

/// `frame` with `cells` in the place of its own choices.
pub(crate) fn overlaid(frame: &Frame, cells: &[Cell]) -> Frame {
    let mut frame = frame.clone();
    for cell in cells {
        frame[cell.column] = Some(cell.value);
    }
    frame
}
