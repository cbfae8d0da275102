//! The commands and case files that the manual shows.

use std::fs;
use std::path::{Path, PathBuf};

use orthodox_cases::{Scalar, Stack};
use orthodox_oracle::{Oracle, reference_targets};
use rstest::rstest;

use crate::Desk;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The page's fenced blocks in `language`.
fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.into()))
        .collect()
}

#[rstest]
#[ignore = "needs all of CI's tools"]
fn a_page_s_commands_and_cases_run(
    #[files("../README.md")]
    #[files("../docs/*.md")]
    page: PathBuf,
) {
    let desk = Desk::new();
    for cases in blocks(&page, "yaml").iter().filter(|yaml| yaml.contains("cases:")) {
        desk.write("shown.yaml", cases);
        desk.expect(0, "orthodox run shown.yaml --out shown && ! grep -v ,Pass, shown/results.csv");
    }
    // What the pages take for granted: earlier results.
    desk.expect(0, "orthodox run --filter 'init.*' --out before && cp -r before after");
    // A driver's faults give status 1. `.ci/run` runs the scripts itself.
    let lenient = "set -eo pipefail; orthodox() { command orthodox \"$@\" || [ $? = 1 ]; }";
    for script in blocks(&page, "sh").iter().filter(|script| !script.starts_with("scripts/")) {
        let ran = desk.sh(&format!("{lenient}\n{script}"));
        // A driver that has no such fault leaves nothing to reproduce.
        let is_fixed =
            || desk.sh("orthodox run --target gl --filter mode.invalid.texture0").status == Some(0);
        let needs_fault = script.contains("orthodox reproduce") || script.contains("run found");
        assert!(ran.status == Some(0) || needs_fault && is_fixed(), "{script}\n{ran:?}");
    }
}

#[rstest]
fn a_page_s_links_lead_somewhere(
    #[files("../README.md")]
    #[files("../docs/*.md")]
    page: PathBuf,
) {
    let text = fs::read_to_string(&page).unwrap();
    for link in
        text.split("](").skip(1).filter_map(|rest| rest.split_once(')')).map(|(link, _)| link)
    {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let linked = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
        assert!(linked.exists(), "{link}");
        let slug = |heading: &str| {
            heading
                .trim_start_matches(['#', ' '])
                .to_lowercase()
                .replace(' ', "-")
                .replace(['`', '.', ',', '\''], "")
        };
        let has_anchor = || {
            fs::read_to_string(&linked)
                .unwrap()
                .lines()
                .any(|line| line.starts_with('#') && slug(line) == anchor)
        };
        assert!(anchor.is_empty() || has_anchor(), "{link}");
    }
}

#[test]
fn the_worked_example_has_the_allowance_that_it_derives() {
    let page = root().join("docs/tolerance.md");
    assert!(fs::read_to_string(&page).unwrap().contains("the allowance is 0.000375"));
    let mut oracle = Oracle::new(&reference_targets()[0], &[]);
    let mut allowance = 0.0;
    for call in blocks(&page, "yaml")[0].lines().filter_map(|line| line.strip_prefix("      - ")) {
        oracle.step(&call.parse().unwrap()).unwrap();
        let bounds = oracle.top(Stack::Modelview).unwrap().bounds;
        allowance = bounds[12].allowance();
        oracle.observe(Stack::Modelview, bounds.map(|bound| bound.value), Scalar::Float);
    }
    assert!((allowance - 0.000375).abs() < 1e-7, "{allowance}");
}
