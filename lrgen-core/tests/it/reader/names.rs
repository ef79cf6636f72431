//! Aliases, predefined tokens and parameters: several names for one symbol, or one for several.

use lrgen_core::grammar::{Associativity, TokenId};
use lrgen_core::reader::read;

use super::{faults, grammar, rules, token};

#[test]
fn an_alias_is_its_token_even_before_it_is_declared() {
    let text = r#"%left "+" %token PLUS 300 "+" NUM _("number") %% e : e "+" e | "number" "other""#;
    assert_eq!(rules(text), ["e: e PLUS e", r#"e: NUM "other""#]);
    let grammar = grammar(text);
    assert_eq!(
        token(&grammar, "PLUS").precedence.unwrap().associativity,
        Associativity::Left
    );
    assert_eq!(token(&grammar, "NUM").alias.as_deref(), Some("number"));
    assert_eq!(
        token(&grammar, "\"other\"").literal.as_deref(),
        Some("other")
    );
}

#[test]
fn a_token_numbered_zero_is_the_end() {
    for declarations in [
        r#"%token EOF 0 "end of file""#,
        r#"%left "end of file" 0 %token EOF "end of file""#,
        r#"%token YYEOF "end of file" EOF 0"#,
    ] {
        let text = format!(r#"{declarations} %% s : 'a' EOF | 'b' "end of file" | 'c' YYEOF"#);
        assert_eq!(rules(&text), ["s: 'a' $end", "s: 'b' $end", "s: 'c' $end"]);
        assert_eq!(grammar(&text).display_name(TokenId::END), "end of file");
    }
}

#[test]
fn as_in_bison_error_takes_no_alias() {
    for name in ["error", "YYerror"] {
        let text = format!(r#"%token {name} "b" %% s : "b" {name}"#);
        assert_eq!(faults(&text), [("duplicate-alias", r#""b""#)]);
        let grammar = read(&text).grammar.unwrap();
        let names: Vec<_> = grammar.tokens.iter().map(|token| &token.name).collect();
        assert_eq!(names, ["$end", "error", r#""b""#]);
    }
}

#[test]
fn no_mention_makes_a_predefined_token_anew() {
    for (name, meaning) in [("error", "error"), ("YYerror", "error"), ("YYEOF", "$end")] {
        for frame in [
            "%% s : 'a' #",
            "%token # %% s : 'a' #",
            "%left # %% s : 'a' #",
            "%type <u8> # %% s : 'a' #",
            "%% s : 'a' # %prec #",
        ] {
            let text = frame.replace('#', name);
            assert_eq!(rules(&text), [format!("s: 'a' {meaning}")]);
            assert_eq!(grammar(&text).tokens.len(), 3, "{text}");
        }
        for rule in [format!("{name} : 'b'"), format!("{name}(X) : X")] {
            assert_eq!(
                faults(&format!("%% s : 'a' ; {rule}")),
                [("rule-for-token", name)]
            );
        }
    }
}

#[test]
fn a_literal_is_neither_a_parameter_nor_a_rule() {
    let grammar = grammar("%% s : f('a') ; f(X) : X %prec 'X' ;");
    let prec = grammar.rules.last().unwrap().precedence_token.unwrap();
    assert_eq!(grammar.tokens[prec].name, "'X'");
    assert_eq!(
        faults("%inline 'f' %% s : f('a') ; f(X) : X ;"),
        [("expected-nonterminal", "'f'")]
    );
}

#[test]
fn a_parameter_hides_a_predefined_token() {
    assert_eq!(
        rules("%% s : f('a', 'b') error ; f(error, YYEOF) : error YYEOF ;"),
        ["s: f('a', 'b') error", "f('a', 'b'): 'a' 'b'"]
    );
}
