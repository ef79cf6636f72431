//! Checks an action's code, and finds out what it does besides computing a value.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Action, Lexicon};
use lrgen_core::sort::sort_by_key;
use syn::visit::{self, Visit};

use super::macros::{self, Macro, Replacement};
use super::references::{OWN_VALUE, Substituted};
use super::{lints, modes};
use crate::rust::lexed::{Lexed, SyntaxError, is_word};

/// The label of the block that a `return` leaves, where the function itself returns a `Result`.
pub(super) const LABEL: &str = "'__action";
const BREAK_TO_LABEL: &str = "break '__action";

/// An action's code as Rust.
pub(super) struct Body {
    pub(super) code: Substituted,
    /// Whether it may use `?`.
    pub(super) fails: bool,
    pub(super) macros: Vec<&'static Macro>,
    /// The definitions of the macros by which it changes the scanner's mode.
    pub(super) mode_macros: Vec<String>,
    /// Whether its `return`s became breaks to [`LABEL`].
    pub(super) is_labelled: bool,
    /// Whether its last expression is `$$`.
    pub(super) ends_in_own_value: bool,
    /// The literals in `code` that span lines.
    pub(super) literals: Vec<Range<usize>>,
}

impl Body {
    /// `None` if the action is at fault.
    pub(super) fn new(
        action: &Action,
        lexicon: Option<&Lexicon>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let code = Substituted::new(action, diagnostics)?;
        let mut refuse = |error: SyntaxError| {
            diagnostics.push(error.diagnostic_at("this action", code.origin_of(&error.range)));
        };
        let lexed = Lexed::new(&code.text).map_err(&mut refuse).ok()?;
        let statements = lexed
            .parse(&code.text, syn::Block::parse_within)
            .transpose()
            .map_err(refuse)
            .ok()?;
        let mode_macros = lexicon.map_or(Ok(Vec::new()), |it| modes::definitions(&lexed, it));
        let refuse_mode = |SyntaxError { message, range }| {
            let error = Code::UndefinedMode.error(message);
            diagnostics.push(error.label(code.origin_of(&range), ""));
        };
        let mode_macros = mode_macros.map_err(refuse_mode).ok()?;
        let returns = own_returns(&lexed, statements.as_deref());
        diagnostics.extend(lints::second_move(action, &lexed));
        diagnostics.extend(lints::returned_error(action, &code, &returns));
        let last = statements.as_ref().and_then(|all| all.last());
        diagnostics.extend(lints::no_result(action, &code, last));
        let mut replacements = macros::in_yacc_spelling(&lexed);
        let (fails, macros, literals) = (
            lexed.has_punct('?'),
            macros::called(&lexed, &replacements),
            lexed.multi_line_literals(&code.text),
        );
        let mut body = Self {
            code,
            fails,
            macros,
            mode_macros,
            is_labelled: false,
            ends_in_own_value: last.is_some_and(is_own_value),
            literals,
        };
        if body.returns_result() {
            // So `return x` gives the rule the value `x`, as it does in an action that cannot fail.
            body.is_labelled = !returns.is_empty();
            replacements.extend(returns.into_iter().map(|keyword| (keyword, BREAK_TO_LABEL)));
        }
        body.replace(replacements);
        Some(body)
    }

    /// Whether it calls a macro that steers the parser or the scanner.
    pub(super) fn steers(&self) -> bool {
        !(self.macros.is_empty() && self.mode_macros.is_empty())
    }

    /// Whether a macro may leave it without a value.
    pub(super) fn exits(&self) -> bool {
        self.macros.iter().any(|each| each.exits)
    }

    pub(super) fn returns_result(&self) -> bool {
        self.fails || self.exits()
    }

    /// Puts longer text in the place of words of the code.
    fn replace(&mut self, mut replacements: Vec<Replacement>) {
        sort_by_key(&mut replacements, |(word, _)| word.start);
        for (word, text) in replacements.into_iter().rev() {
            let growth = text.len() - word.len();
            for literal in self
                .literals
                .iter_mut()
                .filter(|literal| literal.start > word.start)
            {
                *literal = literal.start + growth..literal.end + growth;
            }
            self.code.text.replace_range(word, text);
        }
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

    // No `return` hides in these, and not visiting them keeps most of `syn`'s visitor uncompiled.
    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_pat(&mut self, _: &syn::Pat) {}

    fn visit_path(&mut self, _: &syn::Path) {}
}
