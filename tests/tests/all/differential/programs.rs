//! Random structs, enums, constants and functions that compile and end.

use std::fmt::Write;

use crate::random::Random;

const INTEGERS: [&str; 5] = ["u8", "i16", "u32", "i64", "u64"];

/// One module, whose numbers all have the type `integer`. Its `run` takes two of them, an array of
/// three and a slice, and gives an `Option` of one.
pub struct Program {
    pub source: String,
    pub integer: &'static str,
}

pub fn program(name: &str, random: &mut Random) -> Program {
    let mut writer = Writer {
        integer: INTEGERS[random.below(INTEGERS.len())],
        fields: 1 + random.below(3),
        variants: (0..2 + random.below(3)).map(|_| random.below(3)).collect(),
        random,
        numbers: Vec::new(),
        places: Vec::new(),
        loops: Vec::new(),
        functions: 0,
        names: 0,
    };
    let mut source = writer.types();
    for _ in 0..3 {
        source += &writer.function();
    }
    source += "pub fn run(a: N, b: N, row: [N; 3], rest: &[N]) -> Option<N> { f2(a, b, row, rest, &mut S::default()) }";
    Program {
        source: format!("mod {name} {{\n{source}\n}}\n"),
        integer: writer.integer,
    }
}

struct Writer<'r> {
    random: &'r mut Random,
    integer: &'static str,
    /// How many the struct has.
    fields: usize,
    /// The number of fields of each variant.
    variants: Vec<usize>,
    /// The numbers in scope, and those of them that can be assigned to.
    numbers: Vec<String>,
    places: Vec<String>,
    loops: Vec<String>,
    functions: usize,
    names: usize,
}

impl Writer<'_> {
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn types(&mut self) -> String {
        let fields: String = (0..self.fields).map(|n| format!("f{n}: N, ")).collect();
        let mut variants = String::new();
        for (index, &count) in self.variants.iter().enumerate() {
            let data = ["", "(N)", " { x: N, y: N }"][count];
            write!(variants, "V{index}{data}, ").unwrap();
        }
        let (limit, last) = (self.random.below(50), self.fields - 1);
        let integer = self.integer;
        let mut source = format!(
            "type N = {integer};
            const LIMIT: N = {limit} + S::STEP * 2;
            static TABLE: [N; 4] = {{ let mut t = [0; 4]; let mut i = 0; while i < 4 {{ t[i] = LIMIT + i as N; i += 1; }} t }};
            #[derive(Clone, Copy, PartialEq, PartialOrd)] enum E {{ {variants} }}
            impl S {{
                const STEP: N = 3;
                fn get(&self) -> N {{ self.f{last} / 2 }}
                fn put(&mut self, n: N) -> bool {{ if n == self.f0 {{ return false; }} self.f0 = n; true }}
            }}
            impl std::ops::Add for S {{ type Output = S; fn add(mut self, o: S) -> S {{ self.f0 = self.f0.wrapping_add(o.f{last}); self }} }}
            impl From<N> for S {{ fn from(f0: N) -> Self {{ Self {{ f0, ..Self::default() }} }} }}
            fn halvings(n: N) -> N {{ if n <= 0 {{ 0 }} else {{ 1 + halvings(n / 2) }} }}
            fn checked(n: N) -> Result<N, E> {{ if n % 5 == 0 {{ Err({}) }} else {{ Ok(n) }} }}\n",
            self.variant_of(&mut |_| "n".to_owned()),
        );
        source += &if self.random.one_in(2) {
            format!(
                "#[derive(Clone, Copy, Default, PartialEq, PartialOrd)] struct S {{ {fields} }}\n"
            )
        } else {
            let defaults: String = (0..self.fields)
                .map(|n| format!("f{n}: {n} + 1, "))
                .collect();
            format!(
                "#[derive(Clone, Copy)] struct S {{ {fields} }}
                impl Default for S {{ fn default() -> S {{ S {{ {defaults} }} }} }}
                impl PartialEq for S {{ fn eq(&self, o: &S) -> bool {{ self.get() == o.get() }} }}
                impl PartialOrd for S {{
                    fn partial_cmp(&self, o: &S) -> Option<std::cmp::Ordering> {{
                        (self.f0 != 7).then(|| o.get().cmp(&self.get()).then(self.f0.cmp(&o.f0)))
                    }}
                }}\n"
            )
        };
        source
    }

    fn function(&mut self) -> String {
        let fields = (0..self.fields).map(|n| format!("s.f{n}"));
        self.places = fields
            .chain(["a", "row[0]", "row[2]"].map(str::to_owned))
            .collect();
        self.numbers = [&self.places[..], &["b".to_owned()]].concat();
        let body: String = (0..3).map(|_| self.statement(2)).collect();
        let (result, name) = (self.number(1), self.functions);
        self.functions += 1;
        format!(
            "fn f{name}(mut a: N, b: N, mut row: [N; 3], rest: &[N], s: &mut S) -> Option<N> {{\n{body}Some({result} ^ a ^ s.f0 ^ row[0] ^ row[1])\n}}\n"
        )
    }

    /// Statements that see one more number.
    fn block(&mut self, depth: usize, number: Option<&str>) -> String {
        let (numbers, places) = (self.numbers.len(), self.places.len());
        self.numbers.extend(number.map(str::to_owned));
        let body: String = (0..1 + self.random.below(2))
            .map(|_| self.statement(depth))
            .collect();
        self.numbers.truncate(numbers);
        self.places.truncate(places);
        body
    }

    fn statement(&mut self, depth: usize) -> String {
        let place = self.random.pick(&self.places).clone();
        match self.random.below(if depth == 0 { 9 } else { 17 }) {
            0 => {
                let (value, name) = (self.number(1), self.name("x"));
                self.numbers.push(name.clone());
                self.places.push(name.clone());
                format!("let mut {name}: N = {value};\n")
            }
            1 => format!("{place} = {};\n", self.number(2)),
            2 => {
                let sign = *self.random.pick(&["+", "-", "^", "/", "|"]);
                format!("{place} {sign}= {} % 4;\n", self.number(0))
            }
            3 => format!(
                "row[({}).rem_euclid(3) as usize] = {};\n",
                self.number(0),
                self.number(1)
            ),
            4 | 5 => format!("if {} {{ {} }}\n", self.test(1), self.exit()),
            6 => {
                let (value, exit, name) = (self.number(1), self.exit(), self.name("x"));
                self.numbers.push(name.clone());
                format!("let Ok({name}) = checked({value}) else {{ {exit} }};\n")
            }
            7 => format!("{{ let t = {}; *s = t; }}\n", self.record()),
            8 => format!(
                "assert!({} || {} || {});\n",
                self.test(0),
                self.test(0),
                self.test(0)
            ),
            9 | 10 => {
                let (test, then) = (self.test(1), self.block(depth - 1, None));
                format!(
                    "if {test} {{ {then} }} else {{ {} }}\n",
                    self.block(depth - 1, None)
                )
            }
            11 => {
                let mut arms = String::new();
                for (index, count) in self.variants.clone().into_iter().enumerate() {
                    let data = ["", "(x)", " { y: x, .. }"][count];
                    let body = self.block(depth - 1, (count > 0).then_some("x"));
                    writeln!(arms, "E::V{index}{data} => {{ {body} }}").unwrap();
                }
                format!("match {} {{ {arms} }}\n", self.variant())
            }
            12 if self.functions > 0 && self.loops.is_empty() => {
                let (callee, a) = (self.random.below(self.functions), self.number(0));
                let end = *self.random.pick(&["?", ".unwrap_or(1)"]);
                format!("{{ let t = f{callee}({a}, b, row, rest, s){end}; {place} = t; }}\n")
            }
            _ => self.looped(depth),
        }
    }

    fn looped(&mut self, depth: usize) -> String {
        let (label, item, is_outermost) = (self.name("'l"), self.name("i"), self.loops.is_empty());
        let header = match self.random.below(if is_outermost { 6 } else { 4 }) {
            0 => format!("{label}: for {item} in row {{"),
            1 => format!(
                "{label}: for {item} in (0..({}).rem_euclid(3)).rev() {{",
                self.number(0)
            ),
            2 => format!(
                "let mut {item}: N = 0; {label}: while {item} < b.rem_euclid(4) {{ {item} += 1;"
            ),
            3 => format!(
                "let mut {item}: N = 0; {label}: loop {{ {item} += 1; if {item} > 2 {{ break; }}"
            ),
            4 => format!("{label}: for &{item} in &rest[..rest.len().min(3)] {{"),
            _ => {
                self.loops.push(label.clone());
                let (test, exit) = (self.number(0), self.exit());
                self.loops.pop();
                return format!(
                    "{label}: for &{item} in rest {{ if {item} > {test} {{ {exit} }} }}\n"
                );
            }
        };
        self.loops.push(label);
        let body = self.block(depth - 1, Some(&item));
        self.loops.pop();
        format!("{header}\n{body}}}\n")
    }

    fn exit(&mut self) -> String {
        match self.random.below(if self.loops.is_empty() { 2 } else { 7 }) {
            0 => "return None;".to_owned(),
            1 => format!("return Some({});", self.number(1)),
            2 => "break;".to_owned(),
            3 => "continue;".to_owned(),
            4 => format!("continue {};", self.random.pick(&self.loops)),
            _ => format!("break {};", self.random.pick(&self.loops)),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.below(if depth == 0 { 5 } else { 15 }) {
            0 => (*self
                .random
                .pick(&["LIMIT", "S::STEP", "TABLE[2]", "N::MAX"]))
            .to_owned(),
            1..5 => self.random.pick(&self.numbers).clone(),
            5 => format!(
                "{}.wrapping_add({})",
                self.number(inner),
                self.number(inner)
            ),
            6 => format!("({} / 2 + {})", self.number(inner), self.random.below(9)),
            7 => format!("({} % 7)", self.number(inner)),
            8 => format!(
                "(if {} {{ {} }} else {{ {} }})",
                self.test(inner),
                self.number(inner),
                self.number(inner)
            ),
            9 => format!(
                "{}.checked_sub({})?",
                self.number(inner),
                self.number(inner)
            ),
            10 => format!("{}.get()", self.record()),
            11 => format!("halvings({} % 64)", self.number(0)),
            12 => format!(
                "checked({}).unwrap_or_else(|e| (e < {}) as N)",
                self.number(0),
                self.variant_of(&mut |_| "b".to_owned())
            ),
            13 => format!("row.iter().fold({}, |t, n| t ^ n)", self.number(0)),
            _ => format!("({{ let t = {}; a ^= t; a }})", self.number(inner)),
        }
    }

    fn test(&mut self, depth: usize) -> String {
        let (inner, sign) = (
            depth.saturating_sub(1),
            *self.random.pick(&["<", "<=", "==", "!=", ">", ">="]),
        );
        match self.random.below(if depth == 0 { 2 } else { 7 }) {
            0 => format!("({} {sign} {})", self.number(inner), self.number(inner)),
            1 => format!("({} % 3 {sign} 1)", self.number(inner)),
            2 => format!(
                "({} {} {})",
                self.test(inner),
                self.random.pick(&["&&", "||"]).to_owned(),
                self.changing_test()
            ),
            3 => format!("({} {sign} {})", self.record(), self.record()),
            4 => format!("({} {sign} {})", self.variant(), self.variant()),
            5 => self.changing_test(),
            _ => format!("({} > LIMIT)", self.number(depth)),
        }
    }

    fn changing_test(&mut self) -> String {
        format!("({{ let t = {}; s.put(t) }})", self.number(1))
    }

    fn record(&mut self) -> String {
        match self.random.below(4) {
            0 => "s.clone()".to_owned(),
            1 => format!("(S {{ f0: {}, ..*s }})", self.number(0)),
            2 => format!("S::from({})", self.number(0)),
            _ => format!("(*s + S::from({}))", self.number(0)),
        }
    }

    fn variant(&mut self) -> String {
        let [a, b] = [(); 2].map(|()| self.variant_of(&mut |writer| writer.number(0)));
        format!("(if {} {{ {a} }} else {{ {b} }})", self.test(0))
    }

    fn variant_of(&mut self, field: &mut dyn FnMut(&mut Self) -> String) -> String {
        let index = self.random.below(self.variants.len());
        match self.variants[index] {
            0 => format!("E::V{index}"),
            1 => format!("E::V{index}({})", field(self)),
            _ => format!("(E::V{index} {{ y: {}, x: {} }})", field(self), field(self)),
        }
    }
}
