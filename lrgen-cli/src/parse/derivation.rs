//! The derivation: each sentential form, with carets under the right side that was just put in.

use std::io::{self, Write};
use std::ops::Range;

use lrgen_core::trace::{Derivation, Order, Tree};
use unicode_width::UnicodeWidthStr;

use super::ParseView;
use crate::output::Sink;

/// How many symbols are shown on each side of a handle.
const CONTEXT: usize = 30;

pub fn write(out: &mut Sink, view: &ParseView, tree: &Tree) -> io::Result<()> {
    let order = match view.trace.is_top_down() {
        true => Order::Leftmost,
        false => Order::Rightmost,
    };
    let mut form = Derivation::new(tree, order);
    writeln!(out, " {}", spell(view, &form, 0..form.length()))?;
    while let Some((rule, handle)) = form.advance() {
        let shown = handle.start.saturating_sub(CONTEXT)..form.length().min(handle.end + CONTEXT);
        let gap = |is_cut| if is_cut { " …" } else { "" };
        let before = spell(view, &form, shown.start..handle.start);
        let before = format!("⇒{}{before}", gap(shown.start > 0));
        let after = spell(view, &form, handle.end..shown.end) + gap(shown.end < form.length());
        let handle = spell(view, &form, handle);
        let nothing = if form.length() == 0 { " ε" } else { "" };
        writeln!(out, "{before}{handle}{after}{nothing}")?;

        // An empty handle is marked in the gap where it stands.
        let indent =
            " ".repeat(before.width() + usize::from(!handle.is_empty() || form.length() == 0));
        let carets = "^".repeat(handle.width().max(2) - 1);
        writeln!(out, "{indent}{carets} {}", view.names.rule(rule))?;
    }
    Ok(())
}

/// Some symbols of `form`, each after a space.
fn spell(view: &ParseView, form: &Derivation, part: Range<usize>) -> String {
    let names = part.map(|index| view.names.symbol(form.symbol(index)));
    names.flat_map(|name| [" ", name]).collect()
}
