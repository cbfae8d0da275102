//! Which ways of seeing a target's state can be trusted, and what is wrong with the others.

use std::collections::{BTreeMap, BTreeSet};

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Case, Command, Entry, Limit, Rule, Stack};
use orthodox_oracle::Line;
use orthodox_reports::Status;

use super::view::Viewer;
use crate::replay::Op;

/// What the trials before the cases found. The default is a target with nothing to route round.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Observers {
    pub(crate) faults: Vec<ObserverFault>,
    /// The query names that no entry point answers rightly.
    pub(crate) unanswered: BTreeSet<u32>,
    /// Stacks that the probe leaves out, though their query works for another unit.
    pub(crate) unreadable: BTreeSet<Stack>,
    /// Stacks whose commands all land on another, with the function that should have chosen them.
    pub(crate) misdirected: BTreeMap<Stack, Entry>,
    /// What puts a new context into the state that it should have started in.
    pub(crate) setup: Vec<Op>,
    /// Whether the frame has several samples in a pixel. Then the set-up starts by turning that off.
    pub(crate) is_multisampled: bool,
    /// How to see the matrices that no query reports.
    pub(crate) viewer: Option<Viewer>,
}

/// One way of seeing what a target does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Observer {
    /// One `glGet` function with one name.
    Query(Call),
    GetError,
    /// The error flags, where no illegal call sets one.
    ErrorFlags,
    RasterPosition,
    Feedback,
    /// `glClear` with `glReadPixels`.
    Frame,
    /// Points in the frame, sent by this command.
    Points(Command),
}

/// An observer that failed its trial.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ObserverFault {
    pub(crate) observer: Observer,
    pub(crate) status: Status,
    /// What the last of `calls` did.
    pub(crate) message: String,
    /// The calls that show it on a fresh context.
    pub(crate) calls: Vec<Call>,
}

/// The rules of the cases that are about `glGet` itself.
const QUERY_RULES: [Rule; 16] = [
    Rule::QueryMode,
    Rule::QueryUnit,
    Rule::QueryDepth,
    Rule::QueryLimit,
    Rule::QueryMatrix,
    Rule::GetMatrix,
    Rule::GetTranspose,
    Rule::GetBoolean,
    Rule::GetInteger,
    Rule::GetFloat,
    Rule::GetClamp,
    Rule::GetFixed,
    Rule::GetBits,
    Rule::TexQuery,
    Rule::ProgramCurrent,
    Rule::DsaGet,
];

pub(super) fn is_about_queries(case: &Case) -> bool {
    case.rules.iter().any(|rule| QUERY_RULES.contains(rule))
}

impl Observer {
    /// The rule that all findings which follow from its fault are reported under.
    pub(crate) fn rule(&self) -> Rule {
        match self {
            Observer::Query(query) => match query.word(0) {
                MATRIX_MODE => Rule::QueryMode,
                ACTIVE_TEXTURE => Rule::QueryUnit,
                MODELVIEW_STACK_DEPTH..=TEXTURE_STACK_DEPTH
                | COLOR_MATRIX_STACK_DEPTH
                | CURRENT_MATRIX_STACK_DEPTH => Rule::QueryDepth,
                name if Limit::queried_by(name).is_some() => Rule::QueryLimit,
                _ => Rule::QueryMatrix,
            },
            Observer::GetError => Rule::ErrorFirst,
            Observer::ErrorFlags => Rule::ErrorReported,
            Observer::RasterPosition => Rule::ObserveRaster,
            Observer::Feedback => Rule::ObserveFeedback,
            Observer::Frame | Observer::Points(_) => Rule::ObservePixels,
        }
    }

    /// Whether `case` tests this observer, and does not merely use it. A case that names no rule is
    /// a user's or the fuzzer's, and is taken as it is written.
    pub(crate) fn is_tested_by(&self, case: &Case, lines: &[Line]) -> bool {
        match (self, case.rules.first()) {
            (_, None) => true,
            (Observer::Query(_), _) => {
                is_about_queries(case)
                    || lines.iter().all(|line| line.call.command() == Command::Get)
            }
            (_, Some(&first)) => first == self.rule(),
        }
    }
}

impl Observers {
    /// The part of the set-up that makes a point fill one pixel, and leaves the matrices alone.
    pub(crate) fn frame_setup(&self) -> &[Op] {
        &self.setup[..usize::from(self.is_multisampled)]
    }

    pub(crate) fn fault_of(&self, observer: &Observer) -> Option<&ObserverFault> {
        self.faults.iter().find(|fault| fault.observer == *observer)
    }

    pub(crate) fn trusts(&self, query: &Call) -> bool {
        let is_this =
            |fault: &ObserverFault| matches!(&fault.observer, Observer::Query(it) if it == query);
        !self.faults.iter().any(is_this)
    }

    /// The fault that spoils what `call` gives back. `sends` tells whether the case draws by a command.
    pub(crate) fn spoiling(
        &self,
        call: &Call,
        sends: impl Fn(Command) -> bool,
    ) -> Option<&ObserverFault> {
        let name = (call.command() == Command::Get).then(|| call.word(0));
        let spoils = |fault: &&ObserverFault| match &fault.observer {
            Observer::Query(query) => {
                subject(call) == subject(query)
                    && (query.entry() == call.entry() && query.word(0) == call.word(0)
                        || subject(query).is_some_and(|name| self.unanswered.contains(&name)))
            }
            Observer::GetError => call.command() == Command::ReadError,
            Observer::ErrorFlags => false,
            Observer::RasterPosition => matches!(
                name,
                Some(
                    CURRENT_RASTER_COLOR | CURRENT_RASTER_TEXTURE_COORDS..=CURRENT_RASTER_DISTANCE
                )
            ),
            Observer::Feedback => {
                call.command() == Command::SetRenderMode && !sends(Command::SetSelectBuffer)
            }
            Observer::Frame => call.command() == Command::ReadFrame,
            Observer::Points(command) => {
                let is_indexed = *command == Command::Draw && sends(Command::DrawIndexed);
                call.command() == Command::ReadFrame && (sends(*command) || is_indexed)
            }
        };
        let is_own =
            |fault: &&ObserverFault| matches!(&fault.observer, Observer::Query(it) if it == call);
        self.faults.iter().find(is_own).or_else(|| self.faults.iter().find(spoils))
    }

    /// The fault that explains a wrong answer to `call`, if that names a program matrix by index. No
    /// trial covers it: the plain query is meant to follow the mode, and so may be right by accident.
    /// But where no query that names its stack works, one more that is wrong is nothing new.
    pub(crate) fn explaining_indexed(&self, call: &Call) -> Option<&ObserverFault> {
        let is_indexed =
            call.command() == Command::GetIndexed && subject(call) == Some(CURRENT_MATRIX);
        let named = [MODELVIEW_MATRIX, PROJECTION_MATRIX, TEXTURE_MATRIX];
        let is_of_named = |fault: &&ObserverFault| matches!(&fault.observer, Observer::Query(query) if subject(query) == Some(named[0]));
        let none_works = named.iter().all(|name| self.unanswered.contains(name));
        self.faults.iter().find(is_of_named).filter(|_| is_indexed && none_works)
    }
}

/// The plain name of the state that a query reads, though it may ask by index or for a transpose.
fn subject(call: &Call) -> Option<u32> {
    let is_named = matches!(call.command(), Command::Get | Command::GetIndexed);
    Some(match is_named.then(|| call.word(0))? {
        TRANSPOSE_MODELVIEW_MATRIX | MODELVIEW_MATRIX_FLOAT_AS_INT_BITS => MODELVIEW_MATRIX,
        TRANSPOSE_PROJECTION_MATRIX | PROJECTION_MATRIX_FLOAT_AS_INT_BITS => PROJECTION_MATRIX,
        TRANSPOSE_TEXTURE_MATRIX | TEXTURE_MATRIX_FLOAT_AS_INT_BITS => TEXTURE_MATRIX,
        TRANSPOSE_COLOR_MATRIX => COLOR_MATRIX,
        TRANSPOSE_CURRENT_MATRIX | PROGRAM_MATRIX | TRANSPOSE_PROGRAM_MATRIX => CURRENT_MATRIX,
        PROGRAM_MATRIX_STACK_DEPTH => CURRENT_MATRIX_STACK_DEPTH,
        name => name,
    })
}

impl std::fmt::Display for Observer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Observer::Query(query) => query.fmt(f),
            Observer::GetError | Observer::ErrorFlags => Entry::GetError.fmt(f),
            Observer::RasterPosition => f.write_str("the raster position"),
            Observer::Feedback => f.write_str("feedback"),
            Observer::Frame => f.write_str("glClear with glReadPixels"),
            Observer::Points(Command::Draw) => f.write_str("drawing points from an array"),
            Observer::Points(_) => f.write_str("drawing points"),
        }
    }
}
