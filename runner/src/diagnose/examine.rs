//! Works out from a shrunk failure which call is at fault, and what must happen for it to show.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Rule, Stack};
use orthodox_reports::{Cause, Pass, Symptom};

use super::Failure;
use super::key::{FaultKey, Kind, Part, Subject, Topic};
use super::shader::{Shown, chooses_shader};
use super::shrink::{Shrinker, has_list};
use super::steps::{Offence, Reading, Step, draws, moves_pixels, reads_pipeline};
use crate::judge::Finding;
use crate::plan::{Item, Profile};

/// What a shrunk failure shows.
#[derive(Clone, Debug)]
pub(crate) struct Blame {
    pub(crate) key: FaultKey,
    /// The index of the call at fault.
    pub(crate) line: Option<usize>,
    /// For a fault of order, whether the state must be read after that call, and not before it.
    pub(super) is_pending: bool,
    /// The usual mistakes that would give its wrong matrix. `None` if any might.
    pub(super) possible: Option<Vec<Cause>>,
}

impl Blame {
    fn new(kind: Kind, subject: Subject, line: Option<usize>) -> Blame {
        Blame { key: FaultKey::new(kind, subject), line, is_pending: false, possible: None }
    }

    /// The one definition of the same fault.
    pub(super) fn is_same_fault(&self, other: &Blame) -> bool {
        let allows =
            |vague: &Blame, cause| vague.possible.as_ref().is_none_or(|it| it.contains(&cause));
        let mistakes_agree = match (self.key.cause, other.key.cause) {
            (Some(cause), None) => allows(other, cause),
            (None, Some(cause)) => allows(self, cause),
            (own, other) => own == other,
        };
        // A usual mistake that many commands make is the same in each of them.
        let is_shared = [self, other].iter().any(|it| it.key.subject == Subject::Commands)
            && self.key.cause.is_some_and(|cause| other.key.cause == Some(cause));
        let subject = if is_shared { other.key.subject } else { self.key.subject };
        mistakes_agree && FaultKey { cause: other.key.cause, subject, ..self.key } == other.key
    }

    fn on(self, stack: Option<Stack>) -> Blame {
        Blame { key: self.key.on(stack), ..self }
    }

    /// For the findings that need no shrinking: the trials have isolated them.
    pub(super) fn of_observer(finding: &Finding, profile: &Profile) -> Option<Blame> {
        let fault =
            profile.observers.faults.iter().find(|it| it.observer.rule() == finding.rule)?;
        let line = fault.calls.len().checked_sub(1);
        Some(Blame::new(Kind::Observer(finding.rule), Subject::Context, line))
    }
}

impl Shrinker<'_> {
    /// Brings a failure that has been cut down to its plainest form, and says what that shows.
    pub(super) fn examine(&mut self) -> Blame {
        self.make_plain();
        self.start_stage();
        self.rule_out_chance();
        self.bring_out_mistake();
        let mut blame = self.blame();
        if let Some(subject) = self.generalize(&blame) {
            let stand_in = blame.line.map(|line| self.best().calls[line].command());
            self.cut();
            self.make_plain();
            blame = self.blame();
            // Shrinking on may have found that an earlier call is at fault.
            let op = |command: Command| command.matrix_op().ok_or(command);
            if blame.line.map(|line| op(self.best().calls[line].command())) == stand_in.map(op) {
                blame.key.subject = subject;
            }
        }
        blame
    }

    fn blame(&mut self) -> Blame {
        let steps = self.steps();
        let Failure { calls, finding, .. } = self.best().clone();
        let Some(last) = finding.position.checked_sub(1) else {
            return Blame::new(Kind::Initial(finding.rule), Subject::Context, None);
        };
        let line = finding.line.unwrap_or(last);
        let of = |kind, line: usize| {
            let call = &calls[line];
            let subject =
                if draws(call) { Subject::Drawing } else { Subject::Function(call.entry()) };
            Blame::new(kind, subject, Some(line))
        };
        if finding.rule == Rule::InputUnchanged {
            return of(Kind::WrittenInput, line);
        }
        if calls[..=last].iter().any(|call| call.command() == Command::ChangeThread) {
            return Blame::new(Kind::Thread, Subject::Context, Some(line));
        }
        if calls[..=last].iter().any(|call| call.context() > 0) {
            return Blame::new(Kind::Contexts, Subject::Context, Some(line));
        }
        let last_of = |command| calls[..=last].iter().rposition(|it| it.command() == command);
        let is_in_lists_way = has_list(&calls) && finding.symptom != Symptom::Error;
        let by_names = last_of(Command::RunLists).or(last_of(Command::SetListBase));
        if let Some(at) = by_names.filter(|_| is_in_lists_way) {
            return Blame::new(Kind::ListNames, Subject::Context, Some(at));
        }
        let is_seen_in_use = reads_pipeline(&calls[line])
            && matches!(finding.symptom, Symptom::Answer | Symptom::Extent)
            && finding.rule != Rule::GetClamp
            && steps[line].error.is_none();

        if let Some(blame) = beyond_fixed_vertices(self.best(), line).filter(|_| is_seen_in_use) {
            return blame;
        }
        if let Some(change) = change_between_draws(&calls[..line]).filter(|_| is_seen_in_use) {
            let stack = steps[..=change].iter().rev().find_map(|step| step.stack);
            let list = calls.iter().rposition(|call| call.command().runs_lists());
            let stack = stack.or(steps.iter().rev().find_map(|step| step.stack));
            return of(Kind::Stale, list.filter(|_| steps[change].in_list).unwrap_or(change))
                .on(stack);
        }
        if has_list(&calls[..=last]) {
            let is_listed = |at: &usize| steps[*at].in_list && !reads_pipeline(&calls[*at]);
            let is_in_primitive = |at: &usize| steps[*at].in_primitive && !draws(&calls[*at]);
            let culprit = match finding.symptom {
                Symptom::Breakdown => (0..=last).rfind(is_in_primitive),
                _ => Some(line).filter(is_listed),
            };
            let culprit = culprit.or((0..=last).rfind(is_listed)).unwrap_or(line);
            let in_primitive = (0..=last).any(|at| is_in_primitive(&at));
            return of(Kind::Listed { in_primitive }, culprit);
        }
        let illegal = (0..=last).rfind(|&at| steps[at].error.is_some());
        let is_about_flags = finding.symptom == Symptom::Error
            && (finding.pass == Pass::Blind || finding.rule == Rule::ErrorFirst);
        match illegal {
            Some(illegal) if is_about_flags => {
                let is_later =
                    |at: &usize| *at > illegal && calls[*at].command() != Command::ReadError;
                return match (0..=last).rfind(is_later) {
                    Some(later) => of(Kind::Flags, later),
                    None => Blame::new(Kind::Flags, Subject::Context, Some(illegal)),
                };
            }
            Some(illegal) => {
                let at = match finding.symptom {
                    // The first has spoilt what the others then trip over.
                    Symptom::Breakdown => {
                        steps.iter().position(|it| it.error.is_some()).unwrap_or(illegal)
                    }
                    _ if steps[line].error.is_some() => line,
                    _ => illegal,
                };
                let offence = steps[at].offence().unwrap_or(Offence::Own);
                return match (offence, calls[at].command(), finding.raised) {
                    // A query that reads another unit's stack does not find that this one has none.
                    (Offence::NoStack, Command::Get, Some(_)) => {
                        of(answer(&calls[at]), at).on(Some(Stack::Texture(0)))
                    }
                    (.., Some(NO_ERROR)) => of(Kind::Unreported(offence), at),
                    (.., Some(_)) => of(Kind::Misreported(offence), at),
                    _ if finding.symptom == Symptom::Breakdown => of(Kind::Unreported(offence), at),
                    _ => of(Kind::Unchecked(offence), at),
                };
            }
            None => {}
        }
        if finding.pass == Pass::Blind && finding.symptom != Symptom::Breakdown {
            match self.out_of_order() {
                Some((line, is_pending)) => {
                    return Blame { is_pending, ..of(Kind::Unordered, line) };
                }
                None if !is_seen_in_use => return of(Kind::Unordered, line),
                None => {}
            }
        }
        match finding.symptom {
            Symptom::Breakdown => of(Kind::Breakdown, line),
            Symptom::Error if steps[line].may_fail => of(Kind::Misreported(Offence::Own), line),
            Symptom::Error => of(Kind::Refusal, line),
            _ if is_seen_in_use && !self.ignores_initial_values(&calls) => {
                Blame::new(Kind::Applied(Topic::InitialValues), Subject::Drawing, Some(line))
            }
            _ if is_seen_in_use => applied(&calls[..=line], &steps),
            Symptom::Answer
                if finding.item.is_none() && answer(&calls[line]) == Kind::Answer(None) =>
            {
                of(Kind::Value(finding.rule), line)
            }
            Symptom::Answer | Symptom::Extent if finding.item.is_none() => {
                of(answer(&calls[line]), line).on(steps[line].stack)
            }
            _ if self.ask_lying_query() => self.blame_last_query(),
            _ => {
                let (part, stack) = match finding.item {
                    Some(Item::Mode) => (Part::Mode, None),
                    Some(Item::Unit) => (Part::Unit, None),
                    Some(Item::Top(stack) | Item::Depth(stack)) => (Part::Stacks, Some(stack)),
                    None => (Part::Stacks, None),
                };
                let misses = finding.cause == Some(Cause::OtherStack)
                    || stack.zip(steps[line].stack).is_some_and(|(seen, own)| seen != own);
                let stack = stack.and(steps[line].stack).or(stack).or(steps[line].stack);
                // A command that misses its stack may do so from each of them.
                let is_on_stack = part == Part::Stacks && !misses;
                let mut blame = of(Kind::Effect(part), line).on(stack.filter(|_| is_on_stack));
                (blame.key.cause, blame.possible) = (self.mistake(), self.possible_mistakes());
                blame
            }
        }
    }

    fn blame_last_query(&self) -> Blame {
        let line = self.best().calls.len() - 1;
        let query = &self.best().calls[line];
        Blame::new(answer(query), Subject::Function(query.entry()), Some(line))
            .on(self.steps()[line].stack)
    }
}

fn answer(query: &Call) -> Kind {
    let is_named = matches!(query.command(), Command::Get | Command::GetIndexed);
    Kind::Answer(is_named.then(|| Reading::of(query.word(0))).flatten().map(|(reading, _)| reading))
}

/// The blame for a wrong picture that needs a shader, or a command that moves pixels.
pub(super) fn beyond_fixed_vertices(failure: &Failure, line: usize) -> Option<Blame> {
    let calls = &failure.calls[..line];
    if let Some(at) = calls.iter().rposition(moves_pixels) {
        return Some(Blame::new(
            Kind::Applied(Topic::Pixels),
            Subject::Function(calls[at].entry()),
            Some(at),
        ));
    }
    let (shown, _) = Shown::by(failure)?;
    let choices = calls.iter().skip_while(|it| !draws(it)).filter(|it| chooses_shader(it));
    let (topic, at) = match change_between_draws(calls) {
        Some(change) if choices.count() > 0 => (Topic::ShaderRebound, Some(change)),
        Some(change) => (Topic::ShaderAgain, Some(change)),
        None => (Topic::Shader(shown), calls.iter().rposition(chooses_shader)),
    };
    Some(Blame::new(Kind::Applied(topic), Subject::Drawing, at.or(Some(line))))
}

pub(super) fn starts_a_draw(call: &Call) -> bool {
    draws(call) && !matches!(call.command(), Command::Vertex | Command::EndPrimitive)
}

/// The last change of a matrix between two draws.
fn change_between_draws(calls: &[Call]) -> Option<usize> {
    // Reading pixels makes a target prepare its state as a draw does.
    let first = calls
        .iter()
        .position(|call| starts_a_draw(call) || call.command() == Command::ReadFrame)?;
    let last = calls.iter().rposition(starts_a_draw)?;
    let changes = |call: &Call| call.command().matrix_op().is_some() || call.command().runs_lists();
    (first..last).rfind(|&at| changes(&calls[at]))
}

/// Each call that is left is needed, so the rarest says what the matrices are wrongly applied to.
fn applied(calls: &[Call], steps: &[Step]) -> Blame {
    use Command::*;
    let find = |command| calls.iter().rposition(|call| call.command() == command);
    let enabled = |names: &[u32]| {
        calls
            .iter()
            .rposition(|it| it.command() == (Switch { on: true }) && names.contains(&it.word(0)))
    };
    let stack = steps[..calls.len()].iter().rev().find_map(|step| step.stack);
    let sender = calls.iter().rposition(draws);
    let setter = match calls[calls.len() - 1].command() {
        GetPlane => find(SetClipPlane),
        GetLight => find(SetLight),
        GetTexGen => find(SetTexGenPlane),
        _ => None,
    };
    if let Some(setter) = setter {
        let subject = Subject::Function(calls[setter].entry());
        return Blame::new(Kind::Applied(Topic::Stored), subject, Some(setter));
    }
    let has_texture_matrix = steps.iter().any(|step| matches!(step.stack, Some(Stack::Texture(_))));
    let topics = [
        (Topic::Restored, find(RestoreAttribs)),
        (Topic::Selection, find(SetSelectBuffer)),
        (Topic::Fog, enabled(&[FOG])),
        (Topic::PointSize, find(SetPointAttenuation).or(find(SetPointSize))),
        (Topic::Spot, find(SetLightNumber)),
        (Topic::NormalLength, enabled(&[NORMALIZE, RESCALE_NORMAL])),
        (Topic::Clipping, find(SetClipPlane)),
        (Topic::TexGen, enabled(&[TEXTURE_GEN_S, TEXTURE_GEN_T, TEXTURE_GEN_R, TEXTURE_GEN_Q])),
        (Topic::Lighting, enabled(&[LIGHTING])),
        (Topic::TextureMatrix, sender.filter(|_| has_texture_matrix)),
        (Topic::GivenCoordinates, find(SetTexCoord).or(find(SetUnitTexCoord))),
        (Topic::Texturing, enabled(&[TEXTURE_2D])),
        // Beside a matrix, the viewport is only there to see it by.
        (Topic::Viewport, find(SetViewport).or(find(SetDepthRange)).filter(|_| stack.is_none())),
    ];
    let found = topics.into_iter().find(|(_, line)| line.is_some());
    let (topic, line) = found.unwrap_or((Topic::Position, sender.or(find(WindowPos))));
    let blame = Blame::new(Kind::Applied(topic), Subject::Drawing, line.or(Some(calls.len() - 1)));
    blame.on(stack.filter(|_| topic == Topic::Position))
}
