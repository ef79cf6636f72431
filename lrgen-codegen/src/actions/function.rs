//! The function for each action. It takes only what the action mentions.

use std::fmt::Write;
use std::rc::Rc;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Action, ActionId, Grammar, ReferenceKind, Symbol};
use lrgen_core::index::IndexVec;
use rustc_hash::FxHashMap;

use super::body::Body;
use super::definition::definition;
use super::macros::CONTROL;
use super::references::{OWN_SPAN, TEXT, is_error, operand_name};
use crate::output::Output;
use crate::rust::types::TypeId;
use crate::scope::Scope;

/// The lints that only a function's frame could trip. The user's code in it stays linted.
const FRAME_LINTS: &str = "unknown_lints, renamed_and_removed_lints, dead_code, unused_lifetimes, \
    single_use_lifetimes, mismatched_lifetime_syntaxes, unused_qualifications,
    clippy::borrowed_box, clippy::box_collection, clippy::boxed_local, clippy::diverging_sub_expression,
    clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes, clippy::implicit_hasher,
    clippy::items_after_statements, clippy::large_types_passed_by_value, clippy::let_unit_value,
    clippy::linkedlist, clippy::mut_mut, clippy::needless_late_init, clippy::needless_lifetimes,
    clippy::needless_pass_by_value, clippy::option_option, clippy::ptr_arg, clippy::result_large_err,
    clippy::semicolon_if_nothing_returned, clippy::too_many_arguments, clippy::too_many_lines,
    clippy::trivially_copy_pass_by_ref, clippy::type_complexity, clippy::unnecessary_semicolon,
    clippy::uninlined_format_args, clippy::unnecessary_wraps, clippy::unused_unit, clippy::vec_box,
    clippy::fn_params_excessive_bools, clippy::ref_option, clippy::unnecessary_box_returns,
    clippy::unnecessary_operation";

/// What a function takes, in order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Input {
    /// The value of the operand at this index; by `&mut` in a mid-rule action.
    Value(usize),
    /// The error behind the `error` token at this index.
    Error(usize),
    /// The span of the operand at this index.
    Span(usize),
    OwnSpan,
    /// `$text`.
    Text,
    /// The parameter at this index.
    Parameter(usize),
    Control,
}

/// What a function returns, for a value `T`, a failure `E`, and the start symbol's value `S`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Returns {
    /// `T`.
    Value,
    /// `Result<T, E>`.
    Result,
    /// `Result<Result<T, Option<S>>, E>`; the inner error is an exit, with `yyaccept!`'s value.
    Exit,
}

pub(crate) struct Function {
    /// Its path.
    pub(crate) name: String,
    pub(crate) inputs: Vec<Input>,
    pub(crate) returns: Returns,
    /// The stack for `yyaccept!`'s value.
    pub(crate) accepts: Option<TypeId>,
    /// Whether it may change the scanner's mode.
    pub(crate) switches_mode: bool,
}

pub(crate) struct Functions {
    /// `Some(None)` once an action has been found at fault.
    compiled: IndexVec<ActionId, Option<Option<Rc<Function>>>>,
    /// Equal actions share a function. The key is its text without the grammar's line numbers.
    by_text: FxHashMap<String, Rc<Function>>,
    /// What follows each function's name and lifetimes.
    texts: Vec<String>,
}

impl Functions {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            compiled: IndexVec::filled(None, grammar.actions.len()),
            by_text: FxHashMap::default(),
            texts: Vec::new(),
        }
    }

    /// The function for an action; `None` if the action is at fault, which is reported once.
    pub(crate) fn get(
        &mut self,
        scope: &mut Scope<'_>,
        id: ActionId,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Rc<Function>> {
        if self.compiled[id].is_none() {
            let action = &scope.grammar.actions[id];
            let body = Body::new(action, scope.grammar.lexicon.as_ref(), diagnostics);
            self.compiled[id] = Some(body.map(|body| {
                let inputs = inputs(scope, action, &body);
                self.compile(scope, action, &body, inputs, diagnostics)
            }));
        }
        self.compiled[id].clone().flatten()
    }

    /// The function for the action of a pattern or an `%insert`, which takes only text and span.
    pub(crate) fn get_for_token(
        &mut self,
        scope: &mut Scope<'_>,
        id: ActionId,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Rc<Function>> {
        let action = &scope.grammar.actions[id];
        let body = Body::new(action, scope.grammar.lexicon.as_ref(), diagnostics)?;
        if body.steers() {
            let message = "a token's action cannot steer the parser or the scanner";
            let help = "fail with `?`, and change the mode with `%push`, `%pop` or `%switch`";
            let error = Code::PatternAction
                .error(message)
                .label(action.code.span, "");
            diagnostics.push(error.help(help));
            return None;
        }
        let mut inputs = inputs(scope, action, &body);
        inputs.retain(|input| !matches!(input, Input::Parameter(_)));
        Some(self.compile(scope, action, &body, inputs, diagnostics))
    }

    fn compile(
        &mut self,
        scope: &mut Scope<'_>,
        action: &Action,
        body: &Body,
        inputs: Vec<Input>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Rc<Function> {
        let declarations: Vec<String> = inputs
            .iter()
            .map(|&input| declaration(scope, action, input, diagnostics))
            .collect();
        let value = action
            .value_type
            .as_ref()
            .map(|value_type| scope.types.resolve(value_type, diagnostics));
        let accepts = accepted_type(scope, action, body, diagnostics);
        let (value, failure, start) = (
            value.map_or(no_value(body), |id| &scope.types.all[id].text),
            scope.failure_text(),
            scope.types.text(accepts),
        );
        let (returns, result) = match (body.exits(), body.fails) {
            (true, _) => (
                Returns::Exit,
                format!("__rt::Result<__rt::Result<{value}, __rt::Option<{start}>>, {failure}>"),
            ),
            (false, true) => (Returns::Result, format!("__rt::Result<{value}, {failure}>")),
            (false, false) => (Returns::Value, value.to_owned()),
        };
        let signature = format!("({}) -> {result} {{", declarations.join(", "));
        let key = format!("{signature}{}", body.code.text.trim());
        if let Some(known) = self.by_text.get(&key) {
            return Rc::clone(known);
        }
        let function = Rc::new(Function {
            name: format!("__Actions::action{}", self.texts.len()),
            inputs,
            returns,
            accepts,
            switches_mode: !body.mode_macros.is_empty(),
        });
        self.texts
            .push(definition(&scope.origin, action, body, signature, value));
        self.by_text.insert(key, Rc::clone(&function));
        function
    }

    pub(crate) fn emit(&self, scope: &Scope<'_>, output: &mut Output) {
        if self.texts.is_empty() {
            return;
        }
        output.item("struct __Actions;\n");
        let lifetimes = scope.action_lifetimes();
        let mut text = format!("\n#[rustfmt::skip]\n#[allow({FRAME_LINTS})]\nimpl __Actions {{\n");
        for (number, rest) in self.texts.iter().enumerate() {
            _ = write!(
                text,
                "    #[inline]\n    fn action{number}{lifetimes}{rest}"
            );
        }
        text.push_str("}\n");
        output.raw(&text);
    }
}

/// The type of an action whose symbol has none. rustc quotes it if the action ends in a value.
fn no_value(body: &Body) -> &'static str {
    let last = body.code.text.trim_end().chars().last();
    match last.is_none_or(|last| matches!(last, ';' | '}')) {
        true => "()",
        false => "/* the symbol has no %type */ ()",
    }
}

fn inputs(scope: &Scope<'_>, action: &Action, body: &Body) -> Vec<Input> {
    let code = &body.code;
    let value = |&index: &usize| {
        if is_error(&action.operands[index]) {
            Input::Error(index)
        } else {
            Input::Value(index)
        }
    };
    // A format string can mention a parameter too, so the text is searched and not the tokens.
    let is_mentioned = |index: &usize| {
        mentions(
            &code.text,
            scope.parameters[*index].name.trim_start_matches("r#"),
        )
    };
    (code.values.iter().map(value))
        .chain(code.spans.iter().map(|&index| Input::Span(index)))
        .chain((code.reads_own_span || body.exits()).then_some(Input::OwnSpan))
        .chain(code.reads_text.then_some(Input::Text))
        .chain(
            (0..scope.parameters.len())
                .filter(is_mentioned)
                .map(Input::Parameter),
        )
        .chain(body.steers().then_some(Input::Control))
        .collect()
}

fn mentions(text: &str, word: &str) -> bool {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(is_word_part) && !text[at + word.len()..].starts_with(is_word_part)
    })
}

fn declaration(
    scope: &mut Scope<'_>,
    action: &Action,
    input: Input,
    diagnostics: &mut Vec<Diagnostic>,
) -> String {
    match input {
        Input::Value(index) => {
            let id = action.operands[index]
                .value_type
                .as_ref()
                .map(|each| scope.types.resolve(each, diagnostics));
            let (name, text) = (
                operand_name(ReferenceKind::Value, index),
                scope.types.text(id),
            );
            if action.is_mid_rule {
                format!("{name}: &mut {text}")
            } else {
                format!("mut {name}: {text}")
            }
        }
        Input::Error(index) => format!(
            "{}: &__rt::Error<{}>",
            operand_name(ReferenceKind::Value, index),
            scope.failure_text()
        ),
        Input::Span(index) => format!("{}: __rt::Span", operand_name(ReferenceKind::Span, index)),
        Input::OwnSpan => format!("{OWN_SPAN}: __rt::Span"),
        Input::Text => format!("{TEXT}: &'input str"),
        Input::Parameter(index) => scope.parameters[index].given(),
        Input::Control => format!("{CONTROL}: &mut __rt::Control<{}>", scope.failure_text()),
    }
}

/// The type of `yyaccept!`'s value, if the action calls it and the start symbol has one.
fn accepted_type(
    scope: &Scope<'_>,
    action: &Action,
    body: &Body,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<TypeId> {
    body.macros.iter().find(|each| each.name == "yyaccept")?;
    let mut types = scope
        .grammar
        .starts
        .iter()
        .map(|start| scope.type_of(Symbol::Nonterminal(start.symbol)));
    let first = types.next()?;
    if types.any(|other| other != first) {
        let error = Code::AcceptType.error("`yyaccept!` needs all start symbols to have one type");
        diagnostics.push(error.label(
            action.code.span,
            "this cannot know which start symbol is being parsed",
        ));
    }
    first
}
