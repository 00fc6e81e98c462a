//! What is known of `std` without its source, which is usually not installed.

use super::{Namespace, Target};

const PRIMITIVES: [&str; 17] = [
    "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
    "u32", "u64", "u128", "usize",
];

/// Each module of `std`, and the names of the prelude that it has.
const PRELUDE: [(&str, &str); 17] = [
    ("option", "Option"),
    ("option::Option", "Some None"),
    ("result", "Result"),
    ("result::Result", "Ok Err"),
    ("vec", "Vec"),
    ("string", "String ToString"),
    ("boxed", "Box"),
    ("borrow", "ToOwned"),
    ("clone", "Clone"),
    ("cmp", "PartialEq Eq PartialOrd Ord"),
    ("convert", "AsRef AsMut From Into TryFrom TryInto"),
    ("default", "Default"),
    (
        "iter",
        "Iterator IntoIterator DoubleEndedIterator ExactSizeIterator Extend FromIterator",
    ),
    ("marker", "Copy Send Sized Sync Unpin"),
    ("mem", "drop size_of size_of_val align_of align_of_val"),
    ("ops", "Drop Fn FnMut FnOnce AsyncFn AsyncFnMut AsyncFnOnce"),
    ("future", "Future IntoFuture"),
];

const COLLECTIONS: &str = "BTreeMap BTreeSet BinaryHeap HashMap HashSet LinkedList VecDeque";

/// What globs are known to import besides. It need not be all, but has each name that would shadow
/// one of the prelude.
const CONTENTS: [(&str, &str); 20] = [
    ("borrow", "Borrow Cow"),
    ("borrow::Cow", "Borrowed Owned"),
    ("cmp", "Ordering Reverse max min"),
    ("cmp::Ordering", "Less Equal Greater"),
    ("collections", COLLECTIONS),
    (
        "f32::consts",
        "E PI TAU SQRT_2 LN_2 LN_10 FRAC_PI_2 FRAC_PI_3 FRAC_PI_4",
    ),
    (
        "f64::consts",
        "E PI TAU SQRT_2 LN_2 LN_10 FRAC_PI_2 FRAC_PI_3 FRAC_PI_4",
    ),
    ("fmt", "Debug Display Error Formatter Result Write"),
    ("io", "BufRead Error ErrorKind Read Result Seek Write"),
    ("io::prelude", "BufRead Read Seek Write"),
    (
        "net",
        "IpAddr Ipv4Addr Ipv6Addr SocketAddr SocketAddrV4 SocketAddrV6",
    ),
    ("net::IpAddr", "V4 V6"),
    (
        "num",
        "NonZero NonZeroU8 NonZeroU16 NonZeroU32 NonZeroU64 NonZeroU128 NonZeroUsize NonZeroI8 NonZeroI16 \
             NonZeroI32 NonZeroI64 NonZeroI128 NonZeroIsize Saturating Wrapping",
    ),
    (
        "ops",
        "Add Sub Mul Div Rem Neg Not BitAnd BitOr BitXor Shl Shr AddAssign SubAssign MulAssign DivAssign \
             Bound Deref DerefMut Index IndexMut Range RangeFrom RangeInclusive RangeTo",
    ),
    ("ops::Bound", "Included Excluded Unbounded"),
    ("path", "Component Path PathBuf"),
    ("rc", "Rc Weak"),
    ("sync", "Arc Mutex RwLock Weak"),
    ("thread", "Result"),
    ("time", "Duration Instant SystemTime"),
];

/// The structs whose name is also a value.
const CONSTRUCTORS: [&str; 6] = [
    "PhantomData",
    "PhantomPinned",
    "RangeFull",
    "Reverse",
    "Saturating",
    "Wrapping",
];

/// The modules that are not directly in `std`, and whose names do not tell them from functions.
const INNER_MODULES: [&str; 16] = [
    "atomic",
    "binary_heap",
    "btree_map",
    "btree_set",
    "consts",
    "ffi",
    "fs",
    "hash_map",
    "hash_set",
    "io",
    "mpsc",
    "prelude",
    "raw",
    "unix",
    "vec_deque",
    "windows",
];

pub enum Presence {
    Present(Target),
    Absent,
    Unknown,
}

pub fn primitive(name: &str) -> Option<&'static str> {
    PRIMITIVES.into_iter().find(|&primitive| primitive == name)
}

fn has(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

fn prelude_path(name: &str) -> Option<String> {
    let (module, _) = PRELUDE.iter().find(|(_, names)| has(names, name))?;
    Some(format!("std::{module}::{name}"))
}

pub fn is_in_prelude(name: &str) -> bool {
    primitive(name).is_some() || prelude_path(name).is_some()
}

pub fn prelude(name: &str, namespace: Namespace) -> Option<Target> {
    match primitive(name) {
        Some(name) => (namespace == Namespace::Type).then_some(Target::Primitive(name)),
        None => prelude_path(name)
            .filter(|path| is_in(path, namespace))
            .map(Target::Std),
    }
}

/// `path::name`, by its usual path if it has several.
pub fn child(path: &str, name: &str) -> Target {
    let is_collection = path.starts_with("std::collections::") && has(COLLECTIONS, name);
    let usual = match path {
        "std::primitive" => primitive(name).map(Target::Primitive),
        "std::collections" if name == "Bound" => Some(Target::Std("std::ops::Bound".to_owned())),
        _ if is_collection => Some(Target::Std(format!("std::collections::{name}"))),
        _ if path.starts_with("std::prelude::") => prelude_path(name).map(Target::Std),
        _ => None,
    };
    usual.unwrap_or_else(|| Target::Std(format!("{path}::{name}")))
}

/// Tells by the conventions of naming, which `std` keeps.
pub fn is_in(path: &str, namespace: Namespace) -> bool {
    let is_capitalized = |name: &str| name.starts_with(|first: char| first.is_ascii_uppercase());
    let (is_type, is_value) = match path.rsplit("::").collect::<Vec<_>>()[..] {
        [_, outer, ..] if is_capitalized(outer) => (true, true),
        [name, _, _, ..] if !name.contains(|letter: char| letter.is_ascii_lowercase()) => {
            (false, true)
        }
        [name, _, _, ..] if is_capitalized(name) => (true, CONSTRUCTORS.contains(&name)),
        [name, _, _, ..] => (
            INNER_MODULES.contains(&name),
            !INNER_MODULES.contains(&name),
        ),
        _ => (true, false),
    };
    if namespace == Namespace::Type {
        is_type
    } else {
        is_value
    }
}

/// Whether `rest` leads into a module such as `std::f64`, and not to a member of the type `f64`.
pub fn is_in_module(module: &str, rest: &[String]) -> bool {
    match (module, rest) {
        ("std::f32" | "std::f64", [first, ..]) => first == "consts",
        ("std::str" | "std::char", [first, ..]) => {
            first.contains(|letter: char| letter.is_ascii_lowercase())
        }
        _ => false,
    }
}

/// Whether `use path::*` imports a name.
pub fn presence(path: &str, name: &str, namespace: Namespace) -> Presence {
    let module = path.strip_prefix("std::").unwrap_or_default();
    let mut known = PRELUDE
        .iter()
        .chain(&CONTENTS)
        .filter(|(known, _)| *known == module)
        .peekable();
    // The lists of variants are whole, and a glob of the prelude adds nothing.
    let is_enum = module.contains(|letter: char| letter.is_ascii_uppercase());
    let is_whole = known.peek().is_some() && is_enum || module.contains("prelude");
    match child(path, name) {
        Target::Std(path) if known.any(|(_, names)| has(names, name)) => {
            match is_in(&path, namespace) {
                true => Presence::Present(Target::Std(path)),
                false => Presence::Absent,
            }
        }
        _ if is_whole => Presence::Absent,
        _ => Presence::Unknown,
    }
}
