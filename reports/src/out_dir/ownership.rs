//! Tells the files that Orthodox wrote in a folder from the user's, by what they hold.
//!
//! Every release has written these marks, so they must stay.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{RESULTS, fault_files};
use crate::baseline::parse_status;
use crate::error::Error;
use crate::verdict::DISCLAIMER;

/// Each file, and what it must hold. The one that a CI job reads comes first, and so goes first.
const MARKS: [(&str, [&str; 2]); 3] = [
    ("junit.xml", ["<testsuite name=\"orthodox\"", "<property name=\"verdict\""]),
    ("report.md", ["# Orthodox: ", DISCLAIMER]),
    ("report.html", ["<title>Orthodox: ", DISCLAIMER]),
];

/// Orthodox's own files in `folder`, by their paths within it.
pub(super) fn own_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let text = |name: &str| {
        let path = folder.join(name);
        if path.is_file() { fs::read_to_string(path).ok() } else { None }
    };
    let mut own = Vec::new();
    for (name, marks) in MARKS {
        if text(name).is_some_and(|text| marks.iter().all(|mark| text.contains(mark))) {
            own.push(name.into());
        }
    }
    let ids = text(RESULTS).and_then(|text| case_ids(&text));
    // deqp-runner writes files of these names too, so they count only beside other reports.
    if ids.is_some() || !own.is_empty() {
        let is_ours = |name: &&str| text(name).is_some_and(|text| is_our_csv(&text, ids.as_ref()));
        own.extend(["results.csv", "failures.csv"].into_iter().filter(is_ours).map(PathBuf::from));
    }
    own.extend(fault_files::own_files(folder)?);
    own.extend(ids.map(|_| RESULTS.into()));
    Ok(own)
}

/// Whether a file of the user's, with something in it, has this name.
pub(super) fn is_taken(folder: &Path, name: &Path, own: &[PathBuf]) -> bool {
    let metadata = fs::metadata(folder.join(name));
    let holds_something = metadata.is_ok_and(|it| it.is_dir() || it.len() > 0);
    holds_something && !own.iter().any(|own| own == name)
}

/// `None` unless the text is a `results.json`.
fn case_ids(text: &str) -> Option<BTreeSet<String>> {
    #[derive(Deserialize)]
    struct Outline {
        #[serde(rename = "format")]
        _format: u64,
        #[serde(rename = "target")]
        _target: IgnoredAny,
        cases: Vec<Case>,
    }
    #[derive(Deserialize)]
    struct Case {
        id: String,
    }
    let outline: Outline = serde_json::from_str(text).ok()?;
    Some(outline.cases.into_iter().map(|case| case.id).collect())
}

/// A comment, or a line of another suite, shows that the user has made it a baseline of their own.
fn is_our_csv(text: &str, ids: Option<&BTreeSet<String>>) -> bool {
    text.lines().all(|line| match line.split(',').collect::<Vec<_>>()[..] {
        [id, status] | [id, status, _] => {
            parse_status(status).is_ok() && ids.is_none_or(|ids| ids.contains(id))
        }
        _ => false,
    })
}
