//! Bison attaches an optional value to its letter, as in `-Wall` and `-gcalc.gv`, so that `-g calc.y`
//! has none. clap can tell those apart only by an `=`, which is put in here.

use std::ffi::OsString;

use super::warnings;

const WITHOUT_VALUE: [char; 7] = ['d', 'k', 'l', 't', 'u', 'v', 'y'];
const WITH_OPTIONAL_VALUE: [char; 5] = ['f', 'g', 'H', 'W', 'x'];

/// The arguments of a command that takes yacc's options, as clap must see them.
pub fn for_clap(words: Vec<OsString>) -> Vec<OsString> {
    let (mut words, mut rewritten) = (words.into_iter().peekable(), Vec::new());
    while let Some(word) = words.next_if(|word| word != "--") {
        // `-W error`, as rustc has it.
        let is_category =
            |next: &OsString| next.to_str().is_some_and(|it| warnings::parse(it).is_ok());
        let category = words.next_if(|next| word == "-W" && is_category(next));
        rewritten.push(match category {
            Some(category) => format!("-W={}", category.display()).into(),
            None => word
                .to_str()
                .and_then(with_equals)
                .map_or(word, OsString::from),
        });
    }
    rewritten.extend(words);
    rewritten
}

/// `-dW=all` for `-dWall`.
fn with_equals(word: &str) -> Option<String> {
    let rest = word.strip_prefix('-')?.trim_start_matches(WITHOUT_VALUE);
    let value = rest.strip_prefix(WITH_OPTIONAL_VALUE)?;
    let letters = word.strip_suffix(value)?;
    (!value.is_empty() && !value.starts_with('=')).then(|| format!("{letters}={value}"))
}
