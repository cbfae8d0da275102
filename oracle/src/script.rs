//! A case as the calls that it makes on one target.

use std::collections::BTreeSet;

use orthodox_cases::{Act, Call, Capabilities, Case, Entry, Feature, Pin, Stack, StepPlace, Unfit};

use crate::commands::textures;
use crate::machine::{Advance, Event, Machine};
use crate::refusal::Refusal;
use crate::state::{ByStack, ExpectedError};

/// One call of a script.
#[derive(Clone, Debug)]
pub struct Line {
    /// The call, spelt as the target has it.
    pub call: Call,
    /// The mode and the unit afterwards, unless a Begin or a list is open and forbids probing.
    pub rest: Option<(u32, u32)>,
}

/// The calls of a case on one target, all of which the oracle can judge.
#[derive(Clone, Debug)]
pub struct Script<'c> {
    /// The calls, followed by the `glEnd` and `glEndList` that the case may have left out.
    pub lines: Vec<Line>,
    /// The features whose enums the case tests as invalid.
    pub absent: Vec<Feature>,
    /// The stacks that it changes.
    pub stacks: BTreeSet<Stack>,
    /// Whether any call must raise an error.
    pub raises: bool,
    /// Whether each stack is among `stacks`, which is slow to search.
    is_changed: ByStack<bool>,
    /// See [`Script::stacks_meant`].
    meant: Vec<(usize, Stack)>,
    may_exceed: Option<&'static str>,
    ends_rendering: bool,
    /// How many commands it comes to, with its display lists run.
    pub(crate) cost: usize,
    /// Each error that must or may be raised, after how many of those commands.
    pub(crate) errors: Vec<(usize, ExpectedError)>,
    /// The step that each line comes from, but for the closing ones.
    pub(crate) steps: Vec<StepPlace>,
    /// Each pin, with the number of lines before it.
    pub(crate) pins: Vec<(usize, StepPlace, &'c Pin)>,
}

/// A refusal, with the step that met it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// `None` if it is about the case as a whole.
    pub step: Option<StepPlace>,
    /// What stands in the way.
    pub refusal: Refusal,
}

impl<'c> Script<'c> {
    /// Unrolls `case` for `target`.
    pub fn new(case: &'c Case, target: &Capabilities) -> Result<Script<'c>, Obstacle> {
        let acts = case.unroll(target).map_err(|unfit| obstacle(unfit, target))?;
        let mut script = Script::with_room(acts.len(), case.absent_features().collect());
        let mut machine = Machine::new(target, &script.absent);

        // A case that the target need not run is no gap, whatever else the target lacks.
        for (step, act) in &acts {
            if let Act::Call(call) = act
                && target.spelling(call.entry()).is_none()
            {
                let feature = call.entry().feature();
                return Err(Obstacle { step: Some(*step), refusal: Refusal::needs(feature) });
            }
        }
        for (step, act) in acts {
            match act {
                Act::Call(call) => {
                    script
                        .add(&mut machine, call)
                        .map_err(|refusal| Obstacle { step: Some(step), refusal })?;
                    script.steps.push(step);
                }
                Act::Expect(pin) => script.pins.push((script.lines.len(), step, pin)),
            }
        }
        script.closed(machine)
    }

    /// One with no calls yet, for [`Script::offer`]. See [`Machine::new`] for `absent`.
    pub fn with_room(calls: usize, absent: Vec<Feature>) -> Script<'c> {
        Script {
            lines: Vec::with_capacity(calls + 2),
            absent,
            stacks: BTreeSet::new(),
            raises: false,
            meant: Vec::with_capacity(calls),
            is_changed: ByStack::default(),
            may_exceed: None,
            ends_rendering: true,
            cost: 0,
            errors: Vec::new(),
            steps: Vec::new(),
            pins: Vec::new(),
        }
    }

    /// With the `glEnd` and `glEndList` that `machine` waits for. An obstacle names no step.
    pub fn closed(mut self, mut machine: Machine) -> Result<Script<'c>, Obstacle> {
        let closers = [(machine.in_primitive(), Entry::End), (machine.in_list(), Entry::EndList)];
        for (_, entry) in closers.into_iter().filter(|(open, _)| *open) {
            let call = Call::bare(entry).on_context(machine.context()).expect("it is current");
            self.add(&mut machine, call).map_err(|refusal| Obstacle { step: None, refusal })?;
        }
        (self.may_exceed, self.ends_rendering) = (machine.may_exceed(), machine.is_rendering());
        Ok(self)
    }

    /// What one of its shaders may need more of than the target has, so that it need not build.
    pub fn may_exceed(&self) -> Option<&'static str> {
        self.may_exceed
    }

    /// Whether it ends in `GL_RENDER` mode, and not in feedback or selection.
    pub fn ends_rendering(&self) -> bool {
        self.ends_rendering
    }

    /// The index of each line that runs a matrix command, legal or not, with the stack that it is for.
    /// A line that calls a list may have several.
    pub fn stacks_meant(&self) -> &[(usize, Stack)] {
        &self.meant
    }

    fn add(&mut self, machine: &mut Machine, call: Call) -> Result<(), Refusal> {
        self.offer(machine, call, |_, _, _| true).map(drop)
    }

    /// Makes a call on the machine that has made the others, and adds it if it then `is_wanted`.
    /// What the call did to the machine stays either way.
    pub fn offer(
        &mut self,
        machine: &mut Machine,
        mut call: Call,
        is_wanted: impl FnOnce(&Call, Advance, &Machine) -> bool,
    ) -> Result<Advance, Refusal> {
        let lacks = || match call.entry() {
            Entry::ThreadHook => {
                Refusal::Needs("a way to move the context to another thread".into())
            }
            entry if entry.feature() == Feature::Glu => {
                Refusal::Needs(format!("a GLU with {entry}"))
            }
            entry => {
                let spelt = machine.target().spelling(entry).unwrap_or(entry);
                Refusal::Gap(format!("the target lacks {spelt}"))
            }
        };
        let entry = machine.target().callable(call.entry()).ok_or_else(lacks)?;
        if entry != call.entry() {
            call = call.spelt_as(entry);
        }
        textures::adapt_to(machine.target(), &mut call);
        let before = (self.errors.len(), self.meant.len(), self.cost);
        let (mut advance, mut changed) = (Advance::default(), Vec::new());
        let made = machine.step(&call, &mut |_, Event { decision, .. }| {
            advance.add(decision);
            self.errors.extend(decision.error.map(|error| (self.cost, error)));
            self.cost += 1;
            changed.extend(
                decision.effect().stack().filter(|it| self.is_changed.get(*it) != Some(&true)),
            );
            let meant = decision.intent.stack().map(|stack| (self.lines.len(), stack));
            self.meant.extend(meant.filter(|meant| self.meant.last() != Some(meant)));
        });
        if made.is_err() || !is_wanted(&call, advance, machine) {
            self.errors.truncate(before.0);
            self.meant.truncate(before.1);
            self.cost = before.2;
            return made.map(|()| advance);
        }
        self.raises |= advance.must_raise;
        for stack in changed {
            *self.is_changed.entry(stack) = true;
            self.stacks.insert(stack);
        }
        let at_rest = !machine.in_primitive() && !machine.in_list();
        self.lines.push(Line { call, rest: at_rest.then_some((machine.mode(), machine.unit())) });
        Ok(advance)
    }
}

fn obstacle(unfit: Unfit, target: &Capabilities) -> Obstacle {
    let (step, refusal) = match unfit {
        Unfit::Needs(what) => (None, Refusal::Needs(what)),
        Unfit::UnknownClaims => (None, Refusal::unknown_claims()),
        Unfit::Lacks(limit) if target.offers(limit.feature()) => (None, Refusal::unreported(limit)),
        Unfit::Lacks(limit) => (None, Refusal::needs(limit.feature())),
        Unfit::Step(step, cause) => (Some(step), Refusal::Beyond(cause)),
    };
    Obstacle { step, refusal }
}
