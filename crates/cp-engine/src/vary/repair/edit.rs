//! The changes that a repair asks for, and how they are made.

use std::ops;
use std::rc::Rc;

use cp_ir::term::sets::Members;
use cp_ir::term::{Datum, Number, Range, Sequence, Terms, Variable};

use crate::vary::LARGEST_VARIED;
use crate::vary::draw::Draw;
use crate::vary::state::State;
use crate::vary::vocabulary::character;

/// When a collection grows by more, the other new items are one run, which is short to write.
const MOST_NEW_ITEMS: usize = 80;

pub(super) enum Edit {
    Scalar(Variable, Number),
    Length(Variable, usize),
    /// Of the string or sequence within an item, by its row of lengths and the item's place.
    ItemLength(Variable, usize, usize),
    /// Of a sequence, or of a string at a byte.
    Item(Variable, usize, Number),
    /// Replaces some bytes of a string.
    Text(Variable, ops::Range<usize>, String),
    /// Adds a number to a set, or removes it.
    Toggle(Variable, Number),
}

pub(super) fn apply(
    state: &mut State<'_>,
    terms: &Terms,
    mut edits: Vec<Edit>,
    draw: &mut Draw<'_>,
) {
    // What a repair evaluated after its fuel ran out is wrong.
    state.values.forget();
    // Items may lie in the part that a new length adds.
    edits.sort_by_key(|edit| {
        (
            !matches!(edit, Edit::Length(..)),
            !matches!(edit, Edit::ItemLength(..)),
        )
    });
    let mut moves: Vec<Move> = Vec::new();
    let mut open: Vec<Content> = Vec::new();
    for edit in edits {
        let (Edit::Scalar(variable, _)
        | Edit::Length(variable, _)
        | Edit::ItemLength(variable, ..)
        | Edit::Item(variable, ..)
        | Edit::Text(variable, ..)
        | Edit::Toggle(variable, _)) = edit;
        state.note_edit(variable);
        match edit {
            Edit::Scalar(_, number) => state.values.set(variable, Datum::Number(number)),
            Edit::Toggle(_, number) => toggle(state, variable, number),
            Edit::Length(_, length) => {
                resize(&mut open, state, terms, variable, length, draw);
                if state.contents[&variable].is_empty() {
                    state.values.set(variable, Datum::Number(length.into()));
                }
            }
            Edit::ItemLength(_, place, length) => {
                moves.extend(resize_item(
                    &mut open,
                    state,
                    terms,
                    (variable, place),
                    length,
                    draw,
                ));
            }
            Edit::Item(_, place, number) => {
                let pool = terms.sequence_info(variable).map(|info| info.length);
                let moved = moves
                    .iter()
                    .rfind(|it| Some(it.pool) == pool && it.from.contains(&place));
                let place = moved.map_or(place, |it| place - it.from.start + it.to);
                if let Some(content) = Content::open(&mut open, state, terms, variable) {
                    content.set(place, number, draw);
                }
            }
            Edit::Text(_, bytes, text) => {
                if let Some(content) = Content::open(&mut open, state, terms, variable) {
                    content.replace(bytes, &text, draw);
                }
            }
        }
    }
    for content in open {
        let rest = terms.domain(content.variable).simplest();
        let length = Datum::Number(content.cells.len().into());
        let cells = Sequence::new(content.cells.into_iter().map(|cell| (cell, 1)), rest);
        state.values.set(content.variable, Datum::Sequence(cells));
        state.values.set(content.length, length);
    }
}

/// Resizes each row that has this length. What new items hold in pools is drawn too.
fn resize(
    open: &mut Vec<Content>,
    state: &State<'_>,
    terms: &Terms,
    variable: Variable,
    length: usize,
    draw: &mut Draw<'_>,
) {
    let mut new_items = Vec::new();
    for &row in &state.contents[&variable] {
        let Some(content) = Content::open(open, state, terms, row) else {
            continue;
        };
        if state
            .pools
            .iter()
            .any(|it| [it.start, it.length].contains(&row))
        {
            new_items.extend(
                (content.cells.len()..length)
                    .take(MOST_NEW_ITEMS)
                    .map(|place| (row, place)),
            );
            content.cells.resize(length, Number::ZERO);
        } else {
            content.resize(length, terms, draw);
        }
    }
    for item in new_items {
        let length = draw.chance.between(0, 4);
        resize_item(open, state, terms, item, length, draw);
    }
}

/// The cells of one item that have gone to another place in their pool, which is known by its length.
struct Move {
    pool: Variable,
    from: ops::Range<usize>,
    to: usize,
}

/// Copies what an item holds to the end of its pool, where it has room to grow.
fn resize_item(
    open: &mut Vec<Content>,
    state: &State<'_>,
    terms: &Terms,
    (lengths, place): (Variable, usize),
    length: usize,
    draw: &mut Draw<'_>,
) -> Option<Move> {
    let pooled = state.pooled(lengths)?;
    let mut cell = |row| {
        Some(
            Content::open(open, state, terms, row)?
                .cells
                .get(place)?
                .bits() as usize,
        )
    };
    let (start, kept, pool) = (
        cell(pooled.start)?,
        cell(lengths)?.min(length),
        pooled.pool.length()?,
    );
    let mut to = 0;
    for &row in &state.contents[&pool] {
        let content = Content::open(open, state, terms, row)?;
        to = content.cells.len();
        content.split_at(start + kept, draw);
        content
            .cells
            .extend_from_within(start.min(to)..(start + kept).min(to));
    }
    resize(open, state, terms, pool, to + length, draw);
    for (row, number) in [(pooled.start, to), (lengths, length)] {
        Content::open(open, state, terms, row)?.cells[place] = number.into();
    }
    Some(Move {
        pool,
        from: start..start + length,
        to,
    })
}

fn toggle(state: &mut State<'_>, set: Variable, number: Number) {
    let mut runs = state.values.get(set).runs().to_vec();
    match runs.iter().position(|run| run.contains(number)) {
        Some(place) => {
            let run = runs.swap_remove(place);
            let parts = [
                Range::new(run.low, number - Number::ONE),
                Range::new(number + Number::ONE, run.high),
            ];
            runs.extend(parts.into_iter().filter(|part| part.low <= part.high));
        }
        None => runs.push(Range::new(number, number)),
    }
    state
        .values
        .set(set, Datum::Set(Rc::new(Members::from_runs(runs))));
}

/// The cells of a string or sequence while they are edited. A string has one for each byte, which
/// holds the character that the byte belongs to.
struct Content {
    variable: Variable,
    length: Variable,
    is_text: bool,
    cells: Vec<Number>,
}

impl Content {
    /// `None` if it is too long to edit.
    fn open<'a>(
        open: &'a mut Vec<Content>,
        state: &State<'_>,
        terms: &Terms,
        variable: Variable,
    ) -> Option<&'a mut Content> {
        if let Some(place) = open.iter().position(|it| it.variable == variable) {
            return Some(&mut open[place]);
        }
        let info = terms.sequence_info(variable)?;
        let length = state.values.get(info.length).number().bits() as usize;
        if length > LARGEST_VARIED {
            return None;
        }
        let mut cells = Vec::with_capacity(length);
        for (cell, count) in state.values.get(variable).sequence().runs(length) {
            cells.resize(cells.len() + count, cell);
        }
        open.push(Content {
            variable,
            length: info.length,
            is_text: info.is_text,
            cells,
        });
        open.last_mut()
    }

    fn resize(&mut self, length: usize, terms: &Terms, draw: &mut Draw<'_>) {
        self.split_at(length, draw);
        self.cells.truncate(length);
        let domain = terms.domain(self.variable);
        let is_bytes = domain.range() == Range::new(0, 255);
        while self.cells.len() < length {
            let missing = length - self.cells.len();
            let cell = match self.is_text {
                true => draw.ascii_character().into(),
                false if is_bytes => draw.chance.within(domain.range()),
                false => draw.scalar(domain, domain.range()),
            };
            let count = missing.saturating_sub(MOST_NEW_ITEMS).max(1);
            self.cells.resize(self.cells.len() + count, cell);
        }
    }

    /// Keeps the length, unless a wide character ends past it.
    fn set(&mut self, place: usize, number: Number, draw: &mut Draw<'_>) {
        match (self.cells.get(place), character(number)) {
            (None, _) => {}
            (Some(&now), _) if now == number => {}
            (_, Some(letter)) if self.is_text => {
                self.replace(place..place + letter.len_utf8(), &letter.to_string(), draw);
            }
            _ => self.cells[place] = number,
        }
    }

    fn replace(&mut self, bytes: ops::Range<usize>, text: &str, draw: &mut Draw<'_>) {
        let bytes = bytes.start.min(self.cells.len())..bytes.end.min(self.cells.len());
        self.split_at(bytes.start, draw);
        self.split_at(bytes.end, draw);
        let cells = text
            .chars()
            .flat_map(|letter| std::iter::repeat_n(letter.into(), letter.len_utf8()));
        self.cells.splice(bytes, cells);
    }

    /// Makes `place` lie between characters, by turning a wide one across it into ASCII ones.
    fn split_at(&mut self, place: usize, draw: &mut Draw<'_>) {
        let Some(&cell) = self.cells.get(place).filter(|_| self.is_text) else {
            return;
        };
        let width = Sequence::width(cell);
        if width > 1 {
            let same_before = self.cells[..place]
                .iter()
                .rev()
                .take_while(|&&it| it == cell)
                .count();
            let start = place - same_before % width;
            if start < place {
                self.cells[start..start + width].fill_with(|| draw.ascii_character().into());
            }
        }
    }
}
