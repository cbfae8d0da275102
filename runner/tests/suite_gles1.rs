//! Every shipped case on the built-in implementation as OpenGL ES 1.1.

fn main() -> std::process::ExitCode {
    orthodox::test_main(orthodox::Builtin::gles1)
}
