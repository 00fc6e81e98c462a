//! Walks a function's body, and states each branch in terms of the test's parameters.
//!
//! Each local variable stands for the expression that it was given. So in
//!
//! ```text
//! let Some(Coupon::Percent(rate)) = order.coupon else { return Ok(0) };
//! if rate > 100 { return Err(Absurd) }
//! ```
//!
//! `rate` is a variable of a *binder* on `order.coupon`, and the second branch becomes the failing
//! condition `matches!(order.coupon, Some(Coupon::Percent(rate)) if rate > 100)`. What a loop
//! changes, or a call that cannot be read gives, has no expression, and a branch on it is *untraced*.
//!
//! The walk may be wrong about what a branch leads to. That costs a category its point, and never
//! a draft its soundness: the engine judges every condition, and tests record what really happens.

mod binders;
mod branches;
mod calls;
mod changes;
mod closures;
mod control;
mod exits;
mod expressions;
mod literals;
mod macros;
mod methods;
mod names;
mod paths;
mod patterns;
mod places;
mod returns;
mod sizes;
mod source;
mod standard;
mod value;

use cp_formats::Namer;
use cp_source::Item;
use quote::ToTokens;

pub use self::names::{comparison_name, holding};
pub use self::source::{Source, uses_name};
pub use self::value::{BinderKind, Branch, PAYLOAD, Place, Test, Value};
use super::code::{Names, Ty, View};

/// The most expressions that are walked for one draft.
const FUEL: usize = 20_000;

pub struct Tracer<'a> {
    view: &'a View<'a>,
    /// The names of the test's parameters, variables and `#[define]`s.
    pub namer: Namer,
    pub found: Found,
    calls: Vec<Call>,
    /// The conditions of the branches around the present expression. An untraced one has no source.
    path: Vec<Value>,
    /// The names that binders have given to their variables, and those of them that are in scope.
    bound: (Vec<String>, Vec<String>),
    /// Whether an `Err` or a `None` from here is handled, and so no failure of the whole call.
    is_handled: bool,
    loops: usize,
    /// The type that the present `let` states, for a `parse()` or a `sum()` that leaves it to inference.
    stated: Option<Ty>,
    fuel: usize,
}

#[derive(Default)]
pub struct Found {
    pub branches: Vec<Branch>,
    /// Each with the parameters that it depends on.
    pub untraced: Vec<(Place, u64)>,
    /// Names for expressions, each after those that it uses.
    pub defines: Vec<(String, String)>,
    /// Conditions that keep the inputs from taking too much time or memory.
    pub bounds: Vec<Source>,
    /// The functions that have been walked.
    pub walked: Vec<Item>,
    /// Whether a `HashMap` or a `HashSet` is iterated.
    pub has_hash_order: bool,
}

/// One function that is being walked.
struct Call {
    function: Item,
    names: Names,
    variables: Vec<Variable>,
    output: Ty,
    /// The values of its `return`s that are no failures.
    returned: Vec<Value>,
    /// For each failure that it can return early, the condition that avoids it.
    checks: Vec<Value>,
    /// The length of the path where it was called.
    path_start: usize,
}

#[derive(Clone)]
struct Variable {
    name: String,
    value: Value,
    is_mutable: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        Self {
            view,
            namer: Namer::default(),
            found: Found::default(),
            calls: Vec::new(),
            path: Vec::new(),
            bound: Default::default(),
            is_handled: false,
            loops: 0,
            stated: None,
            fuel: FUEL,
        }
    }

    /// Whether the walk has come to its end, and so has seen every size.
    pub fn is_complete(&self) -> bool {
        self.fuel > 0
    }

    fn call(&self) -> &Call {
        self.calls.last().expect("a body is walked inside its call")
    }

    fn call_mut(&mut self) -> &mut Call {
        self.calls
            .last_mut()
            .expect("a body is walked inside its call")
    }

    fn ty(&self, written: &syn::Type) -> Ty {
        self.view.code.ty(written, &self.call().names)
    }

    fn place(&self, tokens: &dyn ToTokens) -> Place {
        Place {
            function: self.call().function.clone(),
            tokens: tokens.to_token_stream(),
        }
    }

    fn variable(&mut self, name: &str) -> Option<&mut Variable> {
        self.call_mut()
            .variables
            .iter_mut()
            .rfind(|it| it.name == name)
    }

    /// Walks something whose variables end with it.
    fn scoped<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let lengths = (
            self.call().variables.len(),
            self.path.len(),
            self.bound.1.len(),
        );
        let result = walk(self);
        self.call_mut().variables.truncate(lengths.0);
        self.path.truncate(lengths.1);
        self.bound.1.truncate(lengths.2);
        result
    }

    fn handling<T>(&mut self, is_handled: bool, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.is_handled;
        self.is_handled |= is_handled;
        let result = walk(self);
        self.is_handled = outer;
        result
    }

    /// A name for a binder's variable that hides nothing which is in use.
    fn fresh(&mut self, wanted: &str) -> String {
        let wanted = cp_formats::identifier(wanted, "it");
        let (all, in_scope) = &mut self.bound;
        let is_own =
            |name: &&String| name.trim_end_matches(|c: char| c == '_' || c.is_numeric()) == wanted;
        let free = all
            .iter()
            .filter(is_own)
            .find(|it| !in_scope.contains(it))
            .cloned();
        let name = free.unwrap_or_else(|| {
            all.push(self.namer.unique(usable(&wanted)));
            all[all.len() - 1].clone()
        });
        in_scope.push(name.clone());
        name
    }

    /// Lets `name` stand for the value's expression, through a `#[define]`.
    fn defined(&mut self, name: &str, value: Value) -> Value {
        // A define would also replace the parameters of the closures that guesses have.
        let Some(source) = value
            .source
            .as_ref()
            .filter(|_| !["c", "item"].contains(&name))
        else {
            return value;
        };
        let is_same = |it: &&(String, String)| it.1 == source.text && it.0.starts_with(name);
        let name = match self.found.defines.iter().find(is_same) {
            Some((known, _)) => known.clone(),
            None => {
                let name = self.namer.unique(usable(name));
                self.found.defines.push((name.clone(), source.text.clone()));
                name
            }
        };
        Value {
            source: Some(Source::atom(name)),
            ..value
        }
    }
}

/// The name, changed if it is a keyword.
pub fn usable(name: &str) -> String {
    match name != "gen" && syn::parse_str::<syn::Ident>(name).is_ok() {
        true => name.to_owned(),
        false => format!("{name}_value"),
    }
}
