//! The GL calls that are kept, and the little of GL's state that the code can see.

use foldhash::HashMap;
use orthodox_cases::limits::CALLS;
use orthodox_cases::{Call, Command, Entry, enums};
use orthodox_oracle::{Oracle, Refusal, Written, reference_targets};

use super::Problem;
use super::memory::Accesses;
use super::number::{Number, Numeric};
use super::value::Unknown;
use crate::import::Summary;
use crate::import::translate::{NEWER_PRIMITIVES, is_unmodelled_stack};

/// What it costs, in steps, that the oracle follows one call exactly.
const ORACLE_STEPS: usize = 50;

/// A Begin that is left out with its End, if no kept call comes between them.
pub(super) struct HeldBegin {
    pub(super) call: Result<Call, Unknown>,
    pub(super) line: u32,
    /// How many doubts it came under.
    pub(super) doubts: usize,
}

#[derive(Clone, Copy, Default)]
enum ListBase {
    #[default]
    Zero,
    Set(Option<u32>),
}

#[derive(Default)]
pub(super) struct Recorder {
    pub(super) summary: Summary,
    /// Whether calls are passed over that the summary has counted before.
    pub(super) is_repeating: bool,
    pub(super) accesses: Accesses,
    /// Whether the text has asked for the address of a matrix command.
    pub(super) has_looked_up_matrices: bool,
    /// Each with its line.
    calls: Vec<(Call, u32)>,
    /// The oracle that answers the code's queries, with how many calls it has had.
    oracle: Option<(Oracle<'static>, usize)>,
    /// How many reference targets have been tried for it.
    targets_tried: usize,
    /// Whether each query is kept, by its entry point and its enum.
    queries: HashMap<(Entry, u32), bool>,
    pub(super) begin: Option<HeldBegin>,
    has_begun: bool,
    is_recording: bool,
    has_matrix_lists: bool,
    /// The last list that is in use.
    last_list: u32,
    list_base: ListBase,
    /// For each `glPushAttrib`, the list base if it saved that.
    saved_bases: Vec<Option<ListBase>>,
    /// Whether a list sets the base, which then depends on when that is called.
    is_base_listed: bool,
}

impl Recorder {
    pub(super) fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    /// It differs whenever a query, or `glGenLists`, might give something new.
    pub(super) fn state(&self) -> (usize, u32) {
        (self.calls.len(), self.last_list)
    }

    pub(super) fn finish(self) -> (Vec<(Call, u32)>, Summary) {
        let is_telling = self.calls.iter().any(|(call, _)| call.command() != Command::ReadError);
        (if is_telling { self.calls } else { Vec::new() }, self.summary)
    }

    /// Counts a call that the text makes.
    pub(super) fn count(&mut self, name: &str, is_left_out: bool) {
        if !self.is_repeating {
            self.summary.calls += 1;
            if is_left_out {
                self.summary.leave_out(name);
            }
        }
    }

    pub(super) fn keep(&mut self, call: Call, line: u32) -> Result<(), Problem> {
        if self.calls.len() == CALLS {
            let cause = format!("the code makes more matrix calls than the limit of {CALLS}");
            return Err(Problem { line, cause });
        }
        match call.command() {
            Command::SelectMode | Command::NamedMatrix(_) if is_unmodelled_stack(call.word(0)) => {
                let cause =
                    format!("the oracle does not model the stack {}", enums::text(call.word(0)));
                return Err(Problem { line, cause });
            }
            Command::OpenList => {
                self.is_recording = true;
                self.last_list = self.last_list.max(call.word(0));
            }
            Command::CloseList => self.is_recording = false,
            Command::SaveAttribs if !self.is_recording => {
                let saves = call.word(0) & enums::LIST_BIT != 0;
                self.saved_bases.push(saves.then_some(self.list_base));
            }
            Command::RestoreAttribs if !self.is_recording => {
                self.list_base = self.saved_bases.pop().flatten().unwrap_or(self.list_base);
            }
            _ => self.has_matrix_lists |= self.is_recording && call.entry().is_compiled(),
        }
        self.calls.push((call, line));
        Ok(())
    }

    /// Whether it asks for an error, or for the state of the matrices: a report's fault may lie there.
    pub(super) fn is_kept_query(&mut self, call: &Call) -> bool {
        if !matches!(call.command(), Command::Get | Command::GetIndexed) {
            return true;
        }
        *self.queries.entry((call.entry(), call.word(0))).or_insert_with(|| {
            let name = enums::text(call.word(0));
            ["MATRI", "STACK_DEPTH", "GL_ACTIVE_TEXTURE"].iter().any(|part| name.contains(part))
                && orthodox_oracle::evaluate(std::slice::from_ref(call), 1).is_ok()
        })
    }

    /// The values that the last call writes, if every target would agree on them, and the steps spent.
    pub(super) fn answer(&mut self) -> (Vec<f64>, usize) {
        let (query, _) = self.calls.last().expect("a query was kept");
        let (mut values, mut work) = (Vec::new(), 0);
        if enums::text(query.word(0)).starts_with("GL_MAX_") {
            return (values, work);
        }
        loop {
            let Some((oracle, given)) = &mut self.oracle else {
                let Some(target) = reference_targets()[..3].get(self.targets_tried) else { break };
                (self.oracle, self.targets_tried) =
                    (Some((Oracle::new(target, &[]), 0)), self.targets_tried + 1);
                continue;
            };
            let Some((call, _)) = self.calls.get(*given) else { break };
            (*given, work) = (*given + 1, work + ORACLE_STEPS);
            match oracle.step(call) {
                // A limit that it has passed is the same for every target.
                Err(Refusal::Beyond(_)) => (self.oracle, self.targets_tried) = (None, usize::MAX),
                Err(_) => self.oracle = None,
                Ok(expected) if *given == self.calls.len() => {
                    let answer = expected.answer.filter(|answer| answer.open.is_none());
                    if let Some(Written::Cells(_, cells)) = answer.map(|answer| answer.output) {
                        values.extend(cells.iter().map(|cell| cell.value));
                    }
                }
                Ok(_) => {}
            }
        }
        (values, work)
    }

    /// Says whether it holds the Begin back. A second one before the End is a fault, and is kept.
    pub(super) fn hold_begin(&mut self, mut begin: HeldBegin) -> bool {
        let is_second = std::mem::replace(&mut self.has_begun, true);
        // Two Begins in doubt are likely to be the branches of one `if`.
        let is_alternative =
            begin.doubts > 0 && self.begin.as_ref().is_some_and(|held| held.doubts > 0);
        if is_second && !is_alternative {
            return false;
        }
        if let Ok(call) = &mut begin.call
            && NEWER_PRIMITIVES.contains(&call.word(0))
        {
            *call = Call::new(Entry::Begin, &[enums::POINTS]);
        }
        self.begin = Some(begin);
        true
    }

    /// At an End, says whether its Begin was still held back. `doubted` is why it may not be called.
    pub(super) fn drop_begin(&mut self, doubted: Option<Unknown>, doubts: usize) -> bool {
        self.has_begun = false;
        let Some(held) = self.begin.take() else { return false };
        if let Some(unknown) = doubted
            && doubts > held.doubts
        {
            self.begin = Some(HeldBegin { call: Err(unknown), ..held });
        }
        true
    }

    pub(super) fn has_matrix_lists(&self) -> bool {
        self.has_matrix_lists
    }

    /// A case need not reserve its lists, so it takes the numbers that a driver would give.
    pub(super) fn reserve_lists(&mut self, count: Option<Number>) -> Option<Number> {
        let first = self.last_list.checked_add(1)?;
        self.last_list = self.last_list.checked_add(count?.whole()?.try_into().ok()?)?;
        Some(Number::Whole(Numeric::Unsigned(32), first.into()))
    }

    pub(super) fn list_base(&self) -> Option<u32> {
        match self.list_base {
            ListBase::Zero => Some(0),
            ListBase::Set(base) => base.filter(|_| !self.is_base_listed),
        }
    }

    pub(super) fn set_list_base(&mut self, base: Option<Number>) {
        self.is_base_listed |= self.is_recording;
        self.list_base = ListBase::Set(base.and_then(Number::whole).map(|base| base as u32));
    }
}
