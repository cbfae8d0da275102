//! Leaves out what a random program draws before the frame that goes wrong.
//!
//! A driver compiles shaders for each frame in each replay, so these go before the quick calls.

use orthodox_cases::enums::RENDER;
use orthodox_cases::{Call, Command};

use super::thin::{thin, without};
use super::{Change, Shrinker};
use crate::diagnose::steps::{draws, moves_pixels};

impl Shrinker<'_> {
    pub(super) fn leave_out_frames(&mut self) {
        let calls = self.best.calls.clone();
        let ends = frame_ends(&calls[..self.best.finding.position.saturating_sub(1)]);
        let mut will_do = |kept: &[usize]| {
            let is_gone = |at: usize| {
                let frame = ends.partition_point(|&end| end < at);
                frame < ends.len() && !kept.contains(&frame) && is_slow(&calls[at])
            };
            !self.is_done() && self.attempt_fewer(without(&calls, &is_gone), Change::Fewer)
        };
        if ends.is_empty() || will_do(&[]) {
            return;
        }
        let mut kept = Vec::from_iter(0..ends.len());
        thin(kept.len(), &mut |gone| {
            kept = Some(without(&kept, gone)).filter(|it| !it.is_empty() && will_do(it))?;
            Some(kept.len())
        });
    }
}

/// The places of the calls that read what has been drawn.
fn frame_ends(calls: &[Call]) -> Vec<usize> {
    let is_end = |&at: &usize| match calls[at].command() {
        Command::SetRenderMode => calls[at].word(0) == RENDER,
        other => other == Command::ReadFrame,
    };
    (0..calls.len()).filter(is_end).collect()
}

/// Whether it draws, reads what is drawn, or builds a shader.
fn is_slow(call: &Call) -> bool {
    use Command::*;
    draws(call)
        || moves_pixels(call)
        || matches!(call.command(), ClearFrame | ReadFrame | SetRenderMode | SetAssembly)
        || call.has_names()
}
