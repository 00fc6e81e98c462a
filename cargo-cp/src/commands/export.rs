//! `cargo cp export`

use std::rc::Rc;

use cp_lang::finding::Level;

use crate::console::{Console, counted};
use crate::diagnostic::Diagnostic;
use crate::discover;
use crate::error::{Error, Result};
use crate::export::{self, Exported};
use crate::flags::Selection;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let specifications = discover::specifications(&args.selection, console)?;
    if let Some(model) = specifications.iter().find(|found| found.rust().is_none()) {
        let path = model.files[0].path.display();
        let help = format!("run `cargo cp import {path}`, write the body, and export that");
        return Err(Error::new(format!("{path} is a model, and has no test body")).help(help));
    }
    let mut all = Vec::new();
    for mut specification in specifications {
        let solved = specification.suite();
        if let Some((_, suite)) = specification.report(solved, console) {
            all.push(Exported {
                specification,
                suite,
            });
        }
    }
    let same_file = |a: &Exported, b: &Exported| Rc::ptr_eq(a.file(), b.file());
    let mut files = Vec::new();
    for functions in all.chunk_by(same_file) {
        files.push((
            &*functions[0].file().path,
            export::rewrite(functions, console)?,
        ));
    }
    // Part of a file could be taken for all of it, and replace it.
    if console.has_failed() {
        return Ok(());
    }
    let source = export::join(files);
    let formatted = export::format(&source, &all[0]).unwrap_or_else(|cause| {
        let message = format!("the tests are not formatted: {cause}");
        let help = "run `rustfmt` on them; `rustup component add rustfmt` installs it";
        console.report(Diagnostic::new(Level::Warning, "export-format", message).help(help));
        source
    });
    console.emit(&formatted)?;
    let tests = all.iter().map(|exported| exported.suite.cases.len()).sum();
    console.say(format!(
        "exported {} of {}",
        counted(tests, "test"),
        counted(all.len(), "function")
    ));
    Ok(())
}
