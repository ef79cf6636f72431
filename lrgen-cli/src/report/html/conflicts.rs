//! Conflicts, each with its two derivations side by side and its advice, and what precedence settled.

use std::io::{self, Write};

use lrgen_codegen::render::{Terminal, draw_derivation};
use lrgen_core::check;
use lrgen_core::conflict::{Choice, Derivation, Example, Explanation, Finding, Group, NodeKind};
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::Symbol;
use lrgen_core::source::Sources;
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

pub fn write(out: &mut Sink, view: &LrView, links: &Links, sources: &Sources) -> io::Result<()> {
    let (grammar, table) = (links.grammar, view.table());
    if table.conflicts().is_empty() {
        writeln!(out, "<p>No conflict is left.</p>")?;
    } else {
        let groups = check::advise_on_all(grammar, view.analysis, MAX_EXPLAINED);
        for (index, each) in groups.iter().enumerate() {
            writeln!(out, r#"<article id="conflict-{index}" class="conflict">"#)?;
            let (explanation, advised) = each.explained.as_ref().map(|(a, b)| (a, b)).unzip();
            group(out, links, &each.group, explanation)?;
            if let Some(advised) = advised {
                advice(out, advised, sources)?;
            }
            writeln!(out, "</article>")?;
        }
    }
    settlements(out, view, links)
}

/// The advice that `lrgen check` gives, with the line of each edit.
fn advice(out: &mut Sink, advice: &Diagnostic, sources: &Sources) -> io::Result<()> {
    let advice = advice.presented(&Terminal);
    write!(out, r#"<dl class="advice"><dt>Advice"#)?;
    for text in advice.notes.iter().chain(&advice.helps) {
        write!(out, "<dd>{}", prose(text))?;
    }
    for edit in &advice.suggestions {
        let (file, at) = (
            sources.file_at(edit.span.start),
            sources.position(edit.span.start),
        );
        let place = match &sources.text()[edit.span.range()] {
            "" if edit.replacement.ends_with('\n') && at.column == 1 => {
                format!("before line {}, insert", at.line)
            }
            "" => format!("in line {} at column {}, insert", at.line, at.column),
            old => format!("in line {}, replace `{old}` by", at.line),
        };
        let lines = edit
            .replacement
            .lines()
            .map(|it| escape::html(&escape::line(it)));
        let lead = prose(&format!("{}: in {}, {place}", edit.message, file.name()));
        write!(out, "<dd>{lead}<pre>{}</pre>", joined(lines, "\n"))?;
    }
    writeln!(out, "</dl>")
}

/// A message as HTML, with what it has in backquotes set as code.
fn prose(text: &str) -> String {
    let lines = text.lines().map(|line| escape::html(&escape::line(line)));
    let text = joined(lines, "<br>").to_string();
    // A token may itself be a backquote, and then there is no telling which ones are pairs.
    if text.matches('`').count() % 2 == 1 {
        return text;
    }
    let pieces = text
        .split('`')
        .enumerate()
        .map(|(index, piece)| match index % 2 {
            0 => piece.to_owned(),
            _ => format!("<code>{piece}</code>"),
        });
    pieces.collect()
}

fn group(
    out: &mut Sink,
    links: &Links,
    group: &Group,
    explanation: Option<&Explanation>,
) -> io::Result<()> {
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
