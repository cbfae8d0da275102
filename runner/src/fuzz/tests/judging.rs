//! The fuzzer's savings change no verdict.

use super::*;
use crate::targets::Start;

#[rstest]
fn each_range_in_doubles_lies_just_within_the_exact_one(
    #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
) {
    let bounds = |written| match written {
        Written::Cells(_, bounds) | Written::Feedback(bounds, _) => bounds,
        _ => Vec::new(),
    };
    let (mut compared, mut close) = (0, 0);
    with_target(fresh, |_, profile| {
        // Doubles leave a trace where these have exact zeros.
        let third = "glRotatef(120, 1, 1, 1)";
        let zeros = case_of(&[third, "glMultMatrixf({1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1})", third]);
        for case in (0..48).map(|index| program(profile, index, 1000)).chain([zeros]) {
            let script = Plan::new(&case, profile).unwrap().script;
            let mut oracles = [Oracle::new, Oracle::in_doubles]
                .map(|new| new(&profile.capabilities, &script.absent));
            for call in script.calls() {
                let [exact, rough]: [Vec<Bound>; 2] = oracles.each_mut().map(|oracle| {
                    let answer = oracle.step(call).unwrap().answer;
                    let stack = oracle.machine().selected().unwrap_or(Stack::Modelview);
                    let top = oracle.top(stack).unwrap().bounds;
                    top.into_iter()
                        .chain(answer.into_iter().flat_map(|it| bounds(it.output)))
                        .collect()
                });
                for (exact, rough) in exact.iter().zip(&rough) {
                    let ([low, high], [least, most]) = (exact.lawful(), rough.lawful());
                    assert!(low <= least && most <= high, "{call}: {rough:?}, {exact:?}");
                    assert!(rough.allowance() <= exact.allowance(), "{call}");
                    compared += 1;
                    close += usize::from(rough.allowance() >= 0.9999 * exact.allowance());
                }
            }
        }
    });
    assert!(compared > 300_000 && close * 100 > compared * 98, "{close} of {compared}");
}

/// Moves a float by about its allowance, or does something grosser.
fn spoil(reply: &mut Reply, random: &mut fastrand::Rng) {
    let mut nudge = |observation: &mut Observation| match observation.cells.len() {
        0 => observation.result ^= enums::INVALID_ENUM,
        length => observation.cells[random.usize(..length)] ^= 1 << random.u32(..14),
    };
    let other = |codes: &[u32]| Vec::from_iter(codes.is_empty().then_some(enums::INVALID_VALUE));
    match reply {
        Reply::Call(observation) => nudge(observation),
        Reply::Drain(codes) => *codes = other(codes),
        Reply::Glance(codes, changes) => match changes.first_mut() {
            Some(change) => nudge(&mut change.1),
            None => *codes = other(codes).into(),
        },
        Reply::Probe(changes) => changes.iter_mut().take(1).for_each(|it| nudge(&mut it.1)),
        Reply::WroteInput(_) => {}
    }
}

#[rstest]
fn doubles_pass_only_what_exact_numbers_do(
    #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
) {
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(1), [0; 3]);
    with_target(fresh, |connection, profile| {
        for case in (0..48).map(|index| program(profile, index, 150)) {
            let plan = Plan::new(&case, profile).unwrap();
            let right = connection
                .replay(&[&plan.sparse_tape().unwrap(), &plan.blind], Start::Strict)
                .unwrap();
            for _ in 0..40 {
                let mut transcripts = right.clone();
                let replies = &mut transcripts[usize::from(random.u8(..4) == 0)].replies;
                let at = random.usize(..replies.len());
                spoil(&mut replies[at], &mut random);
                let exact = judge(&plan, &transcripts);
                let passes = !exact.status().is_failure();
                let screened = screen(&plan, &transcripts);
                assert!(screened.is_none_or(|judged| passes && judged == exact.judged));
                verdicts[usize::from(passes) + usize::from(screened.is_some())] += 1;
            }
        }
    });
    let [failed, undecided, passed] = verdicts;
    assert!(failed > 100 && passed > 100 && undecided * 50 < passed, "{verdicts:?}");
}

#[rstest]
fn glances_judge_as_many_calls_as_the_full_pass(
    #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
) {
    with_target(fresh, |connection, profile| {
        for case in (0..16).map(|index| program(profile, index, 1500)) {
            let plan = Plan::new(&case, profile).unwrap();
            let sparse = plan.sparse_tape().unwrap();
            assert!(sparse.ops.len() < plan.stepwise().ops.len());
            let full = judge(&plan, &connection.replay(&plan.tapes(), Start::Strict).unwrap());
            let glanced = connection.replay(&[&sparse, &plan.blind], Start::Strict).unwrap();
            assert_eq!(screen(&plan, &glanced), Some(full.judged));
        }
    });
}

#[rstest]
#[case::another_stack("glMatrixScalefEXT(GL_TEXTURE5, 2, 2, 2)")]
#[case::the_color_matrix("glMatrixTranslatefEXT(GL_COLOR, 1, 2, 3)")]
#[case::a_depth("glMatrixPushEXT(GL_COLOR)")]
#[case::a_selector("glActiveTexture(GL_TEXTURE3)")]
fn what_no_glance_reads_is_still_pinned_on_its_call(#[case] extra: &'static str) {
    let meddle =
        |call: &Call, _: &mut _, _: &mut _| (call.entry() == Entry::Rotated).then_some(extra);
    with_meddling(meddle, |connection, profile| {
        let mut calls = ["glTranslatef(1, 2, 3)"; 100];
        calls[9] = "glRotated(30, 0, 0, 1)";
        let CaseRun { failures, .. } = try_as(LONG, &case_of(&calls), connection, profile);
        assert_eq!((failures[0].finding.line, failures[0].calls.len()), (Some(9), 10));
    });
}

#[test]
fn a_program_that_draws_and_passes_stepwise_is_run_blind_too() {
    with_meddling(spoil_after_a_wait, |connection, profile| {
        let case = case_of(&["glFlush()", "glTranslatef(1, 2, 3)"]);
        let failures = try_as(DRAWING, &case, connection, profile).failures;
        assert_eq!(Vec::from_iter(failures.iter().map(|it| it.finding.pass)), [Pass::Blind]);
    });
}
