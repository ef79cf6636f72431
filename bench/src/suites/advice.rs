//! How good the advice on conflicts is, on real grammars that are damaged in one place.

use std::collections::HashSet;
use std::fs;
use std::ops::Range;
use std::process::Command;

use anyhow::{Context, Result};
use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Grammar, Origin, StartId};
use lrgen_core::reader;
use lrgen_core::syntax::tree::Step;
use lrgen_core::table::Action;

use crate::bench::Bench;
use crate::process::cost_and_log;
use crate::report::Table;

const PRECEDENCE: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
const ADDITIONS: usize = 10;
/// A check may always take this much memory, however little the undamaged grammar takes.
const FREE_BYTES: f64 = 100e6;

struct Version {
    text: String,
    grammar: Grammar,
    analysis: Analysis,
}

impl Version {
    fn new(text: String) -> Option<Self> {
        let grammar = reader::read(&text).grammar?;
        let analysis = Analysis::new(&grammar, None).ok()?;
        Some(Self {
            text,
            grammar,
            analysis,
        })
    }

    fn edited(&self, range: Range<usize>, replacement: &str) -> Option<Self> {
        Self::new(
            [
                &self.text[..range.start],
                replacement,
                &self.text[range.end..],
            ]
            .concat(),
        )
    }

    fn conflicts(&self) -> usize {
        let counts = self.analysis.table.conflict_counts();
        counts.shift_reduce + counts.reduce_reduce
    }

    /// The errors that are about a place, which leaves out the totals.
    fn messages(&self) -> Vec<Diagnostic> {
        let all = judge(&self.grammar, &self.analysis, &Options::default());
        let is_total = |it: &Diagnostic| {
            it.labels.first().is_none_or(|label| {
                self.text[..label.span.end]
                    .lines()
                    .last()
                    .is_some_and(|line| line.starts_with("%expect"))
            })
        };
        all.into_iter()
            .filter(|it| it.is_error() && !is_total(it))
            .collect()
    }

    fn mended(&self, messages: &[Diagnostic]) -> Option<Self> {
        let mut edits = Vec::from_iter(messages.iter().flat_map(|it| &it.suggestions));
        edits.sort_by_key(|edit| edit.span);
        let mut text = self.text.clone();
        edits
            .iter()
            .rev()
            .for_each(|edit| text.replace_range(edit.span.range(), &edit.replacement));
        Self::new(text)
    }

    /// Whether one of two tables for the same rules shifts where the other reduces.
    fn groups_unlike(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.analysis.table, &other.analysis.table);
        let tokens = self.grammar.tokens.entries();
        let tokens = Vec::from_iter(
            tokens.filter_map(|(id, it)| Some((id, other.grammar.token_named(&it.name)?))),
        );
        let (mut seen, mut pending) = (
            HashSet::new(),
            vec![(ours.initial(StartId::FIRST), theirs.initial(StartId::FIRST))],
        );
        while let Some((own, twin)) = pending.pop() {
            if !seen.insert((own, twin)) {
                continue;
            }
            for &(own_token, twin_token) in &tokens {
                match (ours.action(own, own_token), theirs.action(twin, twin_token)) {
                    (Some(Action::Shift(own)), Some(Action::Shift(twin))) => {
                        pending.push((own, twin))
                    }
                    (Some(Action::Shift(_)), Some(Action::Reduce(_)))
                    | (Some(Action::Reduce(_)), Some(Action::Shift(_))) => return true,
                    _ => {}
                }
            }
            let gotos = self.grammar.nonterminals.ids();
            pending.extend(gotos.filter_map(|it| ours.goto(own, it).zip(theirs.goto(twin, it))));
        }
        false
    }

    fn precedence_lines(&self) -> Vec<Range<usize>> {
        let tree = reader::read(&self.text).tree;
        let mut lines: Vec<Range<usize>> = Vec::new();
        for step in tree.root().walk() {
            let Step::Enter(node) = step else { continue };
            let range = node.span().range();
            if PRECEDENCE
                .iter()
                .any(|it| self.text[range.clone()].starts_with(it))
            {
                // Of the nodes that start at a directive, the innermost is its declaration.
                lines.pop_if(|outer| outer.start == range.start);
                lines.push(range);
            }
        }
        lines
    }

    /// If the line is the only declaration of a token, it turns into a `%token`.
    fn without(&self, line: Range<usize>) -> Option<Self> {
        let directive = self.text[line.clone()].find(|c: char| c != '%' && !c.is_alphabetic())?;
        (self.edited(line.clone(), ""))
            .or_else(|| self.edited(line.start..line.start + directive, "%token"))
    }

    fn peak_bytes(&self, bench: &Bench, status: i32) -> Result<f64> {
        let mut command = Command::new(bench.lrgen()?);
        command
            .arg("check")
            .arg(bench.input("damaged.y", &self.text)?);
        Ok(cost_and_log(bench, &command, status)?.0.bytes)
    }
}

/// How many cases passed, and how many there were.
#[derive(Default)]
struct Rate(usize, usize);

impl Rate {
    /// Names a case that fails, on standard error.
    fn count(&mut self, passed: bool, fault: &str, case: &str) {
        *self = Self(self.0 + usize::from(passed), self.1 + 1);
        if !passed {
            eprintln!("{fault}: {case}");
        }
    }
}

#[derive(Default)]
struct Rates {
    mended: Rate,
    honest: Rate,
    named: Rate,
    small: Rate,
}

impl Rates {
    fn deletion(&mut self, original: &Version, damaged: &Version, case: &str) {
        let messages = damaged.messages();
        let mended = damaged
            .mended(&messages)
            .filter(|it| it.conflicts() <= original.conflicts());
        self.mended.count(
            messages.len() == 1 && mended.is_some(),
            &format!("{} messages, mended: {}", messages.len(), mended.is_some()),
            case,
        );
        let is_guess = messages
            .iter()
            .flat_map(|it| &it.helps)
            .any(|help| help.contains("guess"));
        let misleads = mended.is_some_and(|it| !is_guess && it.groups_unlike(original));
        self.honest.count(!misleads, "groups otherwise", case);
    }

    fn measure(&mut self, bench: &Bench, name: &str) -> Result<()> {
        let original = with_expected_conflicts(fs::read_to_string(bench.real_grammar(name))?)
            .context("a faulty grammar")?;
        let budget = FREE_BYTES.max(2.0 * original.peak_bytes(bench, 0)?);
        let is_worse = |it: &Version| it.conflicts() > original.conflicts();
        for line in original.precedence_lines() {
            let case = format!(
                "{name} without `{}`",
                original.text[line.clone()]
                    .lines()
                    .next()
                    .unwrap_or_default()
            );
            if let Some(damaged) = original.without(line).filter(is_worse) {
                self.deletion(&original, &damaged, &case);
                self.small.count(
                    damaged.peak_bytes(bench, 1)? <= budget,
                    "too much memory",
                    &case,
                );
            }
        }
        let written = original
            .grammar
            .nonterminals
            .iter()
            .filter(|it| it.origin == Origin::Written && !it.rules.is_empty());
        for rule in fastrand::Rng::with_seed(7).choose_multiple(written, ADDITIONS) {
            let (at, case) = (
                rule.span.start,
                format!("{name} with an empty `{}`", rule.name),
            );
            let addition = format!("{} : %empty ;\n", rule.name);
            if let Some(damaged) = original.edited(at..at, &addition).filter(is_worse) {
                // If the rule had an empty alternative already, the message may start at either twin.
                let has_twin = rule
                    .rules
                    .iter()
                    .any(|&it| original.grammar.rules[it].rhs.is_empty());
                let first = damaged.messages().into_iter().next();
                let mut labels = first
                    .iter()
                    .flat_map(|it| &it.labels)
                    .take(1 + usize::from(has_twin));
                let is_named = labels.any(|it| (at..at + addition.len()).contains(&it.span.start));
                self.named.count(is_named, "not named first", &case);
                self.small.count(
                    damaged.peak_bytes(bench, 1)? <= budget,
                    "too much memory",
                    &case,
                );
            }
        }
        Ok(())
    }
}

/// Some grammars have conflicts of their own that they do not declare.
fn with_expected_conflicts(text: String) -> Option<Version> {
    let version = Version::new(text)?;
    let (counts, at) = (
        version.analysis.table.conflict_counts(),
        version.grammar.settings.rules_marker.start,
    );
    if version.conflicts() == 0 || version.grammar.settings.expected.shift_reduce.is_some() {
        return Some(version);
    }
    version.edited(
        at..at,
        &format!(
            "%expect {}\n%expect-rr {}\n",
            counts.shift_reduce, counts.reduce_reduce
        ),
    )
}

pub fn damaged_grammars(bench: &Bench) -> Result<Table> {
    let mut names = Vec::new();
    for entry in fs::read_dir(bench.corpus("grammars/real"))? {
        names.extend(
            entry?
                .file_name()
                .to_string_lossy()
                .strip_suffix(".y")
                .map(str::to_owned),
        );
    }
    names.sort();
    let mut rates = Rates::default();
    for name in names.iter().filter(|it| bench.wants(it)) {
        rates.measure(bench, name).with_context(|| name.clone())?;
    }
    let mut table = Table::default();
    for (work, Rate(passed, cases), least) in [
        (
            "A deleted precedence line gets one message, whose edits mend it",
            rates.mended,
            0.9,
        ),
        (
            "The edits group as the original did, or are called a guess",
            rates.honest,
            1.0,
        ),
        (
            "An added empty alternative is named first",
            rates.named,
            0.8,
        ),
        (
            "The check takes at most twice the memory, or 100 MB",
            rates.small,
            1.0,
        ),
    ] {
        table.rate(work, passed, cases, least);
    }
    Ok(table)
}
