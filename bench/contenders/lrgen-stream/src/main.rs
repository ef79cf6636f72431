//! Many copies of a JSON text, parsed whole or as a stream. The mode is a way and a number of copies,
//! such as `reader:100`.

lrgen_runtime::include_parser!(streamed);
lrgen_runtime::include_parser!(plain);

use std::io::{self, Read};

/// Gives `text` again and again, and so needs no memory for its copies.
struct Copies<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    copies_left: usize,
}

impl Read for Copies<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.copies_left > 0 {
            (self.rest, self.copies_left) = (self.text, self.copies_left - 1);
        }
        self.rest.read(buffer)
    }
}

fn main() {
    let job = harness::Job::from_arguments();
    let (way, copies) = job.mode.split_once(':').expect("WAY:COPIES");
    let copies = copies.parse().expect("a number of copies");
    let sum = |result: Result<u64, lrgen_runtime::Error>| result.expect("valid JSON");
    if way == "reader" {
        let text = job.text().as_bytes();
        let reader = || Copies {
            text,
            rest: &[],
            copies_left: copies,
        };
        return job.time(|| streamed::parse_reader(reader()), sum);
    }
    let text = job.text().repeat(copies);
    match way {
        "whole" => job.time(|| streamed::parse(&text), sum),
        _ => job.time(|| plain::parse(&text), sum),
    }
}
