//! Rewrites calls in their plainest form, so that one fault ends in one case however it was met.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Capabilities, Command, Entry, Feature, MatrixOp, Rule, Scalar};
use orthodox_oracle::{Executed, Machine, Shared};
use orthodox_reports::{Pass, Status};

use super::{Likeness, Shrinker, call_with_reals, reals_of};

/// Lists that come to more calls than this stay lists.
const MOST_INLINED: usize = 4096;

impl Shrinker<'_> {
    /// Does without lists, direct state access, rare types and rare commands, where the fault can.
    pub(crate) fn make_plain(&mut self) {
        if self.best.finding.status == Status::Fail {
            // Of the failures that these calls give, the first is the cause of the rest.
            let all = self.replay(self.best.calls.clone(), self.best.finding.pass);
            if let Some(first) =
                all.into_iter().find(|it| Likeness::Any.holds(&self.best.finding, &it.finding))
            {
                self.best = first;
            }
        }
        loop {
            self.cut_as(Likeness::Any);
            // No probe comes between the commands of a list, as none does in the blind pass.
            let inlined =
                without_lists(&self.best.calls, &self.profile.capabilities, &self.best.absent);
            if !(inlined.is_some_and(|calls| self.attempt_up_to(Pass::Blind, calls, Likeness::Any))
                || (0..self.best.calls.len()).any(|at| self.read_stored_value(at))
                || (0..self.best.calls.len()).rev().any(|at| self.make_call_plain(at)))
            {
                return;
            }
        }
    }

    /// A wrong plane or light shows in many ways later on. The plainest is to read it back at once.
    fn read_stored_value(&mut self, at: usize) -> bool {
        let (call, target) = (self.best.calls[at].clone(), &self.profile.capabilities);
        let (reals, earlier) = (reals_of(&call), self.best.calls[..at].to_vec());
        let as_plane = || [&[CLIP_PLANE0.into()], &reals[reals.len() - 4..]].concat();
        let ways = match call.command() {
            Command::SetClipPlane => {
                vec![(Command::SetClipPlane, Command::GetPlane, reals.clone())]
            }
            Command::SetLight => vec![(Command::SetLight, Command::GetLight, reals.clone())],
            Command::SetTexGenPlane => vec![
                (Command::SetClipPlane, Command::GetPlane, as_plane()),
                (Command::SetTexGenPlane, Command::GetTexGen, reals.clone()),
            ],
            _ => return false,
        };
        ways.into_iter().any(|(set, get, values)| {
            let first = |command| entries(command, target).into_iter().take(1);
            let pair = first(set).chain(first(get)).map(|it| call_with_reals(it, values.clone()));
            self.attempt(earlier.iter().cloned().chain(pair).collect(), Likeness::Any)
        })
    }

    fn make_call_plain(&mut self, at: usize) -> bool {
        let (call, target) = (self.best.calls[at].clone(), &self.profile.capabilities);
        let mut forms = plainer_forms(&call, target);
        if self.best.finding.rule == Rule::FpIdentities
            && let Command::Matrix(_) = call.command()
        {
            // A command that is wrong for any arguments is wrong for neutral ones too.
            forms.push(vec![call_with_reals(call.entry(), (2..).map(f64::from))]);
        }
        forms.iter().any(|form| self.attempt_at(at, form, Likeness::Underlying))
            || stand_ins(&call, target).into_iter().any(|other| {
                let breaks_down = self.best.finding.status != Status::Fail;
                let likeness = if breaks_down { Likeness::Underlying } else { Likeness::Same };
                self.attempt_at(at, &[other], likeness)
            })
    }
}

/// The calls with each list's commands in the place of its `glCallList`.
fn without_lists(calls: &[Call], target: &Capabilities, absent: &[Feature]) -> Option<Vec<Call>> {
    let (mut machine, mut lists) = (Machine::new(target, absent), Shared::default());
    let mut inlined = Vec::new();
    for call in calls {
        let keep = |executed: Executed| match executed {
            Executed::Command(call) if inlined.len() <= MOST_INLINED => inlined.push(call.clone()),
            _ => {}
        };
        machine.execute(call, &mut lists, keep).ok()?;
    }
    (inlined.len() <= MOST_INLINED).then_some(inlined)
}

/// The target's entry points for a command, plainest first.
fn entries(command: Command, target: &Capabilities) -> Vec<Entry> {
    let fits = |entry: &Entry| entry.command() == command && target.has(*entry);
    let mut entries: Vec<_> =
        Entry::ALL.iter().copied().filter(|entry| !entry.is_hook()).filter(fits).collect();
    entries.sort_by_key(|entry| entry.params().last().map(|it| it.scalar()) != Some(Scalar::Float));
    entries
}

/// Other ways to say the same as `call`, each plainer than it.
fn plainer_forms(call: &Call, target: &Capabilities) -> Vec<Vec<Call>> {
    let reals = reals_of(call);
    let scalar = call.entry().params().last().map(|param| param.scalar());
    let make = |command, values: &[f64]| {
        let entries = entries(command, target);
        let same_type = |entry: &&Entry| entry.params().last().map(|it| it.scalar()) == scalar;
        let entry = entries.iter().find(same_type).or(entries.first())?;
        Some(call_with_reals(*entry, values.iter().copied()))
    };
    let select = |command, name: u32| make(command, &[name.into()]);
    let mut forms: Vec<Vec<Option<Call>>> = Vec::new();
    match call.command() {
        Command::NamedMatrix(op) => {
            let (name, classic) = (call.word(0), make(Command::Matrix(op), &reals[1..]));
            let selectors = match (TEXTURE0..TEXTURE0 + 32).contains(&name) {
                true => {
                    vec![select(Command::SelectMode, TEXTURE), select(Command::SelectUnit, name)]
                }
                false => vec![select(Command::SelectMode, name)],
            };
            forms.push(vec![classic.clone()]);
            forms.push([selectors, vec![classic]].concat());
        }
        Command::Matrix(op @ (MatrixOp::LoadTranspose | MatrixOp::MultTranspose)) => {
            let op = if op == MatrixOp::LoadTranspose { MatrixOp::Load } else { MatrixOp::Mult };
            let flipped: Vec<_> = (0..16).map(|at| reals[at % 4 * 4 + at / 4]).collect();
            forms.push(vec![make(Command::Matrix(op), &flipped)]);
        }
        Command::GetIndexed => {
            let unit = select(Command::SelectUnit, TEXTURE0.wrapping_add(call.word(1)));
            forms.push(vec![unit, make(Command::Get, &reals)]);
            forms.push(vec![select(Command::Get, MODELVIEW_MATRIX)]);
        }
        Command::Get if call.word(0) != MODELVIEW_MATRIX => {
            forms.push(vec![select(Command::Get, MODELVIEW_MATRIX)]);
        }
        Command::SelectMode if ![MODELVIEW, PROJECTION].contains(&call.word(0)) => {
            forms.push(vec![select(Command::SelectMode, PROJECTION)]);
        }
        _ => {}
    }
    // A form with more values, such as glVertex4f for glVertex3f, takes z = 0 and w = 1.
    let rest = [0.0, 0.0, 0.0, 1.0].iter().skip(reals.len());
    let retyped = |entry| call_with_reals(entry, reals.iter().chain(rest.clone()).copied());
    let plainer = entries(call.command(), target).into_iter().take_while(|&it| it != call.entry());
    forms.extend(plainer.map(|entry| vec![Some(retyped(entry))]));
    forms.into_iter().filter_map(|form| form.into_iter().collect()).collect()
}

/// Simpler commands that would do as well for a fault that many commands share.
fn stand_ins(call: &Call, target: &Capabilities) -> Vec<Call> {
    const SIMPLEST: [MatrixOp; 3] = [MatrixOp::Identity, MatrixOp::Translate, MatrixOp::Scale];
    let (command, name): (fn(MatrixOp) -> Command, _) = match call.command() {
        Command::Matrix(_) => (Command::Matrix, None),
        Command::NamedMatrix(_) => (Command::NamedMatrix, Some(call.values()[0])),
        _ => return Vec::new(),
    };
    let simpler = SIMPLEST.into_iter().take_while(|&op| command(op) != call.command());
    let entries = simpler.filter_map(|op| entries(command(op), target).first().copied());
    entries.map(|entry| call_with_reals(entry, name.into_iter().chain([2.0, 3.0, 4.0]))).collect()
}
