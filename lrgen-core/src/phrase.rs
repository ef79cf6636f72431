//! Counts and lists in English, for messages. Long lists are cut, so that a message stays short.

/// How many members of a list are named.
const MEMBERS_SHOWN: usize = 6;
/// How many words of a sequence are shown.
const WORDS_SHOWN: usize = 40;

/// `1 state`, `2 states`.
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b and c`, with `conjunction` in place of `and`. A long list ends in `and 12 more`.
pub(crate) fn list(members: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    list_with(&Vec::from_iter(members), conjunction, String::clone)
}

/// A [`list`] that calls `spell` only for the members that it shows.
pub(crate) fn list_with<T>(
    members: &[T],
    conjunction: &str,
    spell: impl Fn(&T) -> String,
) -> String {
    // "and 1 more" would be no shorter than the member that it hides.
    let shown = match members.len() > MEMBERS_SHOWN + 1 {
        true => MEMBERS_SHOWN,
        false => members.len(),
    };
    let mut texts: Vec<String> = members[..shown].iter().map(spell).collect();
    if shown < members.len() {
        texts.push(format!("{} more", members.len() - shown));
    }
    let last = texts.pop().unwrap_or_default();
    match texts.is_empty() {
        true => last,
        false => format!("{} {conjunction} {last}", texts.join(", ")),
    }
}

/// Joins `items` with spaces, and puts `…` for the middle of a long sequence. Calls `spell` only for
/// the items that it shows.
pub fn sequence<'a, T>(items: &'a [T], spell: impl Fn(&'a T) -> &'a str) -> String {
    let join = |items: &'a [T]| Vec::from_iter(items.iter().map(&spell)).join(" ");
    if items.len() <= WORDS_SHOWN {
        return join(items);
    }
    let half = WORDS_SHOWN / 2;
    let (head, tail) = (&items[..half], &items[items.len() - half..]);
    format!("{} … {}", join(head), join(tail))
}
