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
/// Work that is given its job, and a function to send drafts to.
type DraftingWork<T> = Box<dyn FnOnce(&Job, &dyn Fn(T)) -> Result<T> + Send>;
/// A piece of work as it is sent to a worker's thread.
type Task = Box<dyn FnOnce() + Send>;

/// A thread, started when first needed, that sleeps between tasks.
pub struct Worker<T> {
    queue: Option<Sender<Task>>,
    current: Option<RunningTask<T>>,
}

/// The handle of the task that a worker was last given.
struct RunningTask<T> {
    job: Job,
    started: Instant,
    messages: Receiver<TaskMessage<T>>,
}

/// What a task sends back: any number of drafts, and then its result.
enum TaskMessage<T> {
    Draft(T),
    Final(Result<T>),
}

impl<T> Default for Worker<T> {
    fn default() -> Self {
        Self { queue: None, current: None }
    }
}

impl<T: Send + 'static> Worker<T> {
    /// Starts `work`. Its thread calls `wake` once there is something to collect.
    pub fn start(&mut self, wake: &Wake, work: impl FnOnce(&Job) -> Result<T> + Send + 'static) {
        self.start_drafting(wake, Box::new(|job, _| work(job)));
    }

    /// Starts work that may send drafts before its result.
    pub fn start_drafting(&mut self, wake: &Wake, work: DraftingWork<T>) {
        self.cancel();
        let job = Job::default();
        let wake = wake.clone();
        let (sender, messages) = channel();
        self.current = Some(RunningTask { job: job.clone(), started: Instant::now(), messages });
        let task = move || {
            let send = |message| {
                if sender.send(message).is_ok() {
                    wake();
                }
            };
            let attempt = AssertUnwindSafe(|| {
                job.check()?;
                work(&job, &|draft| send(TaskMessage::Draft(draft)))
            });
            let result = panic::catch_unwind(attempt).unwrap_or_else(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                Err(fault(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
            });
            send(TaskMessage::Final(result));
        };
        // If the thread could not start, the task is dropped, which `collect` reports.
        let _ = self.queue.get_or_insert_with(spawn).send(Box::new(task));
    }

    /// The next draft or result of the current task, if one is ready.
    pub fn collect(&mut self) -> Option<Result<T>> {
        let result = match self.current.as_ref()?.messages.try_recv() {
            Ok(TaskMessage::Draft(draft)) => return Some(Ok(draft)),
            Err(TryRecvError::Empty) => return None,
            Ok(TaskMessage::Final(result)) => result,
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
        if let Some(running) = self.current.take() {
            running.job.cancel();
        }
    }

    /// Asks the task to stop. Unlike after `cancel`, its result can still be collected.
    pub fn interrupt(&self) {
        if let Some(running) = &self.current {
            running.job.cancel();
        }
    }

    /// Waits briefly for the task's result. Failing that, cancels it and waits for it to clean up.
    pub fn finish_or_cancel(&mut self) -> Option<Result<T>> {
        let running = self.current.take()?;
        let message = running.messages.recv_timeout(Duration::from_millis(300)).or_else(|_| {
            running.job.cancel();
            running.messages.recv_timeout(Duration::from_secs(10))
        });
        Some(if let Ok(TaskMessage::Final(result)) = message {
            result
        } else {
            Err(Error::canceled())
        })
    }

    pub fn is_busy(&self) -> bool {
        self.current.is_some()
    }

    /// How much of the current task is done, once it has taken long enough to be worth saying.
    pub fn progress(&self) -> Option<f64> {
        let running = self.current.as_ref()?;
        (running.started.elapsed() > Duration::from_millis(200)).then(|| running.job.progress())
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

    fn worker() -> (Worker<u8>, Wake, Receiver<()>) {
        let (bell, rung) = channel();
        (Worker::default(), Arc::new(move || bell.send(()).unwrap()), rung)
    }

    #[test]
    fn a_new_task_cancels_and_silences_the_old() {
        let (mut worker, wake, rung) = worker();
        worker.start(&wake, |job| {
            while !job.is_canceled() {
                thread::yield_now();
            }
            Ok(1)
        });
        worker.start(&wake, |_| Ok(2));
        let result = rung.iter().find_map(|()| worker.collect());
        assert_eq!((result, worker.is_busy()), (Some(Ok(2)), false));
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let (mut worker, wake, rung) = worker();
        worker.start(&wake, |_| panic!("oh dear"));
        rung.recv().unwrap();
        assert!(worker.collect().unwrap().unwrap_err().to_string().contains("oh dear"));
    }
}
