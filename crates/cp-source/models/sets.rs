// Sets as lists of their members. A set of integers outside any sequence has a theory of its own.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BTreeSet<T> {
    members: Vec<T>,
}

impl<T> BTreeSet<T> {
    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn contains<Q>(&self, member: &Q) -> bool {
        self.members.contains(member)
    }

    pub fn first(&self) -> Option<&T> {
        self.members.first()
    }

    pub fn last(&self) -> Option<&T> {
        self.members.last()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.members.iter()
    }

    pub fn into_iter(self) -> impl Iterator<Item = T> {
        self.iter()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).next().is_none()
    }

    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    pub fn intersection(&self, other: &Self) -> impl Iterator<Item = &T> {
        self.iter().filter(|member| other.contains(member))
    }

    pub fn difference(&self, other: &Self) -> impl Iterator<Item = &T> {
        self.iter().filter(|member| !other.contains(member))
    }

    pub fn union(&self, other: &Self) -> Unordered {
        Unordered(self.iter().chain(other.difference(self)))
    }
}

impl<T, const N: usize> From<[T; N]> for BTreeSet<T> {
    fn from(members: [T; N]) -> Self {
        let mut keys = Vec::new();
        for member in members {
            keys.push((member, ()));
        }
        Self { members: std::collections::BTreeMap::from(keys).keys().collect::<Vec<_>>() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct HashSet<T, Hasher> {
    members: Vec<T>,
}

impl<T> HashSet<T> {
    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn contains<Q>(&self, member: &Q) -> bool {
        self.members.contains(member)
    }

    pub fn iter(&self) -> Unordered {
        Unordered(self.members)
    }

    pub fn into_iter(self) -> Unordered {
        self.iter()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.members.iter().all(|member| other.contains(member))
    }

    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        !self.members.iter().any(|member| other.contains(member))
    }

    pub fn intersection(&self, other: &Self) -> Unordered {
        self.iter().filter(|member| other.contains(member))
    }

    pub fn difference(&self, other: &Self) -> Unordered {
        self.iter().filter(|member| !other.contains(member))
    }

    pub fn union(&self, other: &Self) -> Unordered {
        Unordered(self.members.iter().chain(other.difference(self).0))
    }
}

impl<T, const N: usize> From<[T; N]> for HashSet<T> {
    fn from(members: [T; N]) -> Self {
        let mut distinct = Vec::new();
        for member in members {
            if !distinct.contains(&member) {
                distinct.push(member);
            }
        }
        Self { members: distinct }
    }
}

impl<T> PartialEq for HashSet<T> {
    fn eq(&self, other: &Self) -> bool {
        are_equal(other, self)
    }
}

pub(crate) fn are_equal(a: &AnySet, b: &AnySet) -> bool {
    a.len() == b.len() && a.is_subset(b)
}

/// An iterator whose order is not known, with the methods whose result does not depend on it.
#[derive(Clone)]
pub struct Unordered(pub(crate) Items);

impl Unordered {
    pub fn into_iter(self) -> Self {
        self
    }

    pub fn copied(self) -> Self {
        self
    }

    pub fn cloned(self) -> Self {
        self
    }

    pub fn map<F>(self, change: F) -> Self {
        Self(self.0.iter().map(change))
    }

    pub fn filter<F>(self, test: F) -> Self {
        Self(self.0.iter().filter(test))
    }

    pub fn filter_map<F>(self, change: F) -> Self {
        Self(self.0.iter().filter_map(change))
    }

    /// Any item may come first, so the test must not panic on any.
    pub fn any<F>(self, test: F) -> bool {
        self.0.iter().map(test).count();
        self.0.iter().any(test)
    }

    pub fn all<F>(self, test: F) -> bool {
        !self.any(|item| !test(item))
    }

    pub fn count(self) -> usize {
        self.0.iter().count()
    }

    pub fn sum<S>(self) -> S {
        self.0.iter().sum()
    }

    pub fn min<T>(self) -> Option<T> {
        self.0.iter().min()
    }

    pub fn max<T>(self) -> Option<T> {
        self.0.iter().max()
    }
}

// What the keys of an input must satisfy.

pub(crate) fn are_rising<K>(keys: &[K]) -> bool {
    keys.windows(2).all(|pair| pair[0] < pair[1])
}

pub(crate) fn are_distinct<K>(keys: &[K]) -> bool {
    keys.iter().enumerate().all(|(position, key)| !keys.iter().take(position).any(|earlier| earlier == key))
}

/// Whether `range` of a `BTreeMap` accepts these ends.
pub(crate) fn is_in_order<R>(range: R) -> bool {
    use std::ops::Bound::{Excluded, Included};
    match (range.start_bound(), range.end_bound()) {
        (Excluded(start), Excluded(end)) => start < end,
        (Included(start) | Excluded(start), Included(end) | Excluded(end)) => start <= end,
        _ => true,
    }
}
