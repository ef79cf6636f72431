//! The report as one page that needs nothing from outside.
//!
//! What grows with the grammar (symbols, rules, diagrams, conflicts) is written as HTML. What grows
//! with the automaton (items, moves, the table) is written as data, which `page.js` turns into HTML
//! when it is looked at. That keeps the page of a grammar with thousands of states quick.

mod conflicts;
mod data;
mod diagram;
mod links;
mod lists;
mod symbols;

use std::io::{self, Write};

use lrgen_core::ebnf::Ebnf;
use lrgen_core::source::Sources;

use super::lr::{LrView, SetNumbers};
use super::predictive::{self, LlView};
use crate::document::{Document, Markup};
use crate::escape;
use crate::notation::{Notation, joined};
use crate::output::Sink;
use links::Links;

/// A page with more states, or more rules, shows one section at a time.
const MAX_ON_ONE_SHEET: usize = 100;
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub fn write_lr(out: &mut Sink, view: &LrView, ebnf: &Ebnf, sources: &Sources) -> io::Result<()> {
    let (links, mut numbers) = (Links::new(view.names.grammar), SetNumbers::default());
    let (table, merges) = (view.table(), view.merges());
    let is_large = table.rows.len() > MAX_ON_ONE_SHEET;
    let summary = format!("{}: {}", view.method(), view.summary());
    let sections = ["Rules", "Tokens", "States", "Table", "Conflicts"];
    open(out, &view.title, &summary, &sections, is_large)?;
    symbols::write(
        out,
        &links,
        ebnf,
        &view.analysis.sets,
        Some(table),
        &mut numbers,
    )?;

    section(out, "States")?;
    if let Some(merges) = &merges {
        writeln!(out, "<p>{}</p>", merges.summary)?;
    }
    state_headings(out, view)?;
    writeln!(out, "</section>")?;

    section(out, "Table")?;
    writeln!(
        out,
        r#"<p id="pager" hidden></p>
<div class="scroller" tabindex="0" role="region" aria-label="ACTION and GOTO"><table id="grid"></table></div>
<noscript><p>The states and the table need JavaScript.</p></noscript></section>"#
    )?;

    section(out, "Conflicts")?;
    conflicts::write(out, view, &links, sources)?;
    writeln!(out, "</section></main>")?;
    data::states(out, view, merges.as_ref(), &mut numbers)?;
    close(out, &view.names, &numbers)
}

pub fn write_ll1(out: &mut Sink, view: &LlView, ebnf: &Ebnf) -> io::Result<()> {
    let (links, mut numbers) = (Links::new(view.names.grammar), SetNumbers::default());
    let is_large = view.names.grammar.rules.len() > MAX_ON_ONE_SHEET;
    open(
        out,
        &view.title,
        &view.summary(),
        &["Rules", "Tokens", "Table"],
        is_large,
    )?;
    symbols::write(out, &links, ebnf, &view.sets, None, &mut numbers)?;
    section(out, "Table")?;
    predictive::predictions(&mut Document::new(out, Markup::Html), view)?;
    writeln!(out, "</section></main>")?;
    close(out, &view.names, &numbers)
}

/// A closed box for each state, in batches that a browser can skip whole while they are out of view.
fn state_headings(out: &mut Sink, view: &LrView) -> io::Result<()> {
    for batch in Vec::from_iter(view.table().rows.entries()).chunks(MAX_ON_ONE_SHEET) {
        writeln!(out, r#"<div class="states">"#)?;
        for &(state, row) in batch {
            let item = view.analysis.automaton.kernel(row.item_set)[0];
            let item = escape::html(&view.names.item(item));
            let class = match view.conflicts_in(state) {
                [] => "state",
                _ => "state conflicted",
            };
            writeln!(
                out,
                r#"<details id="state-{state}" class="{class}"><summary><b>State {state}</b> <code>{item}</code></summary></details>"#
            )?;
        }
        writeln!(out, "</div>")?;
    }
    Ok(())
}

fn open(
    out: &mut Sink,
    title: &str,
    summary: &str,
    sections: &[&str],
    is_large: bool,
) -> io::Result<()> {
    let (title, style) = (escape::html(title), include_str!("page.css"));
    let size = if is_large { "large" } else { "small" };
    let link = |name: &&str| format!(r##"<a href="#{}">{name}</a>"##, name.to_lowercase());
    let navigation = joined(sections.iter().map(link), " ");
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="lrgen">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body class="{size}">
<header>
<h1>{title}</h1>
<nav aria-label="Sections">{navigation}</nav>
<div class="finder" role="search">
<input id="search" type="search" autocomplete="off" spellcheck="false" aria-label="Search" placeholder="Symbol, rule or state (press /)">
<ol id="results" aria-label="Results" hidden></ol>
</div>
</header>
<main>
<p class="summary">{summary}.</p>"#
    )
}

fn section(out: &mut Sink, name: &str) -> io::Result<()> {
    let id = name.to_lowercase();
    writeln!(out, r#"<section id="{id}"><h2>{name}</h2>"#)
}

fn close(out: &mut Sink, names: &Notation, numbers: &SetNumbers) -> io::Result<()> {
    data::grammar(out, names, numbers)?;
    let script = include_str!("page.js");
    writeln!(out, "<script>\n{script}</script>\n</body>\n</html>")
}
