//! Slow checks on both cores.

use std::sync::Mutex;

/// `work` on each item, two at a time, with the results in order.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let queue = Mutex::new(items.iter().enumerate());
    let worker = || {
        let jobs = std::iter::from_fn(|| queue.lock().unwrap().next());
        Vec::from_iter(jobs.map(|(index, item)| (index, work(item))))
    };
    let mut results = std::thread::scope(|scope| {
        let other = scope.spawn(worker);
        let mut results = worker();
        results.extend(other.join().unwrap());
        results
    });
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
