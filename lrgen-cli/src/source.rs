//! Files that are read: the grammar, and the input of `parse`.

use std::io::{self, Read};
use std::path::Path;

use lrgen_codegen::files;
use lrgen_core::check::Analysis;
use lrgen_core::diagnostic::{Diagnostic, has_errors};
use lrgen_core::grammar::{Grammar, Method};
use lrgen_core::reader;

use crate::failure::{Failure, Outcome};
use crate::messages::{self, MessageFormat};
use crate::progress;

/// `parse` keeps every token and step of its input in memory.
const MAX_INPUT_BYTES: usize = 256 << 20;

/// A decoded file, about which diagnostics can be shown.
pub struct Source {
    /// The path, as it was typed.
    pub name: String,
    pub text: String,
    format: MessageFormat,
}

impl Source {
    /// Reads a grammar file.
    pub fn grammar(path: &Path, format: MessageFormat) -> Outcome<Self> {
        let (source, bytes) = Self::open(Some(path), reader::MAX_FILE_BYTES, format)?;
        source.with_text(reader::decode(&bytes))
    }

    /// Reads the input of `parse` from `path`, or else from standard input.
    pub fn input(path: Option<&Path>) -> Outcome<Self> {
        let (source, bytes) = Self::open(path, MAX_INPUT_BYTES, MessageFormat::Human)?;
        if bytes.len() > MAX_INPUT_BYTES {
            let limit = MAX_INPUT_BYTES >> 20;
            let message = format!("the input passes the limit of {limit} MiB");
            let error = Diagnostic::error("input-limit", message);
            return Err(source.refuse(error.help("a generated parser has no such limit")));
        }
        source.with_text(reader::decode_verbatim(&bytes))
    }

    /// Reads one byte more than `limit` at most, since a device may have no end.
    fn open(path: Option<&Path>, limit: usize, format: MessageFormat) -> Outcome<(Self, Vec<u8>)> {
        let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let mut bytes = Vec::new();
        match path {
            Some(path) => files::read(path, limit).map(|read| bytes = read),
            None => (io::stdin().take(limit as u64 + 1).read_to_end(&mut bytes)).map(drop),
        }
        .map_err(|error| Failure::io(&format!("read `{name}`"), &error))?;
        let text = String::new();
        Ok((Self { name, text, format }, bytes))
    }

    fn with_text(self, decoded: Result<String, Diagnostic>) -> Outcome<Self> {
        match decoded {
            Ok(text) => Ok(Self { text, ..self }),
            Err(error) => Err(self.refuse(error)),
        }
    }

    /// The last part of the path, which is the same wherever the file is.
    pub fn file_name(&self) -> String {
        let name = Path::new(&self.name).file_name().unwrap_or_default();
        name.display().to_string()
    }

    /// Shows `diagnostics`, and fails if one is an error.
    pub fn diagnose(&self, diagnostics: &[Diagnostic]) -> Outcome {
        messages::show(diagnostics, &self.name, &self.text, self.format);
        match has_errors(diagnostics) {
            true => Err(Failure::Diagnosed),
            false => Ok(()),
        }
    }

    /// Shows `error`.
    pub fn refuse(&self, error: Diagnostic) -> Failure {
        messages::show(&[error], &self.name, &self.text, self.format);
        Failure::Diagnosed
    }
}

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
        .map_err(|error| self.source.refuse(*error))
    }

    /// Builds a table that is safe to run.
    pub fn analyse_to_run(&self, method: Option<Method>) -> Outcome<Analysis> {
        let analysis = self.analyse(method)?;
        match analysis.table.find_loop(&self.grammar) {
            Some(found) => Err(self.source.refuse(found.diagnostic(&self.grammar))),
            None => Ok(analysis),
        }
    }

    /// The index of the start symbol that `--start` names, or else of the first.
    pub fn start(&self, name: Option<&str>) -> Outcome<usize> {
        let starts = self.grammar.starts.iter();
        let names: Vec<&str> = starts
            .map(|start| self.grammar.nonterminals[start.symbol].name.as_str())
            .collect();
        let name = name.unwrap_or(names[0]);
        names.iter().position(|&it| it == name).ok_or_else(|| {
            let names = names.join("`, `");
            Failure::Trouble(format!(
                "`{name}` is not a start symbol: the grammar has `{names}`, and `%start` can add more"
            ))
        })
    }
}
