//! Work on many threads whose results arrive in order.
//!
//! Item `i` goes to thread `i % threads`, and results are collected in the same rotation. So the
//! outcome, the first error included, is that of one thread. Two items a thread are in flight.

use std::num::NonZeroUsize;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use anyhow::{Context, Result};

/// Passes `work(item)` to `sink` for each of `items`, on one thread a core by default.
pub fn map_in_order<T: Send, U: Send>(
    threads: Option<NonZeroUsize>,
    items: impl Iterator<Item = Result<T>>,
    work: impl Fn(T) -> Result<U> + Sync,
    mut sink: impl FnMut(U) -> Result<()>,
) -> Result<()> {
    let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    let work = &work;
    thread::scope(|scope| {
        let mut lanes: Vec<(Sender<T>, Receiver<Result<U>>)> = Vec::new();
        let mut collect = |results: &Receiver<Result<U>>| sink(results.recv()??);
        let (mut sent, mut collected) = (0, 0);
        let mut reading = Ok(());
        for item in items {
            let item = match item {
                Ok(item) => item,
                Err(error) => {
                    reading = Err(error);
                    break;
                }
            };
            if lanes.len() < threads {
                let ((give, take), (answer, results)) = (channel(), channel());
                let serve = move || take.iter().all(|item| answer.send(work(item)).is_ok());
                thread::Builder::new()
                    .spawn_scoped(scope, serve)
                    .context("cannot start a thread; ask for fewer with --threads")?;
                lanes.push((give, results));
            }
            if (sent - collected) / 2 == threads {
                collect(&lanes[collected % threads].1)?;
                collected += 1;
            }
            lanes[sent % threads].0.send(item).ok().context("a thread has stopped")?;
            sent += 1;
        }
        (collected..sent).try_for_each(|index| collect(&lanes[index % threads].1))?;
        reading
    })
}
