//! The grammar that a command works on. It asks the pipeline for stages, and shows why one is missing.

use std::path::{Path, PathBuf};

use lrgen_codegen::disk;
use lrgen_codegen::pipeline::{Pipeline, Request};
use lrgen_core::check::Analysis;
use lrgen_core::diagnostic::{Code, Diagnostic, has_errors};
use lrgen_core::ebnf::Ebnf;
use lrgen_core::grammar::{Grammar, Method, StartId};
use lrgen_core::index::Id;
use lrgen_core::scanner::Dfa;

use crate::failure::{Failure, Fallible};
use crate::messages::{self, MessageFormat};
use crate::{input, progress};

/// The warnings about text that means something else in other notations.
const MISREADINGS: [Code; 4] = [
    Code::IdleAction,
    Code::IdleLabel,
    Code::RawString,
    Code::UnquotedOperator,
];

pub struct GrammarFile {
    pub pipeline: Pipeline,
    path: PathBuf,
    format: MessageFormat,
}

impl GrammarFile {
    pub fn open(path: &Path, request: Request, format: MessageFormat) -> Fallible<Self> {
        let pipeline = Pipeline::new(input::grammar(path, format)?, request);
        let path = path.to_owned();
        Ok(Self {
            pipeline,
            path,
            format,
        })
    }

    /// Opens it for a command that only looks at it. Such a command leaves warnings to `check`, apart
    /// from those that say that it is about to show another grammar than was meant.
    pub fn open_to_view(path: &Path, method: Option<Method>) -> Fallible<Self> {
        let request = Request {
            method,
            ..Request::default()
        };
        let file = Self::open(path, request, MessageFormat::Human)?;
        if file.pipeline.grammar().is_some() {
            let mut warnings = file.pipeline.reading().diagnostics.clone();
            warnings.retain(|warning| MISREADINGS.iter().any(|it| it.name() == warning.code));
            file.diagnose(&warnings)?;
        }
        Ok(file)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file's name, without its folder.
    pub fn name(&self) -> String {
        self.pipeline.sources().main_file().name()
    }

    /// Fails if `output` is a file that the grammar includes.
    pub fn refuse_included(&self, output: Option<&Path>) -> Fallible {
        let Some(output) = output else { return Ok(()) };
        let included = self.pipeline.sources().files()[1..].iter();
        disk::refuse_included(output, included.map(|file| Path::new(&file.path)))
            .map_err(|error| Failure::file("write", output, &error))
    }

    pub fn grammar(&self) -> Fallible<&Grammar> {
        self.stage(Pipeline::grammar)
    }

    pub fn ebnf(&self) -> Fallible<&Ebnf> {
        self.stage(|pipeline| pipeline.reading().ebnf.as_ref())
    }

    /// `None` if the grammar has no patterns.
    pub fn scanner(&self) -> Fallible<Option<&Dfa>> {
        let scanner = self.stage(Pipeline::scanner)?;
        if has_errors(&scanner.diagnostics) {
            self.diagnose(&scanner.diagnostics)?;
        }
        Ok(scanner.dfa.as_ref())
    }

    /// The table, whatever its faults.
    pub fn analysis(&self) -> Fallible<&Analysis> {
        let analysis = progress::during("building the table", || self.stage(Pipeline::analysis))?;
        analysis.map_err(|error| self.refuse(error.clone()))
    }

    /// The table, unless a parser that runs it could reduce for ever.
    pub fn runnable_analysis(&self) -> Fallible<&Analysis> {
        let (grammar, analysis) = (self.grammar()?, self.analysis()?);
        match analysis.table.find_loop(grammar) {
            Some(found) => Err(self.refuse(found.diagnostic(grammar))),
            None => Ok(analysis),
        }
    }

    /// The start symbol that `--start` names, or else the first.
    pub fn start(&self, name: Option<&str>) -> Fallible<StartId> {
        let grammar = self.grammar()?;
        let names: Vec<&str> = (grammar.starts.iter())
            .map(|start| grammar.nonterminals[start.symbol].name.as_str())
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

    /// Shows `diagnostics`, and fails if one is an error.
    pub fn diagnose(&self, diagnostics: &[Diagnostic]) -> Fallible {
        messages::show(diagnostics, self.pipeline.sources(), self.format);
        match has_errors(diagnostics) {
            true => Err(Failure::Diagnosed),
            false => Ok(()),
        }
    }

    /// Shows `error`.
    pub fn refuse(&self, error: Diagnostic) -> Failure {
        Failure::refuse(error, self.pipeline.sources(), self.format)
    }

    /// A stage is missing only if reading failed, so this shows the reader's errors.
    fn stage<'p, T>(&'p self, stage: impl FnOnce(&'p Pipeline) -> Option<T>) -> Fallible<T> {
        stage(&self.pipeline).ok_or_else(|| {
            _ = self.diagnose(&self.pipeline.reading().diagnostics);
            Failure::Diagnosed
        })
    }
}
