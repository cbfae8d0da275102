//! The shipped suite is sound, and as complete as it claims to be.

use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

use orthodox::{Builtin, Call, Entry, Suite, enums, run_suite};
use orthodox_builtin::{Api, Config, Extensions, Limits};
use orthodox_cases::{Capabilities, Command, Feature, Limit, Rule, Stack, Standing};
use orthodox_oracle::{Machine, Script, reference_targets};
use orthodox_reports::{CaseResult, Results, Status, Symptom, Verdict};

static SUITE: LazyLock<Suite> = LazyLock::new(Suite::shipped);

const LEAST: Limits = Limits { image_units: 3, ..Limits::LEAST };
const LEAST_ES: Limits = Limits { modelview_depth: 16, clip_planes: 1, ..LEAST };
const DEEP: Limits = Limits {
    modelview_depth: 128,
    projection_depth: 70,
    texture_depth: 40,
    coordinate_sets: 8,
    ..Limits::DEFAULT
};
const ONE_UNIT: Limits = Limits { texture_units: 1, ..LEAST };

const fn desktop(version: (u32, u32), extensions: Extensions, limits: Limits) -> Config {
    Config { api: Api::Desktop, version, extensions, limits }
}

/// Between them, these have and lack every feature that a case asks about.
const CONFIGS: [Config; 9] = [
    Builtin::DESKTOP,
    Builtin::GLES1,
    desktop((2, 1), Extensions::all(), LEAST),
    desktop((2, 1), Extensions::EXT_DIRECT_STATE_ACCESS, DEEP),
    desktop((1, 3), Extensions::all(), DEEP),
    desktop((1, 2), Extensions::ARB_MULTITEXTURE, ONE_UNIT),
    desktop((1, 1), Extensions::empty(), LEAST),
    Config { extensions: Extensions::OES_FRAMEBUFFER_OBJECT, limits: LEAST_ES, ..Builtin::GLES1 },
    Config { api: Api::EsLite, ..Builtin::GLES1 },
];

static RUNS: LazyLock<[Results; CONFIGS.len()]> =
    LazyLock::new(|| CONFIGS.map(|config| run_suite(&SUITE, || Builtin::new(config)).unwrap()));

fn cases_that_ran() -> impl Iterator<Item = &'static CaseResult> {
    RUNS.iter().flat_map(|run| &run.cases).filter(|case| case.status != Status::Skip)
}

fn inconclusive(results: &Results) -> Vec<&str> {
    let is_loose =
        |case: &&CaseResult| case.findings.iter().any(|f| f.symptom == Symptom::Inconclusive);
    results.cases.iter().filter(is_loose).map(|case| &*case.id).collect()
}

#[track_caller]
fn assert_none<T: std::fmt::Debug>(offenders: impl IntoIterator<Item = T>) {
    let offenders: Vec<T> = offenders.into_iter().collect();
    assert!(offenders.is_empty(), "{offenders:#?}");
}

#[test]
fn the_files_have_no_mistake() {
    assert_none(&SUITE.errors);
    assert_none(orthodox_oracle::check(&SUITE.cases));
}

#[test]
fn every_case_says_what_it_is_about() {
    let silent = SUITE
        .cases
        .iter()
        .filter(|case| case.about.is_empty() || case.about.contains('$') || case.rules.is_empty());
    assert_none(silent.map(|case| &case.id));
}

#[test]
fn the_built_in_implementation_conforms_without_a_warning() {
    for (config, run) in CONFIGS.iter().zip(&*RUNS) {
        let unclean = run.cases.iter().filter(|c| !matches!(c.status, Status::Pass | Status::Skip));
        assert_none(unclean.map(|case| (&run.target.version, &case.id, &case.findings[0].message)));
        assert_eq!(run.verdict(), Verdict::Conformant, "{config:?}");
    }
}

#[test]
fn every_case_runs_somewhere() {
    let ran: HashSet<&str> = cases_that_ran().map(|case| &*case.id).collect();
    assert_none(SUITE.cases.iter().map(|case| &*case.id).filter(|id| !ran.contains(id)));
}

#[test]
fn every_testable_rule_has_a_case_that_runs() {
    let tested: HashSet<&str> =
        cases_that_ran().flat_map(|case| &case.rules).map(String::as_str).collect();
    let testable = Rule::ALL.iter().filter(|rule| rule.standing() != Standing::Untestable);
    assert_none(testable.filter(|rule| !tested.contains(rule.id())));
}

#[test]
fn no_allowance_is_too_wide_to_reject_anything() {
    assert_none(RUNS.iter().flat_map(inconclusive));
}

#[test]
fn a_loose_case_is_found_inconclusive() {
    let cases = "cases:
      - {name: tight, steps: ['glOrtho(1, 2, 0, 1, 0, 1)']}
      - {name: cancelling, steps: ['glOrtho(1, 1.00003, 0, 1, 0, 1)']}";
    let results = run_suite(&Suite::parse("own.yaml".as_ref(), cases), Builtin::desktop).unwrap();
    assert_eq!(inconclusive(&results), ["own.cancelling"]);
}

/// A way of making a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Manner {
    Direct,
    /// Compiled into a list, which is called later.
    Compiled,
    CompiledAndRun,
    InBegin,
}

/// The first reference target of each API that has every extension.
fn richest_targets() -> [&'static Capabilities; 2] {
    [Feature::OesFixedTranspose, Feature::Es]
        .map(|feature| reference_targets().iter().find(|target| target.offers(feature)).unwrap())
}

fn scripts(target: &Capabilities) -> impl Iterator<Item = Script<'static>> {
    SUITE.cases.iter().filter_map(|case| Script::new(case, target).ok())
}

#[test]
fn every_entry_point_is_called() {
    let es_1_0 = reference_targets().iter().find(|target| target.offers(Feature::Es10));
    let scripts = richest_targets().into_iter().chain(es_1_0).flat_map(scripts);
    let called: BTreeSet<Entry> =
        scripts.flat_map(|script| script.lines).map(|line| line.call.entry()).collect();
    // This hook is for the probe alone.
    let modelled = Entry::ALL.iter().filter(|&&entry| entry != Entry::MatrixHook);
    assert_none(modelled.filter(|entry| !called.contains(entry)));
}

/// The stack that a matrix command would act on now.
fn stack_of(call: &Call, machine: &Machine, stacks: &[Stack]) -> Option<Stack> {
    let name_of = |stack: Stack| match stack {
        Stack::Texture(unit) => enums::TEXTURE0 + unit,
        other => other.mode(),
    };
    match call.command() {
        Command::Matrix(_) => machine.selected(),
        Command::NamedMatrix(_) => stacks.iter().copied().find(|&s| name_of(s) == call.word(0)),
        _ => None,
    }
}

/// Which entry points the suite sends to which of `stacks`, and how.
fn reached(target: &Capabilities, stacks: &[Stack]) -> BTreeSet<(Entry, Stack, Manner)> {
    let mut reached = BTreeSet::new();
    for script in scripts(target) {
        let mut machine = Machine::new(target, &script.absent);
        let (mut list, mut list_manner, mut recorded) = (0, Manner::Direct, Vec::new());
        for call in script.lines.iter().map(|line| &line.call) {
            let mut note = |call: &Call, manner| {
                reached.extend(stack_of(call, &machine, stacks).map(|s| (call.entry(), s, manner)));
            };
            match call.command() {
                Command::OpenList => {
                    let runs = call.word(1) == enums::COMPILE_AND_EXECUTE;
                    list_manner = if runs { Manner::CompiledAndRun } else { Manner::Compiled };
                    (list, recorded) = (call.word(0), Vec::new());
                }
                _ if machine.in_list() => recorded.push(call),
                _ if machine.in_primitive() => note(call, Manner::InBegin),
                Command::RunList if call.word(0) == list => {
                    recorded.iter().for_each(|inner| note(inner, list_manner));
                }
                _ => note(call, Manner::Direct),
            }
            machine.advance(call).unwrap();
        }
    }
    reached
}

#[test]
fn every_matrix_entry_point_reaches_every_kind_of_stack_in_every_manner() {
    use Manner::*;
    for target in richest_targets() {
        let units = [0, 1, target.coordinate_sets() - 1].map(Stack::Texture);
        let mut stacks = [&[Stack::Modelview, Stack::Projection][..], &units].concat();
        let mut manners = vec![Direct];
        if target.offers(Feature::Desktop) {
            let last = target.at_least(Limit::ProgramMatrices) - 1;
            stacks.extend([Stack::Color, Stack::Program(0), Stack::Program(last)]);
            manners.extend([Compiled, CompiledAndRun, InBegin]);
        }
        let reached = reached(target, &stacks);
        let entries = (Entry::ALL.iter().copied()).filter(|entry| {
            entry.command().matrix_op().is_some() && target.offers(entry.feature())
        });
        let due = entries
            .flat_map(|entry| stacks.iter().map(move |&stack| (entry, stack)))
            .flat_map(|(entry, stack)| manners.iter().map(move |&manner| (entry, stack, manner)));
        assert_none(due.filter(|combination| !reached.contains(combination)));
    }
}
