//! States a fault in a sentence, from its evidence alone.

mod answer;
mod applied;
mod observer;

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, MatrixOp, Rule, Stack};
use orthodox_reports::{Cause, Harm, Numbers, Status, Symptom};

use super::extent::Extent;
use super::fault::Fault;
use super::key::{Kind, Subject};
use super::likeness::{is_imprecise, relative_error, telling};
use super::shader::Shown;
use super::shrink::LONG;
use super::steps::{Offence, Step, draws, moves_pixels, reads_pipeline, steps};
use crate::judge::Finding;
use crate::plan::{Item, Profile};

/// A call longer than this is named by its function alone.
const LONGEST_CALL: usize = 48;

struct Evidence<'a> {
    fault: &'a Fault,
    finding: &'a Finding,
    call: &'a Call,
    step: Step,
    /// The code of the error that the call is to raise, or else the last call that is to raise one.
    due: Option<u32>,
    extent: &'a Extent,
}

impl Fault {
    pub(super) fn title(&self, extent: &Extent, profile: &Profile) -> String {
        let (failure, finding) = (&self.failure, &self.failure.finding);
        capitalized(&match (self.blame.key.kind, self.blame.line) {
            (Kind::Observer(rule), _) => observer::of_trial(rule, finding, profile),
            (_, None) => observer::of_new_context(finding),
            (_, Some(line)) => {
                let steps = steps(&failure.calls, &profile.capabilities, &failure.absent);
                let (call, step) = (&failure.calls[line], steps[line]);
                let due =
                    step.error.or(steps.iter().rev().find_map(|it| it.error)).map(|it| it.code);
                let title = Evidence { fault: self, finding, call, step, due, extent }.title();
                match failure.calls.len() {
                    count if count > LONG => format!("in a run of {count} calls, {title}"),
                    _ => title,
                }
            }
        })
    }

    pub(super) fn harm(&self, profile: &Profile) -> Harm {
        let (failure, finding) = (&self.failure, &self.failure.finding);
        let steps = steps(&failure.calls, &profile.capabilities, &failure.absent);
        let is_query = self.blame.line.is_some_and(|line| failure.calls[line].entry().is_query());
        match self.blame.key.kind {
            Kind::Observer(Rule::ErrorReported | Rule::ErrorFirst) => Harm::IllegalCall,
            Kind::Observer(Rule::ObservePixels) => Harm::WrongResult,
            Kind::Observer(_) | Kind::Answer(_) | Kind::Value(_) => Harm::WrongAnswer,
            _ if steps.iter().any(|step| step.error.is_some()) => Harm::IllegalCall,
            _ if is_query && finding.status == Status::Fail => Harm::WrongAnswer,
            _ => Harm::WrongResult,
        }
    }
}

fn breakdown(finding: &Finding) -> &'static str {
    if finding.status == Status::Timeout { "hangs" } else { "crashes" }
}

/// What a message of the form "it did this" says, as a habit.
fn deed_in(finding: &Finding) -> Option<String> {
    let deed = finding.message.strip_prefix("it ")?;
    Some(match deed.split_once(' ')? {
        ("raised", rest) => format!("is refused with {}", rest.split(',').next()?),
        ("wrote", rest) if rest.starts_with("nothing") => "writes nothing".into(),
        ("wrote", rest) => format!("writes {}", rest.replace("and should write", "not")),
        ("returned", rest) => format!("returns {rest}"),
        _ => deed.into(),
    })
}

/// A GL name keeps its small letter.
fn capitalized(text: &str) -> String {
    match text.split_at_checked(1) {
        Some((first, rest)) if !text.starts_with("gl") => first.to_uppercase() + rest,
        _ => text.into(),
    }
}

fn kind_of(stack: Stack) -> &'static str {
    match stack {
        Stack::Modelview => "modelview",
        Stack::Projection => "projection",
        Stack::Color => "color",
        Stack::Texture(_) => "texture",
        Stack::Program(_) => "program",
    }
}

impl Evidence<'_> {
    fn title(&self) -> String {
        let (who, key) = (self.who(), self.fault.blame.key);
        match key.kind {
            Kind::Effect(_) => self.wrong_effect(),
            Kind::Answer(_) | Kind::Value(_) => self.answer(),
            Kind::Unreported(offence) | Kind::Misreported(offence) => {
                format!("{who} {}{}", self.deed(), self.place(offence))
            }
            Kind::Unchecked(offence) => {
                format!("{who}{} raises its error, and still takes effect", self.place(offence))
            }
            Kind::Flags if key.subject == Subject::Context => {
                "of several errors, glGetError does not give the first".into()
            }
            Kind::Flags => format!("{who} loses an earlier error that was not yet read"),
            Kind::Listed { in_primitive } => self.listed(in_primitive),
            Kind::Unordered if self.fault.blame.is_pending && draws(self.call) => {
                format!("{who} is drawn under a later matrix, unless the state is read in between")
            }
            Kind::Unordered if self.fault.blame.is_pending => {
                format!(
                    "a command that follows {who} goes wrong, unless the state is read in between"
                )
            }
            Kind::Unordered => {
                format!("{who} overtakes the commands before it, unless a query comes in between")
            }
            Kind::WrittenInput => {
                format!("{} writes to the const array that it is given", self.call.entry())
            }
            Kind::Stale => self.stale(),
            Kind::Contexts => format!("two contexts are not kept apart: {}", self.mishap()),
            Kind::Thread => format!("a context goes wrong on another thread: {}", self.mishap()),
            Kind::ListNames if self.call.command() == Command::SetListBase => {
                "glListBase changes which list glCallList runs".into()
            }
            Kind::ListNames => self.list_names(),
            Kind::Refusal if self.call.command().is_about_shaders() => {
                let name = Shown::by(&self.fault.failure).map_or("no matrix".into(), |it| it.1);
                format!(
                    "a shader that uses {name} does not build, and {} {}",
                    self.call.entry(),
                    self.deed()
                )
            }
            Kind::Applied(topic) => self.applied(topic),
            Kind::Refusal | Kind::Breakdown | Kind::Observer(_) | Kind::Initial(_) => {
                format!("{who} {}{}", self.deed(), self.depth())
            }
        }
    }

    /// The call at fault, with its arguments where they matter.
    fn who(&self) -> String {
        let (key, text) = (self.fault.blame.key, self.call.to_string());
        let minds_arguments = match self.call.command() {
            Command::Matrix(_) | Command::NamedMatrix(_) => {
                matches!(self.extent, Extent::Special) || self.step.offence() == Some(Offence::Own)
            }
            Command::Glu(_) => false,
            _ if moves_pixels(self.call) => false,
            _ => {
                !self.step.in_primitive
                    && !matches!(key.kind, Kind::Stale | Kind::Unordered | Kind::Applied(_))
            }
        };
        let begin =
            self.fault.failure.calls.iter().rfind(|it| it.command() == Command::BeginPrimitive);
        let is_short = text.len() <= LONGEST_CALL || self.call.entry().is_query();
        match (key.subject, self.call.command()) {
            (Subject::Commands | Subject::NamedCommands, _) => {
                format!("{} (like other commands)", self.call.entry())
            }
            (Subject::Drawing, command)
                if command == Command::RasterPos || command.sends_primitives() =>
            {
                self.call.entry().to_string()
            }
            (Subject::Drawing, _) => begin
                .filter(|_| self.finding.raised.is_some())
                .map_or("a primitive".into(), Call::to_string),
            _ if minds_arguments && is_short && !self.call.values().is_empty() => text,
            _ => self.call.entry().to_string(),
        }
    }

    /// What is seen of a fault that is in no one command.
    fn mishap(&self) -> String {
        match (self.finding.item, self.finding.symptom) {
            (Some(Item::Top(stack)), _) => format!("the {stack} matrix is wrong"),
            (Some(Item::Depth(stack)), _) => format!("the {stack} stack has the wrong depth"),
            (Some(Item::Mode), _) => "the matrix mode is wrong".into(),
            (Some(Item::Unit), _) => "the wrong texture unit is active".into(),
            _ if reads_pipeline(self.call) => "a draw uses the wrong matrices".into(),
            _ => format!("{} {}", self.call.entry(), self.deed()),
        }
    }

    fn list_names(&self) -> String {
        let calls = &self.fault.failure.calls;
        let has_base =
            calls.iter().any(|it| it.command() == Command::SetListBase && it.word(0) != 0);
        let place = if self.step.in_list { "in a display list, " } else { "" };
        let base = if has_base { " after glListBase" } else { "" };
        let kind = text(self.call.word(1));
        format!("{place}glCallLists does not run the lists that an array of {kind} names{base}")
    }

    /// What the call does wrong.
    fn deed(&self) -> String {
        let finding = self.finding;
        match (finding.symptom, finding.raised, self.due.map(error_text)) {
            (Symptom::Breakdown, ..) if finding.line == self.fault.blame.line => {
                breakdown(finding).into()
            }
            (Symptom::Breakdown, ..) if finding.status == Status::Crash => {
                "leads to a crash".into()
            }
            (Symptom::Breakdown, ..) => "leads to a hang".into(),
            (_, Some(NO_ERROR), Some(due)) => format!("does not raise {due}"),
            (_, Some(NO_ERROR), None) => "does not raise its error".into(),
            (_, Some(got), Some(due)) if self.due == Some(got) => match self.step.error {
                Some(_) => format!("makes a later call raise {due} too, after it fails"),
                None => format!("is refused with {due} after another call has failed"),
            },
            (_, Some(got), Some(due)) => format!("raises {}, not {due}", error_text(got)),
            (_, Some(got), None) => format!("is refused with {}", error_text(got)),
            (Symptom::Error, None, _) => "mishandles the error flags".into(),
            (.., Some(_)) => "raises its error, and still takes effect".into(),
            _ => self.effect(),
        }
    }

    fn wrong_effect(&self) -> String {
        let (who, stack) = (self.who(), self.step.stack);
        let arguments = match self.extent {
            Extent::GeneralAxis => " about a general axis",
            Extent::Special if self.call.to_string().len() > LONGEST_CALL => " for some arguments",
            _ => "",
        };
        let is_elsewhere = match self.finding.item {
            Some(Item::Top(other) | Item::Depth(other)) => Some(other) != stack,
            _ => false,
        };
        match stack {
            Some(stack) if self.finding.cause == Some(Cause::OtherStack) => {
                format!("{who} misses the {stack} stack, and changes another{arguments}")
            }
            Some(stack) if is_elsewhere => {
                format!("{who} on the {stack} stack also {}", self.deed())
            }
            Some(stack) if stack != Stack::Modelview => {
                format!("{who} {}{arguments} on the {stack} stack", self.deed())
            }
            _ => format!("{who} {}{arguments}{}", self.deed(), self.depth()),
        }
    }

    fn effect(&self) -> String {
        // Round numbers hide most of what goes wrong.
        let finding = match self.extent {
            Extent::Ordinary(finding) if telling(self.finding.cause).is_none() => finding,
            _ => self.finding,
        };
        match (finding.cause, finding.item, &finding.numbers) {
            (Some(cause), ..) => cause.phrase().into(),
            _ if finding.symptom == Symptom::Extent => {
                "makes the next query write too much or too little".into()
            }
            (_, Some(Item::Mode), _) => "leaves the wrong matrix mode".into(),
            (_, Some(Item::Unit), _) => "leaves the wrong texture unit active".into(),
            (_, Some(Item::Depth(stack)), _) => {
                format!("leaves the {} stack at the wrong depth", kind_of(stack))
            }
            (_, Some(Item::Top(stack)), _)
                if self.step.stack != Some(stack) && !self.step.in_list =>
            {
                format!("changes the {stack} matrix")
            }
            (_, Some(Item::Top(_)), None) => {
                "gives other bits than the same command did before".into()
            }
            (_, _, Some(numbers)) if numbers.expected.len() == 16 && finding.seen_by.is_none() => {
                match self.call.command().matrix_op() {
                    Some(MatrixOp::Push) => "does not copy the current matrix exactly".into(),
                    Some(MatrixOp::Pop) => "does not bring back the matrix that was pushed".into(),
                    _ => wrong_elements(finding, numbers, is_imprecise(self.finding)),
                }
            }
            (_, None, _) if finding.symptom != Symptom::Matrix => "gives the wrong result".into(),
            _ => "gives the wrong matrix".into(),
        }
    }

    /// For a push that goes wrong only after others.
    fn depth(&self) -> String {
        let is_push = |call: &&Call| call.command().matrix_op() == Some(MatrixOp::Push);
        match self.fault.failure.calls.iter().filter(is_push).count() {
            depth @ 2.. if is_push(&self.call) => format!(" at depth {depth}"),
            _ => String::new(),
        }
    }

    fn place(&self, offence: Offence) -> &'static str {
        match (offence, self.call.command().matrix_op(), self.due) {
            (Offence::InPrimitive, ..) => " between glBegin and glEnd",
            (Offence::NoStack, ..) => " on a texture unit that has no stack",
            (_, _, Some(STACK_OVERFLOW)) => " on a full stack",
            (_, Some(MatrixOp::Pop), Some(STACK_UNDERFLOW)) => " at the bottom of a stack",
            _ => "",
        }
    }

    fn stale(&self) -> String {
        let (who, matrix) = (self.who(), self.fault.blame.key.stack.map_or("", kind_of));
        match self.step.stack {
            Some(stack @ Stack::Texture(1..)) => format!(
                "{who} on the {stack} stack leaves a wrong texture matrix in use for drawing"
            ),
            _ => format!("{who} leaves the wrong {matrix} matrix in use for drawing"),
        }
    }

    fn listed(&self, in_primitive: bool) -> String {
        let (who, calls) = (self.who(), &self.fault.failure.calls);
        let opening = calls.iter().rfind(|call| call.command() == Command::OpenList);
        let executes = opening.is_some_and(|call| call.word(1) == COMPILE_AND_EXECUTE);
        let is_called = calls.iter().any(|call| call.command().runs_lists());
        let list = match (executes, is_called && self.call.entry().is_compiled()) {
            (true, _) => "under GL_COMPILE_AND_EXECUTE",
            (false, true) => "in a display list",
            (false, false) => "under GL_COMPILE",
        };
        let deed = match self.finding.symptom {
            Symptom::Answer if draws(self.call) => "is not drawn as it should be".into(),
            Symptom::Matrix | Symptom::State if !executes && !is_called => "takes effect".into(),
            _ if self.finding.rule == Rule::ListCapture => {
                "does not keep a copy of its array".into()
            }
            _ => self.deed(),
        };
        let place = if in_primitive { self.place(Offence::InPrimitive) } else { "" };
        format!("{list}, {who} {deed}{place}")
    }
}

fn wrong_elements(finding: &Finding, numbers: &Numbers, is_slight: bool) -> String {
    let is_negated = |&at: &usize| {
        (numbers.expected[at].0 + numbers.observed[at].0).abs()
            <= 1e-4 * numbers.expected[at].0.abs()
    };
    let which = match numbers.wrong[..] {
        [3, 7, 11, 15] => Some("the bottom row".into()),
        [12, 13, 14] => Some("the translation".into()),
        ref few if few.len() <= 3 => {
            Some(Vec::from_iter(few.iter().map(|at| format!("m[{at}]"))).join(", "))
        }
        _ => None,
    };
    match (
        relative_error(finding).filter(|&error| is_slight && is_imprecise(finding) && error > 0.0),
        which,
    ) {
        (_, Some(which)) if numbers.wrong.iter().all(is_negated) => {
            format!("gives {which} the wrong sign")
        }
        (Some(_), Some(which)) => format!("gets {which} slightly wrong"),
        (Some(error), None) => format!("is off by 1 part in {:.0}", 1.0 / error),
        (None, Some(which)) => format!("gets {which} wrong"),
        (None, None) if numbers.observed.iter().any(|it| !it.0.is_finite()) => {
            "gives NaN or infinity".into()
        }
        (None, None) => "gives the wrong matrix".into(),
    }
}
