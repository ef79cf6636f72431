//! Checks an action's code, and finds out what it does besides computing a value.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Action, Lexicon};
use syn::visit::{self, Visit};

use super::lints;
use super::macros::{self, ControlMacro};
use super::modes::{self, ModeCall};
use super::references::{OWN_VALUE, Substituted, Uses};
use crate::rust::lexed::{Lexed, SyntaxError, is_word};
use crate::rust::snippet::Snippet;

/// The label of the block around an action whose function returns a `Result`.
///
/// In an action, `return x` gives the rule the value `x`. Such a function has yet to wrap that in
/// `Ok`, so there each `return` becomes a `break` to this label.
pub(crate) const LABEL: &str = "'__action";
const BREAK_TO_LABEL: &str = "break '__action";

/// An action's code as Rust.
pub(crate) struct Body {
    pub(crate) code: Snippet,
    pub(crate) uses: Uses,
    /// Whether it has a `?`.
    pub(crate) may_fail: bool,
    pub(crate) macros: Vec<ControlMacro>,
    pub(crate) mode_calls: Vec<ModeCall>,
    /// Whether it has a `break` to [`LABEL`].
    pub(crate) is_labelled: bool,
    /// Whether its last expression is `$$`.
    pub(crate) ends_in_own_value: bool,
}

impl Body {
    /// `None` if the action has an error.
    pub(crate) fn new(
        action: &Action,
        lexicon: Option<&Lexicon>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let code = Substituted::new(action, diagnostics)?;
        let mut refuse = |error: SyntaxError| {
            diagnostics.push(error.diagnostic_at("this action", code.span_of(&error.range)));
        };
        let lexed = Lexed::new(&code.text).map_err(&mut refuse).ok()?;
        let statements = lexed.parse(&code.text, syn::Block::parse_within);
        let statements = statements.transpose().map_err(refuse).ok()?;
        let mode_calls = lexicon.map_or(Ok(Vec::new()), |it| modes::find(&lexed, it));
        let refuse_mode = |SyntaxError { message, range }| {
            let error = Code::UndefinedMode.error(message);
            diagnostics.push(error.label(code.span_of(&range), ""));
        };
        let mode_calls = mode_calls.map_err(refuse_mode).ok()?;
        let returns = own_returns(&lexed, statements.as_deref());
        let last = statements.as_ref().and_then(|all| all.last());
        diagnostics.extend(lints::second_move(action, &lexed));
        diagnostics.extend(lints::returned_error(action, &code, &returns));
        diagnostics.extend(lints::no_result(action, &code, last));

        let (macros, mut edits) = macros::find(&lexed);
        let may_fail = lexed.has_punct('?');
        let returns_result = may_fail || macros.iter().any(|each| each.exits());
        let is_labelled = returns_result && !returns.is_empty();
        if is_labelled {
            edits.extend(returns.into_iter().map(|keyword| (keyword, BREAK_TO_LABEL)));
        }
        Some(Self {
            code: Snippet::new(&code.text, action.code.span.start, &lexed, edits),
            uses: code.uses,
            may_fail,
            macros,
            mode_calls,
            is_labelled,
            ends_in_own_value: last.is_some_and(is_own_value),
        })
    }

    /// Whether it calls a macro that controls the parser or the scanner.
    pub(crate) fn needs_control(&self) -> bool {
        !(self.macros.is_empty() && self.mode_calls.is_empty())
    }

    /// Whether a macro may leave it before it has a value.
    pub(crate) fn may_exit(&self) -> bool {
        self.macros.iter().any(|each| each.exits())
    }

    /// Whether the user's code is empty, or ends in `;` or `}`.
    pub(crate) fn ends_in_statement(&self) -> bool {
        let last = self.code.text.trim_end().chars().last();
        last.is_none_or(|last| matches!(last, ';' | '}'))
    }

    /// Whether the user's code has the word `variable`. A format string such as `"{depth}"` can use a
    /// variable too, so this searches the text and not the tokens.
    pub(crate) fn mentions(&self, variable: &str) -> bool {
        let (text, word) = (&self.code.text, variable.trim_start_matches("r#"));
        let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
        text.match_indices(word).any(|(at, _)| {
            !text[..at].ends_with(is_word_part)
                && !text[at + word.len()..].starts_with(is_word_part)
        })
    }
}

fn is_own_value(last: &syn::Stmt) -> bool {
    matches!(last, syn::Stmt::Expr(syn::Expr::Path(it), None) if it.path.is_ident(OWN_VALUE))
}

/// Each `return` that is not in a closure, an `async` block, or an item such as a nested function.
fn own_returns(lexed: &Lexed, statements: Option<&[syn::Stmt]>) -> Vec<Range<usize>> {
    if !lexed.has_word("return") {
        return Vec::new();
    }
    let Some(statements) = statements else {
        return lexed
            .flat
            .iter()
            .filter(|tree| is_word(tree, "return"))
            .map(|tree| tree.span().byte_range())
            .collect();
    };
    let mut finder = ReturnFinder(Vec::new());
    statements
        .iter()
        .for_each(|statement| finder.visit_stmt(statement));
    finder.0
}

struct ReturnFinder(Vec<Range<usize>>);

impl Visit<'_> for ReturnFinder {
    fn visit_expr_return(&mut self, node: &syn::ExprReturn) {
        self.0.push(node.return_token.span.byte_range());
        visit::visit_expr_return(self, node);
    }

    fn visit_expr_closure(&mut self, _: &syn::ExprClosure) {}

    fn visit_expr_async(&mut self, _: &syn::ExprAsync) {}

    fn visit_item(&mut self, _: &syn::Item) {}

    // These hold no `return`. Leaving them empty spares the compiler most of `syn`'s visitor.
    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_pat(&mut self, _: &syn::Pat) {}

    fn visit_path(&mut self, _: &syn::Path) {}
}
