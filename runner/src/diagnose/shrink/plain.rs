//! Rewrites calls in their plainest form, so that one fault ends in one case however it was met.

use std::collections::BTreeSet;

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Capabilities, Command, Entry, MatrixOp, Rule, Scalar, Stack};

use super::{Change, Shrinker, call_with_reals, reals_of};
use crate::diagnose::steps::{Reading, Step, reads_pipeline};

impl Shrinker<'_> {
    /// Does without lists, direct state access, rare types and rare stacks, where the fault can.
    pub(crate) fn make_plain(&mut self) {
        self.start_stage();
        let mut before = self.best.calls.clone();
        while self.take_earlier_failure()
            || self.use_one_context()
            || self.call_lists_singly()
            || self.inline_lists()
            || self.rare_places().into_iter().any(|at| self.read_stored_value(at))
            || self.make_calls_plain()
            || self.move_to_plainer_stack()
        {
            if !is_only_retyped(&before, &self.best.calls) {
                self.leave_out_calls(Change::Fewer);
            }
            before.clone_from(&self.best.calls);
        }
    }

    /// Makes one context's calls, or all of them, on the first.
    fn use_one_context(&mut self) -> bool {
        let calls = self.best.calls.clone();
        let used: BTreeSet<usize> = calls.iter().map(Call::context).filter(|&it| it > 0).collect();
        let only = |context| calls.iter().filter(move |it| it.context() == context).cloned();
        let mut choices = used.iter().map(|&it| only(it).collect()).chain([calls.clone()]);
        !used.is_empty()
            && choices.any(|calls: Vec<Call>| {
                let moved = calls.into_iter().filter_map(|call| call.on_context(0));
                self.attempt(moved.collect(), Change::Respelt)
            })
    }

    /// A wrong plane or light shows in many ways later on. The plainest is to read it back.
    fn read_stored_value(&mut self, at: usize) -> bool {
        let (call, target) = (self.best.calls[at].clone(), &self.profile.capabilities);
        let get = match call.command() {
            Command::SetClipPlane => Command::GetPlane,
            Command::SetLight => Command::GetLight,
            Command::SetTexGenPlane => Command::GetTexGen,
            _ => return false,
        };
        let Some(seen) = self.best.finding.call.as_ref().filter(|call| reads_pipeline(call)) else {
            return false;
        };
        let query = entries(get, target).first().map(|&it| call_with_reals(it, reals_of(&call)));
        let Some(query) = query.filter(|_| seen.command() != get) else { return false };
        // What comes later, such as a pop of attributes, may be what spoils it.
        [at + 1, self.best.finding.position - 1].into_iter().any(|end| {
            let calls = [&self.best.calls[..end], std::slice::from_ref(&query)].concat();
            self.attempt(calls, Change::ReadBack)
        })
    }

    /// Goes on while calls only change their form, which seldom lets another be left out.
    fn make_calls_plain(&mut self) -> bool {
        let length = self.best.calls.len();
        let mut has_changed = false;
        while self.best.calls.len() == length
            && self
                .rare_places()
                .into_iter()
                .rev()
                .any(|at| !self.is_done() && self.make_call_plain(at))
        {
            has_changed = true;
        }
        has_changed
    }

    fn make_call_plain(&mut self, at: usize) -> bool {
        let (calls, target) = (self.best.calls.clone(), &self.profile.capabilities);
        let steps = self.steps();
        let forms = |index: usize| plainer_forms(&calls[index], &steps[index], target);
        // Calls that must agree with each other can only change together.
        let is_kin = |index: usize| {
            let pair = [at, index].map(|it| calls[it].command());
            calls[index].entry() == calls[at].entry()
                || pair.iter().all(|it| matches!(it, Command::SetTexGenPlane | Command::GetTexGen))
        };
        let together = |choice: usize| {
            let form =
                |index| is_kin(index).then(|| forms(index).into_iter().nth(choice)).flatten();
            (0..calls.len())
                .flat_map(|index| form(index).unwrap_or(vec![calls[index].clone()]))
                .collect()
        };
        let is_respelt = forms(at).iter().enumerate().any(|(choice, form)| {
            self.attempt(together(choice), Change::Respelt)
                || self.attempt_at(at, form, Change::Respelt)
        });
        // A mode may have to be selected before the unit is.
        let selecting_first = |form: Vec<Call>| {
            let (mode, rest) =
                form.split_first().filter(|it| it.0.command() == Command::SelectMode)?;
            Some([std::slice::from_ref(mode), &calls[..at], rest, &calls[at + 1..]].concat())
        };
        let is_respelt = is_respelt
            || forms(at)
                .into_iter()
                .filter_map(selecting_first)
                .any(|it| self.attempt(it, Change::Respelt));
        // A command that is wrong for any arguments is wrong for neutral ones too.
        is_respelt
            || self.best.finding.rule == Rule::FpIdentities
                && self.best.finding.line == Some(at)
                && matches!(calls[at].command(), Command::Matrix(_))
                && self.attempt_at(
                    at,
                    &[call_with_reals(calls[at].entry(), (2..).map(f64::from))],
                    Change::Fewer,
                )
    }
}

/// Whether calls have only changed their types or layouts, which frees no other call.
fn is_only_retyped(old: &[Call], new: &[Call]) -> bool {
    let meaning = |call: &Call| {
        let command = match call.command() {
            Command::Matrix(MatrixOp::LoadTranspose) => Command::Matrix(MatrixOp::Load),
            Command::Matrix(MatrixOp::MultTranspose) => Command::Matrix(MatrixOp::Mult),
            other => other,
        };
        let name = (call.entry().value_types().next() == Some(Scalar::Enum)).then(|| call.word(0));
        (command, name, call.context())
    };
    old != new && old.iter().map(meaning).eq(new.iter().map(meaning))
}

/// The target's entry points for a command, plainest first.
pub(in crate::diagnose) fn entries(command: Command, target: &Capabilities) -> Vec<Entry> {
    let fits = |entry: &Entry| entry.command() == command && target.has(*entry);
    let mut entries: Vec<_> =
        Entry::ALL.iter().copied().filter(|entry| !entry.is_hook()).filter(fits).collect();
    entries.sort_by_key(|entry| {
        let scalar = entry.params().last().map(|it| it.scalar());
        let is_extension = ["ARB", "EXT", "OES"].iter().any(|end| entry.name().ends_with(end));
        (is_extension, scalar != Some(Scalar::Float), scalar != Some(Scalar::Int))
    });
    entries
}

/// Other ways to say the same as `call`, each plainer than it.
fn plainer_forms(call: &Call, step: &Step, target: &Capabilities) -> Vec<Vec<Call>> {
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
        Command::Glu(_) => {
            let matrix = orthodox_oracle::operand(call);
            forms.push(vec![matrix.and_then(|it| make(Command::Matrix(MatrixOp::Mult), &it))]);
        }
        Command::GetIndexed => {
            let unit = select(Command::SelectUnit, TEXTURE0.wrapping_add(call.word(1)));
            forms.push(vec![unit, make(Command::Get, &reals)]);
            if call.word(0) == TRANSPOSE_TEXTURE_MATRIX {
                forms.push(vec![Some(Call::new(call.entry(), &[TEXTURE_MATRIX, call.word(1)]))]);
            }
        }
        Command::Get => {
            if let Some(((reading, named), stack)) = Reading::of(call.word(0)).zip(step.stack) {
                let get = |name: Option<u32>| name.map(|name| Call::new(call.entry(), &[name]));
                if matches!(named, Stack::Program(_)) && !matches!(stack, Stack::Program(_)) {
                    forms.push(vec![get(reading.name(stack))]);
                }
                if reading == Reading::Transpose {
                    forms.push(vec![get(Reading::Matrix.name(stack))]);
                }
            }
        }
        // An eye plane goes through the same inverse as a clip plane.
        Command::SetTexGenPlane if call.word(1) == EYE_PLANE => {
            let plane = [&[CLIP_PLANE0.into()], &reals[2..]].concat();
            forms.push(vec![make(Command::SetClipPlane, &plane)]);
        }
        Command::GetTexGen => forms.push(vec![select(Command::GetPlane, CLIP_PLANE0)]),
        _ => {}
    }
    // A form with more values, such as glVertex4f for glVertex3f, takes z = 0 and w = 1.
    let rest = [0.0, 0.0, 0.0, 1.0].iter().skip(reals.len());
    let retyped = |entry| call_with_reals(entry, reals.iter().chain(rest.clone()).copied());
    let plainer = entries(call.command(), target).into_iter().take_while(|&it| it != call.entry());
    forms.extend(plainer.map(|entry| vec![Some(retyped(entry))]));
    let complete =
        |form: Vec<Option<Call>>| form.into_iter().map(|it| Some(it?.beside(call))).collect();
    forms.into_iter().filter_map(complete).collect()
}
