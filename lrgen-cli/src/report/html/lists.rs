//! Recognises a list in a recursive rule, so that a diagram can draw it as a loop.

use std::collections::HashSet;

use lrgen_core::grammar::Symbol;

pub type Alternative<'a> = &'a [Symbol];

/// `a: seed | a step`, or `a: seed | step a`, with any number of each.
pub struct List<'a> {
    pub seeds: Vec<Alternative<'a>>,
    pub steps: Vec<Alternative<'a>>,
    is_left_recursive: bool,
}

impl<'a> List<'a> {
    /// `None` if `lhs` recurses at both ends, as operators do, or nests on the right, as the body
    /// of a `while` does. A loop would be right for those too, but hard to read.
    pub fn of(lhs: Symbol, alternatives: &[Alternative<'a>]) -> Option<Self> {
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
    pub fn separators(&self) -> Option<Vec<Option<Symbol>>> {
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
