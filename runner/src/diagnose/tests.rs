//! Long failures, as the fuzzer finds them, are traced to their few calls.

use orthodox_cases::{Call, Case, Entry, enums};
use orthodox_reports::Pass;

use super::{Fault, find_failures, find_failures_sparsely};
use crate::discover::{Options, discover};
use crate::plan::Profile;
use crate::targets::{Connection, Local, Target};
use crate::{Builtin, Context, Output};

type Alter = fn(&mut Builtin, &Call, &mut Output) -> u32;

/// The built-in implementation, with each call made by a function.
struct Altered(Builtin, Alter);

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

/// Gives `test` a case of these calls, and the target that makes them so.
fn on_altered<T>(
    calls: Vec<Call>,
    alter: Alter,
    test: impl FnOnce(&mut dyn Connection, &Profile, &Case) -> T,
) -> T {
    let target = Local(|| Altered(Builtin::desktop(), alter));
    let connection = &mut *target.connect().unwrap();
    let profile = discover(connection, &Options::default()).unwrap();
    test(connection, &profile, &Case::of_calls(String::new(), calls, &[]))
}

#[test]
fn a_call_that_disturbs_another_stack_is_blamed_by_a_sparse_pass_too() {
    let mut calls = vec![Call::new(Entry::Translatef, &[1, 0, 0]); 100];
    calls[40] = Call::new(Entry::Scaled, &[1, 2, 3]);
    let spill: Alter = |gl, call, out| {
        if call.entry() == Entry::Scaled {
            gl.call(&Call::new(Entry::MatrixTranslatefEXT, &[enums::COLOR, 1, 2, 3]), out);
        }
        gl.call(call, out)
    };
    let runs = on_altered(calls, spill, |connection, profile, case| {
        let full = find_failures(connection, profile, case, Pass::Blind).unwrap();
        [full, find_failures_sparsely(connection, profile, case).unwrap()]
    });
    assert_eq!(runs.map(|run| run.failures[0].finding.line), [Some(40); 2]);
}

#[test]
fn a_matrix_that_took_many_calls_is_loaded_in_one() {
    let mut calls = Vec::from_iter((0..400).map(|at| Call::new(Entry::Translatef, &[at, 0, 0])));
    calls.push(Call::new(Entry::Scalef, &[2, 2, 2]));
    let skip_far_scale: Alter = |gl, call, out| {
        let mut top = Output::new(orthodox_cases::Scalar::Float, 16);
        if call.entry() == Entry::Scalef {
            gl.call(&Call::new(Entry::GetFloatv, &[enums::MODELVIEW_MATRIX]), &mut top);
        }
        let is_far =
            call.entry() == Entry::Scalef && (79_000.0..80_000.0).contains(&top.floats()[12]);
        if is_far { 0 } else { gl.call(call, out) }
    };
    let cut = on_altered(calls, skip_far_scale, |connection, profile, case| {
        let mut run = find_failures(connection, profile, case, Pass::Blind).unwrap();
        Fault::find(connection, profile, run.failures.remove(0), None).1
    });
    let left: Vec<Entry> = cut.calls.iter().map(Call::entry).collect();
    assert_eq!(left, [Entry::LoadMatrixf, Entry::Scalef]);
}
