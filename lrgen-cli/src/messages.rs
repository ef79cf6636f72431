//! Everything that is said on standard error, for people or for editors.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use lrgen_codegen::render::{Terminal, printable, render};
use lrgen_core::diagnostic::{Diagnostic, Span};
use lrgen_core::source::Sources;
use serde_json::{Value, json};

use crate::progress;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    /// As rustc prints them
    #[default]
    Human,
    /// One JSON object a line
    Json,
}

/// Shows `diagnostics` about `sources`.
pub fn show(diagnostics: &[Diagnostic], sources: &Sources, format: MessageFormat) {
    match format {
        _ if diagnostics.is_empty() => {}
        MessageFormat::Human => for_people(diagnostics, sources),
        MessageFormat::Json => for_programs(diagnostics, sources),
    }
}

/// Shows `diagnostics` as rustc would.
fn for_people(diagnostics: &[Diagnostic], sources: &Sources) {
    let colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    say(&render(diagnostics, sources, colour));
}

/// Shows each of `diagnostics` as a line of JSON.
fn for_programs(diagnostics: &[Diagnostic], sources: &Sources) {
    let line = |diagnostic| format!("{}\n", to_json(diagnostic, sources));
    say(&diagnostics.iter().map(line).collect::<String>());
}

/// Shows an error that has no place in a file.
pub fn error(message: &str) {
    headed("error", AnsiColor::BrightRed.on_default(), message);
}

/// Shows something worth knowing that is no fault.
pub fn note(message: &str) {
    headed("note", AnsiColor::BrightGreen.on_default(), message);
}

fn headed(heading: &str, style: Style, message: &str) {
    let (style, message) = (style.bold(), printable(message));
    say(&format!("{style}{heading}{style:#}: {message}\n"));
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn say(text: &str) {
    progress::hidden(|| _ = anstream::stderr().write_all(text.as_bytes()));
}

fn to_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let diagnostic = diagnostic.presented(&Terminal);
    let place = |span: Span| {
        let (start, end) = (sources.position(span.start), sources.position(span.end));
        let file = sources.file_at(span.start);
        let bytes = file.bytes_of(span);
        json!({
            "file": file.path,
            "start": bytes.start,
            "end": bytes.end,
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
        })
    };
    let spans = diagnostic.labels.iter().enumerate().map(|(index, label)| {
        let mut span = place(label.span);
        span["primary"] = json!(index == 0);
        span["label"] = json!(label.message);
        span
    });
    let suggestions = diagnostic.suggestions.iter().map(|edit| {
        json!({"message": edit.message, "span": place(edit.span), "replacement": edit.replacement})
    });
    let primary = diagnostic
        .labels
        .first()
        .map_or(0, |label| label.span.start);
    json!({
        "code": diagnostic.code,
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "file": sources.file_at(primary).path,
        "spans": Vec::from_iter(spans),
        "notes": diagnostic.notes,
        "helps": diagnostic.helps,
        "suggestions": Vec::from_iter(suggestions),
    })
}
