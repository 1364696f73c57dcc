//! Runs a program with and without the layer, and compares.

use std::env;
use std::process::{Command, ExitStatus};

use crate::display::Display;
use crate::environment::{self, KHRONOS_LAYER, OUR_LAYER};
use crate::probe;

/// Only a hung program comes near it.
const TIME_LIMIT: &str = "180s";

pub struct Program<'a> {
    /// Split at white space.
    pub command: &'a str,
    pub variables: &'a [(&'a str, &'a str)],
    /// The program's real mistakes, which docs/contributing/testing.md explains. The Khronos layer must report them too.
    pub mistakes: &'a [&'a str],
}

struct Run {
    status: ExitStatus,
    stdout: String,
    stderr: String,
}

impl Run {
    /// Each finding's id, and its text.
    fn findings(&self) -> impl Iterator<Item = (&str, &str)> {
        let starts = ["error[", "warning["].into_iter().flat_map(|start| self.stderr.split(start).skip(1));
        starts.filter_map(|text| text.split_once("]: ")).filter(|(id, _)| !id.contains(char::is_whitespace))
    }
}

impl Program<'_> {
    /// Returns what the program prints, which is the same with and without the layer.
    pub fn check(&self) -> String {
        let display = Display::start();
        let alone = self.run(&display, &[]);
        assert!(alone.status.success(), "without the layer: {}\n{}{}", alone.status, alone.stdout, alone.stderr);

        let checked = self.run(&display, &[OUR_LAYER]);
        assert_eq!(checked.status, alone.status, "{}", checked.stderr);
        assert_eq!(checked.stdout, alone.stdout);
        assert!(checked.findings().all(|(id, _)| self.mistakes.contains(&id)), "a false alarm:\n{}", checked.stderr);
        assert!(!checked.stderr.contains("panicked"), "{}", checked.stderr);
        if checked.findings().next().is_some() {
            let Run { stdout, stderr, .. } = self.run(&display, &[KHRONOS_LAYER]);
            let is_confirmed = |id| stdout.contains(id) || stderr.contains(id);
            assert!(checked.findings().all(|(id, _)| is_confirmed(id)), "not confirmed:\n{}", checked.stderr);
        }

        let probed = self.run(&display, &[probe::LAYER, OUR_LAYER]);
        let image = probed.stderr.lines().find_map(|line| line.strip_prefix(probe::PREFIX));
        let image = image.unwrap_or_else(|| panic!("the probe saw no image:\n{}", probed.stderr));
        assert!(
            probed.findings().any(|(id, text)| id == probe::VUID && text.contains(&format!("= {image} "))),
            "the layer did not see {image}:\n{}",
            probed.stderr
        );
        alone.stdout
    }

    fn run(&self, display: &Display, layers: &[&str]) -> Run {
        let mut command = Command::new("timeout");
        for (name, _) in env::vars_os().filter(|(name, _)| environment::steers_vulkan(&name.to_string_lossy())) {
            command.env_remove(name);
        }
        let output = command
            .args(["--kill-after=5s", TIME_LIMIT])
            .args(self.command.split_whitespace())
            .envs(environment::variables())
            .env("VK_ICD_FILENAMES", environment::lavapipe_manifest())
            // Some loaders order layers as they find them, not as they are named.
            .env("VK_LAYER_PATH", env::join_paths([probe::folder(), environment::layer_folder()]).unwrap())
            .env("VK_INSTANCE_LAYERS", layers.join(":"))
            .env("DISPLAY", &display.name)
            .env_remove("WAYLAND_DISPLAY")
            .envs(self.variables.iter().copied())
            .output()
            .expect("timeout runs");
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { status: output.status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}
