//! The report on an LR table, as text or Markdown.

use std::io;

use lrgen_core::automaton::Item;
use lrgen_core::grammar::{Method, NonterminalId, Symbol, TokenId};
use lrgen_core::index::IdSet;
use lrgen_core::sets::TokenSet;
use lrgen_core::table::{Action, StateId};

use super::lr::{self, LrView, SetNumbers};
use crate::document::Document;
use crate::notation::{self, in_column_order, joined};

/// A larger set of lookaheads is written once, at the end, and referred to by number.
const MAX_INLINE_TOKENS: usize = 16;
/// A nonterminal with more rules has its closure items on one line.
const MAX_CLOSURE_RULES: usize = 20;

pub fn write(document: &mut Document, view: &LrView) -> io::Result<()> {
    document.heading(1, &format!("{}: {}", view.title, view.method()))?;
    document.paragraph(&format!("{}.", view.summary()))?;
    super::rules_and_sets(document, &view.names, &view.analysis.sets)?;
    let columns = Columns::new(view);
    let has_grid = super::fits(&columns.header(view));
    states(document, view, has_grid)?;
    document.heading(2, "ACTION and GOTO")?;
    match has_grid {
        true => grid(document, view, &columns)?,
        false => document.paragraph("A grid would be too wide: each state lists its entries.")?,
    }
    merges(document, view)?;
    settlements(document, view)?;
    conflicts(document, view)
}

/// Whether `text` opens as [`write`] makes plain text open: with a method, underlined.
pub fn is_report(text: &str) -> bool {
    let mut lines = text.lines();
    let (title, line) = (lines.next().unwrap_or(""), lines.next().unwrap_or(""));
    let is_named = |&method| title.ends_with(&format!(": {}", notation::method(method)));
    Method::ALL.iter().any(is_named) && line.starts_with("====")
}

fn states(document: &mut Document, view: &LrView, has_grid: bool) -> io::Result<()> {
    let mut lines = Lines {
        view,
        numbers: SetNumbers::default(),
    };
    document.heading(2, "States")?;
    for state in view.table().rows.ids() {
        let items = view.items(state);
        let kernel = (items.kernel.iter()).map(|(item, tokens)| lines.item(*item, tokens.as_ref()));
        let kernel = ("kernel", kernel.collect());
        let closure =
            (items.closure.iter()).flat_map(|(lhs, set)| lines.closure(*lhs, set.as_ref()));
        let closure = ("closure", closure.collect());
        let moves = match has_grid {
            true => ("moves", lines.transitions(state)),
            false => ("entries", lines.entries(state)),
        };
        let conflicts = view.conflicts_in(state).iter().map(|conflict| {
            let (token, cell) = (conflict.token, view.cell(state, conflict.token));
            format!("on {}: {cell}", view.names.token(token))
        });
        document.heading(3, &format!("State {state}"))?;
        document.lists(&[kernel, closure, moves, ("conflict", conflicts.collect())])?;
    }
    if lines.numbers.sets.is_empty() {
        return Ok(());
    }
    let sets = lines.numbers.sets.iter().enumerate();
    let sets = sets.map(|(index, set)| vec![set_name(index), view.names.set(set)]);
    document.heading(2, "Large sets of lookaheads")?;
    document.table(&["Set", "Tokens"], sets)
}

fn set_name(index: usize) -> String {
    format!("⟨set {}⟩", index + 1)
}

/// Writes the lines of states.
struct Lines<'a> {
    view: &'a LrView<'a>,
    numbers: SetNumbers,
}

impl Lines<'_> {
    fn tokens(&mut self, tokens: &TokenSet) -> String {
        match tokens.len() > MAX_INLINE_TOKENS {
            true => set_name(self.numbers.of(tokens)),
            false => self.view.names.members(tokens).join("/"),
        }
    }

    fn lookaheads(&mut self, tokens: Option<&TokenSet>) -> String {
        tokens.map_or(String::new(), |set| format!(", {}", self.tokens(set)))
    }

    fn item(&mut self, item: Item, tokens: Option<&TokenSet>) -> String {
        self.view.names.item(item) + &self.lookaheads(tokens)
    }

    fn closure(&mut self, lhs: NonterminalId, tokens: Option<&TokenSet>) -> Vec<String> {
        let (names, lookaheads) = (&self.view.names, self.lookaheads(tokens));
        let rules = &names.grammar.nonterminals[lhs].rules;
        if rules.len() > MAX_CLOSURE_RULES {
            let (lhs, rules) = (names.nonterminal(lhs), rules.len());
            return vec![format!("{lhs} → • ⟨each of its {rules} rules⟩{lookaheads}")];
        }
        let item = |&rule| names.item(Item::start_of(rule)) + &lookaheads;
        rules.iter().map(item).collect()
    }

    /// The automaton's transitions, gotos first.
    fn transitions(&self, state: StateId) -> Vec<String> {
        let (view, row) = (self.view, &self.view.table().rows[state]);
        let mut transitions: Vec<_> = view.analysis.automaton.transitions(row.item_set).collect();
        transitions.sort_by_key(|(symbol, _)| matches!(symbol, Symbol::Token(_)));
        let line = |(symbol, target)| {
            let name = view.names.symbol(symbol);
            let is_kept = match symbol {
                Symbol::Token(token) => matches!(row.action(token), Some(Action::Shift(_))),
                Symbol::Nonterminal(_) => true,
            };
            match (view.table().state_of(target), is_kept) {
                (Some(target), true) => format!("on {name} go to {target}"),
                (Some(target), false) => format!("on {name} go to {target} (overruled)"),
                (None, _) => format!("on {name} go to a state that is dropped (overruled)"),
            }
        };
        transitions.into_iter().map(line).collect()
    }

    /// A row of the table, as a list.
    fn entries(&mut self, state: StateId) -> Vec<String> {
        let (names, row) = (&self.view.names, &self.view.table().rows[state]);
        let on = |token: TokenId, action: &str| format!("on {}: {action}", names.token(token));
        let mut lines = Vec::from_iter(row.accepts.then(|| on(TokenId::END, "acc")));
        for (rule, tokens) in &row.reductions {
            let tokens = self.tokens(tokens);
            lines.push(format!("on {tokens}: r{rule} ({})", names.rule(*rule)));
        }
        lines.extend(row.forbidden.iter().map(|&token| on(token, "err")));
        lines.extend((row.shifts.iter()).map(|&(token, target)| on(token, &format!("s{target}"))));
        for &(nonterminal, target) in &row.gotos {
            lines.push(format!(
                "on {}: go to {target}",
                names.nonterminal(nonterminal)
            ));
        }
        lines
    }
}

/// The symbols that have an entry in some state.
struct Columns {
    tokens: Vec<TokenId>,
    nonterminals: Vec<NonterminalId>,
}

impl Columns {
    fn new(view: &LrView) -> Self {
        let grammar = view.names.grammar;
        let mut tokens = TokenSet::of(grammar.tokens.len(), [TokenId::END]);
        let mut nonterminals = IdSet::new(grammar.nonterminals.len());
        for row in &view.table().rows {
            let shifted = row.shifts.iter().map(|(token, _)| token);
            (shifted.chain(&row.forbidden)).for_each(|&token| tokens.insert(token));
            (row.reductions.iter()).for_each(|(_, set)| _ = tokens.union_with(set));
            (row.gotos.iter()).for_each(|&(nonterminal, _)| nonterminals.insert(nonterminal));
        }
        Self {
            tokens: in_column_order(&tokens).collect(),
            nonterminals: nonterminals.iter().collect(),
        }
    }

    fn header<'a>(&self, view: &'a LrView) -> Vec<&'a str> {
        let mut header = vec!["State"];
        header.extend(self.tokens.iter().map(|&it| view.names.token(it)));
        header.extend(
            self.nonterminals
                .iter()
                .map(|&it| view.names.nonterminal(it)),
        );
        header
    }
}

fn grid(document: &mut Document, view: &LrView, columns: &Columns) -> io::Result<()> {
    let rows = view.table().rows.entries().map(|(state, row)| {
        let goto = |&lhs| row.goto(lhs).map_or(String::new(), |it| it.to_string());
        let mut cells = vec![state.to_string()];
        cells.extend(columns.tokens.iter().map(|&token| view.cell(state, token)));
        cells.extend(columns.nonterminals.iter().map(goto));
        cells
    });
    document.table(&columns.header(view), rows)
}

fn merges(document: &mut Document, view: &LrView) -> io::Result<()> {
    let Some(merges) = view.merges() else {
        return Ok(());
    };
    document.heading(2, "Merged states")?;
    document.paragraph(&merges.summary)?;
    if merges.members.is_empty() {
        return Ok(());
    }
    let rows = merges
        .members
        .entries()
        .map(|(state, members)| vec![state.to_string(), joined(members, ", ")]);
    document.table(&["LALR state", "Canonical states"], rows)
}

fn settlements(document: &mut Document, view: &LrView) -> io::Result<()> {
    if view.table().settlements().is_empty() {
        return Ok(());
    }
    let rows = view.table().settlements().iter().map(|settlement| {
        let (choice, why) = view.verdict(settlement);
        vec![
            settlement.state.to_string(),
            view.names.rule(settlement.rule),
            view.names.token(settlement.token).to_owned(),
            choice.to_owned(),
            why,
        ]
    });
    document.heading(2, "Settled by precedence")?;
    document.table(&["State", "Rule", "Token", "Choice", "Why"], rows)
}

fn conflicts(document: &mut Document, view: &LrView) -> io::Result<()> {
    if view.table().conflicts().is_empty() {
        return Ok(());
    }
    let rows = view.table().conflicts().iter().map(|conflict| {
        let rules = conflict.reductions.iter().map(|&it| view.names.rule(it));
        vec![
            conflict.state.to_string(),
            view.names.token(conflict.token).to_owned(),
            lr::kind(conflict).to_owned(),
            view.cell(conflict.state, conflict.token),
            joined(rules, "; "),
        ]
    });
    document.heading(2, "Conflicts")?;
    document
        .paragraph("The parser takes the first action. lrgen check explains them by example.")?;
    document.table(&["State", "Token", "Kind", "Actions", "Rules"], rows)
}
