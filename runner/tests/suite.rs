//! Every shipped case on the built-in implementation, each as a test of its own.

fn main() -> std::process::ExitCode {
    orthodox::test_main(orthodox::Builtin::desktop)
}
