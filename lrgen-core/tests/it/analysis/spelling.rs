//! Messages name rules and symbols as the user wrote them.

use lrgen_core::grammar::Method;
use lrgen_core::reader::read;

use super::Case;

/// The messages and notes of all that is said of a grammar.
fn said(text: &str) -> String {
    let mut diagnostics = read(text).diagnostics;
    if diagnostics.is_empty() {
        diagnostics = Case::new(text).judge(Method::Lalr);
    }
    let lines = diagnostics
        .into_iter()
        .flat_map(|it| [vec![it.message], it.notes].concat());
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn each_message_leads_back_to_what_was_written() {
    for (text, wanted) in [
        (
            "%% s : 'i' s ('e' s)? | 'a'",
            "reducing `s: 'i' s ('e' s)?` (as `'i' s`)",
        ),
        (
            "%% e : e op e | 'n' ; %inline op : '+'",
            "reducing `e: e op e` (as `e '+' e`)",
        ),
        (
            "%% s : 'a'? 'a'?",
            "never reduces `s: 'a'? 'a'?` (as `'a'`)",
        ),
        (
            "%% s : 'a' b? ; b : b 'b'",
            "rule `s: 'a' b?` (as `'a' b`) is useless",
        ),
        (
            "%% s : 'a' | {} b ; b : b 'b'",
            "rule `s: {…} b` is useless",
        ),
        (
            "%% s : separated('n', ',') ',' ';'",
            "`separated1('n', ',')` stands for one or more items of `separated('n', ',')`",
        ),
        (
            "%% s : trailing('a'*, ','?)",
            "`trailing('a'*, ','?)` repeats something",
        ),
        (
            "%start s %% a : %empty ; s : l ; l : l a | 'x'",
            "reduce `a: %empty` and `l: l a` for ever when the end of input comes next",
        ),
    ] {
        let said = said(text);
        assert!(said.contains(wanted), "{text}\n{said}");
    }
}

#[test]
fn a_list_that_the_user_wrote_needs_no_note() {
    let said = said("%% s : separated1('n', ',') separated1(',', 'n')");
    assert!(
        said.contains("separated1(") && !said.contains("stands for"),
        "{said}"
    );
}
