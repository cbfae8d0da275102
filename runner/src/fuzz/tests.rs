//! Reading the state sparsely shows what reading all of it does.

use orthodox_cases::Case;
use rstest::rstest;

use crate::Builtin;
use crate::discover::{Options, discover};
use crate::generate::{Program, Repertoire, Triggers};
use crate::plan::{Plan, Profile, Sparse};
use crate::targets::{Local, Target};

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
