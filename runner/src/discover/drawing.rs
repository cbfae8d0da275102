//! Tries the raster position, feedback and pixels, and chooses how to see what no query reports.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Case, Command, Entry, FRAME_SIDE, Feature, Limit, Rule, Stack};
use orthodox_reports::Status;

use super::matrices::{reset, samples};
use super::state::{Discovery, can_select};
use super::survey;
use super::trial::selecting;
use crate::judge::{Judgement, judge_stepwise};
use crate::plan::{
    Observer, ObserverFault, Observers, Plan, Probe, Profile, Viewer, call_with_reals, vertex_array,
};
use crate::replay::{Op, Reply};
use crate::targets::{Ability, TargetError};

const SIDE: u32 = FRAME_SIDE as u32;
/// In the middle of a pixel, and on no line of symmetry.
const POINT: [f64; 4] = [0.53125, -0.34375, 0.25, 1.0];
/// A quarter of a pixel from it each way, where a multisampled point would shade four.
const OFF_CENTER: [f64; 4] = [0.546875, -0.328125, 0.25, 1.0];

const STAYS_MULTISAMPLED: &str = "The frame is multisampled, and glDisable(GL_MULTISAMPLE) is refused, so no point is judged by its pixels. Give the target a frame with one sample in a pixel.";

impl Discovery<'_> {
    /// Finds out whether there is a frame, and whether it can be cleared and read.
    pub(super) fn try_frame(&mut self) -> Result<(), TargetError> {
        let target = self.target();
        let (_, mut calls) = survey::frame_test();
        if !target.offers(Feature::Floats) {
            calls[0] = call_with_reals(Entry::ClearColorx, [1.0; 4]);
        }
        let has_all = calls.iter().all(|call| target.has(call.entry()));
        let Some((read, before)) = calls.split_last().filter(|_| has_all) else { return Ok(()) };
        let mut trial = self.trial(&target);
        let steps: Vec<_> = before.iter().chain([read]).map(|call| trial.step(call)).collect();
        let answers = self.bench.run(trial)?;
        let last = steps[steps.len() - 1];
        let breakdown = steps.iter().find_map(|&step| Some((step, answers.breakdown(step)?)));
        let (step, status, message) = match (breakdown, answers.reply(last)) {
            (Some((step, (status, message))), _) => (step, status, message),
            (None, Some(Reply::Call(frame))) if !survey::is_white_frame(frame) => {
                // These are the lawful ways of having no frame, or too small a one.
                let refusals = [INVALID_FRAMEBUFFER_OPERATION, INVALID_OPERATION];
                let is_refused = answers
                    .errors(last)
                    .is_some_and(|codes| codes.iter().any(|code| refusals.contains(code)));
                let first = frame.cells.first().copied();
                if is_refused
                    || target.limit(Limit::GreenBits) == Some(0)
                    || first.is_some_and(survey::is_white)
                {
                    return Ok(());
                }
                let what = first.map_or("wrote nothing".into(), |pixel| {
                    format!("gives the RGBA bytes {pixel:08X}")
                });
                (last, Status::Fail, format!("after a clear to white it {what}"))
            }
            _ => {
                self.profile.capabilities.has_frame = true;
                return self.try_multisampling();
            }
        };
        self.profile.capabilities.has_frame = true;
        self.profile
            .observers
            .faults
            .push(ObserverFault { status, ..answers.fault(Observer::Frame, step, message) });
        Ok(())
    }

    /// In a multisampled frame a point is a disc that shades up to four pixels, each by a share that
    /// the target chooses. With `GL_MULTISAMPLE` off it must fill one, as in any other frame.
    fn try_multisampling(&mut self) -> Result<(), TargetError> {
        let target = self.target();
        let may_have_samples = target.offers(Feature::CoreMultitexture)
            || target.claims().extensions.contains("GL_ARB_multisample");
        // A target that does not know its own bits would only be upset by the question.
        let can_tell = target.limit(Limit::GreenBits).is_some() && target.has(Entry::GetIntegerv);
        if !may_have_samples || !can_tell || !target.has(Entry::Disable) {
            return Ok(());
        }
        let mut trial = self.trial(&target);
        let step = trial.step(&Call::new(Entry::GetIntegerv, &[SAMPLE_BUFFERS]));
        if self.bench.run(trial)?.count(step) != Ok(Some(1.0)) {
            return Ok(());
        }
        let (mut trial, off) = (self.trial(&target), Call::new(Entry::Disable, &[MULTISAMPLE]));
        let step = trial.step(&off);
        let answers = self.bench.run(trial)?;
        let observers = &mut self.profile.observers;
        if answers.raised(step) || answers.breakdown(step).is_some() {
            self.profile.capabilities.has_frame = false;
            self.profile.notes.push(STAYS_MULTISAMPLED.into());
        } else {
            observers.is_multisampled = true;
            observers.setup.insert(0, Op::Call(off));
        }
        Ok(())
    }

    /// Sends one point each way through the identity matrices.
    pub(super) fn try_points(&mut self) -> Result<(), TargetError> {
        use Entry::*;
        let (call, bare) = (Call::new::<u32>, Call::bare);
        let point = if self.profile.observers.is_multisampled { OFF_CENTER } else { POINT };
        let immediate = vec![call(Begin, &[POINTS]), Call::new(Vertex3f, &point[..3]), bare(End)];
        let array = vec![
            call(EnableClientState, &[VERTEX_ARRAY]),
            vertex_array(&self.profile.capabilities, 4, &point),
            call(DrawArrays, &[POINTS, 0, 1]),
        ];
        let drawn = |point: &[Call]| {
            let read = call(ReadPixels, &[0, 0, SIDE, SIDE, RGBA, UNSIGNED_BYTE]);
            [&[call(Clear, &[COLOR_BUFFER_BIT])], point, &[read]].concat()
        };
        let feedback =
            [call(FeedbackBuffer, &[64, FEEDBACK_4D_COLOR_TEXTURE]), call(RenderMode, &[FEEDBACK])];
        let ways = [
            (
                Observer::RasterPosition,
                vec![
                    Call::new(RasterPos3f, &point[..3]),
                    call(GetFloatv, &[CURRENT_RASTER_POSITION]),
                ],
            ),
            (
                Observer::Feedback,
                [&feedback[..], &immediate, &[call(RenderMode, &[RENDER])]].concat(),
            ),
            (Observer::Points(Command::Vertex), drawn(&immediate)),
            (Observer::Points(Command::Draw), drawn(&array)),
        ];
        for (observer, calls) in ways {
            let calls = [vec![call(Viewport, &[0, 0, SIDE, SIDE])], calls].concat();
            // Under a rule that is no observer's own, a faulty frame skips it.
            let mut case = Case::of_calls(String::new(), calls.clone(), &[]);
            case.rules.push(Rule::ApplyVertex);
            let observers =
                Observers { setup: self.identity_setup(), ..self.profile.observers.clone() };
            let findings =
                self.judge(&case, observers, false)?.map_or(Vec::new(), |it| it.findings);
            if let Some(finding) = findings.into_iter().find(|it| it.status.is_failure()) {
                let (status, message) = (finding.status, finding.message);
                let calls = calls[..finding.position.max(1)].to_vec();
                self.profile.observers.faults.push(ObserverFault {
                    observer,
                    status,
                    message,
                    calls,
                });
            }
        }
        Ok(())
    }

    /// Chooses a viewer, if a matrix that vertices go through has no query.
    pub(super) fn choose_viewer(&mut self) -> Result<(), TargetError> {
        let stacks = [Stack::Modelview, Stack::Projection, Stack::Texture(0)];
        let unread: Vec<Stack> =
            stacks.into_iter().filter(|&stack| !self.profile.probe.reads(stack)).collect();
        let Some(mut viewer) = (if unread.is_empty() { None } else { self.working_viewer()? })
        else {
            return Ok(());
        };
        let has_coordinates =
            !viewer.means.reads_pixels() && self.profile.capabilities.has(Entry::TexCoord4f);
        if has_coordinates && unread.contains(&Stack::Texture(0)) {
            let with_texture = Viewer { sees_texture: true, ..viewer };
            viewer.sees_texture = !self.seen_rightly(with_texture, Stack::Texture(0))?.is_empty();
        }
        let viewed: Vec<Stack> = unread.into_iter().filter(|&stack| viewer.shows(stack)).collect();
        if viewed.is_empty() {
            return Ok(());
        }
        self.profile.observers.viewer = Some(viewer);
        self.profile.capabilities.has_frame |= viewer.means.reads_pixels();

        let setup = self.profile.observers.setup.clone();
        let mut calls = Vec::new();
        for &stack in &viewed {
            calls.extend(selecting(stack, &self.target()).into_iter().chain(reset(&self.target())));
        }
        if !self.shows_rightly(viewer, setup, calls)? {
            self.starts_wrong = true;
            viewed.into_iter().for_each(|stack| self.reset_at_start(stack));
            self.end_setup();
        }
        Ok(())
    }

    /// Those of the [`samples`] that vertices show to be right on `stack`, if they can show that.
    pub(super) fn samples_drawn_rightly(
        &mut self,
        stack: Stack,
    ) -> Result<Option<Vec<Call>>, TargetError> {
        let viewer = if matches!(stack, Stack::Modelview | Stack::Projection) {
            self.working_viewer()?
        } else {
            None
        };
        viewer.map(|viewer| self.seen_rightly(viewer, stack)).transpose()
    }

    /// The best viewer that shows the identity rightly, and at least one other matrix.
    fn working_viewer(&mut self) -> Result<Option<Viewer>, TargetError> {
        let target = self.target();
        let has_hung = |observer| {
            self.profile
                .observers
                .fault_of(&observer)
                .is_some_and(|it| it.status == Status::Timeout)
        };
        let mut viewers =
            Viewer::candidates(&target, self.profile.description.can(Ability::Arrays));
        viewers.retain(|viewer| !has_hung(viewer.means.observer()));
        for viewer in viewers {
            let identity =
                selecting(Stack::Modelview, &target).into_iter().chain(reset(&target)).collect();
            if self.shows_rightly(viewer, self.identity_setup(), identity)?
                && !self.seen_rightly(viewer, Stack::Modelview)?.is_empty()
            {
                self.has_answered = true;
                return Ok(Some(viewer));
            }
        }
        Ok(None)
    }

    fn seen_rightly(&mut self, viewer: Viewer, stack: Stack) -> Result<Vec<Call>, TargetError> {
        let target = self.target();
        let mut right = Vec::new();
        for sample in samples(&target).into_iter().filter(|_| can_select(stack, &target)) {
            let mut setup = self.identity_setup();
            if stack == Stack::Texture(0) {
                let resets = selecting(stack, &target).into_iter().chain(reset(&target));
                let start = self.profile.observers.frame_setup().len();
                setup.splice(start..start, resets.map(Op::Call));
            }
            let calls = selecting(stack, &target).into_iter().chain([sample.clone()]).collect();
            right.extend(self.shows_rightly(viewer, setup, calls)?.then_some(sample));
        }
        Ok(right)
    }

    fn shows_rightly(
        &mut self,
        viewer: Viewer,
        setup: Vec<Op>,
        calls: Vec<Call>,
    ) -> Result<bool, TargetError> {
        let get_error = self.profile.observers.fault_of(&Observer::GetError).cloned();
        let observers = Observers {
            setup,
            is_multisampled: self.profile.observers.is_multisampled,
            viewer: Some(viewer),
            faults: Vec::from_iter(get_error),
            ..Observers::default()
        };
        let judgement = self.judge(
            &Case::of_calls(String::new(), calls, &[]),
            observers,
            viewer.means.reads_pixels(),
        )?;
        Ok(judgement.map_or(!self.bench.fears_the_worst, |it| {
            matches!(it.status(), Status::Pass | Status::Warn)
        }))
    }

    /// Puts the identity on both stacks that vertices go through, whatever a new context holds.
    fn identity_setup(&self) -> Vec<Op> {
        let target = &self.profile.capabilities;
        let stacks = [Stack::Projection, Stack::Modelview]
            .into_iter()
            .filter(|&stack| can_select(stack, target));
        let calls =
            stacks.flat_map(|stack| selecting(stack, target).into_iter().chain(reset(target)));
        let frame = self.profile.observers.frame_setup().iter().cloned();
        frame
            .chain(calls.map(Op::Call))
            .chain(self.profile.reads_errors().then_some(Op::Drain))
            .collect()
    }

    /// Runs the stepwise pass of `case` with no probe. `None` if a transcript lacks its tape.
    fn judge(
        &mut self,
        case: &Case,
        observers: Observers,
        assumes_frame: bool,
    ) -> Result<Option<Judgement>, TargetError> {
        let mut profile = Profile { probe: Probe::default(), observers, ..self.profile.clone() };
        profile.capabilities.has_frame |= assumes_frame;
        let plan = match Plan::new(case, &profile) {
            Ok(plan) => plan,
            Err(skip) => return Ok(Some(Judgement::skipped(skip))),
        };
        Ok(self
            .bench
            .replay(plan.stepwise())?
            .map(|transcript| judge_stepwise(&plan, &[transcript])))
    }
}
