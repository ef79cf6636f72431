//! The function of each action: the user's lines, and the wrapper that lrgen puts around them.

use std::fmt::Write;

use lrgen_core::grammar::ReferenceKind;

use super::line_comments::LineComments;
use super::macros::{self, CONTROL};
use super::output::Output;
use super::parameters;
use super::token::token_type;
use crate::semantics::action::body::Body;
use crate::semantics::action::references::{OWN_SPAN, OWN_VALUE, REST, TEXT, operand_name};
use crate::semantics::action::returns::LABEL;
use crate::semantics::function::{Function, FunctionId, Functions, Input, Returns, Yields};
use crate::semantics::scope::Scope;

/// The lints that only the wrapper could trip. All others still apply to the user's code.
const WRAPPER_LINTS: &str = "unknown_lints, renamed_and_removed_lints, dead_code, unused_lifetimes, \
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

/// The path by which generated code calls a function.
pub(super) fn path(function: FunctionId) -> String {
    format!("__Actions::action{function}")
}

/// The path by which generated code calls a function, with the arguments for `%generics`.
pub(crate) fn callee(scope: &Scope<'_>, function: FunctionId) -> String {
    path(function) + &scope.types.declared.turbofish()
}

pub(super) fn emit(scope: &Scope<'_>, functions: &Functions, output: &mut Output) {
    if functions.is_empty() {
        return;
    }
    output.item("struct __Actions;\n");
    let mut writer = Writer {
        scope,
        comments: LineComments::new(scope.sources),
        text: format!(
            "\n{}#[rustfmt::skip]\n#[allow({WRAPPER_LINTS})]\nimpl __Actions {{\n",
            scope.prologue.lints
        ),
    };
    let generics = scope.action_generics().declaration();
    for (id, function) in functions.entries() {
        _ = write!(writer.text, "    #[inline]\n    fn action{id}{generics}");
        writer.function(function);
    }
    output.verbatim(&(writer.text + "}\n"));
}

struct Writer<'a, 'g> {
    scope: &'a Scope<'g>,
    comments: LineComments<'g>,
    text: String,
}

impl Writer<'_, '_> {
    /// Writes a function from its opening parenthesis on.
    fn function(&mut self, function: &Function) {
        let (scope, Function { signature, body }) = (self.scope, function);
        let value = match signature.value {
            Yields::Type(id) => &scope.types.all[id].text,
            Yields::Unit => "()",
            // rustc quotes the return type in its error, and with it this hint.
            Yields::Undeclared => "/* the symbol has no %type */ ()",
        };
        let failure = scope.failure_text();
        let result = match signature.returns {
            Returns::Value => value.to_owned(),
            Returns::Result => format!("__rt::Result<{value}, {failure}>"),
            Returns::Exit { accepted } => {
                let start = scope.types.text(accepted);
                format!("__rt::Result<__rt::Result<{value}, __rt::Option<{start}>>, {failure}>")
            }
        };
        let inputs = Vec::from_iter(
            signature
                .inputs
                .iter()
                .map(|&it| declaration(scope, function, it)),
        );
        let inputs = scope.types.shadows.avoid(&inputs.join(", "));
        _ = write!(self.text, "({inputs}) -> {result} {{");
        self.comments.end_line(body.code.start, &mut self.text);
        for attribute in &body.attributes {
            self.line(body, 2, &format!("#![{attribute}]"));
        }
        match signature.returns {
            Returns::Value => self.value(function, value, 2),
            Returns::Result => self.value_in_ok(function, value, "__result"),
            Returns::Exit { .. } => self.value_in_ok(function, value, "__rt::Ok(__result)"),
        }
        self.text.push_str("    }\n");
    }

    /// Binds the action's value to `__result`, and returns `Ok` of `returned`.
    fn value_in_ok(&mut self, function: &Function, value_type: &str, returned: &str) {
        let body = &function.body;
        let label = body.is_labelled.then(|| format!("{LABEL}: "));
        let label = label.unwrap_or_default();
        self.line(body, 2, &format!("let __result: {value_type} = {label}{{"));
        self.value(function, value_type, 3);
        let allowance = "#[allow(unreachable_code, clippy::needless_return)]";
        _ = writeln!(
            self.text,
            "        }};\n        {allowance} return __rt::Ok({returned});"
        );
    }

    /// Writes statements that end in the action's value, whether it is `$$` or a last expression.
    fn value(&mut self, function: &Function, value_type: &str, depth: usize) {
        let body = &function.body;
        if body.uses.own_value {
            self.line(body, depth, &format!("let mut {OWN_VALUE}: {value_type};"));
        }
        self.definitions(function, depth);
        if !body.uses.own_value || body.ends_in_own_value {
            return self.code(body, depth);
        }
        self.line(body, depth, "{");
        self.code(body, depth + 1);
        self.line(body, depth, "};");
        let may_have_left = body.has_return || body.may_exit();
        let allowance = if may_have_left {
            "#[allow(unreachable_code)] "
        } else {
            ""
        };
        self.line(body, depth, &format!("{allowance}{OWN_VALUE}"));
    }

    /// Writes the macros and the type aliases that lrgen gives the action.
    fn definitions(&mut self, function: &Function, depth: usize) {
        let (types, body) = (&self.scope.types, &function.body);
        macros::define(function, indent(depth), &mut self.text);
        for copy in &body.macro_copies {
            self.comments.copy(copy, indent(depth), &mut self.text);
        }
        for (name, id) in &body.aliases {
            let (generics, text) = (types.generics([id]).declaration(), &types.all[*id].text);
            let allowance = "#[allow(nonstandard_style, type_alias_bounds)]";
            self.line(
                body,
                depth,
                &format!("{allowance} type {name}{generics} = {text};"),
            );
        }
    }

    fn code(&mut self, body: &Body, depth: usize) {
        if body.aliases.is_empty() {
            return (self.comments).copy(&body.code, indent(depth), &mut self.text);
        }
        // In a block of its own, the code may define an item that has an alias's name.
        self.line(body, depth, "{");
        (self.comments).copy(&body.code, indent(depth), &mut self.text);
        self.line(body, depth, "}");
    }

    /// Writes a line of the wrapper. Its comment names the line on which the action starts.
    fn line(&mut self, body: &Body, depth: usize, line: &str) {
        self.text.extend([indent(depth), line]);
        self.comments.end_line(body.code.start, &mut self.text);
    }
}

fn indent(depth: usize) -> &'static str {
    &"                "[..4 * depth]
}

fn declaration(scope: &Scope<'_>, function: &Function, input: Input) -> String {
    let (mutable, text) = (
        if function.steers_scanner() {
            "mut "
        } else {
            ""
        },
        scope.text_type(),
    );
    let value = |operand| operand_name(ReferenceKind::Value, operand);
    let (types, failure) = (&scope.types.all, scope.failure_text());
    match input {
        Input::Value { operand, of_type } => {
            format!("mut {}: {}", value(operand), types[of_type].text)
        }
        Input::Borrowed { operand, of_type } => {
            format!("{}: &mut {}", value(operand), types[of_type].text)
        }
        Input::Error { operand } => format!("{}: &__rt::Error<{failure}>", value(operand)),
        Input::Span { operand } => {
            format!("{}: __rt::Span", operand_name(ReferenceKind::Span, operand))
        }
        Input::OwnSpan => format!("{mutable}{OWN_SPAN}: __rt::Span"),
        Input::Text => format!("{mutable}{TEXT}: &'input {text}"),
        Input::Rest => format!("{mutable}{REST}: &'input {text}"),
        Input::Match => format!(
            "{CONTROL}: &mut __rt::scan::extended::Match<'input, {text}, {}>",
            token_type(scope)
        ),
        Input::Parameter(id) => parameters::action_declaration(&scope.parameters[id]),
        Input::Control => format!("{CONTROL}: &mut __rt::Control<{failure}>"),
    }
}
