//! A cheaper stepwise pass, for long random programs.
//!
//! After most calls it reads only what the call should have changed, and now and then the whole
//! state. Its replies are then filled in to those of the full pass, as if the rest had stayed as it was.
//! If it had not, the next whole reading is wrong, and the full pass must find the call.

use orthodox_cases::{Call, Command, MatrixOp, Stack, enums};
use orthodox_reports::Pass;

use super::{Item, Plan, Stretch};
use crate::replay::{Observation, Op, Reply, Tape, Transcript};

/// The whole state is read at least once in this many calls.
const PERIOD: usize = 32;

pub(crate) struct Sparse {
    pub(crate) tape: Tape,
    /// What each reply is to.
    slots: Vec<Slot>,
}

#[derive(Clone, Copy)]
enum Slot {
    /// An op that the full pass has too.
    Kept,
    /// The probe's call with this index, made by itself.
    Query(usize),
    /// The drain that ends a part reading.
    End,
}

impl Sparse {
    /// `None` unless the target's queries show all that the plan does.
    pub(crate) fn of(plan: &Plan) -> Option<Sparse> {
        if !plan.views.is_empty() || !plan.setup.is_empty() || !plan.drains() {
            return None;
        }
        let (probe, lines) = (&plan.profile.probe, &plan.script.lines);
        let (mut ops, mut slots, mut last) =
            (Vec::with_capacity(3 * lines.len()), Vec::new(), None::<(usize, &Call)>);
        for stretch in plan.stretches(Pass::Stepwise) {
            let part = match (stretch, last.take()) {
                (Stretch::Checkpoint { mode, unit, .. }, Some((at, call))) => {
                    let is_alone = at % PERIOD != 0
                        && at + 1 < lines.len()
                        && lines[at - 1].rest.is_some()
                        && lines[at - 1].call.context() == lines[at].call.context();
                    changed_by(call, mode, unit).filter(|_| is_alone).map(|items| (items, call))
                }
                (Stretch::Call(at, line), _) => {
                    last = Some((at, &line.call));
                    None
                }
                _ => None,
            };
            let Some((items, call)) = part else {
                let start = ops.len();
                plan.add_ops(stretch, &mut ops);
                slots.extend(ops[start..].iter().filter(|op| op.answers()).map(|_| Slot::Kept));
                continue;
            };
            for at in items.into_iter().flatten().filter_map(|item| probe.index_of(item)) {
                ops.push(Op::Call(probe.calls[at].clone().beside(call)));
                slots.push(Slot::Query(at));
            }
            ops.push(Op::Drain);
            slots.push(Slot::End);
        }
        Some(Sparse { tape: Tape { probe: probe.calls.clone(), ops }, slots })
    }

    /// The transcript of the full pass. `None` if the replay broke off or a call wrote to its input,
    /// since those are told by their place in the tape.
    pub(crate) fn fill_in(&self, transcript: Transcript) -> Option<Transcript> {
        if transcript.interruption.is_some() || transcript.replies.len() != self.slots.len() {
            return None;
        }
        // What each of the probe's calls last gave in a probe, and what it last gave at all.
        let mut probed = vec![Observation::default(); self.tape.probe.len()];
        let mut known = probed.clone();
        let (mut replies, mut changes) = (Vec::with_capacity(2 * self.slots.len()), Vec::new());
        for (slot, reply) in self.slots.iter().zip(transcript.replies) {
            match (*slot, reply) {
                (Slot::Query(at), Reply::Call(now)) if now != known[at] => {
                    known[at].clone_from(&now);
                    changes.push((at, now));
                }
                (Slot::Query(_), _) => {}
                (Slot::End, drain) => {
                    let probe = Reply::Probe(std::mem::take(&mut changes));
                    replies.extend([drain, probe, Reply::Drain(Vec::new())]);
                }
                (Slot::Kept, Reply::Probe(new)) => {
                    new.into_iter().for_each(|(at, now)| probed[at] = now);
                    let changed = (0..known.len()).filter(|&at| probed[at] != known[at]);
                    let changed: Vec<_> = changed.map(|at| (at, probed[at].clone())).collect();
                    changed.iter().for_each(|(at, now)| known[*at].clone_from(now));
                    replies.push(Reply::Probe(changed));
                }
                (Slot::Kept, other) => replies.push(other),
            }
        }
        Some(Transcript { replies, interruption: None })
    }
}

/// What a call may change, in the probe's order, given the selectors after it. `None` if that could
/// be anything, or cannot be read without selecting it.
fn changed_by(call: &Call, mode: u32, unit: u32) -> Option<[Option<Item>; 2]> {
    use Command::*;
    let (op, mode) = match call.command() {
        Matrix(op) => (op, mode),
        Glu(_) => (MatrixOp::Mult, mode),
        NamedMatrix(op) if call.word(0) < enums::MATRIX0 || call.word(0) == mode => {
            (op, call.word(0))
        }
        SelectMode => return Some([Some(Item::Mode), None]),
        SelectUnit => return Some([Some(Item::Unit), None]),
        Get
        | GetIndexed
        | QueryMatrix
        | ReadError
        | SelectClientUnit
        | Switch { .. }
        | SaveAttribs
        | SetNormal
        | SetTexCoord
        | SetUnitTexCoord
        | GetPlane
        | GetLight
        | GetTexGen
        | RasterPos
        | WindowPos
        | SetClipPlane
        | SetLight
        | SetTexGenMode
        | SetTexGenPlane
        | SetViewport
        | Wait => return Some([None; 2]),
        _ => return None,
    };
    let stack = match mode {
        enums::MODELVIEW => Stack::Modelview,
        enums::PROJECTION => Stack::Projection,
        enums::COLOR => Stack::Color,
        enums::TEXTURE => Stack::Texture(unit),
        _ => Stack::Program(mode.checked_sub(enums::MATRIX0)?),
    };
    let moves = matches!(op, MatrixOp::Push | MatrixOp::Pop);
    Some([Some(Item::Top(stack)), moves.then_some(Item::Depth(stack))])
}
