//! `cargo cp`, as installed from the package `cp-cli`.

fn main() -> std::process::ExitCode {
    cargo_cp::main()
}
