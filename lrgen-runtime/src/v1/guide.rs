//! Explains a syntax error: which token is missing, which bracket is open, what the expected tokens
//! are called, and which `%hint` applies.
//!
//! It knows no driver. A parser describes the error as a [`Refusal`], and a [`Guide`] holds what the
//! generator worked out about each state. `lrgen parse` and the check of `%hint` run this same code on
//! the plain table.
//!
//! # The missing token
//!
//! Each expected token is shifted in some state, after some reductions. If it is that state's
//! *continuation*, it belongs to a construct that starts at a known depth of the stack. No token can
//! reach beneath a construct that is unfinished. So the construct that starts deepest is the innermost
//! unfinished one, and its continuation is what is missing. In `[(f`, a `(` would continue the call
//! that starts at `f`, but `)` continues what starts one symbol deeper, and `]` is not expected.

pub use super::super::message::{MOST_LISTED, ambiguous, expectation, unfinished};
use super::Vec;
use super::grammar::END;

/// An expected token, and where the parser would shift it.
#[derive(Clone, Copy)]
pub struct Landing<'a> {
    /// The token's number.
    pub token: usize,
    /// Its display name.
    pub name: &'a str,
    /// The state that shifts it, or accepts on it.
    pub state: usize,
    /// How many symbols are on the stack then.
    pub depth: usize,
    /// How many of them the reductions on this token have left as they were.
    pub kept: usize,
}

/// A token that cannot come next, and the parser as it stood when that token arrived.
pub struct Refusal<'r, 'a> {
    /// The token's number. `None` for text that is no token.
    pub found: Option<usize>,
    /// In the grammar's order, with the end of input last.
    pub expected: &'r [Landing<'a>],
    /// The state that was on top when the stack had this many symbols.
    pub state_at: &'r dyn Fn(usize) -> usize,
    /// How many symbols the search for an open bracket may look at.
    pub reach: usize,
}

/// What a message says of a [`Refusal`].
#[derive(Clone, Debug, Default)]
pub struct Explanation<'a> {
    /// The expected tokens, or the constructs that they start, in the order in which to list them.
    pub listed: Vec<&'a str>,
    /// The index on the stack of the token that is left unclosed.
    pub opener: Option<usize>,
    /// The text of the `%hint` for this situation.
    pub hint: Option<&'a str>,
}

/// What is known about a grammar's states. Each table is sorted by its first column, the state.
pub struct Guide<'a, N> {
    /// A state, its continuation, and how many symbols of that construct are on the stack.
    pub continuations: &'a [[N; 3]],
    /// A state, how many symbols of its construct are on the stack, how far back among them a bracket
    /// is open or else 0, and the token that closes the bracket.
    pub brackets: &'a [[N; 4]],
    /// A state, the text that names a construct, and the range of `tokens` that start it there.
    pub constructs: &'a [[N; 4]],
    /// For each example of a `%hint`: the state and token of its [`anchor`](Self::anchor), the token
    /// that was found, the hint's text, and the range of `tokens` that were expected.
    pub examples: &'a [[N; 6]],
    /// Sorted lists of tokens, end to end.
    pub tokens: &'a [N],
    /// The names of constructs, and the texts of hints.
    pub texts: &'a [&'a str],
}

fn index(number: impl Into<u32>) -> usize {
    number.into() as usize
}

fn rows<N: Copy + Into<u32>, const WIDTH: usize>(
    table: &[[N; WIDTH]],
    state: usize,
) -> impl Iterator<Item = [usize; WIDTH]> + Clone + '_ {
    let rest = &table[table.partition_point(|row| index(row[0]) < state)..];
    let rest = rest.iter().map(|row| row.map(index));
    rest.take_while(move |row| row[0] == state)
}

impl<'a, N: Copy + Into<u32>> Guide<'a, N> {
    /// The guide of a grammar of which nothing is known.
    pub const EMPTY: Self = Self {
        continuations: &[],
        brackets: &[],
        constructs: &[],
        examples: &[],
        tokens: &[],
        texts: &[],
    };

    /// All that can be said of `refusal`.
    pub fn explain(&self, refusal: &Refusal<'_, 'a>) -> Explanation<'a> {
        Explanation {
            listed: self.listed(refusal.expected),
            opener: self.opener(refusal),
            hint: self.hint(refusal),
        }
    }

    /// The depth at which the construct starts that this token continues. The end of input continues
    /// the whole, so it has the least.
    fn start(&self, landing: &Landing<'_>) -> Option<usize> {
        if landing.token == END {
            return Some(0);
        }
        let mut rows = rows(self.continuations, landing.state);
        let [.., passed] = rows.find(|row| row[1] == landing.token)?;
        Some((landing.depth + 1).saturating_sub(passed))
    }

    fn name(&self, landing: &Landing<'_>) -> Option<&'a str> {
        let [_, text, ..] = rows(self.constructs, landing.state).find(|&[.., start, end]| {
            let tokens = &self.tokens[start..end];
            (tokens.binary_search_by_key(&landing.token, |&token| index(token))).is_ok()
        })?;
        Some(self.texts[text])
    }

    /// Constructs come before tokens. If there are many tokens, what is missing comes before both.
    fn listed(&self, expected: &[Landing<'a>]) -> Vec<&'a str> {
        let (mut listed, mut unnamed) = (Vec::new(), Vec::new());
        for landing in expected {
            match self.name(landing) {
                Some(name) if listed.contains(&name) => {}
                Some(name) => listed.push(name),
                None => unnamed.push(landing.name),
            }
        }
        listed.append(&mut unnamed);
        let deepest = expected.iter().filter_map(|it| self.start(it)).min();
        // The end of input reads best at the end of a list, so it only moves if it would be cut off.
        let length = if deepest == Some(0) {
            listed.len()
        } else {
            expected.len()
        };
        if length > MOST_LISTED && deepest.is_some() {
            for missing in expected.iter().rev().filter(|it| self.start(it) == deepest) {
                let name = self.name(missing).unwrap_or(missing.name);
                let place = listed.iter().position(|&it| it == name).unwrap_or(0);
                listed[..=place].rotate_right(1);
            }
        }
        listed
    }

    /// The innermost open bracket, if the input has ended or its partner could have come next.
    fn opener(&self, refusal: &Refusal<'_, '_>) -> Option<usize> {
        let found = refusal.found?;
        // Whatever some expected token would reduce is complete, and so holds no open bracket.
        let mut depth = refusal.expected.iter().map(|it| it.kept).min()?;
        let floor = depth.saturating_sub(refusal.reach);
        while depth > floor {
            match rows(self.brackets, (refusal.state_at)(depth)).next() {
                None => depth -= 1,
                Some([_, passed, 0, _]) => depth = depth.saturating_sub(passed),
                Some([_, _, back, closer]) => {
                    let is_due = refusal.expected.iter().any(|it| it.token == closer);
                    return depth.checked_sub(back).filter(|_| is_due || found == END);
                }
            }
        }
        None
    }

    /// The expected token whose landing stands for the whole situation: the missing token, or else the
    /// one that is shifted lowest. So `let x = 1 let` and `let x = a + b let` have the same anchor.
    pub fn anchor<'e, 'n>(&self, expected: &'e [Landing<'n>]) -> Option<&'e Landing<'n>> {
        let rank = |it: &&Landing<'_>| (self.start(it).unwrap_or(usize::MAX), it.depth);
        expected.iter().min_by_key(rank)
    }

    /// The hint of an example that has the same situation and found the same token. Failing that, it is
    /// the hint of all examples of the situation, if they agree (Jeffery, "Generating LR syntax error
    /// messages from examples", 2003).
    fn hint(&self, refusal: &Refusal<'_, '_>) -> Option<&'a str> {
        let (found, anchor) = (refusal.found?, self.anchor(refusal.expected)?);
        let mut alike =
            rows(self.examples, anchor.state).filter(|&[_, token, _, _, start, end]| {
                let tokens = self.tokens[start..end].iter().map(|&token| index(token));
                token == anchor.token && are_nested(&Vec::from_iter(tokens), refusal.expected)
            });
        let exact = alike.clone().find(|example| example[2] == found);
        let [_, _, _, text, ..] = exact.or_else(|| {
            let first = alike.next()?;
            alike.all(|other| other[3] == first[3]).then_some(first)
        })?;
        Some(self.texts[text])
    }
}

/// Whether one of two sets of expected tokens includes the other. Two errors with the same anchor are
/// in one situation only then. That tells `[` from `[1`, where a `]` is missing in both.
pub fn are_nested(sorted: &[usize], expected: &[Landing<'_>]) -> bool {
    let shared = (expected.iter()).filter(|it| sorted.binary_search(&it.token).is_ok());
    shared.count() == sorted.len().min(expected.len())
}
