//! The yacc notation, with Bison's additions and lrgen's.
//!
//! ```text
//! text --lexer--> tokens --parser--> Tree --to_ast--> ast::File
//! ```

mod contents;
mod directives;
mod kinds;
mod language;
mod lexer;
mod parser;
pub(crate) mod stray;
mod to_ast;

pub use directives::{Arguments, Directive};
pub use kinds::{NodeKind, TokenKind, Yacc};

use crate::diagnostic::Span;
use crate::diagnostic::report::Report;
use crate::grammar::Language;
use crate::syntax::ast::File;
use crate::syntax::host_code::Dialect;
use crate::syntax::tree::{self, Builder, SyntaxTree};

/// The syntax tree of a `.y` file.
pub type Tree = SyntaxTree<Yacc>;
/// A node of a [`Tree`].
pub type Node<'s> = tree::Node<'s, Yacc>;
/// A token of a [`Tree`].
pub type Token = tree::Token<Yacc>;

/// All that is known of a file before its names are resolved.
pub struct Parse<'t> {
    /// The file as it is written.
    pub tree: Tree,
    pub(crate) ast: File<'t>,
    pub(crate) report: Report,
}

impl<'t> Parse<'t> {
    fn new(text: &'t str, file: Span, dialect: Dialect) -> Self {
        let mut report = Report::default();
        let tree = parser::parse(text, file, dialect, &mut report);
        let ast = to_ast::to_ast(&tree, text, dialect, &mut report);
        Self { tree, ast, report }
    }

    fn has_unread_text(&self) -> bool {
        let mut tokens = self.tree.tokens().iter();
        !self.ast.is_whole
            || (self.report.has_errors() && tokens.any(|it| it.kind == TokenKind::Unclosed))
    }
}

/// Parses the file that lies at `file` in `text`, the text of all sources.
///
/// Where an action ends depends on its language, and the language shows only in the actions. So
/// the file is parsed as Rust first, and again if that fails or finds another language.
pub fn parse(text: &str, file: Span) -> Parse<'_> {
    let as_rust = Parse::new(text, file, Dialect::Rust);
    let language = &as_rust.ast.settings.language;
    let dialect = match language {
        Language::Foreign("D", _) => Dialect::D,
        Language::Foreign("Go" | "Java", _) => Dialect::Go,
        Language::Foreign(..) => Dialect::C,
        Language::Undecided if as_rust.report.has_errors() => Dialect::C,
        Language::Rust if as_rust.has_unread_text() => Dialect::C,
        Language::Undecided | Language::Rust => return as_rust,
    };
    let as_other = Parse::new(text, file, dialect);
    let is_better = match (language, &as_other.ast.settings.language) {
        (_, Language::Foreign(..)) | (Language::Foreign(..), Language::Undecided) => true,
        (Language::Undecided, Language::Undecided) => !as_other.report.has_errors(),
        (_, Language::Rust) | (Language::Rust, Language::Undecided) => false,
    };
    if is_better { as_other } else { as_rust }
}

/// The tree of a file that is too large to parse: one token in an error node.
pub(crate) fn unread(file: Span) -> Tree {
    let token = Token {
        kind: TokenKind::Unread,
        span: file,
    };
    let mut builder = Builder::new(file, vec![token]);
    builder.wrap_rest(NodeKind::Error);
    builder.finish(NodeKind::File, true)
}
