//! Equality and order, of every type that has them.

use super::Translator;
use super::symbol::{Bounds, Site, Symbol};
use crate::error::{Error, Result};
use cp_ir::term::Term;

impl Translator<'_> {
    pub(super) fn equal(&mut self, a: &Symbol, b: &Symbol, site: Site<'_>) -> Result<Term> {
        use Symbol::*;
        Ok(match (a, b) {
            (Never, _) | (_, Never) => Term::FALSE,
            (Bool(a), Bool(b)) | (Char(a), Char(b)) => self.terms.equal(*a, *b),
            (Int(a, width), Int(..)) => {
                let b = self.integer(b, *width, site)?;
                self.terms.equal(*a, b)
            }
            (Float(a, precision), Float(..)) => {
                let b = self.float(b, *precision, site)?;
                match self.floats.resolve(*precision) {
                    _ if self.compares_bits => self.terms.equal(*a, b),
                    ty => self.terms.float_equal(ty, *a, b),
                }
            }
            (Enum(..) | Variant(_), Enum(..) | Variant(_)) => {
                let (a, b, _) = self.variant_indices(a, b, site)?;
                self.terms.equal(a, b)
            }
            (Result(a), Result(b)) if a.present != Term::TRUE && b.present != Term::TRUE => {
                return Err(Error::new(
                    site,
                    "errors cannot be compared",
                    "use `is_err()`, or compare with `Ok(..)`",
                ));
            }
            (Option(a), Option(b)) | (Result(a), Result(b)) => {
                let contents = self.equal(&a.value, &b.value, site)?;
                let (both, absent) = (
                    self.terms.and(b.present, contents),
                    self.terms.not(b.present),
                );
                self.terms.choose(a.present, both, absent)
            }
            (Text(_) | Items(_), _) | (_, Text(_) | Items(_)) => self.equal_rows(a, b, site)?,
            (Set(set), _) => self.sets_equal(*set, b, site)?,
            (Array(a), Array(b)) if a.len() != b.len() => Term::FALSE,
            (Tuple(a), Tuple(b)) | (Array(a), Array(b)) if a.len() == b.len() => {
                let parts = a.iter().zip(b).map(|(a, b)| self.equal(a, b, site));
                let parts = parts.collect::<self::Result<Vec<_>>>()?;
                self.terms.all(parts)
            }
            _ => return Err(self.mismatch(a, b, site)),
        })
    }

    /// `a < b`, or `a <= b` if `or_equal`.
    pub(super) fn less(
        &mut self,
        a: &Symbol,
        b: &Symbol,
        or_equal: bool,
        site: Site<'_>,
    ) -> Result<Term> {
        use Symbol::*;
        let (a, b) = match (a, b) {
            (Never, _) | (_, Never) => return Ok(Term::FALSE),
            (Bool(a), Bool(b)) => (self.terms.indicator(*a), self.terms.indicator(*b)),
            (Char(a), Char(b)) => (*a, *b),
            (Int(a, width), Int(..)) => (*a, self.integer(b, *width, site)?),
            (Float(a, precision), Float(..)) => {
                let b = self.float(b, *precision, site)?;
                let ty = self.floats.resolve(*precision);
                return Ok(self.terms.float_less(ty, *a, b, or_equal));
            }
            (Option(a), Option(b)) => {
                let contents = self.less(&a.value, &b.value, or_equal, site)?;
                let both = self.terms.and(b.present, contents);
                let none_first = self.terms.or(b.present, Term::truth(or_equal));
                return Ok(self.terms.choose(a.present, both, none_first));
            }
            (Tuple(a), Tuple(b)) | (Array(a), Array(b)) if a.len() == b.len() => {
                let mut rest = Term::truth(or_equal);
                for (a, b) in a.iter().zip(b).rev() {
                    let (ties, less) = (self.equal(a, b, site)?, self.less(a, b, false, site)?);
                    rest = self.terms.choose(ties, rest, less);
                }
                return Ok(rest);
            }
            (Text(_) | Items(_) | Array(_), Text(_) | Items(_) | Array(_)) => {
                return self.less_rows(a, b, or_equal, site);
            }
            (Set(_), Set(_)) => {
                let help = "use `is_subset` for inclusion, or compare `len()` or `first()`";
                return Err(Error::new(site, "conditions do not order sets", help));
            }
            (Enum(..), Enum(..) | Variant(_)) | (Variant(_), Enum(..)) => {
                let help = "list the variants, as in `matches!(level, Level::Warn | Level::Error)`";
                return Err(Error::new(
                    site,
                    "a macro cannot see the order of an enum's variants",
                    help,
                ));
            }
            _ => return Err(self.mismatch(a, b, site)),
        };
        Ok(if or_equal {
            self.terms.at_most(a, b)
        } else {
            self.terms.less(a, b)
        })
    }

    pub(super) fn in_bounds(
        &mut self,
        value: &Symbol,
        bounds: &Bounds,
        site: Site<'_>,
    ) -> Result<Term> {
        let mut tests = Vec::new();
        if let Some(start) = &bounds.start {
            tests.push(self.less(start, value, true, site)?);
        }
        if let Some(end) = &bounds.end {
            tests.push(self.less(value, end, bounds.is_inclusive, site)?);
        }
        Ok(self.terms.all(tests))
    }

    /// `Ord::max` if `greatest`, and otherwise `Ord::min`.
    pub(super) fn extreme(
        &mut self,
        a: &Symbol,
        b: &Symbol,
        greatest: bool,
        site: Site<'_>,
    ) -> Result<Symbol> {
        let in_order = self.less(a, b, true, site)?;
        if greatest {
            self.merge(in_order, b, a, site)
        } else {
            self.merge(in_order, a, b, site)
        }
    }
}
