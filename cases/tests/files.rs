//! Case files: their format, their encodings, their mistakes and their limits.

use std::fs;

use orthodox_cases::{Act, Capabilities, Case, Claims, Limit, Suite};
use proptest::prelude::*;
use rstest::rstest;

fn parse(text: &str) -> Suite {
    Suite::parse("t.yaml".as_ref(), text)
}

/// Each case as `id: call; call`, on a target whose texture stacks are 3 deep.
fn listing(suite: &Suite) -> Vec<String> {
    assert_eq!(suite.errors, []);
    let mut target = Capabilities::new(Claims::parse("1.1", "").unwrap(), |_| true);
    target.set_limit(Limit::TextureDepth, 3);
    let calls = |case: &Case| match case.unroll(&target) {
        Ok(acts) => acts
            .iter()
            .filter_map(
                |(_, act)| if let Act::Call(call) = act { Some(call.to_string()) } else { None },
            )
            .collect(),
        Err(unfit) => vec![format!("{unfit:?}")],
    };
    suite.cases.iter().map(|case| format!("{}: {}", case.id, calls(case).join("; "))).collect()
}

#[rstest]
#[case::parameters(
    "cases: [{name: a, for: {t: [f, d], x: [-0.5]}, steps: ['glScale$t($x, 1, 1)']}]",
    &["t.a.d.minus_0_5: glScaled(-0.5, 1, 1)", "t.a.f.minus_0_5: glScalef(-0.5, 1, 1)"]
)]
#[case::records_and_dependent_sets(
    "define: {s: {p: {pick: [glMatrixMode(GL_PROJECTION)], ns: [1, 2]}}}\n\
     cases: [{name: a, for: {s: $s, n: $s.ns}, steps: [$s.pick, 'glCallList(${n}0)']}]",
    &["t.a.p.1: glMatrixMode(GL_PROJECTION); glCallList(10)", "t.a.p.2: glMatrixMode(GL_PROJECTION); glCallList(20)"]
)]
#[case::repeats_and_limits(
    "cases: [{name: a, steps: [{repeat: GL_MAX_TEXTURE_STACK_DEPTH - 1, as: n, steps: [{repeat: $n + 1, steps: [glCallList(10 * $n + $i)]}]}]}]",
    &["t.a: glCallList(0); glCallList(10); glCallList(11)"]
)]
#[case::loops("cases: [{name: a, steps: [{for: {n: [3, 4]}, steps: [glCallList($n)]}]}]", &["t.a: glCallList(3); glCallList(4)"])]
#[case::needs(
    "cases: [{name: a, needs: es, steps: [glEnd()]}, {name: b, steps: [{needs: [no es, GL_MAX_TEXTURE_STACK_DEPTH > 3]}]}]",
    &["t.a: Needs(\"OpenGL ES 1\")", "t.b: Needs(\"GL_MAX_TEXTURE_STACK_DEPTH > 3\")"]
)]
#[case::aliases_and_documents(
    "---\ncases: [{name: a, steps: &s [glEnd()]}, {name: b, steps: [*s, *s]}]\n---\ncases: [{name: c, steps: [glEnd()]}]\n---\n",
    &["t.a: glEnd()", "t.b: glEnd(); glEnd()", "t.c: glEnd()"]
)]
#[case::comments(
    "cases:\n- name: a\n  steps:\n  - glEnd(); // note: costs $5\n  - glClipPlane(GL_CLIP_PLANE0, {1, 2, // é\n      3, 4}) # done\n",
    &["t.a: glEnd(); glClipPlane(GL_CLIP_PLANE0, {1, 2, 3, 4})"]
)]
#[case::several_calls(
    "cases:\n- name: a\n  steps:\n  - glScalef(1,2,3); glCallList(GL_MAX_TEXTURE_STACK_DEPTH) glEnd();;\n",
    &["t.a: glScalef(1, 2, 3); glCallList(3); glEnd()"]
)]
#[case::a_comment_in_a_definition(
    "define: {a: glFlush() // first}\ncases: [{name: a, steps: [$a glEnd()]}]",
    &["t.a: glFlush(); glEnd()"]
)]
fn a_file_gives_its_calls(#[case] text: &str, #[case] expected: &[&str]) {
    assert_eq!(listing(&parse(text)), expected);
}

#[rstest]
#[case("glFlush() // first\n    glEnd()")]
#[case("glFlush() // note: first\n      glEnd()")]
#[case(">\n    glFlush() // first\n    glEnd()")]
#[case(">- # folded\n\n    glFlush() // first\n    glEnd() // last\n  # between")]
#[case("|\n    glFlush() // first\n    glEnd()")]
#[case("'glFlush() // it''s first\n    glEnd()'")]
#[case("\"glFlush() // \\\"first\\\"\n    gl\\x45nd()\" # last")]
fn a_comment_ends_with_its_line(#[case] step: &str) {
    let file = |rest| parse(&format!("cases:\n- name: a\n  steps:\n  - {step}{rest}"));
    assert_eq!(listing(&file("")), ["t.a: glFlush(); glEnd()"]);
    assert_eq!(listing(&file("\n  - glFinish()\n")), ["t.a: glFlush(); glEnd(); glFinish()"]);
}

fn doubling(levels: usize, line: impl Fn(usize) -> String) -> String {
    (1..levels).map(line).collect()
}

#[rstest]
#[case(
    "cases:\n- name: a\n  steps:\n  - glEnd()\n  - glEdn()",
    "t.yaml:5: case t.a, step 2: `glEdn()`: unknown call `glEdn`; did you mean `glEnd`?"
)]
#[case(
    "cases:\n- name: a\n  setps: [glEnd()]",
    "t.yaml:3: case t.a: unknown key `setps` in a case; did you mean `steps`?"
)]
#[case("case: []", "did you mean `cases`?")]
#[case(
    "cases: [{name: a, steps: [{expect: {eror: 0}}]}]",
    "step 1: unknown key `eror` in `expect`; did you mean `error`?"
)]
#[case("cases: [{name: a, steps: [{expect: {modelview: [1, 2]}}]}]", "16 numbers")]
#[case(
    "cases: [{name: a, rules: [frustum.matrx], steps: [glEnd()]}]",
    "did you mean `frustum.matrix`?"
)]
#[case("cases: [{name: a, needs: [dekstop], steps: [glEnd()]}]", "did you mean `desktop`?")]
#[case(
    "cases:\n- {name: a, steps: [glEnd()]}\n- {name: a, steps: [glEnd()]}",
    "t.yaml:3: case t.a: duplicate id; t.yaml:2 has it too"
)]
#[case("cases: [{name: a, name: b, steps: [glEnd()]}]", "given twice")]
#[case("cases: [{name: A b, steps: [glEnd()]}]", "a-z, 0-9")]
#[case("cases: [{name: a}]", "no `steps`")]
#[case("cases: [{name: a, steps: [glScalef(1, 2, 3)]}]", "unless it is quoted")]
#[case("cases: [{name: a, for: {x: []}, steps: [glEnd()]}]", "no choices")]
#[case(
    "cases: [{name: a, for: {list: [1, 2]}, steps: [glCallList($lists)]}]",
    "`$lists` is not defined; did you mean `list`?"
)]
#[case("cases: [{name: a, steps: [!odd glEnd()]}]", "tag")]
#[case("cases: [", "not valid YAML")]
#[case("cases:\n- name:\u{A0}a\n  steps: []", "no-break space")]
#[case("# nothing", "holds no cases")]
#[case("define: {a: $a}\ncases: [{name: a, steps: [$a]}]", "refer to themselves")]
#[case("define: {a: $a.b}\ncases: [{name: a, steps: [$a]}]", "refer to themselves")]
#[case("define: {a: [$a]}\ncases: [{name: a, steps: [$a]}]", "nest deeper")]
#[case::nesting(&"[".repeat(100), "nests deeper")]
#[case::aliases(&format!("a0: &a0 x\n{}", doubling(40, |n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1))), "nodes")]
#[case::text(&format!("cases: [{{name: a, steps: [x$a25]}}]\ndefine:\n  a0: ''\n{}", doubling(26, |n| format!("  a{n}: $a{0}$a{0}\n", n - 1))), "characters")]
#[case::steps(&format!("cases: [{{name: a, steps: [$a25]}}]\ndefine:\n  a0: []\n{}", doubling(26, |n| format!("  a{n}: [$a{0}, $a{0}]\n", n - 1))), "expand past")]
#[case::parameters(&format!("cases: [{{name: a, steps: [glEnd()], for: {{{}}}}}]", doubling(26, |n| format!("p{n}: [0, 1], "))), "more cases")]
fn a_mistake_is_named(#[case] text: &str, #[case] message: &str) {
    let errors = parse(text).errors;
    assert!(errors.first().is_some_and(|error| error.to_string().contains(message)), "{errors:?}");
}

const SAMPLE: &str =
    "# café\ncases:\n\n  - name: a\n    steps:\n      - glScalef(1, 2,\n          3); // née\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[rstest]
#[case::plain(SAMPLE.into())]
#[case::mark(format!("\u{FEFF}{SAMPLE}").into())]
#[case::crlf(SAMPLE.replace('\n', "\r\n").into())]
#[case::cr(SAMPLE.replace('\n', "\r").into())]
#[case::utf16_le(utf16(&format!("\u{FEFF}{SAMPLE}"), u16::to_le_bytes))]
#[case::utf16_be(utf16(&format!("\u{FEFF}{SAMPLE}"), u16::to_be_bytes))]
#[case::latin_1(SAMPLE.chars().map(|c| c as u8).collect())]
fn a_file_reads_the_same_however_it_was_saved(#[case] bytes: Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("my cases")).unwrap();
    fs::write(folder.path().join("my cases/T.YML"), bytes).unwrap();
    assert_eq!(listing(&Suite::load(&[folder.path().into()])), ["my_cases.T.a: glScalef(1, 2, 3)"]);
}

#[test]
fn every_mistake_in_a_folder_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 6] = [
        ("_shared.yaml", b"define: {end: glEnd()}"),
        ("a.yaml", b"cases: [{name: x, steps: [glOne(), glTwo()]}, {name: y, for: {n: [1, 2]}, steps: [glThree()]}]"),
        ("b.yaml", b"cases: [{name: x, about: caf\xE9, steps: [glEnd()]}]"),
        ("c.yaml", b"include: c.yaml"),
        ("d.yaml", b"include: gone.yaml"),
        ("good.yaml", b"{include: _shared.yaml, cases: [{name: x, steps: [$end]}]}"),
    ];
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let suite = Suite::load(&[folder.path().into()]);
    let causes = ["glOne", "glTwo", "glThree", "not UTF-8", "form a loop", "cannot include"];
    assert_eq!(suite.errors.len(), causes.len(), "{:?}", suite.errors);
    for (error, cause) in suite.errors.iter().zip(causes) {
        assert!(error.cause.contains(cause), "{error}");
    }
    assert_eq!(suite.cases.iter().map(|case| &case.id).collect::<Vec<_>>(), ["good.x"]);
}

#[test]
fn one_shipped_case_loads_as_it_does_among_all() {
    let suite = Suite::shipped();
    assert_eq!(suite.hash, Suite::shipped_hash());
    for case in suite.cases.iter().step_by(97) {
        assert_eq!(format!("{:?}", Suite::shipped_case(&case.id)), format!("{:?}", Some(case)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_gives_cases_or_errors(
        edits in prop::collection::vec((any::<prop::sample::Index>(), "[-:$\\[\\]{},.&*/#'\"!|\n\t é0a]{0,2}", 0..3usize), 1..4),
    ) {
        let mut text: Vec<char> = "define:\n  s: &s {p: {c: glEnd(), n: 2}}\ncases:\n  - name: a\n    about: $s\n    \
            for: {s: *s}\n    needs: [no es]\n    steps:\n      - $s.c\n      - repeat: ${s.n}\n        steps:\n          \
            - glScalef($i, // x\n              2, 3)\n      - expect: {error: GL_NO_ERROR}\n".chars().collect();
        for (at, new, cut) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + cut).min(text.len()), new.chars());
        }
        let text = String::from_iter(text);
        let suite = parse(&text);
        prop_assert!(!suite.cases.is_empty() || !suite.errors.is_empty() || !text.contains("\ncases:\n  - "));
        prop_assert!(suite.errors.iter().all(|error| error.place.line <= text.lines().count() + 1));
    }
}
