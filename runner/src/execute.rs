//! Runs cases on a target, several at a time.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use orthodox_cases::Case;
use orthodox_reports::{Accuracy, CaseResult, CommandResult, Skip};

use crate::confirm::Confirmations;
use crate::judge::{Finding, Judgement};
use crate::plan::{Plan, Profile};
use crate::targets::{Connection, Release, Target, TargetError, interrupt};

/// Plans, replays and judges one case.
pub(crate) fn try_case(
    connection: &mut dyn Connection,
    profile: &Profile,
    case: &Case,
    confirmations: &Confirmations,
) -> Result<Judgement, TargetError> {
    let mut judgement = replay_and_judge(connection, profile, case, confirmations)?;
    judgement.add_trial_results(case, profile);
    Ok(judgement)
}

fn replay_and_judge(
    connection: &mut dyn Connection,
    profile: &Profile,
    case: &Case,
    confirmations: &Confirmations,
) -> Result<Judgement, TargetError> {
    let plan = match Plan::new(case, profile) {
        Ok(plan) => plan,
        Err(skip) => return Ok(Judgement::skipped(skip)),
    };
    match connection.replay_hastily(&plan.tapes()) {
        Err(_) if plan.tapes().iter().any(|tape| connection.was_never_sent(tape)) => {
            let release = match connection.release() {
                Release::BeforeStamp => "an earlier release",
                Release::This | Release::Other => "another release",
            };
            let reason = format!("the transcript is from {release}, and lacks this case's tapes");
            Ok(Judgement::skipped(Skip { reason, gap: true }))
        }
        transcripts => confirmations.judge(connection, &plan, &transcripts?),
    }
}

impl Judgement {
    pub(crate) fn into_result(self, case: &Case, seconds: f64) -> CaseResult {
        CaseResult {
            id: case.id.clone(),
            status: self.status(),
            outcome: None,
            seconds,
            about: case.about.clone(),
            rules: case.rules.iter().map(|rule| rule.id().into()).collect(),
            skip: self.skip.filter(|_| self.findings.is_empty()),
            findings: self.findings.into_iter().map(Into::into).collect(),
            open: self.open.into_iter().map(Into::into).collect(),
        }
    }
}

/// What the caller of [`execute`] decides case by case.
pub(crate) trait Supervisor: Send {
    /// A reason not to run the case.
    fn skip(&self, _case: &Case) -> Option<Skip> {
        None
    }

    /// Hears each result as it comes. It may end the run, and say why.
    fn finished(&mut self, _result: &mut CaseResult) -> ControlFlow<String> {
        ControlFlow::Continue(())
    }
}

/// Lets every case run.
impl Supervisor for () {}

/// The results of some cases.
#[derive(Default)]
pub(crate) struct Executed {
    /// Sorted by id.
    pub(crate) cases: Vec<CaseResult>,
    pub(crate) accuracy: BTreeMap<String, Accuracy>,
    pub(crate) commands: BTreeMap<String, CommandResult>,
    /// The findings of the cases that fail the run, by id, for diagnosis.
    pub(crate) failures: BTreeMap<String, Vec<Finding>>,
    /// Why the supervisor or the user ended the run early.
    pub(crate) stopped: Option<String>,
    /// How the target was lost on the way.
    pub(crate) lost: Option<TargetError>,
}

/// Runs `cases` in `jobs` threads, each with a connection of its own.
pub(crate) fn execute(
    target: &dyn Target,
    profile: &Profile,
    cases: &[&Case],
    jobs: usize,
    supervisor: &mut dyn Supervisor,
) -> Executed {
    let (next, confirmations) = (AtomicUsize::new(0), Confirmations::default());
    let shared = Mutex::new((Executed::default(), supervisor));
    let lock = || shared.lock().expect("no job panics");
    let job = || -> Result<(), TargetError> {
        let mut connection = target.connect()?;
        while let Some(case) =
            cases.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !interrupt::requested())
        {
            let start = Instant::now();
            let skip = lock().1.skip(case);
            let mut judgement = match skip {
                Some(skip) => Judgement::skipped(skip),
                None => try_case(&mut *connection, profile, case, &confirmations)?,
            };
            let accuracy = std::mem::take(&mut judgement.accuracy);
            let commands = std::mem::take(&mut judgement.commands);
            let findings = judgement.findings.clone();
            let mut result = judgement.into_result(case, start.elapsed().as_secs_f64());

            let (executed, supervisor) = &mut *lock();
            for (entry, accuracy) in accuracy {
                executed.accuracy.entry(entry.name().into()).or_default().absorb(accuracy);
            }
            for (entry, command) in commands {
                executed.commands.entry(entry.name().into()).or_default().absorb(command);
            }
            if let ControlFlow::Break(why) = supervisor.finished(&mut result) {
                executed.stopped.get_or_insert(why);
                next.store(cases.len(), Ordering::Relaxed);
            }
            if result.fails() && result.status.is_failure() {
                executed.failures.insert(result.id.clone(), findings);
            }
            executed.cases.push(result);
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        for _ in 0..jobs.min(cases.len()) {
            scope.spawn(|| {
                if let Err(error) = job() {
                    next.store(cases.len(), Ordering::Relaxed);
                    lock().0.lost.get_or_insert(error);
                }
            });
        }
    });

    let (mut executed, _) = shared.into_inner().expect("no job panics");
    executed.cases.sort_by(|a, b| a.id.cmp(&b.id));
    if executed.cases.len() == cases.len() {
        (executed.stopped, executed.lost) = (None, None);
    } else if interrupt::requested() {
        (executed.stopped, executed.lost) = (Some("interrupted".into()), None);
    }
    executed
}

/// One job for each core.
pub(crate) fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
