//! Rust expressions under construction, with Java's implicit conversions made explicit.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Boolean,
    /// `i32`, as Java's `int` is.
    Integer,
    /// `usize`. It is an `int` to Java, but most comparisons read better without the cast.
    Size,
    Real,
    Character,
    /// `&str`
    Text,
    /// `str` or `String`, which has to be borrowed to be passed.
    Unborrowed,
    /// A `char` that Java has turned into a string. Rust's searches take it as it is.
    CharacterAsText,
    Set,
    /// With the parameter that its enum is named after.
    Enumeration(usize),
}

/// How strongly an expression holds together. Casts count as weak, so that they get brackets.
pub mod strength {
    pub const IF: u8 = 0;
    pub const OR: u8 = 1;
    pub const AND: u8 = 2;
    pub const COMPARISON: u8 = 3;
    pub const CAST: u8 = 3;
    pub const BITS: u8 = 4;
    pub const SUM: u8 = 5;
    pub const PRODUCT: u8 = 6;
    pub const PREFIX: u8 = 7;
    pub const ATOM: u8 = 8;
}

#[derive(Clone, Debug)]
pub struct Rust {
    pub text: String,
    pub ty: Type,
    pub strength: u8,
    /// Of a set that is made from others: an iterator over it, which builds no set.
    pub members: Option<String>,
}

impl Type {
    pub fn is_integer(self) -> bool {
        matches!(self, Type::Integer | Type::Size | Type::Character)
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self == Type::Real
    }

    pub fn is_text(self) -> bool {
        matches!(self, Type::Text | Type::Unborrowed | Type::CharacterAsText)
    }

    /// As Melba calls it.
    pub fn name(self) -> &'static str {
        match self {
            Type::Boolean => "a Boolean",
            Type::Integer | Type::Size => "an Integer",
            Type::Real => "a Real",
            Type::Character => "a Character",
            Type::Text | Type::Unborrowed | Type::CharacterAsText => "a String",
            Type::Set => "an IntegerSet",
            Type::Enumeration(_) => "an Enumeration",
        }
    }
}

impl Rust {
    pub fn new(text: String, ty: Type, strength: u8) -> Self {
        Self {
            text,
            ty,
            strength,
            members: None,
        }
    }

    pub fn atom(text: String, ty: Type) -> Self {
        Self::new(text, ty, strength::ATOM)
    }

    /// In brackets, if it binds less strongly than `strength`.
    pub fn at_least(&self, strength: u8) -> String {
        if self.strength < strength {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }

    pub fn infix(&self, operator: &str, right: &Self, ty: Type, strength: u8) -> Self {
        // Comparisons do not chain, and Rust ranks the bit operators otherwise than Java.
        let chains = !matches!(strength, strength::COMPARISON | strength::BITS);
        let left = self.at_least(strength + u8::from(!chains));
        Self::new(
            format!("{left} {operator} {}", right.at_least(strength + 1)),
            ty,
            strength,
        )
    }

    pub fn negated(&self) -> Self {
        Self::new(
            format!("!{}", self.at_least(strength::PREFIX)),
            Type::Boolean,
            strength::PREFIX,
        )
    }

    pub fn cast(&self, to: &str, ty: Type) -> Self {
        Self::new(
            format!("{} as {to}", self.at_least(strength::PREFIX)),
            ty,
            strength::CAST,
        )
    }

    /// Whether it is a literal that serves as a `usize` too.
    pub fn is_natural(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn integer(&self) -> Option<Self> {
        match self.ty {
            Type::Integer => Some(self.clone()),
            Type::Size | Type::Character => Some(self.cast("i32", Type::Integer)),
            _ => None,
        }
    }

    pub fn real(&self) -> Option<Self> {
        match self.ty {
            Type::Real => Some(self.clone()),
            _ if self.text.parse::<i32>().is_ok() => Some(Self::new(
                format!("{}.0", self.text),
                Type::Real,
                self.strength,
            )),
            _ => Some(self.integer()?.cast("f64", Type::Real)),
        }
    }

    /// A negative index becomes a huge one, which is out of bounds as it is in Java.
    pub fn index(&self) -> Option<Self> {
        match self.ty {
            _ if self.ty == Type::Size || self.is_natural() => Some(self.clone()),
            _ => Some(self.integer()?.typed().cast("usize", Type::Size)),
        }
    }

    /// With a type of its own, which literals lack and a method call needs.
    pub fn typed(&self) -> Self {
        let ty = if self.ty == Type::Real { "f64" } else { "i32" };
        match self
            .text
            .chars()
            .all(|c| c.is_ascii() && (c == 'e' || !c.is_alphabetic()))
            && self.text.contains(|c: char| c.is_ascii_digit())
        {
            true if self.text.parse::<f64>().is_ok() => {
                Self::new(format!("{}_{ty}", self.text), self.ty, self.strength)
            }
            true => self.cast(ty, self.ty),
            false => self.clone(),
        }
    }

    /// Something that the methods of `str` can be called on.
    pub fn string(&self) -> Option<Self> {
        match self.ty {
            Type::Text | Type::Unborrowed => Some(self.clone()),
            Type::CharacterAsText | Type::Character => Some(Self::atom(
                format!("{}.to_string()", self.at_least(strength::ATOM)),
                Type::Unborrowed,
            )),
            _ => None,
        }
    }

    pub fn borrowed(&self) -> Self {
        match self.ty {
            Type::Text => self.clone(),
            ty => Self::new(
                format!("&{}", self.at_least(strength::PREFIX)),
                ty,
                strength::PREFIX,
            ),
        }
    }

    /// What a search takes: a `char` or a `&str`.
    pub fn pattern(&self) -> Option<Self> {
        match self.ty {
            Type::Character | Type::CharacterAsText => Some(self.clone()),
            _ => Some(self.string()?.borrowed()),
        }
    }
}
