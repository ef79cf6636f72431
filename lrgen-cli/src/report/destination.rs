//! The file that a report goes to: the format that its name asks for, and what it must not replace.

use std::io;
use std::path::Path;

use lrgen_codegen::files;

use super::text;
use crate::report_format::ReportFormat;

const SOURCE_EXTENSIONS: [&str; 5] = ["rs", "y", "yy", "l", "ll"];

fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

pub fn format_of(path: &Path) -> ReportFormat {
    match extension(path).as_str() {
        "md" | "markdown" => ReportFormat::Markdown,
        "json" => ReportFormat::Json,
        "dot" | "gv" => ReportFormat::Dot,
        "html" | "htm" => ReportFormat::Html,
        _ => ReportFormat::Text,
    }
}

/// Fails if `path` is a source file, or a link to one. Writing has a better message for `grammar`.
pub fn refuse_source(path: &Path, grammar: &Path) -> io::Result<()> {
    let Ok(real) = path.canonicalize() else {
        return Ok(());
    };
    let is_source = |path: &Path| SOURCE_EXTENSIONS.contains(&extension(path).as_str());
    if (is_source(path) || is_source(&real)) && grammar.canonicalize()? != real {
        return Err(io::Error::other(
            "it is a source file, which a report never replaces",
        ));
    }
    Ok(())
}

/// Fails if the file at `path` holds anything but a report in `format`.
pub fn refuse_foreign(path: &Path, format: ReportFormat) -> io::Result<()> {
    const OPENING_BYTES: usize = 4096;
    if !path.is_file() {
        return Ok(());
    }
    let opening = files::read(path, OPENING_BYTES)?;
    let opening = String::from_utf8_lossy(&opening);
    let is_report = match format {
        ReportFormat::Dot => opening.starts_with("digraph automaton {"),
        ReportFormat::Html => opening.contains(r#"<meta name="generator" content="lrgen">"#),
        _ => text::is_report(&opening),
    };
    if is_report || opening.trim().is_empty() {
        return Ok(());
    }
    Err(files::foreign_content())
}
