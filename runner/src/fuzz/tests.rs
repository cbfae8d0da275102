//! Reading the state sparsely shows what reading all of it does.

use orthodox_cases::{Call, Case, Entry, enums};
use orthodox_reports::Pass;
use rstest::rstest;

use crate::diagnose::{find_failures, find_failures_sparsely};
use crate::discover::{Options, discover};
use crate::generate::{Program, Repertoire, Triggers};
use crate::plan::{Plan, Profile, Sparse};
use crate::targets::{Local, Target};
use crate::{Builtin, Context, Output};

fn program(profile: &Profile, index: u64) -> Case {
    let repertoire = Repertoire::new(profile);
    let calls = Program::new(&repertoire, &Triggers::default(), (1, index), 1500).calls;
    Case::of_calls(String::new(), calls, &repertoire.absent)
}

#[rstest]
fn a_lawful_target_s_replies_fill_in_to_those_of_the_full_pass(
    #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
) {
    let target = Local(fresh);
    let connection = &mut *target.connect().unwrap();
    let profile = discover(connection, &Options::default()).unwrap();
    for case in (0..16).map(|index| program(&profile, index)) {
        let plan = Plan::new(&case, &profile).unwrap();
        let sparse = Sparse::of(&plan).unwrap();
        let mut both = connection.replay(&[plan.stepwise(), &sparse.tape]).unwrap();
        assert!(sparse.tape.ops.len() < plan.stepwise().ops.len());
        assert!(sparse.fill_in(both.pop().unwrap()) == both.pop());
    }
}

/// Its `glScaled` also moves the color matrix.
struct Spilling(Builtin);

impl Context for Spilling {
    fn has(&self, entry: Entry) -> bool {
        self.0.has(entry)
    }

    fn string(&mut self, name: u32) -> Option<String> {
        self.0.string(name)
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        if call.entry() == Entry::Scaled {
            self.0.call(&Call::new(Entry::MatrixTranslatefEXT, &[enums::COLOR, 1, 2, 3]), out);
        }
        self.0.call(call, out)
    }
}

#[test]
fn a_call_that_disturbs_another_stack_is_still_the_one_blamed() {
    let target = Local(|| Spilling(Builtin::desktop()));
    let connection = &mut *target.connect().unwrap();
    let profile = discover(connection, &Options::default()).unwrap();
    let mut calls = vec![Call::new(Entry::Translatef, &[1, 0, 0]); 100];
    calls[40] = Call::new(Entry::Scaled, &[1, 2, 3]);
    let case = Case::of_calls(String::new(), calls, &[]);
    let full = find_failures(connection, &profile, &case, Pass::Blind).unwrap();
    let sparse = find_failures_sparsely(connection, &profile, &case).unwrap();
    assert_eq!([full, sparse].map(|run| run.failures[0].finding.line), [Some(40); 2]);
}
