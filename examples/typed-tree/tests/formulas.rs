//! What formulas come to.

use typed_tree::evaluate;

#[test]
fn operators_bind_as_the_ladder_says() {
    assert_eq!(evaluate("10 - 4 - 3 + 2 * -(1 + 2) / 4"), Ok(1.5));
    assert_eq!(
        evaluate("let a = 3; let b = a + 1; max(1, sqrt(a*a + b*b))"),
        Ok(5.0)
    );
}

#[test]
fn faults_are_placed_by_the_spans_of_nodes() {
    let message = |text: &str| evaluate(text).unwrap_err();
    assert_eq!(message("let a = 1;\n2 * (b + c)"), "2:6: `b` has no value");
    assert_eq!(
        message("1 + sqrt(1, 2)"),
        "1:5: no function `sqrt` takes 2 arguments"
    );
    assert!(message(&"1+".repeat(1_000_000)).contains("nested too deeply"));
}
