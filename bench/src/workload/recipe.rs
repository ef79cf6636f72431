//! Seeded source text from a weighted grammar.
//!
//! Each line of a recipe is a name, a weight, and the words that the name may stand for. A word is
//! `<name>`, a line break `↵`, or a lexeme, in which `#` is a digit, `@` is one of the `<word>`s and
//! `␣` is a space. Where the nesting gets deep, a name's first line is taken, so that one must end.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::TOKENS;

const DEEP: usize = 24;
const LINE_BREAK: &str = "↵";

pub struct Recipe {
    choices: BTreeMap<&'static str, Vec<(u32, Vec<&'static str>)>>,
}

impl Recipe {
    pub fn json() -> Self {
        Self::new(include_str!("../../workloads/json.recipe"))
    }

    pub fn c() -> Self {
        Self::new(include_str!("../../workloads/c.recipe"))
    }

    fn new(text: &'static str) -> Self {
        let mut choices = BTreeMap::<_, Vec<_>>::new();
        for line in text.lines().filter(|line| !line.starts_with("//")) {
            let mut words = line.split_whitespace();
            if let (Some(name), Some(weight)) = (words.next(), words.next()) {
                let weight = weight
                    .parse()
                    .expect("a recipe's second column is a weight");
                choices
                    .entry(name)
                    .or_default()
                    .push((weight, words.collect()));
            }
        }
        let words = include_str!("../../workloads/words.txt").split_whitespace();
        choices.insert("<word>", words.map(|word| (1, vec![word])).collect());
        Self { choices }
    }

    /// The lexemes of [`text`](Self::text), less its comments.
    pub fn tokens(&self) -> Vec<String> {
        let mut lexemes = self.lexemes();
        lexemes.retain(|lexeme| {
            ![LINE_BREAK, "/*", "//"]
                .iter()
                .any(|&start| lexeme.starts_with(start))
        });
        lexemes
    }

    /// Text that is spaced and indented as people write it.
    pub fn text(&self) -> String {
        let (mut text, mut depth) = (String::new(), 0);
        for lexeme in self.lexemes() {
            depth -= usize::from(lexeme == "}");
            if lexeme == LINE_BREAK {
                text.push('\n');
                continue;
            }
            let hugs = [",", ";", ":", ")", "]", ".", "->", "++"].contains(&&*lexeme)
                || ["(", "[", ".", "->", "!"]
                    .iter()
                    .any(|&end| text.ends_with(end));
            if text.ends_with('\n') {
                text += &"  ".repeat(depth);
            } else if !hugs {
                text.push(' ');
            }
            text += &lexeme;
            depth += usize::from(lexeme == "{");
        }
        text
    }

    /// `<first>`, then `<more>` until there are enough tokens, then `<last>`.
    fn lexemes(&self) -> Vec<String> {
        // Line breaks and comments are about an eighth of the lexemes.
        let count = TOKENS + TOKENS / 7;
        let (mut rng, mut lexemes) = (Rng::with_seed(1), Vec::new());
        self.expand("<first>", 0, &mut rng, &mut lexemes);
        while lexemes.len() < count {
            self.expand("<more>", 0, &mut rng, &mut lexemes);
        }
        self.expand("<last>", 0, &mut rng, &mut lexemes);
        lexemes
    }

    fn expand(&self, word: &str, depth: usize, rng: &mut Rng, lexemes: &mut Vec<String>) {
        if !self.choices.contains_key(word) {
            return lexemes.push(self.fill(word, rng));
        }
        let words = if depth < DEEP {
            self.choose(word, rng)
        } else {
            &self.choices[word][0].1
        };
        for word in words {
            self.expand(word, depth + 1, rng, lexemes);
        }
    }

    fn choose(&self, name: &str, rng: &mut Rng) -> &[&'static str] {
        let choices = &self.choices[name];
        let mut ticket = rng.u32(..choices.iter().map(|(weight, _)| weight).sum::<u32>());
        for (weight, words) in choices {
            match ticket.checked_sub(*weight) {
                Some(rest) => ticket = rest,
                None => return words,
            }
        }
        unreachable!("the ticket is below the sum of the weights")
    }

    fn fill(&self, pattern: &str, rng: &mut Rng) -> String {
        let mut lexeme = String::new();
        for character in pattern.chars() {
            match character {
                '#' => lexeme.push(rng.char('1'..='9')),
                '@' => lexeme.push_str(self.choose("<word>", rng)[0]),
                '␣' => lexeme.push(' '),
                _ => lexeme.push(character),
            }
        }
        lexeme
    }
}
