//! The worked examples that courses teach, state numbers included. The expected values are the
//! books', not snapshots.

use crate::support::{Folder, Json, state, table, under};

fn report(arguments: &str) -> String {
    Folder::textbook().run(&format!("report {arguments}")).ok()
}

fn parse(arguments: &str, input: &str) -> String {
    let arguments = format!("parse --tokens {arguments}");
    Folder::textbook().feed(&arguments, input).ok()
}

/// Rows of words, where `.` is an empty cell.
fn cells(grid: &str) -> Vec<Vec<&str>> {
    let cell = |word| if word == "." { "" } else { word };
    let rows = grid.trim().lines();
    rows.map(|row| row.split_whitespace().map(cell).collect())
        .collect()
}

fn column<'a>(table: &[Vec<&'a str>], index: usize) -> Vec<&'a str> {
    table[1..].iter().map(|row| row[index]).collect()
}

/// The groups of canonical states that LALR merges, such as `3, 6`.
fn merges(grammar: &str) -> Vec<String> {
    let report = report(grammar);
    let groups = column(&table(under(&report, "Merged states")), 1).into_iter();
    groups
        .filter(|it| it.contains(','))
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_slr_table_of_expressions() {
    let expected = cells(
        "State id '+' '*' '(' ')' $end E T F
         0     s5 .   .   s4  .   .    1 2 3
         1     .  s6  .   .   .   acc  . . .
         2     .  r2  s7  .   r2  r2   . . .
         3     .  r4  r4  .   r4  r4   . . .
         4     s5 .   .   s4  .   .    8 2 3
         5     .  r6  r6  .   r6  r6   . . .
         6     s5 .   .   s4  .   .    . 9 3
         7     s5 .   .   s4  .   .    . . 10
         8     .  s6  .   .   s11 .    . . .
         9     .  r1  s7  .   r1  r1   . . .
         10    .  r3  r3  .   r3  r3   . . .
         11    .  r5  r5  .   r5  r5   . . .",
    );
    let report = report("expr.y --lr slr");
    assert_eq!(table(under(&report, "ACTION and GOTO")), expected);

    let json = Folder::textbook()
        .run("report expr.y --lr slr --format json")
        .json();
    for (row, state) in expected[1..].iter().zip(json["states"].as_array().unwrap()) {
        for (&symbol, &cell) in expected[0].iter().zip(row).skip(1) {
            let goto = state["gotos"].get(symbol).map(ToString::to_string);
            let entry = state["actions"][symbol].as_str().or(goto.as_deref());
            assert_eq!(entry.unwrap_or(""), cell);
        }
    }
}

#[test]
fn the_trace_of_an_expression() {
    let trace = parse("expr.y --lr slr --show trace", "id * id + id");
    let trace = table(&trace);
    let actions = column(&trace, 3)
        .into_iter()
        .map(|it| it.split(' ').next().unwrap());
    let actions = Vec::from_iter(actions).join(" ");
    assert_eq!(actions, "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc");
    assert_eq!(trace[0], ["Stack", "Symbols", "Input", "Action"]);
    assert_eq!(
        trace[6],
        ["0 2 7 5", "T '*' id", "'+' id $end", "r6 (F → id)"]
    );
}

#[test]
fn the_canonical_table_of_cc() {
    let expected = cells(
        "State c  d  $end S C
         0     s3 s4 .    1 2
         1     .  .  acc  . .
         2     s6 s7 .    . 5
         3     s3 s4 .    . 8
         4     r3 r3 .    . .
         5     .  .  r1   . .
         6     s6 s7 .    . 9
         7     .  .  r3   . .
         8     r2 r2 .    . .
         9     .  .  r2   . .",
    );
    let report = report("cc.y --lr canonical");
    assert_eq!(table(under(&report, "ACTION and GOTO")), expected);
    assert_eq!(state(&report, 4).trim(), "kernel    C → d •, c/d");
    assert_eq!(state(&report, 7).trim(), "kernel    C → d •, $end");
    assert_eq!(merges("cc.y"), ["3, 6", "4, 7", "8, 9"]);
}

#[test]
fn lalr_reduces_before_it_finds_the_error_that_canonical_finds_at_once() {
    for (method, reductions) in [("canonical", ""), ("lalr", "3\n2\n")] {
        let arguments = format!("parse cc.y --tokens --lr {method} --show reductions");
        let ran = Folder::textbook().feed(&arguments, "c d");
        assert_eq!(ran.stdout, reductions);
        let error = ran.fails(1, "unexpected end of input\n --> <stdin>:1:4");
        assert!(error.contains("expected c or d"), "{error}");
    }
}

#[test]
fn assignments_are_lalr_but_not_slr() {
    let slr = report("assign.y --lr slr");
    let sets = table(under(&slr, "Nullable, FIRST and FOLLOW"));
    assert_eq!(column(&sets, 0), ["S", "L", "R"]);
    assert_eq!(column(&sets, 3), ["{$end}", "{'=', $end}", "{'=', $end}"]);
    let conflicts = table(under(&slr, "Conflicts"));
    assert_eq!(
        conflicts[1..],
        [["2", "'='", "shift/reduce", "s6/r5", "R → L"]]
    );

    assert!(report("assign.y").contains("turns 14 canonical LR(1) states into 10"));
    assert_eq!(merges("assign.y"), ["4, 11", "5, 12", "7, 13", "8, 10"]);
}

#[test]
fn merging_two_states_makes_both_conflicts() {
    let canonical = report("not_lalr.y --lr canonical");
    let items = |number| {
        let lines = state(&canonical, number).lines();
        let mut items =
            Vec::from_iter(lines.map(|it| it.trim().trim_start_matches("kernel").trim()));
        items.sort_unstable();
        items
    };
    assert_eq!(merges("not_lalr.y"), ["6, 9"]);
    assert_eq!(items(6), ["A → c •, d", "B → c •, e"]);
    assert_eq!(items(9), ["A → c •, e", "B → c •, d"]);
    let lalr = report("not_lalr.y");
    let conflicts = table(under(&lalr, "Conflicts"));
    assert_eq!(column(&conflicts, 0), ["6", "6"]);
    assert_eq!(column(&conflicts, 1), ["d", "e"]);
    assert_eq!(column(&conflicts, 2), ["reduce/reduce"; 2]);
}

/// Each form of a derivation after the first, and the part of it that is marked.
fn forms(derivation: &str) -> Vec<(&str, String)> {
    let lines = Vec::from_iter(derivation.lines().skip(1));
    let pairs = lines.chunks(2).map(|pair| {
        let marked = pair[0]
            .chars()
            .zip(pair[1].chars())
            .filter(|it| it.1 == '^');
        (
            pair[0].trim_start_matches("⇒ "),
            marked.map(|it| it.0).collect(),
        )
    });
    pairs.collect()
}

#[test]
fn handles_are_marked_in_the_rightmost_derivation() {
    let derivation = parse("handles.y --show derivation", "a b b c d e");
    assert!(derivation.starts_with("  S\n"));
    let (forms, mut handles): (Vec<_>, Vec<_>) = forms(&derivation).into_iter().unzip();
    assert_eq!(forms, ["a A B e", "a A d e", "a A b c d e", "a b b c d e"]);
    handles.reverse();
    assert_eq!(handles, ["b", "A b c", "d", "a A B e"]);
}

#[test]
fn the_dangling_else_shifts() {
    let report = report("dangling_else.y");
    let grid = table(under(&report, "ACTION and GOTO"));
    assert_eq!((grid[0][2], grid[5][0], grid[5][2]), ("e", "4", "s5/r2"));
    assert_eq!(
        parse("dangling_else.y --show reductions", "i i a e a"),
        "3\n3\n1\n2\n"
    );
}

#[test]
fn precedence_groups_operators() {
    fn bracketed(node: &serde_json::Value) -> String {
        match node["children"].as_array().map(Vec::as_slice) {
            None => node["text"].as_str().unwrap().to_owned(),
            Some([only]) => bracketed(only),
            Some(all) => format!("({})", Vec::from_iter(all.iter().map(bracketed)).join(" ")),
        }
    }
    let grouped = |input| {
        bracketed(&serde_json::from_str(&parse("precedence.y --format json", input)).unwrap())
    };
    assert_eq!(grouped("- INT * INT"), "((- INT) * INT)");
    assert_eq!(grouped("INT ^ INT ^ INT"), "(INT ^ (INT ^ INT))");
    assert_eq!(grouped("INT - INT - INT"), "((INT - INT) - INT)");
    Folder::textbook()
        .feed("parse precedence.y --tokens", "INT < INT < INT")
        .fails(1, "unexpected '<'\n --> <stdin>:1:11");
}

#[test]
fn declarations_are_ll1() {
    let report = report("declarations.y --ll1");
    assert!(report.contains("The grammar is LL(1)."));
    let predictions = table(under(&report, "Predict sets"));
    assert_eq!(predictions[2], ["2", "Dcls → Dcl Dcls", "{INT, FLOAT}"]);
    assert_eq!(predictions[3], ["3", "Dcls → ε", "{ident, $end}"]);
    let grid = table(under(&report, "LL(1) table"));
    assert_eq!(
        grid[0],
        ["Nonterminal", "INT", "FLOAT", "ident", "num", "$end"]
    );
    assert_eq!(grid[2], ["Dcls", "2", "2", "3", "", "3"]);
}

#[test]
fn the_predictive_parser_predicts_and_matches() {
    let trace = parse("declarations.y --ll1 --show trace", "INT ident");
    let expected = [
        ["Stack", "Input", "Action"],
        [
            "Prog $end",
            "INT ident $end",
            "predict 1 (Prog → Dcls Stmts)",
        ],
        [
            "Dcls Stmts $end",
            "INT ident $end",
            "predict 2 (Dcls → Dcl Dcls)",
        ],
        [
            "Dcl Dcls Stmts $end",
            "INT ident $end",
            "predict 4 (Dcl → INT ident)",
        ],
        ["INT ident Dcls Stmts $end", "INT ident $end", "match INT"],
        ["ident Dcls Stmts $end", "ident $end", "match ident"],
        ["Dcls Stmts $end", "$end", "predict 3 (Dcls → ε)"],
        ["Stmts $end", "$end", "predict 7 (Stmts → ε)"],
        ["$end", "$end", "accept"],
    ];
    assert_eq!(table(&trace), expected);
    let derivation = parse("declarations.y --ll1 --show derivation", "INT ident");
    let leftmost = Vec::from_iter(forms(&derivation).into_iter().map(|(form, _)| form));
    let expected = [
        "Dcls Stmts",
        "Dcl Dcls Stmts",
        "INT ident Dcls Stmts",
        "INT ident Stmts",
        "INT ident",
    ];
    assert_eq!(leftmost, expected);
}

#[test]
fn left_recursion_and_common_prefixes_are_not_ll1() {
    for (grammar, cause) in [
        ("expr.y", "left recursion"),
        ("common_prefix.y", "common prefix"),
    ] {
        let report = report(&format!("{grammar} --ll1"));
        assert!(table(under(&report, "Conflicts"))[1][3].starts_with(cause));
        let verdicts = Folder::textbook().run(&format!("classify {grammar}")).ok();
        assert!(verdicts.starts_with(&format!("ll1: no ({cause}")));
        Folder::textbook()
            .run(&format!("parse {grammar} --ll1"))
            .fails(1, cause);
    }
}
