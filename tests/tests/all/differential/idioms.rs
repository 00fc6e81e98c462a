// Functions for `bodies.rs` to compile and to read. It is no module of the tests.

use std::cmp::Ordering;

// Constants

const PAGE: u16 = 1 << 12;
const WIDE: u64 = { let one = 1; one << 40 };
const NAMES: [&str; 3] = ["a", "bc", ""];
static PRIMES: &[u8] = &[2, 3, 5, 7];
const DIGITS: std::ops::RangeInclusive<u8> = 48..=57;
const CRC: [u8; 16] = crc_table();
type Cents = u64;

const fn crc_table() -> [u8; 16] {
    let (mut table, mut i) = ([0; 16], 0);
    while i < table.len() {
        let (mut crc, mut bit) = (i as u8, 0);
        while bit < 8 {
            crc = if crc & 0x80 != 0 { (crc << 1) ^ 7 } else { crc << 1 };
            bit += 1;
        }
        table[i] = crc;
        i += 1;
    }
    table
}

pub fn declared_type_overflows(n: u16) -> u16 { PAGE * (n % 32) }
pub fn literal_takes_a_later_type(n: u64) -> bool { n > WIDE && n < Cents::MAX }
pub fn tables(n: u8, s: &str) -> (bool, u8) { (NAMES.contains(&s) || PRIMES.contains(&n) || DIGITS.contains(&n), CRC[usize::from(n & 15)]) }
pub fn constant_patterns(n: u16) -> u8 {
    const HALF: u16 = PAGE / 2;
    match n { 0 => 0, HALF => 1, PAGE.. => 2, _ => 3 }
}
pub fn rounds_depend_on_the_type(n: u8) -> u32 {
    let (mut mask, mut count) = (1, 0);
    while mask != 0 {
        count += u32::from(n & mask != 0) + 1;
        mask <<= 1;
    }
    count
}

// Loops and recursion

pub fn luhn(digits: [u8; 8]) -> (bool, u32) {
    let mut sum = 0;
    for (i, &d) in digits.iter().rev().enumerate() {
        let mut d = u32::from(d % 10);
        if i % 2 == 1 {
            d *= 2;
            if d > 9 { d -= 9; }
        }
        sum += d;
    }
    (sum % 10 == 0, sum)
}
pub fn digit_sum(mut n: u32) -> u32 { let mut sum = 0; while n > 0 { sum += n % 10; n /= 10; } sum }
pub fn gcd(a: u8, b: u8) -> u8 { if b == 0 { a } else { gcd(b, a % b) } }
pub fn fibonacci(n: u8) -> u32 { fn f(n: u8) -> u32 { if n < 2 { n.into() } else { f(n - 1) + f(n - 2) } } f(n % 6) + f(10) }
pub fn first_bad(s: &str) -> Option<usize> {
    for (i, c) in s.char_indices() {
        if c == ' ' { break; }
        if c.is_ascii_digit() { continue; }
        if !c.is_ascii_lowercase() { return Some(i); }
    }
    None
}
pub fn depth(s: &str) -> i32 {
    let mut depth = 0;
    for c in s.chars().take(4) { match c { 'a'..='m' => depth += 1, '0'..='9' => depth -= 1, _ => {} } }
    depth
}
pub fn first_then_rest(s: &str) -> bool {
    let mut chars = s.chars();
    match chars.next() { Some(c) if c.is_ascii_alphabetic() => chars.all(|c| c != ' '), _ => false }
}
pub fn pairs(v: [u8; 5]) -> u32 {
    let (mut items, mut sum) = (v.iter().peekable(), 0);
    while let Some(&n) = items.next() {
        if items.peek().is_some_and(|&&next| next > n) { items.next(); sum += 1; }
    }
    sum
}
pub fn loop_with_a_value(n: u8) -> u8 {
    let found = 'search: { for i in 1.. { if i * 40 > u32::from(n) { break 'search i; } } 0 };
    let mut k = 0;
    loop { k += 1; if k >= found { break k as u8; } }
}
pub fn sorted(mut v: [i8; 3]) -> (i8, i8) {
    for i in 1..v.len() { let mut j = i; while j > 0 && v[j - 1] > v[j] { v.swap(j - 1, j); j -= 1; } }
    (v[0], v[2])
}
pub fn collected(v: [u8; 3]) -> (usize, Option<u8>) {
    let mut even = Vec::new();
    for n in v { if n % 2 == 0 { even.push(n); } }
    (even.len(), even.pop())
}
pub fn doubled(mut v: [u8; 3]) -> u8 { for n in v.iter_mut() { *n = n.wrapping_mul(2); } v[1] }
pub fn numbered(mut v: [u8; 3]) -> u8 { for (i, n) in v.iter_mut().enumerate() { *n ^= i as u8; } v[2] }
pub fn shouted(c: char, n: u8) -> usize { let mut s = String::new(); s.push(c); if n > 9 { s.push_str("!!"); } s.len() }
pub fn folded(v: [u8; 5]) -> (u32, u8) {
    let weighted = v.chunks(2).map(|pair| pair.len() as u32 * u32::from(pair[0])).fold(0, |a, b| a + b);
    (weighted, v.iter().step_by(2).chain(&[2]).map(|n| n % 4).product())
}
pub fn swapped_bytes(n: i16) -> i16 { i16::from_le_bytes(n.to_be_bytes()) }
pub fn assigned_later(n: u8) -> u8 { let (a, b); if n > 9 { (a, b) = (n, 200); } else { a = 1; b = 2; } a + b }
pub fn exchanged(mut a: u8, mut b: u8) -> (u8, u8) {
    if a > b { std::mem::swap(&mut a, &mut b); }
    let before = std::mem::replace(&mut a, 1);
    let mut bump = |by: u8| b = b.saturating_add(by);
    bump(before);
    (a, b)
}

// Errors

#[derive(Debug, PartialEq)]
enum Fault { Empty, Large(u8), Syntax(String), Number(std::num::ParseIntError) }
impl From<u8> for Fault { fn from(n: u8) -> Self { Self::Large(n) } }
impl From<std::num::ParseIntError> for Fault { fn from(e: std::num::ParseIntError) -> Self { Self::Number(e) } }
type Outcome<T> = Result<T, Fault>;

fn small(n: u8) -> Result<u8, u8> { if n < 100 { Ok(n) } else { Err(n) } }
fn validated(n: u8) -> Outcome<u8> {
    if n == 1 { return Err(Fault::Syntax(format!("{n:?} is odd"))); }
    Ok(small(n.checked_sub(1).ok_or(Fault::Empty)?)? * 2)
}
pub fn converted_error(n: u8) -> u8 {
    match validated(n) { Ok(n) | Err(Fault::Large(n)) => n, Err(Fault::Empty) => 7, Err(_) => 9 }
}
pub fn parsed(s: &str) -> Option<u8> {
    fn parse(s: &str) -> Outcome<u8> { let n: u8 = s.parse()?; Ok(n / 2) }
    parse(s).ok()
}
pub fn boxed_error(n: i32) -> bool {
    fn check(n: i32) -> Result<u8, Box<dyn std::error::Error>> {
        if n == 0 { return Err(std::io::Error::other("none").into()); }
        let n: u8 = n.try_into().map_err(|_| "too large")?;
        Ok(n)
    }
    check(n).is_err()
}

// Methods and traits

#[derive(Clone, Copy)]
struct Month(u8);
impl Month {
    const LAST: Self = Self(12);
    fn new(n: u8) -> Option<Self> { (1..=Self::LAST.0).contains(&n).then_some(Self(n)) }
    fn size(&self) -> u32 { 1 }
    fn advance(&mut self) { *self = Self(self.0 % 12 + 1); }
}
impl PartialEq for Month { fn eq(&self, other: &Self) -> bool { self.0 % 12 == other.0 % 12 } }
impl PartialEq<u8> for Month { fn eq(&self, other: &u8) -> bool { self.0 == *other } }
impl Eq for Month {}
impl PartialOrd for Month { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
impl Ord for Month { fn cmp(&self, other: &Self) -> Ordering { (self.0 % 12).cmp(&(other.0 % 12)).reverse() } }
impl std::ops::AddAssign<u8> for Month { fn add_assign(&mut self, n: u8) { for _ in 0..n % 3 { self.advance(); } } }
impl std::ops::Neg for Month { type Output = i16; fn neg(self) -> Self::Output { -i16::from(self.0) } }
impl std::ops::Mul<Month> for u32 { type Output = u32; fn mul(self, m: Month) -> u32 { self * u32::from(m) } }
impl From<Month> for u32 { fn from(m: Month) -> u32 { m.0.into() } }
impl From<bool> for Month { fn from(b: bool) -> Self { Self(if b { 6 } else { 1 }) } }
impl TryFrom<i8> for Month { type Error = (); fn try_from(n: i8) -> Result<Self, ()> { Self::new(n as u8).ok_or(()) } }

mod measure {
    pub trait Size { const UNIT: u32; fn size(&self) -> u32; fn twice(&self) -> u32 { self.size() * 2 + Self::UNIT } }
    impl Size for super::Month { const UNIT: u32 = 100; fn size(&self) -> u32 { self.0 as u32 } }
    impl Size for char { const UNIT: u32 = 0; fn size(&self) -> u32 { self.len_utf8() as u32 } }
}
fn size_of<T: measure::Size>(it: &T) -> u32 { it.size() + T::UNIT }
fn largest<T: PartialOrd + Copy, const N: usize>(items: [T; N]) -> T {
    let mut best = items[N - 1];
    for item in items { if item > best { best = item; } }
    best
}
struct Stack<T> { items: Vec<T> }
impl<T: Default> Stack<T> {
    fn push(&mut self, item: T) { self.items.push(item); }
    fn pop(&mut self) -> T { self.items.pop().unwrap_or_else(T::default) }
}
impl<T> std::ops::Deref for Stack<T> { type Target = [T]; fn deref(&self) -> &[T] { &self.items } }

pub fn inherent_before_trait(n: u8, c: char) -> (u32, u32) {
    use measure::Size;
    let month = Month(n);
    (month.size() + Size::size(&month) * 1000 + c.twice(), month.twice() * 1000 + size_of(&month) + <Month as Size>::UNIT)
}
pub fn ordered(a: u8, b: u8) -> ((bool, bool), (u8, bool)) {
    let (x, y) = (Month(a), Month(b));
    ((x > y, x != y && x != b), (largest([x, y, Month::LAST]).0, matches!(x.cmp(&y), Ordering::Less)))
}
pub fn operators(a: u8, b: i8) -> Option<(i16, u32)> {
    let mut month: Month = b.try_into().ok()?;
    month += a;
    let other: Month = (a > 9).into();
    Some((-month, 3_u32 * other))
}
pub fn generic_struct(n: u8) -> (usize, u8) {
    let mut stack = Stack::<u8> { items: vec![] };
    if n > 9 { stack.push(n); }
    (stack.len(), stack.pop() + 200)
}
pub fn function_as_a_value(v: &[u8]) -> bool { v.iter().copied().filter_map(Month::new).any(|m| m == Month::LAST) }
