//! Tells the variables of a `macro_rules!` in an action from the action's own references.
//!
//! A variable belongs to the macro's rule that declares it. So in
//! `macro_rules! inc { ($x:expr) => { $x + 1 } } inc!($x)`, the last `$x` is the symbol `x`.

use rustc_hash::FxHashMap;

use super::mentions::{Mention, Subject};
use crate::diagnostic::Span;
use crate::syntax::host_code::{self, Dialect, Marks};

const FRAGMENTS: &str =
    "block expr expr_2021 ident item lifetime literal meta pat pat_param path stmt tt ty vis";

#[derive(Default)]
pub(super) struct MacroVariables<'t> {
    /// The rules that declare each name.
    scopes: FxHashMap<&'t str, Rules>,
    all: Rules,
}

/// The spans of macro rules, in order. One that lies inside another is left out.
#[derive(Default)]
struct Rules(Vec<Span>);

impl Rules {
    /// Rules must be added in the order of their starts.
    fn add(&mut self, rule: Span) {
        if !self.contain(rule) {
            self.0.push(rule);
        }
    }

    fn contain(&self, place: Span) -> bool {
        let later = self.0.partition_point(|it| it.start <= place.start);
        self.0[..later].last().is_some_and(|it| place.end <= it.end)
    }
}

impl<'t> MacroVariables<'t> {
    /// `mentions` are those of `code`, in order.
    pub fn find(text: &str, code: Span, mentions: &[Mention<'t>]) -> Self {
        let mut variables = Self::default();
        for (matcher, rule) in rules(text, code) {
            variables.all.add(rule);
            let first = mentions.partition_point(|it| it.span.start < matcher.start);
            let inside = mentions[first..]
                .iter()
                .take_while(|it| it.span.start < matcher.end);
            for name in inside.filter_map(|it| declared_name(text, it)) {
                variables.scopes.entry(name).or_default().add(rule);
            }
        }
        variables
    }

    /// Whether `name` is a macro's variable at `place`.
    pub fn has(&self, name: &str, place: Span) -> bool {
        self.scopes.get(name).is_some_and(|it| it.contain(place))
    }

    /// Whether `place` is in a macro's rule, where a word such as `$crate` needs no declaration.
    pub fn is_in_rule(&self, place: Span) -> bool {
        self.all.contain(place)
    }
}

/// The `e` of `$e:expr`.
fn declared_name<'t>(text: &str, mention: &Mention<'t>) -> Option<&'t str> {
    let after = text[mention.span.end..].trim_start().strip_prefix(':')?;
    let fragment = host_code::leading_word(after.trim_start());
    match mention.subject {
        Subject::Name(name) if FRAGMENTS.split(' ').any(|it| it == fragment) => Some(name),
        _ => None,
    }
}

/// Each `(...) => {...}` in `code`, with any brackets: its left side and the whole, in order.
fn rules(text: &str, code: Span) -> Vec<(Span, Span)> {
    let marks = Vec::from_iter(Marks::new(text, code, Dialect::Rust));
    // For each opening bracket, the index of the mark that closes it.
    let (mut closers, mut open) = (vec![None; marks.len()], Vec::new());
    for (index, &(_, mark)) in marks.iter().enumerate() {
        match mark {
            b'(' | b'[' | b'{' => open.push(index),
            b')' | b']' | b'}' => open
                .pop()
                .into_iter()
                .for_each(|it| closers[it] = Some(index)),
            _ => {}
        }
    }
    let rule = |first: usize| {
        let closer = closers[first]?;
        let [(_, b'='), (_, b'>'), _, ..] = marks[closer + 1..] else {
            return None;
        };
        let up_to = |last: usize| Span::new(marks[first].0, marks[last].0 + 1);
        Some((up_to(closer), up_to(closers[closer + 3]?)))
    };
    (0..marks.len()).filter_map(rule).collect()
}
