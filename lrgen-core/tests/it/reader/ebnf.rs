//! A random grammar with sugar accepts exactly the short strings that its text describes.

use std::collections::BTreeSet;

use fastrand::Rng;
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Method, TokenId};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::reader::read;
use lrgen_core::table::ConflictCounts;

const LETTERS: [char; 3] = ['a', 'b', 'c'];
const RULES: usize = 3;
const LONGEST: usize = 5;

type Language = BTreeSet<String>;

enum Ebnf {
    Letter(char),
    Rule(usize),
    Repeat(Box<Ebnf>, char),
    Group(Vec<Vec<Ebnf>>),
    Call(&'static str, Box<Ebnf>, Box<Ebnf>),
    Action,
}

const TEMPLATES: &str = "around(X, Y) : Y | X around(X, Y) X ;\n%inline either(X, Y) : X | Y X ;\n";

fn random_term(rng: &mut Rng, depth: usize) -> Ebnf {
    let inner = |rng: &mut Rng| Box::new(random_term(rng, depth - 1));
    match rng.usize(..if depth == 0 { 5 } else { 11 }) {
        0..4 => Ebnf::Letter(LETTERS[rng.usize(..LETTERS.len())]),
        4 => Ebnf::Rule(rng.usize(..RULES)),
        5..8 => Ebnf::Repeat(inner(rng), ['?', '?', '*', '+'][rng.usize(..4)]),
        8..10 => Ebnf::Group(random_alternatives(rng, depth - 1)),
        _ => {
            let names = ["separated", "separated1", "trailing", "around", "either"];
            Ebnf::Call(names[rng.usize(..names.len())], inner(rng), inner(rng))
        }
    }
}

fn random_alternatives(rng: &mut Rng, depth: usize) -> Vec<Vec<Ebnf>> {
    let element = |rng: &mut Rng| match rng.usize(..12) {
        0 => Ebnf::Action,
        _ => random_term(rng, depth),
    };
    let sequence = |rng: &mut Rng| (0..rng.usize(1..=3)).map(|_| element(rng)).collect();
    (0..rng.usize(1..=2)).map(|_| sequence(rng)).collect()
}

fn spell(term: &Ebnf) -> String {
    match term {
        Ebnf::Letter(letter) => format!("'{letter}'"),
        Ebnf::Rule(number) => format!("r{number}"),
        Ebnf::Repeat(inner, mark) => format!("{}{mark}", spell(inner)),
        Ebnf::Group(alternatives) => format!("({})", spell_alternatives(alternatives)),
        Ebnf::Call(name, first, second) => format!("{name}({}, {})", spell(first), spell(second)),
        Ebnf::Action => "{}".to_owned(),
    }
}

fn spell_alternatives(alternatives: &[Vec<Ebnf>]) -> String {
    let sequence = |terms: &Vec<Ebnf>| terms.iter().map(spell).collect::<Vec<_>>().join(" ");
    alternatives
        .iter()
        .map(sequence)
        .collect::<Vec<_>>()
        .join(" | ")
}

fn empty() -> Language {
    [String::new()].into()
}

fn then(first: &Language, second: &Language) -> Language {
    let pairs = first
        .iter()
        .flat_map(|a| second.iter().map(move |b| (a, b)));
    pairs
        .filter(|(a, b)| a.len() + b.len() <= LONGEST)
        .map(|(a, b)| format!("{a}{b}"))
        .collect()
}

/// The least language that holds `seed` and is closed under `grow`.
fn closure(seed: Language, grow: impl Fn(&Language) -> Language) -> Language {
    (0..LONGEST).fold(seed, |language, _| &language | &grow(&language))
}

fn meaning(term: &Ebnf, rules: &[Language]) -> Language {
    match term {
        Ebnf::Letter(letter) => [letter.to_string()].into(),
        Ebnf::Rule(number) => rules[*number].clone(),
        Ebnf::Action => empty(),
        Ebnf::Group(alternatives) => meaning_of_alternatives(alternatives, rules),
        Ebnf::Repeat(inner, mark) => {
            let x = meaning(inner, rules);
            match mark {
                '?' => &x | &empty(),
                '*' => closure(empty(), |more| then(more, &x)),
                _ => closure(x.clone(), |more| then(more, &x)),
            }
        }
        Ebnf::Call(name, first, second) => {
            let (x, y) = (meaning(first, rules), meaning(second, rules));
            let list = || closure(x.clone(), |more| then(&then(more, &y), &x));
            match *name {
                "separated1" => list(),
                "separated" => &list() | &empty(),
                "trailing" => &then(&list(), &(&y | &empty())) | &empty(),
                "around" => closure(y.clone(), |inside| then(&then(&x, inside), &x)),
                _ => &x | &then(&y, &x),
            }
        }
    }
}

fn meaning_of_alternatives(alternatives: &[Vec<Ebnf>], rules: &[Language]) -> Language {
    let sequence = |terms: &Vec<Ebnf>| {
        terms
            .iter()
            .fold(empty(), |sofar, it| then(&sofar, &meaning(it, rules)))
    };
    alternatives.iter().flat_map(sequence).collect()
}

fn direct_reading(rules: &[Vec<Vec<Ebnf>>]) -> Language {
    let mut languages = vec![Language::new(); RULES];
    loop {
        let next: Vec<_> = rules
            .iter()
            .map(|it| meaning_of_alternatives(it, &languages))
            .collect();
        if next == languages {
            return languages.swap_remove(0);
        }
        languages = next;
    }
}

fn accepted(grammar: &Grammar, analysis: &Analysis) -> Language {
    let letters = LETTERS.iter().map(char::to_string).collect();
    let ids = LETTERS.map(|letter| grammar.token_named(&format!("'{letter}'")).unwrap());
    let accepts = |text: &String| {
        let tokens: Vec<TokenId> = text.bytes().map(|it| ids[usize::from(it - b'a')]).collect();
        Interpreter::new(grammar, &analysis.table)
            .run(&tokens)
            .error
            .is_none()
    };
    closure(empty(), |shorter| then(shorter, &letters))
        .into_iter()
        .filter(accepts)
        .collect()
}

#[test]
fn a_grammar_without_conflicts_accepts_what_its_ebnf_describes() {
    let mut compared = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let rules: Vec<_> = (0..RULES)
            .map(|_| random_alternatives(&mut rng, 2))
            .collect();
        let mut text = "%token 'a' 'b' 'c'\n%start r0\n%%\n".to_owned();
        for (number, alternatives) in rules.iter().enumerate() {
            let inline = if rng.usize(..4) == 0 { "%inline " } else { "" };
            text += &format!(
                "{inline}r{number} : {} ;\n",
                spell_alternatives(alternatives)
            );
        }
        let reading = read(&(text.clone() + TEMPLATES));
        let Some(grammar) = reading.grammar else {
            let expected = ["empty-repetition", "recursive-inline", "empty-language"];
            let mut errors = reading.diagnostics.iter().filter(|it| it.is_error());
            assert!(
                errors.all(|it| expected.contains(&it.code)),
                "{text}{:#?}",
                reading.diagnostics
            );
            continue;
        };
        let analysis = Analysis::new(&grammar, Some(Method::Lalr)).unwrap();
        if analysis.table.conflict_counts() == ConflictCounts::default() {
            assert_eq!(
                accepted(&grammar, &analysis),
                direct_reading(&rules),
                "{text}"
            );
            compared += 1;
        }
    }
    assert!(compared >= 400, "only {compared} grammars had no conflict");
}
