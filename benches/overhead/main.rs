//! The time that Viewfinder and the Khronos layer add to valid calls. docs/performance.md describes the method.
//!
//! `cargo bench` measures. `cargo test --benches` runs a few rounds, to show that the benchmark still works.

mod contender;
mod gpu;
mod statistics;
mod verify;
mod workloads;

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use contender::{Contender, Loader};
use gpu::Gpu;
use statistics::{Estimate, median};
use workloads::Workload;

const MEASURED_ROUNDS: usize = 1000;
/// On a busy machine a workload gets fewer rounds.
const TIME_LIMIT: Duration = Duration::from_secs(20);
const TRIAL_ROUNDS: usize = 4;
/// A round is about this long for every contender, so that all are equally likely to be interrupted.
const ROUND_TIME: Duration = Duration::from_millis(1);

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let measuring = arguments.iter().any(|argument| argument == "--bench");
    let filters: Vec<&String> = arguments.iter().filter(|argument| !argument.starts_with('-')).collect();
    let selected: Vec<&Workload> = workloads::ALL
        .iter()
        .filter(|workload| filters.is_empty() || filters.iter().any(|filter| workload.name.contains(*filter)))
        .collect();
    if selected.is_empty() {
        let names: Vec<&str> = workloads::ALL.iter().map(|workload| workload.name).collect();
        assert!(!measuring, "no workload matches {filters:?}; there are {names:?}");
        return;
    }

    let loader = Loader::open();
    for contender in Contender::ALL {
        verify::contender(&loader, contender);
    }
    if !measuring {
        println!("A trial run: these figures mean nothing. Measure with scripts/bench.");
    }
    for workload in selected {
        let times = measure(&loader, workload, if measuring { MEASURED_ROUNDS } else { TRIAL_ROUNDS });
        print_table(workload, &times);
        let disturbed = workloads::DISTURBED_RUNS.swap(0, Ordering::Relaxed);
        if disturbed > 0 {
            let runs = times.iter().map(Vec::len).sum::<usize>();
            println!("  the machine was busy: in {disturbed} of some {runs} runs the threads did not get a core each");
        }
    }
}

/// Nanoseconds per operation in each round, for each of `Contender::ALL`.
fn measure(loader: &Loader, workload: &Workload, rounds: usize) -> [Vec<f64>; Contender::ALL.len()] {
    let gpus = Contender::ALL.map(|contender| Gpu::new(loader, contender, contender.lightest_settings()));
    let mut runners = gpus.each_ref().map(workload.prepare);
    let batches = runners.each_mut().map(|run| {
        let mut batch = 16;
        while (0..5).any(|_| run(batch) < ROUND_TIME) {
            batch += batch.div_ceil(4);
        }
        batch
    });

    let mut times = Contender::ALL.map(|_| Vec::with_capacity(rounds));
    let mut order: Vec<usize> = (0..runners.len()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let start = Instant::now();
    for _ in (0..rounds).take_while(|&round| round < TRIAL_ROUNDS || start.elapsed() < TIME_LIMIT) {
        // Shuffled, so that nobody always inherits the caches of the same predecessor.
        random.shuffle(&mut order);
        for &index in &order {
            let elapsed = runners[index](batches[index]);
            times[index].push(elapsed.as_nanos() as f64 / batches[index] as f64);
        }
    }

    drop(runners);
    for (gpu, contender) in gpus.iter().zip(Contender::ALL) {
        let messages = gpu.take_messages();
        assert!(messages.is_empty(), "{} finds `{}` invalid: {messages:?}", contender.title(), workload.name);
    }
    times
}

fn print_table(workload: &Workload, times: &[Vec<f64>; Contender::ALL.len()]) {
    let [bare, debian, chromium, ours] = times;
    // Differences within a round cancel the machine's slow drift.
    let added = |times: &[f64]| -> Vec<f64> { times.iter().zip(bare).map(|(time, bare)| time - bare).collect() };

    println!("\n{}: {} ({} rounds)", workload.name, workload.operation, bare.len());
    println!("  {:<28}{:>10}{:>10}   95% interval", "", "total ns", "added ns");
    println!("  {:<28}{:>10.0}", Contender::NoLayer.title(), median(bare));
    for (contender, times) in Contender::ALL.iter().zip(times).skip(1) {
        let Estimate { value, low, high } = Estimate::of_median(&added(times));
        println!("  {:<28}{:>10.0}{value:>10.0}   {low:.0} to {high:.0}", contender.title(), median(times));
    }

    let (debian, chromium) = (added(debian), added(chromium));
    let peer = if median(&debian) < median(&chromium) { debian } else { chromium };
    let Estimate { value, low, high } = Estimate::of_ratio(&added(ours), &peer);
    println!("  ours against the faster peer: {value:.4} = 1/{:.1} ({low:.4} to {high:.4})", value.recip());
}
