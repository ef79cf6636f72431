//! The times that `--timings` shows.

use std::time::{Duration, Instant};

/// Times stages that run one after another, starting when it is made.
#[derive(Debug)]
pub struct Stopwatch {
    lap_start: Instant,
    laps: Vec<(&'static str, Duration)>,
}

impl Default for Stopwatch {
    fn default() -> Self {
        Self {
            lap_start: Instant::now(),
            laps: Vec::new(),
        }
    }
}

impl Stopwatch {
    /// Ends the stage of this name, and starts the next.
    pub(super) fn lap(&mut self, stage: &'static str) {
        let start = std::mem::replace(&mut self.lap_start, Instant::now());
        self.laps.push((stage, self.lap_start - start));
    }

    /// Each stage that ended, with its time.
    pub fn laps(&self) -> &[(&'static str, Duration)] {
        &self.laps
    }
}
