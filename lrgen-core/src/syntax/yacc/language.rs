//! Tells the language of a grammar's code.
//!
//! Each phrase that is good in Rust and in no other language is a vote for Rust, and the other way
//! round. Votes are weighed because macros can hold anything, and because a typing mistake in Rust
//! must not outvote the rest of the file.

use rustc_hash::FxHashSet;

use super::contents::contents;
use super::{NodeKind, TokenKind, Tree};
use crate::diagnostic::Span;
use crate::grammar::Language;
use crate::syntax::ast::{Declaration, File};
use crate::syntax::host_code::{self, Marks};
use crate::syntax::tree::Step;

/// The weight of a phrase that could also be a name of the user's, or a typing mistake.
const HINT: i32 = 1;
/// The weight of a phrase that is unusual in other languages. One such vote can decide.
const LIKELY: i32 = 2;
/// The weight of a phrase that no other language allows.
const PROOF: i32 = 5;
/// With this lead, the rest of the file is not read.
const DECISIVE_LEAD: i32 = 20;

/// A language that can get votes. Most of C is also valid in C++, D, Java and Go, so when several
/// foreign languages get votes, the latest in this list wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Candidate {
    C,
    Cpp,
    D,
    Java,
    Go,
    Rust,
}

type Vote = (Candidate, i32);

#[derive(Default)]
struct Poll<'t> {
    /// Rust's votes less the others'.
    lead: i32,
    foreign: Option<Candidate>,
    /// The weight and place of the first of the weightiest votes against Rust. Messages point there.
    evidence: (i32, Span),
    /// The first piece of each phrase that has voted and is no proof. A function of the user's
    /// that is called `append` may appear many times, so such a phrase votes only once.
    has_voted: FxHashSet<&'t str>,
}

impl Poll<'_> {
    fn cast(&mut self, vote: Option<Vote>, span: Span) {
        match vote {
            None => {}
            Some((Candidate::Rust, weight)) => self.lead += weight,
            Some((candidate, weight)) => {
                self.lead -= weight;
                self.foreign = self.foreign.max(Some(candidate));
                if weight > self.evidence.0 {
                    self.evidence = (weight, span);
                }
            }
        }
    }

    fn is_decided(&self) -> bool {
        self.lead.abs() >= DECISIVE_LEAD
    }

    fn result(&self) -> Language {
        let name = match self.foreign {
            _ if self.lead >= LIKELY => return Language::Rust,
            _ if self.lead > -LIKELY || self.evidence.0 < LIKELY => return Language::Undecided,
            Some(Candidate::Go) => "Go",
            Some(Candidate::Java) => "Java",
            Some(Candidate::D) => "D",
            Some(Candidate::Cpp) => "C++",
            _ => "C",
        };
        Language::Foreign(name, self.evidence.1)
    }
}

pub(super) fn detect(file: &File, trees: &[&Tree]) -> Language {
    let mut poll = Poll::default();
    poll_declarations(file, &mut poll);
    let mut pieces = Vec::new();
    for block in trees
        .iter()
        .flat_map(|tree| blocks_of_code(file.text, tree))
    {
        pieces.clear();
        split_into_pieces(file, block, &mut pieces);
        poll_code(&pieces, &mut poll);
        if poll.is_decided() {
            break;
        }
    }
    poll.result()
}

/// Every block of code in the file, in order. One that is never closed counts too.
fn blocks_of_code(text: &str, tree: &Tree) -> impl Iterator<Item = Span> {
    tree.root().walk().filter_map(|step| match step {
        Step::Enter(node) if matches!(node.kind(), NodeKind::Code) => {
            Some(contents(text, node.tokens()[0]))
        }
        Step::Token(token) if matches!(token.kind, TokenKind::Unclosed) => Some(token.span),
        _ => None,
    })
}

fn poll_declarations(file: &File, poll: &mut Poll) {
    let parameters = file.settings.parameters.iter().map(|code| code.span);
    for span in file.unions.iter().copied().chain(parameters) {
        let mut pieces = Vec::new();
        split_into_pieces(file, span, &mut pieces);
        if let [first, .., _] = pieces[..] {
            let is_annotated = pieces.iter().take(4).any(|piece| piece.text == ":");
            let candidate = if is_annotated {
                Candidate::Rust
            } else {
                Candidate::C
            };
            poll.cast(Some((candidate, LIKELY)), first.span);
        }
    }
    if let Some(define) = file.define("api.value.type") {
        let vote = match define.value.text.as_str() {
            "variant" => Some((Candidate::Cpp, PROOF)),
            "union" => Some((Candidate::C, PROOF)),
            other => type_vote(other),
        };
        poll.cast(vote, define.span);
    }
    // Only lrgen has these, and their values are Rust.
    let own_types = ["api.error.type", "api.token.type"];
    if let Some(define) = own_types.iter().find_map(|it| file.define(it)) {
        poll.cast(Some((Candidate::Rust, LIKELY)), define.span);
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
        .max_by_key(|&((candidate, weight), _)| (weight, candidate));
    if let Some((vote, tag)) = strongest.filter(|_| file.unions.is_empty()) {
        poll.cast(Some(vote), tag);
    }
}

fn type_vote(text: &str) -> Option<Vote> {
    match text {
        _ if text.ends_with(['*', '&']) => Some((Candidate::C, PROOF)),
        _ if text.starts_with(['&', '(']) || text.contains('\'') => Some((Candidate::Rust, PROOF)),
        "std::string" => Some((Candidate::Cpp, PROOF)),
        _ if text.starts_with("std::vector<") => Some((Candidate::Cpp, PROOF)),
        "int" | "long" | "double" | "float" | "unsigned" => Some((Candidate::C, LIKELY)),
        _ if host_code::words(text).any(is_rust_type) => Some((Candidate::Rust, PROOF - HINT)),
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
fn split_into_pieces<'t>(file: &File<'t>, block: Span, pieces: &mut Vec<Piece<'t>>) {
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
                let vote = rust_vote(before, phrase).map(|weight| (Candidate::Rust, weight));
                let vote = vote.or_else(|| foreign_vote(before, phrase));
                if vote.is_some_and(|it| it.1 == PROOF || poll.has_voted.insert(piece.text)) {
                    let touching = pieces
                        .get(at + 1)
                        .filter(|next| next.span.start <= piece.span.end + 1);
                    poll.cast(vote, piece.span.to(touching.unwrap_or(piece).span));
                }
            }
        }
        if poll.is_decided() {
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
        ["$text", ..] => Some(LIKELY),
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
        ["#", "include", _] => (Candidate::C, PROOF),
        ["#", "define" | "if" | "ifdef" | "ifndef" | "pragma", _] if !ends_raw => {
            (Candidate::C, PROOF)
        }
        ["import", "java" | "javax", "."] | ["System", ".", "out" | "err"] => {
            (Candidate::Java, PROOF)
        }
        ["package", name, "."] if is_name(name) => (Candidate::Java, PROOF),
        ["import", "std" | "core", "."] => (Candidate::D, PROOF),
        ["package", name, next] if is_name(name) && next != ";" => (Candidate::Go, PROOF),
        [":=", ..] => (Candidate::Go, LIKELY),
        ["yylex", ".", "("] | ["[", "]", "string" | "byte"] => (Candidate::Go, PROOF),
        ["=", "nil", _] | ["append", "(", _] if !is_path => (Candidate::Go, HINT),
        [
            "std",
            "::",
            "cout" | "cerr" | "vector" | "move" | "make_shared" | "make_unique",
        ] => (Candidate::Cpp, PROOF),
        ["using", "namespace", _] | ["template", "<", "class" | "typename"] => {
            (Candidate::Cpp, PROOF)
        }
        ["new", name, _] if is_name(name) => (Candidate::Cpp, LIKELY),
        ["typedef", "struct" | "enum" | "union", _] => (Candidate::C, PROOF),
        ["char" | "void" | "int", "*", ")" | "*"] if before == "(" => (Candidate::C, PROOF),
        [
            "printf" | "fprintf" | "puts" | "malloc" | "strdup" | "strcmp" | "sizeof",
            "(",
            _,
        ] if !is_path => (Candidate::C, LIKELY),
        ["NULL" | "nullptr", ..] if !is_path => (Candidate::C, HINT),
        ["++", ..] => (Candidate::C, LIKELY),
        // In Rust, only the parameters of a function come before an arrow.
        ["->", ..] if !matches!(before, ")" | "|") => (Candidate::C, LIKELY),
        // A type and a name.
        [first, second, ";" | "=" | "(" | "," | ")" | "["] if is_name(first) && is_name(second) => {
            (Candidate::C, LIKELY)
        }
        _ => return None,
    })
}
