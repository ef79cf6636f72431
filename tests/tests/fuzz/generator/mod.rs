//! Whatever lrgen accepts must compile, and no damage to a grammar may make lrgen panic.

mod grammars;

use std::{fs, panic};

use fastrand::Rng;
use grammars::Mixer;
use lrgen_codegen::{Actions, Builder, Method};
use lrgen_test_support::{fuzz_seeds, grammars_in};
use lrgen_tests::scratch::{Scratch, repository};

const COMPILED: usize = 300;
const DAMAGED: u64 = 1500;

fn builder(random: &mut Rng) -> Builder {
    let actions = [Actions::None, Actions::Tree]
        .get(random.usize(..10))
        .copied()
        .unwrap_or_default();
    let builder = Builder::new()
        .allow_conflicts(true)
        .allow("warnings")
        .actions(actions);
    builder
        .method(*random.choice(Method::ALL).unwrap())
        .standalone(random.u8(..40) == 0)
}

#[test]
fn whatever_is_accepted_compiles() {
    let accepted = (0..20 * COMPILED as u64).filter_map(|seed| {
        let (name, builder) = (format!("seed{seed}"), builder(&mut Rng::with_seed(seed)));
        let generated = builder.generate_from(format!("{name}.y"), Mixer::grammar(seed));
        Some((name, generated.ok()?.code().to_owned()))
    });
    let compiled = Scratch::new().check_modules(accepted.take(COMPILED));
    assert_eq!(compiled, COMPILED);
}

/// `text` with a word or two dropped, moved, repeated, or taken from `other`.
fn damage(text: &str, other: &str, random: &mut Rng) -> String {
    let ends_word = |c: char| !c.is_alphanumeric() && c != '%' && c != '$';
    let mut pieces = Vec::from_iter(text.split_inclusive(ends_word));
    let strays = Vec::from_iter(other.split_inclusive(' '));
    for _ in 0..random.usize(1..3) {
        let (at, from) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        match random.u8(..4) {
            0 => pieces[at] = " ",
            1 => pieces.swap(at, from),
            2 => pieces.insert(at, pieces[from]),
            _ => pieces.insert(at, random.choice(&strays).unwrap()),
        }
    }
    pieces.concat()
}

#[test]
fn damage_never_makes_generation_panic() {
    let samples = grammars_in(&repository().join("tests/tests")).into_iter();
    let samples = Vec::from_iter(samples.map(|path| fs::read_to_string(path).unwrap()));
    let mut accepted = 0;
    for seed in fuzz_seeds(DAMAGED) {
        let random = &mut Rng::with_seed(seed);
        let text = match random.bool() {
            true => &Mixer::grammar(seed),
            false => random.choice(&samples).unwrap(),
        };
        let damaged = damage(text, random.choice(&samples).unwrap(), random);
        let builder = builder(random);
        let outcome = panic::catch_unwind(|| builder.generate_from("damaged.y", &damaged).is_ok());
        accepted += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{damaged}")));
    }
    assert!(
        accepted > DAMAGED / 20,
        "only {accepted} damaged grammars still gave a parser"
    );
}
