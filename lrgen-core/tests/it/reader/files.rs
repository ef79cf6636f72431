//! Files as people save them.

use lrgen_core::reader::{decode, read};
use lrgen_core::source::decode_verbatim;

use super::{faults, rules};

const TEXT: &str = "/* café */\n%token A\n%%\ns : A 'é' // note\n  | s { f(\"\") }\n  ;\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_end_gives_one_text() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = TEXT.replace('\n', line_end);
        let marked = format!("\u{FEFF}{text}");
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            text.chars().map(|it| u8::try_from(it).unwrap()).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf32(&marked, u32::to_le_bytes),
            utf32(&marked, u32::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes).unwrap(), TEXT);
            assert_eq!(decode_verbatim(&bytes).unwrap(), text);
        }
        assert_eq!(rules(&marked), rules(TEXT), "text that was not decoded");
    }
}

#[test]
fn page_breaks_and_the_last_byte_do_not_matter() {
    for text in [
        TEXT.replace("%%", "\x0C\x0B%%\x0C"),
        TEXT.trim_end().to_owned(),
        format!("{TEXT}\x1A"),
        format!("{TEXT}// end"),
    ] {
        assert_eq!(rules(&decode(text.as_bytes()).unwrap()), rules(TEXT));
    }
}

#[test]
fn an_error_is_at_the_line_and_column_that_an_editor_shows() {
    for (file, expected) in [
        ("%token A\r%%\rs : A // note\r  | oops\r  ;\r", (4, 5)),
        (
            "%token A\r\n%%\r\ns : A // note\r\n  | oops\r\n  ;\r\n",
            (4, 5),
        ),
        ("%token A\n/* x\ry */\n%%\ns : A | oops ;\n", (4, 9)),
        ("\u{FEFF}%% s : oops ;", (1, 8)),
        ("%token A\n%%\ns : /* 語é */ A | oops ;\n", (3, 18)),
    ] {
        let text = decode(file.as_bytes()).unwrap();
        let before = &text[..read(&text).diagnostics[0].labels[0].span.start];
        let lines: Vec<_> = before.split('\n').collect();
        assert_eq!(
            (lines.len(), lines[lines.len() - 1].chars().count() + 1),
            expected,
            "{file:?}"
        );
    }
}

#[test]
fn curly_quotes_of_windows_are_recognised() {
    let text = decode(b"%%\ns : \x91+\x92 ;").unwrap();
    assert_eq!(read(&text).diagnostics[0].suggestions[0].replacement, "'+'");
}

#[test]
fn a_lone_nul_is_located_unless_it_is_in_a_comment() {
    let text = decode(b"/* \0 */\n%%\ns : 'a' 'b' 'c' 'd' \0 'e' ;\n").unwrap();
    assert_eq!(faults(&text), [("stray-character", "\0")]);
}

#[test]
fn what_is_not_text_is_refused() {
    let code = |bytes: &[u8]| decode(bytes).unwrap_err().code;
    assert_eq!(
        code(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"),
        "binary-file"
    );
    assert_eq!(code(&(1..=255).collect::<Vec<u8>>()), "binary-file");
    assert_eq!(code(b"\xFF\xFE%\0%"), "bad-encoding");
    assert_eq!(code(b"\xFF\xFE%\0\0\xD8"), "bad-encoding");
}
