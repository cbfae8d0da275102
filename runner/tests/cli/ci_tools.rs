//! The tools that driver developers run tests with agree with `orthodox run`.

use std::collections::BTreeMap;

use crate::Desk;

/// The status of each id in a `results.csv`, as far as gtest and TAP have a word for it.
fn statuses(csv: &str) -> BTreeMap<String, String> {
    let entry = |line: &str| {
        let mut fields = line.split(',');
        let (id, status) = (fields.next().unwrap(), fields.next().unwrap());
        let status = match status {
            "Warn" => "Pass",
            "Crash" | "Timeout" => "Fail",
            other => other,
        };
        (id.into(), status.into())
    };
    csv.lines().map(entry).collect()
}

#[test]
fn the_gtest_protocol_lists_and_runs() {
    let desk = Desk::with_toy();
    let listed = desk.expect(0, "orthodox run toy.yaml --gtest_list_tests").stdout;
    assert_eq!(listed, "toy.\n  deep\n  empty\n  flat\n");
    let ran = desk
        .expect(1, "ORTHODOX_TARGET=lib:libtoy.so orthodox --gtest_filter='toy.*-*.flat' toy.yaml");
    let lines: Vec<_> = ran
        .stdout
        .lines()
        .filter(|line| line.starts_with('['))
        .map(|line| line.split(" (").next().unwrap())
        .collect();
    assert_eq!(
        lines,
        [
            "[ RUN      ] toy.deep",
            "[  FAILED  ] toy.deep",
            "[ RUN      ] toy.empty",
            "[  SKIPPED ] toy.empty"
        ]
    );
    assert_eq!(ran.stderr, "");
}

#[test]
fn a_driver_s_lists_add_up() {
    let desk = Desk::with_toy();
    for (name, text) in [("a", "flat"), ("b", "empty"), ("c", "toy.deep,Fail"), ("d", "deep")] {
        desk.write(name, text);
    }
    let run = "orthodox run toy.yaml --target lib:libtoy.so --out out --skips b --flakes c";
    assert!(desk.expect(1, run).stdout.contains("In c, no case matches line 1"));
    desk.expect(0, &format!("{run} --skips a --flakes d"));
    let statuses = Vec::from_iter(statuses(&desk.read("out/results.csv")).into_values());
    assert_eq!(statuses, ["KnownFlake", "Skip", "Skip"]);
}

#[test]
#[ignore = "needs gtest-runner"]
fn gtest_runner_agrees() {
    let desk = Desk::with_toy();
    for args in ["--target gl", "toy.yaml --target lib:libtoy.so"] {
        let own = desk.sh(&format!("orthodox run {args} --no-diagnosis --out own"));
        let farmed = desk.sh(&format!("rm -rf farm; gtest-runner run --gtest \"$(command -v orthodox)\" --output farm -- run {args}"));
        assert_eq!(farmed.status, own.status, "{farmed:?}");
        let farm = desk.read("farm/results.csv");
        assert!(!farm.contains(",Crash,"), "gtest-runner saw Orthodox itself crash");
        assert_eq!(statuses(&farm), statuses(&desk.read("own/results.csv")));
    }
}

#[test]
#[ignore = "needs deqp-runner"]
fn the_manual_s_suite_file_tests_the_driver() {
    let (desk, page) = (Desk::new(), include_str!("../../../docs/ci.md"));
    let block = |start: &str| page.split("```").find_map(|it| it.strip_prefix(start)).unwrap();
    desk.write("orthodox.toml", block("toml\n[[gtest]]").replace("bin", "[[gtest]]\nbin"));
    let command = format!("ORTHODOX_TARGET={}", block("text\nORTHODOX_TARGET="));
    desk.sh(&command);
    desk.sh("orthodox run --target gl --no-diagnosis --out own");
    assert_eq!(statuses(&desk.read("farm/results.csv")), statuses(&desk.read("own/results.csv")));
}

#[test]
#[ignore = "needs meson"]
fn meson_agrees() {
    let desk = Desk::with_toy();
    desk.write(
        "meson.build",
        "project('p')
        orthodox = find_program('orthodox')
        test('mesa', orthodox, protocol: 'tap', timeout: 600, args: ['run', '--target', 'gl', '--format', 'tap', '--baseline', files('own/failures.csv')])
        test('toy', orthodox, protocol: 'tap', workdir: meson.current_source_dir(), args: ['run', 'toy.yaml', '--target', 'lib:libtoy.so', '--format', 'tap'])",
    );
    desk.sh("orthodox run --target gl --no-diagnosis --out own");
    desk.expect(0, "meson setup build");
    assert!(desk.expect(1, "meson test -C build toy --verbose").stdout.contains("toy.deep FAIL"));

    let shown = desk.expect(0, "meson test -C build mesa --verbose").stdout;
    let words = [("Pass", "OK"), ("Skip", "SKIP"), ("Fail", "EXPECTEDFAIL")];
    let subtest = |line: &'_ str| {
        let mut words = line.split_whitespace().rev();
        let (status, id) = (words.next()?, words.next()?);
        Some((id.to_owned(), status.to_owned()))
    };
    let seen: BTreeMap<_, _> = shown.lines().filter_map(subtest).collect();
    for (id, status) in statuses(&desk.read("own/results.csv")) {
        assert_eq!(
            seen.get(&id).map(String::as_str),
            BTreeMap::from(words).get(&*status).copied(),
            "{id}"
        );
    }
}
