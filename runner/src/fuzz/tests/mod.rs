//! What the fuzzer's tests share.

mod judging;
mod programs;
mod rehearsing;
mod shrinking;

use std::sync::atomic::{AtomicUsize, Ordering};

use orthodox_cases::{Call, Case, Command, Entry, FRAME_SIDE, Rule, Stack, enums};
use orthodox_oracle::{Bound, Machine, Oracle, Script, Written};
use orthodox_reports::Pass;
use rstest::rstest;

use super::{trial, triggers};
use crate::diagnose::{CaseRun, Failure, Fault, find_failures};
use crate::generate::{Part, Program, Repertoire, Trigger, Triggers};
use crate::judge::{judge, screen};
use crate::plan::{Plan, Profile};
use crate::replay::{Observation, Reply};
use crate::targets::Connection;
use crate::testing::{altered, with_target};
use crate::{Builtin, Context, Output};

/// The indices of programs of each kind.
const SHORT: u64 = 0;
const DRAWING: u64 = 2;
const SCENES: u64 = 7;
const LONG: u64 = 101;
const LATER_SCENES: u64 = 108;

fn program(profile: &Profile, index: u64, length: usize) -> Case {
    let (repertoire, mut part) = (Repertoire::new(profile), Part::of(index, true));
    part.length = length;
    let calls = calls_of(Program::new(&repertoire, &Triggers::default(), 1, part));
    Case::of_calls(String::new(), calls, &repertoire.absent)
}

fn calls_of(program: Program) -> Vec<Call> {
    program.script.unwrap().lines.into_iter().map(|line| line.call).collect()
}

/// `meddle` sees each call of the built-in implementation once it is made, and gives another to make
/// as well. It has a flag to keep in each context.
fn with_meddling(
    meddle: impl Fn(&Call, &mut bool, &mut Output) -> Option<&'static str> + Sync,
    test: impl FnOnce(&mut dyn Connection, &Profile),
) {
    let fresh = || {
        let (meddle, mut flag) = (&meddle, false);
        altered(move |gl, call, out| {
            let result = gl.call(call, out);
            if let Some(extra) = meddle(call, &mut flag, out) {
                gl.call(&extra.parse().unwrap(), out);
            }
            result
        })
    };
    with_target(fresh, test);
}

/// Runs a case as the program with this index.
fn try_as(index: u64, case: &Case, connection: &mut dyn Connection, profile: &Profile) -> CaseRun {
    trial::run(connection, &Plan::new(case, profile).unwrap(), Part::of(index, true)).unwrap()
}

fn case_of(calls: &[&str]) -> Case {
    Case::of_calls(String::new(), calls.iter().map(|it| it.parse().unwrap()).collect(), &[])
}

/// A translation goes wrong straight after glFlush or glDepthRange.
fn spoil_after_a_wait(call: &Call, has_waited: &mut bool, _: &mut Output) -> Option<&'static str> {
    let is_wrong = *has_waited && call.entry() == Entry::Translatef;
    *has_waited = matches!(call.entry(), Entry::Flush | Entry::DepthRange);
    is_wrong.then_some("glScalef(2, 2, 2)")
}

/// Reads a wrong green where `is_set_off` has held of any call.
fn spoil_frames(
    is_set_off: impl Fn(&Call) -> bool + Sync,
) -> impl Fn(&Call, &mut bool, &mut Output) -> Option<&'static str> + Sync {
    move |call, is_armed, out| {
        *is_armed |= is_set_off(call);
        if *is_armed && call.command() == Command::ReadFrame {
            let pixels = out.bytes().chunks_mut(4).take(FRAME_SIDE * FRAME_SIDE);
            pixels.filter(|it| it[3] > 0).for_each(|it| it[1] ^= 0x80);
        }
        None
    }
}
