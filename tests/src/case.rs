//! A grammar both as a generated parser and as a table for the plain interpreter, to compare the two.

use std::fmt;

use fastrand::Rng;
use lrgen_codegen::{Actions, Builder, Method};
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, TokenId};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::sentences::Sentences;
use lrgen_core::table::Table;

use crate::inputs::damage;
use crate::scratch::{Scratch, answers};

pub struct Case {
    pub text: String,
    pub code: String,
    pub grammar: Grammar,
    pub table: Table,
    /// What [`run_all`] gives the parser.
    pub inputs: Vec<Vec<TokenId>>,
}

impl Case {
    /// `None` if lrgen refuses the grammar. Conflicts are allowed.
    pub fn new(text: String, actions: Actions, method: Option<Method>) -> Option<Self> {
        let builder = Builder::new().actions(actions).allow_conflicts(true);
        let builder = method.into_iter().fold(builder, Builder::method);
        let generated = builder.generate_from("case.y", &text).ok()?;
        let grammar = lrgen_core::reader::read(&text).grammar.unwrap();
        Some(Self {
            code: generated.code().to_owned(),
            table: Analysis::new(&grammar, method).unwrap().table,
            inputs: Vec::new(),
            text,
            grammar,
        })
    }

    pub fn interpreter(&self) -> Interpreter<'_> {
        Interpreter::new(&self.grammar, &self.table)
    }

    /// All but `$end` and `error`.
    pub fn tokens(&self) -> Vec<TokenId> {
        self.grammar.tokens.ids().skip(2).collect()
    }

    pub fn shifts_error(&self) -> bool {
        let mut shifts = self.table.rows.iter().flat_map(|row| &row.shifts);
        shifts.any(|&(token, _)| token == TokenId::ERROR)
    }

    pub fn sentences(&self, seed: u64, count: usize, longest: usize) -> Vec<Vec<TokenId>> {
        let sentences = Sentences::new(&self.grammar, &self.table, seed);
        sentences.max_length(longest).take(count).collect()
    }

    /// `input` with one token inserted, removed or replaced.
    pub fn damaged(&self, input: &[TokenId], random: &mut Rng) -> Vec<TokenId> {
        let mut input = input.to_vec();
        damage(&mut input, random.choice(self.tokens()).unwrap(), random);
        input
    }

    fn words(&self, input: &[TokenId]) -> String {
        let names = input.iter().map(|&it| &*self.grammar.tokens[it].name);
        Vec::from_iter(names).join(" ")
    }
}

/// What a compiled parser made of one input. It prints as what a failed assertion should show.
pub struct Trial<'a> {
    /// The case's position among those that were run.
    pub index: usize,
    pub case: &'a Case,
    pub input: &'a [TokenId],
    pub printed: String,
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (words, text) = (self.case.words(self.input), &self.case.text);
        write!(f, "`{words}` gave `{}` with\n{text}", self.printed)
    }
}

/// Compiles `cases` with the macro `run` of [`Scratch::build_parsers`], and gives each its inputs
/// as the names of their tokens.
pub fn run_all<'a>(cases: impl Iterator<Item = &'a Case> + Clone, run: &str) -> Vec<Trial<'a>> {
    let scratch = Scratch::new();
    let program = scratch.build_parsers(cases.clone().map(|case| &*case.code), run);
    let each = cases
        .enumerate()
        .flat_map(|(index, case)| (case.inputs.iter()).map(move |input| (index, case, &input[..])));
    let words = (each.clone()).map(|(index, case, input)| (index, case.words(input)));
    let trial = |((index, case, input), printed)| Trial {
        index,
        case,
        input,
        printed,
    };
    each.zip(answers(&program, words)).map(trial).collect()
}
