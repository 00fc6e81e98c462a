//! `cargo cp`.

fn main() -> std::process::ExitCode {
    cargo_cp::main()
}
