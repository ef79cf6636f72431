//! A grammar file that has been read, for the commands that only look at it.

use std::path::Path;

use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Method, StartId};
use lrgen_core::index::Id;
use lrgen_core::reader;

use crate::failure::{Failure, Outcome};
use crate::messages::MessageFormat;
use crate::progress;
use crate::source::Source;

/// A grammar that can be looked at. Its warnings are left for `check` to give.
pub struct Loaded {
    pub source: Source,
    pub grammar: Grammar,
}

impl Loaded {
    pub fn new(path: &Path) -> Outcome<Self> {
        let source = Source::grammar(path, MessageFormat::Human)?;
        let reading = reader::read(&source.text);
        let Some(grammar) = reading.grammar else {
            source.diagnose(&reading.diagnostics)?;
            return Err(Failure::Diagnosed);
        };
        Ok(Self { source, grammar })
    }

    /// Builds the table, whatever its faults.
    pub fn analyse(&self, method: Option<Method>) -> Outcome<Analysis> {
        progress::during("building the table", || {
            Analysis::new(&self.grammar, method)
        })
        .map_err(|error| self.source.refuse(error))
    }

    /// Builds a table that is safe to run.
    pub fn analyse_to_run(&self, method: Option<Method>) -> Outcome<Analysis> {
        let analysis = self.analyse(method)?;
        match analysis.table.find_loop(&self.grammar) {
            Some(found) => Err(self.source.refuse(found.diagnostic(&self.grammar))),
            None => Ok(analysis),
        }
    }

    /// The start symbol that `--start` names, or else the first.
    pub fn start(&self, name: Option<&str>) -> Outcome<StartId> {
        let starts = self.grammar.starts.iter();
        let names: Vec<&str> = starts
            .map(|start| self.grammar.nonterminals[start.symbol].name.as_str())
            .collect();
        let name = name.unwrap_or(names[0]);
        let found = names.iter().position(|&it| it == name);
        found.map(StartId::new).ok_or_else(|| {
            let names = names.join("`, `");
            Failure::Trouble(format!(
                "`{name}` is not a start symbol: the grammar has `{names}`, and `%start` can add more"
            ))
        })
    }
}
