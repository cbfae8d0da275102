//! What a program can demand of one op, knowing nothing but the calls before it.

use std::collections::HashMap;

use orthodox_cases::{Call, Capabilities, Command, FRAME_SIDE, Feature, Scalar, Stack, enums};
use orthodox_oracle::{Answer, Bound, Codes, Oracle, Outcome, Written};

use crate::judge::{extent_problem, greens, mantissa_slack};
use crate::plan::probe::{matrix_query, matrix_scalar};
use crate::replay::{DRAIN_LIMIT, Observation, Op, Reply, SECOND_ARRAY, guard_bits};

/// A number with the least and the most that are lawful for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Expected {
    pub(super) value: f64,
    pub(super) least: f64,
    pub(super) most: f64,
}

/// Something that holds for every lawful implementation.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Check {
    /// The program gets to its end.
    Survives,
    /// Only lawful codes are reported, and one of those that are due, if any are.
    Errors {
        lawful: Codes,
        due: Codes,
    },
    Returns(u32),
    /// The call writes from `least` to `most` cells, or else none if it may fail.
    Extent {
        least: usize,
        most: usize,
        may_fail: bool,
    },
    Values {
        scalar: Scalar,
        expected: Vec<Expected>,
        may_fail: bool,
    },
    /// `glQueryMatrixxOES` gives about these numbers, in either order.
    Mantissas(Vec<Expected>),
    /// The matrix is the very one that the query at this op gave.
    Repeats(usize),
    /// One of these pixels has one of these greens.
    Pixels(Vec<usize>, Vec<Expected>),
}

impl Expected {
    /// The ends are rounded outwards, to be short enough to read.
    fn new(bound: &Bound) -> Expected {
        let short = |value: f64| format!("{value:.8e}").parse().unwrap_or(value);
        let outward = |end: f64, side: f64| match end.fract() == 0.0 || !end.is_finite() {
            true => end,
            false => short(end + side * 1e-8 * end.abs()),
        };
        let value = if bound.value.fract() == 0.0 { bound.value } else { short(bound.value) };
        match bound.lawful() {
            [least, most] if least.is_nan() || most.is_nan() => {
                Expected { value, least: f64::NEG_INFINITY, most: f64::INFINITY }
            }
            [least, most] => {
                Expected { value, least: outward(least, -1.0), most: outward(most, 1.0) }
            }
        }
    }

    fn admits(&self, observed: f64, slack: f64) -> bool {
        self.least == f64::NEG_INFINITY
            || (self.least - slack..=self.most + slack).contains(&observed)
    }
}

/// What the error flags may hold, whatever `glGetError` has returned so far.
#[derive(Default)]
struct Flags {
    lawful: Codes,
    /// One of these is set for certain, unless there are none.
    due: Codes,
}

/// Two matrices with the same origin must have the same bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    /// It was read before, and has been left alone or restored.
    Kept { stack: Stack, lineage: u64 },
    /// `inv.suggested`: the same commands need agree only in the same mode and at the same depth.
    Made { stack: Stack, lineage: u64, depth: u32, mode: u32 },
}

/// Follows ops, and says which check each reply fails.
pub(super) struct Checker<'a> {
    target: &'a Capabilities,
    /// Bounds each result from the arguments alone.
    chain: Oracle<'a>,
    /// Is told each matrix that is read, only to know when one must repeat another.
    reader: Oracle<'a>,
    /// The op that first read each matrix, and what it read.
    readings: HashMap<Origin, (usize, [f64; 16])>,
    /// The mode in which a matrix was last changed.
    changing_mode: u32,
    flags: Flags,
    /// Whether any call has taken an array.
    has_lent: bool,
}

/// An op after which the oracle cannot say what is lawful.
pub(super) struct Unjudgeable;

impl<'a> Checker<'a> {
    pub(super) fn new(target: &'a Capabilities, absent: &[Feature]) -> Checker<'a> {
        Checker {
            target,
            chain: Oracle::new(target, absent),
            reader: Oracle::new(target, absent),
            readings: HashMap::new(),
            changing_mode: enums::MODELVIEW,
            flags: Flags::default(),
            has_lent: false,
        }
    }

    /// Takes the op at `at`, and its reply from `replies` if it has one.
    pub(super) fn failed<'r>(
        &mut self,
        (at, op): (usize, &Op),
        replies: &mut impl Iterator<Item = &'r Reply>,
    ) -> Result<Option<Check>, Unjudgeable> {
        let Op::Call(call) = op else {
            let is_at_rest =
                !self.chain.machine().in_primitive() && !self.chain.machine().in_list();
            return match replies.next() {
                Some(Reply::Drain(codes)) if is_at_rest => Ok(self.drained(codes)),
                _ => Err(Unjudgeable),
            };
        };
        let Ok(Outcome { raised, answer, undefined: None, .. }) = self.chain.step(call) else {
            return Err(Unjudgeable);
        };
        self.reader.step(call).map_err(|_| Unjudgeable)?;
        for raised in raised {
            self.flags.lawful = self.flags.lawful | raised.codes;
            if !raised.optional && self.flags.due == Codes::default() {
                self.flags.due = self.flags.lawful;
            }
        }
        if call.command().matrix_op().is_some() || call.command() == Command::RunList {
            self.changing_mode = self.chain.machine().mode();
        }
        self.has_lent |= takes_array(call);
        if !call.entry().answers() {
            return Ok(None);
        }
        let Some(Reply::Call(observation)) = replies.next() else { return Err(Unjudgeable) };
        Ok(match answer {
            Some(answer) => {
                let unrepeated = self.unrepeated(at, call, &answer, observation);
                wrong_answer(&answer, &self.with_guards_loaded(&answer, observation)).or(unrepeated)
            }
            None if call.command() == Command::ReadError => self.read_error(observation.result),
            None => None,
        })
    }

    /// An array that is read too late holds guard values, which then look like output not written.
    fn with_guards_loaded(&self, answer: &Answer, observation: &Observation) -> Observation {
        let mut observation = observation.clone();
        if let Written::Cells(scalar, bounds) = &answer.output
            && self.has_lent
            && !answer.may_fail
        {
            let length = bounds.len().max(observation.cells.len());
            observation.cells.resize(length, guard_bits(*scalar));
        }
        observation
    }

    fn drained(&mut self, codes: &[u32]) -> Option<Check> {
        let Flags { lawful, due } = std::mem::take(&mut self.flags);
        let is_lawful = codes.len() < DRAIN_LIMIT
            && codes.iter().all(|&code| lawful.contains(code))
            && (due == Codes::default() || codes.iter().any(|&code| due.contains(code)));
        (!is_lawful).then_some(Check::Errors { lawful, due })
    }

    /// With several flags, one call may give any code that is set, and leave the others.
    fn read_error(&mut self, code: u32) -> Option<Check> {
        let lawful = self.flags.lawful;
        let is_set = std::mem::take(&mut self.flags.due) != Codes::default();
        let due = if is_set { lawful } else { Codes::default() };
        let is_lawful = if code == enums::NO_ERROR { !is_set } else { lawful.contains(code) };
        (!is_lawful).then_some(Check::Errors { lawful, due })
    }

    /// `inv.repeat`, and the exactness of a matrix that is restored or left alone.
    fn unrepeated(
        &mut self,
        at: usize,
        call: &Call,
        answer: &Answer,
        seen: &Observation,
    ) -> Option<Check> {
        let machine = self.reader.machine();
        let stacks =
            [Stack::Modelview, Stack::Projection, Stack::Color, Stack::Texture(machine.unit())];
        let is_read = |stack: &Stack| matrix_query(self.target, *stack).as_ref() == Some(call);
        let stack = stacks.into_iter().chain(machine.selected()).find(is_read)?;
        if answer.may_fail || answer.open.is_some() || !matches!(answer.output, Written::Cells(..))
        {
            return None;
        }
        let (scalar, depth) = (matrix_scalar(call), machine.depth(stack));
        let values = seen.cells.first_chunk::<16>()?.map(|bits| scalar.value_of(bits));
        let lineage = self.reader.top(stack)?.lineage;
        let made = Origin::Made { stack, lineage, depth, mode: self.changing_mode };
        let origins = [Origin::Kept { stack, lineage }, made];
        let first = origins.iter().find_map(|origin| self.readings.get(origin)).copied();

        self.reader.observe(stack, values, scalar);
        for origin in [made, Origin::Kept { stack, lineage: self.reader.top(stack)?.lineage }] {
            self.readings.entry(origin).or_insert((at, values));
        }
        first.filter(|(_, first)| *first != values).map(|(op, _)| Check::Repeats(op))
    }
}

pub(super) fn takes_array(call: &Call) -> bool {
    call.args().any(|(_, values)| values.len() > 1)
}

fn wrong_answer(answer: &Answer, observation: &Observation) -> Option<Check> {
    let (may_fail, cells) = (answer.may_fail, &observation.cells);
    if may_fail && *observation == Observation::default() {
        return None;
    }
    if let Some(result) = answer.result.filter(|&result| result != observation.result) {
        return Some(Check::Returns(result));
    }
    let (least, most) = match &answer.output {
        Written::Anything => return None,
        Written::Nothing => (0, 0),
        Written::Cells(_, bounds) => (bounds.len(), bounds.len()),
        Written::Feedback(bounds, size) => (bounds.len(), *size),
        Written::MantissaExponent(_) => (SECOND_ARRAY + 16, SECOND_ARRAY + 16),
        Written::Pixels(_) => (FRAME_SIDE * FRAME_SIDE, FRAME_SIDE * FRAME_SIDE),
    };
    if extent_problem(observation, least..=most).is_some() {
        return Some(Check::Extent { least, most, may_fail });
    }
    let expected = |bounds: &[Bound]| bounds.iter().map(Expected::new).collect::<Vec<_>>();
    let values = |scalar: Scalar, expected: Vec<Expected>| {
        let fit =
            expected.iter().zip(cells).all(|(it, &bits)| it.admits(scalar.value_of(bits), 0.0));
        (!fit).then_some(Check::Values { scalar, expected, may_fail })
    };
    match &answer.output {
        Written::Cells(scalar, bounds) => values(*scalar, expected(bounds)),
        Written::Feedback(bounds, _) => values(Scalar::Float, expected(bounds)),
        Written::MantissaExponent(bounds) => {
            let roughly = |bound: &Bound| {
                let (it, slack) = (Expected::new(bound), mantissa_slack(bound));
                Expected {
                    least: it.least.min(it.value - slack),
                    most: it.most.max(it.value + slack),
                    ..it
                }
            };
            let expected: Vec<_> = bounds.iter().map(roughly).collect();
            (!mantissas_fit(&expected, cells)).then_some(Check::Mantissas(expected))
        }
        Written::Pixels(picture) => {
            let blemish = picture.blemish(&greens(cells))?;
            Some(Check::Pixels(blemish.pixels, expected(&blemish.greens)))
        }
        Written::Nothing | Written::Anything => None,
    }
}

fn mantissas_fit(expected: &[Expected], cells: &[u64]) -> bool {
    let int = |at: usize| Scalar::Int.value_of(cells[at]);
    let fits = |at: usize, expected: &Expected| {
        let unit = (int(SECOND_ARRAY + at) - 16.0).exp2();
        expected.admits(if int(at) == 0.0 { 0.0 } else { int(at) * unit }, 2.0 * unit)
    };
    cells[16..SECOND_ARRAY].iter().all(|&bits| bits == guard_bits(Scalar::Fixed))
        && ((0..16).all(|at| fits(at, &expected[at]))
            || (0..16).all(|at| fits(at, &expected[at % 4 * 4 + at / 4])))
}
