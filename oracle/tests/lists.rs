//! What calls come to, with their display lists resolved.

use orthodox_oracle::{Executed, Machine, Shared, reference_targets};
use rstest::rstest;

/// What a fresh context executes, given `shared`.
fn executed(calls: &str, shared: &mut Shared) -> String {
    let mut machine = Machine::new(&reference_targets()[0], &[]);
    let mut commands = Vec::new();
    for call in calls.split(';') {
        let keep = |executed: Executed| {
            if let Executed::Command(call) = executed {
                commands.push(call.to_string());
            }
        };
        machine.execute(&call.parse().unwrap(), shared, keep).unwrap();
    }
    commands.join("; ")
}

const PUSH: &str = "glNewList(1, GL_COMPILE); glPushMatrix(); glEndList()";

#[rstest]
#[case::compiled("glCallList(1); glCallList(1)", "glPushMatrix(); glPushMatrix()")]
#[case::immediate("glNewList(2, GL_COMPILE); glFlush(); glEndList(); glCallList(2)", "glFlush()")]
#[case::compiled_and_executed(
    "glNewList(1, GL_COMPILE_AND_EXECUTE); glCallList(1); glEndList()",
    "glPushMatrix()"
)]
#[case::names_are_looked_up_late(
    "glNewList(2, GL_COMPILE); glCallList(3); glEndList();
     glNewList(3, GL_COMPILE); glPopMatrix(); glEndList(); glCallList(2)",
    "glPopMatrix()"
)]
#[case::deleted("glDeleteLists(1, 1); glCallList(1)", "")]
#[case::others_deleted("glDeleteLists(0, 1); glDeleteLists(1, 0); glCallList(1)", "glPushMatrix()")]
#[case::never_opened("glNewList(0, GL_COMPILE); glLoadIdentity(); glEndList()", "glLoadIdentity()")]
fn a_context_runs_the_lists_that_it_shares(#[case] calls: &str, #[case] expected: &str) {
    let mut shared = Shared::default();
    assert_eq!(executed(PUSH, &mut shared), "");
    assert_eq!(executed(calls, &mut shared), expected);
}
