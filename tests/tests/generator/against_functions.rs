//! Random Rust does the same in an action as in a plain function.
//!
//! Each piece of code is an `i64` in terms of `x`. A plain function cannot both return a bare value
//! and use `?`. So in its copy, `?` is spelled `.or_unwind()`, and the caller catches the failure.
//! Everything else is the same text, and rustc alone decides where each `return` goes.

use std::fmt::Write;

use fastrand::Rng;
use lrgen_codegen::Builder;
use lrgen_test_support::fuzz_seeds;
use lrgen_tests::scratch::{Scratch, run};

const ACTIONS: usize = 150;
const INPUTS: usize = 6;
const DEPTH: usize = 4;

/// Both copies see these.
const HELPERS: &str = "
    fn fallible(n: i64) -> Result<i64, String> { if n % 7 == 3 { Err(n.to_string()) } else { Ok(n) } }
    fn apply(f: impl FnOnce(i64) -> i64, n: i64) -> i64 { f(n) }
    fn first<A, B>(a: A, _: B) -> A { a }
    fn ready(future: impl Future<Output = i64>) -> i64 {
        let mut context = std::task::Context::from_waker(std::task::Waker::noop());
        let std::task::Poll::Ready(n) = std::pin::pin!(future).poll(&mut context) else { panic!() };
        n
    }
    macro_rules! in_place { ($e:expr) => { $e + 1 }; }
    macro_rules! in_closure { ($e:expr) => { (|| -> i64 { $e })() }; }
    macro_rules! leave_if_odd { ($e:expr) => {{ let n: i64 = $e; if n % 2 != 0 { return n + 50; } n }}; }
    macro_rules! relay { ($($t:tt)*) => { leave_if_odd!($($t)*) }; }
    macro_rules! leave_if_odd_nested { ($e:expr) => {{ let n: i64 = $e; if n % 2 != 0 { return n + 70; } n }}; }
    macro_rules! relay_nested { ($($t:tt)*) => { leave_if_odd_nested!($($t)*) }; }
";

/// `E` is code in the same function, and `N` code in another that returns an `i64`. `¿` is a `?` that
/// leaves the action, and `§` makes a name unique. `¶` picks one of two macros that return, since lrgen
/// refuses a single `return` that has to leave both an action and a closure in it.
const FORMS: &[&str] = &[
    "(E + E)",
    "(E | E)",
    "(if E % 2 == 0 { return E } else { E })",
    "(if x < E || x > E { E } else { return E })",
    "{ if x % 3 == 1 { return E; } E }",
    "(match E % 3 { | 0 | 1 => E, _ => return E })",
    "(match E % 4 { 0 => return E, | 1 => E, n if (n | 1) == 3 => return E, _ => E })",
    "{ let (0 | 2) = E % 3 else { return E }; E }",
    "fallible(E)¿",
    "(fallible(E)¿ | if x == 2 { return E } else { E } | 1)",
    "vec![if x == 2 { return E } else { E }, E][1]",
    "(format!(\"{}\", if x == 3 { return E } else { E }).len() as i64)",
    "(stringify!(return x?).len() as i64)",
    "(matches!(E, 1 | 2 if x > E) as i64)",
    "in_place!(E)",
    "in_closure!(N)",
    "leave_if_odd¶!(E)",
    "relay¶!(E)",
    "{ macro_rules! own§ { ($e:expr) => { if $e % 3 == 0 { return 60 } else { 2 } }; } own§!(E) }",
    "{ macro_rules! own§ { ($e:expr) => { apply(|_| $e, 0) }; } own§!(N) }",
    "'label§: { if E % 2 == 0 { break 'label§ E; } E }",
    "'label§: loop { loop { if x == 4 { return E; } break 'label§ E; } }",
    "apply(|x| N, E)",
    "apply(move |x: i64| -> i64 { if x > 2 { return N; } N }, E)",
    "apply(|x| if x > 1 { return N } else { N }, if x == 1 { return E } else { E })",
    "apply(|x| first::<i64, i64>(N, N), E)",
    "{ let f = || return N; if x == 5 { return E; } f() }",
    "{ let f = |a: i64| move |b: i64| if a < b { return N } else { N }; f(E)(E) }",
    "(|| -> Option<i64> { Some(x.checked_rem(2).filter(|n| *n == 0)? + 1) })().unwrap_or(E)",
    "ready(async move { if x == 1 { return N; } N })",
    "{ fn item§<T: ?Sized>(x: i64) -> i64 { if x > 3 { return N; } N } item§::<str>(E) }",
    "{ struct Item§; impl Item§ { fn get(x: i64) -> i64 { return N } } if x == 0 { return E; } Item§::get(E) }",
    "{ const ITEM§: fn(i64) -> i64 = |x| return N; ITEM§(E) }",
];

struct Writer {
    random: Rng,
    names: usize,
}

impl Writer {
    fn expression(&mut self, depth: usize, is_nested: bool) -> String {
        if depth == 0 || (depth < DEPTH && self.random.u8(..3) == 0) {
            return (self.random.choice(["x", "x", "1i64", "4i64"]).unwrap()).to_owned();
        }
        let form = *self.random.choice(FORMS).unwrap();
        self.names += 1;
        let (name, mut code) = (self.names.to_string(), String::new());
        let mut rest = form.chars().peekable();
        while let Some(next) = rest.next() {
            let is_alone = !code.ends_with(char::is_alphabetic)
                && !rest.peek().is_some_and(|it| it.is_alphabetic());
            match next {
                // A block that opens a statement would end it, so each part has parentheses.
                'E' | 'N' if is_alone => {
                    let part = self.expression(depth - 1, is_nested || next == 'N');
                    _ = write!(code, "({part})");
                }
                '¿' if is_nested => code += ".unwrap_or(0)",
                '¶' => code += if is_nested { "_nested" } else { "" },
                '§' => code += &name,
                other => code.push(other),
            }
        }
        code
    }
}

#[test]
fn random_code_gives_the_same_results() {
    for seed in fuzz_seeds(1) {
        let (random, names) = (Rng::with_seed(seed), 0);
        let mut writer = Writer { random, names };
        let (mut rules, mut functions) = (Vec::new(), Vec::new());
        for index in 0..ACTIONS {
            let code = writer.expression(DEPTH, false);
            // Only beside a `?` does lrgen rewrite anything, so most have one.
            let start = if index % 5 == 0 { "" } else { "fallible(0)¿;" };
            let code = format!("{start} {code}");
            let action = code.replace('¿', "?");
            rules.push(format!("\"a{index}\" X {{ let x = $2; {action} }}"));
            let plain = code.replace('¿', ".or_unwind()");
            functions.push(format!("{{ fn f(x: i64) -> i64 {{ {plain} }} f }}"));
        }
        let grammar = format!(
            "%{{{HELPERS}%}}\n%define api.error.type {{String}}\n%skip / /
            %token <i64> X /[0-9]/ {{ $text.parse().unwrap() }}\n%%\ns -> i64 : {} ;",
            rules.join("\n| ")
        );
        let parser = Builder::new().generate_from("g.y", grammar);
        let scratch = Scratch::new();
        scratch.write("g.rs", parser.unwrap_or_else(|it| panic!("{it}")).code());
        let printed = run(&scratch.build(&comparison(&functions)), "");

        let lines = Vec::from_iter(printed.lines().map(|it| it.split_once(" | ").unwrap()));
        assert_eq!(lines.len(), ACTIONS * INPUTS);
        for (number, (action, function)) in lines.iter().enumerate() {
            let (rule, x) = (&rules[number / INPUTS], number % INPUTS);
            assert_eq!(action, function, "seed {seed}, x = {x}: {rule}");
        }
        assert!(printed.contains("Ok(") && printed.contains("Err("));
    }
}

/// A program that prints, for each action and input, the result of the action and of its function.
fn comparison(functions: &[String]) -> String {
    let functions = functions.join(",\n");
    format!(
        r#"#![allow(unused)]
        mod g;
        {HELPERS}
        trait OrUnwind {{ fn or_unwind(self) -> i64; }}
        impl OrUnwind for Result<i64, String> {{
            fn or_unwind(self) -> i64 {{ self.unwrap_or_else(|it| std::panic::resume_unwind(Box::new(it))) }}
        }}
        fn main() {{
            let functions: [fn(i64) -> i64; {ACTIONS}] = [{functions}];
            for (index, function) in functions.into_iter().enumerate() {{
                for x in 0..{INPUTS} {{
                    let action = g::parse(&format!("a{{index}} {{x}}")).map_err(|it| it.action_error().cloned());
                    let plain = std::panic::catch_unwind(|| function(x)).map_err(|it| it.downcast_ref::<String>().cloned());
                    println!("{{action:?}} | {{plain:?}}");
                }}
            }}
        }}"#
    )
}
