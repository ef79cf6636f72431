//! A derivation in a form that can be shown without its grammar.

use std::fmt;
use std::ops::Range;

use crate::phrase;

/// An input, with a labelled bracket around each part that a rule derives.
///
/// It prints on one line, as `[exp: exp '+' [exp: exp • '*' exp ] ]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BracketedInput {
    /// The symbols of the input, with [`DOT`](Self::DOT) at the conflict and `ε` for an empty rule.
    pub leaves: Vec<String>,
    /// In preorder: from left to right, and each bracket before those inside it.
    pub brackets: Vec<Bracket>,
}

/// A part of the input that one rule derives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bracket {
    /// The rule's left side. Rules that cover the same leaves share a bracket: `expr → term`.
    pub label: String,
    /// The positions of the leaves that it covers; never empty.
    pub leaves: Range<usize>,
    /// How many brackets lie around it.
    pub depth: usize,
}

impl BracketedInput {
    /// The leaf that marks where the parser must choose.
    pub const DOT: &'static str = "•";
}

impl fmt::Display for BracketedInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut closings = vec![0; self.leaves.len()];
        for bracket in &self.brackets {
            closings[bracket.leaves.end - 1] += 1;
        }
        let (mut words, mut brackets) = (Vec::new(), self.brackets.iter().peekable());
        for (position, leaf) in self.leaves.iter().enumerate() {
            while let Some(bracket) = brackets.next_if(|it| it.leaves.start == position) {
                words.push(format!("[{}:", bracket.label));
            }
            words.push(leaf.clone());
            words.resize(words.len() + closings[position], "]".to_owned());
        }
        f.write_str(&phrase::sequence(&words, String::as_str))
    }
}
