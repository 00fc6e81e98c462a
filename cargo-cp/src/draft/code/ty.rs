//! Types with their aliases and generic parameters resolved, and how a test writes them.

use cp_source::{Item, Target};

use super::View;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Ty {
    Primitive(&'static str),
    Reference(Borrow, Box<Ty>),
    Slice(Box<Ty>),
    /// The second is a [`Ty::Constant`], if the length is known.
    Array(Box<Ty>, Box<Ty>),
    Tuple(Vec<Ty>),
    /// By its usual path, such as `std::vec::Vec`.
    Std(String, Vec<Ty>),
    Own(Item, Vec<Ty>),
    /// The argument of a `const` parameter.
    Constant(String),
    /// Some iterator over these items.
    Iterator(Box<Ty>),
    /// An `impl Trait`, with the names of its traits.
    Opaque(Vec<String>),
    #[default]
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Borrow {
    Shared,
    Static,
    Mutable,
}

const PRELUDE: [&str; 5] = [
    "std::option::Option",
    "std::result::Result",
    "std::vec::Vec",
    "std::string::String",
    "std::boxed::Box",
];

/// A path into `std` that means the same in every module.
pub(super) fn std_path(path: &str) -> String {
    let (outer, last) = path.rsplit_once("::").unwrap_or_default();
    let is_variant = PRELUDE.contains(&outer) && ["Some", "None", "Ok", "Err"].contains(&last);
    if is_variant || PRELUDE.contains(&path) {
        last.to_owned()
    } else {
        format!("::{path}")
    }
}

impl Ty {
    pub const BOOL: Self = Self::Primitive("bool");
    pub const BYTE: Self = Self::Primitive("u8");
    pub const STR: Self = Self::Primitive("str");
    pub const USIZE: Self = Self::Primitive("usize");

    pub fn string() -> Self {
        Self::Std("std::string::String".to_owned(), Vec::new())
    }

    pub fn in_vec(self) -> Self {
        Self::Std("std::vec::Vec".to_owned(), vec![self])
    }

    pub fn optional(self) -> Self {
        Self::Std("std::option::Option".to_owned(), vec![self])
    }

    pub fn or_error(self, error: Self) -> Self {
        Self::Std("std::result::Result".to_owned(), vec![self, error])
    }

    pub fn shared(self) -> Self {
        Self::Reference(Borrow::Shared, self.into())
    }

    pub fn iterated(self) -> Self {
        Self::Iterator(self.into())
    }

    /// Without the references around it.
    pub fn referent(&self) -> &Self {
        match self {
            Self::Reference(_, to) => to.referent(),
            _ => self,
        }
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Self::Reference(..))
    }

    /// The last segment and the arguments of a type of `std`.
    pub fn std(&self) -> Option<(&str, &[Self])> {
        match self {
            Self::Std(path, arguments) => Some((path.rsplit("::").next()?, arguments)),
            _ => None,
        }
    }

    /// What an `Option` or a `Result` holds when all is well.
    pub fn payload(&self) -> Option<&Self> {
        match self.std()? {
            ("Option" | "Result", arguments) => arguments.first(),
            _ => None,
        }
    }

    pub fn is_option(&self) -> bool {
        matches!(self.referent().std(), Some(("Option", _)))
    }

    /// The items of a sequence or a set, also behind references.
    pub fn element(&self) -> Option<&Self> {
        match self.referent() {
            Self::Slice(item) | Self::Array(item, _) => Some(item),
            other => match other.std()? {
                ("Vec" | "VecDeque" | "BTreeSet" | "HashSet", arguments) => arguments.first(),
                _ => None,
            },
        }
    }

    pub fn is_text(&self) -> bool {
        *self.referent() == Self::STR || *self.referent() == Self::string()
    }

    /// A slice or a `Vec` of `u8`.
    pub fn is_bytes(&self) -> bool {
        self.element() == Some(&Self::BYTE)
            && (matches!(self.referent(), Self::Slice(_))
                || matches!(self.referent().std(), Some(("Vec", _))))
    }

    pub fn is_hashed(&self) -> bool {
        matches!(self.referent().std(), Some(("HashMap" | "HashSet", _)))
    }

    /// The name of a number's type, also behind references.
    pub fn number(&self) -> Option<&'static str> {
        match self.referent() {
            Self::Primitive(name) if name.starts_with(['i', 'u', 'f']) => Some(name),
            _ => None,
        }
    }

    pub fn is_float(&self) -> bool {
        self.number().is_some_and(|name| name.starts_with('f'))
    }

    /// What the reader calls it.
    pub fn target(&self) -> Option<Target> {
        match self {
            Self::Primitive(name) => Some(Target::Primitive(name)),
            Self::Std(path, _) => Some(Target::Std(path.clone())),
            Self::Own(item, _) => Some(Target::Item(item.clone())),
            _ => None,
        }
    }

    /// The types that it is written with.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Reference(_, part)
            | Self::Slice(part)
            | Self::Array(part, _)
            | Self::Iterator(part) => std::slice::from_ref(part),
            Self::Tuple(parts) | Self::Std(_, parts) | Self::Own(_, parts) => parts,
            _ => &[],
        }
    }

    /// A word for it, to build names from.
    pub fn word(&self) -> String {
        let word = match self {
            Self::Primitive(name) => name,
            Self::Reference(_, to) => return to.word(),
            Self::Std(..) => self.std().map_or("", |(name, _)| name),
            Self::Own(item, _) => item.name(),
            Self::Slice(_) => "slice",
            Self::Array(..) => "array",
            Self::Tuple(_) => "tuple",
            _ => "value",
        };
        snake_case(word)
    }
}

/// `Ipv4Net` is `ipv4_net`.
pub fn snake_case(name: &str) -> String {
    let pieces = name.split_inclusive(|it: char| it.is_ascii_digit());
    let apart = |piece: &str| {
        format!(
            "{}{piece}",
            if piece.starts_with(char::is_uppercase) {
                " "
            } else {
                ""
            }
        )
    };
    cp_formats::identifier(&String::from_iter(pieces.map(apart)), "of")
}

impl View<'_> {
    /// `None` if the test cannot write the type. Lifetimes are left to inference.
    pub fn written(&self, ty: &Ty) -> Option<String> {
        let list = |types: &[Ty]| {
            let all: Option<Vec<_>> = types.iter().map(|ty| self.written(ty)).collect();
            Some(all?.join(", "))
        };
        Some(match ty {
            Ty::Primitive(name) => (*name).to_owned(),
            Ty::Constant(value) => value.clone(),
            Ty::Reference(Borrow::Shared, to) => format!("&{}", self.written(to)?),
            Ty::Reference(Borrow::Static, to) => format!("&'static {}", self.written(to)?),
            Ty::Reference(Borrow::Mutable, to) => format!("&mut {}", self.written(to)?),
            Ty::Slice(item) => format!("[{}]", self.written(item)?),
            Ty::Array(item, length) => {
                format!("[{}; {}]", self.written(item)?, self.written(length)?)
            }
            Ty::Tuple(parts) if parts.len() == 1 => format!("({},)", list(parts)?),
            Ty::Tuple(parts) => format!("({})", list(parts)?),
            Ty::Std(_, arguments) | Ty::Own(_, arguments) => {
                let path = self.path_of(&ty.target()?)?;
                match arguments[..] {
                    [] => path,
                    _ => format!("{path}<{}>", list(arguments)?),
                }
            }
            Ty::Iterator(_) | Ty::Opaque(_) | Ty::Unknown => return None,
        })
    }

    /// The type as it stands before `::` in an expression.
    pub fn qualifier(&self, ty: &Ty) -> Option<String> {
        let written = self.written(ty)?;
        Some(match ty.target() {
            Some(_) => written.replacen('<', "::<", 1),
            None => format!("<{written}>"),
        })
    }
}
