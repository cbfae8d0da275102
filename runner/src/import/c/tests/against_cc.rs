//! Compares the imported calls with those of the same text, compiled by `cc`.

use std::process::Command;

use orthodox_cases::{Call, Entry};
use rstest::rstest;

use super::generate::program;
use crate::import::import_c;

/// Stands in for GL, and prints each call's name and the bits of its numbers.
const HEADER: &str = r#"
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void show(const char *name, int count, const double *numbers) {
    printf("%s", name);
    for (int i = 0; i < count; i++) {
        unsigned long long bits;
        memcpy(&bits, numbers + i, 8);
        printf(" %llu", bits);
    }
    puts("");
}
void glScaled(double x, double y, double z) { show("glScaled", 3, (double[]){x, y, z}); }
void glScalef(float x, float y, float z) { show("glScalef", 3, (double[]){x, y, z}); }
void glLoadMatrixd(const double *m) { show("glLoadMatrixd", 16, m); }
void glPushMatrix(void) { show("glPushMatrix", 0, 0); }
void glPopMatrix(void) { show("glPopMatrix", 0, 0); }
"#;

/// What the program prints. It stops at undefined behaviour, which must never be imported.
fn compiled(source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.c"), format!("{HEADER}{source}")).unwrap();
    let script = "cc -w -fsigned-char -ffp-contract=off -fsanitize=undefined,float-cast-overflow \
        -fno-sanitize=shift-base -fsanitize-undefined-trap-on-error a.c -lm && ./a.out";
    let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// As text, in which all NaNs are alike.
fn printed_calls(output: &str) -> Vec<String> {
    let call = |line: &str| {
        let mut words = line.split(' ');
        let entry = Entry::named(words.next().unwrap()).unwrap();
        let numbers = Vec::from_iter(words.map(|bits| f64::from_bits(bits.parse().unwrap())));
        spelt(&Call::new(entry, &numbers))
    };
    output.lines().map(call).collect()
}

fn spelt(call: &Call) -> String {
    format!("{}{:?}", call.entry(), call.values())
}

fn imported_calls(text: &str) -> anyhow::Result<Vec<String>> {
    Ok(import_c("a.c", text, &[])?.0.iter().map(spelt).collect())
}

#[test]
fn generated_programs_give_the_calls_that_cc_gives_or_are_refused() {
    const PROGRAMS: u64 = 300;
    let (mut accepted, mut source, mut main) = (Vec::new(), String::new(), String::new());
    for seed in 0..PROGRAMS {
        let text = program(seed);
        if let Ok(calls) = imported_calls(&text) {
            source += &format!("#undef main\n#define main main{seed}\n{text}");
            main += &format!("main{seed}(); printf(\"next\");\n");
            accepted.push((text, calls));
        }
    }
    assert!(accepted.len() as u64 > PROGRAMS / 2, "only {} are imported", accepted.len());
    let output = compiled(&format!("{source}\n#undef main\nint main() {{ {main} }}"));
    assert_eq!(output.matches("next").count(), accepted.len());
    for ((text, calls), output) in accepted.iter().zip(output.split("next")) {
        assert_eq!(*calls, printed_calls(output), "{text}");
    }
}

#[rstest]
#[case::wide_unsigned(
    "",
    "uint64_t s = 1; for (int i = 0; i < 3; i++) { s = s * 6364136223846793005ULL + 1; glScaled((s >> 33) % 360, s, s / 3); }"
)]
#[case::mixed_signs(
    "",
    "long l = -1; unsigned u = 1; glScaled(-1 < u, l < u, -1 < sizeof(int)); glScaled(-7 / 2u, l / 2ul, -2147483648 < 0);"
)]
#[case::narrow_types(
    "",
    "unsigned char c = 255; short s = 32767; c++; s++; bool b = 0.5; glScaled(c, s, b + b); glScaled(~c, '\\xff', sizeof c + sizeof(c + c) + sizeof 'a');"
)]
#[case::wide_to_float(
    "",
    "long n = 9007199791611905; glScaled((float)n, n == n - 1, 16777217 == 16777216.f); glScalef(n, 1 << 31, 0x7fffffff + 1L);"
)]
#[case::sizeof_does_not_evaluate(
    "int f(void) { glPopMatrix(); return 1; } void g(double m[16]) { glScaled(sizeof m, sizeof *m, 1); }",
    "int i = 0; double m[2][8]; glScaled(sizeof(i++) + sizeof f(), sizeof m[i++], sizeof \"abc\"); g(m[0]); glScaled(i, sizeof(m + 1), sizeof(long[3]));"
)]
#[case::the_type_of_a_choice(
    "",
    "double d = 1; unsigned u = 0; glScaled((1 ? 1 : d++) / 2, 1 ? -1 : (u = 2), (0 ? 1 / 0 : 3) / 2);"
)]
#[case::static_locals(
    "int count(void) { static int n = 5; return n++; } int other(void) { static int n; return --n; }",
    "count(); other(); int a = count(); glScaled(a, other(), 1);"
)]
#[case::shadowing(
    "typedef double real; int a = 1; void f(void) { glScaled(a, 1, 1); }",
    "int a = 2; { typedef int real; real b = 2.5; int a = 3; { extern int a; glScaled(a, b, 1); } } real c = 2.5; for (int a = 7; a < 8; a++) f(); { int real = 4; glScaled((real) - 1, a, c); }"
)]
#[case::declared_twice("float z = 2; float z; extern float z;", "glScaled(z, 1, 1);")]
#[case::recursion(
    "int f(int n) { int mine = n; if (n > 1) f(n - 1); glScaled(mine, n, 1); return mine; }",
    "f(3);"
)]
#[case::enums(
    "enum kind { A, B = 5, C }; enum { D = -1, E };",
    "enum kind k = A; glScaled(k - 1, C / 4, E - 1);"
)]
#[case::macros(
    "#define TWICE(x) 2 * x\n#define OP TWICE\n#define CAT(a, b) a##b\n#define CALL(f, ...) f(1, ##__VA_ARGS__)\nint v = 3;\n#define v (v + 1)\n#define ID(x) x\n",
    "glScaled(OP(1 + 1), CAT(, 7) + CAT(1, 2), ID(ID(v))); CALL(glScaled, 2, 3);"
)]
#[case::conditionals(
    "#if 0xFFFFFFFF + 1 > 0 && -1 < 0xFFFFFFFF\n#define A 1\n#endif\n#ifdef __linux__\n#define B 2\n#elif defined(_WIN32)\n#define B 3\n#endif\n#ifndef __MY_H__\n#define __MY_H__ 4\n#endif\n",
    "glScaled(A, B, __MY_H__);"
)]
#[case::joined_lines("", "// so \\\nglPopMatrix();\nglPush\\\nMatrix();")]
#[case::initializers(
    "",
    "double m[2][2][4] = {1, 2, 3, 4, {5}, {{6}, 7}}; glLoadMatrixd(&m[0][0][0]); char s[][3] = {\"ab\", \"cde\"}; const char *t[] = {\"x\", \"yz\"}; int n[] = {[3] = 1, 2, [0] = 4}; glScaled(s[1][2], t[1][1], sizeof n + n[4] + n[0]);"
)]
#[case::pointers(
    "void set(double (*rows)[4], double **out) { rows[2][1] = 9; *out = rows[3]; }",
    "double m[4][4] = {{1}}, *p; set(m, &p); for (double *q = p; q != p + 4; q++) *q = q - m[0]; *(double *)((char *)m + 8) = 5; glLoadMatrixd((double *)m);"
)]
#[case::function_pointers(
    "void push(void) { glPushMatrix(); } void pop(void) { glPopMatrix(); } void twice(void (*f)(void)) { f(); (*f)(); }",
    "void (*all[])(void) = {pop, &push}; twice(all[1]); all[0](); void (*scale)(float, float, float) = glScalef; scale(1, 2, 3);"
)]
#[case::old_style(
    "static void gear(teeth, radius) float radius; int teeth; { glScaled(teeth / 2, radius / 2, 1); }",
    "gear(3, 3.0);"
)]
#[case::switches(
    "",
    "for (unsigned u = -1; u != 3; u++) switch (u) { default: glPushMatrix(); case -1: glPopMatrix(); break; case 1: continue; case 2: glScaled(u, 1, 1); }"
)]
#[case::a_function_that_is_never_called("void unused(void) { glPopMatrix(); }", "glPushMatrix();")]
#[case::a_loop_of_three_frames(
    "void swapBuffers(void) {}",
    "int n = 0, done = 0; while (!done) { glScaled(n, 1, 1); if (++n == 3) done = 1; swapBuffers(); }"
)]
#[case::frames_counted_by_a_pointer(
    "void swapBuffers(void) {}",
    "int n = 2, *p = &n; while (n) { glPushMatrix(); --*p; swapBuffers(); }"
)]
#[case::a_wide_enum("enum { BIG = 0x80000000 };", "glScaled(BIG, -BIG, 1);")]
#[case::mathematics(
    "",
    "glScaled(abs(-3) / 2, sqrtf(2), sqrt(2.f)); glScaled(ldexp(1e-300, 1100), round(-2.5), fmod(-7, 3));"
)]
#[case::bytes(
    "",
    "unsigned char a[4], b[4]; memset(a, 257, 4); memcpy(b, a, sizeof a); glScaled(b[3], 1, 1);"
)]
fn plain_c_gives_the_calls_that_cc_gives(#[case] before: &str, #[case] body: &str) {
    let text = format!("{before}\nint main(void) {{\n{body}\nreturn 0;\n}}\n");
    assert_eq!(imported_calls(&text).unwrap(), printed_calls(&compiled(&text)));
}
