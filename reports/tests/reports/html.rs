use orthodox_cases::Rule;
use orthodox_reports::*;
use regex::Regex;
use rstest::rstest;

use crate::sample::*;

#[test]
fn the_page_has_every_part_and_refers_to_nothing_outside() {
    let page = file(&fixture(), "report.html");
    let parts = [
        "Not conformant",
        "Toy rasterizer",
        "GL_MAX_MODELVIEW_STACK_DEPTH",
        "GL_ARB_transpose_matrix",
        "5f0c2a9e41d7b388",
        "--baseline &#39;toy fails.txt&#39;",
        "needs GL_ARB_imaging",
        "filled the matrix with NaN",
        "glRotatef: mean 0.94, worst 3.1, over 9 calls",
        "<mark>2147483647</mark>",
        "orthodox reproduce frustum.off_center --target lib:./libtoy.so --out repro.c",
    ];
    assert_has(&page, &parts);
    for rule in Rule::ALL {
        assert_has(&page, &[&format!("<code>{rule}</code>"), rule.section()]);
    }
    let outside = Regex::new(r##"src=|url\(|@import|href="(?:[^#d]|d[^a])"##).unwrap();
    assert_eq!(outside.find(&page), None);
    for link in Regex::new(r##"href="#([^"]+)""##).unwrap().captures_iter(&page) {
        assert_has(&page, &[&format!(r#"id="{}""#, &link[1])]);
    }
}

#[rstest]
#[case("frustum.matrix", "Fail")]
#[case("stack.underflow", "Fail")]
#[case("rotate.zero-axis", "Warn")]
#[case("translate.matrix", "Pass")]
#[case("fp.nonfinite", "Open")]
#[case("scale.matrix", "Masked")]
#[case("mode.color", "Skip")]
#[case("stack.push", "Untested")]
#[case("from.another-release", "Pass")]
fn each_rule_has_a_status(#[case] rule: &str, #[case] status: &str) {
    let mut results = fixture();
    results.cases[1].rules.extend(["scale.matrix".into(), "translate.matrix".into()]);
    results.cases[8].rules.extend(["fp.nonfinite".into(), "from.another-release".into()]);
    let row = format!(r#">{status}</b></td><th scope="row"><code>{rule}</code>"#);
    assert_has(&file(&results, "report.html"), &[&row]);
}

#[test]
fn the_page_stays_under_3_mb_when_every_case_fails_at_length() {
    let call = format!("glMultMatrixd({{{}}})", ["-0.12345678901234567"; 16].join(", "));
    let values = |scale: f64| (1..=16).map(|n| Number(scale / f64::from(n + 6))).collect();
    let numbers = Numbers {
        subject: "modelview matrix".into(),
        expected: values(1.0),
        observed: values(-3.0),
        allowance: values(1e-5),
        wrong: (0..16).collect(),
    };
    let long = |rule: &Rule| Finding {
        calls: vec![call.clone(); 12],
        position: 40,
        message: "16 elements of the modelview matrix are wrong.".into(),
        numbers: Some(numbers.clone()),
        ..finding(rule.id(), &call)
    };
    let mut results = run((0..4000).map(|number| CaseResult {
        about: format!("Case {number} shows <this> & that. ").repeat(6),
        findings: Rule::ALL.iter().cycle().skip(number).take(8).map(long).collect(),
        ..case(
            &format!("group.with_a_long_name.and_parameters.modelview.{number:04}"),
            Status::Fail,
        )
    }));
    let rare = Finding { message: "The rare one.".into(), ..finding("rare.rule", "glRare()") };
    results.cases.push(showing("z.last", rare));

    let page = file(&results, "report.html");
    assert!(page.len() < 3_000_000, "{} bytes", page.len());
    assert_eq!(page.matches("<details data-status=").count(), 4001);
    assert!(!page.contains("Its example is in results.json"));
    assert!(page.contains("<code>results.json</code> has them all"));
    assert!(page.contains("rare.rule</b> The rare one."));
}

#[test]
fn a_fault_has_its_pictures_and_its_files() {
    let page = written("report.html", |out| out.write_reports(&with_faults(vec![full_fault()])));
    // The rows of a picture are stored from the bottom, and drawn from the top.
    let parts = [
        r#"<path fill="rgb(0,255,0)" d="M1 0h1v1h-1z"/>"#,
        r#"<path fill="rgb(0,128,0)" d="M1 1h1v1h-1z"/><circle cx="1.5" cy="1.5""#,
        "# glScalef ignores z",
        "<code>faults/1.c</code>",
        "cases: [{name: shrunk",
    ];
    assert_has(&page, &parts);
}

#[rstest]
fn a_picture_of_any_claimed_size_is_harmless(#[values(0, 4, usize::MAX)] side: usize) {
    let mut fault = full_fault();
    let pictures = fault.pictures.as_mut().unwrap();
    (pictures.side, pictures.observed) = (side, vec![(9, usize::MAX)]);
    pictures.wrong.push(usize::MAX);
    let page = written("report.html", |out| out.write_reports(&with_faults(vec![fault])));
    assert_eq!(page.contains("The observed picture"), side == 4);
}
