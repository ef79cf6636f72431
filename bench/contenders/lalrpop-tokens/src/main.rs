use lalrpop_tokens::{Token, parse};

fn main() {
    let job = harness::Job::from_arguments();
    let sentences =
        job.sentences(|kind, value| include!(concat!(env!("BENCH_PARSER"), "/decode.rs")));
    job.time_all(&sentences, |tokens| parse(tokens));
}
