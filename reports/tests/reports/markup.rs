//! Text from a driver or a user stays text in every form of output.

use orthodox_reports::*;
use pulldown_cmark::{Event, Options, Parser};
use rstest::rstest;
use serde_json::Value;

use crate::sample::*;

const MARKUP: &str = r#"x</code></script><img src=x onerror="alert('1')">]]>&amp;<!-- **b** _i_ `c` [l](http://h) www.h.org | ~~s~~ $m$ \ # TODO"#;
const CONTROLS: &str = "x\x1b[2J\x07\0\u{9b}\u{202e}\u{ffff}\r\nok 99\n# Heading\n```\n<b>";

fn append(value: &mut Value, text: &str) {
    let enums = ["status", "outcome", "pass", "symptom", "cause", "harm"];
    match value {
        Value::String(string) if string.parse::<f64>().is_err() => string.push_str(text),
        Value::Array(items) => items.iter_mut().for_each(|item| append(item, text)),
        Value::Object(fields) => {
            let open = fields.iter_mut().filter(|(name, _)| !enums.contains(&name.as_str()));
            open.for_each(|(_, field)| append(field, text));
        }
        _ => {}
    }
}

/// The fixture, with `text` after every string that comes from outside.
fn with_text(text: &str) -> Results {
    let mut results = fixture();
    results.run.partial = Some("stopped".into());
    let mut value = serde_json::to_value(results).unwrap();
    append(&mut value, text);
    let mut results: Results = serde_json::from_value(value).unwrap();
    results.target.limits.insert(text.into(), 1);
    results.run.environment.insert(text.into(), text.into());
    results.accuracy.insert(text.into(), Accuracy { calls: 1, worst: 1.0, total: 1.0 });
    results
}

/// That, with diagnosed faults that have `text` likewise: one with a reproducer and one without.
fn diagnosed_with_text(text: &str) -> Results {
    let mut other = full_fault();
    (other.reproducer, other.build, other.why_no_reproducer) = (None, None, Some("why".into()));
    other.calls.push("glEnd()".into());
    let mut faults = serde_json::to_value([full_fault(), other]).unwrap();
    append(&mut faults, text);
    let mut faults: Vec<StoredFault> = serde_json::from_value(faults).unwrap();
    // These are shown line by line.
    for fault in &mut faults {
        for file in fault.reproducer.iter_mut().chain(&mut fault.case_file) {
            *file = file.replace('\n', " ");
        }
    }
    let mut report = with_text(text);
    report.set_faults(faults);
    report
}

/// Reports, and comparisons in which something is fixed.
fn pages(text: &str, name: &str) -> Vec<String> {
    let mut later = with_text(text);
    later.cases[1].status = Status::Pass;
    let runs = [diagnosed_with_text(text), later.clone()];
    let mut pages = vec![
        file(&with_text(text), name),
        comparison_file(&[with_text(text), later], name),
        written(name, |out| out.write_comparison(&Comparison::new(&runs))),
    ];
    let bug_reports = ["faults/1.md", "faults/2.md", "faults/3.md"];
    let names = bug_reports.into_iter().filter(|_| name == "report.md").chain([name]);
    pages.extend(names.map(|name| written(name, |out| out.write_reports(&runs[0]))));
    pages
}

#[rstest]
fn in_html(#[values(MARKUP, CONTROLS)] text: &str) {
    let skeleton = |page: &str| page.matches(['<', '>', '"', '\n']).collect::<String>();
    for (page, harmless) in pages(text, "report.html").iter().zip(pages("x", "report.html")) {
        assert!(skeleton(page) == skeleton(&harmless), "{page}");
        assert!(!page.contains("&amp;<") && !page.contains(['\0', '\u{202e}']));
    }
}

#[rstest]
fn in_markdown(#[values(MARKUP, CONTROLS, "`a``", "<b>", "a|b", "*a* __b__ @c")] text: &str) {
    let parse = |page: &str| {
        let (mut structure, mut words) = (Vec::new(), String::new());
        for event in Parser::new_ext(page, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
            match event {
                Event::Text(text) | Event::Code(text) => words.push_str(&text),
                other => structure.push(format!("{other:?}")),
            }
        }
        (structure, words)
    };
    for (page, harmless) in pages(text, "report.md").iter().zip(pages("x", "report.md")) {
        let (structure, words) = parse(page);
        assert!(structure == parse(&harmless).0, "{page}");
        assert_has(&words, &[&format!("Toy rasterizer{}", printable(text))]);
    }
}

#[rstest]
fn in_xml(#[values(MARKUP, CONTROLS)] text: &str) {
    let (xml, harmless) = (file(&with_text(text), "junit.xml"), file(&with_text("x"), "junit.xml"));
    let [document, harmless] =
        [&xml, &harmless].map(|xml| roxmltree::Document::parse(xml).unwrap());
    assert_eq!(document.descendants().count(), harmless.descendants().count());
    let renderer = document.descendants().find(|node| node.attribute("name") == Some("renderer"));
    let expected = format!("Toy rasterizer{}", printable(text));
    assert_eq!(renderer.unwrap().attribute("value"), Some(&*expected));
}

#[rstest]
fn in_tap(#[values(MARKUP, CONTROLS)] text: &str) {
    let skeleton = |text| {
        let tap = printed(|out| with_text(text).write_tap(out));
        let lines = tap.lines().filter(|line| !line.starts_with('#'));
        lines.map(|line| (line[..4].to_owned(), line.matches('#').count())).collect::<Vec<_>>()
    };
    assert_eq!(skeleton(text), skeleton("x"));
}

#[test]
fn on_a_terminal() {
    let everything = |text| {
        let runs = [with_text(text), with_text(text)];
        printed(|out| {
            runs[0].write_summary(out, None)?;
            runs[0].cases.iter().try_for_each(|case| case.write_findings(out))?;
            Comparison::new(&runs).write_summary(out)?;
            let runs = [diagnosed_with_text(text), diagnosed_with_text(text)];
            runs[0].write_summary(out, None)?;
            runs[0].write_full_summary(out, None)?;
            Comparison::new(&runs).write_summary(out)
        })
    };
    let text = everything(CONTROLS);
    assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{text:?}");
    assert_eq!(text.lines().count(), everything("x").lines().count());
    assert_has(&text, &[r"Toy rasterizerx\u{1b}[2J"]);
}
