//! The `orthodox` binary.

fn main() -> std::process::ExitCode {
    orthodox::cli_main()
}
