//! Each library sees the whole chain of causes, with no message twice.

use std::error::Error;
use std::iter::successors;

use error_types::{with_anyhow, with_miette, with_thiserror::thiserror_port};

const CHAIN: [&str; 2] = [
    "1:1: there is no such port",
    "number too large to fit in target type",
];

fn chain(error: &(dyn Error + 'static)) -> Vec<String> {
    let errors = successors(Some(error), |&error| error.source());
    errors.map(ToString::to_string).collect()
}

#[test]
fn thiserror_and_a_clone() {
    assert_eq!(thiserror_port::parse(":80"), Ok(80));
    let error = thiserror_port::parse(":99999").unwrap_err();
    assert_eq!([chain(&error.clone()), chain(&error)], [CHAIN; 2]);
}

#[test]
fn anyhow() {
    let error = with_anyhow::port(":99999").unwrap_err();
    assert_eq!(format!("{error:#}"), CHAIN.join(": "));
    assert!(error.root_cause().is::<std::num::ParseIntError>());
}

#[test]
fn miette() {
    let report = with_miette::port(":99999").unwrap_err();
    assert_eq!(chain(report.as_ref()), CHAIN);
    let label = report.labels().unwrap().next().unwrap();
    assert_eq!((label.offset(), label.len()), (0, 6));
    assert!(report.source_code().is_some());
}

#[test]
fn the_manual_shows_these_files() {
    let blocks = lrgen_test_support::manual_blocks();
    let without_comment = |file: &'static str| file.split_once("\n\n").unwrap().1;
    for text in [
        include_str!("../src/thiserror_port.y"),
        include_str!("../src/anyhow_port.y"),
        include_str!("../src/miette_port.y"),
        without_comment(include_str!("../src/with_thiserror.rs")),
        without_comment(include_str!("../src/with_anyhow.rs")),
        without_comment(include_str!("../src/with_miette.rs")),
    ] {
        assert!(blocks.iter().any(|block| block.text == text), "{text}");
    }
}
