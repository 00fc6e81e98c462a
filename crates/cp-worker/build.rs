//! This build script is also the worker program, and leaves a copy of itself for the macro to
//! start. Stable cargo has no other way for a dependency to supply a program.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    cp_z3::serve_if_worker();
    println!("cargo::rerun-if-changed=build.rs");
    let directory = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let program = directory.join(format!("cp-z3-worker{}", env::consts::EXE_SUFFIX));
    // A file that an editor is running cannot be overwritten, but can be replaced.
    let _ = fs::remove_file(&program);
    let this = env::current_exe()?;
    fs::hard_link(&this, &program).or_else(|_| fs::copy(&this, &program).map(drop))?;
    println!("cargo::rustc-env=CP_WORKER_PROGRAM={}", program.display());
    if let Some(directory) = cp_z3::LIBRARY_DIRECTORY {
        println!("cargo::rustc-env=CP_Z3_DIRECTORY={directory}");
    }
    Ok(())
}
