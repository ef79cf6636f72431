//! Runs a minilang program from a file or standard input, or reports all its syntax errors.

mod ast;
mod eval;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs, io};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lrgen_runtime::Span;

lrgen_runtime::include_parser!(grammar);

/// An error in a program, found by the parser or by running it.
struct Fault {
    span: Span,
    message: String,
}

impl Fault {
    fn new(span: Span, message: impl ToString) -> Self {
        let message = message.to_string();
        Self { span, message }
    }

    /// A span is a range of bytes, which is just what `annotate-snippets` takes.
    fn render(&self, path: &str, source: &str) -> String {
        let place = AnnotationKind::Primary.span(self.span.range());
        let snippet = Snippet::source(source).path(path).annotation(place);
        let report = Level::ERROR.primary_title(&self.message).element(snippet);
        Renderer::plain().render(&[report])
    }
}

fn run(source: &str) -> Vec<Fault> {
    let mut exprs = ast::Exprs::default();
    match grammar::parse_recovering(source, &mut exprs) {
        (Some(program), errors) if errors.is_empty() => {
            Vec::from_iter(eval::run(&program, &exprs, &mut io::stdout()).err())
        }
        (_, errors) => (errors.iter())
            .map(|error| Fault::new(error.span(), error.message()))
            .collect(),
    }
}

fn main() -> ExitCode {
    let (path, source) = match env::args_os().nth(1).map(PathBuf::from) {
        Some(path) => (path.display().to_string(), fs::read_to_string(path)),
        None => ("<stdin>".to_owned(), io::read_to_string(io::stdin())),
    };
    let Ok(source) = source.inspect_err(|error| eprintln!("error: {path}: {error}")) else {
        return ExitCode::from(2);
    };
    let faults = run(&source);
    for fault in &faults {
        eprintln!("{}\n", fault.render(&path, &source));
    }
    ExitCode::from(u8::from(!faults.is_empty()))
}
