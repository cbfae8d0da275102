//! Findings are cut down, and known ones told, in few replays.

use super::*;

#[test]
fn a_failure_whose_cause_lies_thousands_of_calls_back_is_cut_to_its_two_calls() {
    let meddle = |call: &Call, is_armed: &mut bool, _: &mut _| {
        *is_armed |= call.entry() == Entry::Scaled && call.values()[0] == 77.0;
        let is_set_off = call.entry() == Entry::Translated && call.values()[0] == 77.0;
        (*is_armed && is_set_off).then_some("glScalef(2, 2, 2)")
    };
    with_meddling(meddle, |connection, profile| {
        let filler = program(profile, 1, 12_000);
        let mut calls =
            Vec::from_iter(Plan::new(&filler, profile).unwrap().script.calls().cloned());
        calls.insert(0, Call::new(Entry::Scaled, &[77, 1, 1]));
        let ending = ["glMatrixMode(GL_MODELVIEW)", "glLoadIdentity()", "glTranslated(77, 0, 0)"];
        calls.extend(ending.map(|it| it.parse().unwrap()));
        let case = Case::of_calls(String::new(), calls, &[]);
        let failure = try_as(LONG, &case, connection, profile).failures.remove(0);
        let cut = Fault::find(connection, profile, failure, None).1;
        assert_eq!(
            Vec::from_iter(cut.calls.iter().map(Call::entry)),
            [Entry::Scaled, Entry::Translated]
        );
    });
}

#[test]
fn a_wrong_answer_among_bystanders_is_cut_down_in_a_few_replays() {
    let query = "glGetClipPlane(GL_CLIP_PLANE0)";
    let contexts = AtomicUsize::new(0);
    let meddle = |call: &Call, is_used: &mut bool, out: &mut Output| {
        contexts.fetch_add(usize::from(!std::mem::replace(is_used, true)), Ordering::Relaxed);
        if call.entry() == Entry::GetClipPlane && out.doubles()[3] == 77.0 {
            out.doubles()[3] = 78.0;
        }
        None
    };
    with_meddling(meddle, |connection, profile| {
        let filler = |index| {
            let case = program(profile, index, 200);
            let script = Plan::new(&case, profile).unwrap().script;
            Vec::from_iter(
                script.calls().filter(|it| it.command() != Command::SetClipPlane).cloned(),
            )
        };
        let plane =
            ["glMatrixLoadIdentityEXT(GL_MODELVIEW)", "glClipPlane(GL_CLIP_PLANE0, {0, 0, 0, 77})"];
        let plane = plane.map(|it| it.parse().unwrap()).into();
        let calls = [filler(0), plane, filler(1), vec![query.parse().unwrap()]].concat();
        let case = Case::of_calls(String::new(), calls, &[]);
        let failure = try_as(SHORT, &case, connection, profile).failures.pop().unwrap();
        let before = contexts.load(Ordering::Relaxed);
        let cut = Fault::find(connection, profile, failure, None).1;
        assert_eq!(cut.calls.len(), 2);
        let replays = contexts.load(Ordering::Relaxed) - before;
        assert!(replays <= 25, "{replays}");
    });
}

#[test]
fn a_known_fault_of_order_is_told_from_another_by_its_cure() {
    with_meddling(spoil_after_a_wait, |connection, profile| {
        let mut failure = |first| {
            let case = case_of(&["glRotatef(30, 0, 0, 1)", first, "glTranslatef(1, 2, 3)"]);
            find_failures(connection, profile, &case, Pass::Blind).unwrap().failures.remove(0)
        };
        let (known, other) = (failure("glFlush()"), failure("glDepthRange(0, 1)"));
        let cure = Fault::find(connection, profile, known.clone(), None).0.cure().unwrap();
        assert!(cure.works_on(&known, connection, profile));
        assert!(!cure.works_on(&other, connection, profile));
    });
}

#[rstest]
#[case::the_same("glDepthRange(0, 1)", true)]
#[case::another("glFlush()", false)]
fn a_cure_also_tells_its_fault_in_a_list(#[case] first: &str, #[case] is_cured: bool) {
    with_meddling(spoil_after_a_wait, |connection, profile| {
        let mut failure = |calls: &[&str]| {
            find_failures(connection, profile, &case_of(calls), Pass::Blind)
                .unwrap()
                .failures
                .remove(0)
        };
        let known = failure(&["glDepthRange(0, 1)", "glTranslatef(1, 2, 3)"]);
        let (open, close) = ("glNewList(1, GL_COMPILE_AND_EXECUTE)", "glEndList()");
        let listed = failure(&[open, first, "glTranslatef(1, 2, 3)", close]);
        let cure = Fault::find(connection, profile, known, None).0.cure().unwrap();
        let found = Fault::find_uncured(connection, profile, listed, None, &[cure]);
        assert_eq!(found.is_none(), is_cured);
    });
}

#[test]
fn the_frames_between_a_cause_and_its_failure_are_soon_left_out() {
    let (cause, frames) = (Call::new(Entry::Scaled, &[1, 1, 77]), AtomicUsize::new(0));
    let meddle = spoil_frames(|call| {
        frames.fetch_add(usize::from(call.command() == Command::ReadFrame), Ordering::Relaxed);
        *call == cause
    });
    with_meddling(meddle, |connection, profile| {
        let (clear, read) = (
            "glClear(GL_COLOR_BUFFER_BIT)",
            "glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)",
        );
        let point = [clear, "glBegin(GL_POINTS)", "glVertex2f(0.1, 0.1)", "glEnd()", read];
        let start = ["glViewport(0, 0, 32, 32)", "glScaled(1, 1, 77)"];
        let case = case_of(&[&start[..], &[clear, read].repeat(100), &point].concat());
        let failure = try_as(SCENES, &case, connection, profile).failures.pop().unwrap();
        let before = frames.load(Ordering::Relaxed);
        assert_eq!(Fault::find(connection, profile, failure, None).1.calls.len(), 7);
        let read = frames.load(Ordering::Relaxed) - before;
        assert!(read <= 100, "{read}");
    });
}

#[test]
fn a_raster_position_that_is_not_clamped_is_the_query_s_fault() {
    let meddle = |call: &Call, _: &mut _, out: &mut Output| {
        if call.entry() == Entry::GetIntegerv && out.ints()[3] == i32::MAX {
            out.ints()[3] = -5;
        }
        None
    };
    with_meddling(meddle, |connection, profile| {
        let case =
            case_of(&["glRasterPos4f(0, 0, 0, 3e9)", "glGetIntegerv(GL_CURRENT_RASTER_POSITION)"]);
        let failure = try_as(SHORT, &case, connection, profile).failures.remove(0);
        assert_eq!(failure.finding.rule, Rule::GetClamp);
        let mut fault = Fault::find(connection, profile, failure, None).0;
        let title = fault.finish(fault.polish(connection, profile, None), profile).title;
        assert!(
            title.starts_with("glGetIntegerv does not clamp GL_CURRENT_RASTER_POSITION"),
            "{title}"
        );
    });
}
