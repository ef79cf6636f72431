//! Reports the conflicts: a message for each cause, and then the totals.

use super::expect::{ExpectCheck, rule_mismatches};
use super::hint::hint;
use super::message::ConflictMessage;
use super::methods::StrongerMethods;
use super::{Analysis, Options, precedence};
use crate::conflict::{self, Explainer, Finding, Group, SearchLimit};
use crate::diagnostic::{Benefit, Detail};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::table::Conflict;
use crate::wording::Names;

/// How many causes are shown unless all are asked for.
const CAUSES_SHOWN: usize = 10;
/// How many causes get advice on precedence. Checking it takes a pass over the grammar.
const CAUSES_ADVISED: usize = 100;

pub(super) struct ConflictReporter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) options: &'a Options,
    pub(super) stronger: &'a StrongerMethods<'a>,
    pub(super) limit: SearchLimit,
}

impl ConflictReporter<'_> {
    /// Returns the diagnostics, and the conflicts that they report as unexpected.
    pub(super) fn report(&self) -> (Vec<Diagnostic>, Vec<Conflict>) {
        let (grammar, analysis, options) = (self.grammar, self.analysis, self.options);
        let expect_check =
            ExpectCheck::new(analysis.table.conflict_counts(), grammar.settings.expected);
        let (unexpected, covered) = expect_check.split_unexpected(analysis.table.conflicts());
        let mut groups = conflict::groups(grammar, analysis, &unexpected);
        let causes = groups.len();
        match options.explain_all {
            true => groups.extend(conflict::groups(grammar, analysis, &covered)),
            false => groups.truncate(CAUSES_SHOWN),
        }

        let (mut diagnostics, mut explainer) = (Vec::new(), None);
        for (position, group) in groups.iter().enumerate() {
            let explainer =
                explainer.get_or_insert_with(|| Explainer::new(grammar, analysis, self.limit));
            diagnostics.push(self.explain(explainer, group, position, position < causes));
        }
        let hidden = causes.saturating_sub(groups.len());
        match (expect_check.way_to_accept(), causes) {
            (Some(help), 1) => diagnostics[0].helps.push(format!("or, {help}")),
            (help, _) if help.is_some() || hidden > 0 => {
                diagnostics.push(self.totals(help, hidden))
            }
            _ => {}
        }
        diagnostics.extend(rule_mismatches(grammar, &analysis.table, options));
        diagnostics.extend(expect_check.mismatches(options));
        (diagnostics, unexpected)
    }

    /// The diagnostic for one cause, which is at `position` among all that are shown.
    fn explain(
        &self,
        explainer: &mut Explainer,
        group: &Group,
        position: usize,
        is_unexpected: bool,
    ) -> Diagnostic {
        let names = Names::new(self.grammar);
        let message = ConflictMessage {
            grammar: self.grammar,
            names: &names,
            method: self.analysis.automaton.method(),
            group,
            explanation: &explainer.explain(&group.conflicts),
        };
        let diagnostic = message.describe(match is_unexpected {
            true => self.options.conflict_diagnostic(message.title()),
            false => Code::ExpectedConflict.warning(format!("expected {}", message.title())),
        });
        names.gloss(self.advise(diagnostic, &message, position < CAUSES_ADVISED))
    }

    /// Adds the best advice there is: a stronger method, or else precedence, or else a hint.
    fn advise(
        &self,
        mut diagnostic: Diagnostic,
        message: &ConflictMessage,
        may_try_precedence: bool,
    ) -> Diagnostic {
        let (group, explanation) = (message.group, message.explanation);
        // If one stack allows both actions, canonical LR(1) has the conflict too, so no method helps.
        let strong = match explanation.finding {
            Finding::SeparateContexts | Finding::Unknown => {
                self.stronger.weakest_that_removes(group)
            }
            _ => None,
        };
        if let Some(strong) = strong {
            return self.advise_method(diagnostic, message, strong);
        }
        let (grammar, analysis) = (self.grammar, self.analysis);
        if may_try_precedence
            && precedence::advise(grammar, analysis, (group, explanation), &mut diagnostic)
        {
            return diagnostic.help("precedence settles this: make the edit below");
        }
        diagnostic.help(hint(message.names, explanation))
    }

    /// Says that the method of `strong` has none of the conflicts of `message`.
    fn advise_method(
        &self,
        diagnostic: Diagnostic,
        message: &ConflictMessage,
        strong: &Analysis,
    ) -> Diagnostic {
        let (state, method) = (message.explanation.state, strong.automaton.method());
        let benefit = Benefit::RemovesConflicts(message.group.conflicts.len());
        let diagnostic = (self.stronger)
            .note_merged_states(diagnostic, message.names, strong, state)
            .help_detail(Detail::BetterMethod(method, benefit));
        self.stronger.suggest_declaration(diagnostic, method)
    }

    fn totals(&self, way_to_accept: Option<String>, hidden: usize) -> Diagnostic {
        let counts = self.analysis.table.conflict_counts().in_words();
        let mut totals = self
            .options
            .conflict_diagnostic(format!("the grammar has {counts}"));
        totals = totals.label(
            self.grammar.settings.rules_marker,
            "in the rules that start here",
        );
        if hidden > 0 {
            let causes = CAUSES_SHOWN + hidden;
            totals = totals.note(format!(
                "only {CAUSES_SHOWN} of their {causes} causes are shown"
            ));
            totals = totals.help_detail(Detail::MoreCauses);
        }
        totals.helps.extend(way_to_accept);
        totals
    }
}
