//! `%define parse.repair` and `%insert`: which tokens repair may make up, and how.

use std::fmt::Write;
use std::rc::Rc;

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{ActionId, ReferenceKind, Symbol, Target, TokenId};
use lrgen_core::index::IndexVec;

use super::Module;
use crate::actions::{Function, Functions, Returns};
use crate::output::Output;
use crate::scope::Scope;
use crate::tables::Numbering;

/// The function that gives each token its value when it is inserted.
pub(super) struct Insertions(IndexVec<TokenId, Option<Rc<Function>>>);

impl Insertions {
    /// `None` if the grammar does not repair.
    pub(super) fn compile(
        scope: &mut Scope<'_>,
        functions: &mut Functions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let grammar = scope.grammar;
        if !scope.config.repairs {
            diagnostics.extend(idle_insertion(scope));
            return None;
        }
        diagnostics.extend(rival_error_rule(scope));
        let mut values = IndexVec::filled(None, grammar.tokens.len());
        for &(token, action) in &grammar.settings.insertions {
            match fault(scope, token, action) {
                Some(error) => diagnostics.push(error),
                None => values[token] = functions.get_for_token(scope, action, diagnostics),
            }
        }
        Some(Self(values))
    }

    /// The implementation of the runtime's `Repairs`. It grows with the grammar, and so is text.
    pub(super) fn emit(
        &self,
        module: &Module<'_>,
        numbering: &Numbering,
        is_standalone: bool,
        output: &mut Output,
    ) {
        let scope = &module.scope;
        if !is_standalone {
            output.raw("\n::lrgen_runtime::require_repair!();\n");
        }
        let (mut arms, mut barred) = (String::new(), String::new());
        for (id, name) in scope.variants.entries() {
            let Some(name) = name else { continue };
            let token = format!("{}::{name}", scope.token_path());
            let token = match (&self.0[id], scope.type_of(Symbol::Token(id))) {
                (Some(function), _) => format!("{token}({})", call(function)),
                (None, Some(_)) => {
                    _ = write!(barred, "{id} | ");
                    continue;
                }
                // The user's own variant may have fields that the grammar does not mention.
                (None, None) if scope.outside_token.is_some() => continue,
                (None, None) => token,
            };
            _ = writeln!(arms, "            {id} => __rt::Some({token}),");
        }
        let switching: String = (numbering.steps.entries())
            .filter(|&(_, &rule)| module.actions.switches_mode(rule))
            .map(|(step, _)| format!("{step} => true, "))
            .collect();
        let lifetimes = scope.parser_lifetimes();
        let limit = (scope.config.repair_limit).map_or(String::new(), |limit| {
            format!("    const LIMIT: usize = {limit};\n")
        });
        output.item(&format!(
            "impl{lifetimes} __rt::repair::Repairs for __Values{lifetimes} {{
{limit}    #[inline]
    fn is_insertable(token: usize) -> bool {{
        match token {{ {barred}0 => false, _ => true }}
    }}
    #[inline]
    fn switches_mode(step: usize) -> bool {{
        match step {{ {switching}_ => false }}
    }}
    #[inline]
    fn invent(token: usize, span: __rt::Span) -> __rt::Result<__rt::Option<Self::Token>, Self::Failure> {{
        __rt::Ok(match token {{
{arms}            _ => __rt::None,
        }})
    }}
}}\n"
        ));
    }
}

/// The value of an `%insert`, which can take nothing but its span.
fn call(function: &Function) -> String {
    let span = if function.inputs.is_empty() {
        ""
    } else {
        "span"
    };
    let check = if function.returns == Returns::Value {
        ""
    } else {
        "?"
    };
    format!("{}({span}){check}", function.name)
}

fn idle_insertion(scope: &Scope<'_>) -> Option<Diagnostic> {
    let settings = &scope.grammar.settings;
    let &(_, action) = settings.insertions.first()?;
    let warning = Code::IdleInsert
        .warning("`%insert` has no effect without repair")
        .label(scope.grammar.actions[action].code.span, "");
    let marker = settings.rules_marker.start;
    settings.defines.repair.is_none().then(|| {
        let place = Span::new(marker, marker);
        warning.suggest("switch repair on", place, "%define parse.repair\n")
    })
}

fn rival_error_rule(scope: &Scope<'_>) -> Option<Diagnostic> {
    let (grammar, error) = (scope.grammar, Symbol::Token(TokenId::ERROR));
    let (_, rule) = (grammar.useful_rules()).find(|(_, rule)| rule.rhs.contains(&error))?;
    let define = grammar.settings.defines.repair?;
    let message = "a grammar with `error` rules cannot have automatic repair";
    let error = Code::RepairWithErrorRule
        .error(message)
        .label(define.span, "repair is switched on here")
        .label(rule.span, "this rule recovers through `error`");
    Some(error.help("remove the `error` rules, or `%define parse.repair`"))
}

fn fault(scope: &Scope<'_>, token: TokenId, action: ActionId) -> Option<Diagnostic> {
    let (name, action) = (
        &scope.grammar.tokens[token].name,
        &scope.grammar.actions[action],
    );
    let error = |message: String, span| Code::BadInsert.error(message).label(span, "");
    if token <= TokenId::ERROR {
        return Some(error(
            format!("`{name}` is never inserted"),
            action.code.span,
        ));
    }
    if scope.type_of(Symbol::Token(token)).is_none() {
        let error = error(format!("`{name}` has no value"), action.code.span);
        return Some(error.help("remove this `%insert`: a token without a value needs none"));
    }
    let text = (action.references.iter())
        .find(|each| (each.kind, each.target) == (ReferenceKind::Value, Target::Text))?;
    Some(error("an inserted token has no text".to_owned(), text.span))
}
