//! `--message-format json`.

use serde_json::{Value, json};

use crate::support::{Folder, MISSPELT};

#[test]
fn editors_get_one_json_object_a_line() {
    let ran = Folder::with(MISSPELT).run("check g.y --message-format json");
    assert_eq!(ran.stdout, "");
    let lines = ran.fails(1, "NUMBRE");
    let mut objects = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let error = objects
        .find(|object| object["severity"] == "error")
        .unwrap();
    assert_eq!(error["code"], "undefined-symbol");
    let place = json!({
        "file": "g.y", "start": 30, "end": 36,
        "line": 3, "column": 13, "end_line": 3, "end_column": 19,
    });
    assert_eq!(error["suggestions"][0]["span"], place);
    assert_eq!(error["suggestions"][0]["replacement"], "NUMBER");
    assert_eq!(
        (&error["spans"][0]["start"], &error["spans"][0]["primary"]),
        (&json!(30), &json!(true))
    );
}

#[test]
fn a_suggestion_can_be_applied_to_the_bytes_of_the_file() {
    for (mark, line_end) in [
        ("", "\r\n"),
        ("\u{feff}", "\n"),
        ("\u{feff}", "\r\n"),
        ("", "\r"),
    ] {
        let file = mark.to_owned() + &MISSPELT.replace('\n', line_end);
        let ran = Folder::with(&file).run("check g.y --message-format json --allow warnings");
        let error: Value = serde_json::from_str(&ran.fails(1, "NUMBRE")).unwrap();
        let place = &error["suggestions"][0]["span"];
        let [start, end] = ["start", "end"].map(|it| place[it].as_u64().unwrap() as usize);
        assert_eq!(&file[start..end], "NUMBRE", "{file:?}");
        assert_eq!([&place["line"], &place["column"]], [3, 13]);
    }
}
