//! Work over a range of sizes on several threads, delivered in order.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::settings::Settings;

/// How far each thread may run ahead of a slow size. It bounds the results held in memory.
const AHEAD_PER_THREAD: usize = 64;
const CANCEL_POLL: Duration = Duration::from_millis(50);

/// Runs `job` on every size, and hands the results to `consume` in order, on the calling thread.
/// The first error from either ends the work.
pub fn in_order<T: Send, E: From<Error>>(
    sizes: RangeInclusive<usize>,
    settings: &Settings,
    job: impl Fn(usize, &Settings) -> Result<T> + Sync,
    mut consume: impl FnMut(T) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let (first, total) = (*sizes.start(), sizes.clone().count());
    let threads = settings.threads().min(total);
    let report = |size: usize| settings.watch().report("sizes", size - first, total);
    if threads <= 1 {
        let inner = if total == 1 { settings.clone() } else { settings.silent() };
        return sizes.into_iter().try_for_each(|size| {
            report(size)?;
            consume(job(size, &inner)?)
        });
    }
    let stop = Arc::new(AtomicBool::new(false));
    let inner = settings.silent().with_cancel_flag(stop.clone());
    let (order, orders) = channel();
    let orders = Mutex::new(orders);
    std::thread::scope(|scope| {
        // Owned here, so that leaving this closure in any way releases the workers.
        let order = order;
        let (deliver, results) = channel();
        for _ in 0..threads {
            let (deliver, orders, job, inner) = (deliver.clone(), &orders, &job, &inner);
            let next = move || orders.lock().ok()?.recv().ok().filter(|_| inner.watch().check().is_ok());
            scope.spawn(move || {
                while let Some(size) = next() {
                    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| job(size, inner)));
                    deliver.send((size, outcome)).ok();
                }
            });
        }
        let mut waiting = sizes.clone();
        let mut early = BTreeMap::new();
        waiting.by_ref().take(threads * AHEAD_PER_THREAD).for_each(|size| _ = order.send(size));
        let outcome = sizes.into_iter().try_for_each(|size| {
            let finished = loop {
                report(size)?;
                if let Some(finished) = early.remove(&size) {
                    break finished;
                }
                match results.recv_timeout(CANCEL_POLL) {
                    Ok((size, finished)) => _ = early.insert(size, finished),
                    Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => {}
                }
            };
            waiting.next().map(|size| order.send(size));
            consume(finished.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)
        });
        stop.store(true, Ordering::Relaxed);
        outcome
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    fn squares(settings: &Settings, failing: usize) -> (Vec<usize>, Result<()>) {
        let mut seen = Vec::new();
        let job =
            |size, _: &Settings| if size == failing { Err(Error::limit("too far")) } else { Ok(size * size) };
        let outcome = in_order(1..=1000, settings, job, |square| {
            seen.push(square);
            Ok(())
        });
        (seen, outcome)
    }

    #[test]
    fn results_come_in_order_up_to_the_first_error() {
        for threads in [1, 2, 5] {
            let settings = Settings::default().with_threads(threads).unwrap();
            assert_eq!(squares(&settings, 0), ((1..=1000).map(|n| n * n).collect(), Ok(())));
            assert_eq!(squares(&settings, 4), (vec![1, 4, 9], Err(Error::limit("too far"))));
        }
    }

    #[test]
    fn a_cancelled_run_delivers_nothing() {
        let settings =
            Settings::default().with_cancel_flag(Arc::new(AtomicBool::new(true))).with_threads(3).unwrap();
        let (seen, outcome) = squares(&settings, 0);
        assert_eq!((seen.len(), outcome.unwrap_err().kind()), (0, ErrorKind::Cancelled));
    }
}
