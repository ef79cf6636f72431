//! What a parser needs in order to split: its lists of conflicting actions, and ways to move its values.

use std::fmt::Write;

use lrgen_core::grammar::{Symbol, UserCode};
use lrgen_core::index::Id;

use super::packing::{Numbering, Packed, StepId};
use super::values::stack_name;
use crate::emit::arrays::array;
use crate::emit::line_comments::LineComments;
use crate::emit::output::Output;
use crate::emit::parameters::{self, Among};
use crate::emit::{functions, token};
use crate::semantics::Semantics;
use crate::semantics::function::Input;

/// How many nodes a split may take, unless the grammar says otherwise.
const DEFAULT_FOREST_LIMIT: usize = 12_000_000;

pub(super) fn emit(semantics: &Semantics<'_>, packed: &Packed, output: &mut Output) {
    let (scope, numbering) = (&semantics.scope, &packed.numbering);
    let mut arrays = String::new();
    array("__CHOICES", &packed.choices, &mut arrays);
    output.raw(&arrays);
    output.item(&format!(
        "impl __rt::glr::Choices for __Tables {{
    #[inline]
    fn choice(index: usize) -> usize {{ __CHOICES[index] as usize }}
{}}}\n",
        preferences(semantics, numbering)
    ));

    let (held, token) = (scope.parser_generics(), token::token_type(scope));
    let limit = scope.defines().forest_limit.unwrap_or(DEFAULT_FOREST_LIMIT);
    let merging = match semantics.glr.merges {
        true => merging(semantics, numbering, output),
        false => "    type Held = ();\n".to_owned(),
    };
    output.item(&format!(
        "impl{} __rt::glr::Generalised for __Values{held} {{
    const LIMIT: usize = {limit};
    #[inline]
    fn split(&mut self) -> &mut __rt::Option<__rt::Box<__rt::glr::Split<{token}>>> {{ &mut self.split }}
{merging}}}\n",
        held.declaration()
    ));
    output.item(&holds(semantics, numbering));
}

fn preferences(semantics: &Semantics<'_>, numbering: &Numbering) -> String {
    let grammar = semantics.scope.grammar;
    let functions = Vec::from_iter(merges(semantics, numbering).map(|(_, code)| code.text.trim()));
    let mut arms = String::new();
    for (step, &rule) in numbering.steps.entries() {
        if let Some(preference) = grammar.preference(rule) {
            let dprec = preference.dprec.map_or(0, |it| it.value);
            let number = |code: &UserCode| functions.iter().position(|&it| it == code.text.trim());
            let merge = preference
                .merge
                .as_ref()
                .and_then(number)
                .map_or(0, |it| it + 1);
            _ = writeln!(arms, "            {step} => ({dprec}, {merge}),");
        }
    }
    if arms.is_empty() {
        return arms;
    }
    format!(
        "    #[inline]
    fn preference(step: usize) -> __rt::glr::Preference {{
        let (dprec, merge) = match step {{
{arms}            _ => (0, 0),
        }};
        __rt::glr::Preference {{ dprec, merge }}
    }}\n"
    )
}

/// Each step that has a `%merge`, with its function.
fn merges<'a>(
    semantics: &'a Semantics<'_>,
    numbering: &'a Numbering,
) -> impl Iterator<Item = (StepId, &'a UserCode)> {
    let grammar = semantics.scope.grammar;
    (numbering.steps.entries())
        .filter_map(|(step, &rule)| Some((step, grammar.preference(rule)?.merge.as_ref()?)))
}

/// Declares `__Held`, and returns the items of the runtime's `Generalised` that use it.
fn merging(semantics: &Semantics<'_>, numbering: &Numbering, output: &mut Output) -> String {
    let (scope, held) = (&semantics.scope, semantics.scope.parser_generics());
    let [mut variants, mut takes, mut puts, mut copies, mut calls] = [const { String::new() }; 5];
    for id in scope.symbol_types() {
        let (variant, stack) = (format!("__Held::Of{id}"), stack_name(id));
        _ = writeln!(variants, "    Of{id}({}),", scope.types.all[id].text);
        _ = writeln!(
            takes,
            "            {} => {variant}(__rt::pop(&mut self.{stack})),",
            id.index() + 1
        );
        _ = writeln!(
            puts,
            "            {variant}(value) => self.{stack}.push(value),"
        );
        _ = writeln!(
            copies,
            "            {variant}(value) => __rt::glr::CopyOf::new(value).copy().map({variant}),"
        );
    }
    let mut comments = LineComments::new(scope.sources);
    for (step, function) in merges(semantics, numbering) {
        let lhs = scope.grammar.rules[numbering.steps[step]].lhs;
        if let Some(id) = scope.type_of(Symbol::Nonterminal(lhs)) {
            let (variant, path) = (
                format!("__Held::Of{id}"),
                function.text.replace(['\r', '\n'], " "),
            );
            _ = write!(
                calls,
                "            ({step}, {variant}(__first), {variant}(__second)) => {variant}({path}(__first, __second)),"
            );
            comments.end_line(function.span.start, &mut calls);
        }
    }
    output.item(&format!(
        "enum __Held{} {{\n    Nothing(__rt::PhantomData<__Values{held}>),\n{variants}}}\n",
        held.declaration()
    ));
    format!(
        "    type Held = __Held{held};
    const MERGES: bool = true;
    fn take(&mut self, code: usize) -> Self::Held {{
        match __STACKS[code] as usize {{
{takes}            _ => __Held::Nothing(__rt::PhantomData),
        }}
    }}
    fn put(&mut self, held: Self::Held) {{
        match held {{
{puts}            __Held::Nothing(_) => {{}}
        }}
    }}
    fn copy(held: &Self::Held) -> __rt::Result<Self::Held, &'static str> {{
        match held {{
{copies}            __Held::Nothing(_) => __rt::Ok(__Held::Nothing(__rt::PhantomData)),
        }}
    }}
    fn merge(__step: usize, __first: Self::Held, __second: Self::Held) -> Self::Held {{
        match (__step, __first, __second) {{
{calls}            (_, __first, _) => __first,
        }}
    }}\n"
    )
}

/// `__holds`, which tests the predicate of a step.
fn holds(semantics: &Semantics<'_>, numbering: &Numbering) -> String {
    let (scope, mut arms) = (&semantics.scope, String::new());
    for (step, rule) in numbering.steps.entries() {
        if let Some(&(_, function)) = semantics.glr.predicates.iter().find(|it| it.0 == *rule) {
            let arguments = semantics.functions[function]
                .signature
                .inputs
                .iter()
                .filter_map(|input| match *input {
                    Input::Parameter(id) => {
                        Some(parameters::action_argument(&scope.parameters[id]))
                    }
                    _ => None,
                });
            let (callee, arguments) = (
                functions::callee(scope, function),
                Vec::from_iter(arguments).join(", "),
            );
            _ = writeln!(arms, "        {step} => {callee}({arguments}),");
        }
    }
    format!(
        "#[inline]\nfn __holds{}(__step: usize{}) -> bool {{\n    match __step {{\n{arms}        _ => true,\n    }}\n}}\n",
        scope.all_generics().declaration(),
        parameters::list(scope, Among::All, parameters::internal_declaration)
    )
}
