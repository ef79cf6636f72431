//! lrgen's GLR parsers, from text to a number.

lrgen_runtime::include_parser!(lists);
lrgen_runtime::include_parser!(sums);

fn main() {
    let job = harness::Job::from_arguments();
    let parse = if job.mode == "lists" {
        lists::parse
    } else {
        sums::parse
    };
    job.time(|| parse(job.text()), |value| value.expect("valid input"));
}
