//! The parameters of a listing, as Rust sees them.

use std::collections::HashMap;

use cp_lang::declaration::Name;

use super::layout::Variable;
use super::rust::{Rust, Type};
use crate::expression::{Expression, Kind};
use crate::names::{self, Namer};
use crate::reader::{Fault, Reader};

const TYPES: [(&str, Type); 7] = [
    ("Boolean", Type::Boolean),
    ("Character", Type::Character),
    ("Enumeration", Type::Enumeration(0)),
    ("Integer", Type::Integer),
    ("IntegerSet", Type::Set),
    ("Real", Type::Real),
    ("String", Type::Text),
];

/// Names that an enum of ours must not hide.
const TAKEN_TYPES: [&str; 10] = [
    "BTreeSet", "Box", "Err", "None", "Ok", "Option", "Result", "Self", "String", "Vec",
];

pub struct SymbolTable<'a> {
    positions: HashMap<&'a str, usize>,
    spellings: Vec<&'a str>,
    names: Vec<Name>,
    types: Vec<Type>,
    /// By the parameter that it is named after.
    enums: HashMap<usize, Enum>,
    /// Java counts characters and Rust bytes. They agree on ASCII, so inputs keep to that unless a
    /// condition holds other text.
    pub is_ascii: bool,
    /// A name for closures to bind, which hides no parameter.
    pub binding: String,
}

#[derive(Default)]
struct Enum {
    name: String,
    variants: HashMap<String, String>,
    namer: Namer,
}

impl<'a> SymbolTable<'a> {
    pub fn new(reader: &mut Reader<'a>, variables: &[Variable<'a>]) -> Self {
        let mut symbols = Self {
            positions: HashMap::new(),
            spellings: variables.iter().map(|variable| variable.name).collect(),
            names: Vec::new(),
            types: Vec::new(),
            enums: HashMap::new(),
            is_ascii: true,
            binding: String::new(),
        };
        let (mut namer, mut type_namer) = (Namer::default(), Namer::default());
        for (index, variable) in variables.iter().enumerate() {
            if let Some(first) = symbols.positions.insert(variable.name, index) {
                reader.duplicate("parameters", variable.name, variables[first].name);
            }
            let name = namer.name(variable.name, "p", reader.site(variable.name));
            let mut ty = reader
                .recover(declared_type(variable.type_name))
                .unwrap_or(Type::Integer);
            if let Type::Enumeration(owner) = &mut ty {
                *owner = index;
                let mut name = names::upper_camel_case(&name.text);
                if TAKEN_TYPES.contains(&name.as_str()) {
                    name.push_str("Kind");
                }
                symbols.enums.insert(
                    index,
                    Enum {
                        name: type_namer.unique(name),
                        ..Enum::default()
                    },
                );
            }
            symbols.names.push(name);
            symbols.types.push(ty);
        }
        symbols.binding = namer.unique("c".to_owned());
        let conditions = variables.iter().flat_map(Variable::choices);
        for condition in conditions.filter_map(|block| block.condition.as_ref()) {
            condition.walk(&mut |expression| symbols.observe(reader, expression));
        }
        symbols
    }

    fn observe(&mut self, reader: &mut Reader<'a>, expression: &Expression<'a>) {
        let is_ascii = match &expression.kind {
            Kind::Text(text) => text.is_ascii(),
            Kind::Char(c) => c.is_ascii(),
            _ => true,
        };
        if self.is_ascii && !is_ascii {
            self.is_ascii = false;
            let message = "with text beyond ASCII, `indexOf` and `substring` count UTF-8 bytes";
            reader.warn(
                "bytes",
                expression.text,
                message,
                "`length` and `charAt` still count characters",
            );
        }
        // Enumerations that are compared with each other have to share a type.
        if let (Kind::Binary("==" | "!=") | Kind::Member("equals"), [left, right]) =
            (&expression.kind, &expression.operands[..])
            && let Some((kept, merged)) = self.enumeration(left).zip(self.enumeration(right))
        {
            let sharers = self
                .types
                .iter_mut()
                .filter(|ty| **ty == Type::Enumeration(merged));
            sharers.for_each(|ty| *ty = Type::Enumeration(kept));
        }
    }

    /// The enum of the parameter that `expression` is, if it is one.
    pub fn enumeration(&self, expression: &Expression<'a>) -> Option<usize> {
        let Kind::Word(word) = expression.kind else {
            return None;
        };
        match self.parameter(word)?.ty {
            Type::Enumeration(owner) => Some(owner),
            _ => None,
        }
    }

    pub fn parameter(&self, spelling: &str) -> Option<Rust> {
        let &index = self.positions.get(spelling)?;
        Some(Rust::atom(
            names::raw(&self.names[index].text),
            self.types[index],
        ))
    }

    pub fn unknown(&self, word: &'a str) -> Fault<'a> {
        let help = cp_lang::suggest::help(word, "parameters", self.spellings.iter().copied());
        Fault::new(word, format!("there is no parameter `{word}`"), help)
    }

    /// A listing declares no variants: they are whatever its conditions mention.
    pub fn variant(&mut self, owner: usize, spelling: &str) -> Rust {
        let Enum {
            name,
            variants,
            namer,
        } = self.enums.entry(owner).or_default();
        let variant = variants.entry(spelling.to_owned()).or_insert_with(|| {
            let name = names::upper_camel_case(&names::identifier(spelling, "v"));
            names::raw(&namer.unique(if name == "Self" { name + "_" } else { name }))
        });
        Rust::atom(
            format!("{}::{variant}", names::raw(name)),
            Type::Enumeration(owner),
        )
    }

    pub fn name(&self, index: usize) -> &Name {
        &self.names[index]
    }

    pub fn rust_type(&self, index: usize) -> String {
        match self.types[index] {
            Type::Enumeration(owner) => names::raw(&self.enums[&owner].name),
            Type::Boolean => "bool".to_owned(),
            Type::Character => "char".to_owned(),
            Type::Set => "BTreeSet<i32>".to_owned(),
            Type::Real => "f64".to_owned(),
            Type::Text => "&str".to_owned(),
            _ => "i32".to_owned(),
        }
    }

    /// What confines a Rust type to the values of Melba's.
    pub fn assumption(&self, index: usize) -> Option<String> {
        let method = match self.types[index] {
            Type::Real => "is_finite",
            Type::Text | Type::Character if self.is_ascii => "is_ascii",
            _ => return None,
        };
        Some(format!(
            "{}.{method}()",
            names::raw(&self.names[index].text)
        ))
    }
}

fn declared_type(name: &str) -> Result<Type, Fault<'_>> {
    let found = TYPES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, ty)| ty).ok_or_else(|| {
        let help = cp_lang::suggest::help(name, "types", TYPES.map(|(known, _)| known));
        Fault::new(name, format!("unknown type `{name}`"), help)
    })
}
