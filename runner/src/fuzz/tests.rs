//! The fuzzer's savings change no verdict.

use std::sync::atomic::{AtomicUsize, Ordering};

use orthodox_cases::{Call, Case, Command, Entry, Rule, Stack, enums};
use orthodox_oracle::{Bound, Machine, Oracle, Written};
use orthodox_reports::Pass;
use rstest::rstest;

use super::{trial, triggers};
use crate::diagnose::{CaseRun, Fault, find_failures};
use crate::generate::{Part, Program, Repertoire, Triggers};
use crate::judge::{judge, screen};
use crate::plan::{Plan, Profile};
use crate::replay::{Observation, Reply};
use crate::targets::Connection;
use crate::testing::{altered, with_target};
use crate::{Builtin, Context, Output};

/// The indices of programs of each kind.
const SHORT: u64 = 0;
const DRAWING: u64 = 2;
const LONG: u64 = 129;

fn program(profile: &Profile, index: u64, length: usize) -> Case {
    let (repertoire, mut part) = (Repertoire::new(profile), Part::of(index, true));
    part.length = length;
    let calls = Program::new(&repertoire, &Triggers::default(), 1, part).calls;
    Case::of_calls(String::new(), calls, &repertoire.absent)
}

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
            let right = connection.replay(&[&plan.sparse_tape().unwrap(), &plan.blind]).unwrap();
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
            let full = judge(&plan, &connection.replay(&plan.tapes()).unwrap());
            let glanced = connection.replay(&[&sparse, &plan.blind]).unwrap();
            assert_eq!(screen(&plan, &glanced), Some(full.judged));
        }
    });
}

/// `meddle` sees each call of the built-in implementation once it is made, and gives another to make
/// as well. It has a flag to keep in each context.
fn with_meddling(
    meddle: impl Fn(&Call, &mut bool, &mut Output) -> Option<&'static str> + Sync,
    test: impl FnOnce(&mut dyn Connection, &Profile),
) {
    let fresh = || {
        let (meddle, mut flag) = (&meddle, false);
        altered(move |gl, call, out| {
            let result = gl.call(call, out);
            if let Some(extra) = meddle(call, &mut flag, out) {
                gl.call(&extra.parse().unwrap(), out);
            }
            result
        })
    };
    with_target(fresh, test);
}

/// Runs a case as the program with this index.
fn try_as(index: u64, case: &Case, connection: &mut dyn Connection, profile: &Profile) -> CaseRun {
    trial::run(connection, &Plan::new(case, profile).unwrap(), Part::of(index, true)).unwrap()
}

fn case_of(calls: &[&str]) -> Case {
    Case::of_calls(String::new(), calls.iter().map(|it| it.parse().unwrap()).collect(), &[])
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

/// A translation goes wrong straight after glFlush or glDepthRange.
fn spoil_after_a_wait(call: &Call, has_waited: &mut bool, _: &mut Output) -> Option<&'static str> {
    let is_wrong = *has_waited && call.entry() == Entry::Translatef;
    *has_waited = matches!(call.entry(), Entry::Flush | Entry::DepthRange);
    is_wrong.then_some("glScalef(2, 2, 2)")
}

#[test]
fn a_program_that_draws_and_passes_stepwise_is_run_blind_too() {
    with_meddling(spoil_after_a_wait, |connection, profile| {
        let case = case_of(&["glFlush()", "glTranslatef(1, 2, 3)"]);
        let failures = try_as(DRAWING, &case, connection, profile).failures;
        assert_eq!(Vec::from_iter(failures.iter().map(|it| it.finding.pass)), [Pass::Blind]);
    });
}

#[rstest]
#[case::unknown(false, LONG, true)]
#[case::short(true, SHORT, true)]
#[case::long(true, LONG, false)]
fn only_long_programs_keep_primitives_out_of_lists(
    #[case] is_known: bool,
    #[case] index: u64,
    #[case] has_some: bool,
) {
    with_target(Builtin::desktop, |_, profile| {
        let (repertoire, mut known) = (Repertoire::new(profile), Triggers::default());
        known.has_listed_primitive = is_known;
        let (mut part, mut found) = (Part::of(index, true), [false; 2]);
        part.length = 4000;
        for seed in 0..8 {
            let calls = Program::new(&repertoire, &known, seed, part).calls;
            let mut machine = Machine::new(repertoire.target, &repertoire.absent);
            for call in &calls {
                found[usize::from(machine.in_list())] |= call.entry() == Entry::Begin;
                machine.advance(call).unwrap();
            }
        }
        assert_eq!(found, [true, has_some]);
    });
}

#[rstest]
#[case(&["glNewList(1, GL_COMPILE)", "glBegin(GL_POINTS)", "glEndList()"], true)]
#[case(&["glNewList(1, GL_COMPILE)", "glEndList()", "glBegin(GL_POINTS)", "glCallList(1)"], false)]
fn a_primitive_is_listed_only_between_the_list_s_ends(
    #[case] calls: &[&str],
    #[case] is_listed: bool,
) {
    let calls = Vec::from_iter(calls.iter().map(|it| it.parse().unwrap()));
    assert_eq!(triggers::has_listed_primitive(&calls), is_listed);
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
