//! Random patterns, and a scanner that tries each of them at each place and shares no code with lrgen.

use std::fmt::{self, Write};

use fastrand::Rng;

/// Neighbours, both ends of ASCII, and every length of UTF-8.
pub const ALPHABET: [char; 10] = ['\0', 'a', 'b', 'c', 'd', '\x7f', '\u{80}', 'é', '語', '🦀'];

#[derive(Clone)]
pub enum Regex {
    /// Inclusive ranges, and whether it matches what is outside them instead.
    Class(Vec<(char, char)>, bool),
    Both(Box<Regex>, Box<Regex>),
    Either(Box<Regex>, Box<Regex>),
    Repeat {
        body: Box<Regex>,
        min: usize,
        max: Option<usize>,
        is_lazy: bool,
    },
}

/// A character of the alphabet, most often one of three.
pub fn letter(random: &mut Rng) -> char {
    let common = random.usize(..4) > 0;
    ALPHABET[random.usize(if common { 1..4 } else { 0..ALPHABET.len() })]
}

impl Regex {
    pub fn literal(text: &str) -> Self {
        let letters = text.chars().map(|c| Self::Class(vec![(c, c)], false));
        letters
            .reduce(|a, b| Self::Both(a.into(), b.into()))
            .unwrap()
    }

    /// A pattern that does not match the empty string.
    pub fn random(random: &mut Rng) -> Self {
        let is_lazy = random.usize(..6) == 0;
        let mut tries = std::iter::repeat_with(|| Self::grow(random, 4, is_lazy));
        tries.find(|regex| !regex.is_nullable()).unwrap()
    }

    fn grow(random: &mut Rng, depth: usize, may_be_lazy: bool) -> Self {
        let choice = random.usize(if depth == 0 { 0..2 } else { 0..10 });
        let mut part = || Box::new(Self::grow(random, depth - 1, may_be_lazy));
        match choice {
            0 => Self::literal(&letter(random).to_string()),
            1 => {
                let range = |_| [letter(random), letter(random)];
                let ranges = [(); 2].map(range).map(|[a, b]| (a.min(b), a.max(b)));
                Self::Class(
                    ranges[..random.usize(1..=2)].to_vec(),
                    random.usize(..3) == 0,
                )
            }
            2..6 => Self::Both(part(), part()),
            6 => Self::Either(part(), part()),
            _ => {
                let body = part();
                // Engines disagree on what a loop prefers once its body has matched nothing.
                if may_be_lazy && body.is_nullable() {
                    return *body;
                }
                let min = random.usize(..3) * random.usize(..2);
                let max = (random.usize(..3) == 0).then(|| min + random.usize(1..3));
                let is_lazy = may_be_lazy && random.bool();
                Self::Repeat {
                    body,
                    min,
                    max,
                    is_lazy,
                }
            }
        }
    }

    fn is_nullable(&self) -> bool {
        !self.ends(&[], 0).is_empty()
    }

    fn is_lazy(&self) -> bool {
        match self {
            Self::Class(..) => false,
            Self::Both(a, b) | Self::Either(a, b) => a.is_lazy() || b.is_lazy(),
            Self::Repeat { body, is_lazy, .. } => *is_lazy || body.is_lazy(),
        }
    }

    /// Where its match from `at` ends: the longest, or for a lazy pattern the first found.
    fn end(&self, text: &[char], at: usize) -> Option<usize> {
        let mut ends = self.ends(text, at).into_iter();
        if self.is_lazy() {
            ends.next()
        } else {
            ends.max()
        }
    }

    /// Where each match from `at` ends, in the order in which backtracking finds them.
    fn ends(&self, text: &[char], at: usize) -> Vec<usize> {
        let mut ends = Vec::new();
        match self {
            Self::Class(ranges, is_negated) => {
                let holds = |c| ranges.iter().any(|&(a, b)| a <= c && c <= b) != *is_negated;
                return Vec::from_iter(text.get(at).filter(|&&c| holds(c)).map(|_| at + 1));
            }
            Self::Both(a, b) => {
                ends.extend(a.ends(text, at).iter().flat_map(|&at| b.ends(text, at)))
            }
            Self::Either(a, b) => ends = [a.ends(text, at), b.ends(text, at)].concat(),
            Self::Repeat { .. } => {
                self.repeat(text, at, 0, &mut vec![0; text.len() + 1], &mut ends)
            }
        }
        if ends.len() > 1 {
            let mut seen = vec![false; text.len() + 1];
            ends.retain(|&end| !std::mem::replace(&mut seen[end], true));
        }
        ends
    }

    fn repeat(
        &self,
        text: &[char],
        at: usize,
        count: usize,
        tried: &mut [u8],
        ends: &mut Vec<usize>,
    ) {
        let Self::Repeat {
            body,
            min,
            max,
            is_lazy,
        } = self
        else {
            return;
        };
        let count_bit = 1 << count.min(max.unwrap_or(*min));
        if tried[at] & count_bit != 0 {
            return;
        }
        tried[at] |= count_bit;
        ends.extend((*is_lazy && count >= *min).then_some(at));
        if Some(count) != *max {
            for next in body.ends(text, at) {
                self.repeat(text, next, count + 1, tried, ends);
            }
        }
        ends.extend((count >= *min).then_some(at));
    }

    /// Appends a text that it is likely to match.
    pub fn sample(&self, random: &mut Rng, text: &mut String) {
        match self {
            Self::Class(..) => {
                let mut letters = (0..20).map(|_| letter(random));
                text.extend(letters.find(|&c| self.end(&[c], 0).is_some()));
            }
            Self::Both(a, b) => [a, b].iter().for_each(|part| part.sample(random, text)),
            Self::Either(a, b) => [a, b][random.usize(..2)].sample(random, text),
            Self::Repeat { body, min, max, .. } => {
                let most = if text.len() < 50 { 24 } else { 2 };
                for _ in 0..random.usize(*min..=max.unwrap_or(most)) {
                    body.sample(random, text);
                }
            }
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(ranges, is_negated) => {
                f.write_str(if *is_negated { "[^" } else { "[" })?;
                for (first, last) in ranges {
                    write!(f, "{}-{}", first.escape_unicode(), last.escape_unicode())?;
                }
                f.write_char(']')
            }
            Self::Both(a, b) => write!(f, "{a}{b}"),
            Self::Either(a, b) => write!(f, "({a}|{b})"),
            Self::Repeat {
                body,
                min,
                max,
                is_lazy,
            } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(
                    f,
                    "({body}){{{min},{max}}}{}",
                    if *is_lazy { "?" } else { "" }
                )
            }
        }
    }
}

/// The pattern of the token `T<index>`, or of skipped text.
pub struct Pattern {
    pub regex: Regex,
    /// Its text, if it is declared as a string.
    pub literal: Option<String>,
    pub is_skipped: bool,
    /// Whether it is active in `initial`, and in `other`.
    pub modes: [bool; 2],
    /// `%push(other)`, `%pop`, `%switch(other)` or nothing.
    pub switch: &'static str,
}

/// For each token and error in `text`: its name or `?`, its bytes, and `;`.
pub fn scan(patterns: &[Pattern], text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let offsets: Vec<usize> = text
        .char_indices()
        .map(|it| it.0)
        .chain([text.len()])
        .collect();
    let (mut at, mut mode, mut suspended, mut items) = (0, 0, Vec::new(), String::new());
    while at < chars.len() {
        let best = best_match(patterns, mode, &chars, at);
        let end = best.map_or(at + 1, |(end, _)| end);
        let span = offsets[at]..offsets[end];
        at = end;
        let Some((_, index)) = best else {
            write!(items, "? {span:?}; ").unwrap();
            continue;
        };
        if !patterns[index].is_skipped {
            write!(items, "T{index} {span:?}; ").unwrap();
        }
        match patterns[index].switch {
            "" => {}
            "%pop" => mode = suspended.pop().map_or(mode, |(mode, _)| mode),
            "%push(other)" => suspended.push((std::mem::replace(&mut mode, 1), span)),
            _ => mode = 1,
        }
    }
    items.extend(
        suspended
            .last()
            .map(|(_, opener)| format!("? {opener:?}; ")),
    );
    items
}

/// The end and the index of the pattern that wins at `at`.
fn best_match(
    patterns: &[Pattern],
    mode: usize,
    text: &[char],
    at: usize,
) -> Option<(usize, usize)> {
    let active = patterns.iter().enumerate().filter(|(_, it)| it.modes[mode]);
    let matches = active.filter_map(|(index, it)| Some((it.regex.end(text, at)?, index)));
    // Of equals, the last is taken for the greatest.
    matches
        .rev()
        .max_by_key(|&(end, index)| (end, patterns[index].literal.is_some()))
}
