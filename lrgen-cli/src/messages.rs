//! Everything that is said on standard error, for people or for editors.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use lrgen_codegen::render::{SourceMap, printable, render};
use lrgen_core::diagnostic::{Diagnostic, Span};
use serde_json::{Value, json};

use crate::offsets::Offsets;
use crate::progress;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    /// As rustc prints them
    #[default]
    Human,
    /// One JSON object a line
    Json,
}

/// Shows `diagnostics` about `text`, the contents of `path`, as rustc would.
pub fn for_people(diagnostics: &[Diagnostic], path: &str, text: &str) {
    let colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    say(&render(diagnostics, path, text, colour));
}

/// Shows each of `diagnostics` as a line of JSON.
pub fn for_programs(diagnostics: &[Diagnostic], path: &str, text: &str, offsets: &Offsets) {
    let map = SourceMap::new(text);
    let line = |diagnostic| format!("{}\n", to_json(diagnostic, path, &map, offsets));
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

fn to_json(diagnostic: &Diagnostic, path: &str, map: &SourceMap, offsets: &Offsets) -> Value {
    let place = |span: Span| {
        let (start, end) = (map.position(span.start), map.position(span.end));
        let bytes = offsets.in_file(span);
        json!({
            "file": path,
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
    json!({
        "code": diagnostic.code,
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "file": path,
        "spans": Vec::from_iter(spans),
        "notes": diagnostic.notes,
        "helps": diagnostic.helps,
        "suggestions": Vec::from_iter(suggestions),
    })
}
