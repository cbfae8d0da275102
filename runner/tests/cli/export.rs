//! `export`.

use orthodox_cases::shipped_files;
use rstest::rstest;
use serde_json::{Value, json};

use crate::Desk;

fn violation(yaml: &str) -> Option<String> {
    let desk = Desk::new();
    desk.expect(0, "jsonschema --version && orthodox export schema > schema.json");
    // By way of YAML's own values, since JSON's keys must be strings.
    let file: serde_yaml::Value = serde_yaml::from_str(yaml).unwrap();
    desk.write("file.json", serde_json::to_string(&file).unwrap());
    let ran = desk.sh("jsonschema -i file.json schema.json");
    (ran.status != Some(0)).then_some(ran.stderr)
}

#[test]
#[ignore = "needs jsonschema"]
fn the_schema_accepts_the_shipped_files() {
    for (name, text) in shipped_files() {
        assert_eq!(violation(text), None, "{}", name.display());
    }
}

#[rstest]
#[case("cases: [{name: a, setps: [glEnd()]}]")]
#[case("cases: [{name: A, steps: [glEnd()]}]")]
#[case("cases: [{name: a, steps: [glEdn()]}]")]
#[case("cases: [{name: a, rules: [frustum], steps: [glEnd()]}]")]
#[case("cases: [{name: a, steps: [{expect: {modelview: [1]}}]}]")]
#[ignore = "needs jsonschema"]
fn the_schema_rejects_a_mistake(#[case] yaml: &str) {
    assert!(violation(yaml).is_some());
}

#[test]
fn copied_cases_are_the_shipped_suite_and_edits_are_kept() {
    let desk = Desk::new();
    let shown = desk.expect(0, "orthodox export cases --out copy && orthodox run copy").stdout;
    assert!(shown.contains("Verdict: conformant"), "{shown}");
    desk.expect(2, "echo '# mine' >> copy/frustum.yaml; orthodox export cases --out copy");
    assert!(desk.read("copy/frustum.yaml").ends_with("# mine\n"));
}

#[test]
fn expected_values_are_json() {
    let desk = Desk::with_toy();
    let json: Value =
        serde_json::from_str(&desk.expect(0, "orthodox export expected toy.yaml").stdout).unwrap();
    let matrix = &json["cases"][0]["calls"][0]["stacks"]["modelview"];
    assert_eq!(matrix["values"][10], 4.0);
    assert!((3.999..4.0).contains(&matrix["least"][10].as_f64().unwrap()));
    assert_eq!(json["cases"][1]["calls"][0]["errors"][0]["any_of"], json!(["GL_STACK_UNDERFLOW"]));
}

#[test]
fn a_shown_case_gives_the_same_finding() {
    let desk = Desk::with_toy();
    desk.write(
        "named.yaml",
        "define: {z: 4}
cases: [{name: deep, for: {y: [3]}, steps: [{repeat: 2, steps: ['glScalef($i + 2, $y, $z)']}]}]",
    );
    desk.expect(0, "orthodox show named.deep.3 named.yaml > shown.yaml");
    assert!(desk.read("shown.yaml").ends_with("- glScalef(2, 3, 4)\n      - glScalef(3, 3, 4)\n"));
    let [named, shown] = ["named", "shown"].map(|name| {
        desk.expect(1, &format!("orthodox run {name}.yaml --target lib:./libtoy.so --out out"));
        desk.json("out/results.json")["cases"][0]["findings"].take()
    });
    assert_eq!(named, shown);
    let refused = desk.expect(2, "orthodox show frustum.of_center");
    assert!(refused.stderr.contains("frustum.off_center"), "{refused:?}");
}
