//! `import`.

use std::fmt::Write;

use orthodox_cases::{Act, Call, Suite};
use orthodox_oracle::{evaluate, reference_targets};
use rstest::rstest;

use crate::Desk;

/// The calls of each case that a dump gives.
fn imported(desk: &Desk) -> Vec<Vec<Call>> {
    desk.expect(0, "orthodox import dump --out trace.yaml && orthodox run trace.yaml");
    let call = |(_, act)| if let Act::Call(call) = act { Some(call) } else { None };
    let cases = Suite::load(&[desk.path("trace.yaml")]).cases;
    cases
        .iter()
        .map(|case| {
            case.unroll(&reference_targets()[0]).unwrap().into_iter().filter_map(call).collect()
        })
        .collect()
}

#[rstest]
#[case::named_arguments(
    "// process.name = \"a\"\n3 glViewport(x = 0, y = 0) // fake\n\n4 glRotatef(angle = 20, x = 1, y = -0, z = 1e-30)\n",
    &["glRotatef(20, 1, -0.0, 1e-30)"]
)]
#[case::bare("glTranslated(1, nan, -inf)\r\nglPushAttrib(GL_TRANSFORM_BIT | 0x40000)\r\n", &["glTranslated(1, NAN, -INFINITY); glPushAttrib(GL_TRANSFORM_BIT | GL_TEXTURE_BIT)"])]
#[case::nested_braces(
    "0 glXChooseVisual(a = {1, {2}}) = &{b = (3)}\n1 glMultMatrixf(m = {{1, 0, 0, 0}, {0, 1, 0, 0},\n {0, 0, 1, 0}, {1, 2, 3, 1}})\n",
    &["glMultMatrixf({1,0,0,0, 0,1,0,0, 0,0,1,0, 1,2,3,1})"]
)]
#[case::a_call_in_a_string("1 glShaderSource(string = &\"a(\n2 glPopMatrix()\n\\\"\\\\\", length = NULL)\n3 glPushMatrix()\n", &["glPushMatrix()"])]
#[case::colour("3 \x1b[1mglCallList\x1b[0m(list\x1b[0m = \x1b[34m7\x1b[0m)\n", &["glCallList(7)"])]
#[case::no_break_spaces("3\u{A0}glScalef(x\u{A0}=\u{A0}1,\u{A0}y = 2, z = 3)\n", &["glScalef(1, 2, 3)"])]
#[case::cut_short("1 glPushMatrix() // incomplete\n2 glScalef(x = 1, y", &["glPushMatrix()"])]
#[case::primitives(
    "glBegin(GL_QUADS)\nglVertex2f(1, 2)\nglEnd()\nglBegin(GL_LINES)\nglPushMatrix()\nglEnd()\nglBegin(GL_LINES)\nglBegin(GL_LINES)\nglEnd()\n",
    &["glBegin(GL_LINES); glPushMatrix(); glEnd(); glBegin(GL_LINES); glBegin(GL_LINES); glEnd()"]
)]
#[case::other_names("glMatrixMode(mode = GL_ZERO)\nglMatrixMode(mode = 4660)\n", &["glMatrixMode(0); glMatrixMode(0x1234)"])]
#[case::several_lists("glListBase(base = 4)\nglCallLists(n = 2, type = GL_INT, lists = {1, 2})\n", &["glCallList(5); glCallList(6)"])]
#[case::shared_lists(
    "1 eglCreateContext(dpy = 0x1, config = 0x2, share_context = NULL, attrib_list = {}) = 0xa
     2 eglCreateContext(dpy = 0x1, config = 0x2, share_context = 0xa, attrib_list = {}) = 0xb
     3 eglCreateContext(dpy = 0x1, config = 0x2, share_context = NULL, attrib_list = {}) = 0xc
     4 @0 eglMakeCurrent(dpy = 0x1, ctx = 0xa) = EGL_TRUE
     5 @1 eglMakeCurrent(dpy = 0x1, ctx = 0xb) = EGL_TRUE
     6 @0 glNewList(list = 1, mode = GL_COMPILE)
     7 @1 glLoadIdentity()
     8 @0 glPushMatrix()
     9 @0 glEndList()
     10 @1 eglMakeCurrent(dpy = 0x1, ctx = 0xc) = EGL_FALSE
     11 @1 glCallList(list = 1)
     12 @1 eglMakeCurrent(dpy = 0x1, ctx = 0xc) = EGL_TRUE
     13 @1 glCallList(list = 1)
     14 @1 eglMakeCurrent(dpy = 0x1, ctx = NULL) = EGL_TRUE
     15 @1 glPopMatrix()\n",
    &[
        "glNewList(1, GL_COMPILE); glPushMatrix(); glEndList()",
        "glLoadIdentity(); glNewList(1, GL_COMPILE); glPushMatrix(); glEndList(); glCallList(1)",
        "glCallList(1)",
    ]
)]
fn a_dump_gives_its_calls(#[case] dump: &str, #[case] expected: &[&str]) {
    let desk = Desk::new();
    desk.write("dump", dump);
    let text = |calls: &Vec<Call>| calls.iter().map(Call::to_string).collect::<Vec<_>>().join("; ");
    assert_eq!(imported(&desk).iter().map(text).collect::<Vec<_>>(), expected);
}

#[test]
fn what_is_left_out_is_said() {
    let desk = Desk::new();
    let dump = "\u{FEFF}1 glFlush()\n2 glFlush()\nBacktrace:\n3 glPushMatrix()\n";
    desk.write("dump", dump.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let said = desk.expect(0, "orthodox import - --out trace.yaml < dump").stdout;
    assert!(
        said.contains(" 2  glFlush") && said.contains("no calls are left out (first at line 3)"),
        "{said}"
    );
}

#[rstest]
#[case("1 glPushMatrix()\n2 glLoadMatrixf(m = NULL)\n", "dump:2: `glLoadMatrixf(NULL)`")]
#[case(
    "1 glScalef(x = 1, y\n2 glPushMatrix()\n",
    "dump:1: the arguments of glScalef are never closed"
)]
#[case("1 glPushMatrix()\n2 glHint(\"a)\n3 glPopMatrix()\n", "dump:2: a string is never closed")]
#[case(
    "\n\n1 glMatrixMode(mode = GL_MATRIX_PALETTE_ARB)\n",
    "dump:3: the oracle does not model the stack"
)]
#[case("1 glXCopyContext(src = 0x1, dst = 0x2)\n", "dump:1: glXCopyContext")]
#[case(
    "glNewList(1, GL_COMPILE)\nglPushMatrix()\nglEndList()\nglCallLists(1, GL_BYTE, blob(1))\n",
    "dump:4: the dump does not say which lists"
)]
#[case(
    "glNewList(1, GL_COMPILE)\nglCallList(1)\nglCallList(1)\nglEndList()\nglCallList(1)\n",
    "dump:5: the display list runs more than"
)]
#[case("// name = \"a\"\r1 glPushMatrix()\r", "dump:1: its lines end in a bare CR")]
#[case("1 glFlush()\n", "none of its 1 calls")]
#[case("at\x01\x02", "not a .trace file")]
fn a_refusal_names_its_line_and_writes_nothing(#[case] dump: &str, #[case] message: &str) {
    let desk = Desk::new();
    desk.write("dump", dump);
    desk.write("trace.yaml", "old");
    let stderr = desk.expect(2, "orthodox import dump --out trace.yaml").stderr;
    assert!(stderr.contains(message), "{stderr}");
    assert_eq!(desk.read("trace.yaml"), "old");
}

#[test]
fn a_later_part_starts_in_the_state_that_the_last_one_left() {
    let start = "glNewList(1, GL_COMPILE)\nglTranslatef(1, 0, 0)\nglEndList()\nglNewList(2, GL_COMPILE)\nglCallList(1)\nglEndList()\n\
        glScalef(2, 3, 4)\nglPushMatrix()\nglMatrixMode(GL_TEXTURE)\nglActiveTexture(GL_TEXTURE2)\nglScalef(5, 6, 7)\n\
        glPushAttrib(GL_ALL_ATTRIB_BITS)\nglActiveTexture(GL_TEXTURE1)\nglMatrixMode(GL_MODELVIEW)\n";
    let end = "glMatrixMode(GL_PROJECTION)\nglCallList(2)\nglPopAttrib()\nglCallList(2)\n";
    let dump = format!("{start}{}{end}", "glCallList(2)\n".repeat(8000));
    let desk = Desk::new();
    desk.write("dump", &dump);
    let parts = imported(&desk);
    assert_eq!(parts.len(), 3);
    let whole: Vec<Call> = dump.lines().map(|line| line.parse().unwrap()).collect();
    let popped =
        |calls: &[Call]| [calls, &["glMatrixPopEXT(GL_MODELVIEW)".parse().unwrap()]].concat();
    assert_eq!(evaluate(&parts[2], 6), evaluate(&whole, 6));
    assert_eq!(evaluate(&popped(&parts[2]), 6), evaluate(&popped(&whole), 6));
}

#[test]
#[ignore = "takes a while"]
fn a_million_calls_are_streamed_and_run() {
    let mut dump = String::new();
    for frame in 0..250_000 {
        let n = 4 * frame;
        writeln!(
            dump,
            "{n} glPushMatrix()\n{n} glRotatef(angle = {}, x = 1, y = 2, z = 3)",
            frame % 360
        )
        .unwrap();
        writeln!(dump, "{n} glTranslatef(x = {}, y = 0.5, z = -4)\n{n} glPopMatrix()", frame % 7)
            .unwrap();
    }
    let desk = Desk::new();
    desk.write("dump", dump);
    let said = desk.expect(0, "ulimit -d 20000; orthodox import dump --out trace.yaml").stdout;
    assert!(said.contains("Read 1000000 calls"), "{said}");
    desk.expect(0, "ulimit -d 1000000; orthodox run trace.yaml --jobs 2 --out out");
    assert!(desk.read("out/results.csv").lines().all(|line| line.contains(",Pass,")));
}

#[test]
#[ignore = "needs apitrace, glxgears and xvfb"]
fn a_trace_of_glxgears_passes_on_mesa() {
    let desk = Desk::new();
    // glxgears never ends, so it is stopped once it has drawn some frames.
    desk.write(
        "record",
        "apitrace trace -o gears.trace glxgears &
        for try in $(seq 600); do [ \"$(stat -c %s gears.trace 2>/dev/null || echo 0)\" -gt 50000 ] && break; sleep 0.1; done
        kill -INT $(cat /proc/$!/task/*/children); kill $(cat /proc/$!/task/*/children) $!; wait",
    );
    desk.sh("timeout 120 xvfb-run -a bash record");
    desk.expect(0, "apitrace dump gears.trace > dump && orthodox import dump --out gears.yaml");
    let cases = desk.read("gears.yaml");
    assert!(cases.contains("glFrustum(-1, 1, -1, 1, 5, 60)") && cases.contains("glCallList(3)"));
    desk.expect(0, "orthodox run gears.yaml --target gl --out out");
    assert!(desk.read("out/results.csv").lines().all(|line| line.contains(",Pass,")));
}
