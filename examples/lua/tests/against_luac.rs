//! The parser against Lua's own compiler, on the files of Debian's `lua-penlight` and `luarocks`.

use std::collections::BTreeMap;
use std::fs;
use std::process::{Command, Stdio};

use fastrand::Rng;
use lrgen_test_support::{Workdir, succeed};
use lua::Number;
use lua::ast::{Binary, Expr};

/// Words from `luac`'s messages for the errors of meaning that the crate's documentation lists.
const ERRORS_OF_MEANING: &[&str] = &[
    "break outside",
    "outside a vararg function",
    "no visible label",
    "jumps into the scope",
    "already defined",
    "assign to const variable",
    "unknown attribute",
    "multiple to-be-closed",
    "(limit is ",
];

const FRAGMENTS: &[&[u8]] = &[
    b"[[",
    b"]]",
    b"[=[",
    b"]=]",
    b"--",
    b"--[[",
    b"--[==[",
    b"\"",
    b"'",
    b"\\",
    b"\\z",
    b"\\x4",
    b"\\u{",
    b"\\256",
    b"\r",
    b"\n",
    b"\xE9",
    b"\0",
    b"0x",
    b"1e",
    b".5",
    b"0x.1p-4",
    b"..",
    b"...",
    b"::a::",
    b"(",
    b")",
    b"{",
    b"}",
    b",",
    b";",
    b"=",
    b"~",
    b"//",
    b"#",
    b":",
    b" <const> ",
    b" goto a ",
    b" break ",
    b" return ",
    b" end ",
    b" local ",
    b" not ",
    b" function ",
];

fn packaged_files() -> Vec<Vec<u8>> {
    let listing = succeed(Command::new("dpkg").args(["--listfiles", "lua-penlight", "luarocks"]));
    let paths = listing.lines().filter(|path| path.ends_with(".lua"));
    let own = paths.filter(|path| fs::symlink_metadata(path).is_ok_and(|it| it.is_file()));
    let files = Vec::from_iter(own.map(|path| fs::read(path).unwrap()));
    assert!(files.len() > 100, "{}", files.len());
    files
}

/// What `luac` says of `code`, which is nothing if it compiles.
fn complaint(folder: &Workdir, code: &[u8]) -> String {
    let mut luac = Command::new("luac5.4");
    let ran = luac
        .arg("-p")
        .arg(folder.write("case.lua", code))
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert_eq!(ran.status.success(), ran.stderr.is_empty());
    String::from_utf8_lossy(&ran.stderr).into_owned()
}

fn mutant(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let start = random.usize(..=original.len());
    let end = original.len().min(start + random.usize(1..8));
    let (before, part, after) = (&original[..start], &original[start..end], &original[end..]);
    let fragment = FRAGMENTS[random.usize(..FRAGMENTS.len())];
    match random.usize(..4) {
        0 => [before, after].concat(),
        1 => [before, part, part, after].concat(),
        2 => [before, fragment, after].concat(),
        _ => [before, fragment, part, after].concat(),
    }
}

#[test]
#[ignore = "needs Debian's lua5.4, lua-penlight and luarocks"]
fn every_packaged_file_gets_luacs_verdict() {
    let (folder, files) = (Workdir::temporary(), packaged_files());
    for file in &files {
        let (ours, theirs) = (lua::parse(file).err(), complaint(&folder, file));
        assert_eq!(ours.is_none(), theirs.is_empty(), "{ours:?} but {theirs}");
    }
    println!("{} files", files.len());
}

#[test]
#[ignore = "needs Debian's lua5.4, lua-penlight and luarocks"]
fn mutants_get_luacs_verdict_apart_from_errors_of_meaning() {
    let (folder, files, random) = (
        Workdir::temporary(),
        packaged_files(),
        &mut Rng::with_seed(54),
    );
    let mut counts = BTreeMap::new();
    for _ in 0..3_000 {
        let code = mutant(&files[random.usize(..files.len())], random);
        let theirs = complaint(&folder, &code);
        let verdict = match (lua::parse(&code), theirs.as_str()) {
            (Ok(_), "") => "accepted",
            (Err(error), "") => panic!("luac accepts this:\n{}", error.render_bytes(&code)),
            (Err(_), _) => "refused",
            (Ok(_), _) => ERRORS_OF_MEANING
                .iter()
                .find(|it| theirs.contains(**it))
                .expect(&theirs),
        };
        *counts.entry(verdict).or_insert(0) += 1;
    }
    println!("{counts:?}");
    assert!(
        counts["accepted"] > 500 && counts["refused"] > 500,
        "{counts:?}"
    );
}

fn returned(code: &[u8]) -> Expr<'_> {
    lua::parse(code).unwrap().result.unwrap().values.remove(0)
}

#[test]
fn strings_have_luas_values() {
    for (code, value) in [
        (
            &b"return '\\65\\x42\\u{E9}\\z \n \\\r\n\xE9'"[..],
            &b"AB\xC3\xA9\n\xE9"[..],
        ),
        (b"return '\\u{7FFFFFFF}'", b"\xFD\xBF\xBF\xBF\xBF\xBF"),
        (
            b"#!/bin/lua\nreturn --[=[ ]] ]=] [==[\r\na]]\r\n]=]]==]",
            b"a]]\n]=]",
        ),
    ] {
        assert!(
            matches!(returned(code), Expr::String(it) if it.value == value),
            "{value:?}"
        );
    }
}

#[test]
fn numerals_have_luas_values() {
    for (numeral, value) in [
        ("0xffffffffffffffff", Number::Integer(-1)),
        ("9223372036854775808", Number::Float(2f64.powi(63))),
        ("0x.8p-1", Number::Float(0.25)),
        ("5.e+1", Number::Float(50.0)),
    ] {
        let code = format!("return {numeral}");
        assert!(
            matches!(returned(code.as_bytes()), Expr::Number(it) if it.value == value),
            "{numeral}"
        );
    }
}

#[test]
fn a_power_binds_tighter_than_a_sign_and_a_parenthesis_continues_a_call() {
    let Expr::Unary(negated) = returned(b"return -2 ^ -3") else {
        panic!()
    };
    assert!(
        matches!(*negated.operand, Expr::Binary(it) if matches!(it.operator, Binary::Power(_)))
    );
    assert_eq!(lua::parse(b"a = b\n(c)()").unwrap().statements.len(), 1);
}

#[test]
fn an_error_in_latin_1_is_located_and_drawn() {
    let code = b"x = '\xE9\xA9' --[[";
    let error = lua::parse(code).unwrap_err();
    assert_eq!(error.to_string(), "1:9: unfinished long comment");
    assert!(
        error
            .render_bytes(code)
            .contains("x = '\u{fffd}\u{fffd}' --[[")
    );
}

/// Deletes a word or a mark, or cuts the file short.
fn with_a_gap(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let tokens = Vec::from_iter(lua::scan(original).map(|item| item.unwrap().1));
    let Some(gap) = random.choice(tokens) else {
        return Vec::new();
    };
    let rest = if random.usize(..10) == 0 {
        &[]
    } else {
        &original[gap.end..]
    };
    [&original[..gap.start], b" ", rest].concat()
}

#[test]
#[ignore = "needs Debian's lua5.4, lua-penlight and luarocks"]
fn the_message_names_the_token_that_luac_misses() {
    let (folder, files, random) = (
        Workdir::temporary(),
        packaged_files(),
        &mut Rng::with_seed(16),
    );
    let (mut cases, mut named, mut openers, mut same_openers) = (0, 0, 0, 0);
    while cases < 1_000 {
        let code = with_a_gap(&files[random.usize(..files.len())], random);
        let theirs = complaint(&folder, &code);
        // Such as `case.lua:9: 'end' expected (to close 'if' at line 2) near <eof>`.
        let Some((_, missing)) = theirs
            .split_once("' expected")
            .and_then(|it| it.0.rsplit_once('\''))
        else {
            continue;
        };
        let error = lua::parse(&code).unwrap_err();
        let message = error.message();
        let listed = message.split_once(", expected ").map_or("", |it| it.1);
        cases += 1;
        named += usize::from(listed.contains(&format!("\"{missing}\"")));
        if let Some((line, _)) = theirs
            .split_once(" at line ")
            .and_then(|it| it.1.split_once(')'))
        {
            let line_of = |offset| 1 + code[..offset].iter().filter(|&&it| it == b'\n').count();
            openers += 1;
            same_openers +=
                usize::from(error.opened_at().map(|it| line_of(it.start)) == line.parse().ok());
        }
    }
    println!(
        "{named} of {cases} name the token, and {same_openers} of {openers} the line of its opener"
    );
    assert!(named >= 950 && 10 * same_openers >= 9 * openers);
}
