//! The declarations section, and the declarations that name no symbol.

use super::{Kind, NodeKind, Parsed, Parser, Reported};
use crate::diagnostic::{Code, Span};
use crate::syntax::yacc::directives::{self, Arguments, Directive};

impl Parser<'_, '_> {
    /// Reads up to the first `%%`, or to a rule if that is missing, or to the end of a `%mode` block.
    pub(super) fn declarations(&mut self) {
        loop {
            match self.kind() {
                Kind::Marker | Kind::End => return,
                Kind::Punctuation(b'}') if self.is_in_mode_block => return,
                Kind::Identifier if self.at_rule() => return,
                Kind::Tag if self.at_bnf_rule() => return,
                Kind::Punctuation(b';' | b',') => _ = self.bump(),
                Kind::Prologue => _ = self.optional_code(Kind::Prologue),
                Kind::Directive(directive) => self.declaration(directive),
                _ => {
                    self.expected("a declaration or `%%`");
                    let start = self.tree.checkpoint();
                    self.bump();
                    self.skip_from(start, Self::at_declaration_end);
                }
            }
        }
    }

    /// Reads the declaration that `directive` starts. After an error it skips the rest of it.
    pub(super) fn declaration(&mut self, directive: Directive) {
        let start = self.tree.checkpoint();
        let span = self.bump();
        let is_broken = self.arguments(directive, span).is_err();
        if is_broken {
            self.skip_until(Self::at_declaration_end);
        }
        self.tree.wrap(start, NodeKind::Declaration, is_broken);
    }

    fn at_declaration_end(&self) -> bool {
        match self.kind() {
            Kind::Directive(_) | Kind::Prologue | Kind::Marker | Kind::End => true,
            Kind::Punctuation(b'}') => self.is_in_mode_block,
            _ => self.at_rule(),
        }
    }

    pub(super) fn unknown_directive(&mut self, span: Span) -> Reported {
        let name = self.slice(span);
        let message = match name {
            "%}" => "this `%}` closes no `%{`".to_owned(),
            _ => format!("unknown directive `{name}`"),
        };
        let error = Code::UnknownDirective.error(message).label(span, "");
        self.report
            .add_misspelt(error, (name, span), directives::suggestions());
        Reported
    }

    /// Reads what follows `directive`, which stands at `span`.
    fn arguments(&mut self, directive: Directive, span: Span) -> Parsed {
        let name = self.slice(span);
        self.check_place_in_mode_block(directive, span);
        match directive {
            Directive::Token => self.tokens(false)?,
            Directive::Keywords => self.tokens(true)?,
            Directive::Skip => self.skips()?,
            Directive::Fragment => self.fragments()?,
            Directive::Mode => self.mode()?,
            Directive::Fallback => self.fallback()?,
            Directive::Insert => {
                self.expect_symbol("a token")?;
                self.code()?;
            }
            Directive::Precedence(_) | Directive::Type | Directive::Start | Directive::Inline => {
                self.declared_symbols(|_, _| Ok(()))?
            }
            Directive::Nonterminal => self.nonterminals()?,
            Directive::Hint => self.hint()?,
            Directive::Union => {
                self.optional_name();
                self.code_with_types()?;
            }
            Directive::Code => {
                self.optional_name();
                self.code()?;
            }
            Directive::Define => self.define()?,
            Directive::Expect | Directive::ExpectReduceReduce => self.number()?,
            Directive::Parameters | Directive::Generics => self.blocks(Self::code_with_types)?,
            Directive::Variables => self.blocks(Self::code_with_types)?,
            Directive::Language => self.string_value("a language in quotes")?,
            Directive::Skeleton | Directive::Include => {
                self.string_value("a file name in quotes")?
            }
            Directive::DefaultPrecedence(_) | Directive::Glr => {}
            Directive::Ignored(arguments) | Directive::Unsupported(arguments) => {
                self.unused_arguments(arguments)?;
            }
            Directive::Prec
            | Directive::Empty
            | Directive::DynamicPrecedence
            | Directive::Merge
            | Directive::Predicate => {
                return Err(self.fail(span, format!("`{name}` belongs in a rule")));
            }
            Directive::ModeSwitch => {
                return Err(self.fail(span, format!("`{name}` must follow a token or a `%skip`")));
            }
            Directive::Unknown => return Err(self.unknown_directive(span)),
        }
        Ok(())
    }

    fn check_place_in_mode_block(&mut self, directive: Directive, span: Span) {
        use Directive::{Fragment, Keywords, Skip, Token, Unknown};
        let is_allowed = matches!(directive, Token | Keywords | Skip | Fragment | Unknown);
        // Unclosed code may have taken in the block's `}`.
        if self.is_in_mode_block && !is_allowed && self.first_unclosed > span.start {
            let name = self.slice(span);
            let message = format!("`{name}` cannot stand in a `%mode` block, which holds patterns");
            self.fail(span, message);
        }
    }

    fn hint(&mut self) -> Parsed {
        for what in ["the hint in quotes", "a wrong input in quotes"] {
            if !self.at(Kind::String) {
                return Err(self.expected(what));
            }
            self.symbol();
        }
        while self.at(Kind::String) {
            self.symbol();
        }
        Ok(())
    }

    fn optional_name(&mut self) {
        if self.at(Kind::Identifier) {
            self.leaf(NodeKind::Name);
        }
    }

    fn string_value(&mut self, what: &str) -> Parsed {
        self.expect_leaf(Kind::String, NodeKind::Value, what)?;
        Ok(())
    }

    /// One or more blocks of code, each read by `block`.
    fn blocks(&mut self, block: fn(&mut Self) -> Parsed) -> Parsed {
        block(self)?;
        while self.at(Kind::Code) {
            block(self)?;
        }
        Ok(())
    }

    fn define(&mut self) -> Parsed {
        match self.kind() {
            Kind::String => self.leaf(NodeKind::Name),
            _ => self.name("the name of a variable")?,
        };
        match self.kind() {
            Kind::Code => self.check_type_depth(),
            Kind::String | Kind::Number => {}
            Kind::Identifier if !self.at_rule() => {}
            // The value is there but cannot be read, which is not the same as no value.
            Kind::Unclosed => return Err(Reported),
            _ => return Ok(()),
        }
        self.leaf(NodeKind::Value);
        Ok(())
    }

    fn unused_arguments(&mut self, arguments: Arguments) -> Parsed {
        match arguments {
            Arguments::None => {}
            Arguments::Value => {
                self.eat_punctuation(b'=');
                if matches!(self.kind(), Kind::String | Kind::Number) {
                    self.leaf(NodeKind::Value);
                }
            }
            Arguments::Code => self.blocks(Self::code)?,
            Arguments::CodeAndSymbols => {
                self.code()?;
                loop {
                    match self.kind() {
                        // `<>` is allowed here, so the type is not checked.
                        Kind::Tag => _ = self.leaf(NodeKind::Type),
                        Kind::Punctuation(b',') => _ = self.bump(),
                        _ if self.at_symbol() => _ = self.symbol(),
                        _ => break,
                    }
                }
            }
            Arguments::ErrorExample => {
                while matches!(self.kind(), Kind::Identifier | Kind::Character) {
                    self.leaf(NodeKind::Symbol);
                }
                self.expect(Kind::Colon, "`:` and a message")?;
                self.string_value("a message")?;
            }
        }
        Ok(())
    }
}
