//! Leads the compiler's errors back to the grammar. Rust has no `#line`, but rustc quotes the line at
//! fault, so each line of the user's code ends in a comment such as `// calc.y:7`.

use std::fmt::Write;
use std::ops::Range;

/// A grammar's file name and lines.
pub(crate) struct Origin {
    name: String,
    line_starts: Vec<usize>,
}

impl Origin {
    pub(crate) fn new(file_name: &str, text: &str) -> Self {
        // The comment may land inside a block comment, which the name must not open or close.
        let is_safe =
            |c: char| c.is_alphanumeric() || (c.is_ascii_graphic() && c != '*') || c == ' ';
        let name = file_name
            .chars()
            .map(|c| if is_safe(c) { c } else { '_' })
            .collect();
        let line_starts = [0]
            .into_iter()
            .chain(text.match_indices('\n').map(|(newline, _)| newline + 1))
            .collect();
        Self { name, line_starts }
    }

    /// The file's name, fit for a comment.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// Ends a line of `text` that stands for the grammar's byte `offset`.
    pub(crate) fn end_line(&self, offset: usize, text: &mut String) {
        _ = writeln!(text, " // {}:{}", self.name, self.line(offset));
    }

    /// Appends `code`, which starts at the grammar's byte `offset`, line by line under `indent`.
    /// Whatever is in `literals` stays exactly as it is.
    pub(crate) fn copy(
        &self,
        code: &str,
        offset: usize,
        literals: &[Range<usize>],
        indent: &str,
        text: &mut String,
    ) {
        let is_quoted = |at: usize| {
            let next = literals.partition_point(|literal| literal.end <= at);
            literals.get(next).is_some_and(|literal| literal.start < at)
        };
        let lines = code.split('\n').scan(0, |start, line| {
            Some((std::mem::replace(start, *start + line.len() + 1), line))
        });
        let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let later = lines
            .clone()
            .skip(1)
            .filter(|&(start, line)| !is_quoted(start) && !line.trim().is_empty());
        let common_margin = later.map(|(_, line)| margin(line)).min().unwrap_or(0);
        for (number, (start, line)) in (self.line(offset)..).zip(lines) {
            let line = match start {
                _ if is_quoted(start) => line,
                _ if line.trim().is_empty() => continue,
                _ => {
                    text.push_str(indent);
                    &line[if start == 0 {
                        margin(line)
                    } else {
                        common_margin
                    }..]
                }
            };
            let end = code[start..]
                .find('\n')
                .map_or(code.len(), |length| start + length);
            if is_quoted(end) || line.trim_start().starts_with("///") {
                text.extend([line, "\n"]);
            } else {
                _ = writeln!(text, "{} // {}:{number}", line.trim_end(), self.name);
            }
        }
    }
}
