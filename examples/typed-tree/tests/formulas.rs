//! What formulas come to.

use serde_json::json;
use typed_tree::{evaluate, formula};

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

#[test]
fn a_tree_goes_to_json_and_back_with_its_spans() {
    let tree = formula::parse(" -x").unwrap();
    let variable = json!({"Variable": {"name": "x", "span": {"start": 2, "end": 3}}});
    let span = json!({"start": 1, "end": 3});
    let negation = json!({"Negate": {"operand": variable, "span": span}});
    let expected = json!({"bindings": [], "result": negation, "span": span});
    assert_eq!(serde_json::to_value(&tree).unwrap(), expected);
    assert_eq!(tree, serde_json::from_str(&expected.to_string()).unwrap());
}
