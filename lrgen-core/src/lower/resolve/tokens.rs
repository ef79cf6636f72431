//! The names of tokens: the predefined ones, string aliases, and the end of input.
//!
//! Invariant: an alias is bound only together with its owner, and never makes a token of its own.
//! So whichever of the two is met first, they are one token.

use super::names::key;
use super::resolver::Resolver;
use crate::diagnostic::Code;
use crate::ebnf::Symbol;
use crate::grammar::{Token, TokenId};
use crate::syntax::ast::{Declaration, Declared, Name, NameKind};

/// Bison's name for the end of input.
pub(super) const END_NAME: &str = "YYEOF";

/// The names that are tokens before anything is declared.
const PREDEFINED: [(&str, TokenId); 3] = [
    (END_NAME, TokenId::END),
    ("error", TokenId::ERROR),
    ("YYerror", TokenId::ERROR),
];

impl<'f> Resolver<'_, 'f> {
    /// Settles what must be known before the first token is made: an alias, or a name for the end
    /// of input, may be used before it is declared.
    pub(super) fn prepare_tokens(&mut self) {
        for name in ["$end", "error"] {
            self.symbols.tokens.push(Token::new(name.to_owned()));
        }
        for (name, token) in PREDEFINED {
            self.names.insert_identifier(name, Symbol::Token(token));
        }
        let declarations = &self.file.declarations;
        declarations.iter().for_each(|it| self.pair_alias(it));
        let mut numbered = None;
        declarations
            .iter()
            .for_each(|it| self.find_end(it, &mut numbered));
    }

    fn pair_alias(&mut self, declaration: &'f Declaration) {
        let Declaration::Token(token) = declaration else {
            return;
        };
        let (name, Some(alias)) = (&token.symbol.name, &token.alias) else {
            return;
        };
        let is_error = self.names.get(name) == Some(Symbol::Token(TokenId::ERROR));
        let aliases = &mut self.names.aliases;
        let ignored = |message| {
            Code::DuplicateAlias
                .warning(message)
                .label(alias.span, "ignored")
        };
        let warning = match (
            aliases.owners.get(&*alias.text),
            aliases.by_owner.get(&key(name)),
        ) {
            // For Bison, the word `error` is the alias of `YYerror`.
            _ if is_error => ignored(format!("`{}` cannot have an alias", name.text)),
            (Some((owner, _)), _) if key(owner) == key(name) => return,
            (Some((owner, earlier)), _) => {
                let (alias, owner) = (alias.spelling(), owner.spelling());
                ignored(format!("{alias} is already the alias of `{owner}`"))
                    .label(earlier.span, "declared here")
            }
            (None, Some(earlier)) => ignored(format!("`{}` already has an alias", name.spelling()))
                .label(earlier.span, "declared here"),
            (None, None) => {
                aliases.owners.insert(&alias.text, (name, alias));
                aliases.by_owner.insert(key(name), alias);
                return;
            }
        };
        self.report.add(warning);
    }

    /// Makes a token numbered 0 another name of `$end`. `numbered` is the last such token.
    fn find_end(&mut self, declaration: &'f Declaration, numbered: &mut Option<&'f Name<'f>>) {
        let tokens = match declaration {
            Declaration::Token(token) => std::slice::from_ref(&token.symbol),
            Declaration::Precedence(_, _, tokens) => tokens,
            _ => &[],
        };
        for Declared { name, number, .. } in tokens {
            let name = self.names.aliases.owner(name);
            let is_end = match self.names.get(name) {
                Some(known) => known == Symbol::Token(TokenId::END),
                None => *number == Some(0),
            };
            if is_end {
                if self.names.get(name).is_none() {
                    if let Some(earlier) = numbered.replace(name) {
                        let message = "two tokens have the number 0, which is the end of input";
                        let error = Code::Redeclared.error(message).label(name.span, "");
                        self.report.add(error.label(earlier.span, "the first"));
                    }
                }
                self.locate_end(name);
                self.bind_token(name, TokenId::END);
            }
        }
    }

    /// Makes `mention` the place of the end of input, if it is the first.
    pub(super) fn locate_end(&mut self, mention: &Name) {
        let end = &mut self.symbols.tokens[TokenId::END];
        if end.span.range().is_empty() {
            end.span = mention.span;
        }
    }

    fn bind_token(&mut self, owner: &'f Name, token: TokenId) {
        self.names.insert(owner, Symbol::Token(token));
        if let Some(&alias) = self.names.aliases.by_owner.get(&key(owner)) {
            self.names.insert(alias, Symbol::Token(token));
            self.symbols.tokens[token].alias = Some(alias.text.to_string());
        }
    }

    /// The symbol of this name, which becomes a token if it is new.
    pub(super) fn token(&mut self, name: &'f Name) -> Symbol {
        let name = self.names.aliases.owner(name);
        if let Some(known) = self.names.get(name) {
            return known;
        }
        let token = self.symbols.tokens.push(Token {
            literal: (name.kind != NameKind::Identifier).then(|| name.text.to_string()),
            span: name.span,
            ..Token::new(name.spelling())
        });
        self.bind_token(name, token);
        Symbol::Token(token)
    }
}
