//! Refuses an option or a list of something that can be empty, such as `(x?)*`. Empty input would
//! match it in more than one way.

use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::expand::nonterminal_of;
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic};
use crate::ebnf::{Definition, Ebnf, Form, Symbol};
use crate::grammar::{Grammar, ListKind};

/// `grammar` is the expansion of `ebnf`, with nothing inlined yet.
pub(super) fn check(ebnf: &Ebnf, grammar: &Grammar, budget: &Budget, report: &mut Report) {
    let definitions = ebnf.definitions.entries();
    let repetitions = definitions.filter_map(|(id, it)| Some((id, repeated(&it.form)?)));
    let repetitions = Vec::from_iter(repetitions);
    if repetitions.is_empty() || budget.is_exceeded() {
        return;
    }
    let nullable = grammar.nullable();
    let if_nullable = |symbol| match symbol {
        Symbol::Nonterminal(id) if nullable[nonterminal_of(id)] => Some(id),
        _ => None,
    };
    let mut refused = FxHashSet::default();
    for (id, (item, separator)) in repetitions {
        let Some(item) = if_nullable(item) else {
            continue;
        };
        if separator.is_some_and(|it| if_nullable(it).is_none()) {
            continue;
        }
        refused.insert(id);
        // Of `x?*+`, only the innermost fault is reported.
        if !refused.contains(&item) {
            report.add(error(&ebnf.definitions[id], &ebnf.definitions[item].name));
        }
    }
}

/// The item of an option or a list, and a separator if that too must be empty for an ambiguity.
fn repeated(form: &Form) -> Option<(Symbol, Option<Symbol>)> {
    match *form {
        Form::Optional(item) | Form::ZeroOrMore(item) | Form::OneOrMore(item) => Some((item, None)),
        Form::Separated {
            kind,
            item,
            separator,
        } => Some((item, (kind == ListKind::Separated1).then_some(separator))),
        Form::Rule | Form::Instance { .. } | Form::Group | Form::MidRule | Form::Undefined => None,
    }
}

fn error(whole: &Definition, item: &str) -> Diagnostic {
    let verb = match whole.form {
        Form::Optional(_) => "makes optional",
        _ => "repeats",
    };
    let message = format!("`{}` {verb} something that can be empty", whole.name);
    Code::EmptyRepetition
        .error(message)
        .label(whole.span, format!("`{item}` can match no text"))
        .note("empty input would then have more than one parse")
        .help(format!("make `{item}` take at least one token"))
}
