//! `lrgen report` as text, Markdown and JSON.

use serde_json::json;

use crate::support::{Folder, Json, repository, state, table, under};

fn stored_reports() -> Folder {
    Folder::at(repository().join("tests/frozen/reports"))
}

fn features() -> Folder {
    Folder::with(stored_reports().read("features.y"))
}

/// Programs read this format. It may gain fields, but what is stored here must stay true.
#[test]
fn the_json_report_says_what_it_always_has() {
    fn is_kept(old: &serde_json::Value, new: &serde_json::Value, may_grow: bool) -> bool {
        match (old.as_object(), old.as_array(), new.as_array()) {
            (Some(fields), ..) if may_grow => fields.iter().all(|(name, field)| {
                is_kept(field, &new[name], !matches!(&**name, "actions" | "gotos"))
            }),
            (_, Some(old), Some(new)) => {
                old.len() == new.len() && old.iter().zip(new).all(|it| is_kept(it.0, it.1, true))
            }
            _ => old == new,
        }
    }
    let frozen = Folder::at(repository().join("tests/frozen/format1"));
    let mut cases = vec![
        (
            features().run("report g.y --format json"),
            stored_reports().read("features.json"),
        ),
        (
            features().run("report g.y --format json --ll1"),
            stored_reports().read("features.ll1.json"),
        ),
    ];
    for name in ["language", "repairing", "steered", "traced", "typed"] {
        cases.push((
            frozen.run(&format!("report {name}.y --format json")),
            frozen.read(&format!("{name}.json")),
        ));
    }
    for (ran, stored) in cases {
        let report = ran.json();
        assert!(
            is_kept(&serde_json::from_str(&stored).unwrap(), &report, true),
            "{report:#}"
        );
    }
}

#[test]
fn the_json_report_has_the_documented_shape() {
    let report = features().run("report g.y --format json --lr ielr").json();
    assert_eq!(
        (&report["format"], &report["lr"]),
        (&json!(1), &json!("ielr"))
    );
    let rules = report["rules"].as_array().unwrap();
    assert_eq!(rules[0], json!({"lhs": "$accept", "rhs": ["list"]}));
    assert_eq!(rules[1], json!({"lhs": "$@1", "rhs": []}));
    assert_eq!(
        rules[2],
        json!({"lhs": "list", "rhs": ["'['", "$@1", "exp*", "']'"]})
    );
    assert!(rules.contains(&json!({"lhs": "orphan", "rhs": ["NUM"], "useless": true})));
    assert_eq!(
        report["conflicts"],
        json!({"shift_reduce": 5, "reduce_reduce": 1})
    );
    let states = report["states"].as_array().unwrap();
    assert!(states.iter().any(|state| state["actions"]["'<'"] == "err"));
}

#[test]
fn precedence_is_explained() {
    let report = Folder::textbook().run("report precedence.y").ok();
    let settled = table(under(&report, "Settled by precedence"));
    for expected in [
        [
            "exp → '-' exp",
            "'*'",
            "reduce",
            "UMINUS binds tighter than '*'",
        ],
        [
            "exp → exp '+' exp",
            "'*'",
            "shift",
            "'*' binds tighter than '+'",
        ],
        [
            "exp → exp '+' exp",
            "'-'",
            "reduce",
            "'+' and '-' share a %left level",
        ],
        ["exp → exp '^' exp", "'^'", "shift", "'^' is %right"],
        ["exp → exp '<' exp", "'<'", "error", "'<' is %nonassoc"],
    ] {
        assert!(
            settled.iter().any(|row| row[1..] == expected),
            "{expected:?}"
        );
    }
    assert_eq!(settled.len(), 1 + 6 * 5);
}

#[test]
fn a_wide_table_is_listed_by_state() {
    let tokens = Vec::from_iter((0..40).map(|n| format!("T{n}")));
    let (declared, choices) = (tokens.join(" "), tokens.join(" | "));
    let folder = Folder::with(format!("%token {declared}\n%%\ns : t t ;\nt : {choices} ;"));
    let report = folder.run("report g.y").ok();
    assert!(under(&report, "ACTION and GOTO").contains("too wide"));
    let first = state(&report, 0);
    for line in [
        "t → • ⟨each of its 40 rules⟩, ⟨set 1⟩",
        "on T39: s42",
        "on t: go to 2",
    ] {
        assert!(first.contains(line), "{first}");
    }
    assert!(state(&report, 3).ends_with("on ⟨set 2⟩: r2 (t → T0)"));
    let sets = table(under(&report, "Large sets of lookaheads"));
    assert_eq!(sets[1], ["⟨set 1⟩", &format!("{{{}}}", tokens.join(", "))]);
    assert!(sets[2][1].ends_with("T39, $end}"));

    let report = folder.run("report g.y --ll1").ok();
    assert!(table(under(&report, "LL(1) table"))[2][1].starts_with("T0: 2, T1: 3, "));
}

#[test]
fn merges_are_left_out_where_the_canonical_collection_is_too_large() {
    // Each of 200 contexts needs its own copy of a rule of 200 symbols.
    let tokens = String::from_iter((0..200).map(|n| format!(" T{n}")));
    let contexts = String::from_iter((0..200).map(|n| format!("s : T{n} long T{n} ;\n")));
    let long = " 'x'".repeat(200);
    let folder = Folder::with(format!("%token{tokens}\n%%\n{contexts}long :{long} ;"));
    let report = folder.run("report g.y").ok();
    assert!(under(&report, "Merged states").contains("too large to build promptly"));
    assert!(state(&report, 801).contains("kernel"));
}

#[test]
fn every_view_works_on_a_table_that_loops() {
    let folder =
        Folder::with("%token X\n%start top\n%%\npad : %empty ;\ntop : seq ;\nseq : seq pad | X ;");
    for method in ["lr0", "slr", "lalr", "ielr", "canonical"] {
        for format in ["text", "markdown", "json", "dot", "html"] {
            let report = folder.run(&format!("report g.y --lr {method} --format {format}"));
            assert!(report.ok().contains("pad"));
        }
    }
    for command in ["parse", "sentences", "generate --allow-conflicts"] {
        folder
            .feed(&format!("{command} g.y"), "X")
            .fails(1, "for ever");
    }
}

#[test]
fn every_link_of_the_page_has_a_target() {
    for flags in ["", "--ll1"] {
        let page = features()
            .run(&format!("report g.y --format html {flags}"))
            .ok();
        let (page, _script) = page.split_once("<script").unwrap();
        let targets = Vec::from_iter(page.split(" href=\"").skip(2));
        assert!(targets.len() > 50);
        for target in targets {
            let id = target.strip_prefix('#').unwrap().split('"').next().unwrap();
            assert_eq!(page.matches(&format!(" id=\"{id}\"")).count(), 1, "{id}");
        }
    }
}

#[test]
fn diagrams_draw_lists_as_loops_and_options_as_ways_round() {
    for (rules, loops, ways_round, boxes) in [
        ("s : 'a'+ ;", 1, 0, 1),
        ("s : 'a'* ;", 1, 1, 1),
        ("s : separated('a', ',') ;", 1, 1, 2),
        ("s : 'a' | s ',' 'a' ;", 1, 0, 2),
        ("s : 'a' | 'b' | 'a' ',' s | 'b' ',' s ;", 1, 0, 3),
        ("s : 'a' | 'b' | s ',' 'a' ;", 1, 1, 4),
        ("s : 'a' | s '+' s ;", 0, 0, 4),
        ("s : 'a' | '-' s ;", 0, 0, 3),
        ("s : 'a'? 'b' 'c'? 'd'? ;", 0, 3, 4),
    ] {
        let page = Folder::with(format!("%%\n{rules}"))
            .run("report g.y --format html")
            .ok();
        let diagram = page
            .split("<svg")
            .nth(1)
            .unwrap()
            .split("</svg>")
            .next()
            .unwrap();
        let counts = ["\"repeat\"", "\"optional\"", "<text"].map(|it| diagram.matches(it).count());
        assert_eq!(counts, [loops, ways_round, boxes], "{rules}");
    }
}
