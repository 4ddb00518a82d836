//! Work on many threads whose results arrive in order.
//!
//! The calling thread reads the items into a queue, and the workers take them from it. The calling
//! thread then collects the results in the order of the items, so the outcome, the first error
//! included, is the same as with one thread. At most two items for each worker are in flight.

use std::collections::{BTreeMap, VecDeque};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Barrier, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::Result;

use super::memory::thread_builder;

/// About the memory that one worker's items and results take, if each stands for `block_size` bytes
/// of a file. Under a cap on memory, a worker is started only if this much is free for it and for
/// each worker before it.
fn room_per_worker(block_size: usize) -> usize {
    (24 << 20) + 8 * block_size
}

/// Passes `work(item)` to `sink` for each of `items`, in order. By default there is one worker for
/// each core. If memory allows fewer, those do the work, and if it allows none, the calling thread
/// does.
pub fn map_in_order<T: Send, U: Send>(
    threads: Option<NonZeroUsize>,
    block_size: usize,
    items: impl Iterator<Item = Result<T>>,
    work: impl Fn(T) -> Result<U> + Sync,
    mut sink: impl FnMut(U) -> Result<()>,
) -> Result<()> {
    let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    // Nothing is read after an error, which takes its turn among the results like any other.
    let mut items = until_error(items).peekable();
    let (queue, started) = (Queue::new(), Barrier::new(2));
    thread::scope(|scope| {
        let _close = CloseOnDrop(&queue);
        // All workers are started before any gets work, so that no worker takes the memory which
        // `thread_builder` has just found free for the next. One item is read for each worker, so
        // that a short input starts no more workers than it has items.
        let mut first_items: Vec<Result<T>> = Vec::new();
        while threads > 1 && first_items.len() < threads && items.peek().is_some() {
            let room = room_per_worker(block_size).saturating_mul(first_items.len() + 1);
            let serve = || {
                started.wait();
                queue.serve(&work);
            };
            if thread_builder(room).is_none_or(|it| it.spawn_scoped(scope, serve).is_err()) {
                break;
            }
            started.wait();
            first_items.extend(items.next());
        }
        let workers = first_items.len();
        if workers == 0 {
            return items.try_for_each(|item| sink(work(item?)?));
        }
        let (mut sent, mut collected) = (0, 0);
        for item in first_items.into_iter().chain(items) {
            queue.give(sent, item);
            sent += 1;
            if sent - collected == 2 * workers {
                sink(queue.collect(collected)?)?;
                collected += 1;
            }
        }
        (collected..sent).try_for_each(|index| sink(queue.collect(index)?))
    })
}

/// `items` up to and including the first error.
fn until_error<T>(mut items: impl Iterator<Item = Result<T>>) -> impl Iterator<Item = Result<T>> {
    let mut ended = false;
    std::iter::from_fn(move || {
        let item = if ended { None } else { items.next() };
        ended = !matches!(item, Some(Ok(_)));
        item
    })
}

/// The items that wait for a worker, and the results that wait for their turn.
///
/// The standard channels would do, but their first use on a thread registers a destructor, and
/// glibc aborts if it has no memory for that.
struct Queue<T, U> {
    state: Mutex<QueueState<T, U>>,
    item_given: Condvar,
    result_ready: Condvar,
}

struct QueueState<T, U> {
    items: VecDeque<(usize, Result<T>)>,
    /// By the index of the item. The outer error is a panic, which the collector passes on.
    results: BTreeMap<usize, thread::Result<Result<U>>>,
    closed: bool,
}

impl<T, U> Queue<T, U> {
    fn new() -> Self {
        let state = QueueState { items: VecDeque::new(), results: BTreeMap::new(), closed: false };
        Self { state: Mutex::new(state), item_given: Condvar::new(), result_ready: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, QueueState<T, U>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn give(&self, index: usize, item: Result<T>) {
        self.lock().items.push_back((index, item));
        self.item_given.notify_one();
    }

    /// Works on items until the queue is closed.
    fn serve(&self, work: impl Fn(T) -> Result<U>) {
        let mut state = self.lock();
        while !state.closed {
            let Some((index, item)) = state.items.pop_front() else {
                state = self.item_given.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(state);
            let result = catch_unwind(AssertUnwindSafe(|| work(item?)));
            state = self.lock();
            state.results.insert(index, result);
            self.result_ready.notify_one();
        }
    }

    /// Waits for the result of item `index`.
    fn collect(&self, index: usize) -> Result<U> {
        let mut state = self.lock();
        loop {
            if let Some(result) = state.results.remove(&index) {
                drop(state);
                return result.unwrap_or_else(|panic| resume_unwind(panic));
            }
            state = self.result_ready.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

/// Closes the queue when the calling thread leaves, even by an error or a panic. The workers then
/// end; otherwise the scope would wait for them for ever.
struct CloseOnDrop<'a, T, U>(&'a Queue<T, U>);

impl<T, U> Drop for CloseOnDrop<'_, T, U> {
    fn drop(&mut self) {
        self.0.lock().closed = true;
        self.0.item_given.notify_all();
    }
}
