use orthodox_reports::*;
use rstest::rstest;

use crate::sample::*;

fn words(command: &str) -> Vec<String> {
    command.split(' ').map(String::from).collect()
}

fn whole() -> Results {
    let mut results = run(["a", "b", "c", "d", "e"].map(|id| case(id, Status::Pass)));
    results.run.command = words("orthodox run --target gl");
    results.run.seconds = 3.0;
    results.accuracy.insert("glOrtho".into(), Accuracy { calls: 3, worst: 3.0, total: 6.0 });
    results
}

/// The three shards of [`whole`].
fn shards() -> Vec<Results> {
    let shard = |(index, option): (usize, &str)| {
        let mut results = whole();
        results.cases = results.cases.into_iter().skip(index - 1).step_by(3).collect();
        results.run.shard = Some(Shard { index, count: 3 });
        results.run.command = words(&format!("orthodox run {option} --target gl"));
        results.run.seconds = 1.0;
        let error = index as f64;
        results
            .accuracy
            .insert("glOrtho".into(), Accuracy { calls: 1, worst: error, total: error });
        results
    };
    (1..).zip(["--shard 1/3", "--shard=2/3", "--jobs 8 --shard 3/3"]).map(shard).collect()
}

#[test]
fn shards_in_any_order_make_the_whole_run() {
    let merged = Results::merge(shards().into_iter().rev().collect()).unwrap();
    assert_eq!(merged, whole());
    assert_eq!(merged.verdict(), Verdict::Conformant);
}

#[rstest]
#[case::interrupted(Some("interrupted"), "interrupted (shard 2/3)")]
#[case::silently(None, "Only 4 of 5")]
fn a_shard_that_is_cut_short_leaves_it_incomplete(#[case] why: Option<&str>, #[case] reason: &str) {
    let mut shards = shards();
    shards[1].cases.pop();
    shards[1].run.partial = why.map(String::from);
    assert_has(&format!("{:?}", Results::merge(shards).unwrap().verdict()), &[reason]);
}

type Shards = Vec<Results>;

#[rstest]
#[case(|s: &mut Shards| s.clear(), "no results")]
#[case(|s: &mut Shards| drop(s.remove(1)), "shard 2/3 is missing")]
#[case(|s: &mut Shards| s.truncate(2), "shard 3/3 is missing")]
#[case(|s: &mut Shards| s[2] = s[0].clone(), "shard 1/3 is doubled")]
#[case(|s: &mut Shards| s[1].run.shard = None, "file 2 is not of a shard")]
#[case(|s: &mut Shards| s[1].run.shard = Some(Shard { index: 2, count: 4 }), "1/3 and 2/4")]
#[case(|s: &mut Shards| s[1].target.name = "gles1".into(), "target: `gl` against `gles1`")]
#[case(|s: &mut Shards| s[2].target.renderer = "Other".into(), "`Toy` against `Other`")]
#[case(|s: &mut Shards| s[2].target.extensions = words("GL_X"), "none against `GL_X`")]
#[case(
    |s: &mut Shards| s[2].run.environment = [("mesa_glthread".into(), "true".into())].into(),
    "mesa_glthread=true"
)]
#[case(|s: &mut Shards| s[1].suite.hash = "ff".into(), "different suite hash")]
#[case(|s: &mut Shards| s[1].run.selected = 4, "different selection")]
#[case(|s: &mut Shards| s[1].run.command.extend(words("--filter b*")), "different selection")]
#[case(|s: &mut Shards| s[1].cases[0].id = "a".into(), "`a` does not belong in shard 2/3")]
#[case(|s: &mut Shards| s[2].cases[0].id = "z".into(), "different selection")]
fn what_is_not_one_run_is_refused(#[case] spoil: fn(&mut Shards), #[case] message: &str) {
    let mut shards = shards();
    spoil(&mut shards);
    assert_has(&Results::merge(shards).unwrap_err().to_string(), &[message]);
}

#[test]
fn faults_whose_keys_meet_are_one_with_the_shortest_example() {
    let fault = |key: &str, also: &[&str], calls: usize, id: &str| {
        let mut fault = diagnosed(key, Harm::WrongResult, "glPopMatrix()", &[id]);
        fault.calls = vec!["glPopMatrix()".into(); calls];
        fault.also = also.iter().map(|&key| key.into()).collect();
        fault
    };
    // Only the last shard shows that the first two have the same fault.
    let diagnosed = [
        vec![fault("long", &[], 3, "a")],
        vec![fault("short", &[], 1, "b"), fault("apart", &[], 1, "b")],
        vec![fault("middling", &["long", "short"], 2, "c")],
    ];
    let shard = |(mut results, faults): (Results, _)| {
        for case in &mut results.cases {
            *case = showing(&case.id, finding("stack.pop", "glPopMatrix()"));
        }
        let mut report = results;
        report.set_faults(faults);
        report
    };
    let merged = Results::merge(shards().into_iter().zip(diagnosed).map(shard).collect()).unwrap();
    let faults = merged.faults.unwrap();
    let told: Vec<_> = faults.iter().map(|it| (it.shrunk, it.cases.concat())).collect();
    assert_eq!(told, [(true, "abc".into()), (false, "de".into()), (true, "b".into())]);
    assert_eq!((&*faults[0].title, &*faults[0].example), ("short", "b"));
    assert_eq!(faults[0].also, ["long", "middling"]);

    let undiagnosed = Results::merge(shards()).unwrap();
    assert_eq!(undiagnosed.faults, None);
}
