// An address is one number, and each class of addresses a range, whose ends are then edges.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ipv4Addr {
    bits: u32,
}

impl Ipv4Addr {
    pub const BITS: u32 = 32;
    pub const UNSPECIFIED: Self = Self { bits: 0 };
    pub const LOCALHOST: Self = Self { bits: 0x7f00_0001 };
    pub const BROADCAST: Self = Self { bits: u32::MAX };

    pub fn new(a: u8, b: u8, c: u8, d: u8) -> Self {
        Self { bits: u32::from_be_bytes([a, b, c, d]) }
    }

    pub fn from_bits(bits: u32) -> Self {
        Self { bits }
    }

    pub fn to_bits(self) -> u32 {
        self.bits
    }

    pub fn octets(&self) -> [u8; 4] {
        self.bits.to_be_bytes()
    }

    pub fn is_unspecified(&self) -> bool {
        self.bits == 0
    }

    pub fn is_loopback(&self) -> bool {
        matches!(self.bits, 0x7f00_0000..=0x7fff_ffff)
    }

    pub fn is_private(&self) -> bool {
        matches!(self.bits, 0x0a00_0000..=0x0aff_ffff | 0xac10_0000..=0xac1f_ffff | 0xc0a8_0000..=0xc0a8_ffff)
    }

    pub fn is_link_local(&self) -> bool {
        matches!(self.bits, 0xa9fe_0000..=0xa9fe_ffff)
    }

    pub fn is_multicast(&self) -> bool {
        matches!(self.bits, 0xe000_0000..=0xefff_ffff)
    }

    pub fn is_broadcast(&self) -> bool {
        self.bits == u32::MAX
    }

    pub fn is_documentation(&self) -> bool {
        matches!(self.bits, 0xc000_0200..=0xc000_02ff | 0xc633_6400..=0xc633_64ff | 0xcb00_7100..=0xcb00_71ff)
    }

    pub fn to_ipv6_compatible(&self) -> Ipv6Addr {
        Ipv6Addr { bits: self.bits as u128 }
    }

    pub fn to_ipv6_mapped(&self) -> Ipv6Addr {
        Ipv6Addr { bits: MAPPED + self.bits as u128 }
    }
}

/// `::ffff:0.0.0.0`
const MAPPED: u128 = 0xffff_0000_0000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ipv6Addr {
    bits: u128,
}

impl Ipv6Addr {
    pub const BITS: u32 = 128;
    pub const UNSPECIFIED: Self = Self { bits: 0 };
    pub const LOCALHOST: Self = Self { bits: 1 };

    pub fn new(a: u16, b: u16, c: u16, d: u16, e: u16, f: u16, g: u16, h: u16) -> Self {
        Self::from([a, b, c, d, e, f, g, h])
    }

    pub fn from_bits(bits: u128) -> Self {
        Self { bits }
    }

    pub fn to_bits(self) -> u128 {
        self.bits
    }

    pub fn octets(&self) -> [u8; 16] {
        self.bits.to_be_bytes()
    }

    pub fn segments(&self) -> [u16; 8] {
        let at = |shift: u32| ((self.bits >> shift) % 0x1_0000) as u16;
        [at(112), at(96), at(80), at(64), at(48), at(32), at(16), at(0)]
    }

    pub fn is_unspecified(&self) -> bool {
        self.bits == 0
    }

    pub fn is_loopback(&self) -> bool {
        self.bits == 1
    }

    pub fn is_multicast(&self) -> bool {
        self.bits >= 0xff << 120
    }

    pub fn is_unique_local(&self) -> bool {
        (0xfc << 120..0xfe << 120).contains(&self.bits)
    }

    pub fn is_unicast_link_local(&self) -> bool {
        (0xfe80 << 112..0xfec0 << 112).contains(&self.bits)
    }

    pub fn to_ipv4_mapped(&self) -> Option<Ipv4Addr> {
        let is_mapped = (MAPPED..=MAPPED + 0xffff_ffff).contains(&self.bits);
        is_mapped.then_some(Ipv4Addr { bits: (self.bits % (1 << 32)) as u32 })
    }

    pub fn to_ipv4(&self) -> Option<Ipv4Addr> {
        u32::try_from(self.bits).ok().map(Ipv4Addr::from_bits).or(self.to_ipv4_mapped())
    }

    pub fn to_canonical(&self) -> IpAddr {
        self.to_ipv4_mapped().map_or(IpAddr::V6(*self), IpAddr::V4)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum IpAddr {
    V4(Ipv4Addr),
    V6(Ipv6Addr),
}

impl IpAddr {
    pub fn is_ipv4(&self) -> bool {
        matches!(self, IpAddr::V4(_))
    }

    pub fn is_ipv6(&self) -> bool {
        matches!(self, IpAddr::V6(_))
    }

    pub fn is_unspecified(&self) -> bool {
        match self {
            IpAddr::V4(ip) => ip.is_unspecified(),
            IpAddr::V6(ip) => ip.is_unspecified(),
        }
    }

    pub fn is_loopback(&self) -> bool {
        match self {
            IpAddr::V4(ip) => ip.is_loopback(),
            IpAddr::V6(ip) => ip.is_loopback(),
        }
    }

    pub fn is_multicast(&self) -> bool {
        match self {
            IpAddr::V4(ip) => ip.is_multicast(),
            IpAddr::V6(ip) => ip.is_multicast(),
        }
    }

    pub fn to_canonical(&self) -> IpAddr {
        match self {
            IpAddr::V4(_) => *self,
            IpAddr::V6(ip) => ip.to_canonical(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SocketAddrV4 {
    ip: Ipv4Addr,
    port: u16,
}

impl SocketAddrV4 {
    pub fn new(ip: Ipv4Addr, port: u16) -> Self {
        Self { ip, port }
    }

    pub fn ip(&self) -> &Ipv4Addr {
        &self.ip
    }

    pub fn port(&self) -> u16 {
        self.port
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SocketAddrV6 {
    ip: Ipv6Addr,
    port: u16,
    flowinfo: u32,
    scope_id: u32,
}

impl SocketAddrV6 {
    pub fn new(ip: Ipv6Addr, port: u16, flowinfo: u32, scope_id: u32) -> Self {
        Self { ip, port, flowinfo, scope_id }
    }

    pub fn ip(&self) -> &Ipv6Addr {
        &self.ip
    }

    pub fn port(&self) -> u16 {
        self.port
    }

    pub fn flowinfo(&self) -> u32 {
        self.flowinfo
    }

    pub fn scope_id(&self) -> u32 {
        self.scope_id
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SocketAddr {
    V4(SocketAddrV4),
    V6(SocketAddrV6),
}

impl SocketAddr {
    pub fn new(ip: IpAddr, port: u16) -> Self {
        match ip {
            IpAddr::V4(ip) => SocketAddr::V4(SocketAddrV4::new(ip, port)),
            IpAddr::V6(ip) => SocketAddr::V6(SocketAddrV6::new(ip, port, 0, 0)),
        }
    }

    pub fn ip(&self) -> IpAddr {
        match self {
            SocketAddr::V4(socket) => IpAddr::V4(socket.ip),
            SocketAddr::V6(socket) => IpAddr::V6(socket.ip),
        }
    }

    pub fn port(&self) -> u16 {
        match self {
            SocketAddr::V4(socket) => socket.port,
            SocketAddr::V6(socket) => socket.port,
        }
    }

    pub fn is_ipv4(&self) -> bool {
        matches!(self, SocketAddr::V4(_))
    }

    pub fn is_ipv6(&self) -> bool {
        matches!(self, SocketAddr::V6(_))
    }
}

impl From<u32> for Ipv4Addr {
    fn from(bits: u32) -> Self {
        Self { bits }
    }
}

impl From<[u8; 4]> for Ipv4Addr {
    fn from(octets: [u8; 4]) -> Self {
        Self { bits: u32::from_be_bytes(octets) }
    }
}

impl From<Ipv4Addr> for u32 {
    fn from(ip: Ipv4Addr) -> u32 {
        ip.bits
    }
}

impl From<u128> for Ipv6Addr {
    fn from(bits: u128) -> Self {
        Self { bits }
    }
}

impl From<[u8; 16]> for Ipv6Addr {
    fn from(octets: [u8; 16]) -> Self {
        Self { bits: u128::from_be_bytes(octets) }
    }
}

impl From<[u16; 8]> for Ipv6Addr {
    fn from(segments: [u16; 8]) -> Self {
        Self { bits: segments.into_iter().fold(0, |bits: u128, segment| bits * 0x1_0000 + segment as u128) }
    }
}

impl From<Ipv6Addr> for u128 {
    fn from(ip: Ipv6Addr) -> u128 {
        ip.bits
    }
}

impl From<Ipv4Addr> for IpAddr {
    fn from(ip: Ipv4Addr) -> Self {
        IpAddr::V4(ip)
    }
}

impl From<Ipv6Addr> for IpAddr {
    fn from(ip: Ipv6Addr) -> Self {
        IpAddr::V6(ip)
    }
}

impl From<[u8; 4]> for IpAddr {
    fn from(octets: [u8; 4]) -> Self {
        IpAddr::V4(Ipv4Addr::from(octets))
    }
}

impl From<[u16; 8]> for IpAddr {
    fn from(segments: [u16; 8]) -> Self {
        IpAddr::V6(Ipv6Addr::from(segments))
    }
}

impl<I> From<(I, u16)> for SocketAddr {
    fn from((ip, port): (I, u16)) -> Self {
        SocketAddr::new(IpAddr::from(ip), port)
    }
}

impl PartialEq<Ipv4Addr> for IpAddr {
    fn eq(&self, other: &Ipv4Addr) -> bool {
        *self == IpAddr::V4(*other)
    }
}

impl PartialEq<Ipv6Addr> for IpAddr {
    fn eq(&self, other: &Ipv6Addr) -> bool {
        *self == IpAddr::V6(*other)
    }
}
