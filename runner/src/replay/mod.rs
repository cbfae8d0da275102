//! Runs a tape on a context in this process.

mod output;
mod tape;

use orthodox_cases::{Call, Command, Entry, FEEDBACK_CAPACITY, FRAME_SIDE, Param, Scalar, enums};

pub use output::Output;
pub(crate) use output::{GUARD_BYTE, SECOND_ARRAY, guard_bits, watched_cells};
pub(crate) use tape::*;

/// One GL context of an implementation under test.
pub trait Context {
    /// Whether the implementation has this entry point. No other is ever called.
    fn has(&self, entry: Entry) -> bool;

    /// `glGetString`, for `GL_VENDOR`, `GL_RENDERER`, `GL_VERSION` and `GL_EXTENSIONS`.
    fn string(&mut self, name: u32) -> Option<String>;

    /// Makes the call, writing any output to `out`. Gives its result, or 0 for `void`.
    fn call(&mut self, call: &Call, out: &mut Output) -> u32;
}

/// Buffers for replaying. GL keeps a pointer to the feedback buffer, so this outlives each context.
pub(crate) struct Replayer {
    output: Output,
    feedback: Output,
    calls_made: usize,
    scratch: Observation,
    last_probe: Vec<Observation>,
}

impl Replayer {
    pub(crate) fn new() -> Replayer {
        Replayer {
            output: Output::with_room_for(Scalar::Pixel, FRAME_SIDE * FRAME_SIDE),
            feedback: Output::with_room_for(Scalar::Float, FEEDBACK_CAPACITY),
            calls_made: 0,
            scratch: Observation::default(),
            last_probe: Vec::new(),
        }
    }

    /// Replays `tape`. `progress` hears the op, and the call within a probe, before each is run.
    pub(crate) fn replay(
        &mut self,
        context: &mut (impl Context + ?Sized),
        tape: &Tape,
        mut progress: impl FnMut(usize, Option<usize>),
        mut reply: impl FnMut(Reply),
    ) {
        self.calls_made = 0;
        self.feedback.arm(Scalar::Float, FEEDBACK_CAPACITY, 0);
        self.last_probe.clear();
        self.last_probe.resize(tape.probe.len(), Observation::default());
        let get_error = Call::bare(Entry::GetError);
        for (at, op) in tape.ops.iter().enumerate() {
            progress(at, None);
            match op {
                Op::Call(call) => {
                    if self.make(context, call) {
                        reply(Reply::Call(self.scratch.clone()));
                    }
                }
                Op::Drain => {
                    let codes =
                        (0..DRAIN_LIMIT).map(|_| context.call(&get_error, &mut self.output));
                    reply(Reply::Drain(
                        codes.take_while(|&code| code != enums::NO_ERROR).collect(),
                    ));
                }
                Op::Probe => {
                    let mut changes = Vec::new();
                    for (index, call) in tape.probe.iter().enumerate() {
                        progress(at, Some(index));
                        if self.make(context, call) && self.scratch != self.last_probe[index] {
                            self.last_probe[index].clone_from(&self.scratch);
                            changes.push((index, self.scratch.clone()));
                        }
                    }
                    reply(Reply::Probe(changes));
                }
            }
        }
    }

    /// Makes one call. If it answers, says so and leaves the observation in `scratch`.
    fn make(&mut self, context: &mut (impl Context + ?Sized), call: &Call) -> bool {
        self.calls_made += 1;
        let array = call.entry().params().iter().find_map(|param| match *param {
            Param::Out(scalar, length) => Some((scalar, length)),
            _ => None,
        });
        if let Some((scalar, length)) = array {
            self.output.arm(scalar, length, self.calls_made % 4);
            let result = context.call(call, &mut self.output);
            self.output.observe(result, &mut self.scratch);
            return true;
        }
        let result = context.call(call, &mut self.feedback);
        if call.command() == Command::SetRenderMode && result != 0 {
            self.feedback.observe(result, &mut self.scratch);
            self.feedback.arm(Scalar::Float, FEEDBACK_CAPACITY, 0);
        } else {
            self.scratch = Observation { result, ..Observation::default() };
        }
        call.entry().answers()
    }
}
