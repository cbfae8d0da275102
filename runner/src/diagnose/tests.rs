//! Long failures, as the fuzzer finds them, are traced to their few calls.

use orthodox_cases::{Call, Case, Entry, enums};
use orthodox_reports::Pass;

use super::{Fault, find_failures};
use crate::testing::{altered, with_target};
use crate::{Builtin, Context, Output};

#[test]
fn a_matrix_that_took_many_calls_is_loaded_in_one() {
    let mut calls = Vec::from_iter((0..400).map(|at| Call::new(Entry::Translatef, &[at, 0, 0])));
    calls.push(Call::new(Entry::Scalef, &[2, 2, 2]));
    let skip_far_scale = |gl: &mut Builtin, call: &Call, out: &mut Output| {
        let mut top = Output::new(orthodox_cases::Scalar::Float, 16);
        if call.entry() == Entry::Scalef {
            gl.call(&Call::new(Entry::GetFloatv, &[enums::MODELVIEW_MATRIX]), &mut top);
        }
        let is_far =
            call.entry() == Entry::Scalef && (79_000.0..80_000.0).contains(&top.floats()[12]);
        if is_far { 0 } else { gl.call(call, out) }
    };
    let case = &Case::of_calls(String::new(), calls, &[]);
    let cut = with_target(
        || altered(skip_far_scale),
        |connection, profile| {
            let mut run = find_failures(connection, profile, case, Pass::Blind).unwrap();
            Fault::find(connection, profile, run.failures.remove(0), None).1
        },
    );
    let left: Vec<Entry> = cut.calls.iter().map(Call::entry).collect();
    assert_eq!(left, [Entry::LoadMatrixf, Entry::Scalef]);
}
