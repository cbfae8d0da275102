//! Runs a tape on a context in this process.

mod buffer;
mod output;
mod tape;

use orthodox_cases::{
    CONTEXTS, Call, Command, Entry, FEEDBACK_CAPACITY, FRAME_SIDE, Param, Scalar, enums,
};
use smallvec::SmallVec;

pub(crate) use buffer::RawBuffer;
pub use output::Output;
pub(crate) use output::{GUARD_BYTE, SECOND_ARRAY, guard_bits, output_stride, watched_cells};
pub(crate) use tape::*;

/// One GL context of an implementation under test.
pub trait Context {
    /// Whether the implementation has this entry point. No other is ever called.
    fn has(&self, entry: Entry) -> bool;

    /// `glGetString`, for `GL_VENDOR`, `GL_RENDERER`, `GL_VERSION` and `GL_EXTENSIONS`.
    fn string(&mut self, name: u32) -> Option<String>;

    /// Makes the call, writing any output to `out`. Gives its result, or 0 for `void`.
    /// Object names have already become the numbers that the implementation gave.
    fn call(&mut self, call: &Call, out: &mut Output) -> u32;

    /// Sends later calls to this context (0), to one that shares its lists, buffers and shaders (1),
    /// or to one that shares nothing (2). Each is fresh on first use. False, as by default, if there
    /// can be no such context.
    fn make_current(&mut self, index: usize) -> bool {
        index == 0
    }

    /// Has a new thread make the later calls. False, as by default, if that cannot be done.
    fn change_thread(&mut self) -> bool {
        false
    }
}

/// Buffers for replaying. GL keeps a pointer to the feedback buffer, so this outlives each context.
pub(crate) struct Replayer {
    output: Output,
    /// One for each context.
    feedback: [Output; CONTEXTS],
    current: usize,
    /// The number that the target gave for each object name, or 0.
    names: [u32; 256],
    calls_made: usize,
    get_error: Call,
}

impl Replayer {
    pub(crate) fn new() -> Replayer {
        Replayer {
            output: Output::with_room_for(Scalar::Pixel, FRAME_SIDE * FRAME_SIDE),
            feedback: std::array::from_fn(|_| {
                Output::with_room_for(Scalar::Float, FEEDBACK_CAPACITY)
            }),
            current: 0,
            names: [0; _],
            calls_made: 0,
            get_error: Call::bare(Entry::GetError),
        }
    }

    /// Replays a tape's ops, and counts them. `progress` hears the op, and the call within a probe, before each is run.
    pub(crate) fn replay(
        &mut self,
        context: &mut (impl Context + ?Sized),
        (probe, mut ops): (&[Call], impl Ops),
        mut progress: impl FnMut(usize, Option<usize>),
        mut reply: impl FnMut(Reply),
    ) -> usize {
        (self.calls_made, self.current, self.names) = (0, 0, [0; _]);
        self.feedback.iter_mut().for_each(|it| it.arm(Scalar::Float, FEEDBACK_CAPACITY, 0));
        let mut last_probe = vec![Vec::new(); probe.len()];
        let (mut input_writers, mut at) = (Vec::new(), 0);
        while let Some(op) = ops.next_op() {
            progress(at, None);
            match op {
                Op::Call(call) => {
                    if let Some(observation) = self.run(context, call) {
                        reply(Reply::Call(observation));
                    }
                    if std::mem::take(&mut self.feedback[self.current].has_written_input) {
                        input_writers.push(at);
                    }
                }
                Op::Drain => reply(Reply::Drain(self.drain(context))),
                Op::Probe => {
                    let mut changes = Vec::new();
                    for (index, call) in probe.iter().enumerate() {
                        progress(at, Some(index));
                        changes.extend(
                            self.probe(context, call, &mut last_probe[index])
                                .map(|new| (index, new)),
                        );
                    }
                    reply(Reply::Probe(changes));
                }
                Op::Glance(places) => {
                    let (codes, mut changes) = (self.drain(context), SmallVec::new());
                    for index in places.iter() {
                        let call = &probe[index];
                        if let Some(new) = self.probe(context, call, &mut last_probe[index]) {
                            changes.push((index, new));
                        }
                    }
                    reply(Reply::Glance(codes.into(), changes));
                }
            }
            at += 1;
        }
        input_writers.into_iter().map(Reply::WroteInput).for_each(reply);
        at
    }

    #[inline]
    fn drain(&mut self, context: &mut (impl Context + ?Sized)) -> Vec<u32> {
        let mut codes = Vec::new();
        while codes.len() < DRAIN_LIMIT {
            match context.call(&self.get_error, &mut self.output) {
                enums::NO_ERROR => break,
                code => codes.push(code),
            }
        }
        codes
    }

    /// Makes a tape's call on its own context, with the target's numbers for its object names.
    fn run(&mut self, context: &mut (impl Context + ?Sized), call: &Call) -> Option<Observation> {
        if call.context() != self.current {
            self.current = call.context();
            assert!(
                context.make_current(self.current),
                "cannot make context {} current",
                self.current
            );
        }
        if call.command() == Command::ChangeThread {
            assert!(context.change_thread(), "cannot move the context to another thread");
            return None;
        }
        if self.current == 0 && !call.has_names() {
            return self.observe(context, call);
        }
        let resolved = call.resolved(|name| self.names[usize::from(name.number())]);
        let observation = self.observe(context, &resolved)?;
        if let Some(name) = call.result_name() {
            self.names[usize::from(name.number())] = observation.result;
        }
        Some(observation)
    }

    /// Makes one call. Gives its result, and the memory that it wrote to, if any.
    fn make(
        &mut self,
        context: &mut (impl Context + ?Sized),
        call: &Call,
    ) -> (u32, Option<&Output>) {
        self.calls_made += 1;
        let array = call.entry().params().iter().find_map(|param| match *param {
            Param::Out(scalar, length) => Some((scalar, length)),
            _ => None,
        });
        let Some((scalar, length)) = array else {
            return (context.call(call, &mut self.feedback[self.current]), None);
        };
        self.output.arm(scalar, length, self.calls_made % 4);
        (context.call(call, &mut self.output), Some(&self.output))
    }

    /// Makes one call, and gives its observation if its entry point answers.
    fn observe(
        &mut self,
        context: &mut (impl Context + ?Sized),
        call: &Call,
    ) -> Option<Observation> {
        match self.make(context, call) {
            (result, Some(output)) => Some(output.observe(result)),
            (result @ 1.., None) if call.command() == Command::SetRenderMode => {
                let observation = self.feedback[self.current].observe(result);
                self.feedback[self.current].arm(Scalar::Float, FEEDBACK_CAPACITY, 0);
                Some(observation)
            }
            (result, None) => {
                call.entry().answers().then(|| Observation { result, ..Observation::default() })
            }
        }
    }

    /// Makes one call of the probe, and gives its observation if that is new. Nearly all are not,
    /// so the bytes are compared before they are decoded.
    fn probe(
        &mut self,
        context: &mut (impl Context + ?Sized),
        call: &Call,
        last: &mut Vec<u8>,
    ) -> Option<Observation> {
        let (result, output) = self.make(context, call);
        let output = output.filter(|output| output.window() != last)?;
        let is_first = last.is_empty();
        output.window().clone_into(last);
        Some(output.observe(result)).filter(|new| !is_first || *new != Observation::default())
    }
}

#[cfg(test)]
mod tests;
