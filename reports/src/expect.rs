//! What a CI job expects of a run: its baseline, skip list and flake list.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use regex::bytes::{Regex, RegexBuilder};

use crate::baseline::{Baseline, parse_lines, parse_status, read_list};
use crate::error::Error;
use crate::model::{BETWEEN_CASES, BaselineInfo, CaseResult, Outcome, Results, Skip};
use crate::text::clipped;

/// With [`MOST_COMPILED_BYTES`], this bounds the memory that a list can take.
const MOST_PATTERNS: usize = 10_000;
const MOST_COMPILED_BYTES: usize = 32 << 10;
/// How many of a list's lines that match no case are quoted.
const IDLE_SHOWN: usize = 3;

/// A skip list or a flake list: one unanchored regular expression a line.
#[derive(Clone, Debug, Default)]
pub struct Patterns(Vec<Pattern>);

#[derive(Clone, Debug)]
struct Pattern {
    regex: Regex,
    file: Arc<Path>,
    line: usize,
}

impl Patterns {
    /// Reads a list.
    pub fn read(path: &Path) -> Result<Patterns, Error> {
        Patterns::parse(&read_list(path)?, path)
    }

    /// Parses the text of a list. `path` names it in errors.
    pub fn parse(text: &str, path: &Path) -> Result<Patterns, Error> {
        let mut patterns = Vec::new();
        let (file, mut count) = (Arc::<Path>::from(path), 0);
        parse_lines(
            text,
            path,
            |_| false,
            |number, line| {
                count += 1;
                if count <= MOST_PATTERNS {
                    patterns.push(Pattern {
                        regex: compile(line)?,
                        file: file.clone(),
                        line: number,
                    });
                } else if count == MOST_PATTERNS + 1 {
                    return Err(format!("a list may hold at most {MOST_PATTERNS} patterns"));
                }
                Ok(())
            },
        )?;
        Ok(Patterns(patterns))
    }

    fn matching(&self, id: &str) -> Option<&Regex> {
        self.0.iter().map(|pattern| &pattern.regex).find(|regex| regex.is_match(id.as_bytes()))
    }

    /// One note for each file. A list may serve other suites too, so the lines that look most like
    /// ours are the ones shown.
    fn idle_lines(&self, ids: &[&str]) -> Vec<String> {
        let topic =
            |text: &str| text.trim_start_matches('^').split(['.', '\\']).next().map(String::from);
        let topics: BTreeSet<_> = ids.iter().map(|id| topic(id)).collect();
        let note = |patterns: &[Pattern]| {
            let is_idle = |it: &&Pattern| !ids.iter().any(|id| it.regex.is_match(id.as_bytes()));
            let mut idle: Vec<_> = patterns.iter().filter(is_idle).collect();
            idle.sort_by_key(|it| !topics.contains(&topic(it.regex.as_str())));
            let show = |it: &&Pattern| {
                let text = it.regex.as_str();
                let has_status =
                    text.rsplit_once(',').is_some_and(|(_, it)| parse_status(it).is_ok());
                let hint = if has_status { " (a list takes no status)" } else { "" };
                format!("line {}, `{}`{hint}", it.line, clipped(text, 80))
            };
            let shown = Vec::from_iter(idle.iter().take(IDLE_SHOWN).map(show)).join("; ");
            let more = idle.len().saturating_sub(IDLE_SHOWN);
            let more = if more > 0 { format!("; and {more} more") } else { String::new() };
            Some(format!("In {}, no case matches {shown}{more}.", idle.first()?.file.display()))
        };
        self.0.chunk_by(|a, b| a.file == b.file).filter_map(note).collect()
    }
}

fn compile(line: &str) -> Result<Regex, String> {
    let shown = clipped(line, 80);
    if line.contains(" #") {
        return Err(format!("`{shown}` can match no id; give the comment a line of its own"));
    }
    // Ids are ASCII, and Unicode classes would be a hundred times as large.
    RegexBuilder::new(line).unicode(false).size_limit(MOST_COMPILED_BYTES).build().map_err(
        |error| {
            let error = error.to_string();
            let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("bad regular expression `{shown}`: {cause}")
        },
    )
}

/// A baseline, a skip list and a flake list. The default expects every case to pass.
#[derive(Clone, Debug, Default)]
pub struct Expectations {
    /// The known failures.
    pub baseline: Option<Baseline>,
    /// The cases not to run.
    pub skips: Patterns,
    /// The cases that never fail the run.
    pub flakes: Patterns,
}

impl Expectations {
    /// Reads those of the files that are given, and reports the bad lines of all of them at once.
    pub fn read(
        baseline: Option<&Path>,
        skips: Option<&Path>,
        flakes: Option<&Path>,
    ) -> Result<Expectations, Error> {
        Expectations::read_all(baseline, skips.as_slice(), flakes.as_slice())
    }

    /// As [`Expectations::read`], with any number of skip lists and flake lists.
    pub fn read_all(
        baseline: Option<&Path>,
        skips: &[impl AsRef<Path>],
        flakes: &[impl AsRef<Path>],
    ) -> Result<Expectations, Error> {
        let (mut all, mut errors) = (Expectations::default(), Vec::new());
        match baseline.map(Baseline::read).transpose() {
            Ok(baseline) => all.baseline = baseline,
            Err(error) => errors.push(error),
        }
        let mut add = |list: &mut Patterns, path: &Path| match Patterns::read(path) {
            Ok(more) => list.0.extend(more.0),
            Err(error) => errors.push(error),
        };
        skips.iter().for_each(|path| add(&mut all.skips, path.as_ref()));
        flakes.iter().for_each(|path| add(&mut all.flakes, path.as_ref()));
        let mut problems = Vec::new();
        for error in errors {
            match error {
                Error::Lines(more) => problems.extend(more),
                unreadable => return Err(unreadable),
            }
        }
        if problems.is_empty() { Ok(all) } else { Err(Error::Lines(problems)) }
    }

    /// A note for each skip list and flake list with lines that match none of `suite_ids`.
    pub fn notes<'a>(&self, suite_ids: impl IntoIterator<Item = &'a str>) -> Vec<String> {
        let ids = Vec::from_iter(suite_ids.into_iter().chain([BETWEEN_CASES]));
        [self.skips.idle_lines(&ids), self.flakes.idle_lines(&ids)].concat()
    }

    /// The skip to record, in place of running it, for a case that the skip list names.
    pub fn skip(&self, id: &str) -> Option<Skip> {
        let pattern = self.skips.matching(id)?;
        Some(Skip { reason: format!("the skip list has `{pattern}`"), gap: true })
    }

    /// Whether a case fails as the baseline lists it, and in some further way too.
    pub fn fails_further(&self, case: &CaseResult) -> bool {
        let departs = |baseline: &Baseline| baseline.compare(case).1.is_some();
        case.status.is_failure() && self.baseline.as_ref().is_some_and(departs)
    }

    /// Sets one case's outcome, for output that cannot wait for the end of the run.
    pub fn mark(&self, case: &mut CaseResult) {
        // A case that the user chose not to run has not improved.
        let baseline = self.baseline.as_ref().filter(|_| self.skips.matching(&case.id).is_none());
        (case.outcome, case.departure) = baseline.map_or((None, None), |it| it.compare(case));
        if case.fails() && self.flakes.matching(&case.id).is_some() {
            case.outcome = Some(Outcome::KnownFlake);
        }
    }

    /// Sets every case's outcome, and records the baseline's ids that are not among `suite_ids`:
    /// those of all the cases that were loaded, before filters and sharding.
    pub fn apply<'a>(&self, results: &mut Results, suite_ids: impl IntoIterator<Item = &'a str>) {
        results.cases.iter_mut().for_each(|case| self.mark(case));
        results.run.baseline = self.baseline.as_ref().map(|baseline| {
            let known: BTreeSet<&str> = suite_ids.into_iter().chain([BETWEEN_CASES]).collect();
            let unknown = baseline.ids().filter(|id| !known.contains(id)).map(str::to_owned);
            BaselineInfo { file: baseline.path.display().to_string(), unknown: unknown.collect() }
        });
    }
}

impl CaseResult {
    /// Whether this case fails the run, given its baseline and flake list.
    pub fn fails(&self) -> bool {
        match self.outcome {
            None => self.status.is_failure(),
            Some(Outcome::Regression | Outcome::UnexpectedImprovement) => true,
            Some(Outcome::ExpectedFail | Outcome::KnownFlake) => false,
        }
    }

    /// The status as `results.csv` has it, in deqp-runner's words.
    pub fn label(&self) -> String {
        match self.outcome {
            None | Some(Outcome::Regression) => self.status.to_string(),
            Some(Outcome::ExpectedFail) => "ExpectedFail".into(),
            Some(Outcome::KnownFlake) => "KnownFlake".into(),
            Some(Outcome::UnexpectedImprovement) => {
                format!("UnexpectedImprovement({})", self.status)
            }
        }
    }
}
