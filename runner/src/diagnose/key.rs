//! What a failure shows once it is as small and plain as it can be.

use orthodox_cases::{Entry, Rule, Stack};
use orthodox_reports::{Cause, Pass, Status, Symptom};

use super::shader::Shown;
use super::steps::{Offence, Reading};
use crate::judge::{Finding, Site};

/// What goes wrong, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FaultKey {
    pub(super) kind: Kind,
    pub(super) subject: Subject,
    /// The plainest stack that shows it, where that tells faults apart. Units count as one.
    pub(super) stack: Option<Stack>,
    /// The usual mistake that fits. Some arguments hide it.
    pub(super) cause: Option<Cause>,
}

/// What must happen for a fault to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// The observer that has this rule failed its trial.
    Observer(Rule),
    /// A new context breaks this rule.
    Initial(Rule),
    /// A legal call leaves this wrong at once.
    Effect(Part),
    /// A legal call raises an error.
    Refusal,
    /// A legal call crashes or hangs.
    Breakdown,
    /// A call changes an array that it is to read.
    WrittenInput,
    /// A query gives the wrong values, or too many or too few.
    Answer(Option<Reading>),
    /// A query of a mode, a unit or a limit gives a wrong value, against this rule.
    Value(Rule),
    /// An illegal call does not raise its error.
    Unreported(Offence),
    /// An illegal call raises another error than its own.
    Misreported(Offence),
    /// An illegal call raises its error, and has an effect.
    Unchecked(Offence),
    /// Each error is raised, and the flags lose one.
    Flags,
    /// The calls are right when they are not in a display list.
    Listed { in_primitive: bool },
    /// The calls are right when the state is read between them.
    Unordered,
    /// The matrices are right, and a draw after an earlier one does not use them.
    Stale,
    /// The matrices are right, and are wrongly applied to this.
    Applied(Topic),
    /// The calls are right when all are made on one context.
    Contexts,
    /// The calls are right when one thread makes them all.
    Thread,
    /// The lists are right when `glCallList` calls them.
    ListNames,
}

/// A part of the matrix state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Mode,
    Unit,
    Stacks,
}

/// What the matrices act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Topic {
    /// A plane or a light, as it is kept.
    Stored,
    /// What glPopAttrib brings back.
    Restored,
    NormalLength,
    Clipping,
    TexGen,
    Lighting,
    TextureMatrix,
    GivenCoordinates,
    /// The current texture coordinates or normal of a new context.
    InitialValues,
    Texturing,
    Viewport,
    Position,
    Fog,
    PointSize,
    Spot,
    Selection,
    /// Pixels or texels, which they must leave alone.
    Pixels,
    /// A shader's first draw.
    Shader(Shown),
    /// A shader's draw after an earlier one.
    ShaderAgain,
    /// A shader that comes into use again.
    ShaderRebound,
}

/// What is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    /// No one function.
    Context,
    /// The plainest function that shows it.
    Function(Entry),
    /// Three commands or more, all alike.
    Commands,
    /// As that, and only their direct-state forms.
    NamedCommands,
    Drawing,
}

impl FaultKey {
    pub(super) fn new(kind: Kind, subject: Subject) -> FaultKey {
        FaultKey { kind, subject, stack: None, cause: None }
    }

    /// Whether both are in shaders' matrices that one mistake would spoil.
    pub(super) fn is_akin_to(&self, other: &FaultKey) -> bool {
        use {Kind::Applied, Topic::*};
        matches!((self.kind, other.kind), (Applied(Shader(a)), Applied(Shader(b))) if a.is_akin_to(b))
    }

    pub(super) fn on(self, stack: Option<Stack>) -> FaultKey {
        FaultKey { stack: stack.map(first_of_kind), ..self }
    }
}

pub(super) fn first_of_kind(stack: Stack) -> Stack {
    match stack {
        Stack::Texture(_) => Stack::Texture(0),
        Stack::Program(_) => Stack::Program(0),
        other => other,
    }
}

/// What a finding shows before it is shrunk. It only chooses what to shrink: one fault has many
/// looks, and two faults may share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Look {
    status: Status,
    /// A crash or a hang has none of its own, and the blind pass gives that of a later call.
    rule: Option<Rule>,
    symptom: Option<Symptom>,
    site: Option<Site>,
}

impl Look {
    pub(crate) fn of(finding: &Finding) -> Look {
        let broke_down = finding.symptom == Symptom::Breakdown;
        let is_stepwise = finding.pass == Pass::Stepwise;
        let about_flags = finding.symptom == Symptom::Error;
        Look {
            status: finding.status,
            rule: (is_stepwise && !broke_down).then_some(finding.rule),
            symptom: (is_stepwise || about_flags).then_some(finding.symptom),
            site: (is_stepwise || broke_down).then(|| finding.site()),
        }
    }

    pub(super) fn is_about_errors(self) -> bool {
        self.symptom == Some(Symptom::Error)
    }

    pub(crate) fn in_any_function(self) -> Look {
        Look { site: None, ..self }
    }
}
