//! The tokens that can open or close a construct, and the nonterminals that always end in one.

use crate::grammar::{Grammar, Matcher, NonterminalId, Symbol, TokenId};
use crate::index::IndexVec;

/// How a token with a fixed text is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Such as `begin`.
    Word,
    /// Such as `(` or `<<`.
    Mark,
    /// Such as `;` or a line break. It ends a construct, but is no partner of any token in it.
    Separator,
    /// The grammar has only a name for it, such as `LPAREN`.
    Unknown,
}

pub(super) struct Delimiters {
    /// `None` for a token whose text varies, such as a number.
    spellings: IndexVec<TokenId, Option<Spelling>>,
    endings: IndexVec<NonterminalId, Ending>,
}

/// The last token of what a nonterminal derives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    NotKnownYet,
    Always(TokenId),
    Varies,
}

impl Ending {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::NotKnownYet, ending) | (ending, Self::NotKnownYet) => ending,
            _ if self == other => self,
            _ => Self::Varies,
        }
    }
}

impl Delimiters {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            spellings: spellings(grammar),
            endings: endings(grammar),
        }
    }

    pub(super) fn spelling(&self, symbol: Symbol) -> Option<Spelling> {
        self.spellings[symbol.token()?]
    }

    /// The token of fixed text that `symbol` is, or always ends in.
    pub(super) fn last_token(&self, symbol: Symbol) -> Option<TokenId> {
        let token = match symbol {
            Symbol::Token(token) => token,
            Symbol::Nonterminal(nonterminal) => match self.endings[nonterminal] {
                Ending::Always(token) => token,
                Ending::NotKnownYet | Ending::Varies => return None,
            },
        };
        self.spellings[token].map(|_| token)
    }
}

fn spellings(grammar: &Grammar) -> IndexVec<TokenId, Option<Spelling>> {
    let mut varies: IndexVec<TokenId, bool> = (grammar.tokens.entries())
        .map(|(id, token)| id <= TokenId::ERROR || token.value_type.is_some())
        .collect();
    for pattern in grammar.lexicon.iter().flat_map(|it| it.patterns.iter()) {
        if let (Some(token), Matcher::Regex(regex)) = (pattern.token, &pattern.matcher) {
            varies[token] |= has_class_or_repetition(&regex.text);
        }
    }
    let spelling = |id: TokenId| match grammar.fixed_text(id) {
        Some(text) => Some(spelling_of(text)),
        None => (!varies[id]).then_some(Spelling::Unknown),
    };
    let mut spellings: IndexVec<TokenId, _> = grammar.tokens.ids().map(spelling).collect();

    // A token with no spelling is taken for a separator if it can end a rule that has no other
    // delimiter, as `SEMI` does in `statement: expression SEMI`.
    for (_, rule) in grammar.useful_rules() {
        if let [before @ .., Symbol::Token(last)] = rule.rhs.as_slice() {
            let mut others = before.iter().filter_map(|symbol| symbol.token());
            let is_alone = !before.is_empty() && others.all(|token| spellings[token].is_none());
            if is_alone && spellings[*last] == Some(Spelling::Unknown) {
                spellings[*last] = Some(Spelling::Separator);
            }
        }
    }
    spellings
}

fn spelling_of(text: &str) -> Spelling {
    if matches!(text.trim(), "" | ";" | "," | ".") {
        Spelling::Separator
    } else if text
        .chars()
        .all(|c| c.is_alphanumeric() || "_- ".contains(c))
        && text.contains(char::is_alphabetic)
    {
        Spelling::Word
    } else {
        Spelling::Mark
    }
}

/// Whether `regex` plainly matches many texts, as `[a-z]+` does and `\(` does not.
fn has_class_or_repetition(regex: &str) -> bool {
    let mut characters = regex.chars();
    while let Some(character) = characters.next() {
        let is_variable = match character {
            '\\' => characters.next().is_some_and(|it| "dwpDWPS".contains(it)),
            _ => "[*+.{".contains(character),
        };
        if is_variable {
            return true;
        }
    }
    false
}

/// An ending changes at most twice, and each change is passed on to the rules that end in it.
fn endings(grammar: &Grammar) -> IndexVec<NonterminalId, Ending> {
    let count = grammar.nonterminals.len();
    let mut endings = IndexVec::filled(Ending::NotKnownYet, count);
    let mut heirs: IndexVec<NonterminalId, Vec<_>> = IndexVec::filled(Vec::new(), count);
    let mut pending = Vec::new();
    for (_, rule) in grammar.useful_rules() {
        match rule.rhs.last() {
            Some(&Symbol::Token(token)) => pending.push((rule.lhs, Ending::Always(token))),
            Some(&Symbol::Nonterminal(last)) => heirs[last].push(rule.lhs),
            None => pending.push((rule.lhs, Ending::Varies)),
        }
    }
    while let Some((nonterminal, ending)) = pending.pop() {
        let ending = ending.or(endings[nonterminal]);
        if std::mem::replace(&mut endings[nonterminal], ending) != ending {
            pending.extend(heirs[nonterminal].iter().map(|&heir| (heir, ending)));
        }
    }
    endings
}
