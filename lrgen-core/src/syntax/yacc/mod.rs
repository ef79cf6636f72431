//! The yacc notation, with Bison's additions and lrgen's.
//!
//! ```text
//! text --lexer--> tokens --parser--> Tree --to_ast--> ast::File
//! ```

mod contents;
mod directives;
mod include;
mod kinds;
mod language;
mod lexer;
mod parser;
pub(crate) mod stray;
mod to_ast;

pub use directives::{Arguments, Directive};
pub use include::load_includes;
pub use kinds::{NodeKind, TokenKind, Yacc};

use crate::diagnostic::Span;
use crate::diagnostic::report::Report;
use crate::grammar::Language;
use crate::source::Sources;
use crate::syntax::ast::File;
use crate::syntax::host_code::Dialect;
use crate::syntax::tree::{self, Builder, SyntaxTree};
use parser::Role;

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
    /// The files that it includes, directly or not.
    pub included: Vec<Tree>,
    pub(crate) ast: File<'t>,
    pub(crate) report: Report,
}

impl<'t> Parse<'t> {
    /// With `sources`, the file is a whole grammar. Without, it may be a part of one.
    fn new(text: &'t str, file: Span, sources: Option<&'t Sources>, dialect: Dialect) -> Self {
        let mut report = Report::default();
        let role = sources.map_or(Role::Part, |_| Role::Main);
        let tree = parser::parse(text, file, dialect, role, &mut report);
        let (ast, included) = to_ast::to_ast(&tree, text, sources, dialect, &mut report);
        Self {
            tree,
            included,
            ast,
            report,
        }
    }

    fn has_unread_text(&self) -> bool {
        let mut tokens = self
            .included
            .iter()
            .chain([&self.tree])
            .flat_map(Tree::tokens);
        !self.ast.is_whole
            || (self.report.has_errors() && tokens.any(|it| it.kind == TokenKind::Unclosed))
    }
}

/// Parses the main file of `sources`, and the files that were loaded for its `%include`s.
pub fn parse_grammar(sources: &Sources) -> Parse<'_> {
    let (text, file) = (sources.text(), sources.main_file().span);
    in_best_dialect(|dialect| Parse::new(text, file, Some(sources), dialect))
}

/// Parses only the file that lies at `file` in `text`, the text of all sources. It may be a part of
/// a grammar, so it need not have rules.
pub fn parse(text: &str, file: Span) -> Parse<'_> {
    in_best_dialect(|dialect| Parse::new(text, file, None, dialect))
}

/// Where an action ends depends on its language, and the language shows only in the actions. So
/// the file is parsed as Rust first, and again if that fails or finds another language.
fn in_best_dialect<'t>(parse: impl Fn(Dialect) -> Parse<'t>) -> Parse<'t> {
    let as_rust = parse(Dialect::Rust);
    let language = &as_rust.ast.settings.language;
    let dialect = match language {
        Language::Foreign("D", _) => Dialect::D,
        Language::Foreign("Go" | "Java", _) => Dialect::Go,
        Language::Foreign(..) => Dialect::C,
        Language::Undecided if as_rust.report.has_errors() => Dialect::C,
        Language::Rust if as_rust.has_unread_text() => Dialect::C,
        Language::Undecided | Language::Rust => return as_rust,
    };
    let as_other = parse(dialect);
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
