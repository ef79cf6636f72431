//! The forms that a report can take.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    /// For a terminal or an editor
    #[default]
    Text,
    /// The same, for a web page or notes
    Markdown,
    /// The rules and the table, for programs
    Json,
    /// The automaton, for Graphviz
    Dot,
    /// One page with diagrams, links and search, which works offline
    Html,
}
