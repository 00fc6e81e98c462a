//! What the tracer knows of a value, and of a branch.

use std::rc::Rc;

use cp_source::Item;
use proc_macro2::TokenStream;

use super::source::{Binding, Source, uses_name};
use crate::draft::code::Ty;

/// A longer expression is of no use to a reader.
const LONGEST: usize = 150;

#[derive(Clone, Default)]
pub struct Value {
    /// In terms of the test's parameters and of its binders. `None` if it cannot be traced.
    pub source: Option<Source>,
    pub ty: Ty,
    /// What a person would call it.
    pub name: String,
    /// A bit for each parameter that it depends on.
    pub origins: u64,
    /// Outermost first.
    pub binders: Vec<Rc<Binder>>,
    /// The numbers among the inputs that it grows with.
    pub scale: Vec<Rc<Value>>,
    /// Its value, if it is a constant number.
    pub number: Option<f64>,
    /// Those of its fields that are known apart. The content of `Some` or `Ok` is [`PAYLOAD`].
    pub parts: Vec<(String, Value)>,
    pub logic: Option<Rc<Logic>>,
    /// For the truth of a pattern's matching, the binder of its variables.
    pub binds: Option<Rc<Binder>>,
    /// How many items have been taken off it, if it is an iterator.
    pub taken: usize,
}

pub const PAYLOAD: &str = "?";

/// How a truth is made of branches, by their positions.
pub enum Logic {
    Branch(usize),
    Not(Rc<Logic>),
    And(Vec<Rc<Logic>>),
    Or(Vec<Rc<Logic>>),
}

/// What has to hold, or be named, before a value can be spoken of.
pub struct Binder {
    pub kind: BinderKind,
    pub subject: Value,
    /// With each variable between `«` and `»`, so that unused ones can be left out.
    pub pattern: String,
    /// For the names of choices.
    pub name: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BinderKind {
    /// `subject && ..`
    Guard,
    /// `matches!(subject, pattern if ..)`
    Match,
    /// `subject.any(|pattern| ..)`
    Any,
    /// The same, where the pattern is that of a reference to the item.
    Find,
}

/// A test that the code makes of its inputs.
#[derive(Clone)]
pub struct Branch {
    pub subject: Value,
    pub test: Test,
    /// The outcome that leads to `Err`, `None` or a panic.
    pub fails_if: Option<bool>,
    pub place: Place,
    /// How many calls lead to it.
    pub depth: usize,
    /// How many branches the walk met before it.
    pub rank: usize,
}

#[derive(Clone)]
pub enum Test {
    /// The subject is compared with something.
    Compare(&'static str, Box<Value>),
    /// Any other condition, with names for its holding and failing.
    Case(Source, [String; 2]),
    /// A larger branch says the same.
    Covered,
}

#[derive(Clone)]
pub struct Place {
    pub function: Item,
    pub tokens: TokenStream,
}

impl Branch {
    /// When it has this outcome, in terms of the test's parameters.
    pub fn condition(&self, outcome: bool) -> Option<Source> {
        let is_unsigned = self
            .subject
            .ty
            .number()
            .is_some_and(|it| it.starts_with('u'));
        let holds = match &self.test {
            Test::Compare(operator, other) => {
                let (subject, other) = (self.subject.source.as_ref()?, other.source.as_ref()?);
                match (
                    subject.text.strip_suffix(".len()"),
                    *operator,
                    other.text.as_str(),
                ) {
                    (Some(whole), "==" | "!=", "0") if subject.receiver() == subject.text => {
                        let is_empty = Source::atom(format!("{whole}.is_empty()"));
                        if *operator == "==" {
                            is_empty
                        } else {
                            is_empty.negated()
                        }
                    }
                    (_, "<=", "0") if is_unsigned => subject.binary("==", other),
                    (_, ">", "0") if is_unsigned => subject.binary("!=", other),
                    _ => subject.binary(operator, other),
                }
            }
            Test::Case(condition, _) => condition.clone(),
            Test::Covered => return None,
        };
        (self.subject).closed(if outcome { holds } else { holds.negated() })
    }
}

impl Value {
    pub fn constant(source: Source, ty: Ty, name: impl Into<String>) -> Self {
        Self {
            source: Some(source),
            ty,
            name: name.into(),
            ..Self::default()
        }
    }

    /// Something that depends on all of these, in a way that is not known yet.
    pub fn from<'a>(inputs: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut value = Self::default();
        for input in inputs {
            value.origins |= input.origins;
            merge(&mut value.binders, &input.binders);
            merge(&mut value.scale, &input.scale);
            if value.name.is_empty() && input.origins != 0 {
                value.name.clone_from(&input.name);
            }
        }
        value
    }

    pub fn with(mut self, source: Option<Source>, ty: Ty) -> Self {
        self.source = source.filter(|it| it.text.len() <= LONGEST);
        self.ty = ty;
        self
    }

    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Makes it the one number that it grows with, if it is a number.
    pub fn scaled_by_itself(mut self) -> Self {
        let is_parsed = self
            .binders
            .last()
            .and_then(|it| it.subject.source.as_ref())
            .is_some_and(|it| it.text.contains("parse"));
        // What comes of lengths alone is as small as they are.
        let is_free = !self.scale.is_empty() || self.binders.is_empty() || is_parsed;
        if self.ty.number().is_some() && self.source.is_some() && self.origins != 0 && is_free {
            self.scale.clear();
            self.scale = vec![Rc::new(self.clone())];
        }
        self
    }

    /// What is left of a variable that has been changed in an unknown way.
    pub fn forgotten(&self) -> Self {
        Self::from([self]).with(None, self.ty.clone())
    }

    pub fn is_constant(&self) -> bool {
        self.origins == 0 && self.source.is_some()
    }

    /// Whether it uses a variable of the pattern whose matching is `truth`, and so implies that.
    pub fn carries(&self, truth: &Self) -> bool {
        (truth.binds.iter()).any(|binder| self.binders.iter().any(|it| Rc::ptr_eq(it, binder)))
    }

    pub fn part(&self, name: &str) -> Option<&Self> {
        self.parts.iter().find(|(it, _)| it == name).map(|it| &it.1)
    }

    pub fn borrowed(&self) -> Self {
        Self {
            source: self.source.as_ref().map(|it| it.prefixed('&')),
            ty: self.ty.clone().shared(),
            ..self.clone()
        }
    }

    /// Without the references around it.
    pub fn plain(&self) -> Self {
        match &self.ty {
            Ty::Reference(_, to) => {
                let source = self.source.as_ref().map(|it| it.prefixed('*'));
                self.clone().with(source, (**to).clone()).plain()
            }
            _ => self.clone(),
        }
    }

    /// `condition`, which is about this value, in terms of the test's parameters alone.
    pub fn closed(&self, condition: Source) -> Option<Source> {
        let wrap = |inner: Source, binder: &Rc<Binder>| binder.around(Some(&inner));
        self.binders.iter().rev().try_fold(condition, wrap)
    }
}

fn merge<T>(list: &mut Vec<Rc<T>>, more: &[Rc<T>]) {
    for item in more {
        if !list.iter().any(|known| Rc::ptr_eq(known, item)) {
            list.push(Rc::clone(item));
        }
    }
}

impl Binder {
    /// The pattern, with `_` for each variable that `inner` does not use.
    pub fn pattern_for(&self, inner: &str) -> String {
        let mut pattern = String::new();
        for (index, piece) in self.pattern.split(['«', '»']).enumerate() {
            let name = piece.trim_start_matches("ref ").trim_end_matches(" @ ");
            match index % 2 == 0 || uses_name(inner, name) {
                true => pattern += piece,
                false if piece.ends_with(" @ ") => {}
                false => pattern += "_",
            }
        }
        // A struct's pattern ends in `..`, so it need not name what is unused.
        while let Some(end) = pattern.find(": _, ") {
            let start = pattern[..end].rfind(' ').map_or(0, |it| it + 1);
            pattern.replace_range(start..end + ": _, ".len(), "");
        }
        pattern
    }

    /// Without `inner`, just whether it matches.
    pub fn around(&self, inner: Option<&Source>) -> Option<Source> {
        let subject = self.subject.source.as_ref()?;
        let pattern = self.pattern_for(inner.map_or("", |it| &it.text));
        Some(match (self.kind, inner) {
            (BinderKind::Guard, Some(inner)) => subject.binary("&&", inner),
            (BinderKind::Guard, None) => subject.clone(),
            (BinderKind::Match, Some(inner)) => Source::atom(format!(
                "matches!({}, {pattern} if {inner})",
                subject.within(Binding::Or)
            )),
            (BinderKind::Match, None) => match pattern.as_str() {
                "None" => subject.then(".is_none()"),
                "Some(_)" => subject.then(".is_some()"),
                "Ok(_)" => subject.then(".is_ok()"),
                "Err(_)" => subject.then(".is_err()"),
                _ => Source::atom(format!(
                    "matches!({}, {pattern})",
                    subject.within(Binding::Or)
                )),
            },
            (BinderKind::Any, Some(inner)) => subject.then(&format!(".any(|{pattern}| {inner})")),
            (BinderKind::Find, Some(inner)) => {
                subject.then(&format!(".find(|{pattern}| {inner}).is_some()"))
            }
            (BinderKind::Any | BinderKind::Find, None) => subject.then(".next().is_some()"),
        })
    }
}
