//! Reads patterns: the syntax of the `regex` crate, `{fragment}` and lookaheads.
//!
//! `{name}` is parsed as the group `(name)`. That has the same length, so every error keeps its
//! place; the fragment's tree then takes the place of the group's content. Likewise `(?=` and
//! `(?!` are parsed as `(?:`, and the group is then marked as an [`Opening`].

use std::ops::Range;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashMap;

use super::condition::Opening;
use super::limit::Limit;
use super::pattern_text::PatternText;
use super::quotes;
use super::units::Units;
use crate::define_id;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::grammar::UserCode;
use crate::index::{Id, IndexVec};
use crate::syntax::pattern::Marks;

/// How deep a pattern may nest, through its fragments too. It bounds all recursion on its tree.
const NESTING_LIMIT: u32 = 200;

define_id! {
    /// A `%fragment`.
    FragmentId
}

/// A pattern's tree with its fragments in place.
struct ExpandedPattern {
    tree: Ast,
    /// Its length, were the fragments written out.
    length: usize,
    depth: u32,
}

enum Fragment {
    Unread,
    Reading,
    Read(ExpandedPattern),
    /// Its fault has been reported.
    Faulty,
}

pub(super) struct Reader<'a> {
    declared: &'a [(String, UserCode)],
    by_name: FxHashMap<&'a str, FragmentId>,
    fragments: IndexVec<FragmentId, Fragment>,
    units: Units,
    limit: &'a Limit,
    /// The length of all that has been copied from fragments.
    copied: usize,
    pub found: &'a mut Vec<Diagnostic>,
}

/// One pattern or fragment on its way through [`Reader::substitute`].
struct Substitution<'a> {
    code: &'a PatternText,
    references: Vec<Range<usize>>,
    /// Where each `(?=` and `(?!` starts.
    lookaheads: Vec<usize>,
    /// For a fragment that is read because something uses it, the nesting depth of that use;
    /// otherwise 0.
    outer_depth: u32,
    length: usize,
    depth: u32,
}

impl<'a> Reader<'a> {
    /// Reads every fragment, used or not.
    pub fn new(
        declared: &'a [(String, UserCode)],
        units: Units,
        limit: &'a Limit,
        found: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let names = declared.iter().map(|(name, _)| name.as_str());
        let mut reader = Self {
            declared,
            by_name: names.zip((0..).map(FragmentId::new)).collect(),
            fragments: declared.iter().map(|_| Fragment::Unread).collect(),
            units,
            limit,
            copied: 0,
            found,
        };
        for id in reader.fragments.ids() {
            reader.read_fragment(id, 0);
        }
        reader
    }

    /// The meaning of a pattern, or `None` once its fault is reported.
    pub fn pattern(&mut self, code: &UserCode) -> Option<Hir> {
        let code = &PatternText::new(code);
        let (expansion, direct_hir) = self.expand(code, 0)?;
        let hir = match direct_hir {
            Some(hir) => hir,
            // Each part was valid by itself, so this fails only if a flag such as `(?-u)` changes
            // the meaning of a fragment.
            None => match self
                .units
                .translator()
                .build()
                .translate(&code.text, &expansion.tree)
            {
                Ok(hir) => hir,
                Err(error) => return self.fail(invalid(error.kind(), code.span)),
            },
        };
        if is_nullable(&hir) {
            return self.fail(matches_empty_in(code, &expansion.tree));
        }
        if self.has_bare_anchor(code, &expansion.tree, &hir) {
            return self.fail(bare_anchor(code.span));
        }
        Some(hir)
    }

    /// Whether there is a `^` or `$` without the flag `m`. Setting that flag then changes the meaning.
    fn has_bare_anchor(&self, code: &PatternText, tree: &Ast, hir: &Hir) -> bool {
        let mut by_lines = self.units.translator().multi_line(true).build();
        hir.properties().look_set().contains_anchor_haystack()
            && by_lines.translate(&code.text, tree).as_ref() != Ok(hir)
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.found.push(diagnostic);
        None
    }

    fn read_fragment(&mut self, id: FragmentId, outer_depth: u32) {
        if matches!(self.fragments[id], Fragment::Unread) {
            self.fragments[id] = Fragment::Reading;
            let code = PatternText::new(&self.declared[id.index()].1);
            self.fragments[id] = match self.expand(&code, outer_depth) {
                Some((expansion, _)) => Fragment::Read(expansion),
                None => Fragment::Faulty,
            };
        }
    }

    /// Parses `code` and puts its fragments in place. If it has no fragment and no lookahead, its
    /// `Hir` is already known, and is returned too.
    fn expand(
        &mut self,
        code: &PatternText,
        outer_depth: u32,
    ) -> Option<(ExpandedPattern, Option<Hir>)> {
        let references = references(&code.text);
        let mut text = code.text.clone();
        for reference in &references {
            text.replace_range(reference.start..=reference.start, "(");
            text.replace_range(reference.end - 1..reference.end, ")");
        }
        let lookaheads = lookaheads(&code.text);
        for &start in &lookaheads {
            text.replace_range(start..start + "(?:".len(), "(?:");
        }
        self.found.extend(quotes::as_in_flex(code));
        let mut builder = ast::parse::ParserBuilder::new();
        let mut tree = match builder.nest_limit(NESTING_LIMIT).build().parse(&text) {
            Ok(tree) => tree,
            Err(error) => return self.fail(unparsable(&error, code)),
        };
        let hir = match self.units.translator().build().translate(&text, &tree) {
            Ok(hir) => hir,
            Err(error) => return self.fail(invalid(error.kind(), code.locate(error.span()))),
        };
        let mut substitution = Substitution {
            code,
            references,
            lookaheads,
            outer_depth,
            length: text.len(),
            depth: 0,
        };
        self.substitute(&mut tree, 1, &mut substitution)?;
        let expansion = ExpandedPattern {
            tree,
            length: substitution.length,
            depth: substitution.depth,
        };
        let is_unchanged = substitution.references.is_empty() && substitution.lookaheads.is_empty();
        Some((expansion, is_unchanged.then_some(hir)))
    }

    /// Puts fragments in place, marks lookaheads, and refuses word boundaries.
    fn substitute(
        &mut self,
        tree: &mut Ast,
        depth: u32,
        substitution: &mut Substitution<'_>,
    ) -> Option<()> {
        let span = substitution.code.locate(tree.span());
        substitution.depth = substitution.depth.max(depth);
        if substitution.outer_depth + depth > NESTING_LIMIT {
            return self.fail(too_deep(span));
        }
        let children = match tree {
            Ast::Assertion(assertion) => {
                use ast::AssertionKind::{EndLine, EndText, StartLine, StartText};
                let is_anchor = matches!(assertion.kind, StartLine | EndLine | StartText | EndText);
                return if is_anchor {
                    Some(())
                } else {
                    self.fail(word_boundary(span))
                };
            }
            Ast::Group(group) => {
                let (start, end) = (group.span.start.offset, group.span.end.offset);
                let references = &substitution.references;
                if references.binary_search_by_key(&start, |r| r.start).is_ok() {
                    let name = &substitution.code.text[start + 1..end - 1];
                    *group.ast = self.copy_fragment(name, span, depth, substitution)?;
                    return Some(());
                }
                if substitution.lookaheads.binary_search(&start).is_ok() {
                    let is_negated = substitution.code.text[start..].starts_with("(?!");
                    let offset = span.start;
                    let name = ast::CaptureName {
                        span: group.span,
                        name: Opening { is_negated, offset }.group_name(),
                        index: 0,
                    };
                    let starts_with_p = false;
                    group.kind = ast::GroupKind::CaptureName {
                        starts_with_p,
                        name,
                    };
                }
                std::slice::from_mut(&mut *group.ast)
            }
            Ast::Repetition(repetition) => std::slice::from_mut(&mut *repetition.ast),
            Ast::Alternation(alternation) => &mut alternation.asts[..],
            Ast::Concat(concat) => &mut concat.asts[..],
            _ => &mut [],
        };
        children
            .iter_mut()
            .try_for_each(|child| self.substitute(child, depth + 1, substitution))
    }

    fn copy_fragment(
        &mut self,
        name: &str,
        span: Span,
        depth: u32,
        substitution: &mut Substitution<'_>,
    ) -> Option<Ast> {
        let Some(&id) = self.by_name.get(name) else {
            return self.fail(unknown_fragment(name, span));
        };
        self.read_fragment(id, substitution.outer_depth + depth);
        let fragment = match &self.fragments[id] {
            Fragment::Read(fragment) => fragment,
            Fragment::Reading => return self.fail(recursive_fragment(name, span)),
            Fragment::Unread | Fragment::Faulty => return None,
        };
        substitution.length += fragment.length;
        substitution.depth = substitution.depth.max(depth + fragment.depth);
        if substitution.depth > NESTING_LIMIT {
            return self.fail(too_deep(span));
        }
        if self.copied > self.limit.nodes() {
            return None;
        }
        self.copied += fragment.length;
        if substitution.length > self.limit.pattern_length() || self.copied > self.limit.nodes() {
            return self.fail(self.limit.exceeded_by(span));
        }
        Some(fragment.tree.clone())
    }
}

/// Each `{name}` that is not in a class or a comment, nor part of an escape such as `\p{Greek}`.
fn references(pattern: &str) -> Vec<Range<usize>> {
    let reference = |start: usize| {
        let inside = pattern.get(start..)?.strip_prefix('{')?;
        let rest = inside.trim_start_matches(|c: char| c.is_alphanumeric() || "_-.".contains(c));
        let is_name = rest.len() < inside.len() && !inside.as_bytes()[0].is_ascii_digit();
        (is_name && rest.starts_with('}')).then(|| start..pattern.len() - rest.len() + 1)
    };
    Marks::new(pattern).filter_map(reference).collect()
}

fn lookaheads(pattern: &str) -> Vec<usize> {
    let opens = |&at: &usize| matches!(pattern.as_bytes()[at..], [b'(', b'?', b'=' | b'!', ..]);
    Marks::new(pattern).filter(opens).collect()
}

/// Whether `hir` can match without taking any text. A lookahead takes none.
pub(super) fn is_nullable(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Capture(group) => Opening::of_group(group).is_some() || is_nullable(&group.sub),
        HirKind::Repetition(repetition) => repetition.min == 0 || is_nullable(&repetition.sub),
        HirKind::Concat(items) => items.iter().all(is_nullable),
        HirKind::Alternation(choices) => choices.iter().any(is_nullable),
    }
}

pub(super) fn invalid(reason: impl std::fmt::Display, span: Span) -> Diagnostic {
    Code::InvalidPattern
        .error(format!("invalid pattern: {reason}"))
        .label(span, "")
}

fn unparsable(error: &ast::Error, code: &PatternText) -> Diagnostic {
    let span = code.locate(error.span());
    match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => too_deep(span),
        kind @ (ast::ErrorKind::RepetitionMissing
        | ast::ErrorKind::RepetitionCountUnclosed
        | ast::ErrorKind::RepetitionCountDecimalEmpty) => {
            invalid(kind, span).help("to match one of `* + ? {` itself, put a backslash before it")
        }
        ast::ErrorKind::UnsupportedLookAround => invalid("a pattern cannot look behind", span)
            .help("use `\\A` or `(?m:^)`, or keep what came before in a mode or a `%var`"),
        kind => invalid(kind, span),
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("the pattern nests deeper than the limit of {NESTING_LIMIT} levels");
    Code::NestingLimit.error(message).label(span, "")
}

fn word_boundary(span: Span) -> Diagnostic {
    invalid("a pattern cannot test for the edge of a word", span)
        .note(
            "a match starts where the last one ended, and the longest wins, so `if` needs no `\\b`",
        )
        .help("to say that no letter may follow, end the pattern with `(?!\\w)`")
}

/// In flex these anchors mean a line, and in the `regex` crate the whole text, so neither is assumed.
fn bare_anchor(span: Span) -> Diagnostic {
    invalid("`^` and `$` need the flag `m`", span)
        .help("write `(?m:^)` or `(?m:$)` for a line, and `\\A` or `\\z` for the whole input")
        .help("to match `^` or `$` itself, put a backslash before it")
}

pub(super) fn crlf_anchor(span: Span) -> Diagnostic {
    invalid("`^` and `$` cannot have the flag `R`", span)
        .help("for the end of a line that may have a CR, write `(?=\\r?\\n|\\z)`")
}

pub(super) fn lookahead_not_last(span: Span) -> Diagnostic {
    invalid("a lookahead must end its pattern", span)
        .note("it may end each alternative, and only anchors and `(?!…)` may follow it")
}

fn unknown_fragment(name: &str, span: Span) -> Diagnostic {
    Code::UnknownFragment
        .error(format!("there is no fragment `{name}`"))
        .label(span, "")
        .help(format!(
            "declare it with `%fragment {name} /.../`, or write `\\{{` to match a brace"
        ))
}

fn recursive_fragment(name: &str, span: Span) -> Diagnostic {
    Code::RecursiveFragment
        .error(format!("fragment `{name}` holds itself"))
        .label(span, "")
        .help("a pattern cannot nest; use a mode with `%push` and `%pop`")
}

pub(super) fn matches_empty(span: Span) -> Diagnostic {
    Code::EmptyMatch
        .error("the pattern matches the empty string")
        .label(span, "this can match no text at all")
        .note("the scanner would never get past such a match")
}

fn matches_empty_in(code: &PatternText, tree: &Ast) -> Diagnostic {
    let diagnostic = matches_empty(code.span);
    match tree {
        Ast::Repetition(star) if star.op.kind == ast::RepetitionKind::ZeroOrMore => {
            diagnostic.suggest("ask for at least one", code.locate(&star.op.span), "+")
        }
        _ => diagnostic,
    }
}
