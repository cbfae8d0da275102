//! Runs cases on a target, several at a time.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use orthodox_cases::Case;
use orthodox_reports::{
    Accuracy, BETWEEN_CASES, CaseResult, CommandResult, Finding as Reported, SURVIVES, Seen, Skip,
    Status, Symptom,
};

use crate::confirm::Confirmations;
use crate::judge::{Finding, Judgement, status_and_verb};
use crate::missing::missing_commands;
use crate::plan::{Plan, Profile};
use crate::pool::Pool;
use crate::retry::{self, RETRIES};
use crate::targets::{
    Connection, Incident, Recording, Release, Start, Target, TargetError, interrupt,
};

/// Plans, replays and judges one case.
pub(crate) fn try_case(
    connection: &mut dyn Connection,
    profile: &Profile,
    case: &Case,
    confirmations: &Confirmations,
) -> Result<Judgement, TargetError> {
    let mut judgement = replay_and_judge(connection, profile, case, confirmations)?;
    judgement.add_trial_results(case, profile);
    if judgement.findings.is_empty() && judgement.skip.as_ref().is_some_and(|skip| skip.gap) {
        judgement.unshrinkable.extend(missing_commands(case, profile));
    }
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
    let recording = profile.description.access.recording;
    match (connection.replay(&plan.tapes(), Start::Cheap), recording) {
        (Err(_), Some(Recording { release, ends_cleanly: true })) if release != Release::This => {
            let release = if release == Release::BeforeStamp {
                "an earlier release"
            } else {
                "another release"
            };
            let reason = format!("the transcript is from {release}, and lacks this case's tapes");
            Ok(Judgement::skipped(Skip { reason, gap: true }))
        }
        (transcripts, _) => confirmations.judge(connection, (&case.id, &plan), &transcripts?),
    }
}

impl Judgement {
    pub(crate) fn into_result(self, case: &Case, seconds: f64) -> CaseResult {
        let findings = self.reported_findings();
        CaseResult {
            seconds,
            about: case.about.clone(),
            rules: case.rules.iter().map(|rule| rule.id().into()).collect(),
            open: self.open.into_iter().map(Into::into).collect(),
            ..result_of(&case.id, findings, self.skip)
        }
    }
}

fn result_of(id: &str, findings: Vec<Reported>, skip: Option<Skip>) -> CaseResult {
    let worst = findings.iter().map(|finding| finding.status).max();
    CaseResult {
        id: id.into(),
        status: worst.unwrap_or(if skip.is_some() { Status::Skip } else { Status::Pass }),
        outcome: None,
        departure: None,
        seconds: 0.0,
        about: String::new(),
        rules: Vec::new(),
        skip: skip.filter(|_| findings.is_empty()),
        findings,
        open: Vec::new(),
    }
}

/// The target's crashes and hangs outside any case, if it had any.
pub(crate) fn between_cases(target: &dyn Target) -> Option<CaseResult> {
    let finding = |Incident { breakdown, moment, detail, times, of }| {
        let (status, verb) = status_and_verb(breakdown);
        Reported {
            rule: SURVIVES.into(),
            call: "(no call)".into(),
            status,
            symptom: Symptom::Breakdown,
            message: format!("seen {times} of {of} times: the target {verb} {moment}; it {detail}"),
            seen: Some(Seen { times, of, varying: Vec::new() }),
            ..Reported::default()
        }
    };
    let findings = Vec::from_iter(target.incidents().into_iter().map(finding));
    if findings.is_empty() { None } else { Some(result_of(BETWEEN_CASES, findings, None)) }
}

/// What the caller of [`execute`] decides case by case.
pub(crate) trait Supervisor: Send {
    /// A reason not to run the case.
    fn skip(&self, _case: &Case) -> Option<Skip> {
        None
    }

    /// Whether a known failure seems to have got worse, which garbage values may make it seem.
    fn suspects(&self, _result: &CaseResult) -> bool {
        false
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
    /// What a reader should know of how they were run.
    pub(crate) notes: Vec<String>,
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
    let job = |connection: &mut dyn Connection| -> Result<(), TargetError> {
        while let Some(case) =
            cases.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !interrupt::requested())
        {
            let start = Instant::now();
            let skip = lock().1.skip(case);
            let mut judgement = match skip {
                Some(skip) => Judgement::skipped(skip),
                None => try_case(connection, profile, case, &confirmations)?,
            };
            let accuracy = std::mem::take(&mut judgement.accuracy);
            let commands = std::mem::take(&mut judgement.commands);
            let findings = judgement.findings.clone();
            let mut result = judgement.into_result(case, start.elapsed().as_secs_f64());
            if lock().1.suspects(&result) {
                // Garbage often stays the same within one process.
                let mut connection = target.connect()?;
                let retry = |_| try_case(&mut *connection, profile, case, &confirmations);
                count_repeats(&mut result, (0..RETRIES).map(retry).collect::<Result<_, _>>()?);
            }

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
            if result.fails() && findings.iter().any(|finding| finding.status.is_failure()) {
                executed.failures.insert(result.id.clone(), findings);
            }
            executed.cases.push(result);
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let jobs = jobs.min(cases.len());
        let ended = Pool::new(scope, target, jobs).map(0..jobs, |connection, _| {
            job(connection).inspect_err(|_| next.store(cases.len(), Ordering::Relaxed))
        });
        lock().0.lost = ended.and_then(|jobs| jobs.into_iter().collect::<Result<(), _>>()).err();
    });

    let (mut executed, supervisor) = shared.into_inner().expect("no job panics");
    if executed.cases.len() == cases.len() {
        (executed.stopped, executed.lost) = (None, None);
    } else if interrupt::requested() {
        (executed.stopped, executed.lost) = (Some("interrupted".into()), None);
    }
    if let Some(mut result) = between_cases(target) {
        // No case is left to stop before.
        _ = supervisor.finished(&mut result);
        executed.cases.push(result);
    }
    executed.cases.sort_by(|a, b| a.id.cmp(&b.id));
    executed.notes.extend(target.harm_of_reloading().map(|harm| {
        format!(
            "The library went wrong when Orthodox loaded it again in a used process: {harm}. That \
             came back in {RETRIES} of {RETRIES} repeats and never in a new process, so it is not \
             held against the library, and later cases got new processes."
        )
    }));
    executed
}

fn count_repeats(result: &mut CaseResult, retries: Vec<Judgement>) {
    let retries = Vec::from_iter(retries.iter().map(Judgement::reported_findings));
    for finding in result.findings.iter_mut().filter(|finding| finding.seen.is_none()) {
        let seen = retry::seen(finding, &retries);
        retry::record(finding, seen);
    }
}

/// One job for each core.
pub(crate) fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
