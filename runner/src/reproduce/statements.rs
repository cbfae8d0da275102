//! The ops and the check as C statements.

use std::collections::BTreeSet;

use orthodox_cases::{Call, Command, FRAME_SIDE, Param, Scalar, number_text};
use orthodox_oracle::{Blemish, Bound, Codes};

use super::focus::Focus;
use super::search::Demonstration;
use crate::judge::{AnswerCheck, Check, mantissa_slack};
use crate::replay::{DRAIN_LIMIT, GUARD_BYTE, Op, SECOND_ARRAY};

/// A piece of C that some programs need, in the order in which they are written out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Helper {
    Output,
    Feedback,
    Written,
    Extent,
    Lend,
    Input,
    Bounds,
    Values,
    Mantissas,
    Pixels,
    Drain,
    Errors,
    Survive,
}

impl Helper {
    fn text(self) -> &'static str {
        match self {
            Helper::Output => include_str!("c/output.c"),
            Helper::Feedback => include_str!("c/feedback.c"),
            Helper::Written => include_str!("c/written.c"),
            Helper::Extent => include_str!("c/extent.c"),
            Helper::Lend => include_str!("c/lend.c"),
            Helper::Input => include_str!("c/input.c"),
            Helper::Bounds => include_str!("c/bounds.c"),
            Helper::Values => include_str!("c/values.c"),
            Helper::Mantissas => include_str!("c/mantissas.c"),
            Helper::Pixels => include_str!("c/pixels.c"),
            Helper::Drain => include_str!("c/drain.c"),
            Helper::Errors => include_str!("c/errors.c"),
            Helper::Survive => include_str!("c/survive.c"),
        }
    }
}

/// The body of the function that shows the fault, and what it needs.
pub(super) struct Statements<'a> {
    pub(super) demonstration: &'a Demonstration,
    /// What comes first, whichever thread runs it.
    pub(super) opening: Vec<String>,
    pub(super) lines: Vec<String>,
    pub(super) helpers: BTreeSet<Helper>,
    /// The type of the values that the check reads.
    scalar: Scalar,
    pub(super) arrays: usize,
    /// The replay counts these to vary the alignment of input and of output.
    pub(super) arrays_lent: usize,
    calls_made: usize,
    /// The context that is current, and how many threads have been started.
    pub(super) context: usize,
    pub(super) threads: usize,
}

fn literal(value: f64) -> String {
    number_text(Scalar::Double, value)
}

fn code_list(codes: Codes) -> String {
    let names: String =
        codes.iter().map(|code| format!("{}, ", orthodox_cases::enums::text(code))).collect();
    format!("{{{names}GL_NO_ERROR}}")
}

impl<'a> Statements<'a> {
    pub(super) fn new(demonstration: &'a Demonstration) -> Statements<'a> {
        let mut it = Statements {
            demonstration,
            lines: Vec::new(),
            helpers: BTreeSet::new(),
            scalar: Scalar::Float,
            arrays: 0,
            arrays_lent: 0,
            calls_made: 0,
            context: 0,
            threads: 0,
            opening: Vec::new(),
        };
        let Demonstration { ops, check, .. } = demonstration;
        let checked = ops.split_last().filter(|_| *check != Check::Survives);
        let before = checked.map_or(&ops[..], |(_, before)| before);
        match *check {
            Check::Repeats(first) => {
                it.add_ops(&before[..first]);
                it.add_first_reading(&before[first]);
                it.add_ops(&before[first + 1..]);
            }
            _ => it.add_ops(before),
        }
        match (checked.map(|(last, _)| last), check) {
            (Some(Op::Call(call)), Check::Answer { check, may_fail }) => {
                it.add_answer_check(call, check, *may_fail)
            }
            (Some(Op::Call(call)), Check::Repeats(_)) => it.add_repeat_check(call),
            (Some(Op::Call(call)), Check::KeepsInput) => it.add_input_check(call),
            (Some(op), &Check::Errors { lawful, due }) => it.add_error_check(op, lawful, due),
            (None, _) => it.add(&[Helper::Survive], "return 0;"),
            _ => unreachable!("only errors are checked at a drain"),
        }
        it
    }

    /// The functions and data that the lines use.
    pub(super) fn helpers(&self) -> String {
        let texts: Vec<_> = self.helpers.iter().map(|helper| helper.text()).collect();
        let fields = [
            ("@TYPE@", self.scalar.c_name().to_owned()),
            ("@GUARD@", format!("{GUARD_BYTE:#X}")),
            ("@DRAIN_LIMIT@", DRAIN_LIMIT.to_string()),
            ("@SECOND_ARRAY@", SECOND_ARRAY.to_string()),
            ("@SIDE@", FRAME_SIDE.to_string()),
        ];
        fields.iter().fold(texts.join("\n"), |text, (field, value)| text.replace(field, value))
    }

    pub(super) fn add(&mut self, helpers: &[Helper], line: impl Into<String>) {
        self.helpers.extend(helpers);
        self.lines.push(line.into());
    }

    fn add_ops(&mut self, ops: &[Op]) {
        let is_plain = |call: &Call| {
            call.entry().params().iter().all(|it| matches!(it, Param::Value(_)))
                && call.command() != Command::ChangeThread
        };
        for run in ops.chunk_by(|a, b| a == b) {
            match &run[0] {
                Op::Call(call) if run.len() > 3 && is_plain(call) => {
                    self.calls_made += run.len();
                    let text = self.call_text(call, "");
                    self.add(&[], format!("for (int i = 0; i < {}; i++) {text};", run.len()));
                }
                Op::Call(call) => run.iter().for_each(|_| self.add_call(call)),
                _ => self.add(&[Helper::Drain], "drain_errors();"),
            }
        }
    }

    fn add_call(&mut self, call: &Call) {
        if call.command() == Command::ChangeThread {
            return self.change_thread(call);
        }
        let output = self.output(call);
        let lent = self.arrays_lent;
        let text = self.call_text(call, &output);
        self.add(&[], format!("{text};"));
        if self.arrays_lent > lent {
            self.add(&[], "take_back();");
        }
        let leaves_feedback = call.command() == Command::SetRenderMode
            && call.word(0) == orthodox_cases::enums::RENDER;
        if leaves_feedback && self.helpers.contains(&Helper::Feedback) {
            self.add(&[], "guarded_feedback();");
        }
    }

    /// The expression for the memory that the next call writes to.
    fn output(&mut self, call: &Call) -> String {
        self.calls_made += 1;
        let shift = if self.demonstration.minds_memory { self.calls_made % 4 } else { 0 };
        format!("guarded({})", shift * call.entry().output().map_or(0, Scalar::size))
    }

    /// Makes a query, and leaves its output at `variable`.
    fn add_query(&mut self, call: &Call, variable: &str) {
        let output = self.output(call);
        let type_name = self.scalar.c_name();
        let is_recast = call.entry().output() != Some(self.scalar);
        let argument = if is_recast { format!("(void *){variable}") } else { variable.into() };
        let text = self.call_text(call, &argument);
        match call.command() {
            Command::SetRenderMode => self.add(
                &[Helper::Feedback],
                format!("{type_name} *{variable} = (void *)(feedback + 8);"),
            ),
            _ => self.add(&[Helper::Output], format!("{type_name} *{variable} = {output};")),
        }
        self.add(&[], format!("{text};"));
    }

    fn add_first_reading(&mut self, op: &Op) {
        let Op::Call(call) = op else { unreachable!("a matrix is read by a call") };
        self.scalar = crate::plan::matrix_scalar(call);
        self.add_query(call, "first");
        self.add(&[], "static struct bound expected[16];");
        self.add(&[], "for (int i = 0; i < 16; i++) expected[i] = (struct bound){first[i], first[i], first[i]};");
    }

    /// Declares an array of `struct bound`, from each exact value with its least and its most.
    fn add_table(&mut self, name: &str, rows: impl Iterator<Item = (f64, [f64; 2])>) {
        let row = |(value, [least, most]): (f64, [f64; 2])| {
            // The value is only printed. The ends are in full, so that C judges as the judge does.
            let short = format!("{value:.8e}").parse().ok().filter(|_| value.fract() != 0.0);
            let texts = [short.unwrap_or(value), least, most].map(literal);
            format!("        {{{}}},\n", texts.join(", "))
        };
        let rows: String = rows.map(row).collect();
        self.add(
            &[Helper::Bounds],
            format!("\n    static const struct bound {name}[] = {{\n{rows}    }};"),
        );
    }

    fn add_expected(&mut self, bounds: &[Bound]) {
        self.add_table("expected", bounds.iter().map(|bound| (bound.value, bound.lawful())));
    }

    /// Makes the query that is checked, and leaves its output at `observed`.
    fn add_observed(&mut self, call: &Call, scalar: Scalar, may_fail: bool) {
        self.scalar = scalar;
        self.add_query(call, "observed");
        if may_fail {
            let line = format!(
                "if (written(observed, {}, 48) == 0) return 0; /* The query may lawfully fail. */",
                scalar.size()
            );
            self.add(&[Helper::Written], line);
        }
    }

    fn add_answer_check(&mut self, call: &Call, check: &AnswerCheck, may_fail: bool) {
        let output = call.entry().output().unwrap_or(Scalar::Int);
        match check {
            AnswerCheck::Returns(result) => {
                let output = self.output(call);
                let (text, result) = (self.call_text(call, &output), result.cast_signed());
                self.add(&[], format!("int result = (int){text};"));
                self.add(&[], format!("printf(\"expected {result}\\nobserved %d\\n\", result);"));
                self.add(&[], format!("return result != {result};"));
            }
            AnswerCheck::Extent(length) => {
                self.add_observed(call, output, may_fail);
                let (size, least, most) = (output.size(), length.start(), length.end());
                let line = format!("return check_extent(observed, {size}, {least}, {most});");
                self.add(&[Helper::Written, Helper::Extent], line);
            }
            AnswerCheck::Values(scalar, bounds) => {
                self.add_observed(call, *scalar, may_fail);
                self.add_expected(bounds);
                self.add_value_check(bounds.len());
            }
            AnswerCheck::Mantissas(bounds) => {
                self.add_observed(call, output, may_fail);
                self.add_expected(bounds);
                let roughly = |bound: &Bound| {
                    (
                        bound.value,
                        [-1.0, 1.0].map(|side| bound.value + side * mantissa_slack(bound)),
                    )
                };
                self.add_table("roughly", bounds.iter().map(roughly));
                let line = "return check_mantissas(observed, expected, roughly);";
                self.add(&[Helper::Mantissas], line);
            }
            AnswerCheck::Pixels(Blemish { pixels, greens, .. }) => {
                self.add_observed(call, output, may_fail);
                self.add_expected(greens);
                let place =
                    |pixel: &usize| format!("{{{}, {}}}", pixel % FRAME_SIDE, pixel / FRAME_SIDE);
                let places: Vec<_> = pixels.iter().map(place).collect();
                self.add(&[], format!("static const int places[][2] = {{{}}};", places.join(", ")));
                let (places, greens) = (pixels.len(), greens.len());
                let line =
                    format!("return check_pixels(observed, places, {places}, expected, {greens});");
                self.add(&[Helper::Pixels], line);
            }
        }
    }

    /// Makes a call whose array is lent, and compares the loan with the original.
    fn add_input_check(&mut self, call: &Call) {
        let first = self.arrays + 1;
        let output = self.output(call);
        let text = self.call_text(call, &output);
        self.add(&[], format!("{text};"));
        self.add(
            &[Helper::Lend, Helper::Input],
            format!("return check_input(array{first}, sizeof array{first});"),
        );
    }

    fn add_repeat_check(&mut self, call: &Call) {
        self.add_observed(call, self.scalar, false);
        self.add_value_check(16);
    }

    fn add_value_check(&mut self, count: usize) {
        let own = match &self.demonstration.focus {
            Focus::Elements(own) => own.clone(),
            _ => (0..count).collect(),
        };
        let own: String = own.iter().map(|at| format!("{at}, ")).collect();
        self.add(&[], format!("static const int own[] = {{{own}-1}};"));
        let line = format!("return check_values(observed, expected, {count}, own);");
        self.add(&[Helper::Bounds, Helper::Values], line);
    }

    fn add_error_check(&mut self, op: &Op, lawful: Codes, due: Codes) {
        if let Op::Call(call) = op {
            self.switch_for(call);
        }
        let reads = if *op == Op::Drain { DRAIN_LIMIT } else { 1 };
        self.add(&[], format!("\n    static const GLenum due[] = {};", code_list(due)));
        self.add(&[], format!("static const GLenum lawful[] = {};", code_list(lawful)));
        let own = match self.demonstration.focus {
            Focus::Silence => "SILENCE",
            Focus::StrayCode => "STRAY_CODE",
            _ => "ANY_MISTAKE",
        };
        self.add(&[Helper::Errors], format!("return check_errors(due, lawful, {reads}, {own});"));
    }
}
