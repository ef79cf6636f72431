//! Hostile and huge grammars under a cap on memory and on processor time.

use lrgen_test_support::joined;

use crate::support::{Folder, Ran};

/// The caps stop a run that explodes. They are far above what an unoptimised run needs.
fn generate(grammar: &str) -> Ran {
    Folder::with(grammar).shell("ulimit -v 2000000; ulimit -t 60; lrgen generate g.y")
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |open: &str, close: &str| open.repeat(100_000) + "x" + &close.repeat(100_000);
    for grammar in [
        format!("%%\ns : 'a' {{ {} }} ;", nested("(", ")")),
        format!("%token <{}> A\n%%\ns : A ;", nested("Box<", ">")),
        format!("%token x\n%%\ns : {} ;", nested("( ", " )")),
        format!("%token A /{}/\n%%\ns : A ;", nested("(", ")")),
    ] {
        generate(&grammar).fails(1, "limit of");
    }
}

#[test]
fn a_huge_file_is_refused() {
    let padding = " ".repeat(64 << 20);
    generate(&format!("%%\ns : 'a' ;{padding}")).fails(1, "limit of 64 MiB");
}

#[test]
fn endless_expansion_is_refused() {
    generate("%%\ns : f('a') ;\nf(X) : X | f(g(X)) ;\ng(X) : X X ;").fails(1, "limit of");
}

#[test]
fn exponential_automata_are_refused() {
    let rules = joined(24, "", |n| {
        let others = (0..24).filter(|&other| other != n);
        let others: String = others
            .map(|other| format!(" | \"a{other}\" x{n}"))
            .collect();
        format!("s : x{n} ; x{n} : \"b{n}\"{others} ;\n")
    });
    generate(&format!("%%\n{rules}")).fails(1, "limit of 250000 LR states");
    generate("%token A /[ab]*a[ab]{30}/\n%%\ns : A ;").fails(1, "limit of 100000 states");
}

#[test]
fn large_honest_grammars_are_generated() {
    let chain = joined(20_000, "", |n| format!("n{n} : n{} ;\n", n + 1));
    let choice = joined(10_000, "", |n| format!(" | \"t{n}\""));
    generate(&format!("%%\n{chain}n20000 : 'a' ;")).ok();
    generate(&format!("%%\ns : 'a'{choice} ;")).ok();
    generate(&format!("%%\ns : {};", "'a' ".repeat(1000))).ok();
}

/// Each of its 1,500 states has an entry for each of 1,500 tokens.
#[test]
fn the_json_report_may_be_larger_than_memory() {
    let name = "x".repeat(100);
    let choice = joined(1500, "", |n| format!(" | \"{name}{n}\""));
    let folder = Folder::with(format!("%%\ns : x | s x ;\nx : 'a'{choice} ;"));
    let ran = folder.shell("ulimit -v 100000; lrgen report g.y --format json | wc -c");
    assert_eq!(ran.stderr, "");
    assert!(ran.ok().trim().parse::<usize>().unwrap() > 200 << 20);
}

#[test]
fn an_input_is_read_no_further_than_the_steps_reach() {
    let folder = Folder::with("%skip \" \"\n%%\ns : 'a'* ;");
    folder.write("input", "a ".repeat(10 << 20));
    for flag in ["", "--tokens"] {
        let line = format!("ulimit -v 150000; lrgen parse g.y input --step-limit 1000 {flag}");
        folder.shell(&line).fails(1, "limit of 1000 steps");
    }
}

#[test]
#[ignore = "needs LRGEN_CORPUS and python3"]
fn a_stray_keyword_in_a_large_grammar_at_most_doubles_the_memory_of_a_check() {
    const PEAK: &str = "import resource, subprocess, sys; status = subprocess.run(sys.argv[1:], capture_output=True).returncode; \
        print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";
    let (original, head) = (
        Folder::real().read("postgres.y"),
        "\nunreserved_keyword\n  :",
    );
    let peak = |grammar: &str, status: &str| {
        let folder = Folder::with(grammar);
        let printed = lrgen_test_support::succeed(folder.command("python3").args([
            "-c",
            PEAK,
            crate::support::LRGEN,
            "check",
            "g.y",
        ]));
        printed
            .trim()
            .strip_prefix(status)
            .unwrap()
            .parse::<u64>()
            .unwrap()
    };
    let damaged = original.replace(head, &format!("{head} SELECT |"));
    assert!(peak(&damaged, "1 ") <= 2 * peak(&original, "0 "));
}
