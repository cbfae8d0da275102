//! The table of commands as people read it: a command's forms share a row where they agree.

use std::collections::BTreeMap;
use std::fmt;

use orthodox_cases::{Command, Entry};

use crate::commands::{CommandResult, Grade};
use crate::model::Results;
use crate::remarks::remarks;
use crate::text::{clipped, counted};

/// Stands in for the table of a file that has none.
pub(crate) const NO_TABLE: &str =
    "These results have no table of commands. Run the cases again to get one.";

/// What the two columns mean.
pub(crate) const LEGEND: &str =
    "Result is about a command's legal calls, and Errors about its illegal ones, if it has any.";

/// Entry points of which the same is to be said.
pub(crate) struct Row<'a, T> {
    /// In the order of the table of entry points, so the classic form is first.
    pub(crate) forms: Vec<&'a str>,
    pub(crate) says: T,
}

/// A command's two columns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Grades {
    pub(crate) result: Grade,
    /// `None` if it has no illegal calls.
    pub(crate) errors: Option<Grade>,
}

/// What one run's table says of a command.
#[derive(PartialEq, Eq)]
pub(crate) struct Graded {
    pub(crate) grades: Grades,
    pub(crate) remarks: Vec<Remark>,
}

/// A few words on a row.
#[derive(PartialEq, Eq)]
pub(crate) struct Remark {
    pub(crate) text: String,
    /// The number of the fault that says more, from 1.
    pub(crate) fault: Option<usize>,
}

impl Results {
    /// `None` if the results have no table.
    pub(crate) fn table(&self) -> Option<Vec<Row<'_, Graded>>> {
        let faults = self.listing().faults;
        Some(fold(self.commands.as_ref()?.iter().map(|(name, command)| {
            (&**name, Graded { grades: command.into(), remarks: remarks(name, command, &faults) })
        })))
    }
}

/// One row for each command and each thing that is said of its forms.
pub(crate) fn fold<'a, T: PartialEq>(
    entry_points: impl Iterator<Item = (&'a str, T)>,
) -> Vec<Row<'a, T>> {
    let place = |name| (Family::of(name), Entry::named(name));
    let sorted: BTreeMap<_, _> = entry_points.map(|named| (place(named.0), named)).collect();
    let mut rows: Vec<Row<'a, T>> = Vec::new();
    for ((family, _), (name, says)) in sorted {
        let mut of_family = rows.iter_mut().rev().take_while(|r| Family::of(r.forms[0]) == family);
        match of_family.find(|row| row.says == says) {
            Some(row) => row.forms.push(name),
            None => rows.push(Row { forms: vec![name], says }),
        }
    }
    rows
}

/// What the forms of one command share, in the order of the rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Family<'a> {
    Mode,
    /// A matrix operation, in its classic and direct-state forms.
    Matrix(usize),
    /// Another command, by its first form.
    Other(Option<Entry>),
    /// An entry point of a later release.
    Unknown(&'a str),
}

impl Family<'_> {
    fn of(name: &str) -> Family<'_> {
        let Some(command) = Entry::named(name).map(Entry::command) else {
            return Family::Unknown(name);
        };
        match command.matrix_op() {
            Some(op) => Family::Matrix(op as usize),
            None if command == Command::SelectMode => Family::Mode,
            None => Family::Other(Entry::ALL.iter().copied().find(|it| it.command() == command)),
        }
    }
}

impl<T> Row<'_, T> {
    /// "glRotate{f,d}" or "glRotatef +6 forms", for a narrow column.
    pub(crate) fn label(&self) -> String {
        let (first, others) = (self.forms[0], self.forms.len() - 1);
        let stem = first.strip_suffix(['f', 'd', 'x']).unwrap_or(first);
        let types = self.forms.iter().map(|form| form.strip_prefix(stem).filter(|t| t.len() == 1));
        let is_one_command = self.forms.iter().all(|form| Family::of(form) == Family::of(first));
        let label = match (others, types.collect::<Option<Vec<_>>>()) {
            (0, _) => first.into(),
            (_, Some(types)) => format!("{stem}{{{}}}", types.join(",")),
            _ if is_one_command => format!("{first} +{}", counted(others, "form")),
            _ => format!("{first} and {}", counted(others, "other")),
        };
        clipped(&label, 48)
    }
}

impl From<&CommandResult> for Grades {
    fn from(command: &CommandResult) -> Grades {
        let has_errors = !command.no_illegal_calls || command.errors != Grade::Untested;
        Grades { result: command.result, errors: has_errors.then_some(command.errors) }
    }
}

impl Grades {
    pub(crate) fn both(self) -> [Option<Grade>; 2] {
        [Some(self.result), self.errors]
    }

    pub(crate) fn any_wrong(self) -> bool {
        self.both().contains(&Some(Grade::Wrong))
    }
}

/// A grade as a table's cell has it.
pub(crate) fn word(grade: Option<Grade>) -> String {
    grade.map_or("-".into(), |grade| grade.to_string())
}

impl Graded {
    pub(crate) fn remarks_text(&self) -> String {
        self.remarks.iter().map(Remark::to_string).collect::<Vec<_>>().join("; ")
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.fault.map_or(Ok(()), |number| write!(f, " (fault {number})"))
    }
}
