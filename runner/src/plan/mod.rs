//! Turns a case into the two tapes that test it on one target.

mod discover;
mod outdated;
pub(crate) mod probe;
pub(crate) mod survey;

use orthodox_cases::{Case, Entry};
use orthodox_oracle::{Line, Refusal, Script};
use orthodox_reports::{Pass, Skip};

use crate::replay::{Op, Tape};
use probe::Item;

pub(crate) use discover::{Profile, discover};

/// One case, made ready for one target.
pub(crate) struct Plan<'a> {
    pub(crate) case: &'a Case,
    pub(crate) profile: &'a Profile,
    pub(crate) script: Script<'a>,
    pub(crate) stepwise: Tape,
    pub(crate) blind: Tape,
}

/// One stretch of a tape.
#[derive(Clone, Copy)]
pub(crate) enum Stretch<'a> {
    /// The script's line with this index.
    Call(usize, &'a Line),
    /// A reading of the errors and the whole state, with the mode and unit to go back to.
    Checkpoint(u32, u32),
}

impl<'a> Plan<'a> {
    pub(crate) fn new(case: &'a Case, profile: &'a Profile) -> Result<Plan<'a>, Skip> {
        outdated::check(case, profile)?;
        let gap = |reason| Skip { reason, gap: true };
        let script = Script::new(case, &profile.capabilities).map_err(|obstacle| Skip {
            reason: obstacle.refusal.to_string(),
            gap: !matches!(obstacle.refusal, Refusal::Needs(_)),
        })?;
        let readable = |stack| profile.probe.items.contains(&Some(Item::Top(stack)));
        if let Some(stack) = script.stacks.iter().find(|&&stack| !readable(stack)) {
            return Err(gap(format!("the target cannot report its {stack} matrix")));
        }
        if profile.probe.items.iter().all(Option::is_none) {
            return Err(gap("the target answers no query".into()));
        }
        if script.raises && !profile.capabilities.has(Entry::GetError) {
            return Err(gap(format!("the target lacks {}", Entry::GetError)));
        }
        let mut plan =
            Plan { case, profile, script, stepwise: Tape::default(), blind: Tape::default() };
        (plan.stepwise, plan.blind) = (plan.tape(Pass::Stepwise), plan.tape(Pass::Blind));
        Ok(plan)
    }

    pub(crate) fn tapes(&self) -> [&Tape; 2] {
        [&self.stepwise, &self.blind]
    }

    pub(crate) fn drains(&self) -> bool {
        self.profile.capabilities.has(Entry::GetError)
    }

    /// The layout of a pass, which the tape is built from and the judge walks.
    pub(crate) fn stretches(&self, pass: Pass) -> impl Iterator<Item = Stretch<'_>> {
        let lines = &self.script.lines;
        let stepwise = pass == Pass::Stepwise;
        let initial = Stretch::Checkpoint(orthodox_cases::enums::MODELVIEW, 0);
        let later = lines.iter().enumerate().flat_map(move |(index, line)| {
            let rest = line.rest.filter(|_| stepwise || index + 1 == lines.len());
            let checkpoint = rest.map(|(mode, unit)| Stretch::Checkpoint(mode, unit));
            std::iter::once(Stretch::Call(index, line)).chain(checkpoint)
        });
        (stepwise || lines.is_empty()).then_some(initial).into_iter().chain(later)
    }

    fn add_ops(&self, stretch: Stretch, ops: &mut Vec<Op>) {
        match stretch {
            Stretch::Call(_, line) => ops.push(Op::Call(line.call.clone())),
            Stretch::Checkpoint(mode, unit) => {
                ops.extend(self.drains().then_some(Op::Drain));
                ops.push(Op::Probe);
                ops.extend(self.profile.probe.restore(mode, unit).map(Op::Call));
                ops.extend(self.drains().then_some(Op::Drain));
            }
        }
    }

    fn tape(&self, pass: Pass) -> Tape {
        let mut ops = Vec::new();
        self.stretches(pass).for_each(|stretch| self.add_ops(stretch, &mut ops));
        Tape { probe: self.profile.probe.calls.clone(), ops }
    }

    /// How many of the script's calls had begun at an op, and whether that op is the last of them.
    pub(crate) fn position_of(&self, pass: Pass, op: usize) -> (usize, bool) {
        let (mut ops, mut position) = (Vec::new(), 0);
        for stretch in self.stretches(pass) {
            self.add_ops(stretch, &mut ops);
            let is_call = matches!(stretch, Stretch::Call(..));
            position += usize::from(is_call);
            if op < ops.len() {
                return (position, is_call);
            }
        }
        (position, false)
    }
}
