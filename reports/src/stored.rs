//! The faults that `results.json` stores, and that every report shows.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::commands::Grade;
use crate::fault::Fault;
use crate::model::{Finding, Results, Status};
use crate::pictures::Pictures;
use crate::remarks::is_only_misreported;

/// What a fault does to a program, gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", from = "String")]
#[non_exhaustive]
pub enum Harm {
    /// Legal calls give a wrong matrix or picture, or crash.
    WrongResult,
    /// A query gives a wrong answer.
    WrongAnswer,
    /// An illegal call is mishandled.
    IllegalCall,
    /// Harmful, where the specification does not settle it. It does not count as a fault in the verdict.
    Warning,
    /// A function of GLU goes wrong. That fails a run, and has no part in the verdict.
    Glu,
}

/// A harm from a later release reads as the gravest, so that its fault is not overlooked.
impl From<String> for Harm {
    fn from(name: String) -> Harm {
        match &*name {
            "wrong_answer" => Harm::WrongAnswer,
            "illegal_call" => Harm::IllegalCall,
            "warning" => Harm::Warning,
            "glu" => Harm::Glu,
            _ => Harm::WrongResult,
        }
    }
}

/// One mistake in a target, with its evidence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoredFault {
    /// The mistake, as a statement.
    pub title: String,
    /// What it does to a program.
    pub harm: Harm,
    /// The id of the rule that it breaks.
    pub rule: String,
    /// The shrunk calls, as in C. If it is not `shrunk`, the last few of its example.
    pub calls: Vec<String>,
    /// The ids of the cases that show it, sorted. A case with two faults is in both.
    pub cases: Vec<String>,
    /// Opaque, and equal for the same fault in other runs and shards.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub key: String,
    /// Further keys that this run showed to be the same fault.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub also: Vec<String>,
    /// The id of the case that it was shrunk from.
    #[serde(default)]
    pub example: String,
    /// What the calls give.
    #[serde(default)]
    pub finding: Finding,
    /// False if its cases were only grouped by the rule that they break.
    #[serde(default = "yes")]
    pub shrunk: bool,
    /// The calls as a case file that runs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub case_file: Option<String>,
    /// A C program that exits with 1 where the fault is present.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reproducer: Option<String>,
    /// The shell command that builds and runs the reproducer, if that is saved as `repro.c`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub build: Option<String>,
    /// Why a shrunk fault has no reproducer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub why_no_reproducer: Option<String>,
    /// What was drawn, for a fault seen by drawing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pictures: Option<Pictures>,
}

fn yes() -> bool {
    true
}

impl StoredFault {
    /// A shrunk fault with the rule and the calls of its finding, and as yet no case and no key.
    pub fn new(title: impl Into<String>, harm: Harm, finding: Finding) -> StoredFault {
        StoredFault {
            title: title.into(),
            harm,
            rule: finding.rule.clone(),
            calls: finding.calls.clone(),
            cases: Vec::new(),
            key: String::new(),
            also: Vec::new(),
            example: String::new(),
            finding,
            shrunk: true,
            case_file: None,
            reproducer: None,
            build: None,
            why_no_reproducer: None,
            pictures: None,
        }
    }

    /// Fills in what a file with only the required fields leaves out.
    pub(crate) fn complete(&mut self) {
        if self.finding.rule.is_empty() {
            self.finding.rule.clone_from(&self.rule);
            self.finding.call = self.calls.last().cloned().unwrap_or_default();
            if self.harm == Harm::Warning {
                self.finding.status = Status::Warn;
            }
        }
        if self.example.is_empty() {
            self.example = self.cases.first().cloned().unwrap_or_default();
        }
    }
}

impl From<Fault<'_>> for StoredFault {
    fn from(fault: Fault<'_>) -> StoredFault {
        let finding = Finding { status: fault.status, cause: fault.cause, ..fault.example.clone() };
        let cause = fault.cause.map(|cause| format!(", {}", cause.phrase())).unwrap_or_default();
        StoredFault {
            cases: fault.cases.iter().map(|&id| id.into()).collect(),
            key: format!("by rule: {} {}{cause}", fault.status, fault.title()),
            example: fault.example_case.id.clone(),
            shrunk: false,
            ..StoredFault::new(fault.statement(), fault.harm(), finding)
        }
    }
}

impl Results {
    /// Stores the diagnosed faults. The failing cases that none of them lists are grouped by rule,
    /// as are the warnings. All are ordered by harm, and then with the most cases first.
    /// A command whose result only a lying query showed as wrong becomes untested.
    pub fn set_faults(&mut self, diagnosed: Vec<StoredFault>) {
        self.faults = Some(self.with_the_rest(diagnosed));
        let mut commands = self.commands.take();
        let listing = self.listing();
        for (name, command) in commands.iter_mut().flatten() {
            if command.result == Grade::Wrong && is_only_misreported(name, &listing.faults) {
                command.result = Grade::Untested;
                command.note = Some("a query misreports its result".into());
            }
        }
        self.commands = commands;
    }

    pub(crate) fn with_the_rest(&self, mut faults: Vec<StoredFault>) -> Vec<StoredFault> {
        let listed: BTreeSet<&String> = faults.iter().flat_map(|fault| &fault.cases).collect();
        // Diagnosis gets no finding that comes only sometimes.
        let rest =
            self.faults_of(|case, finding| !listed.contains(&case.id) || finding.is_sporadic());
        faults.extend(rest.into_iter().chain(self.warnings()).map(StoredFault::from));
        let of_glu: BTreeSet<_> =
            self.cases.iter().filter(|it| it.is_of_glu()).map(|it| &it.id).collect();
        for fault in faults.iter_mut().filter(|it| it.harm != Harm::Warning && !it.cases.is_empty())
        {
            if fault.cases.iter().all(|id| of_glu.contains(id)) {
                fault.harm = Harm::Glu;
            }
        }
        faults.sort_by_key(|fault| (fault.harm, Reverse(fault.cases.len())));
        faults
    }
}
