//! Every way to write each token in an input that consists of names.

use std::collections::HashMap;

use crate::grammar::{Grammar, TokenId};

pub(super) struct Spellings {
    tokens: HashMap<String, TokenId>,
    /// The quoted ones that hold white space, the longest first.
    spaced: Vec<String>,
}

impl Spellings {
    /// Where spellings clash, a name beats a literal's text, and that beats an alias.
    pub(super) fn new(grammar: &Grammar, printed: fn(&str) -> String) -> Self {
        let mut tokens = HashMap::new();
        let mut add = |spelling: String, token| _ = tokens.entry(spelling).or_insert(token);
        let all = (grammar.tokens.entries()).filter(|&(id, _)| id != TokenId::ERROR);
        for (id, token) in all.clone() {
            add(token.name.clone(), id);
            add(printed(&token.name), id);
        }
        let literals = (all.clone()).filter_map(|(id, token)| Some((id, token.literal.as_ref()?)));
        let aliases = all.filter_map(|(id, token)| Some((id, token.alias.as_ref()?)));
        for (id, text) in literals.chain(aliases) {
            for spelling in [text.clone(), format!("{text:?}"), format!("'{text}'")] {
                add(spelling, id);
            }
        }
        add("$".to_owned(), TokenId::END);
        let is_spaced =
            |it: &&String| it.starts_with(['"', '\'']) && it.contains(char::is_whitespace);
        let mut spaced: Vec<String> = tokens.keys().filter(is_spaced).cloned().collect();
        spaced.sort_by_key(|spelling| std::cmp::Reverse(spelling.len()));
        Self { tokens, spaced }
    }

    pub(super) fn token(&self, word: &str) -> Option<TokenId> {
        self.tokens.get(word).copied()
    }

    /// What `text` starts with: a quoted spelling, or else all up to the first white space.
    pub(super) fn first_word<'t>(&self, text: &'t str) -> &'t str {
        let fits = |spelling: &&String| {
            let rest = text.strip_prefix(spelling.as_str());
            rest.is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
        };
        let length = match self.spaced.iter().find(fits) {
            Some(spelling) => spelling.len(),
            None => text.find(char::is_whitespace).unwrap_or(text.len()),
        };
        &text[..length]
    }
}
