//! What is promised of the public types beyond their signatures.

use std::error::Error;

use lrgen_core::automaton::{Automaton, StateLimit};
use lrgen_core::check::Analysis;
use lrgen_core::grammar::Method;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::reader::{decode, read};

#[test]
fn a_grammar_and_its_tables_can_be_shared_between_threads() {
    let grammar = read("%% s : 'a'? ;").grammar.unwrap();
    let analysis = Analysis::new(&grammar, None).unwrap();
    let parse = || Interpreter::new(&grammar, &analysis.table).run(&[]);
    let run = std::thread::scope(|scope| scope.spawn(parse).join().unwrap());
    assert_eq!(run.error, None);
}

#[test]
fn every_error_can_be_boxed_and_printed() {
    let grammar = read("%% s : 'a' ;").grammar.unwrap();
    let sets = Analysis::new(&grammar, None).unwrap().sets;
    let overflow = Automaton::build(&grammar, &sets, Method::Lr0, StateLimit::new(0));
    let errors: [Box<dyn Error + Send + Sync>; 3] = [
        decode(&[1; 100]).unwrap_err().into(),
        "glr".parse::<Method>().unwrap_err().into(),
        overflow.unwrap_err().into(),
    ];
    assert_eq!(
        errors.map(|error| error.to_string()),
        [
            "this is a binary file, not a grammar",
            "`glr` is not one of lr0, slr, lalr, ielr and canonical",
            "the lr0 automaton passes the limit of 0 LR states",
        ]
    );
}
