//! rustc's own output names the grammar and the line. Each case is a grammar, a program that includes
//! its parser, and what rustc says of that. `TRYBUILD=overwrite` records the last anew.

#[test]
fn compiler_errors_lead_back_to_the_grammar() {
    let cases = trybuild::TestCases::new();
    let paths = std::fs::read_dir("cases")
        .unwrap()
        .map(|it| it.unwrap().path());
    for grammar in paths.filter(|path| path.extension().is_some_and(|it| it == "y")) {
        let name = grammar.file_name().unwrap().display();
        let pinned = std::fs::read_to_string(grammar.with_extension("stderr")).unwrap();
        assert!(
            pinned.contains(&format!("// {name}:")),
            "{name} does not name its line"
        );
        cases.compile_fail(grammar.with_extension("rs"));
    }
}
