//! Random grammars that both lrgen and Bison read.
//!
//! Invariant: the start symbol derives a sentence. Anything else may happen: conflicts, cycles,
//! unused tokens, and rules that cannot be reached.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use fastrand::Rng;

/// The sizes and habits of a [`RandomGrammar`]. Each chance lies between 0 and 1.
#[derive(Clone, Debug)]
pub struct Shape {
    /// How many tokens there are.
    pub tokens: RangeInclusive<usize>,
    /// How many nonterminals there are.
    pub nonterminals: RangeInclusive<usize>,
    /// How many rules each nonterminal has.
    pub alternatives: RangeInclusive<usize>,
    /// How long a rule is, unless it is empty.
    pub length: RangeInclusive<usize>,
    /// The chance that a symbol of a rule is a token.
    pub token_chance: f64,
    /// The chance that a rule is empty.
    pub empty_chance: f64,
    /// The chance that a token has a precedence.
    pub precedence_chance: f64,
    /// The chance that a rule has `%prec`.
    pub prec_chance: f64,
    /// The chance that a nonterminal has one more rule, with `error` in it.
    pub error_chance: f64,
    /// The chance that a nonterminal's first rule may recurse, which can leave it barren.
    pub barren_chance: f64,
}

/// Small grammars with empty rules and precedence, and without `error`.
impl Default for Shape {
    fn default() -> Self {
        Self {
            tokens: 2..=6,
            nonterminals: 2..=6,
            alternatives: 1..=4,
            length: 1..=4,
            token_chance: 0.55,
            empty_chance: 0.12,
            precedence_chance: 0.6,
            prec_chance: 0.15,
            error_chance: 0.0,
            barren_chance: 0.05,
        }
    }
}

/// One alternative of a [`RandomGrammar`].
#[derive(Clone, Debug)]
pub struct RandomRule {
    /// The left side.
    pub lhs: String,
    /// The right side.
    pub rhs: Vec<String>,
    /// The token after `%prec`.
    pub prec: Option<String>,
}

/// A grammar over the tokens `T0`, `T1`, ... and the nonterminals `n0` (the start), `n1`, ...
///
/// It prints as yacc text with no actions.
#[derive(Clone, Debug)]
pub struct RandomGrammar {
    /// The tokens' names.
    pub tokens: Vec<String>,
    /// The nonterminals' names.
    pub nonterminals: Vec<String>,
    /// Each precedence declaration, such as `%left`, with its tokens, from the loosest.
    pub levels: Vec<(&'static str, Vec<String>)>,
    /// The rules; the one at index `i` is rule `i + 1`.
    pub rules: Vec<RandomRule>,
}

impl RandomGrammar {
    /// The grammar that `seed` stands for.
    pub fn new(seed: u64, shape: &Shape) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let names = |prefix: &str, count| (0..count).map(|n| format!("{prefix}{n}")).collect();
        let mut grammar = Self {
            tokens: names("T", rng.usize(shape.tokens.clone())),
            nonterminals: names("n", rng.usize(shape.nonterminals.clone())),
            levels: Vec::new(),
            rules: Vec::new(),
        };
        grammar.add_levels(rng, shape);
        let mut is_productive = vec![true; grammar.nonterminals.len()];
        for lhs in &mut is_productive[1..] {
            *lhs = rng.f64() >= shape.barren_chance;
        }
        for lhs in 0..grammar.nonterminals.len() {
            grammar.add_rules(rng, shape, lhs, &is_productive);
        }
        grammar
    }

    /// The yacc text, with more `declarations` and with `action(number, rule)` after each rule.
    pub fn text_with(
        &self,
        declarations: &str,
        mut action: impl FnMut(usize, &RandomRule) -> String,
    ) -> String {
        let mut text = format!("%token {}\n", self.tokens.join(" "));
        for (directive, tokens) in &self.levels {
            _ = writeln!(text, "{directive} {}", tokens.join(" "));
        }
        _ = writeln!(text, "{declarations}\n%%");
        for (index, rule) in self.rules.iter().enumerate() {
            let body = match rule.rhs.is_empty() {
                true => "%empty".to_owned(),
                false => rule.rhs.join(" "),
            };
            let prec = (rule.prec.as_ref()).map_or(String::new(), |name| format!(" %prec {name}"));
            let action = action(index + 1, rule);
            _ = writeln!(text, "{} : {body}{prec} {action};", rule.lhs);
        }
        text
    }

    fn add_levels(&mut self, rng: &mut Rng, shape: &Shape) {
        const DIRECTIVES: [&str; 6] = [
            "%left",
            "%left",
            "%right",
            "%right",
            "%nonassoc",
            "%precedence",
        ];
        let mut tokens = self.tokens.clone();
        rng.shuffle(&mut tokens);
        tokens.retain(|_| rng.f64() < shape.precedence_chance);
        for token in tokens {
            match self.levels.last_mut() {
                Some((_, level)) if rng.f64() < 0.3 => level.push(token),
                _ => (self.levels).push((DIRECTIVES[rng.usize(..DIRECTIVES.len())], vec![token])),
            }
        }
    }

    fn add_rules(&mut self, rng: &mut Rng, shape: &Shape, lhs: usize, is_productive: &[bool]) {
        let all: Vec<usize> = (0..self.nonterminals.len()).collect();
        // A first rule that uses only later productive nonterminals makes its own productive.
        let mut grounded = all[lhs + 1..].to_vec();
        grounded.retain(|&later| is_productive[later]);
        let mut bodies = Vec::new();
        for alternative in 0..rng.usize(shape.alternatives.clone()).max(1) {
            let is_grounded = alternative == 0 && is_productive[lhs];
            bodies.push(self.body(rng, shape, if is_grounded { &grounded } else { &all }));
        }
        if rng.f64() < shape.error_chance {
            let mut body = self.body(rng, shape, &all);
            body.truncate(2);
            body.insert(rng.usize(..=body.len()), "error".to_owned());
            bodies.push(body);
        }
        rng.shuffle(&mut bodies);
        for rhs in bodies {
            let ranked = self.levels.iter().flat_map(|(_, tokens)| tokens);
            let prec = rng.choice(ranked.collect::<Vec<_>>()).cloned();
            self.rules.push(RandomRule {
                lhs: self.nonterminals[lhs].clone(),
                rhs,
                prec: prec.filter(|_| rng.f64() < shape.prec_chance),
            });
        }
    }

    fn body(&self, rng: &mut Rng, shape: &Shape, nonterminals: &[usize]) -> Vec<String> {
        if rng.f64() < shape.empty_chance {
            return Vec::new();
        }
        let symbol = |rng: &mut Rng| match rng.choice(nonterminals) {
            Some(&chosen) if rng.f64() >= shape.token_chance => self.nonterminals[chosen].clone(),
            _ => self.tokens[rng.usize(..self.tokens.len())].clone(),
        };
        let length = rng.usize(shape.length.clone());
        (0..length).map(|_| symbol(rng)).collect()
    }
}

impl fmt::Display for RandomGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text_with("", |_, _| String::new()))
    }
}
