//! The DOT views, as Graphviz reads them.

use std::collections::BTreeSet;
use std::process::Command;

use expect_test::expect_file;
use serde_json::Value;

use crate::support::awkward::{AWKWARD_TOKENS, awkward_grammar};
use crate::support::{Folder, Json, Ran, repository};

/// What `dot` makes of `graph`, with no warning.
fn dot(format: &str, graph: &str) -> String {
    let ran = Ran::of(Command::new("dot").arg(format!("-T{format}")), graph);
    assert_eq!(ran.stderr, "");
    ran.ok()
}

/// Every piece of text that Graphviz draws for the `objects` or the `edges` of `graph`.
fn drawn(graph: &str, part: &str) -> Vec<String> {
    let layout: Value = serde_json::from_str(&dot("json", graph)).unwrap();
    let objects = layout[part].as_array().unwrap().iter();
    let operations = objects.flat_map(|object| object["_ldraw_"].as_array().unwrap());
    operations
        .filter_map(|it| Some(it["text"].as_str()?.to_owned()))
        .collect()
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_every_textbook_automaton() {
    let folder = Folder::textbook();
    for grammar in folder.names().iter().filter(|name| name.ends_with(".y")) {
        let graph = folder.run(&format!("report {grammar} --format dot")).ok();
        let report = folder
            .run(&format!("report {grammar} --format json"))
            .json();
        let texts = drawn(&graph, "objects");
        let count = |words| texts.iter().filter(|text| text.contains(words)).count();
        assert_eq!(count("State "), report["states"].as_array().unwrap().len());
        assert_eq!(
            count("conflict on"),
            report["unresolved"].as_array().unwrap().len()
        );
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_each_name_as_it_is() {
    let folder = awkward_grammar();
    let graph = folder.run("report g.y --format dot --lr slr").ok();
    let (states, edges) = (drawn(&graph, "objects"), drawn(&graph, "edges"));
    let input = format!("x {} x", AWKWARD_TOKENS.join(" x "));
    let leaves = drawn(
        &folder.feed("parse g.y --format dot", input).ok(),
        "objects",
    );
    for token in AWKWARD_TOKENS.iter().map(ToString::to_string) {
        assert!(
            states.contains(&format!("_s_ → _s_ {token} • _s_")),
            "{token} {states:#?}"
        );
        assert!(
            edges.contains(&token) && leaves.contains(&token),
            "{token} {edges:#?}"
        );
    }
}

#[test]
fn the_automaton_can_be_cut_to_a_neighbourhood() {
    let states = |flags: &str| {
        let graph = Folder::textbook()
            .run(&format!("report expr.y --format dot {flags}"))
            .ok();
        let words = graph
            .split_whitespace()
            .filter_map(|word| word.parse().ok());
        Vec::from_iter(words.collect::<BTreeSet<usize>>())
    };
    assert_eq!(states("--state 8 --radius 0"), [8]);
    assert_eq!(states("--state 8"), [4, 6, 8, 11]);
    assert_eq!(states("--state 11 --radius 2"), [4, 6, 8, 11]);
    assert_eq!(states("--state 11 --radius 4000000000"), states(""));
    let beyond = Folder::textbook().run("report expr.y --format dot --state 12");
    beyond.fails(2, "there is no state 12: the last is 11");
}

/// The picture's layout depends on Graphviz's version, but its source and its words do not.
#[test]
fn the_picture_in_the_manual_is_current() {
    let graph = Folder::textbook()
        .run("report dangling_else.y --format dot")
        .ok();
    let images = Folder::at(repository().join("docs/images"));
    expect_file![images.path("dangling-else.dot")].assert_eq(&graph);
    let picture = images.read("dangling-else.svg");
    let pieces = graph.split('>').filter_map(|piece| piece.split_once('<'));
    let lines = pieces.filter(|(_, tag)| tag.starts_with("br") || *tag == "/b");
    let missing = Vec::from_iter(lines.filter(|(line, _)| !picture.contains(&format!(">{line}<"))));
    assert_eq!(
        missing,
        [],
        "in docs/images, run `dot -Tsvg dangling-else.dot -o dangling-else.svg`"
    );
}
