//! Picks the constructor of a type that hides its fields, and the methods that give it some state.

use cp_source::Item;

use super::recipe::{Planner, Recipe, Role, Step};
use crate::draft::code::{Borrow, Callable, Function, Names, Reach, Ty};

/// The most builder and setter methods that follow one constructor.
const MAX_SETTERS: usize = 4;

/// The most constants in one list.
const MAX_CONSTANTS: usize = 8;

/// Methods that add an item to a collection.
const FILLERS: [&str; 8] = [
    "push",
    "push_back",
    "insert",
    "add",
    "put",
    "set",
    "enqueue",
    "record",
];

impl Planner<'_> {
    pub(super) fn constructed(&self, ty: &Ty) -> Option<Recipe> {
        let Ty::Own(item, _) = ty.referent() else {
            return None;
        };
        let index = self.view.code.index(&item.scope());
        let callable = |function: &Function| {
            let is_own = function.is_of(item);
            let is_likely = is_own || self.returns(function, item);
            (is_likely && self.view.sees(function))
                .then(|| Callable::new(self.view, function, is_own.then_some(ty.referent())).ok())?
        };
        let callables: Vec<Callable> = index.functions.iter().filter_map(callable).collect();
        let mut makers: Vec<&Callable> = callables.iter().filter(|it| makes(it, ty)).collect();
        makers.sort_by_key(|it| rank(it, item));
        let first = makers
            .into_iter()
            .find_map(|it| self.step(it, Role::Constructor));
        let constants = self.constants(ty, &index.constants);
        match first {
            // Few texts get past a parser, and every constant has.
            Some(first)
                if constants.len() < 2
                    || !(parses(&first.callable) || first.callable.of_type() != Some(ty)) =>
            {
                let is_blank = first.recipes.is_empty();
                let own = || {
                    callables
                        .iter()
                        .filter(|it| it.of_type() == Some(ty) && it.function.of_trait.is_none())
                };
                let setters = own()
                    .filter(|_| is_blank)
                    .filter_map(|it| self.step(it, role(it, ty).filter(|it| *it != Role::Filler)?));
                let mut steps: Vec<Step> = setters.take(MAX_SETTERS).collect();
                steps.sort_by_key(|it| it.role != Role::Builder);
                steps.insert(0, first);
                steps.extend(
                    own()
                        .filter(|it| role(it, ty) == Some(Role::Filler))
                        .find_map(|it| self.step(it, Role::Filler)),
                );
                let writes = |it: &&Callable| {
                    it.function.std_trait() == Some("Write") && it.function.item.name() == "write"
                };
                steps.extend(
                    callables
                        .iter()
                        .filter(writes)
                        .find_map(|it| self.step(it, Role::Setter)),
                );
                Some(Recipe::Constructed(steps))
            }
            _ if !constants.is_empty() => Some(Recipe::Listed(ty.clone(), constants)),
            _ => {
                let default = format!("{}::default()", self.view.qualifier(ty)?);
                // The impl may be for a reference to the type, or for other arguments of it.
                let written = self.view.code.std_method(item, "Default", "default");
                let fits = written.is_none_or(|it| Callable::new(self.view, &it, Some(ty)).is_ok());
                (!ty.is_reference() && self.view.code.implements(item, "Default") && fits)
                    .then(|| Recipe::Listed(ty.clone(), vec![default]))
            }
        }
    }

    /// Whether the function's result, as it is written, may be of the type. This spares resolving most.
    fn returns(&self, function: &Function, ty: &Item) -> bool {
        let output =
            |it: &syn::ItemFn| quote::ToTokens::to_token_stream(&it.sig.output).to_string();
        let syntax = self.view.code.syntax(&function.item);
        syntax.is_ok_and(|it| {
            it.function().is_some_and(|it| {
                let output = output(it);
                output.contains(ty.name()) || output.ends_with("Result")
            })
        })
    }

    fn step(&self, callable: &Callable, role: Role) -> Option<Step> {
        let parameters = &callable.parameters[usize::from(role != Role::Constructor)..];
        let recipes = match (role, parameters) {
            (Role::Filler, _) => {
                let item = match parameters {
                    [(_, only)] => only.clone(),
                    _ => Ty::Tuple(parameters.iter().map(|it| it.1.clone()).collect()),
                };
                let list = Some(item.in_vec()).filter(|it| self.is_solved(it))?;
                vec![("items".to_owned(), self.recipe(&list)?)]
            }
            (Role::Builder | Role::Setter, [(_, only)]) => {
                let name = callable
                    .function
                    .item
                    .name()
                    .trim_start_matches("with_")
                    .trim_start_matches("set_");
                let name = if name == "write" { "written" } else { name };
                vec![(
                    name.to_owned(),
                    self.recipe(Some(only).filter(|it| self.is_solved(it))?)?,
                )]
            }
            _ => {
                let name = |(name, ty): &(String, Ty)| {
                    if name == "self" {
                        ty.word()
                    } else {
                        name.clone()
                    }
                };
                parameters
                    .iter()
                    .map(name)
                    .zip(self.arguments(parameters).ok()?)
                    .collect()
            }
        };
        Reach::of(
            self.view.code,
            std::slice::from_ref(&callable.function),
            &[],
        )
        .ok()?;
        Some(Step {
            callable: callable.clone(),
            role,
            recipes,
        })
    }

    fn constants(&self, ty: &Ty, all: &[Item]) -> Vec<String> {
        let path = |item: &Item| {
            let code = self.view.code;
            let of_type = item
                .owner()
                .filter(|block| code.reader.type_of(block).ok().flatten() == ty.target());
            let names = of_type.map_or(Names::at(item.scope()), |block| code.in_impl(block, ty));
            (code.ty(code.syntax(item).ok()?.constant()?.0, &names) == *ty).then_some(())?;
            match of_type {
                Some(_) if item.visibility().includes(&self.view.home) => {
                    Some(format!("{}::{}", self.view.qualifier(ty)?, item.name()))
                }
                _ => self.view.path(item),
            }
        };
        all.iter().filter_map(path).take(MAX_CONSTANTS).collect()
    }
}

fn makes(callable: &Callable, ty: &Ty) -> bool {
    let takes_one = callable
        .parameters
        .iter()
        .any(|it| it.1.referent() == ty.referent());
    !takes_one && (callable.output == *ty || callable.output.payload() == Some(ty))
}

fn parses(callable: &Callable) -> bool {
    let is_text = |(_, ty): &(String, Ty)| ty.is_text() || ty.is_bytes();
    callable.output.payload().is_some() && callable.parameters.iter().any(is_text)
}

/// The lowest is tried first: that which gives the most different values with the least refusals.
fn rank(callable: &Callable, ty: &Item) -> (u8, std::cmp::Reverse<usize>) {
    let (function, count) = (&callable.function, callable.parameters.len());
    let is_new = function.item.name() == "new";
    let rank = match (function.is_of(ty), count) {
        (true, 1..) if is_new => 0,
        (true, 0) if is_new => 1,
        (true, 1..) if !parses(callable) => 2 + u8::from(function.of_trait.is_some()),
        (true, 1..) => 4,
        (false, 1..) => 5 + u8::from(parses(callable)),
        (_, 0) => 7,
    };
    (rank, std::cmp::Reverse(count))
}

fn role(method: &Callable, ty: &Ty) -> Option<Role> {
    let name = method.function.item.name();
    let receiver = &method
        .parameters
        .first()
        .filter(|_| method.has_receiver())?
        .1;
    let is_changed = matches!(receiver, Ty::Reference(Borrow::Mutable, _));
    match method.parameters.len() {
        2 if receiver == ty && method.output == *ty => Some(Role::Builder),
        2 if is_changed && (name.starts_with("set_") || method.output == *receiver) => {
            Some(Role::Setter)
        }
        2 | 3 if is_changed && FILLERS.contains(&name) => Some(Role::Filler),
        _ => None,
    }
}
