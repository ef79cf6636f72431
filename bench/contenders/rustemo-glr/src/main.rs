//! rustemo's GLR parser for the grammar of `lrgen-glr/src/lists.y`. Only making the forest is timed,
//! which is less than the others do.

use rustemo::Parser;

#[allow(warnings, clippy::all)]
mod lists {
    include!(concat!(env!("OUT_DIR"), "/src/lists.rs"));
}

/// What the actions of the other contenders add up.
fn sum(text: &str) -> u64 {
    let statements = text.split_inclusive(['!', '?']);
    statements
        .map(|it| (it.len() as u64 - 1) << u8::from(it.ends_with('?')))
        .sum()
}

fn main() {
    let job = harness::Job::from_arguments();
    let parser = lists::ListsParser::new();
    job.time(
        || parser.parse(job.text()),
        |forest| forest.expect("valid input").solutions() as u64 * sum(job.text()),
    );
}
