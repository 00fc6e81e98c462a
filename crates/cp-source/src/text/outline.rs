//! The items of a module, impl, trait or enum: their kinds, names and places, and no more.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use super::attribute;
use super::import::{Import, Path, imports};
use super::macros::Mentions;
use super::scan::{self, Class, Token};

/// What an [`Item`](crate::Item) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Struct,
    Enum,
    Union,
    Variant,
    /// `type`, also in an impl or a trait.
    Alias,
    Trait,
    Const,
    Static,
    /// Also a method.
    Function,
    Impl,
    // A path never resolves to an item of the remaining kinds.
    Module,
    Use,
    ExternCrate,
    MacroRules,
    MacroCall,
}

/// The names under which entries without one are filed. None is an identifier.
pub const IMPL: &str = "<impl>";
pub const MACRO_CALL: &str = "!";

pub struct Entry {
    pub kind: Kind,
    pub name: String,
    /// Its outer attributes, which end where `range` starts.
    pub attributes: Range<usize>,
    /// The attributes of the `extern` block around it.
    pub foreign: Option<Range<usize>>,
    /// From its visibility to its end.
    pub range: Range<usize>,
    /// The inside of its last brackets, if it ends in some.
    pub body: Option<Range<usize>>,
    /// What a `use` or an `extern crate` names, or the macro that is called.
    pub import: Import,
    pub header: Option<ImplHeader>,
    /// Whether any reader has looked inside it.
    pub is_parsed: AtomicBool,
    members: OnceLock<Arc<Outline>>,
    mentions: OnceLock<Mentions>,
}

/// `impl<..> trait_path for self_type`.
pub struct ImplHeader {
    pub trait_path: Option<Path>,
    /// Empty for a tuple, a slice and the like.
    pub self_type: Path,
    pub is_for_reference: bool,
    /// Whether the type is one of the impl's own parameters.
    pub is_blanket: bool,
}

#[derive(Default)]
pub struct Outline {
    /// The square brackets of each `#![..]`.
    pub inner_attributes: Vec<Range<usize>>,
    pub entries: Vec<Arc<Entry>>,
    /// Where the text stops being Rust.
    pub unmatched: Option<usize>,
    by_name: BTreeMap<String, Vec<Arc<Entry>>>,
}

impl Entry {
    fn new(kind: Kind, name: &str, start: usize, item: &[Token]) -> Self {
        let (first, last) = (item[0], item[item.len() - 1]);
        let closing = item.iter().rfind(|token| !token.is(";"));
        let body = closing.filter(|token| token.class == Class::Group);
        Self {
            kind,
            name: name.to_owned(),
            attributes: start..first.start,
            foreign: None,
            range: first.start..last.end(),
            body: body.map(Token::inner_range),
            import: Import::default(),
            header: None,
            is_parsed: AtomicBool::new(false),
            members: OnceLock::new(),
            mentions: OnceLock::new(),
        }
    }

    /// For a macro's definition or call.
    pub fn mentions(&self, text: &str) -> &Mentions {
        let body = || scan::tokens(text, self.body.clone().unwrap_or_default());
        self.mentions.get_or_init(|| Mentions::of(&body()))
    }

    /// The items of an inline module, an impl or a trait, or the variants of an enum.
    pub fn members(&self, text: &str) -> &Arc<Outline> {
        self.members.get_or_init(|| {
            Arc::new(match (self.kind, self.body.clone()) {
                (Kind::Enum, Some(body)) => Outline::of_variants(&scan::tokens(text, body)),
                (Kind::Module | Kind::Impl | Kind::Trait, Some(body)) => Outline::of(text, body),
                _ => Outline::default(),
            })
        })
    }
}

impl Outline {
    pub fn of(text: &str, range: Range<usize>) -> Self {
        let tokens = scan::tokens(text, range);
        let unmatched = tokens.last().filter(|last| last.class == Class::Unmatched);
        let mut outline = Self {
            unmatched: unmatched.map(|token| token.start),
            ..Self::default()
        };
        outline.read(&tokens, None);
        outline
    }

    pub fn named(&self, name: &str) -> &[Arc<Entry>] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    fn of_variants(mut tokens: &[Token]) -> Self {
        let mut outline = Self::default();
        while let (_, rest @ [name, ..]) = attribute::leading(tokens) {
            let length = rest
                .iter()
                .position(|token| token.is(","))
                .unwrap_or(rest.len());
            if let Some(name) = name.word() {
                outline.push(Entry::new(
                    Kind::Variant,
                    name,
                    tokens[0].start,
                    &rest[..length],
                ));
            }
            tokens = rest.get(length + 1..).unwrap_or_default();
        }
        outline
    }

    fn push(&mut self, entry: Entry) {
        let entry = Arc::new(entry);
        self.by_name
            .entry(entry.name.clone())
            .or_default()
            .push(Arc::clone(&entry));
        self.entries.push(entry);
    }

    fn read(&mut self, mut tokens: &[Token], foreign: Option<&Range<usize>>) {
        while let [first, ..] = tokens {
            if let [pound, bang, group, rest @ ..] = tokens
                && pound.is("#")
                && bang.is("!")
            {
                self.inner_attributes.push(group.start..group.end());
                tokens = rest;
                continue;
            }
            let (_, rest) = attribute::leading(tokens);
            let core = after_qualifiers(after_visibility(rest));
            let (length, skipped) = (item_length(core), rest.len() - core.len());
            if length > 0 {
                self.item(
                    first.start,
                    &rest[..skipped + length],
                    &core[..length],
                    foreign,
                );
            }
            tokens = &core[length..];
        }
    }

    /// `core` is the end of `item`, from its keyword on.
    fn item(
        &mut self,
        start: usize,
        item: &[Token],
        core: &[Token],
        foreign: Option<&Range<usize>>,
    ) {
        let entry = |kind, name: &str| Entry {
            foreign: foreign.cloned(),
            ..Entry::new(kind, name, start, item)
        };
        let word = |index: usize| core.get(index).and_then(Token::word);
        let (kind, name) = match core[0].text {
            "struct" => (Kind::Struct, word(1)),
            "enum" => (Kind::Enum, word(1)),
            "union" if word(1).is_some() => (Kind::Union, word(1)),
            "type" => (Kind::Alias, word(1)),
            "trait" => (Kind::Trait, word(1)),
            "const" => (Kind::Const, word(1)),
            "static" if word(1) == Some("mut") => (Kind::Static, word(2)),
            "static" => (Kind::Static, word(1)),
            "fn" => (Kind::Function, word(1)),
            "mod" => (Kind::Module, word(1)),
            "macro_rules" => (Kind::MacroRules, word(2)),
            "impl" => {
                let header = Some(ImplHeader::of(&core[1..]));
                return self.push(Entry {
                    header,
                    ..entry(Kind::Impl, IMPL)
                });
            }
            "use" => {
                for (name, import) in imports(&core[1..]) {
                    self.push(Entry {
                        import,
                        ..entry(Kind::Use, &name)
                    });
                }
                return;
            }
            "crate" if word(1).is_some() => {
                for (name, import) in imports(&core[1..]) {
                    self.push(Entry {
                        import,
                        ..entry(Kind::ExternCrate, &name)
                    });
                }
                return;
            }
            _ if core[0].is_group(b'{') && foreign.is_none() => {
                return self.read(&core[0].contents(), Some(&(start..item[0].start)));
            }
            _ if core.iter().any(|token| token.is("!")) => {
                let mut call = entry(Kind::MacroCall, MACRO_CALL);
                call.import.path = Path::leading(core);
                return self.push(call);
            }
            _ => return,
        };
        if let Some(name) = name {
            self.push(entry(kind, name));
        }
    }
}

pub fn after_visibility<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    // In a tuple struct, `pub (u8, u8)` is a public field.
    let is_restriction = |group: &Token| match &group.contents()[..] {
        [only] => matches!(only.text, "crate" | "self" | "super"),
        [first, ..] => first.is("in"),
        [] => false,
    };
    match tokens {
        [keyword, group, rest @ ..] if keyword.is("pub") && is_restriction(group) => rest,
        [keyword, rest @ ..] if keyword.is("pub") => rest,
        _ => tokens,
    }
}

fn after_qualifiers<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while let [first, second, ..] = tokens
        && match first.text {
            "const" => matches!(second.text, "fn" | "unsafe" | "async" | "extern"),
            "default" | "safe" | "auto" => second.class == Class::Word,
            "unsafe" | "async" | "extern" => true,
            _ => first.class == Class::Literal,
        }
    {
        tokens = &tokens[1..];
    }
    tokens
}

/// How many tokens the item has whose keyword `tokens` start with.
pub fn item_length(tokens: &[Token]) -> usize {
    let keyword = attribute::name(tokens);
    let needs_semicolon = matches!(keyword, "const" | "static" | "type" | "use" | "let");
    // Braces before `>` or `,` are a constant among generic arguments.
    let is_argument = |next: &Token| next.is(">") || next.is(",");
    for (index, token) in tokens.iter().enumerate() {
        if token.is(";")
            || token.is_group(b'{')
                && !needs_semicolon
                && !tokens.get(index + 1).is_some_and(is_argument)
        {
            return index + 1;
        }
    }
    tokens.len()
}

impl ImplHeader {
    fn of(tokens: &[Token]) -> Self {
        let rest = scan::after_generics(tokens);
        let parameters = &tokens[..tokens.len() - rest.len()];
        let rest = rest.split(|token| token.is("where")).next().unwrap_or(rest);
        // `for<'a>` binds a lifetime.
        let keyword = (rest.windows(2)).position(|pair| pair[0].is("for") && !pair[1].is("<"));
        let written = &rest[keyword.map_or(0, |index| index + 1)..];
        let is_prefix =
            |token: &&Token| token.is("&") || token.is("mut") || token.class == Class::Lifetime;
        let prefix = written.iter().take_while(is_prefix).count();
        let self_type = Path::leading(&written[prefix..]);
        let declares =
            |pair: &[Token]| matches!(pair[0].text, "<" | ",") && pair[1].is(self_type.last());
        // In `impl<T: Into<Cents>> Trait for Cents`, `Cents` is no parameter.
        let is_outermost = |index: usize| {
            let count = |text| {
                parameters[..=index]
                    .iter()
                    .filter(|token| token.is(text))
                    .count()
            };
            count("<") + count("-") == count(">") + 1
        };
        Self {
            trait_path: keyword.map(|_| Path::leading(rest)),
            is_for_reference: prefix > 0,
            is_blanket: self_type.segments.len() == 1
                && (parameters.windows(2).enumerate())
                    .any(|(index, pair)| declares(pair) && is_outermost(index)),
            self_type,
        }
    }
}
