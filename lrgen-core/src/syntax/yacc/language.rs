//! Tells the language of a grammar's code.
//!
//! Each phrase that is good in Rust and in no other language is a vote for Rust, and the other way
//! round. Votes are weighed because macros can hold anything, and because a typing mistake in Rust
//! must not outvote the rest of the file.

use rustc_hash::FxHashSet;

use crate::diagnostic::Span;
use crate::grammar::Language;
use crate::syntax::ast::{Declaration, File};
use crate::syntax::host_code::{self, Marks};

/// A phrase that could be a name of the user's, or a slip.
const HINT: i32 = 1;
/// The least that decides.
const SIGN: i32 = 2;
const PROOF: i32 = 5;
/// With this lead, the rest of the file is not read.
const SETTLED: i32 = 20;

/// In the order in which they override each other: most of C is also good in the later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tongue {
    C,
    Cpp,
    D,
    Java,
    Go,
    Rust,
}

type Vote = (Tongue, i32);

#[derive(Default)]
struct Poll<'t> {
    /// Rust's votes less the others'.
    lead: i32,
    foreign: Option<Tongue>,
    /// The first of the weightiest votes against Rust.
    giveaway: (i32, Span),
    /// How the phrases that are no proof start. A name of the user's recurs, so each votes once.
    heard: FxHashSet<&'t str>,
}

impl Poll<'_> {
    fn cast(&mut self, vote: Option<Vote>, span: Span) {
        match vote {
            None => {}
            Some((Tongue::Rust, weight)) => self.lead += weight,
            Some((tongue, weight)) => {
                self.lead -= weight;
                self.foreign = self.foreign.max(Some(tongue));
                if weight > self.giveaway.0 {
                    self.giveaway = (weight, span);
                }
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.lead.abs() >= SETTLED
    }

    fn result(&self) -> Language {
        let name = match self.foreign {
            _ if self.lead >= SIGN => return Language::Rust,
            _ if self.lead > -SIGN || self.giveaway.0 < SIGN => return Language::Undecided,
            Some(Tongue::Go) => "Go",
            Some(Tongue::Java) => "Java",
            Some(Tongue::D) => "D",
            Some(Tongue::Cpp) => "C++",
            _ => "C",
        };
        Language::Foreign(name, self.giveaway.1)
    }
}

pub(super) fn detect(file: &File) -> Language {
    let mut poll = Poll::default();
    poll_declarations(file, &mut poll);
    let mut pieces = Vec::new();
    for &block in &file.blocks {
        pieces.clear();
        cut(file, block, &mut pieces);
        poll_code(&pieces, &mut poll);
        if poll.is_settled() {
            break;
        }
    }
    poll.result()
}

fn poll_declarations(file: &File, poll: &mut Poll) {
    let parameters = file.settings.parameters.iter().map(|code| code.span);
    for span in file.unions.iter().copied().chain(parameters) {
        let mut pieces = Vec::new();
        cut(file, span, &mut pieces);
        if let [first, .., _] = pieces[..] {
            let is_annotated = pieces.iter().take(4).any(|piece| piece.text == ":");
            let tongue = if is_annotated {
                Tongue::Rust
            } else {
                Tongue::C
            };
            poll.cast(Some((tongue, SIGN)), first.span);
        }
    }
    if let Some(define) = file.define("api.value.type") {
        let vote = match define.value.text.as_str() {
            "variant" => Some((Tongue::Cpp, PROOF)),
            "union" => Some((Tongue::C, PROOF)),
            other => type_vote(other),
        };
        poll.cast(vote, define.span);
    }
    // Only lrgen has these, and their values are Rust.
    let own_types = ["api.error.type", "api.token.type"];
    if let Some(define) = own_types.iter().find_map(|it| file.define(it)) {
        poll.cast(Some((Tongue::Rust, SIGN)), define.span);
    }
    // Where there is a union, tags are the names of its fields. Tags repeat, so only one votes.
    let declared = file.declarations.iter().filter_map(|it| match it {
        Declaration::Token(token) => token.symbol.tag,
        Declaration::Type(symbol) | Declaration::Nonterminal(symbol) => symbol.tag,
        _ => None,
    });
    let tags = declared.chain(file.definitions.iter().filter_map(|it| it.value_type));
    let votes = tags.filter_map(|tag| Some((type_vote(&file.text[tag.range()])?, tag)));
    let strongest = votes
        .rev()
        .max_by_key(|&((tongue, weight), _)| (weight, tongue));
    if let Some((vote, tag)) = strongest.filter(|_| file.unions.is_empty()) {
        poll.cast(Some(vote), tag);
    }
}

fn type_vote(text: &str) -> Option<Vote> {
    match text {
        _ if text.ends_with(['*', '&']) => Some((Tongue::C, PROOF)),
        _ if text.starts_with(['&', '(']) || text.contains('\'') => Some((Tongue::Rust, PROOF)),
        "std::string" => Some((Tongue::Cpp, PROOF)),
        _ if text.starts_with("std::vector<") => Some((Tongue::Cpp, PROOF)),
        "int" | "long" | "double" | "float" | "unsigned" => Some((Tongue::C, SIGN)),
        _ if host_code::words(text).any(is_rust_type) => Some((Tongue::Rust, PROOF - HINT)),
        _ => None,
    }
}

fn is_rust_type(word: &str) -> bool {
    let is_sized = word.starts_with(['i', 'u', 'f'])
        && matches!(&word[1..], "8" | "16" | "32" | "64" | "128" | "size");
    is_sized || matches!(word, "Vec" | "Box" | "Option")
}

/// A word, a mark, a pair of marks that means something here, or a literal.
#[derive(Clone, Copy)]
struct Piece<'t> {
    text: &'t str,
    span: Span,
}

/// The first pieces of `block`. They are enough to judge it.
fn cut<'t>(file: &File<'t>, block: Span, pieces: &mut Vec<Piece<'t>>) {
    const MOST_PIECES: usize = 50_000;
    let mut marks = Marks::new(file.text, block, file.dialect);
    while let Some(mut span) = marks.next_piece().filter(|_| pieces.len() < MOST_PIECES) {
        match file.text.as_bytes()[span.start..block.end] {
            [b'/', b'/' | b'*' | b'+', ..] => continue,
            [b':', b':' | b'=', ..] | [b'-' | b'=', b'>', ..] | [b'+', b'+', ..] => span.end += 1,
            // A reference or a lifetime is one piece, and no word.
            [b'$' | b'@' | b'\'', ..] if span.end == span.start + 1 => {
                let rest = &file.text[span.end..block.end];
                span.end += host_code::leading_word(rest)
                    .len()
                    .max(usize::from(rest.starts_with('$')));
            }
            _ => {}
        }
        marks.at = span.end;
        let text = &file.text[span.range()];
        pieces.push(Piece { text, span });
    }
}

fn poll_code<'t>(pieces: &[Piece<'t>], poll: &mut Poll<'t>) {
    // How many brackets are open inside the call of a macro, whose syntax is its own.
    let mut macro_depth = 0_usize;
    for (at, piece) in pieces.iter().enumerate() {
        let text = |at: usize| pieces.get(at).map_or("", |piece| piece.text);
        let before = text(at.wrapping_sub(1));
        match piece.text {
            "(" | "[" | "{" if macro_depth > 0 || opens_macro(&pieces[..at]) => macro_depth += 1,
            ")" | "]" | "}" if macro_depth > 0 => macro_depth -= 1,
            _ if macro_depth > 0 => {}
            _ => {
                let phrase = [piece.text, text(at + 1), text(at + 2)];
                let vote = rust_vote(before, phrase).map(|weight| (Tongue::Rust, weight));
                if let Some(vote) = vote.or_else(|| foreign_vote(before, phrase))
                    && (vote.1 == PROOF || poll.heard.insert(piece.text))
                {
                    let touching = pieces
                        .get(at + 1)
                        .filter(|next| next.span.start <= piece.span.end + 1);
                    poll.cast(Some(vote), piece.span.to(touching.unwrap_or(piece).span));
                }
            }
        }
        if poll.is_settled() {
            return;
        }
    }
}

/// Whether `before` ends in `name!` or `macro_rules! name`.
fn opens_macro(before: &[Piece]) -> bool {
    match before {
        [.., name, bang] if bang.text == "!" => {
            is_name(name.text) && name.span.end == bang.span.start
        }
        [.., keyword, _, _] => keyword.text == "macro_rules",
        _ => false,
    }
}

/// Whether `piece` is an identifier that is not a keyword of Rust.
fn is_name(piece: &str) -> bool {
    const KEYWORDS: &[&str] = &[
        "as", "async", "await", "break", "const", "continue", "crate", "default", "dyn", "else",
        "enum", "extern", "fn", "for", "if", "impl", "in", "let", "loop", "match", "mod", "move",
        "mut", "pub", "raw", "ref", "return", "safe", "static", "struct", "trait", "type", "union",
        "unsafe", "use", "where", "while", "yield",
    ];
    piece.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && !KEYWORDS.contains(&piece)
}

fn rust_vote(before: &str, phrase: [&str; 3]) -> Option<i32> {
    match phrase {
        ["let", "mut", _] | ["#", "[", _] | ["#", "!", "["] | ["macro_rules", "!", _] => {
            Some(PROOF)
        }
        ["let", name, "=" | ":" | ";" | "("] | ["use", name, "::"] if is_name(name) => Some(PROOF),
        ["use", "crate", "::"] => Some(PROOF),
        ["fn" | "impl", name, "(" | "<" | "{" | "for"] if is_name(name) => Some(PROOF),
        [
            "pub",
            "fn" | "struct" | "enum" | "use" | "mod" | "type" | "const" | "trait",
            _,
        ] => Some(PROOF),
        ["&", "mut", name] if is_name(name) => Some(PROOF),
        [name, "::", "new"] if is_name(name) && name != "operator" => Some(PROOF),
        [")", "?", ";" | "." | ")" | "}" | "," | ""] => Some(PROOF),
        [
            "vec" | "format" | "print" | "println" | "eprintln" | "panic" | "matches",
            "!",
            "(" | "[",
        ] => Some(PROOF),
        ["as", name, _] if is_rust_type(name) => Some(PROOF),
        ["$text", ..] => Some(SIGN),
        ["Some" | "Ok" | "Err", "(", _] => Some(HINT),
        [name, ..] if matches!(before, ":" | "=" | "->") && is_rust_type(name) => Some(HINT),
        _ => None,
    }
}

fn foreign_vote(before: &str, phrase: [&str; 3]) -> Option<Vote> {
    // The `#` of `r#if` or `r#"text"# if`.
    let ends_raw = before == "r" || before.ends_with('"');
    let is_path = matches!(before, "::" | "." | "fn");
    Some(match phrase {
        ["#", "include", _] => (Tongue::C, PROOF),
        ["#", "define" | "if" | "ifdef" | "ifndef" | "pragma", _] if !ends_raw => {
            (Tongue::C, PROOF)
        }
        ["import", "java" | "javax", "."] | ["System", ".", "out" | "err"] => (Tongue::Java, PROOF),
        ["package", name, "."] if is_name(name) => (Tongue::Java, PROOF),
        ["import", "std" | "core", "."] => (Tongue::D, PROOF),
        ["package", name, next] if is_name(name) && next != ";" => (Tongue::Go, PROOF),
        [":=", ..] => (Tongue::Go, SIGN),
        ["yylex", ".", "("] | ["[", "]", "string" | "byte"] => (Tongue::Go, PROOF),
        ["=", "nil", _] | ["append", "(", _] if !is_path => (Tongue::Go, HINT),
        [
            "std",
            "::",
            "cout" | "cerr" | "vector" | "move" | "make_shared" | "make_unique",
        ] => (Tongue::Cpp, PROOF),
        ["using", "namespace", _] | ["template", "<", "class" | "typename"] => (Tongue::Cpp, PROOF),
        ["new", name, _] if is_name(name) => (Tongue::Cpp, SIGN),
        ["typedef", "struct" | "enum" | "union", _] => (Tongue::C, PROOF),
        ["char" | "void" | "int", "*", ")" | "*"] if before == "(" => (Tongue::C, PROOF),
        [
            "printf" | "fprintf" | "puts" | "malloc" | "strdup" | "strcmp" | "sizeof",
            "(",
            _,
        ] if !is_path => (Tongue::C, SIGN),
        ["NULL" | "nullptr", ..] if !is_path => (Tongue::C, HINT),
        ["++", ..] => (Tongue::C, SIGN),
        // In Rust, only the parameters of a function come before an arrow.
        ["->", ..] if !matches!(before, ")" | "|") => (Tongue::C, SIGN),
        // A type and a name.
        [first, second, ";" | "=" | "(" | "," | ")" | "["] if is_name(first) && is_name(second) => {
            (Tongue::C, SIGN)
        }
        _ => return None,
    })
}
