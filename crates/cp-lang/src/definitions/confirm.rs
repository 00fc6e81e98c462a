//! Rust that compiles only if definitions are what was read.
//!
//! For `struct Parcel { grams: u32 }` it is, with shorter paths:
//!
//! ```text
//! fn confirm(value: &Parcel) {
//!     let Parcel { grams: _ } = *value;
//!     has_type::<u32, _>(&raw const value.grams);
//! }
//! ```
//!
//! What the test cannot name is left out. `__cp` is the runtime's hidden module.

use cp_source::{Item, Kind, Reader, Scope, Target};
use proc_macro2::Span;

use super::Definitions;
use super::spelling::Spelling;

/// The compiler's message for a missing variant quotes this name.
const WRAPPER: &str = "__cp::NotInTheSourceThatCpTestRead";

impl Definitions {
    /// Statements that confirm the types and constants reached so far.
    pub fn confirmations(&self) -> String {
        let (reached, constants) = (self.0.reached.borrow(), self.0.constants.borrow());
        let Some((reader, home)) = reached.first().and_then(|_| self.open().ok()) else {
            return String::new();
        };
        let types = reached
            .iter()
            .map(|item| (item, of_type(reader, &home, item)));
        let constants = (constants.iter())
            .map(|(item, literal)| (item, of_constant(reader, &home, item, literal)));
        let block = |(item, code): (&Item, Option<String>)| {
            // Under `forbid` an `allow` is an error, so there is none without need.
            let allowance = if item.has_deprecation() {
                "#[allow(deprecated)]"
            } else {
                ""
            };
            Some(format!("{allowance} const _: () = {{ {} }};", code?))
        };
        let extensions = self.0.extensions.borrow();
        let extensions = extensions.iter().map(|(ty, name)| of_extension(ty, name));
        let items = types.chain(constants).filter_map(block);
        items.chain(extensions).collect()
    }

    /// Has the compiler confirm that `std` gives `ty` no method that would hide the trait's.
    pub(crate) fn note_extension(&self, ty: &'static str, method: &str) {
        (self.0.extensions.borrow_mut()).insert((ty, method.to_owned()));
    }
}

fn of_type(reader: &Reader, home: &Scope, item: &Item) -> Option<String> {
    if !matches!(item.kind(), Kind::Struct | Kind::Enum | Kind::Alias) {
        return None;
    }
    let (path, syntax) = (
        reader.path_to(home, item)?,
        item.syntax(Span::call_site()).ok()?,
    );
    let generics = match &syntax {
        syn::Item::Struct(definition) => &definition.generics,
        syn::Item::Enum(definition) => &definition.generics,
        syn::Item::Type(definition) => &definition.generics,
        _ => return None,
    };
    let spelling = Spelling {
        reader,
        home,
        scope: item.scope(),
        generics,
    };
    let is_open = !item.scope().is_in_crate_of(home) && item.is_non_exhaustive().ok()?;
    let body = match &syntax {
        syn::Item::Struct(definition) => {
            of_struct(&spelling, item, &path, &definition.fields, is_open)?
        }
        syn::Item::Enum(definition) => of_enum(&spelling, item, &path, definition, is_open)?,
        syn::Item::Type(definition) => has_type(&spelling, &definition.ty, "__cp_value"),
        _ => return None,
    };
    let (parameters, arguments) = spelling.generics()?;
    Some(format!(
        "fn __cp_confirm<{parameters}>(__cp_value: &{path}<{arguments}>) {{ {body} }}"
    ))
}

fn of_struct(
    spelling: &Spelling<'_>,
    item: &Item,
    path: &str,
    fields: &syn::Fields,
    mut is_open: bool,
) -> Option<String> {
    let (mut patterns, mut checks) = (String::new(), String::new());
    for ((name, ty), visibility) in named(fields).zip(item.field_visibilities().ok()?) {
        if visibility.includes(spelling.home) {
            patterns += &format!("{name}: _, ");
            checks += &has_type(spelling, ty, &format!("&raw const __cp_value.{name}"));
        } else {
            is_open = true;
        }
    }
    Some(format!(
        "let {path} {{ {patterns} {} }} = *__cp_value; {checks}",
        rest(is_open)
    ))
}

fn of_enum(
    spelling: &Spelling<'_>,
    item: &Item,
    path: &str,
    definition: &syn::ItemEnum,
    is_open: bool,
) -> Option<String> {
    let is_foreign = !item.scope().is_in_crate_of(spelling.home);
    let mut arms = String::new();
    for (variant, member) in definition.variants.iter().zip(item.members().ok()?) {
        let (mut patterns, mut checks) = (String::new(), String::new());
        for (position, (name, ty)) in named(&variant.fields).enumerate() {
            patterns += &format!("{name}: __cp_{position}, ");
            checks += &has_type(spelling, ty, &format!("__cp_{position}"));
        }
        let rest = rest(is_foreign && member.is_non_exhaustive().ok()?);
        arms += &format!(
            "{WRAPPER}({path}::{} {{ {patterns} {rest} }}) => {{ {checks} }}",
            variant.ident
        );
    }
    if is_open || arms.is_empty() {
        arms += "_ => {}";
    }
    let order = order_of(item, path, definition).unwrap_or_default();
    Some(format!("match {WRAPPER}(__cp_value) {{ {arms} }} {order}"))
}

/// Confirms the order of the variants, where `as` can tell it.
fn order_of(item: &Item, path: &str, definition: &syn::ItemEnum) -> Option<String> {
    let is_plain = |variant: &syn::Variant| {
        matches!(variant.fields, syn::Fields::Unit) && variant.discriminant.is_none()
    };
    let is_closed = |variant: &Item| matches!(variant.is_non_exhaustive(), Ok(false));
    // `as` refuses an enum with a destructor, which one that is `Copy` cannot have.
    let can_cast = item.derives().ok()?.iter().any(|name| name == "Copy")
        && definition.generics.params.is_empty()
        && definition.variants.iter().all(is_plain)
        && item.members().ok()?.iter().all(is_closed);
    let message = format!(
        "`#[cp_test]` read the variants of `{}` in another order than the compiler has",
        item.name()
    );
    let check = |(position, variant): (usize, &syn::Variant)| {
        let name = &variant.ident;
        format!("__cp::std::assert!({path}::{name} as i128 == {position}, {message:?});")
    };
    let checks: String = definition.variants.iter().enumerate().map(check).collect();
    can_cast.then(|| format!("const _: () = {{ {checks} }};"))
}

fn of_constant(reader: &Reader, home: &Scope, item: &Item, literal: &str) -> Option<String> {
    let path = match item.owner() {
        None => reader.path_to(home, item)?,
        Some(block) => {
            // In a generic impl it may have several values, and a trait may be out of scope.
            let syn::Item::Impl(header) = block.syntax(Span::call_site()).ok()? else {
                return None;
            };
            let syn::Type::Path(owner) = &*header.self_ty else {
                return None;
            };
            let is_plain =
                header.trait_.is_none() && owner.path.segments.last()?.arguments.is_none();
            let Target::Item(owner) = reader.type_of(block).ok()?? else {
                return None;
            };
            let is_nameable = is_plain && item.visibility().includes(home) && !is_generic(&owner);
            format!(
                "{}::r#{}",
                reader.path_to(home, &owner).filter(|_| is_nameable)?,
                item.name()
            )
        }
    };
    let agrees = if literal.starts_with('"') {
        format!("__cp::same_text({path}, {literal})")
    } else {
        format!("__cp::std::matches!({path}, {literal})")
    };
    let message = format!(
        "`#[cp_test]` read `{0}` as {literal}, but the compiler has another value: \
         state it with `#[given({0} = ..)]`",
        path.replace("r#", "")
    );
    Some(format!(
        "__cp::std::assert!({agrees}, \"{{}}\", {message:?});"
    ))
}

/// The path leads to the method of `std` if there is one, which has no size, and else to a byte.
/// The module keeps the user's trait out of scope.
fn of_extension(ty: &str, name: &str) -> String {
    let message = format!(
        "`#[cp_test]` read a trait's `{name}`, but `{ty}` has a method of that name, which \
         conditions do not support: if the trait's is meant, call it as `Trait::{name}(x)`"
    );
    let ty = match ty {
        "Vec" | "Option" => format!("{ty}<u8>"),
        _ => ty.to_owned(),
    };
    format!(
        "const _: () = {{
            #[allow(dead_code, non_upper_case_globals, unstable_name_collisions)]
            mod __cp_extension {{
                trait Fallback {{ const r#{name}: u8 = 0; }}
                impl Fallback for {ty} {{}}
                const _: () = assert!(size_of_val(&<{ty}>::r#{name}) == 1, {message:?});
            }}
        }};"
    )
}

fn is_generic(item: &Item) -> bool {
    match item.syntax(Span::call_site()) {
        Ok(syn::Item::Struct(definition)) => !definition.generics.params.is_empty(),
        Ok(syn::Item::Enum(definition)) => !definition.generics.params.is_empty(),
        _ => true,
    }
}

fn named(fields: &syn::Fields) -> impl Iterator<Item = (String, &syn::Type)> {
    fields.iter().enumerate().map(|(position, field)| {
        let name = field.ident.as_ref().map(ToString::to_string);
        (name.unwrap_or_else(|| position.to_string()), &field.ty)
    })
}

fn has_type(spelling: &Spelling<'_>, ty: &syn::Type, pointer: &str) -> String {
    spelling.ty(ty).map_or_else(String::new, |ty| {
        format!("__cp::has_type::<{ty}, _>({pointer});")
    })
}

fn rest(is_open: bool) -> &'static str {
    if is_open { ".." } else { "" }
}
