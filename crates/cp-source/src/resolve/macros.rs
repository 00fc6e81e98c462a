//! Whether a macro may make an item of some name. Macros are never expanded.
//!
//! A macro that shows the name being defined makes the name unreadable. A macro whose rules are not
//! found is only suspected if nothing else has the name: it would otherwise spoil every `Vec` and
//! `u8` in its module.

use std::rc::Rc;

use crate::item::Item;
use crate::reader::{Reader, included_path, is_include};
use crate::scope::Scope;
use crate::text::macros::Mentions;
use crate::text::outline::{Kind, MACRO_CALL};
use crate::unreadable::{Cause, Result, Unreadable};

/// Macros of std that make no item, or only those that their arguments show.
const PLAIN: [&str; 3] = ["compile_error", "thread_local", "macro_rules"];

/// A call, and the `macro_rules` that it may lead to.
pub(super) struct Expansion {
    call: Item,
    rules: Vec<Item>,
    /// Whether the rules of each macro were found.
    is_complete: bool,
}

impl Reader {
    /// Fails if a macro in `module` seems to define `name`.
    pub(super) fn check_macros(&self, module: &Scope, name: &str) -> Result<()> {
        for call in module.named(MACRO_CALL) {
            let Some(expansion) = self.expansion(&call) else {
                continue;
            };
            let is_argument = mentions(&call).words.contains(name);
            let defines = |item: &Item| {
                mentions(item).defined.contains(name)
                    || is_argument && mentions(item).defines_arguments
            };
            let is_defined = defines(&call) || expansion.rules.iter().any(defines);
            // In `newtype!(Cents, u64)`, the type of std is an argument that is only used.
            let is_used =
                super::standard::is_in_prelude(name) && !mentions(&call).defined.contains(name);
            if is_defined && !(is_argument && is_used) {
                return Err(made_by(&call, name));
            } else if !expansion.is_complete || expansion.parts().any(Mentions::imports_glob) {
                self.search.suspect(made_by(&call, name));
            }
        }
        Ok(())
    }

    /// Whether a word is in a macro's arguments or rules.
    pub(crate) fn may_mention(&self, call: &Item, word: &str) -> bool {
        self.expansion(call)
            .is_some_and(|expansion| expansion.parts().any(|part| part.words.contains(word)))
    }

    /// Whether a macro may make an impl for the type `name` that has `word` in it.
    pub(super) fn may_implement(&self, call: &Item, name: &str, word: &str) -> bool {
        let has = |word| self.may_mention(call, word);
        // One that is given whole functions, as `proptest!` is, only uses the type.
        let is_opaque = || {
            self.expansion(call)
                .is_some_and(|expansion| !expansion.is_complete)
                && !has("fn")
        };
        has(name) && has(word) && (has("impl") || is_opaque())
    }

    /// `None` if the call is off, or is an `include!` that has been read.
    fn expansion(&self, call: &Item) -> Option<Rc<Expansion>> {
        if let Some(known) = self.search.expansions.borrow().get(&call.key()) {
            return Some(Rc::clone(known));
        }
        if matches!(call.is_enabled(), Ok(false))
            || is_include(call) && included_path(call).is_some()
        {
            return None;
        }
        let mut expansion = Expansion {
            call: call.clone(),
            rules: Vec::new(),
            is_complete: true,
        };
        let mut names = vec![call.entry.import.path.last().to_owned()];
        for index in 0.. {
            let Some(name) = names.get(index) else { break };
            let rules = self.rules(&call.home, name);
            expansion.is_complete &= !rules.is_empty() || PLAIN.contains(&name.as_str());
            for called in rules
                .iter()
                .chain([call])
                .flat_map(|item| &mentions(item).calls)
            {
                if !names.contains(called) {
                    names.push(called.clone());
                }
            }
            expansion.rules.extend(rules);
        }
        let expansion = Rc::new(expansion);
        self.search
            .expansions
            .borrow_mut()
            .insert(call.key(), Rc::clone(&expansion));
        Some(expansion)
    }

    /// The `macro_rules` of this name in the modules around `scope`, and in their modules that are
    /// marked `#[macro_use]` or named for macros.
    fn rules(&self, scope: &Scope, name: &str) -> Vec<Item> {
        let mut rules = Vec::new();
        for outer in scope.ancestors() {
            rules.extend(outer.named(name));
            for declaration in outer.entries(&|entry| entry.kind == Kind::Module) {
                if (declaration.name().contains("macro")
                    || matches!(declaration.has_attribute("macro_use"), Ok(true)))
                    && let Ok(Some(module)) = self.enabled_module(&declaration)
                {
                    rules.extend(module.named(name));
                }
            }
            rules.retain(|item| item.kind() == Kind::MacroRules);
            if !rules.is_empty() {
                break;
            }
        }
        rules
    }
}

impl Expansion {
    fn parts(&self) -> impl Iterator<Item = &Mentions> {
        self.rules.iter().chain([&self.call]).map(mentions)
    }
}

fn mentions(item: &Item) -> &Mentions {
    item.entry.mentions(&item.file.text)
}

pub(super) fn made_by(call: &Item, what: &str) -> Unreadable {
    let name = call.entry.import.path.last();
    call.unreadable(
        Cause::Macro,
        format!("`{what}` may be made by the macro `{name}!`"),
    )
}
