//! A title and a harm for a fault that was grouped by rule, from its example alone.

use orthodox_cases::{Command, Entry, Rule};

use crate::fault::Fault;
use crate::model::{Cause, SURVIVES, Status, Symptom};
use crate::stored::Harm;
use crate::text::listed;

impl Fault<'_> {
    pub(crate) fn harm(&self) -> Harm {
        let Fault { example, rule, .. } = *self;
        let command = Entry::named(example.entry_point()).map(Entry::command);
        if !self.status.is_failure() {
            Harm::Warning
        } else if is_about_illegal_calls(rule) || self.cause == Some(Cause::RunDespiteError) {
            Harm::IllegalCall
        } else if rule.starts_with("get.")
            || rule.starts_with("query.")
            || command == Some(Command::Get)
                && matches!(example.symptom, Symptom::Answer | Symptom::Extent)
                && !is_seen_downstream(rule)
        {
            Harm::WrongAnswer
        } else {
            Harm::WrongResult
        }
    }

    /// "glRotatef turns the wrong way".
    pub(crate) fn statement(&self) -> String {
        if self.rule == SURVIVES {
            return format!("The target {} between cases", self.predicate());
        }
        let name = self.example.entry_point();
        let is_call = |name: &&str| !name.is_empty();
        let subject = match is_call(&name) {
            true => name,
            false => "A new context",
        };
        let others: Vec<&str> =
            self.entry_points.iter().copied().filter(|it| is_call(it) && *it != name).collect();
        let sometimes = if self.example.is_sporadic() { "sometimes " } else { "" };
        let predicate = format!("{sometimes}{}", self.predicate());
        match others[..] {
            [] => format!("{subject} {predicate}"),
            _ => format!("{subject} {predicate} (also {})", listed(&others, 1)),
        }
    }

    fn predicate(&self) -> &'static str {
        let is_warning = !self.status.is_failure();
        match (self.status, self.cause, self.example.symptom) {
            (Status::Crash, ..) => "crashes",
            (Status::Timeout, ..) => "hangs",
            (_, Some(cause), _) => cause.phrase(),
            (.., Symptom::Inconclusive) => "cannot be judged closely enough",
            (.., Symptom::Matrix) if is_warning => "leaves a doubtful matrix",
            (.., Symptom::Answer) if is_warning => "gives a doubtful answer",
            _ if is_warning => "does something doubtful",
            (.., Symptom::Error) => mishandling(self.rule).unwrap_or("leaves the wrong error code"),
            (.., Symptom::State) => "leaves the wrong mode, unit or depth",
            (.., Symptom::Matrix) => "leaves a wrong matrix",
            (.., Symptom::Extent) => "writes the wrong number of values",
            (.., Symptom::Breakdown) => "breaks down",
            (.., Symptom::Missing) => "is missing",
            _ if self.example.entry_point() == Entry::ReadPixels.name() => "shows a wrong picture",
            (.., Symptom::Answer) => "gives a wrong answer",
        }
    }
}

/// What a command does that breaks a rule about illegal calls.
pub(crate) fn mishandling(rule: &str) -> Option<&'static str> {
    Some(match Rule::with_id(rule)? {
        Rule::BeginCommands | Rule::BeginGet | Rule::BeginGeterror => {
            "is mishandled between Begin and End"
        }
        Rule::ErrorReported => "raises no error, nor does any other command",
        Rule::ModeInvalid => "mishandles an invalid mode",
        Rule::TexSelectRange | Rule::DsaBadUnit => "mishandles an invalid unit",
        Rule::TexBeyondCoords => "mishandles a unit that has no matrix",
        Rule::StackOverflow => "mishandles overflow",
        Rule::StackUnderflow => "mishandles underflow",
        Rule::FrustumErrors | Rule::OrthoErrors => "mishandles invalid planes",
        _ => return None,
    })
}

fn is_about_illegal_calls(rule: &str) -> bool {
    mishandling(rule).is_some()
        || rule.starts_with("error.")
        || [".errors", ".bad-index", ".beyond-query", ".get-range"]
            .iter()
            .any(|end| rule.ends_with(end))
}

/// Whether its queries show what the matrices did to something, and not the matrices.
fn is_seen_downstream(rule: &str) -> bool {
    rule.starts_with("apply.") || rule.starts_with("observe.")
}
