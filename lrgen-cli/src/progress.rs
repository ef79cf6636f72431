//! A progress bar on standard error, for work that takes more than a second.
//!
//! Unless standard error is a terminal, nothing here starts a thread or draws.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

/// The bar on the terminal. There is one terminal, and any message has to make way on it.
static CURRENT: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Runs `work` of unknown size.
pub fn during<T>(task: &str, work: impl FnOnce() -> T) -> T {
    counting(task, None, |_| work())
}

/// Runs `work`, which calls its argument after each of `total` pieces.
pub fn counting<T>(task: &str, total: Option<usize>, work: impl FnOnce(&dyn Fn()) -> T) -> T {
    if !io::stderr().is_terminal() || current().is_some() {
        return work(&|| {});
    }
    let bar = hidden_bar(task, total);
    set_current(Some(bar.clone()));
    let result = thread::scope(|scope| {
        let (working, finished) = mpsc::channel::<()>();
        let bar = &bar;
        scope.spawn(move || {
            let waits = |time| finished.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if waits(PATIENCE) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while waits(FRAME) {
                    bar.tick();
                }
            }
        });
        let result = work(&|| bar.inc(1));
        drop(working);
        result
    });
    bar.finish_and_clear();
    set_current(None);
    result
}

/// Runs `print` with the bar out of its way.
pub fn hidden(print: impl FnOnce()) {
    match current() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

fn current() -> Option<ProgressBar> {
    (CURRENT.lock().unwrap_or_else(PoisonError::into_inner)).clone()
}

fn set_current(bar: Option<ProgressBar>) {
    *CURRENT.lock().unwrap_or_else(PoisonError::into_inner) = bar;
}

fn hidden_bar(task: &str, total: Option<usize>) -> ProgressBar {
    const WIDTH: usize = 20;
    let template = match total {
        Some(_) => "[{bar:23}] {msg}: {pos}/{len}, {elapsed}",
        None => "[{spinner}] {msg}, {elapsed}",
    };
    let to_and_fro = (0..WIDTH).chain((1..=WIDTH).rev());
    let frames: Vec<_> = to_and_fro
        .map(|at| format!("{}<=>{}", " ".repeat(at), " ".repeat(WIDTH - at)))
        .collect();
    let style = ProgressStyle::with_template(template)
        .expect("the template is well formed")
        .progress_chars("=> ")
        .tick_strings(&Vec::from_iter(frames.iter().map(String::as_str)));
    ProgressBar::with_draw_target(total.map(|n| n as u64), ProgressDrawTarget::hidden())
        .with_style(style)
        .with_message(task.to_owned())
}
