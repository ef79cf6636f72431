//! The tokens of an input, from the grammar's scanner or from their names.

mod spellings;

use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::grammar::{Grammar, TokenId};
use crate::scanner::{Dfa, Lexeme};

use spellings::Spellings;

/// How many characters of the input a message or a tree quotes.
const QUOTED_CHARACTERS: usize = 60;

/// The tokens of a text, up to the first place where there is none.
pub struct Tokens<'a> {
    text: &'a str,
    /// The tokens, without the end of input.
    pub ids: Vec<TokenId>,
    spans: Vec<Span>,
    /// Whether the text is source text, rather than names.
    pub is_scanned: bool,
    /// Why the tokens stop before the end of the text, if they do. It has no label yet.
    pub fault: Option<Diagnostic>,
    /// If the fault is inside what began as a token, the name of that and where it goes wrong.
    pub unfinished: Option<(String, usize)>,
    /// The place of the fault, or else the end of the last token.
    stop: Span,
}

impl<'a> Tokens<'a> {
    /// Scans `text`, up to the `most` tokens that are wanted.
    pub fn scan(grammar: &Grammar, scanner: &Dfa, text: &'a str, most: usize) -> Self {
        let mut tokens = Self::new(text, true);
        let mut scan = scanner.scan(grammar, text);
        while let Some((lexeme, span)) = scan.next() {
            let message = match lexeme {
                _ if tokens.ids.len() == most => break,
                Lexeme::Skipped => continue,
                Lexeme::Token(TokenId::END) => break,
                Lexeme::Token(token) => {
                    tokens.push(token, span);
                    continue;
                }
                Lexeme::Unmatched => {
                    let (state, at) = scan.dead_end(span.start);
                    let name = scanner.unfinished_names(grammar)[state].take();
                    tokens.unfinished = name.filter(|_| at > span.start).map(|name| (name, at));
                    format!("no token starts with {}", quote(&text[span.range()]))
                }
                Lexeme::Unclosed(_) => format!("{} is never closed", quote(&text[span.range()])),
            };
            return tokens.stopped(span, Code::LexicalError.error(message));
        }
        tokens
    }

    /// Reads up to `most` names of tokens, with white space between them. The last may name the end of
    /// input. `printed` says how a name is shown to the user, who may type it back in that form.
    pub fn by_name(
        grammar: &Grammar,
        text: &'a str,
        most: usize,
        printed: fn(&str) -> String,
    ) -> Self {
        let (mut tokens, spellings) = (Self::new(text, false), Spellings::new(grammar, printed));
        let mut rest = text.trim_start();
        while !rest.is_empty() && tokens.ids.len() < most {
            let word = spellings.first_word(rest);
            let start = text.len() - rest.len();
            let span = Span::new(start, start + word.len());
            rest = rest[word.len()..].trim_start();
            let message = match spellings.token(word) {
                Some(TokenId::END) if rest.is_empty() => break,
                Some(TokenId::END) => "the input goes on after its end".to_owned(),
                Some(token) => {
                    tokens.push(token, span);
                    continue;
                }
                None => format!("unknown token {}", quote(word)),
            };
            let error = Code::UnknownToken
                .error(message)
                .help("write the tokens' names, with white space between them");
            return tokens.stopped(span, error);
        }
        tokens
    }

    fn new(text: &'a str, is_scanned: bool) -> Self {
        Self {
            text,
            ids: Vec::new(),
            spans: Vec::new(),
            is_scanned,
            fault: None,
            unfinished: None,
            stop: Span::default(),
        }
    }

    fn push(&mut self, token: TokenId, span: Span) {
        self.ids.push(token);
        self.spans.push(span);
        self.stop = Span::new(span.end, span.end);
    }

    fn stopped(self, stop: Span, fault: Diagnostic) -> Self {
        let fault = Some(fault);
        Self {
            fault,
            stop,
            ..self
        }
    }

    /// The place of the token at `position`, or of what follows the last.
    pub fn span(&self, position: usize) -> Span {
        self.spans.get(position).copied().unwrap_or(self.stop)
    }

    /// The place of a run of tokens. An empty run lies at the end of the token before it.
    pub fn span_of(&self, run: &Range<usize>) -> Span {
        let end = run
            .end
            .checked_sub(1)
            .map_or(0, |last| self.spans[last].end);
        match run.is_empty() {
            true => Span::new(end, end),
            false => Span::new(self.spans[run.start].start, end),
        }
    }

    /// The text of a run of tokens.
    pub fn text_of(&self, run: &Range<usize>) -> &'a str {
        &self.text[self.span_of(run).range()]
    }
}

/// `text` in quotes, on one line and cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
