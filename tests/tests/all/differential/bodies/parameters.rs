//! Random structs and enums as parameters. Each has so few values that compiled Rust tries them
//! all, so the engine must find exactly the frames that occur, each with an input that is in it.

use std::collections::BTreeSet;
use std::fmt::Write;

use cp_engine::suite::Input;
use cp_lang::value::to_rust;

use super::super::compiled;
use super::super::grammar::Sample;
use crate::random::{Random, seeds};

const MODULES: usize = 10;
const CONDITIONS: usize = 8;
const MOST_VALUES: usize = 40;

#[derive(Clone)]
struct Type {
    name: String,
    /// All of them, written as the engine writes them.
    values: Vec<String>,
    patterns: Vec<String>,
    /// A small `u8` that depends on a value `$`.
    score: String,
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

/// Each way to take one entry of each list.
fn product<'a>(lists: impl Iterator<Item = &'a Vec<String>>) -> Vec<Vec<String>> {
    lists.fold(vec![Vec::new()], |rows, list| {
        let longer = |row: &Vec<String>| -> Vec<Vec<String>> {
            let with = |last: &String| [&row[..], std::slice::from_ref(last)].concat();
            list.iter().map(with).collect()
        };
        rows.iter().flat_map(longer).collect()
    })
}

/// `path { f0: a, f1: b }`, `path(a, b)` or `path`.
fn written(path: &str, has_braces: bool, parts: &[String]) -> String {
    let named = |(index, part)| format!("f{index}: {part}");
    match parts {
        [] => path.to_owned(),
        _ if has_braces => {
            let fields = Vec::from_iter(parts.iter().enumerate().map(named));
            format!("{path} {{ {} }}", fields.join(", "))
        }
        _ => format!("{path}({})", parts.join(", ")),
    }
}

struct Module<'r> {
    path: String,
    source: String,
    types: Vec<Type>,
    random: &'r mut Random,
}

impl<'r> Module<'r> {
    fn new(index: usize, random: &'r mut Random) -> Self {
        let path = format!("crate::m{index}");
        let digit = Type {
            name: format!("{path}::Digit"),
            values: Vec::from_iter((1..4).map(|n| format!("{path}::Digit::new({n}).unwrap()"))),
            patterns: Vec::new(),
            score: "$.get()".to_owned(),
        };
        let truth = Type {
            name: "bool".to_owned(),
            values: strings(&["false", "true"]),
            patterns: strings(&["false", "true"]),
            score: "u8::from($)".to_owned(),
        };
        let source = "#[derive(Clone, Copy, PartialEq, PartialOrd)] pub struct Digit(u8);
            impl Digit {
                pub fn new(n: u8) -> Option<Self> { (1..4).contains(&n).then(|| Self(n * 2 % 5)) }
                pub fn get(self) -> u8 { self.0 }
            }";
        Module {
            path,
            source: source.to_owned(),
            types: vec![digit, truth],
            random,
        }
    }

    fn field(&mut self) -> Type {
        let inner = self.random.pick(&self.types).clone();
        if !self.random.one_in(4) {
            return inner;
        }
        let around = |list: &[String]| {
            let some = list.iter().map(|content| format!("Some({content})"));
            some.chain(["None".to_owned()]).collect()
        };
        Type {
            name: format!("Option<{}>", inner.name),
            values: around(&inner.values),
            patterns: around(&inner.patterns),
            score: format!("$.map_or(3, |x| {})", inner.score.replace('$', "x")),
        }
    }

    /// Adds a struct or an enum made of the earlier types, unless it has too many values.
    fn try_to_grow(&mut self) {
        let name = format!("T{}", self.types.len());
        let (full, is_struct) = (format!("{}::{name}", self.path), self.random.one_in(2));
        let (mut values, mut patterns) = (Vec::new(), Vec::new());
        let (mut body, mut arms, mut has_data) = (Vec::new(), String::new(), false);
        let variants = if is_struct {
            1
        } else {
            2 + self.random.below(3)
        };
        for variant in 0..variants {
            let count = usize::from(is_struct) + self.random.below(3);
            let fields: Vec<Type> = (0..count).map(|_| self.field()).collect();
            let has_braces = self.random.one_in(2);
            let path = match is_struct {
                true => full.clone(),
                false => format!("{full}::V{variant}"),
            };
            let rows = product(fields.iter().map(|field| &field.values));
            values.extend(rows.iter().map(|row| written(&path, has_braces, row)));
            let part = |field: &Type| match field.patterns.is_empty() || self.random.one_in(3) {
                true => "_".to_owned(),
                false => self.random.pick(&field.patterns).clone(),
            };
            let parts = Vec::from_iter(fields.iter().map(part));
            patterns.push(written(&path, has_braces, &parts));
            let names = Vec::from_iter((0..count).map(|index| format!("x{index}")));
            let sum: String = (fields.iter().zip(&names))
                .map(|(field, name)| format!(" + {}", field.score.replace('$', name)))
                .collect();
            let pattern = written(&path, has_braces, &names);
            write!(arms, "{pattern} => ({variant}{sum}) % 7,").unwrap();
            let types = Vec::from_iter(fields.iter().map(|field| field.name.clone()));
            has_data |= count > 0;
            body.push(match (is_struct, has_braces) {
                (false, _) => written(&format!("V{variant}"), has_braces, &types),
                (true, true) => written("", true, &types).replace(" f", " pub f"),
                (true, false) => format!("(pub {});", types.join(", pub ")),
            });
        }
        if values.len() > MOST_VALUES {
            return;
        }
        if !has_data {
            // A derived order follows the discriminants, not the positions.
            body[0] += " = 9";
            body[1] += " = -2";
        }
        let definition = match is_struct {
            true => format!("pub struct {name} {}", body[0]),
            false => format!("pub enum {name} {{ {} }}", body.join(", ")),
        };
        let order = match self.random.below(3) {
            0 => format!(
                "impl PartialOrd for {name} {{ fn partial_cmp(&self, o: &Self) -> Option<std::cmp::Ordering> {{
                    (self.score() != 3).then(|| o.score().cmp(&self.score())) }} }}"
            ),
            _ => "#[derive(PartialOrd)]".to_owned(),
        };
        self.source += &format!(
            "\n{order} #[derive(Clone, Copy, PartialEq)] {definition}
            impl {name} {{ pub fn score(self) -> u8 {{ match self {{ {arms} }} }} }}"
        );
        self.types.push(Type {
            name: full,
            values,
            patterns,
            score: "$.score()".to_owned(),
        });
    }

    /// About the parameters `a` and `b`.
    fn condition(&mut self, ty: &Type) -> String {
        let sign = *self.random.pick(&["<", "<=", "==", "!=", ">", ">="]);
        let name = *self.random.pick(&["a", "b"]);
        match self.random.below(7) {
            0 => format!("a {sign} b"),
            1 => format!("{name} {sign} ({})", self.random.pick(&ty.values)),
            2 => format!("matches!({name}, {})", self.random.pick(&ty.patterns)),
            3 => format!("{name}.score() {sign} {}", self.random.below(7)),
            4 => format!("a.score() + 1 {sign} b.score()"),
            5 => format!("({} && {})", self.condition(ty), self.condition(ty)),
            _ => format!("!({} || {})", self.condition(ty), self.condition(ty)),
        }
    }
}

/// An expression for a text with one word for each pair of values: a digit for each condition.
fn truth_table(ty: &Type, conditions: &[String]) -> Sample {
    let (values, conditions) = (ty.values.join(", "), conditions.join(", "));
    let expression = format!(
        "{{ let (all, mut table) = ([{values}], String::new());
        for a in all {{ for b in all {{
            table.extend([{conditions}].map(|holds| if holds {{ '0' }} else {{ '1' }}));
            table.push(' ');
        }} }}
        table }}"
    );
    Sample {
        expression,
        parameters: Vec::new(),
        is_solved: false,
    }
}

/// Whether there was anything to compare.
fn compare(items: &str, ty: &Type, conditions: &[String], table: &[&str]) -> bool {
    // A choice that no input satisfies is an error, which other tests cover.
    let varies = |&index: &usize| {
        let first = table[0].as_bytes()[index];
        table.iter().any(|row| row.as_bytes()[index] != first)
    };
    let used: Vec<usize> = (0..CONDITIONS).filter(varies).take(4).collect();
    if used.is_empty() {
        return false;
    }
    let frame_of = |row: &&str| -> Vec<Option<usize>> {
        let choice = |&index: &usize| Some(usize::from(row.as_bytes()[index] - b'0'));
        used.iter().map(choice).collect()
    };
    let mut source = format!("{items}\n");
    for &index in &used {
        let condition = &conditions[index];
        writeln!(
            source,
            "#[category(c{index} {{ yes: {condition}, no: _ }})]"
        )
        .unwrap();
    }
    write!(source, "fn t(a: {0}, b: {0}) {{}}", ty.name).unwrap();
    for arguments in ["all_combinations", "all_combinations, inputs = varied"] {
        let generated = cp_tests::generate(arguments, &source);
        let (declaration, cases) = (&generated.declaration, &generated.suite().cases);
        let id = declaration.parameters[0].resolved.as_ref().unwrap().id;
        let position = |input: &Input| {
            let Input::Solved(value) = input else {
                unreachable!("nothing is listed")
            };
            let text = to_rust(value, id, &declaration.types).unwrap();
            let found = ty.values.iter().position(|known| *known == text);
            found.unwrap_or_else(|| panic!("`{text}` is no value in\n{source}"))
        };
        for case in cases {
            let row = position(&case.inputs[0]) * ty.values.len() + position(&case.inputs[1]);
            assert_eq!(case.frame, frame_of(&table[row]), "{case:?} of\n{source}");
        }
        let found = BTreeSet::from_iter(cases.iter().map(|case| case.frame.clone()));
        assert_eq!(found, table.iter().map(frame_of).collect(), "{source}");
        assert_eq!(generated.codes(), [""; 0], "{source}");
    }
    true
}

#[test]
fn random_parameters_have_the_frames_of_compiled_rust() {
    for seed in seeds(1) {
        let (mut random, mut subjects) = (Random::new(seed), Vec::new());
        for index in 0..MODULES {
            let mut module = Module::new(index, &mut random);
            while module.types.len() < 3 + index % 3 {
                module.try_to_grow();
            }
            let ty = module.types.last().unwrap().clone();
            let conditions = Vec::from_iter((0..CONDITIONS).map(|_| module.condition(&ty)));
            let items = format!("mod m{index} {{ {} }}", module.source);
            subjects.push((items, ty, conditions));
        }
        let all_items: String = subjects.iter().map(|(items, ..)| items.as_str()).collect();
        let tables = (subjects.iter()).map(|(_, ty, conditions)| truth_table(ty, conditions));
        let claims = compiled::claims_beside(&all_items, "parameters", &Vec::from_iter(tables));
        let mut compared = 0;
        for ((items, ty, conditions), claims) in subjects.iter().zip(&claims) {
            let quoted = claims[0].as_ref().unwrap().split('"').nth(1).unwrap();
            let table = Vec::from_iter(quoted.split_whitespace());
            compared += usize::from(compare(items, ty, conditions, &table));
        }
        assert!(compared * 2 > MODULES, "most conditions are constant");
    }
}
