//! A grammar whose names need escaping in every output format.

use super::Folder;

/// Tokens that mean something in HTML, SVG, DOT, Markdown, JSON or Rust, as a grammar spells them.
pub const AWKWARD_TOKENS: &[&str] = &[
    r#""</script><b id='b'>bold</b><!--""#,
    r#""]]> &amp; &lt; &#60;""#,
    r#""\" } a -> b [label=\"\\N\\l\\""#,
    r#""`a` *b* _c_ [d](e) ~~f~~ $ g$ \\|""#,
    r#""*/ /* \n // two  spaces""#,
    r#""a$b$c""#,
    r#""$x/$y $$z""#,
    "'|'",
    "'\"'",
    r"'\\'",
    "'<'",
];

/// A grammar that has each of them in a rule, a lookahead and a conflict.
pub fn awkward_grammar() -> Folder {
    let rules = AWKWARD_TOKENS
        .iter()
        .map(|token| format!("_s_ : _s_ {token} _s_ ;\n"));
    Folder::with(format!(
        "%left '|'\n%%\n{}_s_ : 'x' ;",
        String::from_iter(rules)
    ))
}
