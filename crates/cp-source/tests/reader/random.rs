//! Random module trees, from which rustc itself weeds out the lines that do not compile.

use std::collections::BTreeSet;

use cp_source::{Cause, Reader};

use crate::fixture::{Fixture, PROBE, probes, value};

const TREES: usize = 40;
const FLAGS: &str = "--edition 2021 -A warnings -D ambiguous_glob_imports";
const VALUES: [&str; 3] = ["A", "B", "C"];
const MODULES: [&str; 3] = ["x", "y", "z"];

struct Generator {
    state: u64,
    lines: Vec<String>,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.state >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.below(options.len())]
    }

    fn visibility(&mut self) -> &'static str {
        self.pick(&["", "pub", "pub", "pub(super)", "pub(crate)"])
    }

    fn path(&mut self, tree: &str) -> String {
        let start = self.pick(&[tree, tree, "self", "super", "x", "y", "z"]);
        let rest: String = (0..self.below(3))
            .map(|_| format!("::{}", self.pick(&MODULES)))
            .collect();
        format!("{start}{rest}")
    }

    fn module(&mut self, tree: &str, name: &str, depth: usize) {
        let visibility = self.visibility();
        self.lines.push(format!("{visibility} mod {name} {{"));
        for name in VALUES {
            if self.below(4) == 0 {
                let line = format!(
                    "{} const {name}: u32 = {};",
                    self.visibility(),
                    self.lines.len()
                );
                self.lines.push(line);
            }
        }
        for _ in 0..6 {
            let (visibility, path) = (self.visibility(), self.path(tree));
            let import = match self.below(8) {
                0 => format!("{} as {}", self.pick(&VALUES), self.pick(&VALUES)),
                1 => format!("{{{} as {}}}", self.pick(&MODULES), self.pick(&MODULES)),
                2 => self.pick(&VALUES).to_owned(),
                _ => "*".to_owned(),
            };
            self.lines
                .push(format!("{visibility} use {path}::{import};"));
        }
        for name in MODULES {
            match self.below(6) {
                0..4 if depth < 2 => self.module(tree, name, depth + 1),
                4 => {
                    let line = format!(
                        "{} enum {name} {{ {} = {} }}",
                        self.visibility(),
                        self.pick(&VALUES),
                        self.lines.len()
                    );
                    self.lines.push(line);
                }
                _ => {}
            }
        }
        for _ in 0..4 {
            let (path, name) = (self.path(tree), self.pick(&VALUES));
            let path = if self.below(2) == 0 {
                format!("super::{name}")
            } else {
                format!("{path}::{name}")
            };
            let line = format!(
                "//mod p{} {{ use super::*; probe!({path}); }}",
                self.lines.len()
            );
            self.lines.push(line);
        }
        self.lines.push("}".to_owned());
    }
}

/// Comments out the lines with errors until there are none, and returns those with an unknown name.
fn weed(fixture: &Fixture, lines: &mut [String]) -> BTreeSet<usize> {
    let mut unknown = BTreeSet::new();
    loop {
        fixture.write("lib.rs", lines.join("\n"));
        let output = fixture.rustc(&format!("{FLAGS} --emit metadata"));
        if output.status.success() {
            return unknown;
        }
        let (errors, mut is_weeded) = (String::from_utf8_lossy(&output.stderr), false);
        for error in errors.lines().filter(|line| line.contains(": error")) {
            let number: usize = error
                .split("lib.rs:")
                .nth(1)
                .unwrap()
                .split(':')
                .next()
                .unwrap()
                .parse()
                .unwrap();
            // A clash with an import may be reported at the definition, whose line is whole too.
            let line = &mut lines[number - 1];
            if line.ends_with('{') {
                let name = line.split(' ').rev().nth(1).unwrap().to_owned();
                let import = lines[..number].iter_mut().rfind(|line| {
                    !line.starts_with('/') && line.ends_with(&format!("as {name}}};"))
                });
                import
                    .into_iter()
                    .for_each(|line| line.insert_str(0, "// "));
            } else {
                line.insert_str(0, "// ");
            }
            if error.contains("E0425") {
                unknown.insert(number);
            }
            is_weeded = true;
        }
        assert!(is_weeded, "{errors}");
    }
}

#[test]
fn random_module_trees_resolve_alike() {
    let seed = std::env::var("CP_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut generator = Generator {
        state: seed,
        lines: vec![PROBE.to_owned()],
    };
    for tree in 0..TREES {
        generator.lines.push(format!("mod outer{tree} {{"));
        generator.module(&format!("crate::outer{tree}::tree"), "tree", 0);
        generator.lines.push("}".to_owned());
    }
    let (fixture, mut lines) = (Fixture::new(""), generator.lines);
    weed(&fixture, &mut lines);
    for line in lines.iter_mut().filter(|line| line.starts_with("//mod")) {
        line.drain(..2);
    }
    let with_all_probes = lines.join("\n");
    let unknown = weed(&fixture, &mut lines);
    let expected = fixture.run(FLAGS);
    assert!(
        expected.len() > 200 && unknown.len() > 100,
        "{} {}",
        expected.len(),
        unknown.len()
    );

    fixture.write("lib.rs", with_all_probes);
    let mut refused = 0;
    for (site, expression) in probes(&fixture.path("lib.rs")) {
        let line = site.line;
        let reader = Reader::in_compiler(fixture.arguments(FLAGS), site);
        let expected = expected.get(&reader.home().unwrap().path()).copied();
        if expected.is_some() || unknown.contains(&line) {
            let start = lines[..line]
                .iter()
                .rposition(|line| line.starts_with("mod outer"))
                .unwrap();
            let tree = lines[start + 1..]
                .iter()
                .take_while(|line| !line.starts_with("mod outer"));
            let tree: Vec<&str> = tree
                .filter(|line| !line.starts_with("// "))
                .map(String::as_str)
                .collect();
            let read = match value(&reader, &expression) {
                // In a cycle of globs, rustc lets some ambiguous names pass, by the order of its work.
                Err(error) if error.cause == Cause::Ambiguous => {
                    refused += 1;
                    continue;
                }
                read => read.map_err(|error| error.to_string()),
            };
            assert_eq!(
                read,
                Ok(expected),
                "{} in\n{}",
                lines[line - 1],
                tree.join("\n")
            );
        }
    }
    println!(
        "{} found, {} unknown, {refused} refused",
        expected.len(),
        unknown.len()
    );
    assert!(refused * 20 < expected.len());
}
