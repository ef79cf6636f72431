//! Leads the compiler's errors back to the grammar. Rust has no `#line`, but rustc quotes the line
//! that has an error, so each line of the user's code ends in a comment such as `// calc.y:7`.

use std::fmt::Write;

use lrgen_core::source::{SourceFile, Sources};

use crate::rust::snippet::Snippet;

/// A file's name, with `_` for each character that is not safe in a comment. That includes `*`: a
/// line comment may land inside a block comment of the user's, and must not open or close one.
pub(super) fn file_name(file: &SourceFile) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || (c.is_ascii_graphic() && c != '*') || c == ' ';
    file.name().replace(|c| !is_safe(c), "_")
}

pub(crate) struct LineComments<'a> {
    sources: &'a Sources,
    /// The file that was last named, by its offset, and its [`file_name`].
    named: (usize, String),
}

impl<'a> LineComments<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Self {
        let main = sources.main_file();
        let named = (main.span.start, file_name(main));
        Self { sources, named }
    }

    /// The file and the line of `offset` in the sources.
    fn locate(&mut self, offset: usize) -> (&str, usize) {
        let file = self.sources.file_at(offset);
        if self.named.0 != file.span.start {
            self.named = (file.span.start, file_name(file));
        }
        (&self.named.1, self.sources.line_number(offset))
    }

    /// Ends the last line of `text` with a comment that names the grammar's line at `offset`.
    pub(crate) fn end_line(&mut self, offset: usize, text: &mut String) {
        let (file, line) = self.locate(offset);
        _ = writeln!(text, " // {file}:{line}");
    }

    /// Appends each line of `code` to `text`, with `indent` in place of the indentation that they
    /// share. Blank lines are left out. Literals and doc comments stay exactly as they are.
    pub(super) fn copy(&mut self, code: &Snippet, indent: &str, text: &mut String) {
        let lines = code.text.split('\n').scan(0, |start, line| {
            Some((std::mem::replace(start, *start + line.len() + 1), line))
        });
        let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        // The first line starts after a brace, so its indentation says nothing about the others.
        let shared_margin = (lines.clone().skip(1))
            .filter(|&(start, line)| !code.is_in_literal(start) && !line.trim().is_empty())
            .map(|(_, line)| margin(line))
            .min()
            .unwrap_or(0);
        let (file, first_line) = self.locate(code.start);
        for (number, (start, mut line)) in (first_line..).zip(lines) {
            let end = start + line.len();
            if !code.is_in_literal(start) {
                if line.trim().is_empty() {
                    continue;
                }
                let dropped = if start == 0 {
                    margin(line)
                } else {
                    shared_margin
                };
                line = &line[dropped..];
                text.push_str(indent);
            }
            if code.is_in_literal(end) || line.trim_start().starts_with("///") {
                text.extend([line, "\n"]);
            } else {
                _ = writeln!(text, "{} // {file}:{number}", line.trim_end());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rust::lexed::Lexed;

    #[test]
    fn each_line_names_its_own_file_and_line() {
        let code = " f(r\"a\r\n  b\");\r\n\r\n    g()";
        let mut sources = Sources::from_text("main.y", "one\ntwo");
        let other = sources.append(Sources::from_text("dir/a*b.y", &format!("\r\n{code}")));
        let lexed = Lexed::new(code).ok().unwrap();
        let snippet = Snippet::new(code, other.start + 2, &lexed, Vec::new());

        let (mut comments, mut text) = (LineComments::new(&sources), String::new());
        comments.copy(&snippet, "\t", &mut text);
        comments.end_line(5, &mut text);
        assert_eq!(
            text,
            "\tf(r\"a\n  b\"); // a_b.y:3\n\tg() // a_b.y:5\n // main.y:2\n"
        );
    }
}
