//! Grammars in several files.

use serde_json::Value;

use crate::support::{Folder, Json};

fn folder(main: &str, others: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(main);
    for (name, text) in others {
        folder.write(name, text);
    }
    folder
}

/// The code, the file and the line of each diagnostic of `g.y`.
fn places(folder: &Folder) -> Vec<String> {
    let stderr = folder.run("check g.y --message-format json").stderr;
    let place = |line| {
        let object: Value = serde_json::from_str(line).unwrap();
        let [code, file] = ["code", "file"].map(|key| object[key].as_str().unwrap());
        let file = file.replace('\\', "/");
        format!("{code} {file}:{}", object["spans"][0]["line"])
    };
    stderr.lines().map(place).collect()
}

#[test]
fn a_split_grammar_has_the_table_of_the_whole() {
    let (tokens, terms) = ("%token N\n%left '+'\n", "t : N | '(' e ')' ;\n");
    let rules = "e : e '+' e | e '*' e | t ;\n";
    let whole = folder(&format!("{tokens}%left '*'\n%%\n{rules}{terms}"), &[]);
    let split = folder(
        &format!("%include \"parts/terms.y\"\n%include \"tokens.y\"\n%left '*'\n%%\n{rules}"),
        &[
            ("tokens.y", tokens),
            (
                "parts/terms.y",
                &format!("%include \"../tokens.y\"\n%%\n{terms}"),
            ),
        ],
    );
    assert_eq!(places(&split), [""; 0]);
    let states = |folder: &Folder| folder.run("report g.y --format json").json()["states"].take();
    assert!(states(&whole).is_array());
    assert_eq!(states(&split), states(&whole));
}

#[test]
fn messages_name_the_file_that_is_at_fault() {
    let main = "%include \"a/t.y\"\n%%\ns : e ;\n";
    let with = |part| places(&folder(main, &[("a/t.y", part)]));
    assert_eq!(with("%%\n\ne : NUM ;"), ["undefined-symbol a/t.y:3"]);
    assert_eq!(with("%%\ne : 'x' { open ;"), ["unclosed a/t.y:2"]);
    assert_eq!(with("%include \"u.y\""), ["unreadable-file a/t.y:1"]);
    assert_eq!(with("\n%include \"../g.y\""), ["include-cycle a/t.y:2"]);
    assert_eq!(with("%include \"t.y\""), ["include-cycle a/t.y:1"]);
    assert_eq!(with("%include \".\""), ["unreadable-file a/t.y:1"]);
    assert_eq!(with("%include t.y"), ["syntax a/t.y:1"]);
    assert_eq!(with(""), ["undefined-symbol g.y:3"]);
    let conflict = with("%%\ne : 'x'\n  | e '+' e ;");
    assert!(conflict.len() == 1 && conflict[0].ends_with("a/t.y:3"));
}

#[test]
fn the_parser_names_the_line_of_each_file() {
    let part = "%%\n\nt -> u8 : 'a' { second() } ;\n%%\nfn second() -> u8 { 2 }\n";
    let main = "%include \"a/t.y\"\n%%\ns -> u8 : t { $1 + 1 } ;\n";
    let parser = folder(main, &[("a/t.y", part)]).run("generate g.y -o -");
    let parser = parser.ok();
    for line in [" + 1 // g.y:3", "second() // a/t.y:3", "{ 2 } // a/t.y:5"] {
        assert!(parser.contains(line), "{line} is not in\n{parser}");
    }
}

#[test]
fn no_output_replaces_an_included_file() {
    let folder = folder("%include \"t.inc\"\n%%\ns : A ;", &[("t.inc", "%token A")]);
    for command in ["generate g.y --force -o t.inc", "report g.y -o ./t.inc"] {
        folder.run(command).fails(2, "it is a part of the grammar");
    }
    assert_eq!(folder.read("t.inc"), "%token A");
}
