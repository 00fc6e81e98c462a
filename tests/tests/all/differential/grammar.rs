//! Random expressions from tables of operations.

use std::collections::HashMap;

use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::Value;
use cp_lang::Definitions;
use cp_lang::types::ResolvedType;
use cp_lang::value::to_rust;

use super::values::value;
use crate::random::Random;

const SIGNED: [&str; 6] = ["i8", "i16", "i32", "i64", "i128", "isize"];
const UNSIGNED: [&str; 6] = ["u8", "u16", "u32", "u64", "u128", "usize"];

/// An expression, and inputs to evaluate it on.
pub struct Sample {
    pub expression: String,
    pub parameters: Vec<Parameter>,
    /// Whether the solver is asked about it, beside the evaluator.
    pub is_solved: bool,
}

pub struct Parameter {
    pub name: String,
    pub written_type: String,

    pub values: Vec<Value>,
}

impl Parameter {
    pub fn random(name: String, written_type: &str, random: &mut Random) -> Parameter {
        let (ty, types) = resolved(written_type);
        Parameter {
            name,
            written_type: written_type.to_owned(),
            values: (0..super::INPUTS)
                .map(|_| value(&types[ty], &types, random))
                .collect(),
        }
    }

    pub fn written(&self, input: usize) -> String {
        let (ty, types) = resolved(&self.written_type);
        to_rust(&self.values[input], ty, &types).unwrap()
    }
}

fn resolved(written_type: &str) -> (TypeId, Types) {
    thread_local!(static MODELS: Definitions = cp_tests::definitions(super::models::IMPORTS));
    let (mut types, written) = (Types::default(), syn::parse_str(written_type).unwrap());
    let ty = MODELS.with(|models| ResolvedType::new(&written, &mut types, models));
    (ty.unwrap().id, types)
}

/// Each line of `tables`, once for each of its alternatives.
pub fn operations(tables: &[&str]) -> Vec<String> {
    let lines = tables.iter().flat_map(|table| table.lines());
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with("//"));
    lines.flat_map(alternatives).collect()
}

fn alternatives(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once("{{") else {
        return vec![line.to_owned()];
    };
    let (words, after) = rest.split_once("}}").unwrap();
    let lines = words
        .split(' ')
        .map(|word| format!("{before}{word}{after}"));
    lines.flat_map(|line| alternatives(&line)).collect()
}

/// The result type and the template of `operation`, with random types for its type letters.
fn instantiate(operation: &str, random: &mut Random) -> (String, String) {
    let integers = [SIGNED, UNSIGNED].concat();
    let types = [
        ("I", *random.pick(&integers)),
        ("J", *random.pick(&integers)),
        ("S", *random.pick(&SIGNED)),
        ("U", *random.pick(&UNSIGNED)),
        ("F", *random.pick(&["f32", "f64"])),
    ];
    let is_in_word = |c: char| c.is_alphanumeric() || "_'\"".contains(c);
    let mut text = String::new();
    for part in operation.split_inclusive(|c| !is_in_word(c)) {
        let word = part.trim_end_matches(|c| !is_in_word(c));
        let ty = types.iter().find(|(letter, _)| *letter == word);
        text += ty.map_or(word, |(_, ty)| ty);
        text += &part[word.len()..];
    }
    let (result, template) = text.split_once(": ").unwrap();
    (result.to_owned(), template.to_owned())
}

struct Builder<'a> {
    /// Templates by their result type.
    templates: &'a HashMap<String, Vec<String>>,
    random: &'a mut Random,
    /// Starts the names of its parameters, which no other sample's share.
    prefix: String,
    parameters: Vec<Parameter>,
}

/// A sample with each of `outermost` on the outside. Any of `operations` may give its operands.
pub fn samples(outermost: &[String], operations: &[String], random: &mut Random) -> Vec<Sample> {
    let mut templates: HashMap<String, Vec<String>> = HashMap::new();
    for operation in operations.iter().cycle().take(8 * operations.len()) {
        let (result, template) = instantiate(operation, random);
        let known = templates.entry(result).or_default();
        if !known.contains(&template) {
            known.push(template);
        }
    }
    let sample = |(index, operation): (usize, &String)| {
        let (_, template) = instantiate(operation, random);
        let mut builder = Builder {
            templates: &templates,
            random,
            prefix: format!("p{index}"),
            parameters: Vec::new(),
        };
        Sample {
            expression: builder.fill(&template, 2),
            parameters: builder.parameters,
            is_solved: true,
        }
    };
    outermost.iter().enumerate().map(sample).collect()
}

impl Builder<'_> {
    fn fill(&mut self, template: &str, depth: usize) -> String {
        let mut text = String::new();
        for (index, part) in template.split('#').enumerate() {
            text += &match part.strip_prefix('=') {
                _ if index % 2 == 0 => part.to_owned(),
                Some(ty) => self.leaf(ty),
                None => self.operand(part, depth),
            };
        }
        text
    }

    fn operand(&mut self, ty: &str, depth: usize) -> String {
        match self.templates.get(ty) {
            Some(templates) if depth > 0 && self.random.one_in(4) => {
                let template = self.random.pick(templates);
                format!("({})", self.fill(template, depth - 1))
            }
            _ => self.leaf(ty),
        }
    }

    fn leaf(&mut self, written_type: &str) -> String {
        let (ty, types) = resolved(written_type);
        if self.random.one_in(5) {
            let literal = to_rust(&value(&types[ty], &types, self.random), ty, &types).unwrap();
            match types.referent(ty) {
                Type::Bool | Type::Char | Type::Str => return literal,
                Type::F32 | Type::F64 if literal.contains("::") => return format!("({literal})"),
                Type::Int(_) | Type::F32 | Type::F64 => {
                    return format!("({literal}{written_type})");
                }
                _ => {}
            }
        }
        let earlier = self
            .parameters
            .iter()
            .find(|earlier| earlier.written_type == written_type);
        if let Some(earlier) = earlier.filter(|_| self.random.one_in(6)) {
            return earlier.name.clone();
        }
        let mut values: Vec<Value> = (0..super::INPUTS)
            .map(|_| value(&types[ty], &types, self.random))
            .collect();
        // Equal operands are an edge too.
        if let Some(earlier) = earlier {
            let input = self.random.below(values.len());
            values[input] = earlier.values[input].clone();
        }
        let name = format!("{}_{}", self.prefix, self.parameters.len());
        self.parameters.push(Parameter {
            name: name.clone(),
            written_type: written_type.to_owned(),
            values,
        });
        name
    }
}
