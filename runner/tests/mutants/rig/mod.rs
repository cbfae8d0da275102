//! The means to describe an implementation by how it differs from the built-in one.

pub(crate) mod arithmetic;
mod driver;
mod turn;

use std::sync::LazyLock;

use orthodox::{Builtin, Entry, Suite};
use orthodox_builtin::{Api, Config, Extensions, Limits};
use orthodox_cases::Case;
use orthodox_reports::Results;

pub(crate) use driver::{Driver, offsets};
pub(crate) use turn::Turn;

/// Deals with a call, or gives `None` to have it dealt with as usual.
pub(crate) type Hook = fn(&mut Turn) -> Option<()>;

/// An implementation.
#[derive(Clone, Copy)]
pub(crate) struct Variant {
    pub(crate) config: Config,
    start: Hook,
    run: Hook,
    record: Hook,
    pub(crate) exports: fn(Entry) -> bool,
    has_strings: bool,
    /// Names to add to the extension string. The hooks supply what they stand for.
    claims: &'static str,
    /// Its hooks get the calls that this one's leave alone.
    second: Option<&'static Variant>,
}

pub(crate) const DESKTOP: Variant = Variant::of(Builtin::DESKTOP);
pub(crate) const ES: Variant = Variant::of(Builtin::GLES1);
pub(crate) const LITE: Variant = Variant::of(Config { api: Api::EsLite, ..Builtin::GLES1 });

impl Variant {
    pub(crate) const fn of(config: Config) -> Variant {
        let usual: Hook = |_| None;
        let exports = |_| true;
        let (start, run, record) = (usual, usual, usual);
        Variant { config, start, run, record, exports, has_strings: true, claims: "", second: None }
    }

    /// Desktop GL of this version, with no extension.
    pub(crate) const fn plain(major: u32, minor: u32) -> Variant {
        let extensions = Extensions::empty();
        Variant::of(Config { version: (major, minor), extensions, ..Builtin::DESKTOP })
    }

    pub(crate) const fn extended(mut self, more: Extensions) -> Variant {
        self.config.extensions = self.config.extensions.union(more);
        self
    }

    pub(crate) const fn limited(mut self, limits: Limits) -> Variant {
        self.config.limits = limits;
        self
    }

    /// `start` comes before a context's first call, which is then made as well.
    pub(crate) const fn starts(self, start: Hook) -> Variant {
        Variant { start, ..self }
    }

    /// `run` gets each command as it runs, be it directly or from a display list.
    pub(crate) const fn runs(self, run: Hook) -> Variant {
        Variant { run, ..self }
    }

    /// `record` gets each command that an open display list is about to take.
    pub(crate) const fn records(self, record: Hook) -> Variant {
        Variant { record, ..self }
    }

    /// A call of any other entry point panics.
    pub(crate) const fn exporting(self, exports: fn(Entry) -> bool) -> Variant {
        Variant { exports, ..self }
    }

    pub(crate) const fn claiming(self, claims: &'static str) -> Variant {
        Variant { claims, ..self }
    }

    pub(crate) const fn without_strings(self) -> Variant {
        Variant { has_strings: false, ..self }
    }

    /// One implementation with the mistakes of both, if they are otherwise the same.
    pub(crate) fn and(self, second: &'static Variant) -> Option<Variant> {
        let exports_agree = Entry::ALL.iter().all(|&it| (self.exports)(it) == (second.exports)(it));
        (self.config == second.config && exports_agree)
            .then_some(Variant { second: Some(second), ..self })
    }

    pub(crate) fn diagnose(self, suite: &Suite) -> Results {
        orthodox::run_diagnosed(suite, || Driver::new(self)).unwrap()
    }

    /// The results of the shipped cases that `wanted` picks, given each with its index.
    pub(crate) fn results(self, wanted: impl Fn(usize, &Case) -> bool) -> Results {
        self.run_suite(&share(wanted))
    }

    pub(crate) fn run_suite(self, suite: &Suite) -> Results {
        orthodox::run_suite(suite, || Driver::new(self)).unwrap()
    }

    pub(crate) fn fuzz(self, calls: u64) -> orthodox::Fuzzed {
        orthodox::fuzz(1, calls, || Driver::new(self)).unwrap()
    }
}

/// The few cases that make most of the suite's calls. Tests that run the suite many times ration them.
pub(crate) fn is_long(case: &Case) -> bool {
    case.id.starts_with("count.") || case.id.starts_with("sequence.") || draws_much(case)
}

/// Those of the long cases that are long for their many pictures.
pub(crate) fn draws_much(case: &Case) -> bool {
    ["primitive.", "shader.", "binding."].iter().any(|file| case.id.starts_with(file))
}

/// The shipped cases that `wanted` picks, given each with its index.
pub(crate) fn share(wanted: impl Fn(usize, &Case) -> bool) -> Suite {
    static SHIPPED: LazyLock<Suite> = LazyLock::new(Suite::shipped);
    let picked = SHIPPED.cases.iter().enumerate().filter(|(at, case)| wanted(*at, case));
    Suite {
        cases: picked.map(|(_, case)| case.clone()).collect(),
        written: SHIPPED.written,
        errors: SHIPPED.errors.clone(),
        hash: SHIPPED.hash.clone(),
    }
}

/// Each fault with its example, for the message of a test that fails.
pub(crate) fn describe(results: &Results) -> String {
    let line = |fault: &orthodox_reports::Fault| {
        let (case, finding) = (&fault.example_case.id, fault.example);
        let (rule, cause, count) = (fault.rule, fault.cause, fault.cases.len());
        let (pass, call, message) = (finding.pass, &finding.call, &finding.message);
        format!("\n  {rule} ({cause:?}, {count} cases) {case}, {pass:?}: {message}, at {call}")
    };
    results.faults().iter().map(line).collect()
}
