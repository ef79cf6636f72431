use crate::ebnf::{Ebnf, Form, Symbol, Yield};
use crate::grammar::{Computation, Grammar, ListKind};
use crate::reader::read;

fn lowered(text: &str) -> (Ebnf, Grammar) {
    let reading = read(text);
    let both = reading.ebnf.zip(reading.grammar);
    both.unwrap_or_else(|| panic!("{:#?}", reading.diagnostics))
}

/// Each definition on a line, with what it is made of.
fn outline(ebnf: &Ebnf, grammar: &Grammar) -> Vec<String> {
    let name = |symbol: &Symbol| match *symbol {
        Symbol::Token(id) => grammar.tokens[id].name.as_str(),
        Symbol::Nonterminal(id) => ebnf.definitions[id].name.as_str(),
    };
    let mut lines = Vec::new();
    for definition in &ebnf.definitions {
        let rows = definition.alternatives.iter().map(|&id| {
            let elements = ebnf.alternatives[id].elements.iter();
            Vec::from_iter(elements.map(|it| name(&it.symbol))).join(" ")
        });
        let rows = Vec::from_iter(rows).join(" | ");
        let body = match &definition.form {
            Form::Rule | Form::Group => rows,
            Form::Instance {
                template,
                arguments,
            } => {
                let arguments = Vec::from_iter(arguments.iter().map(name)).join(" ");
                format!("{template} of {arguments}: {rows}")
            }
            Form::Optional(item) => format!("optional {}", name(item)),
            Form::ZeroOrMore(item) => format!("any {}", name(item)),
            Form::OneOrMore(item) => format!("some {}", name(item)),
            Form::Separated {
                kind,
                item,
                separator,
            } => format!("{kind:?} {} by {}", name(item), name(separator)),
            form @ (Form::MidRule | Form::Undefined) => format!("{form:?}"),
        };
        lines.push(format!("{} = {body}", definition.name));
    }
    lines
}

#[test]
fn ebnf_keeps_the_sugar_that_the_grammar_has_written_out() {
    let (ebnf, grammar) = lowered(
        "%token A B %%
        s : A? (A op | B)* | both(B+) {} trailing(A, ',') | B A? ;
        %inline op : '+' | '-' ;
        both(X) : X ';' X ;",
    );
    let expected = [
        "s = A? (A op | B)* | both(B+) $@1 trailing(A, ',') | B A?",
        "op = '+' | '-'",
        "A? = optional A",
        "(A op | B) = A op | B",
        "(A op | B)* = any (A op | B)",
        "B+ = some B",
        "both(B+) = both of B+: B+ ';' B+",
        "$@1 = MidRule",
        "trailing(A, ',') = Trailing A by ','",
        "separated1(A, ',') = Separated1 A by ','",
    ];
    assert_eq!(outline(&ebnf, &grammar), expected);
    for inlined in ["op", "A?", "(A op | B)"] {
        assert_eq!(grammar.nonterminal_named(inlined), None);
    }
    for nonterminal in grammar.nonterminals.iter().skip(1) {
        let definition = &ebnf.definitions[nonterminal.definition.unwrap()];
        assert_eq!(definition.name, nonterminal.name);
    }
}

#[test]
fn ebnf_has_the_actions_of_the_grammar_and_the_places_of_the_file() {
    let text = "%token <u8> N %% s -> u8 : N? { early() } (N ',' N) { late($3) } ;";
    let (ebnf, grammar) = lowered(text);
    let value_of = |name: &str| {
        let definition = ebnf.definitions.iter().find(|it| it.name == name).unwrap();
        &ebnf.alternatives[definition.alternatives[0]]
    };
    let (alternative, group) = (value_of("s"), value_of("(N ',' N)"));
    let places = alternative.elements.iter().map(|it| &text[it.span.range()]);
    assert_eq!(Vec::from_iter(places), ["N?", "{ early() }", "(N ',' N)"]);
    assert!(matches!(&group.value, Yield::Tuple(positions) if positions == &[0, 2]));

    let (Some(early), &Yield::Action(late)) = (alternative.elements[1].action, &alternative.value)
    else {
        panic!("{alternative:?} lacks an action");
    };
    assert_eq!(grammar.actions[early].code.text.trim(), "early()");
    assert_eq!(grammar.actions[late].code.text.trim(), "late($3)");
    let computations = grammar.rules.iter().map(|rule| &rule.value.computation);
    let runs = computations.filter(|it| matches!(it, Computation::Action(id, _) if *id == late));
    assert_eq!(runs.count(), 2, "once with `N`, and once without");
}

#[test]
fn only_a_separated1_that_the_user_did_not_write_first_is_implied() {
    let (_, grammar) = lowered(
        "%token A B %% s : A? separated(A, ',') | separated1(B, ',') ';' trailing(B, ',') ;",
    );
    let named = |name| grammar.nonterminal_named(name).unwrap();
    let implied = &grammar.nonterminals[named("separated1(A, ',')")];
    assert_eq!(implied.implied_by, Some(named("separated(A, ',')")));
    assert_eq!(implied.list_kind, Some(ListKind::Separated1));
    let written = &grammar.nonterminals[named("separated1(B, ',')")];
    assert_eq!(written.implied_by, None);
}

#[test]
fn messages_quote_types_and_references_alike_with_either_line_end() {
    let text = "%token <Vec<\nu8>> A\n%token <u8> B\n%%\ns -> u8 : (A | B) { $<Box<\nu8>>2; $1 } ;";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let [group, reference] = &read(&text).diagnostics[..] else {
            panic!("{:#?}", read(&text).diagnostics);
        };
        assert_eq!(group.labels[1].message, "this is `Vec<\nu8>`");
        assert!(reference.message.starts_with("`$<Box<\nu8>>2` is out of"));
    }
}

#[test]
fn a_parameterised_rule_is_not_called_unused_if_an_error_hid_its_use() {
    let reading = read("%%\ns : { two('a')\ntwo(X) : X X ;");
    let codes = Vec::from_iter(reading.diagnostics.iter().map(|it| it.code));
    assert_eq!(codes, ["unclosed"]);
}

#[test]
fn groups_that_differ_only_in_their_line_ends_are_one() {
    let (ebnf, _) = lowered("%token A %% s : (A {\nf();\n}) ',' (A {\r\nf();\r\n}) ;");
    let groups = ebnf.definitions.iter().filter(|it| it.form == Form::Group);
    assert_eq!(groups.count(), 1);
}
