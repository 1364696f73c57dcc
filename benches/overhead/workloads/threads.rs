//! Timing work on several threads at once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::{Runner, time};

/// Runs each operation on a thread of its own, all at once. The time runs from the first start to the last end.
///
/// Threads that take turns on one core do not contend, so a run in which they did not overlap is repeated.
pub fn on_threads<'gpu, const N: usize>(mut operations: [impl FnMut() + Send + 'gpu; N]) -> Runner<'gpu> {
    Box::new(move |count| {
        let mut shortest = Duration::MAX;
        for _ in 0..MAX_ATTEMPTS {
            let spans = run_together(&mut operations, count);
            let starts = spans.each_ref().map(|span| span.start);
            let (first_start, last_start) = (*starts.iter().min().unwrap(), *starts.iter().max().unwrap());
            let elapsed = spans.iter().map(|span| span.end).max().unwrap() - first_start;
            if last_start - first_start < MAX_START_GAP && spans.iter().all(|span| !span.preempted) {
                return elapsed;
            }
            shortest = shortest.min(elapsed);
        }
        DISTURBED_RUNS.fetch_add(1, Ordering::Relaxed);
        shortest
    })
}

const MAX_ATTEMPTS: usize = 10;
const MAX_START_GAP: Duration = Duration::from_micros(50);

/// Counts the runs whose threads never had a core each.
pub static DISTURBED_RUNS: AtomicUsize = AtomicUsize::new(0);

struct Span {
    start: Instant,
    end: Instant,
    preempted: bool,
}

fn run_together<const N: usize>(operations: &mut [impl FnMut() + Send; N], count: usize) -> [Span; N] {
    let (next_core, ready) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let run = |operation| {
        pin_to_core(next_core.fetch_add(1, Ordering::Relaxed));
        // Waking from a sleeping barrier can take as long as a round.
        ready.fetch_add(1, Ordering::Relaxed);
        while ready.load(Ordering::Relaxed) < N {
            thread::yield_now();
        }
        let (before, start) = (preemptions(), Instant::now());
        let end = start + time(count, operation);
        Span { start, end, preempted: preemptions() > before }
    };
    thread::scope(|scope| {
        operations.each_mut().map(|operation| scope.spawn(move || run(operation))).map(|thread| thread.join().unwrap())
    })
}

/// Left alone, the scheduler keeps such short-lived threads on one core.
fn pin_to_core(index: usize) {
    let size = size_of::<libc::cpu_set_t>();
    // SAFETY: a set holds only integers, and the calls get its true size and cores within it.
    unsafe {
        let mut set = std::mem::zeroed();
        assert_eq!(libc::sched_getaffinity(0, size, &mut set), 0);
        let allowed: Vec<usize> = (0..8 * size).filter(|&core| libc::CPU_ISSET(core, &set)).collect();
        libc::CPU_ZERO(&mut set);
        libc::CPU_SET(allowed[index % allowed.len()], &mut set);
        assert_eq!(libc::sched_setaffinity(0, size, &set), 0);
    }
}

/// How often this thread has lost its core. Waiting for a lock does not count.
fn preemptions() -> libc::c_long {
    // SAFETY: the struct holds only integers, and the call fills it.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &mut usage);
        usage.ru_nivcsw
    }
}
