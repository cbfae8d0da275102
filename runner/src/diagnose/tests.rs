//! Failures as the fuzzer finds them are traced to their few calls, and get true titles.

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

#[test]
fn an_error_that_comes_again_is_not_called_the_wrong_one() {
    let fresh = || {
        let mut has_failed = false;
        altered(move |gl, call, out| {
            if call.entry() == Entry::Scaled && has_failed {
                gl.call(&Call::bare(Entry::End), out);
            }
            has_failed |= call.entry() == Entry::EndList;
            gl.call(call, out)
        })
    };
    let calls = ["glEndList()", "glScaled(1, 2, 3)"].map(|it| it.parse().unwrap());
    let case = &Case::of_calls(String::new(), calls.into(), &[]);
    let title = with_target(fresh, |connection, profile| {
        let mut run = find_failures(connection, profile, case, Pass::Blind).unwrap();
        let mut fault = Fault::find(connection, profile, run.failures.remove(0), None).0;
        fault.finish(fault.polish(connection, profile, None), profile).title
    });
    assert_eq!(
        title,
        "glEndList makes a later call raise GL_INVALID_OPERATION too, after it fails"
    );
}
