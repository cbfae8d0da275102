//! GLU is tested beside GL, and has no part in its verdict.

use crate::model::{CaseResult, Results, Status};
use crate::text::counted;

fn is_glu(rule: &str) -> bool {
    rule.starts_with("glu.")
}

impl CaseResult {
    pub(crate) fn is_of_glu(&self) -> bool {
        let is_found = !self.findings.is_empty() && self.findings.iter().all(|it| is_glu(&it.rule));
        is_found || self.rules.iter().any(|rule| is_glu(rule))
    }
}

impl Results {
    /// The cases that the verdict rests on.
    pub(crate) fn gl_cases(&self) -> impl Iterator<Item = &CaseResult> {
        self.cases.iter().filter(|case| !case.is_of_glu())
    }

    /// What became of GLU's cases, if any ran.
    pub(crate) fn glu_line(&self) -> Option<String> {
        let ran = || self.cases.iter().filter(|it| it.is_of_glu() && it.status != Status::Skip);
        let cases = counted(Some(ran().count()).filter(|&count| count > 0)?, "case");
        Some(match ran().filter(|case| case.status.is_failure()).count() {
            0 => format!("GLU, apart from the verdict: {cases}, and none failed."),
            failed => format!("GLU, apart from the verdict: {failed} of {cases} failed."),
        })
    }
}
