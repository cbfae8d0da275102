//! The command line.

mod agent;
mod info;
mod worker;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(name = "orthodox", version)]
enum Cli {
    Info(info::Args),
    Agent(agent::Args),
    #[command(hide = true)]
    Worker(worker::Args),
}

/// The whole of the `orthodox` binary.
#[doc(hidden)]
pub fn cli_main() -> ExitCode {
    let result = match Cli::parse() {
        Cli::Info(args) => info::main(args),
        Cli::Agent(args) => agent::main(args),
        Cli::Worker(args) => worker::main(args),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
