//! Reports the conflicts: a message for each cause, and then the totals.

use super::expect::{Account, rule_mismatches};
use super::hint::hint;
use super::message::Message;
use super::methods::Stronger;
use super::{Analysis, Options, precedence};
use crate::conflict::{self, Explainer, Finding, Group, SearchLimit};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::table::{Conflict, StateId};
use crate::wording;

/// How many causes are shown unless all are asked for.
const CAUSES_SHOWN: usize = 10;
/// How many causes get advice on precedence. Checking it takes a pass over the grammar.
const CAUSES_ADVISED: usize = 100;

pub(super) struct Reporter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) options: &'a Options,
    pub(super) stronger: &'a Stronger<'a>,
    pub(super) limit: SearchLimit,
}

impl Reporter<'_> {
    /// The diagnostics, and the conflicts that they cover.
    pub(super) fn report(&self) -> (Vec<Diagnostic>, Vec<Conflict>) {
        let (grammar, analysis, options) = (self.grammar, self.analysis, self.options);
        let account = Account::new(analysis.table.conflict_counts(), grammar.settings.expected);
        let (due, covered) = account.divide(analysis.table.conflicts());
        let mut groups = conflict::groups(grammar, analysis, &due);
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
        match (account.way_to_accept(), causes) {
            (Some(help), 1) => diagnostics[0].helps.push(format!("or, {help}")),
            (help, _) if help.is_some() || hidden > 0 => {
                diagnostics.push(self.totals(help, hidden))
            }
            _ => {}
        }
        diagnostics.extend(rule_mismatches(grammar, &analysis.table, options));
        diagnostics.extend(account.mismatches(options));
        (diagnostics, due)
    }

    fn explain(
        &self,
        explainer: &mut Explainer,
        group: &Group,
        position: usize,
        is_due: bool,
    ) -> Diagnostic {
        let (grammar, analysis) = (self.grammar, self.analysis);
        let explanation = &explainer.explain(&group.conflicts);
        let method = analysis.automaton.method();
        let message = Message {
            grammar,
            method,
            group,
            explanation,
        };
        let mut diagnostic = message.describe(match is_due {
            true => self.options.fault(message.title()),
            false => Code::ExpectedConflict.warning(format!("expected {}", message.title())),
        });
        // Where one stack allows both actions, so does a canonical state.
        let may_be_removed = matches!(
            explanation.finding,
            Finding::SeparateContexts | Finding::Unknown
        );
        if let Some(strong) = may_be_removed
            .then(|| self.stronger.that_removes(group))
            .flatten()
        {
            return self.advise_method(diagnostic, group, explanation.state, strong);
        }
        if position < CAUSES_ADVISED
            && precedence::advise(grammar, analysis, (group, explanation), &mut diagnostic)
        {
            return diagnostic.help("precedence settles this: make the edit below");
        }
        diagnostic.help(hint(grammar, explanation))
    }

    /// Says that the method of `strong` has none of the conflicts of `group`, one of which is in `state`.
    fn advise_method(
        &self,
        mut diagnostic: Diagnostic,
        group: &Group,
        state: StateId,
        strong: &Analysis,
    ) -> Diagnostic {
        diagnostic
            .notes
            .extend(self.stronger.merged_states(strong, state));
        let method = strong.automaton.method();
        let them = match group.conflicts.len() {
            1 => "this conflict",
            _ => "these conflicts",
        };
        let help = format!("`--lr {method}` removes {them}, with no change to the rules");
        self.stronger.suggest(diagnostic.help(help), method)
    }

    fn totals(&self, way_to_accept: Option<String>, hidden: usize) -> Diagnostic {
        let counts = wording::conflicts(self.analysis.table.conflict_counts());
        let mut totals = self.options.fault(format!("the grammar has {counts}"));
        totals = totals.label(
            self.grammar.settings.rules_marker,
            "in the rules that start here",
        );
        if hidden > 0 {
            let causes = CAUSES_SHOWN + hidden;
            totals = totals.note(format!(
                "only {CAUSES_SHOWN} of their {causes} causes are shown"
            ));
            totals = totals.help("`lrgen check --explain-all` shows the rest");
        }
        totals.helps.extend(way_to_accept);
        totals
    }
}
