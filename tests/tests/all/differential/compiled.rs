//! What rustc makes of the samples.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use cp_tests::Run;

use super::INPUTS;
use super::grammar::Sample;

/// For each sample and input, a condition on `v` that states the result, or `None` for a panic.
pub fn claims(name: &str, samples: &[Sample]) -> Vec<Vec<Option<String>>> {
    claims_beside("", name, samples)
}

/// The same for samples that name some of `items`.
pub fn claims_beside(items: &str, name: &str, samples: &[Sample]) -> Vec<Vec<Option<String>>> {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential");
    fs::create_dir_all(&directory).unwrap();
    let source = directory.join(format!("{name}.rs"));
    let program = source.with_extension(env::consts::EXE_EXTENSION);
    fs::write(&source, source_of(samples) + items).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "-Coverflow-checks=on", "-o"]);
    let build = Run::of(rustc.arg(&program).arg(&source));
    assert!(build.succeeded, "{}", build.stderr);
    let run = Run::of(&mut Command::new(&program));
    let claim = |line: &str| (line != "panic").then(|| line.to_owned());
    let claims: Vec<_> = run.stdout.lines().map(claim).collect();
    assert_eq!(claims.len(), samples.len() * INPUTS, "{}", run.stderr);
    claims.chunks(INPUTS).map(<[_]>::to_vec).collect()
}

fn source_of(samples: &[Sample]) -> String {
    let mut source = include_str!("claims.rs").to_owned();
    source += &format!("const INPUTS: usize = {INPUTS};\n");
    source += "const EXPRESSIONS: &[fn(usize) -> String] = &[\n";
    for sample in samples {
        source += "|input| {\n";
        for parameter in &sample.parameters {
            let (name, ty) = (&parameter.name, &parameter.written_type);
            let values: Vec<String> = (0..INPUTS).map(|input| parameter.written(input)).collect();
            let values = values.join(", ");
            writeln!(source, "    let all: [{ty}; INPUTS] = [{values}];").unwrap();
            writeln!(source, "    let {name}: {ty} = Clone::clone(&all[input]);").unwrap();
        }
        writeln!(source, "    Claim::claim(&({}))\n}},", sample.expression).unwrap();
    }
    source + "];\n"
}
