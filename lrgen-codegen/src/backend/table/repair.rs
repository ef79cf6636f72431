//! `%define parse.repair`: the implementation of the runtime's `Repairs`.

use super::packing::Numbering;
use crate::emit::output::Output;
use crate::emit::token_methods;
use crate::semantics::Semantics;

pub(super) fn emit(
    semantics: &Semantics<'_>,
    numbering: &Numbering,
    is_standalone: bool,
    output: &mut Output,
) {
    if !is_standalone {
        output.raw("\n::lrgen_runtime::require_repair!();\n");
    }
    let switching: String = (numbering.steps.entries())
        .filter(|&(_, &rule)| semantics.switches_mode(rule))
        .map(|(step, _)| format!("{step} => true, "))
        .collect();
    let generics = semantics.scope.parser_generics();
    let declared = generics.declaration();
    let limit = (semantics.scope.defines().repair_limit).map_or(String::new(), |limit| {
        format!("    const LIMIT: usize = {limit};\n")
    });
    let is_insertable = token_methods::is_insertable(semantics);
    let invent = token_methods::invent(semantics);
    output.item(&format!(
        "impl{declared} __rt::repair::Repairs for __Values{generics} {{
{limit}{is_insertable}    #[inline]
    fn switches_mode(step: usize) -> bool {{
        match step {{ {switching}_ => false }}
    }}
{invent}}}\n"
    ));
}
