//! Some value for a field that conditions cannot read.

use std::mem;

use cp_ir::form::{StandIn, Unread};
use cp_ir::types::{Type, Types};
use cp_source::{Namespace, Resolution, Target};

use super::resolver::{Purpose, Resolver};
use super::standard::type_arguments;
use super::{OwnType, TypeScope, Written};
use crate::error::Result;
use crate::tokens::unraw;

/// The types of `std` that have a `Default` whatever their arguments are.
const WITH_DEFAULT: &str = "Option Vec VecDeque LinkedList BinaryHeap HashMap HashSet BTreeMap BTreeSet \
    String OsString CString PathBuf Duration PhantomData PhantomPinned Weak OnceCell OnceLock Condvar \
    RandomState DefaultHasher Cow Range Sink Empty AtomicBool AtomicPtr AtomicI8 AtomicI16 AtomicI32 \
    AtomicI64 AtomicIsize AtomicU8 AtomicU16 AtomicU32 AtomicU64 AtomicUsize";

/// Functions that make a type from a value of its first argument. Each type is in its path.
const WRAPPERS: [&str; 12] = [
    "boxed::Box::new",
    "rc::Rc::new",
    "sync::Arc::new",
    "cell::Cell::new",
    "cell::RefCell::new",
    "sync::Mutex::new",
    "sync::RwLock::new",
    "io::Cursor::new",
    "num::Wrapping",
    "num::Saturating",
    "cmp::Reverse",
    "result::Result::Ok",
];

/// Enums of `std`, each by one variant. Conditions may name the others.
const ENUMS: [&str; 6] = [
    "cmp::Ordering::Equal",
    "io::ErrorKind::Other",
    "num::FpCategory::Zero",
    "num::IntErrorKind::Empty",
    "net::Shutdown::Both",
    "fmt::Alignment::Left",
];

/// A reference, which coerces where a `&Path` is wanted, and is of no use elsewhere.
const EMPTY_PATH: &str = r#"path::Path::new("")"#;

const PLAIN: [(&str, &str); 14] = [
    ("path::Path", EMPTY_PATH),
    (
        "ops::RangeInclusive",
        "ops::RangeInclusive::new(Default::default(), Default::default())",
    ),
    ("time::Instant", "time::Instant::now()"),
    ("time::SystemTime", "time::SystemTime::UNIX_EPOCH"),
    ("net::Ipv4Addr", "net::Ipv4Addr::LOCALHOST"),
    ("net::Ipv6Addr", "net::Ipv6Addr::LOCALHOST"),
    ("net::IpAddr", "net::IpAddr::from([127, 0, 0, 1])"),
    (
        "net::SocketAddr",
        "net::SocketAddr::from(([127, 0, 0, 1], 0))",
    ),
    (
        "net::SocketAddrV4",
        "net::SocketAddrV4::new([127, 0, 0, 1].into(), 0)",
    ),
    (
        "net::SocketAddrV6",
        "net::SocketAddrV6::new(1.into(), 0, 0, 0)",
    ),
    ("ops::Bound", "ops::Bound::Unbounded"),
    ("io::Error", r#"io::Error::other("")"#),
    ("fmt::Error", "fmt::Error"),
    ("sync::mpsc::Sender", "sync::mpsc::channel().0"),
];

pub(super) fn by_default(reason: String) -> Type {
    let stand_in = StandIn::Default;
    Type::Unread(Unread { reason, stand_in })
}

fn has_standard_default(path: &str) -> bool {
    let name = path.rsplit("::").next();
    WITH_DEFAULT
        .split_whitespace()
        .any(|known| Some(known) == name)
}

fn is_of(item: &str, ty: &str) -> bool {
    item == ty || item.rsplit_once("::").is_some_and(|(owner, _)| owner == ty)
}

impl Resolver<'_> {
    /// For a type of `std` that conditions do not know. `name` is its whole path.
    pub(super) fn standard_stand_in(
        &mut self,
        ty: &syn::Type,
        path: &syn::Path,
        name: &str,
        scope: &TypeScope,
    ) -> Result<Type> {
        let (within, error) = (name.trim_start_matches("std::"), self.unsolvable(ty));
        let wrapper = WRAPPERS.iter().find(|function| is_of(function, within));
        let stand_in = if let Some(variant) = ENUMS.iter().find(|known| is_of(known, within)) {
            if !self.is_unnamed(name) {
                let tokens = name.parse().map_err(syn::Error::from)?;
                return Ok(self.unread_enum(name.to_owned(), tokens));
            }
            StandIn::Plain(variant)
        } else if let (Some(wrapper), [content, ..]) = (wrapper, &type_arguments(path)[..]) {
            return self.wrapped(wrapper, content, scope, error.message);
        } else if let Some((_, value)) = PLAIN.iter().find(|(known, _)| *known == within) {
            StandIn::Plain(value)
        } else if within.starts_with("num::NonZero") {
            StandIn::Plain("num::NonZero::new(1).unwrap()")
        } else if has_standard_default(name) {
            StandIn::Default
        } else {
            return Err(error);
        };
        let reason = error.message;
        Ok(Type::Unread(Unread { reason, stand_in }))
    }

    fn wrapped(
        &mut self,
        function: &'static str,
        content: &syn::Type,
        scope: &TypeScope,
        reason: String,
    ) -> Result<Type> {
        if matches!(
            self.outline(content, scope),
            Some(Type::Str | Type::Slice(_))
        ) {
            return Ok(by_default(reason));
        }
        let (outer, unbuildable) = (
            mem::replace(&mut self.purpose, Purpose::StandIn),
            self.unbuildable.len(),
        );
        let content = self.field(content, scope);
        self.purpose = outer;
        self.unbuildable.truncate(unbuildable);
        let content = content?;
        let stand_in = match &self.types[content] {
            Type::Unread(unread) if unread.stand_in == StandIn::Plain(EMPTY_PATH) => {
                StandIn::Plain("path::PathBuf::new().into()")
            }
            _ => StandIn::Wrapped(function, content),
        };
        Ok(Type::Unread(Unread { reason, stand_in }))
    }

    fn outline(&self, ty: &syn::Type, scope: &TypeScope) -> Option<Type> {
        super::outline(ty, scope, &mut Types::default(), self.definitions).ok()
    }

    /// Of a type that could not be resolved.
    pub(super) fn has_default(&self, ty: &syn::Type, scope: &TypeScope) -> bool {
        match ty {
            syn::Type::Reference(reference) => matches!(*reference.elem, syn::Type::Slice(_)),
            syn::Type::Array(array) => self.has_default(&array.elem, scope),
            syn::Type::Tuple(tuple) => tuple.elems.iter().all(|ty| self.has_default(ty, scope)),
            syn::Type::Path(path) => self.path_has_default(ty, &path.path, scope),
            _ => false,
        }
    }

    fn path_has_default(&self, ty: &syn::Type, path: &syn::Path, scope: &TypeScope) -> bool {
        if let Some(Written::Type(argument)) = path
            .get_ident()
            .and_then(|name| scope.binding(&unraw(name)))
        {
            return self.has_default(&argument.0, &argument.1);
        }
        if let (Ok(Some(Resolution { target, .. })), Ok((reader, _))) = (
            scope.lookup(path, Namespace::Type, self.definitions),
            self.definitions.open(),
        ) {
            match reader.underlying(&target) {
                Ok(Target::Primitive(_)) => return true,
                Ok(Target::Std(name)) => return has_standard_default(&name),
                Ok(Target::Item(item)) if item.scope().is_model() => {
                    return has_standard_default(item.name()) || item.name() == "Path";
                }
                _ => {}
            }
        }
        matches!(super::own_type(ty, scope, self.definitions), Ok(Some(own)) if self.implements_default(&own))
    }

    pub(super) fn implements_default(&self, own: &OwnType) -> bool {
        let of_type = Target::Item(own.shape.item.clone());
        let of_trait = Target::Std("std::default::Default".to_owned());
        own.shape.derives("Default")
            || (self.definitions.open())
                .and_then(|(reader, _)| reader.trait_impls(&of_type, &of_trait))
                .is_ok_and(|impls| !impls.is_empty())
    }
}
