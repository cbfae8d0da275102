//! `orthodox worker`.

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn main(_: Args) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("not built yet")
}
