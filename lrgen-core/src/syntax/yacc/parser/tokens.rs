//! The declarations of symbols, and of the scanner that produces tokens.

use super::{Kind, Parsed, Parser, inside};
use crate::diagnostic::{Code, Span};
use crate::grammar::Associativity;
use crate::syntax::ast::{
    Declaration, Declared, MatcherSyntax, Name, NameKind, PatternSyntax, Switch, TokenDeclaration,
    Word,
};

impl<'t> Parser<'t> {
    fn declare(&mut self, declaration: Declaration<'t>) {
        self.file.declarations.push(declaration);
    }

    /// Calls `each` after every symbol of a list. A tag applies to the symbols that follow it.
    fn symbols(&mut self, mut each: impl FnMut(&mut Self, Declared<'t>) -> Parsed) -> Parsed {
        let (start, mut tag) = (self.at, None);
        loop {
            tag = self.tag().or(tag);
            if let Some(name) = self.name() {
                let has_number = self.kind() == Kind::Number;
                let number = has_number.then(|| self.number()).transpose()?;
                each(self, Declared { name, tag, number })?;
            } else if !self.eat_mark(b',') {
                break;
            }
        }
        // goyacc and byacc allow an empty list.
        match self.kind() {
            Kind::Directive | Kind::Marker | Kind::Prologue => Ok(()),
            _ if self.at == start => Err(self.expected("a symbol")),
            _ => Ok(()),
        }
    }

    pub(super) fn each_symbol(&mut self, wrap: fn(Declared<'t>) -> Declaration<'t>) -> Parsed {
        self.symbols(|parser, symbol| {
            parser.declare(wrap(symbol));
            Ok(())
        })
    }

    pub(super) fn precedence(&mut self, associativity: Associativity, directive: Span) -> Parsed {
        let mut level = Vec::new();
        let outcome = self.symbols(|_, symbol| {
            level.push(symbol);
            Ok(())
        });
        self.declare(Declaration::Precedence(associativity, directive, level));
        outcome
    }

    pub(super) fn tokens(&mut self, are_keywords: bool) -> Parsed {
        self.symbols(|parser, symbol| {
            let alias = match symbol.name.kind {
                NameKind::String => None,
                _ => parser.alias()?,
            };
            let span = alias.as_ref().unwrap_or(&symbol.name).span;
            let mut patterns = Vec::new();
            if are_keywords {
                patterns.push(parser.pattern(MatcherSyntax::Keyword, span)?);
            }
            while let Some(regex) = parser.regex() {
                patterns.push(parser.pattern(MatcherSyntax::Regex(inside(regex, 1)), regex)?);
            }
            if patterns.is_empty() {
                patterns.push(parser.pattern(MatcherSyntax::Implied, span)?);
            }
            parser.declare(Declaration::Token(TokenDeclaration {
                symbol,
                alias,
                patterns,
            }));
            Ok(())
        })
    }

    /// A pattern with its slashes, if one comes next.
    fn regex(&mut self) -> Option<Span> {
        let regex = self.eat(Kind::Regex)?;
        self.refuse_flags(regex);
        Some(regex)
    }

    /// `"alias"`, or `_("alias")`, which marks it for translation.
    fn alias(&mut self) -> Parsed<Option<Name<'t>>> {
        if self.slice(self.span()) == "_" && self.kind_at(self.at + 1) == Kind::Mark(b'(') {
            self.at += 2;
            let alias = self.alias_string();
            self.expect(Kind::Mark(b')'), "a string and `)`")?;
            return Ok(alias);
        }
        Ok(self.alias_string())
    }

    fn alias_string(&mut self) -> Option<Name<'t>> {
        (self.kind() == Kind::String).then(|| self.name())?
    }

    /// The action and the switch of modes that may follow a matcher, in either order.
    fn pattern(&mut self, matcher: MatcherSyntax<'t>, span: Span) -> Parsed<PatternSyntax<'t>> {
        let before = self.switch()?;
        let action = (self.kind() == Kind::Code)
            .then(|| self.code())
            .transpose()?;
        let second = self.span();
        let after = self.switch()?;
        if before.is_some() && after.is_some() {
            self.fail(second, "a pattern can change the mode only once");
        }
        Ok(PatternSyntax {
            matcher,
            action,
            switch: before.or(after),
            mode_block: self.mode_block,
            span,
        })
    }

    fn switch(&mut self) -> Parsed<Option<Switch<'t>>> {
        Ok(if self.at_directive("%push") {
            Some(Switch::Push(self.switch_target()?))
        } else if self.at_directive("%switch") {
            Some(Switch::Replace(self.switch_target()?))
        } else if self.at_directive("%pop") {
            self.bump();
            Some(Switch::Pop)
        } else {
            None
        })
    }

    fn switch_target(&mut self) -> Parsed<Word<'t>> {
        self.bump();
        self.expect(Kind::Mark(b'('), "a mode in parentheses")?;
        let mode = self.word("the name of a mode")?;
        self.expect(Kind::Mark(b')'), "`)`")?;
        Ok(mode)
    }

    pub(super) fn skips(&mut self) -> Parsed {
        loop {
            let span = self.span();
            let matcher = match self.kind() {
                _ if let Some(regex) = self.regex() => MatcherSyntax::Regex(inside(regex, 1)),
                Kind::String | Kind::Character => {
                    MatcherSyntax::Text(self.expect_name("text")?.text)
                }
                _ => return Err(self.expected("a `/pattern/` or a string")),
            };
            let pattern = self.pattern(matcher, span)?;
            self.declare(Declaration::Skip(pattern));
            if !matches!(self.kind(), Kind::Regex | Kind::String | Kind::Character) {
                return Ok(());
            }
        }
    }

    pub(super) fn fragment(&mut self) -> Parsed {
        loop {
            let name = self.word("the name of a fragment")?;
            let regex = self.regex().ok_or_else(|| self.expected("a `/pattern/`"))?;
            self.declare(Declaration::Fragment(name, inside(regex, 1)));
            if self.kind_at(self.at + 1) != Kind::Regex || self.kind() != Kind::Identifier {
                return Ok(());
            }
        }
    }

    pub(super) fn mode(&mut self) -> Parsed {
        let mut names = Vec::new();
        if !self.eat_mark(b'*') {
            while names.is_empty() || self.kind() == Kind::Identifier {
                names.push(self.word("the name of a mode, or `*`")?);
                self.eat_mark(b',');
            }
        }
        let open = self.expect(Kind::Mark(b'{'), "`{`")?;
        let outer = self.mode_block.replace(self.file.mode_blocks.push(names));
        // A block in a block is already an error. The outer one reads on, so nothing recurses.
        if outer.is_some() {
            return Ok(());
        }
        self.declarations();
        self.mode_block = None;
        if !self.eat_mark(b'}') && self.file.is_whole {
            self.report
                .error(Code::Unclosed, open, "this `%mode` block is never closed");
        }
        Ok(())
    }

    pub(super) fn fallback(&mut self) -> Parsed {
        let target = self.expect_name("a token")?;
        let mut keywords = vec![self.expect_name("the tokens that may count as it")?];
        keywords.extend(std::iter::from_fn(|| self.name()));
        self.declare(Declaration::Fallback(target, keywords));
        Ok(())
    }

    pub(super) fn insert(&mut self) -> Parsed {
        let token = self.expect_name("a token")?;
        let value = self.code()?;
        self.declare(Declaration::Insert(token, value));
        Ok(())
    }
}
