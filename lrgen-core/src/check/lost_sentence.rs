//! Finds a sentence that the table rejects only because its method confuses two contexts.
//!
//! When LALR merges two states, a conflict of one of them becomes a conflict of both. If precedence
//! settles it, nothing is reported, yet the parser may now take the wrong action in the context
//! that had no conflict (Denny and Malloy 2010, section 2). IELR has no such fault, so the search
//! starts from the cells in which the two tables differ.
//!
//! Invariant: a warning is given only for an input that was run on both tables.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::methods::StrongerMethods;
use crate::conflict::{Choice, Explainer, SearchLimit, feed};
use crate::diagnostic::{Benefit, Detail};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Method, StartId, Symbol, TokenId};
use crate::interpreter::Interpreter;
use crate::sort::sort_by_key;
use crate::table::{Action, Conflict, StateId};
use crate::wording::{self, Names};

/// How many differing cells get an example made for them.
const CELLS_TRIED: usize = 20;
/// How many actions of a parser the search through inputs may take.
const SEARCH_STEPS: usize = 500_000;

/// A cell where the table in use differs from IELR's.
#[derive(Clone, Copy)]
struct DifferingCell {
    weak: StateId,
    strong: StateId,
    token: TokenId,
    /// What IELR does.
    choice: Choice,
}

/// A start symbol, and the tokens.
type Input = (StartId, Vec<TokenId>);

/// The warning, if a lost sentence is found. The cells of the `reported` conflicts are skipped,
/// since they have a diagnostic already.
pub(super) fn find(
    grammar: &Grammar,
    weak: &Analysis,
    stronger: &StrongerMethods,
    reported: &[Conflict],
) -> Option<Diagnostic> {
    let settled = weak
        .table
        .settlements()
        .iter()
        .map(|it| (it.state, it.token));
    let mut cells: Vec<_> = settled
        .chain(weak.table.conflicts().iter().map(|it| (it.state, it.token)))
        .collect();
    cells.retain(|cell| {
        reported
            .binary_search_by_key(cell, |it| (it.state, it.token))
            .is_err()
    });
    cells.first()?;
    let comparison = Comparison::new(grammar, weak, stronger.ielr()?, &cells)?;
    let (cell, (_, tokens)) = comparison.find_input()?;
    let warning = comparison.warning(cell, &tokens);
    let names = Names::new(grammar);
    let warning = stronger
        .note_merged_states(warning, &names, comparison.strong, cell.weak)
        .help_detail(Detail::BetterMethod(Method::Ielr, Benefit::AcceptsInput));
    Some(names.gloss(stronger.suggest_declaration(warning, Method::Ielr)))
}

struct Comparison<'a> {
    grammar: &'a Grammar,
    weak: &'a Analysis,
    strong: &'a Analysis,
    /// By IELR's state, and then by token; never empty.
    differing: Vec<DifferingCell>,
    steps: Cell<usize>,
}

impl<'a> Comparison<'a> {
    fn new(
        grammar: &'a Grammar,
        weak: &'a Analysis,
        strong: &'a Analysis,
        cells: &[(StateId, TokenId)],
    ) -> Option<Self> {
        let mut by_core: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &cell in cells {
            by_core.entry(weak.core(cell.0)).or_default().push(cell);
        }
        let mut differing = Vec::new();
        for (id, row) in strong.table.rows.entries() {
            for &(state, token) in by_core.get(&strong.core(id)).into_iter().flatten() {
                let other = weak.table.action(state, token).and_then(Choice::of);
                let own = row.action(token).and_then(Choice::of);
                if let Some(choice) = own.filter(|&own| Some(own) != other) {
                    differing.push(DifferingCell {
                        weak: state,
                        strong: id,
                        token,
                        choice,
                    });
                }
            }
        }
        sort_by_key(&mut differing, |cell| (cell.strong, cell.token));
        (!differing.is_empty()).then_some(Self {
            grammar,
            weak,
            strong,
            differing,
            steps: Cell::new(0),
        })
    }

    /// Tries the shortest example of each differing cell. Precedence may make IELR reject those
    /// too, and then longer inputs are searched.
    fn find_input(&self) -> Option<(DifferingCell, Input)> {
        let mut explainer = Explainer::new(self.grammar, self.strong, SearchLimit::default());
        let starts = self.grammar.starts.ids();
        let mut prefixes: Vec<Input> = starts.map(|start| (start, Vec::new())).collect();
        let mut lost = Vec::new();
        for cell in self.differing.iter().take(CELLS_TRIED) {
            if let Some(sentence) = explainer
                .example(cell.strong, cell.token, cell.choice, None)
                .sentence
            {
                let (start, tokens) = (sentence.start, sentence.tokens);
                prefixes.push((start, tokens[..sentence.position].to_vec()));
                lost.extend(
                    self.cell_that_loses(start, &tokens)
                        .map(|cell| (cell, (start, tokens))),
                );
            }
        }
        let shortest = lost.into_iter().min_by_key(|(_, (_, tokens))| tokens.len());
        shortest.or_else(|| self.search(prefixes))
    }

    /// If IELR accepts the input and the table in use does not, returns the first differing cell
    /// that the input meets.
    fn cell_that_loses(&self, start: StartId, tokens: &[TokenId]) -> Option<DifferingCell> {
        let mut met = None;
        let [mut strong, mut weak] = [self.strong, self.weak]
            .map(|it| Interpreter::for_start(self.grammar, &it.table, start));
        let input = tokens.iter().chain([&TokenId::END]);
        let is_lost = input
            .clone()
            .all(|&token| self.feed(&mut strong, token, &mut met))
            && !input
                .clone()
                .all(|&token| feed(&mut weak, token, |_| self.spend(1)));
        met.filter(|_| is_lost)
    }

    /// Feeds IELR's parser, and sets `met` to the first differing cell that it uses.
    fn feed(
        &self,
        parser: &mut Interpreter,
        token: TokenId,
        met: &mut Option<DifferingCell>,
    ) -> bool {
        feed(parser, token, |state| {
            self.spend(1);
            if let Ok(found) = self
                .differing
                .binary_search_by_key(&(state, token), |it| (it.strong, it.token))
            {
                met.get_or_insert(self.differing[found]);
            }
        })
    }

    fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    fn has_steps(&self) -> bool {
        self.steps.get() < SEARCH_STEPS
    }

    /// Extends `prefixes` a token at a time. It prefers short inputs, shallow stacks, and inputs
    /// that have already met a differing cell.
    fn search(&self, prefixes: Vec<Input>) -> Option<(DifferingCell, Input)> {
        let table = &self.strong.table;
        let mut queue: BinaryHeap<_> = prefixes.into_iter().map(|it| Reverse((0, it))).collect();
        let mut seen = FxHashSet::default();
        while let Some(Reverse((_, (start, tokens)))) = queue.pop().filter(|_| self.has_steps()) {
            if let Some(cell) = self.cell_that_loses(start, &tokens) {
                return Some((cell, (start, tokens)));
            }
            let (mut parser, mut met) = (Interpreter::for_start(self.grammar, table, start), None);
            for &token in &tokens {
                self.feed(&mut parser, token, &mut met);
            }
            let actions = table.actions(parser.top());
            for (token, _) in actions.take_while(|_| self.has_steps()) {
                let (mut next, mut met) = (parser.clone(), met);
                self.spend(tokens.len());
                if token > TokenId::ERROR
                    && self.feed(&mut next, token, &mut met)
                    && seen.insert((next.stack().to_vec(), met.is_some()))
                {
                    let cost = tokens.len() * met.map_or(3, |_| 1) + next.stack().len();
                    queue.push(Reverse((cost, (start, [&tokens[..], &[token]].concat()))));
                }
            }
        }
        None
    }

    fn warning(&self, cell: DifferingCell, tokens: &[TokenId]) -> Diagnostic {
        let (grammar, table, method) =
            (self.grammar, &self.weak.table, self.weak.automaton.method());
        let symbols: Vec<Symbol> = tokens.iter().copied().map(Symbol::Token).collect();
        let input = match tokens {
            [] => "the empty input".to_owned(),
            _ => format!("`{}`", Names::new(grammar).symbols(&symbols)),
        };
        let message = format!("the {method} parser rejects {input}, which canonical LR(1) accepts");
        let mut warning = Code::MergingChangesLanguage.warning(message);
        let token = wording::token(grammar, cell.token);
        let mut settlements = table.settlements().iter();
        let settled = settlements.rfind(|it| (it.state, it.token) == (cell.weak, cell.token));
        if let Some(Action::Reduce(rule)) = table.action(cell.weak, cell.token) {
            let label =
                format!("with {token} next this is always reduced, even where that is wrong");
            warning = warning.label(grammar.rules[rule].span, label);
        } else if let Some(settled) = settled {
            let label =
                format!("this rule makes {token} an error, even where the rule cannot apply");
            warning = warning.label(grammar.rules[settled.rule].span, label);
        }
        match settled.and(grammar.tokens[cell.token].precedence) {
            Some(precedence) => warning.label(
                precedence.span,
                "this precedence decides, so no conflict is reported",
            ),
            None => warning,
        }
    }
}
