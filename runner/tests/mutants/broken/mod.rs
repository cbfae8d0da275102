//! Broken implementations, by the kind of their mistake.

use std::sync::OnceLock;

use orthodox_cases::{Case, Rule};
use orthodox_reports::{Cause, Harm, Results, StoredFault};

use crate::rig::{Variant, describe, draws_much, is_long, share};

/// Each row is a test: `name: the rule that it breaks[, its usual mistake] => the implementation`.
macro_rules! mutants {
    ($($name:ident: $rule:ident $(, $cause:ident)? => $variant:expr;)*) => {
        pub(super) const ALL: &[super::Mutant] = &[$(super::Mutant {
            name: stringify!($name),
            rule: orthodox_cases::Rule::$rule,
            causes: &[$(orthodox_reports::Cause::$cause)?],
            variant: $variant,
        }),*];

        $(#[test]
        fn $name() {
            ALL.iter().find(|mutant| mutant.name == stringify!($name)).unwrap().check_quickly();
        })*
    };
}

mod attributes;
mod composition;
mod contexts;
mod direct_state;
mod errors;
mod eye_space;
mod fast_paths;
mod formats;
mod formula;
mod glu;
mod initial_state;
mod layout;
mod list_names;
mod lists;
mod pipeline;
mod pixels;
pub(crate) mod primitives;
mod queries;
mod rare_states;
mod rotation;
pub(crate) mod shaders;
mod sparse;
mod stack;
mod stale_state;
mod wrong_stack;

/// One mistake may show under a few rules, but must not read as many faults.
const MOST_FAULTS: usize = 3;
/// A quick check takes every so manyth case, besides those that name the rule.
const STRIDE: usize = 31;
const DRAWING_STRIDE: usize = 11;

pub(crate) struct Mutant {
    pub(crate) name: &'static str,
    pub(crate) rule: Rule,
    /// The usual mistake that it makes, if any.
    causes: &'static [Cause],
    pub(crate) variant: Variant,
}

pub(crate) fn all() -> impl Iterator<Item = &'static Mutant> {
    let kinds = [
        attributes::ALL,
        composition::ALL,
        direct_state::ALL,
        errors::ALL,
        fast_paths::ALL,
        formats::ALL,
        formula::ALL,
        initial_state::ALL,
        layout::ALL,
        lists::ALL,
        pipeline::ALL,
        queries::ALL,
        rare_states::ALL,
        rotation::ALL,
        sparse::ALL,
        stack::ALL,
        stale_state::ALL,
        wrong_stack::ALL,
        primitives::ALL,
        shaders::ALL,
        eye_space::ALL,
        pixels::ALL,
        list_names::ALL,
        contexts::ALL,
        glu::ALL,
    ];
    kinds.into_iter().flatten()
}

/// What a run of the whole suite, with diagnosis, says of a mutant.
pub(crate) struct Outcome {
    complaint: Option<String>,
    pub(crate) faults: Vec<StoredFault>,
    pub(crate) needs_long_cases: bool,
}

/// A report's faults, less its warnings.
pub(crate) fn faults_of(report: Results) -> Vec<StoredFault> {
    report.faults.into_iter().flatten().filter(|fault| fault.harm != Harm::Warning).collect()
}

/// The mutants of arithmetic and stacks.
pub(crate) fn of_matrices() -> impl Iterator<Item = &'static Mutant> {
    let arithmetic =
        [composition::ALL, fast_paths::ALL, formats::ALL, formula::ALL, layout::ALL, rotation::ALL];
    arithmetic.into_iter().chain([sparse::ALL, stack::ALL, wrong_stack::ALL]).flatten()
}

impl Mutant {
    /// Whether a case is among those that it gets at first: no long one, but for a sample of those
    /// that draw much, or all of those if its rule is theirs.
    pub(crate) fn gets(&self, at: usize, case: &Case) -> bool {
        use Rule::*;
        let is_own = matches!(
            self.rule,
            ApplyPrimitive | ShaderMatrices | ShaderNormal | ShaderPosition | ProgramBindings
        );
        !is_long(case) || draws_much(case) && (is_own || at.is_multiple_of(DRAWING_STRIDE))
    }

    /// What is wrong with the way in which `results` tell of this mutant.
    fn complaint(&self, results: &Results) -> Option<String> {
        let faults = results.faults();
        let rule = self.rule.id();
        let own = || faults.iter().filter(|fault| fault.rule == rule);
        let mut named = faults.iter().filter_map(|fault| fault.cause);
        let problem = if faults.is_empty() {
            "survives".into()
        } else if own().next().is_none() {
            format!("is not failed under {rule}")
        } else if let Some(cause) = named.find(|cause| !self.causes.contains(cause)) {
            format!("is said to be {cause:?}")
        } else if !own().any(|fault| fault.cause.as_slice() == self.causes) {
            format!("is not said to be {:?}", self.causes)
        } else if faults.len() > MOST_FAULTS {
            format!("reads as {} faults", faults.len())
        } else {
            return None;
        };
        Some(format!("{} {problem}{}", self.name, describe(results)))
    }

    /// Several tests ask for it, and it is worked out once.
    pub(crate) fn outcome(&self) -> &'static Outcome {
        static OUTCOMES: OnceLock<Vec<OnceLock<Outcome>>> = OnceLock::new();
        let outcomes = OUTCOMES.get_or_init(|| all().map(|_| OnceLock::new()).collect());
        let is_this =
            |it: &Mutant| (it.name, it.variant.config) == (self.name, self.variant.config);
        outcomes[all().position(is_this).unwrap()].get_or_init(|| {
            let mut report = self.variant.diagnose(&share(|at, case| self.gets(at, case)));
            let needs_long_cases = self.complaint(&report).is_some();
            if needs_long_cases {
                report = self.variant.diagnose(&share(|_, _| true));
            }
            let complaint = self.complaint(&report);
            Outcome { complaint, faults: faults_of(report), needs_long_cases }
        })
    }

    /// The long cases are added only where the others do not settle it.
    fn complaint_of_whole_suite(&self) -> Option<String> {
        self.complaint(&self.variant.results(|at, case| self.gets(at, case)))?;
        self.complaint(&self.variant.results(|_, _| true))
    }

    /// A share of the suite settles most mutants. Where it does not, the whole suite decides.
    fn check_quickly(&self) {
        let share = self.variant.results(|at, case| {
            self.gets(at, case) && (at % STRIDE == 0 || case.rules.contains(&self.rule))
        });
        if let Some(complaint) =
            self.complaint(&share).and_then(|_| self.complaint_of_whole_suite())
        {
            panic!("{complaint}");
        }
    }
}

#[test]
#[ignore = "takes a while"]
fn the_whole_suite_tells_of_each_rightly() {
    let complaints = all().filter_map(|mutant| mutant.outcome().complaint.as_ref());
    let complaints = complaints.inspect(|complaint| println!("{complaint}")).count();
    println!("{} of {} mutants are told of rightly", all().count() - complaints, all().count());
    assert_eq!(complaints, 0);
}

#[test]
fn every_usual_mistake_has_a_mutant() {
    use Cause::*;
    let of_matrices = [Transposed, MultipliedOnTheLeft, Replaced, Ignored, ZeroToOneDepth];
    let of_rotations = [Radians, ReversedRotation, AxisNotNormalized];
    for cause in
        [&of_matrices[..], &of_rotations, &[OtherStack, RunDespiteError, TooFewBits]].concat()
    {
        assert!(all().any(|mutant| mutant.causes == [cause]), "{cause:?}");
    }
}
