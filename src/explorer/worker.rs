//! Work off the input thread. A new task cancels the one before it.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{
        Arc,
        mpsc::{Receiver, Sender, TryRecvError, channel},
    },
    thread,
    time::{Duration, Instant},
};

use crate::{
    error::{Error, Result},
    job::Job,
};

/// A callback that wakes the event loop when a worker has something to collect.
pub type Wake = Arc<dyn Fn() + Send + Sync>;
/// A piece of work as it is sent to a worker's thread.
type Task = Box<dyn FnOnce() + Send>;

/// A thread, started when first needed, that sleeps between tasks.
pub struct Worker<T> {
    wake: Wake,
    queue: Option<Sender<Task>>,
    current: Option<Run<T>>,
}

/// The handle of the task that a worker was last given.
struct Run<T> {
    job: Job,
    started: Instant,
    reports: Receiver<Report<T>>,
}

/// What a task sends back: any number of drafts, and then its result.
enum Report<T> {
    Draft(T),
    Final(Result<T>),
}

impl<T: Send + 'static> Worker<T> {
    pub fn new(wake: &Wake) -> Self {
        Self { wake: wake.clone(), queue: None, current: None }
    }

    pub fn start(&mut self, work: impl FnOnce(&Job) -> Result<T> + Send + 'static) {
        self.start_drafting(|job, _| work(job));
    }

    /// Starts work that may send drafts before its result.
    pub fn start_drafting(
        &mut self,
        work: impl FnOnce(&Job, &dyn Fn(T)) -> Result<T> + Send + 'static,
    ) {
        self.cancel();
        let job = Job::default();
        let wake = self.wake.clone();
        let (sender, reports) = channel();
        self.current = Some(Run { job: job.clone(), started: Instant::now(), reports });
        let task = move || {
            let hand_in = |report| {
                if sender.send(report).is_ok() {
                    wake();
                }
            };
            let attempt = AssertUnwindSafe(|| {
                job.check()?;
                work(&job, &|draft| hand_in(Report::Draft(draft)))
            });
            let result = panic::catch_unwind(attempt).unwrap_or_else(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                Err(fault(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
            });
            hand_in(Report::Final(result));
        };
        // If the thread could not start, the task is dropped, which `collect` reports.
        let _ = self.queue.get_or_insert_with(spawn).send(Box::new(task));
    }

    /// The next draft or result of the current task, if one is ready.
    pub fn collect(&mut self) -> Option<Result<T>> {
        let result = match self.current.as_ref()?.reports.try_recv() {
            Ok(Report::Draft(draft)) => return Some(Ok(draft)),
            Err(TryRecvError::Empty) => return None,
            Ok(Report::Final(result)) => result,
            Err(TryRecvError::Disconnected) => {
                self.queue = None;
                Err(Error::new("no thread could be started").cure("end some other programs"))
            }
        };
        self.current = None;
        Some(result)
    }
}

impl<T> Worker<T> {
    pub fn cancel(&mut self) {
        if let Some(run) = self.current.take() {
            run.job.cancel();
        }
    }

    /// Asks the task to stop. Unlike after `cancel`, its result can still be collected.
    pub fn interrupt(&self) {
        if let Some(run) = &self.current {
            run.job.cancel();
        }
    }

    /// Waits briefly for the task's result. Failing that, cancels it and waits for it to clean up.
    pub fn wind_up(&mut self) -> Option<Result<T>> {
        let run = self.current.take()?;
        let report = run.reports.recv_timeout(Duration::from_millis(300)).or_else(|_| {
            run.job.cancel();
            run.reports.recv_timeout(Duration::from_secs(10))
        });
        Some(if let Ok(Report::Final(result)) = report { result } else { Err(Error::canceled()) })
    }

    pub fn is_busy(&self) -> bool {
        self.current.is_some()
    }

    /// How much of the current task is done, once it has taken long enough to be worth saying.
    pub fn progress(&self) -> Option<f64> {
        let run = self.current.as_ref()?;
        (run.started.elapsed() > Duration::from_millis(200)).then(|| run.job.progress())
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn spawn() -> Sender<Task> {
    let (queue, tasks) = channel::<Task>();
    let _ = thread::Builder::new().stack_size(8 << 20).spawn(|| {
        for task in tasks {
            task();
        }
    });
    queue
}

fn fault(what: &str) -> Error {
    Error::new(format!("internal fault: {what}")).cure("please report it with the scene")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn worker() -> (Worker<u8>, Receiver<()>) {
        let (bell, rung) = channel();
        let wake: Wake = Arc::new(move || bell.send(()).unwrap());
        (Worker::new(&wake), rung)
    }

    #[test]
    fn a_new_task_cancels_and_silences_the_old() {
        let (mut worker, rung) = worker();
        worker.start(|job| {
            while !job.is_canceled() {
                thread::yield_now();
            }
            Ok(1)
        });
        worker.start(|_| Ok(2));
        let result = rung.iter().find_map(|()| worker.collect());
        assert_eq!((result, worker.is_busy()), (Some(Ok(2)), false));
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let (mut worker, rung) = worker();
        worker.start(|_| panic!("oh dear"));
        rung.recv().unwrap();
        assert!(worker.collect().unwrap().unwrap_err().to_string().contains("oh dear"));
    }
}
