//! Headings, lists and tables, as plain text, Markdown or HTML.
//!
//! Everything given to a [`Document`] is text on one line, never markup.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::escape;
use crate::notation::joined;
use crate::output::Sink;

/// A longer cell pushes the rest of its row aside, rather than widen every other row.
const MAX_COLUMN_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Text,
    Markdown,
    /// A part of a page, whose headings lie a level deeper.
    Html,
}

pub struct Document<'a, 'b> {
    out: &'a mut Sink<'b>,
    markup: Markup,
    is_empty: bool,
}

impl<'a, 'b> Document<'a, 'b> {
    pub fn new(out: &'a mut Sink<'b>, markup: Markup) -> Self {
        Self {
            out,
            markup,
            is_empty: true,
        }
    }

    /// A heading of `level` 1, 2 or 3.
    pub fn heading(&mut self, level: usize, text: &str) -> io::Result<()> {
        self.start_block()?;
        let text = self.escape(text);
        match (self.markup, level) {
            (Markup::Text, 1) => writeln!(self.out, "{text}\n{}", "=".repeat(text.width())),
            (Markup::Text, 2) => writeln!(self.out, "{text}\n{}", "-".repeat(text.width())),
            (Markup::Text, _) => writeln!(self.out, "{text}"),
            (Markup::Markdown, _) => writeln!(self.out, "{} {text}", "#".repeat(level)),
            (Markup::Html, _) => writeln!(self.out, "<h{0}>{text}</h{0}>", level + 1),
        }
    }

    pub fn paragraph(&mut self, text: &str) -> io::Result<()> {
        self.start_block()?;
        let tag = if self.markup == Markup::Html {
            "<p>"
        } else {
            ""
        };
        writeln!(self.out, "{tag}{}", self.escape(text))
    }

    /// Lists of lines, each under a label. An empty list is left out.
    pub fn lists(&mut self, lists: &[(&str, Vec<String>)]) -> io::Result<()> {
        let width = lists.iter().map(|(label, _)| label.len()).max();
        let width = width.unwrap_or(0);
        if self.markup == Markup::Markdown {
            self.start_block()?;
        }
        for (label, lines) in lists {
            for (index, line) in lines.iter().enumerate() {
                let line = self.escape(line);
                match (self.markup, index) {
                    (Markup::Text, 0) => writeln!(self.out, "  {label:width$}  {line}")?,
                    (Markup::Text, _) => writeln!(self.out, "  {:width$}  {line}", "")?,
                    (Markup::Markdown, 0) => writeln!(self.out, "- {label}\n  - {line}")?,
                    (Markup::Markdown, _) => writeln!(self.out, "  - {line}")?,
                    (Markup::Html, 0) => writeln!(self.out, "<p>{label}<br>{line}")?,
                    (Markup::Html, _) => writeln!(self.out, "<br>{line}")?,
                }
            }
        }
        Ok(())
    }

    /// A table. Its rows may be made twice, first to be measured, so that they need not be kept.
    pub fn table(
        &mut self,
        header: &[&str],
        mut rows: impl Iterator<Item = Vec<String>> + Clone,
    ) -> io::Result<()> {
        self.start_block()?;
        match self.markup {
            Markup::Text => self.text_table(header, rows),
            Markup::Markdown => {
                self.marked_row(header, ["| ", " | ", " |"])?;
                writeln!(self.out, "|{}", "---|".repeat(header.len()))?;
                rows.try_for_each(|row| self.marked_row(&row, ["| ", " | ", " |"]))
            }
            Markup::Html => {
                write!(self.out, r#"<div class="scroller"><table class="list">"#)?;
                self.marked_row(header, ["<thead><tr><th>", "<th>", "<tbody>"])?;
                rows.try_for_each(|row| self.marked_row(&row, ["<tr><td>", "<td>", ""]))?;
                writeln!(self.out, "</table></div>")
            }
        }
    }

    fn text_table(
        &mut self,
        header: &[&str],
        mut rows: impl Iterator<Item = Vec<String>> + Clone,
    ) -> io::Result<()> {
        let mut widths: Vec<usize> = header.iter().map(|name| name.width()).collect();
        for row in rows.clone() {
            for (width, cell) in widths.iter_mut().zip(&row) {
                *width = cell.width().min(MAX_COLUMN_WIDTH).max(*width);
            }
        }
        self.text_row(header, &widths)?;
        let rules: Vec<_> = widths.iter().map(|&width| "─".repeat(width)).collect();
        writeln!(self.out, "{}", rules.join("─┼─"))?;
        rows.try_for_each(|row| self.text_row(&row, &widths))
    }

    fn text_row(&mut self, cells: &[impl AsRef<str>], widths: &[usize]) -> io::Result<()> {
        let mut line = String::new();
        for (cell, width) in cells.iter().map(AsRef::as_ref).zip(widths) {
            line.extend([cell, &" ".repeat(width.saturating_sub(cell.width())), " │ "]);
        }
        let line = line.strip_suffix(" │ ").unwrap_or_default();
        writeln!(self.out, "{}", line.trim_end())
    }

    fn marked_row(&mut self, cells: &[impl AsRef<str>], marks: [&str; 3]) -> io::Result<()> {
        let [before, between, after] = marks;
        let cells = joined(cells.iter().map(|cell| self.escape(cell.as_ref())), between);
        writeln!(self.out, "{before}{cells}{after}")
    }

    fn escape(&self, text: &str) -> String {
        match self.markup {
            Markup::Text => text.to_owned(),
            Markup::Markdown => escape::markdown(text),
            Markup::Html => escape::html(text),
        }
    }

    fn start_block(&mut self) -> io::Result<()> {
        match std::mem::replace(&mut self.is_empty, false) {
            true => Ok(()),
            false => writeln!(self.out),
        }
    }
}
