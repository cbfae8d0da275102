//! What a driver costs with no planning and no judging, which is the limit of any speed-up.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use anyhow::Result;

use crate::fuzz::{Campaign, Known};
use crate::plan::discover;
use crate::replay::{Tape, Transcript};
use crate::targets::{Connection, Description, Target, TargetError};

/// Tapes that go to a worker together.
type Batch = Vec<Tape>;

/// The seconds that it takes to make and destroy `count` contexts.
pub(super) fn contexts(target: &dyn Target, count: usize, jobs: usize) -> Result<f64> {
    replay(target, &vec![vec![Tape::default(); 2]; count / 2], jobs)
}

/// The tapes of a fuzzing run, shrinking included.
pub(super) fn record(
    target: &dyn Target,
    seed: u64,
    calls: u64,
    jobs: usize,
) -> Result<Vec<Batch>> {
    let tap = Tap { target, batches: Mutex::default() };
    let profile = &discover(&mut *target.connect()?)?;
    let known = &Known::default();
    let campaign = Campaign {
        target: &tap,
        profile,
        known,
        seed,
        calls,
        deadline: None,
        jobs,
        progress: &|_| {},
    };
    campaign.run(&mut |_| {}).lost.map_or(Ok(()), Err)?;
    Ok(tap.batches.into_inner().expect("no job panics"))
}

/// The seconds that it takes to replay the batches.
pub(super) fn replay(target: &dyn Target, batches: &[Batch], jobs: usize) -> Result<f64> {
    let (start, next) = (Instant::now(), AtomicUsize::new(0));
    let job = || -> Result<(), TargetError> {
        let mut connection = target.connect()?;
        while let Some(batch) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
            connection.replay(&batch.iter().collect::<Vec<_>>())?;
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let jobs: Vec<_> = (0..jobs).map(|_| scope.spawn(job)).collect();
        jobs.into_iter().try_for_each(|job| job.join().expect("no job panics"))
    })?;
    Ok(start.elapsed().as_secs_f64())
}

/// A target that keeps a copy of every tape on its way to another.
struct Tap<'a> {
    target: &'a dyn Target,
    batches: Mutex<Vec<Batch>>,
}

struct Tapped<'a>(Box<dyn Connection + 'a>, &'a Mutex<Vec<Batch>>);

impl Target for Tap<'_> {
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError> {
        Ok(Box::new(Tapped(self.target.connect()?, &self.batches)))
    }
}

impl Connection for Tapped<'_> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        self.0.describe()
    }

    fn replay(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.1.lock().expect("no job panics").push(tapes.iter().copied().cloned().collect());
        self.0.replay(tapes)
    }
}
