use lrgen_tokens::parser::{Parser, Token};
use lrgen_tokens::{parse, parse_in};

fn main() {
    let job = harness::Job::from_arguments();
    let sentences =
        job.sentences(|kind, value| include!(concat!(env!("BENCH_PARSER"), "/decode.rs")));
    match job.mode.as_str() {
        "parse" => job.time_all(&sentences, |tokens| parse(tokens)),
        "verdicts" => {
            (sentences.iter()).for_each(|tokens| println!("{}", lrgen_tokens::accepts(tokens)))
        }
        "reuse" => {
            let mut parser = Parser::new();
            job.time_all(&sentences, |tokens| parse_in(&mut parser, tokens));
        }
        #[cfg(feature = "recover")]
        _ => recover(&job, &sentences),
        #[cfg(not(feature = "recover"))]
        mode => panic!("`{mode}` needs a parser that recovers"),
    }
}

#[cfg(feature = "recover")]
fn recover(job: &harness::Job, sentences: &[Vec<Token>]) {
    use lrgen_tokens::{parse_recovering, parse_stream};

    match job.mode.as_str() {
        "recover" => job.time_all(sentences, |tokens| {
            parse_recovering(tokens).0.expect("a value")
        }),
        "errors" => job.time_all(sentences, |tokens| parse_recovering(tokens).1 as u64),
        "repair" => job.time_repairs(sentences, |tokens| {
            let (value, errors) = parse_recovering(tokens);
            (value.is_some(), errors)
        }),
        "stream" => println!("{}", parse_stream(&sentences[0], job.runs)),
        mode => panic!("`{mode}` is no mode"),
    }
}
