//! Railroad diagrams. Sugar is drawn in place, and any list is drawn as a loop, whether sugar or
//! recursion spells it.

use std::collections::HashSet;
use std::io::{self, Write};

use lrgen_core::grammar::{NonterminalId, Origin, RuleId, Symbol};
use lrgen_core::index::IndexVec;
use railroad::{
    Choice, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::links::Links;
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
type Alternative<'a> = &'a [Symbol];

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
        let diagrams = self.diagrams;
        let is_drawn = |&symbol: &Symbol| diagrams.origin(symbol) != Some(Origin::MidRule);
        let sides = diagrams.rules[id].iter().map(|&rule| {
            let rhs = &diagrams.links.grammar.rules[rule].rhs;
            Vec::from_iter(rhs.iter().copied().filter(is_drawn))
        });
        let sides = Vec::from_iter(sides);
        let all = Vec::from_iter(sides.iter().map(Vec::as_slice));
        match List::of(Symbol::Nonterminal(id), &all) {
            Some(list) => self.list(&list),
            None => self.choice(&all),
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
        let filled = alternatives.iter().filter(|symbols| !symbols.is_empty());
        let filled: Vec<Drawing> = filled
            .map(|symbols| in_a_row(symbols.iter().map(|&it| self.symbol(it)).collect()))
            .collect();
        match filled.len() {
            0 => Box::new(Empty),
            all if all == alternatives.len() => one_of(filled),
            _ => Box::new(Optional::new(one_of(filled))),
        }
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

/// `a: seed | a step`, or `a: seed | step a`, with any number of each.
struct List<'a> {
    seeds: Vec<Alternative<'a>>,
    steps: Vec<Alternative<'a>>,
    is_left_recursive: bool,
}

impl<'a> List<'a> {
    /// `None` if `lhs` recurses at both ends, as operators do, or nests on the right, as the body
    /// of a `while` does. A loop would be right for those too, but hard to read.
    fn of(lhs: Symbol, alternatives: &[Alternative<'a>]) -> Option<Self> {
        let is_left_recursive = alternatives.iter().any(|it| it.starts_with(&[lhs]));
        let is_right_recursive = alternatives.iter().any(|it| it.ends_with(&[lhs]));
        let (mut seeds, mut steps) = (Vec::new(), Vec::new());
        for &symbols in alternatives {
            match symbols
                .strip_prefix(&[lhs])
                .or(symbols.strip_suffix(&[lhs]))
            {
                Some(step) => steps.push(step),
                None => seeds.push(symbols),
            }
        }
        let list = Self {
            seeds,
            steps,
            is_left_recursive,
        };
        let repeats_items = || list.seeds == [[]] || list.separators().is_some();
        let is_list = is_left_recursive != is_right_recursive
            && !list.seeds.is_empty()
            && (is_left_recursive || repeats_items());
        is_list.then_some(list)
    }

    /// The separators, if the steps are exactly each seed with each of them. `None` among them is
    /// a step that is a bare seed.
    fn separators(&self) -> Option<Vec<Option<Symbol>>> {
        let seeds: HashSet<Alternative> = self.seeds.iter().copied().collect();
        let (mut separators, mut pairs) = (Vec::new(), HashSet::new());
        for &step in &self.steps {
            let (separator, seed) = match (seeds.contains(step), self.is_left_recursive) {
                (true, _) => (None, step),
                (false, true) => (step.first().copied(), step.get(1..)?),
                (false, false) => (step.last().copied(), &step[..step.len().checked_sub(1)?]),
            };
            if seed.is_empty() || !seeds.contains(seed) {
                return None;
            }
            separators.extend((!separators.contains(&separator)).then_some(separator));
            pairs.insert((separator, seed));
        }
        (pairs.len() == separators.len() * seeds.len()).then_some(separators)
    }
}
