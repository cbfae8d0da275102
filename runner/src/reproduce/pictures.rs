//! Takes the frame in which a failure was seen, and sets a lawful one beside it.

use orthodox_cases::{Command, FRAME_SIDE};
use orthodox_oracle::Written;
use orthodox_reports::Pictures;

use super::forms::{Goal, Step, forms, ops};
use crate::diagnose::Failure;
use crate::judge::bare_oracle;
use crate::plan::Profile;
use crate::replay::{Op, Reply, Tape};
use crate::targets::{Connection, Start, TargetError};

/// `None` unless `glReadPixels` showed the failure, and does again.
pub(super) fn take(
    connection: &mut dyn Connection,
    profile: &Profile,
    failure: &Failure,
) -> Result<Option<Pictures>, TargetError> {
    let reads_frame =
        |goal: &Goal| matches!(goal, Goal::Query(it) if it.command() == Command::ReadFrame);
    let Some(goal) = Goal::of(failure, profile).filter(reads_frame) else { return Ok(None) };
    for steps in forms(failure, profile, &goal) {
        let tape = Tape { ops: ops(&steps), ..Tape::default() };
        let transcript = connection.replay(&[&tape], Start::Strict)?.pop().unwrap_or_default();
        let pictures = first_wrong_frame(&steps, &transcript.replies, profile, failure);
        if pictures.is_some() || transcript.interruption.is_some() {
            return Ok(pictures);
        }
    }
    Ok(None)
}

fn first_wrong_frame(
    steps: &[Step],
    replies: &[Reply],
    profile: &Profile,
    failure: &Failure,
) -> Option<Pictures> {
    let mut oracle = bare_oracle(&profile.capabilities, &failure.absent);
    let mut replies = replies.iter();
    for step in steps {
        let Op::Call(call) = &step.op else {
            replies.next()?;
            continue;
        };
        let output = oracle.step(call).ok()?.answer.map(|answer| answer.output);
        let reply = if call.entry().answers() { replies.next() } else { None };
        let (Some(Written::Pixels(picture)), Some(Reply::Call(frame))) = (output, reply) else {
            continue;
        };
        if !step.is_at(&failure.finding) || frame.cells.len() != FRAME_SIDE * FRAME_SIDE {
            continue;
        }
        let mut rows: Vec<_> = frame.cells.chunks(FRAME_SIDE).collect();
        if super::is_upside_down(failure, profile) {
            rows.reverse();
        }
        let observed: Vec<u8> = rows.concat().iter().map(|pixel| (pixel >> 16) as u8).collect();
        let greens: Vec<f64> = observed.iter().map(|&green| f64::from(green) / 255.0).collect();
        if let Some((blemish, lawful)) = picture.blemish(&greens).zip(picture.nearest(&greens)) {
            let expected: Vec<u8> = lawful.iter().map(|it| (it * 255.0).round() as u8).collect();
            return Some(Pictures::new(FRAME_SIDE, &expected, &observed, blemish.pixels));
        }
    }
    None
}
