//! Railroad diagrams. Each alternative is one track, drawn as it is written in the [`Ebnf`], with
//! sugar in place. Any list is drawn as a loop, whether sugar or recursion spells it.

use std::collections::HashSet;
use std::io::{self, Write};

use lrgen_core::diagnostic::Span;
use lrgen_core::ebnf::{self, Ebnf};
use lrgen_core::grammar::{NonterminalId, Origin, Rule, RuleId, Symbol};
use lrgen_core::index::IndexVec;
use railroad::{
    Choice, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::links::Links;
use super::lists::{Alternative, List};
use crate::escape;
use crate::output::Sink;

/// In pixels. A longer sequence wraps, and a long list of narrow choices fills this width.
const WIDTH: i64 = 900;
/// More alternatives than this are set in columns, if they are narrow enough.
const MAX_IN_COLUMN: usize = 16;
/// Sugar nested deeper than this, or beyond this many boxes, is a box that links to its own diagram.
const MAX_DEPTH: usize = 8;
const MAX_BOXES: usize = 500;

type Drawing = Box<dyn Node>;

pub struct Diagrams<'a> {
    links: &'a Links<'a>,
    ebnf: &'a Ebnf,
    rules: &'a IndexVec<NonterminalId, Vec<RuleId>>,
}

/// One diagram under way.
struct Pen<'a> {
    diagrams: &'a Diagrams<'a>,
    depth: usize,
    boxes: usize,
}

impl<'a> Diagrams<'a> {
    pub fn new(
        links: &'a Links<'a>,
        ebnf: &'a Ebnf,
        rules: &'a IndexVec<NonterminalId, Vec<RuleId>>,
    ) -> Self {
        Self { links, ebnf, rules }
    }

    pub fn write(&self, out: &mut Sink, id: NonterminalId) -> io::Result<()> {
        if self.origin(Symbol::Nonterminal(id)) == Some(Origin::MidRule) {
            return writeln!(out, "<p>A mid-rule action.</p>");
        }
        let mut pen = Pen {
            diagrams: self,
            depth: 0,
            boxes: 0,
        };
        let track: Vec<Drawing> = vec![Box::new(SimpleStart), pen.rules(id), Box::new(SimpleEnd)];
        let diagram = Diagram::new(Sequence::new(track));
        let size = diagram.compute_geometry();
        let (width, height) = (size.width, size.height);
        let name = escape::html(self.links.names.nonterminal(id));
        // Inside HTML, a picture needs no namespaces, and links need no XLink.
        let picture = diagram
            .to_string()
            .replace("<a class=\"link\" xlink:href", "<a href");
        let (_, content) = picture.split_once('>').unwrap_or_default();
        writeln!(
            out,
            r#"<div class="scroller"><svg class="railroad" role="group" aria-label="Diagram of {name}" width="{width}" height="{height}">{}</div>"#,
            content.replace('\n', "")
        )
    }

    fn origin(&self, symbol: Symbol) -> Option<Origin> {
        match symbol {
            Symbol::Token(_) => None,
            Symbol::Nonterminal(id) => Some(self.links.grammar.nonterminals[id].origin),
        }
    }

    /// `symbols` without the mid-rule actions, which match no text.
    fn drawn(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let is_drawn = |symbol: &Symbol| self.origin(*symbol) != Some(Origin::MidRule);
        symbols.iter().copied().filter(is_drawn).collect()
    }
}

impl Pen<'_> {
    fn rules(&mut self, id: NonterminalId) -> Drawing {
        let (diagrams, grammar) = (self.diagrams, self.diagrams.links.grammar);
        let rules = Vec::from_iter(diagrams.rules[id].iter().map(|&it| &grammar.rules[it]));
        let sides = Vec::from_iter(rules.iter().map(|rule| diagrams.drawn(&rule.rhs)));
        let sides = Vec::from_iter(sides.iter().map(Vec::as_slice));
        if let Some(list) = List::of(Symbol::Nonterminal(id), &sides) {
            return self.list(&list);
        }
        let Some(definition) = grammar.nonterminals[id].definition else {
            return self.choice(&sides);
        };
        let written = &diagrams.ebnf.definitions[definition].alternatives;
        if written.is_empty() && !sides.is_empty() {
            // An option, or a `separated` or `trailing`.
            return branching(vec![self.any_of(sides)]);
        }
        // An alternative has several rules if something in it was inlined. They have its span.
        let (mut tracks, mut rest) = (Vec::new(), &rules[..]);
        for alternative in written.iter().map(|&it| &diagrams.ebnf.alternatives[it]) {
            let count = rest
                .iter()
                .take_while(|it| it.span == alternative.span)
                .count();
            if count > 0 {
                tracks.push(self.alternative(alternative, &rest[..count]));
            }
            rest = &rest[count..];
        }
        branching(tracks)
    }

    /// An inlined element has no entry on the page to link to. So each element is drawn as what
    /// stands for it in `rules`: for `a?`, that is `a` in one rule and nothing in another.
    fn alternative(&mut self, alternative: &ebnf::Alternative, rules: &[&Rule]) -> Vec<Drawing> {
        let mut parts = Vec::new();
        for element in &alternative.elements {
            let drawn = |rule: &&Rule| self.diagrams.drawn(symbols_at(rule, element.span));
            let choices = Vec::from_iter(rules.iter().map(drawn));
            parts.extend(self.any_of(choices.iter().map(Vec::as_slice).collect()));
        }
        parts
    }

    /// The parts of one track that stands for all of `choices`, some of which may be equal.
    fn any_of(&mut self, mut choices: Vec<Alternative>) -> Vec<Drawing> {
        let mut seen = HashSet::new();
        choices.retain(|&symbols| seen.insert(symbols));
        match choices[..] {
            [only] => self.track(only),
            _ => vec![self.choice(&choices)],
        }
    }

    fn list(&mut self, list: &List) -> Drawing {
        if let Some(separators) = list.separators() {
            // A separator is passed backwards, so it is never opened up into a sequence.
            let back = separators.into_iter().map(|separator| match separator {
                Some(symbol) => self.boxed(symbol),
                None => Box::new(Empty),
            });
            let back = one_of(back.collect());
            return Box::new(Repeat::new(self.choice(&list.seeds), back));
        }
        let more = Box::new(Optional::new(Repeat::new(self.choice(&list.steps), Empty)));
        match list.seeds.as_slice() {
            [[]] => more,
            seeds => in_a_row(vec![self.choice(seeds), more]),
        }
    }

    fn choice(&mut self, alternatives: &[Alternative]) -> Drawing {
        branching(alternatives.iter().map(|it| self.track(it)).collect())
    }

    fn track(&mut self, symbols: Alternative) -> Vec<Drawing> {
        symbols.iter().map(|&symbol| self.symbol(symbol)).collect()
    }

    fn symbol(&mut self, symbol: Symbol) -> Drawing {
        let is_sugar = matches!(
            self.diagrams.origin(symbol),
            Some(Origin::Optional | Origin::List | Origin::Group)
        );
        match symbol {
            Symbol::Nonterminal(id)
                if is_sugar && self.depth < MAX_DEPTH && self.boxes < MAX_BOXES =>
            {
                self.depth += 1;
                let drawing = self.rules(id);
                self.depth -= 1;
                drawing
            }
            _ => self.boxed(symbol),
        }
    }

    fn boxed(&mut self, symbol: Symbol) -> Drawing {
        let links = self.diagrams.links;
        let name = links.names.symbol(symbol).to_owned();
        let target = format!("#{}", links.anchor(symbol));
        self.boxes += 1;
        match symbol {
            Symbol::Token(_) => Box::new(Link::new(Terminal::new(name), target)),
            Symbol::Nonterminal(_) => Box::new(Link::new(NonTerminal::new(name), target)),
        }
    }
}

/// The symbols of `rule` that come from the element at `span`.
fn symbols_at(rule: &Rule, span: Span) -> &[Symbol] {
    let start = rule.rhs_spans.partition_point(|it| it.start < span.start);
    let end = rule.rhs_spans.partition_point(|it| it.start <= span.start);
    &rule.rhs[start..end]
}

/// A choice of tracks. An empty one becomes a way round the others.
fn branching(tracks: Vec<Vec<Drawing>>) -> Drawing {
    let all = tracks.len();
    let filled = tracks.into_iter().filter(|parts| !parts.is_empty());
    match Vec::from_iter(filled.map(in_a_row)) {
        filled if filled.is_empty() => Box::new(Empty),
        filled if filled.len() == all => one_of(filled),
        filled => Box::new(Optional::new(one_of(filled))),
    }
}

fn in_a_row(parts: Vec<Drawing>) -> Drawing {
    let (mut rows, mut used) = (vec![Sequence::default()], 0);
    for part in parts {
        let width = part.compute_geometry().width + 10;
        if used > 0 && used + width > WIDTH {
            rows.push(Sequence::default());
            used = 0;
        }
        used += width;
        rows.last_mut().expect("there is a row").push(part);
    }
    match rows.len() {
        1 => Box::new(rows.remove(0)),
        _ => Box::new(Stack::new(rows)),
    }
}

fn one_of(mut parts: Vec<Drawing>) -> Drawing {
    let widest = parts.iter().map(|it| it.compute_geometry().width).max();
    let fitting = (WIDTH / (widest.unwrap_or(0) + 50)) as usize;
    let columns = fitting.min(parts.len().div_ceil(MAX_IN_COLUMN));
    match (parts.len(), columns) {
        (1, _) => parts.remove(0),
        (_, 0 | 1) => Box::new(Choice::new(parts)),
        (all, _) => {
            let mut parts = parts.into_iter();
            let column = |_| parts.by_ref().take(all.div_ceil(columns)).collect();
            Box::new(MultiChoice::new((0..columns).map(column).collect()))
        }
    }
}
