//! The function that each action becomes. It takes only what the action mentions.

use lrgen_core::define_id;
use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Action, ActionId, Grammar, ReferenceKind, Symbol, Target, ValueType};
use lrgen_core::index::IndexVec;
use rustc_hash::FxHashMap;

use super::action::body::{Body, Owner};
use super::action::macros::ControlMacro;
use super::action::references::is_error;
use super::action::steering::MatchMacro;
use super::scope::Scope;
use super::types::TypeId;
use crate::rust::parameters::ParameterId;

define_id! {
    /// The function of one action, or of several equal ones.
    pub(crate) FunctionId
}

pub(crate) type Functions = IndexVec<FunctionId, Function>;

pub(crate) struct Function {
    pub(crate) signature: Signature,
    pub(crate) body: Body,
}

impl Function {
    /// Whether it is a pattern's action that calls a macro.
    pub(crate) fn steers_scanner(&self) -> bool {
        self.signature.inputs.contains(&Input::Match)
    }

    /// Whether it is a pattern's action that needs the text after its match.
    pub(crate) fn reads_on(&self) -> bool {
        self.body.uses.rest || self.body.match_macros.contains(&MatchMacro::Extend)
    }

    /// Whether a `yyaccept!` that is given no value accepts with `$$`.
    pub(crate) fn accepts_own_value(&self) -> bool {
        let Yields::Type(own) = self.signature.value else {
            return false;
        };
        self.body.bare_accept.is_some()
            && self.signature.returns
                == Returns::Exit {
                    accepted: Some(own),
                }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub(crate) inputs: Vec<Input>,
    pub(crate) value: Yields,
    pub(crate) returns: Returns,
}

/// A parameter of a function. An `operand` is an index among the action's symbols: 0 for `$1`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Input {
    /// `$n`, moved into the function.
    Value { operand: usize, of_type: TypeId },
    /// `$n` in a mid-rule action, which gets it by `&mut` since the rule still needs it.
    Borrowed { operand: usize, of_type: TypeId },
    /// `$n` for an `error` token: the error that it stands for.
    Error { operand: usize },
    /// `@n`.
    Span { operand: usize },
    /// `@$`.
    OwnSpan,
    /// `$text`.
    Text,
    /// `$rest`.
    Rest,
    /// A `%parse-param` or a `%var`.
    Parameter(ParameterId),
    /// The handle through which macros such as `yyerrok!` reach the parser.
    Control,
    /// The handle through which the macros in a pattern's action reach the scanner.
    Match,
}

/// The type of an action's value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Yields {
    /// `()`.
    Unit,
    /// `()`, because the symbol has no type, though the code ends in an expression. If that has a
    /// value, the user has probably forgotten a `%type`.
    Undeclared,
    /// Any other type.
    Type(TypeId),
}

/// What a function returns, for a value `T`, a failure `E`, and the start symbol's value `S`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Returns {
    /// `T`.
    Value,
    /// `Result<T, E>`, for an action that uses `?`.
    Result,
    /// `Result<Result<T, Option<S>>, E>`, for an action that a macro such as `yyabort!` may leave.
    /// The inner `Err` says that it did, and holds the value that was given to `yyaccept!`.
    Exit {
        /// `S`, if the action calls `yyaccept!` and the start symbol has a type.
        accepted: Option<TypeId>,
    },
}

/// Compiles actions as they are asked for, and numbers their functions in that order.
pub(super) struct FunctionTable {
    functions: Functions,
    /// The rules' actions so far. One that has an error maps to `None`.
    by_action: FxHashMap<ActionId, Option<FunctionId>>,
    /// Actions with the same content share a function.
    by_content: FxHashMap<Content, FunctionId>,
}

#[derive(PartialEq, Eq, Hash)]
struct Content {
    signature: Signature,
    code: String,
    attributes: Vec<String>,
    aliases: Vec<(String, TypeId)>,
    /// Where the action is written, if it may define a `static` or a type of its own.
    identity: Option<usize>,
}

impl FunctionTable {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut by_action = FxHashMap::default();
        by_action.reserve(grammar.actions.len());
        Self {
            functions: Functions::new(),
            by_action,
            by_content: FxHashMap::default(),
        }
    }

    pub(super) fn get(&self, id: FunctionId) -> &Function {
        &self.functions[id]
    }

    pub(super) fn finish(self) -> Functions {
        self.functions
    }

    /// The function for a rule's action; `None` if the action has an error, which is reported once.
    pub(super) fn for_rule(
        &mut self,
        scope: &mut Scope<'_>,
        id: ActionId,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FunctionId> {
        if let Some(&known) = self.by_action.get(&id) {
            return known;
        }
        let action = &scope.grammar.actions[id];
        let function = Body::new(action, Owner::Rule, scope, diagnostics).map(|body| {
            let signature = signature(scope, action, Owner::Rule, &body, diagnostics);
            self.add(signature, body)
        });
        self.by_action.insert(id, function);
        function
    }

    /// The function for the action of a pattern or an `%insert`.
    pub(super) fn for_token(
        &mut self,
        scope: &mut Scope<'_>,
        id: ActionId,
        owner: Owner,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FunctionId> {
        let action = &scope.grammar.actions[id];
        let body = Body::new(action, owner, scope, diagnostics)?;
        let refused = match owner {
            Owner::Insertion if body.needs_control() => Some("the parser or the scanner"),
            _ => body.macros.first().map(|_| "the parser"),
        };
        if let Some(steered) = refused {
            let error =
                Code::PatternAction.error(format!("a token's action cannot steer {steered}"));
            diagnostics.push(error.label(action.code.span, "").help("to fail, use `?`"));
            return None;
        }
        for &parameter in &body.parameters {
            scope.parameters[parameter].is_scanned = true;
        }
        let signature = signature(scope, action, owner, &body, diagnostics);
        Some(self.add(signature, body))
    }

    fn add(&mut self, signature: Signature, body: Body) -> FunctionId {
        let content = Content {
            signature: signature.clone(),
            code: body.code.text.trim().to_owned(),
            attributes: body.attributes.clone(),
            aliases: body.aliases.clone(),
            identity: body.has_identity.then_some(body.code.start),
        };
        let new = || self.functions.push(Function { signature, body });
        *self.by_content.entry(content).or_insert_with(new)
    }
}

fn signature(
    scope: &mut Scope<'_>,
    action: &Action,
    owner: Owner,
    body: &Body,
    diagnostics: &mut Vec<Diagnostic>,
) -> Signature {
    let mut resolve =
        |written: &Option<ValueType>| Some(scope.types.resolve(written.as_ref()?, diagnostics));
    let value_input = |&operand: &usize| {
        if is_error(&action.operands[operand]) {
            return Some(Input::Error { operand });
        }
        // `Body::new` has refused any `$n` whose symbol has no type.
        let of_type = resolve(&action.operands[operand].value_type)?;
        Some(match action.is_mid_rule {
            true => Input::Borrowed { operand, of_type },
            false => Input::Value { operand, of_type },
        })
    };
    let uses = &body.uses;
    let mut inputs: Vec<Input> = uses.values.iter().filter_map(value_input).collect();
    let value = match resolve(&action.value_type) {
        Some(id) if scope.types.all[id].is_unit() => Yields::Unit,
        Some(id) => Yields::Type(id),
        None if body.ends_in_statement() => Yields::Unit,
        None => Yields::Undeclared,
    };
    inputs.extend(uses.spans.iter().map(|&operand| Input::Span { operand }));
    inputs.extend((uses.own_span || body.may_exit()).then_some(Input::OwnSpan));
    inputs.extend(uses.text.then_some(Input::Text));
    inputs.extend(uses.rest.then_some(Input::Rest));
    inputs.extend(body.parameters.iter().copied().map(Input::Parameter));
    inputs.extend(body.needs_control().then_some(match owner {
        Owner::Pattern => Input::Match,
        Owner::Rule | Owner::Insertion => Input::Control,
    }));
    let returns = match (body.may_exit(), body.may_fail) {
        (true, _) => Returns::Exit {
            accepted: accepted_type(scope, action, body, value, diagnostics),
        },
        (false, true) => Returns::Result,
        (false, false) => Returns::Value,
    };
    Signature {
        inputs,
        value,
        returns,
    }
}

/// The type of `yyaccept!`'s value, if the action calls it and the start symbol has one.
fn accepted_type(
    scope: &Scope<'_>,
    action: &Action,
    body: &Body,
    value: Yields,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<TypeId> {
    if !body.macros.contains(&ControlMacro::Accept) {
        return None;
    }
    let starts = scope.grammar.starts.iter();
    let mut types = starts.map(|start| scope.type_of(Symbol::Nonterminal(start.symbol)));
    let first = types.next()?;
    if types.any(|other| other != first) {
        let error = Code::AcceptType.error("`yyaccept!` needs all start symbols to have one type");
        let label = "this cannot know which start symbol is being parsed";
        diagnostics.push(error.label(action.code.span, label));
    }
    let wanted = first.filter(|&id| !scope.types.all[id].is_unit());
    if let Some((wanted, call)) = wanted.zip(body.bare_accept) {
        let mut earlier = action
            .references
            .iter()
            .filter(|it| it.span.start < call.start);
        let has_own_value =
            earlier.any(|it| (it.kind, it.target) == (ReferenceKind::Value, Target::Own));
        if !has_own_value || value != Yields::Type(wanted) {
            let message = format!(
                "accepting here needs a value of type `{}`",
                scope.types.all[wanted].text
            );
            let error = Code::AcceptType.error(message).label(
                call,
                "the parse would end with no value for the start symbol",
            );
            diagnostics.push(error.help("write `yyaccept!(value)`"));
        }
    }
    first
}
