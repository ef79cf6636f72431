//! rustc's own output names the grammar and the line. Each case is a grammar, a program that includes
//! its parser, and what rustc says of that. `TRYBUILD=overwrite` records the last anew.

#[test]
fn compiler_errors_lead_back_to_the_grammar() {
    let cases = trybuild::TestCases::new();
    for name in [
        "default_action",
        "moved_twice",
        "not_clone",
        "prologue",
        "wrong_type",
    ] {
        let pinned = std::fs::read_to_string(format!("cases/{name}.stderr")).unwrap();
        assert!(
            pinned.contains(&format!("// {name}.y:")),
            "{name} does not name its line"
        );
        cases.compile_fail(format!("cases/{name}.rs"));
    }
}
