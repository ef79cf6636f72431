//! Whatever mix of labels and sugar is accepted gives types that compile.

use std::fmt::Write;

use fastrand::Rng;
use lrgen_codegen::Builder;
use lrgen_tests::scratch::Scratch;

const GRAMMARS: usize = 25;
const RULES: [&str; 4] = ["a", "b", "c", "d"];
const DECLARATIONS: &str = "%token <u8> N <&'input str> W <&'x mut Vec<u8>> M\n\
    %token <&'x [u8]> B <&'static [u8]> S\n%start a b c d\n%%\n\
    pair(K, V) -> (K, Option<V>) : K '=' V { ($1, Some($3)) } ;\n\
    %inline e : '!' #Bang | '?' a[inner] #Ask ;\n";

fn term(random: &mut Rng, depth: usize) -> String {
    let choice = random.usize(..if depth == 0 { 2 } else { 9 });
    let mut inner = || term(random, depth - 1);
    match choice {
        0 => random
            .choice(["N", "W", "M", "B", "S", "';'", "e"])
            .unwrap()
            .to_owned(),
        2 => format!("('.' {})?", inner()),
        3 => format!("(',' {})*", inner()),
        4 => format!("('<' {} ':' {} '>')", inner(), inner()),
        5 => format!("separated1(('-' {}), '/')", inner()),
        6 => format!("pair({}, {})", inner(), inner()),
        _ => random.choice(RULES).unwrap().to_owned(),
    }
}

fn grammar(seed: u64) -> String {
    let (mut random, mut text) = (Rng::with_seed(seed), DECLARATIONS.to_owned());
    for rule in RULES {
        let own = rule.to_uppercase();
        let alternatives = match random.u8(..6) {
            0 => format!("'{rule}' ({})? #_", term(&mut random, 1)),
            1 => format!("'{rule}' ('(' {} ')')?[part] #{own}", term(&mut random, 2)),
            _ => {
                let fields =
                    (0..random.usize(1..4)).map(|at| format!(" {}[f{at}]", term(&mut random, 2)));
                let long = format!("'{rule}' '('{} ')' #Long{own}", fields.collect::<String>());
                let passed = random.choice(RULES).filter(|_| random.u8(..3) == 0);
                let passed = passed.map(|other| format!(" | '{rule}' '[' {other} ']' #_"));
                format!("'{rule}' '0' #Short | {long}{}", passed.unwrap_or_default())
            }
        };
        _ = writeln!(text, "{rule} : {alternatives} ;");
    }
    text
}

#[test]
fn random_labelled_grammars_compile() {
    let builder = Builder::new().allow_conflicts(true);
    let accepted = (0..8 * GRAMMARS as u64).filter_map(|seed| {
        let generated = builder.generate_from("random.y", grammar(seed)).ok()?;
        Some((format!("seed{seed}"), generated.code().to_owned()))
    });
    let compiled = Scratch::new().check_modules(accepted.take(GRAMMARS));
    assert_eq!(compiled, GRAMMARS);
}
