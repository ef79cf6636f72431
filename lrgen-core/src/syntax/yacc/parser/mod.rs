//! Builds the syntax tree by recursive descent. After an error it goes on at the next
//! declaration, or at the next lexeme of a rule.

mod declarations;
mod labels;
mod rules;
mod settings;
mod slips;
mod tokens;

use rustc_hash::FxHashSet;

use super::language;
use super::lexer::{self, Kind, Lexeme};
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Span};
use crate::grammar::{Language, Settings};
use crate::index::IndexVec;
use crate::sort::sort;
use crate::syntax::ast::{File, ModeBlockId, Name, NameKind, Word};
use crate::syntax::host_code::{self, Dialect};
use crate::syntax::{limits, literal};

pub(super) fn parse(text: &str, dialect: Dialect) -> (File<'_>, Report) {
    let mut report = Report::default();
    let (lexemes, is_whole) = lexer::lex(text, dialect, &mut report);
    let file = File {
        text,
        dialect,
        is_whole,
        skipped_words: FxHashSet::default(),
        settings: Settings::default(),
        defines: Vec::new(),
        declarations: Vec::new(),
        definitions: Vec::new(),
        unions: Vec::new(),
        mode_blocks: IndexVec::new(),
        blocks: Vec::new(),
        default_precedence: true,
    };
    let mut parser = Parser {
        text,
        lexemes,
        at: 0,
        file,
        report,
        mode_block: None,
        depth: 0,
        prologue: Vec::new(),
    };
    parser.sections();
    let Parser {
        mut file, report, ..
    } = parser;
    if file.settings.language == Language::Undecided {
        file.settings.language = language::detect(&file);
    }
    (file, report)
}

/// An error that is already in the report.
struct Reported;

type Parsed<T = ()> = Result<T, Reported>;

struct Parser<'t> {
    text: &'t str,
    lexemes: Vec<Lexeme>,
    at: usize,
    file: File<'t>,
    report: Report,
    /// The `%mode` that is open.
    mode_block: Option<ModeBlockId>,
    /// How many groups and argument lists are open.
    depth: usize,
    prologue: Vec<(Section, Span)>,
}

/// Where code goes in the prologue, from the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Top,
    Requires,
    Rest,
}

impl<'t> Parser<'t> {
    fn sections(&mut self) {
        if self.kind() == Kind::End && self.file.is_whole {
            let error = Code::EmptyFile.error("the file is empty: it holds no grammar");
            let help = "a grammar is declarations, then `%%`, then rules such as `s : 'a' ;`";
            self.report.add(error.help(help));
            self.file.is_whole = false;
            return;
        }
        self.declarations();
        self.rules_marker();
        self.rules();
        if self.file.definitions.is_empty() && !self.report.has_errors() {
            let marker = self.file.settings.rules_marker;
            let error = Code::NoRules.error("the grammar has no rules");
            self.report.add(error.label(marker, "rules follow this"));
        }
        self.eat(Kind::Marker);
        if let Some(epilogue) = self.eat(Kind::Epilogue) {
            self.note_block(epilogue);
            self.file.settings.epilogue = Some(self.file.code(epilogue));
        }
        sort(&mut self.prologue);
        let prologue = self.prologue.iter();
        self.file.settings.prologue = prologue.map(|&(_, span)| self.file.code(span)).collect();
    }

    /// Skips up to a lexeme that `stops`, or a rule. Something from `start` on was at fault.
    fn recover(&mut self, start: usize, stops: impl Fn(&Self) -> bool) {
        if self.at == start {
            self.bump();
        }
        while !(matches!(self.kind(), Kind::Marker | Kind::End)
            || self.at_definition()
            || stops(self))
        {
            self.bump();
        }
        for lexeme in &self.lexemes[start..self.at] {
            if matches!(
                lexeme.kind,
                Kind::Identifier | Kind::Invalid | Kind::Code | Kind::Directive
            ) {
                let words = self.text[lexeme.span.range()].split_whitespace();
                self.file.skipped_words.extend(words);
            }
        }
    }

    fn rules_marker(&mut self) {
        if self.kind() == Kind::Marker {
            self.file.settings.rules_marker = self.bump();
            return;
        }
        if !self.file.is_whole {
            return;
        }
        let here = self.span();
        let error = Code::MissingMarker.error("missing `%%` before the rules");
        self.report.add(match self.kind() {
            Kind::End => error.label(self.previous(), "the file ends after this"),
            _ => error.label(here, "the first rule").suggest(
                "end the declarations",
                here.before(),
                "%%\n",
            ),
        });
        // The next marker then starts the epilogue, but the lexer took what follows for rules.
        let marker = self.lexemes.iter().position(|it| it.kind == Kind::Marker);
        if let Some(marker) = marker {
            self.lexemes[marker].kind = Kind::End;
        }
    }

    fn kind(&self) -> Kind {
        self.lexemes[self.at].kind
    }

    fn kind_at(&self, index: usize) -> Kind {
        self.lexemes.get(index).map_or(Kind::End, |it| it.kind)
    }

    fn span(&self) -> Span {
        self.lexemes[self.at].span
    }

    fn previous(&self) -> Span {
        self.lexemes[self.at.saturating_sub(1)].span
    }

    fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    fn bump(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(self.kind() != Kind::End);
        span
    }

    fn eat(&mut self, kind: Kind) -> Option<Span> {
        (self.kind() == kind).then(|| self.bump())
    }

    fn eat_mark(&mut self, mark: u8) -> bool {
        self.eat(Kind::Mark(mark)).is_some()
    }

    fn at_directive(&self, name: &str) -> bool {
        self.kind() == Kind::Directive && self.slice(self.span()) == name
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Parsed<Span> {
        self.eat(kind).ok_or_else(|| self.expected(what))
    }

    fn expected(&mut self, what: &str) -> Reported {
        let (found, span) = match self.kind() {
            Kind::Invalid => return Reported,
            Kind::End if !self.file.is_whole => return Reported,
            Kind::End => ("the end of the file".to_owned(), self.previous()),
            Kind::Code | Kind::Prologue => {
                let start = self.span().start;
                ("code".to_owned(), Span::new(start, start + 1))
            }
            Kind::Tag | Kind::Returns => ("a type".to_owned(), self.span()),
            Kind::Regex => ("a pattern".to_owned(), self.span()),
            _ => (format!("`{}`", self.slice(self.span())), self.span()),
        };
        self.fail(span, format!("expected {what}, found {found}"))
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report.error(Code::Syntax, span, message);
        Reported
    }

    fn word(&mut self, what: &str) -> Parsed<Word<'t>> {
        let span = self.expect(Kind::Identifier, what)?;
        Ok(self.word_at(span))
    }

    fn word_at(&self, span: Span) -> Word<'t> {
        let text = self.slice(span);
        Word { text, span }
    }

    /// An identifier or a literal, unless it starts the next rule.
    fn name(&mut self) -> Option<Name<'t>> {
        let span = self.span();
        let (kind, text) = match self.kind() {
            Kind::Identifier if !self.at_definition() => {
                self.doubt_raw_string();
                (NameKind::Identifier, self.slice(span).into())
            }
            Kind::Character | Kind::String => {
                let text = literal::unescape(self.text, inside(span, 1), &mut self.report);
                (self.literal_kind(&text), text)
            }
            _ => return None,
        };
        self.bump();
        Some(Name { kind, text, span })
    }

    fn expect_name(&mut self, what: &str) -> Parsed<Name<'t>> {
        self.name().ok_or_else(|| self.expected(what))
    }

    fn literal_kind(&mut self, text: &str) -> NameKind {
        let span = self.span();
        match (self.kind(), text.chars().count()) {
            (Kind::String, _) => return NameKind::String,
            (_, 1) => return NameKind::Character,
            (_, 0) => self.report.add(
                Code::Syntax
                    .error("this character literal is empty")
                    .label(span, "")
                    .help(r"a quote is `'\''`, and an empty alternative is `%empty`"),
            ),
            // byacc takes it for a string.
            _ => self.report.add(
                Code::LongCharacter
                    .warning("this literal has several characters")
                    .label(span, "read as a string")
                    .suggest("use double quotes", span, literal::quoted(text, '"')),
            ),
        }
        NameKind::String
    }

    fn number(&mut self) -> Parsed<usize> {
        let span = self.expect(Kind::Number, "a number")?;
        let text = self.slice(span);
        let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => text.parse(),
        };
        let number = number.map(|number| number as usize);
        number.map_err(|_| self.fail(span, format!("`{text}` is not a number below 2^32")))
    }

    /// The inside of a block of code.
    fn code(&mut self) -> Parsed<Span> {
        let span = inside(self.expect(Kind::Code, "code in braces")?, 1);
        self.note_block(span);
        Ok(span)
    }

    fn note_block(&mut self, span: Span) {
        self.file.blocks.push(span);
        if let Some(place) = limits::too_deep_in_code(self.text, span, self.file.dialect) {
            self.report.add(limits::too_deep("this code", place));
        }
    }

    /// The type in a `<tag>`, if one comes next.
    fn tag(&mut self) -> Option<Span> {
        let tag = self.eat(Kind::Tag)?;
        Some(self.checked_type(inside(tag, 1), tag))
    }

    fn checked_type(&mut self, span: Span, whole: Span) -> Span {
        let span = host_code::trim(self.text, span);
        if span.start == span.end {
            self.fail(whole, "a type is missing here");
        }
        self.check_type_depth(span);
        span
    }

    fn check_type_depth(&mut self, span: Span) {
        if let Some(place) = limits::too_deep_in_type(self.text, span) {
            self.report.add(limits::too_deep("this type", place));
        }
    }

    /// A block of code that holds types.
    fn typed_code(&mut self) -> Parsed<Span> {
        let block = inside(self.expect(Kind::Code, "code in braces")?, 1);
        self.file.blocks.push(block);
        self.check_type_depth(block);
        Ok(block)
    }
}

/// `span` without a mark of `width` bytes at each end.
fn inside(span: Span, width: usize) -> Span {
    Span::new(span.start + width, span.end - width)
}
