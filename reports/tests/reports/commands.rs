//! The table of commands, the notes and the error of a run.

use orthodox_cases::Entry;
use orthodox_reports::Grade::{Right, Untested, Wrong};
use orthodox_reports::*;
use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use crate::sample::*;

fn noted(result: Grade, errors: Grade, note: &str) -> CommandResult {
    let mut command = CommandResult::new(result, errors);
    command.note = Some(note.into());
    command
}

fn never_illegal(result: Grade) -> CommandResult {
    let mut command = CommandResult::new(result, Untested);
    command.no_illegal_calls = true;
    command
}

fn report<'a>(
    results: Results,
    rows: impl IntoIterator<Item = (&'a str, CommandResult)>,
) -> Results {
    let mut report = results;
    report.commands = Some(rows.into_iter().map(|(name, row)| (name.into(), row)).collect());
    report
}

/// A small layer with two faults in its arithmetic and one in its errors.
fn layer() -> Results {
    let caused = |rule, call, cause| Finding { cause: Some(cause), ..finding(rule, call) };
    let results = run([
        showing("a", caused("frustum.matrix", "glFrustum()", Cause::MultipliedOnTheLeft)),
        showing(
            "b",
            Finding { symptom: Symptom::Error, ..finding("mode.invalid", "glMatrixMode(0)") },
        ),
        showing("c", caused("rotate.matrix", "glRotatef()", Cause::ReversedRotation)),
    ]);
    let rows = [
        ("glMatrixMode", CommandResult::new(Right, Wrong)),
        ("glLoadMatrixf", CommandResult::default()),
        ("glRotatef", noted(Wrong, Untested, "seen by drawing only")),
        ("glRotated", never_illegal(Right)),
        ("glScalef", never_illegal(Right)),
        ("glScaled", never_illegal(Right)),
        ("glFrustum", CommandResult::new(Wrong, Right)),
        ("glPushMatrix", CommandResult::new(Right, Right)),
        ("glMatrixPushEXT", CommandResult::new(Right, Right)),
        ("glOfALaterRelease", CommandResult::new(Right, Right)),
    ];
    let mut report = report(results, rows);
    report.notes.push("It was tested as OpenGL 1.1.".into());
    report
}

const TABLE: &str = "\
Command               Result    Errors
glMatrixMode          right     WRONG     mishandles an invalid mode (fault 3)
glLoadMatrixf         untested  untested
glRotatef             WRONG     untested  turns the wrong way (fault 2); seen by drawing only
glRotated             right     -
glScale{f,d}          right     -
glFrustum             WRONG     right     multiplies on the left (fault 1)
glPushMatrix +1 form  right     right
glOfALaterRelease     right     right
";

fn terminal(report: &Results) -> String {
    printed(|out| report.write_summary(out, None))
}

fn report_file(report: &Results, name: &str) -> String {
    written(name, |out| out.write_reports(report))
}

fn every_form(report: &Results) -> [String; 5] {
    let [html, markdown, junit] =
        ["report.html", "report.md", "junit.xml"].map(|name| report_file(report, name));
    [terminal(report), printed(|out| report.write_tap(out)), html, markdown, junit]
}

#[test]
fn a_terminal_ends_with_the_verdict_and_the_table() {
    let text = terminal(&layer());
    assert!(text.ends_with(&format!("with 3 distinct faults\n\n{TABLE}")), "{text}");
}

#[test]
fn every_form_has_the_table_and_the_notes() {
    let forms = every_form(&layer());
    for text in &forms {
        assert_has(text, &["multiplies on the left", "seen by drawing only", "as OpenGL 1.1."]);
    }
    let [_, tap, html, markdown, junit] = forms;
    assert_has(&tap, &["# Verdict: not conformant\n# Command "]);
    assert_has(&junit, &[&format!("Verdict: not conformant\n{TABLE}")]);
    assert_has(&markdown, &["| `glScalef`, `glScaled` | right | - |", "`glFrustum` | **wrong** |"]);
    assert!(markdown.find("| Command") < markdown.find("- Target"));
    assert_has(&html, &[r##"multiplies on the left <a href="#F1">"##]);
    assert!(html.find(r#"id="commands""#) < html.find(r#"id="faults""#));
}

#[rstest]
#[case::one_wrong(|at| if at == 40 { "the culprit".into() } else { String::new() }, "the culprit")]
#[case::each_wrong_in_its_own_way(|at| format!("way {at}"), "more rows, ")]
fn the_table_of_a_big_driver_fits_a_screen(#[case] note: fn(usize) -> String, #[case] part: &str) {
    let rows = Entry::ALL.iter().enumerate().map(|(at, entry)| match note(at) {
        note if note.is_empty() => {
            (entry.name(), CommandResult::new(Right, [Right, Wrong][at % 2]))
        }
        note => (entry.name(), noted(Wrong, Right, &note)),
    });
    let text = terminal(&report(run([case("a", Status::Pass)]), rows));
    let table = &text[text.find("Command").unwrap()..];
    assert!(table.lines().count() <= 19, "{table}");
    assert_has(table, &[part]);
}

#[test]
fn results_json_has_it_all_and_still_opens_as_results() {
    let mut report = layer();
    report.error = Some("no case was judged".into());
    let folder = tempfile::tempdir().unwrap();
    OutDir::open(folder.path()).unwrap().write_reports(&report).unwrap();
    let path = folder.path().join("results.json");
    assert_eq!(Results::read(&path).unwrap(), report);
    let json: Value = serde_json::from_str(&report_file(&report, "results.json")).unwrap();
    assert_eq!(json["format"], 1);
    assert_eq!(json["commands"]["glFrustum"], json!({"result": "wrong", "errors": "right"}));
    assert_eq!(json["commands"]["glScalef"]["errors"], "untested");
}

#[test]
fn an_old_file_says_that_it_has_no_table() {
    for text in every_form(&Results::read(&fixture_path()).unwrap()) {
        assert_has(&text, &["no table of commands"]);
    }
}

fn shards(statuses: [Status; 2], rows: [CommandResult; 2]) -> Vec<Results> {
    let shard = |(index, (status, row))| {
        let mut results = run([case(&format!("case{index}"), status)]);
        results.cases[0].skip = (status == Status::Skip)
            .then(|| Skip { reason: "needs OES_fixed_point".into(), gap: false });
        results.run.shard = Some(Shard { index, count: 2 });
        results.run.selected = 2;
        let mut report = report(results, [("glOrtho", row)]);
        report.notes = vec!["Both.".into(), format!("Only {index}.")];
        report
    };
    (1..).zip(statuses.into_iter().zip(rows)).map(shard).collect()
}

#[rstest]
#[case([Untested, Untested], Untested)]
#[case([Untested, Right], Right)]
#[case([Right, Wrong], Wrong)]
#[case([Wrong, Untested], Wrong)]
fn shards_merge_to_the_gravest_grade(#[case] grades: [Grade; 2], #[case] merged: Grade) {
    let row = |grade: Grade| noted(grade, grade, &grade.to_string());
    let whole = Results::merge(shards([Status::Pass, Status::Skip], grades.map(row))).unwrap();
    assert_eq!(whole.commands.unwrap()["glOrtho"], row(merged));
    assert_eq!(whole.notes, ["Both.", "Only 1.", "Only 2."]);
    assert_eq!(whole.error, None);
}

#[test]
fn half_a_table_is_no_table() {
    let mut shards = shards([Status::Pass; 2], Default::default());
    shards[1].commands = None;
    assert_eq!(Results::merge(shards).unwrap().commands, None);
}

#[rstest]
#[case(None, "2 of 2 were skipped for this reason: needs OES_fixed_point")]
#[case(Some("it has no context"), "it has no context")]
fn every_form_shows_that_nothing_was_judged(#[case] suspicion: Option<&str>, #[case] why: &str) {
    let mut shards = shards([Status::Skip; 2], Default::default());
    if suspicion.is_some() {
        shards[1].require_a_judged_case(suspicion);
    }
    let whole = Results::merge(shards).unwrap();
    assert!(whole.fails());
    let forms = every_form(&whole);
    forms.iter().for_each(|text| assert_has(text, &["no case was judged", why]));
    let [_, tap, .., junit] = forms;
    assert_has(&tap, &["\nBail out! no case was judged"]);
    assert_has(&junit, &[r#"errors="1""#]);
}

#[test]
fn a_comparison_shows_the_commands_that_differ_or_are_wrong() {
    let mut fixed = layer();
    fixed.commands.as_mut().unwrap().insert("glFrustum".into(), CommandResult::new(Right, Right));
    let reports = [layer(), fixed, fixture()];
    let comparison = Comparison::new(&reports);
    let [markdown, html] = ["report.md", "report.html"]
        .map(|name| written(name, |out| out.write_comparison(&comparison)));
    let text = printed(|out| comparison.write_summary(out));
    assert!(
        text.ends_with("glFrustum     WRONG     right     right     right     no row\n"),
        "{text}"
    );
    assert_has(&markdown, &["| `glFrustum` | **wrong**, right | right, right | no row |"]);
    for text in [text, markdown, html] {
        assert_has(&text, &["glRotatef", "as OpenGL 1.1.", "no table of commands"]);
        assert!(!text.contains("glScalef"), "{text}");
    }
}

#[test]
fn text_from_a_file_stays_text() {
    let forms = |text: &str| {
        let mut report =
            report(run([case("a", Status::Pass)]), [(text, noted(Wrong, Right, text))]);
        (report.notes, report.error) = (vec![text.into()], Some(text.into()));
        every_form(&report)
    };
    let (marked, plain) = (forms("<img>\n\x1b[2J"), forms("x"));
    for (marked, plain) in marked.iter().zip(plain) {
        assert_eq!(marked.lines().count(), plain.lines().count(), "{marked}");
        assert!(!marked.contains('\x1b'), "{marked}");
    }
    assert!(marked[2..].iter().all(|markup| !markup.contains("<img")));
}

fn evidence() -> impl Strategy<Value = CommandResult> {
    let grade = || prop::sample::select(&[Untested, Right, Wrong][..]);
    (grade(), grade(), any::<bool>(), prop::option::of(prop::sample::select(&["a", "b"][..])))
        .prop_map(|(result, errors, no_illegal_calls, note)| {
            let mut command = CommandResult::new(result, errors);
            (command.no_illegal_calls, command.note) = (no_illegal_calls, note.map(String::from));
            command
        })
}

proptest! {
    #![proptest_config(seeded())]

    /// Jobs finish in any order.
    #[test]
    fn the_order_of_the_evidence_does_not_matter(all in prop::collection::vec(evidence(), 1..5)) {
        let (mut forwards, mut backwards) = (CommandResult::default(), CommandResult::default());
        all.iter().for_each(|one| forwards.absorb(one.clone()));
        all.iter().rev().for_each(|one| backwards.absorb(one.clone()));
        prop_assert_eq!(forwards, backwards);
    }
}
