//! The time and memory that Viewfinder and the Khronos layer add. docs/contributing/benchmarking.md describes the method.
//!
//! `cargo bench` measures. `cargo test --benches` runs a few rounds, to show that the benchmark still works.

mod contender;
mod footprint;
mod gpu;
mod options;
mod program;
#[allow(dead_code, reason = "the benchmark assembles nothing")]
#[path = "../../tests/support/spirv.rs"]
mod spirv;
mod statistics;
mod verify;
mod workloads;

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use contender::{Contender, Loader};
use gpu::Gpu;
use options::{MIN_ROUNDS, is_measuring, is_selected};
use statistics::{Estimate, median};
use workloads::Workload;

/// On a busy machine a workload gets fewer rounds.
const TIME_LIMIT: Duration = Duration::from_secs(20);
/// A round is about this long for every contender, so that all are equally likely to be interrupted.
const ROUND_TIME: Duration = Duration::from_millis(1);

fn main() {
    if let Some(request) = std::env::var_os(footprint::REQUEST) {
        return footprint::answer(request.to_str().unwrap());
    }
    let selected: Vec<&Workload> = workloads::ALL.iter().filter(|workload| is_selected(workload.name)).collect();
    let sizes: Vec<_> = footprint::ALL.iter().filter(|(name, _)| is_selected(name)).collect();
    if selected.is_empty() && sizes.is_empty() && !is_selected(program::NAME) {
        let names = workloads::ALL.iter().map(|workload| workload.name).chain(footprint::ALL.map(|(name, _)| name));
        assert!(!is_measuring(), "no workload matches; there are {:?}", Vec::from_iter(names.chain([program::NAME])));
        return;
    }

    let loader = Loader::open();
    for contender in Contender::ALL {
        verify::contender(&loader, contender);
    }
    if !is_measuring() {
        println!("A trial run: these figures mean nothing. Measure with scripts/bench.");
    }
    // These come first, while this process is small.
    for (name, report) in sizes {
        print!("\n{name}: ");
        report();
    }
    for workload in selected {
        let times = measure(&loader, workload, options::rounds());
        print_table(workload.name, workload.operation, &times);
        let disturbed = workloads::DISTURBED_RUNS.swap(0, Ordering::Relaxed);
        if disturbed > 0 {
            let runs = times.iter().map(Vec::len).sum::<usize>();
            println!("  the machine was busy: in {disturbed} of some {runs} runs the threads did not get a core each");
        }
    }
    if is_selected(program::NAME) {
        print_table(program::NAME, program::OPERATION, &program::measure());
    }
}

/// Nanoseconds per operation in each round, for each of `Contender::ALL`.
fn measure(loader: &Loader, workload: &Workload, rounds: usize) -> [Vec<f64>; Contender::ALL.len()] {
    let gpus = Contender::ALL.map(|contender| Gpu::new(&loader.entry, contender, contender.lightest_settings()));
    let mut runners = gpus.each_ref().map(workload.prepare);
    let batches = runners.each_mut().map(|run| {
        let mut batch: usize = 1;
        while (0..5).any(|_| run(batch) < ROUND_TIME) {
            batch += batch.div_ceil(4);
        }
        batch
    });

    let mut times = Contender::ALL.map(|_| Vec::with_capacity(rounds));
    let mut order: Vec<usize> = (0..runners.len()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let start = Instant::now();
    for _ in (0..rounds).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < TIME_LIMIT) {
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

fn print_table(name: &str, operation: &str, times: &[Vec<f64>; Contender::ALL.len()]) {
    let [bare, debian, chromium, ours] = times;
    // Differences within a round cancel the machine's slow drift.
    let added = |times: &[f64]| -> Vec<f64> { times.iter().zip(bare).map(|(time, bare)| time - bare).collect() };

    println!("\n{name}: {operation} ({} rounds)", bare.len());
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
