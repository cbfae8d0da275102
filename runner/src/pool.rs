//! Threads that each keep a connection to the target from one batch of work to the next.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::Scope;

use crate::targets::{Connection, Target, TargetError};

type Task<'a> = Box<dyn FnOnce(Result<&mut dyn Connection, TargetError>) + Send + 'a>;

/// Its threads end when it is dropped, and leave the work that they have not begun.
pub(crate) struct Pool<'scope>(Arc<Queue<'scope>>);

#[derive(Default)]
struct Queue<'a> {
    tasks: Mutex<Tasks<'a>>,
    changed: Condvar,
}

#[derive(Default)]
struct Tasks<'a> {
    urgent: VecDeque<Task<'a>>,
    for_idle_jobs: VecDeque<Task<'a>>,
    is_closed: bool,
}

impl<'a> Queue<'a> {
    fn tasks(&self) -> MutexGuard<'_, Tasks<'a>> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self) -> Option<Task<'a>> {
        let is_empty =
            |it: &mut Tasks| it.urgent.is_empty() && it.for_idle_jobs.is_empty() && !it.is_closed;
        let mut tasks = self.changed.wait_while(self.tasks(), is_empty).ok()?;
        tasks.urgent.pop_front().or_else(|| tasks.for_idle_jobs.pop_front())
    }
}

impl Drop for Pool<'_> {
    fn drop(&mut self) {
        *self.0.tasks() = Tasks { is_closed: true, ..Tasks::default() };
        self.0.changed.notify_all();
    }
}

impl<'scope> Pool<'scope> {
    pub(crate) fn new(
        scope: &'scope Scope<'scope, '_>,
        target: &'scope dyn Target,
        jobs: usize,
    ) -> Pool<'scope> {
        let (queue, left) = (Arc::<Queue>::default(), Arc::new(AtomicUsize::new(jobs)));
        for (queue, left) in std::iter::repeat_n((queue.clone(), left), jobs) {
            scope.spawn(move || {
                let mut connection = target.connect();
                // A target may take only so many connections. If it takes none, the last thread says so.
                if connection.is_err() && left.fetch_sub(1, Ordering::Relaxed) > 1 {
                    return;
                }
                // If a task panics, those who wait for the others hear of it.
                let pool = Pool(queue);
                while let Some(task) = pool.0.next() {
                    task(match &mut connection {
                        Ok(connection) => Ok(&mut **connection),
                        Err(error) => Err(TargetError(error.to_string())),
                    });
                }
            });
        }
        Pool(queue)
    }

    /// Has `work` done after all that was started earlier.
    pub(crate) fn start<R: Send + 'scope>(
        &self,
        work: impl FnOnce(&mut dyn Connection) -> R + Send + 'scope,
    ) -> Pending<R> {
        self.add(work, |tasks| &mut tasks.urgent)
    }

    /// Has `work` done when a job has nothing else to do.
    pub(crate) fn start_when_idle<R: Send + 'scope>(
        &self,
        work: impl FnOnce(&mut dyn Connection) -> R + Send + 'scope,
    ) -> Pending<R> {
        self.add(work, |tasks| &mut tasks.for_idle_jobs)
    }

    fn add<R: Send + 'scope>(
        &self,
        work: impl FnOnce(&mut dyn Connection) -> R + Send + 'scope,
        line: impl for<'t> FnOnce(&'t mut Tasks<'scope>) -> &'t mut VecDeque<Task<'scope>>,
    ) -> Pending<R> {
        let (sender, receiver) = sync_channel(1);
        // Nobody may be waiting by then.
        let task: Task = Box::new(move |connection| _ = sender.send(connection.map(work)));
        let mut tasks = self.0.tasks();
        assert!(!tasks.is_closed, "no job panics");
        line(&mut tasks).push_back(task);
        self.0.changed.notify_one();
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Builtin;
    use crate::targets::Local;

    #[test]
    fn slow_work_starts_first_and_work_for_idle_jobs_last() {
        let (target, order) = (Local(Builtin::desktop), &Mutex::new(Vec::new()));
        let note = |item: u32| *order.lock().unwrap().push_mut(item);
        std::thread::scope(|scope| {
            let (pool, (release, held)) = (Pool::new(scope, &target, 1), sync_channel(1));
            pool.start(move |_| held.recv());
            let started = [pool.start_when_idle(move |_| note(1)), pool.start(move |_| note(2))];
            release.send(()).unwrap();
            assert_eq!(started.map(|it| it.wait().unwrap()), [1, 2]);
            let results = pool.map_slow_first([3, 4, 5], |&it| it == 5, move |_, it| note(it));
            assert_eq!(results.unwrap(), [3, 4, 5]);
        });
        assert_eq!(*order.lock().unwrap(), [2, 1, 5, 3, 4]);
    }
}
