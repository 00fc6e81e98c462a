//! A shop's orders. The types have no derive and no attribute for the tests' sake.

use std::time::Duration;

pub const BULK: u32 = 12;

pub enum Coupon {
    Percent(u8),
    Cents { off: u32 },
}

pub struct Order {
    pub count: u32,
    pub cents: u32,
    pub coupon: Option<Coupon>,
    pub age: Duration,
}

impl Order {
    pub fn is_stale(&self) -> bool {
        self.age > Duration::from_secs(900)
    }

    /// In percent. It depends on the count alone.
    pub fn bulk_rebate(&self) -> u8 {
        if self.count >= BULK { 5 } else { 0 }
    }
}
