//! Threads that each keep a connection to the target from one batch of work to the next.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::Scope;

use crate::targets::{Connection, Target, TargetError};

type Task<'a> = Box<dyn FnOnce(Result<&mut dyn Connection, TargetError>) + Send + 'a>;

/// Its threads end when it is dropped.
pub(crate) struct Pool<'scope>(Sender<Task<'scope>>);

impl<'scope> Pool<'scope> {
    pub(crate) fn new(
        scope: &'scope Scope<'scope, '_>,
        target: &'scope dyn Target,
        jobs: usize,
    ) -> Pool<'scope> {
        let (sender, receiver) = channel::<Task>();
        let receiver = Arc::new(Mutex::new(receiver));
        let left = Arc::new(AtomicUsize::new(jobs));
        for (receiver, left) in std::iter::repeat_n((receiver, left), jobs) {
            scope.spawn(move || {
                let mut connection = target.connect();
                // A target may take only so many connections. If it takes none, the last thread says so.
                if connection.is_err() && left.fetch_sub(1, Ordering::Relaxed) > 1 {
                    return;
                }
                let next = || receiver.lock().ok()?.recv().ok();
                while let Some(task) = next() {
                    task(match &mut connection {
                        Ok(connection) => Ok(&mut **connection),
                        Err(error) => Err(TargetError(error.to_string())),
                    });
                }
            });
        }
        Pool(sender)
    }

    /// Has `work` done after all that was started earlier.
    pub(crate) fn start<R: Send + 'scope>(
        &self,
        work: impl FnOnce(&mut dyn Connection) -> R + Send + 'scope,
    ) -> Pending<R> {
        let (sender, receiver) = sync_channel(1);
        // After an error, nobody may be waiting.
        let task: Task = Box::new(move |connection| _ = sender.send(connection.map(work)));
        self.0.send(task).expect("no job panics");
        Pending(receiver)
    }

    /// Does `work` on each item, and gives the results in the items' order.
    pub(crate) fn map<T: Send + 'scope, R: Send + 'scope>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(&mut dyn Connection, T) -> R + Send + Sync + 'scope,
    ) -> Result<Vec<R>, TargetError> {
        self.map_slow_first(items, |_| false, work)
    }

    /// As that, and starts with the items that would keep one job busy after the others have ended.
    pub(crate) fn map_slow_first<T: Send + 'scope, R: Send + 'scope>(
        &self,
        items: impl IntoIterator<Item = T>,
        is_slow: impl Fn(&T) -> bool,
        work: impl Fn(&mut dyn Connection, T) -> R + Send + Sync + 'scope,
    ) -> Result<Vec<R>, TargetError> {
        let (work, mut items) = (Arc::new(work), Vec::from_iter(items.into_iter().enumerate()));
        items.sort_by_cached_key(|(_, item)| !is_slow(item));
        let start = |(place, item)| {
            let work = work.clone();
            (place, self.start(move |connection| work(connection, item)))
        };
        let started: BTreeMap<usize, Pending<R>> = items.into_iter().map(start).collect();
        started.into_values().map(Pending::wait).collect()
    }
}

/// The result of work that a [`Pool`] has been given.
pub(crate) struct Pending<R>(Receiver<Result<R, TargetError>>);

impl<R> Pending<R> {
    pub(crate) fn wait(self) -> Result<R, TargetError> {
        self.0.recv().expect("no job panics")
    }

    /// The result, if it is there. It is given only once.
    pub(crate) fn poll(&self) -> Option<Result<R, TargetError>> {
        self.0.try_recv().ok()
    }
}
