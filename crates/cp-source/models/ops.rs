#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound<T> {
    Unbounded,
    Included(T),
    Excluded(T),
}

impl<T> Bound<T> {
    pub fn cloned(self) -> Self {
        self
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Bound<U> {
        match self {
            Bound::Included(end) => Bound::Included(change(end)),
            Bound::Excluded(end) => Bound::Excluded(change(end)),
            Bound::Unbounded => Bound::Unbounded,
        }
    }
}
