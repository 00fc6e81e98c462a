use std::collections::BTreeMap;

use cp_source::Reader;

use crate::fixture::{Fixture, PROBE, probes, value};

#[track_caller]
fn agrees(flags: &str, files: &str) {
    let fixture = Fixture::new(&format!("{PROBE}\n{files}"));
    let others = files
        .lines()
        .filter_map(|line| line.trim().strip_prefix("//- "));
    let mut read = BTreeMap::new();
    for (site, expression) in others
        .chain(["lib.rs"])
        .flat_map(|file| probes(&fixture.path(file)))
    {
        let reader = Reader::in_compiler(fixture.arguments(flags), site);
        let value =
            value(&reader, &expression).unwrap_or_else(|error| panic!("{expression}: {error}"));
        read.insert(reader.home().unwrap().path(), value.expect(&expression));
    }
    assert!(!read.is_empty());
    assert_eq!(read, fixture.run(flags));
}

#[test]
fn imports_shadow_and_rename() {
    agrees(
        "--edition 2021",
        r##"
        mod a { pub const X: u32 = 1; pub const Y: u32 = 2; const HIDDEN: u32 = 3; pub mod deep { pub static Z: u32 = 4; } }
        mod b { pub const X: u32 = 5; pub const HIDDEN: u32 = 6; pub fn deep() -> u32 { 7 } pub use crate::a::deep::{self}; }
        pub enum Level { Low = 8, High = 9 }
        impl Level { const DEFAULT: Level = Level::High; }
        type Alias = Level;
        extern crate self as me;
        const r#type: u32 = 10;
        mod explicit { use crate::a::*; use crate::b::X; probe!(X); }
        mod own { use crate::a::*; const Y: u32 = 11; probe!(Y); }
        mod private { use crate::{a::*, b::*}; probe!(HIDDEN); }
        mod renamed { use super::a::{deep::Z as X, self as m}; probe!(X); }
        mod value { use crate::b::deep; probe!(deep()); }
        mod module { use crate::b::deep; probe!(deep::Z); }
        mod variant { use Level::*; use super::*; probe!(Low); }
        mod constant { probe!(crate::Level::DEFAULT); }
        mod aliased { probe!(super::Alias::Low); }
        mod itself { probe!(me::r#type); }
        mod nested { pub mod inner { probe!(self::super::super::a::Y); } }
        mod prelude { const None: u32 = 12; pub mod inner { use super::*; probe!(None); } }
        mod constructor {
            mod one { pub struct N(u8); }
            mod two { pub const N: u32 = 13; }
            use self::{one::*, two::*};
            probe!(N);
        }
        mod restricted {
            pub mod outer { pub mod inner { pub(in crate::restricted::outer) const X: u32 = 14; } }
            use self::outer::inner::*; use crate::b::*;
            probe!(X);
        }
        mod body {
            const X: u32 = 15;
            fn f() -> u32 { use crate::b::*; const INNER: u32 = X; INNER }
            probe!(f());
        }
        mod text {
            const A: &str = r#"}" const X: u32 = 0; "#; const B: char = '}'; const C: u8 = b'\''; /* /* } */ */
            fn g<'a>(_: &'a str) -> (char, &'a str, f32) { ('"', "\\", 1e-3) } // }
            const X: u32 = 16;
            probe!(X);
        }"##,
    );
}

#[test]
fn files_are_found_by_the_same_rules() {
    agrees(
        "--edition 2024",
        "
        mod flat; mod folder;
        #[path = \"odd/place.rs\"] mod moved;
        #[cfg_attr(all(), path = \"odd/chosen.rs\")] mod conditional;
        mod one { probe!(crate::flat::inline::stated::X); }
        mod two { probe!(crate::flat::beside::X); }
        mod three { probe!(crate::conditional::X); }
        //- flat.rs
        mod child; pub mod inline { #[path = \"s.rs\"] pub mod stated; }
        #[path = \"beside.rs\"] pub mod beside;
        //- flat/child.rs
        const X: u32 = 1;
        probe!(X);
        //- flat/inline/s.rs
        pub const X: u32 = 2;
        //- beside.rs
        \u{FEFF}#!/usr/bin/env 'x\r\npub const X: u32 = 3;\r\n
        //- folder/mod.rs
        include!(\"more.rs\");
        probe!(X);
        //- folder/more.rs
        const X: u32 = 4;
        //- odd/place.rs
        mod sibling;
        //- odd/sibling.rs
        const X: u32 = 5;
        probe!(X);
        //- odd/chosen.rs
        pub const X: u32 = 6;",
    );
}

#[test]
fn cfg_picks_among_items_of_one_name() {
    let source = r#"
        mod feature { #[cfg(feature = "on")] const X: u32 = 1; #[cfg(not(feature = "on"))] const X: u32 = 2;
            probe!(X); }
        mod system { #[cfg(any(windows, target_env = "gnu"))] const X: u32 = 3; #[cfg(all(not(windows), not(target_env = "gnu")))] const X: u32 = 4;
            probe!(X); }
        mod off { #![cfg(not(test))] }
        mod globbed { pub const X: u32 = 5; }
        mod import { #[cfg_attr(debug_assertions, cfg(false))] const X: u32 = 6; use crate::globbed::*;
            probe!(X); }
        mod body { fn f() -> u32 { #[cfg(custom)] const X: u32 = 7; #[cfg(not(custom))] use crate::globbed::X; #[cfg(windows)] { return 8; } X }
            probe!(f()); }"#;
    agrees("--edition 2021", source);
    agrees(
        "--edition=2021 --cfg feature=\"on\" --cfg=custom -C opt-level=1",
        source,
    );
}

#[test]
fn edition_2015_imports_from_the_root() {
    agrees(
        "",
        "
        mod a { pub const X: u32 = 1; }
        mod imported { mod a { pub const X: u32 = 2; } use a::X; probe!(X); }
        mod relative { mod a { pub const X: u32 = 3; } probe!(a::X); }
        mod global { probe!(::a::X); }",
    );
}

#[test]
fn methods_are_probed_in_the_same_order() {
    agrees("--edition 2021", "
        pub struct S;
        impl S { pub fn both(&self) -> u32 { 1 } pub fn taken(&self) -> u32 { 2 } pub const K: u32 = 3; }
        mod far { use crate::S as R; type A = R; impl A { pub fn far(&self) -> u32 { 4 } fn private(&self) -> u32 { 5 } } }
        mod traits {
            pub trait T { const K: u32 = 6; const L: u32 = 7; fn both(&self) -> u32 { 8 } fn given(&self) -> u32 { 9 } fn private(&self) -> u32 { 10 } }
            impl T for crate::S { const L: u32 = 11; }
            pub trait U: Sized { fn given(&self) -> u32; fn taken(self) -> u32 { 12 } }
            impl U for crate::S { fn given(&self) -> u32 { 13 } }
            pub trait Any { fn any(&self) -> u32 { 14 } }
            impl<X> Any for X {}
            impl T for u8 { const L: u32 = 15; }
        }
        mod prelude { pub use crate::traits::U as _; }
        mod inherent { use crate::{S, traits::T}; probe!(S.both()); }
        mod elsewhere { probe!(crate::S.far()); }
        mod defaulted { use crate::{S, traits::T}; probe!(S.given()); }
        mod in_scope { use crate::{S, prelude::*}; probe!(S.given()); }
        mod by_value { use crate::{S, traits::U}; probe!(S.taken()); }
        mod by_reference { use crate::{S, traits::U}; probe!((&S).taken()); }
        mod out_of_scope { probe!(crate::S.taken()); }
        mod invisible { use crate::{S, traits::T}; probe!(S.private()); }
        mod blanket { use crate::{S, traits::Any}; probe!(S.any()); }
        mod constant { use crate::{S, traits::T}; probe!(S::K); }
        mod overridden { use crate::{S, traits::T}; probe!(S::L); }
        mod primitive { use crate::traits::T; probe!(u8::L); }");
}
