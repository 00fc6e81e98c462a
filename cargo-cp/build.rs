//! Lets the installed command find a Z3 that is not where the system's loader looks.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=DEP_CP_Z3_DIRECTORY");
    if let Ok(directory) = env::var("DEP_CP_Z3_DIRECTORY")
        && env::var_os("CARGO_CFG_UNIX").is_some()
    {
        // `-Wl,` would split a path at its commas.
        for argument in ["-Xlinker", "-rpath", "-Xlinker", &directory] {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
}
