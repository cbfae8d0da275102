//! Programs leave out what sets off known faults, and no more.

use super::*;

#[rstest]
fn a_program_s_script_has_no_trace_of_the_calls_that_were_left_out(
    #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
) {
    with_target(fresh, |_, profile| {
        let (repertoire, mut known) = (Repertoire::new(profile), Triggers::default());
        for illegal in [Entry::PopMatrix, Entry::EndList, Entry::End] {
            known.learn(Trigger::new(&Call::bare(illegal), true), false);
        }
        for part in (0..48).map(|index| Part::of(index, true)) {
            let own = Program::new(&repertoire, &known, 1, part).script.unwrap();
            let calls = own.lines.iter().map(|line| line.call.clone()).collect();
            let case = Case::of_calls(String::new(), calls, &repertoire.absent);
            let anew = Script::new(&case, repertoire.target).unwrap();
            let rests = |it: &Script| Vec::from_iter(it.lines.iter().map(|line| line.rest));
            assert_eq!(rests(&own), rests(&anew));
            assert_eq!(own.stacks_meant(), anew.stacks_meant());
            assert_eq!((own.stacks, own.raises), (anew.stacks, anew.raises));
        }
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
            let calls = calls_of(Program::new(&repertoire, &known, seed, part));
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

/// The calls that 16 programs with scenes make, once they have learnt from this failure.
fn later_calls(
    failure: Failure,
    connection: &mut dyn Connection,
    profile: &Profile,
) -> Vec<String> {
    let ((fault, cut), mut known) =
        (Fault::find(connection, profile, failure, None), Triggers::default());
    triggers::to_avoid(&fault, &cut, &profile.capabilities)
        .into_iter()
        .for_each(|it| known.learn(it, false));
    let (repertoire, mut part) = (Repertoire::new(profile), Part::of(LATER_SCENES, true));
    part.length = 1000;
    let programs = (0..16).map(|seed| Program::new(&repertoire, &known, seed, part));
    programs.flat_map(calls_of).map(|call| call.to_string()).collect()
}

#[test]
fn a_faulty_switch_is_left_out_alone() {
    let meddle = |call: &Call, _: &mut _, _: &mut _| {
        (call.to_string() == "glEnable(GL_FOG)").then_some("glScalef(2, 2, 2)")
    };
    with_meddling(meddle, |connection, profile| {
        let failure =
            try_as(SHORT, &case_of(&["glEnable(GL_FOG)"]), connection, profile).failures.remove(0);
        let calls = later_calls(failure, connection, profile);
        let has = |text: &str| calls.iter().any(|call| call == text);
        assert!(has("glEnable(GL_LIGHTING)") && !has("glEnable(GL_FOG)"));
    });
}

#[test]
fn a_fault_of_shaders_costs_later_programs_only_the_shaders_of_its_kind() {
    let meddle = spoil_frames(|call| call.source().is_some_and(|text| text.contains("Inverse")));
    with_meddling(meddle, |connection, profile| {
        let case = program(profile, SCENES, 2000);
        let failure = try_as(SCENES, &case, connection, profile).failures.remove(0);
        let calls = later_calls(failure, connection, profile);
        let has = |text: &str| calls.iter().any(|call| call.contains(text));
        assert!(!has("Inverse") && !has(".inv"));
        assert!(
            ["glLoadMatrixf", "glUseProgram(name", "gl_NormalMatrix", ".transpose"]
                .into_iter()
                .all(has)
        );
    });
}
