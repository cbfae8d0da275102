//! A case as it is loaded, and its calls on a given target.

use crate::limits::CALLS;
use crate::syntax::{Expr, Formula, NoValue, Scope, Value};
use crate::{Call, Capabilities, Feature, Limit, Place, Rule, Stack, excerpt};

/// One test: some steps, to be replayed on a fresh context.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// The file's dotted path, the case's name, and the label of each parameter.
    pub id: String,
    /// The fault that it would show.
    pub about: String,
    /// The rules that it is written to test.
    pub rules: Vec<Rule>,
    pub(crate) place: Place,
    pub(crate) needs: Vec<Need>,
    pub(crate) steps: Vec<Step>,
}

/// A condition on the target, beyond what the calls themselves require.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Need {
    With(Feature),
    Without(Feature),
    /// A comparison of limits, with its text.
    That(Expr, String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) at: StepPlace,
    pub(crate) action: Action,
}

/// Which of a case's own steps something comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StepPlace {
    pub(crate) line: u32,
    pub(crate) number: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Call(Call),
    Formula(Box<Formula>),
    Repeat(Box<(Expr, Vec<Step>)>),
    Expect(Box<Pin>),
}

/// A value from elsewhere, which the oracle must agree with.
#[derive(Clone, Debug, PartialEq)]
pub enum Pin {
    /// An error raised since the last such pin, or `GL_NO_ERROR` if none was.
    Error(u32),
    /// The matrix mode.
    Mode(u32),
    /// A stack's depth. A texture stack stands for the active unit's.
    Depth(Stack, u32),
    /// A stack's top, column by column. A texture stack stands for the active unit's.
    Matrix(Stack, Box<[Pinned; 16]>),
}

/// One pinned number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pinned {
    /// Its value.
    pub value: f64,
    /// Half a unit in its last decimal, if it has three or more and so may have been rounded.
    pub rounding: f64,
}

/// One thing that a case does on a given target.
#[derive(Clone, Debug, PartialEq)]
pub enum Act<'a> {
    /// Makes a call.
    Call(Call),
    /// Checks the oracle.
    Expect(&'a Pin),
}

/// Why a case cannot be unrolled for a target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unfit {
    /// The case is for another kind of target. The text completes "needs …".
    Needs(String),
    /// It depends on extensions or a version that the target does not state.
    UnknownClaims,
    /// It uses a limit that the target lacks or does not report.
    Lacks(Limit),
    /// With this target's limits, the step has no meaning or makes too many calls.
    Step(StepPlace, String),
}

impl Case {
    /// A case of these calls. `absent` are features that the target must lack, so that their enums
    /// are tested as invalid ones.
    pub fn of_calls(id: String, calls: Vec<Call>, absent: &[Feature]) -> Case {
        let step =
            |(number, call)| Step { at: StepPlace { line: 0, number }, action: Action::Call(call) };
        Case {
            place: Place { case: Some(id.clone()), ..Place::default() },
            id,
            about: String::new(),
            rules: Vec::new(),
            needs: absent.iter().copied().map(Need::Without).collect(),
            steps: (1..).zip(calls).map(step).collect(),
        }
    }

    /// Where the case is written.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Where one of its steps is written.
    pub fn place_of(&self, step: StepPlace) -> Place {
        Place { step: Some(step.number as usize), ..self.place.on_line(step.line as usize) }
    }

    /// Whether any step is an `expect`.
    pub fn has_pins(&self) -> bool {
        fn any(steps: &[Step]) -> bool {
            steps.iter().any(|step| match &step.action {
                Action::Repeat(repeat) => any(&repeat.1),
                action => matches!(action, Action::Expect(_)),
            })
        }
        any(&self.steps)
    }

    /// Its `needs`, as a case file has them.
    pub fn needs(&self) -> impl Iterator<Item = String> {
        self.needs.iter().map(|need| match need {
            Need::With(feature) => feature.key().into(),
            Need::Without(feature) => format!("no {}", feature.key()),
            Need::That(_, text) => text.clone(),
        })
    }

    /// The features that its `needs` say the target must lack.
    pub fn absent_features(&self) -> impl Iterator<Item = Feature> {
        self.needs.iter().filter_map(|need| match need {
            Need::Without(feature) => Some(*feature),
            _ => None,
        })
    }

    /// Everything that the case does on `target`, with repeats unrolled and limits filled in.
    pub fn unroll(&self, target: &Capabilities) -> Result<Vec<(StepPlace, Act<'_>)>, Unfit> {
        for need in &self.needs {
            need.check(target)?;
        }
        let acts = Vec::with_capacity(self.steps.len());
        let mut unroller = Unroller { target, counters: Vec::new(), acts, rounds: 0 };
        unroller.steps(&self.steps)?;
        Ok(unroller.acts)
    }
}

impl Need {
    fn check(&self, target: &Capabilities) -> Result<(), Unfit> {
        let unmet = match self {
            Need::With(feature) if !target.offers(*feature) => feature.provider().into(),
            Need::Without(feature) if target.offers(*feature) => {
                format!("a target without {}", feature.provider())
            }
            Need::Without(_) if !target.claims_are_known => return Err(Unfit::UnknownClaims),
            Need::That(test, text) => match test.value(Some(Scope { target, counters: &[] })) {
                Ok(value) if value.real() != 0.0 => return Ok(()),
                Err(NoValue::Lacks(limit)) => return Err(Unfit::Lacks(limit)),
                _ => excerpt(text),
            },
            Need::With(_) | Need::Without(_) => return Ok(()),
        };
        Err(Unfit::Needs(unmet))
    }
}

struct Unroller<'a, 'c> {
    target: &'a Capabilities,
    counters: Vec<i64>,
    acts: Vec<(StepPlace, Act<'c>)>,
    /// Counted apart from the calls, since a round may make none.
    rounds: usize,
}

impl<'c> Unroller<'_, 'c> {
    fn steps(&mut self, steps: &'c [Step]) -> Result<(), Unfit> {
        for Step { at, action } in steps {
            let scope = Some(Scope { target: self.target, counters: &self.counters });
            let unfit = |problem| match problem {
                NoValue::Lacks(limit) => Unfit::Lacks(limit),
                NoValue::Invalid(cause) => Unfit::Step(*at, cause),
                NoValue::Later => unreachable!("the scope is given"),
            };
            let act = match action {
                Action::Call(call) => Act::Call(call.clone()),
                Action::Formula(formula) => Act::Call(formula.call(scope).map_err(unfit)?),
                Action::Expect(pin) => Act::Expect(pin),
                Action::Repeat(repeat) => {
                    let count = repeat.0.value(scope).map_err(unfit)?;
                    self.repeat(*at, count, &repeat.1)?;
                    continue;
                }
            };
            if self.acts.len() == CALLS {
                return Err(too_long(*at));
            }
            self.acts.push((*at, act));
        }
        Ok(())
    }

    fn repeat(&mut self, at: StepPlace, count: Value, steps: &'c [Step]) -> Result<(), Unfit> {
        let Value::Int(count @ 0..) = count else {
            let count = count.real();
            return Err(Unfit::Step(
                at,
                format!("`repeat` takes a whole number from 0, not {count}"),
            ));
        };
        self.rounds = self.rounds.saturating_add(count.try_into().unwrap_or(usize::MAX));
        if self.rounds > 2 * CALLS {
            return Err(too_long(at));
        }
        for round in 0..count {
            self.counters.push(round);
            self.steps(steps)?;
            self.counters.pop();
        }
        Ok(())
    }
}

fn too_long(at: StepPlace) -> Unfit {
    Unfit::Step(at, format!("the case makes more calls than the limit of {CALLS}"))
}
