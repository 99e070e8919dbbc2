//! Reads features in order, works on them in parallel, and hands back the results in order.
//!
//! There is no thread for reading. Each takes its turn at the reader and then works on what it read, which is still in
//! its cache. The calling thread does so too whenever it has no result to hand back.

use std::collections::VecDeque;
use std::io;
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};
use weakly_io::{Reader, Record};

use super::input::Input;
use super::{FileError, Listener};

type Result<T> = std::result::Result<T, FileError>;

/// Large enough to make taking turns cheap, and small enough to stay in the cache.
const BATCH_BYTES: usize = 1 << 17;
const BATCH_RECORDS: usize = 256;
const BATCHES_PER_THREAD: usize = 8;
/// Reading waits while this much input is at work, so that memory follows the largest feature.
const BYTES_AT_WORK: usize = 32 << 20;

#[derive(Debug)]
pub struct Pipeline {
    /// The threads beside the calling one.
    helpers: Option<ThreadPool>,
}

impl Pipeline {
    /// # Errors
    ///
    /// If the system has no more threads.
    pub fn new(threads: Option<NonZeroUsize>) -> Result<Self> {
        let threads =
            threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from);
        let helpers =
            (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads - 1).build());
        let helpers = helpers
            .transpose()
            .map_err(|error| FileError::Write(io::Error::other(error.to_string())))?;
        Ok(Self { helpers })
    }

    /// Lets `work` add each record to the output `O` of its batch, and passes the outputs to `emit`.
    ///
    /// Returns the error that ended the input early, if one did. Everything before it has been emitted.
    ///
    /// # Errors
    ///
    /// Those of `emit`, and if the listener says to stop.
    pub fn run<O: Default + Send, L: Listener>(
        &self,
        input: &mut Input,
        listener: &mut L,
        work: impl Fn(&Record, &mut O) + Sync,
        mut emit: impl FnMut(O, &mut L) -> Result<()>,
    ) -> Result<Option<weakly_io::Error>> {
        let threads = 1 + self.helpers.as_ref().map_or(0, ThreadPool::current_num_threads);
        let shared = Shared {
            source: Mutex::new(Source { reader: &mut input.reader, failure: None }),
            queue: Mutex::new(Queue::new(BATCHES_PER_THREAD * threads)),
            changed: Condvar::new(),
            work,
        };
        let mut lead = || {
            shared.lead(|output, bytes_read| {
                listener.progress(bytes_read, input.size);
                emit(output, listener)?;
                if listener.should_stop() { Err(FileError::Stopped) } else { Ok(()) }
            })
        };
        let outcome = match &self.helpers {
            None => lead(),
            Some(pool) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| shared.help());
                lead()
            }),
        };
        let failure = lock(&shared.source).failure.take();
        listener.end_progress();
        outcome.map(|()| failure)
    }
}

struct Shared<'a, O, W> {
    /// Whoever holds both locks takes this one first.
    source: Mutex<Source<'a>>,
    queue: Mutex<Queue<O>>,
    changed: Condvar,
    work: W,
}

struct Source<'a> {
    reader: &'a mut Reader,
    failure: Option<weakly_io::Error>,
}

/// The batches that have been read and not yet handed back.
struct Queue<O> {
    /// Each one's bytes of input and, once it is done, its output.
    batches: VecDeque<(usize, Option<O>)>,
    handed_back: usize,
    capacity: usize,
    bytes_read: u64,
    /// No more is to be read.
    has_ended: bool,
    has_panicked: bool,
}

impl<O> Queue<O> {
    fn new(capacity: usize) -> Self {
        let batches = VecDeque::new();
        Self {
            batches,
            handed_back: 0,
            capacity,
            bytes_read: 0,
            has_ended: false,
            has_panicked: false,
        }
    }

    fn wants_more(&self) -> bool {
        !self.has_ended
            && self.batches.len() < self.capacity
            && self.batches.iter().map(|(bytes, _)| bytes).sum::<usize>() < BYTES_AT_WORK
    }
}

impl<O: Default, W: Fn(&Record, &mut O)> Shared<'_, O, W> {
    fn lead(&self, mut emit: impl FnMut(O, u64) -> Result<()>) -> Result<()> {
        let _leaving = Leaving(self);
        let mut queue = lock(&self.queue);
        while !(queue.has_panicked || queue.has_ended && queue.batches.is_empty()) {
            if let Some((_, Some(output))) = queue.batches.pop_front_if(|(_, done)| done.is_some())
            {
                queue.handed_back += 1;
                let bytes_read = queue.bytes_read;
                drop(queue);
                self.changed.notify_all();
                emit(output, bytes_read)?;
                queue = lock(&self.queue);
            } else {
                queue = self.work_or_wait(queue);
            }
        }
        Ok(())
    }

    fn help(&self) {
        let _leaving = Leaving(self);
        let mut queue = lock(&self.queue);
        while !queue.has_ended {
            queue = self.work_or_wait(queue);
        }
    }

    fn work_or_wait<'q>(&'q self, queue: MutexGuard<'q, Queue<O>>) -> MutexGuard<'q, Queue<O>> {
        if !queue.wants_more() {
            return self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
        drop(queue);
        let done = self.take_batch().map(|(number, records)| {
            let mut output = O::default();
            // They are dropped together, as each drop writes to a count that the reading thread is raising.
            records.iter().for_each(|record| (self.work)(record, &mut output));
            (number, output)
        });
        let mut queue = lock(&self.queue);
        if let Some((number, output)) = done {
            let place = number - queue.handed_back;
            queue.batches[place].1 = Some(output);
        }
        self.changed.notify_all();
        queue
    }

    /// The next batch with its number, unless the queue has filled or ended meanwhile.
    fn take_batch(&self) -> Option<(usize, Vec<Record>)> {
        let mut source = lock(&self.source);
        if !lock(&self.queue).wants_more() {
            return None;
        }
        let (records, bytes) = source.read_batch();
        let mut queue = lock(&self.queue);
        queue.bytes_read = source.reader.bytes_read();
        queue.has_ended |= records.is_empty();
        let number = queue.handed_back + queue.batches.len();
        (!records.is_empty()).then(|| {
            queue.batches.push_back((bytes, None));
            (number, records)
        })
    }
}

impl Source<'_> {
    fn read_batch(&mut self) -> (Vec<Record>, usize) {
        let (mut batch, mut bytes) = (Vec::with_capacity(BATCH_RECORDS), 0);
        while bytes < BATCH_BYTES && batch.len() < BATCH_RECORDS {
            match self.reader.next() {
                Some(Ok(record)) => {
                    bytes += record.byte_len();
                    batch.push(record);
                }
                Some(Err(error)) => self.failure = Some(error),
                None => break,
            }
        }
        (batch, bytes)
    }
}

/// However a thread leaves, no other may be left waiting for it.
struct Leaving<'s, 'a, O, W>(&'s Shared<'a, O, W>);

impl<O, W> Drop for Leaving<'_, '_, O, W> {
    fn drop(&mut self) {
        let mut queue = lock(&self.0.queue);
        queue.has_ended = true;
        queue.has_panicked |= std::thread::panicking();
        self.0.changed.notify_all();
    }
}

/// The pool passes a panic on, once every thread has left.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
