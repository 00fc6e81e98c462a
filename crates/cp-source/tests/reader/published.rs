//! Reads whole crates that this one depends on, whose sources Cargo has therefore fetched.

use std::path::Path;

use cp_source::{Cause, Item, Kind, Namespace, Reader, Scope, Target, Unreadable};
use proc_macro2::Span;

use crate::fixture::target;

#[derive(Default)]
struct Tally {
    read: usize,
    made_by_macros: usize,
    unsettled: usize,
    faults: Vec<String>,
}

impl Tally {
    fn count(&mut self, what: &Item, result: Result<bool, Unreadable>) {
        match result {
            Ok(true) => self.read += 1,
            Err(error) if error.cause == Cause::Macro => self.made_by_macros += 1,
            Err(error) if error.cause == Cause::Cfg => self.unsettled += 1,
            other => self
                .faults
                .push(format!("{what:?} at {}: {other:?}", what.location())),
        }
    }

    fn module(&mut self, reader: &Reader, module: &Scope) {
        for item in reader.items(module).unwrap_or_default() {
            self.item(reader, &item);
            for member in item.members().unwrap_or_default() {
                self.item(reader, &member);
            }
        }
        for inner in reader.modules(module).into_iter().flatten() {
            self.module(reader, &inner);
        }
    }

    /// It parses, each type in its signature resolves, and its own name leads back to it.
    fn item(&mut self, reader: &Reader, item: &Item) {
        let syntax = item.syntax(Span::call_site());
        self.count(item, syntax.as_ref().map(|_| true).map_err(Clone::clone));
        let types: Vec<&syn::Type> = match &syntax {
            Ok(syn::Item::Struct(definition)) => {
                definition.fields.iter().map(|field| &field.ty).collect()
            }
            Ok(syn::Item::Const(definition)) => vec![&definition.ty],
            Ok(syn::Item::Impl(block)) => vec![&block.self_ty],
            Ok(syn::Item::Fn(function)) => match &function.sig.output {
                syn::ReturnType::Type(_, output) => vec![output],
                syn::ReturnType::Default => Vec::new(),
            },
            _ => Vec::new(),
        };
        let headers = [Some(item), item.owner()]
            .map(|item| item?.canonical_text().ok())
            .map(Option::unwrap_or_default)
            .join(" ");
        for written in types {
            let syn::Type::Path(syn::TypePath {
                qself: None, path, ..
            }) = written
            else {
                continue;
            };
            let first = path.segments[0].ident.to_string();
            let is_parameter = ["<", ","]
                .iter()
                .any(|before| headers.contains(&format!("{before} {first} ")));
            if first != "Self" && !is_parameter {
                self.count(
                    item,
                    reader
                        .resolve(&item.scope(), path, Namespace::Type)
                        .map(|found| found.is_some()),
                );
            }
        }
        match item.owner() {
            None if item.kind() != Kind::Impl && item.name() != "_" => {
                self.count(
                    item,
                    Ok(reader.path_to(&item.scope(), item).as_deref() == Some(item.name())),
                );
            }
            Some(block)
                if block.kind() == Kind::Impl && matches!(reader.trait_of(block), Ok(None)) =>
            {
                if let Ok(Some(of_type)) = reader.type_of(block) {
                    let found = reader.associated(&item.scope(), &of_type, item.name());
                    self.count(
                        item,
                        found.map(|found| found.iter().any(|found| found.item == *item)),
                    );
                }
            }
            _ => {}
        }
    }
}

#[test]
fn published_crates_are_read_whole() {
    let package = std::env::var("CP_PACKAGE").unwrap_or(env!("CARGO_MANIFEST_DIR").to_owned());
    let names =
        std::env::var("CP_CRATES").unwrap_or("syn serde_json proc_macro2 tempfile".to_owned());
    let reader = Reader::in_module(
        Some(Path::new(&package)),
        &Path::new(&package).join("src/lib.rs"),
        &[],
    );
    for name in names.split(' ') {
        let Some(Target::Module(root)) = target(&reader, name, Namespace::Type).unwrap() else {
            panic!("{name}")
        };
        let mut tally = Tally::default();
        tally.module(&reader, &root);
        println!(
            "{name}: {} read, {} behind macros, {} unsettled",
            tally.read, tally.made_by_macros, tally.unsettled
        );
        assert_eq!(tally.faults, [""; 0]);
        assert!(tally.read > 200, "{name}");
    }
}
