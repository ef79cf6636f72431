//! Reports the conflicts: a message for each cause, and then the totals.

use super::cause::{Cause, CauseFinder, Causes, Remedy};
use super::examples::Examples;
use super::expect::{ExpectCheck, rule_mismatches};
use super::hint::{hint, idle_precedence};
use super::message::ConflictMessage;
use super::methods::StrongerMethods;
use super::{Analysis, Options};
use crate::conflict::{Explanation, Finding, Group};
use crate::diagnostic::{Benefit, Code, Detail, Diagnostic};
use crate::grammar::{Expected, Grammar};
use crate::table::{Conflict, ConflictCounts};
use crate::wording::Names;

/// How many causes are shown unless all are asked for.
const CAUSES_SHOWN: usize = 10;

/// Conflicts with one cause, for a view that shows their examples in its own way.
pub struct AdvisedGroup {
    /// The conflicts.
    pub group: Group,
    /// The examples, and a diagnostic that holds only the advice: its notes, helps and suggestions.
    pub explained: Option<(Explanation, Diagnostic)>,
}

/// All the conflicts of a table by cause, as [`judge`](super::judge) finds them when it explains
/// all. Only the first `most_explained` get examples and advice.
pub fn advise_on_all(
    grammar: &Grammar,
    analysis: &Analysis,
    most_explained: usize,
) -> Vec<AdvisedGroup> {
    let (options, stronger) = (Options::default(), StrongerMethods::new(grammar, analysis));
    let mut reporter = ConflictReporter::new(grammar, analysis, &options, &stronger);
    let (unexpected, covered) = reporter
        .expected
        .split_unexpected(analysis.table.conflicts());
    let mut causes = reporter.causes(&unexpected).all;
    causes.extend(reporter.covered_causes(&covered));
    let advise = |(position, cause): (usize, Cause)| AdvisedGroup {
        explained: (position < most_explained).then(|| {
            let (names, explanation) = (Names::new(grammar), reporter.explanation(&cause));
            let message = reporter.message(&names, &cause, &explanation);
            let advice = reporter.advise(Code::Conflict.error(message.title()), &message, &cause);
            (explanation, names.gloss(advice))
        }),
        group: cause.group,
    };
    causes.into_iter().enumerate().map(advise).collect()
}

pub(super) struct ConflictReport {
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The conflicts of a kind of which there are more than `%expect` allows.
    pub(super) unexpected: Vec<Conflict>,
    /// Whether one rule is blamed for several groups of them.
    pub(super) has_culprit: bool,
}

pub(super) struct ConflictReporter<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    options: &'a Options,
    stronger: &'a StrongerMethods<'a>,
    expected: ExpectCheck,
    examples: Examples<'a>,
}

impl<'a> ConflictReporter<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        options: &'a Options,
        stronger: &'a StrongerMethods<'a>,
    ) -> Self {
        Self {
            grammar,
            analysis,
            options,
            stronger,
            expected: ExpectCheck::new(analysis.table.conflict_counts(), grammar.settings.expected),
            examples: Examples::new(grammar, analysis),
        }
    }

    pub(super) fn report(mut self) -> ConflictReport {
        let (table, options) = (&self.analysis.table, self.options);
        let (unexpected, covered) = self.expected.split_unexpected(table.conflicts());
        let Causes {
            all: mut causes,
            sufficient,
        } = self.causes(&unexpected);
        let mut expected = causes.split_off(sufficient.unwrap_or(causes.len()));
        let (count, has_culprit) = (
            causes.len(),
            matches!(causes.first(), Some(it) if matches!(it.remedy, Remedy::Removal(_, true))),
        );
        if options.explain_all {
            expected.extend(self.covered_causes(&covered));
        } else {
            causes.truncate(CAUSES_SHOWN);
            expected.clear();
        }

        let mut diagnostics = Vec::from_iter(causes.iter().map(|it| self.explain(it, true)));
        diagnostics.extend(expected.iter().map(|it| self.explain(it, false)));
        let way_to_accept = self.expected.way_to_accept().filter(|_| !has_culprit);
        match (way_to_accept, count - causes.len()) {
            (Some(help), _) if count == 1 => diagnostics[0].helps.push(format!("or, {help}")),
            (None, 0) => {}
            (help, hidden) => diagnostics.push(self.totals(help, hidden)),
        }
        diagnostics.extend(rule_mismatches(self.grammar, table, options));
        for mismatch in self.expected.mismatches(options) {
            match sufficient {
                // The slip is in the rules and not in the count, so it gets no second message.
                Some(1) => diagnostics[0].notes.push(mismatch.message),
                _ => diagnostics.push(mismatch),
            }
        }
        ConflictReport {
            diagnostics,
            unexpected,
            has_culprit,
        }
    }

    fn causes(&mut self, unexpected: &[Conflict]) -> Causes<'a> {
        let mut finder = CauseFinder {
            examples: &mut self.examples,
            stronger: self.stronger,
            expected: &self.expected,
        };
        finder.find(unexpected)
    }

    /// The causes of conflicts that `%expect` covers, which are found as if it did not.
    fn covered_causes(&mut self, covered: &[Conflict]) -> Vec<Cause<'a>> {
        let mut finder = CauseFinder {
            examples: &mut self.examples,
            stronger: self.stronger,
            expected: &ExpectCheck::new(ConflictCounts::of(covered), Expected::default()),
        };
        finder.find(covered).all
    }

    fn explanation(&mut self, cause: &Cause) -> Explanation {
        (self.examples).of(cause.typical.as_ref().unwrap_or(&cause.group.conflicts))
    }

    fn message<'m>(
        &self,
        names: &'m Names,
        cause: &'m Cause,
        explanation: &'m Explanation,
    ) -> ConflictMessage<'m> {
        ConflictMessage {
            grammar: names.grammar,
            names,
            method: self.analysis.automaton.method(),
            group: &cause.group,
            explanation,
        }
    }

    /// The diagnostic for one cause.
    fn explain(&mut self, cause: &Cause, is_unexpected: bool) -> Diagnostic {
        let (names, explanation) = (Names::new(self.grammar), self.explanation(cause));
        let message = self.message(&names, cause, &explanation);
        let title = match &cause.remedy {
            Remedy::Removal(culprit, true) => {
                let counts = ConflictCounts::of(&cause.group.conflicts).in_words();
                format!("{counts} come from {}", culprit.in_words(&names))
            }
            _ => message.title(),
        };
        let diagnostic = message.describe(match is_unexpected {
            true => self.options.conflict_diagnostic(title),
            false => Code::ExpectedConflict.warning(format!("expected {title}")),
        });
        let diagnostic = match &cause.remedy {
            Remedy::Removal(culprit, _) => culprit.mark_first(self.grammar, diagnostic),
            _ => message.mark_other_rules(diagnostic),
        };
        names.gloss(self.advise(diagnostic, &message, cause))
    }

    /// Adds the remedy of `cause`, or else a hint.
    fn advise(
        &self,
        mut diagnostic: Diagnostic,
        message: &ConflictMessage,
        cause: &Cause,
    ) -> Diagnostic {
        let (names, explanation) = (message.names, message.explanation);
        diagnostic.notes.extend(idle_precedence(names, explanation));
        if explanation.finding == Finding::NeedsLookahead && !self.grammar.settings.glr.is_on() {
            let note = "with `%glr-parser`, the parser would try both until the input decides";
            diagnostic.notes.push(note.to_owned());
        }
        match &cause.remedy {
            Remedy::Precedence(fix) => fix.advise(diagnostic),
            Remedy::Method(strong) => self.advise_method(diagnostic, message, strong),
            Remedy::Removal(culprit, is_shared) => {
                // A lone conflict that is no ambiguity is more often a matter of lookahead than a slip.
                let is_slip = *is_shared
                    || (explanation.finding == Finding::Ambiguous && culprit.is_bare(self.grammar));
                culprit.note(names, diagnostic).help(match is_slip {
                    true => culprit.help(self.grammar).to_owned(),
                    false => hint(names, explanation),
                })
            }
            Remedy::Unknown => diagnostic.help(hint(names, explanation)),
        }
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
