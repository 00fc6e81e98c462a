//! One definition, and what can be told of it without resolving a name.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use proc_macro2::Span;
use quote::ToTokens;

use crate::files::File;
use crate::scope::{Scope, Visibility};
use crate::text::attribute::{self, Meta, Unsettled};
use crate::text::configured::{Configured, Obstacle, element_length};
use crate::text::import::Path;
use crate::text::outline::{Entry, Kind, after_visibility};
use crate::text::scan::{self, Token};
use crate::unreadable::{Cause, Location, Result, Unreadable};

/// Attributes that leave what a function, a constant or an impl computes as it is written.
const TRANSPARENT: [&str; 27] = [
    "allow",
    "automatically_derived",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "export_name",
    "forbid",
    "inline",
    "instrument",
    "link_section",
    "must_use",
    "no_mangle",
    "no_panic",
    "pyfunction",
    "target_feature",
    "track_caller",
    "unsafe",
    "used",
    "warn",
    "wasm_bindgen",
    "clippy",
    "rustfmt",
    "diagnostic",
    "coverage",
    "mutants",
];

/// A definition in a module or a block, a member of an impl or a trait, or a variant.
/// Cheap to clone. Two are equal if one reader found the same definition.
#[derive(Clone)]
pub struct Item {
    /// The module or block that it is in.
    pub(crate) home: Scope,
    pub(crate) file: Arc<File>,
    pub(crate) entry: Arc<Entry>,
    pub(crate) owner: Option<Rc<Item>>,
}

impl Item {
    pub fn kind(&self) -> Kind {
        self.entry.kind
    }

    /// Without `r#`.
    pub fn name(&self) -> &str {
        &self.entry.name
    }

    /// The enum of a variant, or the impl or trait of a member.
    pub fn owner(&self) -> Option<&Self> {
        self.owner.as_deref()
    }

    /// Where the names in it are resolved. See [`Reader::enter`](crate::Reader::enter) for a body.
    pub fn scope(&self) -> Scope {
        match self.owner() {
            Some(owner) if owner.kind() != Kind::Enum => {
                self.home.child(None, Vec::new(), Some(owner.clone()))
            }
            _ => self.home.clone(),
        }
    }

    pub fn location(&self) -> Location {
        self.file.location(self.entry.range.start)
    }

    /// The line of a part of its [`syntax`](Self::syntax), such as a call in a body: the first place
    /// in the item with the same tokens, or else the item's own line.
    pub fn location_of(&self, part: &dyn ToTokens) -> Location {
        let printed = part.to_token_stream().to_string();
        let wanted = scan::flatten(&scan::tokens(&printed, 0..printed.len()));
        let own = scan::flatten(&self.tokens());
        let is_same = |tokens: &&[Token]| {
            tokens
                .iter()
                .zip(&wanted)
                .all(|(own, wanted)| own.is(wanted.text))
        };
        let found = own.windows(wanted.len().max(1)).find(is_same);
        found.map_or_else(
            || self.location(),
            |tokens| self.file.location(tokens[0].start),
        )
    }

    /// Where it is defined, whatever path led to it: `shop::orders::Order`, or
    /// `shop::orders::<impl Order>::new`. The same on every machine, and no path of Rust.
    pub fn identity(&self) -> String {
        let outer = self
            .owner()
            .map_or_else(|| self.home.path(), Self::identity);
        if self.kind() != Kind::Impl {
            return format!("{outer}::{}", self.name());
        }
        let words: Vec<&str> = scan::flatten(&self.header())
            .iter()
            .map(|token| token.text)
            .collect();
        format!("{outer}::<{}>", words.join(" "))
    }

    /// As it is written, without its attributes.
    pub fn text(&self) -> &str {
        &self.file.text[self.entry.range.clone()]
    }

    /// Its tokens without layout, comments, lints and what `cfg` removes. With
    /// [`identity`](Self::identity), this is what a fingerprint should hold. An impl or a trait
    /// gives only its header, so that editing one member changes no other.
    pub fn canonical_text(&self) -> Result<String> {
        Ok(self.configured()?.text())
    }

    /// Parses it, with `cfg` and `cfg!` applied throughout. Every token gets `span`.
    ///
    /// Of the attributes only `derive`, `repr`, `non_exhaustive` and `default` are left. A member of
    /// an impl or a trait parses as the free item that it looks like, so a method is an
    /// [`Item::Fn`](syn::Item::Fn), and one without a body or value is `Verbatim`. An impl or a trait
    /// comes without its members, and a variant gives its whole enum.
    pub fn syntax(&self, span: Span) -> Result<syn::Item> {
        if let (Kind::Variant, Some(owner)) = (self.kind(), self.owner()) {
            return owner.syntax(span);
        }
        let mut tokens = self
            .configured()?
            .stream(span)
            .map_err(|obstacle| self.blocked(obstacle))?;
        if matches!(self.kind(), Kind::Impl | Kind::Trait) {
            tokens.extend(quote::quote_spanned!(span=> {}));
        }
        syn::parse2(tokens).map_err(|error| {
            self.unreadable(
                Cause::Source,
                format!("`{}` cannot be parsed: {error}", self.name()),
            )
        })
    }

    /// The derives of std by their bare names (`PartialEq`), and others by the path that they are
    /// written or imported with (`serde::Serialize`).
    pub fn derives(&self) -> Result<Vec<String>> {
        let mut derives = Vec::new();
        for meta in self.attributes(&["derive"])?.unwrap_or_default() {
            let [keyword, list] = &meta[..] else { continue };
            for written in scan::separated(&list.contents())
                .into_iter()
                .filter(|_| keyword.is("derive"))
            {
                let mut path = Path::leading(written);
                if let [name] = &path.segments[..]
                    && let Some(import) = self
                        .home
                        .named(name)
                        .iter()
                        .find(|item| item.kind() == Kind::Use)
                {
                    path = import.entry.import.path.clone();
                }
                derives.push(match path.segments.first().map(String::as_str) {
                    Some("std" | "core") => path.last().to_owned(),
                    _ => path.segments.join("::"),
                });
            }
        }
        Ok(derives)
    }

    /// Whether a struct, an enum or a variant is marked so. It binds only other crates.
    pub fn is_non_exhaustive(&self) -> Result<bool> {
        self.has_attribute("non_exhaustive")
    }

    /// Whether it or a part of it may be marked `#[deprecated]`.
    pub fn has_deprecation(&self) -> bool {
        self.file.text[self.entry.attributes.start..self.entry.range.end].contains("deprecated")
    }

    /// As declared. A variant has its enum's, and a member of a trait or of its impl is public.
    pub fn visibility(&self) -> Visibility {
        match self.owner() {
            Some(owner) if owner.kind() == Kind::Enum => owner.visibility(),
            Some(owner)
                if owner
                    .entry
                    .header
                    .as_ref()
                    .is_none_or(|header| header.trait_path.is_some()) =>
            {
                Visibility::PUBLIC
            }
            _ => {
                // Splitting a long body to find its first two tokens would be slow.
                let end = self
                    .entry
                    .body
                    .as_ref()
                    .map_or(self.entry.range.end, |body| body.start - 1);
                Visibility::declared(
                    &scan::tokens(&self.file.text, self.entry.range.start..end),
                    &self.home,
                )
            }
        }
    }

    /// One for each field of a struct, in the order of its [`syntax`](Self::syntax).
    pub fn field_visibilities(&self) -> Result<Vec<Visibility>> {
        let tokens = self.tokens();
        let after_name =
            scan::after_generics(after_visibility(&tokens).get(2..).unwrap_or_default());
        let tuple = after_name.first().filter(|first| first.is_group(b'('));
        let fields = tuple
            .or(after_name.last())
            .map(Token::contents)
            .unwrap_or_default();
        let (mut rest, mut visibilities) = (&fields[..], Vec::new());
        while let (groups, field @ [_, ..]) = attribute::leading(rest) {
            if self.expand(&groups, &[])?.is_some() {
                visibilities.push(Visibility::declared(field, &self.home));
            }
            rest = &field[element_length(field, true)..];
        }
        Ok(visibilities)
    }

    /// The variants of an enum, or the members of an impl or a trait, in order.
    pub fn members(&self) -> Result<Vec<Self>> {
        let mut members = self.as_members(&self.entry.members(&self.file.text).entries)?;
        members.retain(|member| member.kind() != Kind::MacroCall);
        Ok(members)
    }

    /// One of its [`members`](Self::members).
    pub fn member(&self, name: &str) -> Result<Option<Self>> {
        Ok(self.members_named(name)?.pop())
    }

    pub(crate) fn members_named(&self, name: &str) -> Result<Vec<Self>> {
        self.as_members(self.entry.members(&self.file.text).named(name))
    }

    fn as_members(&self, entries: &[Arc<Entry>]) -> Result<Vec<Self>> {
        let mut members = Vec::new();
        for entry in entries {
            let member = Self {
                entry: Arc::clone(entry),
                owner: Some(Rc::new(self.clone())),
                ..self.clone()
            };
            if member.is_enabled()? {
                members.push(member);
            }
        }
        Ok(members)
    }

    pub(crate) fn tokens(&self) -> Vec<Token<'_>> {
        scan::tokens(&self.file.text, self.entry.range.clone())
    }

    fn header(&self) -> Vec<Token<'_>> {
        let mut tokens = self.tokens();
        tokens.pop();
        tokens
    }

    pub(crate) fn has_braces(&self) -> bool {
        let opener = |body: &std::ops::Range<usize>| self.file.text.as_bytes()[body.start - 1];
        self.entry.body.as_ref().map(opener) == Some(b'{')
    }

    pub(crate) fn is_enabled(&self) -> Result<bool> {
        Ok(self.attributes(&[])?.is_some())
    }

    pub(crate) fn has_attribute(&self, name: &str) -> Result<bool> {
        let metas = self.attributes(&[name])?.unwrap_or_default();
        Ok(metas.iter().any(|meta| Path::leading(meta).last() == name))
    }

    /// `None` if `cfg` removes it.
    pub(crate) fn attributes(&self, matters: &[&str]) -> Result<Option<Vec<Meta<'_>>>> {
        self.expand(&self.attribute_groups(), matters)
    }

    pub(crate) fn attribute_groups(&self) -> Vec<Token<'_>> {
        let mut groups = Vec::new();
        for range in self.entry.foreign.iter().chain([&self.entry.attributes]) {
            groups.extend(attribute::leading(&scan::tokens(&self.file.text, range.clone())).0);
        }
        groups
    }

    pub(crate) fn expand<'a>(
        &self,
        groups: &[Token<'a>],
        matters: &[&str],
    ) -> Result<Option<Vec<Meta<'a>>>> {
        let cfg = &self.home.0.build.cfg;
        attribute::expand(groups, &|name, value| cfg.option(name, value), matters).map_err(
            |unsettled| self.blocked(Obstacle::Unsettled(unsettled, self.entry.attributes.start)),
        )
    }

    fn configured(&self) -> Result<Configured<'_>> {
        self.entry.is_parsed.store(true, Ordering::Relaxed);
        let is_type = matches!(
            self.kind(),
            Kind::Struct | Kind::Enum | Kind::Union | Kind::Variant
        );
        // On a type, an unknown attribute is nearly always a derive's, which changes nothing.
        if !is_type {
            self.refuse_attribute_macros()?;
            self.owner()
                .map(Self::refuse_attribute_macros)
                .transpose()?;
        }
        let mut tokens = scan::tokens(
            &self.file.text,
            self.entry.attributes.start..self.entry.range.end,
        );
        if matches!(self.kind(), Kind::Impl | Kind::Trait) {
            tokens.pop();
        }
        let cfg = &self.home.0.build.cfg;
        Configured::of(&tokens, is_type, &|name, value| cfg.option(name, value))
            .map_err(|obstacle| self.blocked(obstacle))
    }

    fn refuse_attribute_macros(&self) -> Result<()> {
        for meta in self.attributes(&[])?.unwrap_or_default() {
            let path = Path::leading(&meta).segments;
            if !path
                .iter()
                .any(|segment| TRANSPARENT.contains(&segment.as_str()))
            {
                let reason = format!("`#[{}]` may rewrite `{}`", path.join("::"), self.name());
                return Err(self.unreadable(Cause::Macro, reason));
            }
        }
        Ok(())
    }

    fn blocked(&self, obstacle: Obstacle) -> Unreadable {
        let (cause, reason, offset) = match obstacle {
            Obstacle::Unsettled(Unsettled(predicate), offset) => (
                Cause::Cfg,
                format!("`cfg({predicate})` cannot be settled"),
                offset,
            ),
            Obstacle::Invalid(reason, offset) => (Cause::Source, reason, offset),
            Obstacle::Limit(reason, offset) => (Cause::Limit, reason, offset),
        };
        Unreadable::new(cause, reason).at(self.file.location(offset))
    }

    pub(crate) fn unreadable(&self, cause: Cause, reason: String) -> Unreadable {
        Unreadable::new(cause, reason).at(self.location())
    }

    /// Tells it from all others for as long as it is kept.
    pub(crate) fn key(&self) -> (usize, usize) {
        (
            Rc::as_ptr(&self.home.0).addr(),
            Arc::as_ptr(&self.entry).addr(),
        )
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Item {}

impl Hash for Item {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.identity())
    }
}
