//! Random content for sequences whose items hold strings or sequences. It starts from the simplest,
//! and keeps each random change under which the facts still hold, so no solver is asked.

use cp_ir::condition::Conditions;
use cp_ir::layout::{Layout, Scalar, simplest_of};
use cp_ir::pin::pinned;
use cp_ir::standard::Standard;
use cp_ir::term::{Domain, Range, Term};
use cp_ir::value::Value;
use cp_random::Random;

use super::targets;
use crate::decider::Decider;

/// How many items a nest may gain, and how long a new string or sequence within one may be.
const EXTRA_ITEMS: u128 = 6;
const LONGEST: u128 = 8;

/// Larger nests keep their simplest content, so that they can be written compactly.
const MOST_ITEMS: usize = 32;

/// Changes tried for each part.
const TRIES: usize = 3;

pub(super) struct Nest {
    pub(super) layout: Layout,
    /// Whether the input has this part.
    pub(super) exists: Term,
}

/// Truths that pin those of `nests` that exist to the content that they have now.
pub(super) fn nest_pins(decider: &mut Decider, all: &Conditions, nests: &[Nest]) -> Vec<Term> {
    let Decider { terms, values, .. } = decider;
    let pin = |nest: &Nest| {
        let value = values
            .holds(terms, nest.exists)
            .then(|| nest.layout.load(&all.types, &all.variants, values))??;
        pinned(terms, &all.variants, &nest.layout, &value)
    };
    nests.iter().filter_map(pin).collect()
}

/// Changes the current value of `nest`, for which `facts` hold.
pub(super) fn randomise(
    decider: &mut Decider,
    all: &Conditions,
    nest: &Layout,
    facts: &[Term],
    random: &mut Random,
) {
    let (Some(Value::List(items)), Layout::Sequence(length, item)) =
        (nest.load(&all.types, &all.variants, &decider.values), nest)
    else {
        return;
    };
    if items.len() > MOST_ITEMS {
        return;
    }
    let lengths = decider.terms.domain(*length).range();
    let mut walk = Walk {
        decider,
        all,
        nest,
        facts,
        random,
        items,
    };
    for position in 0..walk.items.len() {
        for round in 0..4 * TRIES {
            let mut changed = walk.items.clone();
            let new = match round < TRIES {
                true => walk.value(item),
                false => walk.changed(item, &changed[position]),
            };
            changed.splice(position..=position, new);
            if changed.len() == walk.items.len() && walk.keep(changed) && round < TRIES {
                break;
            }
        }
    }
    for _ in 0..if lengths.low < lengths.high {
        walk.random.up_to(EXTRA_ITEMS)
    } else {
        0
    } {
        (0..TRIES).any(|_| walk.value(item).is_some_and(|new| walk.insert(&new)));
    }
    walk.keep(walk.items.clone());
}

struct Walk<'a> {
    decider: &'a mut Decider,
    all: &'a Conditions,
    nest: &'a Layout,
    facts: &'a [Term],
    random: &'a mut Random,
    /// The facts hold for these.
    items: Vec<Value>,
}

impl Walk<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.random.up_to(count as u128 - 1) as usize
    }

    fn keep(&mut self, items: Vec<Value>) -> bool {
        let stored = self.nest.store(
            &Value::List(items.clone()),
            &self.all.variants,
            &mut self.decider.values,
        );
        let holds = stored.is_some() && self.decider.all_hold(self.facts);
        if holds {
            self.items = items;
        }
        holds
    }

    /// Tries each position, as a sorted sequence has only one for it.
    fn insert(&mut self, new: &Value) -> bool {
        let positions = self.items.len() + 1;
        let first = self.below(positions);
        (first..first + positions).any(|position| {
            let mut longer = self.items.clone();
            longer.insert(position % positions, new.clone());
            self.keep(longer)
        })
    }

    fn character(&mut self) -> char {
        char::from(targets::target(self.random, Range::new(' ', '~')).bits() as u8)
    }

    fn each(&mut self, fields: &[Layout]) -> Option<Vec<Value>> {
        fields.iter().map(|field| self.value(field)).collect()
    }

    /// `None` where it would be nested too deep.
    fn value(&mut self, layout: &Layout) -> Option<Value> {
        let Conditions {
            types, variants, ..
        } = self.all;
        Some(match layout {
            Layout::Scalar(row, scalar) => self.scalar(self.decider.terms.domain(*row), scalar)?,
            Layout::Sum(kind, _, all) => {
                let variant = self.below(all.len());
                Value::Sum(*kind, variant, self.each(&all[variant])?)
            }
            Layout::Record(kind, fields) => {
                let mut parts = self.each(fields)?;
                if let (Some(standard @ Standard::Keyed { .. }), [Value::List(entries)]) =
                    (types.standard(*kind), &mut parts[..])
                {
                    standard.put_in_order(entries);
                }
                Value::Record(*kind, parts)
            }
            Layout::Array(items) => Value::List(self.each(items)?),
            Layout::Pooled(pooled) => self.value(&pooled.pool)?,
            Layout::Text(..) => Value::Text(
                (0..self.random.up_to(LONGEST))
                    .map(|_| self.character())
                    .collect(),
            ),
            Layout::Sequence(_, item) => Value::List(
                (0..self.random.up_to(LONGEST / 2))
                    .filter_map(|_| self.value(item))
                    .collect(),
            ),
            Layout::Set(..) => Value::List(Vec::new()),
            Layout::Opaque(ty) if types.is_too_deep(&types[*ty]) => return None,
            Layout::Opaque(ty) => simplest_of(*ty, types, variants)?,
        })
    }

    fn scalar(&mut self, domain: Domain, scalar: &Scalar) -> Option<Value> {
        scalar.decode(
            targets::value(self.random, domain, domain.range()),
            &self.all.variants,
        )
    }

    /// `old` with one small change.
    fn changed(&mut self, layout: &Layout, old: &Value) -> Option<Value> {
        let mut new = old.clone();
        match (layout, &mut new) {
            (Layout::Pooled(pooled), _) => return self.changed(&pooled.pool, old),
            (Layout::Text(..), Value::Text(text)) => {
                let mut characters = Vec::from_iter(text.chars());
                let start = self.below(characters.len() + 1);
                let end = characters.len().min(start + self.below(2));
                characters.splice(start..end, [self.character()]);
                *text = characters.into_iter().collect();
            }
            (Layout::Sequence(_, item), Value::List(items)) => {
                let position = self.below(items.len() + 1);
                match items.get(position) {
                    Some(old) => items[position] = self.changed(item, old)?,
                    None => items.push(self.value(item)?),
                }
            }
            (Layout::Record(_, fields), Value::Record(_, parts))
            | (Layout::Array(fields), Value::List(parts)) => {
                self.change_one(fields, parts)?;
            }
            (Layout::Sum(_, _, all), Value::Sum(_, variant, parts)) => {
                self.change_one(&all[*variant], parts)?
            }
            _ => return self.value(layout),
        }
        Some(new)
    }

    fn change_one(&mut self, fields: &[Layout], parts: &mut [Value]) -> Option<()> {
        let position = self.below(fields.len().max(1));
        parts[position] = self.changed(fields.get(position)?, &parts[position])?;
        Some(())
    }
}
