//! What the Rust contenders share; `bison/harness.h` is the same in C.
//!
//! A contender is run as `program MODE INPUT RUNS`. For each run it prints the CPU time in
//! nanoseconds and a result, which the runner compares with the other contenders'.
//!
//! A file of tokens holds a 16-bit kind for each, and a zero after each sentence. A token's value
//! is its index in the file.

pub mod json;

use std::hint::black_box;
use std::ops::Range;

use cpu_time::ThreadTime;

pub struct Job {
    pub mode: String,
    pub runs: usize,
    input: Vec<u8>,
}

impl Job {
    pub fn from_arguments() -> Self {
        let arguments = Vec::from_iter(std::env::args().skip(1));
        let [mode, input, runs] = arguments.try_into().expect("MODE INPUT RUNS");
        Self {
            mode,
            runs: runs.parse().expect("a number of runs"),
            input: std::fs::read(input).expect("an input file"),
        }
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.input).expect("UTF-8 input")
    }

    /// The input's sentences, each token made from its kind and value.
    pub fn sentences<T>(&self, token: impl Fn(u16, u64) -> T) -> Vec<Vec<T>> {
        let (mut sentences, mut sentence) = (Vec::new(), Vec::new());
        for (value, &bytes) in (0..).zip(self.input.as_chunks().0) {
            match u16::from_ne_bytes(bytes) {
                0 => sentences.push(sentence.drain(..).collect()),
                kind => sentence.push(token(kind, value)),
            }
        }
        sentences
    }

    /// Times each run of `work`. Making its result into a number, and dropping it, is not timed.
    pub fn time<R>(&self, mut work: impl FnMut() -> R, digest: impl Fn(R) -> u64) {
        for _ in 0..self.runs {
            let start = ThreadTime::now();
            let result = black_box(work());
            let time = start.elapsed();
            println!("{} {}", time.as_nanos(), digest(result));
        }
    }

    /// Times runs over all the sentences.
    pub fn time_all<S>(&self, sentences: &[S], mut parse: impl FnMut(&S) -> u64) {
        let work = || black_box(sentences).iter().map(&mut parse).fold(0, mix);
        self.time(work, |result| result);
    }

    /// Times the runs over each sentence apart. The result is the number of errors, or zero if the
    /// parser gave up before the end.
    pub fn time_repairs<S>(&self, sentences: &[S], parse: impl Fn(&S) -> (bool, usize)) {
        // A parser may have tables to decode on its first call.
        parse(&sentences[0]);
        for sentence in sentences {
            self.time(
                || parse(sentence),
                |(finished, errors)| if finished { errors as u64 } else { 0 },
            );
        }
    }
}

/// Adds a number to a checksum.
#[inline]
pub fn mix(checksum: u64, number: u64) -> u64 {
    checksum.wrapping_mul(31).wrapping_add(number)
}

/// Adds a scanned token to a checksum. Kinds count from zero.
#[inline]
pub fn mix_token(checksum: u64, kind: u64, span: Range<usize>) -> u64 {
    mix(
        checksum,
        kind + ((span.start as u64) << 8) + ((span.end as u64) << 36),
    )
}
