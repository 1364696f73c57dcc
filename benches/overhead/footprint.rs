//! The room that a layer takes: in memory for each live image, and on disk.

use std::process::Command;
use std::{env, fs};

use crate::contender::{Contender, Loader};
use crate::gpu::Gpu;
use crate::options::population;

/// Tells a child process which contender and how many images to measure.
pub const REQUEST: &str = "VIEWFINDER_BENCH_MEMORY";

pub const ALL: [(&str, fn()); 3] = [
    ("file-size", file_sizes),
    ("memory-hundred-thousand", || memory(population(100_000))),
    ("memory-million", || memory(population(1_000_000))),
];

fn file_sizes() {
    println!("the library's file");
    let size = |contender: Contender| contender.library().map_or(0, |path| fs::metadata(path).unwrap().len());
    print_added(Contender::ALL.map(|contender| size(contender) as f64));
}

/// Each contender gets a process of its own, so that none reuses what another has freed.
fn memory(images: usize) {
    println!("resident memory for each of {images} live images with a view and a layout");
    print_added(std::array::from_fn(|index| {
        let child = Command::new(env::current_exe().unwrap())
            .args(env::args().skip(1))
            .env(REQUEST, format!("{index} {images}"))
            .output()
            .unwrap();
        assert!(child.status.success(), "{}: {}", child.status, String::from_utf8_lossy(&child.stderr));
        String::from_utf8_lossy(&child.stdout).trim().parse::<f64>().unwrap() / images as f64
    }));
}

/// Prints by how many bytes the requested images grow this process.
pub fn answer(request: &str) {
    let (index, images) = request.split_once(' ').unwrap();
    let contender = Contender::ALL[index.parse::<usize>().unwrap()];
    let loader = Loader::open();
    let gpu = Gpu::new(&loader.entry, contender, contender.lightest_settings());
    let before = resident_bytes();
    gpu.populate(images.parse().unwrap(), 0);
    println!("{}", resident_bytes() - before);
    assert_eq!(gpu.take_messages(), [""; 0]);
}

/// Leaves out the libraries' code, which is paged in as it is first used.
fn resident_bytes() -> i64 {
    let status = fs::read_to_string("/proc/self/smaps_rollup").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("Anonymous:")).unwrap();
    1024 * line.trim_end_matches("kB").trim().parse::<i64>().unwrap()
}

fn print_added(bytes: [f64; Contender::ALL.len()]) {
    let [bare, debian, chromium, ours] = bytes;
    println!("  {:<28}{:>12}{:>12}", "", "total bytes", "added");
    for (contender, total) in Contender::ALL.iter().zip(bytes) {
        println!("  {:<28}{total:>12.0}{:>12.0}", contender.title(), total - bare);
    }
    let ratio = (ours - bare) / (debian.min(chromium) - bare);
    println!("  ours against the smaller peer: {ratio:.4} = 1/{:.1}", ratio.recip());
}
