//! Calls as people paste them from C.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use orthodox_cases::{Call, Entry, ObjectName, Scalar};
use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;

#[rstest]
#[case("glTranslatef(1.0f, .5, 1.);", "glTranslatef(1, 0.5, 1)")]
#[case("  glTranslated ( 1e-3,+2,-0.0 ) ; // move", "glTranslated(0.001, 2, -0.0)")]
#[case("glScaled(0x1.8p1, 0X.8P-1f, 0x10)", "glScaled(3, 0.25, 16)")]
#[case("glScaled(0.1f, 0.1, 1L)", "glScaled(0.10000000149011612, 0.1, 1)")]
#[case("glScalef(NAN, INFINITY, -INFINITY)", "glScalef(NAN, INFINITY, -INFINITY)")]
#[case("glScalef(1.0/4, 6/3, (GLfloat)(1 + 2) * -2)", "glScalef(0.25, 2, -6)")]
#[case("glRotatef(90, /* axis: */ 0,0,1)", "glRotatef(90, 0, 0, 1)")]
#[case("glFrustum(-1,1, -1,1, 1,10)", "glFrustum(-1, 1, -1, 1, 1, 10)")]
#[case("glTranslatef(1,5,2)", "glTranslatef(1, 5, 2)")]
#[case("glMatrixMode(0x1701)", "glMatrixMode(GL_PROJECTION)")]
#[case("glMatrixMode(-1)", "glMatrixMode(0xFFFFFFFF)")]
#[case("glActiveTextureARB(GL_TEXTURE0_ARB + 1)", "glActiveTextureARB(GL_TEXTURE1)")]
#[case(
    "glPushAttrib(GL_TEXTURE_BIT | GL_TRANSFORM_BIT)",
    "glPushAttrib(GL_TRANSFORM_BIT | GL_TEXTURE_BIT)"
)]
#[case("glGetIntegerv(GL_MAX_TEXTURE_UNITS_ARB)", "glGetIntegerv(GL_MAX_TEXTURE_UNITS)")]
#[case(
    "glTranslatexOES(1 << 16, 0xFFFF0000, (GLfixed)(0.25 * 65536))",
    "glTranslatexOES(65536, -65536, 16384)"
)]
#[case("glTranslatex(1.5, 0, -2.0)", "glTranslatex(98304, 0, -131072)")]
#[case(
    "glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, {1, 2, 3})",
    "glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, {1, 2, 3, 0})"
)]
#[case(
    "glLoadMatrixf({{1,2,3,4}, // x\n {5,6,7,8},\n {9,10,11,12}, {13,14,15,16},})",
    "glLoadMatrixf({1,2,3,4, 5,6,7,8, 9,10,11,12, 13,14,15,16})"
)]
#[case("glVertexPointer(2, GL_FLOAT, 0, {1.,2})", "glVertexPointer(2, GL_FLOAT, 0, {1, 2})")]
#[case("glVertexPointer(2, GL_FLOAT, 0, {})", "glVertexPointer(2, GL_FLOAT, 0, NULL)")]
#[case("glDrawArrays(4, 0, 3)", "glDrawArrays(GL_TRIANGLES, 0, 3)")]
#[case("name1=glGenLists(1) on context 1;", "name1 = glGenLists(1) on context 1")]
#[case("glDeleteLists(name255, 1) on context 0", "glDeleteLists(name255, 1)")]
#[case(
    "glShaderSource(name2, 1, \"// \\\"é\\\"\n\\t1,5, $\")",
    r#"glShaderSource(name2, 1, "// \"\303\251\"\n\0111,5, \044")"#
)]
fn c_is_read_as_c_reads_it(#[case] text: &str, #[case] plain: &str) {
    assert_eq!(text.parse::<Call>().unwrap().to_string(), plain);
}

#[rstest]
#[case("glRotatf(1, 0, 0, 1)", "unknown call `glRotatf`; did you mean `glRotatef`?")]
#[case("glColor3f(1, 0, 0)", "`glColor3f` is a GL function that Orthodox does not model")]
#[case("glVertex3d(1, 0, 0)", "does not model")]
#[case("glEnable(GL_BLEND)", "`GL_BLEND` is a GL enum that Orthodox does not model")]
#[case("glMatrixMode(GL_TEXTURE_1D)", "write 0x0DE0")]
#[case("glScalef(1.0, 1, 1); glTranslatef(1,5, 2)", "decimal comma")]
#[case("pushmatrix()", "did you mean `glPushMatrix`?")]
#[case("glMatrixMode(projection)", "did you mean `GL_PROJECTION`?")]
#[case("glMatrixMode(GL_MODELVEIW)", "did you mean `GL_MODELVIEW`?")]
#[case("glScalef(inf, 1, 1)", "did you mean `INFINITY`?")]
#[case("glTranslatef(1, 2)", "glTranslatef takes 3 arguments, not 2")]
#[case("glLoadMatrixf({1, 2, 3})", "an array of 16 numbers, not 3")]
#[case("glLoadMatrixf(1)", "16 numbers in braces")]
#[case("glGetFloatv(GL_MODELVIEW_MATRIX, m)", "leaves out the output pointer")]
#[case("glTranslatef(1,5, 2)", "decimal comma")]
#[case("glRotatef(22,5, 0, 1)", "decimal comma")]
#[case("glTranslatef(1,5, 2,5, 3)", "decimal comma")]
#[case("glTranslatef(1,5; 2; 3)", "decimal comma")]
#[case("glMatrixScalefEXT(GL_TEXTURE, 0,5, 2)", "decimal comma")]
#[case("glTranslatef(1,05,2)", "octal")]
#[case("glScalef(1/3, 1, 1)", "write 1.0/3")]
#[case("glScalef(1/0, 1, 1)", "divides by zero")]
#[case("glScaled(1e999999999, 1, 1)", "too large")]
#[case("glScalef(−1, 1, 1)", "minus sign")]
#[case("glScalef(1.2.3, 1, 1)", "not a number")]
#[case("glTranslatex(1, 2.0, 0)", "mixes two forms")]
#[case("glTranslatex(0.25 * 65536, 0, 0)", "(GLfixed) cast")]
#[case("glTranslatex(40000.0, 0, 0)", "does not fit")]
#[case("glCallList(1.5)", "whole number")]
#[case("glPushMatrix(); glPopMatrix()", "one call")]
#[case("glPushMatrix", "expected `(`")]
#[case("glScalef(1, 2, 3", "the text ends")]
#[case("glScalef(GL_MAX_LIGHTS, 2, 3)", "only in a case")]
#[case(&format!("glCallList({}1)", "(".repeat(5000)), "nests deeper")]
#[case(&format!("glCallList({}1)", "1+".repeat(5000)), "more operators")]
#[case("list = glGenLists(1)", "expected `name0` to `name255`")]
#[case("name1 = glGetError()", "glGetError returns no name")]
#[case("glMatrixMode(name1)", "`name1` can stand only for a GLuint")]
#[case("glLoadMatrixf(name1)", "`name1` can stand only for a GLuint")]
#[case("glFlush() on context 3", "the last context is 2")]
#[case("glShaderSource(1, 1, {65})", "text in double quotes")]
#[case(r#"glShaderSource(1, 1, "a", 0)"#, "leaves out the null pointer")]
#[case(r#"glShaderSource(1, 1, "a\")"#, "never closed")]
#[case(r#"glShaderSource(1, 1, "\é")"#, "the escapes are")]
#[case(r#"glCallList("a")"#, "is no text")]
fn a_mistake_is_named(#[case] text: &str, #[case] message: &str) {
    let error = text.parse::<Call>().unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}

#[rstest]
#[case("glVertexPointer(2, GL_FLOAT, 0, {1, 2})", "glVertexPointer(2, GL_FLOAT, 0, {1, 2, 0})")]
#[case(r#"glShaderSource(1, 1, "a")"#, r#"glShaderSource(1, 1, "ab")"#)]
#[case("glCallList(1)", "glCallList(name1)")]
#[case("name1 = glGenLists(1)", "name2 = glGenLists(1)")]
#[case("glFlush()", "glFlush() on context 1")]
fn calls_that_differ_are_unequal_and_hash_apart(#[case] left: Call, #[case] right: Call) {
    let hash = |call| BuildHasherDefault::<DefaultHasher>::new().hash_one(call);
    assert_ne!(left, right);
    assert_ne!(hash(&left), hash(&right));
}

fn any_call() -> impl Strategy<Value = Call> {
    let bits = prop_oneof![any::<u64>(), 0..20u64, 0x1700..0x1704u64];
    (select(Entry::ALL), prop::collection::vec((bits, any::<bool>()), 40), any::<u8>()).prop_map(
        |(entry, seeds, links)| {
            let value = |(scalar, (bits, whole)): (Scalar, (u64, bool))| match scalar.value_of(bits)
            {
                _ if whole => (bits % 12) as f64,
                value if value.is_nan() => f64::NAN,
                value => value,
            };
            let count = 8 + seeds[0].0 as usize % 16 - 5 * usize::from(seeds[0].1);
            let values: Vec<_> = entry.value_types_for(24).zip(seeds).map(value).collect();
            let shorter = values.get(..count).and_then(|values| Call::checked(entry, values));
            let call = shorter.unwrap_or_else(|| Call::new(entry, &values));
            let linked = match links % 4 {
                0 => call.clone().with_name_at(0, ObjectName::new(links)),
                1 => call.clone().with_result_name(ObjectName::new(links)),
                _ => None,
            };
            linked.unwrap_or(call).on_context(usize::from(links > 200)).unwrap()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_call_parses_back_to_the_same_bits(call in any_call()) {
        prop_assert_eq!(call.to_string().parse::<Call>(), Ok(call));
    }

    #[test]
    fn damaged_text_is_a_call_or_an_error(
        call in any_call(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), "[-+*/%|<=(){},.;$0-9a-fpxLé \"\\\\]{0,3}", 0..3usize), 1..4),
    ) {
        let mut text: Vec<char> = call.to_string().chars().collect();
        for (at, new, cut) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + cut).min(text.len()), new.chars());
        }
        if let Ok(read) = String::from_iter(text).parse::<Call>() {
            prop_assert_eq!(read.to_string().parse::<Call>().map(|call| call.to_string()), Ok(read.to_string()));
        }
    }
}
