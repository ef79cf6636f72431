//! Random sentences that a resolved table accepts.
//!
//! Each sentence is built to use one *target* rule, and rules that no sentence has used yet come first
//! (after Purdom, "A sentence generator for testing parsers"). A random chain of rules, the *spine*,
//! leads from the start symbol down to the target, and the other symbols are expanded at random. To
//! bound the length, a sentence has an *allowance* of tokens beyond the fewest that it needs. Choosing
//! a rule that needs more tokens than the shortest one uses up that many.
//!
//! Precedence and conflicts make a table accept less than its grammar derives, so each candidate is
//! parsed. If it is refused, the next candidate keeps the choices that the best one so far made before
//! its error, and makes the rest again.
//!
//! Invariant: every sentence returned was accepted by the [`Interpreter`].

mod random;
mod shortest;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::grammar::{Grammar, NonterminalId, RuleId, StartId, Symbol, TokenId};
use crate::index::IndexVec;
use crate::interpreter::Interpreter;
use crate::table::Table;
use random::Random;
use shortest::{Shortest, Use};

/// How long a sentence may be if no limit is set, unless its target needs more.
const USUAL_LENGTH: usize = 40;
/// How many expansions one derivation may take. Empty rules can nest to exponentially many.
const MAX_EXPANSIONS: usize = 1_000_000;
/// How many expansions may go into finding one sentence.
const MAX_TOTAL_EXPANSIONS: usize = 4 * MAX_EXPANSIONS;
/// How many rules may be chosen freely, for each token that a sentence may have.
const CHOICES_PER_TOKEN: usize = 30;
/// How many spines are tried for one sentence.
const SPINES_TRIED: usize = 24;
/// How many spines are tried for the first sentence. If that fails, the stream is empty, so it gets
/// more.
const SPINES_TRIED_FIRST: usize = 40 * SPINES_TRIED;
/// How many candidates in a row may get no further than an earlier one before a spine is given up.
const MAX_SETBACKS: usize = 16;
/// How many of a nonterminal's rules are searched for one that is not covered yet.
const RULES_SEARCHED: usize = 64;
/// How many sentences are remembered, to avoid repeating them.
const MAX_REMEMBERED: usize = 1 << 20;

/// An endless stream of sentences. It is empty if none can be found.
///
/// The same grammar, table and seed give the same sentences on every machine. They never hold
/// `error` or `$end`.
#[derive(Debug)]
pub struct Sentences<'a> {
    grammar: &'a Grammar,
    parser: Interpreter<'a>,
    start_rule: RuleId,
    shortest: Shortest,
    random: Random,
    max_length: Option<usize>,
    /// The targets that are left in this round. The next one is last.
    targets: Vec<RuleId>,
    rounds: usize,
    covered: IndexVec<RuleId, bool>,
    seen: FxHashSet<u64>,
    latest: Option<Vec<TokenId>>,
    expansions: usize,
}

/// The rules from the start rule down to the target, and the tokens to spare around them.
struct Spine {
    /// From the bottom up: each rule above `target`, with the place in it that leads down.
    uses: Vec<Use>,
    target: RuleId,
    allowance: usize,
}

/// A symbol that a derivation has yet to expand.
struct Pending {
    symbol: Symbol,
    allowance: usize,
    /// If it is on the spine, how many uses lie below it.
    height: Option<usize>,
}

/// What is kept from one candidate along a spine to the next.
struct Draft {
    /// Divides the allowance among the symbols. Every candidate starts from the same seed, so that
    /// the choices that are kept still fit.
    shares: Random,
    /// Each random choice of rule, and how many tokens preceded it.
    choices: Vec<(RuleId, usize)>,
    /// Whether a candidate was refused. If so, rules that are not covered yet are no longer
    /// preferred, since the table probably never reduces them.
    was_refused: bool,
}

impl<'a> Sentences<'a> {
    /// Sentences of the first start symbol. `table` must be free of loops; see [`Table::find_loop`].
    pub fn new(grammar: &'a Grammar, table: &'a Table, seed: u64) -> Self {
        Self::for_start(grammar, table, StartId::FIRST, seed)
    }

    /// Sentences of one of [`Grammar::starts`].
    pub fn for_start(grammar: &'a Grammar, table: &'a Table, start: StartId, seed: u64) -> Self {
        let start_rule = grammar.starts[start].rule;
        Self {
            grammar,
            parser: Interpreter::for_start(grammar, table, start),
            start_rule,
            shortest: Shortest::new(grammar, start_rule),
            random: Random(seed),
            max_length: None,
            targets: Vec::new(),
            rounds: 0,
            covered: IndexVec::filled(false, grammar.rules.len()),
            seen: FxHashSet::default(),
            latest: None,
            expansions: 0,
        }
    }

    /// Allows up to `tokens` tokens in a sentence, and gives up on the rules that need more. The
    /// default is 40, or as many as it takes to use a rule.
    #[must_use]
    pub fn max_length(mut self, tokens: usize) -> Self {
        self.max_length = Some(tokens.min(MAX_EXPANSIONS));
        self
    }

    /// Whether parsing one of the sentences so far reduces by `rule`.
    pub fn covers(&self, rule: RuleId) -> bool {
        self.covered[rule]
    }

    /// The next target. Each round goes through the rules in random order, and every other round
    /// skips those that are covered.
    fn next_target(&mut self) -> Option<RuleId> {
        for _ in 0..3 {
            while let Some(rule) = self.targets.pop() {
                if self.rounds % 2 == 0 || !self.covered[rule] {
                    return Some(rule);
                }
            }
            let limit = self.max_length.unwrap_or(usize::MAX);
            for rule in self.grammar.rules.ids() {
                if (self.shortest.sentence_with(self.grammar, rule)).is_some_and(|n| n <= limit) {
                    self.targets.push(rule);
                    let last = self.targets.len() - 1;
                    self.targets.swap(last, self.random.below(last + 1));
                }
            }
            self.rounds += 1;
        }
        None
    }

    fn spine(&mut self, target: RuleId) -> Option<Spine> {
        let needed = self.shortest.sentence_with(self.grammar, target)?;
        let spare = (self.max_length.unwrap_or(USUAL_LENGTH)).saturating_sub(needed);
        let mut allowance = self.random.below(spare + 1);
        let mut for_detours = self.random.below(allowance + 1);
        let (mut uses, mut rule) = (Vec::new(), target);
        while rule != self.start_rule {
            let ways_up = self.shortest.uses(self.grammar.rules[rule].lhs);
            let is_free = uses.len() < USUAL_LENGTH;
            let affordable = ways_up.partition_point(|way| is_free && way.detour <= for_detours);
            let way = ways_up[self.random.below(affordable.max(1))];
            (allowance, for_detours) = (allowance - way.detour, for_detours - way.detour);
            uses.push(way);
            rule = way.rule;
        }
        Some(Spine {
            uses,
            target,
            allowance,
        })
    }

    /// A leftmost derivation along `spine`, which repeats the draft's choices and then adds its own.
    fn derive(&mut self, spine: &Spine, draft: &mut Draft) -> Option<Vec<TokenId>> {
        let (mut shares, choices) = (draft.shares, &mut draft.choices);
        let (mut tokens, mut unspent, mut chosen) = (Vec::new(), 0, 0);
        let mut pending = vec![Pending {
            symbol: Symbol::Nonterminal(NonterminalId::ACCEPT),
            allowance: spine.allowance,
            height: Some(spine.uses.len()),
        }];
        while let Some(next) = pending.pop() {
            unspent += next.allowance;
            let lhs = match next.symbol {
                Symbol::Nonterminal(lhs) => lhs,
                Symbol::Token(token) => {
                    tokens.extend((token != TokenId::END).then_some(token));
                    continue;
                }
            };
            self.expansions += 1;
            if self.expansions > MAX_TOTAL_EXPANSIONS {
                return None;
            }
            let below = next.height.and_then(|height| height.checked_sub(1));
            let rule = match (next.height, below) {
                (_, Some(below)) => spine.uses[below].rule,
                (Some(_), None) => spine.target,
                (None, None) => {
                    if chosen == choices.len() {
                        // Random choices that add no token could go on for ever, so after enough of
                        // them only the shortest rule is taken.
                        let rule =
                            match chosen < CHOICES_PER_TOKEN * (spine.allowance + USUAL_LENGTH) {
                                true => self.choose(lhs, unspent, draft.was_refused),
                                false => self.shortest.rules(lhs)[0],
                            };
                        choices.push((rule, tokens.len()));
                    }
                    let (rule, _) = choices[chosen];
                    chosen += 1;
                    unspent -= self.shortest.surplus(self.grammar, rule);
                    rule
                }
            };
            let down = below.map(|below| (spine.uses[below].position, below));
            let children = push_children(&mut pending, &self.grammar.rules[rule].rhs, down);
            share(&mut unspent, children, &mut shares);
            children.reverse();
        }
        Some(tokens)
    }

    /// A rule for `lhs` within `allowance`.
    fn choose(&mut self, lhs: NonterminalId, allowance: usize, was_refused: bool) -> RuleId {
        let (grammar, rules) = (self.grammar, self.shortest.rules(lhs));
        let affordable =
            rules.partition_point(|&rule| self.shortest.surplus(grammar, rule) <= allowance);
        let rules = &rules[..affordable];
        if !was_refused && self.random.below(4) > 0 {
            let (before, after) = rules.split_at(self.random.below(rules.len()));
            let mut nearby = after.iter().chain(before).take(RULES_SEARCHED);
            if let Some(&rule) = nearby.find(|&&rule| !self.covered[rule]) {
                return rule;
            }
        }
        // A rule with no nonterminal cannot use any allowance. The more is left, the more often
        // such a rule is passed over for another.
        let mut rule = rules[self.random.below(rules.len())];
        for spare in [2, 8] {
            if allowance > spare && grammar.rules[rule].nonterminals().next().is_none() {
                rule = rules[self.random.below(rules.len())];
            }
        }
        rule
    }

    /// An accepted sentence along `spine`, with its reductions.
    fn find(&mut self, spine: &Spine) -> Option<(Vec<TokenId>, Vec<RuleId>)> {
        let mut draft = Draft {
            shares: Random(self.random.next()),
            choices: Vec::new(),
            was_refused: false,
        };
        let (mut furthest, mut best, mut setbacks) = (0, Vec::new(), 0);
        while setbacks < MAX_SETBACKS {
            let tokens = self.derive(spine, &mut draft)?;
            let run = self.parser.clone().run(&tokens);
            let Some(error) = run.error else {
                return Some((tokens, run.reductions));
            };
            setbacks = if error > furthest { 0 } else { setbacks + 1 };
            if error >= furthest {
                (furthest, best) = (error, std::mem::take(&mut draft.choices));
            }
            let reach = 2 << self.random.below(4);
            let redo_from = furthest.saturating_sub(self.random.below(reach));
            draft.choices = best[..best.partition_point(|choice| choice.1 < redo_from)].to_vec();
            draft.was_refused = true;
        }
        None
    }
}

impl Iterator for Sentences<'_> {
    type Item = Vec<TokenId>;

    fn next(&mut self) -> Option<Vec<TokenId>> {
        let hash = |tokens: &[TokenId]| FxBuildHasher.hash_one(tokens);
        let spines = if self.latest.is_some() {
            SPINES_TRIED
        } else {
            SPINES_TRIED_FIRST
        };
        let (mut target, mut found) = (self.next_target()?, None);
        self.expansions = 0;
        for attempt in 1..=spines {
            let spine = self.spine(target)?;
            if let Some((tokens, reductions)) = self.find(&spine) {
                let is_new = !self.seen.contains(&hash(&tokens));
                let is_good = is_new && (self.covered[target] || reductions.contains(&target));
                if is_new || found.is_none() {
                    found = Some((tokens, reductions));
                }
                if is_good {
                    break;
                }
            }
            if found.is_some() && attempt >= SPINES_TRIED / 3
                || self.expansions > MAX_TOTAL_EXPANSIONS
            {
                break;
            }
            if attempt >= SPINES_TRIED / 3 {
                target = self.next_target()?;
            }
        }
        if let Some((tokens, reductions)) = found {
            self.covered[self.start_rule] = true;
            reductions
                .iter()
                .for_each(|&rule| self.covered[rule] = true);
            if self.seen.len() < MAX_REMEMBERED {
                self.seen.insert(hash(&tokens));
            }
            self.latest = Some(tokens);
        }
        self.latest.clone()
    }
}

/// Pushes `rhs` and returns it. `down` is the position at which the spine goes on, with its height.
fn push_children<'p>(
    pending: &'p mut Vec<Pending>,
    rhs: &[Symbol],
    down: Option<(usize, usize)>,
) -> &'p mut [Pending] {
    let first = pending.len();
    pending.extend(rhs.iter().map(|&symbol| Pending {
        symbol,
        allowance: 0,
        height: None,
    }));
    if let Some((position, height)) = down {
        pending[first + position].height = Some(height);
    }
    &mut pending[first..]
}

/// Hands `allowance` out to the nonterminals among `children`, if there are any.
fn share(allowance: &mut usize, children: &mut [Pending], random: &mut Random) {
    let takes = |child: &&mut Pending| child.symbol.nonterminal().is_some();
    let mut takers = children.iter_mut().filter(takes).count();
    for child in children.iter_mut().filter(takes) {
        child.allowance = match takers {
            1 => *allowance,
            _ => random.below(2 * *allowance / takers + 1),
        };
        *allowance -= child.allowance;
        takers -= 1;
    }
}
