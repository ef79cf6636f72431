//! Collects diagnostics, and finds the name that a misspelt one was meant to be.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::sort::sort_by_key;

/// How many errors, and how many warnings, are kept. Later ones are only counted.
const MAX_KEPT: usize = 100;

#[derive(Default)]
pub(crate) struct Report {
    diagnostics: Vec<Diagnostic>,
    /// Every instance of a parameterised rule finds that rule's faults again.
    seen: FxHashSet<(&'static str, Span)>,
    errors: usize,
    warnings: usize,
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut report = Self::default();
        report.add(diagnostic);
        report
    }
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let key = (diagnostic.code, place(&diagnostic));
        if self.seen.contains(&key) {
            return;
        }
        let count = match diagnostic.is_error() {
            true => &mut self.errors,
            false => &mut self.warnings,
        };
        *count += 1;
        if *count <= MAX_KEPT {
            self.seen.insert(key);
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.add(code.error(message).label(span, ""));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors are dropped, so that no work should go into them.
    pub fn is_full(&self) -> bool {
        self.errors >= MAX_KEPT
    }

    /// Adds `diagnostic`, with a suggestion to replace the word at `span` if a candidate is near it.
    pub fn add_misspelt<'a>(
        &mut self,
        diagnostic: Diagnostic,
        (word, span): (&str, Span),
        candidates: impl IntoIterator<Item = &'a str>,
    ) {
        let count = match diagnostic.is_error() {
            true => self.errors,
            false => self.warnings,
        };
        let meant = (count < MAX_KEPT).then(|| nearest(word, candidates));
        self.add(match meant.flatten() {
            Some(meant) => diagnostic.suggest(format!("did you mean `{meant}`?"), span, meant),
            None => diagnostic,
        });
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        sort_by_key(&mut self.diagnostics, |found| place(found).start);
        for (count, is_error, noun) in [
            (self.errors, true, "errors"),
            (self.warnings, false, "warnings"),
        ] {
            let mut latest_first = self.diagnostics.iter_mut().rev();
            if count > MAX_KEPT {
                if let Some(last) = latest_first.find(|found| found.is_error() == is_error) {
                    last.notes
                        .push(format!("only the first {MAX_KEPT} {noun} are shown"));
                }
            }
        }
        self.diagnostics
    }
}

fn place(diagnostic: &Diagnostic) -> Span {
    let primary = diagnostic.labels.first();
    primary.map(|label| label.span).unwrap_or_default()
}

/// The first of the candidates closest to `word`, if about two thirds of it agree, case aside.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST_WORD: usize = 64;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let allowed = (word.len() + 1) / 3;
    candidates
        .into_iter()
        .filter(|&candidate| candidate != word && candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (distance(word.as_bytes(), candidate.as_bytes()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let same = |i: usize, j: usize| a[i].eq_ignore_ascii_case(&b[j]);
    let mut row: Vec<usize> = (0..=b.len()).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for i in 0..a.len() {
        (two_above, above, row) = (above, row, two_above);
        row[0] = i + 1;
        for j in 0..b.len() {
            let replaced = above[j] + usize::from(!same(i, j));
            row[j + 1] = replaced.min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j) {
                row[j + 1] = row[j + 1].min(two_above[j - 1] + 1);
            }
        }
    }
    row[b.len()]
}
