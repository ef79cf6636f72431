//! Finds a sentence that the table rejects only because its method confuses two contexts.
//!
//! Precedence can settle a conflict that exists in one context for all the contexts of a state, and
//! then no conflict is reported (Denny and Malloy 2010, section 2). IELR has no such fault, so each
//! cell where the two tables differ is a suspect. Invariant: a warning is given only for an input
//! that was run on both tables.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::methods::Stronger;
use crate::conflict::{Choice, Explainer, SearchLimit, feed};
use crate::diagnostic::{Benefit, Detail};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Method, StartId, Symbol, TokenId};
use crate::interpreter::Interpreter;
use crate::sort::sort_by_key;
use crate::table::{Action, Conflict, StateId};
use crate::wording::{self, Names};

/// How many suspects get an example made for them.
const SUSPECTS_TRIED: usize = 20;
/// How many actions of a parser the search through inputs may take.
const SEARCH_STEPS: usize = 500_000;

/// A cell where the table in use differs from IELR's.
#[derive(Clone, Copy)]
struct Suspect {
    weak: StateId,
    strong: StateId,
    token: TokenId,
    /// What IELR does.
    choice: Choice,
}

/// A start symbol, and the tokens.
type Input = (StartId, Vec<TokenId>);

/// The warning, if a lost sentence is found. The `reported` conflicts speak for themselves.
pub(super) fn find(
    grammar: &Grammar,
    weak: &Analysis,
    stronger: &Stronger,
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
    let (suspect, (_, tokens)) = comparison.find_input()?;
    let warning = comparison.warning(suspect, &tokens);
    let names = Names::new(grammar);
    let warning = stronger
        .note_merged_states(warning, &names, comparison.strong, suspect.weak)
        .help_detail(Detail::BetterMethod(Method::Ielr, Benefit::AcceptsInput));
    Some(names.gloss(stronger.suggest(warning, Method::Ielr)))
}

struct Comparison<'a> {
    grammar: &'a Grammar,
    weak: &'a Analysis,
    strong: &'a Analysis,
    /// By IELR's state, and then by token; never empty.
    suspects: Vec<Suspect>,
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
        let mut suspects = Vec::new();
        for (id, row) in strong.table.rows.entries() {
            for &(state, token) in by_core.get(&strong.core(id)).into_iter().flatten() {
                let other = weak.table.action(state, token).and_then(Choice::of);
                let own = row.action(token).and_then(Choice::of);
                if let Some(choice) = own.filter(|&own| Some(own) != other) {
                    suspects.push(Suspect {
                        weak: state,
                        strong: id,
                        token,
                        choice,
                    });
                }
            }
        }
        sort_by_key(&mut suspects, |suspect| (suspect.strong, suspect.token));
        (!suspects.is_empty()).then_some(Self {
            grammar,
            weak,
            strong,
            suspects,
            steps: Cell::new(0),
        })
    }

    /// Tries the shortest example of each suspect, and searches on if precedence spoils them all.
    fn find_input(&self) -> Option<(Suspect, Input)> {
        let mut explainer = Explainer::new(self.grammar, self.strong, SearchLimit::default());
        let starts = self.grammar.starts.ids();
        let mut prefixes: Vec<Input> = starts.map(|start| (start, Vec::new())).collect();
        let mut lost = Vec::new();
        for suspect in self.suspects.iter().take(SUSPECTS_TRIED) {
            if let Some(sentence) = explainer
                .example(suspect.strong, suspect.token, suspect.choice, None)
                .sentence
            {
                let (start, tokens) = (sentence.start, sentence.tokens);
                prefixes.push((start, tokens[..sentence.position].to_vec()));
                lost.extend(
                    self.blame(start, &tokens)
                        .map(|suspect| (suspect, (start, tokens))),
                );
            }
        }
        let shortest = lost.into_iter().min_by_key(|(_, (_, tokens))| tokens.len());
        shortest.or_else(|| self.search(prefixes))
    }

    /// The first suspect that an input meets, if IELR accepts it and the table in use does not.
    fn blame(&self, start: StartId, tokens: &[TokenId]) -> Option<Suspect> {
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

    /// Feeds IELR's parser, and keeps the first suspect that it meets.
    fn feed(&self, parser: &mut Interpreter, token: TokenId, met: &mut Option<Suspect>) -> bool {
        feed(parser, token, |state| {
            self.spend(1);
            if let Ok(found) = self
                .suspects
                .binary_search_by_key(&(state, token), |it| (it.strong, it.token))
            {
                met.get_or_insert(self.suspects[found]);
            }
        })
    }

    fn spend(&self, steps: usize) {
        self.steps.update(|spent| spent + steps);
    }

    fn has_steps(&self) -> bool {
        self.steps.get() < SEARCH_STEPS
    }

    /// Extends `prefixes` a token at a time. Short inputs with shallow stacks come first, and
    /// those that have met a suspect before the others.
    fn search(&self, prefixes: Vec<Input>) -> Option<(Suspect, Input)> {
        let table = &self.strong.table;
        let mut queue: BinaryHeap<_> = prefixes.into_iter().map(|it| Reverse((0, it))).collect();
        let mut seen = FxHashSet::default();
        while let Some(Reverse((_, (start, tokens)))) = queue.pop().filter(|_| self.has_steps()) {
            if let Some(suspect) = self.blame(start, &tokens) {
                return Some((suspect, (start, tokens)));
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

    fn warning(&self, suspect: Suspect, tokens: &[TokenId]) -> Diagnostic {
        let (grammar, table, method) =
            (self.grammar, &self.weak.table, self.weak.automaton.method());
        let symbols: Vec<Symbol> = tokens.iter().copied().map(Symbol::Token).collect();
        let input = match tokens {
            [] => "the empty input".to_owned(),
            _ => format!("`{}`", Names::new(grammar).symbols(&symbols)),
        };
        let message = format!("the {method} parser rejects {input}, which canonical LR(1) accepts");
        let mut warning = Code::MergingChangesLanguage.warning(message);
        let token = wording::token(grammar, suspect.token);
        let mut settlements = table.settlements().iter();
        let settled = settlements.rfind(|it| (it.state, it.token) == (suspect.weak, suspect.token));
        if let Some(Action::Reduce(rule)) = table.action(suspect.weak, suspect.token) {
            let label =
                format!("with {token} next this is always reduced, even where that is wrong");
            warning = warning.label(grammar.rules[rule].span, label);
        } else if let Some(settled) = settled {
            let label =
                format!("this rule makes {token} an error, even where the rule cannot apply");
            warning = warning.label(grammar.rules[settled.rule].span, label);
        }
        match settled.and(grammar.tokens[suspect.token].precedence) {
            Some(precedence) => warning.label(
                precedence.span,
                "this precedence decides, so no conflict is reported",
            ),
            None => warning,
        }
    }
}
