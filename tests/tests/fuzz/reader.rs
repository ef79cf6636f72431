//! Damages grammars at random. The reader must not panic, must keep every byte in its syntax tree,
//! must point inside the text, and must return only grammars that hold together.

use std::time::{Duration, Instant};

use fastrand::Rng;
use lrgen_core::diagnostic::{Span, has_errors};
use lrgen_core::grammar::{Computation, Grammar, Rule, Target, Value};
use lrgen_core::reader::{decode, read};
use lrgen_core::syntax::tree::Step;

const QUICK_RUN: u64 = 5_000;

const SEEDS: &[&str] = &[
    r#"%{ use a::B; %} %union { n: u8, s: Vec<B> } %parse-param {p: &mut u8} %define lr.type ielr
%token <n> N "number" /[0-9]+/ { $text.parse()? } <&'input str> S /\/[^/]/ %push(m) END 0
%mode m initial { %keywords IF %skip " " %pop } %fragment d /x/ %fallback S IF %insert N { 0 }
%left '+' "-" %type <s> e %start s e
%%
s : N? S { a(@1); } e[x] <u8>{ $x.len() } END? { $<u8>5; } | error '\n' ;
e : e op e %prec '+' { $$ = $1; /* /* */ */ r"\"; '}' } | trailing(pair(N, S?), ',') ';' ;
%inline op -> u8 : '+' { 1 } | "-" {} '-'? { 2 } | (N ':' | '!' N { $2 }) ;
pair(K, V) -> (K, V) : K ':' V { ($K, $3) } | '(' (K V)+ ')' <K>(K | '?' { f() })* { g($2) } ;
%% fn f<'a>() {}"#,
    "%%\ns : a? b* (c | d e)+ f(a, (b c)) ;\n%inline a : 'a' {} b? | c ;\nb : 'b' ; c : 'c' a ;\n\
     %inline d : 'd' | ; e : 'e' ;\n%inline f(X, Y) : X? { $1; } Y | separated(Y, X) ;",
    r#"%{
#include <a.h> /* don't */
%} %union { int i; } %term A 300 B %< '\012' %destructor { f($$); } <*> A %type <i> t(<i>) %name-prefix="a"
%%
s : A t($1) = { R"x(})x"; 1'0; $<i>0; } | B %dprec 1 %?{ a } [ b; ] ; t($a) : "b" %= '\n' ; %token C;"#,
    "%{\npackage p\n%}\n%error A : \"a\"\n%token A _(\"é\")\n%%\ns : A { x := `}` } | %empty",
    r#"%token <u8> N "n" YYEOF "end" %token YYerror YYUNDEF "b" %left "n" error %%
s : t[l] "b" N? #Pair | '(' s ')' #_ | separated(t, "end") #List | error {} %expect 1 YYEOF #Bad ;
t : N #_ | (N ',')+[ns] %expect-rr 2 { f() } ;"#,
    r#"%define api.value.type {f64} %union { n: u8 } %token N /n/ { $$ = 1.0; } M <n> B %%
s : e ';' { f($1) } | { $$ = 0.0; }[m] list(M, B)* { g($m, $2) } | t ; t : e #T ;
e : N | e e '+' { $1 + $2 } | (M { $1 } | '-' N { $2 }) ; list(X, Y) : X | Y list(Y, X) { $$ = $2; } ;"#,
];

const SPLINTERS: &str = r#"%% %{ %} { } ( ) [ ] < > ' " ` / /* */ // \ | ; : , ? * + -> ::= $ @ $$ $1 $9 $a @$ $<
    $[ %token %type %inline %start %prec %empty %mode %skip %left %nterm %pop error a s X f( 0 é → ‘ r#" {} 'a'
    YYEOF YYerror YYUNDEF $end $accept $@1 "b" "error" 'X' %expect #A #_ separated1(
    => r r"a" r#"a /a/i [0-9]+ [a] [^ \d .. ..='z' -'z' %union %define api.value.type {u8} lr.state-limit"#;

fn mutate(bytes: &mut Vec<u8>, corpus: &[Vec<u8>], splinters: &[&str], rng: &mut Rng) {
    let at = rng.usize(..=bytes.len());
    let end = bytes.len().min(at + rng.usize(1..12));
    // Damage between words is more often still a grammar, and so reaches further.
    let gap = at
        + bytes[at..]
            .iter()
            .take_while(|byte| !byte.is_ascii_whitespace())
            .count();
    let splinter = splinters[rng.usize(..splinters.len())];
    let other = &corpus[rng.usize(..corpus.len())];
    let words: Vec<_> = other.split(u8::is_ascii_whitespace).collect();
    let (range, new) = match rng.usize(..12) {
        0 => (at..end, Vec::new()),
        1 => (at..at, vec![rng.u8(..)]),
        2 => (at..at, bytes[at..end].repeat(rng.usize(1..4))),
        3 => (at..bytes.len(), other[rng.usize(..=other.len())..].to_vec()),
        4 => (at..at, splinter.into()),
        5 => (at..bytes.len(), splinter.into()),
        6 | 7 => (gap..gap, format!(" {splinter}").into()),
        8 => (gap..gap, vec![b"?*+"[rng.usize(..3)]]),
        _ => (gap..gap, [b" ", words[rng.usize(..words.len())]].concat()),
    };
    bytes.splice(range, new);
}

/// Checks that `value` stays inside what it covers and reads no position twice.
fn check_value(grammar: &Grammar, value: &Value, is_read: &mut [bool]) {
    assert!(value.covers.start <= value.covers.end && value.covers.end <= is_read.len());
    let parts: Vec<&Value> = match &value.computation {
        Computation::Symbol(position) => {
            return assert!(!std::mem::replace(&mut is_read[*position], true));
        }
        Computation::Action(action, parts) => {
            let action = &grammar.actions[*action];
            assert_eq!(action.operands.len(), parts.len());
            let is_beyond =
                |target| matches!(target, Target::Operand(index) if index >= parts.len());
            assert!(!action.references.iter().any(|it| is_beyond(it.target)));
            parts.iter().collect()
        }
        Computation::Keep(kept, parts) => {
            assert!(kept.is_none_or(|kept| kept < parts.len()));
            parts.iter().collect()
        }
        Computation::Node(construction, parts) => {
            let fields = &grammar.typed_tree.nodes[construction.node].fields;
            assert_eq!(construction.sources.len(), fields.len());
            assert!(construction.sources.iter().all(|&it| it < parts.len()));
            parts.iter().collect()
        }
        Computation::Tuple(parts) => parts.iter().collect(),
        Computation::Option(part) | Computation::List(part) => {
            part.as_deref().into_iter().collect()
        }
        Computation::Append(list, item) => vec![list, item],
    };
    parts
        .into_iter()
        .for_each(|part| check_value(grammar, part, is_read));
}

fn check_rule(grammar: &Grammar, rule: &Rule) {
    assert_eq!(rule.rhs.len(), rule.rhs_spans.len());
    let mut is_read = vec![false; rule.rhs.len() + rule.context.len()];
    let mut value = rule.value.clone();
    value.covers = 0..is_read.len();
    check_value(grammar, &value, &mut is_read);
    assert!(
        is_read[..rule.rhs.len()].iter().all(|&it| it),
        "a value is lost"
    );
}

/// Returns whether the bytes are still a grammar.
fn check(bytes: &[u8]) -> bool {
    let Ok(text) = decode(bytes) else {
        return false;
    };
    let reading = read(&text);
    let tokens = reading.tree.root().walk().filter_map(|step| match step {
        Step::Token(token) => Some(&text[token.span.range()]),
        Step::Enter(_) | Step::Leave(_) => None,
    });
    assert_eq!(String::from_iter(tokens), text);
    let is_inside = |span: Span| text.get(span.range()).is_some();
    for diagnostic in &reading.diagnostics {
        assert!(diagnostic.labels.iter().all(|it| is_inside(it.span)));
        assert!(diagnostic.suggestions.iter().all(|it| is_inside(it.span)));
    }
    assert_eq!(reading.grammar.is_none(), has_errors(&reading.diagnostics));
    let Some(grammar) = reading.grammar else {
        return false;
    };
    grammar
        .rules
        .iter()
        .for_each(|rule| check_rule(&grammar, rule));
    assert!(
        grammar
            .starts
            .iter()
            .all(|it| !grammar.rules[it.rule].useless)
    );
    let mut names: Vec<_> = grammar.nonterminals.iter().map(|it| &it.name).collect();
    names.extend(grammar.tokens.iter().map(|it| &it.name));
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
    true
}

#[test]
fn damaged_grammars_are_read_or_refused() {
    const LARGEST_KEPT: usize = 1500;
    const MOST_KEPT: usize = 200;
    let setting = |name| std::env::var(name).map_or(0, |it| it.parse().unwrap());
    let deadline = Instant::now() + Duration::from_secs(setting("LRGEN_FUZZ_SECONDS"));
    let mut corpus: Vec<Vec<u8>> = SEEDS.iter().map(|&seed| seed.into()).collect();
    for seed in SEEDS {
        assert!(check(seed.as_bytes()), "{:#?}", read(seed).diagnostics);
    }
    let splinters: Vec<_> = SPLINTERS
        .split_whitespace()
        .chain(["\n", "\r", "\u{A0}"])
        .collect();
    let mut rng = Rng::with_seed(setting("LRGEN_FUZZ_SEED"));
    let (mut files, mut grammars) = (0, 0);
    while files < QUICK_RUN || Instant::now() < deadline {
        let mut bytes = corpus[rng.usize(..corpus.len())].clone();
        (0..rng.usize(1..4)).for_each(|_| mutate(&mut bytes, &corpus, &splinters, &mut rng));
        let outcome = std::panic::catch_unwind(|| check(&bytes));
        let is_grammar =
            outcome.unwrap_or_else(|_| panic!("on {:?}", String::from_utf8_lossy(&bytes)));
        (files, grammars) = (files + 1, grammars + u64::from(is_grammar));
        // Survivors breed, so that damage builds up. The seeds are never replaced.
        if is_grammar && bytes.len() < LARGEST_KEPT {
            if corpus.len() == MOST_KEPT {
                corpus.swap_remove(rng.usize(SEEDS.len()..MOST_KEPT));
            }
            corpus.push(bytes);
        }
        if rng.usize(..5000) == 0 {
            corpus.truncate(SEEDS.len());
        }
    }
    println!("{grammars} of {files} damaged files were still grammars");
    assert!(
        grammars > files / 20,
        "the damage is too heavy to reach far"
    );
}
