// A map is the list of its entries. In an input no two have one key, and those of a `BTreeMap` rise.

use crate::sets::Unordered;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BTreeMap<K, V> {
    entries: Vec<(K, V)>,
}

impl<K, V> BTreeMap<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn contains_key<Q>(&self, key: &Q) -> bool {
        self.get(key).is_some()
    }

    pub fn get<Q>(&self, key: &Q) -> Option<&V> {
        self.get_key_value(key).map(|entry| entry.1)
    }

    pub fn get_key_value<Q>(&self, key: &Q) -> Option<(&K, &V)> {
        self.entries.iter().find(|entry| entry.0 == key)
    }

    pub fn first_key_value(&self) -> Option<(&K, &V)> {
        self.entries.first()
    }

    pub fn last_key_value(&self) -> Option<(&K, &V)> {
        self.entries.last()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.entries.iter()
    }

    pub fn into_iter(self) -> impl Iterator<Item = (K, V)> {
        self.iter()
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.iter().map(|entry| entry.0)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|entry| entry.1)
    }

    pub fn range<R>(&self, range: R) -> impl Iterator<Item = (&K, &V)> {
        assert!(crate::sets::is_in_order(range));
        self.iter().filter(|entry| range.contains(&entry.0))
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = self.get(&key);
        let mut entries = self.iter().filter(|entry| entry.0 < key).collect::<Vec<_>>();
        entries.push((key, value));
        entries.extend(self.iter().filter(|entry| entry.0 > key));
        self.entries = entries;
        old
    }

    pub fn remove<Q>(&mut self, key: &Q) -> Option<V> {
        let old = self.get(key);
        self.entries = self.iter().filter(|entry| entry.0 != key).collect::<Vec<_>>();
        old
    }
}

impl<K, V, const N: usize> From<[(K, V); N]> for BTreeMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        let (mut map, mut greatest) = (Self::new(), None);
        for (key, value) in entries {
            // Keys that are written in order stay a plain list.
            if greatest.is_none_or(|greatest| greatest < key) {
                map.entries.push((key, value));
                greatest = Some(key);
            } else {
                map.insert(key, value);
            }
        }
        map
    }
}

impl<K, V, Q> std::ops::Index<&Q> for BTreeMap<K, V> {
    fn index(&self, key: &Q) -> &V {
        self.get(key).unwrap()
    }
}

#[derive(Clone, Debug, Default)]
pub struct HashMap<K, V, Hasher> {
    entries: Vec<(K, V)>,
}

impl<K, V> HashMap<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new() }
    }

    pub fn with_capacity(_: usize) -> Self {
        Self::new()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn contains_key<Q>(&self, key: &Q) -> bool {
        self.get(key).is_some()
    }

    pub fn get<Q>(&self, key: &Q) -> Option<&V> {
        self.get_key_value(key).map(|entry| entry.1)
    }

    pub fn get_key_value<Q>(&self, key: &Q) -> Option<(&K, &V)> {
        self.entries.iter().find(|entry| entry.0 == key)
    }

    pub fn iter(&self) -> Unordered {
        Unordered(self.entries)
    }

    pub fn into_iter(self) -> Unordered {
        self.iter()
    }

    pub fn keys(&self) -> Unordered {
        self.iter().map(|entry| entry.0)
    }

    pub fn values(&self) -> Unordered {
        self.iter().map(|entry| entry.1)
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = self.get(&key);
        if old.is_some() {
            let replaced = |entry| if entry.0 == key { (entry.0, value) } else { entry };
            self.entries = self.entries.iter().map(replaced).collect::<Vec<_>>();
        } else {
            self.entries.push((key, value));
        }
        old
    }

    pub fn remove<Q>(&mut self, key: &Q) -> Option<V> {
        let old = self.get(key);
        self.entries = self.entries.iter().filter(|entry| entry.0 != key).collect::<Vec<_>>();
        old
    }
}

impl<K, V, const N: usize> From<[(K, V); N]> for HashMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K, V, const N: usize> FromIterator<(K, V)> for HashMap<K, V> {
    fn from_iter(entries: [(K, V); N]) -> Self {
        Self::from(entries)
    }
}

impl<K, V> PartialEq for HashMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && other.entries.iter().all(|entry| self.entries.contains(entry))
    }
}

impl<K, V, Q> std::ops::Index<&Q> for HashMap<K, V> {
    fn index(&self, key: &Q) -> &V {
        self.get(key).unwrap()
    }
}
