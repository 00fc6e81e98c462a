#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NonZero<T>(T);

impl<T> NonZero<T> {
    pub fn new(number: T) -> Option<Self> {
        (number != 0).then_some(Self(number))
    }

    pub fn get(self) -> T {
        self.0
    }

    pub fn is_power_of_two(self) -> bool {
        self.0.is_power_of_two()
    }

    pub fn leading_zeros(self) -> u32 {
        self.0.leading_zeros()
    }

    pub fn trailing_zeros(self) -> u32 {
        self.0.trailing_zeros()
    }

    pub fn ilog2(self) -> u32 {
        self.0.ilog2()
    }

    pub fn ilog10(self) -> u32 {
        self.0.ilog10()
    }

    pub fn checked_add(self, other: T) -> Option<Self> {
        self.0.checked_add(other).map(|sum| Self(sum))
    }

    pub fn saturating_add(self, other: T) -> Self {
        Self(self.0.saturating_add(other))
    }

    pub fn checked_mul(self, other: Self) -> Option<Self> {
        self.0.checked_mul(other.0).map(|product| Self(product))
    }
}

impl<T> TryFrom<T> for NonZero<T> {
    fn try_from(number: T) -> Result<Self, ()> {
        Self::new(number).ok_or(())
    }
}

impl<T> From<NonZero<T>> for T {
    fn from(number: NonZero<T>) -> T {
        number.0
    }
}

pub type NonZeroU8 = NonZero<u8>;
pub type NonZeroU16 = NonZero<u16>;
pub type NonZeroU32 = NonZero<u32>;
pub type NonZeroU64 = NonZero<u64>;
pub type NonZeroU128 = NonZero<u128>;
pub type NonZeroUsize = NonZero<usize>;
pub type NonZeroI8 = NonZero<i8>;
pub type NonZeroI16 = NonZero<i16>;
pub type NonZeroI32 = NonZero<i32>;
pub type NonZeroI64 = NonZero<i64>;
pub type NonZeroI128 = NonZero<i128>;
pub type NonZeroIsize = NonZero<isize>;

impl NonZero<u8> { pub const MIN: Self = Self(1); pub const MAX: Self = Self(u8::MAX); }
impl NonZero<u16> { pub const MIN: Self = Self(1); pub const MAX: Self = Self(u16::MAX); }
impl NonZero<u32> { pub const MIN: Self = Self(1); pub const MAX: Self = Self(u32::MAX); }
impl NonZero<u64> { pub const MIN: Self = Self(1); pub const MAX: Self = Self(u64::MAX); }
impl NonZero<u128> { pub const MIN: Self = Self(1); pub const MAX: Self = Self(u128::MAX); }
impl NonZero<usize> { pub const MIN: Self = Self(1); pub const MAX: Self = Self(usize::MAX); }
impl NonZero<i8> { pub const MIN: Self = Self(i8::MIN); pub const MAX: Self = Self(i8::MAX); }
impl NonZero<i16> { pub const MIN: Self = Self(i16::MIN); pub const MAX: Self = Self(i16::MAX); }
impl NonZero<i32> { pub const MIN: Self = Self(i32::MIN); pub const MAX: Self = Self(i32::MAX); }
impl NonZero<i64> { pub const MIN: Self = Self(i64::MIN); pub const MAX: Self = Self(i64::MAX); }
impl NonZero<i128> { pub const MIN: Self = Self(i128::MIN); pub const MAX: Self = Self(i128::MAX); }
impl NonZero<isize> { pub const MIN: Self = Self(isize::MIN); pub const MAX: Self = Self(isize::MAX); }
