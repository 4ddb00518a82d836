//! Timing one step of a measurement.

use anyhow::Result;

use crate::system::clock;

/// A step is repeated, and its best time kept, until it has run this often or for this long.
const ROUNDS: usize = 5;
const ENOUGH_SECONDS: f64 = 0.1;

/// What `step` gives, and the least time that it took in several rounds.
pub fn best_time<T, E: Into<anyhow::Error>>(
    mut step: impl FnMut() -> Result<T, E>,
) -> Result<(T, f64)> {
    let (mut best, mut spent, mut rounds) = (f64::INFINITY, 0.0, 0);
    loop {
        let (result, seconds) = time(&mut step)?;
        (best, spent, rounds) = (best.min(seconds), spent + seconds, rounds + 1);
        if rounds == ROUNDS || spent >= ENOUGH_SECONDS {
            return Ok((result, best));
        }
    }
}

/// What `step` gives, and the time that it took. The time is above 0, so that it has a logarithm.
fn time<T, E: Into<anyhow::Error>>(step: impl FnOnce() -> Result<T, E>) -> Result<(T, f64)> {
    let start = clock();
    let result = step().map_err(Into::into)?;
    Ok((result, (clock() - start).max(1e-9)))
}
