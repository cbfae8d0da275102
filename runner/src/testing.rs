//! Targets for the tests of diagnosis and fuzzing.

use orthodox_cases::{Call, Entry};

use crate::discover::{Options, discover};
use crate::plan::Profile;
use crate::targets::{Connection, Local, Target};
use crate::{Builtin, Context, Output};

/// The built-in implementation, with each call made by a function.
pub(crate) struct Altered<F>(Builtin, F);

pub(crate) fn altered<F: FnMut(&mut Builtin, &Call, &mut Output) -> u32>(alter: F) -> Altered<F> {
    Altered(Builtin::desktop(), alter)
}

impl<F: FnMut(&mut Builtin, &Call, &mut Output) -> u32> Context for Altered<F> {
    fn has(&self, entry: Entry) -> bool {
        self.0.has(entry)
    }

    fn string(&mut self, name: u32) -> Option<String> {
        self.0.string(name)
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        self.1(&mut self.0, call, out)
    }
}

/// Gives `test` the target whose contexts `fresh` makes.
pub(crate) fn with_target<C: Context, T>(
    fresh: impl Fn() -> C + Sync,
    test: impl FnOnce(&mut dyn Connection, &Profile) -> T,
) -> T {
    let target = Local(fresh);
    let connection = &mut *target.connect().unwrap();
    let profile = discover(connection, &Options::default()).unwrap();
    test(connection, &profile)
}
