//! The sections on rules and tokens: an entry for each symbol.

use std::collections::HashMap;
use std::io::{self, Write};

use lrgen_core::ebnf::Ebnf;
use lrgen_core::grammar::{Associativity, NonterminalId, RuleId, Symbol, TokenId};
use lrgen_core::index::IndexVec;
use lrgen_core::sets::Sets;
use lrgen_core::table::{StateId, Table};

use super::diagram::Diagrams;
use super::links::{self, Links};
use crate::escape;
use crate::notation::joined;
use crate::output::Sink;
use crate::report::lr::SetNumbers;

/// The links that lead back: from a symbol to its uses, and from a rule to its states.
struct Entries<'a> {
    links: &'a Links<'a>,
    ebnf: &'a Ebnf,
    /// Useless ones too.
    rules: IndexVec<NonterminalId, Vec<RuleId>>,
    uses: HashMap<Symbol, Vec<RuleId>>,
    entered: HashMap<Symbol, Vec<StateId>>,
    reduced: IndexVec<RuleId, Vec<StateId>>,
}

pub fn write(
    out: &mut Sink,
    links: &Links,
    ebnf: &Ebnf,
    sets: &Sets,
    table: Option<&Table>,
    numbers: &mut SetNumbers,
) -> io::Result<()> {
    let (grammar, entries) = (links.grammar, Entries::new(links, ebnf, table));
    super::section(out, "Rules")?;
    // `$accept` goes last, so that the page opens on what the user wrote.
    for id in (grammar.nonterminals.ids().skip(1)).chain([NonterminalId::ACCEPT]) {
        entries.nonterminal(out, id, sets, numbers)?;
    }
    writeln!(out, "</section>")?;

    super::section(out, "Tokens")?;
    writeln!(
        out,
        r#"<table class="list"><thead><tr><th>Token<th>Declared as<th>Used in rules<th>Leads to states<tbody>"#
    )?;
    let declared = grammar.tokens.ids().skip(2);
    for id in declared.chain([TokenId::ERROR, TokenId::END]) {
        entries.token(out, id)?;
    }
    writeln!(out, "</table></section>")
}

impl<'a> Entries<'a> {
    fn new(links: &'a Links, ebnf: &'a Ebnf, table: Option<&Table>) -> Self {
        let grammar = links.grammar;
        let mut entries = Self {
            links,
            ebnf,
            rules: IndexVec::filled(Vec::new(), grammar.nonterminals.len()),
            uses: HashMap::new(),
            entered: HashMap::new(),
            reduced: IndexVec::filled(Vec::new(), grammar.rules.len()),
        };
        for (id, rule) in grammar.rules.entries() {
            entries.rules[rule.lhs].push(id);
            for &symbol in &rule.rhs {
                let uses = entries.uses.entry(symbol).or_default();
                uses.extend((uses.last() != Some(&id)).then_some(id));
            }
        }
        for (state, row) in table.iter().flat_map(|table| table.rows.entries()) {
            if let Some(symbol) = row.accessing_symbol {
                entries.entered.entry(symbol).or_default().push(state);
            }
            for &(rule, _) in &row.reductions {
                entries.reduced[rule].push(state);
            }
        }
        entries
    }

    fn nonterminal(
        &self,
        out: &mut Sink,
        id: NonterminalId,
        sets: &Sets,
        numbers: &mut SetNumbers,
    ) -> io::Result<()> {
        let (links, symbol) = (self.links, Symbol::Nonterminal(id));
        let anchor = links.anchor(symbol);
        let name = escape::html(links.names.symbol(symbol));
        let is_useful = !links.grammar.nonterminals[id].rules.is_empty();
        let tag = match (is_useful, sets.is_nullable(symbol)) {
            (false, _) => r#" <span class="tag">useless</span>"#,
            (true, true) => r#" <span class="tag">nullable</span>"#,
            (true, false) => "",
        };
        writeln!(
            out,
            r#"<article id="{anchor}"><h3><code>{name}</code>{tag}</h3>"#
        )?;
        Diagrams::new(links, self.ebnf, &self.rules).write(out, id)?;
        self.rules(out, id)?;
        write!(out, "<dl>")?;
        for (title, set) in [("FIRST", sets.first(id)), ("FOLLOW", sets.follow(id))] {
            if !set.is_empty() {
                write!(out, r#"<dt>{title}<dd data-set="{}">"#, numbers.of(set))?;
            }
        }
        let [rules, states] = self.back(symbol);
        for (title, row) in [("Used in rules", rules), ("Leads to states", states)] {
            if !row.is_empty() {
                write!(out, "<dt>{title}<dd>{row}")?;
            }
        }
        writeln!(out, "</dl></article>")
    }

    fn rules(&self, out: &mut Sink, lhs: NonterminalId) -> io::Result<()> {
        writeln!(out, r#"<table class="rules">"#)?;
        for &rule in &self.rules[lhs] {
            let states = links::row(self.reduced[rule].iter().copied().map(links::state));
            let remark = match (
                self.links.grammar.rules[rule].useless,
                self.reduced[rule].len(),
            ) {
                (true, _) => "useless",
                (false, 0) => "",
                (false, 1) => "reduced in state ",
                (false, _) => "reduced in states ",
            };
            let production = self.links.production(rule);
            writeln!(
                out,
                r#"<tr id="rule-{rule}"><th>{rule}<td>{production}<td>{remark}{states}"#
            )?;
        }
        writeln!(out, "</table>")
    }

    /// The rules that use `symbol`, and the states that it leads to.
    fn back(&self, symbol: Symbol) -> [String; 2] {
        let rules = self.uses.get(&symbol).into_iter().flatten().copied();
        let states = self.entered.get(&symbol).into_iter().flatten().copied();
        [
            links::row(rules.map(links::rule_number)),
            links::row(states.map(links::state)),
        ]
    }

    fn token(&self, out: &mut Sink, id: TokenId) -> io::Result<()> {
        let (symbol, token) = (Symbol::Token(id), &self.links.grammar.tokens[id]);
        let alias = token.alias.iter().map(|alias| format!("{alias:?}"));
        let precedence = token.precedence.map(|precedence| {
            let directive = match precedence.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::Nonassoc => "%nonassoc",
                Associativity::Unspecified => "%precedence",
            };
            format!("{directive}, level {}", precedence.level)
        });
        let declared = escape::html(&joined(alias.chain(precedence), ", "));
        let (anchor, [rules, states]) = (self.links.anchor(symbol), self.back(symbol));
        let name = escape::html(self.links.names.token(id));
        writeln!(
            out,
            r#"<tr id="{anchor}"><th><code class="t">{name}</code><td>{declared}<td>{rules}<td>{states}"#
        )
    }
}
