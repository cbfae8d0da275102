//! `orthodox reproduce`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, anyhow, bail};
use orthodox_cases::{Case, Rule, suggestion};
use orthodox_reports::{Pass, printable, spare_inputs, write_atomically};

use super::select::find_case;
use super::target::TargetArgs;
use crate::diagnose::{CaseRun, Failure, find_failures};
use crate::judge::trial_result;
use crate::reproduce::{Setting, reproduce};
use crate::targets::interrupt;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The id of a case that fails, or a file that holds just one case
    case: String,
    /// Case files, or folders of them [default: the shipped suite]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    target: TargetArgs,
    /// Write the program here [default: standard output]
    #[arg(long, value_name = "FILE.c")]
    out: Option<PathBuf>,
    /// Show the finding under this rule [default: the case's first]
    #[arg(long, value_name = "ID", value_parser = rule)]
    rule: Option<Rule>,
}

fn rule(id: &str) -> Result<Rule, String> {
    Rule::with_id(id).ok_or_else(|| {
        let ids = Rule::ALL.iter().map(|rule| rule.id());
        format!("there is no such rule (`orthodox list --rules` has them){}", suggestion(id, ids))
    })
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    let reach = args.target.reach().context(
        "cutting a case down needs a live target, and a transcript holds only the answers to earlier tapes",
    )?;
    let inputs = [args.paths.clone(), vec![args.case.clone().into()], args.target.files()].concat();
    args.out.iter().try_for_each(|out| spare_inputs(out, &inputs))?;
    let case = find_case("reproduce", &args.case, &args.paths)?;
    interrupt::install();
    let target = args.target.open()?;
    let mut connection = target.connect()?;
    let mut profile = args.target.discover(&mut *connection, false)?;
    let mut run = find_failures(&mut *connection, &profile, &case, Pass::Blind)?;
    if let Some(fault) = trial_result(&case, &profile).filter(|_| run.failures.is_empty()) {
        // The case fails by its observer's trial, whose calls are otherwise never made again.
        let trial = Case::of_calls(String::new(), fault.calls.clone(), &[]);
        profile.observers.faults.clear();
        run = find_failures(&mut *connection, &profile, &trial, Pass::Blind)?;
    }
    let failure = args.choose(&case, run)?;

    let setting = Setting { name: args.target.name(), reach, timeout: args.target.timeout() };
    let program = reproduce(&mut *connection, &profile, (&case, failure), &setting)?
        .map_err(|why| anyhow!("`{}` fails, but a program could not show it: {why}", case.id))?;
    match &args.out {
        Some(path) => write_atomically(path, program)?,
        None => io::stdout().write_all(program.as_bytes())?,
    }
    Ok(ExitCode::SUCCESS)
}

impl Args {
    fn choose(&self, case: &Case, run: CaseRun) -> anyhow::Result<Failure> {
        let (id, name) = (&case.id, self.target.name());
        let target = printable(&name);
        let rules: Vec<_> = run.failures.iter().map(|it| it.finding.rule.id()).collect();
        let is_wanted = |it: &Failure| self.rule.is_none_or(|rule| rule == it.finding.rule);
        match (run.failures.into_iter().find(is_wanted), run.skip) {
            (Some(failure), _) => Ok(failure),
            (None, _) if !rules.is_empty() => {
                bail!("`{id}` fails on {target} only under {}", rules.join(", "))
            }
            (None, Some(reason)) => bail!("`{id}` is skipped on {target}: {reason}"),
            (None, None) => {
                bail!("`{id}` does not fail on {target}, so there is nothing to reproduce")
            }
        }
    }
}
