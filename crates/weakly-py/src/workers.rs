//! Work on every shape of a batch, without the GIL. The threads last for one call, since a pool such as rayon's would
//! hang in a process that Python forks.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::batch::Batch;
use crate::shape::{Failure, Shape};

/// Less work is not worth starting a thread.
const VERTICES_A_THREAD: usize = 10_000;
/// About how much work a thread takes at a time, and does between two looks at the clock.
const VERTICES_A_TURN: usize = 2000;
/// How often the calling thread lets Python see a signal.
const PATIENCE: Duration = Duration::from_millis(50);

/// Each with the index of its shape.
pub type Indexed<T> = Vec<(usize, T)>;

pub fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("Weakly failed on this shape; this is a bug".into()))
}

/// Lets Python handle its signals, from a calling thread that has released the GIL.
pub struct Signals {
    last_look: Instant,
    /// What a handler raised.
    pub outcome: PyResult<()>,
}

impl Signals {
    pub fn new() -> Self {
        Self { last_look: Instant::now(), outcome: Ok(()) }
    }

    /// Whether to stop. Unless it `must_look`, it seldom does, as it may have to wait for the GIL.
    pub fn interrupt(&mut self, must_look: bool) -> bool {
        if self.outcome.is_ok() && (must_look || self.last_look.elapsed() > PATIENCE) {
            self.outcome = Python::attach(|py| py.check_signals());
            self.last_look = Instant::now();
        }
        self.outcome.is_err()
    }
}

/// Returns what `work` has to say, in any order, and the failures in order.
pub fn for_each_shape<T: Send>(
    py: Python<'_>,
    batch: &Batch<'_>,
    threads: Option<NonZeroUsize>,
    work: impl Fn(usize, Shape) -> Result<Option<T>, Failure> + Sync,
) -> PyResult<(Indexed<T>, Indexed<Failure>)> {
    let on_shape = |index| guarded(|| work(index, batch.shape(index)?));
    let Batch::Many(many) = batch else {
        return Ok(match py.detach(|| on_shape(0)) {
            Ok(result) => (Vec::from_iter(result.map(|result| (0, result))), Vec::new()),
            Err(failure) => (Vec::new(), vec![(0, failure)]),
        });
    };
    let (count, next, is_stopped) = (batch.count(), AtomicUsize::new(0), AtomicBool::new(false));
    let turn = (VERTICES_A_TURN * count / many.size().max(1)).clamp(1, VERTICES_A_TURN);
    let helpers = match (many.size() / VERTICES_A_THREAD).min(count) {
        ..=1 => 0,
        most => {
            threads
                .or_else(|| thread::available_parallelism().ok())
                .map_or(1, usize::from)
                .min(most)
                - 1
        }
    };
    let take_turns = |between: &mut dyn FnMut()| {
        let (mut results, mut failures) = (Vec::new(), Vec::new());
        while let first = next.fetch_add(turn, Relaxed)
            && first < count
        {
            for index in (first..count.min(first + turn)).take_while(|_| !is_stopped.load(Relaxed))
            {
                match on_shape(index) {
                    Ok(result) => results.extend(result.map(|result| (index, result))),
                    Err(failure) => failures.push((index, failure)),
                }
            }
            between();
        }
        (results, failures)
    };
    let mut signals = Signals::new();
    let mut look_for_signals = || is_stopped.store(signals.interrupt(false), Relaxed);
    let (results, mut failures) = py.detach(|| {
        thread::scope(|scope| {
            // If the system has no more threads, fewer do the work.
            let spawn =
                |_| thread::Builder::new().spawn_scoped(scope, || take_turns(&mut || ())).ok();
            let helpers: Vec<_> = (0..helpers).map_while(spawn).collect();
            let mut all = take_turns(&mut look_for_signals);
            for helper in helpers {
                let (results, failures) =
                    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                all.0.extend(results);
                all.1.extend(failures);
            }
            all
        })
    });
    failures.sort_unstable();
    signals.outcome.map(|()| (results, failures))
}
