//! Keeps text from a grammar or an input as text, in each language that lrgen writes.

use lrgen_codegen::render::printable;

/// `text` on one line, with nothing in it that steers a terminal.
pub fn line(text: &str) -> String {
    let text = printable(text).replace('\n', "␊").replace('\t', "␉");
    // XML cannot hold the first two, and some readers break lines at the others.
    text.replace(['\u{fffe}', '\u{ffff}', '\u{2028}', '\u{2029}'], "�")
}

/// `text` for HTML or SVG, between tags or in an attribute with double quotes.
pub fn html(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

/// A [`line`] for Graphviz, in a quoted or an HTML-like label. Both read entities and backslashes.
///
/// Graphviz refuses very long strings, so one is cut.
pub fn dot(text: &str) -> String {
    const MAX_CHARACTERS: usize = 300;
    let mut text = text.to_owned();
    if let Some((end, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        text.replace_range(end.., "…");
    }
    html(&text).replace('\\', "\\\\")
}

/// A [`line`] for Markdown, also in a table.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let follows_word = || text[..at].ends_with(char::is_alphanumeric);
        let starts_word = || text[at + 1..].starts_with(char::is_alphanumeric);
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '_' if follows_word() && starts_word() => escaped.push(c),
            // Mathematics ends at a `$` that follows no space, so this one, as in `on $end`, cannot end any.
            '$' if starts_word() && (at == 0 || text[..at].ends_with(' ')) => escaped.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// `text` as a JSON string, quotes included.
pub fn json(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
