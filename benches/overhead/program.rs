//! What a layer adds to a whole program: glmark2, through Zink, on lavapipe.

use std::process::Command;

use crate::contender::Contender;
use crate::options::is_measuring;

pub const NAME: &str = "glmark2";
pub const OPERATION: &str = "draw a frame of glmark2 through Zink";
const ROUNDS: usize = 15;
const SCENES: [&str; 4] = ["build", "texture", "desktop:effect=blur", "shadow"];

/// Nanoseconds for a frame in each round, for each of `Contender::ALL`.
pub fn measure() -> [Vec<f64>; Contender::ALL.len()] {
    let (rounds, frames) = if is_measuring() { (ROUNDS, 100) } else { (1, 2) };
    let mut times = Contender::ALL.map(|_| Vec::new());
    for round in 0..rounds {
        // Each takes its turn at going first.
        for index in (0..times.len()).map(|turn| (round + turn) % Contender::ALL.len()) {
            times[index].push(frame_time(Contender::ALL[index], frames));
        }
    }
    times
}

/// The mean over the scenes.
fn frame_time(contender: Contender, frames: usize) -> f64 {
    let layer = contender.layer_name().unwrap_or_default().to_str().unwrap();
    let mut command = Command::new("xvfb-run");
    // A small picture keeps the software rasteriser from hiding the layer.
    command.args(["--auto-servernum", "glmark2", "--off-screen", "--size", "64x64"]);
    command.args(SCENES.iter().flat_map(|scene| ["-b".into(), format!("{scene}:nframes={frames}")]));
    command.env_remove("VK_DRIVER_FILES").envs([
        ("LIBGL_ALWAYS_SOFTWARE", "1"),
        ("MESA_LOADER_DRIVER_OVERRIDE", "zink"),
        ("GALLIUM_DRIVER", "zink"),
        ("VK_INSTANCE_LAYERS", layer),
        (
            "VK_LAYER_DISABLES",
            "VK_VALIDATION_FEATURE_DISABLE_THREAD_SAFETY_EXT:VK_VALIDATION_FEATURE_DISABLE_UNIQUE_HANDLES_EXT",
        ),
        ("VK_LOADER_DEBUG", "layer"),
    ]);
    let output = command.output().expect("xvfb-run is missing; run scripts/bench");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && stdout.contains("zink"), "{}: {stdout}{stderr}", contender.title());
    let is_inserted = stderr.lines().any(|line| line.contains("Insert instance layer") && line.contains(layer));
    assert_eq!(is_inserted, !layer.is_empty(), "{}: {stderr}", contender.title());
    let milliseconds =
        stdout.lines().filter_map(|line| line.split_once("FrameTime: ")?.1.strip_suffix(" ms")?.parse().ok());
    let milliseconds: Vec<f64> = milliseconds.collect();
    assert_eq!(milliseconds.len(), SCENES.len(), "{stdout}");
    milliseconds.iter().sum::<f64>() * 1e6 / SCENES.len() as f64
}
