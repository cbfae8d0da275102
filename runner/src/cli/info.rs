//! `orthodox info`.

use std::io::{self, Write};
use std::process::ExitCode;

use orthodox_cases::Feature;
use orthodox_reports::{printable, public_target_name};

use super::target::TargetArgs;
use crate::plan::Profile;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    target: TargetArgs,
    /// Print the target as results.json holds it
    #[arg(long)]
    json: bool,
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    let name = args.target.name();
    let profile =
        args.target.open().and_then(|target| args.target.discover(&mut *target.connect()?, false));
    let mut out = io::stdout().lock();
    if args.json {
        writeln!(
            out,
            "{}",
            serde_json::to_string_pretty(&profile?.info(&public_target_name(&name)))?
        )?;
        return Ok(ExitCode::SUCCESS);
    }
    if let Ok(profile) = &profile {
        write_profile(&mut out, &name, profile)?;
    }
    // The list helps most when the target did not start.
    let platforms = args.target.platforms().unwrap_or_else(|error| format!("unknown: {error}"));
    write_list(&mut out, "drivers on this machine", platforms.lines())?;
    profile?;
    Ok(ExitCode::SUCCESS)
}

fn write_profile(out: &mut impl Write, name: &str, profile: &Profile) -> io::Result<()> {
    let info = profile.info(name);
    let target = &profile.capabilities;
    let facts = [
        ("target", info.name),
        ("vendor", info.vendor),
        ("renderer", info.renderer),
        ("version", info.version),
        ("extensions", info.extensions.len().to_string()),
        (
            "pixels",
            if target.has_frame { "can be read back" } else { "cannot be read back" }.into(),
        ),
    ];
    for (label, text) in facts {
        writeln!(out, "{label}: {}", printable(if text.is_empty() { "(none)" } else { &text }))?;
    }
    let offered = Feature::ALL.iter().filter(|&&f| f != Feature::Any && target.offers(f));
    write_list(out, "features", offered.map(|f| format!("{}: {}", f.key(), f.provider())))?;
    write_list(out, "limits", info.limits.iter().map(|(name, value)| format!("{name}: {value}")))?;
    write_list(out, "missing", info.missing.iter())?;
    let faults = profile.observers.faults.iter();
    write_list(
        out,
        "faulty observers",
        faults.map(|it| format!("{}: {}", it.observer, it.message)),
    )?;
    write_list(out, "notes", profile.notes.iter())
}

fn write_list(
    out: &mut impl Write,
    title: &str,
    items: impl Iterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    let mut items = items.peekable();
    writeln!(out, "{title}:{}", if items.peek().is_none() { " none" } else { "" })?;
    items.try_for_each(|item| writeln!(out, "  {}", printable(item.as_ref())))
}
