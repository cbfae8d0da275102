//! Long failures, as the fuzzer finds them, come down to their few calls.

use orthodox_cases::{Call, Case, Entry, enums};
use orthodox_reports::Pass;

use super::{Fault, find_failures};
use crate::discover::{Options, discover};
use crate::targets::{Local, Target};
use crate::{Builtin, Context, Output};

/// The built-in implementation, with each call made by a function.
struct Altered(Builtin, fn(&mut Builtin, &Call, &mut Output) -> u32);

impl Context for Altered {
    fn has(&self, entry: Entry) -> bool {
        self.0.has(entry)
    }

    fn string(&mut self, name: u32) -> Option<String> {
        self.0.string(name)
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        self.1(&mut self.0, call, out)
    }
}

/// The pass that first fails, and the functions that its failure is cut down to.
fn cut(calls: Vec<Call>, alter: fn(&mut Builtin, &Call, &mut Output) -> u32) -> (Pass, Vec<Entry>) {
    let target = Local(|| Altered(Builtin::desktop(), alter));
    let connection = &mut *target.connect().unwrap();
    let profile = discover(connection, &Options::default()).unwrap();
    let case = Case::of_calls(String::new(), calls, &[]);
    let failure =
        find_failures(connection, &profile, &case, Pass::Blind).unwrap().failures.remove(0);
    let pass = failure.finding.pass;
    (
        pass,
        Fault::find(connection, &profile, failure, None).1.calls.iter().map(Call::entry).collect(),
    )
}

#[test]
fn a_matrix_that_took_many_calls_is_loaded_in_one() {
    let mut calls = Vec::from_iter((0..400).map(|at| Call::new(Entry::Translatef, &[at, 0, 0])));
    calls.push(Call::new(Entry::Scalef, &[2, 2, 2]));
    let (_, left) = cut(calls, |gl, call, out| {
        let mut top = Output::new(orthodox_cases::Scalar::Float, 16);
        if call.entry() == Entry::Scalef {
            gl.call(&Call::new(Entry::GetFloatv, &[enums::MODELVIEW_MATRIX]), &mut top);
        }
        let is_far =
            call.entry() == Entry::Scalef && (79_000.0..80_000.0).contains(&top.floats()[12]);
        if is_far { 0 } else { gl.call(call, out) }
    });
    assert_eq!(left, [Entry::LoadMatrixf, Entry::Scalef]);
}
