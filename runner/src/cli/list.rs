//! `orthodox list`.

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use orthodox_cases::{Rule, Standing};

use super::select::Selection;

#[derive(clap::Args)]
pub(super) struct Args {
    /// List the rules instead: id, standing, how many chosen cases test it, section and sentence
    #[arg(long)]
    rules: bool,
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    let suite = args.selection.load()?;
    let cases = args.selection.share(&args.selection.choose(&suite)?);
    let mut out = BufWriter::new(std::io::stdout().lock());
    if args.rules {
        for rule in Rule::ALL {
            let count = cases.iter().filter(|case| case.rules.contains(rule)).count();
            let standing = if rule.standing() == Standing::Required { "required" } else { "open" };
            writeln!(out, "{rule}\t{standing}\t{count}\t{}\t{}", rule.section(), rule.sentence())?;
        }
    } else {
        cases.iter().try_for_each(|case| writeln!(out, "{}", case.id))?;
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}
