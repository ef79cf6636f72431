//! Calculators in the manner of Bison's manual, whose only type is `api.value.type`.

use lrgen_runtime::include_parser;

include_parser!(infix, "parsers/default_type/infix");
include_parser!(postfix, "parsers/default_type/postfix");

#[test]
fn the_postfix_calculator_runs() {
    let mut results = Vec::new();
    postfix::parse("4 9 +\n\n3 7 + 3 4 5 * + - n\n3 4 ^ 2 /\n", &mut results).unwrap();
    assert_eq!(results, [13.0, 13.0, 40.5]);
}

#[test]
fn the_infix_calculator_runs() {
    let mut results = Vec::new();
    let text = "1 + 2 * (3 - 1)\n-2 ^ 2\nsum(1, 2, 9 / 3)\n#10\n";
    infix::parse(text, &mut results).unwrap();
    assert_eq!(results, [5.0, -4.0, 6.0, 13.0]);
}
