//! Conflicts, each with its two derivations side by side, and what precedence settled.

use std::io::{self, Write};

use lrgen_codegen::render::draw_derivation;
use lrgen_core::conflict::{
    self, Choice, Derivation, Example, Explainer, Finding, Group, NodeKind, SearchLimit,
};
use lrgen_core::grammar::Symbol;
use lrgen_core::table::Conflict;

use super::links::{self, Links};
use crate::escape;
use crate::notation::{count, joined};
use crate::output::Sink;
use crate::report::lr::{self, LrView};

/// How many groups of conflicts get examples.
const MAX_EXPLAINED: usize = 200;
/// Browsers flatten elements that are nested much deeper than this.
const MAX_DEPTH: usize = 100;

pub fn write(out: &mut Sink, view: &LrView, links: &Links) -> io::Result<()> {
    let (grammar, table) = (links.grammar, view.table());
    if table.conflicts().is_empty() {
        writeln!(out, "<p>No conflict is left.</p>")?;
    } else {
        let limit = SearchLimit::of(grammar);
        let mut explainer = Explainer::new(grammar, view.analysis, limit);
        let groups = conflict::groups(grammar, view.analysis, table.conflicts());
        for (index, each) in groups.iter().enumerate() {
            let explainer = (index < MAX_EXPLAINED).then_some(&mut explainer);
            writeln!(out, r#"<article id="conflict-{index}" class="conflict">"#)?;
            group(out, links, each, explainer)?;
            writeln!(out, "</article>")?;
        }
    }
    settlements(out, view, links)
}

fn group(
    out: &mut Sink,
    links: &Links,
    group: &Group,
    explainer: Option<&mut Explainer>,
) -> io::Result<()> {
    let explanation = explainer.map(|explainer| explainer.explain(&group.conflicts));
    let is_explained = |it: &&Conflict| {
        (explanation.as_ref())
            .is_some_and(|shown| (shown.state, shown.token) == (it.state, it.token))
    };
    let shown = group.conflicts.iter().find(is_explained);
    let shown = shown.unwrap_or(&group.conflicts[0]);
    let token = links.symbol(Symbol::Token(shown.token));
    let (kind, state) = (lr::kind(shown), links::state(shown.state));
    writeln!(
        out,
        "<h3>A {kind} conflict on <code>{token}</code> in state {state}</h3>"
    )?;
    if let Some(explanation) = &explanation {
        writeln!(
            out,
            r#"<p>{}</p><div class="pair">"#,
            meaning(explanation.finding)
        )?;
        (explanation.examples.iter()).try_for_each(|each| example(out, links, each))?;
        writeln!(out, "</div>")?;
    }
    let mut states = Vec::from_iter(group.conflicts.iter().map(|conflict| conflict.state));
    states.dedup();
    writeln!(
        out,
        r#"<dl><dt>With this cause<dd>{}<dt>In states<dd class="places">{}</dl>"#,
        count(group.conflicts.len(), "table cell"),
        links::row(states.into_iter().map(links::state))
    )
}

fn meaning(finding: Finding) -> &'static str {
    match finding {
        Finding::Ambiguous => "The grammar is ambiguous: one input has both of these derivations.",
        Finding::NeedsLookahead => "One token of lookahead cannot tell these two inputs apart.",
        Finding::MaybeAmbiguous => {
            "One token of lookahead cannot tell these two inputs apart. The search for an \
             ambiguity stopped at its limit."
        }
        Finding::SeparateContexts => {
            "No input allows both actions here: this method takes different contexts for one."
        }
        _ => "The search stopped at its limit before it had compared the two actions.",
    }
}

fn example(out: &mut Sink, links: &Links, example: &Example) -> io::Result<()> {
    let choice = match example.choice {
        Choice::Shift => format!("<b>Shift</b>, for {}", links.rule(example.item.rule())),
        Choice::Reduce(rule) => format!("<b>Reduce</b> by {}", links.rule(rule)),
    };
    writeln!(out, "<figure><figcaption>{choice}</figcaption>")?;
    match &example.derivation {
        Some(derivation) => tree(out, links, derivation)?,
        None => writeln!(out, "<p>No input was found that needs this action.</p>")?,
    }
    if let Some(sentence) = &example.sentence {
        let sentence = escape::html(&escape::line(&sentence.text(links.grammar)));
        writeln!(out, "<p>For example: <code>{sentence}</code></p>")?;
    }
    writeln!(out, "</figure>")
}

/// Nested lists, which the style sheet draws as a tree.
fn tree(out: &mut Sink, links: &Links, derivation: &Derivation) -> io::Result<()> {
    let nodes = derivation.nodes();
    let deepest = nodes.iter().map(|node| node.depth).max().unwrap_or(0);
    if deepest > MAX_DEPTH {
        let drawing = draw_derivation(&derivation.bracketed(links.grammar));
        let lines = drawing.lines().map(|it| escape::html(&escape::line(it)));
        let lines = joined(lines, "\n");
        return writeln!(out, r#"<pre class="scroller">{lines}</pre>"#);
    }
    write!(out, r#"<div class="scroller"><ul class="tree">"#)?;
    for (position, node) in nodes.iter().enumerate() {
        let label = escape::html(&escape::line(node.label(links.grammar)));
        match node.kind {
            NodeKind::Rule(rule) => {
                write!(out, r##"<li><a class="n" href="#rule-{rule}">{label}</a>"##)?
            }
            NodeKind::Leaf(symbol) => write!(out, "<li>{}", links.symbol(symbol))?,
            NodeKind::Empty(id) => {
                write!(
                    out,
                    "<li>{}<ul><li>ε</ul>",
                    links.symbol(Symbol::Nonterminal(id))
                )?;
            }
            NodeKind::Dot => write!(out, r#"<li class="dot">•"#)?,
        }
        let next_depth = nodes.get(position + 1).map_or(0, |next| next.depth);
        match node.depth.checked_sub(next_depth) {
            Some(levels_up) => write!(out, "{}", "</ul>".repeat(levels_up))?,
            None => write!(out, "<ul>")?,
        }
    }
    writeln!(out, "</ul></div>")
}

fn settlements(out: &mut Sink, view: &LrView, links: &Links) -> io::Result<()> {
    if view.table().settlements().is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        r#"<h3>Settled by precedence</h3>
<table class="list"><thead><tr><th>State<th>Rule<th>Token<th>Choice<th>Why<tbody>"#
    )?;
    for settlement in view.table().settlements() {
        let (choice, why) = view.verdict(settlement);
        writeln!(
            out,
            "<tr><td>{}<td>{}<td><code>{}</code><td>{choice}<td>{}",
            links::state(settlement.state),
            links.rule(settlement.rule),
            links.symbol(Symbol::Token(settlement.token)),
            escape::html(&why),
        )?;
    }
    writeln!(out, "</table>")
}
