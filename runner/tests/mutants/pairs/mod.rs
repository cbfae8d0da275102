//! One mistake reads as one fault, and two unrelated ones as two.

mod bridge;

use std::collections::BTreeSet;

use orthodox::{StoredFault, Suite};

use crate::broken::{self, Mutant, faults_of};
use crate::rig::{Variant, share};
use bridge::Bridge;

/// `PAIRS=100` takes too long for CI.
const PAIRS: usize = 50;
/// One pair in so many is of two mutants that break the same rule.
const SAME_RULE_PERIOD: usize = 5;

/// Two mutants, and the implementation that has both mistakes.
pub(crate) struct Pair {
    pub(crate) mutants: [&'static Mutant; 2],
    pub(crate) variant: Variant,
}

impl Pair {
    /// Two mutants are unrelated if the smallest case of each passes on the other, and still fails
    /// on the two together.
    fn of(first: &'static Mutant, second: &'static Mutant) -> Option<Pair> {
        let variant = first.variant.and(&second.variant)?;
        let stands_apart = |own: &Mutant, other: &Mutant| {
            own.outcome().faults.iter().all(|it| !shows(it, other.variant) && shows(it, variant))
        };
        (stands_apart(first, second) && stands_apart(second, first))
            .then_some(Pair { mutants: [first, second], variant })
    }

    /// The long cases are run only for a mutant that needs them.
    pub(crate) fn faults(&self) -> Vec<StoredFault> {
        let needs_long = self.mutants.iter().any(|mutant| mutant.outcome().needs_long_cases);
        faults_of(self.variant.diagnose(&share(|at, case| {
            needs_long || self.mutants.iter().any(|it| it.gets(at, case))
        })))
    }

    /// Whether each mutant has one reproducer, which exits 1 with it and 0 with the other.
    fn is_told_apart(&self, faults: &[StoredFault], bridge: &Bridge) -> bool {
        let statuses = |fault: &StoredFault| {
            let program = bridge.compile(fault.reproducer.as_ref()?);
            let [first, second] = self.mutants.map(|mutant| program.run(mutant.variant));
            first.zip(second)
        };
        let mut statuses: Vec<_> = faults.iter().map(statuses).collect();
        println!("  exit statuses: {statuses:?}");
        statuses.sort();
        statuses == [Some((0, 1)), Some((1, 0))]
    }

    pub(crate) fn name(&self) -> String {
        self.mutants.map(|mutant| mutant.name).join(" + ")
    }
}

fn shows(fault: &StoredFault, variant: Variant) -> bool {
    let suite = Suite::parse("fault.yaml".as_ref(), fault.case_file.as_ref().unwrap());
    suite.errors.is_empty()
        && variant.run_suite(&suite).cases.iter().any(|case| case.status.is_failure())
}

/// The same pairs on every run, unless `SEED` is set.
pub(crate) fn seeded() -> impl Iterator<Item = Pair> {
    let mutants: Vec<&Mutant> = broken::all().collect();
    let mut state: u64 = std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut below = move |count: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % count
    };
    let mut taken = BTreeSet::new();
    let pairs = std::env::var("PAIRS").map_or(PAIRS, |count| count.parse().unwrap());
    (0..pairs).map(move |index| {
        loop {
            let [first, second] = [(); 2].map(|()| below(mutants.len()));
            let fits = index % SAME_RULE_PERIOD != 0 || mutants[first].rule == mutants[second].rule;
            if first != second
                && fits
                && taken.insert((first.min(second), first.max(second)))
                && let Some(pair) = Pair::of(mutants[first], mutants[second])
            {
                return pair;
            }
        }
    })
}

fn describe(faults: &[StoredFault]) -> String {
    let line = |fault: &StoredFault| {
        let calls = fault.calls[fault.calls.len().saturating_sub(12)..].join("; ");
        let StoredFault { title, key, example, cases, .. } = fault;
        format!("\n  {title} [{key}; {} cases; {example}]\n      {calls}", cases.len())
    };
    faults.iter().map(line).collect()
}

/// Whether `MUTANTS`, if it is set, names this one.
fn is_chosen(name: &str) -> bool {
    std::env::var("MUTANTS").ok().is_none_or(|names| names.split(',').any(|it| name.contains(it)))
}

#[test]
#[ignore = "takes a while"]
fn a_mutant_reads_as_one_fault() {
    let mut outcomes = Vec::new();
    for mutant in broken::all().filter(|mutant| is_chosen(mutant.name)) {
        let faults = &mutant.outcome().faults;
        println!("{} {}{}", faults.len(), mutant.name, describe(faults));
        outcomes.push((mutant.name, !matches!(&faults[..], [only] if only.shrunk)));
    }
    let right = outcomes.iter().filter(|(_, is_missed)| !is_missed).count();
    println!("{right} of {} mutants read as one fault", outcomes.len());
    crate::misses::assert_known("one fault", &outcomes);
}

#[test]
#[ignore = "takes a while"]
fn a_pair_reads_as_two_faults_with_a_reproducer_each() {
    let (bridge, mut outcomes, mut confused) = (Bridge::new(), Vec::new(), Vec::new());
    for pair in seeded().filter(|pair| is_chosen(&pair.name())) {
        let faults = pair.faults();
        println!("{} {}{}", faults.len(), pair.name(), describe(&faults));
        // A mutant that reads as two by itself may be hiding the other.
        let are_single = pair.mutants.iter().all(|mutant| mutant.outcome().faults.len() == 1);
        let is_right = are_single && faults.len() == 2 && faults.iter().all(|fault| fault.shrunk);
        outcomes.push((pair.name(), !is_right));
        if is_right {
            confused.extend((!pair.is_told_apart(&faults, &bridge)).then(|| pair.name()));
        }
    }
    let right = outcomes.iter().filter(|(_, is_missed)| !is_missed).count();
    println!("{right} of {} pairs read as two faults", outcomes.len());
    crate::misses::assert_known("two faults", &outcomes);
    assert!(confused.is_empty(), "their reproducers do not tell these apart: {confused:?}");
}

#[rstest::rstest]
fn a_reproducer_tells_a_mutant_from_the_built_in_implementation(
    #[values(
        "buffers_are_drawn_with_the_transposed_modelview",
        "ftransform_has_no_projection",
        "row_ranges_start_at_0",
        "selection_of_arrays_has_no_projection",
        "bytes_are_unsigned",
        "mode_is_global",
        "projection_is_kept_for_each_thread",
        "unproject_swaps_its_matrices"
    )]
    name: &str,
) {
    let mutant = broken::all().find(|mutant| mutant.name == name).unwrap();
    let suite = share(|_, case| case.rules.contains(&mutant.rule));
    let faults = faults_of(mutant.variant.diagnose(&suite));
    let program = Bridge::new().compile(faults[0].reproducer.as_ref().unwrap());
    let variants = [mutant.variant, Variant::of(mutant.variant.config)];
    assert_eq!(variants.map(|it| program.run(it)), [Some(1), Some(0)]);
}
