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
#[case::one_line(
    "// process.name = \"a\" 1 glLoadIdentity() 2 @0 glGetString(name = 1) = \"3 glEnd()\" 4 glScalef(x = 1, y = 2, z = 3) // fake 5 glPushMatrix() glPopMatrix() // not glEnd()\n",
    &["glLoadIdentity(); glScalef(1, 2, 3); glPushMatrix(); glPopMatrix()"]
)]
#[case::prose("It makes 2 glPopMatrix() calls.\nglPushMatrix()\n", &["glPushMatrix()"])]
#[case::cut_short("1 glPushMatrix() // incomplete\n2 glScalef(x = 1, y", &["glPushMatrix()"])]
#[case::primitives(
    "glBegin(GL_QUADS)\nglVertex2f(1, 2)\nglEnd()\nglBegin(GL_LINES)\nglPushMatrix()\nglEnd()\nglBegin(GL_LINES)\nglBegin(GL_LINES)\nglEnd()\n",
    &["glBegin(GL_LINES); glPushMatrix(); glEnd(); glBegin(GL_LINES); glBegin(GL_LINES); glEnd()"]
)]
#[case::other_names("glMatrixMode(mode = GL_ZERO)\nglMatrixMode(mode = 4660)\n", &["glMatrixMode(0); glMatrixMode(0x1234)"])]
#[case::invalid_units(
    "glActiveTexture(GL_ZERO)\nglActiveTexture(GL_ONE)\nglActiveTexture(GL_MAX_RENDERBUFFER_SIZE)\nglActiveTexture(GL_NEWER)\nglNewList(2, GL_FOG)\n",
    &["glActiveTexture(0); glActiveTexture(0x0001); glActiveTexture(0x84E8); glActiveTexture(0); glNewList(2, GL_FOG)"]
)]
#[case::the_largest_double(
    "1 glScaled(x = -1.797693134862316e+308, y = 1.797693134862316e+308, z = 4.940656458412465e-324)\n",
    &["glScaled(-1.7976931348623157e308, 1.7976931348623157e308, 5e-324)"]
)]
#[case::a_saved_base(
    "glPushAttrib(GL_LIST_BIT)\nglListBase(4)\nglPopAttrib()\nglCallLists(1, GL_INT, {1})\n",
    &["glPushAttrib(GL_LIST_BIT); glPopAttrib(); glCallList(1)"]
)]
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

const TEXT: &str = "1 glNewList(list = 1, mode = GL_COMPILE)\n2 glPushMatrix()\n3 glEndList()\n4 glListBase(base = 10)\n";

#[rstest]
#[case("2, type = GL_BYTE", &[1, 0xFF], [11, 9])]
#[case("2, type = GL_UNSIGNED_BYTE", &[1, 0xFF], [11, 265])]
#[case("2, type = GL_SHORT", &[0, 1, 0xFE, 0xFF], [266, 8])]
#[case("2, type = GL_FLOAT", &[0, 0, 0x80, 0x3F, 0, 0, 0x20, 0xC0], [11, 8])]
#[case("2, type = GL_3_BYTES", &[0, 0, 1, 1, 0, 0], [11, 65546])]
fn the_names_of_lists_come_from_their_blob(
    #[case] arguments: &str,
    #[case] blob: &[u8],
    #[case] lists: [u32; 2],
) {
    let desk = Desk::new();
    desk.write("blob_call5.bin", blob);
    desk.write(
        "dump",
        format!("{TEXT}5 glCallLists(n = {arguments}, lists = blob(\"blob_call5.bin\"))\n"),
    );
    assert_eq!(
        imported(&desk)[0][3..],
        lists.map(|list| format!("glCallList({list})").parse().unwrap())
    );
}

#[rstest]
fn without_its_blob_the_call_is_left_out_with_a_warning(
    #[values("blob(3)", "blob(\"gone.bin\")")] blob: &str,
) {
    let desk = Desk::new();
    desk.write("dump", format!("{TEXT}5 glCallLists(n = 3, type = GL_BYTE, lists = {blob})\n"));
    let said = desk.expect(0, "orthodox import dump --out trace.yaml").stdout;
    assert!(said.contains("Warning: glCallLists is left out") && said.contains("line 5"), "{said}");
    assert_eq!(imported(&desk)[0].len(), 3);
}

#[rstest]
#[case("game.trace", b"at\x9f\xb8\0\0\r\r")]
#[case("game", b"\x1f\x8b\x08\0\r")]
#[case("game.trace", b"\x1b\x07\x01\x90\r")]
fn a_binary_trace_asks_for_apitrace(#[case] name: &str, #[case] bytes: &[u8]) {
    let desk = Desk::new();
    desk.write(name, bytes);
    let script = format!("PATH=${{PATH%%:*}} orthodox import {name} --out trace.yaml");
    assert!(desk.expect(2, &script).stderr.contains("apitrace is not installed"));
}

#[rstest]
#[case("orthodox import report.c -D w=2 --out a.yaml")]
#[case("orthodox import - -D w=2 < report.c 2>&1 > a.yaml")]
#[case("iconv -t UTF-16 report.c | orthodox import - --define w=2 --out a.yaml")]
fn pasted_c_gives_a_case_that_runs(#[case] command: &str) {
    let desk = Desk::new();
    desk.write(
        "report.c",
        "void f(int w) { // é\r\n  glScalef(w, 1, 1); glColor3f(1, 0, 0);\r\n  teapot();\r\n}\r\n",
    );
    let said = desk.expect(0, command).stdout;
    assert!(
        said.contains("1  glColor3f") && said.contains("1  teapot") && said.contains("at line 3"),
        "{said}"
    );
    assert!(desk.read("a.yaml").ends_with("steps:\n      - glScalef(2, 1, 1)\n"));
    desk.expect(0, "orthodox run a.yaml");
}

#[test]
fn eval_takes_several_calls_in_one_argument() {
    let shown = |calls| Desk::new().expect(0, &format!("orthodox eval {calls}")).stdout;
    let apart = shown("'glPushMatrix()' 'glScalef(1, 2, 3)'");
    assert_eq!(shown("'glPushMatrix(); glScalef(1, 2, 3);'"), apart);
    assert!(apart.contains("depth 2"), "{apart}");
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
    "glCallLists(9, GL_BYTE, blob(\"trace.yaml\"))\n",
    "dump:1: trace.yaml: its 3 bytes are not"
)]
#[case(
    "glNewList(1, GL_COMPILE)\nglCallList(1)\nglCallList(1)\nglEndList()\nglCallList(1)\n",
    "dump:5: the display list runs more than"
)]
#[case("// name = \"a\"\r1 glPushMatrix()\r", "dump:1: its lines end in a bare CR")]
#[case("1 glFlush()\n", "none of its 1 calls")]
#[case("glLoadIdentity()\ngluPerspective(90, 800 / 600, 1, 3)\n", "dump:2: argument 2")]
#[case("for i in range(3):\n    glPushMatrix()\n", "trace it with apitrace")]
#[case("1 glLoadIdentity()\n2 gluOrtho2D(0, 1, 0, 1)\n", "dump:2: apitrace does not record")]
#[case("Hello", "it holds no calls")]
#[case("int a;\nglScalef(a, 1, 1);", "dump:2: argument 1 of glScalef")]
#[case("glColor3f(1, 1, 1);", "none of its 1 call affects")]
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
    desk.sh("timeout 120 xvfb-run -a -s '-noreset -screen 0 640x480x24' bash record");
    desk.expect(0, "apitrace dump gears.trace > dump && orthodox import dump --out gears.yaml");
    let cases = desk.read("gears.yaml");
    desk.expect(0, "orthodox import gears.trace --out direct.yaml");
    assert_eq!(desk.read("direct.yaml"), cases);
    assert!(cases.contains("glFrustum(-1, 1, -1, 1, 5, 60)") && cases.contains("glCallList(3)"));
    desk.expect(0, "orthodox run gears.yaml --target gl --out out");
    assert!(desk.read("out/results.csv").lines().all(|line| line.contains(",Pass,")));
}

#[test]
#[ignore = "needs apitrace and the EGL and GL headers"]
fn a_binary_trace_gives_the_names_in_its_blobs() {
    let desk = Desk::new();
    desk.write(
        "text.c",
        "#include \"agent.c\"
        #include <GL/gl.h>
        int main(void) {
            if (!orthodox_create_context()) return 1;
            glNewList(7, GL_COMPILE), glPushMatrix(), glEndList();
            glCallLists(2, GL_SHORT, (short[]){7, 300});
        }",
    );
    desk.expect(
        0,
        "orthodox agent --context egl --out agent.c && cc -DORTHODOX_NO_MAIN text.c -lEGL -lGL -o text &&
         apitrace trace --api egl -o text.trace ./text && orthodox import - --out a.yaml < text.trace",
    );
    assert!(desk.read("a.yaml").ends_with("- glCallList(7)\n      - glCallList(300)\n"));
}
