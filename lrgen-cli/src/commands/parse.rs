//! `lrgen parse`.

use lrgen_codegen::messages::Messages;
use lrgen_codegen::pipeline::{first_mode_switch, first_steering_pattern};
use lrgen_core::diagnostic::Span;
use lrgen_core::grammar::{Grammar, Method};
use lrgen_core::input::Tokens;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::scanner::{Dfa, Lexeme};
use lrgen_core::sets::Sets;
use lrgen_core::table::ConflictCounts;
use lrgen_core::trace::{Ending, Input, Trace};
use lrgen_core::{ll1, table};

use crate::args::{self, Show, TreeFormat};
use crate::failure::{Failure, Fallible};
use crate::grammar_file::GrammarFile;
use crate::messages::MessageFormat;
use crate::notation::{self, Notation};
use crate::output;
use crate::parse::{self, Guide, InputText, ParseView};
use crate::{escape, input, messages, progress};

const BASE_STEPS: usize = 10_000_000;
const STEPS_PER_TOKEN: usize = 100;
/// Each step is kept, and a tree takes about 80 bytes for it.
const MOST_STEPS: usize = 50_000_000;
/// More than a trace shows of what is still to be read.
const TOKENS_AHEAD: usize = 100;
/// How many LL(1) conflicts are explained when they stop a parse.
const CONFLICTS_SHOWN: usize = 5;

enum Table<'a> {
    Lr(&'a table::Table),
    Glr(&'a table::Table),
    Ll(ll1::Table),
}

pub fn run(args: &args::Parse) -> Fallible {
    if args.show != Show::Tree && args.format != TreeFormat::Text {
        let message = "`--format dot` and `--format json` go only with `--show tree`";
        return Err(Failure::Trouble(message.to_owned()));
    }
    let file = GrammarFile::open_to_view(&args.file.grammar, args.method.lr)?;
    let (grammar, start) = (file.grammar()?, file.start(args.start.as_deref())?);
    let table = build_table(&file, args)?;
    let scanner = build_scanner(&file, args)?;

    let mut text = InputText::new(input::text(output::file_of(args.input.as_deref()))?);
    if let Some(scanner) = scanner {
        adapt_line_ends(grammar, scanner, &mut text);
    }
    // Each token takes a step, so the parser cannot get to the end of more than these.
    let most = (args.step_limit.unwrap_or(MOST_STEPS)).saturating_add(TOKENS_AHEAD);
    let tokens = match scanner {
        Some(scanner) => Tokens::scan(grammar, scanner, text.sources().text(), most),
        None => Tokens::by_name(grammar, text.sources().text(), most, escape::line),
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
        text: &text,
        trace: progress::during("parsing", || match &table {
            Table::Lr(table) => Trace::lr(grammar, table, input),
            Table::Glr(table) => Trace::of_steps(table, start, Vec::new()),
            Table::Ll(table) => Trace::ll1(grammar, table, input).expect("it has no conflict"),
        }),
    };
    if let Table::Glr(table) = table {
        return super::parse_glr::run(view, table, input, args);
    }
    let printed = output::print(|out| parse::show(out, &view, args.show, args.format));
    // The examples of hints are text, even if the input is names.
    let patterns = if grammar.settings.hints.is_empty() {
        None
    } else {
        file.scanner()?
    };
    let guide = match (&table, &view.trace.ending) {
        (Table::Lr(table), Ending::Refused { .. }) => Some(Guide {
            // `lrgen check` reports what is wrong with a hint.
            messages: Messages::new(grammar, file.analysis()?, patterns, &mut Vec::new()),
            parser: Interpreter::for_start(grammar, table, start),
        }),
        _ => None,
    };
    match view.error(guide, input.step_limit, args.show != Show::Trace) {
        Some(error) => Err(Failure::refuse(error, text.sources(), MessageFormat::Human)),
        None => printed,
    }
}

fn build_table<'a>(file: &'a GrammarFile, args: &args::Parse) -> Fallible<Table<'a>> {
    let grammar = file.grammar()?;
    if args.ll1 && args.show == Show::Count {
        return Err(Failure::Trouble(
            "`--show count` does not go with `--ll1`".to_owned(),
        ));
    }
    if args.glr
        || args.all
        || args.show == Show::Count
        || (grammar.settings.glr.is_on() && !args.ll1)
    {
        return Ok(Table::Glr(&file.analysis()?.table));
    }
    if !args.ll1 {
        let table = &file.runnable_analysis()?.table;
        mention_conflicts(grammar, table.conflict_counts(), args.method.lr);
        return Ok(Table::Lr(table));
    }
    let table = ll1::Table::new(grammar, &Sets::new(grammar));
    let conflicts = table.conflicts().iter().take(CONFLICTS_SHOWN);
    let verdict = file.diagnose(&Vec::from_iter(conflicts.map(|it| it.diagnostic(grammar))));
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

fn build_scanner<'a>(file: &'a GrammarFile, args: &args::Parse) -> Fallible<Option<&'a Dfa>> {
    if args.tokens {
        return Ok(None);
    }
    let scanner = file.scanner()?;
    let grammar = file.grammar()?;
    if scanner.is_some() && first_steering_pattern(grammar).is_some() {
        messages::note(
            "actions do not run, so the scanner misses what the patterns' macros do and may read this \
             input otherwise than the generated parser; `--tokens` needs no scanner",
        );
    } else if scanner.is_some() && first_mode_switch(grammar).is_some() {
        messages::note(
            "actions do not run, so the scanner misses their changes of mode and may read this input \
             otherwise than the generated parser; `--tokens` needs no scanner",
        );
    }
    Ok(scanner)
}

/// Turns CRLF and CR into LF if the scanner would stumble on them. One that knows CR gets it.
fn adapt_line_ends(grammar: &Grammar, scanner: &Dfa, input: &mut InputText) {
    let text = input.sources().text();
    let stumbles =
        |(lexeme, span): (Lexeme, Span)| lexeme == Lexeme::Unmatched && &text[span.range()] == "\r";
    if text.contains('\r') && scanner.scan(grammar, text).any(stumbles) {
        input.unify_line_ends();
        messages::note(
            "no pattern matches `\\r`, so line ends are read as `\\n`; a generated parser does not do that",
        );
    }
}
