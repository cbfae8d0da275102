//! Which rule a difference breaks, given the command that came before it.

use orthodox_cases::{Call, Command, Feature, MatrixOp, Rule, Scalar, Stack, enums};

use crate::machine::{Effect, Event, Question, Route};

/// The rules that a command breaks if it goes wrong in each way. `None` where it has no bearing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blame {
    /// If it raises an error that it should not.
    pub error: Option<Rule>,
    /// If a stack that it should leave alone changes.
    pub stacks: Option<Rule>,
    /// If the matrix mode is wrong afterwards.
    pub mode: Option<Rule>,
    /// If the active unit is wrong afterwards.
    pub unit: Option<Rule>,
}

impl Blame {
    fn all(rule: Rule) -> Blame {
        Blame { error: None, stacks: Some(rule), mode: Some(rule), unit: Some(rule) }
    }

    /// Each of these rules, or else the earlier command's.
    pub fn over(self, earlier: Blame) -> Blame {
        Blame {
            error: self.error.or(earlier.error),
            stacks: self.stacks.or(earlier.stacks),
            mode: self.mode.or(earlier.mode),
            unit: self.unit.or(earlier.unit),
        }
    }

    pub(crate) fn of(event: &Event) -> Blame {
        if event.route == Route::Recorded {
            return Blame::all(Rule::ListCompile);
        }
        if let Some(raised) = event.decision.raised.filter(|raised| !raised.optional) {
            return Blame::all(match raised.rule {
                Rule::FrustumErrors | Rule::OrthoErrors | Rule::DsaErrors => Rule::ErrorNoEffect,
                rule => rule,
            });
        }
        let blame = match event.call.command() {
            Command::Matrix(_) => match event.decision.effect {
                Effect::Matrix { stack: Stack::Texture(_), .. } => Blame::all(Rule::TexActive),
                _ => Blame::all(Rule::ModeSelect),
            },
            Command::NamedMatrix(_) => {
                Blame { stacks: Some(Rule::DsaModes), ..Blame::all(Rule::DsaSelectors) }
            }
            Command::SelectMode => Blame::all(Rule::ModeSelect),
            Command::SelectUnit | Command::SelectClientUnit => Blame::all(Rule::TexActive),
            Command::Get | Command::QueryMatrix => Blame::all(Rule::GetMatrix),
            Command::GetIndexed => {
                Blame { stacks: Some(Rule::DsaGet), ..Blame::all(Rule::DsaSelectors) }
            }
            Command::SaveAttribs | Command::RestoreAttribs => Blame {
                error: None,
                stacks: Some(Rule::AttribNoMatrices),
                mode: Some(Rule::AttribMode),
                unit: Some(Rule::AttribActiveTexture),
            },
            Command::RunList => Blame::all(Rule::ListDefine),
            _ => Blame::default(),
        };
        let blame = Blame { error: legality(event), ..blame };
        match event.route {
            Route::Listed(_) if blame.stacks.is_some() => {
                Blame { error: blame.error, ..Blame::all(Rule::ListLateState) }
            }
            _ => blame,
        }
    }
}

/// The rule that makes a legal command legal, where there is one beyond `error.only-listed`.
fn legality(event: &Event) -> Option<Rule> {
    let command = event.call.command();
    Some(match (command, command.matrix_op(), event.decision.effect) {
        (_, Some(MatrixOp::Push), _) => Rule::StackCapacity,
        (_, Some(MatrixOp::Pop), _) => Rule::StackPop,
        (_, Some(MatrixOp::Frustum), _) => Rule::FrustumErrors,
        (_, Some(MatrixOp::Ortho), _) => Rule::OrthoErrors,
        (Command::NamedMatrix(_), ..) => Rule::DsaModes,
        (Command::SelectMode, ..) if event.call.word(0) == enums::COLOR => Rule::ModeColor,
        (Command::SelectMode, ..) => Rule::ModeAccepted,
        (Command::SelectUnit, ..) => Rule::TexSelectRange,
        (Command::SaveAttribs | Command::RestoreAttribs, ..) => Rule::AttribDepth,
        (.., Effect::Ask(Question::Top { rule, .. } | Question::Count(_, rule))) => rule,
        _ => return None,
    })
}

/// The rule that says what a matrix command makes of its stack.
pub(crate) fn formula_rule(op: MatrixOp) -> Rule {
    match op {
        MatrixOp::Identity => Rule::LoadIdentity,
        MatrixOp::Load => Rule::LoadReplace,
        MatrixOp::Mult => Rule::MultOrder,
        MatrixOp::LoadTranspose | MatrixOp::MultTranspose => Rule::TransposeCommands,
        MatrixOp::Rotate => Rule::RotateMatrix,
        MatrixOp::Translate => Rule::TranslateMatrix,
        MatrixOp::Scale => Rule::ScaleMatrix,
        MatrixOp::Frustum => Rule::FrustumMatrix,
        MatrixOp::Ortho => Rule::OrthoMatrix,
        MatrixOp::Push => Rule::StackPush,
        MatrixOp::Pop => Rule::StackPop,
    }
}

/// The rule for the way in which a matrix command was called, unless that is the plain one.
pub(crate) fn manner_rule(call: &Call, route: Route) -> Option<Rule> {
    let named = matches!(call.command(), Command::NamedMatrix(_));
    let takes_fixed = call.entry().value_types().any(|scalar| scalar == Scalar::Fixed);
    Some(match (route, call.entry().feature()) {
        (Route::Listed(_), _) if named => Rule::DsaLists,
        (Route::Listed(1), _) => Rule::ListIdentical,
        (Route::Listed(_), _) => Rule::ListNesting,
        (Route::RecordedAndRun, _) => Rule::ListCompileExecute,
        _ if named => Rule::DsaEquivalent,
        (_, Feature::OesSinglePrecision) => Rule::OesSingle,
        (_, Feature::Es) => Rule::OesCore,
        _ if takes_fixed => Rule::OesFixed,
        _ => return None,
    })
}
