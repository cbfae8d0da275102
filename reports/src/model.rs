//! The results of a run, as `results.json` stores them.
//!
//! Rules and calls are text here, so that a file from another release still opens whole.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::commands::CommandResult;
use crate::float::{Number, as_number};
use crate::stored::StoredFault;

/// The version of `results.json` that this release writes.
pub const FORMAT: u32 = 1;

/// The id of the result that a run gains if its target crashes or hangs outside any case.
pub const BETWEEN_CASES: &str = "orthodox.between_cases";
/// The rule that such a target breaks. Like the next, it is about the target as a whole.
pub const SURVIVES: &str = "target.survives";
/// The rule that a target breaks by lacking a matrix command.
pub const EXPORTS: &str = "target.exports";

/// One run of some cases on one target. Every form of output is made from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    /// See [`FORMAT`].
    pub format: u32,
    /// What was tested.
    pub target: TargetInfo,
    /// What it was tested with.
    #[serde(default)]
    pub suite: SuiteInfo,
    /// How the run was made.
    #[serde(default)]
    pub run: RunInfo,
    /// The error of each command, by entry point.
    #[serde(default)]
    pub accuracy: BTreeMap<String, Accuracy>,
    /// The cases that were run, sorted by id.
    pub cases: Vec<CaseResult>,
    /// The table of commands, by entry point. Results from the first release have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub commands: Option<BTreeMap<String, CommandResult>>,
    /// The faults and then the warnings, gravest first. Absent where the run was not diagnosed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub faults: Option<Vec<StoredFault>>,
    /// Sentences on how the target was tested.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// That no case was judged, and what is probably wrong. It makes the exit status 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

/// The identity and limits of a target.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TargetInfo {
    /// As given to `--target`.
    pub name: String,
    /// `GL_VENDOR`, or empty.
    pub vendor: String,
    /// `GL_RENDERER`, or empty.
    pub renderer: String,
    /// `GL_VERSION`, or empty.
    pub version: String,
    /// The names in `GL_EXTENSIONS`.
    pub extensions: Vec<String>,
    /// Each reported limit, by its `GL_…` name.
    pub limits: BTreeMap<String, i32>,
    /// Entry points, strings and queries that it ought to have and lacks.
    pub missing: Vec<String>,
}

/// The cases that a run chose from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SuiteInfo {
    /// The release of Orthodox.
    pub version: String,
    /// A hash of the case files' content.
    pub hash: String,
    /// Whether these are the cases that ship with that release.
    pub shipped: bool,
    /// How many cases the files hold.
    pub cases: usize,
}

/// The circumstances of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RunInfo {
    /// The command that repeats it, word by word.
    pub command: Vec<String>,
    /// The variables of its environment that choose or configure a driver.
    pub environment: BTreeMap<String, String>,
    /// How many cases the filters chose, before sharding.
    pub selected: usize,
    /// Which share of those this is.
    pub shard: Option<Shard>,
    /// Why the run stopped before its last case, if it did.
    pub partial: Option<String>,
    /// Its wall-clock time.
    pub seconds: f64,
    /// The baseline that it was held against.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<BaselineInfo>,
}

/// The baseline of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct BaselineInfo {
    /// The file's name.
    pub file: String,
    /// The ids in it that name no case of the suite.
    pub unknown: Vec<String>,
}

/// Shard `index` of `count`, from 1: every `count`th selected case in id order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// The K of `--shard K/N`.
    pub index: usize,
    /// The N of `--shard K/N`.
    pub count: usize,
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// A command's error, in single-precision ULPs of its terms' magnitude.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Accuracy {
    /// How many calls were measured.
    pub calls: u64,
    /// The largest error of any element.
    #[serde(with = "as_number")]
    pub worst: f64,
    /// The sum over the calls of each one's largest error.
    #[serde(with = "as_number")]
    pub total: f64,
}

impl Accuracy {
    /// Takes in further measurements.
    pub fn absorb(&mut self, other: Accuracy) {
        self.calls += other.calls;
        self.worst = self.worst.max(other.worst);
        self.total += other.total;
    }
}

/// How a case ended, whatever a baseline expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Status {
    /// Every observation is within its allowance.
    Pass,
    /// Harmful where the specification does not settle it, or too loosely bounded to judge.
    Warn,
    /// A rule is broken.
    Fail,
    /// The case needs what the target lacks.
    Skip,
    /// The target died or answered nonsense.
    Crash,
    /// The target hung.
    Timeout,
}

impl Status {
    pub(crate) const ALL: [Status; 6] =
        [Status::Pass, Status::Warn, Status::Fail, Status::Crash, Status::Timeout, Status::Skip];

    /// Whether it is `Fail`, `Crash` or `Timeout`.
    pub fn is_failure(self) -> bool {
        matches!(self, Status::Fail | Status::Crash | Status::Timeout)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Pass => "Pass",
            Status::Warn => "Warn",
            Status::Fail => "Fail",
            Status::Skip => "Skip",
            Status::Crash => "Crash",
            Status::Timeout => "Timeout",
        })
    }
}

/// How a status compares with the baseline and the flake list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    /// It fails as the baseline says.
    ExpectedFail,
    /// It fails, and the baseline does not list it so.
    Regression,
    /// It does better than the baseline says.
    UnexpectedImprovement,
    /// It would fail the run, but the flake list names it.
    KnownFlake,
}

/// The result of one case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    /// The case id.
    pub id: String,
    /// How it ended.
    pub status: Status,
    /// How that compares with what was expected. [`Expectations`](crate::Expectations) sets it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outcome: Option<Outcome>,
    /// Why it is a regression, where its status does not show that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departure: Option<String>,
    /// Its wall-clock time.
    #[serde(default)]
    pub seconds: f64,
    /// The case's `about`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub about: String,
    /// The ids in the case's `rules`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<String>,
    /// Why it was skipped.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub skip: Option<Skip>,
    /// What made it warn, fail, crash or time out.
    #[serde(default)]
    pub findings: Vec<Finding>,
    /// What the target did where the specification is open.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<OpenPoint>,
}

/// The reason for a skip.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Skip {
    /// What was missing.
    pub reason: String,
    /// True if the case applies to the target and still could not run, which leaves the verdict
    /// incomplete. False if it tests a feature that the target does not claim.
    pub gap: bool,
}

/// What a target did at one open point.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OpenPoint {
    /// The rule id.
    pub rule: String,
    /// The call that reached it.
    pub call: String,
    /// A short phrase, the same for the same behaviour: "left the matrix unchanged".
    pub behaviour: String,
}

/// One of the two replays of a case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pass {
    /// The state is read after every call.
    #[default]
    Stepwise,
    /// The state is read only at the end.
    Blind,
}

/// What sort of observation a finding is about.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Symptom {
    /// An error code is missing, wrong or unasked for.
    Error,
    /// The mode, the active unit or a depth is wrong.
    State,
    /// The top of a stack is wrong.
    Matrix,
    /// A query in the case gave wrong values.
    #[default]
    Answer,
    /// A call wrote too much or too little.
    Extent,
    /// The allowance is too wide to reject anything.
    Inconclusive,
    /// The target crashed or hung.
    Breakdown,
    /// The target lacks the function.
    Missing,
}

/// One difference between a target and the oracle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// The id of the rule that it breaks.
    pub rule: String,
    /// The call that it follows, as in C.
    pub call: String,
    /// `Warn`, `Fail`, `Crash` or `Timeout`.
    #[serde(default = "failed")]
    pub status: Status,
    /// Where `rule` is about a way of calling (a list, a direct-state form), the rules of the
    /// commands called that way. A fault under one of those would explain this finding too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<String>,
    /// The replay that showed it.
    #[serde(default)]
    pub pass: Pass,
    /// What sort of observation was wrong.
    #[serde(default)]
    pub symptom: Symptom,
    /// The difference in one sentence.
    #[serde(default)]
    pub message: String,
    /// The usual mistake that fits the observation, if one does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// How many of the case's calls had been made.
    #[serde(default)]
    pub position: usize,
    /// The last few of those calls.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<String>,
    /// The numbers, for a numeric finding.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numbers: Option<Numbers>,
    /// How often it came back, if its case was retried.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen: Option<Seen>,
}

/// How a finding fared over several replays of its case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seen {
    /// How many showed it.
    pub times: usize,
    /// How many there were.
    pub of: usize,
    /// The indices of the observed values that were not the same each time.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub varying: Vec<usize>,
}

impl Default for Finding {
    fn default() -> Finding {
        Finding {
            rule: String::new(),
            call: String::new(),
            status: Status::Fail,
            related: Vec::new(),
            pass: Pass::default(),
            symptom: Symptom::default(),
            message: String::new(),
            cause: None,
            position: 0,
            calls: Vec::new(),
            numbers: None,
            seen: None,
        }
    }
}

impl Finding {
    /// Whether some replays of its case did not show it.
    pub fn is_sporadic(&self) -> bool {
        self.seen.as_ref().is_some_and(|seen| seen.times < seen.of)
    }

    /// The name of the function that it follows.
    pub(crate) fn entry_point(&self) -> &str {
        self.call.split_once('(').map_or(&*self.call, |(name, _)| name).trim()
    }
}

fn failed() -> Status {
    Status::Fail
}

/// A usual mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// Rows and columns are swapped.
    Transposed,
    /// The product is M·C.
    MultipliedOnTheLeft,
    /// The result is M alone.
    Replaced,
    /// Nothing changed.
    Ignored,
    /// The angle was read as radians.
    Radians,
    /// The rotation goes the other way.
    ReversedRotation,
    /// The axis was used at its given length.
    AxisNotNormalized,
    /// Another stack or unit was changed or reported.
    OtherStack,
    /// Depth is mapped to 0…1 and not −1…1.
    ZeroToOneDepth,
    /// The command took effect although it had to fail.
    RunDespiteError,
    /// The result is right to a few digits only.
    TooFewBits,
}

/// Expected and observed values. Sixteen are a matrix in column-major order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Numbers {
    /// What they are: "modelview matrix", or the query.
    pub subject: String,
    /// The oracle's values.
    pub expected: Vec<Number>,
    /// The target's values.
    pub observed: Vec<Number>,
    /// How far each may be from the expected one.
    pub allowance: Vec<Number>,
    /// The indices of the wrong ones.
    pub wrong: Vec<usize>,
}
