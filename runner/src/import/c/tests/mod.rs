mod against_cc;
mod generate;

use proptest::prelude::*;
use rstest::rstest;

use super::import_c;

fn imported(text: &str, defines: &[&str]) -> Result<String, String> {
    let defines = Vec::from_iter(defines.iter().map(|define| define.parse().unwrap()));
    let (calls, _) = import_c("a", text, &defines).map_err(|error| error.to_string())?;
    Ok(Vec::from_iter(calls.iter().map(ToString::to_string)).join("; "))
}

#[rstest]
#[case::one_line(
    "glPushMatrix(); /* a */ glScalef(1, 2, 3); // glEnd();\nglPopMatrix()",
    "glPushMatrix(); glScalef(1, 2, 3); glPopMatrix()"
)]
#[case::cut_at_both_ends(
    "  break; }\n glPushMatrix();\n ...\n}\nvoid f() { if (1) {\nglPopMatrix();",
    "glPushMatrix(); glPopMatrix()"
)]
#[case::prose_and_fences(
    "It doesn't work, see:\n```c\nglPushMatrix()\n\u{A0}glPopMatrix()\n```\nThanks a lot!",
    "glPushMatrix(); glPopMatrix()"
)]
#[case::a_mail(
    "> glPushMatrix();\r\n>\r\n> \x1b[1mglPopMatrix\x1b[0m();",
    "glPushMatrix(); glPopMatrix()"
)]
#[case::a_global_after_a_missing_function(
    "float a = 2; int main() { draw(); glScalef(a, 1, 1); }",
    "glScalef(2, 1, 1)"
)]
#[case::a_listing(" 9 | glScalef(1,\n10 |   2, 3);\n", "glScalef(1, 2, 3)")]
#[case::java("GL11.glMatrixMode(GL11.GL_TEXTURE);", "glMatrixMode(GL_TEXTURE)")]
#[case::c_s_arithmetic(
    "unsigned w = 7; char c = 300; glScaled(w / 2, -w, c); glScaled(010, .1f, 1 ? 1 / 2 : 0); glScaled((1 ? 1 : 2.0) / 2, (w) - 1, (int)-2.5)",
    "glScaled(3, 4294967289, 44); glScaled(8, 0.10000000149011612, 0); glScaled(0.5, 6, -2)"
)]
#[case::the_type_of_a_choice(
    "float a[1] = {0}; float f() { glEnd(); } glScaled((1 ? 1 : a[0]) / 2, (0 ? (sin(1)) : 1) / 4, (1 ? 1 : f()) / 8);",
    "glScaled(0.5, 0.25, 0.125)"
)]
#[case::fixed(
    "GLfixed one = 1 << 16; glTranslatex(one, 0xFFFF0000, 1.5 * one)",
    "glTranslatex(65536, -65536, 98304)"
)]
#[case::macros(
    "#include <GL/gl.h>\n#define W 4 + 4\n#define SQ(x) \\\n ((x) * (x))\n#define GL(f, ...) gl##f(__VA_ARGS__); puts(#f)\n#if 0\nglEnd();\n#elif defined(W) && W > 7\nGL(Scalef, W / 2, SQ(SQ(2)), 1);\n#else\nglEnd();\n#endif",
    "glScalef(6, 16, 1)"
)]
#[case::arrays(
    "typedef float mat4[4][4]; enum { A = 2, B }; mat4 m = {{1}, {0, A}, [3] = {0, 0, 0, B}}; m[2][2] = sizeof m / sizeof **m; glLoadMatrixf(&m[0][0]);",
    "glLoadMatrixf({1,0,0,0, 0,2,0,0, 0,0,16,0, 0,0,0,3})"
)]
#[case::memory(
    "double a[16], b[16]; memset(a, 0, sizeof a); for (int i = 0; i < 16; i += 5) *(a + i) = i; memcpy(b, a, 16 * sizeof(double)); glMultMatrixd(b);",
    "glMultMatrixd({0,0,0,0, 0,5,0,0, 0,0,10,0, 0,0,0,15})"
)]
#[case::a_literal(
    "glLoadMatrixf((GLfloat[16]){sqrtf(4), cos(0)});",
    "glLoadMatrixf({2,1,0,0, 0,0,0,0, 0,0,0,0, 0,0,0,0})"
)]
#[case::control(
    "int i = 0; do { switch (i) { case 0: glPushMatrix(); case 1: continue; default: glPopMatrix(); } if (i == 2) break; } while (++i);",
    "glPushMatrix(); glPopMatrix()"
)]
#[case::functions(
    "static float next(float *by) { static int n; *by += 1; return ++n; }\nvoid f(void);\nvoid f(void) { float a = 0; next(&a); glScalef(next(&a), 1, 1); glScalef(a, 1, 1); }",
    "glScalef(2, 1, 1); glScalef(2, 1, 1)"
)]
#[case::c_plus_plus(
    "using namespace std;\nvoid twice(float &x) { x *= 2; }\nvoid View::paint() const { std::vector<int> v; float s = static_cast<float>(3) / float(2); twice(s); std::cout << s; gl->glScalef(s, std::abs(-1), 1); }",
    "glScalef(3, 1, 1)"
)]
#[case::wrappers(
    "TEST(a, b) { GL_CHECK(qglPushMatrix()); EXPECT_EQ(glGetError(), GL_NO_ERROR); }",
    "glPushMatrix(); glGetError()"
)]
#[case::read_back(
    "GLfloat m[16]; GLint mode, view[4]; glGetIntegerv(GL_MATRIX_MODE, &mode); glGetIntegerv(GL_VIEWPORT, view); glScalef(2, 3, 4); glGetFloatv(GL_MODELVIEW_MATRIX, m); glScalef(m[5], 1, 1); glMatrixMode(mode);",
    "glGetIntegerv(GL_MATRIX_MODE); glScalef(2, 3, 4); glGetFloatv(GL_MODELVIEW_MATRIX); glScalef(3, 1, 1); glMatrixMode(GL_MODELVIEW)"
)]
#[case::an_undeclared_output(
    "glGetDoublev(GL_PROJECTION_MATRIX, &camera->m[0]);",
    "glGetDoublev(GL_PROJECTION_MATRIX)"
)]
#[case::unknown_drawing(
    "glPushMatrix(); for (i = 0; i < model->faces; i++) { glBegin(model->kind); glVertex3fv(v[i]); glEnd(); glCallList(l); } glBegin(GL_LINES); glPopMatrix(); glEnd();",
    "glPushMatrix(); glBegin(GL_LINES); glPopMatrix(); glEnd()"
)]
#[case::lists(
    "GLuint l = glGenLists(2); glNewList(l + 1, GL_COMPILE); glPushMatrix(); glEndList(); glListBase(l); glCallLists(2, GL_UNSIGNED_BYTE, \"\\1\\0\");",
    "glNewList(2, GL_COMPILE); glPushMatrix(); glEndList(); glCallList(2); glCallList(1)"
)]
#[case::a_main_loop(
    "int main() { if (!glfwInit()) return 1; while (!glfwWindowShouldClose(w)) { glLoadIdentity(); glfwSwapBuffers(w); } exit(0); glEnd(); }",
    "glLoadIdentity()"
)]
#[case::glut(
    "float spin; void display(void) { glRotatef(spin, 0, 0, 1); } void reshape(int w, int h) { gluOrtho2D(0, w, 0, h); } void key(unsigned char k) { glPopMatrix(); }
     int main(int argc, char **argv) { glutInitWindowSize(64, 48); glutDisplayFunc(display); glutReshapeFunc(reshape); glutMainLoop(); }",
    "glOrtho(0, 64, 0, 48, -1, 1); glRotatef(0, 0, 0, 1)"
)]
// To seven digits, these numbers are those in a trace of libGLU.
#[case::glu(
    "GLint view[] = {0, 0, 100, 50}; gluPickMatrix(10, 20, 5, 4, view); gluPerspectivef(60, 1.5, 1, 100); gluPerspective(60, 0, 1, 2); gluLookAt(1, 2, 3, 0, .5, 0, 0, 1, 0);",
    "glTranslatef(16, 2.5, 0); glScalef(20, 12.5, 1); glMultMatrixf({1.1547005,0,0,0, 0,1.7320508,0,0, 0,0,-1.020202,-1, 0,0,-2.020202,0}); glMultMatrixf({0.94868326,-0.13552618,0.2857143,0, 0,0.9035079,0.42857143,0, -0.31622776,-0.40657854,0.85714287,0, 0,0,0,1}); glTranslated(-1, -2, -3)"
)]
#[case::functions_that_are_not_called(
    "float zoom = 1; void init(void) { zoom = 2; } int fac(int n) { return n ? n * fac(n - 1) : 1; } void display(void) { glScalef(zoom, zoom, 1); }",
    "glScalef(2, 2, 1)"
)]
#[case::a_function_that_is_handed_on(
    "void draw(void) { glPushMatrix(); } void run(void (*f)(void)) { f(); } void show(void) { run(draw); }",
    "glPushMatrix()"
)]
#[case::glut_s_display_function_is_also_called(
    "void display(void) { glPushMatrix(); } void key(unsigned char k, int x, int y) { display(); } int main() { glutKeyboardFunc(key); glutDisplayFunc(display); glutMainLoop(); glPopMatrix(); }",
    "glPushMatrix()"
)]
#[case::an_endless_loop_of_frames(
    "static int running = 1; int main() { while (running) { glPushMatrix(); glfwSwapBuffers(w); } }",
    "glPushMatrix()"
)]
#[case::a_loop_of_events(
    "int main() { for (;;) { SDL_Event e; while (SDL_PollEvent(&e)) if (e.type == SDL_QUIT) return 0; if (closed()) break; glPushMatrix(); SDL_GL_SwapWindow(w); } }",
    "glPushMatrix()"
)]
#[case::undeclared_variables(
    "for (i = 0; i < 4; i += 2) { teapot(); glScalef(i / 2, i * 1.5, -i); }",
    "glScalef(0, 0, 0); glScalef(1, 3, -2)"
)]
#[case::what_other_files_cannot_change(
    "static float a = 2; const float b = 3; void f(void) { float c = 4; teapot(c); glScalef(a, b, c); }",
    "glScalef(2, 3, 4)"
)]
#[case::structures_that_do_not_matter(
    "struct v { float x; void (*f)(int); } a = {.x = 1}; float s = 2; a.x = s; glVertex2f(a.x, 0); glScalef(s, 1, 1);",
    "glScalef(2, 1, 1)"
)]
#[case::a_strip_that_restarts(
    "glBegin(GL_LINES); while (more()) if (cut()) { glEnd(); glBegin(GL_LINES); } glEnd(); glPushMatrix();",
    "glPushMatrix()"
)]
#[case::a_saved_list_base(
    "glNewList(1, GL_COMPILE); glPushMatrix(); glEndList(); glPushAttrib(GL_LIST_BIT); glListBase(4); glPopAttrib(); glCallLists(1, GL_BYTE, \"\\1\");",
    "glNewList(1, GL_COMPILE); glPushMatrix(); glEndList(); glPushAttrib(GL_LIST_BIT); glPopAttrib(); glCallList(1)"
)]
#[case::python_s_constants(
    "from OpenGL.GL import glPushMatrix, glScalef\n# Twice as wide.\nglPushMatrix()  # save\nglScalef(4 / 2, -1, 1.0 / 4)",
    "glPushMatrix(); glScalef(2, -1, 0.25)"
)]
#[case::a_table(&format!("char image[] = {{{}}};\nglPushMatrix();", "1,".repeat(200_000)), "glPushMatrix()")]
fn the_text_gives_its_calls(#[case] text: &str, #[case] calls: &str) {
    assert_eq!(imported(text, &[]).as_deref(), Ok(calls));
}

#[rstest]
fn prose_is_left_out(
    #[values(
        "It calls `glPushMatrix()` first.",
        "I call glPopMatrix() and then glRotatef(90, 0, 0, 1), but nothing turns!",
        "glRotatef(90, 0, 0, 1) gives the wrong matrix.",
        "If I call `glPopMatrix();` here, it crashes (see below):",
        "then the program calls glPopMatrix() once more",
        "- glLoadIdentity() has no effect.",
        "`glPopMatrix()` is not needed",
        "It stops in\nglPopMatrix().",
        "for some reason a is 1 after glScalef.",
        "Hi,\n\nglRotatef is broken :)",
        "Expected a = 2, but it is 1.",
        "Mesa 23.1 (llvmpipe)\n-----"
    )]
    prose: &str,
) {
    let text = format!("{prose}\nfloat a = 1 / 2 + 2;\n{prose}\nglScalef(a, 1, 1);\n{prose}");
    assert_eq!(imported(&text, &[]).as_deref(), Ok("glScalef(2, 1, 1)"));
}

#[test]
fn a_value_that_the_text_changes_cannot_be_given() {
    let error = imported("glScalef(v.z, 1, 1); v.z += 1; glScalef(v.z, 1, 1);", &["v.z=1"]);
    assert!(error.unwrap_err().contains("but the text changes it"));
}

#[test]
fn open_values_can_be_given() {
    let text = "void resize(int w, float h) {\n#ifdef FLIP\nglScalef(w / 3, 1 / h, view->zoom * scale());\n#endif\n}";
    let defines = ["w=8", "h=4", "view->zoom=1.5", "scale( )=-2", "FLIP"];
    assert_eq!(imported(text, &defines).unwrap(), "glScalef(2, 0.25, -3)");
}

#[rstest]
#[case(
    "void f(int w) {\nfloat a = w / 2;\nglScalef(1, a, 1); }",
    "a:3: argument 2 of glScalef depends on `w`, whose value the text does not give; give one with -D w=VALUE"
)]
#[case("float a;\nglScalef(a, 1, 1);", "a:2: argument 1 of glScalef depends on `a`")]
#[case("glScalef(rand(), 1, 1);", "-D 'rand()=VALUE'")]
#[case("float a = 1;\nif (b) a = 2;\nglScalef(a, 1, 1);", "a:3: argument 1")]
#[case(
    "float a = 1; for (int i = 0; i < n; i++) if (i == 5) a = 2; glScalef(a, 1, 1);",
    "depends on `a`"
)]
#[case("float a = 1, *p = &a; change(&p); glScalef(a, 1, 1);", "depends on `a`")]
#[case("float a = 1; for (auto b : all) a += b;\nglScalef(a, 1, 1);", "depends on `a`")]
#[case(
    "float f() { if (b) return 1; return 2; } void g() { glScalef(f(), 1, 1); }",
    "depends on `b`"
)]
#[case(
    "float m[16] = {1}; invert(m);\nglLoadMatrixf(m);",
    "a:2: argument 1 of glLoadMatrixf is `m`, whose numbers"
)]
#[case("float m[16] = {1}; m[k] = 2; glLoadMatrixf(m);", "`m`, which may have changed")]
#[case("Matrix m = {1, 2}; glLoadMatrixf(m.cells);", "`m.cells`, which comes from a structure")]
#[case("double m[16] = {1}; glLoadMatrixf(m);", "of another type")]
#[case("float m[12] = {1}; glLoadMatrixf(m);", "takes 16 numbers, and `m` has only 12")]
#[case("float m[2] = {1, 2, 3};", "more values than it holds")]
#[case(
    "if (flip)\n glScalef(1, -1, 1);",
    "a:2: whether or how often glScalef is called depends, at line 1, on `flip`"
)]
#[case(
    "int n; glGetIntegerv(GL_MAX_MODELVIEW_STACK_DEPTH, &n); while (n--) glPushMatrix();",
    "on `n`"
)]
#[case("for (;;) { glPushMatrix(); if (glGetError()) break; }", "on `glGetError()`")]
#[case("for (auto &it : all)\n glPushMatrix();", "a:1: expected `;` but found `:`")]
#[case("\nglRotatf(1, 0, 0, 1);", "a:2: unknown call `glRotatf`; did you mean `glRotatef`?")]
#[case("glMatrixMode(GL_MODELVEIW);", "did you mean `GL_MODELVIEW`?")]
#[case("glTranslatef(1,5, 2, 3);", "glTranslatef takes 3 arguments, not 4")]
#[case("glTranslatef(...);", "expected a value but found `...`")]
#[case("glScalef(−1, 1, 1);", "minus sign")]
#[case("glPushMatrix()\n-glPopMatrix()", "a:2: this looks like a line of a diff")]
#[case("glMatrixMode(GL_MATRIX_PALETTE_OES);", "does not model the stack")]
#[case("glMatrixLoad3x2fNV(GL_MODELVIEW, m);", "does not model")]
#[case("glPushMatrix(); /* open", "never closed")]
#[case("again: glPushMatrix(); goto again;", "`goto`")]
#[case("void f() { f(); glPushMatrix(); }", "nests deeper")]
#[case("unsigned i = 0; while (1) i++;", "runs past the limit")]
#[case::nothing_changes(
    "GLubyte p[4];\nfor (;;) glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p);",
    "a:2: nothing in the text ends this loop"
)]
#[case::brackets(&format!("glScalef({}1);", "(".repeat(5000)), "nests deeper")]
#[case::operators(&format!("glCallList({}1);", "1+".repeat(5000)), "nests deeper")]
#[case::macros(&(1..30).fold("#define A0 1\n".to_owned(), |text, n| text + &format!("#define A{n} A{0} A{0}\n", n - 1)).chars().chain("A29".chars()).collect::<String>(), "macros expand past")]
#[case::queries("float m[16]; for (;;) glGetFloatv(GL_MODELVIEW_MATRIX, m);", "limit")]
// C that has no one result.
#[case::overflow(
    "int i = 2147483647; glScalef(i + 1, 1, 1);",
    "`i + 1`, whose value C does not define"
)]
#[case::a_long_shift("int n = 32; glScalef(1 << n, 1, 1);", "C does not define")]
#[case::out_of_range("glScalef((unsigned)-1.5, 1, 1);", "C does not define")]
#[case::out_of_bounds("float a[2] = {1}; glScalef(a[2], 1, 1);", "C does not define")]
#[case::dangling("float *p; { float a = 1; p = &a; } glScalef(*p, 1, 1);", "C does not define")]
#[case::argument_order("int i = 0; glScalef(i++, i++, 1);", "an order that C leaves open")]
#[case::operand_order(
    "int n; int f() { return ++n; } int main() { glScalef(n + f(), 1, 1); }",
    "changes `n`"
)]
#[case::call_order(
    "int f() { glPushMatrix(); return 1; } int g() { glPopMatrix(); return 1; } int main() { return f() + g(); }",
    "two operands or arguments call GL"
)]
#[case::no_declaration(
    "w = 800; h = 600; glScalef(w / h, 1, 1);",
    "a type that the text does not give"
)]
#[case::a_header_s_macro(
    "#ifdef GL_VERSION_1_3\nglPushMatrix();\n#endif",
    "a:1: the compiler or a header may define"
)]
// C outside the subset.
#[case::long_double("long double a = 1; glScaled(a / 3, 1, 1);", "another type")]
#[case::a_printed_count("int n = 1; printf(\"ab%n\", &n); glScalef(n, 1, 1);", "depends on `n`")]
#[case::a_varying_typedef(
    "{ int n = 2; typedef float T[n]; n = 3; T a; glScalef(sizeof a, 1, 1); }",
    "depends on"
)]
#[case::a_union(
    "union { float f; int i; } u = {1}; glScalef(u.i, 1, 1);",
    "comes from a structure"
)]
#[case::other_bytes("float a = 1; *(int *)&a = 0; glScalef(a, 1, 1);", "does not follow")]
#[case::a_pointer_in_a_structure(
    "float a; struct { float *p; } s = {&a}; a = 1; *s.p = 2; glScalef(a, 1, 1);",
    "through a pointer"
)]
#[case::a_kept_address("float a; watch(&a); a = 1; poll(); glScalef(a, 1, 1);", "depends on `a`")]
#[case::a_macro_from_a_header("float a = 5; CLAMP(a, 0, 1); glScalef(a, 1, 1);", "depends on `a`")]
#[case::a_macro_for_a_loop("int a;\nFOREACH(item, all)\n glPushMatrix();", "a:3: expected `;`")]
#[case::a_return_that_the_text_decides(
    "struct { int off; } s = {1}; void f() { if (s.off) return; glPushMatrix(); }",
    "whether or how often"
)]
#[case::a_standard_function(
    "void f() { if (strlen(\"a\")) return; glPushMatrix(); }",
    "whether or how often"
)]
#[case::a_break_in_doubt("do { if (u) break; glPushMatrix(); } while (0);", "on `u`")]
#[case::a_slow_change(
    "int a = 0, b = 0, c = 0; while (u) { if (b) c = 1; if (a) b = 1; a = 1; } glScalef(c, 1, 1);",
    "depends on `c`"
)]
#[case::a_begin_in_doubt("if (u) glBegin(GL_LINES); glPushMatrix();", "glBegin is called")]
#[case::a_goto_back("again: glPushMatrix(); if (u) goto again;", "`goto`")]
#[case::a_nested_case("switch (1) { case 0: { case 1: glPushMatrix(); } }", "`case` is inside")]
#[case::a_range("switch (1) { case 0 ... 2: glPushMatrix(); }", "or cannot be read")]
#[case::a_cut_off_switch(
    "case 1: glPushMatrix(); break; case 2: glPopMatrix();",
    "whether or how often"
)]
#[case::a_callback(
    "void pop() { glPopMatrix(); } int main() { atexit(pop); }",
    "`pop` changes matrices"
)]
#[case::a_comparison(
    "static int n; int less() { return n++; } int main() { n = 0; qsort(all, 2, 4, less); glScalef(n, 1, 1); }",
    "depends on"
)]
#[case::a_looked_up_command("PFN f = eglGetProcAddress(\"glPushMatrix\"); f();", "looked up")]
#[case::a_cleanup(
    "void pop(int *p) { glPopMatrix(); } int main() { int a __attribute__((cleanup(pop))); }",
    "attribute"
)]
#[case::an_include("void f() {\n#include \"more.inc\"\nglPushMatrix(); }", "whether or how often")]
#[case::a_caller_elsewhere(
    "void display() { glPushMatrix(); } int main() { run(); }",
    "does not call `display`"
)]
#[case::stroked_text("glutStrokeCharacter(font, 'a');", "glutStrokeCharacter")]
// C++.
#[case::a_class(
    "class C { public: float z = 1; void f() { glScalef(z, z, 1); } };\nint main() { C c; c.z = 3; c.f(); }",
    "a:1: a `class` is not C"
)]
#[case::a_destructor(
    "struct P { P() { glPushMatrix(); } ~P() { glPopMatrix(); } };\nint main() { P p; }",
    "a:1: a `struct` with methods"
)]
#[case::a_destructor_that_assigns(
    "int n; struct P { ~P() { n++; } }; int main() { n = 1; { P p; } glScalef(n, 1, 1); }",
    "no plain C"
)]
#[case::a_method("void C::f() { glPushMatrix(); } int main() { C c; c.f(); }", "as a method")]
#[case::an_overload(
    "void f(int a) { glPushMatrix(); }\nvoid f(float a) { glPopMatrix(); } int main() { f(1.f); }",
    "a:2: `f` is defined more than once"
)]
#[case::a_default(
    "void f(float a = 2) { glScalef(a, 1, 1); } int main() { f(); }",
    "a:1: expected"
)]
#[case::a_lambda("int main() { auto f = [] { glPushMatrix(); }; f(); f(); }", "a:1: expected")]
#[case::a_capture("float a; auto f = [&] { a = 2; }; a = 1; f(); glScalef(a, 1, 1);", "no plain C")]
#[case::a_template(
    "template <class T> T half(T a) { return a / 2; } int main() { glScalef(half(1), 1, 1); }",
    "depends on"
)]
#[case::a_namespace(
    "float z = 1; namespace a { float z = 2; } int main() { glScalef(a::z, 1, 1); }",
    "no plain C"
)]
#[case::a_stream("float a = 1; std::cin >> a; glScalef(a, 1, 1);", "depends on `a`")]
#[case::a_swap("float a = 1, b = 2; std::swap(a, b); glScalef(a, 1, 1);", "depends on `a`")]
#[case::an_overloaded_sine("float a = 1; glScaled(std::sin(a), 1, 1);", "does not follow")]
#[case::an_exception(
    "void f() { try { throw 1; } catch (int) { return; } glPushMatrix(); }",
    "whether or how often"
)]
// Other languages.
#[case::python_s_division("gluPerspective(90, 800 / 600, 1, 3)", "depends on the language")]
#[case::python_with_semicolons("import math\nglScalef(1 / 2, 1, 1);", "a:2: argument 1")]
#[case::a_python_fence("```python\nglScalef(-7 % 3, 1, 1);\n```", "depends on the language")]
#[case::a_python_loop("for i in range(3):\n    print(i);\n    glPushMatrix()", "a:1: expected")]
#[case::a_python_condition("if (flip):\n    glPushMatrix()", "a:1: expected")]
#[case::a_python_string("glPushMatrix()\n\"\"\"\nglPopMatrix()\n\"\"\"", "a:2: expected")]
#[case::a_condition_after("glPushMatrix() if flip else None", "expected `;`")]
#[case::javascript("const w = 1; let h = 2; gl.glScalef(w / h, 1, 1);", "argument 1")]
#[case::lua_s_power("glScalef(2 ^ 3, 1, 1)", "depends on the language")]
#[case::a_lua_comment("glPushMatrix()\n--glPopMatrix()", "cannot be assigned")]
#[case::a_comment_after("glPushMatrix() -- Save the matrix.", "a:1: ")]
#[case::a_remark_after("glPushMatrix() save the matrix", "a:1: ")]
#[case::a_lua_loop("for i = 1, 3 do\n glPushMatrix()\nend", "a:1: expected")]
#[case::a_ruby_loop("3.times do\n glPushMatrix()\nend", "a:1: `3.times`")]
#[case::go("glPushMatrix()\ndefer glPopMatrix()\nglLoadIdentity()", "a:2: expected")]
#[case::c_sharp("glPushMatrix(); GL.Rotate(1, 0, 0, 1);", "under another name")]
fn what_cannot_be_evaluated_is_refused(#[case] text: &str, #[case] message: &str) {
    let error = imported(text, &[]).unwrap_err();
    assert!(error.contains(message) && error.contains("apitrace"), "{error}");
}

const PIECES: &str = "glPushMatrix() glScalef(a,1,m[1]) glLoadMatrixf(m) glBegin(0) glEnd() float int const \
    typedef enum struct void main a m f m[16] m[] f(a) 0 1 2.5 -9223372036854775807 ( ) { } [ ] ; ; ; , = += ++ * & / << \
    ? : :: . \"a\" ' if else for(a=0;a<3;a++) switch case return break sizeof memset \n \n \n#define \n#if \n#else ## #";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_calls_or_a_refusal_with_its_line(
        pieces in prop::collection::vec(prop::sample::select(Vec::from_iter(PIECES.split(' '))), 0..30),
    ) {
        let text = pieces.join(" ");
        if let Err(error) = imported(&text, &[]) {
            let line: usize = error.split(':').nth(1).unwrap().parse().unwrap();
            prop_assert!((1..=text.lines().count()).contains(&line), "{}", error);
        }
    }
}
