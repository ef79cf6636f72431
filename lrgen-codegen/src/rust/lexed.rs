//! A piece of the user's Rust as tokens.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// The most tokens that `syn` is given at once. It recurses on prefix operators and on chains of
/// calls, not only on brackets, so only a limit on tokens keeps it from overflowing the stack.
pub(crate) const MAX_PARSED_TOKENS: usize = 2_000;

pub(crate) struct Lexed {
    pub(crate) stream: TokenStream,
    /// The result of [`flatten`].
    pub(crate) flat: Vec<TokenTree>,
}

/// Why a piece of Rust was refused, and where in that piece.
pub(crate) struct SyntaxError {
    pub(crate) message: String,
    pub(crate) range: Range<usize>,
}

impl Lexed {
    pub(crate) fn new(text: &str) -> Result<Self, SyntaxError> {
        let stream: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
            let start = error.span().byte_range().start;
            SyntaxError {
                message: "this is no Rust token, or its bracket is not matched".to_owned(),
                range: start..start,
            }
        })?;
        let flat = flatten(stream.clone());
        Ok(Self { stream, flat })
    }

    /// Parses the tokens of `text`; `None` if there are too many for that to be safe.
    pub(crate) fn parse<P: Parser>(
        &self,
        text: &str,
        parser: P,
    ) -> Option<Result<P::Output, SyntaxError>> {
        (self.flat.len() <= MAX_PARSED_TOKENS).then(|| {
            parser.parse2(self.stream.clone()).map_err(|error| {
                let range = error.span().byte_range();
                // An error at the end of the tokens has no span of its own.
                let end = text.trim_end().len();
                SyntaxError {
                    message: error.to_string(),
                    range: if range.is_empty() { end..end } else { range },
                }
            })
        })
    }

    /// Parses `text`, which is a declaration. It is an error if that has too many tokens.
    pub(crate) fn parse_short<P: Parser>(text: &str, parser: P) -> Result<P::Output, SyntaxError> {
        Self::new(text)?.parse(text, parser).unwrap_or_else(|| {
            let message = "it is too long".to_owned();
            Err(SyntaxError {
                message,
                range: 0..0,
            })
        })
    }

    pub(crate) fn has_punct(&self, mark: char) -> bool {
        self.flat.iter().any(|tree| is_punct(tree, mark))
    }

    pub(crate) fn has_word(&self, word: &str) -> bool {
        self.flat.iter().any(|tree| is_word(tree, word))
    }

    /// Whether the macro `name` is called.
    pub(crate) fn calls(&self, name: &str) -> bool {
        self.flat.windows(3).any(|call| {
            is_word(&call[0], name)
                && is_punct(&call[1], '!')
                && matches!(call[2], TokenTree::Group(_))
        })
    }

    /// The lifetimes that it names and does not bind with `for`, without their quotes.
    pub(crate) fn free_lifetimes(&self) -> Vec<String> {
        let (mut free, mut bound) = (Vec::new(), vec!["static".to_owned(), "_".to_owned()]);
        let mut in_binder = false;
        for pair in self.flat.windows(2) {
            in_binder = is_word(&pair[0], "for") || (in_binder && !is_punct(&pair[0], '>'));
            let [TokenTree::Punct(quote), TokenTree::Ident(name)] = pair else {
                continue;
            };
            if quote.as_char() == '\'' && quote.spacing() == Spacing::Joint {
                if in_binder { &mut bound } else { &mut free }.push(name.to_string());
            }
        }
        free.retain(|name| !bound.contains(name));
        free
    }

    /// The byte ranges of the literals that hold a line break.
    pub(crate) fn multi_line_literals(&self, text: &str) -> Vec<Range<usize>> {
        if !text.contains('\n') {
            return Vec::new();
        }
        let literals = self
            .flat
            .iter()
            .filter(|tree| matches!(tree, TokenTree::Literal(_)));
        literals
            .map(|literal| literal.span().byte_range())
            .filter(|range| text[range.clone()].contains('\n'))
            .collect()
    }
}

impl SyntaxError {
    /// The error for a piece that starts at `offset` in the grammar. `what` is its name in the
    /// message, such as "this action".
    pub(crate) fn diagnostic(&self, what: &str, offset: usize) -> Diagnostic {
        self.diagnostic_at(
            what,
            Span::new(offset + self.range.start, offset + self.range.end),
        )
    }

    pub(crate) fn diagnostic_at(&self, what: &str, span: Span) -> Diagnostic {
        Code::RustSyntax
            .error(format!("{what} is not valid Rust"))
            .label(span, &self.message)
    }
}

/// Every token in order; a group comes just before its contents.
pub(crate) fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let (mut flat, mut open) = (Vec::new(), vec![stream.into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            None => _ = open.pop(),
            Some(tree) => {
                if let TokenTree::Group(group) = &tree {
                    open.push(group.stream().into_iter());
                }
                flat.push(tree);
            }
        }
    }
    flat
}

pub(crate) fn is_braces(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

pub(crate) fn is_any_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(ident) if words.iter().any(|word| ident == word))
}

pub(crate) fn is_punct(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub(crate) fn is_word(tree: &TokenTree, word: &str) -> bool {
    matches!(tree, TokenTree::Ident(ident) if ident == word)
}

/// The tokens of text that the generator made or has checked.
pub(crate) fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the text was checked")
}

/// The tokens that `end` has passed since it was at `start`.
pub(crate) fn text_between(start: ParseStream<'_>, end: ParseStream<'_>) -> String {
    let (mut cursor, mut stream) = (start.cursor(), TokenStream::new());
    while let Some((tree, rest)) = cursor.token_tree().filter(|_| cursor != end.cursor()) {
        stream.extend([tree]);
        cursor = rest;
    }
    stream.to_string()
}
