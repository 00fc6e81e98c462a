//! Constraints over parameters that each hold exactly one of their listed values.

use std::collections::HashMap;

use cp_lang::declaration::{Category, Name, Selector};

/// Negation is pushed down to the leaves. A constant is an empty `All` or `Any`, and only ever a
/// whole formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// The parameter holds one of the values marked `true`.
    In(usize, Vec<bool>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    /// The combinations for which a comparison holds and those for which it fails. One of the two
    /// lists is often far shorter, as for `a != b`.
    Listed(Box<(Formula, Formula)>),
}

impl Formula {
    pub fn constant(holds: bool) -> Self {
        if holds {
            Self::All(Vec::new())
        } else {
            Self::Any(Vec::new())
        }
    }

    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn one_of(parameter: usize, values: impl IntoIterator<Item = bool>) -> Self {
        let values: Vec<bool> = values.into_iter().collect();
        match (values.contains(&true), values.contains(&false)) {
            (true, true) => Self::In(parameter, values),
            (some, _) => Self::constant(some),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false)
    }

    /// Flattens the parts, and merges those about one parameter.
    fn join(parts: impl IntoIterator<Item = Self>, is_all: bool) -> Self {
        let flat = parts.into_iter().flat_map(|part| match (part, is_all) {
            (Self::All(inner), true) | (Self::Any(inner), false) => inner,
            (part, _) => vec![part],
        });
        let mut joined: Vec<Self> = Vec::new();
        let mut places = HashMap::new();
        for part in flat {
            if let Self::In(parameter, values) = &part {
                let place = *places.entry(*parameter).or_insert(joined.len());
                if let Some(Self::In(_, earlier)) = joined.get(place) {
                    let merge = |(&a, &b): (&bool, &bool)| if is_all { a && b } else { a || b };
                    joined[place] = Self::one_of(*parameter, earlier.iter().zip(values).map(merge));
                    if joined[place].as_constant().is_some() {
                        return Self::constant(!is_all);
                    }
                    continue;
                }
            } else if part.as_constant().is_some() {
                return part;
            }
            joined.push(part);
        }
        match (joined.len(), is_all) {
            (1, _) => joined.remove(0),
            (_, true) => Self::All(joined),
            (_, false) => Self::Any(joined),
        }
    }

    pub fn implies(self, consequence: Self) -> Self {
        Self::any([!self, consequence])
    }

    /// Tabulates `holds`, which gets a value's position for each of `parameters`. These are
    /// distinct, and come with their numbers of values.
    pub fn relation(parameters: &[(usize, usize)], holds: impl Fn(&[usize]) -> bool) -> Self {
        Self::by_prefix(parameters, |row| {
            (row.len() == parameters.len()).then(|| holds(row))
        })
    }

    /// Like [`Self::relation`], but `verdict` is also asked about the start of a row, and may
    /// answer for all rows that begin so. It must answer for a whole row.
    pub fn by_prefix(
        parameters: &[(usize, usize)],
        mut verdict: impl FnMut(&[usize]) -> Option<bool>,
    ) -> Self {
        match Self::lists(parameters, &mut Vec::new(), &mut verdict) {
            (simple, _) if parameters.len() < 2 || simple.as_constant().is_some() => simple,
            lists => Self::Listed(Box::new(lists)),
        }
    }

    /// Where it holds and where it fails, among the rows that begin with `start`.
    fn lists(
        parameters: &[(usize, usize)],
        start: &mut Vec<usize>,
        verdict: &mut dyn FnMut(&[usize]) -> Option<bool>,
    ) -> (Self, Self) {
        if let Some(holds) = verdict(start) {
            return (Self::constant(holds), Self::constant(!holds));
        }
        let (parameter, size) = parameters[start.len()];
        let mut rests = (Vec::new(), Vec::new());
        for value in 0..size {
            start.push(value);
            rests.extend([Self::lists(parameters, start, verdict)]);
            start.pop();
        }
        (
            Self::branch(parameter, rests.0),
            Self::branch(parameter, rests.1),
        )
    }

    /// `rests` has, for each value of `parameter`, what it demands of the later ones.
    fn branch(parameter: usize, rests: Vec<Self>) -> Self {
        let size = rests.len();
        // Values that leave the same demand share one term.
        let mut groups: HashMap<Self, Vec<bool>> = HashMap::new();
        for (value, rest) in rests.into_iter().enumerate() {
            groups.entry(rest).or_insert_with(|| vec![false; size])[value] = true;
        }
        let mut groups: Vec<(Self, Vec<bool>)> = groups.into_iter().collect();
        groups.sort_by(|a, b| b.1.cmp(&a.1));
        let term = |(rest, values)| Self::all([Self::one_of(parameter, values), rest]);
        Self::any(groups.into_iter().map(term))
    }

    /// How many choices its selector names.
    pub fn size(&self) -> usize {
        match self {
            Self::In(_, values) => {
                let side = named_side(values);
                values.iter().filter(|&&value| value == side).count()
            }
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::size).sum(),
            Self::Listed(lists) => lists.0.size().min(lists.1.size()),
        }
    }

    pub fn selector(&self, categories: &[Category]) -> Selector {
        let each = |parts: &[Self]| parts.iter().map(|part| part.selector(categories)).collect();
        match self {
            Self::In(parameter, values) => {
                let (category, side) = (&categories[*parameter], named_side(values));
                let named = category
                    .choices
                    .iter()
                    .zip(values)
                    .filter(|(_, v)| **v == side);
                let choices =
                    named.map(|(choice, _)| choice_selector(&category.name, &choice.name));
                let any = super::selector::any(choices);
                if side {
                    any
                } else {
                    Selector::Not(Box::new(any))
                }
            }
            Self::All(parts) => super::selector::all::<Vec<_>>(each(parts)),
            Self::Any(parts) => super::selector::any::<Vec<_>>(each(parts)),
            Self::Listed(lists) if lists.0.size() <= lists.1.size() => lists.0.selector(categories),
            Self::Listed(lists) => super::selector::not(lists.1.selector(categories)),
        }
    }
}

/// Whether the values in a set are no more than those outside it.
fn named_side(values: &[bool]) -> bool {
    values.iter().filter(|&&value| value).count() * 2 <= values.len()
}

pub fn choice_selector(category: &Name, choice: &Name) -> Selector {
    Selector::Choice {
        category: category.clone(),
        choice: choice.clone(),
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::In(parameter, values) => Self::In(parameter, values.iter().map(|v| !v).collect()),
            Self::All(parts) => Self::Any(parts.into_iter().map(Self::not).collect()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Self::not).collect()),
            Self::Listed(lists) => Self::Listed(Box::new((lists.1, lists.0))),
        }
    }
}
