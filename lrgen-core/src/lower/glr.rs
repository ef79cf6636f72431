//! Checks where `%dprec` and `%merge` stand, and gives predicates their type.

use crate::diagnostic::Code;
use crate::diagnostic::report::Report;
use crate::ebnf::{Ebnf, Form};
use crate::grammar::{Grammar, UserCode, ValueType};

/// The directives that a parser can honour only under `%glr-parser`.
const ONLY_FOR_GLR: [&str; 3] = ["%dprec", "%merge", "%?"];

pub(super) fn lower(mut grammar: Grammar, ebnf: &Ebnf, report: &mut Report) -> Grammar {
    let settings = &mut grammar.settings;
    for action in grammar.actions.iter_mut() {
        if settings.glr.predicates.contains(&action.code.span) {
            let (text, span) = ("bool".to_owned(), action.code.span);
            action.value_type = Some(ValueType::Written {
                code: UserCode { text, span },
                parameters: Vec::new(),
            });
        }
    }
    if !settings.glr.is_on() {
        return grammar;
    }
    (settings.unsupported).retain(|(name, _)| !ONLY_FOR_GLR.contains(&name.as_str()));
    for alternative in &ebnf.alternatives {
        let owner = &ebnf.definitions[alternative.owner];
        let is_written_out = owner.is_inline || owner.form == Form::Group;
        if is_written_out && settings.glr.preferences.contains_key(&alternative.span) {
            let message = "`%dprec` and `%merge` cannot stand in a group or an `%inline` rule";
            let error = Code::MisplacedPreference
                .error(message)
                .label(
                    alternative.span,
                    "this becomes part of the rule that uses it",
                )
                .help("make it an ordinary rule, so that its readings meet there");
            report.add(error);
        }
    }
    grammar
}
