//! `cargo cp completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::console::Console;
use crate::error::Result;

#[derive(clap::Args)]
pub struct Args {
    shell: Shell,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(
        args.shell,
        &mut super::Cli::command(),
        "cargo-cp",
        &mut script,
    );
    console.emit(&String::from_utf8_lossy(&script))
}
