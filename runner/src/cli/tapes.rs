//! `orthodox tapes`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use orthodox_reports::{spare_inputs, write_atomically};

use super::select::Selection;
use crate::discover::{Assumption, NextTrip, Options, for_tapes, survey};
use crate::plan::Plan;
use crate::targets::{Ability, TapesFile, TranscriptFile};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// What the agent answered so far [default: none, so only ask what the target is]
    #[arg(long, value_name = "transcript:FILE", value_parser = transcript_path)]
    target: Option<PathBuf>,
    /// Leave out the tapes that the transcript has begun, to go on past a crash
    #[arg(long, requires = "target")]
    resume: bool,
    /// Plan for this version, with these extensions too; give `run` the same
    #[arg(long, env = "ORTHODOX_ASSUME", value_name = "TEXT")]
    assume: Option<Assumption>,
    #[command(flatten)]
    selection: Selection,
}

fn transcript_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = text.strip_prefix("transcript:").map(PathBuf::from);
    path.ok_or("tapes are planned from an agent's transcript; give transcript:FILE")
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    spare_inputs(&args.out, &[&args.selection.paths, args.target.as_slice()].concat())?;
    let suite = args.selection.load()?;
    let cases = args.selection.share(&args.selection.choose(&suite)?);
    let transcript = args.target.as_deref().map(TranscriptFile::open).transpose()?;
    let mut file =
        TapesFile::new(survey::for_tapes_file(), transcript.as_ref().filter(|_| args.resume));
    let (contents, next) = match transcript.as_ref() {
        None => ("the survey".into(), "pass the transcript to `orthodox tapes`"),
        Some(mut transcript) => {
            let options =
                Options { assumption: args.assume, spares_errors: args.selection.exclude_errors };
            let NextTrip { profile, trials, is_provisional } =
                for_tapes(&mut transcript, &options)?;
            file.packs = args.selection.quick && profile.description.can(Ability::Packing);
            trials.iter().for_each(|tape| file.add_trial(tape));
            for plan in cases.iter().filter_map(|case| Plan::new(case, &profile).ok()) {
                plan.tapes().into_iter().for_each(|tape| file.add(tape));
            }
            let ends_cleanly =
                profile.description.access.recording.is_some_and(|it| it.ends_cleanly);
            ensure!(
                !args.resume || file.tapes() > 0 || is_provisional || !ends_cleanly,
                "the transcript is finished, so there is nothing to resume. To test a new build, \
                 write the tapes without --resume, and replay them to a new transcript"
            );
            let next = match (args.resume, is_provisional) {
                (true, _) => "append the new transcript to the old",
                (false, true) => {
                    "pass the transcript to `orthodox tapes` for another trip, since this target's queries or claims cannot be taken at their word. Until then --filter 'query.*' keeps the trips short"
                }
                (false, false) => "pass the transcript to `orthodox run`",
            };
            (format!("{} of the cases' tapes", file.tapes()), next)
        }
    };
    write_atomically(&args.out, file.bytes())?;
    let out = args.out.display();
    writeln!(io::stderr(), "Wrote {contents} to {out}. Replay it with the agent, and {next}.")?;
    Ok(ExitCode::SUCCESS)
}
