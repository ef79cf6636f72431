//! Finds the pairs of tokens that act as brackets, from the way in which the rules use them.
//!
//! Each rule is read from the right. A delimiter that follows a phrase, or ends the rule, looks for
//! its opener among the delimiters before it. The opener is the one that comes before it in the most
//! rules. A word takes the first word of the construct, so `end` pairs with `while` and not `do`:
//!
//! ```text
//! "while" '(' e ')' "do" block "end"      ("while", "end"), ("while", "do"), ('(', ')')
//! ```
//!
//! The closer may be the last token of a nonterminal that has no opener for it. With these rules,
//! `end` pairs with `function`:
//!
//! ```text
//! statement: "function" NAME body ;
//! body: '(' names ')' block "end" ;
//! ```
//!
//! Invariant: the pairs of a rule nest, except that several closers may share an opener.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::delimiters::{Delimiters, Spelling};
use crate::automaton::Item;
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol, TokenId};
use crate::index::{IndexVec, distinct};

/// A rule that is longer than this has no pairs. That bounds the work, which is cubic in its length.
const LONGEST_RULE: usize = 64;

/// What a search down the stack for an open bracket learns from a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bracket {
    /// How many symbols of the state's construct are on the stack.
    pub passed: usize,
    /// The innermost open bracket among them. If there is none, the search skips them.
    pub opening: Option<Opening>,
}

/// A token on the stack that waits for its partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opening {
    /// Its place on the stack, counted from the state's own symbol, which is 1.
    pub back: usize,
    /// The partner.
    pub closer: TokenId,
}

/// Two positions of a rule, and the token that closes the pair.
#[derive(Clone, Copy)]
struct Pair {
    open: usize,
    close: usize,
    closer: TokenId,
}

pub(super) struct Pairs<'a> {
    grammar: &'a Grammar,
    of_rule: IndexVec<RuleId, Vec<Pair>>,
    is_opener: IndexVec<TokenId, bool>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(grammar: &'a Grammar, delimiters: &Delimiters) -> Self {
        // The first pass takes only tokens for closers. A nonterminal then counts as a closer too, if
        // one of its rules has found no opener for its last token.
        let mut is_closer = IndexVec::filled(false, grammar.nonterminals.len());
        let of_tokens = Matcher::new(grammar, delimiters, &is_closer).pairs();
        for (id, rule) in grammar.useful_rules() {
            let is_paired = of_tokens[id]
                .iter()
                .any(|it| it.close + 1 == rule.rhs.len());
            let ends_in_token = rule.rhs.last().is_some_and(|it| it.token().is_some());
            let ends_alike = delimiters
                .last_token(Symbol::Nonterminal(rule.lhs))
                .is_some();
            is_closer[rule.lhs] |= ends_alike && ends_in_token && !is_paired;
        }
        let of_rule = Matcher::new(grammar, delimiters, &is_closer).pairs();

        let mut is_opener = IndexVec::filled(false, grammar.tokens.len());
        for (id, pairs) in of_rule.entries() {
            let openers = pairs.iter().map(|pair| grammar.rules[id].rhs[pair.open]);
            for token in openers.filter_map(Symbol::token) {
                is_opener[token] = true;
            }
        }
        Self {
            grammar,
            of_rule,
            is_opener,
        }
    }

    /// What the search must know of a state with this construct. `None` if it can simply step down.
    pub(super) fn bracket(&self, item: Item) -> Option<Bracket> {
        let passed = item.dot();
        let open =
            (self.of_rule[item.rule()].iter()).filter(|it| it.open < passed && passed <= it.close);
        let opening = open.min_by_key(|pair| pair.close).map(|pair| Opening {
            back: passed - pair.open,
            closer: pair.closer,
        });
        let mut beneath = item.passed(self.grammar).iter().rev().skip(1);
        let is_opener = |symbol: &Symbol| symbol.token().is_some_and(|it| self.is_opener[it]);
        (opening.is_some() || beneath.any(is_opener)).then_some(Bracket { passed, opening })
    }
}

struct Matcher<'a> {
    grammar: &'a Grammar,
    delimiters: &'a Delimiters,
    /// The nonterminals whose last token closes something outside them.
    is_closer: &'a IndexVec<NonterminalId, bool>,
    /// In how many rules each token stands.
    uses: IndexVec<TokenId, usize>,
    /// In how many rules the first token comes before the second.
    meetings: FxHashMap<(TokenId, TokenId), usize>,
}

impl<'a> Matcher<'a> {
    fn new(
        grammar: &'a Grammar,
        delimiters: &'a Delimiters,
        is_closer: &'a IndexVec<NonterminalId, bool>,
    ) -> Self {
        let mut matcher = Self {
            grammar,
            delimiters,
            is_closer,
            uses: IndexVec::filled(0, grammar.tokens.len()),
            meetings: FxHashMap::default(),
        };
        for (_, rule) in grammar.useful_rules() {
            if rule.rhs.len() <= LONGEST_RULE && !rule.tokens().any(|it| it == TokenId::ERROR) {
                matcher.count(rule);
            }
        }
        matcher
    }

    fn count(&mut self, rule: &Rule) {
        for opener in distinct(rule.tokens()) {
            self.uses[opener] += 1;
            let later = (rule.rhs.iter()).skip_while(|&&it| it != Symbol::Token(opener));
            for closer in distinct(later.skip(1).filter_map(|&it| self.closer(it))) {
                *self.meetings.entry((opener, closer)).or_default() += 1;
            }
        }
    }

    fn meetings(&self, opener: TokenId, closer: TokenId) -> usize {
        self.meetings.get(&(opener, closer)).copied().unwrap_or(0)
    }

    /// How `token` is spelled, if it can be one of a pair.
    fn spelling(&self, token: TokenId) -> Option<Spelling> {
        let spelling = self.delimiters.spelling(Symbol::Token(token));
        spelling.filter(|&it| it != Spelling::Separator)
    }

    /// The token with which `symbol` may close a pair.
    fn closer(&self, symbol: Symbol) -> Option<TokenId> {
        let may_close = symbol.nonterminal().is_none_or(|it| self.is_closer[it]);
        let token = self.delimiters.last_token(symbol).filter(|_| may_close)?;
        self.spelling(token).map(|_| token)
    }

    fn pairs(&self) -> IndexVec<RuleId, Vec<Pair>> {
        let pairs_of = |rule: &Rule| {
            let mut pairs: Vec<Pair> = Vec::new();
            if rule.useless || rule.rhs.len() > LONGEST_RULE {
                return pairs;
            }
            // If the left side is a closer, the rules that use it have the opener for its last symbol.
            let end = (rule.rhs.len()).saturating_sub(usize::from(self.is_closer[rule.lhs]));
            for close in (1..end).rev() {
                if pairs.iter().all(|pair| pair.open != close) {
                    let around = pairs.iter().rev().find(|pair| pair.open < close);
                    pairs.extend(self.pair(&rule.rhs, around.map_or(0, |it| it.open), close));
                }
            }
            pairs
        };
        self.grammar.rules.iter().map(pairs_of).collect()
    }

    /// The pair that ends at `close`, and starts no earlier than `from`.
    fn pair(&self, rhs: &[Symbol], from: usize, close: usize) -> Option<Pair> {
        let closer = self.closer(rhs[close])?;
        let (spelling, is_last) = (self.spelling(closer)?, close + 1 == rhs.len());
        let is_delimiter = |at: usize| rhs[at].token().and_then(|it| self.spelling(it)).is_some();

        let candidates = (from..close).filter_map(|open| {
            let opener = rhs[open].token()?;
            let own = self.spelling(opener)?;
            let are_alike = own == spelling || [own, spelling].contains(&Spelling::Unknown);
            let are_words = own == Spelling::Word && spelling == Spelling::Word;
            let meetings = if are_words {
                usize::MAX
            } else {
                self.meetings(opener, closer)
            };
            // Of delimiters in a row, as in `NAME '=' '[' items ']'`, the last one opens.
            let ends_row = open > 0
                && is_delimiter(open - 1)
                && (open + 1 == close || !is_delimiter(open + 1));
            let rank = (are_alike, meetings, ends_row.then_some(open), Reverse(open));
            (are_alike || open == 0 && is_last).then_some((rank, open, opener, own))
        });
        let (_, open, opener, own) = candidates.max_by_key(|&(rank, ..)| rank)?;

        let (meetings, are_marks) = (
            self.meetings(opener, closer),
            own == Spelling::Mark && spelling == own,
        );
        let encloses = match (open + 1..close).any(|at| !is_delimiter(at)) {
            true => {
                is_last || !is_delimiter(close - 1) || meetings == self.uses[opener] && !are_marks
            }
            false => is_last && (are_marks || meetings > 1),
        };
        // A mark may have other uses, as `<` has. A keyword that mostly does without the closer opens nothing.
        let is_usual = are_marks || 2 * meetings >= self.uses[opener];
        let mut rivals = rhs[open + 1..].iter().filter_map(|&it| self.closer(it));
        let is_best = rivals.all(|rival| self.meetings(opener, rival) <= meetings);
        (encloses && is_usual && is_best).then_some(Pair {
            open,
            close,
            closer,
        })
    }
}
