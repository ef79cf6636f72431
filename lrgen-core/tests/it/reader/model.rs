//! What declarations, rules and references become.

use lrgen_core::grammar::{Computation, Grammar, Method, RuleId, Target};
use lrgen_core::index::Id;
use lrgen_core::reader::read;

use super::{faults, grammar, rules, type_of};

/// Each reference of the last action, as written and as bound.
fn references(text: &str) -> Vec<(&str, Target)> {
    let grammar = grammar(text);
    let references = &grammar.actions.last().unwrap().references;
    references
        .iter()
        .map(|it| (&text[it.span.range()], it.target))
        .collect()
}

fn precedence_names(grammar: &Grammar) -> Vec<&str> {
    let rules = grammar.rules.iter().skip(1);
    rules
        .map(|rule| {
            rule.precedence_token
                .map_or("-", |id| &grammar.tokens[id].name)
        })
        .collect()
}

#[test]
fn semicolons_are_optional_and_a_bar_goes_on_after_one() {
    assert_eq!(
        rules("%%\na : b 'x' b : 'y' ;; | c[label] c[own] : %empty |"),
        ["a: b 'x'", "b: 'y'", "b: c", "c: %empty", "c: %empty"]
    );
}

#[test]
fn a_literal_has_one_name() {
    assert_eq!(
        rules(
            r#"%% s : '\n' '\012' '\xA' '\u000a' '\u{a}' '\'' '\"' '"' '\\' 'é' '\303\251' '\1' "\x41" "A""#
        ),
        [r#"s: '\n' '\n' '\n' '\n' '\n' '\'' '"' '"' '\\' 'é' 'é' '\001' "A" "A""#]
    );
}

#[test]
fn a_rule_takes_the_precedence_of_prec_or_of_its_last_token() {
    let text =
        "%left '+' %precedence NEG %% e : e '+' e ')' | '-' e %prec NEG | e e | %prec '+' 'n'";
    assert_eq!(precedence_names(&grammar(text)), ["')'", "NEG", "-", "'+'"]);
    let text = format!("%no-default-prec {text}");
    assert_eq!(precedence_names(&grammar(&text)), ["-", "NEG", "-", "'+'"]);
}

#[test]
fn a_mid_rule_action_is_a_rule_before_its_holder() {
    let text = "%token <u8> N %% s : N <u16>{ 1 } { $<u32>$ = 2; } {} N { $<u64>4 } ;";
    assert_eq!(
        rules(text),
        [
            "$@1: %empty",
            "$@2: %empty",
            "$@3: %empty",
            "s: N $@1 $@2 $@3 N"
        ]
    );
    let grammar = grammar(text);
    assert_eq!(
        ["$@1", "$@2", "$@3"].map(|it| type_of(&grammar, it)),
        ["u16", "u32", "u64"]
    );
    assert_eq!(
        grammar.rules[RuleId::new(2)].context,
        grammar.rules[RuleId::new(4)].rhs[..2]
    );
    let shapes = grammar
        .actions
        .iter()
        .map(|it| (it.is_mid_rule, it.operands.len()));
    assert_eq!(
        shapes.collect::<Vec<_>>(),
        [(true, 1), (true, 2), (true, 3), (false, 5)]
    );
}

#[test]
fn a_rule_with_no_action_passes_on_its_first_value() {
    let grammar = grammar("%token <u8> N %type <u8> a %% s : a ; a : N ';' | ;");
    let kept = grammar
        .rules
        .iter()
        .map(|rule| match &rule.value.computation {
            Computation::Keep(kept, parts) => (*kept, parts.len()),
            other => panic!("{other:?}"),
        });
    assert_eq!(
        kept.collect::<Vec<_>>(),
        [(None, 1), (None, 1), (Some(0), 2), (None, 0)]
    );
}

#[test]
fn references_go_by_position_or_name() {
    use Target::{Operand, Outside, Own};
    let text = "%token a.b C %% s[out] : a.b C[c] {}[mid] C { $$ $1.0 $[a.b] $c.x, @mid $C @$ $out $0 $<u8>-1 }";
    let expected = [
        ("$$", Own),
        ("$1", Operand(0)),
        ("$[a.b]", Operand(0)),
        ("$c", Operand(1)),
        ("@mid", Operand(2)),
        ("$C", Operand(3)),
        ("@$", Own),
        ("$out", Own),
        ("$0", Outside),
        ("$<u8>-1", Outside),
    ];
    assert_eq!(references(text), expected);
}

#[test]
fn marks_in_strings_comments_and_patterns_are_no_references() {
    let text = r##"%token <u8> N %%
        s : N { let k @ 0..=255 = $1; /* not $7 */ let w = 3; format!("$1 @1 $$ {k:>w$}{}", '$');
                if let k@0..=9 | k @1 = r#"" $8"# { return @1 } } ;"##;
    assert_eq!(
        references(text),
        [("$1", Target::Operand(0)), ("@1", Target::Operand(0))]
    );
}

#[test]
fn a_macro_keeps_its_variables() {
    let text =
        "%token e f %% s : e f { macro_rules! m { ($e:expr) => { $crate::g($e, $f) } } m!(@go) }";
    let bound: Vec<_> = references(text)
        .into_iter()
        .filter(|it| it.1 != Target::Unknown)
        .collect();
    assert_eq!(bound, [("$f", Target::Operand(1))]);
}

#[test]
fn an_action_ends_where_rust_says() {
    for code in [
        r#"['}', '{', '\'', '"', '\\', '\u{7d}', '語'].len() + usize::from(b'}' == 125)"#,
        r#"let t: &'static str = "xy"; 'out: loop { break 'out t.len() + usize::from(t.contains('}')); }"#,
        "/* outer /* inner */ } still outer **/ 1 // don't stop at }\n + 2",
        r###"(r"\", br##"}"#}"##, c"}", "\"}\\", r#type, f::<'a, 'b>('{'))"###,
        "\"a\n}\"",
    ] {
        let grammar = grammar(&format!("/* data/*.txt */ %% s : 'a' {{{code}}} | 'b' ;"));
        assert_eq!(grammar.actions.first().unwrap().code.text, code);
        assert_eq!(grammar.rules.len(), 3);
    }
}

#[test]
fn any_rust_type_is_a_tag_a_field_or_a_result() {
    for written in [
        "::std::collections::BTreeMap<u8, Vec<Vec<u8>>>",
        "Box<dyn Iterator<Item = (u8, &'static str)>>",
        "Box<dyn Fn(u8) -> Option<u8> + 'static>",
        "<u8 as std::ops::Add>::Output",
        "[u8; 8 >> 1]",
        "A<{ 1 < 2 }, '>'>",
    ] {
        let grammar = grammar(&format!(
            "%union {{ a: u8, /* b: c, */ field: {written}, z: u8 }}
             %token <{written}> T <field> F %% s -> {written} : T F ;"
        ));
        assert_eq!(
            ["T", "F", "s"].map(|it| type_of(&grammar, it)),
            [written; 3]
        );
    }
}

#[test]
fn any_word_is_a_name() {
    let text = "%token Self self crate gen EOF Error %%
        type : match | fn.arg | fn-arg | fn_arg | _ ;
        match : Self ; fn.arg : self ; fn-arg : crate ; fn_arg : gen ; _ : EOF Error größe ; größe : ;";
    assert_eq!(grammar(text).nonterminals.len(), 8);
}

#[test]
fn settings_are_recorded() {
    let text = "%{ a %} %code { b } %code requires { c } %code top { d }
        %parse-param {x: u8} {y: u8} %param {z: u8} %expect 0x10 %expect-rr 2
        %define lr.type canonical-lr %define lr.keep-unreachable-states %define api.error.type { E }
        %token N %insert N { 0 } %% s : N ; %% e %% f";
    let Grammar {
        settings, actions, ..
    } = grammar(text);
    let texts = |codes: &[lrgen_core::grammar::UserCode]| {
        codes
            .iter()
            .map(|it| it.text.trim())
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(texts(&settings.prologue), "d|c|a|b");
    assert_eq!(texts(&settings.parameters), "x: u8|y: u8|z: u8");
    assert_eq!(settings.epilogue.as_ref().unwrap().text, " e %% f");
    assert_eq!(settings.expected.shift_reduce.unwrap().count, 16);
    assert_eq!(settings.expected.reduce_reduce.unwrap().count, 2);
    assert_eq!(settings.defines.method(), Method::Canonical);
    assert!(settings.defines.keep_unreachable_states);
    assert_eq!(settings.defines.error_type.as_ref().unwrap().text, "E");
    assert_eq!(actions[settings.insertions[0].1].code.text, " 0 ");
    assert_eq!(settings.rules_marker.start, text.find("%%").unwrap());
}

#[test]
fn each_start_symbol_has_a_rule() {
    let text = "%start b a %start b %% a : 'a'? ; b : 'b'+ ;";
    let grammar = grammar(text);
    let starts = grammar
        .starts
        .iter()
        .map(|it| (it.rule.index(), grammar.rule_text(it.rule)));
    let last = grammar.rules.len() - 1;
    assert_eq!(
        starts.collect::<Vec<_>>(),
        [(0, "$accept: b".into()), (last, "$accept: a".into())]
    );
}

#[test]
fn useless_rules_keep_their_numbers() {
    let text = "%token U1 U2 A U3 B %%
        s : first | stuck ; orphan : U2 last ; stuck : U3 stuck ; first : A last ; last : B ;";
    let grammar = read(text).grammar.unwrap();
    let useless = grammar.rules.entries().filter(|(_, rule)| rule.useless);
    assert_eq!(
        useless.map(|(id, _)| id.index()).collect::<Vec<_>>(),
        [2, 3, 4]
    );
}

#[test]
fn a_skipped_declaration_excuses_only_its_own_names() {
    assert_eq!(
        faults("%tokn A\n%%\ns : A B B ;"),
        [("unknown-directive", "%tokn"), ("undefined-symbol", "B")]
    );
}
