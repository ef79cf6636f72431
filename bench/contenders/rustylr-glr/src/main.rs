//! RustyLR's GLR parser for the grammar of `lrgen-glr/src/lists.y`.

#[allow(warnings, clippy::all)]
mod lists {
    rusty_lr::lr1! {
        %glr;
        %tokentype char;
        %start All;

        All(u64): Statement | All Statement { All + Statement };
        Statement(u64): First '!' { First } | Second '?' { Second };
        First(u64): 'x' { 1 } | First 'x' { First + 1 };
        Second(u64): 'x' { 2 } | Second 'x' { Second + 2 };
    }
}

fn parse(text: &str) -> u64 {
    let mut context = lists::AllContext::with_default_userdata();
    for character in text.chars() {
        assert!(context.feed(character).is_ok());
    }
    context.accept().expect("valid input").0
}

fn main() {
    let job = harness::Job::from_arguments();
    job.time(|| parse(job.text()), |value| value);
}
