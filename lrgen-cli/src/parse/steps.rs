//! The parser's steps: a row for each, or only the reductions.

use std::io::{self, BufWriter, Write};

use lrgen_core::trace::{Configuration, Ending, Step, Tree};

use super::ParseView;
use crate::document::{Document, Markup};
use crate::notation::joined;
use crate::output::Sink;

/// How much of a long parse is shown.
#[derive(Clone, Copy)]
struct Extent {
    /// The last so many steps.
    rows: usize,
    /// In each row, so many symbols from the top of the stack, and as many of the input.
    symbols: usize,
}

pub fn write(out: &mut Sink, view: &ParseView) -> io::Result<()> {
    let (rows, symbols) = (usize::MAX, 24);
    table(out, view, Extent { rows, symbols })
}

/// The number of each rule, as it is completed.
pub fn write_reductions(out: &mut Sink, view: &ParseView) -> io::Result<()> {
    let mut line = |rule| writeln!(out, "{rule}");
    if view.trace.is_top_down() {
        let tree = Tree::new(view.names.grammar, &view.trace);
        return tree
            .nodes()
            .iter()
            .filter_map(|node| node.rule)
            .try_for_each(line);
    }
    view.trace.steps.iter().try_for_each(|&step| match step {
        Step::Reduce(rule, _) => line(rule),
        _ => Ok(()),
    })
}

/// The last steps, for an error's note.
pub fn recap(view: &ParseView) -> String {
    let (rows, symbols) = (8, 5);
    let mut text = Vec::from(match view.trace.steps.len() > rows {
        true => format!("the last {rows} steps (`--show trace` has all):\n"),
        false => "the steps so far:\n".to_owned(),
    });
    table(
        &mut BufWriter::new(&mut text as &mut dyn Write),
        view,
        Extent { rows, symbols },
    )
    .expect("memory can be written to");
    String::from_utf8_lossy(&text).trim_end().to_owned()
}

fn table(out: &mut Sink, view: &ParseView, extent: Extent) -> io::Result<()> {
    let (grammar, trace) = (view.names.grammar, &view.trace);
    let (hidden, shown) = (trace.steps).split_at(trace.steps.len().saturating_sub(extent.rows));
    let mut parser = trace.initial.clone();
    hidden.iter().for_each(|&step| parser.apply(grammar, step));
    let steps = shown.iter().copied().map(Some).chain([None]);
    let rows = steps.scan(parser, |parser, step| {
        let mut row = stacks(view, parser, extent.symbols);
        row.push(input(view, parser.position, extent.symbols));
        row.push(action(view, step));
        step.inspect(|&step| parser.apply(grammar, step));
        Some(row)
    });
    let header: &[&str] = match trace.is_top_down() {
        true => &["Stack", "Input", "Action"],
        false => &["Stack", "Symbols", "Input", "Action"],
    };
    Document::new(out, Markup::Text).table(header, rows)
}

/// An LR parser's stacks have their tops on the right. An LL parser's has its top on the left,
/// so that it lines up with the input that it predicts.
fn stacks(view: &ParseView, parser: &Configuration, most: usize) -> Vec<String> {
    let hidden = parser.symbols.len().saturating_sub(most);
    let gap = (hidden > 0).then_some("…");
    let symbols = (parser.symbols[hidden..].iter()).map(|&symbol| view.names.symbol(symbol));
    if view.trace.is_top_down() {
        return vec![words(symbols.rev().chain(gap.or(Some("$end"))))];
    }
    let states = Vec::from_iter(parser.states[hidden..].iter().map(ToString::to_string));
    let states = states.iter().map(String::as_str);
    vec![
        words(gap.into_iter().chain(states)),
        words(gap.into_iter().chain(symbols)),
    ]
}

fn input(view: &ParseView, position: usize, most: usize) -> String {
    let rest = &view.input.ids[position..];
    let is_cut = rest.len() > most || view.input.fault.is_some();
    let tokens = rest.iter().take(most).map(|&token| view.names.token(token));
    words(tokens.chain([if is_cut { "…" } else { "$end" }]))
}

/// `None` is what follows the last step.
fn action(view: &ParseView, step: Option<Step>) -> String {
    let names = &view.names;
    match (step, &view.trace.ending) {
        (Some(Step::Shift(_, state)), _) => format!("s{state}"),
        (Some(Step::Reduce(rule, _)), _) => format!("r{rule} ({})", names.rule(rule)),
        (Some(Step::Predict(rule)), _) => format!("predict {rule} ({})", names.rule(rule)),
        (Some(Step::Match(token)), _) => format!("match {}", names.token(token)),
        (None, Ending::Accepted) if view.trace.is_top_down() => "accept".to_owned(),
        (None, Ending::Accepted) => "acc".to_owned(),
        (None, Ending::Refused { .. }) => "error".to_owned(),
        (None, Ending::OutOfSteps) => "stopped".to_owned(),
    }
}

fn words<'a>(words: impl Iterator<Item = &'a str>) -> String {
    joined(words, " ")
}
