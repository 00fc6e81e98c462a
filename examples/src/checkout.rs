//! What an order costs, in the types that a shop would have anyway.

pub type Cents = u32;

pub const FREE_SHIPPING_FROM: Cents = 5_000;
pub const SHIPPING: Cents = 490;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coupon {
    Percent(u8),
    Voucher { worth: Cents },
    FreeShipping,
}

#[derive(Clone, Debug)]
pub struct Address {
    pub name: String,
    pub postcode: String,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub goods: Cents,
    pub coupon: Option<Coupon>,
    pub to: Address,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Bill {
    pub goods: Cents,
    pub shipping: Cents,
}

impl Address {
    pub fn is_island(&self) -> bool {
        self.postcode.starts_with("25") || self.postcode.starts_with("18")
    }
}

impl Order {
    /// Never more than the goods cost.
    pub fn discount(&self) -> Cents {
        match self.coupon {
            Some(Coupon::Percent(percent)) => self.goods / 100 * Cents::from(percent.min(100)),
            Some(Coupon::Voucher { worth }) => worth.min(self.goods),
            Some(Coupon::FreeShipping) | None => 0,
        }
    }

    pub fn bill(&self) -> Bill {
        let goods = self.goods - self.discount();
        let is_free = goods >= FREE_SHIPPING_FROM || self.coupon == Some(Coupon::FreeShipping);
        let mut shipping = if is_free { 0 } else { SHIPPING };
        if self.to.is_island() {
            shipping += SHIPPING;
        }
        Bill { goods, shipping }
    }
}
