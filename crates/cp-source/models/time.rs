const MICROSECOND: u128 = 1_000;
const MILLISECOND: u128 = 1_000_000;
const SECOND: u128 = 1_000_000_000;
const LONGEST: u128 = u64::MAX as u128 * SECOND + (SECOND - 1);

/// One number, so that comparisons are linear and their edges are a nanosecond apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Duration {
    nanos: u128,
}

fn checked(nanos: u128) -> Option<Duration> {
    (nanos <= LONGEST).then_some(Duration { nanos })
}

impl Duration {
    pub const ZERO: Duration = Duration { nanos: 0 };
    pub const MAX: Duration = Duration { nanos: LONGEST };

    pub fn new(secs: u64, nanos: u32) -> Duration {
        checked(secs as u128 * SECOND + nanos as u128).unwrap()
    }

    pub fn from_hours(hours: u64) -> Duration {
        Duration::from_secs(hours * 3_600)
    }

    pub fn from_mins(mins: u64) -> Duration {
        Duration::from_secs(mins * 60)
    }

    pub fn from_secs(secs: u64) -> Duration {
        Duration { nanos: secs as u128 * SECOND }
    }

    pub fn from_millis(millis: u64) -> Duration {
        Duration { nanos: millis as u128 * MILLISECOND }
    }

    pub fn from_micros(micros: u64) -> Duration {
        Duration { nanos: micros as u128 * MICROSECOND }
    }

    pub fn from_nanos(nanos: u64) -> Duration {
        Duration { nanos: nanos as u128 }
    }

    pub fn is_zero(&self) -> bool {
        self.nanos == 0
    }

    pub fn as_secs(&self) -> u64 {
        (self.nanos / SECOND) as u64
    }

    pub fn as_millis(&self) -> u128 {
        self.nanos / MILLISECOND
    }

    pub fn as_micros(&self) -> u128 {
        self.nanos / MICROSECOND
    }

    pub fn as_nanos(&self) -> u128 {
        self.nanos
    }

    pub fn as_secs_f64(&self) -> f64 {
        self.as_secs() as f64 + self.subsec_nanos() as f64 / 1e9
    }

    pub fn as_secs_f32(&self) -> f32 {
        self.as_secs() as f32 + self.subsec_nanos() as f32 / 1e9
    }

    pub fn subsec_millis(&self) -> u32 {
        self.subsec_nanos() / 1_000_000
    }

    pub fn subsec_micros(&self) -> u32 {
        self.subsec_nanos() / 1_000
    }

    pub fn subsec_nanos(&self) -> u32 {
        (self.nanos % SECOND) as u32
    }

    pub fn abs_diff(self, other: Duration) -> Duration {
        Duration { nanos: self.nanos.abs_diff(other.nanos) }
    }

    pub fn checked_add(self, other: Duration) -> Option<Duration> {
        checked(self.nanos + other.nanos)
    }

    pub fn checked_sub(self, other: Duration) -> Option<Duration> {
        self.nanos.checked_sub(other.nanos).map(|nanos| Duration { nanos })
    }

    pub fn checked_mul(self, factor: u32) -> Option<Duration> {
        checked(self.nanos * factor as u128)
    }

    pub fn checked_div(self, divisor: u32) -> Option<Duration> {
        self.nanos.checked_div(divisor as u128).map(|nanos| Duration { nanos })
    }

    pub fn saturating_add(self, other: Duration) -> Duration {
        self.checked_add(other).unwrap_or(Duration::MAX)
    }

    pub fn saturating_sub(self, other: Duration) -> Duration {
        self.checked_sub(other).unwrap_or(Duration::ZERO)
    }

    pub fn saturating_mul(self, factor: u32) -> Duration {
        self.checked_mul(factor).unwrap_or(Duration::MAX)
    }
}

impl std::ops::Add for Duration {
    fn add(self, other: Duration) -> Duration {
        self.checked_add(other).unwrap()
    }
}

impl std::ops::Sub for Duration {
    fn sub(self, other: Duration) -> Duration {
        self.checked_sub(other).unwrap()
    }
}

impl std::ops::Mul<u32> for Duration {
    fn mul(self, factor: u32) -> Duration {
        self.checked_mul(factor).unwrap()
    }
}

impl std::ops::Mul<Duration> for u32 {
    fn mul(self, duration: Duration) -> Duration {
        duration * self
    }
}

impl std::ops::Div<u32> for Duration {
    fn div(self, divisor: u32) -> Duration {
        self.checked_div(divisor).unwrap()
    }
}

impl std::ops::AddAssign for Duration {
    fn add_assign(&mut self, other: Duration) {
        *self = *self + other;
    }
}

impl std::ops::SubAssign for Duration {
    fn sub_assign(&mut self, other: Duration) {
        *self = *self - other;
    }
}

impl std::ops::MulAssign<u32> for Duration {
    fn mul_assign(&mut self, factor: u32) {
        *self = *self * factor;
    }
}

impl std::ops::DivAssign<u32> for Duration {
    fn div_assign(&mut self, divisor: u32) {
        *self = *self / divisor;
    }
}
