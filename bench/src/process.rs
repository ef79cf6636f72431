//! Running other programs, and what they cost.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::bench::Bench;

/// Runs a command that must succeed, and returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    let result = (command.output()).with_context(|| format!("cannot run {command:?}"))?;
    let errors = String::from_utf8_lossy(&result.stderr);
    ensure!(result.status.success(), "{command:?} failed:\n{errors}");
    Ok(String::from_utf8(result.stdout)?)
}

/// What a process and its children used.
#[derive(Clone, Copy)]
pub struct Cost {
    /// CPU time, user and system.
    pub seconds: f64,
    /// The peak resident memory of the largest process.
    pub bytes: f64,
}

/// Runs a command that must succeed, and returns its cost.
pub fn cost(bench: &Bench, command: &Command) -> Result<Cost> {
    Ok(cost_and_log(bench, command, 0)?.0)
}

/// Runs a command that must exit with `code`, and returns its cost and all that it printed.
///
/// GNU time takes the peak, since a direct child would inherit ours. Its clock is too coarse.
pub fn cost_and_log(bench: &Bench, command: &Command, code: i32) -> Result<(Cost, String)> {
    let folder = bench.folder("process")?;
    let (peak, log) = (folder.join("peak"), folder.join("log"));
    let mut timed = Command::new("time");
    timed
        .args(["--quiet", "--format=%M", "--output"])
        .arg(&peak);
    timed.arg(command.get_program()).args(command.get_args());
    timed.envs((command.get_envs()).filter_map(|(name, value)| Some((name, value?))));
    timed.current_dir(command.get_current_dir().unwrap_or(&folder));
    let file = File::create(&log)?;
    timed
        .stdin(Stdio::null())
        .stdout(file.try_clone()?)
        .stderr(file);

    let used = timed.spawn().context("cannot run GNU time")?.wait4()?;
    let log = fs::read_to_string(log)?;
    ensure!(
        used.status.code() == Some(code),
        "{command:?} ended with {}:\n{log}",
        used.status
    );
    let cost = Cost {
        seconds: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        bytes: fs::read_to_string(peak)?.trim().parse::<f64>()? * 1024.0,
    };
    Ok((cost, log))
}

/// A program that times itself on an input, as `contenders/harness` describes.
#[derive(Clone)]
pub struct Job {
    program: PathBuf,
    mode: String,
    input: PathBuf,
}

/// One line of a job's output.
#[derive(Clone, Copy)]
pub struct Timing {
    pub seconds: f64,
    pub result: u64,
}

impl Job {
    pub fn new(program: &Path, mode: &str, input: &Path) -> Self {
        Self {
            program: program.to_owned(),
            mode: mode.to_owned(),
            input: input.to_owned(),
        }
    }

    pub fn in_mode(&self, mode: &str) -> Self {
        Self {
            mode: mode.to_owned(),
            ..self.clone()
        }
    }

    pub fn command(&self, runs: usize) -> Command {
        let mut command = Command::new(&self.program);
        command
            .arg(&self.mode)
            .arg(&self.input)
            .arg(runs.to_string());
        command
    }

    pub fn timings(&self, runs: usize) -> Result<Vec<Timing>> {
        let timing = |line: &str| {
            let (nanoseconds, result) = line.split_once(' ')?;
            Some(Timing {
                seconds: nanoseconds.parse::<f64>().ok()? / 1e9,
                result: result.parse().ok()?,
            })
        };
        let text = output(&mut self.command(runs))?;
        let timings: Option<Vec<_>> = text.lines().map(timing).collect();
        (timings.filter(|timings| !timings.is_empty()))
            .with_context(|| format!("{self} printed {text:?}"))
    }
}

impl std::fmt::Display for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{} {}`", self.program.display(), self.mode)
    }
}
