//! The words for one group of conflicts.

use crate::conflict::{Choice, Example, Explanation, Finding, Group, SearchLimit};
use crate::diagnostic::{ActionExample, Detail};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Method, NonterminalId, Origin, RuleId};
use crate::index::Id;
use crate::table::ConflictCounts;
use crate::wording::{self, Names};

/// How many rules beyond the two of the example are marked.
const OTHER_RULES_SHOWN: usize = 6;

pub(super) struct ConflictMessage<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) names: &'a Names<'a>,
    pub(super) method: Method,
    pub(super) group: &'a Group,
    pub(super) explanation: &'a Explanation,
}

impl ConflictMessage<'_> {
    /// ``shift/reduce conflict on `ELSE` ``, with a count if there are several.
    pub(super) fn title(&self) -> String {
        let counts = ConflictCounts::of(&self.group.conflicts);
        let counts = match (counts.shift_reduce, counts.reduce_reduce) {
            (1, 0) => "shift/reduce conflict".to_owned(),
            (0, 1) => "reduce/reduce conflict".to_owned(),
            _ => counts.in_words(),
        };
        format!(
            "{counts} on {}",
            wording::tokens(self.grammar, &self.group.tokens(), "and")
        )
    }

    /// Adds the two competing actions, and the examples.
    pub(super) fn describe(&self, diagnostic: Diagnostic) -> Diagnostic {
        let mut diagnostic = self
            .mark_choices(diagnostic)
            .note_detail(self.counterexample());
        diagnostic.notes.extend(self.sentences());
        diagnostic.notes.extend(self.loss());
        diagnostic.notes.extend(self.limit());
        diagnostic.note_detail(self.states())
    }

    /// Marks the two actions of the examples, a reduction first.
    fn mark_choices(&self, diagnostic: Diagnostic) -> Diagnostic {
        let grammar = self.grammar;
        let token = wording::token(grammar, self.explanation.token);
        let [first, second] = &self.explanation.examples;
        let (lead, other) = if first.choice == Choice::Shift {
            (second, first)
        } else {
            (first, second)
        };
        let (lead, rule) = (lead.item.rule, &grammar.rules[other.item.rule]);
        let could = format!(
            "with {token} next, the parser could {}",
            self.reduction(lead)
        );
        let diagnostic = diagnostic.label(grammar.rules[lead].span, could);
        match (other.choice, rule.rhs_spans.get(other.item.dot as usize)) {
            (Choice::Reduce(id), _) => {
                diagnostic.label(rule.span, format!("or it could {}", self.reduction(id)))
            }
            (Choice::Shift, Some(&span)) => {
                diagnostic.label(span, format!("or it could shift {token} here"))
            }
            (Choice::Shift, None) => {
                let start = grammar
                    .starts
                    .iter()
                    .find(|start| start.rule == other.item.rule);
                let span = start.map_or(rule.span, |start| grammar.nonterminals[start.symbol].span);
                diagnostic.label(span, "or it could accept, as this is complete")
            }
        }
    }

    /// Marks the rules of the group that the examples do not show.
    pub(super) fn mark_other_rules(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (grammar, others) = (self.grammar, self.group.rules());
        let mut spans: Vec<Span> = others.iter().map(|&id| grammar.rules[id].span).collect();
        // Inlining makes several rules of one alternative.
        spans.dedup();
        spans.retain(|&span| diagnostic.labels.iter().all(|label| label.span != span));
        for span in spans.into_iter().take(OTHER_RULES_SHOWN) {
            diagnostic = diagnostic.label(span, "same conflict here");
        }
        diagnostic
    }

    /// What reducing by `rule` does, said beside the rule.
    fn reduction(&self, rule: RuleId) -> String {
        let rule = &self.grammar.rules[rule];
        let lhs = self.names.nonterminal(rule.lhs);
        match self.grammar.nonterminals[rule.lhs].origin {
            Origin::MidRule => "run this mid-rule action".to_owned(),
            _ if rule.rhs.is_empty() => format!("reduce an empty `{lhs}`"),
            Origin::Written => format!("reduce this to `{lhs}`"),
            _ => format!("reduce `{}` to `{lhs}`", self.names.symbols(&rule.rhs)),
        }
    }

    fn counterexample(&self) -> Detail {
        let examples = self.explanation.examples.each_ref();
        Detail::Counterexample {
            finding: self.finding(),
            examples: Box::new(examples.map(|example| self.example(example))),
        }
    }

    fn finding(&self) -> String {
        let (examples, method) = (&self.explanation.examples, self.method);
        let token = wording::token(self.grammar, self.explanation.token);
        let has_both = examples.iter().all(|it| it.derivation.is_some());
        match (self.explanation.finding, &examples[0].derivation) {
            (Finding::Ambiguous, Some(derivation)) => {
                let input = derivation.input_text(self.names);
                format!("the grammar is ambiguous: `{input}` can be read in two ways")
            }
            (Finding::MaybeAmbiguous | Finding::NeedsLookahead, _) if has_both => format!(
                "these inputs look the same up to {token}, yet need different actions at the •"
            ),
            (Finding::SeparateContexts, _) if has_both => {
                format!(
                    "what comes before the • tells these inputs apart, but the {method} table does not remember it"
                )
            }
            (Finding::SeparateContexts, _) => {
                format!("the {method} table has an action here that no input needs")
            }
            _ if has_both => "each action is right for some input".to_owned(),
            _ => format!("the table has both of these actions with {token} next"),
        }
    }

    fn example(&self, example: &Example) -> ActionExample {
        let action = self.action(example);
        let caption = match (&example.derivation, self.explanation.finding) {
            (Some(_), _) => action,
            (None, Finding::SeparateContexts) => {
                let token = wording::token(self.grammar, self.explanation.token);
                format!("{action} is never right here with {token} next")
            }
            (None, _) => format!("{action}: no example was found"),
        };
        let derivation = example.derivation.as_ref();
        ActionExample {
            caption,
            derivation: derivation.map(|tree| tree.bracketed_with(self.names)),
        }
    }

    fn action(&self, example: &Example) -> String {
        match example.choice {
            Choice::Shift if self.grammar.rules[example.item.rule].lhs == NonterminalId::ACCEPT => {
                "accepting".to_owned()
            }
            Choice::Shift => format!(
                "shifting {}",
                wording::token(self.grammar, self.explanation.token)
            ),
            Choice::Reduce(rule) => format!("reducing {}", self.names.rule(rule)),
        }
    }

    /// A note with the examples as whole inputs of tokens, unless the derivations show just those
    /// already.
    fn sentences(&self) -> Option<String> {
        let (mut texts, mut adds_information) = (Vec::new(), false);
        for example in &self.explanation.examples {
            if let (Some(sentence), Some(derivation)) = (&example.sentence, &example.derivation) {
                adds_information |= !sentence.is_leaves_of(derivation);
                texts.push(format!("`{}`", sentence.text(self.grammar)));
            }
        }
        texts.dedup();
        let lead = if texts.len() == 1 {
            "a whole input"
        } else {
            "whole inputs"
        };
        adds_information.then(|| format!("{lead} with this conflict: {}", texts.join(" and ")))
    }

    /// A note that the parser rejects an example if the conflict is left to yacc's default choice.
    fn loss(&self) -> Option<String> {
        let Explanation {
            finding, examples, ..
        } = self.explanation;
        let sentence = examples[1].sentence.as_ref()?;
        let is_lost = !sentence.is_accepted && *finding != Finding::Ambiguous;
        is_lost.then(|| "if the conflict is kept, the parser rejects the second input".to_owned())
    }

    /// A note that the search ran out of steps, if it did.
    fn limit(&self) -> Option<String> {
        let SearchLimit(steps) = SearchLimit::of(self.grammar);
        let raise = "`%define lr.search-limit N` raises the limit";
        match self.explanation.finding {
            Finding::MaybeAmbiguous => Some(format!(
                "no ambiguity was found within {}; {raise}",
                wording::count(steps, "step")
            )),
            Finding::Unknown => Some(format!("the search for examples stopped early; {raise}")),
            _ => None,
        }
    }

    fn states(&self) -> Detail {
        let conflicts = self.group.conflicts.iter();
        let mut states: Vec<usize> = conflicts.map(|it| it.state.index()).collect();
        states.dedup();
        let declared = self.grammar.settings.defines.method();
        Detail::ConflictStates {
            states,
            method: (self.method != declared).then_some(self.method),
        }
    }
}
