//! Railroad diagrams. Sugar is drawn in place, and any list is drawn as a loop, whether sugar or
//! recursion spells it.

use std::io::{self, Write};

use lrgen_core::grammar::{NonterminalId, Origin, RuleId, Symbol};
use lrgen_core::index::IndexVec;
use railroad::{
    Choice, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::links::Links;
use super::shapes::{Alternative, List, Placed, distinct, factor};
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
    rules: &'a IndexVec<NonterminalId, Vec<RuleId>>,
}

/// One diagram under way.
struct Pen<'a> {
    diagrams: &'a Diagrams<'a>,
    depth: usize,
    boxes: usize,
}

impl<'a> Diagrams<'a> {
    pub fn new(links: &'a Links<'a>, rules: &'a IndexVec<NonterminalId, Vec<RuleId>>) -> Self {
        Self { links, rules }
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
}

impl Pen<'_> {
    fn rules(&mut self, id: NonterminalId) -> Drawing {
        let (diagrams, grammar) = (self.diagrams, self.diagrams.links.grammar);
        let placed = |&rule: &RuleId| -> Vec<Placed> {
            let rule = &grammar.rules[rule];
            let all = rule.rhs.iter().zip(&rule.rhs_spans);
            let drawn =
                all.filter(|&(&symbol, _)| diagrams.origin(symbol) != Some(Origin::MidRule));
            drawn.map(|(&symbol, span)| (symbol, span.start)).collect()
        };
        let rules = &diagrams.rules[id];
        let sides = Vec::from_iter(rules.iter().map(|rule| symbols(&placed(rule))));
        let sides = Vec::from_iter(sides.iter().map(Vec::as_slice));
        if let Some(list) = List::of(Symbol::Nonterminal(id), &sides) {
            return self.list(&list);
        }
        // The rules that one written alternative was spelled out as share its place.
        let written = rules.chunk_by(|&a, &b| grammar.rules[a].span == grammar.rules[b].span);
        let tracks = written.map(|rules| {
            let sides = Vec::from_iter(rules.iter().map(placed));
            self.factored(distinct(sides.iter().map(Vec::as_slice).collect()))
        });
        branching(tracks.collect())
    }

    /// The parts of one track that stands for all of `alternatives`.
    fn factored(&mut self, mut alternatives: Vec<&[Placed]>) -> Vec<Drawing> {
        let mut parts = Vec::new();
        while alternatives.len() > 1
            && let Some([heads, tails]) = factor(&alternatives)
        {
            parts.extend(self.unfactored(&heads));
            alternatives = tails;
        }
        parts.extend(self.unfactored(&alternatives));
        parts
    }

    fn unfactored(&mut self, alternatives: &[&[Placed]]) -> Vec<Drawing> {
        let tracks = alternatives.iter().map(|it| self.track(&symbols(it)));
        match Vec::from_iter(tracks) {
            mut only if only.len() == 1 => only.remove(0),
            tracks => vec![branching(tracks)],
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

fn symbols(placed: &[Placed]) -> Vec<Symbol> {
    placed.iter().map(|&(symbol, _)| symbol).collect()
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
