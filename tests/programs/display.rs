//! An X server for one test.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

pub struct Display {
    server: Child,
    /// The value for `DISPLAY`.
    pub name: String,
}

impl Display {
    pub fn start() -> Self {
        // The server picks a free number, and prints it once it accepts clients.
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-noreset"])
            .stdout(Stdio::piped())
            // It complains of each number that it finds taken.
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is missing: install xvfb");
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let display = Self { server, name: format!(":{}", number.trim()) };
        assert!(!number.is_empty(), "Xvfb did not start");
        display
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        // SAFETY: the child has not been waited for, so the id is still its own. SIGTERM lets it remove its socket.
        unsafe { libc::kill(self.server.id() as libc::pid_t, libc::SIGTERM) };
        let _ = self.server.wait();
    }
}
