//! A Rust implementation in this process.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::connection::{Connection, Start, Target, TargetError};
use super::description::{Access, Description};
use crate::replay::{Breakdown, Context, Interruption, Replayer, Tape, Transcript};

/// The target whose fresh contexts come from a function.
pub(crate) struct Local<F>(pub(crate) F);

impl<C: Context, F: Fn() -> C + Sync> Target for Local<F> {
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError> {
        Ok(Box::new(LocalConnection { fresh: &self.0, replayer: Replayer::new() }))
    }
}

struct LocalConnection<'a, F> {
    fresh: &'a F,
    replayer: Replayer,
}

impl<C: Context, F: Fn() -> C> Connection for LocalConnection<'_, F> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        let access = Access { declares_entries: true, can_glance: true, ..Access::default() };
        catch_unwind(AssertUnwindSafe(|| Description::of(&mut (self.fresh)(), false)))
            .map(|description| Description { access, ..description })
            .map_err(|panic| TargetError(format!("the target {}", panic_text(&*panic))))
    }

    fn replay(&mut self, tapes: &[&Tape], _: Start) -> Result<Vec<Transcript>, TargetError> {
        let mut transcripts = Vec::with_capacity(tapes.len());
        for tape in tapes {
            let mut replies = Vec::new();
            let (mut op, mut probe_call) = (None, None);
            let run = catch_unwind(AssertUnwindSafe(|| {
                let mut context = (self.fresh)();
                let progress = |at, within| (op, probe_call) = (Some(at), within);
                let tape = (&*tape.probe, tape.ops.iter());
                self.replayer.replay(&mut context, tape, progress, |reply| replies.push(reply));
                (op, probe_call) = (None, None);
            }));
            let interruption = run.err().map(|panic| Interruption {
                breakdown: Breakdown::Crash,
                op,
                is_placed: true,
                probe_call,
                detail: panic_text(&*panic),
            });
            let interrupted = interruption.is_some();
            transcripts.push(Transcript { replies, interruption });
            if interrupted {
                break;
            }
        }
        Ok(transcripts)
    }
}

fn panic_text(panic: &(dyn Any + Send)) -> String {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    match owned.or_else(|| panic.downcast_ref::<&str>().copied()) {
        Some(message) => format!("panicked: {message}"),
        None => "panicked".into(),
    }
}
