//! Reads Rust source, and resolves its names as rustc would. It never runs or expands user code.
//!
//! # Asking
//!
//! A [`Reader`] stands at one test: [`Reader::in_macro`] in the macro, [`Reader::in_module`] in a tool.
//!
//! ```
//! use cp_source::{Namespace, Reader, Receiver, Target};
//! # let folder = tempfile::tempdir()?;
//! # let root = folder.path().join("shop.rs");
//! std::fs::write(&root, "
//!     mod orders {
//!         pub const BULK: u32 = 12;
//!         pub struct Order { pub count: u32 }
//!         impl Order { pub fn is_bulk(&self) -> bool { self.count >= BULK } }
//!     }
//!     mod tests { use crate::orders::Order as Purchase; }")?;
//! let reader = Reader::in_module(None, &root, &["tests".to_owned()]);
//! let home = reader.home()?;
//!
//! let order = reader.resolve(&home, &syn::parse_quote!(Purchase), Namespace::Type)?.unwrap().target;
//! let is_bulk = &reader.method(&home, &order, "is_bulk", Receiver::Value)?[0].item;
//! let syn::Item::Fn(function) = is_bulk.syntax(proc_macro2::Span::call_site())? else { panic!() };
//!
//! // A name in a definition is resolved where that stands, not where the test does.
//! let body = reader.enter(&is_bulk.scope(), is_bulk, &function.block);
//! let bulk = reader.resolve(&body, &syn::parse_quote!(BULK), Namespace::Value)?.unwrap();
//! let Target::Item(bulk) = bulk.target else { panic!() };
//! assert_eq!(bulk.identity(), "shop::orders::BULK");
//! assert_eq!(bulk.canonical_text()?, "pub const BULK : u32 = 12 ;");
//! assert_eq!(reader.path_to(&home, &bulk).unwrap(), "crate::orders::BULK");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | question | answer |
//! |---|---|
//! | What does this path name? | [`Reader::resolve`], and [`Reader::underlying`] to see through aliases |
//! | What is `Type::name`, or `value.name()`? | [`Reader::associated`], [`Reader::method`] |
//! | How does it implement a trait? | [`Item::derives`], else [`Reader::trait_impls`] and [`Reader::implemented`] |
//! | What does it look like? | [`Item::syntax`], [`Item::members`], [`Item::is_non_exhaustive`] |
//! | Where are its own names resolved? | [`Item::scope`], then [`Reader::enter`] for each block |
//! | Can the test see it, and by what path? | [`Item::visibility`], [`Item::field_visibilities`], [`Reader::path_to`] |
//! | Where is it? | [`Item::location`], [`Item::location_of`] |
//! | Has its meaning changed? | [`Item::identity`] and [`Item::canonical_text`] of each item reached |
//! | Is a cached result still good? | [`Reader::record`], [`Reader::is_current`] |
//! | What is in a module? | [`Reader::items`], [`Reader::modules`], [`Reader::inherent_impls`] |
//! | Where are a package's tests? | [`Survey`] and [`Mount`], which need no reader |
//!
//! A type of `std` that has a [model](Reader::model) resolves to that, like an item of a dependency.
//!
//! Local variables, generic parameters and `Self` are the caller's to track, and so are generic
//! arguments: the reader knows `Wrapper`, not `Wrapper<u8>`.
//!
//! # Three kinds of answer
//!
//! Something found is what rustc finds, if the crate compiles. Nothing found means that there is no
//! such item. [`Unreadable`] means that it cannot be told, and says where and why: a macro may make
//! the item, a `cfg` cannot be settled, a file is broken. Where [`Reader::is_in_editor`], do not
//! report it.
//!
//! Three things are not seen, so let the compiler confirm what was read: an item from a derive or
//! from another crate's macro that shadows a glob or the prelude without its definition showing in
//! the call, an attribute macro that rewrites a type, and an impl inside an unrelated function.
//!
//! # Cost and limits
//!
//! A file is read when a path leads into it, and is outlined once in a process. Only an item that is
//! asked for is parsed. A whole crate is outlined only to find an impl that is not beside its type,
//! and in an editor to find the test. Under the compiler no process starts, except `rustc --print
//! cfg` for an unusual `cfg` or a `--target`; elsewhere `cargo metadata --offline` runs once.
//!
//! | what | limit |
//! |---|---|
//! | a file | 16 MiB |
//! | an item that is parsed | 200,000 tokens, nested 200 deep, where `<` counts twice |
//! | nested brackets or modules, `include!`s in a module, a chain of imports or aliases | 64 |
//! | modules opened | 20,000 |
//! | modules looked into for one path | 100,000 |

mod build;
mod files;
mod item;
mod models;
mod mount;
mod origin;
mod reader;
mod record;
mod resolve;
mod scope;
mod text;
mod unreadable;

pub use self::build::cfg::holds_in_tests;
pub use self::item::Item;
pub use self::mount::Mount;
pub use self::origin::Site;
pub use self::reader::Reader;
pub use self::record::Record;
pub use self::resolve::{Associated, Namespace, Receiver, Resolution, Target};
pub use self::scope::{Scope, Visibility};
pub use self::text::outline::Kind;
pub use self::text::survey::{Attributed, Enclosure, Nesting, Survey};
pub use self::unreadable::{Cause, Location, Unreadable};
