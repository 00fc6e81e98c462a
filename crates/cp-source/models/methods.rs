// Methods of the types that conditions know without a model. The first parameter is the receiver.

pub mod integer {
    pub fn swap_bytes<T>(number: T) -> T {
        let mut bytes = number.to_be_bytes();
        bytes.reverse();
        T::from_be_bytes(bytes)
    }
}

/// `Cow<str>` and `OsStr` are strings too.
pub mod text {
    pub fn into_owned(text: &str) -> &str {
        text
    }

    pub fn to_str(text: &str) -> Option<&str> {
        Some(text)
    }

    pub fn to_string_lossy(text: &str) -> &str {
        text
    }

    pub fn splitn<P>(text: &str, count: usize, separator: P) -> Vec<&str> {
        let (mut pieces, mut rest) = (Vec::new(), Some(text));
        for position in 1..=count {
            let cut = rest.and_then(|rest| rest.split_once(separator)).filter(|_| position < count);
            pieces.push(cut.map(|(piece, _)| piece).or(rest));
            rest = cut.map(|(_, rest)| rest);
        }
        pieces.into_iter().flatten()
    }

    pub fn rsplitn<P>(text: &str, count: usize, separator: P) -> Vec<&str> {
        let (mut pieces, mut rest) = (Vec::new(), Some(text));
        for position in 1..=count {
            let cut = rest.and_then(|rest| rest.rsplit_once(separator)).filter(|_| position < count);
            pieces.push(cut.map(|(_, piece)| piece).or(rest));
            rest = cut.map(|(rest, _)| rest);
        }
        pieces.into_iter().flatten()
    }
}

/// A `VecDeque` is a sequence too.
pub mod sequence {
    pub fn front<T>(items: &[T]) -> Option<&T> {
        items.first()
    }

    pub fn back<T>(items: &[T]) -> Option<&T> {
        items.last()
    }

    pub fn push_back<T>(items: &mut Vec<T>, item: T) {
        items.push(item);
    }

    pub fn push_front<T>(items: &mut Vec<T>, item: T) {
        *items = [item].into_iter().chain(items.iter()).collect::<Vec<_>>();
    }

    pub fn pop_back<T>(items: &mut Vec<T>) -> Option<T> {
        items.pop()
    }

    pub fn pop_front<T>(items: &mut Vec<T>) -> Option<T> {
        let first = items.first();
        *items = items.iter().skip(1).collect::<Vec<_>>();
        first
    }
}

/// A pair of bounds is a range.
pub mod pair {
    use std::ops::Bound::{self, Excluded, Included, Unbounded};

    pub fn start_bound<T>(range: (Bound<T>, Bound<T>)) -> Bound<T> {
        range.0
    }

    pub fn end_bound<T>(range: (Bound<T>, Bound<T>)) -> Bound<T> {
        range.1
    }

    pub fn contains<T>(range: (Bound<T>, Bound<T>), item: &T) -> bool {
        let is_after_start = match range.0 {
            Included(start) => start <= item,
            Excluded(start) => start < item,
            Unbounded => true,
        };
        is_after_start
            && match range.1 {
                Included(end) => item <= end,
                Excluded(end) => item < end,
                Unbounded => true,
            }
    }
}
