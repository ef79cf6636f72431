//! How conflicts of a familiar shape are commonly mended. Unlike advice, a hint is not checked.

use crate::conflict::{Choice, Explanation, Finding};
use crate::grammar::{ListKind, Nonterminal, Origin, Rule, RuleId, Symbol};
use crate::wording::Names;

pub(super) fn hint(names: &Names, explanation: &Explanation) -> String {
    let [first, second] = explanation
        .examples
        .each_ref()
        .map(|example| &names.grammar.rules[example.item.rule]);
    let shifts = explanation.examples[0].choice == Choice::Shift;
    match explanation.finding {
        Finding::Ambiguous => for_ambiguity(names, first, second, shifts),
        _ => for_lookahead(names, first, second, shifts),
    }
}

/// A note for an author who has tried `%prec` on a reduce/reduce conflict.
pub(super) fn idle_precedence(names: &Names, explanation: &Explanation) -> Option<String> {
    let choices = explanation.examples.each_ref().map(|it| it.choice);
    let [Choice::Reduce(first), Choice::Reduce(second)] = choices else {
        return None;
    };
    let has_prec = |&rule: &RuleId| names.grammar.rules[rule].prec_span.is_some();
    [first, second].iter().any(has_prec).then(|| {
        format!(
            "precedence cannot settle a reduce/reduce conflict, so `%prec` does nothing here; the order of the rules does, and {} comes first",
            names.rule(first)
        )
    })
}

/// A hint for an ambiguity between reducing by `reduced` and an action of `other`, which is a shift
/// if `shifts` and otherwise a reduction.
fn for_ambiguity(names: &Names, other: &Rule, reduced: &Rule, shifts: bool) -> String {
    let [own, inner] = [reduced.lhs, other.lhs].map(Symbol::Nonterminal);
    let is_mid_rule = names.grammar.nonterminals[other.lhs].origin == Origin::MidRule;
    if reduced.rhs == [own, own] {
        let name = names.nonterminal(reduced.lhs);
        format!(
            "move the other alternatives of `{name}` to a nonterminal of their own, and make `{name}` a list of those"
        )
    } else if reduced.rhs == [own, inner, own] && own != inner && !is_mid_rule {
        let name = names.nonterminal(other.lhs);
        format!(
            "precedence cannot see the tokens inside `{name}`: mark it `%inline`, and declare them with `%left` or `%right`"
        )
    } else if shifts || reduced.rhs != other.rhs {
        "decide which reading you mean, and change the rules so that they allow only that one"
            .to_owned()
    } else {
        "both rules match the same text here: remove one, or make them differ".to_owned()
    }
}

/// The same, for a conflict that is not known to be an ambiguity. One token of lookahead is too
/// little there, so most hints let the parser decide later.
fn for_lookahead(names: &Names, other: &Rule, reduced: &Rule, shifts: bool) -> String {
    let grammar = names.grammar;
    let [other_lhs, own] = [other, reduced].map(|rule| &grammar.nonterminals[rule.lhs]);
    let name = names.nonterminal(reduced.lhs);
    let mut rules = own.rules.iter().map(|&rule| &grammar.rules[rule]);
    let is_recursive = rules.any(|rule| rule.rhs.contains(&Symbol::Nonterminal(rule.lhs)));
    let is_separated = |list: &Nonterminal| {
        matches!(
            list.list_kind,
            Some(ListKind::Separated | ListKind::Separated1)
        )
    };
    match (other_lhs.origin, own.origin) {
        (Origin::MidRule, _) | (_, Origin::MidRule) => {
            "a mid-rule action makes the parser commit to its rule: move it past the tokens that tell the rules apart".to_owned()
        }
        _ if shifts && is_separated(other_lhs) && is_separated(own) => {
            "if the list may end with its separator, use `trailing(X, SEP)`".to_owned()
        }
        _ if !shifts && reduced.lhs != other.lhs && reduced.rhs == other.rhs => format!(
            "put off the choice: use one nonterminal for both `{}` and `{name}` here, and tell them apart in a later action",
            names.nonterminal(other.lhs)
        ),
        (_, Origin::List) if reduced.rhs.is_empty() => {
            format!("put off the choice: write one alternative without `{name}`, and one with at least one element")
        }
        _ if is_recursive => format!(
            "the next token must show where `{name}` ends: add a token that marks the place, or accept more inputs and check them in an action"
        ),
        _ => format!("put off the choice: write out the alternatives of `{name}` in the rules that use it, as `%inline` does"),
    }
}
