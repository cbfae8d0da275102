//! A second thread that does what it is handed while the first waits, so that only one ever runs.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

/// Work that is lent to the thread until it says that it is done.
struct Job(*mut (dyn FnMut() + 'static));

// SAFETY: the lender waits meanwhile, so nothing that the work uses is shared. That what it uses
// may change threads is for the caller of `OtherThread::run` to vouch for.
unsafe impl Send for Job {}

pub(super) struct OtherThread {
    jobs: Option<Sender<Job>>,
    done: Receiver<()>,
    handle: Option<JoinHandle<()>>,
}

impl OtherThread {
    pub(super) fn start() -> OtherThread {
        let ((jobs, taken), (finished, done)) = (channel::<Job>(), channel());
        let handle = std::thread::spawn(move || {
            for job in taken {
                // SAFETY: `run` keeps the work alive and untouched until it hears from here.
                unsafe { (*job.0)() };
                _ = finished.send(());
            }
        });
        OtherThread { jobs: Some(jobs), done, handle: Some(handle) }
    }

    /// # Safety
    /// All that `work` uses must bear being used from another thread, one thread at a time.
    pub(super) unsafe fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let (mut work, mut result) = (Some(work), None);
        let mut once = || result = work.take().map(|work| work());
        // SAFETY: only the lifetime changes, and the thread is done with it when `recv` returns.
        let job = Job(unsafe {
            std::mem::transmute::<*mut (dyn FnMut() + '_), *mut dyn FnMut()>(&raw mut once)
        });
        _ = self.jobs.as_ref().map(|jobs| jobs.send(job));
        _ = self.done.recv();
        result.expect("the other thread does not panic")
    }
}

impl Drop for OtherThread {
    fn drop(&mut self) {
        self.jobs = None;
        _ = self.handle.take().map(JoinHandle::join);
    }
}
