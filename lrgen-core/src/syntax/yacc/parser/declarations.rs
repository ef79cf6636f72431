//! The directives of lrgen, Bison, byacc, goyacc and the yaccs before them.

use super::{Kind, Parsed, Parser, Reported, Section, inside};
use crate::diagnostic::{Code, Span};
use crate::grammar::Associativity;
use crate::syntax::ast::Declaration;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Directive {
    Token,
    Keywords,
    Skip,
    Fragment,
    Mode,
    Fallback,
    Insert,
    Precedence(Associativity),
    Type,
    Nonterminal,
    Start,
    Inline,
    Union,
    Code,
    Define,
    Expect,
    ExpectReduceReduce,
    Parameters,
    Language,
    Skeleton,
    DefaultPrecedence(bool),
    /// Means nothing for Rust.
    Ignored(Arguments),
    /// Asks for what a generated parser cannot do.
    Unsupported(Arguments),
    /// Belongs in an alternative.
    InRule,
    /// Belongs after a pattern.
    ModeSwitch,
}

/// What follows a directive that is passed over.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arguments {
    None,
    /// A string or a number, perhaps after `=`, perhaps absent.
    Value,
    /// One or more blocks of code.
    Code,
    /// Code, and the symbols and tags it is for.
    CodeAndSymbols,
    /// goyacc's tokens, a colon and a message.
    ErrorExample,
}

const FLAG: Directive = Directive::Ignored(Arguments::None);
const OPTION: Directive = Directive::Ignored(Arguments::Value);

/// The usual spellings come first, since a suggestion takes the first of the nearest.
const DIRECTIVES: &[(&str, Directive)] = &[
    ("%token", Directive::Token),
    ("%type", Directive::Type),
    ("%left", Directive::Precedence(Associativity::Left)),
    ("%right", Directive::Precedence(Associativity::Right)),
    ("%nonassoc", Directive::Precedence(Associativity::Nonassoc)),
    (
        "%precedence",
        Directive::Precedence(Associativity::Unspecified),
    ),
    ("%prec", Directive::InRule),
    ("%empty", Directive::InRule),
    ("%nterm", Directive::Nonterminal),
    ("%start", Directive::Start),
    ("%inline", Directive::Inline),
    ("%union", Directive::Union),
    ("%code", Directive::Code),
    ("%define", Directive::Define),
    ("%expect", Directive::Expect),
    ("%expect-rr", Directive::ExpectReduceReduce),
    ("%parse-param", Directive::Parameters),
    ("%param", Directive::Parameters),
    ("%keywords", Directive::Keywords),
    ("%skip", Directive::Skip),
    ("%fragment", Directive::Fragment),
    ("%mode", Directive::Mode),
    ("%push", Directive::ModeSwitch),
    ("%pop", Directive::ModeSwitch),
    ("%switch", Directive::ModeSwitch),
    ("%fallback", Directive::Fallback),
    ("%insert", Directive::Insert),
    // Bison.
    ("%language", Directive::Language),
    ("%skeleton", Directive::Skeleton),
    ("%default-prec", Directive::DefaultPrecedence(true)),
    ("%no-default-prec", Directive::DefaultPrecedence(false)),
    ("%dprec", Directive::InRule),
    ("%merge", Directive::InRule),
    ("%?", Directive::InRule),
    ("%glr-parser", Directive::Unsupported(Arguments::None)),
    (
        "%nondeterministic-parser",
        Directive::Unsupported(Arguments::None),
    ),
    ("%initial-action", Directive::Unsupported(Arguments::Code)),
    ("%destructor", Directive::Ignored(Arguments::CodeAndSymbols)),
    ("%printer", Directive::Ignored(Arguments::CodeAndSymbols)),
    ("%lex-param", Directive::Ignored(Arguments::Code)),
    ("%debug", FLAG),
    ("%error-verbose", FLAG),
    ("%fixed-output-files", FLAG),
    ("%locations", FLAG),
    ("%no-lines", FLAG),
    ("%pure-parser", FLAG),
    ("%token-table", FLAG),
    ("%verbose", FLAG),
    ("%yacc", FLAG),
    ("%defines", OPTION),
    ("%file-prefix", OPTION),
    ("%header", OPTION),
    ("%name-prefix", OPTION),
    ("%output", OPTION),
    ("%require", OPTION),
    // goyacc.
    ("%error", Directive::Ignored(Arguments::ErrorExample)),
    ("%struct", Directive::Union),
    // Older yaccs, and byacc.
    ("%term", Directive::Token),
    ("%0", Directive::Token),
    ("%<", Directive::Precedence(Associativity::Left)),
    ("%>", Directive::Precedence(Associativity::Right)),
    ("%binary", Directive::Precedence(Associativity::Nonassoc)),
    ("%2", Directive::Precedence(Associativity::Nonassoc)),
    ("%=", Directive::InRule),
    ("%ident", OPTION),
];

/// Old files write `\` for `%` and `_` for `-`, and byacc ignores case.
pub(super) fn current_spelling(directive: &str) -> String {
    format!("%{}", directive[1..].to_ascii_lowercase().replace('_', "-"))
}

impl Parser<'_> {
    /// Reads up to the first `%%`, or to a rule if that is missing.
    pub(super) fn declarations(&mut self) {
        loop {
            match self.kind() {
                Kind::Marker | Kind::End => return,
                Kind::Mark(b'}') if self.mode_block.is_some() => return,
                Kind::Identifier if self.at_definition() => return,
                Kind::Mark(b';' | b',') => self.at += 1,
                Kind::Tag if self.at_angled_rule() => return,
                Kind::Prologue => {
                    let code = inside(self.bump(), 2);
                    self.note_block(code);
                    self.prologue.push((Section::Rest, code));
                }
                _ => self.declaration(),
            }
        }
    }

    /// Reads one declaration, or skips what stands in its place.
    pub(super) fn declaration(&mut self) {
        let start = self.at;
        if self.directive().is_err() {
            self.recover(start, |parser| match parser.kind() {
                Kind::Directive | Kind::Prologue => true,
                Kind::Mark(b'}') => parser.mode_block.is_some(),
                _ => false,
            });
        }
    }

    /// The directive that comes next, if it is known.
    pub(super) fn known_directive(&self) -> Option<Directive> {
        let name = current_spelling(self.slice(self.span()));
        let known = DIRECTIVES.iter().find(|(known, _)| *known == name);
        known.map(|&(_, directive)| directive)
    }

    pub(super) fn unknown_directive(&mut self) -> Reported {
        let span = self.bump();
        let name = self.slice(span);
        let message = match name {
            "%}" => "this `%}` closes no `%{`".to_owned(),
            _ => format!("unknown directive `{name}`"),
        };
        let error = Code::UnknownDirective.error(message).label(span, "");
        let known = DIRECTIVES.iter().map(|&(name, _)| name);
        let words = known.filter(|name| name.len() > 2);
        self.report.add_misspelt(error, (name, span), words);
        Reported
    }

    fn directive(&mut self) -> Parsed {
        if self.kind() != Kind::Directive {
            return Err(self.expected("a declaration or `%%`"));
        }
        let Some(directive) = self.known_directive() else {
            return Err(self.unknown_directive());
        };
        let span = self.bump();
        let name = self.slice(span);
        let is_pattern = matches!(
            directive,
            Directive::Token | Directive::Keywords | Directive::Skip
        );
        if self.mode_block.is_some() && !is_pattern && directive != Directive::Fragment {
            let message = format!("`{name}` cannot stand in a `%mode` block, which holds patterns");
            self.fail(span, message);
        }
        match directive {
            Directive::Token => self.tokens(false)?,
            Directive::Keywords => self.tokens(true)?,
            Directive::Skip => self.skips()?,
            Directive::Fragment => self.fragment()?,
            Directive::Mode => self.mode()?,
            Directive::Fallback => self.fallback()?,
            Directive::Insert => self.insert()?,
            Directive::Precedence(associativity) => self.precedence(associativity, span)?,
            Directive::Type => self.each_symbol(Declaration::Type)?,
            Directive::Nonterminal => self.each_symbol(Declaration::Nonterminal)?,
            Directive::Start => self.each_symbol(|it| Declaration::Start(it.name))?,
            Directive::Inline => self.each_symbol(|it| Declaration::Inline(it.name))?,
            Directive::Union => self.union()?,
            Directive::Code => self.code_section()?,
            Directive::Define => self.define(span)?,
            Directive::Expect => {
                self.file.settings.expected.shift_reduce = Some(self.expectation(span)?);
            }
            Directive::ExpectReduceReduce => {
                self.file.settings.expected.reduce_reduce = Some(self.expectation(span)?);
            }
            Directive::Parameters => self.parameters()?,
            Directive::Language => self.language(span)?,
            Directive::Skeleton => self.skeleton(span)?,
            Directive::DefaultPrecedence(is_on) => self.file.default_precedence = is_on,
            Directive::Ignored(arguments) => self.pass_over(arguments)?,
            Directive::Unsupported(arguments) => {
                self.unsupported(span);
                self.pass_over(arguments)?;
            }
            Directive::InRule => return Err(self.fail(span, format!("`{name}` belongs in a rule"))),
            Directive::ModeSwitch => {
                return Err(self.fail(span, format!("`{name}` must follow a token or a `%skip`")));
            }
        }
        Ok(())
    }

    pub(super) fn unsupported(&mut self, directive: Span) {
        let name = current_spelling(self.slice(directive));
        let unsupported = &mut self.file.settings.unsupported;
        if unsupported.iter().all(|(known, _)| *known != name) {
            unsupported.push((name, directive));
        }
    }

    fn pass_over(&mut self, arguments: Arguments) -> Parsed {
        match arguments {
            Arguments::None => {}
            Arguments::Value => {
                self.eat_mark(b'=');
                self.eat(Kind::String).or_else(|| self.eat(Kind::Number));
            }
            Arguments::Code => _ = self.blocks(Self::code)?,
            Arguments::CodeAndSymbols => {
                self.code()?;
                while self.eat(Kind::Tag).is_some() || self.eat_mark(b',') || self.name().is_some()
                {
                }
            }
            Arguments::ErrorExample => {
                while matches!(self.kind(), Kind::Identifier | Kind::Character) {
                    self.bump();
                }
                self.expect(Kind::Colon, "`:` and a message")?;
                self.expect(Kind::String, "a message")?;
            }
        }
        Ok(())
    }
}
