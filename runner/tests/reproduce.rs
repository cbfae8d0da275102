//! `orthodox reproduce`: each program is compiled, and run with its fault and without.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use orthodox_reports::{Harm, Results};
use rstest::rstest;

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");
const STRICT_CC: &str = "cc -std=c99 -Wall -Wextra -pedantic -Werror repro.c -o repro";
/// Tries to end the opening comment, and to join lines with a trigraph and with a backslash.
const ABOUT: &str = r#""*/ #error /* ??/\n *\\\n/ \\""#;

/// Runs a script with `$ORTHODOX` and `$TESTS` set, which must exit with `status`.
#[track_caller]
fn sh(folder: &Path, status: i32, script: &str) -> String {
    let variables = [("ORTHODOX", env!("CARGO_BIN_EXE_orthodox")), ("TESTS", TESTS)];
    let script = format!("exec 2>&1; {script}");
    let Output { status: ended, stdout, .. } = Command::new("sh")
        .args(["-c", &script])
        .current_dir(folder)
        .envs(variables)
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&stdout).into_owned();
    let program = fs::read_to_string(folder.join("repro.c")).unwrap_or_default();
    assert_eq!(ended.code(), Some(status), "{script}\n{printed}\n{program}");
    printed
}

fn folder_with_case(steps: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let steps: String = steps.split(';').map(|step| format!("    - {}\n", step.trim())).collect();
    let case = format!("cases:\n  - name: case\n    about: {ABOUT}\n    steps:\n{steps}");
    fs::write(folder.path().join("my.yaml"), case).unwrap();
    folder
}

/// Writes and compiles the reproducer for `libmine.so`, and gives its text.
fn build_reproducer(folder: &Path, environment: &str) -> String {
    build_reproducer_of("my.case my.yaml", folder, environment)
}

fn build_reproducer_of(case: &str, folder: &Path, environment: &str) -> String {
    let flags = "--target lib:./libmine.so --out repro.c";
    sh(folder, 0, &format!("{environment} $ORTHODOX reproduce {case} {flags}"));
    sh(folder, 0, &format!("{STRICT_CC} ./libmine.so"));
    fs::read_to_string(folder.join("repro.c")).unwrap()
}

const LOAD: &str = "glLoadMatrixf({1,2,3,4, 5,6,7,8, 9,1,2,3, 4.75,5,6,7})";
const POINT: &str = "glViewport(0, 0, 32, 32); glScalef(0.5, 1, 1); glBegin(GL_POINTS); glVertex3f(0.5, 0.25, 0); glEnd()";

fn fed_back() -> String {
    format!(
        "glFeedbackBuffer(64, GL_4D_COLOR_TEXTURE); glRenderMode(GL_FEEDBACK); {POINT}; glRenderMode(GL_RENDER)"
    )
}

fn drawn() -> String {
    format!(
        "glClear(GL_COLOR_BUFFER_BIT); {POINT}; glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)"
    )
}

#[rstest]
#[case("NO_ERROR_CODE", "error.reported", "glLoadIdentity(); glPopMatrix()")]
#[case::of_a_trial("STUCK_FLAG", "error.first", "query.error")]
#[case("LAST_ERROR_WINS", "error.first", "glPopMatrix(); glMatrixMode(0)")]
#[case("MODE", "mode.select", "glMatrixMode(GL_PROJECTION)")]
#[case("DEPTH", "query.depth", "glPushMatrix(); glGetIntegerv(GL_MODELVIEW_STACK_DEPTH)")]
#[case("SCALE", "scale.matrix", "glRotatef(30, 1, 2, 3); glScalef(2, 3, 4)")]
#[case("FAINT_POP", "stack.pop", "glRotatef(30, 1, 2, 3); glPushMatrix(); glPopMatrix()")]
#[case(
    "UNREPEATABLE",
    "inv.repeat",
    "glLoadIdentity(); glRotatef(30, 1, 2, 3); glLoadIdentity(); glRotatef(30, 1, 2, 3)"
)]
#[case("INTEGERS", "get.integer", &format!("{LOAD}; glGetIntegerv(GL_MODELVIEW_MATRIX)"))]
#[case("BOOLEANS", "get.boolean", &format!("{LOAD}; glGetBooleanv(GL_MODELVIEW_MATRIX)"))]
#[case("DOUBLES", "get.float", &format!("{LOAD}; glGetDoublev(GL_MODELVIEW_MATRIX)"))]
#[case("EXPONENT", "get.query-matrix", &format!("{LOAD}; glQueryMatrixxOES()"))]
#[case("KEEPS_POINTER", "list.capture", &format!("glNewList(1, GL_COMPILE); {LOAD}; glEndList(); glCallList(1)"))]
#[case("ROUNDS_ADDRESS", "load.replace", LOAD)]
#[case("LOST_IF_UNREAD", "scale.matrix", "glScalef(2, 3, 4); glScalef(2, 3, 4)")]
#[case("UPSET_BY_QUERY", "scale.matrix", "glScalef(2, 3, 4)")]
#[case("FEEDBACK_PLACE", "observe.feedback", &fed_back())]
#[case("FEEDBACK_COUNT", "observe.feedback", &fed_back())]
#[case("POINT_ELSEWHERE", "observe.pixels", &drawn())]
#[case("POINT_MISSING", "observe.pixels", &drawn())]
fn a_reproducer_fails_until_the_library_is_fixed(
    #[case] fault: &str,
    #[case] rule: &str,
    #[case] steps: &str,
) {
    let folder = folder_with_case(steps);
    let folder = folder.path();
    let build = |fault| {
        let sources = "$TESTS/reproduce/faulty_gl.c $TESTS/targets/fixtures/egl_context.c";
        let renamed = "-Dorthodox_create_context=egl_create_context -Dorthodox_destroy_context=egl_destroy_context";
        sh(
            folder,
            0,
            &format!(
                "cc -shared -fPIC -DFAULT={fault} {renamed} {sources} -l:libEGL.so.1 -o libmine.so"
            ),
        );
    };
    build(fault);
    let case = if steps.starts_with("query.") { steps } else { "my.case my.yaml" };
    let program = build_reproducer_of(case, folder, "");
    assert!(program.contains(&format!("Rule:    {rule} (")), "{program}");
    let printed = sh(folder, 1, "./repro");
    assert!(printed.contains("expected") && printed.contains("observed"), "{printed}");
    build("NONE");
    assert!(sh(folder, 0, "./repro").ends_with("lawful\n"));
}

#[rstest]
fn a_breakdown_or_a_stray_write_is_reproduced(
    #[values(
        "segv",
        "exit",
        "hang",
        "abort_in_query",
        "abort_in_destroy",
        "overrun",
        "underrun",
        "needs_alignment",
        "reads_late"
    )]
    fault: &str,
) {
    let folder =
        folder_with_case(&format!("glRotatef(5, 1, 0, 0); {LOAD}; glTranslatef(13, 0, 0)"));
    let folder = folder.path();
    sh(folder, 0, "cc -shared -fPIC $TESTS/targets/fixtures/tiny_gl.c -lm -o libmine.so");
    let timeout = if fault == "hang" { 2 } else { 60 };
    let program =
        build_reproducer(folder, &format!("TINY_FAULT={fault} ORTHODOX_TIMEOUT={timeout}"));
    assert!(!program.contains("glRotatef"), "a call that does not matter is kept:\n{program}");
    sh(folder, 1, &format!("TINY_FAULT={fault} ./repro"));
    sh(folder, 0, "./repro");
}

#[test]
fn a_reproducer_does_not_accuse_an_implementation_with_other_limits() {
    let folder =
        folder_with_case("{repeat: GL_MAX_MODELVIEW_STACK_DEPTH, steps: [glPushMatrix()]}");
    let folder = folder.path();
    let build = |edit| {
        let source = format!("sed '{edit}' $TESTS/targets/fixtures/tiny_gl.c");
        sh(folder, 0, &format!("{source} | cc -x c -shared -fPIC - -lm -o libmine.so"));
    };
    build("s/set_error(OVERFLOW)/return/");
    assert!(build_reproducer(folder, "").contains("for (int i = 0; i < 32; i++) glPushMatrix();"));
    sh(folder, 1, "./repro");
    build("s/DEPTH = 32/DEPTH = 40/");
    assert!(sh(folder, 0, "./repro").contains("does not apply here"));
}

#[rstest]
#[case("my.case my.yaml", "`my.case` does not fail on builtin")]
#[case("my.yaml --target builtin-gles1", "`my.case` is skipped on builtin-gles1: needs desktop GL")]
#[case("my.cas my.yaml", "there is no case `my.cas`")]
#[case("my.yaml --rule scale.matrx", "scale.matrix")]
#[case("my.yaml --target transcript:my.txt", "needs a live target")]
fn nothing_to_reproduce_is_an_error(#[case] arguments: &str, #[case] message: &str) {
    let folder = folder_with_case("glScaled(2, 3, 4)");
    let printed = sh(folder.path(), 2, &format!("$ORTHODOX reproduce {arguments} --out repro.c"));
    assert!(printed.contains(message), "{printed}");
    assert!(!folder.path().join("repro.c").exists());
}

#[rstest]
#[case("gl", "-lGL")]
#[case("gles1", "-lGLESv1_CM")]
#[ignore = "needs the EGL, GL and GLES headers"]
fn each_fault_of_the_systems_driver_has_a_reproducer_that_fails(
    #[case] target: &str,
    #[case] library: &str,
) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    sh(
        folder,
        0,
        &format!("$ORTHODOX run --target {target} --diagnosis-time 900 --out . || test $? = 1"),
    );
    let faults = Results::read(&folder.join("results.json")).unwrap().faults.unwrap();
    for (fault, number) in faults.iter().filter(|fault| fault.harm != Harm::Warning).zip(1..) {
        sh(folder, 0, &format!("cp faults/{number}.c repro.c && {STRICT_CC} -lEGL {library}"));
        sh(folder, 1, "./repro");
        assert!(fault.shrunk, "{}", fault.title);
    }
}
