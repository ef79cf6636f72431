//! Adds the scanner and the settings to the rules, and lets go of the file.

use super::budget::Budget;
use super::expand::Shared;
use super::instantiate::Instantiated;
use super::lexicon;
use super::resolve::Resolver;
use crate::diagnostic::report::Report;
use crate::ebnf::Ebnf;
use crate::grammar::{Defines, Settings};

pub(super) fn assemble(
    instantiated: Instantiated,
    defines: Defines,
    budget: &mut Budget,
    report: &mut Report,
) -> (Ebnf, Shared) {
    let Instantiated {
        mut resolved,
        mut rules,
        typed_tree,
    } = instantiated;
    let file = resolved.file;
    // `%fallback` and `%insert` may mention a literal that nothing else does, which makes a token.
    let resolver = Resolver {
        file,
        tags: &resolved.tags,
        names: &mut resolved.names,
        symbols: &mut resolved.symbols,
        budget,
        report,
    };
    let (lexicon, insertions) = lexicon::lower(resolver, &rules.alternatives, &mut rules.actions);

    let mut settings = Settings {
        defines,
        insertions,
        foreign_member: resolved.tags.foreign_member,
        ..file.settings.clone()
    };
    if settings.language.is_foreign() {
        // It is one more action, and foreign actions never run.
        (settings.unsupported).retain(|(name, _)| name != "%initial-action");
    }
    let mut rule_order = rules.written;
    rule_order.append(&mut rules.implied);
    let ebnf = Ebnf {
        definitions: resolved.symbols.definitions,
        alternatives: rules.alternatives,
        starts: resolved.starts,
        has_default_precedence: file.default_precedence,
        rule_order,
    };
    let shared = Shared {
        tokens: resolved.symbols.tokens,
        actions: rules.actions,
        typed_tree,
        lexicon,
        settings,
    };
    (ebnf, shared)
}
