//! Symbols, rules and states as links to their places on the page.

use lrgen_core::grammar::{Grammar, RuleId, Symbol};
use lrgen_core::index::Id;
use lrgen_core::table::StateId;

use crate::escape;
use crate::notation::Notation;

/// One numbering for tokens and then nonterminals, which the script shares.
pub fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Nonterminal(nonterminal) => grammar.tokens.len() + nonterminal.index(),
    }
}

pub struct Links<'a> {
    pub grammar: &'a Grammar,
    /// Not yet escaped for HTML.
    pub names: Notation<'a>,
}

impl<'a> Links<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let names = Notation::new(grammar);
        Self { grammar, names }
    }

    /// The `id` of a symbol's entry.
    pub fn anchor(&self, symbol: Symbol) -> String {
        format!("symbol-{}", number(self.grammar, symbol))
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        let (anchor, name) = (self.anchor(symbol), escape::html(self.names.symbol(symbol)));
        let class = match symbol {
            Symbol::Token(_) => "t",
            Symbol::Nonterminal(_) => "n",
        };
        format!(r##"<a class="{class}" href="#{anchor}">{name}</a>"##)
    }

    /// A rule with a link for each symbol on its right.
    pub fn production(&self, rule: RuleId) -> String {
        let rule = &self.grammar.rules[rule];
        let mut words = Vec::from_iter(rule.rhs.iter().map(|&symbol| self.symbol(symbol)));
        words.extend(rule.rhs.is_empty().then(|| "ε".to_owned()));
        let lhs = escape::html(self.names.nonterminal(rule.lhs));
        format!("<code>{lhs} → {}</code>", words.join(" "))
    }

    /// A whole rule as one link.
    pub fn rule(&self, rule: RuleId) -> String {
        let text = escape::html(&self.names.rule(rule));
        format!(r##"<a href="#rule-{rule}"><code>{text}</code></a>"##)
    }
}

pub fn rule_number(rule: RuleId) -> String {
    format!(r##"<a href="#rule-{rule}">{rule}</a>"##)
}

pub fn state(state: StateId) -> String {
    format!(r##"<a href="#state-{state}">{state}</a>"##)
}

/// `links` in a row. A long row is folded after its start.
pub fn row(links: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 12;
    let links = Vec::from_iter(links);
    match links.split_at_checked(SHOWN) {
        Some((first, rest)) if rest.len() > 2 => format!(
            r#"{} <details class="more"><summary>{} more</summary> {}</details>"#,
            first.join(" "),
            rest.len(),
            rest.join(" ")
        ),
        _ => links.join(" "),
    }
}
