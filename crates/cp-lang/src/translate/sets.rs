//! `BTreeSet` and `HashSet`, and the iterators over them.

use crate::error::{Error, Result};
use syn::BinOp;

use super::Translator;
use super::calls::{Call, Methods};
use super::inference::Inferred;
use super::symbol::{Site, Symbol, Width};
use cp_ir::term::{Term, Variable};
use cp_ir::value::IntType;

const SET_METHODS: Methods = &[
    (0, "len is_empty iter into_iter first last"),
    (1, "contains get is_subset is_superset is_disjoint range"),
    (1, "union intersection difference symmetric_difference"),
];
const ITERATOR_METHODS: Methods = &[
    (0, "count len copied cloned into_iter collect min max"),
    (0, "next next_back last rev"),
    (1, "all any filter find"),
];
const ORDERED_METHODS: [&str; 7] = ["first", "last", "range", "next", "next_back", "rev", "find"];

#[derive(Clone, Copy)]
pub(super) struct SetSymbol {
    /// A description, as are `Walk::panics` and all other truths about members here.
    members: Term,
    width: Width,
    /// A `BTreeSet`, or an iterator over one.
    is_ordered: bool,
    /// Present for an iterator.
    walk: Option<Walk>,
}

#[derive(Clone, Copy)]
struct Walk {
    descends: bool,
    /// The numbers at which an adapter panics, if the walk gets that far.
    panics: Term,
}

const ASCENDING: Walk = Walk {
    descends: false,
    panics: Term::FALSE,
};

impl SetSymbol {
    pub(super) fn describe(&self) -> &'static str {
        match self.walk {
            Some(_) => "an iterator over a set",
            None if self.is_ordered => "a `BTreeSet`",
            None => "a `HashSet`",
        }
    }

    pub(super) fn emptied(self) -> Symbol {
        self.with(Term::FALSE, None)
    }

    fn with(self, members: Term, walk: Option<Walk>) -> Symbol {
        Symbol::Set(SetSymbol {
            members,
            walk,
            ..self
        })
    }
}

impl Translator<'_> {
    pub(super) fn set_variable(&mut self, set: Variable, ty: IntType, is_ordered: bool) -> Symbol {
        let set = self.terms.variable(set);
        Symbol::Set(SetSymbol {
            members: self.terms.members_of(set, ty),
            width: Inferred::Known(ty),
            is_ordered,
            walk: None,
        })
    }

    /// `new()`, or `from` an array, of the type called `owner`.
    pub(super) fn set_constructor(
        &mut self,
        owner: &str,
        name: &str,
        arguments: &[(Symbol, Site<'_>)],
        path: &syn::Path,
    ) -> Result<Symbol> {
        let (items, site) = match (name, arguments) {
            ("new" | "default", []) => (&[][..], path as Site<'_>),
            ("from" | "from_iter", [(Symbol::Array(items), site)]) => (&items[..], *site),
            (_, [(Symbol::Set(set), _), rest @ ..]) => {
                let call = Call::new(name, path, rest.to_vec());
                return self.set_method(*set, &call);
            }
            _ => {
                let help = format!("write `{owner}::new()` or `{owner}::from([1, 2, 3])`");
                return Err(Error::new(
                    path,
                    "conditions cannot build a set this way",
                    help,
                ));
            }
        };
        let width = self.integers.open(IntType::I32, false);
        let items = items.iter().map(|item| self.integer(item, width, site));
        let items = items.collect::<Result<Vec<_>>>()?;
        let element = self.terms.element(self.integers.resolve(width));
        let each: Vec<Term> = (items.into_iter())
            .map(|item| self.terms.equal(element, item))
            .collect();
        Ok(Symbol::Set(SetSymbol {
            members: self.terms.any(each),
            width,
            is_ordered: owner == "BTreeSet",
            walk: None,
        }))
    }

    /// The members of `other`, which must be a set of the same type as `set`.
    fn same_set(&mut self, set: SetSymbol, other: &Symbol, site: Site<'_>) -> Result<Term> {
        match other {
            Symbol::Never => Ok(Term::FALSE),
            _ if set.walk.is_some() => Err(Error::new(
                site,
                "an iterator over a set cannot be used here",
                "use the set itself: `&a & &b`, `&a | &b`, `&a - &b` and `&a ^ &b` are sets",
            )),
            Symbol::Set(other) if other.walk.is_none() => {
                self.integer(&Symbol::Int(Term::ZERO, other.width), set.width, site)?;
                Ok(other.members)
            }
            _ => Err(self.expected(set.describe(), other, site)),
        }
    }

    pub(super) fn sets_equal(
        &mut self,
        set: SetSymbol,
        other: &Symbol,
        site: Site<'_>,
    ) -> Result<Term> {
        let other = self.same_set(set, other, site)?;
        let in_one = self.terms.differs(set.members, other);
        let ty = self.integers.resolve(set.width);
        Ok(self.terms.none_fits(in_one, ty))
    }

    pub(super) fn merge_sets(
        &mut self,
        test: Term,
        set: SetSymbol,
        other: &Symbol,
        site: Site<'_>,
    ) -> Result<Symbol> {
        let other = self.same_set(set, other, site)?;
        Ok(set.with(self.terms.choose(test, set.members, other), None))
    }

    pub(super) fn set_operator(
        &mut self,
        site: &syn::ExprBinary,
        set: SetSymbol,
        right: &Symbol,
    ) -> Result<Symbol> {
        let name = match site.op {
            BinOp::BitAnd(_) => "intersection",
            BinOp::BitOr(_) => "union",
            BinOp::BitXor(_) => "symmetric_difference",
            BinOp::Sub(_) => "difference",
            _ => {
                let help = "sets have `&`, `|`, `-` and `^`";
                return Err(Error::new(&site.op, "sets do not have this operator", help));
            }
        };
        let other = self.same_set(set, right, &site.right)?;
        Ok(set.with(self.combined(name, set.members, other), None))
    }

    /// The members of the named combination, or those that refute the named relation.
    fn combined(&mut self, name: &str, a: Term, b: Term) -> Term {
        match name {
            "intersection" | "is_disjoint" => self.terms.and(a, b),
            "union" => self.terms.or(a, b),
            "difference" | "is_subset" => self.terms.without(a, b),
            "is_superset" => self.terms.without(b, a),
            _ => self.terms.differs(a, b),
        }
    }

    pub(super) fn set_method(&mut self, set: SetSymbol, call: &Call<'_>) -> Result<Symbol> {
        let methods = set.walk.map_or(SET_METHODS, |_| ITERATOR_METHODS);
        self.check_method(&Symbol::Set(set), call, methods)?;
        let name = call.name.as_str();
        if !set.is_ordered && ORDERED_METHODS.contains(&name) {
            return Err(Error::new(
                call.site,
                format!("`{name}` needs an order, which a `HashSet` does not have"),
                "use `iter()` with `min`, `max`, `any` or `filter`",
            ));
        }
        if let Some(walk) = set.walk {
            return self.walk_method(set, walk, call);
        }
        let ty = self.integers.resolve(set.width);
        let Some(&(ref argument, site)) = call.arguments.first() else {
            return Ok(match name {
                "len" => Symbol::int(self.terms.count(set.members, ty), IntType::Usize),
                "is_empty" => Symbol::Bool(self.terms.none_fits(set.members, ty)),
                "first" | "last" => self.end_of(set, set.members, name == "last"),
                _ => set.with(set.members, Some(ASCENDING)),
            });
        };
        Ok(match name {
            "contains" | "get" => {
                let number = self.integer(argument, set.width, site)?;
                let is_member = self.terms.fits(set.members, number);
                match name {
                    "get" => Symbol::option(is_member, Symbol::Int(number, set.width)),
                    _ => Symbol::Bool(is_member),
                }
            }
            "range" => {
                let Symbol::Range(bounds) = argument else {
                    return Err(self.expected("a range", argument, site));
                };
                if let (Some(start), Some(end)) = (&bounds.start, &bounds.end) {
                    let in_order = self.less(start, end, true, site)?;
                    self.require(in_order);
                }
                let element = Symbol::Int(self.terms.element(ty), set.width);
                let within = self.in_bounds(&element, bounds, site)?;
                set.with(self.terms.and(set.members, within), Some(ASCENDING))
            }
            _ => {
                let other = self.same_set(set, argument, site)?;
                let members = self.combined(name, set.members, other);
                match name.starts_with("is_") {
                    true => Symbol::Bool(self.terms.none_fits(members, ty)),
                    false => set.with(members, Some(ASCENDING)),
                }
            }
        })
    }

    fn walk_method(&mut self, set: SetSymbol, walk: Walk, call: &Call<'_>) -> Result<Symbol> {
        let (name, ty) = (call.name.as_str(), self.integers.resolve(set.width));
        let (mut members, mut walk) = (set.members, walk);
        if let Some(&(ref closure, site)) = call.arguments.first() {
            let (verdict, defined) = self.describe_closure(closure, set.width, site)?;
            let panics = self.terms.without(members, defined);
            walk.panics = self.terms.or(walk.panics, panics);
            members = match name {
                "all" => self.terms.without(members, verdict),
                _ => self.terms.and(members, verdict),
            };
            members = self.terms.and(members, defined);
        }
        walk.descends ^= matches!(name, "rev" | "next_back");
        let never_panics = self.terms.none_fits(walk.panics, ty);
        let stops_early = matches!(name, "all" | "any" | "find" | "next" | "next_back");
        match name {
            "filter" | "rev" | "copied" | "cloned" | "into_iter" => {
                return Ok(set.with(members, Some(walk)));
            }
            // In a `HashSet`, any member may come first.
            _ if stops_early && set.is_ordered && walk.panics != Term::FALSE => {
                let met = self.terms.or(members, walk.panics);
                let first = self.terms.end(met, ty, walk.descends);
                let stops_there = self.terms.fits(members, first);
                let defined = self.terms.or(never_panics, stops_there);
                self.require(defined);
            }
            _ => self.require(never_panics),
        }
        Ok(match name {
            "count" | "len" => Symbol::int(self.terms.count(members, ty), IntType::Usize),
            "all" => Symbol::Bool(self.terms.none_fits(members, ty)),
            "any" => Symbol::Bool(self.terms.some_fits(members, ty)),
            "min" | "max" => self.end_of(set, members, name == "max"),
            "last" => self.end_of(set, members, !walk.descends),
            "collect" => self.collected_set(set, members, call)?,
            _ => self.end_of(set, members, walk.descends),
        })
    }

    fn collected_set(&self, set: SetSymbol, members: Term, call: &Call<'_>) -> Result<Symbol> {
        let target = match call.generic {
            Some(syn::Type::Path(ty)) => ty.path.segments.last().map(|last| last.ident.to_string()),
            _ => None,
        };
        let Some(target @ ("BTreeSet" | "HashSet")) = target.as_deref() else {
            let help = "write `collect::<BTreeSet<_>>()` or `collect::<HashSet<_>>()`";
            return Err(Error::new(
                call.site,
                "a set's members can only be collected into a set",
                help,
            ));
        };
        let is_ordered = target == "BTreeSet";
        Ok(SetSymbol { is_ordered, ..set }.with(members, None))
    }

    fn end_of(&mut self, set: SetSymbol, members: Term, last: bool) -> Symbol {
        let ty = self.integers.resolve(set.width);
        let end = Symbol::Int(self.terms.end(members, ty, last), set.width);
        Symbol::option(self.terms.some_fits(members, ty), end)
    }
}
