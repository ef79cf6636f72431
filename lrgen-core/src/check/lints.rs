//! Warnings about declarations and rules that have no effect on the table.

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::grammar::{Grammar, NonterminalId, RuleId, TokenId};
use crate::index::IdSet;
use crate::sets::TokenSet;
use crate::sort::sort;
use crate::table::Table;
use crate::wording::{self, Names};

/// How many places one warning marks. A grammar may leave hundreds of tokens unused.
const PLACES_SHOWN: usize = 20;

pub(super) fn lint(grammar: &Grammar, table: &Table) -> impl Iterator<Item = Diagnostic> {
    let used = used_tokens(grammar);
    let found = [
        unused_tokens(grammar, &used),
        useless_precedence(grammar, table, &used),
        unreachable_rules(grammar, table),
    ];
    found.into_iter().flatten()
}

/// The tokens that a rule names, or that have a `%fallback`.
fn used_tokens(grammar: &Grammar) -> TokenSet {
    let rules = grammar.rules.iter();
    let named = rules.flat_map(|rule| rule.tokens().chain(rule.precedence_token));
    let falls_back = |&id: &TokenId| grammar.tokens[id].fallback.is_some();
    let used = named.chain(grammar.tokens.ids().filter(falls_back));
    TokenSet::of(
        grammar.tokens.len(),
        used.chain([TokenId::END, TokenId::ERROR]),
    )
}

fn unused_tokens(grammar: &Grammar, used: &TokenSet) -> Option<Diagnostic> {
    let unused: Vec<TokenId> = grammar
        .tokens
        .ids()
        .filter(|&id| !used.contains(id))
        .collect();
    let names = wording::tokens(grammar, &unused, "and");
    let message = match unused.len() {
        0 => return None,
        1 => format!("token {names} is never used"),
        _ => format!("tokens {names} are never used"),
    };
    let places = unused.iter().map(|&id| grammar.tokens[id].span);
    let warning = mark(Code::UnusedToken.warning(message), places);
    Some(warning.help("a token that no rule uses is always a syntax error: use it, or remove it"))
}

fn useless_precedence(grammar: &Grammar, table: &Table, used: &TokenSet) -> Option<Diagnostic> {
    let mut consulted = TokenSet::new(grammar.tokens.len());
    let settled = table
        .settlements()
        .iter()
        .map(|settled| (settled.token, settled.rule));
    // Precedence settles a conflict only if both the rule and the token have one. If just one of
    // them does, it is not useless: the other is missing.
    let open = table.conflicts().iter().filter(|conflict| conflict.shifts);
    let open = open.flat_map(|conflict| {
        conflict
            .reductions
            .iter()
            .map(|&rule| (conflict.token, rule))
    });
    for (token, rule) in settled.chain(open) {
        consulted.insert(token);
        if let Some(own) = grammar.rules[rule].precedence_token {
            consulted.insert(own);
        }
    }
    let mut useless: Vec<(Span, TokenId)> = (grammar.tokens.entries())
        .filter(|&(id, _)| used.contains(id) && !consulted.contains(id))
        .filter_map(|(id, token)| Some((token.precedence?.span, id)))
        .collect();
    sort(&mut useless);
    let (places, tokens): (Vec<Span>, Vec<TokenId>) = useless.into_iter().unzip();
    let names = wording::tokens(grammar, &tokens, "and");
    let message = format!("the precedence of {names} settles no conflict");
    let warning = mark(Code::UselessPrecedence.warning(message), places);
    let help =
        "the parser is the same without it, and it could hide a conflict later: `%token` is enough";
    (!tokens.is_empty()).then(|| warning.help(help))
}

fn unreachable_rules(grammar: &Grammar, table: &Table) -> Option<Diagnostic> {
    if table.conflicts().is_empty() && table.settlements().is_empty() {
        return None;
    }
    let reduced = table
        .rows
        .iter()
        .flat_map(|row| &row.reductions)
        .map(|&(rule, _)| rule);
    // A GLR parser also takes the reductions that lose a conflict.
    let conflicts = table
        .conflicts()
        .iter()
        .filter(|_| grammar.settings.glr.is_on());
    let reduced = reduced.chain(conflicts.flat_map(|it| it.reductions.iter().copied()));
    let reduced = IdSet::of(grammar.rules.len(), reduced);
    let lost: Vec<RuleId> = (grammar.useful_rules())
        .filter(|&(id, rule)| rule.lhs != NonterminalId::ACCEPT && !reduced.contains(id))
        .map(|(id, _)| id)
        .collect();
    if lost.is_empty() {
        return None;
    }
    let names = Names::new(grammar);
    let message = format!("the parser never reduces {}", names.rules(&lost, "or"));
    let places = lost.iter().map(|&rule| grammar.rules[rule].span);
    let note = "wherever such a rule could apply, precedence or a conflict goes to another action";
    let warning = mark(Code::UnreachableRule.warning(message), places).note(note);
    Some(names.gloss(warning))
}

fn mark(warning: Diagnostic, places: impl IntoIterator<Item = Span>) -> Diagnostic {
    let mut places = places.into_iter();
    let shown = places.by_ref().take(PLACES_SHOWN);
    let warning = shown.fold(warning, |warning, span| warning.label(span, ""));
    match places.count() {
        0 => warning,
        hidden => warning.note(format!(
            "only the first {PLACES_SHOWN} of {} are marked",
            PLACES_SHOWN + hidden
        )),
    }
}
