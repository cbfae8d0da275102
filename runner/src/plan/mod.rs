//! Turns a case into the two tapes that test it on one target.

mod adapt;
mod observers;
mod outdated;
mod probe;
mod profile;
mod quiet;
mod reals;
mod sparse;
mod view;

use std::cell::OnceCell;

use orthodox_cases::{Call, Case, Command, Entry, Rule, Stack, enums};
use orthodox_oracle::{Line, Machine, Oracle};
use orthodox_reports::{Pass, Skip};

use crate::replay::{Op, Tape};
use adapt::gap;
pub(crate) use adapt::{Script, matrix_call, start_at};
pub(crate) use observers::{Observer, ObserverFault, Observers};
pub(crate) use probe::{Item, Probe, count_queries, matrix_queries, matrix_scalar, unit_setter};
pub(crate) use profile::Profile;
pub(crate) use reals::{
    IDENTITY, Matrix, call_with_reals, call_with_slice, product, reals_of, transposed, vertex_array,
};
pub(crate) use view::{Means, View, Viewer};

/// One case, made ready for one target.
pub(crate) struct Plan<'a> {
    /// The rules that the case is about.
    pub(crate) rules: &'a [Rule],
    pub(crate) profile: &'a Profile,
    pub(crate) script: Script,
    /// What comes before the script, so that it starts from the specification's initial state.
    pub(crate) setup: &'a [Op],
    /// The view after each number of calls. None, unless the probe misses a stack that the case uses.
    pub(crate) views: Vec<View>,
    /// Why the case cannot pass, though it may fail: some of what it does cannot be seen.
    pub(crate) shortfall: Option<Skip>,
    /// Is made only when it is asked for, since a [sparse](Plan::sparse_tape) tape may do.
    stepwise: OnceCell<Tape>,
    pub(crate) blind: Tape,
}

/// One stretch of a tape.
#[derive(Clone, Copy)]
pub(crate) enum Stretch<'a> {
    /// Calls before or after the script, which are not judged.
    Setup(&'a [Op]),
    /// The script's line with this index.
    Call(usize, &'a Line),
    /// A reading of the errors and the whole state, with the mode and unit to go back to.
    Checkpoint {
        mode: u32,
        unit: u32,
        /// The context that is current.
        context: usize,
        view: Option<&'a View>,
    },
}

impl<'a> Plan<'a> {
    pub(crate) fn new(case: &'a Case, profile: &'a Profile) -> Result<Plan<'a>, Skip> {
        outdated::check(case, profile)?;
        Plan::of(Script::new(case, profile)?, &case.rules, profile)
    }

    /// As that, for a program that was written for the target.
    pub(crate) fn of_program(
        script: orthodox_oracle::Script,
        profile: &'a Profile,
    ) -> Result<Plan<'a>, Skip> {
        if !profile.observers.faults.is_empty() {
            let calls = script.lines.into_iter().map(|line| line.call).collect();
            let case = Case::of_calls(String::new(), calls, &script.absent);
            return Plan::of(Script::new(&case, profile)?, &[], profile);
        }
        Plan::of(Script::of(script), &[], profile)
    }

    fn of(script: Script, rules: &'a [Rule], profile: &'a Profile) -> Result<Plan<'a>, Skip> {
        outdated::check_calls(script.calls(), profile)?;
        if profile.spares_errors && may_raise(&script, profile) {
            let reason = "it would provoke a GL error on this target (--exclude-errors)".into();
            return Err(Skip { reason, gap: true });
        }
        let unread: Vec<Stack> =
            script.stacks.iter().copied().filter(|&stack| !profile.probe.reads(stack)).collect();
        let is_plain = unread.is_empty() && profile.observers.setup.is_empty();
        if !is_plain && script.calls().any(|call| call.context() > 0) {
            let reason =
                "a second context is tested only where queries work and no set-up is needed".into();
            return Err(Skip { reason, gap: false });
        }
        let uses_matrices = script.calls().any(uses_matrices);
        let viewer = profile.observers.viewer.filter(|viewer| {
            !uses_matrices
                && (script.lines.is_empty() || unread.iter().any(|&stack| viewer.shows(stack)))
        });
        let is_seen = |stack: &&Stack| match viewer {
            Some(viewer) => viewer.shows(**stack),
            None => uses_matrices && script.calls().any(|call| call.entry().answers()),
        };
        let shortfall = match unread.iter().find(|stack| !is_seen(stack)) {
            // A case that is for other targets leaves no gap.
            _ if script.shortfall.as_ref().is_some_and(|skip| !skip.gap) => {
                script.shortfall.clone()
            }
            Some(stack) => Some(gap(format!("the target cannot report its {stack} matrix"))),
            None if profile.is_blind() => Some(gap("the target can show no matrix".into())),
            None => script.shortfall.clone(),
        };
        if let Some(shortfall) = shortfall.clone().filter(|_| !profile.has_tried_observers) {
            return Err(shortfall);
        }
        if script.raises && !profile.reads_errors() {
            let fault = profile.observers.fault_of(&Observer::GetError);
            return Err(fault.map_or_else(
                || gap(format!("the target lacks {}", Entry::GetError)),
                ObserverFault::as_skip,
            ));
        }
        let views = viewer.map_or(Vec::new(), |viewer| {
            views(viewer, &script, profile, unread.contains(&Stack::Texture(0)))
        });
        let setup = match tests_initial_state(rules, &script) {
            true => profile.observers.frame_setup(),
            false => &profile.observers.setup,
        };
        let (stepwise, blind) = Default::default();
        let mut plan = Plan { rules, profile, script, setup, views, shortfall, stepwise, blind };
        plan.blind = plan.tape(Pass::Blind);
        Ok(plan)
    }

    pub(crate) fn tapes(&self) -> [&Tape; 2] {
        [self.stepwise(), &self.blind]
    }

    pub(crate) fn stepwise(&self) -> &Tape {
        self.stepwise.get_or_init(|| self.tape(Pass::Stepwise))
    }

    pub(crate) fn drains(&self) -> bool {
        self.profile.reads_errors()
    }

    pub(crate) fn tests_initial_state(&self) -> bool {
        tests_initial_state(self.rules, &self.script)
    }

    /// The layout of a pass, which the tape is built from and the judge walks.
    pub(crate) fn stretches(&self, pass: Pass) -> impl Iterator<Item = Stretch<'_>> {
        let lines = &self.script.lines;
        let stepwise = pass == Pass::Stepwise;
        let checkpoint = |made: usize, (mode, unit)| Stretch::Checkpoint {
            mode,
            unit,
            context: made.checked_sub(1).map_or(0, |last| lines[last].call.context()),
            view: self.views.get(made),
        };
        let initial = (stepwise || lines.is_empty()).then(|| checkpoint(0, (enums::MODELVIEW, 0)));
        let later = lines.iter().enumerate().flat_map(move |(index, line)| {
            let rest = line.rest.filter(|_| stepwise || index + 1 == lines.len());
            std::iter::once(Stretch::Call(index, line))
                .chain(rest.map(|rest| checkpoint(index + 1, rest)))
        });
        // GLX refuses to release a context in feedback or selection mode.
        let ending = self.script.ending.as_ref().map(|op| Stretch::Setup(std::slice::from_ref(op)));
        [Stretch::Setup(self.setup)].into_iter().chain(initial).chain(later).chain(ending)
    }

    #[inline(always)]
    pub(crate) fn add_ops(&self, stretch: Stretch, ops: &mut Vec<Op>) {
        match stretch {
            Stretch::Setup(setup) => ops.extend_from_slice(setup),
            Stretch::Call(_, line) => ops.push(Op::Call(line.call.clone())),
            Stretch::Checkpoint { mode, unit, context, view } => {
                ops.extend(self.drains().then_some(Op::Drain));
                ops.push(Op::Probe);
                self.add_restoring(mode, unit, context, ops);
                let calls = view.iter().flat_map(|view| &view.calls);
                ops.extend(
                    calls
                        .filter(|call| self.profile.capabilities.has(call.entry()))
                        .cloned()
                        .map(Op::Call),
                );
                ops.extend(self.drains().then_some(Op::Drain));
            }
        }
    }

    fn add_restoring(&self, mode: u32, unit: u32, context: usize, ops: &mut Vec<Op>) {
        let restoring = self.profile.probe.restore(mode, unit);
        ops.extend(restoring.filter_map(|call| call.on_context(context)).map(Op::Call));
    }

    fn tape(&self, pass: Pass) -> Tape {
        let mut ops = Vec::with_capacity(self.script.lines.len() + 8);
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

fn tests_initial_state(rules: &[Rule], script: &Script) -> bool {
    script.lines.is_empty() && script.shortfall.is_none()
        || rules.iter().any(|rule| matches!(rule, Rule::InitMode | Rule::InitStacks))
}

/// Whether a call sends something through the matrices. A case that does has its own way of seeing
/// them, which a view would disturb.
pub(crate) fn uses_matrices(call: &Call) -> bool {
    use Command::*;
    let command = call.command();
    command.sends_primitives()
        || command.draws_pixels()
        || matches!(command, Vertex | RasterPos | WindowPos | SetClipPlane | SetLight)
        || matches!(command, SetTexGenPlane | SetRenderMode | ReadFrame | UseShaders | UseAssembly)
}

fn may_raise(script: &Script, profile: &Profile) -> bool {
    let mut machine = Machine::new(&profile.capabilities, &script.absent);
    script.calls().any(|call| machine.advance(call).is_ok_and(|it| it.may_raise || it.is_undefined))
}

fn views(viewer: Viewer, script: &Script, profile: &Profile, wants_texture: bool) -> Vec<View> {
    let mut oracle = Oracle::new(&profile.capabilities, &script.absent);
    let mut aim = IDENTITY;
    let mut views = vec![viewer.view(&oracle, wants_texture, &mut aim)];
    for line in &script.lines {
        oracle.step(&line.call).expect("the script was accepted by the same machine");
        views.push(
            line.rest.map_or_else(View::default, |_| viewer.view(&oracle, wants_texture, &mut aim)),
        );
    }
    views
}

#[cfg(test)]
mod tests {
    use orthodox_oracle::reference_targets;
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(&["glFeedbackBuffer(8, GL_4D_COLOR_TEXTURE)", "glRenderMode(GL_FEEDBACK)"], "")]
    #[case(&["glSelectBuffer(8)", "glRenderMode(GL_SELECT)", "glBegin(GL_POINTS)"], " on context 1")]
    fn a_tape_leaves_its_context_rendering(#[case] calls: &[&str], #[case] context: &str) {
        let parse = |text: &str| format!("{text}{context}").parse::<Call>().unwrap();
        let case = Case::of_calls(String::new(), calls.iter().map(|it| parse(it)).collect(), &[]);
        let mut profile = Profile::blank(Default::default(), reference_targets()[0].clone());
        profile.description.abilities.insert(crate::targets::Ability::Contexts);
        for tape in Plan::new(&case, &profile).unwrap().tapes() {
            assert_eq!(tape.ops.last(), Some(&Op::Call(parse("glRenderMode(GL_RENDER)"))));
        }
    }
}
