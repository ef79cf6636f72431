//! What only a GLR parser computes: its predicates, and the functions that merge readings.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{RuleId, UserCode};
use lrgen_core::index::IndexVec;

use super::function::{FunctionId, FunctionTable, Input, Returns};
use super::reduction::Reduction;
use super::scope::Scope;
use crate::rust::lexed::Lexed;

/// The Rust of a grammar's `%?{ }` and `%merge`. It is empty if the rules' actions are ignored.
#[derive(Default)]
pub(crate) struct Glr {
    /// The empty rules that stand for predicates, each with its function.
    pub(crate) predicates: Vec<(RuleId, FunctionId)>,
    /// Whether the functions of `%merge` are called.
    pub(crate) merges: bool,
}

/// Takes the predicates out of `reductions`, since they are tested before their rules are reduced.
pub(super) fn compile(
    scope: &Scope<'_>,
    functions: &FunctionTable,
    reductions: &mut IndexVec<RuleId, Option<Reduction>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Glr {
    let (grammar, mut glr) = (scope.grammar, Glr::default());
    if !grammar.settings.glr.is_on() {
        return glr;
    }
    let mut merges: Vec<&UserCode> = Vec::new();
    for rule in grammar.rules.ids() {
        merges.extend(grammar.preference(rule).and_then(|it| it.merge.as_ref()));
        let call = reductions[rule].iter().flat_map(Reduction::calls).next();
        let Some((action, id)) = grammar.predicate(rule).zip(call.map(|it| it.function)) else {
            continue;
        };
        let signature = &functions.get(id).signature;
        let is_parameter = |input: &Input| matches!(input, Input::Parameter(_));
        if signature.returns != Returns::Value || !signature.inputs.iter().all(is_parameter) {
            diagnostics.push(bad_predicate(grammar.actions[action].code.span));
        }
        glr.predicates.push((rule, id));
        reductions[rule] = Some(Reduction::PassOn(None));
    }
    merges.dedup_by_key(|code| code.span);
    for code in &merges {
        if let Err(error) =
            Lexed::parse_short(&code.text, <syn::ExprPath as syn::parse::Parse>::parse)
        {
            diagnostics.push(error.diagnostic("the path of this function", code.span.start));
        }
    }
    if let Some(code) = merges.first().filter(|_| scope.ast.is_some()) {
        let error =
            Code::UnsupportedDirective.error("`%merge` cannot join the nodes of a typed tree");
        diagnostics.push(
            error
                .label(code.span, "")
                .help("choose one reading with `%dprec`, or write actions"),
        );
    }
    glr.merges = !merges.is_empty();
    glr
}

fn bad_predicate(span: Span) -> Diagnostic {
    Code::BadPredicate
        .error("a predicate can use only `%parse-param`s and `%var`s, and cannot fail")
        .label(
            span,
            "this is tested before the actions in front of it have run",
        )
}

/// The errors for what follows a single stack, in a grammar whose parse can split.
pub(crate) fn refusals(scope: &Scope<'_>) -> impl Iterator<Item = Diagnostic> {
    let settings = &scope.grammar.settings;
    let repair = settings.defines.repair.filter(|it| it.value).map(|define| {
        let error = Code::RepairWithGlr.error("a parser that splits cannot repair its input");
        error
            .label(define.span, "")
            .help("recover with `error` rules instead")
    });
    let hint = settings
        .hints
        .iter()
        .flat_map(|it| &it.examples)
        .next()
        .map(|&(_, span)| {
            let error = Code::BadHint.error("a parser that splits cannot have hints");
            error.label(span, "an error's situation is that of one stack")
        });
    repair.into_iter().chain(hint)
}
