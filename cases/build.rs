//! Rebuilds the crate when a case file changes, since the suite is embedded in it.

fn main() {
    println!("cargo::rerun-if-changed=suite");
}
