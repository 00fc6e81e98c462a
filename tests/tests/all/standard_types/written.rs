//! Through the macro. Each test evaluates its conditions on the real types before its body runs.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::net::{IpAddr, SocketAddr};
use std::num::{NonZero, NonZeroU8};
use std::ops::{Bound, Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use cp_runtime::cp_test;

#[derive(Clone, Debug, PartialEq)]
struct Everything {
    age: Duration,
    peer: SocketAddr,
    step: NonZero<i16>,
    span: Range<u32>,
    limit: Bound<NonZeroU8>,
    order: Ordering,
    outcome: Result<u8, String>,
    shared: (Box<[u8]>, Rc<str>, Arc<Path>, Cow<'static, str>),
    queue: VecDeque<IpAddr>,
    folder: &'static Path,
    files: Vec<PathBuf>,
    tags: HashMap<String, Vec<u8>, BuildHasherDefault<DefaultHasher>>,
    groups: BTreeMap<i8, BTreeSet<u8>>,
    names: HashSet<String>,
}

#[cp_test(thorough, budget = 12)]
#[category(age { stale: all.age > Duration::from_secs(900), fresh: _ })]
#[category(tags { marked: all.tags.contains_key("id"), other: _ })]
fn as_fields(all: Everything, #[frame] frame: _) {
    assert_eq!(all.age.as_nanos() > 900_000_000_000, frame.age.stale);
    assert_eq!(all.tags.keys().any(|key| key == "id"), frame.tags.marked);
}

#[cp_test(inputs = random(2))]
#[category(peers { local: all.iter().any(|it| it.peer.ip().is_loopback() && it.order.is_lt()), other: _ })]
fn as_items(all: &[Everything], #[frame] frame: _) {
    assert!(frame.peers.other || !all.is_empty());
}

#[cp_test(each_choice, inputs = boundaries)]
#[category(span { empty: span.is_empty(), other: _ })]
#[category(index { inside: span.contains(index), outside: _ })]
fn as_parameters(span: &RangeInclusive<usize>, index: &usize, #[frame] frame: _) {
    assert!(frame.index.outside || span.start() <= span.end() && index <= span.end());
}

#[cp_test]
#[category(help { asked: arguments.contains(&"--help"), not: _ })]
#[category(blank { some: arguments.iter().any(|it| it.is_empty()), none: _ })]
#[category(count { few: arguments.len() < 2, many: (2..40).contains(&arguments.len()), more: _ })]
fn words(arguments: &[&str], #[frame] frame: _) {
    assert_eq!(arguments.contains(&""), frame.blank.some);
}

enum Expression {
    Sum(Box<Expression>, Box<Expression>),
    Negated(Box<Self>),
    Number(i8),
}

impl Expression {
    fn value(&self) -> i32 {
        match self {
            Self::Sum(a, b) => a.value() + b.value(),
            Self::Negated(inner) => -inner.value(),
            Self::Number(number) => i32::from(*number),
        }
    }
}

#[cp_test(inputs = varied)]
#[category(value { negative: tree.value() < 0, large: tree.value() > 300, other: _ })]
fn trees(tree: Expression, #[frame] frame: _) {
    assert!(!frame.value.large || !matches!(tree, Expression::Number(_)));
}

#[cp_test(each_choice)]
fn with_automatic_choices(
    #[auto] wait: Duration,
    #[auto] path: &Path,
    #[auto] step: Option<NonZero<i8>>,
    #[auto] tags: &HashMap<String, u8>,
    #[frame] frame: _,
) {
    assert_eq!(wait == Duration::ZERO, frame.wait.zero);
    assert_eq!(path == Path::new(""), frame.path.empty);
    assert_eq!(step == Some(NonZero::<i8>::MIN), frame.step.some_min);
    assert_eq!(tags.keys().count() == 1, frame.tags.one);
}
