//! `Type::name` and `value.name()`: an inherent member first, then one of a trait in scope.

use super::impls::{crate_of, header, name_of};
use super::macros::made_by;
use super::{Namespace, Target, standard};
use crate::item::Item;
use crate::reader::Reader;
use crate::scope::Scope;
use crate::text::outline::{Kind, MACRO_CALL};
use crate::text::scan::{self, Class};
use crate::unreadable::{Cause, Result};

/// A constant, function or type that belongs to a type, or a variant.
#[derive(Clone, Debug, PartialEq)]
pub struct Associated {
    /// The definition: the impl's member, or the trait's if the impl leaves it to the default.
    pub item: Item,
    /// The impl that gives it to the type, and that tells what `Self` is. `None` for a variant.
    pub block: Option<Item>,
}

/// The type of what stands before the dot, for a type `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    /// `T`
    Value,
    /// `&T`
    Shared,
    /// `&mut T`
    Mutable,
}

impl Reader {
    /// What `Type::name` means in `scope`. The type may be an alias.
    ///
    /// There are several if impls differ in their generic arguments or bounds, as `From<u8>` and
    /// `From<u16>` do: the caller picks, and checks the bounds of a blanket impl. Members that come
    /// from a derive, from `Deref` or from `std` are not found, so for a type of `std` ask only about
    /// a name that `std` does not have.
    pub fn associated(
        &self,
        scope: &Scope,
        of_type: &Target,
        name: &str,
    ) -> Result<Vec<Associated>> {
        let of_type = &self.underlying(of_type)?;
        if let Target::Item(item) = of_type
            && item.kind() == Kind::Enum
            && let Some(variant) = item.member(name)?
        {
            return Ok(vec![Associated {
                item: variant,
                block: None,
            }]);
        }
        let inherent = self.inherent(scope, of_type, name)?;
        if !inherent.is_empty() {
            return Ok(inherent);
        }
        self.in_traits(scope, of_type, name, true)
    }

    /// What `value.name(..)` calls in `scope`. Like [`associated`](Self::associated), except that a
    /// trait's method wins over an inherent one if it takes the receiver with less adjustment.
    pub fn method(
        &self,
        scope: &Scope,
        of_type: &Target,
        name: &str,
        receiver: Receiver,
    ) -> Result<Vec<Associated>> {
        let of_type = &self.underlying(of_type)?;
        let best = |mut found: Vec<Associated>| {
            let least = found
                .iter()
                .filter_map(|found| adjustments(found, receiver))
                .min();
            found.retain(|found| least.is_some() && adjustments(found, receiver) == least);
            (least.unwrap_or(usize::MAX), found)
        };
        let (own_rank, inherent) = best(self.inherent(scope, of_type, name)?);
        if own_rank == 0 {
            return Ok(inherent);
        }
        let (rank, in_traits) = best(self.in_traits(scope, of_type, name, inherent.is_empty())?);
        let Some(own) = inherent.first() else {
            return Ok(in_traits);
        };
        let is_blanket = |found: &Associated| {
            found
                .block
                .as_ref()
                .is_some_and(|block| header(block).is_blanket)
        };
        let may_be_ord = receiver == Receiver::Value
            && matches!(name, "min" | "max" | "clamp")
            && matches!(of_type, Target::Item(item) if item.derives()?.iter().any(|name| name == "Ord"));
        if may_be_ord || rank < own_rank && in_traits.iter().any(is_blanket) {
            let reason = format!(
                "`{name}` may be this method or a trait's; call it as `{}::{name}(..)`",
                name_of(of_type)
            );
            return Err(own.item.unreadable(Cause::Ambiguous, reason));
        }
        Ok(if rank < own_rank { in_traits } else { inherent })
    }

    /// A member of the impl of a trait, or else the trait's default for it.
    pub fn implemented(&self, block: &Item, name: &str) -> Result<Option<Associated>> {
        let mut item = self.member_of(block, name)?;
        if item.is_none()
            && let Some(Target::Item(of_trait)) = self.trait_of(block)?
        {
            item = self.member_of(&of_trait, name)?;
        }
        Ok(item.map(|item| Associated {
            item,
            block: Some(block.clone()),
        }))
    }

    fn member_of(&self, block: &Item, name: &str) -> Result<Option<Item>> {
        let member = block.member(name)?;
        for call in block
            .members_named(MACRO_CALL)?
            .iter()
            .filter(|_| member.is_none())
        {
            if self.may_mention(call, name) {
                return Err(made_by(call, name));
            }
        }
        Ok(member)
    }

    fn inherent(&self, scope: &Scope, of_type: &Target, name: &str) -> Result<Vec<Associated>> {
        let Target::Item(item) = of_type else {
            return Ok(Vec::new());
        };
        let has_member = |block: &Item| {
            Ok(header(block).trait_path.is_none() && self.member_of(block, name)?.is_some())
        };
        // A type without parameters has at most one, which is nearly always beside it.
        let mut blocks = self.impls_of(
            &item.home,
            of_type,
            &[item.name().to_owned()].into(),
            &has_member,
        )?;
        let has_all_instances = |block: &Item| !block.tokens().iter().any(|token| token.is("<"));
        if !blocks.iter().any(has_all_instances) {
            blocks = self.impls_in(&item.home.root(), of_type, &has_member)?;
        }
        if blocks.is_empty() {
            self.check_hidden_impls(&item.home.root(), of_type, name)?;
        }
        let mut found = Vec::new();
        for block in &blocks {
            found.extend(self.implemented(block, name)?);
        }
        found.retain(|found| found.item.visibility().includes(scope));
        Ok(found)
    }

    /// Searching for the traits of `std` outlines the type's crate, so it is optional.
    fn in_traits(
        &self,
        scope: &Scope,
        of_type: &Target,
        name: &str,
        with_std: bool,
    ) -> Result<Vec<Associated>> {
        let traits = self.traits_in_scope(scope);
        let mut blocks = Vec::new();
        for of_trait in &traits {
            if matches!(of_trait, Target::Item(item) if self.member_of(item, name)?.is_some()) {
                blocks.extend(self.trait_impls(of_type, of_trait)?);
            }
        }
        if let Some(root) = crate_of(of_type).filter(|_| with_std) {
            blocks.extend(self.impls_in(&root, of_type, &|block| {
                if block.member(name)?.is_none() {
                    return Ok(false);
                }
                let Some(of_trait @ Target::Std(_)) = self.trait_of(block)? else {
                    return Ok(false);
                };
                let in_prelude = standard::prelude(name_of(&of_trait), Namespace::Type);
                let by_name = self
                    .afresh(&|| self.lexical(scope, name_of(&of_trait), Namespace::Type, false));
                Ok(traits
                    .iter()
                    .chain(&in_prelude)
                    .chain(&by_name.unwrap_or_default())
                    .any(|known| *known == of_trait))
            })?);
        }
        if blocks.iter().any(|block| !header(block).is_blanket) {
            blocks.retain(|block| !header(block).is_blanket);
        }
        let mut found = Vec::new();
        for block in &blocks {
            found.extend(self.implemented(block, name)?);
        }
        Ok(found)
    }

    /// The traits that can be read, and whatever is imported from `std`.
    fn traits_in_scope(&self, scope: &Scope) -> Vec<Target> {
        let mut found = Vec::new();
        for outer in scope.lexical() {
            match &outer.0.owner {
                Some(owner) if owner.kind() == Kind::Trait => {
                    found.push(Target::Item(owner.clone()))
                }
                Some(owner) => found.extend(self.trait_of(owner).unwrap_or_default()),
                None => {}
            }
            for item in self.reachable(outer, &|entry| {
                entry.kind == Kind::Trait || entry.kind == Kind::Use
            }) {
                let binding = match item.name() {
                    "_" => self.afresh(&|| self.binding(&item, Namespace::Type)),
                    // Following the imports of modules and functions would read files for nothing.
                    name if item.kind() == Kind::Use && !name.starts_with(char::is_uppercase) => {
                        continue;
                    }
                    name => self.afresh(&|| self.lookup(outer, name, Namespace::Type)),
                };
                let visible = binding
                    .unwrap_or_default()
                    .filter(|binding| binding.visibility.includes(outer));
                found.extend(visible.map(|binding| binding.target));
            }
        }
        let mut traits = Vec::new();
        for target in found {
            let is_trait = matches!(&target, Target::Item(item) if item.kind() == Kind::Trait);
            if (is_trait || matches!(target, Target::Std(_))) && !traits.contains(&target) {
                traits.push(target);
            }
        }
        traits
    }
}

/// How many other types the compiler tries for the receiver before the one that a method takes.
/// `None` for a function without `self`.
fn adjustments(found: &Associated, receiver: Receiver) -> Option<usize> {
    use Receiver::{Mutable, Shared, Value};
    let tokens = found.item.tokens();
    let after_name = tokens.get(tokens.iter().position(|token| token.is("fn"))? + 2..)?;
    let parameters = scan::after_generics(after_name).first()?.contents();
    let first = scan::separated(&parameters).into_iter().next()?;
    first.iter().find(|token| token.is("self"))?;
    let borrowed = first
        .iter()
        .skip_while(|token| !token.is("&"))
        .skip(1)
        .find(|token| token.class != Class::Lifetime);
    let taken = borrowed.map_or(
        Value,
        |token| if token.is("mut") { Mutable } else { Shared },
    );
    let is_for_reference = header(found.block.as_ref()?).is_for_reference;
    // The flag marks `&&T`, which `&self` is in `impl Trait for &T`.
    let order = match receiver {
        Value => [
            (Value, false),
            (Shared, false),
            (Mutable, false),
            (Shared, true),
        ],
        Shared => [
            (Shared, false),
            (Shared, true),
            (Value, false),
            (Mutable, false),
        ],
        Mutable => [
            (Mutable, false),
            (Value, false),
            (Shared, false),
            (Shared, true),
        ],
    };
    let wanted = if is_for_reference {
        (Shared, taken != Value)
    } else {
        (taken, false)
    };
    order.iter().position(|&step| step == wanted)
}
