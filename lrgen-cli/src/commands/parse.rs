//! `lrgen parse`.

use std::io;

use lrgen_codegen::pipeline::first_mode_switch;
use lrgen_core::check::Analysis;
use lrgen_core::diagnostic::{Span, has_errors};
use lrgen_core::grammar::{Grammar, Method};
use lrgen_core::scanner::{self, Dfa, Lexeme};
use lrgen_core::sets::Sets;
use lrgen_core::table::ConflictCounts;
use lrgen_core::trace::{Ending, Input, Trace, Tree};
use lrgen_core::{ll1, table};

use crate::args::{self, Show, TreeFormat};
use crate::failure::{Failure, Outcome};
use crate::loaded::Loaded;
use crate::notation::{self, Notation};
use crate::output::{self, Sink};
use crate::parse::{ParseView, Tokens, derivation, steps, tree};
use crate::source::Source;
use crate::{messages, progress};

const BASE_STEPS: usize = 10_000_000;
const STEPS_PER_TOKEN: usize = 100;
/// Each step is kept, and a tree takes about 80 bytes for it.
const MOST_STEPS: usize = 50_000_000;
/// More than a trace shows of what is still to be read.
const TOKENS_AHEAD: usize = 100;
/// How many LL(1) conflicts are explained when they stop a parse.
const CONFLICTS_SHOWN: usize = 5;

enum Table {
    Lr(table::Table),
    Ll(ll1::Table),
}

pub fn run(args: &args::Parse) -> Outcome {
    if args.show != Show::Tree && args.format != TreeFormat::Text {
        let message = "`--format dot` and `--format json` go only with `--show tree`";
        return Err(Failure::Trouble(message.to_owned()));
    }
    let loaded = Loaded::new(&args.file.grammar)?;
    let (grammar, start) = (&loaded.grammar, loaded.start(args.start.as_deref())?);
    let table = build_table(&loaded, args)?;
    let scanner = build_scanner(&loaded, args)?;

    let mut source = Source::input(output::file_of(args.input.as_deref()))?;
    if let Some(scanner) = &scanner {
        adapt_line_ends(grammar, scanner, &mut source);
    }
    // Each token takes a step, so the parser cannot get to the end of more than these.
    let most = (args.step_limit.unwrap_or(MOST_STEPS)).saturating_add(TOKENS_AHEAD);
    let tokens = match &scanner {
        Some(scanner) => Tokens::scan(grammar, scanner, &source.text, most),
        None => Tokens::by_name(grammar, &source.text, most),
    };
    let enough_steps =
        MOST_STEPS.min(BASE_STEPS + STEPS_PER_TOKEN.saturating_mul(tokens.ids.len()));
    let input = Input {
        start,
        tokens: &tokens.ids,
        is_whole: tokens.fault.is_none(),
        step_limit: args.step_limit.unwrap_or(enough_steps),
    };
    let view = ParseView {
        names: Notation::new(grammar),
        input: &tokens,
        offsets: &source.offsets,
        trace: progress::during("parsing", || match &table {
            Table::Lr(table) => Trace::lr(grammar, table, input),
            Table::Ll(table) => Trace::ll1(grammar, table, input).expect("it has no conflict"),
        }),
    };
    let printed = output::print(|out| show(out, &view, args));
    match view.error(input.step_limit, args.show != Show::Trace) {
        Some(error) => Err(source.refuse(error)),
        None => printed,
    }
}

fn build_table(loaded: &Loaded, args: &args::Parse) -> Outcome<Table> {
    let grammar = &loaded.grammar;
    if !args.ll1 {
        let Analysis { table, .. } = loaded.analyse_to_run(args.method.lr)?;
        mention_conflicts(grammar, table.conflict_counts(), args.method.lr);
        return Ok(Table::Lr(table));
    }
    let table = ll1::Table::new(grammar, &Sets::new(grammar));
    let conflicts = table.conflicts().iter().take(CONFLICTS_SHOWN);
    let verdict =
        (loaded.source).diagnose(&Vec::from_iter(conflicts.map(|it| it.diagnostic(grammar))));
    if table.conflicts().len() > CONFLICTS_SHOWN {
        let all = table.conflicts().len();
        messages::note(&format!("`lrgen report --ll1` lists all {all} conflicts"));
    }
    verdict.map(|()| Table::Ll(table))
}

fn mention_conflicts(grammar: &Grammar, counts: ConflictCounts, method: Option<Method>) {
    let expected = grammar.settings.expected;
    let expected = [expected.shift_reduce, expected.reduce_reduce];
    let [shift_reduce, reduce_reduce] = expected.map(|it| it.map_or(0, |it| it.count));
    if counts.shift_reduce > shift_reduce || counts.reduce_reduce > reduce_reduce {
        let conflicts = notation::conflicts(counts);
        let flag = method.map_or(String::new(), |method| format!(" --lr {method}"));
        messages::note(&format!(
            "resolving {conflicts} as yacc does; see `lrgen check{flag}`"
        ));
    }
}

fn build_scanner(loaded: &Loaded, args: &args::Parse) -> Outcome<Option<Dfa>> {
    if args.tokens {
        return Ok(None);
    }
    let mut diagnostics = Vec::new();
    let scanner = scanner::build(&loaded.grammar, &mut diagnostics);
    if has_errors(&diagnostics) {
        loaded.source.diagnose(&diagnostics)?;
    }
    if scanner.is_some() && first_mode_switch(&loaded.grammar).is_some() {
        messages::note(
            "actions do not run, so the scanner misses their changes of mode and may read this input \
             otherwise than the generated parser; `--tokens` needs no scanner",
        );
    }
    Ok(scanner)
}

/// Turns CRLF and CR into LF if the scanner would stumble on them. One that knows CR gets it.
fn adapt_line_ends(grammar: &Grammar, scanner: &Dfa, source: &mut Source) {
    let text = &source.text;
    let stumbles =
        |(lexeme, span): (Lexeme, Span)| lexeme == Lexeme::Unmatched && &text[span.range()] == "\r";
    if text.contains('\r') && scanner.scan(grammar, text).any(stumbles) {
        source.unify_line_ends();
        messages::note(
            "no pattern matches `\\r`, so line ends are read as `\\n`; a generated parser does not do that",
        );
    }
}

/// A trace and reductions are shown as far as they got. The others need a whole tree.
fn show(out: &mut Sink, view: &ParseView, args: &args::Parse) -> io::Result<()> {
    let tree = || Tree::new(view.names.grammar, &view.trace);
    match (args.show, args.format, &view.trace.ending) {
        (_, _, Ending::OutOfSteps) => Ok(()),
        (Show::Trace, ..) => steps::write(out, view),
        (Show::Reductions, ..) => steps::write_reductions(out, view),
        (_, _, Ending::Refused { .. }) => Ok(()),
        (Show::Derivation, ..) => derivation::write(out, view, &tree()),
        (Show::Tree, TreeFormat::Text, _) => tree::write_text(out, view, &tree()),
        (Show::Tree, TreeFormat::Dot, _) => tree::write_dot(out, view, &tree()),
        (Show::Tree, TreeFormat::Json, _) => tree::write_json(out, view, &tree()),
    }
}
