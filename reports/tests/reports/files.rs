use std::fs::{self, File};
use std::io::Read;

use orthodox_reports::*;
use rstest::rstest;

use crate::sample::*;

fn read(text: &str) -> Result<Results, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("results.json");
    fs::write(&path, text).unwrap();
    Results::read(&path)
}

/// The fixture stands for files that users have kept: a change of format must leave it readable.
#[test]
fn format_1_opens_and_is_written_back_whole() {
    let stored = fs::read_to_string(fixture_path()).unwrap();
    let value = |text: &str| {
        // The fixture spells whole numbers without a fraction.
        let whole = regex::Regex::new(r"(\d)\.0\b([,\]}])").unwrap();
        serde_json::from_str::<serde_json::Value>(&whole.replace_all(text, "$1$2")).unwrap()
    };
    assert_eq!(value(&file(&fixture(), "results.json")), value(&stored));
}

#[test]
fn a_file_with_only_the_contracts_fields_opens_and_renders() {
    let results = read(
        r#"{"format": 1, "target": {"renderer": "Toy", "version": "1.1"}, "later": 1, "cases": [
            {"id": "b", "status": "Warn", "findings": [{"rule": "get.float", "call": "glB()"}]},
            {"id": "a", "status": "Fail", "findings": [{"rule": "no.such-rule", "call": "glA()"}]},
            {"id": "c.bare", "status": "Crash", "findings": []}]}"#,
    )
    .unwrap();
    assert_eq!((results.faults().len(), results.warnings().len()), (1, 1));
    let terminal = printed(|out| results.write_summary(out, None));
    for text in [terminal, file(&results, "report.md"), file(&results, "report.html")] {
        assert_has(&text, &["not conformant", "no.such-rule", "glA()", "c.bare"]);
    }
}

#[rstest]
#[case(r#"{"format": 2, "cases": "changed"}"#, "format 2, which is newer than format 1")]
#[case(r#"{"format": 0}"#, "no format 0")]
#[case("", "not an Orthodox results file")]
#[case("{\n\"format\": 1,\n", "line 3")]
#[case(r#"{"cases": []}"#, "missing field `format`")]
#[case(r#"{"format": 1, "target": {}, "cases": [{"id": "a", "status": "Good"}]}"#, "`Good`")]
#[case(r#"{"format": 1, "target": {}, "cases": [{"id": "a,b", "status": "Pass"}]}"#, "`a,b`")]
#[case(
    r#"{"format": 1, "target": {}, "cases": [{"id": "a", "status": "Pass"}, {"id": "a", "status": "Fail"}]}"#,
    "`a` is there twice"
)]
fn a_bad_file_is_named_with_the_cause(#[case] text: &str, #[case] cause: &str) {
    assert_has(&read(text).unwrap_err().to_string(), &["results.json", cause]);
}

#[test]
fn a_huge_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    assert_has(&Results::read(file.path()).unwrap_err().to_string(), &["larger than the limit"]);
}

#[test]
fn a_folder_is_made_and_holds_only_the_reports() {
    let folder = tempfile::tempdir().unwrap();
    let out = OutDir::open(&folder.path().join("new/out")).unwrap();
    out.write_reports(&fixture()).unwrap();
    let mut names: Vec<_> =
        out.path().read_dir().unwrap().map(|e| e.unwrap().file_name()).collect();
    names.sort();
    let all = [
        "failures.csv",
        "faults",
        "junit.xml",
        "report.html",
        "report.md",
        "results.csv",
        "results.json",
    ];
    assert_eq!(names, all);
}

#[rstest]
#[case("file", "file: not a directory")]
#[case("file/below", "file/below")]
#[case("taken", "report.html: is a directory")]
fn an_unwritable_folder_is_noticed_when_it_is_opened(#[case] name: &str, #[case] cause: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    fs::create_dir_all(folder.path().join("taken/report.html")).unwrap();
    let error = OutDir::open(&folder.path().join(name)).unwrap_err();
    assert_has(&error.to_string(), &["cannot write", cause]);
}

#[test]
fn a_file_is_replaced_whole_with_the_usual_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, "old").unwrap();
    let usual = fs::metadata(&path).unwrap().permissions();
    let mut reader = File::open(&path).unwrap();

    write_atomically(&path, "new").unwrap();
    let mut seen = String::new();
    reader.read_to_string(&mut seen).unwrap();
    assert_eq!((&*seen, &*fs::read_to_string(&path).unwrap()), ("old", "new"));
    assert_eq!(fs::metadata(&path).unwrap().permissions(), usual);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let (link, real) = (folder.path().join("link"), folder.path().join("real"));
    fs::write(&real, "old").unwrap();
    std::os::unix::fs::symlink(&real, &link).unwrap();
    write_atomically(&link, "new").unwrap();
    assert_eq!((link.is_symlink(), &*fs::read_to_string(real).unwrap()), (true, "new"));
}
