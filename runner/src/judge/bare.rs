//! Judges calls as a C program must: from their arguments alone, and never from what the target
//! reported earlier, since the program will also run on other implementations.

use std::collections::HashMap;

use orthodox_cases::{
    CONTEXTS, Call, Capabilities, Command, Entry, FRAME_SIDE, Feature, Stack, enums,
};
use orthodox_oracle::{Answer, Codes, ErrorFlags, Expectation, Fit, Oracle, Written};

use super::checkpoint::matrix;
use super::compare::{AnswerCheck, compare};
use super::difference::worst_fit;
use super::repeat::{FirstResults, MatrixResult, Place, Unrepeated};
use crate::plan::{matrix_queries, matrix_scalar};
use crate::replay::{DRAIN_LIMIT, Observation, Op, Reply, guard_bits};

/// Something that holds for every lawful implementation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Check {
    /// The program gets to its end.
    Survives,
    /// The last call leaves its input array as it was.
    KeepsInput,
    /// Only lawful codes are reported, and one of those that are due, if any are.
    Errors { lawful: Codes, due: Codes },
    /// A query's answer passes the check, or else the query writes nothing if it may fail.
    Answer { check: AnswerCheck, may_fail: bool },
    /// The matrix is the very one that the query at this op gave.
    Repeats(usize),
}

/// Follows ops that have no probe among them, and says which check each reply fails.
pub(crate) struct BareJudge<'a> {
    target: &'a Capabilities,
    /// Bounds each result from the arguments alone.
    oracle: Oracle<'a>,
    /// Is told each matrix that is read, only to know when one must equal an earlier one.
    told: Oracle<'a>,
    /// The op that first read each matrix, by its stack and its lineage after that reading.
    read_at: HashMap<(Stack, u64), usize>,
    first_results: FirstResults,
    /// The mode in which a matrix was last changed.
    changing_mode: u32,
    flags: ErrorFlags,
    /// Those of the contexts that are not current.
    other_flags: [ErrorFlags; CONTEXTS],
    has_passed_array: bool,
}

/// An op after which the oracle cannot say what is lawful.
pub(crate) struct Unjudgeable;

/// The oracle for ops that may hold a view.
pub(crate) fn bare_oracle<'a>(target: &'a Capabilities, absent: &[Feature]) -> Oracle<'a> {
    with_viewport(Oracle::new(target, absent), target)
}

fn with_viewport<'a>(mut oracle: Oracle<'a>, target: &Capabilities) -> Oracle<'a> {
    if !target.has(Entry::Viewport) {
        // Only a view draws on such a target, and its trial showed that this is the viewport.
        let side = FRAME_SIDE as u32;
        _ = oracle.step(&Call::new(Entry::Viewport, &[0, 0, side, side]));
    }
    oracle
}

impl<'a> BareJudge<'a> {
    /// With `needs_floats`, the program must itself make sure that matrices are not held in 16.16.
    pub(crate) fn new(
        target: &'a Capabilities,
        absent: &[Feature],
        needs_floats: bool,
    ) -> BareJudge<'a> {
        let oracle = if needs_floats { Oracle::in_floating_point } else { Oracle::new };
        BareJudge {
            target,
            oracle: with_viewport(oracle(target, absent), target),
            told: Oracle::new(target, absent),
            read_at: HashMap::new(),
            first_results: FirstResults::default(),
            changing_mode: enums::MODELVIEW,
            flags: ErrorFlags::default(),
            other_flags: Default::default(),
            has_passed_array: false,
        }
    }

    /// Takes the op at `at`, and its reply from `replies` if it has one.
    pub(crate) fn failed<'r>(
        &mut self,
        (at, op): (usize, &Op),
        replies: &mut impl Iterator<Item = &'r Reply>,
    ) -> Result<Option<Check>, Unjudgeable> {
        let Op::Call(call) = op else {
            let machine = self.oracle.machine();
            let can_drain = !machine.in_primitive() && !machine.in_list();
            return match replies.next() {
                Some(Reply::Drain(codes)) if can_drain => Ok(self.drain(codes)),
                _ => Err(Unjudgeable),
            };
        };
        for context in [self.oracle.machine().context(), call.context()] {
            std::mem::swap(&mut self.flags, &mut self.other_flags[context]);
        }
        let Ok(Expectation { raised: errors, answer, undefined: None, .. }) =
            self.oracle.step(call)
        else {
            return Err(Unjudgeable);
        };
        self.told.step(call).map_err(|_| Unjudgeable)?;
        errors.into_iter().for_each(|error| self.flags.raise(error, at));
        if call.command().matrix_op().is_some() || call.command().runs_lists() {
            self.changing_mode = self.oracle.machine().mode();
        }
        self.has_passed_array |= takes_array(call);
        if !call.entry().answers() {
            return Ok(None);
        }
        let Some(Reply::Call(observation)) = replies.next() else { return Err(Unjudgeable) };
        Ok(match answer {
            Some(answer) => {
                let unrepeated = self.unrepeated(at, call, &answer, observation);
                compare(&answer, &self.with_guards_loaded(&answer, observation))
                    .filter(|(_, fit)| *fit == Fit::Wrong)
                    .map(|(check, _)| Check::Answer { check, may_fail: answer.may_fail })
                    .or(unrepeated.map(Check::Repeats))
            }
            None if call.command() == Command::ReadError => self.read_error(observation.result),
            None => None,
        })
    }

    /// An array that is read too late holds guard values, which then look like output not written.
    fn with_guards_loaded(&self, answer: &Answer, observation: &Observation) -> Observation {
        let mut observation = observation.clone();
        if let Written::Cells(scalar, bounds) = &answer.output
            && self.has_passed_array
            && !answer.may_fail
        {
            let length = bounds.len().max(observation.cells.len());
            observation.cells.resize(length, guard_bits(*scalar));
        }
        observation
    }

    fn drain(&mut self, codes: &[u32]) -> Option<Check> {
        let due = self.flags.due().map(|due| due.reported_by).unwrap_or_default();
        let check = Check::Errors { lawful: self.flags.lawful(), due };
        (self.flags.drain(codes).is_some() || codes.len() == DRAIN_LIMIT).then_some(check)
    }

    /// With several flags, one call may give any code that is set, and leave the others.
    fn read_error(&mut self, code: u32) -> Option<Check> {
        let lawful = self.flags.lawful();
        let due = self.flags.due().map(|_| lawful).unwrap_or_default();
        let mismatch = self.flags.clone().read(code);
        self.flags.read_unseen();
        mismatch.map(|_| Check::Errors { lawful, due })
    }

    /// The earlier op whose matrix this query had to give again, if it did not.
    fn unrepeated(
        &mut self,
        at: usize,
        call: &Call,
        answer: &Answer,
        observation: &Observation,
    ) -> Option<usize> {
        let machine = self.told.machine();
        let stacks =
            [Stack::Modelview, Stack::Projection, Stack::Color, Stack::Texture(machine.unit())];
        let is_read = |stack: &Stack| matrix_queries(self.target, *stack).contains(call);
        let stack = stacks.into_iter().chain(machine.selected()).find(is_read)?;
        if answer.may_fail || answer.open.is_some() || !matches!(answer.output, Written::Cells(..))
        {
            return None;
        }
        let scalar = matrix_scalar(call);
        let (values, top) = matrix(observation, scalar).zip(self.told.top(stack))?;
        let place = Place { stack, depth: machine.depth(stack), mode: self.changing_mode };
        let change = self.told.changes().find(|(changed, _)| *changed == stack);
        // NaN equals nothing, so C could not tell whether it is repeated.
        let is_comparable = !values.iter().any(|value| value.is_nan());
        let unrepeated = change.filter(|_| is_comparable).and_then(|(_, change)| {
            let result = MatrixResult { values, place, listed: change.listed, position: at };
            self.first_results.compare(top.lineage, result)
        });
        let first = match (self.read_at.get(&(stack, top.lineage)), unrepeated) {
            // It was read before, and has been left alone or restored.
            (Some(&op), _) => (worst_fit(&top.bounds, &values) == Fit::Wrong).then_some(op),
            (None, Some(Unrepeated::Unlawfully { first, .. })) => Some(first.position),
            (None, _) => None,
        };
        self.told.observe(stack, values, scalar);
        self.read_at.entry((stack, self.told.top(stack)?.lineage)).or_insert(at);
        first
    }
}

pub(crate) fn takes_array(call: &Call) -> bool {
    call.args().any(|(_, values)| values.len() > 1)
}
