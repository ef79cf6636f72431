//! What the parser makes of good and bad JSON.

use std::borrow::Cow;
use std::path::PathBuf;
use std::{env, fs};

use json::{Value, parse};
use lrgen_runtime::ErrorKind;

#[test]
fn every_kind_of_value() {
    let members = vec![
        (
            "a".into(),
            Value::Array(vec![Value::Null, Value::Bool(true)]),
        ),
        ("a".into(), Value::Number(-150.0)),
        (String::new().into(), Value::Object(Vec::new())),
    ];
    let value = parse(r#" {"a": [null, true], "a": -1.5E2, "": {}} "#);
    assert_eq!(value.unwrap(), Value::Object(members));
}

#[test]
fn a_string_is_copied_only_to_unescape_it() {
    assert!(matches!(
        parse("\"é語\""),
        Ok(Value::String(Cow::Borrowed("é語")))
    ));
    let value = parse(r#""a\"\\\/\b\f\n\r\t\u00e9\uD834\uDD1Ez""#).unwrap();
    assert_eq!(value, Value::String("a\"\\/\u{8}\u{c}\n\r\té𝄞z".into()));
}

#[test]
fn errors_say_where_and_what() {
    let message = |text| parse(text).unwrap_err().to_string();
    assert_eq!(
        message("[1\n 2]"),
        r#"2:2: unexpected number, expected "," or "]""#
    );
    assert_eq!(
        message("{\"a\":1,}"),
        r#"1:8: unexpected "}", expected string"#
    );
    assert_eq!(message("[1e999]"), "1:2: the number is too large");
    assert_eq!(
        message(r#"["\uD834"]"#),
        "1:2: unpaired surrogate found: d834"
    );
}

#[test]
fn deep_nesting_is_refused_before_it_can_overflow_the_stack() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let deep = nested(2_000);
    assert_eq!(parse(&deep).unwrap().to_string(), deep);
    assert_eq!(
        parse(&nested(1_000_000)).unwrap_err().kind(),
        ErrorKind::TooDeep
    );
    let long = format!("[{}0]", "0,".repeat(100_000));
    assert!(matches!(parse(&long), Ok(Value::Array(items)) if items.len() == 100_001));
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn json_test_suite() {
    let corpus = PathBuf::from(env::var_os("LRGEN_CORPUS").expect("LRGEN_CORPUS is not set"));
    let (mut accepted, mut rejected) = (0, 0);
    for entry in fs::read_dir(corpus.join("inputs/json")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        let bytes = fs::read(&path).unwrap();
        let value = str::from_utf8(&bytes)
            .ok()
            .and_then(|text| parse(text).ok());
        if name.starts_with("y_") {
            let value = value.unwrap_or_else(|| panic!("{name} was rejected"));
            assert_eq!(parse(&value.to_string()).unwrap(), value, "{name}");
            accepted += 1;
        } else if name.starts_with("n_") {
            assert_eq!(value, None, "{name}");
            rejected += 1;
        }
    }
    assert_eq!((accepted, rejected), (95, 188));
}
