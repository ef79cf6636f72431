//! Prints diagnostics as rustc does.
//!
//! `annotate-snippets` draws them. It reads all the text that it is given, and trusts each span, so
//! it is given only short excerpts and spans that are known to be sound.

mod derivation;
mod terminal;
#[cfg(test)]
mod tests;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};
use lrgen_core::diagnostic::{Diagnostic, Span, Suggestion};
use lrgen_core::sort::sort_by_key;
use lrgen_core::source::{Position, Sources};

pub use derivation::draw_derivation;
pub use terminal::Terminal;

/// Labels that lie within this many bytes are drawn in one excerpt.
const EXCERPT_BYTES: usize = 16 * 1024;
/// A longer line is cut down to the neighbourhood of its label.
const LINE_BYTES: usize = 1000;
/// How much of such a line is kept on each side of where the label starts.
const NEIGHBOURHOOD_BYTES: usize = 60;
/// Drawing takes quadratic time in the labels of an excerpt.
const LABELS_SHOWN: usize = 50;

/// Renders `diagnostics` about `sources`. An empty line follows each.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    if diagnostics.is_empty() {
        return String::new();
    }
    let renderer = match colour {
        true => Renderer::styled(),
        false => Renderer::plain(),
    };
    let excerpter = Excerpter { sources };
    let mut output = String::new();
    for diagnostic in diagnostics {
        let diagnostic = &diagnostic.presented(&Terminal);
        let mut groups = vec![excerpter.main_group(diagnostic)];
        groups.extend(
            diagnostic
                .suggestions
                .iter()
                .map(|edit| excerpter.edit(edit)),
        );
        let drawing = renderer.render(&groups);
        for line in drawing.lines().filter(|line| !is_empty_origin(line)) {
            // The empty lines of a note come indented like the others.
            output.push_str(if line.trim_ascii().is_empty() {
                ""
            } else {
                line
            });
            output.push('\n');
        }
        output.push('\n');
    }
    output
}

/// A cut line has its place drawn apart, and leaves a `:::` with nothing after it.
fn is_empty_origin(line: &str) -> bool {
    let line = line.trim_end().trim_end_matches("\x1b[0m");
    line.trim_end().ends_with(":::") && !line.contains(['|', '='])
}

/// `text` with a visible stand-in for each character that could steer a terminal. Line feeds and
/// tabs stay.
pub fn printable(text: &str) -> String {
    let stand_in = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('�'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '�',
        _ => c,
    };
    text.chars().map(stand_in).collect()
}

/// Cuts out the parts of the sources that a diagnostic shows.
struct Excerpter<'a> {
    sources: &'a Sources,
}

/// A label, with its rank among those of its diagnostic.
struct Mark<'a> {
    rank: usize,
    span: Span,
    message: &'a str,
}

/// A stretch of the file that is drawn as one, with the labels in it.
struct Excerpt<'a> {
    span: Span,
    marks: Vec<Mark<'a>>,
}

impl Excerpter<'_> {
    /// The path of the file that holds `offset`.
    fn path(&self, offset: usize) -> String {
        printable(&self.sources.file_at(offset).path).replace('\n', "␊")
    }

    fn main_group<'a>(&'a self, diagnostic: &Diagnostic) -> Group<'a> {
        let message = printable(&diagnostic.message);
        let mut group = Group::with_title(match diagnostic.is_error() {
            true => Level::ERROR.primary_title(message),
            false => Level::WARNING.primary_title(message).id(diagnostic.code),
        });
        if diagnostic.labels.is_empty() {
            group = group.element(Origin::path(self.path(0)));
        }
        for excerpt in self.excerpts(diagnostic) {
            group = self.draw(group, &excerpt);
        }
        let hidden = diagnostic.labels.len().saturating_sub(LABELS_SHOWN);
        let hidden = (hidden > 0).then(|| format!("{hidden} more places are not shown"));
        let notes = hidden.iter().chain(&diagnostic.notes);
        let helps = diagnostic.helps.iter();
        group
            .elements(notes.map(|note| Level::NOTE.message(printable(note))))
            .elements(helps.map(|help| Level::HELP.message(printable(help))))
    }

    /// Groups the labels into excerpts. The primary label's comes first.
    fn excerpts<'a>(&self, diagnostic: &'a Diagnostic) -> Vec<Excerpt<'a>> {
        let labels = diagnostic.labels.iter().take(LABELS_SHOWN).enumerate();
        let mut marks: Vec<_> = labels
            .map(|(rank, label)| Mark {
                rank,
                span: self.sources.clamp(label.span),
                message: &label.message,
            })
            .collect();
        sort_by_key(&mut marks, |mark| mark.span.start);
        let mut excerpts: Vec<Excerpt> = Vec::new();
        for mut mark in marks {
            let around = self.surroundings(mark.span);
            mark.span.end = mark.span.end.min(around.end);
            match excerpts.last_mut() {
                Some(last) if self.is_drawable(last.span.to(around)) => {
                    last.span = last.span.to(around);
                    last.marks.push(mark);
                }
                _ => excerpts.push(Excerpt {
                    span: around,
                    marks: vec![mark],
                }),
            }
        }
        for excerpt in &mut excerpts {
            sort_by_key(&mut excerpt.marks, |mark| mark.rank);
        }
        sort_by_key(&mut excerpts, |excerpt| excerpt.marks[0].rank != 0);
        excerpts
    }

    /// The lines of `span`, or else its first line, or else the part of that where it starts.
    fn surroundings(&self, span: Span) -> Span {
        let first = self.sources.line_at(span.start);
        let all = first.to(self.sources.line_at(span.end));
        let near = Span::new(
            first
                .start
                .max(span.start.saturating_sub(NEIGHBOURHOOD_BYTES)),
            first.end.min(span.start + NEIGHBOURHOOD_BYTES),
        );
        let whole = [all, first].into_iter().find(|&s| self.is_drawable(s));
        whole.unwrap_or_else(|| self.sources.clamp(near))
    }

    fn is_drawable(&self, span: Span) -> bool {
        let mut lines = self.sources.text()[span.range()].split('\n');
        let is_in_one_file = span.end <= self.sources.file_at(span.start).span.end;
        is_in_one_file
            && span.range().len() <= EXCERPT_BYTES
            && lines.all(|line| line.len() <= LINE_BYTES)
    }

    fn draw<'a>(&'a self, group: Group<'a>, excerpt: &Excerpt) -> Group<'a> {
        let annotations = excerpt.marks.iter().map(|mark| {
            let kind = match mark.rank {
                0 => AnnotationKind::Primary,
                _ => AnnotationKind::Context,
            };
            let start = excerpt.span.start;
            kind.span(mark.span.start - start..mark.span.end - start)
                .label((!mark.message.is_empty()).then(|| printable(mark.message)))
        });
        let path = self.path(excerpt.span.start);
        let snippet = self.snippet(excerpt.span).annotations(annotations);
        if self.sources.line_at(excerpt.span.start).start == excerpt.span.start {
            return group.element(snippet.path(path));
        }
        // A cut line would give the wrong column.
        let Position { line, column } = self.sources.position(excerpt.marks[0].span.start);
        let origin = Origin::path(path).line(line).char_column(column);
        group.element(origin).element(snippet)
    }

    fn edit<'a>(&'a self, suggestion: &Suggestion) -> Group<'a> {
        let span = self.sources.clamp(suggestion.span);
        let around = self.surroundings(span);
        let title = Level::HELP.secondary_title(printable(&suggestion.message));
        if span.end > around.end {
            return Group::with_title(title);
        }
        let range = span.start - around.start..span.end - around.start;
        let patch = Patch::new(range, printable(&suggestion.replacement));
        title.element(
            self.snippet(around)
                .path(self.path(span.start))
                .patch(patch),
        )
    }

    fn snippet<'a, T: Clone>(&self, span: Span) -> Snippet<'a, T> {
        // The drawing replaces the other control characters. `¿` is as long as these, so spans hold.
        let is_c1 = |c| matches!(c, '\u{80}'..='\u{9f}');
        let source = self.sources.text()[span.range()].replace(is_c1, "¿");
        Snippet::source(source).line_start(self.sources.line_number(span.start))
    }
}
