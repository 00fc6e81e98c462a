//! `cargo cp import`

use std::path::PathBuf;

use crate::console::Console;
use crate::discover;
use crate::error::{Error, Result};
use crate::flags::{Overrides, Reading, Selection};

#[derive(clap::Args)]
pub struct Args {
    /// A Melba, TSL, PICT, ACTS or CASA model
    file: PathBuf,

    #[command(flatten)]
    overrides: Overrides,

    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    if args.file.is_dir() || args.reading.from.is_none() && discover::is_rust(&args.file) {
        let message = format!("{} is not another tool's model", args.file.display());
        return Err(Error::new(message).help("name a Melba, TSL, PICT, ACTS or CASA file"));
    }
    let selection = Selection {
        paths: vec![args.file.clone()],
        tests: Vec::new(),
        overrides: args.overrides.clone(),
        reading: args.reading.clone(),
    };
    let mut specification = discover::one(&selection, console)?;
    let solved = specification.suite();
    match specification.report(solved, console) {
        Some((_, suite)) => console.emit(&cp_formats::import(
            specification.declaration(),
            suite.cases.len(),
        )),
        None => Ok(()),
    }
}
