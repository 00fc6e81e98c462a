//! Bookings of a meeting room. Private fields keep every time and slot valid.

/// A time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    minutes: u16,
}

/// From its start until just before its end, which is later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    start: Time,
    end: Time,
}

#[derive(Debug, PartialEq, Eq)]
pub enum SlotError {
    Empty,
    Backwards,
}

impl Time {
    pub fn new(hour: u8, minute: u8) -> Option<Self> {
        if hour > 23 || minute > 59 {
            return None;
        }
        let minutes = u16::from(hour) * 60 + u16::from(minute);
        Some(Self { minutes })
    }
}

impl Slot {
    pub fn between(start: Time, end: Time) -> Result<Self, SlotError> {
        if start == end {
            Err(SlotError::Empty)
        } else if start > end {
            Err(SlotError::Backwards)
        } else {
            Ok(Self { start, end })
        }
    }

    pub fn start(&self) -> Time {
        self.start
    }

    pub fn end(&self) -> Time {
        self.end
    }

    pub fn minutes(&self) -> u16 {
        self.end.minutes - self.start.minutes
    }

    /// The two as one, unless there is a gap between them.
    pub fn join(&self, other: &Self) -> Option<Self> {
        (self.start <= other.end && other.start <= self.end).then(|| Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        })
    }
}
