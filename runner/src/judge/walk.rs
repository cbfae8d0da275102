//! Follows one pass through its transcript, call by call.

use std::collections::HashMap;

use orthodox_cases::{Call, Command, Rule, enums};
use orthodox_oracle::{Blame, Oracle, Outcome};
use orthodox_reports::{Pass, Skip, Status, Symptom};

use super::echo::Mistake;
use super::flags::{Flags, Lapse};
use super::record::Difference;
use super::top::Sighting;
use super::{Judgement, Replies};
use crate::plan::{Plan, Stretch};
use crate::probe::Item;
use crate::replay::{Observation, Reply, Transcript};

static UNREAD: Observation = Observation { result: 0, underrun: false, cells: Vec::new() };

/// Why a walk ends before its tape does.
pub(super) enum Stop {
    /// The replies ran out.
    CutShort,
    /// The oracle no longer knows the target's state.
    Lost,
}

/// What a pass saw, for the next one to compare with.
pub(super) struct Seen<'a> {
    pub(super) cut_short: bool,
    /// See [`Judgement::judged`].
    pub(super) judged: usize,
    /// Whether the state kept in step with the oracle's to the end.
    pub(super) is_sound: bool,
    /// What the case's own queries gave, `glGetError` apart.
    answers: Vec<&'a Observation>,
    /// What each call of the probe last gave.
    pub(super) snapshot: Vec<&'a Observation>,
    /// By lineage.
    pub(super) sightings: HashMap<u64, Sighting>,
}

/// The calls since the last checkpoint.
#[derive(Default)]
pub(super) struct Window {
    pub(super) calls: usize,
    pub(super) blame: Blame,
    /// The last line that has a bearing on the stacks.
    pub(super) line: Option<usize>,
    pub(super) undefined: Option<(Rule, usize)>,
    /// Whether a command had to fail.
    pub(super) has_failure: bool,
}

pub(super) struct Walk<'a, 'j> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) pass: Pass,
    pub(super) replies: Replies<'a>,
    pub(super) judgement: &'j mut Judgement,
    pub(super) oracle: Oracle<'a>,
    pub(super) flags: Flags,
    pub(super) window: Window,
    /// How many calls have been made.
    pub(super) position: usize,
    pub(super) seen: Seen<'a>,
    /// In the blind pass, the stepwise one. An observation with the same bits shares its verdict.
    pub(super) earlier: Option<&'j Seen<'a>>,
    pub(super) mistake: Option<Mistake>,
    /// The selectors that were wrong at the last checkpoint, and what they read as.
    pub(super) miscounted: Vec<(Item, f64)>,
}

impl Seen<'_> {
    /// Whether the blind pass saw the same bits, so that only its errors are left to judge.
    fn agrees_with(&self, plan: &Plan, blind: &Transcript) -> bool {
        let queries = plan.script.lines.iter().filter(|line| line.call.entry().answers());
        let answers = queries.zip(&blind.replies).filter_map(|(line, reply)| match reply {
            Reply::Call(observation) if line.call.command() != Command::ReadError => {
                Some(observation)
            }
            _ => None,
        });
        let probe = blind.replies.iter().rev().find_map(|reply| match reply {
            Reply::Probe(changes) => {
                Some(changes.iter().map(|(at, observation)| (*at, observation)))
            }
            _ => None,
        });
        let snapshot =
            self.snapshot.iter().copied().enumerate().filter(|(_, seen)| **seen != UNREAD);
        answers.eq(self.answers.iter().copied()) && probe.is_some_and(|probe| probe.eq(snapshot))
    }
}

impl<'a, 'j> Walk<'a, 'j> {
    pub(super) fn stepwise(
        plan: &'a Plan,
        transcript: &'a Transcript,
        judgement: &'j mut Judgement,
    ) -> Self {
        let snapshot = vec![&UNREAD; plan.profile.probe.calls.len()];
        Walk {
            plan,
            pass: Pass::Stepwise,
            replies: Replies(transcript.replies.iter()),
            judgement,
            oracle: Oracle::new(&plan.profile.capabilities, &plan.script.absent),
            flags: Flags::default(),
            window: Window::default(),
            position: 0,
            seen: Seen {
                cut_short: false,
                judged: 0,
                is_sound: true,
                answers: Vec::new(),
                snapshot,
                sightings: HashMap::new(),
            },
            earlier: None,
            mistake: None,
            miscounted: Vec::new(),
        }
    }

    pub(super) fn blind(
        plan: &'a Plan,
        transcript: &'a Transcript,
        earlier: &'j Seen<'a>,
        judgement: &'j mut Judgement,
    ) -> Self {
        let mut walk = Walk {
            pass: Pass::Blind,
            earlier: Some(earlier),
            ..Walk::stepwise(plan, transcript, judgement)
        };
        if earlier.agrees_with(plan, transcript) {
            walk.oracle = Oracle::without_numbers(&plan.profile.capabilities, &plan.script.absent);
        }
        walk
    }

    pub(super) fn run(mut self) -> Seen<'a> {
        let plan = self.plan;
        let end = plan.stretches(self.pass).try_for_each(|stretch| match stretch {
            Stretch::Call(index, line) => self.call(index, &line.call),
            Stretch::Checkpoint(..) => self.checkpoint(),
        });
        self.seen.cut_short = matches!(end, Err(Stop::CutShort));
        self.seen.is_sound &= end.is_ok();
        self.seen
    }

    pub(super) fn report(&mut self, difference: Difference) {
        let about_state =
            matches!(difference.symptom, Symptom::Error | Symptom::State | Symptom::Matrix);
        self.seen.is_sound &= !(about_state && difference.status == Status::Fail);
        self.judgement.add(self.plan, self.pass, self.position, difference);
    }

    pub(super) fn line(&self, index: usize) -> &'a Call {
        &self.plan.script.lines[index].call
    }

    fn call(&mut self, index: usize, call: &Call) -> Result<(), Stop> {
        let Outcome { raised, answer, blame, undefined } =
            self.oracle.step(call).expect("the script was accepted by the same machine");
        self.position = index + 1;
        self.window.calls += 1;
        self.window.blame = blame.over(self.window.blame);
        self.window.line = blame.stacks.map(|_| index).or(self.window.line);
        self.window.undefined = self.window.undefined.or(undefined.map(|rule| (rule, index)));
        for raised in &raised {
            self.flags.raise(*raised, index);
            self.window.has_failure |= !raised.optional;
        }
        if !call.entry().answers() {
            return Ok(());
        }
        let observation = self.replies.call().ok_or(Stop::CutShort)?;
        if self.window.undefined.is_some() {
            return Ok(());
        }
        if call.command() == Command::ReadError {
            return self.read_error(observation.result, !raised.is_empty());
        }
        let earlier = self.earlier.and_then(|earlier| earlier.answers.get(self.seen.answers.len()));
        self.seen.answers.push(observation);
        if let Some(answer) = answer.filter(|_| earlier != Some(&observation)) {
            self.check_answer(call, &answer, observation);
        }
        Ok(())
    }

    fn read_error(&mut self, code: u32, in_primitive: bool) -> Result<(), Stop> {
        if in_primitive {
            if code != enums::NO_ERROR {
                let message =
                    format!("it returned {} between Begin and End, not 0", enums::text(code));
                self.report(Difference::new(Rule::BeginGeterror, Symptom::Error, message));
                return Err(Stop::Lost);
            }
            return Ok(());
        }
        self.excuse(&[code])?;
        match self.flags.read(code) {
            Some(lapse) => self.report_lapse(lapse),
            None => Ok(()),
        }
    }

    /// Ends the walk at the two codes that are no fault of the matrix commands.
    pub(super) fn excuse(&mut self, codes: &[u32]) -> Result<(), Stop> {
        if codes.contains(&enums::OUT_OF_MEMORY) {
            let why = "the target raised GL_OUT_OF_MEMORY, after which its state is undefined";
            self.report(Difference {
                rule: Rule::ErrorOnlyListed,
                ..Difference::inconclusive(why)
            });
        } else if codes.contains(&enums::INVALID_FRAMEBUFFER_OPERATION)
            && !self.plan.profile.capabilities.has_frame
        {
            let reason = "the target's context has no framebuffer".into();
            self.judgement.skip = Some(Skip { reason, gap: true });
        } else {
            return Ok(());
        }
        Err(Stop::Lost)
    }

    pub(super) fn report_lapse(&mut self, lapse: Lapse) -> Result<(), Stop> {
        let name = enums::error_text;
        let (due, message) = match lapse {
            Lapse::Missing(due) => {
                (Some(due), format!("expected {}, but no error was raised", due.raised.codes))
            }
            Lapse::Wrong(due, code) => {
                (Some(due), format!("expected {}, but got {}", due.raised.codes, name(code)))
            }
            Lapse::Overwritten(due, code) => (
                Some(due),
                format!("expected {}, but got only the later {}", due.raised.codes, name(code)),
            ),
            Lapse::Unexpected(code) => (None, format!("expected no error, but got {}", name(code))),
        };
        let line = due.map(|due| due.line).or(self.window.line);
        let command = line.or(self.position.checked_sub(1)).map(|line| self.line(line).command());
        let rule = match due {
            Some(due) => due.raised.rule,
            None if self.position == 0 => Rule::ErrorFirst,
            None => self.window.blame.error.unwrap_or(Rule::ErrorOnlyListed),
        };
        let difference = Difference { line, ..Difference::new(rule, Symptom::Error, message) };
        let own_error = matches!(rule, Rule::ListZero | Rule::BeginCalllist | Rule::DsaBadUnit);
        let mut difference = match (lapse, command) {
            // The stepwise pass saw each error raised, so here it is the flag that lost it.
            (Lapse::Overwritten(..), _) if self.pass == Pass::Blind => {
                Difference { rule: Rule::ErrorSequence, ..difference }.under(Rule::ErrorFirst)
            }
            (Lapse::Unexpected(_), _) if self.pass == Pass::Blind => {
                Difference { rule: Rule::ErrorOnlyListed, line: None, ..difference }
            }
            _ if self.pass == Pass::Blind => Difference { rule: Rule::ErrorFirst, ..difference },
            (Lapse::Overwritten(..), _) => {
                Difference { related: vec![Rule::ErrorFirst], ..difference }
            }
            // A query shares its checkpoint with other calls only in an open list.
            (Lapse::Unexpected(_), Some(Command::Get)) if self.window.calls > 1 => {
                Difference { related: vec![Rule::ListImmediate], ..difference }
            }
            (Lapse::Unexpected(_), _) => difference,
            (_, Some(Command::RunList)) if rule == Rule::BeginCalllist => {
                Difference { related: vec![Rule::BeginCommands], ..difference }
            }
            _ if own_error => difference,
            (_, Some(Command::RunList)) => difference.under(Rule::ListErrors),
            (_, Some(Command::NamedMatrix(_))) if rule != Rule::BeginCommands => {
                difference.under(Rule::DsaErrors)
            }
            _ => difference,
        };
        if let (Lapse::Missing(_), Some(Command::RunList)) = (lapse, command) {
            // The command may never have reached the list.
            difference.related.extend([Rule::ListCompile, Rule::ListCompiled]);
        }
        self.report(difference);
        // Probes show the selectors and the stacks. Nothing shows what else a command got wrong.
        match command {
            Some(
                Command::Matrix(_)
                | Command::NamedMatrix(_)
                | Command::SelectMode
                | Command::SelectUnit,
            )
            | Some(Command::Get | Command::GetIndexed) => Ok(()),
            _ => Err(Stop::Lost),
        }
    }
}
