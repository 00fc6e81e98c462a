//! Reads the cases of an old file in the terms of today's specification.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Change, Verb};
use crate::locked::{Decoder, Document, Known, Meaning, StoredCase};
use crate::spec::{Category, Cell, Frame, Spec};
use crate::suite::Input;

#[derive(Clone)]
pub struct Recalled {
    pub name: String,
    /// `None` for a parameter that is new.
    pub inputs: Vec<Option<Input>>,
    /// The recorded choices that still exist.
    pub frame: Frame,
    /// For each recorded choice that its category has lost, that category and the choice's path.
    pub lost: Vec<(usize, String)>,
    /// The choices that the old specification did not have, with today's condition.
    pub novel: Arc<HashSet<Cell>>,
    /// The parameters that got their value after the case was locked.
    pub extended: Vec<usize>,
}

/// The cases whose inputs can still be read, and why each of the others cannot.
pub fn recall(spec: &Spec, meaning: &Meaning, old: &[Document]) -> (Vec<Recalled>, Vec<Change>) {
    let (mut recalled, mut dropped) = (Vec::new(), Vec::new());
    let code_of = |meaning: &Meaning, cell: Cell| {
        let category = &spec.categories[cell.column].name.text;
        meaning.code_of(category, &spec.choice(cell).name.text)
    };
    let codes: HashMap<Cell, _> = spec
        .cells()
        .map(|cell| (cell, code_of(meaning, cell)))
        .collect();
    for (side, document) in old.iter().enumerate() {
        // A file does not record the conditions behind `#[auto]`.
        let is_new_auto = |category: &Category| {
            let is_held = |case: &StoredCase| case.choice(&category.name.text).is_some();
            category.automatic && !document.cases.iter().any(is_held)
        };
        let novel = spec.cells().filter(|&cell| {
            code_of(&document.meaning, cell) != codes[&cell]
                || is_new_auto(&spec.categories[cell.column])
        });
        let mut reader = Reader {
            spec,
            decoder: Decoder::new(spec),
            old: &document.meaning,
            codes: &codes,
            novel: Arc::new(novel.collect()),
        };
        let is_shared =
            |case: &StoredCase| old[..side].iter().any(|ours| ours.cases.contains(case));
        for stored in document.cases.iter().filter(|case| !is_shared(case)) {
            // The case of an example is made again from the source.
            if document.meaning.example(&stored.name).is_some() {
                let is_gone = meaning.example(&stored.name).is_none();
                let reason = "its example is gone".to_owned();
                dropped.extend(is_gone.then(|| Change::new(Verb::Dropped, &stored.name, reason)));
                continue;
            }
            match reader.case(stored.clone()) {
                Ok(case) => recalled.push(case),
                Err(reason) => dropped.push(Change::new(Verb::Dropped, &stored.name, reason)),
            }
        }
    }
    (recalled, dropped)
}

struct Reader<'a> {
    spec: &'a Spec,
    decoder: Decoder<'a>,
    old: &'a Meaning,
    /// Today's condition or listed value of each choice.
    codes: &'a HashMap<Cell, Option<String>>,
    novel: Arc<HashSet<Cell>>,
}

impl Reader<'_> {
    fn case(&mut self, mut stored: StoredCase) -> Result<Recalled, String> {
        let spec = self.spec;
        if !stored.has_valid_name() {
            return Err("that cannot name a test".to_owned());
        }
        self.follow_listed_values(&mut stored)?;
        let Known { inputs, .. } = Known::read(spec, &stored, &mut self.decoder)?;
        for (parameter, input) in spec.parameters.iter().zip(&inputs) {
            let name = &parameter.name.text;
            if input.is_none() && (stored.value(name).is_some() || stored.listed(name).is_some()) {
                return Err(format!(
                    "its value of `{name}` no longer fits that parameter"
                ));
            }
        }
        let (mut frame, mut lost) = (vec![None; spec.categories.len()], Vec::new());
        for (column, category) in spec.categories.iter().enumerate() {
            let category = &category.name.text;
            if let Some(choice) = stored.choice(category) {
                frame[column] = spec.cell_named(category, choice).map(|cell| cell.value);
                lost.extend(
                    frame[column]
                        .is_none()
                        .then(|| (column, format!("{category}.{choice}"))),
                );
            }
        }
        Ok(Recalled {
            name: stored.name,
            inputs,
            frame,
            lost,
            novel: self.novel.clone(),
            extended: Vec::new(),
        })
    }

    /// A listed input is its expression, so it survives a new label but not a new value.
    fn follow_listed_values(&self, stored: &mut StoredCase) -> Result<(), String> {
        let spec = self.spec;
        for column in spec
            .parameters
            .iter()
            .filter_map(|parameter| parameter.list)
        {
            let list = &spec.categories[column].name.text;
            let Some(label) = stored.listed(list).map(str::to_owned) else {
                continue;
            };
            if (spec.cell_named(list, &label)).is_some_and(|cell| !self.novel.contains(&cell)) {
                continue;
            }
            let code = self.old.code_of(list, &label);
            let same = spec.cells_in(column).find(|cell| self.codes[cell] == code);
            let same =
                same.ok_or_else(|| format!("the value of `{list}.{label}` is no longer listed"))?;
            stored.relabel(list, &spec.choice(same).name.text);
        }
        Ok(())
    }
}
