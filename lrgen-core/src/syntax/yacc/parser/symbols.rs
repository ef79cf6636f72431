//! The declarations of symbols, and of the scanner that produces tokens.

use super::{Kind, NodeKind, Parsed, Parser};
use crate::diagnostic::Code;
use crate::syntax::ast::NameKind;

impl Parser<'_, '_> {
    /// A list of symbols and types. `rest` reads what may follow each symbol and its number.
    pub(super) fn declared_symbols(
        &mut self,
        rest: impl Fn(&mut Self, NameKind) -> Parsed,
    ) -> Parsed {
        let start = self.tree.checkpoint();
        loop {
            self.optional_type(Kind::Tag);
            if self.at_symbol() {
                self.node(NodeKind::DeclaredSymbol, |parser| {
                    let kind = parser.symbol();
                    if parser.at(Kind::Number) {
                        parser.number()?;
                    }
                    rest(parser, kind)
                })?;
            } else if !self.eat_punctuation(b',') {
                break;
            }
        }
        // goyacc and byacc allow an empty list.
        match self.kind() {
            Kind::Directive(_) | Kind::Marker | Kind::Prologue => Ok(()),
            _ if self.tree.has_moved(start) => Ok(()),
            _ => Err(self.expected("a symbol")),
        }
    }

    pub(super) fn nonterminals(&mut self) -> Parsed {
        self.declared_symbols(|parser, kind| match kind {
            NameKind::Identifier => parser.node(NodeKind::Alias, Self::alias),
            NameKind::Character | NameKind::String => Ok(()),
        })
    }

    pub(super) fn tokens(&mut self, are_keywords: bool) -> Parsed {
        self.declared_symbols(|parser, kind| {
            if kind != NameKind::String {
                parser.node(NodeKind::Alias, Self::alias)?;
            }
            // A keyword, or a token with no regex, matches its own text and may have an action.
            if are_keywords || !parser.at(Kind::Regex) {
                parser.node(NodeKind::Pattern, Self::pattern_effects)?;
                if !are_keywords {
                    return Ok(());
                }
            }
            while parser.at(Kind::Regex) {
                parser.node(NodeKind::Pattern, |parser| {
                    parser.regex()?;
                    parser.pattern_effects()
                })?;
            }
            Ok(())
        })
    }

    /// `"alias"`, or `_("alias")`, which marks it for translation, or nothing.
    fn alias(&mut self) -> Parsed {
        let is_translated =
            self.slice(self.span()) == "_" && self.next().kind == Kind::Punctuation(b'(');
        if is_translated {
            self.bump();
            self.bump();
        }
        if self.at(Kind::String) {
            self.symbol();
        }
        if is_translated {
            self.expect(Kind::Punctuation(b')'), "a string and `)`")?;
        }
        Ok(())
    }

    fn regex(&mut self) -> Parsed {
        let regex = self.token();
        self.expect(Kind::Regex, "a `/pattern/`")?;
        self.refuse_regex_flags(regex);
        Ok(())
    }

    /// The action and the switch of modes that may follow a matcher, in either order.
    fn pattern_effects(&mut self) -> Parsed {
        let switches_first = self.mode_switch()?;
        self.optional_code(Kind::Code);
        let second = self.span();
        if self.mode_switch()? && switches_first {
            self.fail(second, "a pattern can change the mode only once");
        }
        Ok(())
    }

    /// Reads a switch of modes if one comes next, and tells whether it did.
    fn mode_switch(&mut self) -> Parsed<bool> {
        if self.at_directive("%pop") {
            self.leaf(NodeKind::ModeSwitch);
            return Ok(true);
        }
        if !self.at_directive("%push") && !self.at_directive("%switch") {
            return Ok(false);
        }
        self.node(NodeKind::ModeSwitch, |parser| {
            parser.bump();
            parser.expect(Kind::Punctuation(b'('), "a mode in parentheses")?;
            parser.name("the name of a mode")?;
            parser.expect(Kind::Punctuation(b')'), "`)`")?;
            Ok(true)
        })
    }

    pub(super) fn skips(&mut self) -> Parsed {
        loop {
            self.node(NodeKind::Pattern, |parser| {
                match parser.kind() {
                    Kind::Regex => parser.regex()?,
                    Kind::String | Kind::Character => _ = parser.symbol(),
                    _ => return Err(parser.expected("a `/pattern/` or a string")),
                }
                parser.pattern_effects()
            })?;
            if !matches!(self.kind(), Kind::Regex | Kind::String | Kind::Character) {
                return Ok(());
            }
        }
    }

    pub(super) fn fragments(&mut self) -> Parsed {
        loop {
            self.node(NodeKind::Fragment, |parser| {
                parser.name("the name of a fragment")?;
                parser.node(NodeKind::Pattern, Self::regex)
            })?;
            if !self.at(Kind::Identifier) || self.next().kind != Kind::Regex {
                return Ok(());
            }
        }
    }

    pub(super) fn mode(&mut self) -> Parsed {
        if !self.eat_punctuation(b'*') {
            loop {
                self.name("the name of a mode, or `*`")?;
                self.eat_punctuation(b',');
                if !self.at(Kind::Identifier) {
                    break;
                }
            }
        }
        self.node(NodeKind::ModeBlock, Self::mode_block)
    }

    fn mode_block(&mut self) -> Parsed {
        let open = self.expect(Kind::Punctuation(b'{'), "`{`")?;
        // A block in a block is already an error. The outer one reads on, so nothing recurses.
        if self.is_in_mode_block {
            return Ok(());
        }
        self.is_in_mode_block = true;
        self.declarations();
        self.is_in_mode_block = false;
        if !self.eat_punctuation(b'}') && !self.may_have_missed_text() {
            let message = "this `%mode` block is never closed";
            self.report.error(Code::Unclosed, open, message);
        }
        Ok(())
    }

    pub(super) fn fallback(&mut self) -> Parsed {
        self.expect_symbol("a token")?;
        self.expect_symbol("the tokens that may count as it")?;
        while self.at_symbol() {
            self.symbol();
        }
        Ok(())
    }
}
