//! Repairs on random grammars, against brute force.

use std::fmt::Write;

use lrgen_codegen::Builder;
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, TokenId};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::sentences::Sentences;
use lrgen_core::table::Table;
use lrgen_test_support::{RandomGrammar, Shape};

use crate::scratch::{Scratch, feed};
use crate::words::damage;

const GRAMMARS: usize = 16;
/// Brute force looks no further.
const HIGHEST_COST: usize = 3;

/// For each line `PARSER TOKEN...`, prints the cost of the first repair, and the input with each
/// error's repair applied; or `-` if there is no error or one without a repair.
const RUN: &str = r#"
use lrgen_runtime::EditKind;
macro_rules! run { ($parser:ident, $words:expr) => {{
    let tokens = $words.split_whitespace().map(|word| $parser::Token::from_name(word).unwrap());
    let errors = $parser::parse_tokens_recovering(tokens.zip((0..).map(|at| at..at + 1))).1;
    match errors.iter().map(|error| Some(error.repairs().first()?.edits())).collect::<Option<Vec<_>>>() {
        Some(repairs) if !repairs.is_empty() => {
            let mut words = Vec::from_iter($words.split_whitespace());
            for edit in repairs.concat().iter().rev().filter(|edit| edit.kind != EditKind::Keep) {
                words.splice(edit.span.range(), (edit.kind == EditKind::Insert).then_some(edit.token));
            }
            println!("{} {}", repairs[0].iter().filter(|edit| edit.kind != EditKind::Keep).count(), words.join(" "));
        }
        _ => println!("-"),
    }
}}}
"#;

struct Case {
    text: String,
    code: String,
    grammar: Grammar,
    table: Table,
}

impl Case {
    fn new(seed: u64) -> Option<Self> {
        // With the check ahead nothing is reduced on the wrong token, so no repair is hidden.
        let settings = "%define parse.repair\n%define parse.lac full";
        let rules = RandomGrammar::new(seed, &Shape::default());
        let text = rules.text_with(settings, |_, _| String::new());
        let builder = Builder::new().allow_conflicts(true);
        let code = builder
            .generate_from("random.y", &text)
            .ok()?
            .code()
            .to_owned();
        let grammar = lrgen_core::reader::read(&text).grammar?;
        let table = Analysis::new(&grammar, None).ok()?.table;
        (table.rows.len() > 12).then_some(Self {
            text,
            code,
            grammar,
            table,
        })
    }

    fn tokens(&self) -> Vec<TokenId> {
        self.grammar.tokens.ids().skip(2).collect()
    }

    /// The parser after as much of `input` as it takes, and the rest.
    fn run<'a>(&self, mut input: &'a [TokenId]) -> (Interpreter<'_>, &'a [TokenId]) {
        let mut parser = Interpreter::new(&self.grammar, &self.table);
        while let Some(next) = input.first().and_then(|&token| after(&parser, token)) {
            (parser, input) = (next, &input[1..]);
        }
        (parser, input)
    }

    /// Whether edits of this `cost` let three tokens be shifted, when `shifts` are since the last.
    fn is_repairable(
        &self,
        parser: &Interpreter,
        rest: &[TokenId],
        cost: usize,
        shifts: usize,
    ) -> bool {
        let Some((&next, later)) = rest.split_first().filter(|_| shifts < 3) else {
            return true;
        };
        let inserts = |token| {
            after(parser, token).is_some_and(|it| self.is_repairable(&it, rest, cost - 1, 0))
        };
        after(parser, next).is_some_and(|it| self.is_repairable(&it, later, cost, shifts + 1))
            || cost > 0 && next != TokenId::END && self.is_repairable(parser, later, cost - 1, 0)
            || cost > 0 && self.tokens().into_iter().any(inserts)
    }

    fn check(&self, input: &[TokenId], printed: &str) -> bool {
        let input = [input, &[TokenId::END]].concat();
        let (cost, repaired) = printed.split_once(' ').expect("each error has a repair");
        let (parser, rest) = self.run(&input);
        let least = (1..=HIGHEST_COST).find(|&cost| self.is_repairable(&parser, rest, cost, 0));
        let named = |name| {
            self.tokens()
                .into_iter()
                .find(|&token| self.grammar.tokens[token].name == name)
        };
        let repaired = repaired.split_whitespace().map(|name| named(name).unwrap());
        least == cost.parse().ok().filter(|&cost| cost <= HIGHEST_COST)
            && self
                .run(&Vec::from_iter(repaired.chain([TokenId::END])))
                .1
                .is_empty()
    }
}

fn after<'a>(parser: &Interpreter<'a>, token: TokenId) -> Option<Interpreter<'a>> {
    let mut copy = parser.clone();
    copy.feed(token, |_| {}).then_some(copy)
}

#[test]
fn a_repair_is_the_cheapest_and_all_together_make_a_sentence() {
    let cases = Vec::from_iter((0..).filter_map(Case::new).take(GRAMMARS));
    let (scratch, random) = (Scratch::new(), &mut fastrand::Rng::with_seed(0));
    let (mut lines, mut runs) = (String::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        for mut input in Sentences::new(&case.grammar, &case.table, 0)
            .max_length(16)
            .take(40)
        {
            for _ in 0..random.u8(1..4) {
                damage(&mut input, random.choice(case.tokens()).unwrap(), random);
            }
            let names = input
                .iter()
                .map(|&token| case.grammar.tokens[token].name.as_str());
            _ = writeln!(lines, "{index} {}", Vec::from_iter(names).join(" "));
            runs.push((case, input));
        }
    }
    let program = scratch.build_parsers(cases.iter().map(|case| &case.code), RUN);
    let printed = feed(&mut scratch.command(program), &lines);
    let repaired = Vec::from_iter(printed.lines().zip(&runs).filter(|&(line, _)| line != "-"));
    assert!(
        repaired.len() > runs.len() / 2,
        "{} of {}",
        repaired.len(),
        runs.len()
    );
    for (line, (case, input)) in repaired {
        assert!(
            case.check(input, line),
            "{input:?} gave `{line}` with\n{}",
            case.text
        );
    }
}
