//! Shrinking in a used context spares new ones, and never stands for them.

use super::*;
use crate::diagnose::Rehearsal;
use crate::replay::{Replayer, Tape, Transcript};
use crate::targets::{Description, Kept, Start, TargetError};

/// A target that keeps a context as a worker does.
struct Keeping<'a, C> {
    fresh: &'a dyn Fn() -> C,
    kept: Option<C>,
    replayer: Replayer,
    contexts: usize,
}

impl<'a, C: Context> Keeping<'a, C> {
    fn new(fresh: &'a dyn Fn() -> C) -> Self {
        Keeping { fresh, kept: None, replayer: Replayer::new(), contexts: 0 }
    }

    fn replay_one(&mut self, tape: &Tape) -> Transcript {
        self.contexts += usize::from(self.kept.is_none());
        let (context, mut replies) = (self.kept.get_or_insert_with(self.fresh), Vec::new());
        let tape = (&*tape.probe, tape.ops.iter());
        self.replayer.replay(context, tape, |_, _| {}, |reply| replies.push(reply));
        Transcript { replies, interruption: None }
    }
}

impl<C: Context> Connection for Keeping<'_, C> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        Ok(Description::of(&mut (self.fresh)(), false))
    }

    fn replay(&mut self, tapes: &[&Tape], start: Start) -> Result<Vec<Transcript>, TargetError> {
        self.kept.take_if(|_| start == Start::In(Kept::Fresh));
        let replay = |tape: &&Tape| {
            self.kept.take_if(|_| !matches!(start, Start::In(_)));
            self.replay_one(tape)
        };
        Ok(tapes.iter().map(replay).collect())
    }
}

/// Pieces of programs lack the calls that would set what the last piece has left.
#[rstest]
fn a_lawful_target_passes_in_a_used_context(
    #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
    #[values(SHORT, DRAWING, SCENES)] kind: u64,
) {
    with_target(fresh, |_, profile| {
        let (mut target, mut random) = (Keeping::new(&fresh), fastrand::Rng::with_seed(kind));
        let case = program(profile, kind, 2000);
        let calls = Vec::from_iter(Plan::new(&case, profile).unwrap().script.calls().cloned());
        let absent = Repertoire::new(profile).absent;
        let (mut rehearsal, mut judged) = (Rehearsal::new(&mut target, profile, &absent), 0);
        for _ in 0..100 {
            let start = random.usize(..calls.len() - 150);
            let piece = calls[start..][..150].iter().filter(|_| random.u8(..12) > 0).cloned();
            let case = Case::of_calls(String::new(), piece.collect(), &absent);
            let run = find_failures(&mut rehearsal, profile, &case, Pass::Blind).unwrap();
            assert!(run.failures.is_empty(), "{:#?}", run.failures[0].finding);
            judged += usize::from(run.judged > 0);
        }
        // In fresh contexts, each piece would take two.
        assert!(judged >= 30 && target.contexts < judged, "{} for {judged}", target.contexts);
    });
}

/// Says whether a call goes wrong. It has two flags in each context.
type Meddle = fn(&Call, &mut [bool; 2]) -> bool;

/// The entry points that a failure of `calls` among fillers is cut to, and the contexts that it took.
fn cut(meddle: Meddle, calls: &[&str], can_keep: bool) -> (Vec<Entry>, usize) {
    let fresh = || {
        let mut flags = [false; 2];
        altered(move |gl, call, out| {
            if meddle(call, &mut flags) {
                gl.call(&"glScalef(2, 2, 2)".parse().unwrap(), out);
            }
            gl.call(call, out)
        })
    };
    with_target(fresh, |connection, profile| {
        let fillers = ["glRotatef(30, 1, 2, 3)", "glFlush()"];
        let calls = calls.iter().flat_map(|&call| [fillers.repeat(6), vec![call]].concat());
        let case = case_of(&Vec::from_iter(calls));
        let failure = try_as(SHORT, &case, connection, profile).failures.remove(0);
        let (mut target, mut profile) = (Keeping::new(&fresh), profile.clone());
        profile.description.access.can_keep_context = can_keep;
        let found = Fault::find(&mut target, &profile, failure, None);
        (found.1.calls.iter().map(Call::entry).collect(), target.contexts)
    })
}

const PAIR: [&str; 2] = ["glScaled(77, 1, 1)", "glTranslated(77, 0, 0)"];

fn is_one_of_pair(call: &Call, entry: Entry) -> bool {
    call.entry() == entry && call.values()[0] == 77.0
}

/// It lasts until a matrix is loaded, so undoing ends it.
fn armed_for_a_while(call: &Call, [is_armed, _]: &mut [bool; 2]) -> bool {
    *is_armed =
        is_one_of_pair(call, Entry::Scaled) || *is_armed && call.entry() != Entry::LoadIdentity;
    *is_armed && is_one_of_pair(call, Entry::Translated)
}

/// A used context shows it without its cause.
fn armed_for_good(call: &Call, [is_armed, _]: &mut [bool; 2]) -> bool {
    *is_armed |= is_one_of_pair(call, Entry::Scaled);
    *is_armed && is_one_of_pair(call, Entry::Translated)
}

/// A context that has shown it does not again.
fn only_once(call: &Call, flags: &mut [bool; 2]) -> bool {
    armed_for_a_while(call, flags) && !std::mem::replace(&mut flags[1], true)
}

#[rstest]
fn a_failure_is_cut_to_what_a_fresh_context_needs(
    #[values(armed_for_a_while, armed_for_good, only_once)] meddle: Meddle,
) {
    assert_eq!(cut(meddle, &PAIR, true).0, [Entry::Scaled, Entry::Translated]);
}

#[test]
fn a_used_context_spares_most_new_ones() {
    let [fresh, any] = [false, true].map(|it| cut(armed_for_a_while, &PAIR, it).1);
    assert!(2 * any < fresh, "{any} against {fresh}");
}
