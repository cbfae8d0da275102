//! What a driver's contexts cost by themselves, which is the limit of any speed-up.
//! Only the benchmark uses it, and the binary is built without it.

use std::time::Instant;

use anyhow::Result;

use super::target::TargetArgs;
use crate::pool::Pool;
use crate::replay::Tape;
use crate::targets::Start;

/// The flags that choose the driver. Its workers are this program, which must pass the `worker`
/// command on to [`cli_main`](crate::cli_main).
#[derive(clap::Args)]
pub struct Driver {
    #[command(flatten)]
    target: TargetArgs,
}

impl Driver {
    /// The flags again.
    pub fn words(&self) -> Vec<String> {
        self.target.words()
    }

    /// The seconds that it takes to make and destroy `count` contexts.
    pub fn make_contexts(&self, count: usize, jobs: usize) -> Result<f64> {
        let (target, empty, start) = (self.target.open()?, &Tape::default(), Instant::now());
        let made = std::thread::scope(|scope| {
            Pool::new(scope, &*target, jobs)
                .map(0..count / 2, |connection, _| connection.replay(&[empty; 2], Start::Strict))
        })?;
        made.into_iter().try_for_each(|it| it.map(drop))?;
        Ok(start.elapsed().as_secs_f64())
    }
}
